//! The range, continuity and slopes of each operation over intervals.
//!
//! `u` and `v` enclose a node's first and last operand. Sums and leaves belong to the graph.

use super::{Interval, Number, number::Primitive};
use miranda_traces::{Binary, Function, Node};

/// Encloses the node's values. `bound` is a set outside which values may be left out.
pub fn range<N: Number>(
    node: &Node,
    u: &Interval<N>,
    v: &Interval<N>,
    bound: &Interval<N>,
) -> Option<Interval<N>> {
    match node {
        Node::Product(..) => Some(u.mul(v)),
        Node::Power(_, exponent) => u.power(*exponent),
        Node::Unary(function, _) => u.apply(*function),
        Node::Binary(Binary::Min, ..) => Some(u.min(v)),
        Node::Binary(Binary::Max, ..) => Some(u.max(v)),
        Node::Binary(Binary::Pow, ..) => u.real_power(v),
        Node::Binary(Binary::Atan2, ..) => atan2(u, v, bound),
        Node::Variable | Node::Pi | Node::Sum(..) => unreachable!("not an operation"),
    }
}

/// Whether the node is defined and continuous for all operands in `u` and `v`.
pub fn continuous<N: Number>(node: &Node, u: &Interval<N>, v: &Interval<N>) -> bool {
    match node {
        Node::Power(_, exponent) => *exponent >= 0 || u.misses_zero(),
        Node::Unary(function, _) => match domain(*function, u.bits()) {
            (domain, OPEN) => domain.lo < u.lo && (u.hi < domain.hi || !domain.hi.is_finite()),
            (domain, _) => u.within(&domain),
        },
        Node::Binary(Binary::Pow, ..) => u.is_positive() || u.lo.sign().is_eq() && v.is_positive(),
        Node::Binary(Binary::Atan2, ..) => u.misses_zero() || v.is_positive(),
        _ => true,
    }
}

/// Encloses the node's difference quotients in its first and last operand, where it is continuous.
pub fn partials<N: Number>(node: &Node, u: &Interval<N>, v: &Interval<N>) -> [Interval<N>; 2] {
    let integer = |value| Interval::integer(value, u.bits());
    // The slope of min in `own`: 1 where `own` is the smaller operand, 0 where it is the larger.
    let selects = |own: &Interval<N>, other: &Interval<N>| match () {
        () if own.hi <= other.lo => Some(integer(1)),
        () if own.lo >= other.hi => Some(integer(0)),
        () => Some(integer(0).hull(&integer(1))),
    };
    let both = match node {
        Node::Product(..) => [Some(v.clone()), Some(u.clone())],
        Node::Power(_, exponent) => {
            let lower = exponent.checked_sub(1).and_then(|less| u.power(less));
            let slope = lower.map(|lower| lower.mul(&integer(*exponent)));
            [slope, Some(integer(0))]
        }
        Node::Unary(function, _) => [derivative(*function, u), Some(integer(0))],
        Node::Binary(Binary::Min, ..) => [selects(u, v), selects(v, u)],
        Node::Binary(Binary::Max, ..) => [selects(v, u), selects(u, v)],
        Node::Binary(Binary::Pow, ..) => {
            let lower = u.real_power(&v.sub(&integer(1)));
            let factors = u.real_power(v).zip(u.apply(Function::Ln));
            let in_exponent = factors.map(|(power, ln)| power.mul(&ln));
            [lower.map(|lower| lower.mul(v)), in_exponent]
        }
        Node::Binary(Binary::Atan2, ..) => {
            let scale = u.square().add(&v.square()).reciprocal();
            [v.clone(), u.neg()].map(|top| Some(top.mul(scale.as_ref()?)))
        }
        Node::Variable | Node::Pi | Node::Sum(..) => unreachable!("not an operation"),
    };
    both.map(|slope| slope.unwrap_or_else(|| Interval::whole(u.bits())))
}

fn derivative<N: Number>(function: Function, u: &Interval<N>) -> Option<Interval<N>> {
    let one = Interval::integer(1, u.bits());
    let inverse_root = |w: Interval<N>| w.apply(Function::Sqrt)?.reciprocal();
    match function {
        Function::Sqrt => inverse_root(u.mul(&Interval::integer(4, u.bits()))),
        Function::Exp => u.apply(Function::Exp),
        Function::Ln => u.reciprocal(),
        Function::Sin => u.apply(Function::Cos),
        Function::Cos => Some(u.apply(Function::Sin)?.neg()),
        Function::Asin => inverse_root(one.sub(&u.square())),
        Function::Acos => Some(inverse_root(one.sub(&u.square()))?.neg()),
        Function::Atan => one.add(&u.square()).reciprocal(),
        Function::Sinh => u.apply(Function::Cosh),
        Function::Cosh => u.apply(Function::Sinh),
        Function::Tanh => u.apply(Function::Cosh)?.power(-2),
        Function::Asinh => inverse_root(one.add(&u.square())),
        Function::Acosh => inverse_root(u.square().sub(&one)),
        Function::Atanh => one.sub(&u.square()).reciprocal(),
        Function::Abs if u.lo.sign().is_ge() => Some(one),
        Function::Abs if u.hi.sign().is_le() => Some(one.neg()),
        Function::Abs => Some(one.neg().hull(&one)),
    }
}

