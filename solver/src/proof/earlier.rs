//! Takes over the finished pieces of a certificate, and opens its undecided ones again.

use super::{
    census::{Cuboid, Isolated, Scope, isolated, note_cover},
    ledger::{Ledger, undecided_box},
    piece::{OpenRegion, WrittenPiece},
    verdict::{Refusal, undecided, verify},
};
use crate::Error;
use miranda_traces::{
    Branch, Cause, FormatError, Frame, Header, Isolation, Piece, Reader, Record, Region, Root,
    Span, Step,
};
use std::{
    collections::HashMap,
    io::{BufReader, Read, Write},
};

/// The longest frame that is read; the solver's own stay far below it.
const MAX_FRAME: usize = 64 << 20;
/// The same for the precision of a step.
const MAX_BITS: u32 = 1 << 20;

/// The pieces of a certificate, whose digests are verified as they are read. Its steps are not:
/// they go into the new certificate as they are, where `check` will judge them.
pub struct Earlier<R> {
    reader: Reader<BufReader<R>>,
    pub header: Header,
    /// Those that have been read, by name.
    branches: HashMap<usize, Branch>,
}

/// A piece as it is read from a file. The record of a branch counts as one with no step.
#[derive(Default)]
pub struct Stored {
    /// A case of the header, or the name of a branch.
    pub case: usize,
    pub is_of_branch: bool,
    pub region: Region,
    pub written: WrittenPiece,
    pub deferred: Vec<Region>,
    /// The names of the branches that it enters.
    pub entered: Vec<usize>,
    /// What the piece's only step leaves undecided.
    pub left: Option<(Cuboid, Cause)>,
}

fn unreadable(error: FormatError) -> Error {
    Error::input(match error {
        FormatError::Io(error) => format!("cannot read the certificate: {error}"),
        FormatError::Malformed(what) | FormatError::TooLarge(what) => {
            format!(
                "cannot read the certificate: {}",
                miranda_model::terminal::harmless(&what)
            )
        }
        FormatError::NewerVersion(version) => {
            format!("the certificate has the newer format version {version}")
        }
    })
}

fn foreign() -> Error {
    Error::input("the certificate was not written by miranda, and cannot be continued")
}

impl<R: Read> Earlier<R> {
    pub fn open(source: R) -> Result<Self, Error> {
        let mut reader = Reader::new(BufReader::new(source), MAX_FRAME).map_err(unreadable)?;
        let frame = reader.frame().map_err(unreadable)?;
        match Frame::decode(&mut &frame.bytes[..]).map_err(unreadable)? {
            Record::Header(header) if header.statement.is_claim() => Err(Error::input(
                "the certificate is about a claim, and not about roots",
            )),
            Record::Header(header) => Ok(Earlier {
                reader,
                header,
                branches: HashMap::new(),
            }),
            _ => Err(Error::input("the certificate has no header")),
        }
    }

    /// As `open`, for a file from outside. The search relies on a well-formed header, so the
    /// checker is asked about it, with a certificate that leaves everything undecided.
    pub fn open_checked(source: R) -> Result<Self, Error> {
        let earlier = Earlier::open(source)?;
        if !earlier.header.statement.expressions().is_empty() {
            return Err(Error::input(
                "the certificate is about a range, and not about roots",
            ));
        }
        match verify(&undecided(&earlier.header, |_| Ok(()))?) {
            Err(Refusal::Rejected(error)) => Err(Error::input(format!(
                "the certificate is not valid: {error}"
            ))),
            _ => Ok(earlier),
        }
    }

    /// The body of the next piece's frame, or `None` at the listing.
    pub fn frame(&mut self) -> Result<Option<Vec<u8>>, Error> {
        let bytes = self.reader.frame().map_err(unreadable)?.bytes;
        let record = Frame::decode(&mut &bytes[..]).map_err(unreadable)?;
        Ok(matches!(record, Record::Piece(_) | Record::Branch(_)).then_some(bytes))
    }

    /// The next piece, or `None` at the listing.
    pub fn piece(&mut self) -> Result<Option<Stored>, Error> {
        let frame = self.reader.frame().map_err(unreadable)?;
        let mut bytes = &frame.bytes[..];
        let mut stored = match Frame::decode(&mut bytes).map_err(unreadable)? {
            Record::Piece(piece) => self.read_steps(piece, bytes)?,
            Record::Branch(branch) => self.read_branch(branch)?,
            Record::Header(_) | Record::Listing(_) => return Ok(None),
        };
        stored.written.bytes = frame.bytes;
        Ok(Some(stored))
    }

    fn cases(&self) -> usize {
        (self.header.cells.len() + 1).max(self.header.extrema.len())
    }

    fn read_branch(&mut self, branch: Branch) -> Result<Stored, Error> {
        if branch.case >= self.cases() || branch.name < self.cases() {
            return Err(foreign());
        }
        let mut stored = Stored {
            case: branch.name,
            is_of_branch: true,
            ..Stored::default()
        };
        stored.written.version = 2;
        self.branches.insert(branch.name, branch);
        Ok(stored)
    }

