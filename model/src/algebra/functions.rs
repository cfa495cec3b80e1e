//! Functions and real powers: exact values fold, and undefined constants are refused.

use super::arithmetic::exponent_too_large;
use super::graph::{Graph, Id, Term, ZERO};
use crate::error::{Fault, Result};
use crate::functions::{self, Domain, Exact, Except, PairDomain};
use miranda_traces::{Binary, Function};
use rug::{Integer, Rational};
use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::ops::Bound::{Excluded, Included, Unbounded};

/// To change this would change digests.
const LARGEST_FOLDED_GAMMA: u32 = 171;

impl Graph {
    pub fn unary(&mut self, function: Function, operand: Id) -> Result<Id> {
        let entry = functions::unary(function);
        self.check_domain(&entry.domain, operand)?;
        match self.exact_value(&entry.exact, operand)? {
            Some(value) => self.rational(value),
            None => self.intern(Term::Unary(function, operand)),
        }
    }

    fn exact_value(&mut self, exact: &Exact, operand: Id) -> Result<Option<Rational>> {
        let Some(operand) = self.copy_rational(operand)? else {
            return Ok(None);
        };
        match *exact {
            Exact::At { argument, value } => Ok((operand == argument).then(|| value.into())),
            Exact::Root(degree) => self.exact_root(&operand, degree),
            Exact::Everywhere(function) => Ok(Some(function(operand))),
            Exact::Factorial => {
                let whole = operand
                    .is_integer()
                    .then(|| operand.numer().to_u32())
                    .flatten();
                let small = whole.filter(|whole| (1..=LARGEST_FOLDED_GAMMA).contains(whole));
                Ok(small.map(|n| Integer::from(Integer::factorial(n - 1)).into()))
            }
            Exact::Nowhere => Ok(None),
        }
    }

    fn check_domain(&mut self, domain: &Domain, operand: Id) -> Result<()> {
        let no_value = || Fault::new(format!("this constant has no value: {}", domain.rule));
        for (bound, beyond) in [(domain.lower, Less), (domain.upper, Greater)] {
            let (end, is_open) = match bound {
                Included(end) => (end, false),
                Excluded(end) => (end, true),
                Unbounded => continue,
            };
            let end = self.rational(end)?;
            let order = self.compare(operand, end)?;
            if order == Some(beyond) || is_open && order == Some(Equal) {
                return Err(no_value());
            }
        }
        let is_excepted = match domain.except {
            Except::Nothing => false,
            Except::Poles => self
                .as_rational(operand)
                .is_some_and(|at| at.is_integer() && *at <= 0),
            Except::BelowBranchPoint => {
                let minus_one = self.rational(-1)?;
                let inverse = self.unary(Function::Exp, minus_one)?;
                let excess = self.sum(&[operand, inverse])?;
                self.compare(excess, ZERO)? == Some(Less)
            }
        };
        if is_excepted { Err(no_value()) } else { Ok(()) }
    }

    /// sin/cos or sinh/cosh.
    pub fn quotient_of(
        &mut self,
        [numerator, denominator]: [Function; 2],
        operand: Id,
    ) -> Result<Id> {
        let denominator = self.unary(denominator, operand)?;
        let factors = [
            self.unary(numerator, operand)?,
            self.power(denominator, -1)?,
        ];
        self.product(&factors)
    }

    pub fn binary(&mut self, operation: Binary, left: Id, right: Id) -> Result<Id> {
        let exact = match operation {
            Binary::Min => self.rational_extreme(Less, left, right)?,
            Binary::Max => self.rational_extreme(Greater, left, right)?,
            Binary::Atan2 => self.exact_angle(left, right)?,
            Binary::Pow => return self.real_power(left, right),
        };
        exact.map_or_else(|| self.intern(Term::Binary(operation, left, right)), Ok)
    }

    /// Of two rationals, the one that lies on this side of the other.
    fn rational_extreme(&mut self, side: Ordering, left: Id, right: Id) -> Result<Option<Id>> {
        if self.as_rational(left).is_none() || self.as_rational(right).is_none() {
            return Ok(None);
        }
        let is_left = self.compare(left, right)? == Some(side);
        Ok(Some(if is_left { left } else { right }))
    }

    fn exact_angle(&self, ordinate: Id, abscissa: Id) -> Result<Option<Id>> {
        if ordinate == ZERO && abscissa == ZERO {
            return Err(Fault::new(PairDomain::NotOrigin.rule()));
        }
        let is_positive = self.as_rational(abscissa).is_some_and(|value| *value > 0);
        Ok((ordinate == ZERO && is_positive).then_some(ZERO))
    }

    /// `base^exponent`, which is an integer power if the exponent is an integer.
    pub fn raise(&mut self, base: Id, exponent: Id) -> Result<Id> {
        match self
            .as_rational(exponent)
            .filter(|exponent| exponent.is_integer())
        {
            Some(whole) => self.power(base, whole.numer().to_i32().ok_or_else(exponent_too_large)?),
            None => self.real_power(base, exponent),
        }
    }

    fn real_power(&mut self, base: Id, exponent: Id) -> Result<Id> {
        let sign = self.compare(base, ZERO)?;
        if sign == Some(Less) {
            // Only for such an exponent does the real root have the sign of its base.
            let is_odd = |ratio: &Rational| ratio.numer().is_odd() && ratio.denom().is_odd();
            let mend = match self.as_rational(exponent).is_some_and(is_odd) {
                true => "; for the real root, write cbrt(u) or nthroot(u,n)",
                false => "",
            };
            return Err(Fault::new(format!(
                "a negative number has no power whose exponent is not a fixed integer{mend}"
            )));
        }
        if sign == Some(Equal) && matches!(self.compare(exponent, ZERO)?, Some(Less | Equal)) {
            return Err(Fault::new(
                "0 has no real power with an exponent of 0 or below",
            ));
        }
        match (self.copy_rational(base)?, self.copy_rational(exponent)?) {
            (_, Some(half)) if *half.numer() == 1 && *half.denom() == 2 => {
                return self.unary(Function::Sqrt, base);
            }
            (Some(value), Some(ratio)) => {
                if let (Some(power), Some(degree)) =
                    (ratio.numer().to_i32(), ratio.denom().to_u16())
                    && let Some(root) = self.exact_root(&value, degree.into())?
                {
                    return self.rational_power(&root, power);
                }
            }
            (value, None)
                if value.as_ref().is_some_and(|value| *value > 0) || self[base] == Term::Pi =>
            {
                let factors = [exponent, self.unary(Function::Ln, base)?];
                let product = self.product(&factors)?;
                return self.unary(Function::Exp, product);
            }
            _ => {}
        }
        self.intern(Term::Binary(Binary::Pow, base, exponent))
    }
}
