//! One suite for both kinds of number: every operation encloses the exact result, and tightly.

use crate::builder::{INF, dyadic, span};
use crate::oracle::{self, BITS, below, holds, pick, real, small};
use miranda_check::internal::arithmetic::{Interval, Number, Word, continuous, partials, range};
use miranda_traces::{Binary, Dyadic, Function, Int, Node};
use quickcheck::{Arbitrary, Gen};
use rug::{Float, Integer, Rational, float::Constant, float::Round};

pub fn interval<N: Number>(lo: f64, hi: f64, bits: u32) -> Interval<N> {
    Interval::span(&span(lo, hi), bits).unwrap()
}

fn contains<N: Number>(range: &Interval<N>, value: &Float) -> bool {
    range.lo.to_float() <= *value && *value <= range.hi.to_float()
}

fn ends<N: Number>(range: &Interval<N>) -> [Float; 2] {
    [range.lo.to_float(), range.hi.to_float()]
}

/// The nearest numbers of so many bits on either side.
fn neighbours(exact: &Rational, bits: u32) -> [Float; 2] {
    [Round::Down, Round::Up].map(|round| Float::with_val_round(bits, exact, round).0)
}

/// Of up to 128 bits, with long runs of ones and zeros, which is where carries go wrong.
#[derive(Clone, Debug)]
struct Long(Dyadic, Rational);

impl Arbitrary for Long {
    fn arbitrary(g: &mut Gen) -> Long {
        let magnitude: Integer = match below(g, 4) {
            0 => (Integer::from(1) << below(g, 128) as u32) - below(g, 3) as u32,
            1 => Integer::from(i128::arbitrary(g)),
            _ => Integer::from(i64::arbitrary(g) >> (below(g, 8) * below(g, 8))),
        };
        let mantissa = magnitude * pick(g, &[1i32, -1]);
        let exponent = (below(g, 41) as i32 - 20) * pick(g, &[0, 1, 7]);
        let exact = Rational::from(&mantissa) << exponent;
        Long(
            Dyadic {
                mantissa: mantissa.into(),
                exponent: exponent.into(),
            },
            exact,
        )
    }
}

fn rounds_correctly<N: Number, const P: u32>(a: Long, b: Long) {
    let enclosure = Interval::<N>::dyadic(&a.0, P);
    assert_eq!(ends(&enclosure), neighbours(&a.1, P));
    let third = a.1.clone() / 3u32;
    assert_eq!(
        ends(&Interval::<N>::rational(&third, P)),
        neighbours(&third, P)
    );
    let (a, b) = (enclosure.lo, Interval::<N>::dyadic(&b.0, P).hi);
    let [p, q] = [&a, &b].map(|end| end.to_float().to_rational().unwrap());
    assert_eq!(a.partial_cmp(&b), p.partial_cmp(&q));
    assert_eq!(a.sign(), p.cmp0());
    let (a, b) = (Interval::point(a), Interval::point(b));
    assert_eq!(ends(&a.add(&b)), neighbours(&(p.clone() + &q), P));
    assert_eq!(ends(&a.sub(&b)), neighbours(&(p.clone() - &q), P));
    assert_eq!(ends(&a.mul(&b)), neighbours(&(p.clone() * &q), P));
    assert_eq!(ends(&a.square()), neighbours(&(p.clone() * &p), P));
    let inverse = (p != 0).then(|| neighbours(&p.recip(), P));
    assert_eq!(a.reciprocal().as_ref().map(ends), inverse);
    // Equal numbers must have one form, whichever way they were rounded to.
    let total = a.add(&b);
    assert!(total == total.convert(P));
}

#[test]
fn sums_products_and_quotients_are_correctly_rounded() {
    holds(4000, rounds_correctly::<Word, 62> as fn(_, _));
    holds(500, rounds_correctly::<Float, 100> as fn(_, _));
}

/// An operation, the ranges of its two operands, and points in them.
#[derive(Clone, Debug)]
struct Case {
    node: Node,
    ranges: [(f64, f64); 2],
    points: Vec<[f64; 2]>,
}

