//! The elementary functions over intervals, with their derivatives.
//!
//! Composite ones follow the formulas of the specification, so that they enclose the checker's.

use super::{
    functions::{DefinedOn, Shape, Then, Zeros, facts},
    interval::{Interval, down, up},
    real::Real,
    special,
};
use miranda_traces::{Binary, Function, Special};

/// A function's value is off by up to one unit in the last place, which is two roundings.
const ROUNDINGS: f64 = 2.0;
/// A range this wide holds a whole turn, whatever the rounding of its width.
const OVER_A_TURN: f64 = 6.3;
/// An angle needs so many bits after the point for its place in a turn to be known.
const ANGLE_BITS: i32 = 8;

impl<R: Real> Interval<R> {
    /// The closure of a function's domain.
    pub fn domain(function: Function) -> Self {
        if function == Function::Special(Special::LambertW) {
            return Interval::at_least(special::branch_point().lo);
        }
        let DefinedOn { lower, upper, .. } = facts(function).domain;
        Interval::new(R::of(lower), R::of(upper))
    }

    /// Whether the function is defined on all of the interval.
    pub fn admits(&self, function: Function) -> bool {
        if let Function::Special(function) = function {
            return special::admits(function, self);
        }
        let closure = Interval::domain(function);
        let touches = |end: &R, edge: &R| end == edge && edge.is_finite();
        let on_edge = || touches(&self.lo, &closure.lo) || touches(&self.hi, &closure.hi);
        self.within(&closure) && !(facts(function).domain.open && on_edge())
    }

    #[inline]
    pub fn apply(&self, function: Function) -> Option<Self> {
        let facts = facts(function);
        let (u, rising) = match facts.shape {
            Shape::Wave { quarter_turns } => return Some(self.wave(function, quarter_turns)),
            Shape::Kink => return Some(self.abs()),
            Shape::Apart => return self.apply_apart(function),
            Shape::Valley => (self.abs(), true),
            Shape::Rising => (self.intersect(&Interval::domain(function))?, true),
            Shape::Falling => (self.intersect(&Interval::domain(function))?, false),
        };
        if u.lo == u.hi && !u.admits(function) {
            return None;
        }
        let (first, last) = u.at_ends(function);
        let (least, greatest) = if rising { (first, last) } else { (last, first) };
        let mut range = Interval::new(down(&least, ROUNDINGS), up(&greatest, ROUNDINGS));
        if facts.zeros == Zeros::None {
            // An underflow to zero would pass for an exact value.
            range.hi = range.hi.greatest(&R::tiny());
        }
        Some(range)
    }

    #[cold]
    fn apply_apart(&self, function: Function) -> Option<Self> {
        match function {
            Function::Special(function) => special::range(function, self),
            Function::Stair(stair) => Some(self.climb(stair)),
            _ => unreachable!("an elementary function has a shape"),
        }
    }

    #[inline(always)]
    fn at_ends(&self, function: Function) -> (R, R) {
        let first = self.lo.apply(function);
        match self.lo == self.hi {
            true => (first.clone(), first),
            false => (first, self.hi.apply(function)),
        }
    }

    /// Approximately π.
    #[inline(always)]
    pub fn half_turn() -> R {
        match R::FAST {
            true => R::of(std::f64::consts::PI),
            false => Self::pi().lo,
        }
    }

    fn wave(&self, function: Function, quarter_turns: u8) -> Self {
        let whole = Interval::around_zero(R::of(1.0));
        let resolved = self.magnitude() < R::two_to(R::bits() as i32 - ANGLE_BITS);
        if !resolved || self.width() > R::of(OVER_A_TURN) {
            return whole;
        }
        // Counted in half turns from a maximum, the extrema lie at the integers.
        let per_radian = R::of(1.0).div(&Self::half_turn());
        let shift = R::of(0.5 * f64::from(quarter_turns));
        // Allows for the roundings of π, of its reciprocal, of the product and of the shift.
        let doubt = self
            .magnitude()
            .add(&R::of(1.0))
            .mul(&R::epsilon())
            .times(4.0);
        let first = self.lo.mul(&per_radian).sub(&shift).sub(&doubt).floor();
        let last = self.hi.mul(&per_radian).sub(&shift).add(&doubt).floor();
        if last.sub(&first) > R::of(1.0) {
            return whole;
        }
        let (a, b) = self.at_ends(function);
        let mut range = Interval::new(
            down(&a.least(&b), ROUNDINGS),
            up(&a.greatest(&b), ROUNDINGS),
        );
        if R::TIGHT {
            // Two equal values may have been rounded from opposite sides.
            range = range.hull(&Interval::new(down(&a, ROUNDINGS), up(&a, ROUNDINGS)));
        }
        if last != first {
            match last.times(0.5).floor().times(2.0) == last {
                true => range.hi = R::of(1.0),
                false => range.lo = R::of(-1.0),
            }
        }
        range.clamp(&whole)
    }

