//! Airy's function Ai, or its derivative, at a point.

use super::elliptic::Means;
use super::sums::{GUARD, Real, hankel, is_far, series};
use miranda_traces::Function::{Cos, Exp, Sin, Sqrt};
use rug::Float;

pub fn airy(is_derivative: bool, x: &Float, bits: u32) -> Option<Real> {
    if x.is_infinite() {
        return x.is_sign_positive().then(|| Real::integer(0, bits));
    }
    let bits = bits + GUARD;
    // The phase needs all its bits after the point.
    let long = bits + 2 * x.get_exp().unwrap_or(0).max(0).unsigned_abs();
    let size = Real::at(x, long).abs();
    let zeta = size.add(&size).mul(&size.apply(Sqrt)?).over(3);
    if !is_far(&zeta.lo, bits) {
        // The terms reach exp(ζ), and their sum may be about exp(-ζ).
        let bits = bits + 3 * zeta.hi.to_u32_saturating()?;
        return near(is_derivative, &Real::at(x, bits));
    }

    let sums = hankel(if is_derivative { 2 } else { 1 }, &zeta)?;
    let pi = Real::pi(long);
    let power = size
        .apply(Sqrt)?
        .power(if is_derivative { 1 } else { -1 })?;
    let scale = power.mul(&pi.reciprocal()?).apply(Sqrt)?;
    if x.is_sign_positive() {
        let decay = scale.mul(&zeta.neg().apply(Exp)?).mul(&sums.plain).over(2);
        return Some(if is_derivative { decay.neg() } else { decay });
    }
    let phase = zeta.sub(&pi.over(4));
    let (sine, cosine) = (phase.apply(Sin)?, phase.apply(Cos)?);
    Some(scale.mul(&match is_derivative {
        false => cosine.mul(&sums.even).sub(&sine.mul(&sums.odd)),
        true => sine.mul(&sums.even).add(&cosine.mul(&sums.odd)),
    }))
}

/// Ai = Ai(0)·f + Ai′(0)·g, where f = 1 + x³/6 + … and g = x + x⁴/12 + … solve y″ = x·y.
fn near(is_derivative: bool, x: &Real) -> Option<Real> {
    let cube = x.power(3)?;
    let [f, g] = match is_derivative {
        false => [
            series(&cube, |k| (3 * k - 1) * 3 * k),
            series(&cube, |k| (3 * k + 1) * 3 * k).mul(x),
        ],
        true => [
            series(&cube, |k| (3 * k + 2) * 3 * k).mul(&x.square().over(2)),
            series(&cube, |k| (3 * k - 2) * 3 * k),
        ],
    };
    let [value, slope] = at_zero(x.bits())?;
    Some(value.mul(&f).add(&slope.mul(&g)))
}

/// Ai(0) and Ai′(0). They need Γ(1/3), which an arithmetic-geometric mean M gives far sooner than MPFR:
/// Ai′(0)³⁶ = M(1, cos(π/12))¹² / (3⁹·2¹⁶·π²⁴), and Ai(0)·Ai′(0) = -1 / (2·√3·π).
fn at_zero(bits: u32) -> Option<[Real; 2]> {
    let pi = Real::pi(bits);
    let mean = Means::of(pi.over(12).apply(Cos)?)?.limit;
    let power = mean
        .power(12)?
        .mul(&pi.power(-24)?)
        .over(3_u64.pow(9) << 16);
    let steepness = power.real_power(&Real::integer(1, bits).over(36))?;
    let root = Real::integer(12, bits).apply(Sqrt)?;
    Some([root.mul(&pi).mul(&steepness).reciprocal()?, steepness.neg()])
}
