//! The special functions at a point.

use super::sums::Real;
use super::{airy::airy, bessel::bessel, elliptic::elliptic, lambert::lambert, price::price};
use crate::arithmetic::{effort, number::rounded};
use miranda_traces::Bessel;
use miranda_traces::Special::{self, *};
use rug::{Float, Integer, Rational};

/// Encloses the value, or the limit, at a moderate point in the closure of the domain. The point has
/// at most so many bits, and is no pole of Γ.
pub fn value(function: Special, x: &Float, bits: u32) -> [Float; 2] {
    let is_affordable = effort::reserve(price(function, x, bits));
    let enclosure = is_affordable.then(|| enclose(function, x, bits)).flatten();
    let Real { lo, hi } = enclosure.unwrap_or_else(|| Real::whole(bits)).convert(bits);
    [lo, hi]
}

/// The value, at those few points where it is known to be an integer.
pub fn exact(function: Special, x: &Rational) -> Option<Integer> {
    let at = x.is_integer().then(|| x.numer().to_u32())??;
    match (function, at) {
        (Erfc | Cylinder(Bessel::J | Bessel::I, 0), 0) | (EllipE, 1) => Some(1.into()),
        (Erf | LambertW | Cylinder(Bessel::J | Bessel::I, _), 0) => Some(0.into()),
        (LnGamma, 1 | 2) => Some(0.into()),
        (Gamma, 1..=20) => Some(Integer::factorial(at - 1).into()),
        _ => None,
    }
}

/// To give no enclosure is always sound.
fn enclose(function: Special, x: &Float, bits: u32) -> Option<Real> {
    match function {
        Erf => Some(rounded(x.erf_ref(), bits).into()),
        Erfc => Some(rounded(x.erfc_ref(), bits).into()),
        Gamma => Some(rounded(x.gamma_ref(), bits).into()),
        LnGamma => Some(ln_gamma(x, bits)),
        Digamma => Some(rounded(x.digamma_ref(), bits).into()),
        LambertW => lambert(x, bits),
        AiryAi | AiryAiPrime => airy(function == AiryAiPrime, x, bits),
        EllipK | EllipE => elliptic(function == EllipE, x, bits),
        Cylinder(kind, order) => bessel(kind, order, x, bits),
    }
}

fn ln_gamma(x: &Float, bits: u32) -> Real {
    let mut lo = Float::with_val(bits, x);
    let (_sign, rounding) = lo.ln_abs_gamma_round(rug::float::Round::Down);
    let mut hi = lo.clone();
    if rounding.is_ne() {
        hi.next_up();
    }
    Real::new(lo, hi)
}
