//! Numbers that may be known exactly, and the Taylor coefficients of the functions in them.
//!
//! The recurrences are those of the specification, so that the enclosures hold the checker's.

use super::knowledge::Range;
use crate::{
    arithmetic::{
        Real,
        functions::{Taylor, facts},
    },
    expression::exact::{Exact, function_value, power_value},
};
use miranda_traces::{Bessel, Function, Special};
use rug::Rational;

/// The checker keeps no longer value exactly.
const EXACT_BITS: u32 = 1024;

#[derive(Clone)]
pub struct Number {
    pub exact: Option<Exact>,
    pub range: Range,
}

fn size(value: &Rational) -> u32 {
    value.numer().significant_bits() + value.denom().significant_bits()
}

impl Number {
    pub fn exactly((factor, degree): Exact) -> Number {
        let degree = if factor == 0 { 0 } else { degree };
        let mut range = Range::rational(&factor);
        if degree != 0 {
            range = range.mul(&Range::pi().power(degree).unwrap_or_else(Range::whole));
        }
        let exact = (size(&factor) <= EXACT_BITS).then_some((factor, degree));
        Number { exact, range }
    }

    pub fn of(value: impl Into<Rational>) -> Number {
        Number::exactly((value.into(), 0))
    }

    pub fn within(range: Range) -> Number {
        Number { exact: None, range }
    }

    pub fn add(&self, other: &Number) -> Number {
        match (&self.exact, &other.exact) {
            (Some((a, j)), Some((b, k))) if j == k || *b == 0 => {
                Number::exactly(((a + b).into(), *j))
            }
            (Some((a, _)), Some(_)) if *a == 0 => other.clone(),
            _ => Number::within(self.range.add(&other.range)),
        }
    }

    pub fn mul(&self, other: &Number) -> Number {
        match (&self.exact, &other.exact) {
            (Some((a, j)), Some((b, k))) => Number::exactly(((a * b).into(), j.saturating_add(*k))),
            _ => Number::within(self.range.mul(&other.range)),
        }
    }

    pub fn times(&self, by: impl Into<Rational>) -> Number {
        self.mul(&Number::of(by))
    }

    fn square(&self) -> Number {
        match self.exact {
            Some(_) => self.mul(self),
            None => Number::within(self.range.square()),
        }
    }

    /// `None` unless the power is smooth on all of the range.
    fn power(&self, exponent: &Rational) -> Option<Number> {
        let range = match exponent.is_integer() {
            true if self.range.misses_zero() => self.range.power(exponent.numer().to_i32()?)?,
            false if self.range.lo.is_positive() => {
                self.range.real_power(&Range::rational(exponent))?
            }
            _ => return None,
        };
        let is_short =
            |(base, _): &&Exact| Rational::from(exponent.numer() * size(base)).abs() <= EXACT_BITS;
        let exact = self.exact.as_ref().filter(is_short);
        let exact = exact.and_then(|base| power_value(base.clone(), exponent));
        Some(exact.map_or(Number::within(range), Number::exactly))
    }

    fn apply(&self, function: Function) -> Option<Number> {
        let range = self
            .range
            .apply(function)
            .filter(|_| self.range.admits(function))?;
        let exact = self
            .exact
            .clone()
            .and_then(|at| function_value(function, at));
        Some(exact.map_or(Number::within(range), Number::exactly))
    }

    /// The Taylor coefficients of w^`exponent` here, up to the `last`.
    pub fn power_coefficients(&self, exponent: &Rational, last: usize) -> Option<Vec<Number>> {
        raised(
            &[self.clone(), Number::of(1), Number::of(0)],
            exponent,
            last,
        )
    }

    /// The derivative of Jₙ or Iₙ is a mean of the neighbouring orders. `None` unless n < `last`.
    fn of_bessel(&self, kind: Bessel, order: usize, last: usize) -> Option<Vec<Number>> {
        (order < last).then_some(())?;
        let sign = if kind == Bessel::J { -1 } else { 1 };
        let of_order = |n: usize| self.apply(Function::Special(Special::Cylinder(kind, n as u16)));
        let mut row: Vec<_> = (0..=order + last).map(of_order).collect::<Option<_>>()?;
        let mut all = vec![row[order].clone()];
        for k in 1..=last as u32 {
            let next = |n: usize| {
                let lower = n
                    .checked_sub(1)
                    .map_or_else(|| row[1].times(sign), |less| row[less].clone());
                lower.add(&row[n + 1].times(sign)).times((1, 2 * k))
            };
            row = (0..row.len() - 1).map(next).collect();
            all.push(row[order].clone());
        }
        Some(all)
    }

    /// The Taylor coefficients of a function. `None` unless it is smooth on all of the range.
    pub fn coefficients(&self, function: Function, last: usize) -> Option<Vec<Number>> {
        if let Function::Special(Special::Cylinder(kind @ (Bessel::J | Bessel::I), order)) =
            function
        {
            return self.of_bessel(kind, order.into(), last);
        }
        let mut all = vec![self.apply(function)?];
        let slopes = match facts(function).taylor {
            Taylor::None => return None,
            Taylor::Root => return self.power_coefficients(&(1, 2).into(), last),
            Taylor::Wave {
                slope: (by, slope),
                bend,
            } => {
                all.push(self.apply(slope)?.times(by));
                for k in 2..=last {
                    all.push(all[k - 2].times((bend, (k * (k - 1)) as u32)));
                }
                all.truncate(last + 1);
                return Some(all);
            }
            Taylor::Saturating => {
                for k in 0..last {
                    let start = Number::of(i32::from(k == 0));
                    let less = |sum: Number, j: usize| sum.add(&all[j].mul(&all[k - j]).times(-1));
                    all.push((0..=k).fold(start, less).times((1, k as u32 + 1)));
                }
                return Some(all);
            }
            Taylor::SlopeIsReciprocal => self.power_coefficients(&(-1).into(), last)?,
            Taylor::SlopeIsPower { sign, exponent } => {
                let value = Number::of(1).add(&self.square().times(sign));
                raised(
                    &[value, self.times(2 * sign), Number::of(sign)],
                    &exponent.into(),
                    last,
                )?
            }
        };
        all.extend(
            slopes
                .iter()
                .zip(1..=last as u32)
                .map(|(slope, k)| slope.times((1, k))),
        );
        Some(all)
    }
}

/// The coefficients of a power of the quadratic that has the coefficients `base`.
fn raised(base: &[Number; 3], exponent: &Rational, last: usize) -> Option<Vec<Number>> {
    let inverse = base[0].power(&(-1).into())?;
    let mut all = vec![base[0].power(exponent)?];
    for k in 1..=last {
        let term = |j: usize| {
            let weight = (exponent.clone() + 1u32) * j as u32 / k as u32 - 1u32;
            base[j].mul(&all[k - j]).times(weight)
        };
        let sum = (1..=k.min(2)).fold(Number::of(0), |sum, j| sum.add(&term(j)));
        all.push(sum.mul(&inverse));
    }
    Some(all)
}
