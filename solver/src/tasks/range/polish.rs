//! Improves a witness without derivatives, which serves at kinks, at the edges of the domain and on
//! curves of extrema.

use super::witness::Best;
use crate::{
    arithmetic::{Real, Wide},
    engine::goal::Goal,
    expression::exact::simplest,
};
use rug::{Float, Rational};

/// In units of about ten nanoseconds.
const MOST_WORK: u64 = 30_000_000;
/// A point beyond 2 to this power is far out, and none goes beyond its fourth power.
const FAR: u32 = 128;

/// Compass search: steps along each axis, of a length that is halved until the expression is flat.
/// Returns whether the values were still falling on the smallest steps or far out, as they do
/// where there is no bound.
pub fn descend(best: &mut Best, clock: &Goal) -> bool {
    let (bits, most_work, mut falling) = (best.bits, best.work + MOST_WORK, false);
    for level in 2..2 * bits {
        let mut flat = true;
        for axis in 0..best.limits.len() {
            for direction in [1, -1] {
                let Some(found) = &best.witness else {
                    return false;
                };
                let mut step = (best.limits[axis].scale(&found.point[axis]) >> level) * direction;
                // A step that gains is doubled.
                while let Some(found) = &best.witness {
                    let mut point = found.point.clone();
                    point[axis] = best.limits[axis].clamp(point[axis].clone() + &step);
                    let size = point[axis].clone().abs().ceil().numer().significant_bits();
                    if point == found.point
                        || size > 4 * FAR && found.point[axis].cmp_abs(&point[axis]).is_lt()
                    {
                        break;
                    }
                    let (before, noticeable) = (best.value(), best.allowance() >> 10u32);
                    let Some(next) = best.evaluate(point) else {
                        flat = false;
                        break;
                    };
                    let gain = Float::with_val(32, before - &next.value);
                    flat &= *gain.as_abs() <= noticeable;
                    if gain <= noticeable || best.work > most_work {
                        break;
                    }
                    falling |= gain > 1e-3 && (level > bits / 2 || size > FAR);
                    (best.witness, step) = (Some(next), step << 1u32);
                }
            }
        }
        if flat || best.work > most_work || clock.is_stopped() {
            break;
        }
    }
    falling || best.value() <= Wide::huge().times(-0.25).to_float()
}

/// Moves the witness to simple fractions nearby if they are no worse. An extremum at a rational
/// point is then attained exactly.
pub fn simplify(best: &mut Best) {
    let (count, most_work) = (best.limits.len(), best.work + MOST_WORK);
    for level in [40, 20, 10] {
        // All axes at once, and then each alone.
        for axes in std::iter::once(0..count).chain((0..count).map(|axis| axis..axis + 1)) {
            let Some(found) = best.witness.as_ref().filter(|_| best.work < most_work) else {
                return;
            };
            let mut point = found.point.clone();
            for axis in axes.filter(|&axis| !best.limits[axis].is_end(&found.point[axis])) {
                let (at, radius) = (
                    &point[axis],
                    best.limits[axis].scale(&point[axis]) >> level as u32,
                );
                point[axis] = simplest(Rational::from(at - &radius), at + radius);
            }
            if point != found.point {
                best.offer(point);
            }
        }
    }
}
