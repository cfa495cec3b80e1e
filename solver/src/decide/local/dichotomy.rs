//! Shows that a node is not negative, so that the rest of the proof is written only once.
//!
//! A split at 0 would leave the case 0 on both sides. But u ≥ 0 says just that |u| - u is zero, and
//! `sign` parts that from u < 0 cleanly.

use super::{
    knowledge::{Knowledge, Range},
    steps::{Tree, after, by_sign, equality, exclusion, once},
    workshop::Workshop,
};
use crate::arithmetic::{Real, Tight};
use miranda_traces::{Fact, Function, Identity, Node, NodeId, Reason};

#[derive(Clone, Copy)]
pub struct Dichotomy {
    pub node: NodeId,
    size: NodeId,
    /// |u| - u
    pub shortfall: NodeId,
}

/// The leaf for a box that confines to 0 a node that is never zero.
pub fn never_zero(node: NodeId) -> Tree {
    vec![exclusion(Reason::Nonzero(node), None)]
}

impl Dichotomy {
    pub fn of(workshop: &mut Workshop, node: NodeId) -> Dichotomy {
        let size = workshop.pool.node(Node::Unary(Function::Abs, node));
        Dichotomy {
            node,
            size,
            shortfall: workshop.difference(size, node),
        }
    }

    /// The part of the box in which the node is negative.
    pub fn negative(&self, known: &Knowledge) -> Knowledge {
        let mut part = known.within(self.node, &Range::at_most(Tight::zero()));
        part.take_nonzero(self.node);
        part
    }

    /// The whole tree, given those for where the node is negative and where it is not.
    pub fn join(&self, workshop: &mut Workshop, negative: Tree, rest: Tree) -> Tree {
        let Dichotomy {
            node,
            size,
            shortfall,
        } = *self;
        let excess = workshop.sum(0, &[(1.into(), size), (1.into(), node)]);
        let less_size = workshop.sum(0, &[((-1).into(), size)]);
        let is_size = Identity {
            multiples: vec![once(Fact::Zero(shortfall))],
            factor: Some(workshop.pool.constant(-1)),
            ..equality(node, size)
        };
        let has_no_excess = Identity {
            node: excess,
            equals: None,
            power: 1,
            factor: Some(shortfall),
            multiples: vec![once(Fact::Law(size))],
        };
        let is_less_size = Identity {
            multiples: vec![once(Fact::Zero(excess))],
            ..equality(node, less_size)
        };
        let at_most_zero = by_sign(node, never_zero(shortfall), negative);
        by_sign(
            shortfall,
            after(vec![is_size], rest),
            after(vec![has_no_excess, is_less_size], at_most_zero),
        )
    }
}
