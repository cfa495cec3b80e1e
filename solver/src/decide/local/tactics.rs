//! The order in which a local proof tries its tactics.
//!
//! Cheap ones come first. A tactic that applies is never taken back, since it leaves only easier
//! boxes: if one of those fails, the whole proof does.

use super::{
    beside::{exclude_beside, exclude_tail},
    deduce::{Deduction, confirm, from_extreme, simplify},
    jumps::{Jump, jump_of},
    knowledge::{Knowledge, is_constant},
    leaves::{contradiction, root},
    logarithms::exponentiate,
    rates::exclude_by_rates,
    recentre::recentre,
    steps::{Tree, after, by_sign, by_split, once},
    suspects::{edges, offset, offsets, operands},
    workshop::Workshop,
};
use crate::{
    algebra::ideal::Outcome,
    arithmetic::{Real, Tight},
    tuning,
};
use miranda_traces::{Binary, Fact, Function, Identity, Node, NodeId};

/// What is still allowed on the way from the top of the proof down to a box.
#[derive(Clone, Copy)]
pub struct Leeway {
    pub halvings: usize,
    /// Whether a root may be left unplaced or unproved, once all else has failed.
    pub doubt: bool,
    simplifications: usize,
    /// Whether no other subtree can have the same root.
    is_alone: bool,
}

impl Leeway {
    pub fn new(halvings: usize, doubt: bool) -> Leeway {
        Leeway {
            halvings,
            doubt,
            simplifications: tuning::SIMPLIFICATIONS,
            is_alone: true,
        }
    }
}

/// The tree for a box, if the cheapest tactics find one.
pub fn glance(workshop: &mut Workshop, mut known: Knowledge) -> Outcome<Option<Tree>> {
    Ok(contradiction(workshop, &mut known)?.map(|leaf| vec![leaf]))
}

/// The tree for a box. `None` if the tactics do not find one.
pub fn close(
    workshop: &mut Workshop,
    mut known: Knowledge,
    leeway: Leeway,
) -> Outcome<Option<Tree>> {
    log::trace!("a local proof has the zeros {:?}", known.zeros());
    if let Some(leaf) = contradiction(workshop, &mut known)? {
        return Ok(Some(vec![leaf]));
    }
    if let Some(node) = new_zero(workshop, &mut known) {
        return branch(workshop, &known, node, leeway);
    }
    if let Some(factors) = open_product(workshop, &mut known) {
        let is_alone = leeway.is_alone && factors.len() == 1;
        return branch(workshop, &known, factors[0], Leeway { is_alone, ..leeway });
    }
    if let Some(deduction) = from_extreme(workshop, &known) {
        return go_on(workshop, deduction, leeway);
    }
    let mut nodes = workshop.nodes.clone().into_iter();
    if let Some(jump) = nodes.find_map(|node| jump_of(workshop, &mut known, node)) {
        return by_jump(workshop, known, &jump, leeway);
    }
    // Two subtrees may prove one root only if both know it exactly. So there it is sought first.
    if leeway.is_alone
        && let Some(tree) = root(workshop, &mut known, false)?
    {
        return Ok(Some(tree));
    }
    if let Some(tree) = exclude_tail(workshop, &mut known)? {
        return Ok(Some(tree));
    }
    by_suspects(workshop, known, leeway)
}

