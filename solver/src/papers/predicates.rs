//! The effective forms of the tests C0, JC and MK, and the root steps that follow from them.

use super::strict;
use crate::{
    arithmetic::{Interval, Real},
    contract::{cell::Excluded, growth::Growth},
    engine::{
        goal::Goal,
        probe::{Probe, Spread, slowdown},
        subdivision::{Part, influences},
    },
    isolate::{
        finish::Proof,
        isolator::{Attempt, Isolator},
        jacobian::Inverse,
    },
    proof::{
        sink::{Sink, evidence},
        stats::{Stats, Test},
    },
};
use miranda_traces::{Dominance, NodeId, Reason, Span, Uniqueness};

/// Boxes are given by the ranges of their unknowns.
pub struct Predicates<'a, R> {
    pub goal: &'a Goal<'a>,
    pub case: usize,
    /// Whether the strict Jacobian test stands in for JC.
    pub strict: bool,
    pub probe: Probe<R>,
    /// The ranges of the unknowns, and those of the parameters in this case.
    pub region: Vec<Interval<R>>,
    pub parameters: Vec<Interval<R>>,
    pub stats: Stats,
    /// A constraint on a bare variable or a constant that fails everywhere, and by how much.
    conflict: Option<(NodeId, Interval<R>)>,
    growth: Growth<'a>,
    isolator: Isolator<'a, R>,
}

impl<'a, R: Real> Predicates<'a, R> {
    pub fn new(goal: &'a Goal<'a>, case: usize, strict: bool) -> Self {
        let (statement, ranges, targets) =
            (goal.statement(), goal.cell::<R>(case), goal.targets(case));
        let bounds: Vec<_> = ranges
            .iter()
            .cloned()
            .enumerate()
            .chain(targets.clone())
            .collect();
        let probe = Probe::new(statement, &goal.constraints(case), &bounds);
        let conflict = targets.iter().find_map(|(node, target)| {
            let range = ranges
                .get(*node)
                .or(probe.system.tape.constants[*node].as_ref())?;
            let gap = Interval::new(range.lo.sub(&target.hi), range.hi.sub(&target.lo));
            gap.misses_zero().then_some((*node, gap))
        });
        Predicates {
            goal,
            case,
            strict,
            region: probe.cell.value[..statement.unknowns].to_vec(),
            parameters: ranges[statement.unknowns..].to_vec(),
            stats: Stats {
                precision: R::bits(),
                ..Stats::default()
            },
            conflict,
            growth: Growth::new(statement, &[], &probe.system),
            isolator: Isolator::new(statement, &probe.system),
            probe,
        }
    }

    /// In units of about ten nanoseconds.
    pub fn work(&self) -> u64 {
        let operations = self.probe.cell.work + self.isolator.jacobian.work;
        (operations + 10 * self.stats.boxes) * slowdown::<R>()
    }

    /// C0: the steps that show some constraint to fail on all of the box, by its natural or its
    /// linear enclosure. If there are none, the probe is left with both.
    pub fn exclusion(&mut self, ranges: &[Interval<R>]) -> Option<Sink> {
        let mut steps = Sink::default();
        let excluded = self.exclude(ranges, &mut steps).is_err();
        self.stats.count(Test::Range, excluded);
        excluded.then_some(steps)
    }

    fn exclude(&mut self, ranges: &[Interval<R>], steps: &mut Sink) -> Result<(), Excluded> {
        if let Some((node, gap)) = &self.conflict {
            steps.exclude(Reason::Range(*node), Some(gap));
            return Err(Excluded);
        }
        let probe = &mut self.probe;
        probe.enter(ranges);
        probe.relaxer.relax(&probe.system, &mut probe.cell, steps)?;
        for (number, constraint) in probe.system.constraints.iter().enumerate() {
            let spread = probe
                .spread(number)
                .filter(|_| !constraint.inner.is_empty());
            let gap = spread.map(|s| s.enclosure().sub(&probe.cell.bound[constraint.node]));
            if let Some(gap) = gap.filter(Interval::misses_zero) {
                probe.record(number, steps);
                let reason = steps.linear();
                steps.exclude(reason, Some(&gap));
                return Err(Excluded);
            }
        }
        self.growth.exclude(&probe.system, &mut probe.cell, steps)
    }

    /// Whether, on the box on which C0 has just failed, the equations vary by no more than rounding.
    pub fn is_lost_in_rounding(&self) -> bool {
        self.is_below_noise(|spread| spread.slope.add(&spread.error))
    }

