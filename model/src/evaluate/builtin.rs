//! Calls of the functions that need no definition.

use super::evaluator::Evaluator;
use crate::algebra::{Id, ZERO};
use crate::error::{Fault, Result, quote};
use crate::functions::{self, Complex, Piecewise, Recipe};
use miranda_traces::Function;
use rug::Rational;
use std::cmp::Ordering;

impl Evaluator<'_> {
    /// There are as many arguments as the recipe takes. `name` is for messages.
    pub(super) fn builtin(&mut self, name: &str, recipe: Recipe, arguments: &[Id]) -> Result<Id> {
        let is_complex = arguments.iter().any(|&id| self.is_complex_valued(id));
        let first = arguments[0];
        match recipe {
            Recipe::Unary(Function::Sqrt) if self.is_on_cut(first)? => {
                self.graph.sqrt_of_negative(first)
            }
            Recipe::Unary(Function::Ln) if self.is_on_cut(first)? => {
                self.graph.ln_of_negative(first)
            }
            Recipe::Unary(function) if is_complex => match functions::unary(function).complex {
                Complex::Products { .. } | Complex::Root | Complex::Logarithm => {
                    self.graph.unary(function, first)
                }
                Complex::Quotient(parts) => self.graph.quotient_of(parts, first),
                Complex::Refused => Err(not_complex(&quote(name))),
            },
            Recipe::Unary(function) => self.graph.unary(function, first),
            Recipe::Binary(_) if is_complex => Err(not_complex(&quote(name))),
            Recipe::Binary(operation) => arguments[1..].iter().try_fold(first, |left, &right| {
                self.graph.binary(operation, left, right)
            }),
            Recipe::Quotient(parts) => self.graph.quotient_of(parts, first),
            Recipe::Power(exponent) => self.graph.power(first, exponent),
            Recipe::Raise => self.raise(first, arguments[1]),
            Recipe::Along(halves) => self.along(name, halves, first),
            Recipe::Formula(formula) => self.formula(name, formula, arguments),
            Recipe::Bessel(_) | Recipe::Piecewise(_) if is_complex => {
                Err(not_complex(&quote(name)))
            }
            Recipe::Bessel(kind) => self.graph.bessel(kind, first, arguments[1]),
            Recipe::Piecewise(Piecewise::Ceil) => self.graph.ceil(first),
            Recipe::Piecewise(Piecewise::Round) => self.graph.round(first),
            Recipe::Piecewise(Piecewise::Mod) => self.graph.modulo(first, arguments[1]),
            Recipe::Derivative | Recipe::Choice => {
                unreachable!("these evaluate their own arguments")
            }
        }
    }

    fn along(&mut self, name: &str, halves: u8, interval: Id) -> Result<Id> {
        let [Some(lower), Some(upper)] = self.range_of(interval)? else {
            let message = format!("{} needs a bounded interval", quote(name));
            return Err(Fault::new(message));
        };
        self.graph.combine([
            (Rational::from((2 - halves, 2)), lower),
            (Rational::from((halves, 2)), upper),
        ])
    }

    pub(super) fn raise(&mut self, base: Id, exponent: Id) -> Result<Id> {
        let ratio = self.graph.as_rational(exponent);
        if ratio.is_some_and(Rational::is_integer) {
            return self.graph.raise(base, exponent);
        }
        let is_half = ratio.is_some_and(|ratio| *ratio == Rational::from((1, 2)));
        match self.is_on_cut(base)? {
            true if is_half => self.graph.sqrt_of_negative(base),
            true => {
                let logarithm = self.graph.ln_of_negative(base)?;
                let product = self.graph.product(&[exponent, logarithm])?;
                self.graph.unary(Function::Exp, product)
            }
            false => self.graph.raise(base, exponent),
        }
    }

    pub(super) fn is_complex_valued(&self, id: Id) -> bool {
        self.is_complex && !self.graph.facts(id).stays_real()
    }

    /// Whether this is a negative constant, whose root and logarithm are complex.
    fn is_on_cut(&mut self, id: Id) -> Result<bool> {
        if !self.is_complex {
            return Ok(false);
        }
        if self.graph.has_hidden_sign(id)? {
            return Err(Fault::unsupported(
                "a complex root, logarithm or power of a special function's value, whose sign is not known here; if it is positive, put it in abs()",
            ));
        }
        Ok(self.graph.compare(id, ZERO)? == Some(Ordering::Less))
    }
}

pub(super) fn not_complex(operation: &str) -> Fault {
    Fault::unsupported(format!(
        "{operation} of a complex number; there are + - * / ^, sqrt, exp, ln, and the circular and hyperbolic functions"
    ))
}
