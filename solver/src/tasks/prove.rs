//! Hands open regions to the search that the options name.

use crate::{
    Method,
    assignment::Assignment,
    engine::{budget::Budget, schedule::prove_by_default},
    papers::prove_by_paper,
    proof::{ledger::Ledger, piece::OpenRegion},
};
use std::io::{self, Write};

/// Writes pieces for these open regions, and for all that those defer.
pub fn prove<W: Write>(
    assignment: &Assignment,
    open: Vec<OpenRegion>,
    budget: &mut Budget,
    ledger: &mut Ledger<W>,
) -> io::Result<()> {
    match assignment.options.method {
        Method::Auto => prove_by_default(assignment, open, budget, ledger),
        Method::Miranda | Method::Newton => prove_by_paper(assignment, open, budget, ledger),
    }
}
