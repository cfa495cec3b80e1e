//! Intervals that hold a real value for certain. They compare constants, find mistakes such as
//! `ln(1 - pi)`, and confirm what a note says.
//!
//! An operation gives `None` unless it is certainly defined on all of its operands.

use rug::Float;
use rug::float::{Round, Special};
use rug::ops::{AddAssignRound, AssignRound, MulAssignRound, PowAssignRound};
use std::cmp::Ordering;

/// Ends stay between 2 to minus and plus this power, or are 0 or infinite, so that MPFR is quick.
const LARGEST_EXPONENT: i32 = 1 << 20;
/// Reducing an angle beyond 2 to this power would take long.
const LARGEST_ANGLE: i32 = 4096;

/// One of MPFR's functions, which works in place and rounds as it is told.
pub type Rounded = fn(&mut Float, Round) -> Ordering;

#[derive(Clone)]
pub struct Enclosure {
    pub lower: Float,
    pub upper: Float,
}

impl Enclosure {
    /// From the lower end, rounded down, and the upper end, rounded up.
    fn rounding(end: impl Fn(Round) -> Option<Float>) -> Option<Enclosure> {
        Some(Enclosure {
            lower: moderate(end(Round::Down)?, Round::Down)?,
            upper: moderate(end(Round::Up)?, Round::Up)?,
        })
    }

    pub fn of<T: Copy>(bits: u32, value: T) -> Option<Enclosure>
    where
        Float: AssignRound<T, Round = Round, Ordering = Ordering>,
    {
        Enclosure::rounding(|round| Some(Float::with_val_round(bits, value, round).0))
    }

    fn end(&self, round: Round) -> &Float {
        if round == Round::Down {
            &self.lower
        } else {
            &self.upper
        }
    }

    pub fn is_zero(&self) -> bool {
        self.lower.is_zero() && self.upper.is_zero()
    }

    pub fn holds_zero(&self) -> bool {
        self.lower <= 0 && self.upper >= 0
    }

    pub fn plus(&self, other: &Enclosure) -> Option<Enclosure> {
        Enclosure::rounding(|round| {
            let mut sum = self.end(round).clone();
            sum.add_assign_round(other.end(round), round);
            Some(sum)
        })
    }

    pub fn times(&self, other: &Enclosure) -> Option<Enclosure> {
        self.corners(other, |left, right, round| {
            left.mul_assign_round(right, round);
        })
    }

    pub fn power(&self, exponent: i32) -> Option<Enclosure> {
        if exponent < 0 && self.holds_zero() {
            return None;
        }
        self.image(|base, round| base.pow_assign_round(exponent, round))
    }

    /// The image under an operation that takes its extremes at the corners.
    pub fn corners(
        &self,
        other: &Enclosure,
        operation: fn(&mut Float, &Float, Round),
    ) -> Option<Enclosure> {
        Enclosure::rounding(|round| {
            let mut values = Vec::new();
            for left in [&self.lower, &self.upper] {
                for right in [&other.lower, &other.upper] {
                    let mut value = left.clone();
                    operation(&mut value, right, round);
                    values.push(value);
                }
            }
            outermost(values, round)
        })
    }

    /// The image under a function that is monotone on either side of 0.
    pub fn image(&self, function: impl Fn(&mut Float, Round) -> Ordering) -> Option<Enclosure> {
        Enclosure::rounding(|round| {
            let mut values = vec![self.lower.clone(), self.upper.clone()];
            if self.holds_zero() {
                values.push(Float::new(self.lower.prec()));
            }
            for value in &mut values {
                function(value, round);
            }
            outermost(values, round)
        })
    }

    /// The image under a function whose values and slopes lie between -1 and 1.
    pub fn wave(&self, function: Rounded) -> Option<Enclosure> {
        let bits = self.lower.prec();
        let width = Float::with_val_round(bits, &self.upper - &self.lower, Round::Up).0;
        if width > 1 || self.lower.get_exp().unwrap_or(0) > LARGEST_ANGLE {
            return Some(Enclosure {
                lower: Float::with_val(bits, -1),
                upper: Float::with_val(bits, 1),
            });
        }
        let start = Enclosure::rounding(|round| {
            let mut value = self.lower.clone();
            function(&mut value, round);
            Some(value)
        })?;
        start.plus(&Enclosure {
            lower: -width.clone(),
            upper: width,
        })
    }
}

/// The value that lies furthest in the direction of the rounding.
fn outermost(values: Vec<Float>, round: Round) -> Option<Float> {
    if values.iter().any(Float::is_nan) {
        return None;
    }
    match round {
        Round::Down => values.into_iter().min_by(Float::total_cmp),
        _ => values.into_iter().max_by(Float::total_cmp),
    }
}

/// Moves an end of extreme size outward, to a moderate size, 0 or infinity.
fn moderate(end: Float, round: Round) -> Option<Float> {
    let exponent = end.get_exp().unwrap_or(0);
    if exponent.abs() <= LARGEST_EXPONENT {
        return (!end.is_nan()).then_some(end);
    }
    let may_grow = end.is_sign_positive() == (round == Round::Up);
    let bits = end.prec();
    let magnitude = match (exponent > 0, may_grow) {
        (true, true) => Float::with_val(bits, Special::Infinity),
        (true, false) => Float::with_val(bits, 1) << (LARGEST_EXPONENT - 1),
        (false, true) => Float::with_val(bits, 1) >> LARGEST_EXPONENT,
        (false, false) => Float::new(bits),
    };
    Some(magnitude.copysign(&end))
}
