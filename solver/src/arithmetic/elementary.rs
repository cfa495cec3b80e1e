//! The elementary functions over intervals, with their derivatives.
//!
//! Composite ones follow the formulas of the specification, so that they enclose the checker's.

use super::{
    interval::{Interval, down, up},
    real::Real,
};
use miranda_traces::{Binary, Function};

impl<R: Real> Interval<R> {
    /// The closure of a function's domain.
    pub fn domain(function: Function) -> Self {
        match function {
            Function::Sqrt | Function::Ln => Interval::at_least(R::zero()),
            Function::Acosh => Interval::at_least(R::of(1.0)),
            Function::Asin | Function::Acos | Function::Atanh => Interval::around_zero(R::of(1.0)),
            _ => Interval::whole(),
        }
    }

    /// Whether the function is defined on all of the interval.
    pub fn admits(&self, function: Function) -> bool {
        match function {
            Function::Ln => self.lo.is_positive(),
            Function::Atanh => self.magnitude() < R::of(1.0),
            _ => self.within(&Interval::domain(function)),
        }
    }

    #[inline]
    pub fn apply(&self, function: Function) -> Option<Self> {
        let u = match function {
            Function::Sin | Function::Cos => return Some(self.wave(function)),
            Function::Abs => return Some(self.abs()),
            Function::Cosh => self.abs(),
            _ => self.intersect(&Interval::domain(function))?,
        };
        if u.lo == u.hi && !u.admits(function) {
            return None;
        }
        let (lo, hi) = u.at_ends(function);
        Some(match function {
            Function::Acos => Interval::new(down(&hi, 2.0), up(&lo, 2.0)),
            Function::Exp => Interval::new(down(&lo, 2.0), up(&hi, 2.0).greatest(&R::tiny())),
            _ => Interval::new(down(&lo, 2.0), up(&hi, 2.0)),
        })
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

    fn wave(&self, function: Function) -> Self {
        let whole = Interval::around_zero(R::of(1.0));
        let resolved = self.magnitude() < R::two_to(R::bits() as i32 - 8);
        if !resolved || self.width() > R::of(6.3) {
            return whole;
        }
        // Counted in half turns from a maximum, the extrema lie at the integers.
        let per_radian = R::of(1.0).div(&Self::half_turn());
        let shift = R::of(if function == Function::Sin { 0.5 } else { 0.0 });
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
        let mut range = Interval::new(down(&a.least(&b), 2.0), up(&a.greatest(&b), 2.0));
        if last != first {
            match last.times(0.5).floor().times(2.0) == last {
                true => range.hi = R::of(1.0),
                false => range.lo = R::of(-1.0),
            }
        }
        range.clamp(&whole)
    }

    pub fn derivative(&self, function: Function) -> Option<Self> {
        let one = Interval::of(1.0);
        let inverse_root = |w: Self| w.apply(Function::Sqrt)?.reciprocal();
        match function {
            Function::Sqrt => inverse_root(self.scale(&R::of(4.0))),
            Function::Exp => self.apply(Function::Exp),
            Function::Ln => self.reciprocal(),
            Function::Sin => self.apply(Function::Cos),
            Function::Cos => self.apply(Function::Sin).map(|sine| sine.neg()),
            Function::Asin => inverse_root(one.sub(&self.square())),
            Function::Acos => self.derivative(Function::Asin).map(|slope| slope.neg()),
            Function::Atan => self.square().add(&one).reciprocal(),
            Function::Sinh => self.apply(Function::Cosh),
            Function::Cosh => self.apply(Function::Sinh),
            Function::Tanh => self.apply(Function::Cosh)?.power(-2),
            Function::Asinh => inverse_root(self.square().add(&one)),
            Function::Acosh => inverse_root(self.square().sub(&one)),
            Function::Atanh => one.sub(&self.square()).reciprocal(),
            Function::Abs => Some(Interval::new(
                R::of(if self.lo.is_negative() || self.is_zero() {
                    -1.0
                } else {
                    1.0
                }),
                R::of(if self.hi.is_negative() { -1.0 } else { 1.0 }),
            )),
        }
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
