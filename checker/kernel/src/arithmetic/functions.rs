//! The functions of one operand over intervals: domain, range and slope.
//!
//! Each match names every function, so a new one does not compile until all are filled in.

use super::{interval::Interval, number::Number, special};
use miranda_traces::Function::{self, *};

/// Where a function is defined. Unless it is a staircase, it is continuous there.
struct Domain {
    lower: Option<i32>,
    upper: Option<i32>,
    /// Whether the finite ends are left out.
    open: bool,
}

impl Domain {
    fn of(function: Function) -> Domain {
        let (lower, upper, open) = match function {
            Sqrt => (Some(0), None, false),
            Ln => (Some(0), None, true),
            Asin | Acos => (Some(-1), Some(1), false),
            Acosh => (Some(1), None, false),
            Atanh => (Some(-1), Some(1), true),
            Exp | Sin | Cos | Atan | Sinh | Cosh | Tanh | Asinh | Abs => (None, None, false),
            // `special` narrows this further.
            Special(_) | Stair(_) => (None, None, false),
        };
        Domain { lower, upper, open }
    }

    fn closure<N: Number>(&self, bits: u32) -> Interval<N> {
        let end = |end: Option<i32>| end.map(|end| N::integer(end, bits));
        let lo = end(self.lower).unwrap_or_else(|| N::infinity(bits).neg());
        let hi = end(self.upper).unwrap_or_else(|| N::infinity(bits));
        Interval::new(lo, hi)
    }

    /// Whether a number in the closure is an end that is left out.
    fn leaves_out<N: Number>(&self, number: &N) -> bool {
        let is =
            |end: Option<i32>| end.is_some_and(|end| *number == N::integer(end, number.bits()));
        self.open && (is(self.lower) || is(self.upper))
    }
}

pub fn is_total(function: Function) -> bool {
    if let Special(function) = function {
        return special::is_total(function);
    }
    let domain = Domain::of(function);
    domain.lower.is_none() && domain.upper.is_none()
}

impl<N: Number> Interval<N> {
    /// Whether the function is defined on all of the interval.
    pub fn is_in_domain(&self, function: Function) -> bool {
        if let Special(function) = function {
            return special::is_defined(function, self);
        }
        let domain = Domain::of(function);
        self.within(&domain.closure(self.bits()))
            && !domain.leaves_out(&self.lo)
            && !domain.leaves_out(&self.hi)
    }

    pub fn apply(&self, function: Function) -> Option<Self> {
        let domain = Domain::of(function);
        let u = self.intersect(&domain.closure(self.bits()))?;
        if domain.leaves_out(&u.lo) && u.lo == u.hi {
            return None;
        }
        let at = |end: &N| Interval::of(Some(function), end);
        let between = |least: &N, greatest: &N| match least == greatest {
            true => at(least),
            false => Interval::new(at(least).lo, at(greatest).hi),
        };
        Some(match function {
            Sqrt | Exp | Ln | Asin | Atan | Sinh | Tanh | Asinh | Acosh | Atanh => {
                between(&u.lo, &u.hi)
            }
            Acos => between(&u.hi, &u.lo),
            Cosh => between(&u.abs().lo, &u.abs().hi),
            Abs => u.abs(),
            Sin => u.wave(Sin, |end| end.apply_roughly(Cos).into()),
            Cos => u.wave(Cos, |end| Interval::from(end.apply_roughly(Sin)).neg()),
            Special(function) => special::range(function, &u)?,
            Stair(stair) => u.climb(stair),
        })
    }

    /// Encloses the function's difference quotients, if the interval is in its domain.
    pub fn slope(&self, function: Function) -> Option<Self> {
        let u = self;
        let one = Interval::integer(1, u.bits());
        let inverse_root = |w: Interval<N>| w.apply(Sqrt)?.reciprocal();
        match function {
            Sqrt => inverse_root(u.mul(&Interval::integer(4, u.bits()))),
            Exp => u.apply(Exp),
            Ln => u.reciprocal(),
            Sin => u.apply(Cos),
            Cos => Some(u.apply(Sin)?.neg()),
            Asin => inverse_root(one.sub(&u.square())),
            Acos => Some(inverse_root(one.sub(&u.square()))?.neg()),
            Atan => one.add(&u.square()).reciprocal(),
            Sinh => u.apply(Cosh),
            Cosh => u.apply(Sinh),
            Tanh => u.apply(Cosh)?.power(-2),
            Asinh => inverse_root(one.add(&u.square())),
            Acosh => inverse_root(u.square().sub(&one)),
            Atanh => one.sub(&u.square()).reciprocal(),
            Abs if u.lo.sign().is_ge() => Some(one),
            Abs if u.hi.sign().is_le() => Some(one.neg()),
            Abs => Some(one.neg().hull(&one)),
            Special(function) => special::slope(function, u),
            Stair(stair) => u.is_level(stair).then(|| Interval::integer(0, u.bits())),
        }
    }

    /// Sine or cosine, on stretches shorter than π. Such a stretch holds at most one extremum,
    /// and holds it inside only if the `slope` has opposite signs at its ends.
    fn wave(&self, function: Function, slope: impl Fn(&N) -> Self) -> Self {
        let integer = |value| N::integer(value, self.bits());
        let whole = Interval::new(integer(-1), integer(1));
        if !self.is_bounded() || self.is_huge() {
            return whole;
        }
        let length = self.hi.add_up(&self.lo.neg());
        if length > integer(7) {
            return whole;
        }
        let at = |end: &N| Interval::of(Some(function), end);
        let mut result = at(&self.lo);
        if self.lo == self.hi {
            return result;
        }
        // No slope is steeper than 1, so a short way from here leads to no extremum.
        if result.abs().hi.add_up(&length) < integer(1) {
            return result.hull(&at(&self.hi));
        }
        let mut start = self.lo.clone();
        while start < self.hi {
            let end = Interval::point(start.add_down(&integer(3))).clamp(self).hi;
            result = result.hull(&at(&end));
            let [first, last] = [&start, &end].map(&slope);
            if first.hi.sign().is_gt() && last.lo.sign().is_lt() {
                result.hi = integer(1);
            }
            if first.lo.sign().is_lt() && last.hi.sign().is_gt() {
                result.lo = integer(-1);
            }
            start = end;
        }
        result
    }

    /// Reducing an angle far beyond the precision would take long and tell nothing.
    fn is_huge(&self) -> bool {
        let size = self.abs().hi;
        let exponent = || size.to_float().get_exp().unwrap_or(0);
        size > N::integer(1 << 30, self.bits()) && exponent() > self.bits() as i32 - 4
    }

    pub fn real_power(&self, exponent: &Self) -> Option<Self> {
        if self.hi.sign().is_eq() && exponent.hi.sign().is_gt() {
            return Some(Interval::integer(0, self.bits()));
        }
        // If the base reaches 0 and the exponent is positive, the result reaches exp(-∞) = 0.
        exponent.mul(&self.apply(Ln)?).apply(Exp)
    }
}
