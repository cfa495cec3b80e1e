//! Why a certificate gets no verdict in its favour.

use super::*;

pub type Result<T> = std::result::Result<T, Box<Failure>>;

#[derive(Debug)]
pub enum Failure {
    /// A condition of a rule does not hold. Both are named as in the specification.
    Broken(Rule, &'static str),
    Format(FormatError),
    Precision(u32),
    Memory,
    Work,
    Interrupted,
    /// Pieces count from 1, and so do the steps within each. A step comes with its box.
    InPiece(usize, Box<Failure>),
    AtStep(usize, Vec<(String, Interval<Float>)>, Box<Failure>),
}

impl From<FormatError> for Box<Failure> {
    fn from(error: FormatError) -> Box<Failure> {
        Box::new(Failure::Format(error))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Rule(pub &'static str);

impl Rule {
    pub fn require(self, holds: bool, condition: &'static str) -> Result<()> {
        self.present(holds.then_some(()), condition)
    }

    pub fn present<T>(self, value: Option<T>, condition: &'static str) -> Result<T> {
        value.ok_or_else(|| Box::new(Failure::Broken(self, condition)))
    }
}

pub fn allow(allowed: bool, otherwise: Failure) -> Result<()> {
    allowed.then_some(()).ok_or_else(|| Box::new(otherwise))
}
