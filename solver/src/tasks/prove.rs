//! Hands open regions to the search that the options name.

use crate::{
    Method,
    assignment::Assignment,
    engine::{
        budget::Budget,
        cover::cover,
        schedule::{Handover, prove_by_default, search_by_default},
    },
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
    let statement = assignment.statement();
    // A patch is claimed for all values of the parameters, and so is no use in a cell.
    let is_plain =
        statement.expressions().is_empty() && statement.variables.len() == statement.unknowns;
    match assignment.options.method {
        Method::Auto if assignment.is_underdetermined() => {
            cover(assignment, open, false, budget, ledger)
        }
        Method::Auto if is_plain => {
            let rest = search_by_default(assignment, open, Handover::Sets, budget, ledger)?;
            cover(assignment, rest.regions, rest.has_set, budget, ledger)
        }
        Method::Auto => prove_by_default(assignment, open, budget, ledger),
        Method::Miranda | Method::Newton => prove_by_paper(assignment, open, budget, ledger),
    }
}
