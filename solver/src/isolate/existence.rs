//! The Moore-Kioustelidis test: Miranda's signs on the faces of a tiny box around the root.
//!
//! With the preconditioner C, entry i of C·f at centre + t is tᵢ, give or take its value at the
//! centre and the slack of the slopes. So it has both signs if radius i exceeds those two together.

use super::{
    isolator::{Existence, Isolator, norm, with_parameters},
    jacobian::Inverse,
};
use crate::{
    arithmetic::{Interval, Real, Wide},
    contract::system::System,
    expression::tape::Tape,
    proof::sink::evidence,
    tuning,
};
use miranda_traces::Span;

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
        let at_centre = self.correct(system, inverse, &mut centre, outer)?;
        let unknowns = 0..centre.len();
        let radius_for = |id: usize, slack: &R| {
            let least = last_place(system, id, &centre[id]).times(tuning::LEAST_RADIUS);
            let radius = at_centre[id]
                .add(slack)
                .times(tuning::RADIUS_MARGIN)
                .add(&least);
            radius.ceil_to(radius.exponent() - tuning::RADIUS_BITS)
        };
        let mut radii: Vec<R> = unknowns
            .clone()
            .map(|id| radius_for(id, &R::zero()))
            .collect();
        for _ in 0..tuning::EXISTENCE_TRIES {
            let mut cuboid = outer.to_vec();
            for id in unknowns.clone() {
                cuboid[id] = Interval::ball(&centre[id], &radii[id]);
                if !cuboid[id].within(&outer[id]) {
                    return None;
                }
            }
            self.jacobian.evaluate(system, &cuboid)?;
            let slacks = self.jacobian.slacks(inverse, &radii);
            let margin = |id: usize| radii[id].sub(&slacks[id]).sub(&at_centre[id]);
            if unknowns
                .clone()
                .all(|id| margin(id) > radii[id].times(tuning::TEST_MARGIN))
            {
                let faces = unknowns.map(|id| face_evidence(margin(id))).collect();
                return Some(Existence {
                    centre,
                    radii,
                    faces,
                });
            }
            for id in unknowns.clone() {
                let slack = slacks[id].times(tuning::SLACK_INFLATION);
                radii[id] = radius_for(id, &slack).greatest(&radii[id]);
            }
        }
        None
    }

    /// Moves the centre to the number nearest to the root. Returns how large C·f may be there.
    fn correct(
        &mut self,
        system: &System<R>,
        inverse: &Inverse<R>,
        centre: &mut [R],
        outer: &[Interval<R>],
    ) -> Option<Vec<R>> {
        let (mut offsets, mut errors) = inverse.solve(self.residuals(centre, outer)?.iter());
        for _ in 0..tuning::CENTRE_CORRECTIONS {
            let negligible = norm(centre)
                .mul(&R::epsilon())
                .times(tuning::NEGLIGIBLE_CORRECTION);
            let is_close = |(id, at): (usize, &R)| {
                offsets[id].abs() <= last_place(system, id, at).add(&errors[id]).add(&negligible)
            };
            if centre.iter().enumerate().all(is_close) {
                break;
            }
            for (at, offset) in centre.iter_mut().zip(&offsets) {
                *at = at.sub(offset);
            }
            (offsets, errors) = inverse.solve(self.residuals(centre, outer)?.iter());
        }
        let size = |(offset, error): (&R, &R)| offset.abs().add(error);
        Some(offsets.iter().zip(&errors).map(size).collect())
    }

    /// The equations at `centre`, over the parameters with which `outer` ends.
    fn residuals(&mut self, centre: &[R], outer: &[Interval<R>]) -> Option<Vec<Interval<R>>> {
        let variables = with_parameters(centre, outer);
        let values = Wide::with_bits(Self::fine_bits(), || {
            let tape = self
                .fine
                .get_or_insert_with(|| Tape::new(self.statement, &[]));
            let (values, total) = tape.enclose_over(&Interval::convert_all(&variables));
            self.jacobian.work += tuning::RESIDUAL_WORK * values.len() as u64;
            let equations = self.statement.equations().iter();
            equations
                .map(|&id| total[id].then(|| values[id].clone()))
                .collect::<Option<Vec<_>>>()
        })?;
        Some(Interval::convert_all(&values))
    }
}

/// About a unit in the last place of a coordinate.
fn last_place<R: Real>(system: &System<R>, id: usize, at: &R) -> R {
    let size = at.abs().greatest(&system.unit[id].mul(&R::epsilon()));
    size.mul(&R::epsilon())
}

/// For the lower and the upper face.
pub(super) fn face_evidence<R: Real>(margin: R) -> [Span; 2] {
    [
        evidence(&Interval::at_most(margin.neg())),
        evidence(&Interval::at_least(margin)),
    ]
}
