//! Why a certificate gets no verdict in its favour.

use crate::arithmetic::Interval;
use miranda_traces::FormatError;
use rug::Float;

pub type Result<T> = std::result::Result<T, Box<Failure>>;

#[derive(Debug)]
pub enum Failure {
    /// A condition of a rule does not hold. Both are named as in the specification.
    Broken(Rule, &'static str),
    Format(FormatError),
    /// So many bits are over the limit.
    Precision(u32),
    Memory,
    Work,
    LongName,
    /// The ends of a parameter's range are too close to tell whether it is empty.
    CloseEnds,
    Interrupted,
    /// A claim's obligations count from 1.
    InObligation(usize, Box<Failure>),
    /// Pieces count from 1.
    InPiece(usize, Box<Failure>),
    /// Steps count from 1 within their piece. A step comes with the ranges of its box.
    AtStep(usize, Vec<(String, Interval<Float>)>, Box<Failure>),
}

impl From<FormatError> for Box<Failure> {
    fn from(error: FormatError) -> Box<Failure> {
        Box::new(Failure::Format(error))
    }
}

/// A rule, by its name in the specification.
#[derive(Clone, Copy, Debug)]
pub struct Rule(pub &'static str);

impl Rule {
    pub(crate) fn require(self, holds: bool, condition: &'static str) -> Result<()> {
        self.present(holds.then_some(()), condition)
    }

    /// The condition is that there is a value.
    pub(crate) fn present<T>(self, value: Option<T>, condition: &'static str) -> Result<T> {
        value.ok_or_else(|| Box::new(Failure::Broken(self, condition)))
    }
}

pub fn allow(allowed: bool, otherwise: Failure) -> Result<()> {
    allowed.then_some(()).ok_or_else(|| Box::new(otherwise))
}
