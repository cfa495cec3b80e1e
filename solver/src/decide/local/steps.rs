//! The steps of a local proof. They stay in a list until the proof is whole, and then become a piece
//! with only the nodes that they need.

use super::knowledge::{Range, below};
use crate::{
    arithmetic::{Real, Tight},
    proof::script::Script,
};
use miranda_traces::{
    Dyadic, Fact, Function, Identity, Int, Multiple, Node, NodeId, Preconditioner, Ratio, Reason,
    Span, Step,
};
use std::collections::BTreeMap;

/// The steps of a whole subtree. Each `Covered` refers to the step just before it.
pub type Tree = Vec<Step>;

/// The lines of a preconditioner are numbered after the nodes. Until those are all known, they
/// start here.
const FIRST_LINE: usize = usize::MAX / 2;

/// `enclosure` misses zero, or is `None` where it is empty. The evidence is as weak as can be.
pub fn exclusion(reason: Reason, enclosure: Option<&Range>) -> Step {
    let tiny = |mantissa| Dyadic {
        mantissa: Int::Small(mantissa),
        exponent: -Dyadic::MAX_EXPONENT,
    };
    let is_negative = enclosure.is_some_and(|range| range.hi.is_negative());
    let evidence = Span {
        lower: (!is_negative).then(|| tiny(1)),
        upper: is_negative.then(|| tiny(-1)),
    };
    Step::Exclude { reason, evidence }
}

pub fn by_sign(node: NodeId, zero: Tree, nonzero: Tree) -> Tree {
    [vec![Step::Sign(node)], zero, nonzero].concat()
}

pub fn by_split(node: NodeId, at: &Tight, below: Tree, above: Tree) -> Tree {
    let split = Step::Split {
        node,
        at: at.to_dyadic(),
        upper_first: false,
    };
    [vec![split], below, above].concat()
}

pub fn after(identities: Vec<Identity>, tree: Tree) -> Tree {
    let step = |identity| Step::Identity(Box::new(identity));
    identities.into_iter().map(step).chain(tree).collect()
}

/// The identity that two nodes are the same polynomial, but for multiples of facts that are yet to
/// be added.
pub fn equality(node: NodeId, equals: NodeId) -> Identity {
    Identity {
        node,
        equals: Some(equals),
        power: 1,
        factor: None,
        multiples: Vec::new(),
    }
}

/// A fact, times 1.
pub fn once(fact: Fact) -> Multiple {
    Multiple {
        fact,
        constant: Ratio(1.into()),
        terms: Vec::new(),
    }
}

/// Makes a preconditioner independent of the number of `nodes` for which it was written.
pub fn detach(preconditioner: &mut Preconditioner, nodes: usize) {
    for source in numbers_in_preconditioner(preconditioner) {
        if *source >= nodes {
            *source += FIRST_LINE - nodes;
        }
    }
}

/// Writes the tree, whose nodes are those of the `pool`, at the end of a script.
pub fn write(mut tree: Tree, pool: &Script, script: &mut Script) {
    let stated = pool.statement.nodes.len();
    let numbers = tree.iter_mut().flat_map(numbers_in).map(|id| *id);
    let named = Vec::from_iter(numbers.filter(|&id| id < FIRST_LINE));
    let copies = copy_nodes(&named, pool, script);
    let nodes = stated + script.added_nodes().len();
    for mut step in tree {
        for id in numbers_in(&mut step) {
            *id = match id.checked_sub(FIRST_LINE) {
                Some(line) => nodes + line,
                None => copies.get(id).copied().unwrap_or(*id),
            };
        }
        if let Step::Covered(root) = &mut step {
            *root = script.roots() - 1;
        }
        script.push(&step);
    }
}

/// Copies the `named` nodes of a pool, and all that they need, and gives the numbers of the copies.
pub fn copy_nodes(
    named: &[NodeId],
    pool: &Script,
    script: &mut Script,
) -> BTreeMap<NodeId, NodeId> {
    let stated = pool.statement.nodes.len();
    let mut needed = below(pool, named, |id| id >= stated);
    // A law relies on functions that it does not name, such as the cosine beside a sine.
    for (id, node) in (stated..).zip(pool.added_nodes()) {
        if let Node::Unary(function, operand) = node
            && *function != Function::Abs
            && (*operand < stated || needed.contains(operand))
        {
            needed.insert(id);
        }
    }

    let mut copies = BTreeMap::new();
    for &id in needed.range(stated..) {
        let node = pool
            .node_at(id)
            .renumbered(|id| copies.get(&id).copied().unwrap_or(id));
        copies.insert(id, script.node(node));
    }
    copies
}

/// The nodes that a step of a local proof names, and the lines of its preconditioner.
fn numbers_in(step: &mut Step) -> Vec<&mut NodeId> {
    match step {
        Step::Sign(node) | Step::Split { node, .. } => vec![node],
        Step::Exclude { reason, .. } => match reason {
            Reason::Range(node) | Reason::Nonzero(node) => vec![node],
            Reason::Series(series) => {
                let solved = series
                    .solved
                    .iter_mut()
                    .flat_map(|(sum, operand)| [sum, operand]);
                solved
                    .chain([&mut series.node, &mut series.subject])
                    .collect()
            }
            Reason::Linear(_) | Reason::Growth { .. } => unreachable!("no local proof has it"),
        },
        Step::Identity(identity) => numbers_in_identity(identity),
        Step::Isolate(step) => {
            let mut numbers = numbers_in_preconditioner(&mut step.root.preconditioner);
            numbers.extend(&mut step.nodes);
            numbers.extend(step.identities.iter_mut().flat_map(numbers_in_identity));
            numbers
        }
        _ => Vec::new(),
    }
}

pub fn numbers_in_identity(identity: &mut Identity) -> Vec<&mut NodeId> {
    let mut numbers = vec![&mut identity.node];
    numbers.extend(&mut identity.equals);
    numbers.extend(&mut identity.factor);
    for multiple in &mut identity.multiples {
        numbers.extend(multiple.terms.iter_mut().map(|term| &mut term.1));
        match &mut multiple.fact {
            Fact::Zero(node) | Fact::Law(node) => numbers.push(node),
            Fact::Addition(node, u, v) => numbers.extend([node, u, v]),
        }
    }
    numbers
}

fn numbers_in_preconditioner(preconditioner: &mut Preconditioner) -> Vec<&mut NodeId> {
    let mut numbers = Vec::new();
    for line in &mut preconditioner.program {
        numbers.extend(line.terms.iter_mut().map(|term| &mut term.0));
        numbers.extend(&mut line.absorbed);
    }
    numbers
}
