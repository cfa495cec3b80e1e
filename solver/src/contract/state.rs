//! The current box: bounds on the nodes, and enclosures that are recomputed only when stale.

use super::system::System;
use crate::{
    arithmetic::{Interval, Real},
    fault::{Fault, injected},
    proof::sink::Sink,
    tuning,
};
use miranda_traces::{NodeId, Reason, Region};

/// The box holds no solution, and the sink has the steps that prove it.
pub struct Excluded;

/// The node's extension misses its bound, or it has none.
pub struct Conflict(pub NodeId);

pub struct State<R> {
    /// A variable's value is its bound.
    pub value: Vec<Interval<R>>,
    pub bound: Vec<Interval<R>>,
    /// For a bounded node, its enclosure before the bound narrows it.
    pub extension: Vec<Interval<R>>,
    pub bounded: Vec<bool>,
    fresh: Vec<bool>,
    trail: Vec<(NodeId, Interval<R>)>,
    /// The trail's entries from here on belong to the region, and not to the problem.
    base: usize,
    /// Nodes evaluated, and their like: a deterministic measure of time.
    pub work: u64,
}

/// Of its earlier width, what the unknowns that have shrunk most and least have kept.
pub struct Shares {
    pub least: f64,
    pub greatest: f64,
}

impl<R: Real> State<R> {
    /// `targets` are the bounds that the problem itself puts on nodes.
    pub fn new(system: &System<R>, targets: &[(NodeId, Interval<R>)]) -> Self {
        let count = system.tape.code.len();
        let mut state = State {
            value: system.tape.blank_values(),
            bound: vec![Interval::whole(); count],
            extension: vec![Interval::whole(); count],
            bounded: vec![false; count],
            fresh: vec![false; count],
            trail: Vec::new(),
            base: 0,
            work: 0,
        };
        for (node, target) in targets {
            state.narrow(system, *node, target);
        }
        state.base = state.trail.len();
        state
    }

    /// Goes from wherever the last piece ended to a new region.
    pub fn enter(&mut self, system: &System<R>, region: &Region) {
        self.undo(system, self.base);
        for (node, span) in region {
            self.narrow(system, *node, &Interval::from_span(span));
        }
        self.fresh.fill(false);
        self.work = 0;
    }

    pub fn region(&self, system: &System<R>) -> Region {
        let inner = self.trail[self.base..].iter().map(|entry| entry.0);
        let mut inner: Vec<_> = inner.filter(|&id| id >= system.tape.variables).collect();
        inner.sort_unstable();
        inner.dedup();
        let nodes = (0..system.tape.unknowns).chain(inner);
        nodes.map(|id| (id, self.bound[id].to_span())).collect()
    }

    /// Replaces a bound without a record. The caller restores it.
    #[inline(always)]
    pub fn set(&mut self, system: &System<R>, node: NodeId, bound: Interval<R>) {
        match system.dependents.get(node) {
            Some(dependents) => {
                dependents
                    .iter()
                    .for_each(|&id| self.fresh[id as usize] = false);
                self.value[node] = bound.clone();
            }
            None => {
                self.fresh.fill(false);
                self.bounded[node] = true;
            }
        }
        self.bound[node] = bound;
    }

