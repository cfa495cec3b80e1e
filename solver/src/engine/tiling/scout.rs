//! Watches the default search for solutions that are not isolated.
//!
//! Along a set of them, tiny boxes crowd, or long ones stall. There the scout tries to prove a patch.
//! So a problem with only isolated roots is never taken for one with a set.

use super::{charts::Charts, tile::Tiler};
use crate::{
    assignment::Assignment,
    engine::{cluster::Cluster, subdivide::Fate},
    proof::piece::OpenRegion,
    tuning,
};
use miranda_traces::Place;

pub struct Scout<'a> {
    assignment: &'a Assignment<'a>,
    charts: Charts<'a>,
    /// The boxes that were parked or have stalled.
    suspects: usize,
}

impl<'a> Scout<'a> {
    pub fn new(assignment: &'a Assignment<'a>) -> Self {
        Scout {
            assignment,
            charts: Charts::new(assignment),
            suspects: 0,
        }
    }

    /// Takes note of a deferred box, and says whether a set is proved to pass through it.
    pub fn finds_set(&mut self, open: &OpenRegion, fate: Fate) -> bool {
        if !matches!(fate, Fate::Park | Fate::Escalate) {
            return false;
        }
        self.suspects += 1;
        self.charts.earn(tuning::CHART_WORK_PER_SUSPECT);
        let is_long = || Cluster::new(self.assignment, vec![open.clone()]).is_long(self.assignment);
        let is_suspect =
            self.suspects > tuning::DENSE_CLUSTER || fate == Fate::Escalate && is_long();
        is_suspect && self.charts.offer(open) && self.has_patch(open)
    }

    fn has_patch(&self, open: &OpenRegion) -> bool {
        let cuboid = self.charts.variables_in(open);
        let any_width = vec![f64::INFINITY; cuboid.len()];
        let mut tiler = Tiler::new(self.assignment, &self.charts.atlas);
        let tile = tiler.best_tile(&cuboid, &any_width);
        // A long patch often sticks out of the region, though most of it is inside.
        tile.is_ok_and(|tile| tile.place == Place::Inside || tiler.has_solution(&tile))
    }
}
