//! From an expression to the certificate of its range.

use super::{domain, extrema::Extrema, extremum::ExtremumSearch};
use crate::{
    Error, Method, Options, ProblemBuilder,
    assignment::{Assignment, Clock},
    engine::undecided::postpone,
    proof::{
        census::{Side, side_of},
        ledger::{Ledger, Progress, plain_header},
        piece::OpenRegion,
        verdict::verify,
    },
};
use miranda_traces::{Header, Span};
use std::io::Write;

/// Encloses the least and the greatest value of an expression, and writes the certificate.
pub fn range(
    expression: &str,
    region: &ProblemBuilder,
    options: &Options,
    certificate: impl Write,
    watch: &mut dyn FnMut(Progress),
) -> Result<Extrema, Error> {
    let clock = Clock::start(options);
    options.validate()?;
    // These are about roots.
    let options = &Options {
        method: Method::Auto,
        strict_jacobian: false,
        width: None,
        ..options.clone()
    };
    let blank = plain_header(miranda_model::read_range(expression, &region.input)?);
    let unclaimed = Assignment::new(&blank, options, &clock);
    let cases = 0..2 * blank.statement.expressions().len();
    // Every extremum has its quick turn before any has its long one, which a timeout may end.
    let mut searches: Vec<_> = cases
        .map(|case| ExtremumSearch::new(&unclaimed, case))
        .collect();
    let domain = domain::survey(&unclaimed);
    for search in &mut searches {
        search.persist(watch)?;
    }
    let header = Header {
        extrema: searches.iter().map(ExtremumSearch::claim).collect(),
        ..blank.clone()
    };
    let runaway: Vec<_> = searches.iter().map(ExtremumSearch::runs_away).collect();
    let assignment = unclaimed.with_header(&header);
    let mut enclosures = attained(&assignment)?;
    let mut ledger = Ledger::new(certificate, &header)?.watched_by(watch);
    for search in searches {
        search.write(&assignment, &mut ledger)?;
    }
    for (case, enclosure) in enclosures.iter_mut().enumerate() {
        if !ledger.unsettled.contains(&case) {
            *enclosure = enclosure
                .take()
                .and_then(|attained| bounded(attained, &header, case));
        }
    }
    let mut outcome = ledger.close()?.0;
    outcome.extrema = enclosures;
    Ok(Extrema::new(
        outcome,
        &options.tolerance.0,
        domain,
        &runaway,
    ))
}

/// What the witnesses alone show of each extremum. The checker is asked, with a certificate that
/// proves no bound, so that the report has the very digits that it will print.
fn attained(assignment: &Assignment) -> Result<Vec<Option<Side>>, Error> {
    let mut bytes = Vec::new();
    let mut ledger = Ledger::new(&mut bytes, assignment.header)?;
    postpone(
        assignment,
        (0..assignment.cases()).map(OpenRegion::whole),
        &mut ledger,
    )?;
    ledger.close()?;
    Ok(verify(&bytes)?.extrema)
}

/// Rule `extremum`, for a case that is settled.
fn bounded(mut enclosure: Side, header: &Header, case: usize) -> Option<Side> {
    let claim = &header.extrema[case];
    let bound = Some(claim.bound.clone()?);
    let bound = side_of(
        &Span {
            lower: bound.clone(),
            upper: bound,
        },
        claim.precision,
    );
    match claim.witness.as_deref() {
        // The checker encloses a constant by itself.
        Some([]) => {}
        _ if case.is_multiple_of(2) => enclosure.lo = bound.hi,
        _ => enclosure.hi = bound.lo,
    }
    Some(enclosure)
}