    #[inline]
    pub fn narrow(&mut self, system: &System<R>, node: NodeId, to: &Interval<R>) {
        self.trail.push((node, self.bound[node].clone()));
        self.set(system, node, self.bound[node].clamp(to));
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// The nodes narrowed since `mark`, some perhaps more than once.
    pub fn narrowed_since(&self, mark: usize) -> impl Iterator<Item = NodeId> {
        self.trail[mark..].iter().map(|entry| entry.0)
    }

    pub fn undo(&mut self, system: &System<R>, mark: usize) {
        while self.trail.len() > mark
            && let Some((node, earlier)) = self.trail.pop()
        {
            self.set(system, node, earlier);
        }
    }

    /// Brings the values of some inner nodes, listed operands first, up to date.
    #[inline(always)]
    pub fn refresh(&mut self, system: &System<R>, inner: &[u32]) -> Result<(), Conflict> {
        self.work += inner.len() as u64 + 2;
        for &id in inner {
            let id = id as usize;
            if self.fresh[id] {
                continue;
            }
            let Some(extension) = system.tape.evaluate(id, &self.value, &self.bound[id]) else {
                return Err(Conflict(id));
            };
            if self.bounded[id] {
                self.value[id] = extension.intersect(&self.bound[id]).ok_or(Conflict(id))?;
                self.extension[id] = extension;
            } else {
                self.value[id] = extension;
            }
            self.fresh[id] = true;
        }
        Ok(())
    }

    /// Whether these inner nodes conflict with their bounds where a variable lies in `slab`.
    pub fn refutes(
        &mut self,
        system: &System<R>,
        inner: &[u32],
        variable: usize,
        slab: &Interval<R>,
    ) -> bool {
        let before = self.value[variable].clone();
        self.set(system, variable, slab.clone());
        let conflict = self.refresh(system, inner).is_err();
        self.set(system, variable, before);
        conflict
    }

    /// As `refresh`, and excludes the box by the range reason if there is a conflict.
    #[inline]
    pub fn require(
        &mut self,
        system: &System<R>,
        inner: &[u32],
        sink: &mut Sink,
    ) -> Result<(), Excluded> {
        self.refresh(system, inner)
            .map_err(|Conflict(node)| self.exclude(system, node, sink))
    }

    pub fn exclude(&self, system: &System<R>, node: NodeId, sink: &mut Sink) -> Excluded {
        let bound = &self.bound[node];

        let extension = system.tape.evaluate(node, &self.value, bound);
        let gap = extension.map(|extension| extension.gap_to(bound));
        sink.exclude(Reason::Range(node), gap.as_ref());
        Excluded
    }

    /// Writes down the widths of the first nodes, for `shares`.
    #[inline]
    pub fn note_widths(&self, widths: &mut [R]) {
        for (width, range) in widths.iter_mut().zip(&self.value) {
            *width = range.width();
        }
    }

    /// Of these unknowns. One that was about as narrow as it can be says nothing.
    pub fn shares(&self, system: &System<R>, unknowns: &[u32], before: &[R]) -> Shares {
        let mut shares = Shares {
            least: 1.0,
            greatest: 0.0,
        };
        for id in unknowns.iter().map(|&id| id as usize) {
            let range = &self.value[id];
            if !before[id].is_finite() {
                shares.greatest = 1.0;
            } else if before[id] > system.resolution(id, range).times(tuning::MEASURABLE_WIDTH) {
                let share = range.width().div(&before[id]).to_f64();
                shares.least = shares.least.min(share);
                shares.greatest = shares.greatest.max(share);
            }
        }
        shares
    }

    /// Rounds a proposed range for a variable strictly outward, to short numbers. An end that gains
    /// too little stays where it is, and `None` says that both do.
    #[inline(always)]
    pub fn proposal(
        &self,
        system: &System<R>,
        variable: usize,
        wanted: &Interval<R>,
    ) -> Option<Interval<R>> {
        let now = &self.value[variable];
        // A quick test, which lets pass every end that `rounded` would move.
        let hopeful = |gain: R, end: &R, new_end: &R| {
            let least = now
                .width()
                .least(&end.abs())
                .times(0.5 * tuning::WORTHWHILE_CUT);
            gain > least || !end.is_finite() && new_end.is_finite()
        };
        let lower = hopeful(wanted.lo.sub(&now.lo), &now.lo, &wanted.lo);
        let upper = hopeful(now.hi.sub(&wanted.hi), &now.hi, &wanted.hi);
        if lower || upper {
            self.rounded(system, variable, wanted, [lower, upper])
        } else {
            None
        }
    }

    fn rounded(
        &self,
        system: &System<R>,
        variable: usize,
        wanted: &Interval<R>,
        ends: [bool; 2],
    ) -> Option<Interval<R>> {
        let now = &self.value[variable];
        let mut wanted = Interval::new(now.nearest(&wanted.lo), now.nearest(&wanted.hi));
        if wanted.lo > wanted.hi {
            // No value fits. One cut is enough for the next pass to see that.
            wanted = match ends[0] {
                true => Interval::new(wanted.lo, now.hi.clone()),
                false => Interval::new(now.lo.clone(), wanted.hi),
            };
        }
        let width = now.width();
        let kept = wanted.width();
        let resolution = system.resolution(variable, &wanted);
        let small = system.unit[variable].least(&width).times(tuning::NEAR_ZERO);
        // Works on a lower end; the upper one is mirrored.
        let raise = |from: &R, to: &R, hopeful: bool| {
            let size = to.abs().greatest(&small);
            let coarse = kept
                .times(tuning::CUT_GRID)
                .least(&size.times(tuning::CUT_GRID_BY_SIZE));
            let step = coarse.greatest(&resolution.times(tuning::FINEST_GRID));
            let end = match injected(Fault::InwardRounding) {
                true => to.ceil_to(step.exponent()),
                false => strictly_below(to, &step),
            };
            let gain = end.sub(from);
            // On a range that spans orders of magnitude, an end counts by its own size.
            let own_size = from.abs().greatest(&end.abs());
            let in_scale = gain > own_size.times(tuning::WORTHWHILE_BY_SIZE)
                && gain > small.times(tuning::WORTHWHILE_NEAR_ZERO);
            let worthwhile =
                gain > resolution && (gain >= width.times(tuning::WORTHWHILE_CUT) || in_scale);
            let usable = hopeful && end.is_finite() && end.abs() < R::huge();
            (usable && (worthwhile || !from.is_finite())).then_some(end)
        };
        let lo = raise(&now.lo, &wanted.lo, ends[0]);
        let hi = raise(&now.hi.neg(), &wanted.hi.neg(), ends[1]).map(|end| end.neg());
        (lo.is_some() || hi.is_some())
            .then(|| Interval::new(lo.unwrap_or(now.lo.clone()), hi.unwrap_or(now.hi.clone())))
    }
}

/// A short number less than about `step` below `end`, and never equal to it. The slab that a cut
/// removes is closed, and must not hold a solution at its end.
#[inline(always)]
pub fn strictly_below<R: Real>(end: &R, step: &R) -> R {
    end.sub(&step.times(tuning::CUT_CLEARANCE))
        .floor_to(step.exponent())
}
