//! Newton's method, which finds the point around which the tests are made. It proves nothing.

use super::{isolator::Isolator, jacobian::Inverse};
use crate::{
    arithmetic::{Interval, Real},
    contract::system::System,
    tuning,
};

impl<R: Real> Isolator<'_, R> {
    /// Starts from the middle of the box, and ends once every step is lost in rounding. Gives up once
    /// it leaves the box's surroundings, or converges no faster than it would to a double root.
    pub fn newton(
        &mut self,
        system: &System<R>,
        cuboid: &[Interval<R>],
    ) -> Option<(Vec<R>, Inverse<R>)> {
        if !cuboid.iter().all(Interval::is_bounded) {
            return None;
        }
        let mut at: Vec<_> = cuboid
            .iter()
            .map(|range| Interval::point(range.mid()))
            .collect();
        let mut last_step = R::infinity();
        // Each step doubles the bits that are right.
        for iteration in 0..tuning::SPARE_NEWTON_STEPS + R::bits().ilog2() {
            self.jacobian.evaluate(system, &at)?;
            let inverse = self.jacobian.invert(system, cuboid)?;
            let (steps, errors) = inverse.solve(self.jacobian.values(system));
            let mut longest = R::zero();
            let mut settled = true;
            for (id, (step, error)) in steps.iter().zip(&errors).enumerate() {
                let range = &cuboid[id];
                let next = at[id].lo.sub(step);
                let grain = system.resolution(id, &at[id]).times(tuning::FINEST_GRID);
                let noise = error.times(tuning::DOUBT_MARGIN).add(&grain);
                let reach = range
                    .width()
                    .add(&noise.times(tuning::NEWTON_REACH_IN_NOISE));
                let stays_near = range.nearest(&next).sub(&next).abs() <= reach;
                if !stays_near {
                    return None;
                }
                if step.abs() > noise {
                    longest = longest.greatest(&step.abs().div(&reach));
                    settled = false;
                }
                at[id] = Interval::point(next);
            }
            if settled {
                at.truncate(system.tape.unknowns);
                return Some((at.into_iter().map(|point| point.lo).collect(), inverse));
            }
            let converges = longest < last_step.times(tuning::NEWTON_CONTRACTION);
            if !converges && iteration >= tuning::FREE_NEWTON_STEPS {
                return None;
            }
            last_step = longest;
        }
        None
    }
}
