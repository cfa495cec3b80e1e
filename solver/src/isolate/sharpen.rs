//! Finds out cheaply whether more bits would place a root that lies on an edge for all one can see.

use super::{jacobian::Jacobian, place::place};
use crate::{
    algebra::formulation::Formulation,
    arithmetic::{Interval, Real, Wide, more_bits},
    contract::system::System,
};
use miranda_traces::{Place, Statement};

/// The least precision, doubling from `bits` up to `ceiling`, at which the root near `centre` seems
/// to get a place. One Newton step is enough for each. Nothing is proved.
pub fn bits_to_place(
    statement: &Statement,
    mut centre: Vec<Interval<Wide>>,
    mut bits: u32,
    ceiling: u32,
) -> Option<u32> {
    loop {
        let last = bits == ceiling;
        bits = more_bits(bits).min(ceiling);
        let placed = Wide::with_bits(bits, || {
            let system =
                System::<Wide>::new(statement, statement.equations(), &Formulation::default());
            let mut jacobian = Jacobian::new(&system);
            jacobian.evaluate(&system, &centre)?;
            let (steps, errors) = jacobian
                .invert(&system, &centre)?
                .solve(jacobian.values(&system));
            let longest = steps
                .iter()
                .fold(Wide::zero(), |longest, step| longest.greatest(&step.abs()));
            let left = longest.mul(&Wide::two_to(-(bits as i32) / 4));
            let mut cuboid = Vec::new();
            for (at, (step, error)) in centre.iter_mut().zip(steps.iter().zip(&errors)) {
                *at = Interval::point(at.lo.sub(step));
                cuboid.push(at.add(&Interval::around_zero(error.times(4.0).add(&left))));
            }
            let bounded = cuboid.iter().all(Interval::is_bounded);
            bounded.then(|| place(statement, &system.tape, &cuboid).place != Place::Boundary)
        })?;
        if placed || last {
            return placed.then_some(bits);
        }
    }
}
