//! Where each special function is defined, and its range over an interval.

use super::{
    points::{at, nearest_double},
    values::GREATEST_FOR_I,
};
use crate::{
    arithmetic::{Interval, Real},
    tuning,
};
use miranda_traces::Special::{self, *};
use miranda_traces::{Bessel, Function};

/// Over more than this, the amplitude of a wave says as much as its values at the ends.
const WIDEST_CHORD: f64 = 4.0;
/// The checker's enclosure strays from its chord by width²/8 times the curvature. Over all parts of an
/// interval, that reaches width²/6 from the chord of the whole.
const STRAY: f64 = 0.17;

/// Whether the function is defined on all of `u`.
pub fn admits<R: Real>(function: Special, u: &Interval<R>) -> bool {
    match function {
        Erf | Erfc | AiryAi | AiryAiPrime | Cylinder(Bessel::J | Bessel::I, _) => true,
        Gamma | LnGamma | Digamma => is_between_poles(u) && !is_pole(&u.lo) && !is_pole(&u.hi),
        LambertW => !u.lo.is_negative() || u.lo >= branch_point().hi,
        EllipK => u.hi < R::of(1.0),
        EllipE => u.hi <= R::of(1.0),
        Cylinder(Bessel::Y | Bessel::K, _) => u.lo.is_positive(),
    }
}

pub fn range<R: Real>(function: Special, u: &Interval<R>) -> Option<Interval<R>> {
    let u = u.intersect(&Interval::domain(Function::Special(function)))?;
    if u.lo == u.hi && !admits(function, &u) && function != LambertW {
        return None;
    }
    let u = moderate(&u);
    let between = |least: f64, greatest: f64| Interval::new(R::of(least), R::of(greatest));
    match function {
        Erf => Some(monotone(function, &u).clamp(&between(-1.0, 1.0))),
        Erfc => Some(monotone(function, &u).clamp(&between(0.0, 2.0))),
        LambertW => Some(monotone(function, &u).clamp(&between(-1.0, f64::INFINITY))),
        EllipK | EllipE => Some(monotone(function, &u)),
        Gamma | LnGamma | Digamma if !is_between_poles(&u) => Some(Interval::whole()),
        Gamma | LnGamma => Some(convex(function, &u)),
        Digamma => {
            let [first, last] = [&u.lo, &u.hi].map(|end| match is_pole(end) {
                true => Interval::whole(),
                false => at(Digamma, end),
            });
            Some(Interval::new(first.lo, last.hi))
        }
        AiryAi | AiryAiPrime => airy(function, &u),
        Cylinder(kind @ (Bessel::Y | Bessel::K), order) => bessel(kind, order, &u),
        Cylinder(kind @ (Bessel::J | Bessel::I), order) => {
            let right = |u: &Interval<R>| bessel(kind, order, &from(u, R::zero())?);
            let mirrored = |half: Interval<R>| if order % 2 == 0 { half } else { half.neg() };
            let both = either(right(&u), right(&u.neg()).map(mirrored))?;
            Some(match kind {
                Bessel::J if order == 0 => both.clamp(&between(-2.0, 1.0)),
                _ => both,
            })
        }
    }
}

/// In doubles, with NaN where the function is undefined.
pub fn approximate(function: Special, x: f64) -> f64 {
    /// Every Iₙ that a problem can name has overflowed here.
    const BEYOND_DOUBLES: f64 = 2000.0;
    let x = match function {
        Cylinder(Bessel::I, _) => x.clamp(-BEYOND_DOUBLES, BEYOND_DOUBLES),
        _ => x,
    };
    match x.is_finite() && admits(function, &Interval::point(x)) {
        true => nearest_double(function, x),
        false => f64::NAN,
    }
}

/// Encloses -1/e.
pub fn branch_point<R: Real>() -> Interval<R> {
    let inverse = Interval::of(-1.0).apply(Function::Exp);
    inverse.expect("exp is defined everywhere").neg()
}

/// A pole of Γ strictly inside `u` and near its middle, unless `u` holds many.
pub fn pole_within<R: Real>(u: &Interval<R>) -> Option<R> {
    let left = up_to(u, R::zero()).filter(|left| left.width() <= R::of(tuning::FEW_POLES))?;
    let below = left.mid().floor();
    let candidates = [below.add(&R::of(1.0)), below];
    let is_inside = |at: &R| u.lo < *at && *at < u.hi && is_pole(at);
    candidates.into_iter().find(is_inside)
}

/// Moves each end of extreme size outward, at least as far as the checker does.
pub(super) fn moderate<R: Real>(u: &Interval<R>) -> Interval<R> {
    if R::FAST {
        return u.clone();
    }
    let reach = 1024 + R::bits() as i32;
    let (small, large) = (R::two_to(-reach), R::two_to(reach));
    let up = |end: R| match end {
        _ if end > large => R::infinity(),
        _ if end < large.neg() => large.neg(),
        _ if end.is_positive() && end < small => small.clone(),
        _ if end.is_negative() && small.neg() < end => R::zero(),
        _ => end,
    };
    Interval::new(up(u.lo.neg()).neg(), up(u.hi.clone()))
}

