//! What the specification's reason `growth` knows of the special functions.

use super::{points::at, ranges::moderate, slopes::slope};
use crate::arithmetic::{Interval, Real};
use miranda_traces::Bessel;
use miranda_traces::Special::{self, *};

/// The lines for small operands hold up to here.
const NEAR: f64 = 0.25;
/// Those for large ones hold from here on.
const FAR: f64 = 8.0;

/// How f(u) compares with u.
pub enum Size<R> {
    /// No line applies, and the node counts by its plain enclosure.
    Plain,
    /// f(u) = uᵖ times a number in the interval.
    Power(i32, Interval<R>),
    /// f(u) ≥ exp(u)
    Soars,
    /// 0 ≤ f(u) ≤ exp(-u)
    Decays,
    /// 0 ≤ f(u) ≤ ln u
    Creeps,
}

/// `None` if a line might apply to the checker's narrower operand, and does not to this one.
pub fn size<R: Real>(function: Special, u: &Interval<R>) -> Option<Size<R>> {
    let tail = match function {
        Gamma => Some((Size::Soars, FAR)),
        Erfc | AiryAi => Some((Size::Decays, FAR)),
        Cylinder(Bessel::K, order) => Some((Size::Decays, FAR + f64::from(order).powi(2))),
        Digamma | LambertW => Some((Size::Creeps, FAR)),
        Erf | LnGamma | AiryAiPrime | EllipK | EllipE => None,
        Cylinder(Bessel::J | Bessel::Y | Bessel::I, _) => None,
    };
    if let Some((size, start)) = tail
        && u.hi >= R::of(start)
    {
        return (u.lo >= R::of(start)).then_some(size);
    }
    let is_near = u.magnitude() <= R::of(NEAR) && !u.is_zero();
    match function {
        _ if u.abs().lo > R::of(NEAR) => Some(Size::Plain),
        Erfc | Gamma | LnGamma | Digamma | AiryAi | AiryAiPrime | EllipK | EllipE => {
            Some(Size::Plain)
        }
        Cylinder(_, 0) => Some(Size::Plain),
        _ if !is_near => None,
        Erf | LambertW => Some(Size::Power(
            1,
            slope(function, &u.hull(&Interval::of(0.0)))?,
        )),
        Cylinder(kind, order) => {
            let (power, limit) = leading_term(kind, order)?;
            // In doubles, high powers of a smaller number would leave the range.
            let least = R::two_to(R::tiny().exponent() / 2 / i32::from(order));
            let reach = moderate(&u.abs()).hi.greatest(&least).least(&R::of(NEAR));
            let last = at(function, &reach).mul(&Interval::point(reach).power(-power)?);
            Some(Size::Power(power, limit.hull(&last)))
        }
    }
}

/// Of a Bessel function of order n ≥ 1, at 0.
fn leading_term<R: Real>(kind: Bessel, order: u16) -> Option<(i32, Interval<R>)> {
    let n = i32::from(order);
    let times = |product: Interval<R>, k: i32| product.scale(&R::of(f64::from(2 * k)));
    // 2ⁿ⁻¹·(n - 1)!
    let evens = (1..n).fold(Interval::of(1.0), times);
    Some(match kind {
        Bessel::J | Bessel::I => (n, times(evens, n).reciprocal()?),
        Bessel::Y => (-n, times(evens, -1).mul(&Interval::pi().reciprocal()?)),
        Bessel::K => (-n, evens),
    })
}
