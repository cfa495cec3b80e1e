//! Decides which piece is searched next, and when to give up on a region.
//!
//! The first round does all ordinary work, and parks the boxes that become tiny or run far out.
//! Each later round takes every cluster of parked boxes to a finer floor. A cluster is given up
//! once its boxes multiply, as along a curve of solutions, or once it has used up its quota, as at
//! a multiple root. Nothing here depends on time or on threads, so neither does the certificate.

mod undecided;
mod workers;

use crate::{
    arithmetic::Real,
    goal::Goal,
    ledger::Ledger,
    piece::{Deferred, Fate, Output, Task},
    reformulate::Formulation,
};
use miranda_check::internal::hull;
use miranda_traces::{Cause, Region};
use std::{
    io::{self, Write},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};
pub use undecided::{give_up, leave, whole_box};
use workers::{Job, Workers};

/// Pieces under way at once, and so the most threads that can help.
const WINDOW: usize = 64;
const FIRST_FLOOR: i32 = 12;
/// Tails are not followed beyond 2 to this power.
const LAST_TAIL: i32 = 400;
/// The first round coarsens its floor, and a later one gives up, after so many parked boxes.
const CROWD: usize = 1024;
/// Amounts of work, in units of about ten nanoseconds.
const PIECE_BUDGET: std::ops::RangeInclusive<u64> = 400_000..=3_000_000;
const SHARED_QUOTA: u64 = 100_000_000;
const LEAST_QUOTA: u64 = 8_000_000;

/// The boxes that descend from one cluster of a round.
struct Group {
    /// The cluster of the second round from which it descends; `None` in the first round.
    family: Option<usize>,
    floor: i32,
    /// What is left for doubles and for MPFR.
    quota: [u64; 2],
    roots: usize,
    tail: bool,
    /// The most boxes that it may park.
    room: usize,
    parked: Vec<Task>,
    given_up: Arc<AtomicBool>,
}

struct Schedule<'a, 'l, W> {
    goal: &'a Goal<'a>,
    ledger: &'a mut Ledger<'l, W>,
    groups: Vec<Group>,
    waiting: Vec<(Task, usize)>,
    /// Boxes given up, each with its family.
    abandoned: Vec<(Task, Option<usize>)>,
    work: u64,
}

/// Writes pieces for these open regions of their cases, and for all that those defer. Returns the
/// work that it took.
pub fn prove<W: Write>(
    goal: &Goal,
    open: Vec<(usize, Region)>,
    threads: usize,
    ledger: &mut Ledger<W>,
) -> io::Result<u64> {
    let (formulation, bits) = (Formulation::new(goal.statement()), goal.first_precision());
    let task = |(case, region)| {
        (
            Task {
                case,
                region,
                bits,
                depth: 0,
                floor: 0,
                budget: 0,
            },
            0,
        )
    };
    let mut schedule = Schedule {
        goal,
        ledger,
        groups: vec![Group::new(None, FIRST_FLOOR, [u64::MAX; 2], false)],
        waiting: open.into_iter().rev().map(task).collect(),
        abandoned: Vec::new(),
        work: 0,
    };
    std::thread::scope(|scope| -> io::Result<()> {
        let mut workers = Workers::new(scope, goal, &formulation, threads.min(WINDOW));
        while !schedule.waiting.is_empty() && !schedule.is_over() {
            schedule.round(&mut workers)?;
            schedule.regroup();
        }
        Ok(())
    })?;
    let Schedule {
        waiting,
        abandoned,
        work,
        ..
    } = schedule;
    for (task, _) in waiting {
        leave(
            ledger,
            task.case,
            task.region.clone(),
            &whole_box(goal, &task),
            Cause::Budget,
        )?;
    }
    undecided::give_up(goal, abandoned, ledger)?;
    Ok(work)
}

impl Group {
    fn new(family: Option<usize>, floor: i32, quota: [u64; 2], tail: bool) -> Group {
        Group {
            family,
            floor,
            quota,
            roots: 0,
            tail,
            room: 2 * CROWD,
            parked: Vec::new(),
            given_up: Arc::default(),
        }
    }
}

impl<W: Write> Schedule<'_, '_, W> {
    fn is_over(&self) -> bool {
        self.goal.is_stopped() || self.work > self.goal.most_work
    }

