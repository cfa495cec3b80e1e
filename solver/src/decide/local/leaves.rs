//! The ways in which a subtree of a local proof ends.

use super::{
    basis::choose,
    knowledge::{Knowledge, Range},
    pinned::{coordinate, place},
    steps::{Tree, detach, exclusion},
    workshop::Workshop,
};
use crate::{
    algebra::ideal::Outcome,
    arithmetic::{Interval, Wide},
    decide::isolation::{isolate, system_of},
    tuning,
};
use miranda_traces::{Isolation, Place, Reason, Span, Step};

/// A leaf that says that the box has no solution, or for a range none beyond the bound, if plain
/// intervals show that.
pub fn contradiction(workshop: &mut Workshop, known: &mut Knowledge) -> Outcome<Option<Step>> {
    if known.is_empty {
        return Ok(Some(exclusion(Reason::Range(0), None)));
    }
    let statement = workshop.statement();
    let mut nodes = Vec::from_iter(0..statement.nodes.len());
    nodes.extend(
        known
            .bounded()
            .into_iter()
            .filter(|&id| id >= statement.nodes.len()),
    );
    workshop
        .budget
        .spend(tuning::LOCAL_NODE_WORK * (nodes.len() as u64 + 16))?;

    let pool = &workshop.pool;
    for &node in &nodes {
        if known.value(pool, node).is_none() {
            let gap = known
                .extension(pool, node)
                .map(|range| range.sub(&known.bound(node)));
            return Ok(Some(exclusion(Reason::Range(node), gap.as_ref())));
        }
    }
    for node in known.zeros().into_iter().chain(known.taken_nonzero()) {
        if known.is_zero(pool, node) && known.is_never_zero(pool, node) {
            return Ok(Some(exclusion(Reason::Nonzero(node), None)));
        }
    }
    Ok(is_attained(workshop, known).then_some(Step::Attained))
}

fn is_attained(workshop: &Workshop, known: &mut Knowledge) -> bool {
    let case = workshop.case;
    let claim = workshop.assignment.header.extrema.get(case);
    let Some(bound) = claim.and_then(|claim| claim.bound.clone()) else {
        return false;
    };
    let bound = Range::from_span(&Span {
        lower: Some(bound.clone()),
        upper: Some(bound),
    });
    let expression = workshop.statement().expressions()[case / 2];
    bound.lo == bound.hi && known.range(&workshop.pool, expression) == bound
}

/// A root step that covers the box, if some of the known zeros have a simple common zero there. Unless
/// `in_doubt` is allowed, that must be proved to be a solution or none.
pub fn root(
    workshop: &mut Workshop,
    known: &mut Knowledge,
    in_doubt: bool,
) -> Outcome<Option<Tree>> {
    let statement = workshop.statement();
    let cuboid = Vec::from_iter((0..statement.unknowns).map(|id| known.range(&workshop.pool, id)));
    if !statement.expressions().is_empty() || !cuboid.iter().all(Range::is_bounded) {
        return Ok(None);
    }
    let mut zeros = known.zeros();
    zeros.sort_by_key(|&node| coordinate(workshop, node).is_none());
    let Some(basis) = choose(workshop, &mut Knowledge::new(cuboid.clone()), &zeros) else {
        return Ok(None);
    };
    let system = system_of(statement, workshop.only(&basis), basis.clone());

    let ladder = workshop.assignment.ladder;
    let most_bits = if in_doubt {
        ladder.ceiling
    } else {
        tuning::LOCAL_PLACING_BITS.min(ladder.ceiling)
    };
    let mut bits = workshop.least_bits;
    loop {
        let wide = Interval::convert_all(&cuboid);
        let tried = bits..=bits.max(tuning::FIRST_WIDE_BITS);
        let Some((mut root, taken)) =
            isolate(&system, workshop.assignment, &wide, tried, workshop.budget)?
        else {
            return Ok(None);
        };
        detach(&mut root.preconditioner, system.nodes.len());
        let fine = root.precision - tuning::CHECKER_BITS;
        let step = Wide::with_bits(fine, || place(workshop, &basis, *root, &zeros))?;
        let is_sure = matches!(step.root.place, Place::Inside | Place::Outside);
        if !is_sure && taken < most_bits {
            bits = ladder
                .reaching(taken, tuning::PLACING_GROWTH * taken)
                .min(most_bits);
            continue;
        }
        // A root beside the box belongs to a neighbour, whose step might be on other nodes.
        let is_ours = step.root.place == Place::Outside
            || workshop.may_find_solutions && meets(&step, &cuboid);
        if !(is_ours && (is_sure || in_doubt)) {
            return Ok(None);
        }
        workshop.bits = workshop.bits.max(taken);
        return Ok(Some(vec![Step::Isolate(Box::new(step)), Step::Covered(0)]));
    }
}

fn meets(step: &Isolation, cuboid: &[Range]) -> bool {
    let mut sides = step.root.existence.iter().zip(cuboid);
    sides.all(|(span, side)| Range::from_span(span).intersect(side).is_some())
}
