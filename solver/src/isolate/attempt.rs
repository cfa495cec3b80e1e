//! Isolates the root of a nearly linear box: first uniqueness on all of it, then existence.

use super::{
    isolator::{Attempt, Demands, Isolator, RootProof, with_parameters},
    jacobian::Inverse,
};
use crate::{
    arithmetic::{Interval, Real},
    contract::system::System,
    proof::stats::{Stats, Test},
    tuning,
};
use miranda_traces::{Dominance, Uniqueness};

/// A box with at most one root, and the evidence of the Jacobian test on it.
type Unique<R> = (Vec<Interval<R>>, Vec<Dominance>);

impl<R: Real> Isolator<'_, R> {
    pub fn attempt(
        &mut self,
        system: &System<R>,
        cuboid: &[Interval<R>],
        demands: &Demands,
        stats: &mut Stats,
    ) -> Attempt {
        match self.isolate(system, cuboid, stats) {
            Some(proof) => self.finish(system, proof, demands),
            None => Attempt::Failed,
        }
    }

    fn isolate(
        &mut self,
        system: &System<R>,
        cuboid: &[Interval<R>],
        stats: &mut Stats,
    ) -> Option<RootProof<R>> {
        let (centre, mut inverse) = self.newton(system, cuboid)?;
        let doubt = self.doubt(system, &inverse, &centre, cuboid)?;
        let mut unique = self.uniqueness(system, &inverse, grown(cuboid, &centre, &doubt));
        if unique.is_none() && inverse.make_dense() {
            let doubt = self.doubt(system, &inverse, &centre, cuboid)?;
            unique = self.uniqueness(system, &inverse, grown(cuboid, &centre, &doubt));
        }
        stats.count(Test::Jacobian, unique.is_some());
        let (uniqueness, dominance) = self.with_room(system, &inverse, &centre, unique?);
        let existence = self.existence(system, &inverse, centre, &uniqueness);
        stats.count(Test::Miranda, existence.is_some());
        Some(RootProof {
            existence: existence?,
            uniqueness,
            inverse,
            test: Uniqueness::Jacobian(dominance),
        })
    }

    /// A neighbouring box may isolate the same root, and its tiny box must then lie in this one. So
    /// the box is grown, if the test allows, to hold all that agrees with the root in half the bits.
    fn with_room(
        &mut self,
        system: &System<R>,
        inverse: &Inverse<R>,
        centre: &[R],
        unique: Unique<R>,
    ) -> Unique<R> {
        let half_precision = R::two_to(-(R::bits() as i32) / 2);
        let room = |(at, unit): (&R, &R)| {
            let size = at.abs().greatest(&unit.times(tuning::NEAR_ZERO));
            size.mul(&half_precision)
        };
        let radii: Vec<R> = centre.iter().zip(&system.unit).map(room).collect();
        let wider = grown(&unique.0, centre, &radii);
        if wider == unique.0 {
            return unique;
        }
        self.uniqueness(system, inverse, wider).unwrap_or(unique)
    }

    /// How far the root may be from `centre`, through rounding and the parameters, with room to spare.
    fn doubt(
        &mut self,
        system: &System<R>,
        inverse: &Inverse<R>,
        centre: &[R],
        cuboid: &[Interval<R>],
    ) -> Option<Vec<R>> {
        self.jacobian
            .evaluate(system, &with_parameters(centre, cuboid))?;
        let (steps, errors) = inverse.solve(self.jacobian.values(system));
        let doubt = |id: usize| {
            let distance = steps[id].abs().add(&errors[id]);
            let resolution = system.resolution(id, &Interval::point(centre[id].clone()));
            distance.times(tuning::DOUBT_MARGIN).add(&resolution)
        };
        Some((0..centre.len()).map(doubt).collect())
    }

    fn uniqueness(
        &mut self,
        system: &System<R>,
        inverse: &Inverse<R>,
        over: Vec<Interval<R>>,
    ) -> Option<Unique<R>> {
        self.jacobian.evaluate(system, &over)?;
        let dominance = self.jacobian.dominance(inverse, &over)?;
        Some((over, dominance))
    }
}

/// The box, grown to hold `centre` ± `radii`, with short ends.
fn grown<R: Real>(cuboid: &[Interval<R>], centre: &[R], radii: &[R]) -> Vec<Interval<R>> {
    let mut grown = cuboid.to_vec();
    for (range, (at, radius)) in grown.iter_mut().zip(centre.iter().zip(radii)) {
        let ball = Interval::ball(at, radius);
        if !ball.within(range) {
            let hull = range.hull(&ball);
            let grid = hull.width().exponent() - tuning::UNIQUENESS_BITS;
            *range = Interval::new(hull.lo.floor_to(grid), hull.hi.ceil_to(grid));
        }
    }
    grown
}
