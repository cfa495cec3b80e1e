//! Branch and bound: always bisects the box whose enclosure reaches lowest.
//!
//! No step depends on the bound that is finally claimed, except the evidence of each exclusion. So
//! wherever it stops, its tree proves the least of its leaves' enclosures.

use super::{
    bound_tree::BoundTree,
    witness::{Best, rational},
};
use crate::{
    algebra::formulation::Formulation,
    arithmetic::{Interval, Real, Wide, Work, cost, ladder::Passes},
    assignment::Assignment,
    contract::{state::State, system::System},
    engine::{
        branch::{self, variation_shares},
        budget::Budget,
        probe::Probe,
        subdivide::{Decision, Fate, Strategy, box_in_words, subdivide},
    },
    expression::tape::Tape,
    isolate::jacobian::Jacobian,
    proof::{sink::Sink, tree::Leaf},
    tuning,
};
use miranda_traces::Region;
use rug::float::Round;
use std::{
    cmp::Ordering,
    collections::{BinaryHeap, VecDeque},
    convert::Infallible,
    ops::ControlFlow,
};

/// Works until the bound is within the tolerance of the best witness, which it improves on the way.
pub fn branch_and_bound<'a>(
    assignment: &'a Assignment<'a>,
    best: &mut Best<'a>,
    work: Work,
) -> BoundTree {
    let ladder = best.ladder;
    let mut search = BoundSearch {
        assignment,
        bounds: BoundTree::new(best),
        best,
        work,
        budget: Budget::new(work),
        stalled: None,
    };
    ladder.climb(assignment.first_precision(), &mut search);
    for entry in search.stalled.iter().flatten() {
        search.bounds.admit(&entry.lower);
    }
    search.bounds
}

struct Entry<R> {
    /// The greatest bound on this box or on one above it.
    lower: R,
    /// How much of the distance to the true bound is owed to rounding alone.
    noise: R,
    leaf: Leaf<R>,
}

/// The search through all precisions.
struct BoundSearch<'a, 'b> {
    assignment: &'a Assignment<'a>,
    best: &'b mut Best<'a>,
    bounds: BoundTree,
    /// What the caller has allowed.
    work: Work,
    budget: Budget,
    /// The boxes on which the last precision has stalled; `None` before the first.
    stalled: Option<Vec<Entry<Wide>>>,
}

impl Passes for BoundSearch<'_, '_> {
    fn pass<R: Real>(&mut self) -> ControlFlow<()> {
        // A tolerance beyond doubles needs every last box in MPFR, and so asks for more work.
        if self.best.is_fine && !R::FAST {
            self.budget
                .earn(tuning::FINE_WORK_FACTOR * self.work - self.budget.allowed());
        }
        let mut left = Vec::new();
        for entry in Pass::<R>::new(self).run() {
            // A pole that MPFR does not resolve at once is taken to be one.
            if R::bits() >= tuning::FIRST_WIDE_BITS && !entry.lower.is_finite() {
                self.bounds.admit(&entry.lower);
            } else {
                left.push(entry);
            }
        }
        let is_over = left.is_empty() || self.budget.is_exceeded() || self.assignment.is_stopped();
        self.stalled = Some(left);
        if is_over {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}

/// The search at one precision.
struct Pass<'a, 'b, 'c, R> {
    search: &'c mut BoundSearch<'a, 'b>,
    probe: Probe<R>,
    gradient: Jacobian<R>,
    whole: Vec<Interval<R>>,
    bounded: BinaryHeap<Entry<R>>,
    /// Boxes with no bound, which come first.
    unbounded: VecDeque<Entry<R>>,
    /// How many of those have been taken, and whether one of them has stalled.
    surveyed: usize,
    at_pole: bool,
    stalled: Vec<Entry<R>>,
    /// A box whose bound reaches this is done.
    threshold: R,
    /// A value below this is worth a witness.
    record: R,
    /// The work of the enclosures and of the witnesses that has been charged.
    charged: Work,
}

impl<'a, 'b, 'c, R: Real> Pass<'a, 'b, 'c, R> {
    fn new(search: &'c mut BoundSearch<'a, 'b>) -> Self {
        let statement = search.assignment.statement();
        let whole = Tape::<R>::ranges_of(statement);
        let mut system = System::new(
            statement,
            &[search.best.expression],
            &Formulation::default(),
        );
        // The gradient is the Jacobian of the expression, taken as an equation.
        system.equations = 1;
        let state = State::new(&system, &Vec::from_iter(whole.iter().cloned().enumerate()));
        let probe = Probe::new(system, state);
        search.bounds.model = probe.piece(search.best.case);
        Pass {
            gradient: Jacobian::new(&probe.system),
            probe,
            whole,
            bounded: BinaryHeap::new(),
            unbounded: VecDeque::new(),
            surveyed: 0,
            at_pole: false,
            stalled: Vec::new(),
            threshold: R::infinity(),
            record: R::infinity(),
            charged: search.best.budget.spent(),
            search,
        }
    }