    /// Whether they depart from being linear by no more than that.
    pub fn is_linear_to_rounding(&self) -> bool {
        self.is_below_noise(|spread| spread.error.clone())
    }

    fn is_below_noise(&self, size: impl Fn(&Spread<R>) -> R) -> bool {
        let quiet = |spread: Spread<R>| size(&spread) <= spread.noise.times(4.0);
        let mut equations = 0..self.probe.system.equations;
        self.probe.overflows() || equations.all(|row| self.probe.spread(row).is_some_and(quiet))
    }

    /// The box dilated `factor` times about its centre, and a little more, so that rounding leaves
    /// no neighbour sticking out. A side too thin to divide is given the width of its level.
    pub fn dilate(&self, part: &Part<R>, factor: f64) -> Vec<Interval<R>> {
        let system = &self.probe.system;
        let dilate = |(id, range): (usize, &Interval<R>)| {
            if !range.is_bounded() {
                return Interval::whole();
            }
            let least = system.resolution(id, range).times(4.0);
            let width = match self.region[id].width() > least {
                true => range.width(),
                false => range
                    .magnitude()
                    .add(&R::of(1.0))
                    .mul(&R::two_to(-4 - part.depth as i32)),
            };
            let margin = width
                .greatest(&least)
                .times(0.5 * (factor - 1.0) + 1.0 / 128.0);
            let grid = margin.exponent() - 7;
            Interval::new(
                range.lo.sub(&margin).floor_to(grid),
                range.hi.add(&margin).ceil_to(grid),
            )
        };
        part.ranges.iter().enumerate().map(dilate).collect()
    }

    fn with_parameters(&self, ranges: &[Interval<R>]) -> Vec<Interval<R>> {
        [ranges, &self.parameters].concat()
    }

    /// Encloses the equations and their slopes, if they are continuous on the box and it is bounded.
    fn evaluate(&mut self, ranges: &[Interval<R>]) -> Option<()> {
        ranges.iter().all(Interval::is_bounded).then_some(())?;
        let over = self.with_parameters(ranges);
        self.isolator.jacobian.evaluate(&self.probe.system, &over)
    }

    pub fn influences(&mut self, ranges: &[Interval<R>]) -> Option<Vec<f64>> {
        self.evaluate(ranges)?;
        influences(&self.isolator.jacobian, ranges)
    }

    /// The widths of the Jacobian's rows over a box, relative to their sizes, with each column
    /// weighted by its side of `scales`.
    pub fn blur(&mut self, ranges: &[Interval<R>], scales: &[Interval<R>]) -> Option<f64> {
        self.evaluate(ranges)?;
        let share = |row: &Vec<(u32, Interval<R>)>| {
            let norm = |size: fn(&Interval<R>) -> R| {
                let weighted = row
                    .iter()
                    .map(|(id, slope)| size(slope).mul(&scales[*id as usize].width()));
                weighted.fold(R::tiny(), |sum, entry| sum.add(&entry))
            };
            norm(Interval::width)
                .div(&norm(Interval::magnitude))
                .to_f64()
        };
        Some(self.isolator.jacobian.rows.iter().map(share).sum())
    }

    /// JC, or the strict test in its place: whether the box holds at most one root.
    pub fn uniqueness(&mut self, thrice: &[Interval<R>]) -> bool {
        let (test, holds) = match self.is_strict_on(thrice) {
            true => (Test::Strict, strict::test(self, thrice).is_some()),
            false => (Test::Jacobian, self.regular(thrice).is_some()),
        };
        self.stats.count(test, holds);
        holds
    }

    /// The strict test needs continuous derivatives. At a kink the ordinary one takes over.
    fn is_strict_on(&self, ranges: &[Interval<R>]) -> bool {
        let tape = &self.probe.system.tape;
        self.strict && strict::is_smooth(self.goal.statement(), tape, &self.with_parameters(ranges))
    }

    /// Shows that no matrix of the interval Jacobian is singular, with the inverse of its midpoint.
    pub fn regular(&mut self, ranges: &[Interval<R>]) -> Option<(Inverse<R>, Vec<Dominance>)> {
        self.evaluate(ranges)?;
        let inverse = self.invert(ranges)?;
        let dominance = self.isolator.jacobian.dominance(&inverse, ranges)?;
        Some((inverse, dominance))
    }

