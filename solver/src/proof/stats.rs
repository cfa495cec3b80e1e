//! Counts of what a search has done.

use crate::arithmetic::{Interval, Real};

/// The predicates and contractors whose attempts are counted.
#[derive(Clone, Copy, Debug)]
pub enum Test {
    Range,
    Linear,
    Jacobian,
    Miranda,
    Strict,
    Newton,
}

impl Test {
    pub const NAMES: [&str; 6] = ["range", "linear", "jacobian", "miranda", "strict", "newton"];
}

#[derive(Clone, Debug, Default)]
pub struct Stats {
    pub boxes: u64,
    /// Splits above the deepest box.
    pub depth: u32,
    /// The binary exponent of the least width, in its widest unknown, of any box.
    pub smallest: Option<i32>,
    pub precision: u32,
    /// Attempts and successes of each test.
    pub tests: [[u64; 2]; Test::NAMES.len()],
    /// That of the patches and gaps, if the solver has chosen it.
    pub resolution: Option<f64>,
}

impl Stats {
    #[inline(always)]
    pub fn count(&mut self, test: Test, success: bool) {
        self.tests[test as usize][0] += 1;
        self.tests[test as usize][1] += u64::from(success);
    }

    pub(crate) fn note_box<R: Real>(&mut self, depth: u32, ranges: &[Interval<R>]) {
        let widths = ranges.iter().map(|range| range.width().exponent());
        let widest = widths.max().unwrap_or(0);
        self.boxes += 1;
        self.depth = self.depth.max(depth);
        self.smallest = Some(self.smallest.map_or(widest, |least| least.min(widest)));
    }

    /// Of several, the coarsest is the one that holds for all boxes.
    pub(crate) fn chose_resolution(&mut self, resolution: f64) {
        self.resolution = Some(self.resolution.unwrap_or(0.0).max(resolution));
    }

    /// What a user should know of how the search went.
    pub fn notes(&self) -> Vec<String> {
        let note = |resolution| {
            format!(
                "the resolution is {resolution:?}, by the solver's choice; --resolution sets another"
            )
        };
        Vec::from_iter(self.resolution.map(note))
    }

    pub fn merge(&mut self, other: &Stats) {
        self.boxes += other.boxes;
        if let Some(resolution) = other.resolution {
            self.chose_resolution(resolution);
        }
        self.depth = self.depth.max(other.depth);
        self.smallest = self.smallest.into_iter().chain(other.smallest).min();
        self.precision = self.precision.max(other.precision);
        for (sum, more) in self
            .tests
            .as_flattened_mut()
            .iter_mut()
            .zip(other.tests.as_flattened())
        {
            *sum += more;
        }
    }
}