fn from<R: Real>(u: &Interval<R>, start: R) -> Option<Interval<R>> {
    u.intersect(&Interval::at_least(start))
}

fn up_to<R: Real>(u: &Interval<R>, end: R) -> Option<Interval<R>> {
    u.intersect(&Interval::at_most(end))
}

fn either<R: Real>(a: Option<Interval<R>>, b: Option<Interval<R>>) -> Option<Interval<R>> {
    a.into_iter().chain(b).reduce(|a, b| a.hull(&b))
}

fn monotone<R: Real>(function: Special, u: &Interval<R>) -> Interval<R> {
    let first = at(function, &u.lo);
    match u.lo == u.hi {
        true => first,
        false => first.hull(&at(function, &u.hi)),
    }
}

/// From 0 to the width of `u`.
fn span<R: Real>(u: &Interval<R>) -> Interval<R> {
    Interval::new(R::zero(), u.sub(u).hi)
}

/// For a function f with |f| ≤ `amplitude` and |f″| ≤ `bend` · `amplitude` on `u`.
fn oscillating<R: Real>(
    function: Special,
    u: &Interval<R>,
    amplitude: &Interval<R>,
    bend: &Interval<R>,
) -> Interval<R> {
    let widest = Interval::around_zero(amplitude.hi.clone());
    if !u.is_bounded() || u.width() > R::of(WIDEST_CHORD) {
        return widest;
    }
    let stray = span(u).square().mul(bend).scale(&R::of(STRAY));
    // Near a zero, the values are right only beside the amplitude.
    let error = Interval::point(R::epsilon().times(0.25));
    let chord = monotone(function, u);
    chord.add(&widest.mul(&stray.add(&error))).clamp(&widest)
}

fn inverse_fourth_root<R: Real>(w: &Interval<R>) -> Interval<R> {
    let root = || w.apply(Function::Sqrt)?.apply(Function::Sqrt)?.reciprocal();
    root().unwrap_or_else(Interval::whole)
}

/// `u` ≥ 0.
fn bessel<R: Real>(kind: Bessel, order: u16, u: &Interval<R>) -> Option<Interval<R>> {
    let function = Cylinder(kind, order);
    match kind {
        Bessel::K => Some(monotone(function, u)),
        Bessel::I if u.hi <= R::of(GREATEST_FOR_I) => Some(monotone(function, u)),
        Bessel::I => {
            let start = u.lo.least(&R::of(GREATEST_FOR_I));
            Some(Interval::at_least(at(function, &start).lo))
        }
        Bessel::J | Bessel::Y => {
            let m = f64::from(order.max(1));
            let turn = R::of(m + 0.5);
            let waves = from(u, turn.clone()).map(|far| {
                let start = Interval::point(far.lo.clone());
                let amplitude = inverse_fourth_root(&start.square().sub(&Interval::of(m * m)));
                let inverse = start.reciprocal().unwrap_or_else(Interval::whole);
                let bend = inverse.add(&inverse).add(&Interval::of(1.0));
                oscillating(function, &far, &amplitude, &bend)
            });
            either(up_to(u, turn).map(|near| monotone(function, &near)), waves)
        }
    }
}

fn airy<R: Real>(function: Special, u: &Interval<R>) -> Option<Interval<R>> {
    let one = Interval::of(1.0);
    let waves = up_to(u, R::zero()).map(|left| {
        let bend = one.sub(&left);
        let amplitude = match function {
            AiryAi => inverse_fourth_root(&left.neg().max(&one)),
            _ => bend.apply(Function::Sqrt).unwrap_or_else(Interval::whole),
        };
        oscillating(function, &left, &amplitude, &bend)
    });
    either(
        waves,
        from(u, R::zero()).map(|right| monotone(function, &right)),
    )
}

fn is_pole<R: Real>(point: &R) -> bool {
    !point.is_positive() && point.floor() == *point
}

fn is_between_poles<R: Real>(u: &Interval<R>) -> bool {
    let ceiling = || u.hi.neg().floor().neg();
    !u.lo.is_negative() || u.is_bounded() && ceiling().sub(&u.lo.floor()) <= R::of(1.0)
}

/// Between two poles, ln |Γ| and |Γ| lie below the greater of their values at the ends, and above
/// their tangents there.
fn convex<R: Real>(function: Special, u: &Interval<R>) -> Interval<R> {
    if u.lo == u.hi {
        return at(function, &u.lo);
    }
    let tangent = |end: &R, way: &Interval<R>| {
        if is_pole(end) || !end.is_finite() {
            return Interval::whole();
        }
        let (value, slope) = match (at(function, end), at(Digamma, end)) {
            (gamma, digamma) if function == Gamma => (gamma.abs(), gamma.abs().mul(&digamma)),
            both => both,
        };
        Interval::new(value.add(&slope.mul(way)).lo, value.hi)
    };
    let enclosure = tangent(&u.lo, &span(u)).max(&tangent(&u.hi, &span(u).neg()));
    if function != Gamma {
        return enclosure;
    }
    let size = enclosure.max(&Interval::of(0.0));
    let half = u.lo.floor().times(0.5);
    match !u.lo.is_negative() || half.floor() == half {
        true => size,
        false => size.neg(),
    }
}
