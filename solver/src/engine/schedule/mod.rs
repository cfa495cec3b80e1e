//! Drives the default search: decides which piece is made next, and when to give up on a region.
//!
//! The first round does all ordinary work, and parks the boxes that become tiny or run far out.
//! Each later round searches every cluster of parked boxes at a higher zoom, which parks only boxes
//! that are smaller still. Between rounds, exact proofs are sought for the clusters. A cluster is
//! given up once its boxes multiply, as along a curve of solutions, or once it has used up its
//! budget. Nothing here depends on time or on threads, so neither does the certificate.

mod handover;
mod provers;
mod regroup;

pub use handover::{HandedOver, Handover};

use super::{
    budget::Budget,
    cluster::Abandoned,
    detours::{self, Detours},
    group::Group,
    locals::Locals,
    subdivide::Fate,
    tiling::scout::Scout,
    turns::{Occasion, Turns},
    walk::{Deferred, PieceLimits, Searched},
    workers::{Job, Workers},
};
use crate::{
    algebra::formulation::Formulation,
    assignment::Assignment,
    decide::local,
    proof::{
        ledger::{Ledger, LedgerMark},
        piece::OpenRegion,
    },
    tuning,
};
use std::{
    io::{self, Write},
    mem::take,
    sync::Arc,
};

/// Writes pieces for these open regions, and for all that those defer.
pub fn prove_by_default<W: Write>(
    assignment: &Assignment,
    open: Vec<OpenRegion>,
    budget: &mut Budget,
    ledger: &mut Ledger<W>,
) -> io::Result<()> {
    search_by_default(assignment, open, Handover::Nothing, budget, ledger).map(drop)
}

/// As `prove_by_default`, but for the regions that it hands over.
pub fn search_by_default<W: Write>(
    assignment: &Assignment,
    mut open: Vec<OpenRegion>,
    handover: Handover,
    budget: &mut Budget,
    ledger: &mut Ledger<W>,
) -> io::Result<HandedOver> {
    if open.is_empty() {
        return Ok(HandedOver::default());
    }
    let bits = assignment.first_precision();
    for region in &mut open {
        region.bits = bits;
        region.depth = 0;
    }
    let mut schedule = Schedule {
        assignment,
        formulation: Arc::new(Formulation::new(assignment.statement())),
        turns: Turns::new(assignment, &open, ledger.mark()),
        given: open,
        mark: ledger.mark(),
        budget,
        ledger,
        locals: Locals::new(assignment),
        may_place_roots: local::may_place_roots(assignment),
        detours: Detours::default(),
        groups: Vec::new(),
        families: 0,
        waiting: Vec::new(),
        abandoned: Vec::new(),
        handover,
        scout: (handover == Handover::Sets).then(|| Scout::new(assignment)),
        has_set: false,
    };
    log::info!(
        "the search starts at {bits} bits; lemmas: {}",
        schedule.formulation.lemmas.len()
    );
    std::thread::scope(|scope| schedule.run(&mut Workers::new(scope, assignment)))
}

struct Schedule<'a, 'l, W> {
    assignment: &'a Assignment<'a>,
    formulation: Arc<Formulation>,
    turns: Turns<'a>,
    /// The regions with which the search has started, and the certificate at that time.
    given: Vec<OpenRegion>,
    mark: LedgerMark,
    budget: &'a mut Budget,
    ledger: &'a mut Ledger<'l, W>,
    locals: Locals<'a>,
    may_place_roots: bool,
    detours: Detours,
    /// Those of this round.
    groups: Vec<Group>,
    /// More than the number of any family.
    families: usize,
    /// Each with the number of its group. The last is searched first.
    waiting: Vec<(OpenRegion, usize)>,
    abandoned: Vec<Abandoned>,
    handover: Handover,
    /// Only until the search `has_set`.
    scout: Option<Scout<'a>>,
    has_set: bool,
}

impl<W: Write> Schedule<'_, '_, W> {
    fn run(&mut self, workers: &mut Workers) -> io::Result<HandedOver> {
        self.start_over(self.given.clone(), workers);
        self.run_rounds(workers)?;
        self.ask_algebra(Occasion::LastChance, workers)?;
        self.run_rounds(workers)?;
        self.budget.spend(self.turns.spent);
        if !self.has_set {
            self.try_last_resort()?;
        }
        log::info!(
            "the search ends after {} units of work",
            self.budget.spent()
        );
        if self.waiting.is_empty() && !self.is_over() {
            take(&mut self.detours).cut_short(&mut self.abandoned, self.ledger);
        }
        self.seek_stragglers()?;
        self.leave()
    }

    /// Drops all that is open, for a first round on these regions.
    fn start_over(&mut self, regions: Vec<OpenRegion>, workers: &mut Workers) {
        workers.cancel();
        self.waiting.clear();
        self.abandoned.clear();
        self.detours = Detours::default();
        self.groups = vec![Group::first(self.assignment)];
        self.queue(regions, 0);
    }

    fn is_over(&self) -> bool {
        self.assignment.is_stopped() || self.budget.is_exceeded()
    }

