//! Where each special function is defined, and its range over an interval.

use super::values::value;
use crate::arithmetic::{Interval, Number, effort};
use miranda_traces::Special::{self, *};
use miranda_traces::{Bessel, Function};
use rug::Float;

/// The series of Iₙ takes about as many terms as its operand is large.
const GREATEST_FOR_I: i32 = 1 << 14;

pub fn is_total(function: Special) -> bool {
    match function {
        Erf | Erfc | AiryAi | AiryAiPrime | Cylinder(Bessel::J | Bessel::I, _) => true,
        Gamma | LnGamma | Digamma | LambertW | EllipK | EllipE => false,
        Cylinder(Bessel::Y | Bessel::K, _) => false,
    }
}

/// Whether the function is certainly defined on all of `u`. It is then continuous there.
pub fn is_defined<N: Number>(function: Special, u: &Interval<N>) -> bool {
    let one = N::integer(1, u.bits());
    match function {
        Erf | Erfc | AiryAi | AiryAiPrime | Cylinder(Bessel::J | Bessel::I, _) => true,
        Gamma | LnGamma | Digamma => is_between_poles(u) && !is_pole(&u.lo) && !is_pole(&u.hi),
        LambertW => u.lo >= branch_point(u.bits()).hi,
        EllipK => u.hi < one,
        EllipE => u.hi <= one,
        Cylinder(Bessel::Y | Bessel::K, _) => u.is_positive(),
    }
}

/// Encloses the function's values on `u`. `None` if it has none there.
pub fn range<N: Number>(function: Special, u: &Interval<N>) -> Option<Interval<N>> {
    let bits = u.bits();
    // The bounds take work even where all values are remembered.
    effort::reserve(6 * effort::long_product(bits as usize));
    let u = match function {
        Erf | Erfc | AiryAi | AiryAiPrime | Cylinder(Bessel::J | Bessel::I, _) => u.clone(),
        Gamma | LnGamma | Digamma => u.clone(),
        LambertW => from(u, branch_point(bits).lo)?,
        EllipK | EllipE => up_to(u, N::integer(1, bits))?,
        Cylinder(Bessel::Y | Bessel::K, _) => from(u, N::integer(0, bits))?,
    };
    // Only for W is there a number of which `is_defined` is unsure.
    if u.lo == u.hi && !is_defined(function, &u) && function != LambertW {
        return None;
    }
    let u = moderate(&u);
    match function {
        Erf | Erfc | LambertW | EllipK | EllipE => Some(monotone(function, &u)),
        Gamma | LnGamma | Digamma if !is_between_poles(&u) => Some(Interval::whole(bits)),
        Gamma | LnGamma => Some(convex(function, &u)),
        Digamma => Some(digamma(&u)),
        AiryAi | AiryAiPrime => airy(function, &u),
        Cylinder(kind @ (Bessel::Y | Bessel::K), order) => bessel(kind, order, &u),
        Cylinder(kind @ (Bessel::J | Bessel::I), order) => {
            let right = |u: &Interval<N>| bessel(kind, order, &from(u, N::integer(0, bits))?);
            let mirrored = |half: Interval<N>| if order % 2 == 0 { half } else { half.neg() };
            either(right(&u), right(&u.neg()).map(mirrored))
        }
    }
}

/// Moves each end of extreme size outward, to 0, to ±∞ or to a size at which MPFR is quick.
pub(super) fn moderate<N: Number>(u: &Interval<N>) -> Interval<N> {
    let bits = u.bits();
    let reach = 1024 + 2 * bits as i32;
    let [small, large] = [-reach, reach].map(|exponent| {
        let power = Float::with_val(2, 1) << exponent;
        N::from_float_down(&power, bits)
    });
    let zero = N::integer(0, bits);
    let up = |end: N| match end {
        _ if end > large => N::infinity(bits),
        _ if end < large.neg() => large.neg(),
        _ if zero < end && end < small => small.clone(),
        _ if small.neg() < end && end < zero => zero.clone(),
        _ => end,
    };
    Interval::new(up(u.lo.neg()).neg(), up(u.hi.clone()))
}

pub(super) fn at<N: Number>(function: Special, point: &N) -> Interval<N> {
    let primitive = Some(Function::Special(function));
    point
        .apply_with(primitive, |x, bits| value(function, x, bits))
        .into()
}

fn from<N: Number>(u: &Interval<N>, start: N) -> Option<Interval<N>> {
    u.intersect(&Interval::at_least(start))
}

fn up_to<N: Number>(u: &Interval<N>, end: N) -> Option<Interval<N>> {
    u.intersect(&Interval::at_most(end))
}

fn either<N: Number>(a: Option<Interval<N>>, b: Option<Interval<N>>) -> Option<Interval<N>> {
    a.into_iter().chain(b).reduce(|a, b| a.hull(&b))
}

/// Encloses -1/e.
fn branch_point<N: Number>(bits: u32) -> Interval<N> {
    Interval::of(Some(Function::Exp), &N::integer(-1, bits)).neg()
}

/// For a function that only rises or only falls on `u`.
fn monotone<N: Number>(function: Special, u: &Interval<N>) -> Interval<N> {
    let first = at(function, &u.lo);
    match u.lo == u.hi {
        true => first,
        false => first.hull(&at(function, &u.hi)),
    }
}

