//! The tight range of an expression over a box.
//!
//! Emiris and Fateman evaluate at the critical points of the box and of its faces. That misses
//! kinks and critical points that are not isolated, and proves nothing to a checker. So here branch
//! and bound finds the face and the neighbourhood of each extremum, and its tree is the proof that
//! no value lies beyond; the critical point there is the witness that the bound is nearly attained.
//!
//! A maximum is sought as the minimum of the negated expression.

mod bound;
mod critical;
mod domain;
mod extrema;
mod extremum;
mod naive;
mod polish;
mod sign;
mod squares;
mod witness;

pub use domain::Domain;
pub use extrema::{Extrema, Quality};
pub use sign::{Sign, sign};

use crate::{
    Error, Method, Options, ProblemBuilder,
    engine::{goal::Goal, subdivision::abandon},
    proof::{
        ledger::{Ledger, Progress},
        piece::Task,
        verdict::verify,
    },
};
use extremum::Extremum;
use miranda_kernel::arithmetic::{Interval, Number};
use miranda_traces::{Header, Region};
use rug::Float;
use std::{io::Write, time::Instant};

/// Encloses the least and the greatest value of an expression, and writes the certificate.
pub fn range(
    expression: &str,
    region: &ProblemBuilder,
    options: &Options,
    certificate: impl Write,
    watch: &mut dyn FnMut(Progress),
) -> Result<Extrema, Error> {
    let start = Instant::now();
    options.validate()?;
    // The rest is about roots.
    let options = &Options {
        method: Method::Auto,
        strict_jacobian: false,
        width: None,
        ..options.clone()
    };
    let blank = Header {
        statement: miranda_model::read_range(expression, &region.input)?,
        cells: Vec::new(),
        extrema: Vec::new(),
    };
    let clock = Goal::new(&blank, options, start);
    let cases = 0..2 * blank.statement.expressions().len();
    // Every extremum has its quick turn before any has its long one, which a timeout may end.
    let mut extrema: Vec<_> = cases
        .map(|case| Extremum::new(&clock, options, start, case))
        .collect();
    let domain = domain::survey(&clock, options);
    for extremum in &mut extrema {
        extremum.persist(watch)?;
    }
    let header = Header {
        extrema: extrema.iter().map(Extremum::claim).collect(),
        ..blank.clone()
    };
    let runaway: Vec<_> = extrema.iter().map(Extremum::runs_away).collect();
    let mut enclosures = attained(&header)?;
    let goal = Goal::new(&header, options, start);
    let mut ledger = Ledger::new(certificate, &header, watch)?;
    for extremum in extrema {
        extremum.write(&goal, &mut ledger)?;
    }
    for (case, enclosure) in enclosures.iter_mut().enumerate() {
        if !ledger.unsettled.contains(&case) {
            *enclosure = bounded(enclosure.take(), &header, case);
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
fn attained(header: &Header) -> Result<Vec<Option<Interval<Float>>>, Error> {
    let (options, mut bytes, mut watch) = (Options::default(), Vec::new(), |_| {});
    let goal = Goal::new(header, &options, Instant::now());
    let mut ledger = Ledger::new(&mut bytes, header, &mut watch)?;
    let open = (0..header.extrema.len()).map(|case| Task::new(case, Region::new(), 0));
    abandon(&goal, open.collect(), true, &mut ledger)?;
    ledger.close()?;
    Ok(verify(&bytes)?.extrema)
}

/// Rule `extremum`, for a case that is settled.
fn bounded(
    attained: Option<Interval<Float>>,
    header: &Header,
    case: usize,
) -> Option<Interval<Float>> {
    let (claim, mut enclosure) = (&header.extrema[case], attained?);
    let bound = Float::from_dyadic(claim.bound.as_ref()?, claim.precision);
    match (claim.witness.as_deref(), case % 2) {
        (Some([]), _) => {}
        (_, 0) => enclosure.lo = bound.hi,
        _ => enclosure.hi = bound.lo,
    }
    Some(enclosure)
}
