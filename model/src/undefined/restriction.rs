//! What each kind of node demands of its operands.

use crate::functions::{self, Complex, PairDomain, is_zero};
use miranda_traces::{Node, NodeId, Statement};

/// The nodes that may be undefined on more than a thin set. A divisor is zero on a thick set only if
/// it is pieced together, as with `max` or `abs`, so other quotients need no sampling.
pub fn suspects(statement: &Statement) -> Vec<NodeId> {
    let mut is_pieced: Vec<bool> = Vec::with_capacity(statement.nodes.len());
    let mut suspects = Vec::new();
    for (id, node) in statement.nodes.iter().enumerate() {
        let has_pieced_operand = node.operands().iter().any(|&operand| is_pieced[operand]);
        let (is_suspect, has_pieces) = match *node {
            Node::Variable | Node::Pi | Node::Sum(..) | Node::Product(..) => (false, false),
            Node::Power(_, exponent) => (exponent < 0 && has_pieced_operand, false),
            Node::Unary(function, _) => {
                // What has a complex form with no cut is analytic.
                let entry = functions::unary(function);
                let is_analytic = matches!(
                    entry.complex,
                    Complex::Products { .. } | Complex::Quotient(_)
                );
                (!entry.domain.is_everywhere(), !is_analytic)
            }
            Node::Binary(operation, ..) => {
                let domain = functions::binary(operation).domain;
                (domain != PairDomain::Everywhere, true)
            }
        };
        suspects.extend(is_suspect.then_some(id));
        is_pieced.push(has_pieces || has_pieced_operand);
    }
    suspects
}

/// Whether the node is undefined for all values of its operands. `ends` gives the least and the
/// greatest of those, or `None` for an operand that may be undefined itself.
pub fn is_broken<'a, T: PartialOrd<f64> + 'a>(
    node: &Node,
    ends: impl Fn(NodeId) -> Option<[&'a T; 2]>,
) -> bool {
    match *node {
        Node::Variable | Node::Pi | Node::Sum(..) | Node::Product(..) => false,
        Node::Power(base, exponent) => exponent < 0 && ends(base).is_some_and(is_zero),
        Node::Unary(function, operand) => {
            ends(operand).is_some_and(|u| functions::unary(function).domain.excludes(u))
        }
        Node::Binary(operation, left, right) => (ends(left).zip(ends(right)))
            .is_some_and(|(u, v)| functions::binary(operation).domain.excludes(u, v)),
    }
}

/// The demand as a sentence for the user.
pub fn rule(node: &Node) -> &'static str {
    match *node {
        Node::Variable | Node::Pi | Node::Sum(..) | Node::Product(..) => "",
        Node::Power(..) => "the divisor is 0",
        Node::Unary(function, _) => functions::unary(function).domain.rule,
        Node::Binary(operation, ..) => functions::binary(operation).domain.rule(),
    }
}

/// The nodes that the roots are computed from, and the roots, with operands before their users.
pub fn needed_by(statement: &Statement, roots: impl IntoIterator<Item = NodeId>) -> Vec<NodeId> {
    let mut is_seen = vec![false; statement.nodes.len()];
    let mut needed = Vec::new();
    let mut pending = Vec::from_iter(roots);
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut is_seen[node], true) {
            needed.push(node);
            pending.extend(statement.nodes[node].operands());
        }
    }
    needed.sort_unstable();
    needed
}
