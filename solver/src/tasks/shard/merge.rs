//! Joins a base and its shards. Each file is read twice, and only one is open at a time.

use super::{
    file::{self, Identity},
    graft::{self, Outline},
    resume::Remainder,
};
use crate::{
    Error, ErrorKind,
    proof::{census::Outcome, earlier::Earlier, ledger::Ledger, piece::WrittenPiece},
};
use miranda_model::terminal::harmless;
use miranda_traces::Header;
use std::{
    collections::{BTreeMap, HashSet},
    fs::File,
    io::Write,
    path::{Path, PathBuf},
};

/// Files that are known to belong together.
pub struct Merge {
    header: Header,
    /// Each comes after its base.
    files: Vec<SourceFile>,
}

struct SourceFile {
    path: PathBuf,
    identity: Identity,
    base: Option<Identity>,
    pieces: Vec<Outline>,
}

pub enum Merged {
    /// It is not verified.
    Certificate(Box<Outcome>),
    /// The base was a shard itself, so the result is one too.
    Shard(Remainder),
}

impl Merge {
    /// Reads the files. Their order makes no difference, and neither does a repeated one.
    pub fn survey(paths: &[PathBuf]) -> Result<Merge, Error> {
        let (mut first, mut files) = (None, BTreeMap::new());
        for path in paths {
            let (header, file) = SourceFile::read(path).map_err(|error| about(path, &error))?;
            let (expected, witness) = first.get_or_insert_with(|| (header.clone(), path));
            if header != *expected {
                let (this, other) = (shown(witness), shown(path));
                let what = match header.statement == expected.statement {
                    true => "splits",
                    false => "problems",
                };
                let message = format!("{this} and {other} are of different {what}");
                return Err(Error::input(message));
            }
            files.insert(file.identity, file);
        }
        let (header, _) = first.ok_or_else(|| Error::input("there is nothing to merge"))?;
        let files = descend(files.into_values().collect())?;
        Ok(Merge { header, files })
    }

    pub fn is_shard(&self) -> bool {
        self.files[0].base.is_some()
    }

    /// The files on which others build.
    pub fn bases(&self) -> impl Iterator<Item = &Path> {
        let named: HashSet<_> = self.files.iter().filter_map(|file| file.base).collect();
        let files = self.files.iter();
        files.filter_map(move |file| named.contains(&file.identity).then_some(&*file.path))
    }

    pub fn write(&self, mut sink: impl Write) -> Result<Merged, Error> {
        let outlines: Vec<_> = self.files.iter().map(|file| &file.pieces[..]).collect();

        file::label(&mut sink, self.files[0].base)?;
        let mut ledger = Ledger::new(sink, &self.header)?;
        for (file, uses) in self.files.iter().zip(graft::choose(&outlines)) {
            if uses.iter().any(|&times| times > 0) {
                file.copy(&uses, &mut ledger)?;
            }
        }
        let remainder = Remainder::of(&ledger);
        // The new listing names one step for each root, however many shards have isolated it.
        let (outcome, _) = ledger.close()?;
        Ok(match self.is_shard() {
            true => Merged::Shard(remainder),
            false => Merged::Certificate(Box::new(outcome)),
        })
    }
}

/// Orders the files by generation, and refuses those that do not descend from the first.
fn descend(files: Vec<SourceFile>) -> Result<Vec<SourceFile>, Error> {
    let present: HashSet<_> = files.iter().map(|file| file.identity).collect();
    let named: HashSet<_> = files.iter().filter_map(|file| file.base).collect();
    let is_top = |file: &SourceFile| file.base.is_none_or(|base| !present.contains(&base));
    let (mut ordered, mut rest): (Vec<_>, Vec<_>) = files.into_iter().partition(is_top);
    ordered.sort_by_key(|file| (file.base.is_some(), !named.contains(&file.identity)));
    let Some(first) = ordered.first() else {
        return Err(Error::input("there is nothing to merge"));
    };
    if first.base.is_some() && !named.contains(&first.identity) {
        let name = shown(&first.path);
        return Err(Error::input(format!(
            "{name} is a shard, and the base.bin of its split is not among the files"
        )));
    }
    let regions = graft::regions(&first.pieces);
    let is_stray =
        |file: &&SourceFile| file.base != first.base || graft::regions(&file.pieces) != regions;
    if let Some(stray) = ordered.iter().find(is_stray) {
        let (name, other) = (shown(&stray.path), shown(&first.path));
        return Err(Error::input(format!(
            "{name} is not of the same split as {other}, and its own base.bin is not among the files"
        )));
    }
    // An identity is a digest over that of the base, so descent has no cycles, and this ends.
    while !rest.is_empty() {
        let placed: HashSet<_> = ordered.iter().map(|file| Some(file.identity)).collect();
        ordered.extend(rest.extract_if(.., |file| placed.contains(&file.base)));
    }
    Ok(ordered)
}

impl SourceFile {
    fn read(path: &Path) -> Result<(Header, SourceFile), Error> {
        let (base, mut earlier) = file::open(open(path)?)?;
        let (header, pieces) = (earlier.header.clone(), graft::outline(&mut earlier)?);
        if base.is_none() {
            let cases = 0..=header.cells.len();
            let mut whole: Vec<_> = cases.map(|case| file::key(case, &Vec::new())).collect();
            whole.sort_unstable();
            if graft::regions(&pieces) != whole {
                return Err(Error::input("its pieces do not cover the problem"));
            }
        }
        let file = SourceFile {
            path: path.to_owned(),
            identity: file::identity(base, earlier.finish()?),
            base,
            pieces,
        };
        Ok((header, file))
    }

    fn copy(&self, uses: &[usize], ledger: &mut Ledger<impl Write>) -> Result<(), Error> {
        let failed = |error: Error| about(&self.path, &error);
        let changed = || failed(Error::input("it has changed meanwhile; merge again"));
        let (base, source) = open(&self.path).and_then(file::unlabel).map_err(failed)?;
        let mut earlier = Earlier::open(source).map_err(failed)?;
        for (piece, &times) in self.pieces.iter().zip(uses) {
            let bytes = earlier.frame().map_err(failed)?.ok_or_else(changed)?;
            for bytes in std::iter::repeat_n(bytes, times) {
                ledger.undecided.extend(piece.left.clone());
                let written = WrittenPiece {
                    bytes,
                    version: piece.version,
                    steps: piece.steps,
                    roots: piece.roots.clone(),
                    cover: piece.cover.clone(),
                    ..WrittenPiece::default()
                };
                ledger.add(written, 0)?;
            }
        }
        let ended = earlier.frame().map_err(failed)?.is_none();
        match ended && file::identity(base, earlier.finish().map_err(failed)?) == self.identity {
            true => Ok(()),
            false => Err(changed()),
        }
    }
}

fn open(path: &Path) -> Result<File, Error> {
    let unreadable = |error| Error::new(ErrorKind::Io, format!("cannot read the file: {error}"));
    match std::fs::metadata(path).map_err(unreadable)?.is_file() {
        true => File::open(path).map_err(unreadable),
        false => Err(Error::input("it must be a file, since it is read twice")),
    }
}

fn shown(path: &Path) -> String {
    harmless(&path.to_string_lossy())
}

fn about(path: &Path, error: &Error) -> Error {
    Error::new(error.kind(), format!("{}: {error}", shown(path)))
}