/// The dearer tactics.
fn by_suspects(
    workshop: &mut Workshop,
    mut known: Knowledge,
    leeway: Leeway,
) -> Outcome<Option<Tree>> {
    let offsets = offsets(workshop, &mut known);
    let edges = edges(workshop, &mut known);
    let mut subjects = [&offsets[..], &edges, &operands(workshop, &mut known)].concat();
    let mut seen = std::collections::BTreeSet::new();
    subjects.retain(|&node| seen.insert(node));
    let mut trials = Vec::from_iter(subjects.chunks(1).take(tuning::MOST_SUBJECTS));
    if (2..=tuning::MOST_AXES).contains(&offsets.len()) {
        trials.push(&offsets);
    }
    for nodes in trials {
        if let Some(beside) = exclude_beside(workshop, &known, nodes)? {
            let inner = close(workshop, beside.rest.clone(), leeway)?;
            return Ok(inner.map(|inner| beside.around(inner)));
        }
    }

    if let Some(deduction) = confirm(workshop, &known, &edges)? {
        return go_on(workshop, deduction, leeway);
    }
    if !leeway.is_alone
        && let Some(tree) = root(workshop, &mut known, false)?
    {
        return Ok(Some(tree));
    }
    let is_tail =
        (0..workshop.statement().unknowns).any(|id| !known.range(&workshop.pool, id).is_bounded());
    if is_tail && let Some(tree) = exclude_by_rates(workshop, &known)? {
        return Ok(Some(tree));
    }
    if let Some(deduction) = exponentiate(workshop, &known)? {
        return go_on(workshop, deduction, leeway);
    }
    if !is_tail && let Some(deduction) = recentre(workshop, &known)? {
        return go_on(workshop, deduction, leeway);
    }
    if let Some(simplifications) = leeway.simplifications.checked_sub(1)
        && let Some(deduction) = simplify(workshop, &known)?
    {
        return go_on(
            workshop,
            deduction,
            Leeway {
                simplifications,
                ..leeway
            },
        );
    }
    if let Some((kink, sides)) = open_kink(workshop, &mut known) {
        return by_sides(workshop, &known, kink, sides, leeway);
    }
    if leeway.doubt
        && let Some(tree) = root(workshop, &mut known, true)?
    {
        return Ok(Some(tree));
    }
    halve(workshop, known, leeway)
}

fn go_on(
    workshop: &mut Workshop,
    (identities, known): Deduction,
    leeway: Leeway,
) -> Outcome<Option<Tree>> {
    Ok(close(workshop, known, leeway)?.map(|tree| after(identities, tree)))
}

fn both(
    workshop: &mut Workshop,
    [first, second]: [Knowledge; 2],
    leeway: Leeway,
) -> Outcome<Option<(Tree, Tree)>> {
    let Some(first) = close(workshop, first, leeway)? else {
        return Ok(None);
    };
    Ok(close(workshop, second, leeway)?.map(|second| (first, second)))
}

fn branch(
    workshop: &mut Workshop,
    known: &Knowledge,
    node: NodeId,
    leeway: Leeway,
) -> Outcome<Option<Tree>> {
    let trees = both(workshop, known.by_sign(node), leeway)?;
    Ok(trees.map(|(zero, nonzero)| by_sign(node, zero, nonzero)))
}

/// A node whose value is 0 for a reason of its own, and not because that of an operand is.
fn new_zero(workshop: &mut Workshop, known: &mut Knowledge) -> Option<NodeId> {
    let statement = workshop.statement();
    let mut nodes = workshop.nodes.clone();
    for unknown in 0..statement.unknowns {
        if known.number(&workshop.pool, unknown).is_some() {
            nodes.extend(offset(workshop, known, unknown));
        }
    }
    let pool = &workshop.pool;
    nodes.into_iter().find(|&node| {
        known.is_zero(pool, node)
            && !known.bound(node).is_zero()
            && !pool
                .node_at(node)
                .operands()
                .iter()
                .any(|&operand| known.is_zero(pool, operand))
            && !is_constant(pool, node)
    })
}

/// The factors of a zero, of which none is known to be zero yet.
fn open_product(workshop: &Workshop, known: &mut Knowledge) -> Option<Vec<NodeId>> {
    known.zeros().into_iter().find_map(|zero| {
        let factors = known.open_factors(&workshop.pool, zero);
        let is_open = factors
            .iter()
            .all(|&factor| !known.is_zero(&workshop.pool, factor));
        (is_open && !factors.is_empty()).then_some(factors)
    })
}

