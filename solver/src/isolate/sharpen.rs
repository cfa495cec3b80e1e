//! Finds out cheaply whether more bits would place a root that lies on an edge for all one can see.

use super::{isolator::norm, jacobian::Jacobian, place::place};
use crate::{
    algebra::formulation::Formulation,
    arithmetic::{Interval, Ladder, Real, Wide},
    contract::system::System,
    tuning,
};
use miranda_traces::{Place, Statement};

/// The least precision, on the ladder above `bits`, at which the root near `centre` seems
/// to get a place. One Newton step is enough for each. Nothing is proved.
pub fn bits_to_place(
    statement: &Statement,
    mut centre: Vec<Interval<Wide>>,
    mut bits: u32,
    ladder: Ladder,
) -> Option<u32> {
    loop {
        // The last rung gets a second step, since it may be far above the one before.
        let last = ladder.ends_at(bits);
        bits = ladder.above(bits);
        let placed = Wide::with_bits(bits, || {
            let system =
                System::<Wide>::new(statement, statement.equations(), &Formulation::default());
            let mut jacobian = Jacobian::new(&system);
            jacobian.evaluate(&system, &centre)?;
            let (steps, errors) = jacobian
                .invert(&system, &centre)?
                .solve(jacobian.values(&system));
            // What the step leaves of the distance to the root is far less than this.
            let left = norm(&steps).mul(&Wide::two_to(-(bits as i32) / 4));
            let mut cuboid = Vec::new();
            for (at, (step, error)) in centre.iter_mut().zip(steps.iter().zip(&errors)) {
                *at = Interval::point(at.lo.sub(step));
                cuboid.push(at.add(&Interval::around_zero(
                    error.times(tuning::NEWTON_REACH_IN_NOISE).add(&left),
                )));
            }
            let bounded = cuboid.iter().all(Interval::is_bounded);
            bounded.then(|| place(statement, &system.tape, &cuboid).place != Place::Boundary)
        })?;
        if placed || last {
            return placed.then_some(bits);
        }
    }
}
