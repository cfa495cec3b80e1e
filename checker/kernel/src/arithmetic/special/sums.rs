//! The two kinds of series behind the Airy and the modified Bessel functions, with their remainders.

use crate::arithmetic::Interval;
use rug::{Float, float::Round};

pub type Real = Interval<Float>;

/// The bits beyond those of the result, for the roundings of a long sum.
pub const GUARD: u32 = 40;

impl Real {
    /// `x` has at most so many bits.
    pub(super) fn at(x: &Float, bits: u32) -> Real {
        Real::point(x.clone()).convert(bits)
    }

    /// Divides by a positive integer.
    pub(super) fn over(&self, divisor: u64) -> Real {
        let end = |end: &Float, round| Float::with_val_round(self.bits(), end / divisor, round).0;
        Real::new(end(&self.lo, Round::Down), end(&self.hi, Round::Up))
    }

    /// Adds a remainder that is no larger in size than `bound`.
    pub(super) fn give_or_take(&self, bound: &Real) -> Real {
        self.add(&bound.hull(&bound.neg()))
    }

    /// The size is below 2 to this power.
    pub(super) fn scale(&self) -> i64 {
        let exponent = |end: &Float| end.get_exp().unwrap_or(i32::MIN);
        exponent(&self.lo).max(exponent(&self.hi)).into()
    }
}

/// Visits the terms t₀ = 1, tₖ = tₖ₋₁ · z / divisor(k) of a power series, whose divisors rise. It stops
/// at a negligible term from which on each is at most half the one before, and returns that term.
pub fn terms(z: &Real, divisor: impl Fn(u64) -> u64, mut visit: impl FnMut(u64, &Real)) -> Real {
    let twice = z.add(z).abs().hi;
    let mut term = Real::integer(1, z.bits());
    let mut greatest = term.scale();
    for k in 0.. {
        visit(k, &term);
        greatest = greatest.max(term.scale());
        if term.scale() < greatest - i64::from(z.bits()) && twice <= divisor(k + 1) {
            break;
        }
        term = term.mul(z).over(divisor(k + 1));
    }
    term
}

/// The sum of all those terms. The rest is no larger than the last that is visited.
pub fn series(z: &Real, divisor: impl Fn(u64) -> u64) -> Real {
    let mut sum = Real::integer(0, z.bits());
    let last = terms(z, divisor, |_, term| sum = sum.add(term));
    sum.give_or_take(&last)
}

/// Whether `hankel` is accurate to so many bits at this point. Its least term is about exp(-2x).
pub fn is_far(x: &Float, bits: u32) -> bool {
    *x >= bits / 2
}

/// Hankel's expansions at x > 0, for an order ν ≤ 1 of so many `thirds`.
pub struct Hankel {
    /// a₀ + a₁ + a₂ + …, for decay.
    pub plain: Real,
    /// a₀ - a₂ + a₄ - …, for waves.
    pub even: Real,
    /// a₁ - a₃ + a₅ - …, for waves.
    pub odd: Real,
}

/// The terms are a₀ = 1, aₖ = aₖ₋₁ · (4ν² - (2k - 1)²) / (8kx). The sums diverge, but the error of
/// each is no larger than the first term that it leaves out.
pub fn hankel(thirds: i64, x: &Real) -> Option<Hankel> {
    let bits = x.bits();
    let inverse = x.reciprocal()?;
    let next = |term: &Real, k: u32| {
        let top = 4 * thirds.pow(2) - 9 * (2 * i64::from(k) - 1).pow(2);
        let ratio = Real::point(Float::with_val(bits.max(64), top)).mul(&inverse);
        term.mul(&ratio).over(72 * u64::from(k))
    };
    // The sums of the terms whose numbers leave each remainder by 4.
    let mut sums = [0; 4].map(|zero| Real::integer(zero, bits));
    let mut term = Real::integer(1, bits);
    let mut k = 0;
    while k < 4 || k < bits && term.scale() > -i64::from(bits) {
        sums[k as usize % 4] = sums[k as usize % 4].add(&term);
        k += 1;
        term = next(&term, k);
    }
    let left_out = term.hull(&next(&term, k + 1));
    let [a, b, c, d] = sums;
    Some(Hankel {
        plain: a.add(&b).add(&c).add(&d).give_or_take(&left_out),
        even: a.sub(&c).give_or_take(&left_out),
        odd: b.sub(&d).give_or_take(&left_out),
    })
}
