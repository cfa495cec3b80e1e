//! Bessel functions of any integer order, and the derivatives of the special functions.

use super::graph::{Graph, Id, ONE, Term};
use crate::error::{Fault, Result};
use miranda_traces::{Bessel, Function, Special, Special::*};

/// The work for one value grows with the square of the order.
const HIGHEST_ORDER: u16 = 1000;

impl Graph {
    pub fn bessel(&mut self, kind: Bessel, order: Id, operand: Id) -> Result<Id> {
        let whole = self.as_rational(order).filter(|order| order.is_integer());
        let order = whole.and_then(|whole| whole.numer().to_i32());
        let order = order.filter(|order| order.unsigned_abs() <= u32::from(HIGHEST_ORDER));
        let order = order.ok_or_else(|| {
            Fault::new(format!(
                "the first argument of a Bessel function is its order, a fixed integer up to {HIGHEST_ORDER} in size"
            ))
        })?;
        self.of_order(kind, order, operand)
    }

    /// J and Y of an odd order change their sign with it.
    fn of_order(&mut self, kind: Bessel, order: i32, operand: Id) -> Result<Id> {
        let value = self.special(Cylinder(kind, order.unsigned_abs() as u16), operand)?;
        let is_negated = matches!(kind, Bessel::J | Bessel::Y) && order % 2 == -1;
        self.scale(if is_negated { -1 } else { 1 }, value)
    }

    fn special(&mut self, function: Special, operand: Id) -> Result<Id> {
        self.unary(Function::Special(function), operand)
    }

    /// f′(u), where `value` is f(u).
    pub(super) fn special_slope(&mut self, value: Id, function: Special, u: Id) -> Result<Id> {
        match function {
            Erf | Erfc => {
                let (square, pi) = (self.power(u, 2)?, self.intern(Term::Pi)?);
                let (exponent, root) = (self.scale(-1, square)?, self.unary(Function::Sqrt, pi)?);
                let factors = [
                    self.rational(if function == Erf { 2 } else { -2 })?,
                    self.unary(Function::Exp, exponent)?,
                    self.power(root, -1)?,
                ];
                self.product(&factors)
            }
            Gamma => {
                let digamma = self.special(Digamma, u)?;
                self.product(&[value, digamma])
            }
            LnGamma => self.special(Digamma, u),
            Digamma => Err(Fault::unsupported(
                "`diff` of digamma, or twice of gamma or lgamma",
            )),
            LambertW => {
                let power = self.unary(Function::Exp, value)?;
                let inverse = self.sum(&[power, u])?;
                self.power(inverse, -1)
            }
            AiryAi => self.special(AiryAiPrime, u),
            AiryAiPrime => {
                let airy = self.special(AiryAi, u)?;
                self.product(&[u, airy])
            }
            EllipK | EllipE => self.elliptic_slope(function, u),
            Cylinder(kind, order) => {
                let (of_lower, of_higher) = match kind {
                    Bessel::J | Bessel::Y => (1, -1),
                    Bessel::I => (1, 1),
                    Bessel::K => (-1, -1),
                };
                let lower = self.of_order(kind, i32::from(order) - 1, u)?;
                let higher = self.rational(order + 1)?;
                let higher = self.bessel(kind, higher, u)?;
                self.combine([
                    ((of_lower, 2).into(), lower),
                    ((of_higher, 2).into(), higher),
                ])
            }
        }
    }

    /// K′ = (E/(1 - m) - K)/2m and E′ = (E - K)/2m. At m = 0 they are ±π/8.
    fn elliptic_slope(&mut self, function: Special, m: Id) -> Result<Id> {
        let (first, mut second) = (self.special(EllipK, m)?, self.special(EllipE, m)?);
        if function == EllipK {
            let complement = self.difference(ONE, m)?;
            let inverse = self.power(complement, -1)?;
            second = self.product(&[second, inverse])?;
        }
        let factors = [
            self.rational((1, 2))?,
            self.difference(second, first)?,
            self.power(m, -1)?,
        ];
        let (elsewhere, pi) = (self.product(&factors)?, self.intern(Term::Pi)?);
        let at_zero = self.scale((if function == EllipK { 1 } else { -1 }, 8), pi)?;
        let is_elsewhere = self.is_nonzero(m)?;
        self.choose(is_elsewhere, elsewhere, at_zero)
    }
}
