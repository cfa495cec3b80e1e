//! Closed intervals, and their algebraic operations.

use super::real::Real;
use miranda_traces::{Dyadic, Span};
use rug::{
    Float, Rational,
    float::{Constant, Round},
};

/// Never empty: `lo` ≤ `hi`, `lo` < +∞ and `hi` > -∞.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval<R> {
    pub lo: R,
    pub hi: R,
}

/// A lower bound on a result that was rounded to `value` with so many half-units of error.
/// Zero is taken to be exact.
#[inline(always)]
pub fn down<R: Real>(value: &R, roundings: f64) -> R {
    if let Some(stepped) = value.stepped(-2.0 * roundings) {
        return stepped;
    }
    let size = value.abs();
    if size >= R::tiny() && size <= R::huge() {
        return value.sub(&size.mul(&R::epsilon().times(roundings)));
    }
    match (value.is_negative(), size < R::tiny()) {
        (false, true) => R::zero(),
        (true, true) => R::tiny().times(-2.0),
        (false, false) => R::huge().times(0.5),
        (true, false) => R::infinity().neg(),
    }
}

#[inline(always)]
pub fn up<R: Real>(value: &R, roundings: f64) -> R {
    value
        .stepped(2.0 * roundings)
        .unwrap_or_else(|| down(&value.neg(), roundings).neg())
}

/// A lower bound on a product, in which 0 · ∞ is 0.
#[inline(always)]
fn product_down<R: Real>(a: &R, b: &R) -> R {
    let product = a.mul(b);
    if a.is_zero() || b.is_zero() {
        R::zero()
    } else if product.is_zero() && a.is_negative() != b.is_negative() {
        R::tiny().neg()
    } else {
        down(&product, 1.0)
    }
}

impl<R: Real> Interval<R> {
    #[inline(always)]
    pub fn new(lo: R, hi: R) -> Self {
        Interval { lo, hi }
    }

    #[inline(always)]
    pub fn point(value: R) -> Self {
        Interval::new(value.clone(), value)
    }

    #[inline(always)]
    pub fn of(value: f64) -> Self {
        Interval::point(R::of(value))
    }

    /// From `-radius` to `radius`.
    #[inline(always)]
    pub fn around_zero(radius: R) -> Self {
        Interval::new(radius.neg(), radius)
    }

    /// Encloses `centre` ± `radius`.
    pub fn ball(centre: &R, radius: &R) -> Self {
        Interval::point(centre.clone()).add(&Interval::around_zero(radius.clone()))
    }

    pub fn at_least(lo: R) -> Self {
        Interval::new(lo, R::infinity())
    }

    pub fn at_most(hi: R) -> Self {
        Interval::new(R::infinity().neg(), hi)
    }

    pub fn whole() -> Self {
        Interval::at_most(R::infinity())
    }

    pub fn from_floats(lo: &Float, hi: &Float) -> Self {
        let (lo, hi) = (R::from_float(lo, Round::Down), R::from_float(hi, Round::Up));
        Interval::new(down(&lo, 0.0), up(&hi, 0.0))
    }

    pub fn convert<S: Real>(&self) -> Interval<S> {
        Interval::from_floats(&self.lo.to_float(), &self.hi.to_float())
    }

    pub fn convert_all<S: Real>(ranges: &[Self]) -> Vec<Interval<S>> {
        ranges.iter().map(Interval::convert).collect()
    }

    pub fn pi() -> Self {
        let end = |round| Float::with_val_round(R::bits(), Constant::Pi, round).0;
        Interval::from_floats(&end(Round::Down), &end(Round::Up))
    }

    pub fn rational(value: &Rational) -> Self {
        let end = |round| Float::with_val_round(R::bits(), value, round).0;
        Interval::from_floats(&end(Round::Down), &end(Round::Up))
    }

    pub fn from_span(span: &Span) -> Self {
        let end = |end: &Option<Dyadic>, round, infinity: f64| match end {
            Some(Dyadic { mantissa, exponent }) => {
                Float::with_val_round(R::bits(), mantissa.to_integer(), round).0 << *exponent as i32
            }
            None => infinity.to_float(),
        };
        let lo = end(&span.lower, Round::Down, f64::NEG_INFINITY);
        Interval::from_floats(&lo, &end(&span.upper, Round::Up, f64::INFINITY))
    }

