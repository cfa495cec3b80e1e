//! The natural interval extension, in the checker's arithmetic. Unlike the solver's, that rounds
//! only what is inexact, so that 1 - x² over [-1, 1] is [0, 1] and has a square root.

use miranda_kernel::{
    arithmetic::{Interval, continuous, range},
    census::Cuboid,
};
use miranda_traces::{Binary, Node, NodeId, Statement, Variable};
use rug::Float;

pub const BITS: u32 = 128;

pub struct Enclosure {
    /// `None` if the node is defined nowhere on the box.
    pub value: Option<Interval<Float>>,
    /// Whether it is shown to be defined on all of it.
    pub defined: bool,
    pub continuous: bool,
}

/// Of every node over a box.
pub fn enclose(statement: &Statement, ranges: &[Interval<Float>]) -> Vec<Enclosure> {
    let mut all: Vec<Enclosure> = Vec::with_capacity(statement.nodes.len());
    for (id, node) in statement.nodes.iter().enumerate() {
        let (operands, of) = (node.operands(), |u: &NodeId| all[*u].value.as_ref());
        let mut defined = operands.iter().all(|&u| all[u].defined);
        let mut unbroken = operands.iter().all(|&u| all[u].continuous);
        let value = match node {
            Node::Variable => Some(ranges[id].clone()),
            Node::Pi => Some(Interval::pi(BITS)),
            Node::Sum(constant, terms) => terms
                .iter()
                .try_fold(Interval::rational(&constant.0, BITS), |sum, (by, u)| {
                    Some(sum.add(&of(u)?.mul(&Interval::rational(&by.0, BITS))))
                }),
            _ => operands
                .first()
                .and_then(of)
                .zip(operands.last().and_then(of))
                .and_then(|(u, v)| {
                    // An angle jumps across the negative axis, but is defined there.
                    let angle = matches!(node, Node::Binary(Binary::Atan2, ..)) && v.misses_zero();
                    unbroken &= continuous(node, u, v);
                    defined &= angle || continuous(node, u, v);
                    range(node, u, v, &Interval::whole(BITS))
                }),
        };
        defined &= value.is_some();
        all.push(Enclosure {
            value,
            defined,
            continuous: defined && unbroken,
        });
    }
    all
}

/// Encloses the range of each variable.
pub fn region(statement: &Statement) -> Cuboid {
    let whole = Interval::whole(BITS);
    let all = enclose(statement, &vec![whole.clone(); statement.variables.len()]);
    let end = |end: Option<NodeId>| {
        end.and_then(|id| all[id].value.clone())
            .unwrap_or(whole.clone())
    };
    let range = |v: &Variable| {
        Interval::at_least(end(v.lower).lo).clamp(&Interval::at_most(end(v.upper).hi))
    };
    statement.variables.iter().map(range).collect()
}
