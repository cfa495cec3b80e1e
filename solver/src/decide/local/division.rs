//! Where a box is split once no tactic applies to it.

use super::{
    knowledge::{Knowledge, below},
    leaves::contradiction,
    steps::{Tree, by_split},
    workshop::{Turn, Workshop},
};
use crate::{
    algebra::ideal::Outcome,
    arithmetic::{Real, Tight},
    tuning,
};
use miranda_traces::NodeId;

/// The unknowns that are worth splitting. With few equations, the constraints may have lost some.
pub fn unknowns_in_use(workshop: &Workshop, known: &Knowledge) -> Vec<NodeId> {
    let unknowns = 0..workshop.statement().unknowns;
    if workshop.inequalities != Turn::First {
        return unknowns.collect();
    }
    let used = below(&workshop.pool, &workshop.constraints(known), |_| true);
    used.range(unknowns).copied().collect()
}

/// The unknown with the widest side, and a point within that. An unbounded one is parted from its tails.
pub fn division(workshop: &Workshop, known: &mut Knowledge) -> Option<(NodeId, Tight)> {
    let unknowns = unknowns_in_use(workshop, known).into_iter();
    let mut sides = Vec::from_iter(unknowns.map(|id| (id, known.range(&workshop.pool, id))));
    let near = Tight::of(tuning::LOCAL_TAIL);
    // With no search to take over, a tail is followed until a series holds on it.
    let furthest = match workshop.inequalities {
        Turn::First => Tight::of(tuning::FURTHEST_TAIL),
        Turn::Last | Turn::Never => near.clone(),
    };
    sides.retain(|(_, side)| side.lo < side.hi && (side.is_bounded() || side.abs().lo < furthest));
    let (unknown, side) = sides
        .into_iter()
        .reduce(|a, b| if b.1.width() > a.1.width() { b } else { a })?;
    let start = side.abs().lo;
    let tail = if start < near {
        near
    } else {
        start.times(tuning::LOCAL_TAIL)
    };
    let at = match (side.lo.is_finite(), side.hi.is_finite()) {
        (false, _) => tail.neg(),
        (_, false) => tail,
        // Off centre, since the root is likely to be there.
        _ => side
            .lo
            .add(&side.width().times(tuning::LOCAL_SPLIT_SHARE))
            .round_to(side.width().exponent() - 6),
    };
    (side.lo < at && at < side.hi).then(|| (unknown, Tight::exact(at.to_float())))
}

/// The tree for a box, if a few splits and plain intervals exclude it.
pub fn by_halves(workshop: &mut Workshop, known: &Knowledge) -> Outcome<Option<Tree>> {
    let mut steps = Tree::new();
    let mut waiting = vec![(known.clone(), 0)];
    while let Some((mut part, depth)) = waiting.pop() {
        if let Some(leaf) = contradiction(workshop, &mut part)? {
            steps.push(leaf);
            continue;
        }
        let may_split = depth < tuning::PLAIN_HALVINGS && steps.len() < tuning::PLAIN_STEPS;
        let Some((unknown, at)) = division(workshop, &mut part).filter(|_| may_split) else {
            return Ok(None);
        };
        steps.extend(by_split(unknown, &at, Tree::new(), Tree::new()));
        let [below, above] = part.split(unknown, &at);
        waiting.extend([(above, depth + 1), (below, depth + 1)]);
    }
    Ok(Some(steps))
}
