//! Branch and bound: always bisects the box whose enclosure reaches lowest.
//!
//! No step depends on the bound that is finally claimed, except the evidence of each exclusion. So
//! wherever it stops, its tree proves the least of its leaves' enclosures.

use super::witness::{Best, rational};
use crate::{
    arithmetic::{Interval, Real, Wide},
    engine::{
        goal::Goal,
        probe::{Probe, slowdown},
        subdivision::{Part, bisection, influences, precisions},
    },
    expression::tape::Tape,
    isolate::jacobian::Jacobian,
    proof::{ledger::Ledger, piece::Task, sink::Sink, tree::Tree},
};
use miranda_traces::{NodeId, Piece, Reason, Region, Term};
use rug::{Float, float::Round};
use std::{
    cmp::Ordering,
    collections::{BinaryHeap, VecDeque},
    io::{self, Write},
};

/// The work that a box counts for beside its arithmetic, which also limits the certificate's size.
const BOX_WORK: u64 = 200;
/// So many boxes with no bound are bisected biggest first, before one is followed to its pole.
const SURVEY: usize = 512;

pub struct Bounds {
    /// No value is less. It is +∞ if there is no value at all.
    pub least: Float,
    pub boxes: u64,
    tree: Tree,
    model: Piece,
    floors: Vec<Floor>,
    expression: NodeId,
    is_maximum: bool,
    work: u64,
}

/// A lower bound on one box.
struct Floor {
    node: usize,
    lower: Float,
    bits: u32,
    /// The linear enclosures, unless it is the natural one that gives the bound.
    steps: Sink,
}

struct Entry<R> {
    /// The greatest bound on this box or on one above it.
    lower: R,
    /// How much of the distance to the true bound is owed to rounding alone.
    noise: R,
    part: Part<R>,
}

/// Works until the bound is within the tolerance of the best witness, which it improves on the way.
pub fn bound(clock: &Goal, best: &mut Best, most_work: u64) -> Bounds {
    let mut bounds = Bounds::new(best);
    let mut stalled = None;
    for bits in precisions(clock.first_precision(), best.most_bits) {
        // A tolerance beyond doubles needs every last box in MPFR, and so asks for more work.
        let most_work = most_work
            * if best.is_fine && bits > f64::bits() {
                6
            } else {
                1
            };
        let left = match bits > f64::bits() {
            true => Wide::with_bits(bits, || {
                Pass::<Wide>::new(clock, best, &mut bounds).run(stalled, most_work)
            }),
            false => Pass::<f64>::new(clock, best, &mut bounds).run(stalled, most_work),
        };
        // A pole that 128 bits do not resolve is taken to be one.
        let (poles, left): (Vec<_>, _) = left
            .into_iter()
            .partition(|e| bits >= 128 && !e.lower.is_finite());
        poles.iter().for_each(|entry| bounds.admit(&entry.lower));
        let over = left.is_empty() || bounds.work > most_work || clock.is_stopped();
        stalled = Some(left);
        if over {
            break;
        }
    }
    stalled
        .iter()
        .flatten()
        .for_each(|entry| bounds.admit(&entry.lower));
    bounds
}

impl Bounds {
    fn new(best: &Best) -> Bounds {
        Bounds {
            least: f64::INFINITY.to_float(),
            boxes: 0,
            tree: Tree::default(),
            model: Piece::default(),
            floors: Vec::new(),
            expression: best.expression,
            is_maximum: best.is_maximum,
            work: 0,
        }
    }

    /// The bound that one linear reason gives on the whole region, at the witness's precision.
    pub fn at_once(best: &Best, model: Piece, lower: Float, terms: Vec<Term>) -> Bounds {
        let (mut bounds, mut steps) = (Bounds::new(best), Sink::default());
        let whole = Wide::with_bits(best.bits, || {
            bounds
                .tree
                .plant(Region::new(), Tape::<Wide>::ranges_of(best.statement))
        });
        (bounds.model, bounds.least, steps.terms) = (model, lower.clone(), terms);
        bounds.floors.push(Floor {
            node: whole.node,
            lower,
            bits: best.bits,
            steps,
        });
        bounds
    }

    fn admit<R: Real>(&mut self, lower: &R) {
        let lower = lower.to_float();
        if lower < self.least {
            self.least = lower;
        }
    }

