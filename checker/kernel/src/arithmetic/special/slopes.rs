//! The derivatives of the special functions over an interval.

use super::ranges::{moderate, range};
use super::sums::Real;
use super::values::value;
use crate::arithmetic::{Interval, Number};
use miranda_traces::Bessel;
use miranda_traces::Function::{Exp, Sin, Sqrt};
use miranda_traces::Special::{self, *};
use rug::Float;

/// Encloses the function's difference quotients, if it is defined on all of `u`.
pub fn slope<N: Number>(function: Special, u: &Interval<N>) -> Option<Interval<N>> {
    let bits = u.bits();
    let one = Interval::integer(1, bits);
    let pi = || Interval::<N>::pi(bits);
    match function {
        Erf => {
            let bell = u.square().neg().apply(Exp)?;
            Some(bell.add(&bell).mul(&pi().apply(Sqrt)?.reciprocal()?))
        }
        Erfc => Some(slope(Erf, u)?.neg()),
        Gamma => Some(range(Gamma, u)?.mul(&range(Digamma, u)?)),
        LnGamma => range(Digamma, u),
        Digamma if u.is_negative() => {
            let poles = pi().square().mul(&pi().mul(u).apply(Sin)?.power(-2)?);
            Some(poles.sub(&slope(Digamma, &one.sub(u))?))
        }
        Digamma => by_secants(
            function,
            &u.intersect(&Interval::at_least(N::integer(0, bits)))?,
        ),
        EllipK | EllipE => by_secants(function, &u.intersect(&Interval::at_most(one.hi))?),
        LambertW => {
            let w = range(LambertW, u)?;
            w.apply(Exp)?.mul(&one.add(&w)).reciprocal()
        }
        AiryAi => range(AiryAiPrime, u),
        AiryAiPrime => Some(u.mul(&range(AiryAi, u)?)),
        Cylinder(kind, order) => bessel(kind, order, u),
    }
}

/// The derivative is a mean of the two neighbouring orders.
fn bessel<N: Number>(kind: Bessel, order: u16, u: &Interval<N>) -> Option<Interval<N>> {
    let above = range(Cylinder(kind, order.checked_add(1)?), u)?;
    let above = match kind {
        Bessel::I => above,
        Bessel::J | Bessel::Y | Bessel::K => above.neg(),
    };
    let Some(less) = order.checked_sub(1) else {
        return Some(above);
    };
    let below = range(Cylinder(kind, less), u)?;
    let below = match kind {
        Bessel::K => below.neg(),
        Bessel::J | Bessel::Y | Bessel::I => below,
    };
    let half = Interval::rational(&(1, 2).into(), u.bits());
    Some(above.add(&below).mul(&half))
}

/// For ψ from 0 on, and K and E up to 1. Each is convex or concave, so its derivative is monotone. That
/// is infinite at the edge, and tends to 0 far out.
fn by_secants<N: Number>(function: Special, u: &Interval<N>) -> Option<Interval<N>> {
    let bits = u.bits();
    let edge = N::integer(i32::from(function != Digamma), bits);
    let u = moderate(u);
    let (near, far) = match function == Digamma {
        true => (&u.lo, &u.hi),
        false => (&u.hi, &u.lo),
    };
    let derivative = |at: &N| match at.is_finite() {
        true => Some(secants(function, &at.to_float(), &edge.to_float())?.convert(bits)),
        false => Some(Interval::integer(0, bits)),
    };
    (*far != edge).then_some(())?;
    let flattest: Interval<N> = derivative(far)?;
    Some(match *near == edge {
        true if function == EllipE => Interval::at_most(flattest.hi),
        true => Interval::at_least(flattest.lo),
        false => flattest.hull(&derivative(near)?),
    })
}

/// The derivative lies between the slopes of two short secants, one to each side.
fn secants(function: Special, at: &Float, edge: &Float) -> Option<Real> {
    let room = Float::with_val(8, at - edge);
    // The differences lose as many bits as the result has, and more close to the edge.
    let bits = 2 * at.prec() + 64 + room.get_exp()?.min(0).unsigned_abs();
    let step = room >> (at.prec() + 8);
    let [before, centre, after] = [-1, 0, 1].map(|steps| {
        let x = Float::with_val(bits, at) + step.clone() * steps;
        (Real::from(value(function, &x, bits)), Real::point(x))
    });
    let secant =
        |(f, x): &(Real, Real)| Some(f.sub(&centre.0).mul(&x.sub(&centre.1).reciprocal()?));
    Some(secant(&before)?.hull(&secant(&after)?))
}