const OPEN: bool = true;

/// The closure of the function's domain, and whether its finite ends are left out.
fn domain<N: Number>(function: Function, bits: u32) -> (Interval<N>, bool) {
    let integer = |value| N::integer(value, bits);
    match function {
        Function::Sqrt => (Interval::at_least(integer(0)), !OPEN),
        Function::Ln => (Interval::at_least(integer(0)), OPEN),
        Function::Acosh => (Interval::at_least(integer(1)), !OPEN),
        Function::Asin | Function::Acos => (Interval::new(integer(-1), integer(1)), !OPEN),
        Function::Atanh => (Interval::new(integer(-1), integer(1)), OPEN),
        _ => (Interval::whole(bits), !OPEN),
    }
}

impl<N: Number> Interval<N> {
    pub fn apply(&self, function: Function) -> Option<Self> {
        let (domain, open) = domain(function, self.bits());
        let u = self.intersect(&domain)?;
        if open && (u.hi == domain.lo || u.lo == domain.hi) {
            return None;
        }
        let at = |end: &N| end.apply(Primitive::Of(function));
        let increasing = |u: Self| Interval::new(at(&u.lo).lo, at(&u.hi).hi);
        Some(match function {
            Function::Sin | Function::Cos => u.wave(function),
            Function::Acos => Interval::new(at(&u.hi).lo, at(&u.lo).hi),
            Function::Abs => u.abs(),
            Function::Cosh => increasing(u.abs()),
            _ => increasing(u),
        })
    }

    /// Sine or cosine, on stretches shorter than π. Such a stretch holds at most one extremum,
    /// and holds it inside only if the derivative has opposite signs at its ends.
    fn wave(&self, function: Function) -> Self {
        let integer = |value| N::integer(value, self.bits());
        let whole = Interval::new(integer(-1), integer(1));
        // Reducing an angle far beyond the precision would take long and tell nothing.
        let exponent = || self.abs().hi.to_float().get_exp().unwrap_or(0);
        let huge = self.abs().hi > integer(1 << 30) && exponent() > self.bits() as i32 - 4;
        if huge || !self.is_bounded() || self.hi.add_up(&self.lo.neg()) > integer(7) {
            return whole;
        }
        let at = |end: &N| end.apply(Primitive::Of(function));
        let slope = |end: &N| match function {
            Function::Sin => end.apply(Primitive::Of(Function::Cos)),
            _ => end.apply(Primitive::Of(Function::Sin)).neg(),
        };
        let mut result = at(&self.lo);
        let mut start = self.lo.clone();
        while start < self.hi {
            let stretch = Interval::new(start.clone(), start.add_down(&integer(3)));
            let end = stretch.clamp(self).hi;
            let (first, last) = (slope(&start), slope(&end));
            result = result.hull(&at(&end));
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

    pub fn real_power(&self, exponent: &Self) -> Option<Self> {
        if self.hi.sign().is_eq() && exponent.hi.sign().is_gt() {
            return Some(Interval::integer(0, self.bits()));
        }
        // If the base reaches 0 and the exponent is positive, the result reaches exp(-∞) = 0.
        exponent
            .mul(&self.apply(Function::Ln)?)
            .apply(Function::Exp)
    }
}

/// The two half planes are enclosed apart, so that `bound` can rule out one side of the jump.
fn atan2<N: Number>(y: &Interval<N>, x: &Interval<N>, bound: &Interval<N>) -> Option<Interval<N>> {
    let (zero, pi) = (N::integer(0, y.bits()), Interval::pi(y.bits()));
    let right_angle = N::infinity(y.bits()).apply(Primitive::Of(Function::Atan));
    // For y > 0 the angle is π/2 - atan(x/y).
    let above = |y: &Interval<N>| {
        let height = y.intersect(&Interval::at_least(zero.clone()))?;
        Some(right_angle.sub(&x.mul(&height.reciprocal()?).apply(Function::Atan)?))
    };
    let on_axis = !y.misses_zero();
    let parts = [
        above(y),
        above(&y.neg()).map(|angle| angle.neg()),
        (on_axis && x.hi.sign().is_gt()).then(|| Interval::point(zero.clone())),
        (on_axis && x.lo.sign().is_lt()).then_some(pi),
    ];
    let kept = parts.iter().flatten().filter_map(|p| p.intersect(bound));
    kept.reduce(|hull, part| hull.hull(&part))
}
