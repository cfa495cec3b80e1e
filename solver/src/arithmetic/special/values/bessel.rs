//! The Bessel functions of integer order.

use super::sums::{GUARD, hankel, is_far, series, terms, widened};
use miranda_traces::Bessel::{self, *};
use rug::{Assign, Float, float::Constant, float::Special::Infinity, ops::Pow};

pub fn bessel(kind: Bessel, order: i32, x: &Float, bits: u32) -> Float {
    let long = bits + GUARD;
    // In between, MPFR has a short series for the orders 0 and 1 alone, and the recurrence is stable.
    // For Y it is so from 0 on, and quicker there too if the order is high.
    let start = if kind == Y && order > 20 {
        0
    } else {
        order.max(long as i32 / 2 + 8)
    };
    let is_between = *x.as_abs() > start && *x.as_abs() <= i64::from(order).pow(2) / 2 + 1;
    match kind {
        J if !is_between => Float::with_val(bits, x.jn_ref(order)),
        Y if !is_between => Float::with_val(bits, x.yn_ref(order)),
        J => upward(
            kind,
            order,
            x,
            [0, 1].map(|k| Float::with_val(long, x.jn_ref(k))),
        ),
        Y => upward(
            kind,
            order,
            x,
            [0, 1].map(|k| Float::with_val(long, x.yn_ref(k))),
        ),
        I => growing(order.unsigned_abs(), &widened(x, long)),
        K if x.is_zero() => Float::with_val(bits, Infinity),
        K if x.is_infinite() => Float::new(bits),
        K if is_far(x, long) => upward(kind, order, x, decaying_far(&widened(x, long), long)),
        K => upward(kind, order, x, decaying_near(x, long)),
    }
}

/// From the orders 0 and 1, by Cₖ₊₁ = (2k/x)·Cₖ ∓ Cₖ₋₁.
fn upward(kind: Bessel, order: i32, x: &Float, [mut this, mut next]: [Float; 2]) -> Float {
    for k in 1..=order {
        let lead = next.clone() * (2 * k) / x;
        let after = if kind == K { lead + this } else { lead - this };
        (this, next) = (next, after);
    }
    this
}

fn growing(order: u32, x: &Float) -> Float {
    let half = x.clone() >> 1u32;
    let sum = series(&half.clone().square(), |k| k * (u64::from(order) + k));
    sum * half.pow(order) / Float::with_val(x.prec(), Float::factorial(order))
}

/// K₀ and K₁.
fn decaying_far(x: &Float, bits: u32) -> [Float; 2] {
    let root = (Float::with_val(bits, Constant::Pi) / x / 2u32).sqrt();
    let scale = root * (-x.clone()).exp();
    [0, 3].map(|thirds| {
        let [a, b, c, d] = hankel(thirds, x, bits);
        (a + b + c + d) * &scale
    })
}

/// K₀ and K₁, from one pass through the series of I₀.
fn decaying_near(x: &Float, bits: u32) -> [Float; 2] {
    // The terms reach exp(x), and their sum is about exp(-x).
    let x = widened(x, bits + 3 * x.to_u32_saturating().unwrap_or(0));
    let half = x.clone() >> 1u32;
    let mut weight = -(half.clone().ln() + Float::with_val(x.prec(), Constant::Euler));
    let [mut k0, mut i0, mut i1, mut part] = [0; 4].map(|zero| Float::with_val(x.prec(), zero));
    let add_term = |k: u64, term: &Float| {
        part.assign(term * &weight);
        k0 += &part;
        i0 += term;
        part.assign(term / (k + 1));
        i1 += &part;
        part.assign(1);
        part /= k + 1;
        weight += &part;
    };
    terms(&half.clone().square(), |k| k * k, add_term);
    // I₀·K₁ + I₁·K₀ = 1/x
    let k1 = (x.recip() - i1 * half * &k0) / i0;
    [k0, k1]
}