    pub fn to_span(&self) -> Span {
        let end = |end: &R| end.is_finite().then(|| end.to_dyadic());
        Span {
            lower: end(&self.lo),
            upper: end(&self.hi),
        }
    }

    #[inline(always)]
    pub fn width(&self) -> R {
        self.hi.sub(&self.lo)
    }

    /// Of a bounded interval.
    #[inline(always)]
    pub fn mid(&self) -> R {
        self.lo.add(&self.hi).times(0.5)
    }

    /// The greatest absolute value.
    #[inline(always)]
    pub fn magnitude(&self) -> R {
        self.lo.neg().greatest(&self.hi)
    }

    /// The number of the interval that is nearest to `value`.
    #[inline(always)]
    pub fn nearest(&self, value: &R) -> R {
        value.greatest(&self.lo).least(&self.hi)
    }

    #[inline(always)]
    pub fn is_bounded(&self) -> bool {
        self.lo.is_finite() && self.hi.is_finite()
    }

    /// Encloses the distances to `other`, rounded to nearest. It misses zero if they are disjoint.
    pub fn gap_to(&self, other: &Self) -> Self {
        Interval::new(self.lo.sub(&other.hi), self.hi.sub(&other.lo))
    }

    /// Whether all of it is too large for this arithmetic.
    pub fn overflows(&self) -> bool {
        self.abs().lo >= R::huge().times(0.25)
    }

    pub fn is_zero(&self) -> bool {
        self.lo.is_zero() && self.hi.is_zero()
    }

    #[inline(always)]
    pub fn misses_zero(&self) -> bool {
        self.lo.is_positive() || self.hi.is_negative()
    }

    /// Whether it has numbers of both signs.
    #[inline(always)]
    pub fn straddles_zero(&self) -> bool {
        self.lo.is_negative() && self.hi.is_positive()
    }

    #[inline(always)]
    pub fn within(&self, other: &Self) -> bool {
        other.lo <= self.lo && self.hi <= other.hi
    }

    #[inline(always)]
    pub fn hull(&self, other: &Self) -> Self {
        Interval::new(self.lo.least(&other.lo), self.hi.greatest(&other.hi))
    }

    #[inline(always)]
    pub fn intersect(&self, other: &Self) -> Option<Self> {
        let common = Interval::new(self.lo.greatest(&other.lo), self.hi.least(&other.hi));
        (common.lo <= common.hi).then_some(common)
    }

    /// The intersection, or the nearer end of `other` if that is empty.
    #[inline(always)]
    pub fn clamp(&self, other: &Self) -> Self {
        Interval::new(other.nearest(&self.lo), other.nearest(&self.hi))
    }

    #[inline(always)]
    pub fn neg(&self) -> Self {
        Interval::new(self.hi.neg(), self.lo.neg())
    }

    #[inline(always)]
    pub fn add(&self, other: &Self) -> Self {
        let (lo, hi) = (self.lo.add(&other.lo), self.hi.add(&other.hi));
        Interval::new(down(&lo, 1.0), up(&hi, 1.0))
    }

