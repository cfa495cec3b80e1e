//! The work that a search may take.
//!
//! Work is the same on every machine, so a budget never makes two runs differ. Only the clock does.

use crate::{
    arithmetic::{Ladder, Work},
    tuning,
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
