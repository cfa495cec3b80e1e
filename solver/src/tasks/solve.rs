//! From a problem to its certificate.

use super::{parameters, prove::prove};
use crate::{
    Error, Options, Problem,
    engine::goal::Goal,
    proof::{
        earlier::Earlier,
        ledger::{Ledger, Progress},
        stats::Stats,
    },
};
use miranda_kernel::Outcome;
use miranda_traces::{Header, Region};
use std::{
    io::{Read, Write},
    time::Instant,
};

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
    let start = Instant::now();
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
    // Every piece of an earlier proof belongs to its cell, and it is the cells that fell short.
    if statement.variables.len() > statement.unknowns {
        let division = parameters::divide(statement, options, start, watch)?;
        let goal = Goal::new(&division.header, options, start);
        let mut ledger = Ledger::new(certificate, &division.header, watch)?;
        for trial in division.trials {
            trial.adopt(&goal, &mut ledger)?;
        }
        return Ok((ledger.close()?.0, division.stats));
    }
    let header = Header {
        statement: statement.clone(),
        cells: Vec::new(),
        extrema: Vec::new(),
    };
    let goal = Goal::new(&header, options, start);
    let mut ledger = Ledger::new(certificate, &header, watch)?;
    let open = match earlier {
        Some(earlier) => earlier
            .copy(&mut ledger)?
            .into_iter()
            .map(|open| (open.case, open.region))
            .collect(),
        None => (0..goal.cases())
            .map(|case| (case, Region::new()))
            .collect(),
    };
    prove(&goal, open, options, &mut ledger)?;
    Ok(ledger.close()?)
}
