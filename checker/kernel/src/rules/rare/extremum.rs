//! Rule `extremum`: a minimum or maximum lies between its bound and the value at its witness.

use crate::arithmetic::{Interval, Number};
use crate::failure::{Result, Rule};
use crate::graph::{Enclosure, Graph};
use crate::limits::{Meter, cost};
use crate::point::Point;
use crate::problem::{Case, Constants, Problem};
use crate::rules::place::site;
use crate::walk::Walk;
use miranda_traces::{Header, NodeId, Place, Ratio};
use rug::Float;
use std::collections::BTreeSet;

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
        let bound = extremum.bound.as_ref();
        let beyond = match bound.map(|bound| Interval::dyadic(bound, bits)) {
            None => Interval::whole(bits),
            Some(bound) if is_minimum(case) => Interval::at_most(bound.hi),
            Some(bound) => Interval::at_least(bound.lo),
        };
        cases.push(vec![(header.statement.expressions()[case / 2], beyond)]);
    }
    Ok(cases)
}

/// Every case and piece of a range without variables needs the same values, and with thousands of
/// bits each is dear. So they are found once.
pub fn constants(problem: &Problem, meter: &Meter) -> Result<Option<Constants>> {
    let statement = problem.statement();
    let first = problem.header.extrema.first();
    let Some(first) = first.filter(|_| statement.variables.is_empty()) else {
        return Ok(None);
    };
    meter.allow_in_all(cost::CONSTANT_ALLOWANCE);
    let bits = meter.bits(first.precision)?;
    meter.copy(statement.nodes.len(), bits)?;
    let _scratch = meter.scratch();
    let graph = Graph::new(problem, &[], bits, meter)?;
    let values = graph.enclose(Vec::new());
    Ok(Some(Constants { bits, values }))
}

/// Rule `attained`: the solutions in the box are on the bound, and none is beyond it.
pub fn attained<N: Number>(walk: &mut Walk<N>) -> Result<()> {
    let rule = Rule("attained");
    let problem = walk.graph.problem;
    let case = walk.scope.case;
    let claim = problem.header.extrema.get(case);
    let has_bound = claim.is_some_and(|claim| claim.bound.is_some());
    rule.require(has_bound, "its case has a bound")?;

    let (expression, beyond) = &problem.cases[case][0];
    let value = walk.state.range(*expression);
    let holds = value.is_none_or(|value| match is_minimum(case) {
        true => value.lo >= beyond.hi,
        false => value.hi <= beyond.lo,
    });
    rule.require(holds, "no value is beyond the bound")
}

/// The infimum and the supremum of each expression, given the cases that have undecided regions.
pub fn extrema(
    problem: &Problem,
    unsettled: &BTreeSet<usize>,
    meter: &Meter,
) -> Result<Vec<Enclosure<Float>>> {
    let mut extrema = Vec::new();
    for (pair, claims) in problem.header.extrema.chunks(2).enumerate() {
        let enclose = |case| extremum(problem, case, !unsettled.contains(&case), meter);
        let mut least = enclose(2 * pair)?;
        let mut greatest = enclose(2 * pair + 1)?;
        // If there is a solution, the infimum is at most the supremum.
        if let (Some(least), Some(greatest)) = (&mut least, &mut greatest)
            && claims.iter().any(|claim| claim.witness.is_some())
        {
            *least = least.clamp(&Interval::at_most(greatest.hi.clone()));
            *greatest = greatest.clamp(&Interval::at_least(least.lo.clone()));
        }
        extrema.extend([least, greatest]);
    }
    Ok(extrema)
}

/// Encloses the case's infimum or supremum; `None` if there is no value at all. A settled case,
/// with no undecided region, has no value beyond its bound.
fn extremum(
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
    if problem.statement().variables.is_empty() {
        enclosure = attained.clone();
    }
    if is_minimum(case) {
        enclosure.hi = attained.hi;
        if is_settled {
            enclosure.lo.max_mut(&beyond.hi);
        }
    } else {
        enclosure.lo = attained.lo;
        if is_settled {
            enclosure.hi.min_mut(&beyond.lo);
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
    point.fix_at(witness);
    let is_solution = site(&mut point) == Place::Inside;
    let value = point.state.value(expression).filter(|_| is_solution);
    rule.present(value, "the witness lies in the domain")
}
