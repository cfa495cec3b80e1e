//! Holds an isolated root to what is asked of it, and writes it out as a step.

use super::{
    existence::Existence,
    isolator::{Attempt, CHECKER_BITS, EXTRA_BITS, Isolator},
    jacobian::Inverse,
    place::{self, Placement},
    sharpen,
};
use crate::{
    arithmetic::{Interval, Real, Wide},
    contract::system::System,
    expression::tape::Tape,
};
use miranda_traces::{Place, Root, Uniqueness};

/// What is asked of each root.
pub struct Demands {
    /// The greatest width of its box.
    pub width: Option<rug::Float>,
    /// The most bits that a root which falls short may ask for.
    pub max_precision: u32,
}

/// The parts of a root step. `uniqueness` goes on with the parameters.
pub struct Proof<R> {
    pub existence: Existence<R>,
    pub uniqueness: Vec<Interval<R>>,
    pub inverse: Inverse<R>,
    pub test: Uniqueness,
}

impl<R: Real> Isolator<'_, R> {
    pub fn finish(&mut self, system: &System<R>, proof: Proof<R>, demands: &Demands) -> Attempt {
        let Proof {
            existence,
            uniqueness,
            inverse,
            test,
        } = proof;
        let (unknowns, bits) = (system.tape.unknowns, R::bits() + EXTRA_BITS);
        // With parameters, more bits would neither narrow the box nor place it.
        let may_escalate = unknowns == system.tape.variables && R::bits() < demands.max_precision;
        if let Some(bits) = bits_for_width(system, &existence, demands).filter(|_| may_escalate) {
            return Attempt::NeedsBits(bits);
        }
        let (spans, placement) = Wide::with_bits(bits, || {
            let ends = |(at, radius): (&R, &R)| {
                let [at, radius] =
                    [at, radius].map(|number| Interval::point(number.clone()).convert::<Wide>().lo);
                Interval::new(at.sub(&radius), at.add(&radius))
            };
            let mut cuboid: Vec<_> = existence
                .centre
                .iter()
                .zip(&existence.radii)
                .map(ends)
                .collect();
            let spans: Vec<_> = cuboid.iter().map(Interval::to_span).collect();
            cuboid.extend(uniqueness[unknowns..].iter().map(Interval::convert));
            let tape = self
                .fine
                .get_or_insert_with(|| Tape::new(self.statement, &[]));
            let clear = place::is_clearly_inside(self.statement, &system.tape, &uniqueness);
            (
                spans,
                if clear {
                    Placement::unwitnessed(Place::Inside)
                } else {
                    place::place(self.statement, tape, &cuboid)
                },
            )
        });
        if placement.place == Place::Boundary && may_escalate {
            let widen = |at: &R| Wide::with_bits(bits, || Interval::point(at.clone()).convert());
            let centre = existence.centre.iter().map(widen).collect();
            if let Some(bits) =
                sharpen::bits_to_place(self.statement, centre, R::bits(), demands.max_precision)
            {
                return Attempt::NeedsBits(bits);
            }
        }
        Attempt::Isolated(Box::new(Root {
            precision: bits.max(placement.bits) + CHECKER_BITS,
            existence: spans,
            uniqueness: uniqueness[..unknowns]
                .iter()
                .map(Interval::to_span)
                .collect(),
            preconditioner: inverse.preconditioner(system),
            faces: existence.faces,
            test,
            place: placement.place,
            witness: placement.witness,
        }))
    }
}

/// The bits that would give the width asked for or, by default, about 15 digits; `None` if the
/// root has that already. A coordinate that cannot be told from zero is measured by the others.
fn bits_for_width<R: Real>(
    system: &System<R>,
    root: &Existence<R>,
    demands: &Demands,
) -> Option<u32> {
    let size = root
        .centre
        .iter()
        .fold(R::zero(), |size, at| size.greatest(&at.abs()));
    let lacking = |(id, (at, radius)): (usize, (&R, &R))| {
        let by_default = match at.abs() > radius.times(2.0) {
            true => at.abs().times(1e-15).greatest(&size.times(1e-40)),
            false => size.greatest(&system.unit[id]).times(1e-20),
        };
        let negligible = at.abs() < size.times(1e-20) && *radius < size.times(1e-20);
        let default = if negligible || *radius <= by_default {
            0
        } else {
            1
        };
        let asked = demands.width.as_ref().and_then(rug::Float::get_exp);
        // The printed ends are rounded outward, which widens the box a little.
        default.max(asked.map_or(0, |width| radius.exponent() + 4 - width))
    };
    let most = root
        .centre
        .iter()
        .zip(&root.radii)
        .enumerate()
        .map(lacking)
        .max()?;
    (most > 0).then(|| R::bits() + most as u32 + 8)
}
