//! Covers curves, surfaces and regions of solutions with patches, and with gaps where it can prove none.
//!
//! The first pass ends each box with a patch as soon as that is within the resolution, and with a gap
//! where a border evidently passes through it. It parks the small boxes that it cannot end. Those lie
//! at singular places, at isolated solutions, at tiny components and at near misses. Finer passes and
//! exact proofs tell these apart, for a limited amount of work, and a last pass makes gaps of the rest.
//!
//! An unbounded set is covered within a window. Tails that the set does not visibly run into get wider
//! windows, in case a component lies far out.
//!
//! | file | decides about |
//! |---|---|
//! | `resolution` | the resolution, if none is given |
//! | `pass` | one pass, whose boxes go to `tiling` |
//! | `parked` | which parked boxes belong together |

mod parked;
mod pass;
mod resolution;

use super::{
    budget::Budget,
    cluster::Cluster,
    locals::Locals,
    schedule::{Handover, search_by_default},
    tiling::{
        charts::Charts,
        grain::{Grain, first_window},
    },
    undecided::{leave_open, postpone},
    workers::Workers,
};
use crate::{
    arithmetic::Interval,
    assignment::Assignment,
    decide::local::Resolve,
    proof::{census::Side, ledger::Ledger, piece::OpenRegion},
    tuning,
};
use parked::{Parked, clusters, part_endless};
use pass::Passes;
use std::{
    io::{self, Write},
    mem::take,
};

/// Writes pieces for these open regions of the one case, and for all that those defer.
///
/// With `hands_back`, the default search has parked them, and gets back what seem to be isolated roots.
pub fn cover<W: Write>(
    assignment: &Assignment,
    mut open: Vec<OpenRegion>,
    hands_back: bool,
    budget: &mut Budget,
    ledger: &mut Ledger<W>,
) -> io::Result<()> {
    if hands_back {
        let [endless, others] = part_endless(assignment, open, first_window(assignment));
        leave_open(assignment, endless, false, ledger)?;
        open = others;
    }
    if open.is_empty() {
        return Ok(());
    }
    std::thread::scope(|scope| {
        let mut cover = Cover {
            assignment,
            passes: Passes {
                assignment,
                workers: Workers::new(scope, assignment),
                charts: Charts::new(assignment),
            },
            locals: Locals::new(assignment),
            hands_back,
            budget,
            ledger,
            tails: open,
            lonely: Vec::new(),
            stubborn: Vec::new(),
        };
        // Inequalities that only just fail, all along a line, would take many boxes to no avail.
        let whole = Cluster::new(assignment, cover.tails.clone());
        let is_whole = !hands_back && whole.regions.len() == 1;
        if is_whole && cover.settle(&whole, Resolve::AtFirstSight)? {
            return Ok(());
        }
        let resolution = cover.search_windows()?;
        cover.finish(resolution)
    })
}

struct Cover<'scope, 'a, 'r, 'l, W> {
    assignment: &'a Assignment<'a>,
    passes: Passes<'scope, 'a>,
    locals: Locals<'a>,
    hands_back: bool,
    budget: &'r mut Budget,
    ledger: &'r mut Ledger<'l, W>,
    /// For the next window.
    tails: Vec<OpenRegion>,
    /// For the default search.
    lonely: Vec<OpenRegion>,
    /// For the last pass.
    stubborn: Vec<OpenRegion>,
}

impl<W: Write> Cover<'_, '_, '_, '_, W> {
    /// Returns the resolution. If none is given, it is chosen in the first window that has a set.
    fn search_windows(&mut self) -> io::Result<f64> {
        let assignment = self.assignment;
        let earlier_boxes = self.ledger.cover.count();
        let mut window = first_window(assignment);
        let mut resolution = assignment.resolution().unwrap_or(1.0);
        for _ in 0..tuning::WINDOWS {
            let has_set = self.ledger.cover.count() > earlier_boxes
                || (self.stubborn.iter()).any(|open| !assignment.is_tail(open));
            if !has_set && assignment.resolution().is_none() {
                resolution = resolution::choose(&mut self.passes, &self.tails, window)?;
            }
            let grain = Grain::new(assignment, resolution, window);
            if has_set && !resolution::is_affordable(&mut self.passes, &self.tails, &grain)? {
                break;
            }
            log::info!("a cover has the resolution {resolution}, and the window {window}");
            let before = self.budget.spent();
            let open = take(&mut self.tails);
            let mut parked = self.pass(open, &grain)?;
            while self.passes.charts.search_among(&parked) {
                parked = self.pass(parked, &grain)?;
            }
            let share = (self.budget.spent() - before) / tuning::WORK_PER_REFINEMENT;
            self.refine(parked, grain, Budget::new(tuning::REFINEMENT_WORK + share))?;
            if self.tails.is_empty() {
                break;
            }
            window *= tuning::TAIL_STRIDE;
        }
        self.stubborn.append(&mut self.tails);
        Ok(resolution)
    }

