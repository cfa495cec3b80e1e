//! Tries jobs on several threads, each within its share of the limits.

use super::meter::Meter;
use crate::failure::Result;
use std::{sync::Mutex, thread};

/// Frees, when it is dropped, the constants that MPFR has cached for this thread.
pub struct ThreadCaches;

impl Drop for ThreadCaches {
    fn drop(&mut self) {
        rug::float::free_cache(rug::float::FreeCache::Local);
    }
}

/// A job's result, with the work that it took and the memory that it holds.
struct Passed<T> {
    result: T,
    work: usize,
    bytes: usize,
}

impl<T> Passed<T> {
    /// A job gives its result with the memory that this holds. What else it has used is free again.
    fn run(meter: &Meter, job: impl FnOnce(&Meter) -> Result<(T, usize)>) -> Result<Self> {
        let (outcome, work) = meter.measure(job);
        let paid = meter.work(1, work);
        let (result, bytes) = outcome?;
        paid.map(|()| Passed {
            result,
            work,
            bytes,
        })
    }
}

/// A job that has passed on some thread, or else is still to be run.
pub struct Attempt<T>(Option<Passed<T>>);

impl<T> Attempt<T> {
    /// Counts the job against the limits. One that has not passed, perhaps only for want of a
    /// larger share, now gets all that they leave.
    pub fn finish(
        self,
        meter: &Meter,
        job: impl FnOnce(&Meter) -> Result<(T, usize)>,
    ) -> Result<T> {
        let passed = self
            .0
            .map_or_else(|| Passed::run(&meter.clone(), job), Ok)?;
        meter.work(1, passed.work)?;
        meter.keep(1, passed.bytes)?;
        Ok(passed.result)
    }
}

/// Tries `job` on each item, if there are several items and several threads.
pub fn attempt<I: Sync, T: Send>(
    items: &[I],
    meter: &Meter,
    job: impl Fn(&I, &Meter) -> Result<(T, usize)> + Sync,
) -> Vec<Attempt<T>> {
    let mut attempts = Vec::from_iter(items.iter().map(|_| Attempt(None)));
    let threads = meter.limits.threads.min(items.len());
    if threads <= 1 {
        return attempts;
    }
    let queue = Mutex::new(items.iter().zip(&mut attempts));
    let next = || queue.lock().ok()?.next();
    let work = &|share: Meter| {
        let _caches = ThreadCaches;
        while let Some((item, attempt)) = next() {
            let passed = Passed::run(&share, |share| job(item, share)).ok();
            attempt.0 = passed.filter(|passed| share.keep(1, passed.bytes).is_ok());
        }
    };
    thread::scope(|scope| {
        for _ in 0..threads {
            let share = meter.share(threads);
            // A thread that cannot start leaves its items to the others.
            let _ = thread::Builder::new().spawn_scoped(scope, move || work(share));
        }
    });
    attempts
}
