//! The natural and the linear enclosures of a statement's constraints, over any box.

use crate::{
    algebra::formulation::Formulation,
    arithmetic::{Interval, Real},
    contract::{cell::Cell, relax::Relaxer, system::System},
    proof::sink::Sink,
};
use miranda_traces::{NodeId, Piece, Statement};

pub struct Probe<R> {
    pub system: System<R>,
    pub cell: Cell<R>,
    pub relaxer: Relaxer<R>,
    /// The cell's mark before any box was entered.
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
    /// `bounds` are the ranges of the variables, and whatever else every box starts with.
    pub fn new(
        statement: &Statement,
        constraints: &[NodeId],
        bounds: &[(NodeId, Interval<R>)],
    ) -> Self {
        let system = System::new(statement, constraints, &Formulation::default());
        let cell = Cell::new(&system, bounds);
        Probe {
            relaxer: Relaxer::new(&system),
            base: cell.mark(),
            cell,
            system,
        }
    }

    pub fn enter(&mut self, ranges: &[Interval<R>]) {
        self.cell.undo(&self.system, self.base);
        for (id, range) in ranges.iter().enumerate() {
            self.cell.narrow(&self.system, id, range);
        }
    }

    /// Of a constraint, from the relaxer's latest rows. `None` if it is unbounded.
    pub fn spread(&self, constraint: usize) -> Option<Spread<R>> {
        let row = &self.relaxer.rows[constraint];
        let variables = &self.system.constraints[constraint].variables;
        let mut slope = R::zero();
        for (coefficient, &id) in row.coefficients.iter().zip(variables) {
            if !coefficient.is_zero() {
                let radius = self.cell.value[id as usize].width().times(0.5);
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
        let beyond = |&id: &u32| self.cell.value[id as usize].abs().lo >= R::huge().times(0.25);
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
        Interval::point(self.middle.clone()).add(&Interval::around_zero(radius))
    }
}

/// How much longer than with doubles an operation takes.
pub fn slowdown<R: Real>() -> u64 {
    let bits = u64::from(R::bits());
    match R::FAST {
        true => 1,
        false => 60 + bits / 8 + bits * bits / 40_000,
    }
}
