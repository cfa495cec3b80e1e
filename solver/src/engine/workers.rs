//! Runs pieces on threads, and hands their results back in the order in which they were asked for.

use super::{goal::Goal, search::Search};
use crate::{
    algebra::formulation::Formulation,
    arithmetic::{Interval, Real, Wide},
    proof::piece::{Fate, Output, Task},
};
use std::{
    collections::{HashMap, VecDeque},
    panic::{AssertUnwindSafe, catch_unwind, resume_unwind},
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, Ordering},
        mpsc::{Receiver, Sender, channel},
    },
    thread::Scope,
};

/// Keeps the search of the last case and precision, which costs more to set up than a small piece.
struct Runner<'a> {
    goal: &'a Goal<'a>,
    formulation: &'a Formulation,
    fast: Option<(usize, Search<'a, f64>)>,
    wide: Option<((usize, u32), Search<'a, Wide>)>,
}

impl<'a> Runner<'a> {
    fn new(goal: &'a Goal<'a>, formulation: &'a Formulation) -> Self {
        Runner {
            goal,
            formulation,
            fast: None,
            wide: None,
        }
    }

    fn run(&mut self, task: &Task) -> Output {
        let (goal, formulation) = (self.goal, self.formulation);
        match task.bits <= f64::bits() {
            true => run(&mut self.fast, task.case, goal, formulation, task),
            false => Wide::with_bits(task.bits, || {
                run(
                    &mut self.wide,
                    (task.case, task.bits),
                    goal,
                    formulation,
                    task,
                )
            }),
        }
    }
}

fn run<'a, R: Real, K: PartialEq>(
    kept: &mut Option<(K, Search<'a, R>)>,
    key: K,
    goal: &'a Goal<'a>,
    formulation: &'a Formulation,
    task: &Task,
) -> Output {
    kept.take_if(|kept| kept.0 != key);
    let (_, search) = kept.get_or_insert_with(|| (key, Search::new(goal, formulation, task.case)));
    // Where terms cancel, a region that turns out to be long work is worth a formulation of its own.
    let (statement, parts) = (
        goal.statement(),
        task.region.iter().take(goal.statement().unknowns),
    );
    let ranges: Vec<Interval<R>> = parts.map(|(_, span)| Interval::from_span(span)).collect();
    let Some(work) = (task.depth > 0)
        .then(|| formulation.recentring_work(statement, &ranges))
        .flatten()
    else {
        return search.run(task);
    };
    let budget = task.budget.min(4 * work);
    let trial = search.run(&Task {
        budget,
        ..task.clone()
    });
    if trial
        .deferred
        .iter()
        .all(|deferred| matches!(deferred.fate, Fate::Refine(_)))
        || goal.is_stopped()
    {
        return trial;
    }
    let recentred = Wide::with_bits(task.bits + 16, || {
        let ranges: Vec<_> = ranges.iter().map(Interval::convert).collect();
        formulation.recentred(statement, &ranges)
    });
    match &recentred {
        Some(recentred) => Search::<R>::new(goal, recentred, task.case).run(&Task {
            budget: task.budget.max(16 * work),
            ..task.clone()
        }),
        None => search.run(task),
    }
}

/// Once `dropped` is set, the task's result is no longer wanted.
#[derive(Clone)]
pub struct Job {
    pub task: Task,
    pub group: usize,
    pub dropped: Arc<AtomicBool>,
}

type Numbered = (u64, Job);
type Finished = (u64, std::thread::Result<Option<Output>>);

pub struct Workers<'scope, 'a> {
    scope: &'scope Scope<'scope, 'a>,
    runner: Runner<'a>,
    /// Threads still to be started. A short solve never starts any.
    reserve: usize,
    started: bool,
    /// The jobs asked for and not yet handed back. The first has the number `next`.
    window: VecDeque<Job>,
    next: u64,
    jobs: (Sender<Numbered>, Arc<Mutex<Receiver<Numbered>>>),
    results: (Sender<Finished>, Receiver<Finished>),
    early: HashMap<u64, Option<Output>>,
}

impl<'scope, 'a> Workers<'scope, 'a> {
    pub fn new(
        scope: &'scope Scope<'scope, 'a>,
        goal: &'a Goal<'a>,
        formulation: &'a Formulation,
        threads: usize,
    ) -> Self {
        let (sender, receiver) = channel();
        Workers {
            scope,
            runner: Runner::new(goal, formulation),
            reserve: if threads > 1 { threads } else { 0 },
            started: false,
            window: VecDeque::new(),
            next: 0,
            jobs: (sender, Arc::new(Mutex::new(receiver))),
            results: channel(),
            early: HashMap::new(),
        }
    }

    pub fn pending(&self) -> usize {
        self.window.len()
    }

    pub fn submit(&mut self, job: Job) {
        self.window.push_back(job);
        let mut unsent = self.window.len() - 1;
        if self.reserve > 0 && self.window.len() > 1 {
            let was_started = self.started;
            self.start_thread();
            unsent = if was_started { unsent } else { 0 };
        }
        for (position, job) in self
            .window
            .iter()
            .enumerate()
            .skip(unsent)
            .filter(|_| self.started)
        {
            // The receiver lives as long as `self`.
            let _ = self.jobs.0.send((self.next + position as u64, job.clone()));
        }
    }

    fn start_thread(&mut self) {
        let (goal, formulation) = (self.runner.goal, self.runner.formulation);
        let (jobs, results) = (Arc::clone(&self.jobs.1), self.results.0.clone());
        let work = move || {
            let mut runner = Runner::new(goal, formulation);
            while let Some((number, job)) = jobs.lock().ok().and_then(|jobs| jobs.recv().ok()) {
                let wanted = !job.dropped.load(Ordering::Relaxed);
                let output =
                    catch_unwind(AssertUnwindSafe(|| wanted.then(|| runner.run(&job.task))));
                if results.send((number, output)).is_err() {
                    break;
                }
            }
        };
        self.reserve -= 1;
        // If the system has no thread to give, the work stays on those that there are.
        self.started |= std::thread::Builder::new()
            .spawn_scoped(self.scope, work)
            .is_ok();
    }

    /// The oldest job, with its result unless it has been dropped by now.
    pub fn collect(&mut self) -> Option<(Job, Option<Output>)> {
        let job = self.window.pop_front()?;
        let (number, wanted) = (self.next, !job.dropped.load(Ordering::Relaxed));
        self.next += 1;
        if !self.started {
            let output = wanted.then(|| self.runner.run(&job.task));
            return Some((job, output));
        }
        loop {
            if let Some(output) = self.early.remove(&number) {
                return Some((job, output.filter(|_| wanted)));
            }
            let (finished, output) = self.results.1.recv().ok()?;
            self.early.insert(
                finished,
                output.unwrap_or_else(|panic| resume_unwind(panic)),
            );
        }
    }
}
