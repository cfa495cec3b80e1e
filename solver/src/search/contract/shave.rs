//! Shaving (Lhomme's 3B consistency, 1993): a slice at the end of a range goes if propagation
//! refutes it. In the proof that is a split whose first child is excluded.
//!
//! Unlike a split, a slice that survives costs nothing later, and in a sparse system each trial
//! touches only its neighbours.

use super::hc4::Propagator;
use crate::{
    arithmetic::{Interval, Real},
    search::{
        cell::{Cell, Excluded},
        split::split_point,
        system::System,
    },
    sink::Sink,
};

/// Shaves both ends of a variable, halving the slice up to `halvings` times after a failure.
/// Returns whether anything went.
pub fn shave<R: Real>(
    system: &System<R>,
    variable: usize,
    halvings: u32,
    propagator: &mut Propagator<R>,
    cell: &mut Cell<R>,
    sink: &mut Sink,
) -> Result<bool, Excluded> {
    let mut shaved = false;
    for upper in [false, true] {
        let (mut open, mut failures) = (cell.value[variable].clone(), 0);
        for _ in 0..4 * halvings + 4 {
            let narrow = open.width() <= system.resolution(variable, &open).times(1e6);
            if failures > halvings || narrow || !open.is_bounded() {
                break;
            }
            let at = split_point(&open, &system.unit[variable]);
            let (below, above) = (Interval::at_most(at.clone()), Interval::at_least(at.clone()));
            let (slice, rest) = if upper { (above, below) } else { (below, above) };
            let (mark, start) = (cell.mark(), sink.mark());
            sink.split(variable, &at, upper);
            cell.narrow(system, variable, &slice);
            propagator.wake(system, variable);
            let refuted = propagator.probe(system, cell, sink).is_err();
            cell.undo(system, mark);
            if !refuted {
                sink.roll_back(start);
                (open, failures) = (open.clamp(&slice), failures + 1);
                continue;
            }
            shaved = true;
            cell.narrow(system, variable, &rest);
            propagator.wake(system, variable);
            propagator.propagate(system, cell, sink)?;
            match open.clamp(&rest).intersect(&cell.value[variable]) {
                Some(left) if failures == 0 || failures < halvings => open = left,
                _ => break,
            }
        }
    }
    Ok(shaved)
}
