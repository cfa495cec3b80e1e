//! Proves that one point is a solution, for a search that has found it and needs no other.

use super::{
    pinned::place,
    steps::{self, detach},
    workshop::Workshop,
};
use crate::{
    algebra::ideal::{Budget, Outcome},
    arithmetic::{Interval, Real, Wide},
    assignment::Assignment,
    decide::isolation::{isolate, system_of},
    proof::{
        piece::checker_precision,
        script::{Chapter, Script},
    },
    tuning,
};
use miranda_traces::{Node, NodeId, Place, Region, Step};
use rug::Rational;

/// A piece that isolates the simple zero of the `basis` which is `near` a point, places it inside,
/// and defers the whole region again. The `added` nodes are numbered after the statement's.
pub fn exhibit(
    assignment: &Assignment,
    added: &[Node],
    basis: &[NodeId],
    near: &[Rational],
    budget: &mut Budget,
) -> Outcome<Option<Chapter>> {
    let statement = assignment.statement();
    let blank = || Script::new(statement, 0, Region::new());
    let mut bits = assignment.first_precision();
    let mut workshop = Workshop::new(assignment, 0, blank(), bits, budget);
    let mut copies = Vec::from_iter(0..statement.nodes.len());
    for node in added {
        copies.push(workshop.pool.node(node.renumbered(|id| copies[id])));
    }
    let basis = Vec::from_iter(basis.iter().map(|&id| copies[id]));
    let system = system_of(statement, workshop.only(&basis), basis.clone());
    let cuboid = Wide::with_bits(tuning::FIRST_WIDE_BITS, || {
        Vec::from_iter(near.iter().map(surroundings))
    });

    let most_bits = tuning::EXHIBITING_BITS.min(assignment.ladder.ceiling);
    loop {
        let tried = bits..=bits.max(tuning::FIRST_WIDE_BITS);
        let Some((mut root, taken)) =
            isolate(&system, assignment, &cuboid, tried, workshop.budget)?
        else {
            return Ok(None);
        };
        detach(&mut root.preconditioner, system.nodes.len());
        let fine = root.precision - tuning::CHECKER_BITS;
        let nodes = statement.nodes.len() as u64;
        workshop.budget.spend(tuning::LOCAL_NODE_WORK * nodes)?;
        let hints = statement.equations();
        let step = Wide::with_bits(fine, || place(&mut workshop, &basis, *root, hints))?;
        if step.root.place == Place::Inside {
            let mut script = blank();
            script.precision = checker_precision(taken);
            let tree = vec![Step::Isolate(Box::new(step)), Step::Defer(Region::new())];
            steps::write(tree, &workshop.pool, &mut script);
            return Ok(Some(script.finish()));
        }
        if step.root.place == Place::Outside || taken >= most_bits {
            return Ok(None);
        }
        bits = (tuning::PLACING_GROWTH * taken).min(most_bits);
    }
}

/// A range that allows for the error of a coordinate that was found in doubles.
fn surroundings(at: &Rational) -> Interval<Wide> {
    let range = Interval::<Wide>::rational(at);
    let size = range.magnitude().add(&Wide::of(tuning::POINT_RADIUS));
    range.add(&Interval::around_zero(size.times(tuning::POINT_RADIUS)))
}