impl Arbitrary for Case {
    fn arbitrary(g: &mut Gen) -> Case {
        let node = oracle::operation(g, 0, 1);
        let ranges = [(); 2].map(|()| {
            let lo = small(g) * pick(g, &[1.0, 1.0, 1.0, 0.25, 3.1]);
            let hi = lo
                + pick(
                    g,
                    &[0.0, 1e-3, 1e-3, 0.125, 0.5, 1.0, 2.0, 3.0, 5.0, 6.5, 9.0],
                );
            pick(
                g,
                &[
                    (lo, hi),
                    (lo, hi),
                    (lo, hi),
                    (-hi, -lo),
                    (-hi, -lo),
                    (lo, INF),
                    (-INF, hi),
                ],
            )
        });
        let inside = |g: &mut Gen, (lo, hi): (f64, f64)| {
            let (from, to) = (lo.max(-50.0), hi.min(50.0));
            let between = from + (to - from) * below(g, 65) as f64 / 64.0;
            pick(g, &[from, to, between, between, between, 0.0, 1.0, -1.0]).clamp(from, to)
        };
        let points = (0..12)
            .map(|_| ranges.map(|range| inside(g, range)))
            .collect();
        Case {
            node,
            ranges,
            points,
        }
    }
}

fn encloses<N: Number, const P: u32>(case: Case) {
    let [u, v] = case.ranges.map(|(lo, hi)| interval::<N>(lo, hi, P));
    let (node, whole) = (&case.node, Interval::whole(P));
    let enclosure = range(node, &u, &v, &whole);
    let slopes = continuous(node, &u, &v).then(|| partials(node, &u, &v));
    let value = |point: &[f64; 2]| oracle::value(node, &point.map(real));
    for (point, other) in case.points.iter().zip(&case.points[1..]) {
        let exact = value(point);
        let [a, b] = point.map(|at| interval::<N>(at, at, P));
        let at_point = range(node, &a, &b, &whole);
        assert_eq!(at_point.is_some(), exact.is_some(), "at {point:?}");
        let (Some(exact), Some(at_point)) = (exact, at_point) else {
            assert!(slopes.is_none(), "continuous, and undefined at {point:?}");
            continue;
        };
        assert!(
            contains(enclosure.as_ref().unwrap(), &exact),
            "at {point:?}"
        );
        let [lo, hi] = ends(&at_point);
        assert!(contains(&at_point, &exact) && hi - lo <= (exact.clone().abs() + 1u32) >> (P - 12));
        // A jump would break this too: move one operand at a time.
        for (axis, slope) in slopes.iter().flatten().enumerate() {
            let mut moved = *point;
            moved[axis] = other[axis];
            let (rise, run) = (
                value(&moved).unwrap() - &exact,
                real(moved[axis]) - point[axis],
            );
            if run != 0 {
                let quotient = Float::with_val(BITS / 2, rise / run);
                assert!(contains(slope, &quotient), "from {point:?} to {moved:?}");
            }
        }
    }
}

#[test]
fn ranges_slopes_and_continuity_hold_at_every_point() {
    holds(2500, encloses::<Word, 62> as fn(_));
    holds(400, encloses::<Float, 100> as fn(_));
}

#[test]
fn slopes_are_tight_and_smooth_nodes_are_continuous() {
    let binary =
        [Binary::Min, Binary::Max, Binary::Atan2, Binary::Pow].map(|b| Node::Binary(b, 0, 1));
    let unary = oracle::FUNCTIONS.map(|function| Node::Unary(function, 0));
    let powers = [-2, 0, 1, 3].map(|exponent| Node::Power(0, exponent));
    for node in binary
        .iter()
        .chain(&unary)
        .chain(&powers)
        .chain([&Node::Product(0, 1)])
    {
        for point in [[0.3, 0.7], [1.6, -0.7], [-0.4, -2.0]] {
            let Some(value) = oracle::value(node, &point.map(real)) else {
                continue;
            };
            let [u, v] = point.map(|at| interval::<Word>(at, at, 62));
            assert!(continuous(node, &u, &v), "{node:?}");
            for (axis, slope) in partials(node, &u, &v).iter().enumerate() {
                let mut moved = point.map(real);
                moved[axis] += real(1.0) >> 100;
                let derivative = (oracle::value(node, &moved).unwrap() - &value) << 100u32;
                let near = |end: &Float| (derivative.clone() - end).abs() < 1e-14;
                assert!(ends(slope).iter().all(near), "{node:?} at {point:?}");
            }
        }
    }
}

