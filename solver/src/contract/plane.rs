//! Encloses a function between two parallel planes: for one operand, with the slope of its secant,
//! which gives the narrowest strip where it is convex or concave (Chebyshev).

use crate::{
    arithmetic::{
        Interval, Real,
        functions::{Shape, Tangency, facts},
    },
    expression::operation::Op,
    tuning,
};
use miranda_traces::Function;

/// node = `slopes` · operands + `middle` ± `error`.
#[derive(Clone)]
pub struct Relaxation<R> {
    pub slopes: [R; 2],
    pub knots: [Option<R>; 2],
    pub middle: R,
    pub error: R,
}

impl<R: Real> Relaxation<R> {
    #[inline(always)]
    pub fn new(slopes: [R; 2], offset: &Interval<R>) -> Self {
        let middle = offset.mid();
        Relaxation {
            slopes,
            knots: [None, None],
            error: offset.width().times(0.5),
            middle: if middle.is_finite() {
                middle
            } else {
                R::zero()
            },
        }
    }
}

/// The inputs are the values of the operands and of the node.
pub fn plane<R: Real>(op: Op, [u, v, value]: &[Interval<R>; 3], cautious: bool) -> Relaxation<R> {
    let flat = Relaxation::new([R::zero(), R::zero()], value);
    let is_wave =
        matches!(op, Op::Unary(function) if matches!(facts(function).shape, Shape::Wave { .. }));
    let wraps = is_wave && u.width() > R::of(tuning::FLAT_WAVE_WIDTH);
    let is_bounded = u.is_bounded() && v.is_bounded() && value.is_bounded();
    if wraps || !is_bounded || !op.is_continuous(u, v) {
        return flat;
    }
    sloped(op, u, v, cautious)
        .filter(|sloped| sloped.error < flat.error)
        .unwrap_or(flat)
}

/// Follows the rule `linearize`, so that the offset holds the checker's.
fn sloped<R: Real>(
    op: Op,
    u: &Interval<R>,
    v: &Interval<R>,
    cautious: bool,
) -> Option<Relaxation<R>> {
    let (binary, whole) = (matches!(op, Op::Binary(_)), Interval::whole());
    let at = |u: &R, v: &R| {
        op.range(
            &Interval::point(u.clone()),
            &Interval::point(v.clone()),
            &whole,
        )
    };
    let (first, last) = (at(&u.lo, &v.lo)?, at(&u.hi, &v.hi)?);
    // The narrower the range, the more bits of the slope matter.
    let relative = u.magnitude().greatest(&R::of(1.0)).exponent() - u.width().exponent();
    let bits = tuning::SLOPE_BITS + relative.clamp(0, R::bits() as i32) as u32;
    // On a range this narrow, rounding spoils the secant.
    let narrow = bits > R::bits() / 2;
    let flattest = |slope: Interval<R>| {
        slope
            .nearest(&R::zero())
            .shorten(bits + tuning::TANGENT_SPARE_BITS)
    };
    let slopes = match binary || narrow {
        _ if cautious => op.slopes(u, v).map(flattest),
        true => op
            .slopes(u, v)
            .map(|slope| slope.mid().shorten(bits + tuning::TANGENT_SPARE_BITS)),
        false => [
            last.mid().sub(&first.mid()).div(&u.width()).shorten(bits),
            R::zero(),
        ],
    };
    let knots = match binary || narrow || cautious {
        true => [None, None],
        false => knots(op, u, &slopes[0]),
    };
    let [s, t] = &slopes;
    let less_plane = |z: &Interval<R>, u: &R, v: &R| {
        let less_first = z.sub(&Interval::point(u.clone()).scale(s));
        if binary {
            less_first.sub(&Interval::point(v.clone()).scale(t))
        } else {
            less_first
        }
    };
    let change = |slope: &Interval<R>, by: &R, over: &Interval<R>| {
        let length = Interval::point(over.hi.clone())
            .sub(&Interval::point(over.lo.clone()))
            .hi;
        slope
            .sub(&Interval::point(by.clone()))
            .mul(&Interval::new(R::zero(), length))
    };
    let (mut start, mut at_start) = (u.lo.clone(), less_plane(&first, &u.lo, &v.lo));
    let mut offset = at_start.clone();
    for end in knots.iter().flatten().map(Some).chain([None]) {
        let (end, at_end) = match end {
            Some(knot) => (knot, less_plane(&at(knot, knot)?, knot, knot)),
            None => (&u.hi, less_plane(&last, &u.hi, &v.hi)),
        };
        let stretch = Interval::new(start, end.clone());
        let [du, dv] = op.slopes(&stretch, v);
        let mut rise = change(&du, s, &stretch);
        if binary {
            rise = rise.add(&change(&dv, t, v));
        }
        offset = offset.hull(&at_start.add(&rise).clamp(&at_end.sub(&rise)));
        (start, at_start) = (stretch.hi, at_end);
    }
    let mut relaxation = Relaxation::new(slopes, &offset);
    relaxation.knots = knots;
    Some(relaxation)
}

/// Short numbers near the points of `u`, in order, at which the function has this slope.
fn knots<R: Real>(op: Op, u: &Interval<R>, slope: &R) -> [Option<R>; 2] {
    let one = R::of(1.0);
    let both_signs = |size: R| [Some(size.neg()), Some(size)];
    let mut guesses = match op {
        Op::Power(exponent @ (..0 | 2..)) => {
            let size = slope
                .div(&R::of(exponent.into()))
                .abs()
                .root((exponent - 1).unsigned_abs());
            both_signs(if exponent < 0 { one.div(&size) } else { size })
        }
        Op::Unary(function) => match facts(function).tangency {
            Tangency::At(inverse) => [Some(slope.apply(inverse)), None],
            Tangency::AtEitherSign(inverse) => both_signs(slope.apply(inverse)),
            Tangency::AtReciprocal => [Some(one.div(slope)), None],
            Tangency::AtInverseSquare => [Some(R::of(0.25).div(&slope.mul(slope))), None],
            Tangency::AtKink => [Some(R::zero()), None],
            Tangency::Wave { quarter_turns } => wave_knots(quarter_turns, u, slope).map(Some),
            Tangency::Unknown => [Some(u.mid()), None],
        },
        _ => [Some(u.mid()), None],
    };
    // Where a function is steep, a knot must be placed on its own scale, not on that of the range.
    let scale = |at: &R| u.width().least(&at.abs().greatest(&R::of(1.0)));
    let grid = |at: &R| scale(at).exponent() - tuning::KNOT_BITS;
    for guess in &mut guesses {
        let short = guess.take().map(|at| at.round_to(grid(&at)));
        *guess = short.filter(|at| u.lo < *at && *at < u.hi);
    }
    if guesses[1].is_some() && guesses[0] > guesses[1] {
        guesses.swap(0, 1);
    }
    guesses
}

/// The last two points up to the end of `u` at which a sine or cosine has this slope.
fn wave_knots<R: Real>(quarter_turns: u8, u: &Interval<R>, slope: &R) -> [R; 2] {
    let turn = Interval::<R>::half_turn().times(2.0);
    // The slope is greatest a quarter turn before the function is.
    let steepest = turn.times(0.25 * (f64::from(quarter_turns) - 1.0));
    let angle = Interval::around_zero(R::of(1.0))
        .nearest(slope)
        .apply(Function::Acos);
    let last_in_range = |at: R| at.add(&u.hi.sub(&at).div(&turn).floor().mul(&turn));
    [angle.neg(), angle].map(|angle| last_in_range(angle.add(&steepest)))
}
