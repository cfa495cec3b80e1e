//! The special functions against mpmath's values, and against the checker's enclosures.

#[path = "../../../../tests/data/special.rs"]
mod table;

use crate::arithmetic::{Interval, Real, Tight, Wide};
use miranda_kernel::arithmetic::{self as kernel, Number, Word};
use miranda_traces::{Function, Stair};
use quickcheck::{Arbitrary, Gen};
use rug::Float;

fn holds<R: Real>(range: &Interval<R>, lo: &Float, hi: &Float) -> bool {
    range.lo.to_float() <= *lo && *hi <= range.hi.to_float()
}

fn agrees_with_mpmath<R: Real>() {
    for row in table::rows() {
        let case = format!("{:?} at {}", row.function, row.point);
        let point = Interval::<R>::of(row.point);
        let value = point.apply(row.function).unwrap();
        assert!(holds(&value, &row.value, &row.value), "{case}");
        let size = row.value.clone().abs();
        let is_in_range = size > R::tiny().to_float() && size < R::huge().to_float();
        let scale = match table::oscillates(&row) {
            true => size + row.point.abs().sqrt().max(1.0),
            false => size,
        };
        let is_tight = value.width().to_float() <= scale >> (R::bits() - 6);
        assert!(is_tight || !is_in_range, "{case} is loose");

        // The table has fewer digits of the slope.
        let slope = point.derivative(row.function).unwrap();
        let margin = row.slope.clone().abs() >> 78u32;
        let (least, most) = (row.slope.clone() - &margin, margin + &row.slope);
        assert!(holds(&slope, &most, &least), "the slope of {case}");
    }
}

#[test]
fn values_and_slopes_agree_with_mpmath() {
    agrees_with_mpmath::<f64>();
    Wide::with_bits(200, agrees_with_mpmath::<Wide>);
}

/// The checker's operand may be any part of the solver's.
fn holds_the_checkers<R: Real, N: Number>(bits: u32, cases: usize) {
    let mut random = Gen::from_size_and_seed(8, bits.into());
    let mut next = || u32::arbitrary(&mut random);
    let stairs = [Stair::Sign, Stair::Step, Stair::Floor].map(Function::Stair);
    for function in table::functions().into_iter().chain(stairs) {
        for _ in 0..cases {
            let [lo, hi] = table::interval([next(), next(), next()]);
            let ours = Interval::new(R::of(lo), R::of(hi));
            let trim =
                |share: u32| [0.0, 0.0, 1e-9, 0.1, 0.33][share as usize % 5] * (hi - lo).min(9.0);
            let part = [lo + trim(next()), hi - trim(next())];
            let [first, last] = part.map(|end| N::from_float_down(&end.to_float(), bits));
            let theirs = kernel::Interval::new(first, last);
            let case = format!("{function:?} on {part:?} within [{lo}, {hi}]");

            let is_within = |inner: kernel::Interval<N>, outer: &Interval<R>| {
                holds(outer, &inner.lo.to_float(), &inner.hi.to_float())
            };
            if let Some(range) = theirs.apply(function) {
                assert!(
                    is_within(range, &ours.apply(function).expect(&case)),
                    "{case}"
                );
            }
            if ours.admits(function) {
                assert!(theirs.is_in_domain(function), "{case}");
                if let Some(outer) = ours.derivative(function) {
                    let slope = theirs.slope(function).expect(&case);
                    assert!(is_within(slope, &outer), "the slope of {case}");
                }
            }
        }
    }
}

#[test]
fn doubles_hold_the_checkers_enclosures() {
    holds_the_checkers::<f64, Word>(Word::BITS, 100);
}

#[test]
fn long_numbers_hold_the_checkers_enclosures() {
    Wide::with_bits(128, || holds_the_checkers::<Wide, Float>(144, 20));
    Wide::with_bits(53, || holds_the_checkers::<Tight, Word>(Word::BITS, 20));
}
