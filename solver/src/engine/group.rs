//! How far the boxes that descend from one cluster are followed, and when they are given up.
//!
//! All boxes of the first round are one group, which has no limits. Each cluster that it parks
//! founds a family, and gets an equal share of a fixed amount of work. From then on a group hands
//! what it has left to the clusters that it parks, each of which is searched at a higher zoom.

use super::{
    budget::{Budget, effort},
    cluster::Cluster,
};
use crate::{
    arithmetic::{DOUBLE_BITS, Ladder, Work},
    assignment::Assignment,
    proof::piece::OpenRegion,
    tuning,
};
use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

pub struct Group {
    /// The cluster of the first round from which it descends; `None` in that round itself.
    pub family: Option<usize>,
    /// The precisions that a stalled box may get.
    pub ladder: Ladder,
    pub parked: Vec<OpenRegion>,
    /// Whether one of those holds a simple root that intervals cannot place.
    pub has_unplaced: bool,
    pub given_up: Arc<AtomicBool>,
    zoom: i32,
    in_doubles: Budget,
    in_mpfr: Budget,
    /// The most boxes that it may park.
    room: usize,
    roots: usize,
    is_tail: bool,
}

impl Group {
    pub fn first(assignment: &Assignment) -> Group {
        Group {
            family: None,
            ladder: assignment.ladder,
            parked: Vec::new(),
            has_unplaced: false,
            given_up: Arc::default(),
            zoom: tuning::FIRST_ZOOM,
            in_doubles: Budget::unlimited(),
            in_mpfr: Budget::unlimited(),
            room: usize::MAX,
            roots: 0,
            is_tail: false,
        }
    }

    /// For the next piece. The first round cannot be given up. So where boxes crowd, as along a
    /// curve, it zooms out, and parks fewer and larger ones.
    pub fn zoom(&self) -> i32 {
        match self.family {
            None => self.zoom - (self.parked.len() / tuning::CROWD) as i32,
            Some(_) => self.zoom,
        }
    }

    /// From now on it parks large boxes, which a cover will take.
    pub fn zoom_out(&mut self) {
        self.zoom = tuning::ZOOM_FOR_COVER;
    }

    /// Accounts for a piece of this precision, whose parked boxes have been added.
    pub fn charge(&mut self, bits: u32, work: Work, roots: usize) {
        self.roots += roots;
        let budget = if bits <= DOUBLE_BITS {
            &mut self.in_doubles
        } else {
            &mut self.in_mpfr
        };
        // Roots are progress, except in a tail, where there may be no end to them.
        if !self.is_tail {
            budget.earn(roots as Work * tuning::WORK_EARNED_BY_ROOT);
        }
        budget.spend(work);
        let reason = if budget.is_used_up() {
            "its budget is used up"
        } else if self.parked.len() > self.room {
            "its boxes multiply"
        } else if self.is_tail && self.roots > tuning::ROOTS_IN_TAIL {
            "its tail has ever more roots"
        } else {
            return;
        };
        log::debug!("a cluster is given up: {reason}");
        self.given_up.store(true, Ordering::Relaxed);
    }

    /// Whether its parked boxes are not to be followed further.
    pub fn is_hopeless(&self) -> bool {
        // Near a double root, a number of so many bits tells boxes apart up to twice as many.
        let last_zoom = match self.is_tail {
            true => tuning::LAST_TAIL,
            false => tuning::LAST_TAIL.max(2 * self.ladder.ceiling as i32),
        };
        self.given_up.load(Ordering::Relaxed) || self.zoom > last_zoom
    }

    pub fn take_clusters(&mut self, assignment: &Assignment) -> Vec<Cluster> {
        Cluster::of_parked(assignment, std::mem::take(&mut self.parked), self.zoom)
    }

    /// The group that follows one of this group's clusters.
    pub fn successor(&self, assignment: &Assignment, cluster: &Cluster, among: &Siblings) -> Group {
        let mut group = Group {
            family: self.family.or(Some(among.new_family)),
            ladder: self.ladder,
            zoom: self.zoom + (self.zoom / tuning::ZOOM_GROWTH).max(tuning::LEAST_ZOOM_STEP),
            room: tuning::ROOM_TO_PARK,
            is_tail: cluster.is_tail(),
            ..Group::first(assignment)
        };
        if self.family.is_none() {
            group.endow(among);
        } else {
            let inherit = |budget: &Budget| {
                let share = budget.left() / among.regions as Work * cluster.regions.len() as Work;
                Budget::new(share.max(budget.left().min(tuning::LEAST_INHERITED_WORK)))
            };
            group.in_doubles = inherit(&self.in_doubles);
            group.in_mpfr = inherit(&self.in_mpfr);
        }
        // Around a root of high multiplicity the boxes multiply too, but close in on it. Small
        // steps let them close in as far as the budget allows.
        if cluster.regions.len() > tuning::DENSE_CLUSTER && !cluster.is_long(assignment) {
            group.zoom = self.zoom + tuning::DENSE_ZOOM_STEP;
            group.room = tuning::DENSE_ROOM_TO_PARK;
        }
        group
    }

    /// Gives a new family its share of the work and of the precision.
    fn endow(&mut self, among: &Siblings) {
        let families = among.clusters as Work;
        let effort = effort(self.ladder);
        let share =
            |total: Work| Budget::new((total / families).max(tuning::LEAST_FAMILY_WORK) * effort);
        self.in_doubles = share(match self.is_tail {
            true => tuning::TAIL_WORK,
            false => tuning::CLUSTER_WORK + tuning::CLUSTER_WORK_PER_SEARCH * among.work_so_far,
        });
        self.in_mpfr = share(tuning::CLUSTER_WORK_IN_MPFR);
        // Hundreds of multiple roots would each take the dearest precision to no avail.
        let ceiling = u64::from(self.ladder.ceiling);
        let bits = (tuning::FAMILIES_AT_FULL_PRECISION * ceiling / families)
            .max(tuning::LEAST_FAMILY_BITS);
        self.ladder = Ladder::up_to(bits.min(ceiling) as u32);
    }
}

/// The clusters of one group, among which its work is shared.
pub struct Siblings {
    pub clusters: usize,
    /// In all of them.
    pub regions: usize,
    /// Of the whole search.
    pub work_so_far: Work,
    /// A number that no family has yet.
    pub new_family: usize,
}
