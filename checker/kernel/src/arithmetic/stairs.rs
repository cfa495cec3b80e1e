//! The staircases: functions that take integer values, never fall, and jump from one to the next.

use super::{interval::Interval, number::Number};
use miranda_traces::Stair;

impl<N: Number> Interval<N> {
    pub(super) fn climb(&self, stair: Stair) -> Self {
        let at = |end: &N| match stair {
            Stair::Sign => N::integer(end.sign() as i32, end.bits()),
            Stair::Step => N::integer(end.sign().is_gt().into(), end.bits()),
            Stair::Floor => end.floor(),
        };
        Interval::new(at(&self.lo), at(&self.hi))
    }

    /// Whether the staircase has one value on all of the interval, and so is continuous on it.
    pub(super) fn is_level(&self, stair: Stair) -> bool {
        let heights = self.climb(stair);
        heights.lo == heights.hi
    }

    /// The hull of the integers in the interval.
    pub(super) fn integers(&self) -> Option<Self> {
        let hull = Interval::new(self.lo.neg().floor().neg(), self.hi.floor());
        (hull.lo <= hull.hi).then_some(hull)
    }
}
