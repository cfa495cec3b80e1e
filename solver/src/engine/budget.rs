//! The two ways in which a search ends early: its budget of work, and the clock.
//!
//! Work is the same on every machine, so a budget never makes two runs differ. Only the clock does.

use crate::{
    Options,
    arithmetic::{Ladder, Work},
    tuning,
};
use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::Instant,
};

/// How much work something may take, and how much it has taken.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    allowed: Work,
    spent: Work,
}

impl Budget {
    pub fn new(allowed: Work) -> Budget {
        Budget { allowed, spent: 0 }
    }

    pub fn unlimited() -> Budget {
        Budget::new(Work::MAX)
    }

    pub fn spend(&mut self, work: Work) {
        self.spent = self.spent.saturating_add(work);
    }

    /// Allows so much more.
    pub fn earn(&mut self, work: Work) {
        self.allowed = self.allowed.saturating_add(work);
    }

    /// Allows so much from now on, whatever was left.
    pub fn renew(&mut self, work: Work) {
        self.allowed = self.spent.saturating_add(work);
    }

    /// Allows at most so much in all.
    pub fn limit_to(&mut self, work: Work) {
        self.allowed = self.allowed.min(work);
    }

    pub fn allowed(&self) -> Work {
        self.allowed
    }

    pub fn spent(&self) -> Work {
        self.spent
    }

    pub fn left(&self) -> Work {
        self.allowed.saturating_sub(self.spent)
    }

    pub fn is_used_up(&self) -> bool {
        self.spent >= self.allowed
    }

    /// A budget of nothing is not exceeded yet, and so allows for a first step.
    pub fn is_exceeded(&self) -> bool {
        self.spent > self.allowed
    }
}

/// How many times the usual work may go into what is perhaps hopeless. A user who allows more bits
/// has asked for more effort.
pub fn effort(ladder: Ladder) -> u64 {
    ladder.ceiling.div_ceil(tuning::BITS_PER_EFFORT).into()
}

/// The timeout, and the caller's wish to stop.
#[derive(Clone)]
pub struct Clock {
    stop: Arc<AtomicBool>,
    deadline: Option<Instant>,
}

impl Clock {
    /// The timeout counts from now.
    pub fn start(options: &Options) -> Clock {
        Clock {
            stop: Arc::clone(&options.stop),
            deadline: options
                .timeout
                .and_then(|timeout| Instant::now().checked_add(timeout)),
        }
    }

    pub fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed) || self.deadline.is_some_and(|end| Instant::now() >= end)
    }
}