    /// Returns the boxes that it parks.
    fn pass(&mut self, regions: Vec<OpenRegion>, grain: &Grain) -> io::Result<Vec<OpenRegion>> {
        let mut keep = |piece, open| self.ledger.add(piece, open);
        let left = self.passes.run(regions, grain, self.budget, &mut keep)?;
        postpone(self.assignment, left.unsearched, self.ledger)?;
        Ok(left.parked)
    }

    /// Looks ever closer at the parked boxes, for as long as that pays.
    fn refine(
        &mut self,
        mut parked: Vec<OpenRegion>,
        mut grain: Grain,
        mut effort: Budget,
    ) -> io::Result<()> {
        let mut resolve = Resolve::InPassing;
        let mut room = tuning::FRUITFUL_CLUSTER;
        for _ in 0..tuning::REFINEMENTS {
            let mut next = Vec::new();
            for cluster in clusters(self.assignment, parked, &grain, &self.ledger.cover) {
                next.extend(self.route(cluster, resolve, room, &grain)?);
            }
            resolve = Resolve::AtFirstSight;
            grain = grain.finer();

            let (boxes, patches) = (next.len(), self.ledger.cover.patches.len());
            let spent = effort.spent();
            let mut keep = |piece, open| self.ledger.add(piece, open);
            let left = self.passes.run(next, &grain, &mut effort, &mut keep)?;
            self.budget.spend(effort.spent() - spent);
            self.stubborn.extend(left.unsearched);
            parked = left.parked;

            let earned = (self.ledger.cover.patches.len() - patches) / tuning::PATCHES_PER_PARKED;
            room = match parked.len() <= boxes + earned {
                true => tuning::FRUITFUL_CLUSTER,
                false => tuning::FRUITLESS_CLUSTER,
            };
        }
        self.stubborn.extend(parked);
        Ok(())
    }

    /// Settles a cluster or sets it aside. Or else returns its regions, for a finer pass.
    fn route(
        &mut self,
        parked: Parked,
        resolve: Resolve,
        room: usize,
        grain: &Grain,
    ) -> io::Result<Vec<OpenRegion>> {
        let is_alone = !parked.is_beside_set;
        let cluster = parked.cluster;
        if is_alone && self.settle(&cluster, resolve)? {
            return Ok(Vec::new());
        }
        let side = |side: &Side| Interval::from_floats(&side.lo, &side.hi);
        let is_small = grain.is_small(&Vec::from_iter(cluster.extent.iter().map(side)));
        let heap = match cluster.is_tail() {
            is_tail if is_alone && self.hands_back && (is_tail || is_small) => &mut self.lonely,
            true if is_alone => &mut self.tails,
            true => &mut self.stubborn,
            false if cluster.regions.len() > room => &mut self.stubborn,
            false => return Ok(cluster.regions),
        };
        heap.extend(cluster.regions);
        Ok(Vec::new())
    }

    fn finish(mut self, resolution: f64) -> io::Result<()> {
        let assignment = self.assignment;
        let grain = Grain::new(assignment, resolution, first_window(assignment));
        let (lonely, handover) = (take(&mut self.lonely), Handover::Undecided);
        let mut last =
            search_by_default(assignment, lonely, handover, self.budget, self.ledger)?.regions;
        let stubborn = take(&mut self.stubborn);
        for parked in clusters(assignment, stubborn, &grain, &self.ledger.cover) {
            if parked.is_beside_set || !self.settle(&parked.cluster, Resolve::AsLastResort)? {
                last.extend(parked.cluster.regions);
            }
        }
        // The last pass parks nothing.
        self.pass(last, &grain.last())?;
        if self.ledger.cover.count() > 0 && assignment.resolution().is_none() {
            self.ledger.stats.chose_resolution(resolution);
        }
        Ok(())
    }

    /// Returns whether an exact proof has ended all of the cluster.
    fn settle(&mut self, cluster: &Cluster, resolve: Resolve) -> io::Result<bool> {
        (self.locals).write(cluster, resolve, self.budget, self.ledger)
    }
}
