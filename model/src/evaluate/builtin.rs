//! Calls of the functions that need no definition.

use super::evaluator::Evaluator;
use crate::algebra::{Id, Term};
use crate::error::{Fault, Result, quote};
use crate::functions::{self, Complex, Recipe};
use rug::Rational;

impl Evaluator<'_> {
    /// There are as many arguments as the recipe takes. `name` is for messages.
    pub(super) fn builtin(&mut self, name: &str, recipe: Recipe, arguments: &[Id]) -> Result<Id> {
        let is_complex = arguments.iter().any(|&id| self.is_complex_valued(id));
        let first = arguments[0];
        match recipe {
            Recipe::Unary(function) if is_complex => match functions::unary(function).complex {
                Complex::Products { .. } => self.graph.unary(function, first),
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
        let is_integer = self
            .graph
            .as_rational(exponent)
            .is_some_and(Rational::is_integer);
        let is_exponential = self.graph.as_rational(base).is_some_and(|base| *base > 0)
            || self.graph[base] == Term::Pi;
        if !is_integer
            && !is_exponential
            && (self.is_complex_valued(base) || self.is_complex_valued(exponent))
        {
            return Err(not_complex("a power whose exponent is not an integer,"));
        }
        self.graph.raise(base, exponent)
    }

    fn is_complex_valued(&self, id: Id) -> bool {
        self.is_complex && !self.graph.facts(id).stays_real()
    }
}

fn not_complex(operation: &str) -> Fault {
    Fault::unsupported(format!(
        "{operation} of a complex number; there are + - * /, integer powers, exp, sin, cos, tan, sinh, cosh and tanh"
    ))
}
