//! The operations of a tape, and their values and slopes over intervals.

use crate::{
    arithmetic::{
        Interval, Real,
        functions::{Shape, facts},
    },
    fault::{Fault, injected},
};
use miranda_traces::{Binary, Function};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Variable,
    /// Any node without a variable below it. Its value is computed once.
    Constant,
    Sum,
    Product,
    Square,
    Power(i32),
    Unary(Function),
    Binary(Binary),
}

impl Op {
    /// Whether it has a first and a last operand, as all but variables, constants and sums do.
    pub fn is_operation(self) -> bool {
        !matches!(self, Op::Variable | Op::Constant | Op::Sum)
    }

    /// Whether its slope jumps where its operand is zero.
    pub fn has_kink_at_zero(self) -> bool {
        matches!(self, Op::Unary(function) if facts(function).shape == Shape::Kink)
    }

    /// Of an operation, which is no variable, constant or sum.
    #[inline]
    pub fn range<R: Real>(
        self,
        u: &Interval<R>,
        v: &Interval<R>,
        bound: &Interval<R>,
    ) -> Option<Interval<R>> {
        match self {
            Op::Product => Some(u.mul(v)),
            Op::Square => Some(u.square()),
            Op::Power(exponent) => u.power(exponent),
            Op::Unary(Function::Stair(stair)) => u.climb(stair).intersect(&bound.integers()?),
            Op::Unary(function) => u.apply(function),
            Op::Binary(operation) => u.combine(operation, v, bound),
            Op::Variable | Op::Constant | Op::Sum => unreachable!("not an operation"),
        }
    }

    pub fn is_continuous<R: Real>(self, u: &Interval<R>, v: &Interval<R>) -> bool {
        match self {
            Op::Power(..0) => u.misses_zero(),
            Op::Unary(Function::Stair(stair)) => u.is_level(stair),
            Op::Unary(function) => u.admits(function),
            Op::Binary(operation) => u.combines_continuously(operation, v),
            Op::Variable | Op::Constant | Op::Sum | Op::Product | Op::Square | Op::Power(0..) => {
                true
            }
        }
    }

    /// Whether there are operands at which it is undefined, or jumps.
    pub fn is_partial(self) -> bool {
        !self.is_continuous::<f64>(&Interval::whole(), &Interval::whole())
    }

    /// Encloses an operation's slopes in its first and last operand. One operand has no second.
    #[inline(always)]
    pub fn slopes<R: Real>(self, u: &Interval<R>, v: &Interval<R>) -> [Interval<R>; 2] {
        let known = |slope: Option<_>| slope.unwrap_or_else(Interval::whole);
        let first = match self {
            Op::Product => return [v.clone(), u.clone()],
            Op::Binary(operation) => return u.partials(operation, v).map(known),
            Op::Square if injected(Fault::WrongDerivative) => {
                Some(Interval::point(u.mid().times(2.0)))
            }
            Op::Square => Some(u.add(u)),
            Op::Power(k) => u
                .power(k.saturating_sub(1))
                .map(|lower| lower.scale(&R::of(k.into()))),
            Op::Unary(function) => u.derivative(function),
            Op::Variable | Op::Constant | Op::Sum => unreachable!("not an operation"),
        };
        [known(first), Interval::of(0.0)]
    }
}
