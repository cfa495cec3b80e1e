//! The two kinds of series behind the Airy and the modified Bessel functions.

use rug::Float;

/// The bits beyond those of the result, for the roundings of a long sum.
pub const GUARD: u32 = 32;

/// The same number, with at least so many bits.
pub fn widened(x: &Float, bits: u32) -> Float {
    Float::with_val(bits.max(x.prec()), x)
}

/// Whether `part` is so many bits smaller than `whole`.
pub fn is_negligible(part: &Float, whole: &Float, bits: u32) -> bool {
    let scale = |value: &Float| i64::from(value.get_exp().unwrap_or(i32::MIN));
    part.is_zero() || scale(part) < scale(whole) - i64::from(bits)
}

/// Visits the terms t₀ = 1, tₖ = tₖ₋₁ · z / divisor(k), until they no longer count beside the greatest.
pub fn terms(z: &Float, divisor: impl Fn(u64) -> u64, mut visit: impl FnMut(u64, &Float)) {
    let mut term = Float::with_val(z.prec(), 1);
    let mut greatest = Float::with_val(2, 1);
    let mut k = 0;
    while !is_negligible(&term, &greatest, z.prec()) {
        visit(k, &term);
        k += 1;
        term *= z;
        term /= divisor(k);
        greatest.max_mut(&term.as_abs());
    }
}

pub fn series(z: &Float, divisor: impl Fn(u64) -> u64) -> Float {
    let mut sum = Float::new(z.prec());
    terms(z, divisor, |_, term| sum += term);
    sum
}

/// Whether `hankel` is accurate to so many bits. Its least term is about exp(-2x).
pub fn is_far(x: &Float, bits: u32) -> bool {
    *x >= 3 * bits / 8
}

/// The terms of Hankel's expansion at x, for an order of so many thirds. They are added up by the
/// remainder that their number leaves by 4.
pub fn hankel(thirds: i64, x: &Float, bits: u32) -> [Float; 4] {
    let one = Float::with_val(bits, 1);
    let inverse = one.clone() / x;
    let mut sums = [0; 4].map(|zero| Float::with_val(bits, zero));
    let mut term = one.clone();
    // From k = 2x on, the terms grow again.
    let mut k = 0_i64;
    while !is_negligible(&term, &one, bits) && *x > k / 2 {
        sums[k as usize % 4] += &term;
        k += 1;
        term *= &inverse;
        term *= 4 * thirds.pow(2) - 9 * (2 * k - 1).pow(2);
        term /= 72 * k;
    }
    sums
}