    /// Starts from the boxes on which a lower precision has stalled, or else from the whole region.
    /// Returns those on which this one stalls.
    fn run(mut self) -> Vec<Entry<Wide>> {
        self.note_witness();
        let earlier = self.search.stalled.take();
        if earlier.is_none() {
            let whole = self
                .search
                .bounds
                .tree
                .plant(Region::new(), self.whole.clone());
            self.assess(whole, R::infinity().neg());
        }
        for Entry { lower, leaf, .. } in earlier.into_iter().flatten() {
            if self.is_over() {
                self.search.bounds.admit(&lower);
            } else {
                self.assess(
                    leaf.convert(),
                    R::from_float(&lower.to_float(), Round::Down),
                );
            }
        }
        let Ok(()) = subdivide(&mut self);
        self.account();
        let widen = |entry: &Entry<R>| Entry {
            lower: Wide::from_float(&entry.lower.to_float(), Round::Down),
            noise: Wide::zero(),
            leaf: entry.leaf.convert(),
        };
        Wide::with_bits(R::bits(), || self.stalled.iter().map(widen).collect())
    }

    fn account(&mut self) {
        let enclosures = cost::operations::<R>(self.probe.state.work + self.gradient.work);
        let total = enclosures + self.search.best.budget.spent();
        self.search.budget.spend(total - self.charged);
        self.charged = total;
    }

    fn is_over(&mut self) -> bool {
        self.account();
        self.search.budget.is_exceeded() || self.search.assignment.is_stopped()
    }

    fn note_witness(&mut self) {
        self.record = R::from_float(&self.search.best.value(), Round::Up);
        self.threshold = R::from_float(&self.search.best.threshold(), Round::Up);
    }

    /// What is minimised, over the box that the probe has evaluated.
    fn objective(&self) -> Interval<R> {
        let best = &self.search.best;
        best.oriented(self.probe.state.value[best.expression].clone())
    }

    /// Bounds a box, and queues it. Its parent has the bound `inherited`.
    fn assess(&mut self, leaf: Leaf<R>, inherited: R) {
        self.search.bounds.boxes += 1;
        self.search.budget.spend(tuning::RANGE_BOX_WORK);
        let mut steps = Sink::default();
        if self.probe.relax_over(&leaf.ranges, &mut steps).is_err() {
            return self.search.bounds.tree.exclude(leaf.node, R::bits(), steps);
        }
        let mut lower = self.objective().lo;
        let mut noise = R::zero();
        if let Some(spread) = self.probe.spread(0) {
            let linear = self.search.best.oriented(spread.enclosure()).lo;
            if linear > lower {
                lower = linear;
                self.probe.record(0, &mut steps);
            }
            if spread.error <= spread.noise.times(tuning::RANGE_LINEAR_NOISE) {
                noise = spread.noise;
            }
        }
        // The checker rounds the claimed bound to the precision of this box's piece.
        lower = Interval::point(lower).add(&Interval::of(0.0)).lo;
        if lower.is_finite() {
            noise = noise.greatest(&lower.abs().mul(&R::epsilon()).times(tuning::STALL_NOISE));
        }
        if lower > inherited {
            self.search.bounds.note(&leaf, &lower, steps);
        }
        let entry = Entry {
            lower: lower.greatest(&inherited),
            noise,
            leaf,
        };
        match entry.lower.is_finite() {
            true => self.bounded.push(entry),
            false => self.unbounded.push_back(entry),
        }
    }

    /// Tries the most promising point of a box as a witness, and returns where to bisect the box.
    fn examine(&mut self, leaf: &Leaf<R>) -> Option<(usize, R)> {
        let system = &self.probe.system;
        let is_bounded = leaf.ranges.iter().all(Interval::is_bounded);
        let sloped = is_bounded && self.gradient.evaluate(system, &leaf.ranges).is_some();
        let centre = |range: &Interval<R>| match range.is_bounded() {
            true => range.mid(),
            false => range.nearest(&R::zero()),
        };
        let mut point: Vec<R> = leaf.ranges.iter().map(centre).collect();
        // Where the expression is monotonic in a variable, its least value is on a face.
        for (id, slope) in self.gradient.rows[0].iter().filter(|_| sloped) {
            let range = leaf.ranges[*id as usize].clone();
            let slope = self.search.best.oriented(slope.clone());
            if !slope.straddles_zero() {
                point[*id as usize] = if slope.hi.is_positive() {
                    range.lo
                } else {
                    range.hi
                };
            }
        }
        let shares = if sloped {
            variation_shares(&self.gradient, &leaf.ranges)
        } else {
            None
        };
        // A bound on a bare variable leaves no room to split it, and its ends are its extrema.
        let is_variable = self.search.best.expression < point.len();
        let split = branch::by_variation(system, leaf, shares).filter(|_| !is_variable);
        self.try_point(&point);
        if self.search.best.witness.is_none() {
            self.search.best.offer_simplest(&leaf.ranges);
            self.note_witness();
        }
        split
    }

