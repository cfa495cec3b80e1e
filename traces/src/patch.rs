//! The step that proves a part of a curve, a surface or a region of solutions. It needs format
//! version 2. Fields stand in the order of their bytes.

use crate::{Identity, NodeId, Region, Root};
use serde::{Deserialize, Serialize};

/// For each value of the free unknowns, a box holds one zero of the equations and no other solution.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Patch {
    /// The free unknowns in ascending order, with their ranges.
    pub free: Region,
    /// The basis: a node for each other unknown.
    pub nodes: Vec<NodeId>,
    /// They show that the basis is 0 where the equations are.
    pub necessary: Vec<Identity>,
    /// They show that the equations are 0 where the basis is.
    pub sufficient: Vec<Identity>,
    /// Isolates the point at which the basis is 0 and the free unknowns have given values.
    /// Without a basis there is none, and every point of the box is a solution.
    pub root: Option<Root>,
}
