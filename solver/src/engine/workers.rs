//! Runs pieces on threads, and hands their results back in the order in which they were asked for.

use super::{
    runner::{Runner, Tiling},
    walk::{PieceLimits, Searched},
};
use crate::{
    algebra::formulation::Formulation, assignment::Assignment, proof::piece::OpenRegion, tuning,
};
use crossbeam_channel::{Receiver, Sender, bounded, unbounded};
use rug::float::{FreeCache, free_cache};
use std::{
    collections::VecDeque,
    panic::{AssertUnwindSafe, catch_unwind, resume_unwind},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    thread::{self, Scope},
};

/// A piece to be made.
#[derive(Clone)]
pub struct Job {
    pub open: OpenRegion,
    pub limits: PieceLimits,
    pub formulation: Arc<Formulation>,
    pub tiling: Option<Tiling>,
    pub group: usize,
    /// Once this is set, the piece is no longer wanted.
    pub given_up: Arc<AtomicBool>,
}

impl Job {
    fn is_wanted(&self) -> bool {
        !self.given_up.load(Ordering::Relaxed)
    }

    fn run(&self, runner: &mut Runner) -> Option<Searched> {
        self.is_wanted().then(|| match &self.tiling {
            Some(tiling) => runner.tile(&self.formulation, tiling, &self.open, self.limits),
            None => runner.run(&self.formulation, &self.open, self.limits),
        })
    }
}

/// A job's result, or its panic.
type Reply = thread::Result<Option<Searched>>;

struct Pending {
    job: Job,
    /// `None` unless the job has gone to the threads.
    reply: Option<Receiver<Reply>>,
}

pub struct Workers<'scope, 'a> {
    scope: &'scope Scope<'scope, 'a>,
    assignment: &'a Assignment<'a>,
    /// For as long as there is no thread.
    runner: Runner<'a>,
    /// Threads still to be started. A short solve never starts any.
    reserve: usize,
    started: bool,
    pending: VecDeque<Pending>,
    to_threads: Sender<(Job, Sender<Reply>)>,
    for_threads: Receiver<(Job, Sender<Reply>)>,
}

impl<'scope, 'a> Workers<'scope, 'a> {
    pub fn new(scope: &'scope Scope<'scope, 'a>, assignment: &'a Assignment<'a>) -> Self {
        let threads = assignment.options.threads.min(tuning::PIECES_UNDER_WAY);
        let (to_threads, for_threads) = unbounded();
        Workers {
            scope,
            assignment,
            runner: Runner::new(assignment),
            reserve: if threads > 1 { threads } else { 0 },
            started: false,
            pending: VecDeque::new(),
            to_threads,
            for_threads,
        }
    }

    /// The number of jobs that have not been collected.
    pub fn pending(&self) -> usize {
        self.pending.len()
    }

    /// The regions of the jobs that have not been collected.
    pub fn regions(&self) -> impl Iterator<Item = &OpenRegion> {
        self.pending.iter().map(|pending| &pending.job.open)
    }

    /// Drops the jobs that have not been collected.
    pub fn cancel(&mut self) {
        for Pending { job, .. } in self.pending.drain(..) {
            job.given_up.store(true, Ordering::Relaxed);
        }
    }

    pub fn submit(&mut self, job: Job) {
        self.pending.push_back(Pending { job, reply: None });
        if self.reserve > 0 && self.pending.len() > 1 {
            self.start_thread();
        }
        if !self.started {
            return;
        }
        for pending in self
            .pending
            .iter_mut()
            .filter(|pending| pending.reply.is_none())
        {
            let (sender, receiver) = bounded(1);
            let sent = self.to_threads.send((pending.job.clone(), sender));
            pending.reply = sent.is_ok().then_some(receiver);
        }
    }

    fn start_thread(&mut self) {
        let assignment = self.assignment;
        let jobs = self.for_threads.clone();
        let thread =
            thread::Builder::new().spawn_scoped(self.scope, move || serve(assignment, jobs));
        self.reserve -= 1;
        // If the system has no thread to give, the work stays on those that there are.
        self.started |= thread.is_ok();
    }

    /// The oldest job, with its piece unless that is no longer wanted by now.
    pub fn collect(&mut self) -> Option<(Job, Option<Searched>)> {
        let Pending { job, reply } = self.pending.pop_front()?;
        let searched = match reply {
            None => job.run(&mut self.runner),
            Some(reply) => {
                let reply = reply.recv().expect("a thread replies to every job");
                reply.unwrap_or_else(|panic| resume_unwind(panic))
            }
        };
        // Whether a thread has seen the flag in time must make no difference.
        let searched = searched.filter(|_| job.is_wanted());
        Some((job, searched))
    }
}

fn serve<'a>(assignment: &'a Assignment<'a>, jobs: Receiver<(Job, Sender<Reply>)>) {
    let mut runner = Runner::new(assignment);
    for (job, reply) in jobs {
        let result = catch_unwind(AssertUnwindSafe(|| job.run(&mut runner)));
        // Nobody waits for a job that has been cancelled, but others may follow it.
        _ = reply.send(result);
    }
    // MPFR keeps π and the like for each thread, and would leak them.
    free_cache(FreeCache::Local);
}
