//! The box loop, which every search runs: take a box, treat it, and act on the decision.
//!
//! A search is a [`Strategy`]: the order in which it takes boxes, and the tests that it tries. The
//! default search goes depth first, the papers' methods level by level, and a range takes the box
//! with the lowest bound.

use crate::arithmetic::{Interval, Real};
use std::fmt::Debug;

/// What becomes of a box.
#[derive(Debug)]
pub enum Decision<S> {
    /// It holds no solution.
    Excluded,
    /// A root step covers it.
    Covered,
    /// It has shown all that was asked of it.
    Settled,
    Split(S),
    Defer(Fate),
}

/// Why a box is left for later.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fate {
    /// The piece was long enough.
    Continue,
    /// It is tiny or far out, and may be one of endlessly many. It waits for all ordinary boxes.
    Park,
    /// Its root is simple, but on an edge. It waits for an exact proof of that.
    Unplaced,
    /// The arithmetic has stalled on it.
    Escalate,
    /// Its root is simple, but needs at least this many bits.
    Refine(u32),
}

pub trait Strategy {
    /// What the strategy keeps of a box.
    type Box;
    /// Which sides to split, and where.
    type Split: Debug;
    /// Why the search ends while boxes are left.
    type Stop;

    fn take(&mut self) -> Result<Option<Self::Box>, Self::Stop>;
    /// May narrow the box. If it excludes or covers the box, it has recorded the steps.
    fn treat(&mut self, current: &mut Self::Box) -> Result<Decision<Self::Split>, Self::Stop>;
    fn split(&mut self, current: Self::Box, split: Self::Split);
    fn defer(&mut self, current: Self::Box, fate: Fate);
    /// For the log.
    fn describe(&self, current: &Self::Box) -> String;
}

pub fn subdivide<S: Strategy>(strategy: &mut S) -> Result<(), S::Stop> {
    while let Some(mut current) = strategy.take()? {
        let decision = strategy.treat(&mut current)?;
        log::trace!("{}: {decision:?}", strategy.describe(&current));
        match decision {
            Decision::Excluded | Decision::Covered | Decision::Settled => {}
            Decision::Split(split) => strategy.split(current, split),
            Decision::Defer(fate) => strategy.defer(current, fate),
        }
    }
    Ok(())
}

/// A box for the log, in doubles.
pub fn box_in_words<R: Real>(depth: u32, ranges: &[Interval<R>]) -> String {
    let side = |range: &Interval<R>| format!("[{:?}, {:?}]", range.lo.to_f64(), range.hi.to_f64());
    let sides: Vec<_> = ranges.iter().map(side).collect();
    format!("box {} at depth {depth}", sides.join(" x "))
}
