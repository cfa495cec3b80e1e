//! The Miranda algorithm: Figure 1 of Xu and Yap, "Effective Subdivision Algorithm for Isolating
//! Zeros of Real Systems of Equations, with Complexity Analysis" (2019).
//!
//! kB is the box B dilated k times about its centre. JC(B) shows that 3B holds at most one root,
//! and MK(B′) that 2B′ holds at least one.

use super::{
    queue::{Cuts, Queue},
    run::{Ending, Run},
};
use crate::{
    arithmetic::{Interval, Real},
    engine::subdivision::{Part, converted},
};

/// How the search for a root in a box ends.
enum Found<R> {
    /// This box holds one.
    Root(Vec<Interval<R>>),
    /// C0 has excluded every part of it.
    Nothing,
    Stalled,
}

pub fn search<R: Real>(run: &mut Run<R>, parts: Vec<Part<R>>) -> Ending {
    isolate(run, Queue::new(parts))
        .err()
        .unwrap_or(Ending::Done)
}

fn isolate<R: Real>(run: &mut Run<R>, mut queue: Queue<R>) -> Result<(), Ending> {
    while let Some(part) = queue.pop_biggest(run)? {
        if run.excludes(&part) {
            continue;
        }
        let stalled = run.tests.is_lost_in_rounding();
        let thrice = run.tests.dilate(&part, 3.0);
        let unique = run.tests.uniqueness(&thrice);
        let cuts = subdivision(run, &part).filter(|_| !stalled);
        if unique {
            let mark = run.tree.mark(part.node);
            let twice = match find_root(run, &part)? {
                Found::Root(twice) => twice,
                Found::Nothing => continue,
                Found::Stalled => {
                    run.tree.cut_back(mark);
                    run.stalled.push(part);
                    continue;
                }
            };
            run.tree.cut_back(mark);
            let attempt = run.tests.certify(&twice, &thrice);
            let root = run.output(&part, attempt, |finer| {
                finer.certify(&converted(&twice), &converted(&thrice))
            });
            if let Some(root) = root {
                queue.discard_within(run.tree, &thrice, root);
                continue;
            }
        }
        match cuts {
            Some(cuts) => queue.push_children(part, cuts),
            None => run.stalled.push(part),
        }
    }
    Ok(())
}

/// The inner loop: breadth first, for a box on which C0 fails and MK holds.
fn find_root<R: Real>(run: &mut Run<R>, whole: &Part<R>) -> Result<Found<R>, Ending> {
    let (mut queue, mut next) = (Queue::new(Vec::new()), Some(whole.clone()));
    while let Some(part) = next {
        // C0 is known to fail on the first box, and the probe still has its enclosures.
        if part.node == whole.node || !run.excludes(&part) {
            let stalled = run.tests.is_lost_in_rounding();
            let twice = run.tests.dilate(&part, 2.0);
            if run.tests.existence(&twice) {
                return Ok(Found::Root(twice));
            }
            match subdivision(run, &part).filter(|_| !stalled) {
                Some(cuts) => queue.push_children(part, cuts),
                None => return Ok(Found::Stalled),
            }
        }
        next = queue.pop_biggest(run)?;
    }
    Ok(Found::Nothing)
}

/// Halves every side of a cube. In a longer box, a short side that hardly moves the equations waits
/// until the others have come down to its length.
fn subdivision<R: Real>(run: &mut Run<R>, part: &Part<R>) -> Option<Cuts<R>> {
    let cut = |axis| Some((axis, part.middle(&run.tests.probe.system, axis)?));
    let mut cuts: Cuts<R> = (0..part.ranges.len()).filter_map(cut).collect();
    let width = |cut: &(usize, R)| part.ranges[cut.0].width();
    let longest = cuts.iter().map(width).reduce(|a, b| a.greatest(&b))?;
    let is_short = |cut: &(usize, R)| width(cut).times(2.0) < longest;
    if cuts.iter().any(is_short)
        && let Some(influences) = run.tests.influences(&part.ranges)
    {
        cuts.retain(|cut| !is_short(cut) || influences[cut.0] > 0.25 / influences.len() as f64);
    }
    Some(cuts)
}
