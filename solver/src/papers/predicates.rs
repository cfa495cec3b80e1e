//! The effective forms of the tests C0, JC and MK, and the root steps that follow from them.

use crate::{
    algebra::formulation::Formulation,
    arithmetic::{Interval, Real, Work, cost},
    assignment::{Assignment, Setup},
    contract::{
        contractor::Contractor, contradiction::Contradiction, growth::Growth, state::Excluded,
    },
    engine::{
        branch::variation_shares,
        probe::{Probe, Spread},
    },
    expression::{operation::Op, tape::Tape},
    isolate::{
        isolator::{Attempt, Isolator, RootProof},
        jacobian::Inverse,
    },
    proof::{
        sink::{Sink, evidence},
        stats::{Stats, Test},
        tree::Leaf,
    },
    tuning,
};
use miranda_traces::{Binary, Dominance, Function, Node, Span, Statement, Uniqueness};

/// Boxes are given by the ranges of their unknowns.
pub struct Predicates<'a, R> {
    pub assignment: &'a Assignment<'a>,
    pub case: usize,

    pub probe: Probe<R>,
    /// The ranges of the unknowns, and those of the parameters in this case.
    pub whole: Vec<Interval<R>>,
    pub parameters: Vec<Interval<R>>,
    pub stats: Stats,
    contradiction: Contradiction<R>,
    growth: Growth<'a>,
    isolator: Isolator<'a, R>,
}

impl<'a, R: Real> Predicates<'a, R> {
    pub fn new(assignment: &'a Assignment<'a>, case: usize) -> Self {
        let statement = assignment.statement();
        let Setup {
            system,
            state,
            parameters,
            contradiction,
        } = assignment.set_up(case, &Formulation::default());
        Predicates {
            assignment,
            case,
            whole: state.value[..statement.unknowns].to_vec(),
            parameters,
            stats: Stats {
                precision: R::bits(),
                ..Stats::default()
            },
            contradiction,
            growth: Growth::new(statement, &[], &system),
            isolator: Isolator::new(statement, &system),
            probe: Probe::new(system, state),
        }
    }

    pub fn work(&self) -> Work {
        let operations = self.probe.state.work + self.isolator.jacobian.work;
        cost::operations::<R>(operations + tuning::PAPER_BOX_WORK * self.stats.boxes)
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
        let probe = &mut self.probe;
        self.contradiction
            .contract(&probe.system, &mut probe.state, steps)?;
        probe.relax_over(ranges, steps)?;
        for (number, constraint) in probe.system.constraints.iter().enumerate() {
            let spread = probe
                .spread(number)
                .filter(|_| !constraint.inner.is_empty());
            let gap = spread.map(|s| s.enclosure().sub(&probe.state.bound[constraint.node]));
            if let Some(gap) = gap.filter(Interval::misses_zero) {
                probe.record(number, steps);
                let reason = steps.linear();
                steps.exclude(reason, Some(&gap));
                return Err(Excluded);
            }
        }
        self.growth
            .contract(&probe.system, &mut probe.state, steps)?;
        Ok(())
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
        let quiet = |spread: Spread<R>| size(&spread) <= spread.noise.times(tuning::STALL_NOISE);
        let mut equations = 0..self.probe.system.equations;
        self.probe.overflows() || equations.all(|row| self.probe.spread(row).is_some_and(quiet))
    }

    /// The box dilated `factor` times about its centre, and a little more, so that rounding leaves
    /// no neighbour sticking out. A side too thin to divide is given the width of its level.
    pub fn dilate(&self, leaf: &Leaf<R>, factor: f64) -> Vec<Interval<R>> {
        let system = &self.probe.system;
        let dilate = |(id, range): (usize, &Interval<R>)| {
            if !range.is_bounded() {
                return Interval::whole();
            }
            let least = system.divisible_width(id, range);
            let width = if self.whole[id].width() > least {
                range.width()
            } else {
                let level = R::two_to(-tuning::THIN_SIDE_BITS - leaf.depth as i32);
                range.magnitude().add(&R::of(1.0)).mul(&level)
            };
            let beyond_each_end = 0.5 * (factor - 1.0) + tuning::DILATION_MARGIN;
            let margin = width.greatest(&least).times(beyond_each_end);
            let grid = margin.exponent() - tuning::DILATION_BITS;
            Interval::new(
                range.lo.sub(&margin).floor_to(grid),
                range.hi.add(&margin).ceil_to(grid),
            )
        };
        leaf.ranges.iter().enumerate().map(dilate).collect()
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

    /// Each unknown's share in the variation of the equations.
    pub fn shares(&mut self, ranges: &[Interval<R>]) -> Option<Vec<f64>> {
        self.evaluate(ranges)?;
        variation_shares(&self.isolator.jacobian, ranges)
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
            true => (Test::Strict, self.strict_test(thrice).is_some()),
            false => (Test::Jacobian, self.regular(thrice).is_some()),
        };
        self.stats.count(test, holds);
        holds
    }

    /// The strict test needs continuous derivatives. At a kink the ordinary one takes over.
    fn is_strict_on(&self, ranges: &[Interval<R>]) -> bool {
        let tape = &self.probe.system.tape;
        self.assignment.options.strict_jacobian
            && is_smooth(
                self.assignment.statement(),
                tape,
                &self.with_parameters(ranges),
            )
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
                let doubt = errors[axis].add(&slack).times(1.0 + tuning::TEST_MARGIN);
                let known = doubt.is_finite() && values[axis].is_finite();
                known.then(|| Interval::ball(&values[axis], &doubt))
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
        let (proof, demands) = (self.proof(twice, thrice), self.assignment.demands());
        proof.map_or(Attempt::Failed, |proof| {
            self.isolator.finish(&self.probe.system, proof, &demands)
        })
    }

    fn proof(&mut self, twice: &[Interval<R>], thrice: &[Interval<R>]) -> Option<RootProof<R>> {
        let (start, uniqueness) = (self.with_parameters(twice), self.with_parameters(thrice));
        let (centre, mut inverse) = self.isolator.newton(&self.probe.system, &start)?;
        inverse.make_dense();
        let test = if self.is_strict_on(thrice) {
            self.strict_test(thrice)?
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
        Some(RootProof {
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
        let cuboid = self.with_parameters(ranges);
        let demands = self.assignment.demands();
        self.isolator
            .attempt(&self.probe.system, &cuboid, &demands, &mut self.stats)
    }
}

/// Whether no node of the statement, constant or not, has a kink or an unbounded slope on the box.
fn is_smooth<R: Real>(statement: &Statement, tape: &Tape<R>, over: &[Interval<R>]) -> bool {
    let (values, total) = tape.enclose_over(over);
    let bounded = |op: Op, u: usize, v: usize| {
        let slopes = op.slopes(&values[u], &values[v]);
        slopes.iter().all(Interval::is_bounded)
    };
    let smooth = |node: &Node| match *node {
        Node::Unary(function, _) if Op::Unary(function).has_kink_at_zero() => false,
        Node::Unary(Function::Stair(_), _) | Node::Binary(Binary::Min | Binary::Max, ..) => false,
        Node::Variable | Node::Pi | Node::Sum(..) => true,
        Node::Product(u, v) => bounded(Op::Product, u, v),
        Node::Power(u, exponent) => bounded(Op::Power(exponent), u, u),
        Node::Unary(function, u) => bounded(Op::Unary(function), u, u),
        Node::Binary(operation, u, v) => bounded(Op::Binary(operation), u, v),
    };
    !total.contains(&false) && statement.nodes.iter().all(smooth)
}
