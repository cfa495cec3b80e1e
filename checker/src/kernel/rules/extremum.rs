//! Rule `extremum`: a minimum or maximum lies between its bound and the value at its witness.

use super::place::Site;
use crate::kernel::{
    arithmetic::Interval,
    failure::{Result, present, require},
    graph::Graph,
    problem::Problem,
};
use miranda_traces::Place;
use rug::Float;

/// Encloses the infimum (even cases) or supremum (odd ones); `None` if there is no value at all.
/// `settled` says that the case has no undecided region, and so that its bound holds.
pub fn extremum(problem: &Problem, case: usize, settled: bool) -> Result<Option<Interval<Float>>> {
    let (statement, claim) = (problem.statement(), &problem.header.extrema[case]);
    let (expression, beyond) = &problem.cases[case][0];
    let bits = problem.limits.bits(claim.precision)?;
    if settled && claim.bound.is_none() {
        return Ok(None);
    }
    let mut attained = Interval::whole(bits);
    if let Some(point) = &claim.witness {
        let sized = point.len() == statement.variables.len();
        require(
            sized,
            "extremum",
            "the witness has a value for each variable",
        )?;
        let graph = Graph::new(statement.nodes.iter().collect(), bits, &problem.limits)?;
        let site = Site::point(&graph, point, &[]);
        let inside = site.place(statement) == Place::Inside;
        let value = site.all[*expression].value.clone().filter(|_| inside);
        attained = present(value, "extremum", "the witness lies in the domain")?;
        if point.is_empty() {
            return Ok(Some(attained));
        }
    }
    let whole = Interval::whole(bits);
    Ok(Some(match (case.is_multiple_of(2), settled) {
        (true, true) => Interval::new(beyond.hi.clone(), attained.hi),
        (true, false) => Interval::new(whole.lo, attained.hi),
        (false, true) => Interval::new(attained.lo, beyond.lo.clone()),
        (false, false) => Interval::new(attained.lo, whole.hi),
    }))
}
