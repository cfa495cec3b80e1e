//! Exact arithmetic on constants, within the limits on their size and on the work spent.

use super::graph::{Graph, Id, Term};
use crate::error::{Fault, Result};
use crate::limits::MAX_BITS;
use rug::{Integer, Rational, ops::Pow};

fn too_large() -> Fault {
    Fault::limit(format!(
        "a numerator or denominator of {MAX_BITS} bits (about 157000 digits) or more"
    ))
}

fn bits(value: &Rational) -> u32 {
    value
        .numer()
        .significant_bits()
        .max(value.denom().significant_bits())
}

/// The length of the longer of numerator and denominator, in machine words beyond the first.
fn words(value: &Rational) -> usize {
    bits(value) as usize / 64
}

impl Graph {
    pub fn as_rational(&self, id: Id) -> Option<&Rational> {
        match &self[id] {
            Term::Sum(constant, summands) if summands.is_empty() => Some(constant),
            _ => None,
        }
    }

    /// A copy of a term's value, if it is rational.
    pub(super) fn copy_rational(&mut self, id: Id) -> Result<Option<Rational>> {
        self.spend(self.as_rational(id).map_or(0, words))?;
        Ok(self.as_rational(id).cloned())
    }

    pub fn rational(&mut self, value: impl Into<Rational>) -> Result<Id> {
        let value = value.into();
        self.admit(&value)?;
        self.intern(Term::Sum(value, Vec::new()))
    }

    /// A literal such as `12`, `.5` or `1.5E-3`, exactly.
    pub fn decimal(&mut self, text: &str) -> Result<Id> {
        self.spend(text.len() / 4)?;
        if let Ok(small) = text.parse::<i64>() {
            return self.rational(small);
        }
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let exponent = exponent.parse::<i32>().map_err(|_| too_large())?;
        let exponent = i64::from(exponent) - fraction.len() as i64;
        let longest = u64::from(MAX_BITS);
        if mantissa.len() as u64 > longest || exponent.unsigned_abs() > longest {
            return Err(too_large());
        }
        self.spend(exponent.unsigned_abs() as usize / 16)?;
        let digits: Integer = [whole, fraction]
            .concat()
            .parse()
            .map_err(|_| Fault::new("this is not a number"))?;
        self.rational(Rational::from(10).pow(exponent as i32) * digits)
    }

    /// Checks the size of a new number, and pays for keeping it.
    pub fn admit(&mut self, value: &Rational) -> Result<()> {
        if bits(value) >= MAX_BITS {
            return Err(too_large());
        }
        self.spend(words(value))
    }

    /// Pays for a sum or product, whose cost is that of its greatest common divisors.
    fn pay_for(&mut self, left: &Rational, right: &Rational) -> Result<()> {
        let (left, right) = (words(left) + 1, words(right) + 1);
        if left.max(right) > MAX_BITS as usize / 64 {
            return Err(too_large());
        }
        self.spend(1 + left.max(right) * left.min(right).isqrt() / 8)
    }

    pub(super) fn add_to(&mut self, total: &mut Rational, summand: &Rational) -> Result<()> {
        self.pay_for(total, summand)?;
        *total += summand;
        Ok(())
    }

    pub(super) fn multiply_by(&mut self, total: &mut Rational, factor: &Rational) -> Result<()> {
        self.pay_for(total, factor)?;
        *total *= factor;
        Ok(())
    }

    pub(super) fn rational_power(&mut self, base: &Rational, exponent: i32) -> Result<Id> {
        if base.is_zero() && exponent < 0 {
            return Err(Fault::new("division by zero"));
        }
        self.admit(base)?;
        let least_bits =
            u64::from(bits(base).saturating_sub(1)) * u64::from(exponent.unsigned_abs());
        if least_bits >= u64::from(MAX_BITS) {
            return Err(too_large());
        }
        self.rational(base.clone().pow(exponent))
    }

    /// The root of that degree of a rational that is not negative, if it is rational too.
    pub(super) fn exact_root(&mut self, value: &Rational, degree: u32) -> Result<Option<Rational>> {
        self.pay_for(value, value)?;
        let root = |whole: &Integer| {
            let (root, remainder) = whole.clone().root_rem(Integer::new(), degree);
            remainder.is_zero().then_some(root)
        };
        Ok(root(value.numer())
            .zip(root(value.denom()))
            .map(Rational::from))
    }
}
