//! How finely one pass of a cover works.

use crate::{
    arithmetic::{Interval, Real},
    assignment::Assignment,
    tuning,
};
use std::sync::Arc;

#[derive(Clone)]
pub struct Grain {
    /// What the user has asked for, or the solver has chosen.
    pub resolution: f64,
    /// For each unknown, the width at which a box that nothing ends is parked.
    floors: Arc<[f64]>,
    /// Tails are followed until they start this far out.
    window: f64,
    /// Whether nothing comes after this pass. Then what would be parked becomes a gap.
    pub is_last: bool,
}

impl Grain {
    pub fn new(assignment: &Assignment, resolution: f64) -> Grain {
        let statement = assignment.statement();
        // The boxes of a surface multiply so fast that it gets a smaller window than a curve.
        let dimension = match statement.equations().len() {
            0 => statement.unknowns - 1,
            equations => statement.unknowns.saturating_sub(equations),
        };
        let window = match dimension {
            ..=1 => tuning::CURVE_WINDOW,
            _ => tuning::SURFACE_WINDOW,
        };
        let length = |range| match Interval::<f64>::from_span(range).width() {
            width if width.is_finite() => width,
            _ => window,
        };
        let lengths = Vec::from_iter(assignment.ranges.iter().map(length));
        let longest = lengths.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        // An unknown with a short range must be split as often as the others, but not for ever.
        let floor = |length: &f64| {
            let in_proportion = resolution * length / longest;
            let floor = in_proportion.max(length / tuning::PARTS_OF_SHORT_RANGE);
            floor.clamp(f64::MIN_POSITIVE, resolution * tuning::USED_RESOLUTION)
        };
        Grain {
            resolution,
            floors: lengths.iter().map(floor).collect(),
            window,
            is_last: false,
        }
    }

    /// The most that a box may have, so that its decimals are within the resolution too.
    pub fn width(&self) -> f64 {
        self.resolution * tuning::USED_RESOLUTION
    }

    pub fn floor(&self, unknown: usize) -> f64 {
        self.floors[unknown]
    }

    pub fn is_far_out(&self, side: &Interval<f64>) -> bool {
        !side.is_bounded() && side.abs().lo >= self.window
    }

    /// For a closer look at what this one has parked.
    pub fn finer(&self) -> Grain {
        let floors = self.floors.iter().map(|floor| floor / tuning::REFINEMENT);
        Grain {
            floors: floors.collect(),
            window: self.window * tuning::TAIL_STRIDE,
            ..self.clone()
        }
    }

    pub fn last(&self) -> Grain {
        Grain {
            is_last: true,
            ..self.clone()
        }
    }

    /// Boxes within 2^-this of each other are taken to surround one difficulty.
    pub fn zoom(&self) -> i32 {
        let finest = self.floors.iter().copied().fold(1.0, f64::min);
        -finest.max(f64::EPSILON).exponent()
    }
}
