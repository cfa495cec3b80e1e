//! `miranda solve` on a shard, and the names of a split's files.

use super::{
    common::{print, progress_line},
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

pub fn solve(source: impl Read, options: &Options, output: Option<&Path>) -> Result<u8, Error> {
    if output.is_none() {
        return Err(Error::input(
            "the result of a shard needs a file: give -o, which may name the shard itself",
        ));
    }
    let mut trace = Trace::create(output, false)?;
    let remainder = shard::solve(source, options, &mut trace, &mut progress_line())?;
    trace.keep()?;
    conclude(remainder, output)
}

/// Says how far a shard has come, and gives the exit code. Roots are counted only after a merge.
pub fn conclude(remainder: Remainder, output: Option<&Path>) -> Result<u8, Error> {
    let (code, text) = match (remainder.waiting, remainder.given_up) {
        (0, 0) => (0, "shard complete\n".into()),
        (0, _) => (
            3,
            "shard partial: the search has given up on some regions\n".into(),
        ),
        (waiting, _) => (
            3,
            format!(
                "shard partial: {waiting} of its regions still open; solve it again, or split it\n"
            ),
        ),
    };
    print(&text, output).map(|()| code)
}
