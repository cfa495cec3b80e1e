//! Closed intervals, and their algebraic operations.

use super::{Number, number::Primitive};
use miranda_traces::Span;
use rug::{
    Float, Rational,
    float::{Constant, Round},
};

/// The real numbers from `lo` to `hi`. Never empty: `lo` ≤ `hi`, `lo` < +∞ and `hi` > -∞.
#[derive(Clone, Debug, PartialEq)]
pub struct Interval<N> {
    pub lo: N,
    pub hi: N,
}

fn min<N: Number>(a: &N, b: &N) -> N {
    if a <= b { a.clone() } else { b.clone() }
}

fn max<N: Number>(a: &N, b: &N) -> N {
    if a >= b { a.clone() } else { b.clone() }
}

impl<N: Number> Interval<N> {
    pub fn new(lo: N, hi: N) -> Self {
        Interval { lo, hi }
    }

    pub fn point(value: N) -> Self {
        Interval::new(value.clone(), value)
    }

    pub fn integer(value: i32, bits: u32) -> Self {
        Interval::point(N::integer(value, bits))
    }

    pub fn at_least(lo: N) -> Self {
        let hi = N::infinity(lo.bits());
        Interval::new(lo, hi)
    }

    pub fn at_most(hi: N) -> Self {
        Interval::at_least(hi.neg()).neg()
    }

    pub fn whole(bits: u32) -> Self {
        Interval::at_most(N::infinity(bits))
    }

    pub fn pi(bits: u32) -> Self {
        let end = |round| Float::with_val_round(bits, Constant::Pi, round).0;
        Interval::new(end(Round::Down), end(Round::Up)).convert(bits)
    }

    pub fn rational(value: &Rational, bits: u32) -> Self {
        if let (true, Some(small)) = (value.is_integer(), value.numer().to_i32()) {
            return Interval::integer(small, bits);
        }
        let end = |round| Float::with_val_round(bits, value, round).0;
        Interval::new(end(Round::Down), end(Round::Up)).convert(bits)
    }

    /// The span rounded outward; `None` if it is reversed.
    pub fn span(span: &Span, bits: u32) -> Option<Self> {
        let mut result = Self::whole(bits);
        if let Some(lower) = &span.lower {
            result.lo = N::from_dyadic(lower, bits).lo;
        }
        if let Some(upper) = &span.upper {
            result.hi = N::from_dyadic(upper, bits).hi;
        }
        (result.lo <= result.hi).then_some(result)
    }

    /// Rounds outward to another kind of number.
    pub fn convert<M: Number>(&self, bits: u32) -> Interval<M> {
        let down = |end: &N| M::from_float_down(&end.to_float(), bits);
        Interval::new(down(&self.lo), down(&self.hi.neg()).neg())
    }

    pub fn bits(&self) -> u32 {
        self.lo.bits()
    }

    pub fn is_bounded(&self) -> bool {
        self.lo.is_finite() && self.hi.is_finite()
    }

    pub fn is_zero(&self) -> bool {
        self.lo.sign().is_eq() && self.hi.sign().is_eq()
    }

    pub fn is_positive(&self) -> bool {
        self.lo.sign().is_gt()
    }

    pub fn is_negative(&self) -> bool {
        self.hi.sign().is_lt()
    }

    pub fn misses_zero(&self) -> bool {
        self.is_positive() || self.is_negative()
    }

    pub fn within(&self, other: &Self) -> bool {
        other.lo <= self.lo && self.hi <= other.hi
    }

    pub fn hull(&self, other: &Self) -> Self {
        Interval::new(min(&self.lo, &other.lo), max(&self.hi, &other.hi))
    }

    pub fn intersect(&self, other: &Self) -> Option<Self> {
        let common = Interval::new(max(&self.lo, &other.lo), min(&self.hi, &other.hi));
        (common.lo <= common.hi).then_some(common)
    }

    /// The intersection, or the nearer end of `other` if that is empty: a superset either way.
    pub fn clamp(&self, other: &Self) -> Self {
        let clamp = |end| min(&max(end, &other.lo), &other.hi);
        Interval::new(clamp(&self.lo), clamp(&self.hi))
    }

