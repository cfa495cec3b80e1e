//! Nodes that are not negative in a box, by its bounds alone.

use super::{knowledge::Knowledge, workshop::Workshop};
use crate::{
    arithmetic::{Real, Tight},
    tuning,
};
use miranda_traces::NodeId;

/// Nodes for how far a node is from each end of its bound. Their values are not negative.
pub fn margins(workshop: &mut Workshop, known: &Knowledge, node: NodeId) -> Vec<NodeId> {
    let bound = known.bound(node);
    if bound.is_zero() {
        return Vec::new();
    }
    let ends = [(bound.lo, 1), (bound.hi, -1)].into_iter();
    Vec::from_iter(ends.filter_map(|(end, sign)| margin(workshop, node, &end, sign)))
}

pub fn margin(workshop: &mut Workshop, node: NodeId, end: &Tight, sign: i32) -> Option<NodeId> {
    let is_modest = end.is_zero() || end.is_finite() && end.exponent().abs() < tuning::END_EXPONENT;
    let end = is_modest.then(|| end.to_float().to_rational())??;
    Some(workshop.sum(-end * sign, &[(sign.into(), node)]))
}

/// The node or its negative, if the value of one of them is not negative.
pub fn oriented(workshop: &mut Workshop, known: &mut Knowledge, node: NodeId) -> Option<NodeId> {
    let value = known.range(&workshop.pool, node);
    let sign = if value.lo.is_negative() { -1 } else { 1 };
    (!value.straddles_zero()).then(|| workshop.sum(0, &[(sign.into(), node)]))
}
