//! Floating-point numbers that round to nearest, and the doubles of the fast path.

use super::functions::facts;
use miranda_traces::{Dyadic, Function, Int};
use rug::{Float, Rational, float::Round};

pub trait Real: Clone + PartialOrd + std::fmt::Debug + 'static {
    /// Whether these are hardware doubles.
    const FAST: bool;
    /// Whether a result that is exact keeps an interval's end where it is.
    const TIGHT: bool = false;

    fn bits() -> u32;
    /// Results smaller than this may have underflowed.
    fn tiny() -> Self;
    /// Results larger than this count as infinite. Millions of them still add up to a finite sum.
    fn huge() -> Self;
    fn of(value: f64) -> Self;
    fn from_float(value: &Float, round: Round) -> Self;
    fn to_f64(&self) -> f64;
    fn to_float(&self) -> Float;
    /// Exact, for a finite number.
    fn to_dyadic(&self) -> Dyadic;

    fn add(&self, other: &Self) -> Self;
    fn sub(&self, other: &Self) -> Self;
    fn mul(&self, other: &Self) -> Self;
    fn div(&self, other: &Self) -> Self;
    fn neg(&self) -> Self;
    fn abs(&self) -> Self;
    fn floor(&self) -> Self;
    /// Within one unit in the last place.
    fn apply(&self, function: Function) -> Self;
    /// Approximately the `index`-th root of a number ≥ 0.
    fn root(&self, index: u32) -> Self;
    /// The e with 2^e ≤ |self| < 2^(e+1); very low for zero and very high for infinity.
    fn exponent(&self) -> i32;
    /// 2^`exponent`, or the nearest power of two that is a normal number.
    fn two_to(exponent: i32) -> Self;
    fn is_finite(&self) -> bool;
    /// Comparisons with zero, which are false for NaN.
    fn is_positive(&self) -> bool;
    fn is_negative(&self) -> bool;
    fn is_zero(&self) -> bool;

    /// So many units in the last place further, if this arithmetic has a quick way there.
    #[inline(always)]
    fn stepped(&self, _units: f64) -> Option<Self> {
        None
    }

    #[inline(always)]
    fn zero() -> Self {
        Self::of(0.0)
    }

    #[inline(always)]
    fn infinity() -> Self {
        Self::of(f64::INFINITY)
    }

    fn nearest_to(value: &Rational) -> Self {
        match (value.is_integer(), value.numer().to_i32()) {
            (true, Some(small)) => Self::of(small.into()),
            _ => Self::from_float(&Float::with_val(Self::bits(), value), Round::Nearest),
        }
    }

    /// The distance from 1 to the next number.
    #[inline(always)]
    fn epsilon() -> Self {
        Self::two_to(1 - Self::bits() as i32)
    }

    #[inline(always)]
    fn times(&self, factor: f64) -> Self {
        self.mul(&Self::of(factor))
    }

    #[inline(always)]
    fn least(&self, other: &Self) -> Self {
        if self < other {
            self.clone()
        } else {
            other.clone()
        }
    }

    #[inline(always)]
    fn greatest(&self, other: &Self) -> Self {
        if self > other {
            self.clone()
        } else {
            other.clone()
        }
    }

    /// The multiple of 2^`grid` at or below `self`, which has few bits in a certificate.
    #[inline(always)]
    fn floor_to(&self, grid: i32) -> Self {
        let grid = grid.max(Self::tiny().exponent());
        if self.exponent().saturating_sub(grid) >= Self::bits() as i32 {
            return self.clone();
        }
        self.mul(&Self::two_to(-grid))
            .floor()
            .mul(&Self::two_to(grid))
    }

    #[inline(always)]
    fn ceil_to(&self, grid: i32) -> Self {
        self.neg().floor_to(grid).neg()
    }

    #[inline(always)]
    fn round_to(&self, grid: i32) -> Self {
        self.add(&Self::two_to(grid - 1)).floor_to(grid)
    }

    /// The nearest number of so many significant bits.
    fn shorten(&self, bits: u32) -> Self {
        match self.is_finite() && self.abs() > Self::tiny() {
            true => self.round_to(self.exponent() + 1 - bits.min(Self::bits() - 1) as i32),
            false => Self::zero(),
        }
    }
}

