//! What every contractor offers. The search holds each by its own type, so a call costs nothing.

use super::{
    state::{Excluded, State},
    system::System,
};
use crate::proof::sink::Sink;

pub trait Contractor<R> {
    /// Narrows the box or excludes it. Every change to the state goes with the steps in the sink
    /// that prove it, and every operation is counted in the state's `work`.
    fn contract(
        &mut self,
        system: &System<R>,
        state: &mut State<R>,
        sink: &mut Sink,
    ) -> Result<Gain, Excluded>;

    /// Forgets what it has learnt from earlier boxes. A piece must not depend on those before it,
    /// which other threads may not have seen.
    fn reset(&mut self) {}
}

/// What a contractor has achieved on a box that is still there.
pub struct Gain {
    /// Whether another round on this box is promising.
    pub again: bool,
    /// The greatest share of its width that any unknown has kept, or 1 if that is not measured.
    pub kept: f64,
}

impl Gain {
    /// Of a contractor that has done all that it can.
    pub const FINISHED: Gain = Gain {
        again: false,
        kept: 1.0,
    };
}
