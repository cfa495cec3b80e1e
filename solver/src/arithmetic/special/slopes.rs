//! The derivatives of the special functions over an interval, by the formulas of the specification.

use super::{
    points::derivative_at,
    ranges::{moderate, range},
};
use crate::arithmetic::{Interval, Real};
use miranda_traces::Bessel;
use miranda_traces::Function::{Exp, Sin, Sqrt};
use miranda_traces::Special::{self, *};

pub fn slope<R: Real>(function: Special, u: &Interval<R>) -> Option<Interval<R>> {
    let one = Interval::of(1.0);
    let pi = Interval::<R>::pi;
    match function {
        Erf => {
            let bell = u.square().neg().apply(Exp)?;
            Some(bell.add(&bell).mul(&pi().apply(Sqrt)?.reciprocal()?))
        }
        Erfc => Some(slope(Erf, u)?.neg()),
        Gamma => Some(range(Gamma, u)?.mul(&range(Digamma, u)?)),
        LnGamma => range(Digamma, u),
        Digamma if u.hi.is_negative() => {
            let poles = pi().square().mul(&pi().mul(u).apply(Sin)?.power(-2)?);
            Some(poles.sub(&slope(Digamma, &one.sub(u))?))
        }
        Digamma if u.lo.is_negative() => None,
        Digamma => monotone(function, u),
        EllipK | EllipE => monotone(function, &u.intersect(&Interval::at_most(one.hi))?),
        LambertW => {
            let w = range(LambertW, u)?;
            w.apply(Exp)?.mul(&one.add(&w)).reciprocal()
        }
        AiryAi => range(AiryAiPrime, u),
        AiryAiPrime => Some(u.mul(&range(AiryAi, u)?)),
        Cylinder(kind, order) => {
            let [below, above] = neighbours(kind, order)?.map(|(sign, order)| {
                let values = range(Cylinder(kind, order), u)?;
                Some(if sign < 0 { values.neg() } else { values })
            });
            Some(below?.add(&above?).scale(&R::of(0.5)))
        }
    }
}

/// The derivative of a Bessel function is the mean of the functions of these orders, with these signs.
pub fn neighbours(kind: Bessel, order: u16) -> Option<[(i32, u16); 2]> {
    let above = (
        if kind == Bessel::I { 1 } else { -1 },
        order.checked_add(1)?,
    );
    let below = order
        .checked_sub(1)
        .map(|less| (if kind == Bessel::K { -1 } else { 1 }, less));
    Some([below.unwrap_or(above), above])
}

/// For ψ from 0 on, and K and E up to 1. The derivative is infinite at that edge, and tends to 0 far out.
fn monotone<R: Real>(function: Special, u: &Interval<R>) -> Option<Interval<R>> {
    let u = moderate(u);
    let (edge, near, far) = match function {
        Digamma => (R::zero(), &u.lo, &u.hi),
        _ => (R::of(1.0), &u.hi, &u.lo),
    };
    let derivative = |at: &R| match at.is_finite() {
        true => derivative_at(function, at),
        false => Interval::of(0.0),
    };
    let flattest = (*far != edge).then(|| derivative(far))?;
    Some(match *near == edge {
        true if function == EllipE => Interval::at_most(flattest.hi),
        true => Interval::at_least(flattest.lo),
        false => flattest.hull(&derivative(near)),
    })
}
