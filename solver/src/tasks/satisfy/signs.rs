//! What is known of the signs of nodes. Every comparison, and every case of a proof, is put so.

use crate::arithmetic::{Interval, Real};
use miranda_traces::{NodeId, Region};
use std::{cmp::Ordering, collections::BTreeMap};

/// The signs that a number may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signs(u8);

impl Signs {
    pub const NONE: Signs = Signs(0);
    pub const NEGATIVE: Signs = Signs(1);
    pub const ZERO: Signs = Signs(2);
    pub const POSITIVE: Signs = Signs(4);
    pub const AT_LEAST_ZERO: Signs = Signs::ZERO.or(Signs::POSITIVE);
    pub const NONZERO: Signs = Signs::NEGATIVE.or(Signs::POSITIVE);
    pub const ANY: Signs = Signs::NONZERO.or(Signs::ZERO);

    /// Of a number that compares so with zero.
    pub fn exactly(order: Ordering) -> Signs {
        match order {
            Ordering::Less => Signs::NEGATIVE,
            Ordering::Equal => Signs::ZERO,
            Ordering::Greater => Signs::POSITIVE,
        }
    }

    pub fn of<R: Real>(range: &Interval<R>) -> Signs {
        let only_if = |signs, is_possible| if is_possible { signs } else { Signs::NONE };
        only_if(Signs::NEGATIVE, range.lo.is_negative())
            .or(only_if(Signs::ZERO, !range.misses_zero()))
            .or(only_if(Signs::POSITIVE, range.hi.is_positive()))
    }

    /// Those that meet an inequality.
    pub fn above_zero(is_strict: bool) -> Signs {
        match is_strict {
            true => Signs::POSITIVE,
            false => Signs::AT_LEAST_ZERO,
        }
    }

    pub const fn or(self, other: Signs) -> Signs {
        Signs(self.0 | other.0)
    }

    pub fn and(self, other: Signs) -> Signs {
        Signs(self.0 & other.0)
    }

    pub fn without(self, other: Signs) -> Signs {
        Signs(self.0 & !other.0)
    }

    pub fn meets(self, other: Signs) -> bool {
        self.and(other) != Signs::NONE
    }

    /// Whether a number with these signs has one of the `wanted`. `None` if that depends on which.
    pub fn satisfy(self, wanted: Signs) -> Option<bool> {
        match (self.meets(wanted), self.without(wanted)) {
            (false, _) => Some(false),
            (true, Signs::NONE) => Some(true),
            (true, _) => None,
        }
    }

    /// The closed interval around the numbers that have them.
    pub fn hull<R: Real>(self) -> Interval<R> {
        let reach = |side| match self.meets(side) {
            true => R::infinity(),
            false => R::zero(),
        };
        Interval::new(reach(Signs::NEGATIVE).neg(), reach(Signs::POSITIVE))
    }
}

/// A conjunction: the signs to which some nodes are confined.
#[derive(Clone, Debug, Default)]
pub struct Literals(BTreeMap<NodeId, Signs>);

impl Literals {
    pub fn of(&self, node: NodeId) -> Signs {
        self.0.get(&node).copied().unwrap_or(Signs::ANY)
    }

    pub fn confine(&mut self, node: NodeId, signs: Signs) {
        self.0.insert(node, self.of(node).and(signs));
    }

    pub fn iter(&self) -> impl Iterator<Item = (NodeId, Signs)> {
        self.0.iter().map(|(node, signs)| (*node, *signs))
    }

    /// As a branch has them.
    pub fn bounds(&self) -> Region {
        let bounded = self.iter().filter(|literal| literal.1 != Signs::NONZERO);
        let bound = |(node, signs): (NodeId, Signs)| (node, signs.hull::<f64>().to_span());
        bounded.map(bound).collect()
    }

    pub fn nonzero(&self) -> Vec<NodeId> {
        let nonzero = self.iter().filter(|literal| !literal.1.meets(Signs::ZERO));
        nonzero.map(|literal| literal.0).collect()
    }
}