    /// A witness costs far more than an evaluation, so only a clear gain is worth one.
    fn try_point(&mut self, point: &[R]) {
        self.probe
            .enter(&Vec::from_iter(point.iter().cloned().map(Interval::point)));
        let Probe { system, state, .. } = &mut self.probe;
        if state.refresh(system, &system.below_rows).is_err() {
            return;
        }
        let gain = self.record.sub(&self.objective().hi);
        let is_clear = gain > self.record.sub(&self.threshold).times(tuning::WITNESS_GAIN);
        if (is_clear || self.search.best.witness.is_none())
            && let Some(point) = point.iter().map(|at| rational(&at.to_float())).collect()
        {
            self.search.best.offer(point);
            self.note_witness();
        }
    }

    /// Boxes with no bound are taken biggest first for a while, since most only need to be smaller.
    /// After that one is followed to its pole, and if there is one, the rest are left.
    fn take_unbounded(&mut self) -> Option<Entry<R>> {
        if self.surveyed >= tuning::UNBOUNDED_SURVEY && self.at_pole {
            self.stalled.extend(self.unbounded.drain(..));
        }
        self.surveyed += usize::from(!self.unbounded.is_empty());
        match self.surveyed < tuning::UNBOUNDED_SURVEY {
            true => self.unbounded.pop_front(),
            false => self.unbounded.pop_back(),
        }
    }
}

impl<R: Real> Strategy for Pass<'_, '_, '_, R> {
    type Box = Entry<R>;
    type Split = (usize, R);
    type Stop = Infallible;

    fn take(&mut self) -> Result<Option<Entry<R>>, Infallible> {
        let Some(entry) = self.take_unbounded().or_else(|| self.bounded.pop()) else {
            return Ok(None);
        };
        // Even a search that has no time tries one point.
        if entry.lower >= self.threshold || entry.leaf.depth > 0 && self.is_over() {
            // No box that is left has a lower bound.
            self.search.bounds.admit(&entry.lower);
            return Ok(None);
        }
        Ok(Some(entry))
    }

    fn treat(&mut self, entry: &mut Entry<R>) -> Result<Decision<(usize, R)>, Infallible> {
        let split = self.examine(&entry.leaf);
        if entry.lower >= self.threshold {
            self.search.bounds.admit(&entry.lower);
            return Ok(Decision::Settled);
        }
        let blurred = self.record.sub(&entry.lower) <= entry.noise.times(tuning::RANGE_STALL_NOISE);
        Ok(match split {
            Some(split) if !blurred => Decision::Split(split),
            _ => Decision::Defer(Fate::Escalate),
        })
    }

    fn split(&mut self, entry: Entry<R>, (axis, at): (usize, R)) {
        for mut half in self.search.bounds.tree.split(entry.leaf, axis, &at) {
            half.depth += 1;
            self.assess(half, entry.lower.clone());
        }
    }

    fn defer(&mut self, entry: Entry<R>, _: Fate) {
        self.at_pole |= !entry.lower.is_finite();
        self.stalled.push(entry);
    }

    fn describe(&self, entry: &Entry<R>) -> String {
        let place = box_in_words(entry.leaf.depth, &entry.leaf.ranges);
        format!("{place}, with the bound {:?}", entry.lower.to_f64())
    }
}

/// The greatest entry has the lowest bound and, among equal ones, the smallest box, so that along a
/// curve of extrema one is reached.
impl<R: Real> Ord for Entry<R> {
    fn cmp(&self, other: &Self) -> Ordering {
        let lowest = other
            .lower
            .partial_cmp(&self.lower)
            .unwrap_or(Ordering::Equal);
        let deepest = self.leaf.depth.cmp(&other.leaf.depth);
        let oldest = other.leaf.node.cmp(&self.leaf.node);
        lowest.then(deepest).then(oldest)
    }
}

impl<R: Real> PartialOrd for Entry<R> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<R: Real> PartialEq for Entry<R> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<R: Real> Eq for Entry<R> {}