#[test]
fn continuity_ends_at_edges_and_jumps() {
    let holds = |node: Node, u: (f64, f64), v: (f64, f64)| {
        continuous::<Word>(&node, &interval(u.0, u.1, 62), &interval(v.0, v.1, 62))
    };
    let unary = |function, lo, hi| holds(Node::Unary(function, 0), (lo, hi), (lo, hi));
    assert!(unary(Function::Sqrt, 0.0, INF) && !unary(Function::Ln, 0.0, 1.0));
    assert!(unary(Function::Asin, -1.0, 1.0) && unary(Function::Acosh, 1.0, 2.0));
    assert!(!unary(Function::Atanh, -1.0, 0.0) && !unary(Function::Atanh, 0.0, 1.0));
    let binary = |operation, u, v| holds(Node::Binary(operation, 0, 1), u, v);
    assert!(
        binary(Binary::Pow, (0.0, 1.0), (0.5, 1.0)) && !binary(Binary::Pow, (0.0, 1.0), (0.0, 1.0))
    );
    assert!(
        binary(Binary::Atan2, (-1.0, 1.0), (1.0, 2.0))
            && !binary(Binary::Atan2, (-1.0, 0.0), (-2.0, -1.0))
    );
    assert!(
        holds(Node::Power(0, 0), (-1.0, 1.0), (0.0, 0.0))
            && !holds(Node::Power(0, -1), (0.0, 1.0), (0.0, 0.0))
    );
}

#[test]
fn a_bound_rules_out_one_side_of_the_jump_of_atan2() {
    let (y, x) = (interval::<Word>(-1.0, 1.0, 62), interval(-2.0, -1.0, 62));
    let angle = |lo, hi| {
        range(
            &Node::Binary(Binary::Atan2, 0, 1),
            &y,
            &x,
            &interval(lo, hi, 62),
        )
    };
    assert!(angle(-2.0, 2.0).is_none());
    assert!(angle(0.0, INF).unwrap().within(&interval(2.35, 3.15, 62)));
}

fn survives_the_ends_of_the_exponent_range<N: Number>(bits: u32) {
    let power = |exponent| {
        Interval::<N>::dyadic(
            &Dyadic {
                mantissa: Int::Small(1),
                exponent,
            },
            bits,
        )
    };
    let (huge, tiny) = (power(1 << 28), power(-1 << 28));
    let (zero, one) = (Interval::<N>::integer(0, bits), Interval::integer(1, bits));
    for exponent in [3, 5, 64, i32::MAX] {
        let (over, under) = (huge.power(exponent).unwrap(), tiny.power(exponent).unwrap());
        assert!(over.lo > huge.hi && over.lo.is_finite() && over.add(&over).lo.is_finite());
        assert!(under.lo >= zero.lo && under.hi > zero.hi && under.hi < tiny.lo);
        assert!(one.within(&over.mul(&under)) && one.neg().within(&over.neg().mul(&under)));
        assert!(one.within(&over.mul(&huge.power(-exponent).unwrap())));
        assert!(zero.within(&over.sub(&over)) && over.mul(&zero).is_zero());
    }
    assert!(huge.add(&tiny).hi > huge.hi && huge.sub(&tiny).lo < huge.lo);
    let whole = Interval::whole(bits);
    assert!(whole.mul(&zero).is_zero() && whole.add(&huge) == whole && whole.mul(&tiny) == whole);
    assert!(
        whole
            .convert::<Word>(62)
            .convert::<Float>(70)
            .convert::<N>(bits)
            == whole
    );
    for function in oracle::FUNCTIONS {
        for operand in [&huge, &tiny, &huge.neg(), &tiny.neg(), &zero.neg(), &whole] {
            let Some(result) = operand.apply(function) else {
                continue;
            };
            assert!(result.lo <= result.hi && result.lo < whole.hi && result.hi > whole.lo);
        }
    }
    let exp = |operand: Interval<N>| operand.apply(Function::Exp).unwrap();
    assert!(exp(huge.neg()).hi > zero.hi && !exp(huge.clone()).hi.is_finite());
    assert!(huge.apply(Function::Sin).unwrap() == one.hull(&one.neg()));
    assert!(contains(
        &Interval::<N>::pi(bits),
        &Float::with_val(BITS, Constant::Pi)
    ));
}

#[test]
fn overflow_and_underflow_round_outward() {
    survives_the_ends_of_the_exponent_range::<Word>(62);
    survives_the_ends_of_the_exponent_range::<Float>(100);
}

#[test]
fn large_angles_are_reduced_exactly() {
    for (angle, bits) in [(real(1e15), 62), (real(3.0) << 190u32, 200)] {
        let sine = Interval::<Float>::dyadic(&dyadic(&angle), bits)
            .apply(Function::Sin)
            .unwrap();
        assert!(contains(&sine, &angle.sin()) && sine.hi - sine.lo < 1e-15);
    }
}