    fn invert(&mut self, scales: &[Interval<R>]) -> Option<Inverse<R>> {
        let mut inverse = self.isolator.jacobian.invert(&self.probe.system, scales)?;
        inverse.make_dense();
        Some(inverse)
    }

    /// MK: whether the box is shown to hold a root.
    pub fn existence(&mut self, twice: &[Interval<R>]) -> bool {
        let holds = self.signs(twice).is_some();
        self.stats.count(Test::Miranda, holds);
        holds
    }

    /// Miranda's signs for g = J(m)⁻¹·f on the faces of a box with centre m, each by the mean value
    /// form at the face's own centre. Returns the preconditioner and the evidence.
    pub fn signs(&mut self, ranges: &[Interval<R>]) -> Option<(Inverse<R>, Vec<[Span; 2]>)> {
        // The theorem needs f continuous inside the box, too.
        self.evaluate(ranges)?;
        let point = |end: &R| Interval::point(end.clone());
        let half = R::of(0.5);
        let centre = |range: &Interval<R>| point(&range.lo).add(&point(&range.hi)).scale(&half);
        let radius = |range: &Interval<R>| point(&range.hi).sub(&point(&range.lo)).scale(&half).hi;
        let centres: Vec<_> = ranges.iter().map(centre).collect();
        self.evaluate(&centres)?;
        let (inverse, mut evidences) = (self.invert(ranges)?, Vec::new());
        for (axis, range) in ranges.iter().enumerate() {
            let (mut face, mut middle) = (ranges.to_vec(), centres.clone());
            let mut radii: Vec<R> = ranges.iter().map(radius).collect();
            radii[axis] = R::zero();
            let mut on_face = |end: &R| {
                (face[axis], middle[axis]) = (point(end), point(end));
                self.evaluate(&middle)?;
                let (values, errors) =
                    inverse.solve(self.isolator.jacobian.values(&self.probe.system));
                self.evaluate(&face)?;
                let slack = self
                    .isolator
                    .jacobian
                    .slacks(&inverse, &radii)
                    .swap_remove(axis);
                let doubt = errors[axis].add(&slack).times(1.0 + 1.0 / 64.0);
                let known = doubt.is_finite() && values[axis].is_finite();
                known.then(|| point(&values[axis]).add(&Interval::around_zero(doubt)))
            };
            let lower = on_face(&range.lo).filter(|value| value.hi.is_negative())?;
            let upper = on_face(&range.hi).filter(|value| value.lo.is_positive())?;
            evidences.push([evidence(&lower), evidence(&upper)]);
        }
        Some((inverse, evidences))
    }

    /// The root step for the root in `twice`, with `thrice` as its uniqueness box. Its existence box
    /// is a tiny one around the limit of Newton's method, so that the root has all its digits.
    pub fn certify(&mut self, twice: &[Interval<R>], thrice: &[Interval<R>]) -> Attempt {
        let (proof, demands) = (self.proof(twice, thrice), self.goal.demands());
        proof.map_or(Attempt::Failed, |proof| {
            self.isolator.finish(&self.probe.system, proof, &demands)
        })
    }

    fn proof(&mut self, twice: &[Interval<R>], thrice: &[Interval<R>]) -> Option<Proof<R>> {
        let (start, uniqueness) = (self.with_parameters(twice), self.with_parameters(thrice));
        let (centre, mut inverse) = self.isolator.newton(&self.probe.system, &start)?;
        inverse.make_dense();
        let test = if self.is_strict_on(thrice) {
            strict::test(self, thrice)?
        } else {
            // One matrix serves both boxes. That of the root is the better one for the tiny box.
            self.evaluate(thrice)?;
            let dominance;
            (inverse, dominance) = match self.isolator.jacobian.dominance(&inverse, thrice) {
                Some(dominance) => (inverse, dominance),
                None => self.regular(thrice)?,
            };
            Uniqueness::Jacobian(dominance)
        };
        Some(Proof {
            existence: self.isolator.existence(
                &self.probe.system,
                &inverse,
                centre,
                &uniqueness,
            )?,
            uniqueness,
            inverse,
            test,
        })
    }

    /// The root step for a box that Newton's iteration has narrowed.
    pub fn isolate(&mut self, ranges: &[Interval<R>]) -> Attempt {
        let (cell, demands) = (self.with_parameters(ranges), self.goal.demands());
        self.isolator
            .attempt(&self.probe.system, &cell, &demands, &mut self.stats)
    }
}
