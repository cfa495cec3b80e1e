//! Chooses the root step for a tiny box, and writes it in a branch of its own.
//!
//! An ordinary step is the shortest. It will do for a simple root that lies on no edge.

use super::{
    argument::Argument,
    cleared::Cleared,
    exact::Exact,
    leaf::{Leaves, Spot},
    relay::{finish, zeros},
    site::Proved,
};
use crate::{
    algebra::ideal::{Budget, Outcome},
    arithmetic::Wide,
    assignment::Assignment,
    decide::isolation::isolate,
    expression::exact::Evaluation,
    proof::{
        piece::checker_precision,
        script::{Chapter, Script},
    },
    tuning,
};
use miranda_traces::{NodeId, Step};
use rug::Rational;

/// Completes the subtree of a box in which the node `stretched` is a multiple of t within the
/// spot. Returns false if more bits are needed.
pub fn settle(
    leaves: &mut Leaves,
    script: &mut Script,
    stretched: NodeId,
    spot: &Spot,
    chapters: &mut Vec<Chapter>,
    budget: &mut Budget,
) -> Outcome<bool> {
    if !Wide::with_bits(spot.bits, || {
        leaves.enclose_unknowns(script, stretched, spot)
    }) {
        return Ok(true);
    }
    let Some(mut findings) = leaves.findings(spot, budget)? else {
        return Ok(false);
    };
    let is_small = findings.divisor.degree() <= tuning::PINNED_DIVISOR_DEGREE;
    let is_exact = leaves.equations.len() > spot.cuboid.len()
        || !findings.edges.is_empty()
        || findings.has_rational_coordinate && is_small;
    if !is_exact {
        if let Some(chapter) = enter_plain_root(script, leaves.assignment, spot, budget)? {
            chapters.push(chapter);
            return Ok(true);
        }
        let mut may_be_multiple = false;
        for repeated in &leaves.zeros.repeated {
            let narrowed = leaves.narrow(&mut findings.divisor, repeated, spot, budget)?;
            may_be_multiple |= narrowed == Some(true);
        }
        if !may_be_multiple {
            return Ok(false);
        }
    }
    let vanishing: Vec<_> = leaves.equations.iter().chain(findings.edges).collect();
    let exact = Exact::new(leaves, &findings.divisor, vanishing, budget)?;
    let chapter = enter_exact_root(script, &exact, spot, budget)?;
    Ok(chapter.map(|chapter| chapters.push(chapter)).is_some())
}

/// Ends the box in a branch with a root step on the statement's own equations, if they have a
/// simple zero there.
fn enter_plain_root(
    script: &mut Script,
    assignment: &Assignment,
    spot: &Spot,
    budget: &mut Budget,
) -> Outcome<Option<Chapter>> {
    let statement = assignment.statement();
    let tried = spot.least_bits..=spot.bits;
    let Some((root, bits)) = isolate(statement, assignment, &spot.cuboid, tried, budget)? else {
        return Ok(None);
    };
    let (mut branch, _) = script.enter(spot.bounds().collect(), Vec::new());
    branch.precision = checker_precision(bits);
    branch.push(&Step::Root(root));
    branch.push(&Step::Covered(0));
    finish(branch, budget).map(Some)
}

/// Ends the box in a branch with a root step on the smaller system.
/// `None` if more bits are needed.
fn enter_exact_root(
    script: &mut Script,
    exact: &Exact,
    spot: &Spot,
    budget: &mut Budget,
) -> Outcome<Option<Chapter>> {
    let Some(nodes) = exact.prove_system(script, spot, budget)? else {
        return Ok(None);
    };
    let bounds = spot.bounds().chain(zeros(nodes.clone())).collect();
    let (mut branch, numbers) = script.enter(bounds, Vec::new());
    let as_exact = |value: &Option<Rational>| Some((value.clone()?, 0));
    let coordinates: Vec<_> = exact.values.iter().rev().map(as_exact).collect();
    let evaluation = Evaluation::exactly(&script.statement.nodes, &coordinates);
    let mut argument = Argument::new(exact, &mut branch);
    // What has the exact value 0 needs no identity.
    let is_open = |cleared: &&&Cleared| {
        let mut sides = cleared.end.into_iter().chain([cleared.node]);
        sides.any(|side| evaluation.values[side].is_none())
    };
    for cleared in exact.vanishing.iter().filter(is_open) {
        argument.prove_zero(cleared, budget)?;
    }
    let proved = Proved {
        nodes: nodes.into_iter().map(|node| numbers.of(node)).collect(),
        identities: argument.identities,
        coordinates,
    };
    if !proved.isolate(&mut branch, exact.leaves.assignment, spot, budget)? {
        return Ok(None);
    }
    finish(branch, budget).map(Some)
}
