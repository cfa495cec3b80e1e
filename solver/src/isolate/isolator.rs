//! What the stages of a root's proof share, and hand to each other.

use super::jacobian::{Inverse, Jacobian};
use crate::{
    arithmetic::{Interval, Ladder, Real, Wide},
    contract::system::System,
    expression::tape::Tape,
    tuning,
};
use miranda_traces::{Root, Span, Statement, Uniqueness};

/// Each stage adds its methods in its own file. A box has the ranges of the unknowns, and then those
/// of the parameters over the whole case.
pub struct Isolator<'a, R> {
    pub jacobian: Jacobian<R>,
    pub(super) statement: &'a Statement,
    /// The statement at the precision of residuals, made when first needed.
    pub(super) fine: Option<Tape<Wide>>,
}

/// What is asked of each root.
pub struct Demands {
    /// The greatest width of its box.
    pub width: Option<rug::Float>,
    /// The precisions that a root which falls short may ask for.
    pub ladder: Ladder,
}

/// A box around `centre`, and the evidence of Miranda's signs on its faces.
pub struct Existence<R> {
    pub centre: Vec<R>,
    pub radii: Vec<R>,
    pub faces: Vec<[Span; 2]>,
}

/// The parts of a root step. `uniqueness` goes on with the parameters.
pub struct RootProof<R> {
    pub existence: Existence<R>,
    pub uniqueness: Vec<Interval<R>>,
    pub inverse: Inverse<R>,
    pub test: Uniqueness,
}

pub enum Attempt {
    Isolated(Box<Root>),
    /// There is a simple root, but its width or its place needs at least this many bits.
    NeedsBits(u32),
    Failed,
}

impl<'a, R: Real> Isolator<'a, R> {
    pub fn new(statement: &'a Statement, system: &System<R>) -> Self {
        Isolator {
            statement,
            jacobian: Jacobian::new(system),
            fine: None,
        }
    }

    /// Forgets earlier pieces, so that the work of a piece is the same on any thread.
    pub fn reset(&mut self) {
        self.jacobian.work = 0;
        self.fine.take_if(|_| !R::FAST);
    }

    /// The precision of the equations' values at a root's centre.
    pub(super) fn fine_bits() -> u32 {
        R::bits() + tuning::RESIDUAL_BITS
    }
}

/// The point, and then the parameters with which the box ends.
pub(super) fn with_parameters<R: Real>(point: &[R], cuboid: &[Interval<R>]) -> Vec<Interval<R>> {
    let points = point.iter().cloned().map(Interval::point);
    points
        .chain(cuboid[point.len()..].iter().cloned())
        .collect()
}

/// The greatest absolute value.
pub(super) fn norm<R: Real>(point: &[R]) -> R {
    point
        .iter()
        .fold(R::zero(), |size, at| size.greatest(&at.abs()))
}