    /// Excludes each box that lies above `bound`, and returns the regions that stay open.
    pub fn write<W: Write>(
        mut self,
        bound: Option<&Float>,
        ledger: &mut Ledger<W>,
    ) -> io::Result<Vec<Task>> {
        // Of two bounds on one box the earlier, which has fewer bits, is the one to stay.
        for Floor {
            node,
            lower,
            bits,
            mut steps,
        } in self.floors.into_iter().rev()
        {
            let Some(bound) = bound.filter(|&bound| lower > *bound) else {
                continue;
            };
            let gap = Wide::from_float(&Float::with_val(32, lower - bound), Round::Down);
            let gap = Interval::at_least(gap);
            let reason = match steps.terms.is_empty() {
                true => Reason::Range(self.expression),
                false => steps.linear(),
            };
            steps.exclude(reason, Some(&if self.is_maximum { gap.neg() } else { gap }));
            self.tree.exclude(node, bits, steps);
        }
        self.tree.write(&self.model, ledger)
    }
}

/// The search at one precision.
struct Pass<'a, 'b, R> {
    clock: &'a Goal<'a>,
    best: &'a mut Best<'b>,
    bounds: &'a mut Bounds,
    probe: Probe<R>,
    gradient: Jacobian<R>,
    region: Vec<Interval<R>>,
    bounded: BinaryHeap<Entry<R>>,
    unbounded: VecDeque<Entry<R>>,
    /// A box whose bound reaches this is done.
    threshold: R,
    /// A value below this is worth a witness.
    record: R,
}

impl<'a, 'b, R: Real> Pass<'a, 'b, R> {
    fn new(clock: &'a Goal<'a>, best: &'a mut Best<'b>, bounds: &'a mut Bounds) -> Self {
        let region = Tape::<R>::ranges_of(clock.statement());
        let ranges: Vec<_> = region.iter().cloned().enumerate().collect();
        let mut probe = Probe::new(clock.statement(), &[best.expression], &ranges);
        // The gradient is the Jacobian of the expression, taken as an equation.
        probe.system.equations = 1;
        bounds.model = probe.piece(best.case);
        Pass {
            gradient: Jacobian::new(&probe.system),
            bounded: BinaryHeap::new(),
            unbounded: VecDeque::new(),
            threshold: R::infinity(),
            record: R::infinity(),
            clock,
            best,
            bounds,
            probe,
            region,
        }
    }

    /// Starts from the boxes on which a lower precision has stalled, or else from the whole region.
    /// Returns those on which this one stalls.
    fn run(mut self, earlier: Option<Vec<Entry<Wide>>>, most_work: u64) -> Vec<Entry<Wide>> {
        self.note_witness();
        if earlier.is_none() {
            let whole = self.bounds.tree.plant(Region::new(), self.region.clone());
            self.assess(whole, R::infinity().neg());
        }
        let (mut stalled, mut surveyed, mut at_pole) = (Vec::new(), 0, false);
        let spent = self.best.work;
        let is_over = |pass: &Self| {
            pass.work() + pass.best.work - spent > most_work || pass.clock.is_stopped()
        };
        for Entry { lower, part, .. } in earlier.into_iter().flatten() {
            match is_over(&self) {
                true => self.bounds.admit(&lower),
                false => self.assess(
                    part.convert(),
                    R::from_float(&lower.to_float(), Round::Down),
                ),
            }
        }
        loop {
            if surveyed >= SURVEY && at_pole {
                stalled.extend(self.unbounded.drain(..));
            }
            surveyed += usize::from(!self.unbounded.is_empty());
            let next = match surveyed < SURVEY {
                true => self.unbounded.pop_front(),
                false => self.unbounded.pop_back(),
            };
            let Some(entry) = next.or_else(|| self.bounded.pop()) else {
                break;
            };
            // Even a search that has no time tries one point.
            if entry.lower >= self.threshold || entry.part.depth > 0 && is_over(&self) {
                self.bounds.admit(&entry.lower);
                break;
            }
            let cut = self.examine(&entry.part);
            if entry.lower >= self.threshold {
                self.bounds.admit(&entry.lower);
                continue;
            }
            let blurred = self.record.sub(&entry.lower) <= entry.noise.times(8.0);
            match cut.filter(|_| !blurred) {
                Some((axis, at)) => {
                    for mut half in self.bounds.tree.split(entry.part, axis, &at) {
                        half.depth += 1;
                        self.assess(half, entry.lower.clone());
                    }
                }
                None => {
                    at_pole |= !entry.lower.is_finite();
                    stalled.push(entry);
                }
            }
        }
        self.bounds.work = self.work() + self.best.work - spent;
        let widen = |entry: &Entry<R>| Entry {
            lower: Wide::from_float(&entry.lower.to_float(), Round::Down),
            noise: Wide::zero(),
            part: entry.part.convert(),
        };
        Wide::with_bits(R::bits(), || stalled.iter().map(widen).collect())
    }

    fn work(&self) -> u64 {
        self.bounds.work + (self.probe.cell.work + self.gradient.work) * slowdown::<R>()
    }