/// For a function f with |f| ≤ `amplitude` and |f″| ≤ `bend` · `amplitude` on `u`. It strays from
/// its chord by at most |f″| · width² / 8.
fn oscillating<N: Number>(
    function: Special,
    u: &Interval<N>,
    amplitude: &Interval<N>,
    bend: &Interval<N>,
) -> Interval<N> {
    let bits = u.bits();
    let around_zero = |radius: &Interval<N>| Interval::new(radius.hi.neg(), radius.hi.clone());
    if !u.is_bounded() || width(u) > N::integer(8, bits) {
        return around_zero(amplitude);
    }
    let eighth = Interval::rational(&(1, 8).into(), bits);
    let square = Interval::point(width(u)).square();
    let stray = square.mul(&eighth).mul(bend).mul(amplitude);
    let chord = monotone(function, u);
    let enclosure = chord.add(&around_zero(&stray));
    enclosure.clamp(&around_zero(amplitude))
}

fn width<N: Number>(u: &Interval<N>) -> N {
    u.hi.add_up(&u.lo.neg())
}

fn inverse_fourth_root<N: Number>(w: &Interval<N>) -> Option<Interval<N>> {
    w.apply(Function::Sqrt)?.apply(Function::Sqrt)?.reciprocal()
}

/// `u` ≥ 0.
fn bessel<N: Number>(kind: Bessel, order: u16, u: &Interval<N>) -> Option<Interval<N>> {
    let function = Cylinder(kind, order);
    let integer = |value| Interval::<N>::integer(value, u.bits());
    match kind {
        Bessel::K => Some(monotone(function, u)),
        Bessel::I if u.hi <= integer(GREATEST_FOR_I).hi => Some(monotone(function, u)),
        Bessel::I => {
            let start = u.min(&integer(GREATEST_FOR_I)).lo;
            Some(Interval::at_least(at(function, &start).lo))
        }
        Bessel::J | Bessel::Y => {
            let m = i32::from(order.max(1));
            // This is exact. The first extremum after 0 lies beyond it.
            let turn = Interval::<N>::rational(&(2 * m + 1, 2).into(), u.bits()).lo;
            let waves = from(u, turn.clone()).map(|far| {
                let start = Interval::point(far.lo.clone());
                let amplitude = inverse_fourth_root(&start.square().sub(&integer(m).square()));
                let bend = start.reciprocal().map(|w| w.add(&w).add(&integer(1)));
                match amplitude.zip(bend) {
                    Some((amplitude, bend)) => oscillating(function, &far, &amplitude, &bend),
                    None => Interval::whole(u.bits()),
                }
            });
            either(up_to(u, turn).map(|near| monotone(function, &near)), waves)
        }
    }
}

fn airy<N: Number>(function: Special, u: &Interval<N>) -> Option<Interval<N>> {
    let zero = N::integer(0, u.bits());
    let one = Interval::integer(1, u.bits());
    let waves = up_to(u, zero.clone()).map(|left| {
        let bend = one.sub(&left);
        let amplitude = match function == AiryAi {
            true => inverse_fourth_root(&left.neg().max(&one)),
            false => bend.apply(Function::Sqrt),
        };
        let amplitude = amplitude.unwrap_or_else(|| Interval::whole(u.bits()));
        oscillating(function, &left, &amplitude, &bend)
    });
    either(waves, from(u, zero).map(|right| monotone(function, &right)))
}

/// Whether it is one of 0, -1, -2 and so on.
fn is_pole<N: Number>(point: &N) -> bool {
    point.sign().is_le() && point.to_float().is_integer()
}

/// Whether no pole of Γ lies strictly between the ends.
fn is_between_poles<N: Number>(u: &Interval<N>) -> bool {
    let whole_ends = || Interval::new(u.lo.floor(), u.hi.neg().floor().neg());
    u.lo.sign().is_ge() || u.is_bounded() && width(&whole_ends()) <= N::integer(1, u.bits())
}

/// It rises from pole to pole.
fn digamma<N: Number>(u: &Interval<N>) -> Interval<N> {
    let [first, last] = [&u.lo, &u.hi].map(|end| match is_pole(end) {
        true => Interval::whole(u.bits()),
        false => at(Digamma, end),
    });
    Interval::new(first.lo, last.hi)
}

/// Between two poles, ln |Γ| and |Γ| are convex. So they lie below the greater of their values at the
/// ends, and above their tangents there.
fn convex<N: Number>(function: Special, u: &Interval<N>) -> Interval<N> {
    let bits = u.bits();
    if u.lo == u.hi {
        return at(function, &u.lo);
    }
    let is_gamma = function == Gamma;
    let span = Interval::new(N::integer(0, bits), width(u));
    let tangent = |end: &N, way: &Interval<N>| {
        if is_pole(end) || !end.is_finite() {
            return Interval::whole(bits);
        }
        let (value, slope) = match (at(function, end), at(Digamma, end)) {
            (gamma, digamma) if is_gamma => (gamma.abs(), gamma.abs().mul(&digamma)),
            both => both,
        };
        Interval::new(value.add(&slope.mul(way)).lo, value.hi)
    };
    let enclosure = tangent(&u.lo, &span).max(&tangent(&u.hi, &span.neg()));
    if !is_gamma {
        return enclosure;
    }
    let size = enclosure.max(&Interval::integer(0, bits));
    // Γ is negative to the right of each odd pole.
    let is_even = (u.lo.floor().to_float() >> 1u32).is_integer();
    match u.lo.sign().is_ge() || is_even {
        true => size,
        false => size.neg(),
    }
}
