//! Rule `extremum`: a minimum or maximum lies between its bound and the value at its witness.

use super::super::place::site;
use crate::arithmetic::Interval;
use crate::failure::{Result, Rule};
use crate::graph::{Enclosure, Graph};
use crate::limits::Meter;
use crate::point::Point;
use crate::problem::{Case, Problem};
use miranda_traces::{Header, NodeId, Place, Ratio};
use rug::Float;

/// Each expression has the case of its minimum, and then that of its maximum.
fn is_minimum(case: usize) -> bool {
    case.is_multiple_of(2)
}

/// Each case has the solutions at which its expression is at or beyond its bound.
pub fn cases(header: &Header, meter: &Meter) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for (case, extremum) in header.extrema.iter().enumerate() {
        let bits = meter.bits(extremum.precision)?;
        meter.copy(5, bits)?;
        let beyond = match extremum
            .bound
            .as_ref()
            .map(|bound| Interval::dyadic(bound, bits))
        {
            None => Interval::whole(bits),
            Some(bound) if is_minimum(case) => Interval::at_most(bound.hi),
            Some(bound) => Interval::at_least(bound.lo),
        };
        cases.push(vec![(header.statement.expressions()[case / 2], beyond)]);
    }
    Ok(cases)
}

/// Encloses the case's infimum or supremum; `None` if there is no value at all. A settled case,
/// with no undecided region, has no solution.
pub fn extremum(
    problem: &Problem,
    case: usize,
    is_settled: bool,
    meter: &Meter,
) -> Result<Enclosure<Float>> {
    let claim = &problem.header.extrema[case];
    if is_settled && claim.bound.is_none() {
        return Ok(None);
    }
    let (expression, beyond) = &problem.cases[case][0];
    let mut enclosure = Interval::whole(beyond.bits());
    let attained = match &claim.witness {
        Some(witness) => value_at(problem, *expression, witness, beyond.bits(), meter)?,
        None => enclosure.clone(),
    };
    if claim.witness.is_some() && problem.statement().variables.is_empty() {
        return Ok(Some(attained));
    }

    if is_minimum(case) {
        enclosure.hi = attained.hi;
        if is_settled {
            enclosure.lo = beyond.hi.clone();
        }
    } else {
        enclosure.lo = attained.lo;
        if is_settled {
            enclosure.hi = beyond.lo.clone();
        }
    }
    Ok(Some(enclosure))
}

fn value_at(
    problem: &Problem,
    expression: NodeId,
    witness: &[Ratio],
    bits: u32,
    meter: &Meter,
) -> Result<Interval<Float>> {
    let rule = Rule("extremum");
    let is_sized = witness.len() == problem.statement().variables.len();
    rule.require(is_sized, "the witness has a value for each variable")?;

    let _scratch = meter.scratch();
    let graph = Graph::new(problem, &[], bits, meter)?;
    let mut point = Point::new(&graph, vec![graph.whole(); witness.len()]);
    point.fix(&Vec::from_iter(witness.iter().map(|at| Some(at.0.clone()))));
    let is_solution = site(&mut point) == Place::Inside;
    let value = point.state.value(expression).filter(|_| is_solution);
    rule.present(value, "the witness lies in the domain")
}
