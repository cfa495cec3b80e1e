//! Excludes a box on which a strict inequality is exactly 0, as `floor(x) > 0` is on a whole step.
//!
//! The search's own arithmetic rounds every sum outward, and so cannot tell that from nearly 0.

use super::{knowledge::Knowledge, steps::exclusion};
use crate::{
    arithmetic::{DOUBLE_BITS, Interval, Wide},
    proof::script::Script,
};
use miranda_traces::{NodeId, Reason, Region, Statement, Step};

/// The leaf for a box of all variables, if the node of this strict inequality is 0 on all of it.
pub fn exclude_level(
    statement: &Statement,
    node: NodeId,
    cuboid: &[Interval<f64>],
) -> Option<Step> {
    let pool = Script::new(statement, 0, Region::new());
    let is_zero = Wide::with_bits(DOUBLE_BITS, || {
        Knowledge::new(Interval::convert_all(cuboid)).is_zero(&pool, node)
    });
    is_zero.then(|| exclusion(Reason::Nonzero(node), None))
}