    pub fn neg(&self) -> Self {
        Interval::new(self.hi.neg(), self.lo.neg())
    }

    #[inline(always)]
    pub fn add(&self, other: &Self) -> Self {
        Interval::new(self.lo.add_down(&other.lo), self.hi.add_up(&other.hi))
    }

    pub fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    #[inline(always)]
    pub fn mul(&self, other: &Self) -> Self {
        let Interval { lo: a, hi: b } = self;
        let Interval { lo: c, hi: d } = other;
        // If `other` has one sign, its end that gives each end of the product follows from signs.
        let pick = |x: &N, if_nonnegative, otherwise| match x.sign().is_ge() {
            true => if_nonnegative,
            false => otherwise,
        };
        let (least, greatest) = match (c.sign().is_ge(), d.sign().is_le()) {
            (true, _) => (a, b),
            (_, true) => (b, a),
            _ => {
                let lo = min(&a.mul_down(d), &b.mul_down(c));
                return Interval::new(lo, max(&a.mul_up(c), &b.mul_up(d)));
            }
        };
        let lo = least.mul_down(pick(least, c, d));
        Interval::new(lo, greatest.mul_up(pick(greatest, d, c)))
    }

    pub fn abs(&self) -> Self {
        let zero = N::integer(0, self.bits());
        let lo = max(&zero, &max(&self.lo, &self.hi.neg()));
        Interval::new(lo, max(&self.lo.neg(), &self.hi))
    }

    pub fn min(&self, other: &Self) -> Self {
        Interval::new(min(&self.lo, &other.lo), min(&self.hi, &other.hi))
    }

    pub fn max(&self, other: &Self) -> Self {
        self.neg().min(&other.neg()).neg()
    }

    pub fn square(&self) -> Self {
        self.natural_power(2)
    }

    pub fn reciprocal(&self) -> Option<Self> {
        let invert = |end: &N| end.apply(Primitive::Reciprocal);
        match (self.lo.sign(), self.hi.sign()) {
            (lo, hi) if lo.is_eq() && hi.is_eq() => None,
            (lo, hi) if lo.is_lt() && hi.is_gt() => Some(Interval::whole(self.bits())),
            (lo, _) if lo.is_eq() => Some(Interval::at_least(invert(&self.hi).lo)),
            (_, hi) if hi.is_eq() => Some(Interval::at_most(invert(&self.lo).hi)),
            _ => Some(Interval::new(invert(&self.hi).lo, invert(&self.lo).hi)),
        }
    }

    pub fn power(&self, exponent: i32) -> Option<Self> {
        let power = self.natural_power(exponent.unsigned_abs());
        match exponent < 0 {
            true => power.reciprocal(),
            false => Some(power),
        }
    }

    fn natural_power(&self, exponent: u32) -> Self {
        // Even powers increase with |x| and odd ones with x, so the ends give the ends.
        let base = match exponent.is_multiple_of(2) {
            true => self.abs(),
            false => self.clone(),
        };
        let down = |end: &N| match end.sign().is_ge() {
            true => repeated(end, exponent, N::mul_down),
            false => repeated(&end.neg(), exponent, N::mul_up).neg(),
        };
        let up = |end: &N| match end.sign().is_ge() {
            true => repeated(end, exponent, N::mul_up),
            false => repeated(&end.neg(), exponent, N::mul_down).neg(),
        };
        Interval::new(down(&base.lo), up(&base.hi))
    }
}

/// A power of `base` ≥ 0 by squaring, with every product rounded the same way.
fn repeated<N: Number>(base: &N, exponent: u32, mul: impl Fn(&N, &N) -> N + Copy) -> N {
    match exponent {
        0 => N::integer(1, base.bits()),
        1 => base.clone(),
        _ if exponent.is_multiple_of(2) => repeated(&mul(base, base), exponent / 2, mul),
        _ => mul(base, &repeated(base, exponent - 1, mul)),
    }
}
