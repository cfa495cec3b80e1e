//! The Bessel functions of integer order at a point x ≥ 0.

use super::sums::{GUARD, Real, hankel, is_far, series, terms};
use crate::arithmetic::{Number, number::rounded};
use miranda_traces::Bessel::{self, *};
use miranda_traces::Function::{Exp, Ln, Sqrt};
use rug::{Float, float::Constant};

/// The bits for the recurrence of J or Y, if that is quicker than MPFR. Each of its steps widens an
/// interval by less than one and a half bits.
pub fn recurrence_bits(kind: Bessel, order: u16, x: &Float, bits: u32) -> Option<u32> {
    let order = u32::from(order);
    let long = bits + GUARD + 3 * order / 2;
    // In between, MPFR has a short series for the orders 0 and 1 alone. Before that, it is slow only
    // over a high order of Y.
    let start = if kind == Y && order > 100 {
        0
    } else {
        order.max(long / 2 + 8)
    };
    (*x > start && *x <= order.pow(2) / 2 + 1).then_some(long)
}

pub fn bessel(kind: Bessel, order: u16, x: &Float, bits: u32) -> Option<Real> {
    let n = i32::from(order);
    match (kind, recurrence_bits(kind, order, x, bits)) {
        (J, None) => Some(rounded(x.jn_ref(n), bits).into()),
        (Y, None) => Some(rounded(x.yn_ref(n), bits).into()),
        (J, Some(long)) => upward(
            kind,
            order,
            x,
            [0, 1].map(|k| rounded(x.jn_ref(k), long).into()),
        ),
        (Y, Some(long)) => upward(
            kind,
            order,
            x,
            [0, 1].map(|k| rounded(x.yn_ref(k), long).into()),
        ),
        (I, _) => growing(order, &Real::at(x, bits + GUARD)),
        (K, _) if x.is_zero() => Some(Real::point(Float::infinity(bits))),
        (K, _) if x.is_infinite() => Some(Real::integer(0, bits)),
        (K, _) if is_far(x, bits + GUARD) => upward(kind, order, x, decaying_far(x, bits + GUARD)?),
        (K, _) => upward(kind, order, x, decaying_near(x, bits + GUARD)?),
    }
}

/// From the orders 0 and 1, by Cₖ₊₁ = (2k/x)·Cₖ - Cₖ₋₁. For K the last term is added.
fn upward(kind: Bessel, order: u16, x: &Float, [mut this, mut next]: [Real; 2]) -> Option<Real> {
    let bits = this.bits();
    let inverse = Real::at(x, bits).reciprocal()?;
    for k in 1..=i32::from(order) {
        let lead = next.mul(&inverse).mul(&Real::integer(2 * k, bits));
        let after = if kind == K {
            lead.add(&this)
        } else {
            lead.sub(&this)
        };
        (this, next) = (next, after);
    }
    Some(this)
}

/// Iₙ(x) = (x/2)ⁿ · Σ (x/2)²ᵏ / (k!·(n + k)!)
fn growing(order: u16, x: &Real) -> Option<Real> {
    let n = u64::from(order);
    let half = x.over(2);
    let first = (1..=n).fold(half.power(order.into())?, |term, k| term.over(k));
    Some(first.mul(&series(&half.square(), |k| k * (n + k))))
}

/// K₀ and K₁, which are √(π/2x)·exp(-x) times Hankel's sum.
fn decaying_far(x: &Float, bits: u32) -> Option<[Real; 2]> {
    let x = Real::at(x, bits);
    let root = Real::pi(bits).over(2).mul(&x.reciprocal()?).apply(Sqrt)?;
    let scale = root.mul(&x.neg().apply(Exp)?);
    Some([hankel(0, &x)?, hankel(3, &x)?].map(|sums| scale.mul(&sums.plain)))
}

/// K₀(x) = Σ (1 + 1/2 + … + 1/k - ln(x/2) - γ) · (x/2)²ᵏ / k!², and K₁ from I₀·K₁ + I₁·K₀ = 1/x.
fn decaying_near(x: &Float, bits: u32) -> Option<[Real; 2]> {
    // The terms reach exp(x), and their sum is about exp(-x).
    let bits = bits + 3 * x.to_u32_saturating()?;
    let x = Real::at(x, bits);
    let euler = Real::from(rounded(Constant::Euler, bits));
    let mut weight = x.over(2).apply(Ln)?.add(&euler).neg();
    let mut sum = Real::integer(0, bits);
    let add_term = |k, term: &Real| {
        if k > 0 {
            weight = weight.add(&Real::integer(1, bits).over(k));
        }
        sum = sum.add(&term.mul(&weight));
    };
    let last = terms(&x.over(2).square(), |k| k * k, add_term);
    // The terms go on to halve, and the weights to grow by at most 1.
    let k0 = sum.give_or_take(&last.mul(&weight.abs().add(&Real::integer(2, bits))));
    let rest = x.reciprocal()?.sub(&growing(1, &x)?.mul(&k0));
    Some([k0, rest.mul(&growing(0, &x)?.reciprocal()?)])
}