    pub fn derivative(&self, function: Function) -> Option<Self> {
        match function {
            Function::Special(function) => special::slope(function, self),
            Function::Stair(stair) => self.is_level(stair).then(|| Interval::of(0.0)),
            _ => {
                let mut steps = facts(function).slope.iter();
                steps.try_fold(self.clone(), |u, step| u.then(*step))
            }
        }
    }

    #[inline(always)]
    fn then(&self, step: Then) -> Option<Self> {
        match step {
            Then::Apply(function) => self.apply(function),
            Then::Plus(term) => Some(self.add(&Interval::of(term.into()))),
            Then::Times(factor) => Some(self.scale(&R::of(factor.into()))),
            Then::Negate => Some(self.neg()),
            Then::Square => Some(self.square()),
            Then::Power(exponent) => self.power(exponent),
            Then::Reciprocal => self.reciprocal(),
            Then::Sign => Some(self.sign()),
        }
    }

    /// The slopes of the absolute value.
    fn sign(&self) -> Self {
        let signed = |negative: bool| R::of(if negative { -1.0 } else { 1.0 });
        Interval::new(
            signed(self.lo.is_negative() || self.is_zero()),
            signed(self.hi.is_negative()),
        )
    }

    /// `bound` is a set outside which values may be left out.
    pub fn combine(&self, operation: Binary, v: &Self, bound: &Self) -> Option<Self> {
        match operation {
            Binary::Min => Some(self.min(v)),
            Binary::Max => Some(self.max(v)),
            Binary::Pow => self.real_power(v),
            Binary::Atan2 => self.angle(v, bound),
        }
    }

    /// Whether the operation is continuous for all operands in `self` and `v`.
    pub fn combines_continuously(&self, operation: Binary, v: &Self) -> bool {
        match operation {
            Binary::Min | Binary::Max => true,
            Binary::Pow => self.lo.is_positive() || self.lo.is_zero() && v.lo.is_positive(),
            Binary::Atan2 => self.misses_zero() || v.lo.is_positive(),
        }
    }

    pub fn partials(&self, operation: Binary, v: &Self) -> [Option<Self>; 2] {
        let share = |own: &Self, other: &Self| {
            let always = R::of(f64::from(u8::from(own.hi < other.lo)));
            Some(Interval::new(
                always,
                R::of(f64::from(u8::from(own.lo <= other.hi))),
            ))
        };
        match operation {
            Binary::Min => [share(self, v), share(v, self)],
            Binary::Max => [share(v, self), share(self, v)],
            Binary::Pow => {
                let in_base = self.real_power(&v.sub(&Interval::of(1.0)));
                let factors = self.real_power(v).zip(self.apply(Function::Ln));
                [
                    in_base.map(|power| power.mul(v)),
                    factors.map(|(power, ln)| power.mul(&ln)),
                ]
            }
            Binary::Atan2 => match self.square().add(&v.square()).reciprocal() {
                Some(scale) => [Some(v.mul(&scale)), Some(self.neg().mul(&scale))],
                None => [None, None],
            },
        }
    }

    pub fn real_power(&self, exponent: &Self) -> Option<Self> {
        match self.apply(Function::Ln) {
            Some(ln) => ln.mul(exponent).apply(Function::Exp),
            None => (self.hi.is_zero() && exponent.hi.is_positive()).then(|| Interval::of(0.0)),
        }
    }

    /// The angle of the point (`x`, `self`).
    fn angle(&self, x: &Self, bound: &Self) -> Option<Self> {
        let pi = Self::pi();
        let upper_half = |y: &Self| {
            let slope = y
                .intersect(&Interval::at_least(R::zero()))?
                .reciprocal()?
                .mul(x);
            Some(pi.scale(&R::of(0.5)).sub(&slope.apply(Function::Atan)?))
        };
        let mut parts = [
            upper_half(self),
            upper_half(&self.neg()).map(|a| a.neg()),
            None,
            None,
        ];
        if !self.misses_zero() {
            parts[2] = x.hi.is_positive().then(|| Interval::of(0.0));
            parts[3] = x.lo.is_negative().then(|| pi.clone());
        }
        let allowed = parts.into_iter().filter_map(|part| part?.intersect(bound));
        allowed.reduce(|all, part| all.hull(&part))
    }
}
