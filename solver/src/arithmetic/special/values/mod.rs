//! Values of the special functions at a point, in floating point.
//!
//! The kernel has its own, with proved bounds. So a fault here can get a certificate rejected, but not
//! accepted.

mod airy;
mod bessel;
mod elliptic;
mod sums;

use miranda_traces::Bessel;
use miranda_traces::Special::{self, *};
use rug::{Float, Integer, Rational};
use sums::{GUARD, widened};

/// Beyond this, the series of Iₙ is too long to sum. The format has the same limit.
pub const GREATEST_FOR_I: f64 = 16384.0;
/// A longer factorial is not worth knowing exactly.
const GREATEST_EXACT_GAMMA: u32 = 20;

/// The value, or the limit, in the closure of the domain and away from the poles of Γ.
///
/// It is right to so many bits. Where Ai, Ai′, J or Y oscillates, those are bits of the amplitude. A
/// value that is too small for MPFR is a zero of the right sign.
pub fn value(function: Special, x: &Float, bits: u32) -> Float {
    match function {
        Erf => Float::with_val(bits, x.erf_ref()),
        Erfc => Float::with_val(bits, x.erfc_ref()),
        Gamma => Float::with_val(bits, x.gamma_ref()),
        LnGamma => widened(x, bits).ln_abs_gamma().0,
        Digamma => Float::with_val(bits, x.digamma_ref()),
        LambertW => lambert(x, bits),
        AiryAi | AiryAiPrime => airy::airy(function == AiryAiPrime, x, bits + GUARD),
        EllipK | EllipE => elliptic::value(function == EllipE, x, bits + GUARD),
        Cylinder(kind, order) => bessel::bessel(kind, order.into(), x, bits),
    }
}

/// The derivative of ψ for x > 0, or of K or E for x < 1. `None` for the other functions, whose
/// derivatives have formulas that lose no bits.
pub fn derivative(function: Special, x: &Float, bits: u32) -> Option<Float> {
    match function {
        Digamma => Some(trigamma(x, bits)),
        EllipK | EllipE => Some(elliptic::derivative(function == EllipE, x, bits + GUARD)),
        Erf | Erfc | Gamma | LnGamma | LambertW | AiryAi | AiryAiPrime | Cylinder(..) => None,
    }
}

/// The value, where it is one of the integers that the checker knows exactly.
pub fn exact(function: Special, x: &Rational) -> Option<Integer> {
    let at = x.is_integer().then(|| x.numer().to_u32())??;
    match (function, at) {
        (Erfc | Cylinder(Bessel::J | Bessel::I, 0), 0) | (EllipE, 1) => Some(1.into()),
        (Erf | LambertW | Cylinder(Bessel::J | Bessel::I, _), 0) => Some(0.into()),
        (LnGamma, 1 | 2) => Some(0.into()),
        (Gamma, 1..=GREATEST_EXACT_GAMMA) => Some(Integer::factorial(at - 1).into()),
        _ => None,
    }
}

/// By a central difference, whose error falls with the square of the step.
fn trigamma(x: &Float, bits: u32) -> Float {
    let x = widened(x, 3 * bits / 2 + 2 * GUARD);
    let step = x.clone() >> (bits / 2 + 8);
    let rise = (x.clone() + &step).digamma() - (x - &step).digamma();
    rise / step / 2u32
}

/// By Newton's method on w·exp(w) = x, from above. Below -1/e it gives -1.
fn lambert(x: &Float, bits: u32) -> Float {
    if x.is_zero() || x.is_infinite() {
        return x.clone();
    }
    // Near -1/e, half of the bits are lost.
    let is_near_edge = *x < -0.3;
    let x = widened(x, if is_near_edge { 2 * bits } else { bits } + GUARD);
    let mut w = x.clone().ln_1p();
    if is_near_edge {
        let excess = Float::with_val(x.prec(), 1).exp() * &x + 1u32;
        if excess <= 0 {
            return Float::with_val(bits, -1);
        }
        w = (excess * 2u32).sqrt() - 1u32;
    }
    for _ in 0..64 {
        let step = (w.clone() - (-w.clone()).exp() * &x) / (w.clone() + 1u32);
        if !step.is_finite() || sums::is_negligible(&step, &w, bits + 8) {
            break;
        }
        w -= step;
    }
    w
}
