//! The unknowns of a conjunction fall into groups that no constraint ties together. A refutation
//! of one group refutes it all, and a solution needs a point for each. So they are searched apart.

use super::{
    inquiry::Inquiry,
    point::{Candidate, Seeker},
    prune::{Constraints, Pruned, Pruner},
    signs::Literals,
    tight::refute_exactly,
};
use crate::{
    algebra::ideal::Halt,
    arithmetic::{DOUBLE_BITS, Interval, Wide, Work},
    decide::{entry::bounds_around, local::Effort},
    proof::{
        census::clusters,
        piece::{OpenRegion, WrittenPiece},
        script::Chapter,
    },
    tuning,
};
use miranda_traces::{NodeId, Region};
use std::collections::{BTreeMap, HashSet, VecDeque};

pub struct Group {
    /// In order.
    pub unknowns: Vec<NodeId>,
    /// One that meets the group's constraints, or seems to.
    pub point: Option<Candidate>,
    /// The proof so far, which leaves the `open` and the `stuck` regions.
    pub chapters: Vec<Chapter>,
    /// The oldest is searched first, so that points are tried everywhere.
    open: VecDeque<OpenRegion>,
    stuck: Vec<OpenRegion>,
    /// The boxes on which the exact prover has failed for good.
    resisted: HashSet<Region>,
    /// How many starting points there have been.
    starts: usize,
}

impl Group {
    /// `whole` is the region of the conjunction's branch.
    pub fn new(unknowns: Vec<NodeId>, whole: OpenRegion) -> Group {
        Group {
            unknowns,
            point: None,
            chapters: Vec::new(),
            open: VecDeque::from([whole]),
            stuck: Vec::new(),
            resisted: HashSet::new(),
            starts: 0,
        }
    }

    pub fn is_refuted(&self) -> bool {
        self.left().next().is_none()
    }

    pub fn is_satisfied(&self) -> bool {
        self.point.as_ref().is_some_and(|point| point.is_sure)
    }

    /// The regions that have no piece yet.
    pub fn left(&self) -> impl Iterator<Item = &OpenRegion> {
        self.stuck.iter().chain(&self.open)
    }

    /// Makes the next try one of exact search, which also copes with multiple roots.
    pub fn turn_to_lines(&mut self) {
        self.starts = self.starts.next_multiple_of(tuning::STARTS_PER_LINE_SEARCH);
    }

    /// Seeks a point in the regions that are left, evenly spread over them. All lie in `ranges`.
    pub fn seek(
        &mut self,
        inquiry: &Inquiry,
        literals: &Literals,
        ranges: &[Interval<f64>],
        allowed: Work,
    ) {
        let mut seeker = Seeker::new(&inquiry.terrain, literals, &self.unknowns);
        inquiry.spend(tuning::SWEEPS_PER_SEEKER * inquiry.terrain.sweep_work());
        let count = self.left().count();
        // Where every box has had some tries, more of them are unlikely to help.
        let tries = tuning::STARTS_PER_BOX * count + tuning::SPARE_STARTS;
        let end = inquiry.work() + allowed;
        for _ in 0..tries {
            let number = self.starts.wrapping_mul(tuning::START_STRIDE) % count.max(1);
            let Some(open) = self.left().nth(number) else {
                return;
            };
            let mut cuboid = ranges.to_vec();
            for (unknown, span) in open.region.iter().take(ranges.len()) {
                cuboid[*unknown] = Interval::from_span(span);
            }
            let (start, left) = (self.starts, end.saturating_sub(inquiry.work()));
            self.starts += 1;
            match inquiry.within(left, |budget| seeker.seek(&cuboid, start, budget)) {
                Ok(Some(point)) => self.point = Some(point),
                Ok(None) | Err(Halt::Beyond) => {}
                Err(Halt::Spent | Halt::Stopped) => return,
            }
            if self.is_satisfied() {
                return;
            }
        }
    }

    /// Splits and prunes the open regions.
    pub fn prune(&mut self, inquiry: &Inquiry, constraints: &Constraints, allowed: Work) {
        let end = inquiry.work() + allowed;
        let mut fast = None;
        let mut wide = BTreeMap::new();
        while inquiry.work() < end
            && !inquiry.is_over()
            && let Some(open) = self.open.pop_front()
        {
            let pruned = if open.bits <= DOUBLE_BITS {
                let pruner = fast.get_or_insert_with(|| Pruner::<f64>::new(inquiry, constraints));
                pruner.prune(&open, &self.unknowns)
            } else {
                Wide::with_bits(open.bits, || {
                    let new = || Pruner::<Wide>::new(inquiry, constraints);
                    let pruner = wide.entry(open.bits).or_insert_with(new);
                    pruner.prune(&open, &self.unknowns)
                })
            };
            let Pruned { piece, open, stuck } = pruned;
            self.chapters.push(chapter(piece));
            self.open.extend(open);
            self.stuck.extend(stuck);
        }
    }

    /// Offers the exact prover each cluster of the regions that are left, and then single ones.
    pub fn refute_exactly(&mut self, inquiry: &Inquiry, literals: &Literals, allowed: Work) {
        let regions = Vec::from_iter(self.left());
        inquiry.spend(tuning::CLUSTERING_WORK * regions.len() as Work);
        let boxes = regions.iter().map(|open| inquiry.assignment.box_of(open));
        let clusters = clusters(Vec::from_iter(boxes.enumerate()), |entry| &entry.1);
        let numbers = |cluster: Vec<(usize, _)>| cluster.into_iter().map(|entry| entry.0).collect();
        let mut offers: Vec<Vec<usize>> = clusters.into_iter().map(numbers).collect();
        if regions.len() <= tuning::SINGLY_OFFERED {
            offers.extend((0..regions.len()).map(|number| vec![number]));
        }

        let regions = Vec::from_iter(regions.into_iter().cloned());
        let mut is_closed = vec![false; regions.len()];
        let unknowns = inquiry.assignment.statement().unknowns;
        let mut end = inquiry.work() + allowed;
        for offer in offers {
            if inquiry.work() >= end || inquiry.is_over() {
                break;
            }
            let offered = Vec::from_iter(offer.iter().map(|&number| regions[number].clone()));
            let bounds = match &offered[..] {
                [single] => single.region.clone(),
                _ => bounds_around(&offered, unknowns),
            };
            if is_closed[offer[0]] || self.resisted.contains(&bounds) {
                continue;
            }
            let before = inquiry.work();
            let most = (end - before).min(allowed / 2);
            match refute_exactly(inquiry, literals, &offered, Effort::Thorough, most) {
                Ok(Some(chapters)) => {
                    self.chapters.extend(chapters);
                    offer.iter().for_each(|&number| is_closed[number] = true);
                    // What succeeds costs the other offers nothing.
                    end += inquiry.work() - before;
                }
                Ok(None) | Err(Halt::Beyond) => _ = self.resisted.insert(bounds),
                Err(Halt::Spent | Halt::Stopped) => {}
            }
        }
        let mut is_closed = is_closed.into_iter();
        self.stuck.retain(|_| is_closed.next() == Some(false));
        self.open.retain(|_| is_closed.next() == Some(false));
    }
}

/// Of a piece that enters no new branch.
pub fn chapter(piece: WrittenPiece) -> Chapter {
    Chapter {
        branches: Vec::new(),
        piece,
    }
}
