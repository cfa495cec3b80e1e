//! From a problem to its certificate.

use super::{first, parameters, prove::prove};
use crate::{
    Error, Method, Options, Problem,
    assignment::{Assignment, Clock},
    engine::budget::Budget,
    proof::{
        census::{Outcome, is_within},
        earlier::Earlier,
        ledger::{Ledger, Progress, plain_header},
        piece::OpenRegion,
        stats::Stats,
    },
};
use std::io::{Read, Write};

/// Finds all roots, writes the certificate, and returns what the checker will make of it.
///
/// With an `earlier` certificate, only the regions that it leaves undecided are searched.
pub fn solve(
    problem: &Problem,
    options: &Options,
    earlier: Option<impl Read>,
    certificate: impl Write,
    watch: &mut dyn FnMut(Progress),
) -> Result<(Outcome, Stats), Error> {
    let clock = Clock::start(options);
    options.validate()?;
    let earlier = earlier.map(Earlier::open_checked).transpose()?;
    let statement = &problem.statement;
    if earlier
        .as_ref()
        .is_some_and(|earlier| earlier.header.statement != *statement)
    {
        return Err(Error::input(
            "the certificate to resume is of another problem",
        ));
    }
    let header = plain_header(statement.clone());
    let assignment = Assignment::new(&header, options, &clock);
    if assignment.is_underdetermined() && options.method != Method::Auto {
        return Err(Error::input(
            "the methods miranda and newton need an equation for each unknown",
        ));
    }
    if let Some(wanted) = options.first {
        return first::solve_first(&assignment, wanted, earlier, certificate, watch);
    }
    // Every piece of an earlier proof belongs to its cell, and it is the cells that fell short.
    if statement.variables.len() > statement.unknowns && !assignment.is_underdetermined() {
        return parameters::solve_in_cells(&assignment, certificate, watch);
    }
    let mut ledger = Ledger::new(certificate, &header)?.watched_by(watch);
    let open = match earlier {
        Some(earlier) => earlier.copy(&mut ledger)?,
        None => (0..assignment.cases()).map(OpenRegion::whole).collect(),
    };
    if let Some(resolution) = assignment.resolution()
        && !is_within(&ledger.cover, resolution)
    {
        return Err(Error::input(
            "the certificate to resume has a coarser resolution; give that one, or solve afresh",
        ));
    }
    prove(&assignment, open, &mut Budget::unlimited(), &mut ledger)?;
    Ok(ledger.close()?)
}
