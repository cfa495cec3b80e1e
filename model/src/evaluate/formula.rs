//! Calls of the functions that are spelt out in others.

use super::builtin::not_complex;
use super::evaluator::Evaluator;
use crate::algebra::{Id, ONE, Term, ZERO};
use crate::error::{Fault, Result, quote};
use crate::functions::{Formula, Recipe};
use miranda_traces::{Binary, Function};
use rug::{Rational, ops::Pow};
use std::cmp::Ordering;

/// An odd root's formula holds 2 to the power of its degree, which must be a double.
const HIGHEST_DEGREE: i32 = 255;
/// Logarithms of rationals are tried for whole values up to this size.
const LARGEST_EXACT_LOGARITHM: f64 = 1000.0;

impl Evaluator<'_> {
    /// There are as many arguments as the formula takes. `name` is for messages.
    pub(super) fn formula(&mut self, name: &str, formula: Formula, arguments: &[Id]) -> Result<Id> {
        let first = arguments[0];
        let is_complex = arguments.iter().any(|&id| self.is_complex_valued(id));
        match formula {
            Formula::Hypot | Formula::CubeRoot | Formula::RealRoot if is_complex => {
                Err(not_complex(&quote(name)))
            }
            Formula::Reciprocal(function) => {
                let value = self.function(name, function, first)?;
                self.graph.power(value, -1)
            }
            Formula::OfReciprocal(function) => {
                let reciprocal = self.graph.power(first, -1)?;
                self.function(name, function, reciprocal)
            }
            // A complex tanh has poles where coth is 0.
            Formula::Coth if is_complex => {
                (self.graph).quotient_of([Function::Cosh, Function::Sinh], first)
            }
            Formula::Coth => self.formula(name, Formula::Reciprocal(Function::Tanh), arguments),
            Formula::Logarithm => match arguments.get(1) {
                Some(&base) => self.logarithm(name, first, base),
                None => self.function(name, Function::Ln, first),
            },
            Formula::LogarithmTo(base) => {
                let base = self.graph.rational(base)?;
                self.logarithm(name, first, base)
            }
            Formula::PowerOf(base) => {
                let base = self.graph.rational(base)?;
                self.raise(base, first)
            }
            Formula::Expm1 => {
                let power = self.function(name, Function::Exp, first)?;
                self.graph.difference(power, ONE)
            }
            Formula::Log1p => {
                let sum = self.graph.sum(&[ONE, first])?;
                self.function(name, Function::Ln, sum)
            }
            Formula::Hypot => {
                let squares = arguments.iter().map(|&id| self.graph.power(id, 2));
                let squares = squares.collect::<Result<Vec<_>>>()?;
                let sum = self.graph.sum(&squares)?;
                self.graph.unary(Function::Sqrt, sum)
            }
            Formula::CubeRoot => self.real_root(first, 3),
            Formula::RealRoot => {
                let degree = self.degree(name, arguments[1])?;
                let root = self.real_root(first, degree.unsigned_abs())?;
                self.graph.power(root, degree.signum())
            }
            Formula::OfAngle(functions, half_turn) => {
                let half_turns = self.graph.scale((1, half_turn), first)?;
                self.of_half_turns(functions, half_turns)
            }
            Formula::InDegrees(function) => {
                let angle = self.function(name, function, first)?;
                self.formula(name, Formula::ToDegrees, &[angle])
            }
            Formula::Atan2InDegrees => {
                let angle = self.builtin(name, Recipe::Binary(Binary::Atan2), arguments)?;
                self.formula(name, Formula::ToDegrees, &[angle])
            }
            Formula::ToRadians => {
                let factors = [self.graph.rational((1, 180))?, self.graph.intern(Term::Pi)?];
                self.graph.product(&[factors[0], factors[1], first])
            }
            Formula::ToDegrees => {
                let pi = self.graph.intern(Term::Pi)?;
                let factors = [self.graph.rational(180)?, self.graph.power(pi, -1)?, first];
                self.graph.product(&factors)
            }
        }
    }

    fn function(&mut self, name: &str, function: Function, operand: Id) -> Result<Id> {
        self.builtin(name, Recipe::Unary(function), &[operand])
    }

    fn logarithm(&mut self, name: &str, operand: Id, base: Id) -> Result<Id> {
        if base == ONE {
            return Err(Fault::new("there is no logarithm to base 1"));
        }
        let numerator = self.function(name, Function::Ln, operand)?;
        let denominator = self.function(name, Function::Ln, base)?;
        if let Some(whole) = self.whole_logarithm(operand, base)? {
            return Ok(whole);
        }
        let reciprocal = self.graph.power(denominator, -1)?;
        self.graph.product(&[numerator, reciprocal])
    }

    /// So that log10(1000) is exactly 3. Doubles guess it, and the power confirms it.
    fn whole_logarithm(&mut self, operand: Id, base: Id) -> Result<Option<Id>> {
        let logarithm = |id: Id| self.graph.as_rational(id).map(|value| value.to_f64().ln());
        let guess = logarithm(operand).zip(logarithm(base));
        let guess = guess.map(|(numerator, denominator)| (numerator / denominator).round());
        let Some(guess) = guess.filter(|guess| guess.abs() <= LARGEST_EXACT_LOGARITHM) else {
            return Ok(None);
        };
        match self.graph.power(base, guess as i32) {
            Ok(power) if power == operand => self.graph.rational(guess as i32).map(Some),
            // A power that is too long to write down is not the operand.
            _ => Ok(None),
        }
    }

    fn degree(&self, name: &str, degree: Id) -> Result<i32> {
        let whole = self.graph.as_rational(degree).filter(|it| it.is_integer());
        let degree = whole.and_then(|whole| whole.numer().to_i32());
        let is_allowed = |degree: &i32| (1..=HIGHEST_DEGREE).contains(&degree.saturating_abs());
        degree.filter(is_allowed).ok_or_else(|| {
            Fault::new(format!(
                "the second argument of {} is the degree, a fixed integer from 1 to {HIGHEST_DEGREE} in size",
                quote(name)
            ))
        })
    }

    fn real_root(&mut self, operand: Id, degree: u32) -> Result<Id> {
        let exponent = self.graph.rational((1, degree))?;
        if degree == 1 || degree.is_multiple_of(2) {
            return self.graph.raise(operand, exponent);
        }
        match self.graph.compare(operand, ZERO)? {
            Some(Ordering::Less) => {
                let size = self.graph.scale(-1, operand)?;
                let root = self.graph.raise(size, exponent)?;
                self.graph.scale(-1, root)
            }
            Some(_) => self.graph.raise(operand, exponent),
            None => self.odd_root(operand, degree, exponent),
        }
    }

    /// With r the root of |u|, this is 2r − r for u > 0, and r − 2r for u < 0. Neither base is 0
    /// unless u is, so both powers are smooth wherever the root is.
    fn odd_root(&mut self, operand: Id, degree: u32, exponent: Id) -> Result<Id> {
        let doubling = Rational::from(2).pow(degree);
        let negated = self.graph.scale(-1, operand)?;
        let mut root = |doubled: Id, other: Id| {
            let scaled = self.graph.scale(doubling.clone(), doubled)?;
            let base = self.graph.binary(Binary::Max, scaled, other)?;
            self.graph.raise(base, exponent)
        };
        let (minuend, subtrahend) = (root(operand, negated)?, root(negated, operand)?);
        self.graph.difference(minuend, subtrahend)
    }

    /// One function over another, of so many times π.
    fn of_half_turns(&mut self, functions: [Option<Function>; 2], half_turns: Id) -> Result<Id> {
        let pi = self.graph.intern(Term::Pi)?;
        let angle = self.graph.product(&[half_turns, pi])?;
        let mut factors = Vec::new();
        for (function, exponent) in functions.into_iter().zip([1, -1]) {
            let Some(function) = function else { continue };
            let exact = self.graph.as_rational(half_turns);
            let value = match exact.and_then(|exact| rational_wave(function, exact)) {
                Some(value) => self.graph.rational(value)?,
                None => self.graph.unary(function, angle)?,
            };
            factors.push(self.graph.power(value, exponent)?);
        }
        self.graph.product(&factors)
    }
}

/// The sine or cosine of so many times π, if it is rational. So cosd(90) is 0, and tand(90) an error.
fn rational_wave(function: Function, half_turns: &Rational) -> Option<Rational> {
    let sixths = Rational::from(half_turns * 6u8);
    let sixths = sixths.is_integer().then(|| sixths.numer().mod_u(12))?;
    let shift = if function == Function::Cos { 3 } else { 0 };
    let halves = match (sixths + shift) % 12 {
        0 | 6 => 0,
        1 | 5 => 1,
        3 => 2,
        7 | 11 => -1,
        9 => -2,
        _ => return None,
    };
    Some(Rational::from((halves, 2)))
}
