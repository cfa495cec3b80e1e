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
    /// How many more roots and hard places may be found. `None` once that is exceeded.
    finds_left: Option<usize>,
}

impl Budget {
    pub fn new(allowed: Work) -> Budget {
        Budget {
            allowed,
            spent: 0,
            finds_left: Some(usize::MAX),
        }
    }

    /// Any work, until more than so many roots and hard places are found.
    pub fn of_finds(finds: usize) -> Budget {
        Budget {
            finds_left: Some(finds),
            ..Budget::unlimited()
        }
    }

    pub fn count_finds(&mut self, finds: usize) {
        self.finds_left = self.finds_left.and_then(|left| left.checked_sub(finds));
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
        self.spent > self.allowed || self.finds_left.is_none()
    }
}

/// How many times the usual work may go into what is perhaps hopeless. A user who allows more bits
/// has asked for more effort.
pub fn effort(ladder: Ladder) -> u64 {
    ladder.ceiling.div_ceil(tuning::BITS_PER_EFFORT).into()
}
