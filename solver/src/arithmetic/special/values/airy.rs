//! Airy's function Ai, and its derivative.

use super::sums::{hankel, is_far, series, widened};
use rug::{Float, float::Constant, ops::Pow};

pub fn airy(is_derivative: bool, x: &Float, bits: u32) -> Float {
    let sign: i32 = if is_derivative { -1 } else { 1 };
    if x.is_infinite() {
        return Float::new(bits) * sign;
    }
    // The phase needs all its bits after the point.
    let long = bits + 2 * x.get_exp().unwrap_or(0).max(0).unsigned_abs();
    let size = widened(x, long).abs();
    let zeta = size.clone().sqrt() * &size * 2u32 / 3u32;
    if !is_far(&zeta, bits) {
        // The terms reach exp(ζ), and their sum may be about exp(-ζ).
        let lost = 3 * zeta.to_u32_saturating().unwrap_or(0);
        return near(is_derivative, &widened(x, bits + lost));
    }

    let [a, b, c, d] = hankel(if is_derivative { 2 } else { 1 }, &zeta, bits);
    let pi = Float::with_val(long, Constant::Pi);
    let scale = (size.sqrt().pow(-sign) / &pi).sqrt();
    if x.is_sign_positive() {
        return (a + b + c + d) * scale * (-zeta).exp() / (2 * sign);
    }
    let (sine, cosine) = (zeta - pi / 4u32).sin_cos(Float::new(bits));
    let (even, odd) = (a - c, b - d);
    match is_derivative {
        false => (cosine * even - sine * odd) * scale,
        true => (sine * even + cosine * odd) * scale,
    }
}

/// By the two power series that solve y″ = x·y.
fn near(is_derivative: bool, x: &Float) -> Float {
    let cube = x.clone().square() * x;
    let [f, g] = match is_derivative {
        false => [
            series(&cube, |k| (3 * k - 1) * 3 * k),
            series(&cube, |k| (3 * k + 1) * 3 * k) * x,
        ],
        true => [
            series(&cube, |k| (3 * k + 2) * 3 * k) * x * x / 2u32,
            series(&cube, |k| (3 * k - 2) * 3 * k),
        ],
    };
    let number = |value: u32| Float::with_val(x.prec(), value);
    let pi = Float::with_val(x.prec(), Constant::Pi);
    // -Ai′(0) = 1/∛(3·Γ(1/3)³), where that cube comes from an arithmetic-geometric mean.
    let mean = ((number(3).sqrt() + 2u32).sqrt() / 2u32).agm(&number(1));
    let cubed = number(16).cbrt() * &pi * &pi / (number(3).root(4) * mean);
    let steepness = (cubed * 3u32).cbrt().recip();
    f / (number(12).sqrt() * pi * &steepness) - g * steepness
}
