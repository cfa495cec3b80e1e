//! Shaving (Lhomme's 3B consistency, 1993): a slice at the end of a range goes if propagation
//! refutes it. In the proof that is a split whose first child is excluded.
//!
//! Unlike a split, a slice that survives costs nothing later, and in a sparse system each trial
//! touches only its neighbours.

use super::{
    contractor::{Contractor, Gain},
    hc4::Propagator,
    state::{Excluded, State},
    system::System,
};
use crate::{
    arithmetic::{
        Interval, Real,
        split::{Aim, split_point},
    },
    proof::sink::Sink,
    tuning,
};

/// Shaves sparse systems, less and less often while it gains nothing. It expects a box on which
/// propagation has run, and leaves one.
pub struct Shaver<R> {
    /// `None` unless the system is sparse.
    propagator: Option<Propagator<R>>,
    widths: Vec<R>,
    /// Sweeps to pass over, and how many were passed over last time.
    pause: u32,
    last_pause: u32,
}

impl<R: Real> Shaver<R> {
    pub fn new(system: &System<R>) -> Self {
        Shaver {
            propagator: system.sparse.then(|| Propagator::new(system)),
            widths: vec![R::zero(); system.tape.unknowns],
            pause: 0,
            last_pause: 0,
        }
    }
}

impl<R: Real> Contractor<R> for Shaver<R> {
    /// Shaves each unknown in turn. Another round is promising if one has lost much of its width.
    fn contract(
        &mut self,
        system: &System<R>,
        state: &mut State<R>,
        sink: &mut Sink,
    ) -> Result<Gain, Excluded> {
        let Some(propagator) = self.propagator.as_mut().filter(|_| self.pause == 0) else {
            self.pause = self.pause.saturating_sub(1);
            return Ok(Gain::FINISHED);
        };
        state.note_widths(&mut self.widths);
        let mut razor = Razor {
            system,
            propagator,
            state,
            sink,
        };
        razor.sweep()?;
        let shares = state.shares(system, &system.order, &self.widths);
        // Where linear programs are at work too, shaving must do more to earn its cost.
        let enough = if system.banded {
            tuning::SHAVED_SHARE_IF_BANDED
        } else {
            tuning::SHAVED_SHARE
        };
        let again = shares.least < enough;
        self.pause = if again {
            0
        } else {
            (2 * self.last_pause + 1).min(tuning::LONGEST_SHAVING_PAUSE)
        };
        self.last_pause = self.pause;
        Ok(Gain {
            again,
            kept: shares.greatest,
        })
    }

    fn reset(&mut self) {
        self.pause = 0;
        self.last_pause = 0;
    }
}

struct Razor<'a, R> {
    system: &'a System<R>,
    propagator: &'a mut Propagator<R>,
    state: &'a mut State<R>,
    sink: &'a mut Sink,
}

impl<R: Real> Razor<'_, R> {
    /// A long band shows at its ends and in a sample whether a whole sweep is worth its cost.
    fn sweep(&mut self) -> Result<(), Excluded> {
        let order = &self.system.order;
        let first = order.iter().take(tuning::SHAVED_AT_EACH_END);
        let last = order.iter().rev().take(tuning::SHAVED_AT_EACH_END);
        let sample = order
            .iter()
            .step_by(order.len() / tuning::SHAVED_SAMPLE + 1);
        let mut shaved = false;
        for &variable in first.chain(last).chain(sample) {
            shaved |= self.shave(variable as usize)?;
        }
        if !shaved {
            return Ok(());
        }
        for &variable in order {
            if self.sink.size() > tuning::PIECE_BYTES_WITHIN_SWEEP {
                break;
            }
            self.shave(variable as usize)?;
        }
        Ok(())
    }

    /// Returns whether anything went.
    fn shave(&mut self, variable: usize) -> Result<bool, Excluded> {
        let below = self.shave_end(variable, false)?;
        let above = self.shave_end(variable, true)?;
        Ok(below || above)
    }

    /// Looks by bisection for the point up to which the lower or the `upper` end can go.
    fn shave_end(&mut self, variable: usize, upper: bool) -> Result<bool, Excluded> {
        let system = self.system;
        // The stretch in which that point lies.
        let mut doubtful = self.state.value[variable].clone();
        let mut failures = 0;
        let mut shaved = false;
        for _ in 0..tuning::SLICES_PER_END {
            let thinnest = system
                .resolution(variable, &doubtful)
                .times(tuning::THINNEST_SLICE);
            if failures > tuning::SLICE_HALVINGS
                || doubtful.width() <= thinnest
                || !doubtful.is_bounded()
            {
                break;
            }
            let at = split_point(
                &doubtful,
                Aim::EqualWork {
                    unit: &system.unit[variable],
                },
            );
            let below = Interval::at_most(at.clone());
            let above = Interval::at_least(at.clone());
            let (slice, rest) = if upper {
                (above, below)
            } else {
                (below, above)
            };
            let start = self.sink.mark();
            self.sink.split(variable, &at, upper);
            if !self.refutes(variable, &slice) {
                self.sink.roll_back(start);
                doubtful = doubtful.clamp(&slice);
                failures += 1;
                continue;
            }
            shaved = true;
            self.confine(variable, &rest);
            self.propagator.contract(system, self.state, self.sink)?;
            match doubtful.clamp(&rest).intersect(&self.state.value[variable]) {
                Some(left) if failures < tuning::SLICE_HALVINGS => doubtful = left,
                _ => break,
            }
        }
        Ok(shaved)
    }

    fn refutes(&mut self, variable: usize, slice: &Interval<R>) -> bool {
        let mark = self.state.mark();
        self.confine(variable, slice);
        let refuted = self
            .propagator
            .probe(self.system, self.state, self.sink)
            .is_err();
        self.state.undo(self.system, mark);
        refuted
    }

    fn confine(&mut self, variable: usize, bound: &Interval<R>) {
        self.state.narrow(self.system, variable, bound);
        self.propagator.wake(self.system, variable);
    }
}
