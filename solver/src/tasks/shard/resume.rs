//! Solves a shard, which is to resume it.

use super::file;
use crate::{
    Error, Options,
    assignment::{Assignment, Clock},
    engine::budget::Budget,
    proof::ledger::{Ledger, Progress},
    tasks::prove::prove,
};
use miranda_traces::Cause;
use std::io::{Read, Write};

/// The regions of a shard that are not decided.
#[derive(Clone, Copy, Debug)]
pub struct Remainder {
    /// Those that only need more time.
    pub waiting: usize,
    pub given_up: usize,
    /// The patches and gaps.
    pub covered: usize,
}

impl Remainder {
    pub(super) fn of<W>(ledger: &Ledger<W>) -> Remainder {
        let causes = ledger.undecided.iter().map(|region| region.1);
        let waiting = causes.filter(|&cause| cause == Cause::Budget).count();
        Remainder {
            waiting,
            given_up: ledger.undecided.len() - waiting,
            covered: ledger.cover.count(),
        }
    }
}

/// Searches the undecided regions of a shard, and writes the shard again with what that proves.
pub fn solve(
    shard: impl Read,
    options: &Options,
    mut result: impl Write,
    watch: &mut dyn FnMut(Progress),
) -> Result<Remainder, Error> {
    let clock = Clock::start(options);
    options.validate()?;
    if options.first.is_some() {
        return Err(Error::input(
            "--first is for a whole problem: a shard does not know the roots of the others",
        ));
    }
    let (base, earlier) = file::open(shard)?;
    if base.is_none() {
        return Err(Error::input("a certificate is no shard"));
    }
    file::label(&mut result, base)?;
    let header = earlier.header.clone();
    let mut ledger = Ledger::new(result, &header)?.watched_by(watch);
    let open = earlier.copy(&mut ledger)?;
    let assignment = Assignment::new(&header, options, &clock);
    prove(&assignment, open, &mut Budget::unlimited(), &mut ledger)?;
    let remainder = Remainder::of(&ledger);
    ledger.close()?;
    Ok(remainder)
}
