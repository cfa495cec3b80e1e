//! `miranda merge`.

use super::shared::{
    delivery::Delivery,
    exit::Exit,
    shard::{BASE, EXTENSION, conclude, is_of_a_split},
    streams::{is_standard, shown, unreadable},
};
use crate::{Error, Options, Report};
use clap::Args;
use miranda_solver::shard::{self, Merged};
use std::{
    fs, io,
    path::{Path, PathBuf},
};

const AFTER_HELP: &str = "\
The order of the files makes no difference. Where several treat one region, the one that gets
furthest is taken. The regions of a missing shard stay undecided.

Examples:
  miranda merge work -o trace.bin && check trace.bin --problem examples/bratu.bch
  miranda merge work/base.bin work/*.shard -o trace.bin --check";

/// Join solved shards into one certificate
#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub struct Merge {
    /// Shards and their base; a folder stands for every base.bin and *.shard below it
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    delivery: Delivery,
}

impl Merge {
    pub fn run(self) -> Result<Exit, Error> {
        let merge = shard::Merge::survey(&self.files()?)?;
        if merge.is_shard() && (self.delivery.json || self.delivery.check) {
            return Err(Error::input(format!(
                "these files make up one shard, which proves nothing alone: add the {BASE} of \
                 its own split, or leave out --json and --check"
            )));
        }
        let output = self.delivery.output.as_deref();
        if let Some(target) = output.and_then(|path| fs::canonicalize(path).ok())
            && merge.bases().any(|base| {
                base.ends_with(BASE) && fs::canonicalize(base).is_ok_and(|base| base == target)
            })
        {
            return Err(Error::input(format!(
                "the shards need their {BASE} as it is; give -o another name"
            )));
        }
        let mut trace = self.delivery.trace()?;
        let merged = merge.write(&mut trace)?;
        // The check needs the memory.
        drop(merge);
        let verified = self.delivery.keep(trace, &Options::default())?;
        match merged {
            Merged::Certificate(outcome) => self
                .delivery
                .print(&verified.unwrap_or_else(|| Report::new(*outcome))),
            Merged::Shard(remainder) => conclude(remainder, output),
        }
    }

    fn files(&self) -> Result<Vec<PathBuf>, Error> {
        let mut files = Vec::new();
        for path in &self.paths {
            let (name, before) = (shown(path), files.len());
            if is_standard(path) {
                return Err(Error::input(
                    "merge reads files twice, so it takes no standard input",
                ));
            } else if path.is_dir() {
                gather(path, &mut files).map_err(|error| unreadable(path, error))?;
            } else {
                files.push(path.clone());
            }
            if files.len() == before {
                let message = format!("{name} holds no {BASE} and no *.{EXTENSION}");
                return Err(Error::input(message));
            }
        }
        files.sort();
        Ok(files)
    }
}

/// Links to folders are not followed, since they may lead in a circle.
fn gather(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            gather(&entry.path(), files)?;
        } else if is_of_a_split(&entry.path()) {
            files.push(entry.path());
        }
    }
    Ok(())
}
