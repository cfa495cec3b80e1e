//! How far the boxes that descend from one cluster are followed, and when they are given up.

use super::{
    goal::Goal,
    undecided::{is_long, neighbours, whole_box},
};
use crate::{
    arithmetic::Real,
    proof::piece::{Output, Task},
};
use miranda_kernel::census::hull;
use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

const FIRST_FLOOR: i32 = 12;
/// Tails are not followed beyond 2 to this power.
const LAST_TAIL: i32 = 400;
/// The first round coarsens its floor by a bit for every so many parked boxes.
const CROWD: usize = 1024;
/// Work, in units of about ten nanoseconds, that the clusters of the first round share, and the
/// least that each gets.
const SHARED_QUOTA: u64 = 100_000_000;
const LEAST_QUOTA: u64 = 8_000_000;

pub struct Group {
    /// The cluster of the first round from which it descends; `None` in that round itself.
    pub family: Option<usize>,
    /// The most bits that a stalled box gets.
    pub ceiling: u32,
    pub parked: Vec<Task>,
    pub given_up: Arc<AtomicBool>,
    floor: i32,
    /// The work that is left for doubles and for MPFR.
    quota: [u64; 2],
    /// The most boxes that it may park.
    room: usize,
    roots: usize,
    tail: bool,
}

impl Group {
    /// The first round has no limits.
    pub fn first(goal: &Goal) -> Group {
        Group {
            family: None,
            ceiling: goal.max_precision,
            parked: Vec::new(),
            given_up: Arc::default(),
            floor: FIRST_FLOOR,
            quota: [u64::MAX; 2],
            room: usize::MAX,
            roots: 0,
            tail: false,
        }
    }

    /// The floor for the next piece.
    pub fn floor(&self) -> i32 {
        let crowding = if self.family.is_none() {
            self.parked.len() / CROWD
        } else {
            0
        };
        self.floor - crowding as i32
    }

    /// Accounts for a finished piece, whose parked boxes have been added.
    pub fn charge(&mut self, task: &Task, output: &Output) {
        self.roots += output.roots.len();
        // Roots are progress, except in a tail, where there may be no end to them.
        let earned = if self.tail {
            0
        } else {
            output.roots.len() as u64 * LEAST_QUOTA / 8
        };
        let quota = &mut self.quota[usize::from(task.bits > f64::bits())];
        *quota = quota.saturating_add(earned).saturating_sub(output.work);
        if *quota == 0 || self.parked.len() > self.room || self.tail && self.roots > 64 {
            self.given_up.store(true, Ordering::Relaxed);
        }
    }

    /// Whether its parked boxes are to be left undecided.
    pub fn is_hopeless(&self) -> bool {
        let deepest = if self.tail {
            LAST_TAIL
        } else {
            (2 * self.ceiling as i32).max(LAST_TAIL)
        };
        self.given_up.load(Ordering::Relaxed) || self.floor > deepest
    }

    /// A group for each cluster of its parked boxes. The whole search has done so much `work`.
    pub fn successors(&self, goal: &Goal, parked: Vec<Task>, work: u64) -> Vec<(Group, Vec<Task>)> {
        let boxes = parked.len() as u64;
        let clusters = neighbours(goal, parked, |task| task, self.floor);
        let count = clusters.len() as u64;
        let successor = |(number, cluster): (usize, Vec<Task>)| {
            let extent = hull(
                cluster
                    .iter()
                    .map(|task| whole_box(goal, task))
                    .collect::<Vec<_>>()
                    .iter(),
            );
            let mut group = Group {
                family: self.family.or(Some(number)),
                ceiling: self.ceiling,
                floor: self.floor + (self.floor / 2).max(8),
                quota: self.quota.map(|left| {
                    (left / boxes * cluster.len() as u64).max(left.min(LEAST_QUOTA / 8))
                }),
                room: 2 * CROWD,
                tail: !extent.iter().all(|range| range.is_bounded()),
                ..Group::first(goal)
            };
            if self.family.is_none() {
                let effort = u64::from(goal.max_precision).div_ceil(4096);
                let fast = if group.tail {
                    SHARED_QUOTA / 3
                } else {
                    2 * SHARED_QUOTA + 8 * work
                };
                group.quota = [fast, SHARED_QUOTA / 2]
                    .map(|shared| (shared / count).max(LEAST_QUOTA) * effort);
                // Hundreds of multiple roots would each take the dearest precision to no avail.
                let share = 4 * u64::from(self.ceiling) / count;
                group.ceiling = share.max(512).min(self.ceiling.into()) as u32;
            }
            // Around a root of high multiplicity the boxes multiply too, but close in on it. Small
            // steps let them close in as far as the quota allows.
            if cluster.len() > 16 && !is_long(goal, &extent) {
                (group.floor, group.room) = (self.floor + 2, 32 * CROWD);
            }
            (group, cluster)
        };
        clusters.into_iter().enumerate().map(successor).collect()
    }
}
