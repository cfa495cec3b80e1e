//! Lambert's W at a point: the w ≥ -1 with w·exp(w) = x. That product rises with w, so any guess can
//! be verified.

use super::sums::Real;
use miranda_traces::Function::Exp;
use rug::Float;

/// Below -1/e, where there is no value to enclose, it gives one near -1.
pub fn lambert(x: &Float, bits: u32) -> Option<Real> {
    if x.is_zero() || x.is_infinite() {
        return Some(Real::point(x.clone()));
    }
    // Near -1/e, half of the bits are lost.
    let long = 2 * bits + 64;
    let least = Float::with_val(long, -1);
    let guess = guess(x, bits, long);
    let margin = guess.clone().abs() >> (bits + 8);
    let lo = (guess.clone() - &margin).max(&least);
    let hi = (guess + &margin).max(&least);

    let product = |w: &Float| {
        let w = Real::point(w.clone());
        Some(w.mul(&w.apply(Exp)?))
    };
    let is_below = lo == least || product(&lo)?.hi <= *x;
    let is_above = product(&hi)?.lo >= *x;
    match (is_below, is_above) {
        (true, true) => Some(Real::new(lo, hi)),
        (false, true) => Some(Real::new(least, hi)),
        (_, false) => Some(Real::at_least(least)),
    }
}

/// By Newton's method, from above. It is finite, and nothing else is claimed of it.
fn guess(x: &Float, bits: u32, long: u32) -> Float {
    let x = Float::with_val(long, x);
    let excess = Float::with_val(long, 1).exp() * &x + 1u32;
    if excess <= 0 {
        return Float::with_val(long, -1);
    }
    let mut w = ((excess * 2u32).sqrt() - 1u32).min(&x.clone().ln_1p());
    for _ in 0..64 {
        let step = (w.clone() - (-w.clone()).exp() * &x) / (w.clone() + 1u32);
        if !step.is_finite() || (step.clone() << (bits + 16)).abs() < *w.as_abs() {
            break;
        }
        w -= step;
    }
    w
}
