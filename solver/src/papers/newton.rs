//! Interval Newton iteration with partitioning, after the procedure NewtonRoot of Emiris and
//! Fateman, "Towards an Efficient Implementation of Interval Arithmetic".
//!
//! Their procedure answers that an interval may hold a root. Here a box on which the iteration
//! converges gets a root step, which proves that it holds exactly one.

use super::{
    levels::{Halvings, Queue},
    predicates::Predicates,
    run::{Ending, Run},
};
use crate::{
    arithmetic::{Interval, Real, Wide},
    contract::{gauss, state::Excluded},
    engine::{
        branch,
        probe::Probe,
        subdivide::{Decision, Fate},
    },
    proof::{sink::Sink, stats::Test, tree::Leaf},
    tuning,
};

/// Iterates for as long as that narrows the box, and then bisects what is left of it.
pub fn treat<R: Real>(
    run: &mut Run<R>,
    _: &Queue<R>,
    leaf: &mut Leaf<R>,
) -> Result<Decision<Halvings<R>>, Ending> {
    while !run.excludes(leaf) {
        let stalled = run.tests.is_linear_to_rounding();
        let before = leaf.ranges.clone();
        if step(run, leaf).is_err() {
            break;
        }
        let kept = least_share(&before, &leaf.ranges);
        // With interval constants the box never shrinks below the roots' own spread.
        let promising =
            kept < tuning::NEWTON_CONVERGING_SHARE || stalled || !run.tests.parameters.is_empty();
        if promising && try_root(run, leaf) {
            return Ok(Decision::Covered);
        }
        if kept > tuning::NEWTON_PROGRESS_SHARE {
            let shares = run.tests.shares(&leaf.ranges);
            return Ok(
                match branch::by_variation(&run.tests.probe.system, leaf, shares) {
                    Some(halving) if !stalled => Decision::Split(vec![halving]),
                    _ => Decision::Defer(Fate::Escalate),
                },
            );
        }
        run.visit(leaf)?;
    }
    Ok(Decision::Excluded)
}

/// X ∩ N(X), by Gaussian elimination on the linear enclosures that C0 has just made.
fn step<R: Real>(run: &mut Run<R>, leaf: &mut Leaf<R>) -> Result<(), Excluded> {
    let Probe {
        system,
        state,
        relaxer,
        ..
    } = &mut run.tests.probe;
    let mut steps = Sink::default();
    let result = gauss::contract(system, relaxer, &system.order, state, &mut steps);
    run.tests.stats.count(Test::Newton, steps.size() > 0);
    if result.is_err() {
        run.tree.exclude(leaf.node, R::bits(), steps);
    } else if steps.size() > 0 {
        run.tree
            .narrow(leaf, steps, &state.value[..system.tape.unknowns]);
    }
    result
}

fn try_root<R: Real>(run: &mut Run<R>, leaf: &Leaf<R>) -> bool {
    let attempt = run.tests.isolate(&leaf.ranges);
    let again = |finer: &mut Predicates<Wide>| finer.isolate(&Interval::convert_all(&leaf.ranges));
    run.output(leaf, attempt, again).is_some()
}

/// The least share of its width that any side has kept.
fn least_share<R: Real>(before: &[Interval<R>], after: &[Interval<R>]) -> f64 {
    let sides = before.iter().zip(after);
    let measurable =
        sides.filter(|(before, _)| before.is_bounded() && before.width().is_positive());
    let shares = measurable.map(|(before, after)| after.width().div(&before.width()).to_f64());
    shares.fold(1.0, f64::min)
}
