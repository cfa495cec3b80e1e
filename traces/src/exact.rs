//! What format version 2 adds: the steps that reason exactly, for the places where intervals cannot
//! decide. Fields stand in the order of their bytes.

use crate::{Node, NodeId, Ratio, Span};
use serde::{Deserialize, Serialize};

/// The solutions of a case at which some more facts hold, with nodes of its own to state them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Branch {
    /// What its pieces give as their `case`. Any number that is no case of the header.
    pub name: usize,
    pub case: usize,
    /// Defined everywhere, and numbered after those of the statement.
    pub nodes: Vec<Node>,
    pub bounds: Vec<(NodeId, Span)>,
    pub nonzero: Vec<NodeId>,
}

/// As polynomials, `factor` · (`node` - `equals`)^`power` is the sum of the `multiples`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Identity {
    pub node: NodeId,
    /// Without it, 0.
    pub equals: Option<NodeId>,
    pub power: u32,
    /// Never zero in the box. Without it, 1.
    pub factor: Option<NodeId>,
    pub multiples: Vec<Multiple>,
}

/// The fact, times `constant` plus the multiples of nodes in `terms`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Multiple {
    pub fact: Fact,
    pub constant: Ratio,
    pub terms: Vec<(Ratio, NodeId)>,
}

/// A polynomial in nodes that is 0 in the box.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Fact {
    /// The node itself.
    Zero(NodeId),
    /// What ties the node to its operands, such as (√u)² - u.
    Law(NodeId),
    /// The first node is exp, sin or cos of the sum of the other two: its addition formula.
    Addition(NodeId, NodeId, NodeId),
}

/// `node`, less its bound, in powers of `subject`, of which the first are exact.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Series {
    pub node: NodeId,
    pub subject: NodeId,
    /// How many terms stay exact.
    pub order: u8,
    /// Sums, each with the operand for which it is solved, to write that in the subject too.
    pub solved: Vec<(NodeId, NodeId)>,
}
