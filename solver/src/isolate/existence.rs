//! The Moore-Kioustelidis test: Miranda's signs on the faces of a tiny box around the root.

use super::{
    isolator::{EXTRA_BITS, Isolator, with_parameters},
    jacobian::Inverse,
};
use crate::{
    arithmetic::{Interval, Real, Wide},
    contract::system::System,
    expression::tape::Tape,
    proof::sink::evidence,
};
use miranda_traces::Span;

/// A box around `centre`, and the evidence of Miranda's signs on its faces.
pub struct Existence<R> {
    pub centre: Vec<R>,
    pub radii: Vec<R>,
    pub faces: Vec<[Span; 2]>,
}

impl<R: Real> Isolator<'_, R> {
    /// Corrects the centre with a precise residual, and finds the least radii with Miranda's signs
    /// within `outer`, which goes on with the parameters.
    pub fn existence(
        &mut self,
        system: &System<R>,
        inverse: &Inverse<R>,
        mut centre: Vec<R>,
        outer: &[Interval<R>],
    ) -> Option<Existence<R>> {
        let floor = |id: usize, at: &R| {
            at.abs()
                .greatest(&system.unit[id].mul(&R::epsilon()))
                .mul(&R::epsilon())
        };
        let (mut offsets, mut errors) = inverse.solve(self.residuals(&centre, outer)?.iter());
        for _ in 0..3 {
            let size = centre
                .iter()
                .fold(R::zero(), |size, at| size.greatest(&at.abs()));
            let close = |(id, at): (usize, &R)| {
                let negligible = size.mul(&R::epsilon()).times(1.0 / 65536.0);
                offsets[id].abs() <= floor(id, at).add(&errors[id]).add(&negligible)
            };
            if centre.iter().enumerate().all(close) {
                break;
            }
            centre
                .iter_mut()
                .zip(&offsets)
                .for_each(|(at, offset)| *at = at.sub(offset));
            (offsets, errors) = inverse.solve(self.residuals(&centre, outer)?.iter());
        }
        let needed: Vec<R> = offsets
            .iter()
            .zip(&errors)
            .map(|(offset, error)| offset.abs().add(error))
            .collect();
        let radius = |id: usize, slack: &R| {
            let radius = needed[id]
                .add(slack)
                .times(1.125)
                .add(&floor(id, &centre[id]).times(1.0 / 256.0));
            radius.ceil_to(radius.exponent() - 5)
        };
        let mut radii: Vec<R> = (0..centre.len()).map(|id| radius(id, &R::zero())).collect();
        for _ in 0..12 {
            let mut cuboid = outer.to_vec();
            for (id, (at, radius)) in centre.iter().zip(&radii).enumerate() {
                cuboid[id] =
                    Interval::point(at.clone()).add(&Interval::around_zero(radius.clone()));
                cuboid[id].within(&outer[id]).then_some(())?;
            }
            self.jacobian.evaluate(system, &cuboid)?;
            let slacks = self.jacobian.slacks(inverse, &radii);
            let margins: Vec<R> = (0..centre.len())
                .map(|id| radii[id].sub(&slacks[id]).sub(&needed[id]))
                .collect();
            if margins
                .iter()
                .zip(&radii)
                .all(|(margin, radius)| *margin > radius.times(1.0 / 64.0))
            {
                let faces = |margin: &R| {
                    [
                        Interval::at_most(margin.neg()),
                        Interval::at_least(margin.clone()),
                    ]
                    .map(|face| evidence(&face))
                };
                return Some(Existence {
                    faces: margins.iter().map(faces).collect(),
                    centre,
                    radii,
                });
            }
            radii = (0..centre.len())
                .map(|id| radius(id, &slacks[id].times(1.25)).greatest(&radii[id]))
                .collect();
        }
        None
    }

    /// The equations at `centre`, over the parameters with which `outer` ends.
    fn residuals(&mut self, centre: &[R], outer: &[Interval<R>]) -> Option<Vec<Interval<R>>> {
        let variables = with_parameters(centre, outer);
        let values = Wide::with_bits(R::bits() + EXTRA_BITS, || {
            let tape = self
                .fine
                .get_or_insert_with(|| Tape::new(self.statement, &[]));
            let (mut values, mut total) = (tape.blank_values(), Vec::new());
            values
                .iter_mut()
                .zip(&variables)
                .for_each(|(value, range)| *value = range.convert());
            tape.enclose(&mut values, &mut total);
            self.jacobian.work += 30 * values.len() as u64;
            let equations = self.statement.equations().iter();
            equations
                .map(|&id| total[id].then(|| values[id].clone()))
                .collect::<Option<Vec<_>>>()
        })?;
        Some(values.iter().map(Interval::convert).collect())
    }
}