/// A node with a kink in the box, and the two nodes that are zero on its two sides.
fn open_kink(workshop: &mut Workshop, known: &mut Knowledge) -> Option<(NodeId, [NodeId; 2])> {
    for kink in workshop.nodes.clone() {
        let sides = match workshop.statement().nodes[kink] {
            Node::Unary(Function::Abs, u) => [
                workshop.difference(kink, u),
                workshop.sum(0, &[(1.into(), kink), (1.into(), u)]),
            ],
            Node::Binary(Binary::Min | Binary::Max, u, v) => {
                [u, v].map(|side| workshop.difference(kink, side))
            }
            _ => continue,
        };
        if sides
            .iter()
            .all(|&side| known.may_be_zero(&workshop.pool, side))
        {
            return Some((kink, sides));
        }
    }
    None
}

/// The kink's law says that the product of the `sides` is zero.
fn by_sides(
    workshop: &mut Workshop,
    known: &Knowledge,
    kink: NodeId,
    sides: [NodeId; 2],
    leeway: Leeway,
) -> Outcome<Option<Tree>> {
    let mut children = known.by_sign(sides[0]);
    children[1].pin(sides[1]);
    let other_side = Identity {
        node: sides[1],
        equals: None,
        power: 1,
        factor: Some(sides[0]),
        multiples: vec![once(Fact::Law(kink))],
    };
    let leeway = Leeway {
        is_alone: false,
        ..Leeway::new(leeway.halvings, leeway.doubt)
    };
    let trees = both(workshop, children, leeway)?;
    Ok(trees.map(|(first, second)| by_sign(sides[0], first, after(vec![other_side], second))))
}

/// Takes the next step towards boxes in each of which the staircase has one value.
fn by_jump(
    workshop: &mut Workshop,
    mut known: Knowledge,
    jump: &Jump,
    leeway: Leeway,
) -> Outcome<Option<Tree>> {
    if known.is_zero(&workshop.pool, jump.offset) {
        let identity = jump.land(workshop, &mut known);
        return go_on(workshop, (vec![identity], known), leeway);
    }
    if let Some(deduction) = confirm(workshop, &known, &[jump.offset])? {
        return go_on(workshop, deduction, leeway);
    }
    if !known.is_never_zero(&workshop.pool, jump.offset) {
        return branch(workshop, &known, jump.offset, leeway);
    }
    let leeway = Leeway {
        is_alone: false,
        ..leeway
    };
    let trees = both(workshop, known.split(jump.stair, &jump.riser), leeway)?;
    Ok(trees.map(|(below, above)| by_split(jump.stair, &jump.riser, below, above)))
}

/// Splits the widest side. An unbounded one is parted from its tails.
fn halve(workshop: &mut Workshop, mut known: Knowledge, leeway: Leeway) -> Outcome<Option<Tree>> {
    let mut sides = Vec::from_iter(
        (0..workshop.statement().unknowns).map(|id| (id, known.range(&workshop.pool, id))),
    );
    let near = Tight::of(tuning::LOCAL_TAIL);
    sides.retain(|(_, side)| side.lo < side.hi && (side.is_bounded() || side.abs().lo < near));
    let widest = sides
        .into_iter()
        .reduce(|a, b| if b.1.width() > a.1.width() { b } else { a });
    let Some(((unknown, side), halvings)) = widest.zip(leeway.halvings.checked_sub(1)) else {
        return Ok(None);
    };
    let at = match (side.lo.is_finite(), side.hi.is_finite()) {
        (false, _) => near.neg(),
        (_, false) => near,
        // Off centre, since the root is likely to be there.
        _ => side
            .lo
            .add(&side.width().times(tuning::LOCAL_SPLIT_SHARE))
            .round_to(side.width().exponent() - 6),
    };
    if !(side.lo < at && at < side.hi) {
        return Ok(None);
    }
    let at = Tight::exact(at.to_float());
    let trees = both(
        workshop,
        known.split(unknown, &at),
        Leeway { halvings, ..leeway },
    )?;
    Ok(trees.map(|(below, above)| by_split(unknown, &at, below, above)))
}
