//! The order in which a local proof tries its tactics.
//!
//! Cheap ones come first. A tactic that applies is never taken back, since it leaves only easier
//! boxes: if one of those fails, the whole proof does.

use super::{
    balance::{self, Stage},
    beside::{exclude_beside, exclude_tail},
    deduce::{Deduction, confine, confirm, from_extreme, simplify},
    division::{by_halves, division, unknowns_in_use},
    factors,
    jumps::{Jump, jump_of},
    knowledge::{Knowledge, is_constant},
    leaves::{contradiction, root},
    leeway::Leeway,
    logarithms::exponentiate,
    rates::exclude_by_rates,
    recentre::recentre,
    remainders,
    steps::{Tree, after, by_sign, by_split, once},
    suspects::{edges, offset, offsets, operands},
    workshop::{Turn, Workshop},
};
use crate::{algebra::ideal::Outcome, tuning};
use miranda_traces::{Binary, Fact, Function, Identity, Node, NodeId};

/// The tree for a box, if the cheapest tactics find one.
pub fn glance(workshop: &mut Workshop, mut known: Knowledge) -> Outcome<Option<Tree>> {
    if let Some(leaf) = contradiction(workshop, &mut known)? {
        return Ok(Some(vec![leaf]));
    }
    match balance::find(workshop, &known, Stage::Glance)? {
        Some(balance) => balance.conclude(workshop, known, None, close),
        None => Ok(None),
    }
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
    if workshop.inequalities == Turn::First {
        return by_inequalities(workshop, known, leeway);
    }
    by_suspects(workshop, known, leeway)
}

/// The tactics for inequalities, as far as they come before the others.
fn by_inequalities(
    workshop: &mut Workshop,
    mut known: Knowledge,
    leeway: Leeway,
) -> Outcome<Option<Tree>> {
    if leeway.is_whole
        && let Some(remainder) = remainders::find(workshop, &mut known)?
    {
        return remainder.conclude(workshop, known, leeway, close);
    }
    if let Some(deduction) = confine(workshop, &known) {
        return go_on(workshop, deduction, leeway);
    }
    if !leeway.is_whole && leeway.halvings > 0 && is_unremarkable(workshop, &mut known) {
        return halve(workshop, known, leeway);
    }
    if !leeway.is_whole
        && let Some(tree) = by_halves(workshop, &known)?
    {
        return Ok(Some(tree));
    }
    if let Some(balance) = balance::find(workshop, &known, Stage::Glance)? {
        return balance.conclude(workshop, known, leeway.after_balance(), close);
    }
    if let Some(factored) = factors::find(workshop, &mut known)? {
        return factored.conclude(workshop, known, leeway, close);
    }
    if let Some((kink, sides)) = open_kink(workshop, &mut known) {
        return by_sides(workshop, &known, kink, sides, leeway);
    }
    for stage in [Stage::Usual, Stage::Long] {
        if leeway.is_whole
            && let Some(balance) = balance::find(workshop, &known, stage)?
        {
            return balance.conclude(workshop, known, leeway.after_balance(), close);
        }
    }
    by_suspects(workshop, known, leeway)
}

/// Whether the box has no point at which a series could be exact, and no tail.
fn is_unremarkable(workshop: &mut Workshop, known: &mut Knowledge) -> bool {
    let mut unknowns = unknowns_in_use(workshop, known).into_iter();
    operands(workshop, known).is_empty()
        && unknowns.all(|id| {
            let offset = offset(workshop, known, id);
            known.range(&workshop.pool, id).is_bounded()
                && !offset.is_some_and(|offset| known.may_be_zero(&workshop.pool, offset))
        })
}

/// The dearer tactics.
fn by_suspects(
    workshop: &mut Workshop,
    mut known: Knowledge,
    leeway: Leeway,
) -> Outcome<Option<Tree>> {
    if let Some(tree) = exclude_tail(workshop, &mut known)? {
        return Ok(Some(tree));
    }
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

    // Without a zero, algebra has only the laws, which a smaller box does not change.
    let has_algebra =
        leeway.is_whole || workshop.inequalities != Turn::First || !known.zeros().is_empty();
    if has_algebra && let Some(deduction) = confirm(workshop, &known, &edges)? {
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
    if has_algebra
        && let Some(simplifications) = leeway.simplifications.checked_sub(1)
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
    if workshop.inequalities == Turn::Last && leeway.is_whole {
        for stage in [Stage::Glance, Stage::Usual] {
            if let Some(balance) = balance::find(workshop, &known, stage)? {
                return balance.conclude(workshop, known, leeway.after_balance(), close);
            }
        }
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
        simplifications: tuning::SIMPLIFICATIONS,
        ..leeway.shared()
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
    let trees = both(
        workshop,
        known.split(jump.stair, &jump.riser),
        leeway.shared(),
    )?;
    Ok(trees.map(|(below, above)| by_split(jump.stair, &jump.riser, below, above)))
}

fn halve(workshop: &mut Workshop, mut known: Knowledge, leeway: Leeway) -> Outcome<Option<Tree>> {
    let division = division(workshop, &mut known);
    let Some(((unknown, at), halvings)) = division.zip(leeway.halvings.checked_sub(1)) else {
        return Ok(None);
    };
    let leeway = Leeway {
        halvings,
        is_whole: false,
        ..leeway
    };
    let trees = both(workshop, known.split(unknown, &at), leeway)?;
    Ok(trees.map(|(below, above)| by_split(unknown, &at, below, above)))
}
