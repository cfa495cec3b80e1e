//! `miranda merge`.

use super::{
    common::{exit_code, is_standard, print, shown},
    shard::{BASE, EXTENSION, conclude, is_of_a_split},
    solve::{verdict, verify},
    trace::Trace,
};
use crate::{Error, ErrorKind, Options, Report};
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
  miranda merge work -o trace.bin && check trace.bin --problem hard.bch
  miranda merge work/base.bin results/*.shard -o trace.bin --check";

/// Join solved shards into one certificate
#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub struct Merge {
    /// Shards and their base; a folder stands for every base.bin and *.shard below it
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Write the certificate here; - is standard output
    #[arg(short, long, value_name = "TRACE")]
    output: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Verify the certificate as `check` does, and print the checker's result
    #[arg(long)]
    check: bool,
}

impl Merge {
    pub fn run(self) -> Result<u8, Error> {
        let merge = shard::Merge::survey(&self.files()?)?;
        if merge.is_shard() && (self.json || self.check) {
            return Err(Error::input(format!(
                "these files make up one shard, which proves nothing alone: add the {BASE} of \
                 its own split, or leave out --json and --check"
            )));
        }
        let output = self.output.as_deref();
        if let Some(target) = output.and_then(|path| fs::canonicalize(path).ok())
            && merge.bases().any(|base| {
                base.ends_with(BASE) && fs::canonicalize(base).is_ok_and(|base| base == target)
            })
        {
            return Err(Error::input(format!(
                "the shards need their {BASE} as it is; give -o another name"
            )));
        }
        let mut trace = Trace::create(output, self.check)?;
        let mut report = match merge.write(&mut trace)? {
            Merged::Certificate(outcome) => Report::new(*outcome),
            Merged::Shard(remainder) => {
                return trace.keep().and_then(|()| conclude(remainder, output));
            }
        };
        drop(merge);
        if self.check {
            let Some(verified) = verify(&mut trace, &Options::default())? else {
                return Ok(1);
            };
            report = verified;
        }
        trace.keep()?;
        let text = match self.json {
            true => report.to_json() + "\n",
            false => {
                let verdict = verdict(self.check, &report);
                format!("{verdict}: {}\n{report}", report.summary())
            }
        };
        print(&text, output)?;
        Ok(exit_code(&report))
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
                gather(path, &mut files).map_err(|error| {
                    Error::new(ErrorKind::Io, format!("cannot read {name}: {error}"))
                })?;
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
