//! Holds an isolated root to what is asked of it, and writes it out as a step.

use super::{
    isolator::{Attempt, Demands, Existence, Isolator, RootProof, norm},
    place::{self, Placement},
    sharpen,
};
use crate::{
    arithmetic::{Interval, Real, Wide},
    contract::system::System,
    expression::tape::Tape,
    tuning,
};
use miranda_traces::{Place, Root, Span};

impl<R: Real> Isolator<'_, R> {
    pub fn finish(
        &mut self,
        system: &System<R>,
        proof: RootProof<R>,
        demands: &Demands,
    ) -> Attempt {
        let unknowns = system.tape.unknowns;
        // With parameters, more bits would neither narrow the box nor place it.
        let may_escalate = unknowns == system.tape.variables && !demands.ladder.ends_at(R::bits());
        if may_escalate && let Some(bits) = bits_for_width(system, &proof.existence, demands) {
            return Attempt::NeedsBits(bits);
        }
        let (existence, placement) =
            Wide::with_bits(Self::fine_bits(), || self.locate(system, &proof));
        if may_escalate && placement.place == Place::Boundary {
            let centre = proof
                .existence
                .centre
                .iter()
                .map(|at| Interval::point(at.clone()));
            let centre = Wide::with_bits(Self::fine_bits(), || {
                centre.map(|at| at.convert()).collect()
            });
            if let Some(bits) =
                sharpen::bits_to_place(self.statement, centre, R::bits(), demands.ladder)
            {
                return Attempt::NeedsBits(bits);
            }
        }
        Attempt::Isolated(Box::new(Root {
            precision: Self::fine_bits().max(placement.bits) + tuning::CHECKER_BITS,
            existence,
            uniqueness: proof.uniqueness[..unknowns]
                .iter()
                .map(Interval::to_span)
                .collect(),
            preconditioner: proof.inverse.preconditioner(system),
            faces: proof.existence.faces,
            test: proof.test,
            place: placement.place,
            witness: placement.witness,
        }))
    }

    /// The existence box, whose ends need more bits than its centre, and its place.
    fn locate(&mut self, system: &System<R>, proof: &RootProof<R>) -> (Vec<Span>, Placement) {
        let Existence { centre, radii, .. } = &proof.existence;
        let wide = |number: &R| Interval::point(number.clone()).convert::<Wide>().lo;
        let side = |(at, radius): (&R, &R)| {
            let (at, radius) = (wide(at), wide(radius));
            Interval::new(at.sub(&radius), at.add(&radius))
        };
        let mut cuboid: Vec<_> = centre.iter().zip(radii).map(side).collect();
        let spans = cuboid.iter().map(Interval::to_span).collect();
        cuboid.extend(
            proof.uniqueness[centre.len()..]
                .iter()
                .map(Interval::convert),
        );
        let tape = self
            .fine
            .get_or_insert_with(|| Tape::new(self.statement, &[]));
        if place::is_clearly_inside(self.statement, &system.tape, &proof.uniqueness) {
            return (spans, Placement::unwitnessed(Place::Inside));
        }
        (spans, place::place(self.statement, tape, &cuboid))
    }
}

/// The bits that would give the width asked for or, by default, about 15 digits; `None` if the
/// root has that already. A coordinate that cannot be told from zero is measured by the others.
fn bits_for_width<R: Real>(
    system: &System<R>,
    root: &Existence<R>,
    demands: &Demands,
) -> Option<u32> {
    let size = norm(&root.centre);
    let negligible = size.times(tuning::ZERO_RADIUS);
    let asked = demands.width.as_ref().and_then(rug::Float::get_exp);
    let lacking = |(id, (at, radius)): (usize, (&R, &R))| {
        let is_told_from_zero = at.abs() > radius.times(2.0);
        let by_default = match is_told_from_zero {
            true => at
                .abs()
                .times(tuning::ROOT_RADIUS)
                .greatest(&size.times(tuning::SMALL_COORDINATE_RADIUS)),
            false => size.greatest(&system.unit[id]).times(tuning::ZERO_RADIUS),
        };
        let meets_default = *radius <= by_default || at.abs() < negligible && *radius < negligible;
        let for_width = asked.map_or(0, |width| radius.exponent() + tuning::PRINTING_BITS - width);
        for_width.max(i32::from(!meets_default))
    };
    let most = root
        .centre
        .iter()
        .zip(&root.radii)
        .enumerate()
        .map(lacking)
        .max()?;
    (most > 0).then(|| R::bits() + most as u32 + tuning::REFINEMENT_SPARE_BITS)
}
