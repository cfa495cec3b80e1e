//! Rule `sign`: a node is 0, or it is not. Unlike the children of a split, these two are disjoint.

use crate::arithmetic::Number;
use crate::failure::{Result, Rule};
use crate::walk::{Child, Walk};
use miranda_traces::NodeId;

pub fn sign<N: Number>(walk: &mut Walk<N>, node: NodeId) -> Result<()> {
    walk.graph.exists(node, Rule("sign"))?;
    walk.divide(node, [Child::Within(walk.graph.integer(0)), Child::Nonzero]);
    Ok(())
}