    /// They are searched in the order given.
    fn queue(&mut self, regions: Vec<OpenRegion>, group: usize) {
        self.waiting
            .extend(regions.into_iter().rev().map(|open| (open, group)));
    }

    fn run_rounds(&mut self, workers: &mut Workers) -> io::Result<()> {
        while !self.waiting.is_empty() && !self.is_over() {
            log::info!(
                "a round starts; regions: {}, groups: {}",
                self.waiting.len(),
                self.groups.len()
            );
            self.run_round(workers)?;
            self.regroup()?;
        }
        Ok(())
    }

    fn run_round(&mut self, workers: &mut Workers) -> io::Result<()> {
        loop {
            while workers.pending() < tuning::PIECES_UNDER_WAY
                && !self.is_over()
                && let Some((open, group)) = self.waiting.pop()
            {
                workers.submit(self.job(open, group));
            }
            let Some((job, searched)) = workers.collect() else {
                return Ok(());
            };
            let had_set = self.has_set;
            match searched {
                Some(searched) => self.accept(&job.open, job.group, searched)?,
                None => self.abandon(job.open, job.group),
            }
            if self.has_set && !had_set {
                self.make_way_for_set(workers);
            }
            self.ask_algebra(Occasion::Progress, workers)?;
        }
    }

    fn job(&self, open: OpenRegion, group: usize) -> Job {
        // Pieces grow with the search: small ones start the threads, large ones cost less.
        let grown = self.budget.spent() / tuning::PIECE_GROWTH;
        let work = grown.clamp(tuning::LEAST_PIECE_WORK, tuning::MOST_PIECE_WORK);
        Job {
            open,
            limits: PieceLimits {
                zoom: self.groups[group].zoom(),
                work: work.min(self.budget.allowed().max(1)),
                defers_unplaced: self.groups[group].family.is_none() && self.may_place_roots,
            },
            formulation: Arc::clone(&self.formulation),
            tiling: None,
            group,
            given_up: Arc::clone(&self.groups[group].given_up),
        }
    }

    /// Writes the piece for a region, and passes on what it defers.
    fn accept(&mut self, open: &OpenRegion, group: usize, searched: Searched) -> io::Result<()> {
        let Searched {
            piece,
            deferred,
            work,
        } = searched;
        log::debug!(
            "a piece at depth {} and {} bits; boxes: {}, roots: {}, deferred: {}, work: {work}",
            open.depth,
            open.bits,
            piece.stats.boxes,
            piece.roots.len(),
            deferred.len(),
        );
        self.budget.spend(work);
        let family = self.groups[group].family;
        // Later rounds park the same places again.
        let is_new = |part: &&Deferred| part.fate == Fate::Park && family.is_none();
        let parked = deferred.iter().filter(is_new).count();
        self.budget.count_finds(piece.roots.len() + parked);
        let is_crowded = self.groups[group].parked.len() >= tuning::CROWD;
        self.turns.earn(work, family.is_some() || is_crowded);
        if !piece.roots.is_empty() {
            self.detours.keep(family);
        }
        if let Some(family) = family {
            self.locals.earn(work);
            let noted = detours::Piece {
                open: open.clone(),
                deferred: deferred.iter().map(|part| part.region.clone()).collect(),
                receipt: self.ledger.receipt_for(&piece),
            };
            self.detours.note(family, noted);
        }
        for Deferred {
            region,
            depth,
            fate,
        } in deferred.into_iter().rev()
        {
            self.route(
                OpenRegion {
                    region,
                    depth,
                    ..*open
                },
                fate,
                group,
            );
        }
        self.groups[group].charge(open.bits, work, piece.roots.len());
        self.ledger.add(piece, self.waiting.len())
    }

    /// Decides whether a deferred region is searched in this round, and with how many bits.
    fn route(&mut self, mut open: OpenRegion, fate: Fate, number: usize) {
        let has_found = |scout: &mut Scout| scout.finds_set(&open, fate);
        self.has_set |= self.scout.take_if(has_found).is_some();
        let group = &mut self.groups[number];
        // A box that stalls again and again is likely a multiple root, and must share the effort.
        let keeps_stalling = group.family.is_none() && open.bits >= tuning::PARKED_STALL_BITS;
        match fate {
            Fate::Continue => {}
            Fate::Refine(bits) => open.bits = self.assignment.ladder.reaching(open.bits, bits),
            Fate::Unplaced => {
                group.has_unplaced = true;
                return group.parked.push(open);
            }
            Fate::Park if !self.assignment.is_cut_off(&open) => return group.parked.push(open),
            Fate::Escalate if keeps_stalling || self.has_set => return group.parked.push(open),
            Fate::Park | Fate::Escalate if group.ladder.ends_at(open.bits) => {
                return self.abandon(open, number);
            }
            Fate::Park | Fate::Escalate => open.bits = group.ladder.above(open.bits),
        }
        self.waiting.push((open, number));
    }

    fn abandon(&mut self, open: OpenRegion, group: usize) {
        let family = self.groups[group].family;
        self.abandoned.push(Abandoned { open, family });
    }
}