    fn read_steps(&self, piece: Piece, mut bytes: &[u8]) -> Result<Stored, Error> {
        let branch = self.branches.get(&piece.case);
        let case = branch.map_or(piece.case, |branch| branch.case);
        let mut stored = Stored {
            case: piece.case,
            is_of_branch: branch.is_some(),
            ..Stored::default()
        };
        let written = &mut stored.written;
        while !bytes.is_empty() {
            let step: Step = Frame::decode(&mut bytes).map_err(unreadable)?;
            written.steps += 1;
            written.version = written.version.max(step.version());
            self.require_cover(&step, piece.precision)?;
            note_cover(&mut written.cover, &step, piece.precision);
            match step {
                Step::Root(root) => {
                    self.require_boxes(&root)?;
                    written.roots.push(isolated(case, &root));
                }
                Step::Isolate(step) => written.roots.push(self.isolated_by(&step, &piece, case)?),
                Step::Undecided { region, cause } => {
                    self.require_box(&region, piece.precision.max(1))?;
                    stored.left = Some((undecided_box(&region, piece.precision), cause));
                }
                Step::Defer(region) => stored.deferred.push(region),
                Step::Enter { branch, .. } => stored.entered.push(branch),
                _ => {}
            }
        }

        // Only a region of the statement's own nodes can be searched again.
        let nodes = self.header.statement.nodes.len();
        let is_plain = branch.is_none() && piece.region.iter().all(|bound| bound.0 < nodes);
        let fits = match stored.left {
            Some(_) => is_plain && stored.written.steps == 1,
            None => is_plain || branch.is_some(),
        };
        if !fits || case >= self.cases() {
            return Err(foreign());
        }
        stored.region = piece.region;
        Ok(stored)
    }

    fn isolated_by(&self, step: &Isolation, piece: &Piece, case: usize) -> Result<Isolated, Error> {
        self.require_boxes(&step.root)?;
        let stated = &self.header.statement.nodes;
        let branch = self.branches.get(&piece.case);
        let inherited = branch.map_or(&[][..], |branch| &branch.nodes);
        let scope = Scope {
            case,
            name: piece.case,
            stated: stated.len(),
            shared: stated.len() + inherited.len(),
        };
        let nodes = Vec::from_iter(stated.iter().chain(inherited).chain(&piece.nodes));
        Ok(Isolated::of_isolation(
            scope,
            &nodes,
            step,
            step.root.precision,
        ))
    }

    fn require_cover(&self, step: &Step, precision: u32) -> Result<(), Error> {
        let precision = precision.max(1);
        match step {
            Step::Gap { region, .. } => self.require_box(region, precision),
            Step::Patch(patch) => {
                let free = Vec::from_iter(patch.free.iter().map(|side| side.1.clone()));
                let unknowns = self.header.statement.unknowns;
                if patch.free.iter().any(|side| side.0 >= unknowns) {
                    return Err(foreign());
                }
                match &patch.root {
                    Some(root) => self.require_box(&root.existence, precision.max(root.precision)),
                    None => self.require_box(&free, precision),
                }
            }
            _ => Ok(()),
        }
    }

    fn require_boxes(&self, root: &Root) -> Result<(), Error> {
        self.require_box(&root.existence, root.precision)?;
        self.require_box(&root.uniqueness, root.precision)
    }

    fn require_box(&self, spans: &[Span], bits: u32) -> Result<(), Error> {
        let fits = spans.len() == self.header.statement.unknowns;
        match fits && (1..=MAX_BITS).contains(&bits) {
            true => Ok(()),
            false => Err(foreign()),
        }
    }

    /// Requires the end of the file after the listing, and gives the file's digest.
    pub fn finish(self) -> Result<[u8; 32], Error> {
        self.reader.finish().map_err(unreadable)
    }

    /// Copies the pieces into the ledger, except those that are wholly undecided, which it returns.
    pub fn copy<W: Write>(self, ledger: &mut Ledger<W>) -> Result<Vec<OpenRegion>, Error> {
        self.copy_except(ledger, |_| true)
    }

    /// As `copy`, but an undecided piece is copied too unless its cause is one to `reopen`.
    pub fn copy_except<W: Write>(
        mut self,
        ledger: &mut Ledger<W>,
        reopen: impl Fn(Cause) -> bool,
    ) -> Result<Vec<OpenRegion>, Error> {
        let mut open = Vec::new();
        while let Some(piece) = self.piece()? {
            let (case, region) = (piece.case, piece.region);
            match piece.left {
                Some((_, cause)) if reopen(cause) => open.push(OpenRegion::new(case, region)),
                left => {
                    ledger.unsettled.extend(left.as_ref().map(|_| case));
                    ledger.undecided.extend(left);
                    ledger.add(piece.written, 0)?;
                }
            }
        }
        self.finish()?;
        Ok(open)
    }
}
