//! Refutes one conjunction of signs and bounds, for a search that does the rest.
//!
//! This is for conjunctions that are tight, so that no amount of splitting ends them. The caller
//! decides the Boolean structure: an inequality that is built of `Sign` nodes is not looked into.

use super::{
    knowledge::{below, sides_of},
    leeway::Leeway,
    start, steps,
    tactics::{close, glance},
    workshop::{Turn, Workshop},
};
use crate::{
    algebra::ideal::{Budget, Halt, Outcome},
    arithmetic::Wide,
    assignment::Assignment,
    proof::{piece::checker_precision, script::Script, verdict::rehearse},
    tuning,
};
use miranda_traces::{Binary, Function, Node, NodeId, Region, Stair};

/// What the checker knows at one place of a proof, beyond the statement: as in a `Branch`.
///
/// It speaks of the operand of a `Sign`, and not of that node. So u > 0 is the bound [0, ∞) on u,
/// with u among the `nonzero`. A node may have several bounds.
#[derive(Clone, Copy)]
pub struct Conjunction<'a> {
    /// The case of the header.
    pub case: usize,
    pub bounds: &'a Region,
    pub nonzero: &'a [NodeId],
    /// The precision to work with, which should hold the ends of the bounds.
    pub bits: u32,
}

/// How hard a refutation is sought. Each tier includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Effort {
    /// Intervals, and one small linear program: at most a few milliseconds. Worth trying at each
    /// step of a Boolean search.
    Glance,
    /// All tactics, on the box as it is. For a whole conjunction, or a small box that resists.
    Thorough,
    /// The same, and the box is split where they fail, until the budget is spent.
    Utmost,
}

/// Appends to the `script` a whole subtree that shows that the conjunction has no solution, and
/// returns `true`; or leaves the script as it is. The kernel has then accepted that subtree.
///
/// The conjunction names nodes of the statement only. The subtree is rehearsed as the piece of a branch
/// with just these bounds, so the surest place for it is the script that `Script::enter` returns.
/// The script's precision is raised if need be. `Halt::Spent` means that more work might help.
pub fn refute(
    assignment: &Assignment,
    conjunction: Conjunction,
    effort: Effort,
    script: &mut Script,
    budget: &mut Budget,
) -> Outcome<bool> {
    let Conjunction { case, bounds, .. } = conjunction;
    let blank = || Script::new(assignment.statement(), case, Region::new());
    let bits = conjunction.bits.min(tuning::LOCAL_BITS);
    let mut workshop = Workshop::new(assignment, case, blank(), bits, budget);
    workshop.may_find_solutions = false;
    workshop.inequalities = Turn::First;
    let sides = focus(&mut workshop, conjunction);
    let tree = Wide::with_bits(bits, || {
        let mut known = start(assignment, case, bounds);
        known.sides = sides;
        for &node in conjunction.nonzero {
            known.take_nonzero(node);
        }
        let leeway = |halvings| Leeway::new(halvings, false);
        match effort {
            Effort::Glance => glance(&mut workshop, known),
            Effort::Thorough => close(&mut workshop, known, leeway(0)),
            Effort::Utmost => close(&mut workshop, known, leeway(tuning::UTMOST_HALVINGS)),
        }
    })?;
    let Some(tree) = tree else {
        return if workshop.was_hurried {
            Err(Halt::Spent)
        } else {
            Ok(false)
        };
    };

    let precision = checker_precision(workshop.bits).max(script.precision);
    let mut outer = blank();
    let (mut trial, _) = outer.enter(bounds.clone(), conjunction.nonzero.to_vec());
    trial.precision = precision;
    steps::write(tree.clone(), &workshop.pool, &mut trial);
    let branch = &outer.finish().branches[0];
    if let Err(refusal) = rehearse(assignment.header, branch, &trial.finish().piece) {
        log::warn!("a refutation is dropped: {refusal}");
        return Ok(false);
    }
    script.precision = precision;
    steps::write(tree, &workshop.pool, script);
    Ok(true)
}

/// Turns the tactics to the nodes of the conjunction, and away from the Boolean structure. Returns
/// those that inequalities confine.
fn focus(workshop: &mut Workshop, conjunction: Conjunction) -> Vec<NodeId> {
    let statement = workshop.statement();
    let pool = &workshop.pool;
    let mut sides = sides_of(statement);
    sides.extend(conjunction.bounds.iter().map(|bound| bound.0));
    sides.retain(|&node| node >= statement.unknowns && !is_boolean(pool, node));
    sides.sort_unstable();
    sides.dedup();

    let mut tops = [&sides, statement.equations()].concat();
    tops.extend(0..statement.unknowns);
    let nonzero = conjunction.nonzero.iter();
    tops.extend(nonzero.filter(|&&node| !is_boolean(pool, node)));
    workshop.nodes = Vec::from_iter(below(pool, &tops, |_| true));
    sides
}

/// Whether a node depends on the unknowns only through `Sign` nodes, as `and` and `or` of atoms do.
fn is_boolean(pool: &Script, node: NodeId) -> bool {
    let connects = |id: NodeId| {
        matches!(
            pool.node_at(id),
            Node::Sum(..) | Node::Power(_, 2) | Node::Binary(Binary::Min | Binary::Max, ..)
        )
    };
    let is_sign = |id| {
        matches!(
            pool.node_at(id),
            Node::Unary(Function::Stair(Stair::Sign), _)
        )
    };
    let nodes = below(pool, &[node], connects);
    nodes.into_iter().all(|id| connects(id) || is_sign(id))
}
