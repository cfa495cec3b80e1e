//! Why a certificate gets no verdict in its favour, and the limits within which it is checked.

use super::arithmetic::Interval;
use miranda_traces::FormatError;
use rug::Float;

pub type Result<T> = std::result::Result<T, Box<Failure>>;

#[derive(Debug)]
pub enum Failure {
    /// A condition of a rule does not hold. Both are named as in the specification.
    Rejected {
        rule: &'static str,
        condition: &'static str,
        location: Option<Location>,
    },
    Format(FormatError),
    Precision(u32),
    Memory,
    Interrupted,
}

#[derive(Debug, Default)]
pub struct Location {
    /// Counted from 1.
    pub piece: usize,
    /// Counted from 1 within the piece; 0 is the piece's own record.
    pub step: usize,
    pub ranges: Vec<(String, Interval<Float>)>,
}

impl From<FormatError> for Box<Failure> {
    fn from(error: FormatError) -> Box<Failure> {
        Box::new(Failure::Format(error))
    }
}

pub fn require(holds: bool, rule: &'static str, condition: &'static str) -> Result<()> {
    present(holds.then_some(()), rule, condition)
}

pub fn present<T>(value: Option<T>, rule: &'static str, condition: &'static str) -> Result<T> {
    value.ok_or_else(|| {
        Box::new(Failure::Rejected {
            rule,
            condition,
            location: None,
        })
    })
}

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub precision: u32,
    /// Bytes for any one structure that grows with the certificate.
    pub memory: usize,
}

impl Limits {
    /// The bits to compute with when a certificate asks for `precision`.
    pub fn bits(&self, precision: u32) -> Result<u32> {
        if precision > self.precision {
            return Err(Box::new(Failure::Precision(precision)));
        }
        Ok(precision.max(super::arithmetic::Word::BITS))
    }

    /// Requires room for this many intervals.
    pub fn room(&self, intervals: usize, bits: u32) -> Result<()> {
        if intervals.saturating_mul(64 + bits as usize / 4) > self.memory {
            return Err(Box::new(Failure::Memory));
        }
        Ok(())
    }
}
