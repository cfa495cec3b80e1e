//! The work of a special function at a point, told in advance, since one call can take minutes.
//!
//! Only the limits read it. The factors are fitted to timings, on the side of too much.

use super::bessel::recurrence_bits;
use crate::arithmetic::effort::long_product;
use miranda_traces::Bessel;
use miranda_traces::Special::{self, *};
use rug::Float;

pub fn price(function: Special, x: &Float, bits: u32) -> usize {
    let bits = bits as usize;
    let size = x.as_abs().to_u32_saturating().unwrap_or(u32::MAX) as usize;
    // Large and small operands cost as if they had more bits.
    let exponent = x.get_exp().unwrap_or(0).unsigned_abs() as usize;
    // A series of so many terms.
    let series = |terms: usize, bits: usize| terms.saturating_mul(long_product(bits + exponent));
    match function {
        Erf | Erfc => {
            // Far out, both have short series. That of erfc starts at a power of two.
            let far = if function == Erf {
                bits
            } else {
                4 * (bits + 32).next_power_of_two()
            };
            let square = Some(size.saturating_mul(size)).filter(|square| *square <= far);
            let square = square.unwrap_or(0);
            let each = if function == Erf { 1 } else { 2 + bits / 256 };
            series(8 + bits / 8 + each * square, bits + 3 * square)
        }
        Gamma | LnGamma => series(bits / 2 * (1 + bits / 1024), bits),
        Digamma => series(bits * (1 + bits / 1024), bits),
        LambertW => series(64 + bits / 4, 2 * bits),
        EllipK | EllipE => series(32, bits),
        AiryAi | AiryAiPrime => {
            let zeta = size.saturating_mul(size.isqrt() + 1).min(bits / 2 + 20);
            series(64 + bits / 2 + 3 * zeta, bits + 3 * zeta + exponent)
        }
        Cylinder(Bessel::I, order) => series(16 + bits / 4 + size + usize::from(order), bits),
        Cylinder(Bessel::K, order) => {
            let size = if size > bits / 2 + 21 { 0 } else { size };
            series(
                32 + bits / 2 + 8 * size + usize::from(order),
                bits + 3 * size,
            )
        }
        Cylinder(kind @ (Bessel::J | Bessel::Y), order) => {
            // Of MPFR's value. Near a zero, as many bits are lost as the operand has.
            let direct = |order: usize, long: usize| {
                if size > (3 * (long + bits) / 8 + 16).max(order.pow(2) / 2 + 2) {
                    return series(20 + long / 8, long);
                }
                let (each, more) = match kind == Bessel::Y {
                    true => ((4 + (size + order) / 32).min(12), order),
                    false => (1, order / 16),
                };
                series(each * (8 + long / 8 + size + more) / 2, long + 3 * size)
            };
            match recurrence_bits(kind, order, x, bits as u32).map(|long| long as usize) {
                Some(long) => direct(1, long)
                    .saturating_mul(2)
                    .saturating_add(series(usize::from(order) / 4, long)),
                None => direct(order.into(), bits),
            }
        }
    }
}
