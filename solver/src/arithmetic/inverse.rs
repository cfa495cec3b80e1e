//! Guesses at the operands for which an operation has given values.
//!
//! These only propose cuts, which forward evaluation then proves, so they need no rounding. A
//! result whose ends cross says that no operand fits.

use super::{
    functions::{Preimage, Shape, facts},
    interval::Interval,
    real::Real,
};
use miranda_traces::Function;

impl<R: Real> Interval<R> {
    /// The part of `self` that can be `product` over a number in `factor`.
    #[inline(always)]
    pub fn cofactor(&self, product: &Self, factor: &Self) -> Self {
        if factor.misses_zero() {
            let (p, q) = (R::of(1.0).div(&factor.lo), R::of(1.0).div(&factor.hi));
            let (a, b) = (product.lo.mul(&p), product.lo.mul(&q));
            let (c, d) = (product.hi.mul(&p), product.hi.mul(&q));
            if a.add(&b).add(&c.add(&d)).is_finite() {
                return Interval::new(
                    a.least(&b).least(&c.least(&d)),
                    a.greatest(&b).greatest(&c.greatest(&d)),
                );
            }
            return factor
                .reciprocal()
                .map_or(self.clone(), |inverse| product.mul(&inverse));
        }
        if !product.misses_zero() {
            return self.clone();
        }
        // The factor passes zero, so the quotient avoids a gap around zero.
        let (least, factor) = match product.lo.is_positive() {
            true => (product.lo.clone(), factor.clone()),
            false => (product.hi.neg(), factor.neg()),
        };
        self.outside(
            &least.div(&factor.lo.abs()).neg(),
            &least.div(&factor.hi.abs()),
        )
    }

    /// The hull of the part of `self` that is not between `from` and `to`.
    #[inline(always)]
    fn outside(&self, from: &R, to: &R) -> Self {
        let open = |end: &R| !end.is_finite();
        let lo = if self.lo > *from || open(from) {
            to
        } else {
            &self.lo
        };
        let hi = if self.hi < *to || open(to) {
            from
        } else {
            &self.hi
        };
        Interval::new(lo.clone(), hi.clone())
    }

    /// The part of `self` whose absolute value lies in `size`.
    #[inline(always)]
    fn of_size(&self, size: &Self) -> Self {
        let kept = self.outside(&size.lo.neg(), &size.lo);
        Interval::new(kept.lo.greatest(&size.hi.neg()), kept.hi.least(&size.hi))
    }

    /// The part of `self` whose power lies in `power`.
    #[inline(always)]
    pub fn base(&self, power: &Self, exponent: i32) -> Self {
        if exponent < 0 {
            return match power.reciprocal() {
                Some(inverse) if exponent == -1 => inverse,
                Some(inverse) => self.natural_base(&inverse, exponent.unsigned_abs()),
                None => self.clone(),
            };
        }
        self.natural_base(power, exponent.unsigned_abs())
    }

    #[inline(always)]
    fn natural_base(&self, power: &Self, index: u32) -> Self {
        let root = |end: &R| match end.is_negative() {
            true => end.neg().root(index).neg(),
            false => end.root(index),
        };
        match index {
            0 => self.clone(),
            _ if index % 2 == 1 => Interval::new(root(&power.lo), root(&power.hi)),
            _ => self.of_size(&Interval::new(
                root(&power.lo.greatest(&R::zero())),
                root(&power.hi),
            )),
        }
    }

    /// The part of `self` whose image lies in `image`.
    pub fn preimage(&self, function: Function, image: &Self) -> Self {
        if let Function::Stair(stair) = function {
            return image.treads(stair);
        }
        let facts = facts(function);
        let operand = match facts.inverse {
            Preimage::By(inverse) => image.apply(inverse),
            Preimage::Itself => Some(image.clone()),
            Preimage::Square => Some(image.square()),
            Preimage::Tangent => Some(self.tangent_of(image)),
            Preimage::Wave { quarter_turns } => Some(self.wave_preimage(quarter_turns, image)),
            Preimage::Unknown => None,
        };
        let Some(operand) = operand else {
            return self.clone();
        };
        match facts.shape {
            Shape::Valley | Shape::Kink => self.of_size(&operand),
            Shape::Rising | Shape::Falling | Shape::Wave { .. } | Shape::Apart => operand,
        }
    }

    /// An end of `self` stays where the angle is too near a right one to move it.
    fn tangent_of(&self, angles: &Self) -> Self {
        const BELOW_RIGHT_ANGLE: f64 = 1.57;
        let tangent = |angle: &R, end: &R| match angle.abs() < R::of(BELOW_RIGHT_ANGLE) {
            true => angle.apply(Function::Sin).div(&angle.apply(Function::Cos)),
            false => end.clone(),
        };
        Interval::new(tangent(&angles.lo, &self.lo), tangent(&angles.hi, &self.hi))
    }

    /// Moves each end of `self` inward to the first angle whose sine or cosine lies in `image`.
    fn wave_preimage(&self, quarter_turns: u8, image: &Self) -> Self {
        if !self.is_bounded() {
            return self.clone();
        }
        let half_turn = Self::half_turn();
        let turn = half_turn.times(2.0);
        let shift = half_turn.times(0.5 * f64::from(quarter_turns));
        // Measured from a maximum, the angles allowed are ±[near, far] in each turn.
        let angle = |value: &R| {
            Interval::around_zero(R::of(1.0))
                .nearest(value)
                .apply(Function::Acos)
        };
        let (near, far) = (angle(&image.hi), angle(&image.lo));
        let advance = |from: R| {
            let phase = from.sub(&from.div(&turn).floor().mul(&turn));
            if phase < near {
                near.sub(&phase)
            } else if phase > turn.sub(&near) {
                turn.add(&near).sub(&phase)
            } else if phase > far && phase < turn.sub(&far) {
                turn.sub(&far).sub(&phase)
            } else {
                R::zero()
            }
        };
        let lo = self.lo.add(&advance(self.lo.sub(&shift)));
        Interval::new(lo, self.hi.sub(&advance(shift.sub(&self.hi))))
    }
}
