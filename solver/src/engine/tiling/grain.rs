//! How finely one pass of a cover works.

use crate::{
    arithmetic::{Interval, Real},
    assignment::Assignment,
    tuning,
};
use std::sync::Arc;

#[derive(Clone)]
pub struct Grain {
    /// For each unknown, the greatest width of a gap, or of a patch unless it is free there. With its
    /// decimals, such a box is still within the resolution.
    widths: Arc<[f64]>,
    /// The share of those at which a box that nothing ends is parked.
    fineness: f64,
    /// Tails are followed until they start this far out.
    window: f64,
    /// Whether nothing comes after this pass. Then what would be parked becomes a gap.
    pub is_last: bool,
}

/// The boxes of a surface multiply so fast that it gets a smaller window than a curve.
pub fn first_window(assignment: &Assignment) -> f64 {
    let statement = assignment.statement();
    // Of a region, it is the border that takes boxes.
    let dimension = (statement.unknowns).saturating_sub(statement.equations().len().max(1));
    match dimension {
        ..=1 => tuning::CURVE_WINDOW,
        _ => tuning::SURFACE_WINDOW,
    }
}

impl Grain {
    pub fn new(assignment: &Assignment, resolution: f64, window: f64) -> Grain {
        let length = |range| Interval::<f64>::from_span(range).width();
        let lengths = Vec::from_iter(assignment.ranges.iter().map(length));
        let finite = lengths.iter().copied().filter(|length| length.is_finite());
        let longest = finite.fold(f64::MIN_POSITIVE, f64::max);
        // An unknown with a short range must be split as often as the others, but not for ever.
        let width = |length: &f64| {
            let in_proportion = resolution * (length / longest);
            let width = in_proportion.max(length / tuning::PARTS_OF_SHORT_RANGE);
            match *length > 0.0 {
                true => width.min(resolution) * tuning::USED_RESOLUTION,
                false => resolution * tuning::USED_RESOLUTION,
            }
        };
        Grain {
            widths: lengths.iter().map(width).collect(),
            fineness: 1.0,
            window,
            is_last: false,
        }
    }

    pub fn widths(&self) -> &[f64] {
        &self.widths
    }

    /// The width at which a box is split no more. One that `is_regular` needs only be a little smaller
    /// to be ended.
    pub fn floor(&self, unknown: usize, is_regular: bool) -> f64 {
        match is_regular && !self.is_last {
            true => self.widths[unknown] * self.fineness * tuning::REGULAR_FLOOR,
            false => self.widths[unknown] * self.fineness,
        }
    }

    pub fn is_small(&self, sides: &[Interval<f64>]) -> bool {
        let mut pairs = sides.iter().zip(self.widths());
        pairs.all(|(side, width)| side.width() <= *width)
    }

    pub fn is_far_out(&self, side: &Interval<f64>) -> bool {
        !side.is_bounded() && side.abs().lo >= self.window
    }

    /// For a closer look at what this one has parked.
    pub fn finer(&self) -> Grain {
        Grain {
            fineness: self.fineness / tuning::REFINEMENT,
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
        let finest = self.widths.iter().copied().fold(1.0, f64::min);
        -(finest * self.fineness).max(f64::EPSILON).exponent()
    }
}
