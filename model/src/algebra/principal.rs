//! Complex logarithms, square roots and powers on the principal branch, whose angles lie in (−π, π].
//!
//! Each is smooth off the negative real axis, and takes the value from above on it.

use super::complex::Parts;
use super::graph::{Graph, Id, ONE, Term, ZERO};
use crate::error::Result;
use miranda_traces::{Binary, Function};

impl Graph {
    pub(super) fn complex_ln(&mut self, [x, y]: Parts) -> Result<Parts> {
        let norm = self.norm([x, y])?;
        let logarithm = self.unary(Function::Ln, norm)?;
        let angle = self.binary(Binary::Atan2, y, x)?;
        Ok([self.scale((1, 2), logarithm)?, angle])
    }

    /// The real part is √((|z| + x)/2), which is continuous across the cut. So it excludes boxes
    /// there, where the angle can be anything.
    pub(super) fn complex_sqrt(&mut self, [x, y]: Parts) -> Result<Parts> {
        let modulus = self.modulus([x, y])?;
        let mean = self.combine([((1, 2).into(), modulus), ((1, 2).into(), x)])?;
        let angle = self.angle([x, y])?;
        let half_angle = self.scale((1, 2), angle)?;
        let factors = [
            self.unary(Function::Sqrt, modulus)?,
            self.unary(Function::Sin, half_angle)?,
        ];
        Ok([self.unary(Function::Sqrt, mean)?, self.product(&factors)?])
    }

    /// exp(w·ln z), and 0 for z = 0 if the real part of w is positive.
    pub(super) fn principal_power(&mut self, base: Parts, [a, b]: Parts) -> Result<Parts> {
        let (norm, angle) = (self.norm(base)?, self.angle(base)?);
        let half = self.scale((1, 2), a)?;
        let mut size = self.binary(Binary::Pow, norm, half)?;
        let mut turn = self.product(&[a, angle])?;
        if b != ZERO {
            let damping = self.product(&[b, angle])?;
            let damping = self.scale(-1, damping)?;
            let damping = self.unary(Function::Exp, damping)?;
            size = self.product(&[size, damping])?;
            let positive = self.nudged(norm, norm)?;
            let logarithm = self.unary(Function::Ln, positive)?;
            let twist = self.product(&[b, logarithm])?;
            turn = self.combine([(1.into(), turn), ((1, 2).into(), twist)])?;
        }
        let [cosine, sine] = [
            self.unary(Function::Cos, turn)?,
            self.unary(Function::Sin, turn)?,
        ];
        Ok([self.product(&[size, cosine])?, self.product(&[size, sine])?])
    }

    /// x² + y².
    pub(super) fn norm(&mut self, [x, y]: Parts) -> Result<Id> {
        let squares = [self.power(x, 2)?, self.power(y, 2)?];
        self.sum(&squares)
    }

    pub(super) fn modulus(&mut self, parts: Parts) -> Result<Id> {
        let norm = self.norm(parts)?;
        self.unary(Function::Sqrt, norm)
    }

    /// The angle, and 0 at the origin, where a root or a power has a value but `atan2` has none.
    fn angle(&mut self, [x, y]: Parts) -> Result<Id> {
        let norm = self.norm([x, y])?;
        let abscissa = self.nudged(x, norm)?;
        self.binary(Binary::Atan2, y, abscissa)
    }

    /// The value, plus π where the norm is 0. The angle of the point (−1, −norm) is π there, and
    /// negative everywhere else.
    fn nudged(&mut self, value: Id, norm: Id) -> Result<Id> {
        if self.compare(norm, ZERO)?.is_some_and(|order| order.is_gt()) {
            return Ok(value);
        }
        let [ordinate, abscissa] = [self.scale(-1, norm)?, self.scale(-1, ONE)?];
        let angle = self.binary(Binary::Atan2, ordinate, abscissa)?;
        let nudge = self.binary(Binary::Max, angle, ZERO)?;
        self.sum(&[value, nudge])
    }

    /// The logarithm of a negative constant: that of its size, plus iπ.
    pub fn ln_of_negative(&mut self, constant: Id) -> Result<Id> {
        let size = self.scale(-1, constant)?;
        let half_turn = [self.intern(Term::ImaginaryUnit)?, self.intern(Term::Pi)?];
        let summands = [self.unary(Function::Ln, size)?, self.product(&half_turn)?];
        self.sum(&summands)
    }

    pub fn sqrt_of_negative(&mut self, constant: Id) -> Result<Id> {
        let size = self.scale(-1, constant)?;
        let factors = [
            self.intern(Term::ImaginaryUnit)?,
            self.unary(Function::Sqrt, size)?,
        ];
        self.product(&factors)
    }
}
