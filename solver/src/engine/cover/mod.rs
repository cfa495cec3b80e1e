//! Covers curves, surfaces and regions of solutions with patches, and with gaps where it can prove none.
//!
//! The first pass ends each box with a patch as soon as that is within the resolution, and with a gap
//! where a border evidently passes through it. It parks the small boxes that it cannot end. Those lie
//! at singular places, at isolated solutions, at tiny components and at near misses. Finer passes and
//! exact proofs tell these apart, for a limited amount of work, and a last pass makes gaps of the rest.
//!
//! | file | decides about |
//! |---|---|
//! | `resolution` | the resolution, if none is given |
//! | `pass`, `grain` | one pass, and how finely it works |
//! | `charts` | when algebra looks for a basis |
//! | `tile` | one box |

pub mod charts;
pub mod grain;
mod pass;
mod resolution;
pub mod tile;

use super::{
    budget::Budget,
    cluster::Cluster,
    locals::Locals,
    schedule::{Handover, search_by_default},
    undecided::postpone,
    workers::Workers,
};
use crate::{
    assignment::Assignment,
    decide::local::Resolve,
    proof::{
        census::{meet, width_of},
        ledger::Ledger,
        piece::OpenRegion,
    },
    tuning,
};
use charts::Charts;
use grain::Grain;
use pass::Passes;
use std::{
    io::{self, Write},
    mem::take,
};

/// Writes pieces for these open regions of the one case, and for all that those defer.
///
/// With `hands_back`, what seems to be an isolated root is left to the default search.
pub fn cover<W: Write>(
    assignment: &Assignment,
    open: Vec<OpenRegion>,
    hands_back: bool,
    budget: &mut Budget,
    ledger: &mut Ledger<W>,
) -> io::Result<()> {
    if open.is_empty() {
        return Ok(());
    }
    std::thread::scope(|scope| {
        let mut passes = Passes {
            assignment,
            workers: Workers::new(scope, assignment),
            charts: Charts::new(assignment),
        };
        let resolution = match assignment.resolution() {
            Some(resolution) => resolution,
            None => resolution::choose(&mut passes, &open)?,
        };
        log::info!("a cover starts at the resolution {resolution}");
        let grain = Grain::new(assignment, resolution);
        let mut cover = Cover {
            assignment,
            passes,
            locals: Locals::new(assignment),
            hands_back,
            budget,
            ledger,
            lonely: Vec::new(),
            stubborn: Vec::new(),
        };
        cover.run(open, &grain)?;
        if ledger.cover.count() > 0 && assignment.resolution().is_none() {
            ledger.stats.chose_resolution(resolution);
        }
        Ok(())
    })
}

struct Cover<'scope, 'a, 'r, 'l, W> {
    assignment: &'a Assignment<'a>,
    passes: Passes<'scope, 'a>,
    locals: Locals<'a>,
    hands_back: bool,
    budget: &'r mut Budget,
    ledger: &'r mut Ledger<'l, W>,
    /// For the default search.
    lonely: Vec<OpenRegion>,
    /// For the last pass.
    stubborn: Vec<OpenRegion>,
}

impl<W: Write> Cover<'_, '_, '_, '_, W> {
    fn run(&mut self, open: Vec<OpenRegion>, grain: &Grain) -> io::Result<()> {
        let before = self.budget.spent();
        let parked = self.pass(open, grain)?;
        let share = (self.budget.spent() - before) / tuning::WORK_PER_REFINEMENT;
        self.refine(parked, grain, Budget::new(tuning::REFINEMENT_WORK + share))?;

        let lonely = take(&mut self.lonely);
        let (assignment, handover) = (self.assignment, Handover::Undecided);
        let rest = search_by_default(assignment, lonely, handover, self.budget, self.ledger)?;

        let mut last = rest.regions;
        let stubborn = take(&mut self.stubborn);
        for (cluster, is_beside_set) in self.clusters(stubborn, grain) {
            if is_beside_set || !self.settle(&cluster, Resolve::AsLastResort)? {
                last.extend(cluster.regions);
            }
        }
        let unplaced = self.pass(last, &grain.last())?;
        postpone(self.assignment, unplaced, self.ledger)
    }

