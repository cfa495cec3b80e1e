//! A staircase that jumps in the box. Either its operand is exactly at the jump, or it is not and the
//! staircase has one of its values.

use super::{
    knowledge::Knowledge,
    steps::{equality, once},
    workshop::Workshop,
};
use crate::{
    arithmetic::{Real, Tight},
    tuning,
};
use miranda_traces::{Fact, Function, Identity, Node, NodeId, Stair};
use rug::Rational;

pub struct Jump {
    pub stair: NodeId,
    /// A number between the staircase's lowest value in the box and its next.
    pub riser: Tight,
    /// The operand, less the point at which the staircase jumps.
    pub offset: NodeId,
    operand: NodeId,
    at: Rational,
}

/// The lowest jump of a node, if it is a staircase with a few values in the box.
pub fn jump_of(workshop: &mut Workshop, known: &mut Knowledge, stair: NodeId) -> Option<Jump> {
    let Node::Unary(Function::Stair(kind), operand) = *workshop.pool.node_at(stair) else {
        return None;
    };
    let heights = known.value(&workshop.pool, stair)?;
    let riser = Tight::exact(heights.lo.add(&Tight::of(0.5)).to_float());
    let is_few = heights.width() <= Tight::of(tuning::FEW_STEPS);
    (is_few && heights.lo < riser && riser < heights.hi).then_some(())?;
    let at = match kind {
        Stair::Sign | Stair::Step => Rational::new(),
        Stair::Floor => heights.lo.to_float().to_rational()? + 1u32,
    };
    let offset = workshop.sum(-at.clone(), &[(1.into(), operand)]);
    Some(Jump {
        stair,
        riser,
        offset,
        operand,
        at,
    })
}

impl Jump {
    /// Once the offset is zero, confines the operand to the point of the jump.
    pub fn land(&self, workshop: &mut Workshop, known: &mut Knowledge) -> Identity {
        let point = workshop.pool.constant(self.at.clone());
        let value = known.range(&workshop.pool, point);
        known.narrow(self.operand, &value);
        Identity {
            multiples: vec![once(Fact::Zero(self.offset))],
            ..equality(self.operand, point)
        }
    }
}
