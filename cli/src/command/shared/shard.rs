//! `miranda solve` on a shard, and the names of a split's files.

use super::{
    exit::Exit,
    streams::{print, search_progress},
    trace::Trace,
};
use crate::{Error, Options};
use miranda_solver::shard::{self, Remainder};
use std::{io::Read, path::Path};

pub const BASE: &str = "base.bin";
pub const EXTENSION: &str = "shard";

/// Whether `split` gives a file such a name.
pub fn is_of_a_split(path: &Path) -> bool {
    path.ends_with(BASE) || path.extension().is_some_and(|found| found == EXTENSION)
}

pub fn solve(source: impl Read, options: &Options, output: Option<&Path>) -> Result<Exit, Error> {
    if output.is_none() {
        return Err(Error::input(
            "the result of a shard needs a file: give -o, which may name the shard itself",
        ));
    }
    let mut trace = Trace::create(output, false)?;
    let remainder = shard::solve(source, options, &mut trace, &mut search_progress())?;
    trace.keep()?;
    conclude(remainder, output)
}

/// Says how far a shard has come, and gives the exit code. Roots are counted only after a merge.
pub fn conclude(remainder: Remainder, output: Option<&Path>) -> Result<Exit, Error> {
    let state = match (remainder.waiting, remainder.given_up) {
        (0, 0) if remainder.covered > 0 => "partial: patches and gaps cover its solutions".into(),
        (0, 0) => "complete".into(),
        (0, _) => "partial: the search has given up on some regions".into(),
        (waiting, _) => {
            format!("partial: {waiting} of its regions still open; solve it again, or split it")
        }
    };
    print(&format!("shard {state}\n"), output)?;
    let undecided = remainder.waiting + remainder.given_up + remainder.covered;
    Ok(Exit::of_result(undecided == 0))
}
