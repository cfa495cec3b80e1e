//! One pass of a cover over some regions, on all threads.

use crate::{
    assignment::Assignment,
    engine::{
        budget::Budget,
        subdivide::Fate,
        tiling::{charts::Charts, grain::Grain},
        walk::{Deferred, PieceLimits},
        workers::{Job, Workers},
    },
    proof::piece::{OpenRegion, WrittenPiece},
    tuning,
};
use std::{io, sync::Arc};

pub struct Passes<'scope, 'a> {
    pub assignment: &'a Assignment<'a>,
    pub workers: Workers<'scope, 'a>,
    pub charts: Charts<'a>,
}

/// The regions that a pass leaves open.
#[derive(Default)]
pub struct Left {
    pub parked: Vec<OpenRegion>,
    /// For want of time or work.
    pub unsearched: Vec<OpenRegion>,
}

impl Passes<'_, '_> {
    /// `keep` takes each piece, and the number of regions that wait.
    pub fn run(
        &mut self,
        regions: Vec<OpenRegion>,
        grain: &Grain,
        budget: &mut Budget,
        keep: &mut dyn FnMut(WrittenPiece, usize) -> io::Result<()>,
    ) -> io::Result<Left> {
        self.charts.start_anew();
        let mut waiting = Vec::from_iter(regions.into_iter().rev());
        let mut parked = Vec::new();
        loop {
            while self.workers.pending() < tuning::COVER_PIECES_UNDER_WAY
                && !budget.is_exceeded()
                && !self.assignment.is_stopped()
                && let Some(open) = waiting.pop()
            {
                self.workers.submit(self.job(open, grain));
            }
            let Some((job, Some(searched))) = self.workers.collect() else {
                let unsearched = waiting;
                return Ok(Left { parked, unsearched });
            };
            budget.spend(searched.work);
            for deferred in searched.deferred.into_iter().rev() {
                let Deferred {
                    region,
                    depth,
                    fate,
                } = deferred;
                let open = OpenRegion {
                    region,
                    depth,
                    ..job.open
                };
                // A box that was parked before the latest chart was found gets another try.
                let is_current = Arc::ptr_eq(&job.formulation, &self.charts.formulation);
                if fate == Fate::Continue || !is_current {
                    waiting.push(open);
                    continue;
                }
                self.charts.offer(&open);
                parked.push(open);
                if !Arc::ptr_eq(&job.formulation, &self.charts.formulation) {
                    waiting.append(&mut parked);
                }
            }
            keep(searched.piece, waiting.len())?;
        }
    }

    fn job(&self, mut open: OpenRegion, grain: &Grain) -> Job {
        open.bits = self.assignment.first_precision();
        Job {
            open,
            limits: PieceLimits {
                zoom: tuning::FIRST_ZOOM,
                work: tuning::LEAST_PIECE_WORK,
                defers_unplaced: !grain.is_last,
            },
            formulation: Arc::clone(&self.charts.formulation),
            tiling: Some((Arc::clone(&self.charts.atlas), grain.clone())),
            group: 0,
            given_up: Arc::default(),
        }
    }
}
