//! Chooses a resolution where the user has given none.
//!
//! It tries ever finer ones, whose proofs are thrown away, until the cover has enough boxes for a
//! picture, or the next would take too much work. The work at least doubles each time, so all trials
//! together take about twice as long as the last.

use super::pass::Passes;
use crate::{
    arithmetic::{Interval, Real, Work},
    engine::{budget::Budget, tiling::grain::Grain},
    proof::{census::Cuboid, piece::OpenRegion},
    tuning,
};
use std::io;

/// What a trial has shown.
#[derive(Default)]
struct Survey {
    /// The hull of the bounded sides of all its boxes.
    extent: Vec<Option<Interval<f64>>>,
    patches: usize,
    /// The gaps, and the parked boxes that are no tails.
    others: usize,
    work: Work,
}

/// A power of two.
pub fn choose(passes: &mut Passes, open: &[OpenRegion], window: f64) -> io::Result<f64> {
    let mut whole = Survey::default();
    (open.iter()).for_each(|open| whole.note(&passes.assignment.box_of(open)));
    let mut size = whole.size().max(tuning::LEAST_EXTENT);
    if open.iter().any(|open| passes.assignment.is_tail(open)) {
        size = size.max(window);
    }
    let finest = size.min(1.0) * tuning::FINEST_RESOLUTION;
    let mut resolution = 2.0 * power_above(size);
    let mut earlier_work = Work::MAX;
    while resolution > finest {
        let finer = power_above(size.max(finest)).min(resolution / 2.0);
        let grain = Grain::new(passes.assignment, finer, window);
        let Some(survey) = trial(passes, open, &grain)? else {
            break;
        };
        log::debug!(
            "a trial at the resolution {finer} takes {} units of work",
            survey.work
        );
        resolution = finer;
        size = survey.size();
        // The first boxes cost next to nothing, so the work may have grown faster than it can go on.
        let fastest = Work::pow(2, survey.extent.len().clamp(2, 32) as u32 - 1);
        let growth = survey.work.div_ceil(earlier_work.max(1)).clamp(2, fastest);
        if survey.is_enough(resolution) || survey.work.saturating_mul(growth) > tuning::COVER_WORK {
            break;
        }
        earlier_work = survey.work;
    }
    Ok(resolution)
}

/// Whether a first pass over the regions takes no more work than a trial may.
pub fn is_affordable(passes: &mut Passes, open: &[OpenRegion], grain: &Grain) -> io::Result<bool> {
    Ok(trial(passes, open, grain)?.is_some())
}

/// `None` if it takes too long.
fn trial(passes: &mut Passes, open: &[OpenRegion], grain: &Grain) -> io::Result<Option<Survey>> {
    let mut budget = Budget::new(tuning::COVER_WORK);
    let mut survey = Survey::default();
    let left = passes.run(open.to_vec(), grain, &mut budget, &mut |piece, _| {
        piece.cover.cuboids().for_each(|cuboid| survey.note(cuboid));
        survey.patches += piece.cover.patches.len();
        survey.others += piece.cover.gaps.len();
        Ok(())
    })?;
    let assignment = passes.assignment;
    for open in left.parked.iter().filter(|open| !assignment.is_tail(open)) {
        survey.note(&assignment.box_of(open));
        survey.others += 1;
    }
    // A gap takes little work, but the checker's memory all the same.
    let sides = (survey.patches + survey.others) * (survey.extent.len() + 2);
    let by_size = sides as Work * tuning::WORK_PER_SIDE;
    survey.work = budget.spent().max(by_size);
    let is_affordable = left.unsearched.is_empty() && by_size <= tuning::COVER_WORK;
    Ok(is_affordable.then_some(survey))
}

impl Survey {
    fn note(&mut self, cuboid: &Cuboid) {
        self.extent.resize(cuboid.len(), None);
        for (extent, side) in self.extent.iter_mut().zip(cuboid) {
            let side = Interval::<f64>::from_floats(&side.lo, &side.hi);
            if side.width().is_finite() {
                *extent = Some(extent.map_or(side, |all| all.hull(&side)));
            }
        }
    }

    /// The longest side of the extent.
    fn size(&self) -> f64 {
        let widths = self.extent.iter().flatten().map(Interval::width);
        widths.fold(0.0, f64::max).min(tuning::GREATEST_EXTENT)
    }

    /// Few gaps at a fine resolution are small parts of the set, far from each other.
    fn is_enough(&self, resolution: f64) -> bool {
        let is_fine = resolution * tuning::BOXES_ACROSS <= self.size();
        let count = self.patches + self.others;
        count == 0 || is_fine && (self.others == 0 || count as f64 >= tuning::BOXES_ACROSS)
    }
}

/// The least power of two that is at least a positive number.
fn power_above(size: f64) -> f64 {
    let power = f64::two_to(size.exponent());
    [power / 2.0, power]
        .into_iter()
        .find(|&power| power >= size)
        .unwrap_or(2.0 * power)
}
