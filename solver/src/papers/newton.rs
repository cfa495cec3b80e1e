//! Interval Newton iteration with partitioning, after the procedure NewtonRoot of Emiris and
//! Fateman, "Towards an Efficient Implementation of Interval Arithmetic".
//!
//! Their procedure answers that an interval may hold a root. Here a box on which the iteration
//! converges gets a root step, which proves that it holds exactly one.

use super::{
    queue::Queue,
    run::{Ending, Run},
};
use crate::{
    arithmetic::{Interval, Real},
    contract::{cell::Excluded, gauss},
    engine::subdivision::{Part, bisection, converted},
    proof::{sink::Sink, stats::Test},
};

/// An iteration that leaves every side above this share of its width has failed to narrow the box.
const PROGRESS: f64 = 0.75;

pub fn search<R: Real>(run: &mut Run<R>, parts: Vec<Part<R>>) -> Ending {
    partition(run, Queue::new(parts))
        .err()
        .unwrap_or(Ending::Done)
}

fn partition<R: Real>(run: &mut Run<R>, mut queue: Queue<R>) -> Result<(), Ending> {
    while let Some(part) = queue.pop_biggest(run)? {
        let Some((part, stalled)) = iterate(run, part)? else {
            continue;
        };
        let influences = run.tests.influences(&part.ranges);
        match bisection(&run.tests.probe.system, &part, influences).filter(|_| !stalled) {
            Some(cut) => queue.push_children(part, vec![cut]),
            None => run.stalled.push(part),
        }
    }
    Ok(())
}

/// Iterates for as long as that narrows the box. Unless it is settled, returns what is left of it,
/// and whether rounding is what has ended the iteration.
fn iterate<R: Real>(
    run: &mut Run<R>,
    mut part: Part<R>,
) -> Result<Option<(Part<R>, bool)>, Ending> {
    while !run.excludes(&part) {
        let (stalled, before) = (run.tests.is_linear_to_rounding(), part.ranges.clone());
        if step(run, &mut part).is_err() {
            break;
        }
        let kept = |(before, after): (&Interval<R>, &Interval<R>)| match before.is_bounded() {
            true if before.width().is_positive() => after.width().div(&before.width()).to_f64(),
            _ => 1.0,
        };
        let least = before
            .iter()
            .zip(&part.ranges)
            .map(kept)
            .fold(1.0, f64::min);
        // With interval constants the box never shrinks below the roots' own spread.
        let promising = least < 0.5 || stalled || !run.tests.parameters.is_empty();
        if promising {
            let attempt = run.tests.isolate(&part.ranges);
            let root = run.output(&part, attempt, |finer| {
                finer.isolate(&converted(&part.ranges))
            });
            if root.is_some() {
                break;
            }
        }
        if least > PROGRESS {
            return Ok(Some((part, stalled)));
        }
        run.visit(&part)?;
    }
    Ok(None)
}

/// X ∩ N(X), by Gaussian elimination on the linear enclosures that C0 has just made.
fn step<R: Real>(run: &mut Run<R>, part: &mut Part<R>) -> Result<(), Excluded> {
    let (probe, mut steps) = (&mut run.tests.probe, Sink::default());
    let (system, cell) = (&probe.system, &mut probe.cell);
    let result = gauss::contract(system, &mut probe.relaxer, &system.order, cell, &mut steps);
    run.tests.stats.count(Test::Newton, steps.size() > 0);
    match result {
        Err(Excluded) => run.tree.exclude(part.node, R::bits(), steps),
        Ok(()) if steps.size() > 0 => {
            run.tree
                .narrow(part, steps, &cell.value[..system.tape.unknowns])
        }
        Ok(()) => {}
    }
    result
}