    fn round(&mut self, workers: &mut Workers) -> io::Result<()> {
        loop {
            while workers.pending() < WINDOW
                && !self.is_over()
                && let Some((mut task, number)) = self.waiting.pop()
            {
                let group = &self.groups[number];
                let crowding = if group.family.is_none() {
                    group.parked.len() / CROWD
                } else {
                    0
                };
                task.floor = group.floor - crowding as i32;
                // Pieces grow with the search: small ones start the threads, large ones cost less.
                task.budget = (self.work / 32).clamp(*PIECE_BUDGET.start(), *PIECE_BUDGET.end());
                task.budget = task.budget.min(self.goal.most_work.max(1));
                workers.submit(Job {
                    task,
                    group: number,
                    dropped: Arc::clone(&group.given_up),
                });
            }
            match workers.collect() {
                None => return Ok(()),
                Some((job, None)) => self
                    .abandoned
                    .push((job.task, self.groups[job.group].family)),
                Some((job, Some(output))) => self.accept(&job, output)?,
            }
        }
    }

    fn accept(&mut self, job: &Job, mut output: Output) -> io::Result<()> {
        let group = &mut self.groups[job.group];
        self.work += output.work;
        group.roots += output.roots.len();
        let quota = &mut group.quota[usize::from(job.task.bits > f64::bits())];
        // Roots are progress, except in a tail, where there may be no end to them.
        let earned = if group.tail {
            0
        } else {
            output.roots.len() as u64 * LEAST_QUOTA / 8
        };
        *quota = quota.saturating_add(earned).saturating_sub(output.work);
        let exhausted = *quota == 0;
        for Deferred {
            region,
            depth,
            fate,
        } in output.deferred.drain(..).rev()
        {
            let mut task = Task {
                region,
                depth,
                ..job.task
            };
            let more = |least: u32| {
                (2 * task.bits)
                    .max(128)
                    .max(least)
                    .min(self.goal.max_precision)
            };
            match fate {
                Fate::Continue => {}
                Fate::Park if !self.goal.is_cut_off(&task) => {
                    group.parked.push(task);
                    continue;
                }
                _ if task.bits >= self.goal.max_precision => {
                    self.abandoned.push((task, group.family));
                    continue;
                }
                Fate::Park | Fate::Escalate => task.bits = more(0),
                Fate::Refine(bits) => task.bits = more(bits),
            }
            self.waiting.push((task, job.group));
        }
        let endless = group.parked.len() > group.room || group.tail && group.roots > 64;
        if group.family.is_some() && (exhausted || endless) {
            group.given_up.store(true, Ordering::Relaxed);
        }
        self.ledger.add(output, self.waiting.len())
    }

    /// Starts the next round, with a group for each cluster of parked boxes.
    fn regroup(&mut self) {
        for number in 0..self.groups.len() {
            let group = &mut self.groups[number];
            let parked = std::mem::take(&mut group.parked);
            let (family, old_floor, quota) = (group.family, group.floor, group.quota);
            if group.given_up.load(Ordering::Relaxed)
                || old_floor > 2 * self.goal.max_precision as i32
            {
                self.abandoned
                    .extend(parked.into_iter().map(|task| (task, family)));
                continue;
            }
            let clusters = undecided::neighbours(self.goal, parked, |task| task, old_floor);
            let count = clusters.len() as u64;
            for cluster in clusters {
                let boxes: Vec<_> = cluster
                    .iter()
                    .map(|task| whole_box(self.goal, task))
                    .collect();
                let extent = hull(boxes.iter());
                let tail = !extent.iter().all(|range| range.is_bounded());
                let quota = match family {
                    Some(_) => quota.map(|left| (left / count).max(left.min(LEAST_QUOTA / 8))),
                    None => {
                        let effort = u64::from(self.goal.max_precision).div_ceil(4096);
                        let fast = if tail {
                            SHARED_QUOTA / 3
                        } else {
                            2 * SHARED_QUOTA + 8 * self.work
                        };
                        [fast, SHARED_QUOTA / 2]
                            .map(|shared| (shared / count).max(LEAST_QUOTA) * effort)
                    }
                };
                let next = self.groups.len();
                let mut group = Group::new(
                    family.or(Some(next)),
                    old_floor + (old_floor / 2).max(8),
                    quota,
                    tail,
                );
                // Around a root of high multiplicity the boxes multiply too, but close in on it. Small
                // steps let them close in as far as the quota allows.
                if cluster.len() > 16 && !undecided::is_long(self.goal, &extent) {
                    (group.floor, group.room) = (old_floor + 2, 32 * CROWD);
                }
                group
                    .given_up
                    .store(tail && old_floor > LAST_TAIL, Ordering::Relaxed);
                self.groups.push(group);
                self.waiting
                    .extend(cluster.into_iter().rev().map(|task| (task, next)));
            }
        }
    }
}
