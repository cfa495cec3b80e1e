//! The staircases over intervals: functions that take integer values, never fall, and jump from one to
//! the next. Their values need no rounding.

use super::{interval::Interval, real::Real};
use miranda_traces::Stair;

/// A guess at a staircase's values may miss an integer by this much through rounding.
const SLACK: f64 = 1e-6;

impl<R: Real> Interval<R> {
    pub fn climb(&self, stair: Stair) -> Self {
        let at = |end: &R| match stair {
            Stair::Floor => end.floor(),
            Stair::Sign if end.is_negative() => R::of(-1.0),
            Stair::Sign | Stair::Step => R::of(f64::from(end.is_positive())),
        };
        Interval::new(at(&self.lo), at(&self.hi))
    }

    /// Whether the staircase has one value on all of the interval.
    pub fn is_level(&self, stair: Stair) -> bool {
        let heights = self.climb(stair);
        heights.lo == heights.hi
    }

    /// The hull of the integers in the interval.
    pub fn integers(&self) -> Option<Self> {
        let hull = Interval::new(self.lo.neg().floor().neg(), self.hi.floor());
        (hull.lo <= hull.hi).then_some(hull)
    }

    /// A guess at the operands for which the staircase has one of these values.
    pub(super) fn treads(&self, stair: Stair) -> Self {
        let lowest = R::of(SLACK).sub(&self.lo).floor().neg();
        let highest = self.hi.add(&R::of(SLACK)).floor();
        let (bottom, top) = match stair {
            Stair::Floor => return Interval::new(lowest, highest.add(&R::of(1.0))),
            Stair::Sign => (R::of(-1.0), R::of(1.0)),
            Stair::Step => (R::zero(), R::of(1.0)),
        };
        let reach = |is_open: bool| if is_open { R::infinity() } else { R::zero() };
        Interval::new(reach(lowest <= bottom).neg(), reach(highest >= top))
    }
}
