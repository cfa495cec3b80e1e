//! What the reasons `nonzero` and `growth` know of the special functions.

use super::ranges::{at, moderate};
use super::slopes::slope;
use crate::arithmetic::{Interval, Number, effort};
use miranda_traces::Bessel;
use miranda_traces::Special::{self, *};

/// Whether the function is undefined at 0.
pub fn excludes_zero(function: Special) -> bool {
    match function {
        Gamma | LnGamma | Digamma | Cylinder(Bessel::Y | Bessel::K, _) => true,
        Erf | Erfc | LambertW | AiryAi | AiryAiPrime | EllipK | EllipE => false,
        Cylinder(Bessel::J | Bessel::I, _) => false,
    }
}

/// Whether the function has no zero. `is_positive` says that its operand is.
pub fn is_never_zero(function: Special, is_positive: bool) -> bool {
    match function {
        Erfc | Gamma | EllipK | Cylinder(Bessel::K, _) => true,
        AiryAi | AiryAiPrime => is_positive,
        Erf | LnGamma | Digamma | LambertW | EllipE => false,
        Cylinder(Bessel::J | Bessel::Y | Bessel::I, _) => false,
    }
}

/// Where a function f lies on all of an interval of large operands u.
pub enum Tail {
    /// f(u) ≥ exp(u)
    Soars,
    /// 0 ≤ f(u) ≤ exp(-u)
    Decays,
    /// 0 ≤ f(u) ≤ ln u
    Creeps,
}

pub fn tail<N: Number>(function: Special, u: &Interval<N>) -> Option<Tail> {
    let (tail, order) = match function {
        Gamma => (Tail::Soars, 0),
        Erfc | AiryAi => (Tail::Decays, 0),
        Cylinder(Bessel::K, order) => (Tail::Decays, order),
        Digamma | LambertW => (Tail::Creeps, 0),
        Erf | LnGamma | AiryAiPrime | EllipK | EllipE => return None,
        Cylinder(Bessel::J | Bessel::Y | Bessel::I, _) => return None,
    };
    let integer = |value| Interval::<N>::integer(value, u.bits());
    let start = integer(order.into()).square().add(&integer(8));
    (u.lo >= start.hi).then_some(tail)
}

/// A power p and an interval that holds f(u)/uᵖ, if |u| ≤ 1/4.
pub fn near_zero<N: Number>(function: Special, u: &Interval<N>) -> Option<(i32, Interval<N>)> {
    let bits = u.bits();
    let quarter = Interval::<N>::rational(&(1, 4).into(), bits);
    (u.abs().hi <= quarter.lo && !u.is_zero()).then_some(())?;
    match function {
        // These vanish at 0, so each is u times its slope between 0 and u.
        Erf | LambertW => Some((1, slope(function, &u.hull(&Interval::integer(0, bits)))?)),
        // The quotient is monotone in |u|, so it lies between its limit at 0 and its last value.
        Cylinder(kind, order @ 1..) => {
            let (power, limit) = leading_term(kind, order, bits)?;
            let reach = moderate(&u.abs()).hi;
            let last = at(function, &reach).mul(&Interval::point(reach).power(-power)?);
            Some((power, limit.hull(&last)))
        }
        Erfc | Gamma | LnGamma | Digamma | AiryAi | AiryAiPrime | EllipK | EllipE => None,
        Cylinder(_, 0) => None,
    }
}

/// Of a Bessel function of order n ≥ 1, at 0.
fn leading_term<N: Number>(kind: Bessel, order: u16, bits: u32) -> Option<(i32, Interval<N>)> {
    let n = i32::from(order);
    effort::reserve(usize::from(order) * effort::long_product(bits as usize)).then_some(())?;
    let integer = |value| Interval::integer(value, bits);
    // 2ⁿ⁻¹·(n - 1)!
    let evens = (1..n).fold(integer(1), |product, k| product.mul(&integer(2 * k)));
    Some(match kind {
        Bessel::J | Bessel::I => (n, evens.mul(&integer(2 * n)).reciprocal()?),
        Bessel::Y => (
            -n,
            evens
                .mul(&integer(-2))
                .mul(&Interval::pi(bits).reciprocal()?),
        ),
        Bessel::K => (-n, evens),
    })
}
