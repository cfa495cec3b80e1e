//! Isolates the root of a nearly linear box.
//!
//! Newton's method finds the root. The Jacobian test shows that a box around the current one holds
//! no other, and the Moore-Kioustelidis test that a tiny box around the root holds one.

pub mod exact;
pub mod jacobian;
pub mod place;
mod sharpen;

use super::{stats::Stats, stats::Test, system::System};
use crate::{
    arithmetic::{Interval, Real, Wide},
    sink::evidence,
    tape::Tape,
};
use jacobian::{Inverse, Jacobian};
use miranda_traces::{Dominance, Place, Root, Span, Statement, Uniqueness};
use place::Placement;

/// How much more precise than the search the value at the root's centre is.
const EXTRA_BITS: u32 = 59;
/// The checker gets this many bits more than the solver used.
pub const CHECKER_BITS: u32 = 16;

/// What is asked of each root.
#[derive(Clone, Default)]
pub struct Demands {
    /// The greatest width of its box.
    pub width: Option<rug::Float>,
    /// Whether a root that falls short may ask for more bits.
    pub may_escalate: bool,
}

pub enum Attempt {
    Isolated(Box<Root>),
    /// There is a simple root, but its width or its place needs at least this many bits.
    NeedsBits(u32),
    Failed,
}

pub struct Isolator<'a, R> {
    statement: &'a Statement,
    pub jacobian: Jacobian<R>,
    /// The statement at `EXTRA_BITS` more, made when first needed.
    fine: Option<Tape<Wide>>,
    /// The most bits with which to look for a root's place.
    pub ceiling: u32,
}

/// A box around `centre`, and the evidence of Miranda's signs on its faces.
pub struct Existence<R> {
    pub centre: Vec<R>,
    pub radii: Vec<R>,
    pub faces: Vec<[Span; 2]>,
}

impl<'a, R: Real> Isolator<'a, R> {
    pub fn new(statement: &'a Statement, system: &System<R>) -> Self {
        Isolator {
            statement,
            jacobian: Jacobian::new(system),
            fine: None,
            ceiling: 4096,
        }
    }

    /// Forgets earlier pieces, so that the work of a piece is the same on any thread.
    pub fn reset(&mut self) {
        self.jacobian.work = 0;
        self.fine.take_if(|_| !R::FAST);
    }

    /// `cell` has the ranges of the unknowns, and then those of the parameters over the whole case.
    pub fn attempt(
        &mut self,
        system: &System<R>,
        cell: &[Interval<R>],
        demands: &Demands,
        stats: &mut Stats,
    ) -> Attempt {
        let isolated = self.isolate(system, cell, stats);
        let Some((existence, uniqueness, inverse, dominance)) = isolated else {
            return Attempt::Failed;
        };
        let proof = Proof {
            existence,
            uniqueness,
            inverse,
            test: Uniqueness::Jacobian(dominance),
        };
        self.finish(system, proof, demands)
    }

    #[allow(clippy::type_complexity)]
    fn isolate(
        &mut self,
        system: &System<R>,
        cell: &[Interval<R>],
        stats: &mut Stats,
    ) -> Option<(Existence<R>, Vec<Interval<R>>, Inverse<R>, Vec<Dominance>)> {
        let (centre, mut inverse) = self.newton(system, cell)?;
        let doubt = self.doubt(system, &inverse, &centre, cell)?;
        let mut found = self.uniqueness(system, &inverse, &around(cell, &centre, &doubt));
        if found.is_none() && inverse.make_dense() {
            let doubt = self.doubt(system, &inverse, &centre, cell)?;
            found = self.uniqueness(system, &inverse, &around(cell, &centre, &doubt));
        }
        stats.count(Test::Jacobian, found.is_some());
        let (mut uniqueness, mut dominance) = found?;
        // A neighbouring box may isolate the same root. Its tiny box must then lie in this one.
        let roomy = |(at, unit): (&R, &R)| {
            at.abs()
                .greatest(&unit.times(1.0 / 1024.0))
                .mul(&R::two_to(-(R::bits() as i32) / 2))
        };
        let room: Vec<R> = centre.iter().zip(&system.unit).map(roomy).collect();
        let wider = around(&uniqueness, &centre, &room);
        if wider != uniqueness
            && let Some(found) = self.uniqueness(system, &inverse, &wider)
        {
            (uniqueness, dominance) = found;
        }
        let existence = self.existence(system, &inverse, centre, &uniqueness);
        stats.count(Test::Miranda, existence.is_some());
        Some((existence?, uniqueness, inverse, dominance))
    }

