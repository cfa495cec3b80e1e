//! Isolates the root of a nearly linear box.
//!
//! Newton's method finds the root. The Jacobian test shows that a box around the current one holds
//! no other, and the Moore-Kioustelidis test that a tiny box around the root holds one.

use super::{
    finish::{Demands, Proof},
    jacobian::{Inverse, Jacobian},
};
use crate::{
    arithmetic::{Interval, Real, Wide},
    contract::system::System,
    expression::tape::Tape,
    proof::stats::{Stats, Test},
};
use miranda_traces::{Dominance, Root, Statement, Uniqueness};

/// How much more precise than the search the value at the root's centre is.
pub(super) const EXTRA_BITS: u32 = 59;
/// The checker gets this many bits more than the solver used.
pub const CHECKER_BITS: u32 = 16;

pub enum Attempt {
    Isolated(Box<Root>),
    /// There is a simple root, but its width or its place needs at least this many bits.
    NeedsBits(u32),
    Failed,
}

pub struct Isolator<'a, R> {
    pub(super) statement: &'a Statement,
    pub jacobian: Jacobian<R>,
    /// The statement at `EXTRA_BITS` more, made when first needed.
    pub(super) fine: Option<Tape<Wide>>,
}

impl<'a, R: Real> Isolator<'a, R> {
    pub fn new(statement: &'a Statement, system: &System<R>) -> Self {
        Isolator {
            statement,
            jacobian: Jacobian::new(system),
            fine: None,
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
        match self.isolate(system, cell, stats) {
            Some(proof) => self.finish(system, proof, demands),
            None => Attempt::Failed,
        }
    }

    fn isolate(
        &mut self,
        system: &System<R>,
        cell: &[Interval<R>],
        stats: &mut Stats,
    ) -> Option<Proof<R>> {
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
        Some(Proof {
            existence: existence?,
            uniqueness,
            inverse,
            test: Uniqueness::Jacobian(dominance),
        })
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
}

pub(super) fn with_parameters<R: Real>(point: &[R], cell: &[Interval<R>]) -> Vec<Interval<R>> {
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
