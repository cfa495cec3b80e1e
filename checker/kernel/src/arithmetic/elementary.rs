//! The range, continuity and slopes of each operation over intervals.
//!
//! `u` and `v` enclose a node's first and last operand. Sums and leaves belong to the graph.

use super::{Interval, Number};
use miranda_traces::{Binary, Function, Function::*, Node};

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
        Node::Unary(Ln, _) => u.is_positive(),
        Node::Unary(Atanh, _) => u.abs().hi < N::integer(1, u.bits()),
        Node::Unary(function, _) => u.within(&domain(*function, u.bits())),
        Node::Binary(Binary::Pow, ..) => u.is_positive() || u.lo.sign().is_eq() && v.is_positive(),
        Node::Binary(Binary::Atan2, ..) => u.misses_zero() || v.is_positive(),
        _ => true,
    }
}

/// Encloses the node's difference quotients in its first and last operand, where it is continuous.
pub fn partials<N: Number>(node: &Node, u: &Interval<N>, v: &Interval<N>) -> [Interval<N>; 2] {
    let integer = |value| Interval::integer(value, u.bits());
    // The slope of min in `own`: 1 where `own` is the smaller operand, 0 where it is the larger.
    let selects = |own: &Interval<N>, other: &Interval<N>| match own.hi <= other.lo {
        true => Some(integer(1)),
        false => Some(integer(0).hull(&integer((own.lo < other.hi).into()))),
    };
    let both = match node {
        Node::Product(..) => [Some(v.clone()), Some(u.clone())],
        Node::Power(_, exponent) => {
            let lower = exponent.checked_sub(1).and_then(|less| u.power(less));
            [lower.map(|w| w.mul(&integer(*exponent))), Some(integer(0))]
        }
        Node::Unary(function, _) => [derivative(*function, u), Some(integer(0))],
        Node::Binary(Binary::Min, ..) => [selects(u, v), selects(v, u)],
        Node::Binary(Binary::Max, ..) => [selects(v, u), selects(u, v)],
        Node::Binary(Binary::Pow, ..) => {
            let lower = u.real_power(&v.sub(&integer(1)));
            let factors = u.real_power(v).zip(u.apply(Ln));
            [lower.map(|w| w.mul(v)), factors.map(|(w, ln)| w.mul(&ln))]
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
    }
}

/// The closure of the function's domain. Only `Ln` and `Atanh` leave out its finite ends.
fn domain<N: Number>(function: Function, bits: u32) -> Interval<N> {
    let integer = |value| N::integer(value, bits);
    match function {
        Sqrt | Ln => Interval::at_least(integer(0)),
        Acosh => Interval::at_least(integer(1)),
        Asin | Acos | Atanh => Interval::new(integer(-1), integer(1)),
        _ => Interval::whole(bits),
    }
}

impl<N: Number> Interval<N> {
    pub fn apply(&self, function: Function) -> Option<Self> {
        let domain = domain(function, self.bits());
        let u = self.intersect(&domain)?;
        if matches!(function, Ln | Atanh) && (u.hi == domain.lo || u.lo == domain.hi) {
            return None;
        }
        let at = |end: &N| end.apply(Some(function));
        let increasing = |u: Self| Interval::new(at(&u.lo).lo, at(&u.hi).hi);
        Some(match function {
            Sin | Cos => u.wave(function),
            Acos => Interval::new(at(&u.hi).lo, at(&u.lo).hi),
            Abs => u.abs(),
            Cosh => increasing(u.abs()),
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
        let at = |end: &N| end.apply(Some(function));
        let slope = |end: &N| match function {
            Sin => end.apply(Some(Cos)),
            _ => end.apply(Some(Sin)).neg(),
        };
        let (mut result, mut start) = (at(&self.lo), self.lo.clone());
        while start < self.hi {
            let end = Interval::point(start.add_down(&integer(3))).clamp(self).hi;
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
        exponent.mul(&self.apply(Ln)?).apply(Exp)
    }
}

/// The two half planes are enclosed apart, so that `bound` can rule out one side of the jump.
fn atan2<N: Number>(y: &Interval<N>, x: &Interval<N>, bound: &Interval<N>) -> Option<Interval<N>> {
    let zero = N::integer(0, y.bits());
    let right_angle = N::infinity(y.bits()).apply(Some(Atan));
    // For y > 0 the angle is π/2 - atan(x/y).
    let above = |y: &Interval<N>| {
        let height = y.intersect(&Interval::at_least(zero.clone()))?;
        Some(right_angle.sub(&x.mul(&height.reciprocal()?).apply(Atan)?))
    };
    let on_axis = !y.misses_zero();
    let parts = [
        above(y),
        above(&y.neg()).map(|angle| angle.neg()),
        (on_axis && x.hi.sign().is_gt()).then(|| Interval::point(zero.clone())),
        (on_axis && x.lo.sign().is_lt()).then(|| right_angle.add(&right_angle)),
    ];
    let kept = parts.iter().flatten().filter_map(|p| p.intersect(bound));
    kept.reduce(|hull, part| hull.hull(&part))
}
