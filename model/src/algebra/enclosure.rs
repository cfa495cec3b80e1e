//! Comparing constants, by interval arithmetic at one fixed precision.
//!
//! This only finds mistakes, such as `[pi, 3]` or `ln(1 - pi)`. No statement depends on it.

use super::graph::{Graph, Id, Term};
use crate::error::Result;
use miranda_traces::{Binary, Function};
use rug::Float;
use rug::float::{Constant, Round};
use rug::ops::{AssignRound, Pow};
use std::cmp::Ordering;

const PRECISION: u32 = 256;
/// Magnitudes stay between 2 to minus and plus this power, where every function is quick.
const LARGEST_EXPONENT: i32 = 4096;

#[derive(Clone)]
pub struct Enclosure([Float; 2]);

impl Enclosure {
    /// The hull of values that were each rounded to nearest, if all are of moderate size.
    fn around(values: impl IntoIterator<Item = Float>) -> Option<Enclosure> {
        let mut values: Vec<Float> = values.into_iter().collect();
        let is_moderate =
            |value: &Float| value.is_finite() && value.get_exp().unwrap_or(0) < LARGEST_EXPONENT;
        values.iter().all(is_moderate).then_some(())?;
        values.sort_by(Float::total_cmp);
        let (mut lower, mut upper) = (values.first()?.clone(), values.pop()?);
        let least = Float::with_val(PRECISION, 1) >> LARGEST_EXPONENT;
        lower.next_down();
        upper.next_up();
        for (end, outward) in [(&mut lower, -least.clone()), (&mut upper, least.clone())] {
            if *end.as_abs() < least {
                *end = outward;
            }
        }
        Some(Enclosure([lower, upper]))
    }

    fn of<T>(value: T) -> Option<Enclosure>
    where
        Float: AssignRound<T, Round = Round, Ordering = Ordering>,
    {
        Enclosure::around([Float::with_val_round(PRECISION, value, Round::Nearest).0])
    }

    /// The image under an operation that takes its extremes at the corners.
    fn corners(
        &self,
        other: &Enclosure,
        operation: fn(Float, &Float) -> Float,
    ) -> Option<Enclosure> {
        Enclosure::around(self.0.iter().flat_map(|left| {
            other
                .0
                .iter()
                .map(move |right| operation(left.clone(), right))
        }))
    }

    fn plus(&self, other: &Enclosure) -> Option<Enclosure> {
        self.corners(other, |left, right| left + right)
    }

    fn times(&self, other: &Enclosure) -> Option<Enclosure> {
        self.corners(other, |left, right| left * right)
    }

    /// The image under a function that is monotone on either side of 0.
    fn image(&self, function: impl Fn(Float) -> Float) -> Option<Enclosure> {
        let zero = (self.0[0] <= 0 && self.0[1] >= 0).then(|| Float::new(PRECISION));
        Enclosure::around(self.0.iter().cloned().chain(zero).map(function))
    }

    /// The image under a function whose slope is at most 1.
    fn wave(&self, function: fn(Float) -> Float) -> Option<Enclosure> {
        let spread = self.corners(self, |left, right| left - right)?;
        Enclosure::around([function(self.0[0].clone())])?.plus(&spread)
    }

    fn apply(&self, function: Function) -> Option<Enclosure> {
        self.image(match function {
            Function::Sin => return self.wave(Float::sin),
            Function::Cos => return self.wave(Float::cos),
            Function::Sqrt => Float::sqrt,
            Function::Exp => Float::exp,
            Function::Ln => Float::ln,
            Function::Asin => Float::asin,
            Function::Acos => Float::acos,
            Function::Atan => Float::atan,
            Function::Sinh => Float::sinh,
            Function::Cosh => Float::cosh,
            Function::Tanh => Float::tanh,
            Function::Asinh => Float::asinh,
            Function::Acosh => Float::acosh,
            Function::Atanh => Float::atanh,
            Function::Abs => Float::abs,
        })
    }
}

impl Graph {
    /// The order of two terms, if both are constants and it can be told.
    pub fn compare(&mut self, left: Id, right: Id) -> Result<Option<Ordering>> {
        if !self.facts(left).is_constant() || !self.facts(right).is_constant() {
            return Ok(None);
        }
        // What the two share cancels exactly.
        let difference = self.difference(left, right)?;
        if let Some(exact) = self.as_rational(difference) {
            return Ok(Some(exact.cmp0()));
        }
        self.enclose(difference)?;
        Ok(match self.enclosure(difference) {
            Some(Enclosure([lower, _])) if *lower > 0 => Some(Ordering::Greater),
            Some(Enclosure([_, upper])) if *upper < 0 => Some(Ordering::Less),
            _ => None,
        })
    }

    fn enclosure(&self, id: Id) -> Option<&Enclosure> {
        self.enclosures[id].as_ref()?.as_deref()
    }

    fn enclose(&mut self, root: Id) -> Result<()> {
        let mut pending = vec![(root, false)];
        while let Some((id, has_operands)) = pending.pop() {
            if has_operands {
                self.enclosures[id] = Some(self.enclose_from_operands(id).map(Box::new));
            } else if self.enclosures[id].is_none() {
                let operands = self[id].operands();
                self.spend(50 * (1 + operands.len()))?;
                pending.push((id, true));
                pending.extend(operands.into_iter().map(|operand| (operand, false)));
            }
        }
        Ok(())
    }

    fn enclose_from_operands(&self, id: Id) -> Option<Enclosure> {
        match &self[id] {
            Term::Unknown(_) | Term::Parameter(_) | Term::ImaginaryUnit => None,
            Term::Pi => Enclosure::of(Constant::Pi),
            Term::Sum(constant, summands) => {
                summands
                    .iter()
                    .try_fold(Enclosure::of(constant)?, |total, (coefficient, id)| {
                        total.plus(&Enclosure::of(coefficient)?.times(self.enclosure(*id)?)?)
                    })
            }
            Term::Product(factors) => factors.iter().try_fold(Enclosure::of(1)?, |total, &id| {
                total.times(self.enclosure(id)?)
            }),
            Term::Power(base, exponent) => self.enclosure(*base)?.image(|base| base.pow(*exponent)),
            Term::Unary(function, operand) => self.enclosure(*operand)?.apply(*function),
            Term::Binary(operation, left, right) => {
                let (left, right) = (self.enclosure(*left)?, self.enclosure(*right)?);
                match operation {
                    Binary::Min => left.corners(right, Float::min),
                    Binary::Max => left.corners(right, Float::max),
                    Binary::Pow => left.apply(Function::Ln)?.times(right)?.apply(Function::Exp),
                    Binary::Atan2 if left.0[0] > 0 || left.0[1] < 0 => {
                        left.corners(right, Float::atan2)
                    }
                    Binary::Atan2 => None,
                }
            }
        }
    }
}
