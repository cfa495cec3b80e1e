//! The range, continuity and slopes of each operation over intervals.
//!
//! `u` and `v` enclose a node's first and last operand. Sums and leaves belong to the graph.

use super::{functions, interval::Interval, number::Number};
use miranda_traces::{Binary::*, Function::*, Node};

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
        Node::Unary(Stair(stair), _) => u.climb(*stair).intersect(&bound.integers()?),
        Node::Unary(function, _) => u.apply(*function),
        Node::Binary(Min, ..) => Some(u.min(v)),
        Node::Binary(Max, ..) => Some(u.max(v)),
        Node::Binary(Pow, ..) => u.real_power(v),
        Node::Binary(Atan2, ..) => atan2(u, v, bound),
        Node::Variable | Node::Pi | Node::Sum(..) => unreachable!("not an operation"),
    }
}

/// Whether `range` may leave out values of the node that are outside its bound.
pub fn reads_bound(node: &Node) -> bool {
    matches!(node, Node::Unary(Stair(_), _) | Node::Binary(Atan2, ..))
}

/// Whether the node is defined and continuous for all operands in `u` and `v`.
pub fn continuous<N: Number>(node: &Node, u: &Interval<N>, v: &Interval<N>) -> bool {
    match node {
        Node::Variable | Node::Pi | Node::Sum(..) | Node::Product(..) => true,
        Node::Power(_, exponent) => *exponent >= 0 || u.misses_zero(),
        Node::Unary(Stair(stair), _) => u.is_level(*stair),
        Node::Unary(function, _) => u.is_in_domain(*function),
        Node::Binary(Min | Max, ..) => true,
        Node::Binary(Pow, ..) => u.is_positive() || u.lo.sign().is_eq() && v.is_positive(),
        Node::Binary(Atan2, ..) => u.misses_zero() || v.is_positive(),
    }
}

/// Whether the node is defined wherever its operands are. A variable is no operation.
pub fn is_total(node: &Node) -> bool {
    match node {
        Node::Pi | Node::Sum(..) | Node::Product(..) | Node::Binary(Min | Max, ..) => true,
        Node::Power(_, exponent) => *exponent >= 0,
        Node::Unary(function, _) => functions::is_total(*function),
        Node::Variable | Node::Binary(Pow | Atan2, ..) => false,
    }
}

/// Whether the node's derivative can jump where its slopes are bounded.
pub fn has_kink(node: &Node) -> bool {
    match node {
        Node::Unary(Abs | Stair(_), _) | Node::Binary(Min | Max, ..) => true,
        Node::Variable | Node::Pi | Node::Sum(..) | Node::Product(..) | Node::Power(..) => false,
        Node::Unary(Sqrt | Exp | Ln | Sin | Cos | Asin | Acos | Atan, _) => false,
        Node::Unary(Sinh | Cosh | Tanh | Asinh | Acosh | Atanh | Special(_), _) => false,
        Node::Binary(Pow | Atan2, ..) => false,
    }
}

/// Encloses the node's difference quotients in its first and last operand, where it is continuous.
/// A slope whose formula has no value, as at the end of a domain, is the whole line.
pub fn partials<N: Number>(node: &Node, u: &Interval<N>, v: &Interval<N>) -> [Interval<N>; 2] {
    let integer = |value| Interval::integer(value, u.bits());
    let both = match node {
        Node::Product(..) => [Some(v.clone()), Some(u.clone())],
        Node::Power(_, exponent) => {
            let lower = exponent.checked_sub(1).and_then(|less| u.power(less));
            [lower.map(|w| w.mul(&integer(*exponent))), Some(integer(0))]
        }
        Node::Unary(function, _) => [u.slope(*function), Some(integer(0))],
        Node::Binary(Min, ..) => [Some(while_less(u, v)), Some(while_less(v, u))],
        Node::Binary(Max, ..) => [Some(while_less(v, u)), Some(while_less(u, v))],
        Node::Binary(Pow, ..) => {
            let lower = u.real_power(&v.sub(&integer(1)));
            let factors = u.real_power(v).zip(u.apply(Ln));
            [lower.map(|w| w.mul(v)), factors.map(|(w, ln)| w.mul(&ln))]
        }
        Node::Binary(Atan2, ..) => {
            let scale = u.square().add(&v.square()).reciprocal();
            [v.clone(), u.neg()].map(|top| Some(top.mul(scale.as_ref()?)))
        }
        Node::Variable | Node::Pi | Node::Sum(..) => unreachable!("not an operation"),
    };
    both.map(|slope| slope.unwrap_or_else(|| Interval::whole(u.bits())))
}

/// A slope that is 1 where `a` is less than `b`, and 0 where it is greater.
fn while_less<N: Number>(a: &Interval<N>, b: &Interval<N>) -> Interval<N> {
    let integer = |value| Interval::integer(value, a.bits());
    if a.hi <= b.lo {
        integer(1)
    } else if a.lo >= b.hi {
        integer(0)
    } else {
        integer(0).hull(&integer(1))
    }
}

/// The two half planes are enclosed apart, so that `bound` can rule out one side of the jump.
fn atan2<N: Number>(y: &Interval<N>, x: &Interval<N>, bound: &Interval<N>) -> Option<Interval<N>> {
    let zero = N::integer(0, y.bits());
    let right_angle = Interval::of(Some(Atan), &N::infinity(y.bits()));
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
