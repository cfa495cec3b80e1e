//! Shaving (Lhomme's 3B consistency, 1993): a slice at the end of a range goes if propagation
//! refutes it. In the proof that is a split whose first child is excluded.
//!
//! Unlike a split, a slice that survives costs nothing later, and in a sparse system each trial
//! touches only its neighbours.

use super::{
    cell::{Cell, Excluded},
    hc4::Propagator,
    system::System,
};
use crate::{
    arithmetic::{Interval, Real},
    engine::split::split_point,
    proof::sink::Sink,
};

/// A sweep ends once the piece has this many bytes.
const MOST_BYTES: usize = 3 << 20;
/// A failed slice is halved this many times.
const HALVINGS: u32 = 2;

/// Shaves sparse systems, less and less often while it gains nothing.
pub struct Shaver<R> {
    widths: Vec<R>,
    /// Sweeps to pass over, and how many were passed over last time.
    pause: u32,
    last_pause: u32,
}

impl<R: Real> Shaver<R> {
    pub fn new(system: &System<R>) -> Self {
        Shaver {
            widths: vec![R::zero(); system.tape.unknowns],
            pause: 0,
            last_pause: 0,
        }
    }

    /// Forgets earlier pieces, which other threads may not have seen.
    pub fn reset(&mut self) {
        (self.pause, self.last_pause) = (0, 0);
    }

    /// Shaves each unknown in turn. Returns whether one has lost much of its width.
    pub fn sweep(
        &mut self,
        system: &System<R>,
        propagator: &mut Propagator<R>,
        cell: &mut Cell<R>,
        sink: &mut Sink,
    ) -> Result<bool, Excluded> {
        if !system.sparse || self.pause > 0 {
            self.pause = self.pause.saturating_sub(1);
            return Ok(false);
        }
        self.widths
            .iter_mut()
            .zip(&cell.value)
            .for_each(|(width, range)| *width = range.width());
        // A long band shows at its ends and in a sample whether a sweep is worth its cost.
        let (order, mut shaved) = (&system.order, false);
        let ends = order.iter().take(4).chain(order.iter().rev().take(4));
        for &variable in ends.chain(order.iter().step_by(order.len() / 7 + 1)) {
            shaved |= shave(system, variable as usize, propagator, cell, sink)?;
        }
        for &variable in order.iter().filter(|_| shaved) {
            if sink.size() > MOST_BYTES {
                break;
            }
            shave(system, variable as usize, propagator, cell, sink)?;
        }
        // Where linear programs are at work too, shaving must do more to earn its cost.
        let gained =
            cell.shares(system, order, &self.widths).0 < if system.banded { 0.8 } else { 0.3 };
        self.last_pause = if gained {
            0
        } else {
            (2 * self.last_pause + 1).min(63)
        };
        self.pause = self.last_pause;
        Ok(gained)
    }
}

/// Shaves both ends of a variable. Returns whether anything went.
fn shave<R: Real>(
    system: &System<R>,
    variable: usize,
    propagator: &mut Propagator<R>,
    cell: &mut Cell<R>,
    sink: &mut Sink,
) -> Result<bool, Excluded> {
    let mut shaved = false;
    for upper in [false, true] {
        let (mut open, mut failures) = (cell.value[variable].clone(), 0);
        for _ in 0..4 * HALVINGS + 4 {
            let narrow = open.width() <= system.resolution(variable, &open).times(1e6);
            if failures > HALVINGS || narrow || !open.is_bounded() {
                break;
            }
            let at = split_point(&open, &system.unit[variable]);
            let (below, above) = (
                Interval::at_most(at.clone()),
                Interval::at_least(at.clone()),
            );
            let (slice, rest) = if upper {
                (above, below)
            } else {
                (below, above)
            };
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
                Some(left) if failures < HALVINGS => open = left,
                _ => break,
            }
        }
    }
    Ok(shaved)
}
