//! The complete elliptic integrals at a point, by the arithmetic-geometric mean.

use super::sums::{GUARD, Real};
use crate::arithmetic::Number;
use miranda_traces::Function::Sqrt;
use rug::Float;

/// K(m) = π / (2·M(1, √(1 - m))), and E(m) = K(m)·(1 - m/2 - the gaps).
pub fn elliptic(is_second_kind: bool, m: &Float, bits: u32) -> Option<Real> {
    let infinity = || Real::point(Float::infinity(bits));
    match is_second_kind {
        false if *m == 1 => return Some(infinity()),
        true if *m == 1 => return Some(Real::integer(1, bits)),
        false if m.is_infinite() => return Some(Real::integer(0, bits)),
        true if m.is_infinite() => return Some(infinity()),
        _ => {}
    }
    let bits = bits + GUARD;
    let (m, one) = (Real::at(m, bits), Real::integer(1, bits));
    let means = Means::of(one.sub(&m).apply(Sqrt)?)?;
    let first_kind = Real::pi(bits).over(2).mul(&means.limit.reciprocal()?);
    Some(match is_second_kind {
        false => first_kind,
        true => first_kind.mul(&one.sub(&m.over(2)).sub(&means.gaps)),
    })
}

/// From a₀ = 1 and b₀ > 0, by aₙ₊₁ = (aₙ + bₙ)/2 and bₙ₊₁ = √(aₙ·bₙ).
pub struct Means {
    /// It lies between each aₙ and bₙ.
    pub limit: Real,
    /// Σ 2ⁿ·((aₙ - bₙ)/2)² over n ≥ 0. Each term is at most half the one before.
    gaps: Real,
}

impl Means {
    pub fn of(mut b: Real) -> Option<Means> {
        let bits = b.bits();
        let mut a = Real::integer(1, bits);
        let mut gaps = Real::integer(0, bits);
        let mut weight = Real::integer(1, bits);
        // The gap soon doubles its leading zeros with each step, so no precision needs so many.
        for _ in 0..64 {
            let gap = a.sub(&b).over(2);
            let term = weight.mul(&gap.square());
            gaps = gaps.add(&term);
            (a, b) = (a.add(&b).over(2), a.mul(&b).apply(Sqrt)?);
            if gap.scale() < a.scale() - i64::from(bits / 2) {
                let (limit, gaps) = (a.hull(&b), gaps.give_or_take(&term));
                return Some(Means { limit, gaps });
            }
            weight = weight.add(&weight);
        }
        None
    }
}
