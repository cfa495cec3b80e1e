//! When a new chart is sought.
//!
//! Most parked boxes lie at a singular place, where there is none. So after each failure more boxes are
//! passed over, and all failures share a limited amount of work.

use crate::{
    algebra::{formulation::Formulation, ideal},
    arithmetic::{Interval, Work},
    assignment::Assignment,
    decide::local::chart::Atlas,
    engine::budget::Budget,
    expression::tape::Tape,
    proof::{census::width_of, piece::OpenRegion},
    tuning,
};
use std::sync::Arc;

pub struct Charts<'a> {
    assignment: &'a Assignment<'a>,
    pub atlas: Arc<Atlas>,
    /// The atlas's nodes, for the pieces.
    pub formulation: Arc<Formulation>,
    /// The boxes since the last success, and the number at which the next attempt is made.
    offered: usize,
    next: usize,
    failures: Budget,
}

impl<'a> Charts<'a> {
    pub fn new(assignment: &'a Assignment<'a>) -> Self {
        Charts {
            assignment,
            atlas: Arc::new(Atlas::new(assignment.statement())),
            formulation: Arc::default(),
            offered: 0,
            next: 0,
            failures: Budget::new(tuning::FAILED_CHART_WORK),
        }
    }

    /// Other boxes are coming, which deserve attempts of their own.
    pub fn start_anew(&mut self) {
        (self.offered, self.next) = (0, 0);
        self.failures.renew(tuning::FAILED_CHART_WORK);
    }

    /// Takes note of a parked box, and may find a chart for it. Returns whether it has looked.
    pub fn offer(&mut self, open: &OpenRegion) -> bool {
        self.offered += 1;
        if self.offered < self.next || !self.has_use() {
            return false;
        }
        self.next = self.offered + 1 + self.offered / tuning::CHART_PAUSE;
        if let Err(spent) = self.attempt(open, tuning::QUICK_CHART_WORK) {
            self.failures.spend(spent + tuning::CHART_OVERHEAD);
        }
        true
    }

    /// Looks harder, at a few boxes that are spread among all that a pass has parked. Returns whether
    /// it has found a chart.
    pub fn search_among(&mut self, parked: &[OpenRegion]) -> bool {
        self.start_anew();
        if parked.len() <= tuning::DENSE_CLUSTER || !self.has_use() {
            return false;
        }
        // The short ones crowd around singular points.
        let length = |open: &OpenRegion| {
            let sides = self.assignment.box_of(open).into_iter();
            let widths = sides.map(|side| width_of(&side, tuning::ROUGH_BITS).to_f64());
            widths.fold(0.0, f64::max)
        };
        let lengths = Vec::from_iter(parked.iter().map(length));
        let bounded = || lengths.iter().zip(parked).filter(|pair| pair.0.is_finite());
        let longest = bounded().map(|pair| *pair.0).fold(0.0, f64::max);
        let long = Vec::from_iter(bounded().filter(|pair| *pair.0 >= longest / tuning::REFINEMENT));

        let stride = long.len().div_ceil(tuning::CHART_SAMPLES).max(1);
        let mut samples = long.iter().skip(stride / 2).step_by(stride);
        samples.any(|(_, open)| self.attempt(open, tuning::CHART_WORK).is_ok())
    }

    /// Allows so much more for attempts that fail.
    pub fn earn(&mut self, work: Work) {
        self.failures.earn(work);
    }

    /// If it fails, gives the work that it took.
    fn attempt(&mut self, open: &OpenRegion, work: Work) -> Result<(), Work> {
        if self.assignment.is_tail(open) {
            return Err(0);
        }
        let cuboid = self.variables_in(open);
        let is_stopped = || self.assignment.is_stopped();
        let mut budget = ideal::Budget::new(work, &is_stopped);
        let outcome = self.atlas.extended(self.assignment, &cuboid, &mut budget);
        let ending = if let Ok(Some(_)) = outcome {
            "succeeds"
        } else {
            "fails"
        };
        log::debug!(
            "the search for a chart {ending} after {} units of work",
            budget.spent()
        );
        let atlas = outcome.ok().flatten().ok_or(budget.spent())?;
        self.formulation = Arc::new(Formulation::of_nodes(atlas.nodes.clone()));
        self.atlas = Arc::new(atlas);
        self.start_anew();
        Ok(())
    }

    fn has_use(&self) -> bool {
        let statement = self.assignment.statement();
        !self.failures.is_used_up()
            && !statement.equations().is_empty()
            && self.atlas.charts.len() < tuning::MOST_CHARTS
            && statement.unknowns <= tuning::LOCAL_UNKNOWNS
            && statement.nodes.len() <= tuning::LOCAL_NODES
    }

    pub fn variables_in(&self, open: &OpenRegion) -> Vec<Interval<f64>> {
        let mut ranges = Tape::<f64>::ranges_of(self.assignment.statement());
        for (range, side) in ranges.iter_mut().zip(self.assignment.box_of(open)) {
            *range = Interval::from_floats(&side.lo, &side.hi);
        }
        ranges
    }
}
