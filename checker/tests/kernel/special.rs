//! The special functions and the staircases: their values against mpmath's, and their ranges and slopes
//! against their values.

#[path = "../../../tests/data/special.rs"]
mod table;

use crate::arithmetic::interval;
use crate::builder::INF;
use miranda_check::internal::arithmetic::{Interval, Number, Word, continuous, partials, range};
use miranda_traces::{Bessel, Function, Node, Special::*, Stair};
use quickcheck::{Arbitrary, Gen};
use rug::Float;

type Real = Interval<Float>;

/// The numbers that agree with this one in so many bits.
fn about(value: &Float, bits: u32) -> Real {
    let margin = value.clone().abs() >> bits;
    Real::new(value.clone() - &margin, margin + value)
}

fn agrees_with_mpmath<N: Number>(bits: u32) {
    for row in table::rows() {
        let case = format!("{:?} at {}", row.function, row.point);
        let point = interval::<N>(row.point, row.point, bits);
        assert!(point.is_in_domain(row.function), "{case}");
        let value: Real = point.apply(row.function).unwrap().convert(256);
        assert!(value.intersect(&about(&row.value, 225)).is_some(), "{case}");
        let scale = match table::oscillates(&row) {
            true => row.value.clone().abs() + row.slope.clone().abs() / 1024u32,
            false => row.value.clone().abs(),
        };
        assert!(
            value.hi - value.lo <= scale >> (bits - 4),
            "{case} is loose"
        );

        let slope: Real = point.slope(row.function).unwrap().convert(256);
        assert!(slope.intersect(&about(&row.slope, 78)).is_some(), "{case}");
        // A formula for a slope may cancel, as that of ψ does a hair's breadth from a pole.
        let is_delicate = row.point < 0.0 && row.slope > 1e7;
        let scale = row.slope.clone().abs() + row.value.clone().abs();
        assert!(
            is_delicate || slope.hi - slope.lo <= scale >> 30u32,
            "the slope of {case} is loose"
        );
    }
}

#[test]
fn values_and_slopes_in_words_agree_with_mpmath() {
    agrees_with_mpmath::<Word>(62);
}

#[test]
fn values_and_slopes_at_200_bits_agree_with_mpmath() {
    agrees_with_mpmath::<Float>(200);
}

#[test]
fn ranges_hold_the_values_and_slopes_the_secants() {
    let mut random = Gen::from_size_and_seed(8, 1788);
    let mut secants = 0;
    let stairs = [Stair::Sign, Stair::Step, Stair::Floor].map(Function::Stair);
    for function in table::functions().into_iter().chain(stairs) {
        for _ in 0..60 {
            let [lo, hi] = table::interval([0; 3].map(|_| u32::arbitrary(&mut random)));
            let (node, u) = (Node::Unary(function, 0), interval::<Word>(lo, hi, 62));
            let case = format!("{function:?} on [{lo}, {hi}]");
            let enclosure = range(&node, &u, &u, &Interval::whole(62));
            let (start, end) = (lo.max(hi - 50.0).min(hi), hi.min(lo + 50.0).max(lo));
            let (start, end) = (
                if hi == INF { lo } else { start },
                if lo == -INF { hi } else { end },
            );
            let mut samples = Vec::new();
            for share in [0.0, 0.13, 0.37, 0.5, 0.81, 1.0] {
                let x = (start + share * (end - start)).clamp(lo, hi);
                let x = interval::<Float>(x, x, 128);
                if x.is_in_domain(function) {
                    let value = x.apply(function).unwrap();
                    let enclosure = enclosure.as_ref().expect(&case).convert(128);
                    assert!(value.intersect(&enclosure).is_some(), "{case} at {x:?}");
                    samples.push((x, value));
                }
            }
            if !continuous(&node, &u, &u) {
                continue;
            }
            assert_eq!(samples.len(), 6, "{case}");
            let slope = partials(&node, &u, &u)[0].convert(128);
            for pair in samples.windows(2) {
                if let Some(inverse) = pair[1].0.sub(&pair[0].0).reciprocal() {
                    let secant = pair[1].1.sub(&pair[0].1).mul(&inverse);
                    assert!(secant.intersect(&slope).is_some(), "the slope of {case}");
                    secants += 1;
                }
            }
        }
    }
    assert!(secants > 3000, "{secants}");
}

/// Whether the function has a value on the interval, and whether it is continuous there.
fn status(function: Function, lo: f64, hi: f64) -> (bool, bool) {
    let (node, u) = (Node::Unary(function, 0), interval::<Word>(lo, hi, 62));
    let value = range(&node, &u, &u, &Interval::whole(62));
    (value.is_some(), continuous(&node, &u, &u))
}

#[test]
fn poles_and_edges_are_left_out() {
    let of = |function, lo, hi| status(Function::Special(function), lo, hi);
    for function in [Gamma, LnGamma, Digamma] {
        for pole in [0.0, -1.0, -1e300] {
            assert_eq!(of(function, pole, pole), (false, false));
        }
        for (lo, hi) in [
            (0.0, 1.0),
            (-0.5, 0.0),
            (-2.0, -1.5),
            (-2.5, -1.5),
            (-INF, -0.5),
        ] {
            assert_eq!(of(function, lo, hi), (true, false));
        }
        assert_eq!(of(function, -1.75, -1.25), (true, true));
    }
    for function in [Cylinder(Bessel::Y, 0), Cylinder(Bessel::K, 3)] {
        assert_eq!(of(function, -1.0, 0.0), (false, false));
        assert_eq!(of(function, 0.0, 1.0), (true, false));
    }
    assert_eq!(of(EllipK, 1.0, 2.0), (false, false));
    assert_eq!(of(EllipK, 0.0, 1.0), (true, false));
    assert_eq!(of(EllipE, 0.0, 1.0), (true, true));
    assert_eq!(of(EllipE, 1.0, 2.0), (true, false));
    // The doubles on either side of -1/e.
    assert_eq!(
        of(LambertW, -1.0, -0.367_879_441_171_442_33),
        (false, false)
    );
    assert_eq!(of(LambertW, -0.367_879_441_171_442_33, 0.0), (true, false));
    assert_eq!(of(LambertW, -0.367_879_441_171_442_3, 0.0), (true, true));
}

#[test]
fn a_staircase_is_continuous_only_on_one_tread() {
    let is_level = |stair, lo, hi| status(Function::Stair(stair), lo, hi).1;
    assert!(is_level(Stair::Floor, 1.0, 1.75) && !is_level(Stair::Floor, 1.25, 2.0));
    assert!(is_level(Stair::Step, -1.0, 0.0) && !is_level(Stair::Step, 0.0, 1.0));
    assert!(is_level(Stair::Sign, 0.0, 0.0) && is_level(Stair::Sign, 0.5, INF));
    assert!(!is_level(Stair::Sign, -1.0, 0.0) && !is_level(Stair::Sign, 0.0, 1.0));
}

#[test]
fn a_staircase_takes_only_the_integers_of_its_bound() {
    let of = |lo, hi| interval::<Word>(lo, hi, 62);
    let (node, u) = (Node::Unary(Function::Stair(Stair::Floor), 0), of(-9.0, 9.0));
    assert_eq!(range(&node, &u, &u, &of(-2.5, 3.0)), Some(of(-2.0, 3.0)));
    assert_eq!(range(&node, &u, &u, &of(0.25, 0.75)), None);
}
