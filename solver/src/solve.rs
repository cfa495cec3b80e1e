//! From a problem to its certificate.

use crate::{
    Error, Options, Problem, Report,
    goal::Goal,
    ledger::{Ledger, Progress},
    methods::prove,
    parameters,
    resume::Earlier,
    search::stats::Stats,
};
use miranda_traces::{Header, Region};
use std::{
    io::{Read, Write},
    time::Instant,
};

/// Finds all roots, and writes the certificate that proves it.
///
/// The report is the solver's own word. Pass the certificate to [`check`](crate::check) to verify it.
pub fn solve(
    problem: &Problem,
    options: &Options,
    certificate: impl Write,
) -> Result<Report, Error> {
    Ok(search(problem, options, None::<&[u8]>, certificate, &mut |_| {})?.0)
}

/// As [`solve`], but takes over all that an earlier, partial certificate of the same problem has
/// proved, and searches only its undecided regions. A problem with interval constants is solved
/// afresh.
pub fn resume(
    problem: &Problem,
    options: &Options,
    earlier: impl Read,
    certificate: impl Write,
) -> Result<Report, Error> {
    Ok(search(problem, options, Some(earlier), certificate, &mut |_| {})?.0)
}

pub(crate) fn search(
    problem: &Problem,
    options: &Options,
    earlier: Option<impl Read>,
    certificate: impl Write,
    watch: &mut dyn FnMut(Progress),
) -> Result<(Report, Stats), Error> {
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
        return Ok((Report::new(ledger.close()?.0), division.stats));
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
    let (outcome, stats) = ledger.close()?;
    Ok((Report::new(outcome), stats))
}