    /// Returns the boxes that it parks.
    fn pass(&mut self, regions: Vec<OpenRegion>, grain: &Grain) -> io::Result<Vec<OpenRegion>> {
        let mut keep = |piece, open| self.ledger.add(piece, open);
        let left = self.passes.run(regions, grain, self.budget, &mut keep)?;
        postpone(self.assignment, left.unsearched, self.ledger)?;
        Ok(left.parked)
    }

    /// Looks ever closer at the parked boxes, until each is settled, lonely or stubborn.
    fn refine(
        &mut self,
        mut parked: Vec<OpenRegion>,
        grain: &Grain,
        mut effort: Budget,
    ) -> io::Result<()> {
        let mut grain = grain.clone();
        let mut is_fruitful = true;
        for level in 0..tuning::REFINEMENTS {
            let mut next = Vec::new();
            for (cluster, is_beside_set) in self.clusters(take(&mut parked), &grain) {
                let resolve = match level {
                    0 => Resolve::InPassing,
                    _ => Resolve::AtFirstSight,
                };
                if !is_beside_set && self.settle(&cluster, resolve)? {
                    continue;
                }
                let room = match is_fruitful {
                    true => tuning::FRUITFUL_CLUSTER,
                    false => tuning::FRUITLESS_CLUSTER,
                };
                // An unbounded set would fill every further window.
                let is_endless = is_beside_set && cluster.is_tail();
                if !is_beside_set && self.is_lonely(&cluster, &grain) {
                    self.lonely.extend(cluster.regions);
                } else if is_endless || cluster.regions.len() > room {
                    self.stubborn.extend(cluster.regions);
                } else {
                    next.extend(cluster.regions);
                }
            }

            grain = grain.finer();
            let before = (next.len(), self.ledger.cover.patches.len(), effort.spent());
            let mut keep = |piece, open| self.ledger.add(piece, open);
            let left = self.passes.run(next, &grain, &mut effort, &mut keep)?;
            self.budget.spend(effort.spent() - before.2);
            self.stubborn.extend(left.unsearched);
            parked = left.parked;
            let new_patches = self.ledger.cover.patches.len() - before.1;
            is_fruitful = parked.len() <= before.0 + new_patches;
        }
        self.stubborn.extend(parked);
        Ok(())
    }

    /// Whether the default search is the better one for a cluster that no set passes through.
    fn is_lonely(&self, cluster: &Cluster, grain: &Grain) -> bool {
        let is_small = |side| width_of(side, tuning::ROUGH_BITS) <= grain.width();
        self.hands_back && (cluster.is_tail() || cluster.extent.iter().all(is_small))
    }

    /// The smallest first, each with whether it meets a patch or a gap. No exact proof ends such a one.
    fn clusters(&self, regions: Vec<OpenRegion>, grain: &Grain) -> Vec<(Cluster, bool)> {
        let assignment = self.assignment;
        // A tail's hull would take in all that lies before it.
        let is_tail =
            |open: &OpenRegion| !assignment.box_of(open).iter().all(|side| side.is_bounded());
        let (tails, boxes) = regions.into_iter().partition(is_tail);
        let mut clusters = Cluster::of_parked(assignment, boxes, grain.zoom());
        clusters.extend(Cluster::of_parked(assignment, tails, grain.zoom()));
        clusters.sort_by_key(|cluster| cluster.regions.len());

        let cover = &self.ledger.cover;
        let mut comparisons = Budget::new(tuning::COVER_COMPARISONS);
        let mut is_beside_set = |cluster: &Cluster| {
            comparisons.spend(cover.count() as u64);
            if comparisons.is_exceeded() {
                return true;
            }
            let boxes = Vec::from_iter(cluster.regions.iter().map(|open| assignment.box_of(open)));
            let mut near = cover
                .cuboids()
                .filter(|cuboid| meet(cuboid, &cluster.extent));
            near.any(|cuboid| {
                comparisons.spend(boxes.len() as u64);
                comparisons.is_exceeded() || boxes.iter().any(|own| meet(own, cuboid))
            })
        };
        let flags = Vec::from_iter(clusters.iter().map(&mut is_beside_set));
        clusters.into_iter().zip(flags).collect()
    }

    /// Returns whether an exact proof has ended all of the cluster.
    fn settle(&mut self, cluster: &Cluster, resolve: Resolve) -> io::Result<bool> {
        self.locals
            .write(cluster, resolve, self.budget, self.ledger)
    }
}
