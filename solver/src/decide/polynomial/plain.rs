//! The root step for a tiny box, from the isolator of the search.

use super::{leaf::Spot, relay::finish};
use crate::{
    algebra::ideal::{Budget, Outcome},
    assignment::Assignment,
    decide::isolation::isolate,
    proof::{
        piece::checker_precision,
        script::{Chapter, Script},
    },
};
use miranda_traces::Step;

/// Ends the box in a branch with a root step on the statement's own equations, if they have a
/// simple zero there.
pub fn enter_plain_root(
    script: &mut Script,
    assignment: &Assignment,
    spot: &Spot,
    budget: &mut Budget,
) -> Outcome<Option<Chapter>> {
    let (statement, tried) = (
        assignment.statement(),
        assignment.first_precision()..=spot.bits,
    );
    let Some((root, bits)) = isolate(statement, assignment, &spot.cuboid, tried, budget)? else {
        return Ok(None);
    };
    let (mut branch, _) = script.enter(spot.bounds().collect(), Vec::new());
    branch.precision = checker_precision(bits);
    branch.push(&Step::Root(root));
    branch.push(&Step::Covered(0));
    finish(branch, budget).map(Some)
}