    fn note_witness(&mut self) {
        let record = self.best.value();
        self.record = R::from_float(&record, Round::Up);
        self.threshold = R::from_float(&self.best.threshold(), Round::Up);
    }

    /// Bounds a box, and queues it. Its parent has the bound `inherited`.
    fn assess(&mut self, part: Part<R>, inherited: R) {
        (self.bounds.boxes, self.bounds.work) =
            (self.bounds.boxes + 1, self.bounds.work + BOX_WORK);
        let (probe, mut steps) = (&mut self.probe, Sink::default());
        probe.enter(&part.ranges);
        if probe
            .relaxer
            .relax(&probe.system, &mut probe.cell, &mut steps)
            .is_err()
        {
            return self.bounds.tree.exclude(part.node, R::bits(), steps);
        }
        let mut lower = self
            .best
            .oriented(probe.cell.value[self.best.expression].clone())
            .lo;
        let mut noise = R::zero();
        if let Some(spread) = probe.spread(0) {
            let linear = self.best.oriented(spread.enclosure()).lo;
            if linear > lower {
                lower = linear;
                probe.record(0, &mut steps);
            }
            if spread.error <= spread.noise.times(16.0) {
                noise = spread.noise;
            }
        }
        // The checker rounds the claimed bound to the precision of this box's piece.
        lower = Interval::point(lower).add(&Interval::of(0.0)).lo;
        if lower.is_finite() {
            noise = noise.greatest(&lower.abs().mul(&R::epsilon()).times(4.0));
        }
        if lower > inherited {
            self.bounds.floors.push(Floor {
                node: part.node,
                lower: lower.to_float(),
                bits: R::bits(),
                steps,
            });
        }
        let lower = lower.greatest(&inherited);
        let entry = Entry { lower, noise, part };
        match entry.lower.is_finite() {
            true => self.bounded.push(entry),
            false => self.unbounded.push_back(entry),
        }
    }

    /// Tries the most promising point of a box as a witness, and returns where to bisect the box.
    fn examine(&mut self, part: &Part<R>) -> Option<(usize, R)> {
        let system = &self.probe.system;
        let is_bounded = part.ranges.iter().all(Interval::is_bounded);
        let sloped = is_bounded && self.gradient.evaluate(system, &part.ranges).is_some();
        let centre = |range: &Interval<R>| match range.is_bounded() {
            true => range.mid(),
            false => range.nearest(&R::zero()),
        };
        let mut point: Vec<R> = part.ranges.iter().map(centre).collect();
        // Where the expression is monotonic in a variable, its least value is on a face.
        for (id, slope) in self.gradient.rows[0].iter().filter(|_| sloped) {
            let (range, slope) = (
                &part.ranges[*id as usize],
                self.best.oriented(slope.clone()),
            );
            if !slope.straddles_zero() {
                point[*id as usize] = if slope.hi.is_positive() {
                    &range.lo
                } else {
                    &range.hi
                }
                .clone();
            }
        }
        let weights = sloped
            .then(|| influences(&self.gradient, &part.ranges))
            .flatten();
        // A bound on a bare variable leaves no room to split it, and its ends are its extrema.
        let cut = bisection(system, part, weights).filter(|_| self.best.expression >= point.len());
        self.try_point(&point);
        if self.best.witness.is_none() {
            self.best.offer_simplest(&part.ranges);
            self.note_witness();
        }
        cut
    }

    /// A witness costs far more than an evaluation, so only a clear gain is worth one.
    fn try_point(&mut self, point: &[R]) {
        let probe = &mut self.probe;
        probe.enter(
            &point
                .iter()
                .cloned()
                .map(Interval::point)
                .collect::<Vec<_>>(),
        );
        if probe
            .cell
            .refresh(&probe.system, &probe.system.below_rows)
            .is_err()
        {
            return;
        }
        let value = self
            .best
            .oriented(probe.cell.value[self.best.expression].clone());
        let gain = self.record.sub(&value.hi);
        if self.best.witness.is_none() || gain > self.record.sub(&self.threshold).times(0.125) {
            let point: Option<Vec<_>> = point.iter().map(|at| rational(&at.to_float())).collect();
            if let Some(point) = point {
                self.best.offer(point);
                self.note_witness();
            }
        }
    }
}

/// The greatest entry has the lowest bound and, among equal ones, the smallest box, so that along a
/// curve of extrema one is reached.
impl<R: Real> Ord for Entry<R> {
    fn cmp(&self, other: &Self) -> Ordering {
        let lower = other
            .lower
            .partial_cmp(&self.lower)
            .unwrap_or(Ordering::Equal);
        lower.then((self.part.depth, other.part.node).cmp(&(other.part.depth, self.part.node)))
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
