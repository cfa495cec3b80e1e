//! Improves a witness without derivatives, which serves at kinks, at the edges of the domain and on
//! curves of extrema.

use super::witness::Best;
use crate::{
    arithmetic::{Interval, Wide},
    assignment::Clock,
    expression::exact::simplest,
    tuning,
};
use rug::{Float, Rational};

/// Compass search: steps along each axis, of a length that is halved until the expression is flat.
/// Returns whether the values were still falling on the smallest steps or far out, as they do
/// where there is no bound.
pub fn descend(best: &mut Best, clock: &Clock) -> bool {
    if best.witness.is_none() {
        return false;
    }
    best.budget.renew(tuning::POLISH_WORK);
    let bits = best.bits;
    let mut compass = Compass {
        best,
        flat: true,
        falling: false,
    };
    // A step of level k is 2^-k of its variable's scale.
    for level in tuning::FIRST_COMPASS_LEVEL..2 * bits {
        compass.flat = true;
        for axis in 0..compass.best.ends.len() {
            for direction in [1, -1] {
                compass.advance(axis, direction, level, level > bits / 2);
            }
        }
        if compass.flat || compass.best.budget.is_exceeded() || clock.is_stopped() {
            break;
        }
    }
    let falling = compass.falling;
    falling || Interval::at_most(Wide::exactly(best.value())).overflows()
}

struct Compass<'a, 'b> {
    best: &'b mut Best<'a>,
    /// Whether no step of this level has changed the value noticeably.
    flat: bool,
    falling: bool,
}

impl Compass<'_, '_> {
    /// Steps in one direction for as long as that gains, twice as far each time.
    fn advance(&mut self, axis: usize, direction: i32, level: u32, is_small: bool) {
        let best = &mut *self.best;
        let Some(start) = &best.witness else {
            return;
        };
        let mut step = (best.ends[axis].scale(&start.point[axis]) >> level) * direction;
        while let Some(current) = &best.witness {
            let mut point = current.point.clone();
            point[axis] = best.ends[axis].clamp(point[axis].clone() + &step);
            let size = point[axis].clone().abs().ceil().numer().significant_bits();
            let goes_outward = current.point[axis].cmp_abs(&point[axis]).is_lt();
            if point == current.point || goes_outward && size > tuning::FURTHEST_WITNESS_BITS {
                return;
            }
            let before = best.value();
            let noticeable = best.allowance() >> tuning::NOTICEABLE_BITS;
            let Some(next) = best.evaluate(point) else {
                self.flat = false;
                return;
            };
            let gain = Float::with_val(tuning::ROUGH_BITS, before - &next.value);
            self.flat &= *gain.as_abs() <= noticeable;
            if gain <= noticeable || best.budget.is_exceeded() {
                return;
            }
            self.falling |=
                gain > tuning::FALLING_GAIN && (is_small || size > tuning::FAR_WITNESS_BITS);
            best.witness = Some(next);
            step <<= 1u32;
        }
    }
}

/// Moves the witness to simple fractions nearby if they are no worse. An extremum at a rational
/// point is then attained exactly.
pub fn simplify(best: &mut Best) {
    best.budget.renew(tuning::POLISH_WORK);
    let count = best.ends.len();
    for level in tuning::SIMPLIFYING_LEVELS {
        // All axes at once, and then each alone.
        for axes in std::iter::once(0..count).chain((0..count).map(|axis| axis..axis + 1)) {
            let Some(found) = best.witness.as_ref().filter(|_| !best.budget.is_used_up()) else {
                return;
            };
            let mut point = found.point.clone();
            for axis in axes.filter(|&axis| !best.ends[axis].is_end(&found.point[axis])) {
                let at = &found.point[axis];
                let radius = best.ends[axis].scale(at) >> level;
                point[axis] = simplest(Rational::from(at - &radius), at + radius);
            }
            if point != found.point {
                best.offer(point);
            }
        }
    }
}
