//! What all pieces of a certificate share.

use crate::arithmetic::Interval;
use miranda_traces::{Header, NodeId, Statement};
use rug::Float;
use std::collections::BTreeSet;

/// The bounds on nodes that single out a case.
pub type Case = Vec<(NodeId, Interval<Float>)>;

/// A header that has passed rule `statement`.
pub struct Problem {
    pub header: Header,
    pub cases: Vec<Case>,
    /// Nodes that no solution makes zero: divisors, arguments of ln, strict inequalities.
    pub never_zero: BTreeSet<NodeId>,
    /// The length of the header's frame.
    pub bytes: usize,
}

impl Problem {
    pub fn statement(&self) -> &Statement {
        &self.header.statement
    }
}