    /// Newton's method from the middle of the box. Gives up once it leaves the box's surroundings
    /// or converges no faster than it would to a double root.
    pub fn newton(
        &mut self,
        system: &System<R>,
        cell: &[Interval<R>],
    ) -> Option<(Vec<R>, Inverse<R>)> {
        let unknowns = system.tape.unknowns;
        cell.iter().all(Interval::is_bounded).then_some(())?;
        let mut at: Vec<_> = cell
            .iter()
            .map(|range| Interval::point(range.mid()))
            .collect();
        let mut last_step = R::infinity();
        for iteration in 0..8 + R::bits().ilog2() {
            self.jacobian.evaluate(system, &at)?;
            let inverse = self.jacobian.invert(system, cell)?;
            let (steps, errors) = inverse.solve(self.jacobian.values(system));
            let (mut longest, mut settled) = (R::zero(), true);
            for (id, (step, error)) in steps.iter().zip(&errors).enumerate() {
                let (next, range) = (at[id].lo.sub(step), &cell[id]);
                let noise = error
                    .times(2.0)
                    .add(&system.resolution(id, &at[id]).times(0.125));
                let reach = range.width().add(&noise.times(4.0));
                (range.nearest(&next).sub(&next).abs() <= reach).then_some(())?;
                if step.abs() > noise {
                    (longest, settled) = (longest.greatest(&step.abs().div(&reach)), false);
                }
                at[id] = Interval::point(next);
            }
            if settled {
                return Some((
                    at.into_iter()
                        .take(unknowns)
                        .map(|point| point.lo)
                        .collect(),
                    inverse,
                ));
            }
            (iteration < 2 || longest < last_step.times(0.45)).then_some(())?;
            last_step = longest;
        }
        None
    }

    /// How far the root may be from `centre`, through rounding and the parameters, with room to spare.
    fn doubt(
        &mut self,
        system: &System<R>,
        inverse: &Inverse<R>,
        centre: &[R],
        cell: &[Interval<R>],
    ) -> Option<Vec<R>> {
        self.jacobian
            .evaluate(system, &with_parameters(centre, cell))?;
        let (steps, errors) = inverse.solve(self.jacobian.values(system));
        let floor = |id: usize| system.resolution(id, &Interval::point(centre[id].clone()));
        Some(
            (0..centre.len())
                .map(|id| steps[id].abs().add(&errors[id]).times(2.0).add(&floor(id)))
                .collect(),
        )
    }

    fn uniqueness(
        &mut self,
        system: &System<R>,
        inverse: &Inverse<R>,
        over: &[Interval<R>],
    ) -> Option<(Vec<Interval<R>>, Vec<Dominance>)> {
        self.jacobian.evaluate(system, over)?;
        Some((over.to_vec(), self.jacobian.dominance(inverse, over)?))
    }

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

    /// Holds the root to the demands, places it, and writes it out as a step.
    pub fn finish(&mut self, system: &System<R>, proof: Proof<R>, demands: &Demands) -> Attempt {
        let Proof {
            existence,
            uniqueness,
            inverse,
            test,
        } = proof;
        let (unknowns, bits) = (system.tape.unknowns, R::bits() + EXTRA_BITS);
        let exact = unknowns == system.tape.variables;
        if let Some(bits) =
            bits_for_width(system, &existence, demands).filter(|_| exact && demands.may_escalate)
        {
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
        if placement.place == Place::Boundary && exact && demands.may_escalate {
            let widen = |at: &R| Wide::with_bits(bits, || Interval::point(at.clone()).convert());
            let centre = existence.centre.iter().map(widen).collect();
            if let Some(bits) = sharpen::bits_to_place(
                self.statement,
                centre,
                R::bits(),
                self.ceiling.max(R::bits() + 1),
            ) {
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

/// The parts of a root step. `uniqueness` goes on with the parameters.
pub struct Proof<R> {
    pub existence: Existence<R>,
    pub uniqueness: Vec<Interval<R>>,
    pub inverse: Inverse<R>,
    pub test: Uniqueness,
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

fn with_parameters<R: Real>(point: &[R], cell: &[Interval<R>]) -> Vec<Interval<R>> {
    let points = point.iter().cloned().map(Interval::point);
    points.chain(cell[point.len()..].iter().cloned()).collect()
}

/// The box, grown to hold `centre` ± `radii`, with short ends.
fn around<R: Real>(cell: &[Interval<R>], centre: &[R], radii: &[R]) -> Vec<Interval<R>> {
    let mut grown = cell.to_vec();
    for (range, (at, radius)) in grown.iter_mut().zip(centre.iter().zip(radii)) {
        let ball = Interval::point(at.clone()).add(&Interval::around_zero(radius.clone()));
        if !ball.within(range) {
            let hull = range.hull(&ball);
            let grid = hull.width().exponent() - 6;
            *range = Interval::new(hull.lo.floor_to(grid), hull.hi.ceil_to(grid));
        }
    }
    grown
}
