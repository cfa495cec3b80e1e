//! The split rule: where a range is divided. Every search uses it.
//!
//! A range with both signs and no end is split at zero, and a tail ever further out. A bounded range
//! is split where the caller aims. The point always has few bits, to be short in a certificate.

use super::{interval::Interval, real::Real};
use crate::tuning;

/// Where to split a bounded range.
#[derive(Clone, Copy)]
pub enum Aim<'a, R> {
    /// Into parts of about equal work. Numbers below `unit` count as being of one size.
    EqualWork { unit: &'a R },
    /// Into halves, for a search that goes level by level.
    Middle,
}

pub fn split_point<R: Real>(range: &Interval<R>, aim: Aim<R>) -> R {
    if !range.is_bounded() {
        return in_tail(range);
    }
    match aim {
        Aim::Middle => range
            .mid()
            .round_to(range.width().exponent() - tuning::MIDDLE_BITS),
        Aim::EqualWork { unit } => {
            let near = range.abs().lo.add(unit);
            if range.magnitude() > near.times(tuning::VAST_RATIO) {
                between_magnitudes(range, &near)
            } else {
                off_centre(range)
            }
        }
    }
}

/// Roots like to lie in the middle of round ranges, and both parts would have to deal with one.
fn off_centre<R: Real>(range: &Interval<R>) -> R {
    let width = range.width();
    let at = range.lo.add(&width.times(tuning::OFF_CENTRE));
    at.round_to(width.exponent() - tuning::SPLIT_BITS as i32)
}

/// Over orders of magnitude the work is about the same on each, so they are what is halved.
fn between_magnitudes<R: Real>(range: &Interval<R>, near: &R) -> R {
    let far = range.magnitude();
    let mean_power = R::two_to((far.exponent() + near.exponent()) / 2);
    let mut size = mean_power.times(tuning::OFF_POWER_OF_TWO);
    if far < near.times(tuning::ASTRONOMIC_RATIO) {
        size = size.greatest(&far.times(tuning::LEAST_INNER_SHARE));
    }
    on_side_of(range, &size)
}

fn in_tail<R: Real>(range: &Interval<R>) -> R {
    let further = range.abs().lo.times(tuning::TAIL_STRIDE);
    on_side_of(range, &further.greatest(&R::of(tuning::FIRST_TAIL_SPLIT)))
}

/// A short number of about this size with the range's sign, or zero if the range has both.
fn on_side_of<R: Real>(range: &Interval<R>, size: &R) -> R {
    let size = size.shorten(tuning::SPLIT_BITS);
    if range.straddles_zero() {
        R::zero()
    } else if range.hi.is_positive() {
        size
    } else {
        size.neg()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_range_is_split_in_its_own_way() {
        let at = |lo, hi| split_point(&Interval::new(lo, hi), Aim::EqualWork { unit: &1.0 });
        assert_eq!(at(0.0, 1.0), 0.46875);
        assert_eq!(at(-1e3, 1e9), 0.0);
        assert!((1e14..1e16).contains(&at(0.0, 1e30)));
        assert_eq!(at(f64::NEG_INFINITY, f64::INFINITY), 0.0);
        assert_eq!(at(f64::NEG_INFINITY, -4.0), -64.0);
        assert_eq!(split_point(&Interval::new(0.0, 1024.0), Aim::Middle), 512.0);
    }
}
