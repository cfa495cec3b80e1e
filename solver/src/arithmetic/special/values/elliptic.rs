//! The complete elliptic integrals and their derivatives, by the arithmetic-geometric mean.

use super::sums::{is_negligible, widened};
use rug::{Float, float::Constant, float::Special::Infinity};

pub fn value(is_second_kind: bool, m: &Float, bits: u32) -> Float {
    match is_second_kind {
        false if *m == 1 => Float::with_val(bits, Infinity),
        true if *m == 1 => Float::with_val(bits, 1),
        false if m.is_infinite() => Float::new(bits),
        true if m.is_infinite() => Float::with_val(bits, Infinity),
        false => by_means(m, bits).0,
        true => {
            let (first_kind, share) = by_means(m, bits);
            first_kind * (1u32 - share * m)
        }
    }
}

/// For a finite m < 1.
pub fn derivative(is_second_kind: bool, m: &Float, bits: u32) -> Float {
    let (first_kind, share) = by_means(m, bits);
    match is_second_kind {
        false => first_kind * (1u32 - share) / (1u32 - widened(m, bits)) / 2u32,
        true => first_kind * share / -2,
    }
}

/// K, and the S with E = K·(1 - m·S). Its terms need no division by m, and no difference of means.
fn by_means(m: &Float, bits: u32) -> (Float, Float) {
    // Each step doubles the relative error of the gap.
    let bits = bits + 32;
    let mut a = Float::with_val(bits, 1);
    let mut b = (1u32 - widened(m, bits)).sqrt();
    // The squared half gap between the means, over m.
    let mut gap = a.clone();
    let mut share = Float::with_val(bits, 0.5);
    for step in 0..64_u32 {
        (a, b) = ((a.clone() + &b) / 2u32, (a * b).sqrt());
        gap = (gap / &a / 4u32).square() * m;
        let term = gap.clone() << step;
        share += &term;
        let have_met = is_negligible(&(a.clone() - &b), &a, bits - 8);
        if have_met && is_negligible(&term, &share, bits - 8) {
            break;
        }
    }
    (Float::with_val(bits, Constant::Pi) / a / 2u32, share)
}
