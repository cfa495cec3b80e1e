//! What the table says of a function of one argument.

use super::domain::Domain;
use crate::enclosure::Enclosure;
use miranda_traces::Function;
use rug::Rational;

/// A function of one argument.
pub struct Unary {
    /// The name that is printed, then its aliases.
    pub names: &'static [&'static str],
    pub domain: Domain,
    pub exact: Exact,
    pub complex: Complex,
    /// In doubles, inside the domain.
    pub approximate: fn(f64) -> f64,
    /// For an operand that lies in the domain.
    pub enclose: fn(&Enclosure) -> Option<Enclosure>,
}

/// The rational arguments at which the reader puts the value in place of the call. To change this
/// for a released function would change digests.
pub enum Exact {
    At {
        argument: i32,
        value: i32,
    },
    /// Wherever the root of this degree is rational.
    Root(u32),
    Everywhere(fn(Rational) -> Rational),
    /// (n - 1)! at a small positive integer n.
    Factorial,
    Nowhere,
}

/// The value at x + iy.
pub enum Complex {
    /// Each part is a function of x times a function of y, and the imaginary part has a sign.
    Products {
        real: [Function; 2],
        imaginary: [Function; 2],
        sign: i32,
    },
    Quotient([Function; 2]),
    /// The principal square root.
    Root,
    /// The principal logarithm.
    Logarithm,
    Refused,
}

impl Unary {
    /// `None` unless all of the operand lies in the domain.
    pub fn enclosure(&self, operand: &Enclosure) -> Option<Enclosure> {
        let is_defined = self.domain.holds(&operand.lower) && self.domain.holds(&operand.upper);
        is_defined.then(|| (self.enclose)(operand))?
    }
}
