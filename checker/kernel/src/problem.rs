//! What all pieces of a certificate share.

use crate::arithmetic::Interval;
use crate::failure::{Result, Rule};
use miranda_traces::{Branch, Header, NodeId, Statement};
use rug::Float;
use std::collections::{BTreeMap, BTreeSet};

/// The bounds on nodes that single out a case.
pub type Case = Vec<(NodeId, Interval<Float>)>;

/// A header that has passed rule `statement`.
pub struct Problem {
    pub header: Header,
    /// The file's format version.
    pub version: u32,
    pub cases: Vec<Case>,
    /// Those that have passed rule `branch`, by name.
    pub branches: BTreeMap<usize, Branch>,
    /// Nodes that no solution makes zero: divisors, arguments of ln, strict inequalities.
    pub never_zero: BTreeSet<NodeId>,
    pub constants: Option<Constants>,
}

/// Enclosures of the nodes of a statement that has no variable.
pub struct Constants {
    pub bits: u32,
    pub values: Vec<Option<Interval<Float>>>,
}

impl Problem {
    pub fn statement(&self) -> &Statement {
        &self.header.statement
    }

    /// Something that came with this format version is used.
    pub fn admit(&self, version: u32) -> Result<()> {
        admit(version, self.version)
    }
}

/// Something that came with one format version is used in a file of another.
pub fn admit(used: u32, version: u32) -> Result<()> {
    Rule("file").require(used <= version, "it uses only what its version has")
}
