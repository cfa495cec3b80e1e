//! Encloses a function between two parallel planes: for one operand, with the slope of its secant,
//! which gives the narrowest strip where it is convex or concave (Chebyshev).

use super::relax::Relaxation;
use crate::{
    arithmetic::{Interval, Real},
    expression::tape::Op,
};
use miranda_traces::Function;

/// The inputs are the values of the operands and of the node.
pub fn plane<R: Real>(op: Op, [u, v, value]: &[Interval<R>; 3], cautious: bool) -> Relaxation<R> {
    let flat = Relaxation::new([R::zero(), R::zero()], value);
    let wraps = matches!(op, Op::Unary(Function::Sin | Function::Cos)) && u.width() > R::of(6.0);
    if wraps || !(u.is_bounded() && v.is_bounded() && value.is_bounded() && op.is_continuous(u, v))
    {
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
    let bits = (9 + relative.clamp(0, R::bits() as i32)) as u32;
    let narrow = bits > R::bits() / 2;
    let flattest = |slope: Interval<R>| slope.nearest(&R::zero()).shorten(bits + 4);
    let slopes = match binary || narrow {
        _ if cautious => op.slopes(u, v).map(flattest),
        true => op.slopes(u, v).map(|slope| slope.mid().shorten(bits + 4)),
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
        Op::Unary(function @ (Function::Sin | Function::Cos)) => {
            let turn = Interval::<R>::half_turn().times(2.0);
            let shift = turn.times(if function == Function::Sin {
                0.0
            } else {
                -0.25
            });
            let angle = Interval::around_zero(one)
                .nearest(slope)
                .apply(Function::Acos);
            let first_after = |at: R| at.add(&u.hi.sub(&at).div(&turn).floor().mul(&turn));
            both_signs(angle).map(|angle| Some(first_after(angle?.add(&shift))))
        }
        Op::Unary(Function::Exp) => [Some(slope.apply(Function::Ln)), None],
        Op::Unary(Function::Ln) => [Some(one.div(slope)), None],
        Op::Unary(Function::Sqrt) => [Some(R::of(0.25).div(&slope.mul(slope))), None],
        Op::Unary(Function::Sinh) => both_signs(slope.apply(Function::Acosh)),
        Op::Unary(Function::Cosh) => [Some(slope.apply(Function::Asinh)), None],
        Op::Unary(Function::Abs) => [Some(R::zero()), None],
        _ => [Some(u.mid()), None],
    };
    // Where a function is steep, a knot must be placed on its own scale, not on that of the range.
    let grid = |at: &R| u.width().least(&at.abs().greatest(&R::of(1.0))).exponent() - 7;
    for guess in &mut guesses {
        let short = guess.take().map(|at| at.round_to(grid(&at)));
        *guess = short.filter(|at| u.lo < *at && *at < u.hi);
    }
    if guesses[1].is_some() && guesses[0] > guesses[1] {
        guesses.swap(0, 1);
    }
    guesses
}
