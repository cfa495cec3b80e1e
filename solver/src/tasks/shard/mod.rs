//! Spreads one search over many processes, which share nothing but files.
//!
//! `split` searches the top of the tree. It writes that as the *base*, a partial certificate, and
//! deals the open regions out to *shards*. A shard has the form of a certificate whose first pieces
//! treat those regions, and not the whole. So solving it is resuming it, the result is a shard
//! again, and it can be split in turn. `merge` grafts the shards' pieces onto the base.

mod file;
mod frontier;
mod graft;
mod merge;
mod split;

pub use file::{Input, peek};
pub use merge::{Merge, Merged};
pub use split::Split;

use super::prove::prove;
use crate::{
    Error, Options,
    engine::goal::Goal,
    proof::ledger::{Ledger, Progress},
};
use miranda_traces::Cause;
use std::{
    io::{Read, Write},
    time::Instant,
};

/// The regions of a shard that are not decided.
#[derive(Clone, Copy, Debug)]
pub struct Remainder {
    /// Those that only need more time.
    pub waiting: usize,
    pub given_up: usize,
}

impl Remainder {
    fn of<W>(ledger: &Ledger<W>) -> Remainder {
        let causes = ledger.undecided.iter().map(|region| region.1);
        let waiting = causes.filter(|&cause| cause == Cause::Budget).count();
        Remainder {
            waiting,
            given_up: ledger.undecided.len() - waiting,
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
    let start = Instant::now();
    options.validate()?;
    let (base, earlier) = file::open(shard)?;
    if base.is_none() {
        return Err(Error::input("a certificate is no shard"));
    }
    file::label(&mut result, base)?;
    let header = earlier.header.clone();
    let mut ledger = Ledger::new(result, &header, watch)?;
    let open = earlier.copy(&mut ledger)?;
    let open = open.into_iter().map(|open| (open.case, open.region));
    let goal = Goal::new(&header, options, start);
    prove(&goal, open.collect(), options, &mut ledger)?;
    let remainder = Remainder::of(&ledger);
    ledger.close()?;
    Ok(remainder)
}