/// The layout of a double: its lowest bits are the fraction, and the next the biased exponent.
const FRACTION_BITS: i32 = 52;
const EXPONENT_MASK: u64 = 0x7ff;
const BIAS: i32 = 1023;

impl Real for f64 {
    const FAST: bool = true;

    #[inline(always)]
    fn bits() -> u32 {
        f64::MANTISSA_DIGITS
    }

    #[inline(always)]
    fn tiny() -> f64 {
        f64::two_to(-960)
    }

    #[inline(always)]
    fn huge() -> f64 {
        f64::two_to(996)
    }

    #[inline(always)]
    fn of(value: f64) -> f64 {
        value
    }

    fn from_float(value: &Float, round: Round) -> f64 {
        value.to_f64_round(round)
    }

    #[inline(always)]
    fn to_f64(&self) -> f64 {
        *self
    }

    fn to_float(&self) -> Float {
        Float::with_val(f64::MANTISSA_DIGITS, *self)
    }

    #[inline]
    fn to_dyadic(&self) -> Dyadic {
        let field = self.to_bits() >> FRACTION_BITS & EXPONENT_MASK;
        let fraction = self.to_bits() & ((1 << FRACTION_BITS) - 1);
        let size = (fraction | u64::from(field != 0) << FRACTION_BITS) as i64;
        let zeros = size.trailing_zeros() % i64::BITS;
        Dyadic {
            mantissa: Int::Small(if *self < 0.0 { -size } else { size } >> zeros),
            exponent: match size {
                0 => 0,
                _ => field.max(1) as i64 - i64::from(BIAS + FRACTION_BITS) + i64::from(zeros),
            },
        }
    }

    #[inline(always)]
    fn add(&self, other: &f64) -> f64 {
        self + other
    }

    #[inline(always)]
    fn sub(&self, other: &f64) -> f64 {
        self - other
    }

    #[inline(always)]
    fn mul(&self, other: &f64) -> f64 {
        self * other
    }

    #[inline(always)]
    fn div(&self, other: &f64) -> f64 {
        self / other
    }

    #[inline(always)]
    fn neg(&self) -> f64 {
        -self
    }

    #[inline(always)]
    fn abs(&self) -> f64 {
        f64::abs(*self)
    }

    /// Without SSE4.1, `f64::floor` is a library call.
    #[inline(always)]
    fn floor(&self) -> f64 {
        let shift = f64::two_to(FRACTION_BITS).copysign(*self);
        let nearest = if f64::abs(*self) < f64::two_to(FRACTION_BITS) {
            self + shift - shift
        } else {
            *self
        };
        nearest - f64::from(u8::from(nearest > *self))
    }

    #[inline]
    fn apply(&self, function: Function) -> f64 {
        (facts(function).double)(*self)
    }

    #[inline]
    fn root(&self, index: u32) -> f64 {
        match index {
            1 => *self,
            2 => self.sqrt(),
            3 => pxfm::f_cbrt(*self),
            4 => self.sqrt().sqrt(),
            _ => pxfm::f_exp(pxfm::f_log(*self) / f64::from(index)),
        }
    }

    #[inline(always)]
    fn exponent(&self) -> i32 {
        (self.to_bits() >> FRACTION_BITS & EXPONENT_MASK) as i32 - BIAS
    }

    #[inline(always)]
    fn two_to(exponent: i32) -> f64 {
        f64::from_bits(((exponent.clamp(1 - BIAS, BIAS) + BIAS) as u64) << FRACTION_BITS)
    }

    #[inline(always)]
    fn is_finite(&self) -> bool {
        f64::is_finite(*self)
    }

    #[inline(always)]
    fn is_positive(&self) -> bool {
        *self > 0.0
    }

    #[inline(always)]
    fn is_negative(&self) -> bool {
        *self < 0.0
    }

    #[inline(always)]
    fn is_zero(&self) -> bool {
        *self == 0.0
    }
}
