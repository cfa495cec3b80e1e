//! Hands open regions to the search that the options name.

use crate::{
    Method, Options,
    engine::{goal::Goal, schedule},
    papers,
    proof::ledger::Ledger,
};
use miranda_traces::Region;
use std::io::{self, Write};

/// Writes pieces for these open regions of their cases. Returns the work that it took.
pub fn prove<W: Write>(
    goal: &Goal,
    open: Vec<(usize, Region)>,
    options: &Options,
    ledger: &mut Ledger<W>,
) -> io::Result<u64> {
    match options.method {
        Method::Auto => schedule::prove(goal, open, options.threads, ledger),
        Method::Miranda | Method::Newton => papers::prove(goal, open, options, ledger),
    }
}
