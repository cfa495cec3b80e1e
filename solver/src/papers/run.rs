//! A method's run at one precision: what it has found, and how long it may go on.
//!
//! Neither paper's method ends at a singular root. So work on tiny or remote boxes is charged to a
//! budget of its own, which each new root replenishes. What is open when that is used up stays
//! undecided.

use super::predicates::Predicates;
use crate::{
    arithmetic::{Interval, Real, Wide, Work},
    engine::budget::{Budget, effort},
    isolate::isolator::Attempt,
    proof::tree::{Leaf, Tree},
    tuning,
};

/// Why a run ends while boxes are open.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    /// The budget for tiny and remote boxes is used up.
    Exhausted,
    /// By the caller, or for want of memory.
    Stopped,
}

pub struct Run<'a, R> {
    pub tests: Predicates<'a, R>,
    pub tree: &'a mut Tree,
    /// For all work, and for that on tiny and remote boxes.
    budget: &'a mut Budget,
    patience: Budget,
    /// The work of the tests that has been charged.
    charged: Work,
    /// Whether the current box is tiny or remote.
    tries_patience: bool,
}

impl<'a, R: Real> Run<'a, R> {
    pub fn new(tests: Predicates<'a, R>, tree: &'a mut Tree, budget: &'a mut Budget) -> Self {
        // An operation's cost grows with the square of its bits.
        let patience = Budget::new(tuning::PAPER_PATIENCE * effort(tests.assignment.ladder).pow(2));
        Run {
            tests,
            tree,
            budget,
            patience,
            charged: 0,
            tries_patience: false,
        }
    }

    /// Charges the work that the tests have done since the last call.
    pub fn account(&mut self) {
        let work = self.tests.work() - self.charged;
        self.charged += work;
        self.budget.spend(work);
        if self.tries_patience {
            self.patience.spend(work);
        }
    }

    /// Counts a box, unless the run must end before it.
    pub fn visit(&mut self, leaf: &Leaf<R>) -> Result<(), Ending> {
        self.account();
        self.tries_patience = self.is_tiny(leaf) || self.is_remote(leaf);
        if self.tests.assignment.is_stopped() || self.budget.is_exceeded() {
            return Err(Ending::Stopped);
        }
        if self.patience.is_used_up() {
            return Err(Ending::Exhausted);
        }
        self.reserve(leaf, 0)?;
        self.tests.stats.note_box(leaf.depth, &leaf.ranges);
        Ok(())
    }

    /// Whether there is memory to halve so many sides of a box, if each node of the tree has a box.
    pub fn reserve(&self, leaf: &Leaf<R>, sides: usize) -> Result<(), Ending> {
        const ALLOCATION_BYTES: usize = 16;
        let on_heap = if R::FAST {
            0
        } else {
            R::bits() as usize / 8 + ALLOCATION_BYTES
        };
        let each = size_of::<Leaf<R>>() + 2 * (size_of::<R>() + on_heap) * leaf.ranges.len();
        let new_nodes = 2usize.saturating_pow(sides as u32 + 1);
        let bytes = self
            .tree
            .size(each)
            .saturating_add(each.saturating_mul(new_nodes));
        if bytes > tuning::PAPER_MEMORY {
            Err(Ending::Stopped)
        } else {
            Ok(())
        }
    }

    fn is_tiny(&self, leaf: &Leaf<R>) -> bool {
        let is_tiny = |(range, unit): (&Interval<R>, &R)| {
            let scale = range
                .magnitude()
                .times(tuning::PAPER_TINY_SHARE)
                .greatest(unit);
            range.is_bounded() && range.width().exponent() < scale.exponent() - tuning::FIRST_ZOOM
        };
        leaf.ranges
            .iter()
            .zip(&self.tests.probe.system.unit)
            .all(is_tiny)
    }

    /// Whether the box lies far out in an unbounded region, which may hold no end of roots.
    fn is_remote(&self, leaf: &Leaf<R>) -> bool {
        let is_remote = |(range, whole): (&Interval<R>, &Interval<R>)| {
            !whole.is_bounded() && range.abs().lo.exponent() >= tuning::FIRST_ZOOM
        };
        leaf.ranges.iter().zip(&self.tests.whole).any(is_remote)
    }

    /// The test C0: whether the box holds no solution, which the tree then says.
    pub fn excludes(&mut self, leaf: &Leaf<R>) -> bool {
        let Some(steps) = self.tests.exclusion(&leaf.ranges) else {
            return false;
        };
        self.tree.exclude(leaf.node, R::bits(), steps);
        true
    }

    /// Covers the box with the root of an attempt, which `again` repeats with as many bits as the
    /// root's width and place need. Returns the root's number.
    pub fn output(
        &mut self,
        leaf: &Leaf<R>,
        mut attempt: Attempt,
        again: impl Fn(&mut Predicates<Wide>) -> Attempt,
    ) -> Option<usize> {
        let Predicates {
            assignment, case, ..
        } = self.tests;
        let mut bits = R::bits();
        let root = loop {
            match attempt {
                Attempt::Isolated(root) => break root,
                Attempt::NeedsBits(wanted) if !assignment.is_stopped() => {
                    bits = assignment.ladder.reaching(bits, wanted);
                    attempt =
                        Wide::with_bits(bits, || again(&mut Predicates::new(assignment, case)));
                }
                Attempt::NeedsBits(_) | Attempt::Failed => return None,
            }
        };
        self.tests.stats.precision = self.tests.stats.precision.max(bits);
        if !self.is_remote(leaf) {
            self.patience.earn(tuning::WORK_EARNED_BY_ROOT);
        }
        let number = self.tree.add_root(root, bits);
        self.tree.cover::<R>(leaf.node, number);
        Some(number)
    }
}
