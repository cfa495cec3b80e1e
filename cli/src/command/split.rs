//! `miranda split`.

use super::shared::{
    arguments::{Effort, Region},
    exit::Exit,
    shard::{BASE, EXTENSION, is_of_a_split},
    streams::{is_standard, print, remark_on, shown, unwritable},
    trace::Trace,
    work::Work,
};
use crate::Error;
use clap::Args;
use miranda_solver::shard;
use std::{fs, num::NonZeroUsize, path::PathBuf};

const AFTER_HELP: &str = "\
Writes FOLDER/base.bin, a partial certificate, and FOLDER/1.shard to FOLDER/N.shard.

Examples:
  miranda split examples/bratu.bch -n 100 -o work
  parallel miranda solve {} -o {} --threads 1 ::: work/*.shard
  miranda merge work -o trace.bin

  miranda split trace.bin -n 100 -o rest      what a partial certificate leaves undecided
  miranda split work/7.shard -n 10 -o work/7  a shard that has run out of time

Exit codes:
  0  the shards are written
  2  bad usage or input, or a file cannot be read or written
  4  over a stated limit";

/// Divide a search into shards, which separate processes solve
#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub struct Split {
    /// A problem file, a partial certificate or a shard; - is standard input
    #[arg(required_unless_present = "equations")]
    file: Option<PathBuf>,
    /// An equation or an inequality, such as 'x^2+y^2=2'
    #[arg(long = "eq", value_name = "EQUATION", allow_hyphen_values = true)]
    equations: Vec<String>,
    /// The number of shards
    #[arg(short = 'n', long, value_name = "N")]
    shards: NonZeroUsize,
    /// The folder for the shards and their base
    #[arg(short, long, value_name = "FOLDER")]
    output: PathBuf,
    /// As for solve: it applies to the roots that the split itself finds
    #[arg(long, value_name = "W")]
    width: Option<String>,
    #[command(flatten)]
    region: Region,
    #[command(flatten)]
    effort: Effort,
}

impl Split {
    pub fn run(self) -> Result<Exit, Error> {
        let work = Work::read(self.file.as_slice(), &self.equations, &self.region)?;
        if let Work::Problem(builder) = &work {
            // Its faults come before any file is made.
            builder.build()?;
        }
        let mut options = self.effort.options();
        options.width = self.width.as_deref().map(str::parse).transpose()?;
        self.prepare_folder()?;
        let count = self.shards.get();
        let mut base = Trace::create(Some(&self.output.join(BASE)), false)?;
        let split = match work {
            Work::Problem(builder) => {
                let problem = builder.build()?;
                remark_on(problem.notes());
                shard::Split::problem(&problem, count, &options, &mut base)
            }
            Work::Certificate(source) | Work::Shard(source) => {
                shard::Split::remainder(source, true, count, &options, &mut base)
            }
        }?;
        // An idle shard is written too: a job array has one task for each number.
        for number in 0..count {
            let path = self.output.join(format!("{}.{EXTENSION}", number + 1));
            let mut file = Trace::create(Some(&path), false)?;
            split.write(number, &mut file)?;
            file.keep()?;
        }
        base.keep()?;
        let (regions, folder) = (split.regions(), shown(&self.output));
        let text = format!("{folder}: shards 1 to {count}; open regions: {regions}\n");
        print(&text, None).map(|()| Exit::Complete)
    }

    /// Shards are solved in place, so those of an earlier split may hold days of work.
    fn prepare_folder(&self) -> Result<(), Error> {
        let name = shown(&self.output);
        if is_standard(&self.output) {
            return Err(Error::input(
                "shards go to a folder, not to standard output",
            ));
        }
        let entries = fs::create_dir_all(&self.output).and_then(|()| fs::read_dir(&self.output));
        let entries = entries.map_err(|error| unwritable(&name, error))?;
        match entries.flatten().any(|entry| is_of_a_split(&entry.path())) {
            true => Err(Error::input(format!(
                "{name} already holds a split; name another folder, or remove that one"
            ))),
            false => Ok(()),
        }
    }
}
