//! The Miranda algorithm: Figure 1 of Xu and Yap, "Effective Subdivision Algorithm for Isolating
//! Zeros of Real Systems of Equations, with Complexity Analysis" (2019).
//!
//! kB is the box B dilated k times about its centre. JC(B) shows that 3B holds at most one root,
//! and MK(B′) that 2B′ holds at least one.

use super::{
    levels::{Halvings, Levels, Queue, Treat},
    predicates::Predicates,
    run::{Ending, Run},
};
use crate::{
    arithmetic::{Interval, Real, Wide},
    engine::{
        branch::halving_point,
        subdivide::{Decision, Fate, subdivide},
    },
    proof::tree::Leaf,
    tuning,
};

/// How the inner loop ends, unless C0 excludes every part of its box.
enum Found<R> {
    /// This box holds a root.
    Root(Vec<Interval<R>>),
    Stalled,
    Ended(Ending),
}

impl<R> From<Ending> for Found<R> {
    fn from(ending: Ending) -> Self {
        Found::Ended(ending)
    }
}

/// The body of the outer loop.
pub fn treat<R: Real>(
    run: &mut Run<R>,
    queue: &Queue<R>,
    leaf: &mut Leaf<R>,
) -> Result<Decision<Halvings<R>>, Ending> {
    if run.excludes(leaf) {
        return Ok(Decision::Excluded);
    }
    let stalled = run.tests.is_lost_in_rounding();
    let thrice = run.tests.dilate(leaf, 3.0);
    let unique = run.tests.uniqueness(&thrice);
    let otherwise = match halvings(run, leaf) {
        Some(halvings) if !stalled => Decision::Split(halvings),
        _ => Decision::Defer(Fate::Escalate),
    };
    if !unique {
        return Ok(otherwise);
    }
    let mark = run.tree.mark(leaf.node);
    let twice = match find_root(run, leaf) {
        Ok(()) => return Ok(Decision::Excluded),
        Err(Found::Ended(ending)) => return Err(ending),
        Err(Found::Stalled) => None,
        Err(Found::Root(twice)) => Some(twice),
    };
    run.tree.cut_back(mark);
    let Some(twice) = twice else {
        return Ok(Decision::Defer(Fate::Escalate));
    };
    let attempt = run.tests.certify(&twice, &thrice);
    let again = |finer: &mut Predicates<Wide>| {
        finer.certify(
            &Interval::convert_all(&twice),
            &Interval::convert_all(&thrice),
        )
    };
    let Some(root) = run.output(leaf, attempt, again) else {
        return Ok(otherwise);
    };
    queue.discard_within(run.tree, &thrice, root);
    Ok(Decision::Covered)
}

/// The inner loop: breadth first, for a box on which C0 fails and MK holds.
fn find_root<R: Real>(run: &mut Run<R>, whole: &Leaf<R>) -> Result<(), Found<R>> {
    // C0 is known to fail on the first box, and the probe still has its enclosures.
    let queue = Queue::below(whole.clone(), test_existence(run, whole)?);
    let treat: Treat<R, Found<R>> = |run, _, leaf| match run.excludes(leaf) {
        true => Ok(Decision::Excluded),
        false => test_existence(run, leaf).map(Decision::Split),
    };
    subdivide(&mut Levels::new(run, queue, treat))
}

/// Ends the inner loop if MK holds on a box on which C0 has just failed. Otherwise says how to go on.
fn test_existence<R: Real>(run: &mut Run<R>, leaf: &Leaf<R>) -> Result<Halvings<R>, Found<R>> {
    let stalled = run.tests.is_lost_in_rounding();
    let twice = run.tests.dilate(leaf, 2.0);
    if run.tests.existence(&twice) {
        return Err(Found::Root(twice));
    }
    halvings(run, leaf)
        .filter(|_| !stalled)
        .ok_or(Found::Stalled)
}

/// Halves every side of a cube. In a longer box, a short side that hardly moves the equations waits
/// until the others have come down to its length.
fn halvings<R: Real>(run: &mut Run<R>, leaf: &Leaf<R>) -> Option<Halvings<R>> {
    let halve = |axis| {
        Some((
            axis,
            halving_point(&run.tests.probe.system, axis, &leaf.ranges[axis])?,
        ))
    };
    let mut halvings: Halvings<R> = (0..leaf.ranges.len()).filter_map(halve).collect();
    let width = |(axis, _): &(usize, R)| leaf.ranges[*axis].width();
    let longest = halvings.iter().map(width).reduce(|a, b| a.greatest(&b))?;
    let is_short = |halving: &(usize, R)| width(halving).times(2.0) < longest;
    if halvings.iter().any(is_short)
        && let Some(shares) = run.tests.shares(&leaf.ranges)
    {
        let slight = tuning::SLIGHT_VARIATION / shares.len() as f64;
        halvings.retain(|halving| !is_short(halving) || shares[halving.0] > slight);
    }
    Some(halvings)
}