    #[inline(always)]
    pub fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    #[inline(always)]
    pub fn mul(&self, other: &Self) -> Self {
        if R::TIGHT {
            return self.careful_mul(other);
        }
        // Where products are dear, signs tell which two are needed.
        if !R::FAST
            && self.is_bounded()
            && other.is_bounded()
            && self.misses_zero()
            && other.misses_zero()
        {
            let (a, b) = if other.lo.is_positive() {
                (&self.lo, &self.hi)
            } else {
                (&self.hi, &self.lo)
            };
            let (c, d) = if self.lo.is_positive() {
                (&other.lo, &other.hi)
            } else {
                (&other.hi, &other.lo)
            };
            return Interval::new(down(&a.mul(c), 1.0), up(&b.mul(d), 1.0));
        }
        let (a, b) = (self.lo.mul(&other.lo), self.lo.mul(&other.hi));
        let (c, d) = (self.hi.mul(&other.lo), self.hi.mul(&other.hi));
        let lo = a.least(&b).least(&c.least(&d));
        let hi = a.greatest(&b).greatest(&c.greatest(&d));
        let (lo_size, hi_size) = (lo.abs(), hi.abs());
        // The sum is NaN or infinite if any product is.
        let in_range = a.add(&b).add(&c.add(&d)).abs().add(&lo_size).add(&hi_size) < R::huge();
        if in_range && lo_size.least(&hi_size) >= R::tiny() {
            let epsilon = R::epsilon();
            return Interval::new(
                lo.sub(&lo_size.mul(&epsilon)),
                hi.add(&hi_size.mul(&epsilon)),
            );
        }
        self.careful_mul(other)
    }

    /// Rounds each product of ends on its own. It allows for zero, infinity, underflow and overflow.
    fn careful_mul(&self, other: &Self) -> Self {
        let lowest = |u: &Self| {
            let with = |end: &R| product_down(end, &other.lo).least(&product_down(end, &other.hi));
            with(&u.lo).least(&with(&u.hi))
        };
        Interval::new(lowest(self), lowest(&self.neg()).neg())
    }

    #[inline(always)]
    pub fn scale(&self, factor: &R) -> Self {
        let (least, greatest) = match factor.is_negative() {
            true => (&self.hi, &self.lo),
            false => (&self.lo, &self.hi),
        };
        let hi = product_down(greatest, &factor.neg()).neg();
        Interval::new(product_down(least, factor), hi)
    }

    #[inline(always)]
    pub fn abs(&self) -> Self {
        let lo = self.lo.greatest(&self.hi.neg()).greatest(&R::zero());
        Interval::new(lo, self.magnitude())
    }

    pub fn min(&self, other: &Self) -> Self {
        Interval::new(self.lo.least(&other.lo), self.hi.least(&other.hi))
    }

    pub fn max(&self, other: &Self) -> Self {
        self.neg().min(&other.neg()).neg()
    }

    #[inline(always)]
    pub fn square(&self) -> Self {
        let size = self.abs();
        let hi = product_down(&size.hi, &size.hi.neg()).neg();
        Interval::new(down(&size.lo.mul(&size.lo), 1.0), hi)
    }

    #[inline]
    pub fn reciprocal(&self) -> Option<Self> {
        let lowest = |u: &Self| match u.hi.is_zero() {
            true => R::infinity().neg(),
            false => down(&R::of(1.0).div(&u.hi), 1.0),
        };
        match self.straddles_zero() {
            true => Some(Interval::whole()),
            false if self.is_zero() => None,
            false => Some(Interval::new(lowest(self), lowest(&self.neg()).neg())),
        }
    }

    #[inline]
    pub fn power(&self, exponent: i32) -> Option<Self> {
        let times = exponent.unsigned_abs();
        let base = if times.is_multiple_of(2) {
            self.abs()
        } else {
            self.clone()
        };
        // Squaring doubles a relative error, so n roundings cover any order of the products.
        let lowest = |end: &R| {
            let power = natural_power(end, times);
            match power.is_zero() && end.is_negative() {
                true => R::tiny().neg(),
                false => down(&power, f64::from(times)),
            }
        };
        let highest = match (base.hi.is_positive(), natural_power(&base.hi, times)) {
            (true, power) if power.is_zero() => R::tiny(),
            (_, power) => up(&power, f64::from(times)),
        };
        let power = Interval::new(lowest(&base.lo), highest);
        if exponent < 0 {
            power.reciprocal()
        } else {
            Some(power)
        }
    }
}

#[inline(always)]
pub fn natural_power<R: Real>(base: &R, exponent: u32) -> R {
    let (mut power, mut square, mut rest) = (R::of(1.0), base.clone(), exponent);
    loop {
        if rest % 2 == 1 {
            power = power.mul(&square);
        }
        rest /= 2;
        if rest == 0 {
            return power;
        }
        square = square.mul(&square);
    }
}
