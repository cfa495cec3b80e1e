//! A method's run at one precision: what it has found, and how long it may go on.
//!
//! Neither paper's method ends at a singular root. So work on tiny or remote boxes is charged to a
//! quota, which each new root replenishes, and what is open when that runs out stays undecided.

use super::predicates::Predicates;
use crate::{
    arithmetic::{Interval, Real, Wide, more_bits},
    engine::subdivision::Part,
    isolate::isolator::Attempt,
    proof::tree::Tree,
};

/// Amounts of work, in units of about ten nanoseconds.
const QUOTA: u64 = 40_000_000;
const EARNED_BY_ROOT: u64 = 1_000_000;
/// The search stops when the tree and a box for each of its nodes would take more.
const MOST_BYTES: usize = 1 << 30;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    /// Every box is settled, or has stalled.
    Done,
    /// The quota has run out.
    Exhausted,
    /// By the caller, or for want of memory.
    Stopped,
}

pub struct Run<'a, R> {
    pub tests: Predicates<'a, R>,
    pub tree: &'a mut Tree,
    /// Boxes that need more bits.
    pub stalled: Vec<Part<R>>,
    quota: u64,
    /// Work before this run, and up to the current box.
    earlier: u64,
    counted: u64,
    /// Whether the work on the current box is charged.
    charging: bool,
}

impl<'a, R: Real> Run<'a, R> {
    pub fn new(tests: Predicates<'a, R>, tree: &'a mut Tree, earlier: u64) -> Self {
        let effort = u64::from(tests.goal.max_precision).div_ceil(4096);
        Run {
            tests,
            tree,
            stalled: Vec::new(),
            quota: QUOTA * effort * effort,
            earlier,
            counted: earlier,
            charging: false,
        }
    }

    pub fn work(&self) -> u64 {
        self.earlier + self.tests.work()
    }

    /// Counts a box, unless the run must end before it.
    pub fn visit(&mut self, part: &Part<R>) -> Result<(), Ending> {
        let work = self.work();
        if self.charging {
            self.quota = self.quota.saturating_sub(work - self.counted);
        }
        (self.counted, self.charging) = (work, self.is_tiny(part) || self.is_remote(part));
        if self.tests.goal.is_stopped() || work > self.tests.goal.most_work {
            return Err(Ending::Stopped);
        }
        if self.quota == 0 {
            return Err(Ending::Exhausted);
        }
        self.reserve(part, 0)?;
        self.tests.stats.note_box(part.depth, part.size());
        Ok(())
    }

    /// Whether there is room to halve so many sides of a box.
    pub fn reserve(&self, part: &Part<R>, sides: usize) -> Result<(), Ending> {
        let number = size_of::<R>()
            + if R::FAST {
                0
            } else {
                R::bits() as usize / 8 + 16
            };
        let each = size_of::<Part<R>>() + 2 * number * part.ranges.len();
        match self
            .tree
            .size(each)
            .saturating_add(each << (sides + 1).min(32))
            > MOST_BYTES
        {
            true => Err(Ending::Stopped),
            false => Ok(()),
        }
    }

    fn is_tiny(&self, part: &Part<R>) -> bool {
        let tiny = |(range, unit): (&Interval<R>, &R)| {
            let scale = range.magnitude().times(1.0 / 65536.0).greatest(unit);
            range.is_bounded() && range.width().exponent() < scale.exponent() - 12
        };
        part.ranges
            .iter()
            .zip(&self.tests.probe.system.unit)
            .all(tiny)
    }

    /// Whether the box lies far out in an unbounded region, which may hold no end of roots.
    fn is_remote(&self, part: &Part<R>) -> bool {
        let remote = |(range, whole): (&Interval<R>, &Interval<R>)| {
            !whole.is_bounded() && range.abs().lo.exponent() >= 12
        };
        part.ranges.iter().zip(&self.tests.region).any(remote)
    }

    /// The test C0: whether the box holds no solution, which the tree then says.
    pub fn excludes(&mut self, part: &Part<R>) -> bool {
        let steps = self.tests.exclusion(&part.ranges);
        steps
            .map(|steps| self.tree.exclude(part.node, R::bits(), steps))
            .is_some()
    }

    /// Covers the box with the root of an attempt, which `again` repeats with as many bits as the
    /// root's width and place need. Returns the root's number.
    pub fn output(
        &mut self,
        part: &Part<R>,
        mut attempt: Attempt,
        again: impl Fn(&mut Predicates<Wide>) -> Attempt,
    ) -> Option<usize> {
        let Predicates {
            goal, case, strict, ..
        } = self.tests;
        let mut bits = R::bits();
        let root = loop {
            match attempt {
                Attempt::Isolated(root) => break root,
                Attempt::NeedsBits(least) if !goal.is_stopped() => {
                    bits = more_bits(bits).max(least).min(goal.max_precision);
                    attempt =
                        Wide::with_bits(bits, || again(&mut Predicates::new(goal, case, strict)));
                }
                _ => return None,
            }
        };
        let stats = &mut self.tests.stats;
        stats.precision = stats.precision.max(bits);
        if !self.is_remote(part) {
            self.quota += EARNED_BY_ROOT;
        }
        let number = self.tree.add_root(root, bits);
        self.tree.cover::<R>(part.node, number);
        Some(number)
    }
}
