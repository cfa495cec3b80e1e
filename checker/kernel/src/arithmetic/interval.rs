//! Closed intervals, and their algebraic operations.

use super::number::{Number, Primitive};
use miranda_traces::{Dyadic, Span};
use rug::{Float, Rational, float::Constant, float::Round};

/// The real numbers from `lo` to `hi`. Never empty: `lo` ≤ `hi`, `lo` < +∞ and `hi` > -∞.
#[derive(Clone, Debug, PartialEq)]
pub struct Interval<N> {
    pub lo: N,
    pub hi: N,
}

impl<N> From<[N; 2]> for Interval<N> {
    fn from([lo, hi]: [N; 2]) -> Self {
        Interval { lo, hi }
    }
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

    pub fn dyadic(value: &Dyadic, bits: u32) -> Self {
        N::from_dyadic(value, bits).into()
    }

    /// The primitive's value at a point in the closure of its domain.
    pub fn of(primitive: Primitive, at: &N) -> Self {
        at.apply(primitive).into()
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
        let round = |end: &Option<Dyadic>| match end {
            Some(end) => Self::dyadic(end, bits),
            None => Self::whole(bits),
        };
        let lo = round(&span.lower).lo;
        let hi = round(&span.upper).hi;
        (lo <= hi).then_some(Interval { lo, hi })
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

    /// Whether it has no numbers of opposite signs.
    pub fn has_one_sign(&self) -> bool {
        self.lo.sign().is_ge() || self.hi.sign().is_le()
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
        let (a, b, c, d) = (&self.lo, &self.hi, &other.lo, &other.hi);
        // If `other` has one sign, its end that gives each end of the product follows from signs.
        let pick = |x: &N, plus, minus| if x.sign().is_ge() { plus } else { minus };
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
        let Interval { lo, hi } = self.abs();
        Interval::new(lo.mul_down(&lo), hi.mul_up(&hi))
    }

    pub fn reciprocal(&self) -> Option<Self> {
        let invert = |end: &N| Interval::of(None, end);
        match (self.lo.sign(), self.hi.sign()) {
            (lo, hi) if lo.is_eq() && hi.is_eq() => None,
            (lo, hi) if lo.is_lt() && hi.is_gt() => Some(Interval::whole(self.bits())),
            (lo, _) if lo.is_eq() => Some(Interval::at_least(invert(&self.hi).lo)),
            (_, hi) if hi.is_eq() => Some(Interval::at_most(invert(&self.lo).hi)),
            _ => Some(Interval::new(invert(&self.hi).lo, invert(&self.lo).hi)),
        }
    }

    pub fn power(&self, exponent: i32) -> Option<Self> {
        match exponent {
            ..0 => self.natural_power(exponent.unsigned_abs()).reciprocal(),
            _ => Some(self.natural_power(exponent.unsigned_abs())),
        }
    }

    /// By squaring. On an interval of one sign, the ends of the factors belong together.
    fn natural_power(&self, exponent: u32) -> Self {
        let half = |end: &N| Self::point(end.clone()).hull(&Self::integer(0, self.bits()));
        match exponent {
            0 => Interval::integer(1, self.bits()),
            1 => self.clone(),
            _ if exponent.is_multiple_of(2) => self.square().natural_power(exponent / 2),
            _ if self.lo.sign().is_lt() && self.hi.sign().is_gt() => {
                let [below, above] = [&self.lo, &self.hi].map(|e| half(e).natural_power(exponent));
                below.hull(&above)
            }
            _ => self.mul(&self.natural_power(exponent - 1)),
        }
    }
}
