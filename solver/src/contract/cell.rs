//! The current box: bounds on the nodes, and enclosures that are recomputed only when stale.

use super::system::System;
use crate::{
    arithmetic::{Interval, Real},
    fault::{Fault, injected},
    proof::sink::Sink,
};
use miranda_traces::{NodeId, Reason, Region};

/// The box holds no solution, and the sink has the steps that prove it.
pub struct Excluded;

/// The node's extension misses its bound, or it has none.
pub struct Conflict(pub NodeId);

pub struct Cell<R> {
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

/// The least share of a variable's width that is worth a step in the proof.
pub const WORTHWHILE: f64 = 0.1;

impl<R: Real> Cell<R> {
    /// `targets` are the bounds that the problem itself puts on nodes.
    pub fn new(system: &System<R>, targets: &[(NodeId, Interval<R>)]) -> Self {
        let count = system.tape.code.len();
        let mut cell = Cell {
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
            cell.narrow(system, *node, target);
        }
        cell.base = cell.trail.len();
        cell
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
        let gap = |e: Interval<R>| Interval::new(e.lo.sub(&bound.hi), e.hi.sub(&bound.lo));
        let extension = system.tape.evaluate(node, &self.value, bound);
        sink.exclude(Reason::Range(node), extension.map(gap).as_ref());
        Excluded
    }

    /// The least and the greatest share of its earlier width that any of these unknowns has kept.
    pub fn shares(&self, system: &System<R>, unknowns: &[u32], before: &[R]) -> (f64, f64) {
        let (mut least, mut most) = (1.0f64, 0.0f64);
        for id in unknowns.iter().map(|&id| id as usize) {
            if !before[id].is_finite() {
                most = 1.0;
            } else if before[id] > system.resolution(id, &self.value[id]).times(1024.0) {
                let share = self.value[id].width().div(&before[id]).to_f64();
                (least, most) = (least.min(share), most.max(share));
            }
        }
        (least, most)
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
        let hopeful =
            |gain: R, end: &R| gain > now.width().least(&end.abs()).times(0.5 * WORTHWHILE);
        let gains = [wanted.lo.sub(&now.lo), now.hi.sub(&wanted.hi)];
        let [lower, upper] = gains;
        let lower = hopeful(lower, &now.lo) || !now.lo.is_finite() && wanted.lo.is_finite();
        let upper = hopeful(upper, &now.hi) || !now.hi.is_finite() && wanted.hi.is_finite();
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
        let (width, kept) = (now.width(), wanted.width());
        let resolution = system.resolution(variable, &wanted);
        let small = system.unit[variable].least(&width).times(1.0 / 1024.0);
        // Works on a lower end; the upper one is mirrored.
        let raise = |from: &R, to: &R, hopeful: bool| {
            let size = to.abs().greatest(&small);
            let step = kept.times(1.0 / 32.0).least(&size.times(1.0 / 16.0));
            let step = step.greatest(&resolution.times(0.125));
            let end = to.sub(&step.times(0.125)).floor_to(step.exponent());
            let end = if injected(Fault::InwardRounding) {
                to.ceil_to(step.exponent())
            } else {
                end
            };
            let gain = end.sub(from);
            // On a range that spans orders of magnitude, an end counts by its own size.
            let in_scale =
                gain > from.abs().greatest(&end.abs()).times(0.5) && gain > small.times(64.0);
            let worthwhile = gain > resolution && (gain >= width.times(WORTHWHILE) || in_scale);
            let usable = hopeful && end.is_finite() && end.abs() < R::huge();
            (usable && (worthwhile || !from.is_finite())).then_some(end)
        };
        let lo = raise(&now.lo, &wanted.lo, ends[0]);
        let hi = raise(&now.hi.neg(), &wanted.hi.neg(), ends[1]).map(|end| end.neg());
        (lo.is_some() || hi.is_some())
            .then(|| Interval::new(lo.unwrap_or(now.lo.clone()), hi.unwrap_or(now.hi.clone())))
    }
}
