//! Decides which piece is searched next, and when to give up on a region.
//!
//! The first round does all ordinary work, and parks the boxes that become tiny or run far out.
//! Each later round takes every cluster of parked boxes to a finer floor. A cluster is given up
//! once its boxes multiply, as along a curve of solutions, or once it has used up its quota, as at
//! a multiple root. Nothing here depends on time or on threads, so neither does the certificate.

use super::{
    goal::Goal,
    group::Group,
    undecided::{give_up, leave, whole_box},
    workers::{Job, Workers},
};
use crate::{
    algebra::formulation::Formulation,
    arithmetic::more_bits,
    proof::{
        ledger::Ledger,
        piece::{Deferred, Fate, Output, Task},
    },
};
use miranda_traces::{Cause, Region};
use std::{
    io::{self, Write},
    sync::Arc,
};

/// Pieces under way at once, and so the most threads that can help.
const WINDOW: usize = 64;
/// In units of work, of about ten nanoseconds.
const PIECE_BUDGET: std::ops::RangeInclusive<u64> = 400_000..=3_000_000;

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
    let task = |(case, region)| (Task::new(case, region, bits), 0);
    let mut schedule = Schedule {
        goal,
        ledger,
        groups: vec![Group::first(goal)],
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
    give_up(goal, abandoned, ledger)?;
    Ok(work)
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
                task.floor = group.floor();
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
            let more = more_bits(task.bits);
            match fate {
                Fate::Continue => {}
                Fate::Refine(bits) => task.bits = more.max(bits).min(self.goal.max_precision),
                Fate::Park if !self.goal.is_cut_off(&task) => {
                    group.parked.push(task);
                    continue;
                }
                // A box that stalls again and again is likely a multiple root, and must share the effort.
                Fate::Escalate if group.family.is_none() && task.bits >= 256 => {
                    group.parked.push(task);
                    continue;
                }
                Fate::Park | Fate::Escalate if task.bits >= group.ceiling => {
                    self.abandoned.push((task, group.family));
                    continue;
                }
                Fate::Park | Fate::Escalate => task.bits = more.min(group.ceiling),
            }
            self.waiting.push((task, job.group));
        }
        group.charge(&job.task, &output);
        self.ledger.add(output, self.waiting.len())
    }

    /// Starts the next round, with a group for each cluster of parked boxes.
    fn regroup(&mut self) {
        let mut next = Vec::new();
        for mut group in std::mem::take(&mut self.groups) {
            let parked = std::mem::take(&mut group.parked);
            if group.is_hopeless() {
                self.abandoned
                    .extend(parked.into_iter().map(|task| (task, group.family)));
                continue;
            }
            next.extend(group.successors(self.goal, parked, self.work));
        }
        // Tasks still wait only if the search is over, and then no group is looked up again.
        for (number, (group, tasks)) in next.into_iter().enumerate() {
            self.groups.push(group);
            self.waiting
                .extend(tasks.into_iter().rev().map(|task| (task, number)));
        }
    }
}
