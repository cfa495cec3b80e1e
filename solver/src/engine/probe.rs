//! The natural and the linear enclosures of a statement's constraints, over any box. It serves the
//! searches that take boxes in an order of their own, and keep their tree in memory.

use crate::{
    arithmetic::{Interval, Real},
    contract::{
        relax::Relaxer,
        state::{Excluded, State},
        system::System,
    },
    proof::sink::Sink,
};
use miranda_traces::Piece;

pub struct Probe<R> {
    pub system: System<R>,
    pub state: State<R>,
    pub relaxer: Relaxer<R>,
    /// The state's mark before any box was entered.
    base: usize,
}

/// A constraint's linear enclosure: `middle` ± (`slope` + `error` + `noise`).
pub struct Spread<R> {
    pub middle: R,
    pub slope: R,
    /// What the linear form leaves out, which shrinks with the square of the box.
    pub error: R,
    /// What rounding adds, which does not shrink.
    pub noise: R,
}

impl<R: Real> Probe<R> {
    /// `state` has the bounds with which every box starts.
    pub fn new(system: System<R>, state: State<R>) -> Self {
        Probe {
            relaxer: Relaxer::new(&system),
            base: state.mark(),
            state,
            system,
        }
    }

    /// Enters a box, and makes its enclosures.
    pub fn relax_over(&mut self, ranges: &[Interval<R>], sink: &mut Sink) -> Result<(), Excluded> {
        self.enter(ranges);
        self.relaxer.relax(&self.system, &mut self.state, sink)
    }

    pub fn enter(&mut self, ranges: &[Interval<R>]) {
        self.state.undo(&self.system, self.base);
        for (id, range) in ranges.iter().enumerate() {
            self.state.narrow(&self.system, id, range);
        }
    }

    /// Of a constraint, from the relaxer's latest rows. `None` if it is unbounded.
    pub fn spread(&self, constraint: usize) -> Option<Spread<R>> {
        let row = &self.relaxer.rows[constraint];
        let variables = &self.system.constraints[constraint].variables;
        let mut slope = R::zero();
        for (coefficient, &id) in row.coefficients.iter().zip(variables) {
            if !coefficient.is_zero() {
                let radius = self.state.value[id as usize].width().times(0.5);
                slope = slope.add(&coefficient.abs().mul(&radius));
            }
        }
        (row.is_finite() && slope.is_finite()).then(|| Spread {
            middle: row.middle.clone(),
            slope,
            error: row.total_error(),
            noise: row.noise.clone(),
        })
    }

    /// Gives the sink the linear enclosures, and the terms of the reason that is one constraint's.
    pub fn record(&mut self, constraint: usize, sink: &mut Sink) {
        self.relaxer.record(&self.system, sink);
        let node = self.system.constraints[constraint].node;
        sink.terms.push((node, 1.0.to_dyadic()));
    }

    /// Whether a node is too large for this arithmetic on all of the box.
    pub fn overflows(&self) -> bool {
        let beyond = |&id: &u32| self.state.value[id as usize].overflows();
        self.system.below_rows.iter().any(beyond)
    }

    /// What every piece with this probe's steps starts from.
    pub fn piece(&self, case: usize) -> Piece {
        Piece {
            case,
            anchored: self.system.anchored.clone(),
            relaxed: self.system.relaxed.clone(),
            ..Piece::default()
        }
    }
}

impl<R: Real> Spread<R> {
    pub fn enclosure(&self) -> Interval<R> {
        let radius = self.slope.add(&self.error).add(&self.noise);
        Interval::ball(&self.middle, &radius)
    }
}
