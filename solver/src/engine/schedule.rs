//! Drives the default search: decides which piece is made next, and when to give up on a region.
//!
//! The first round does all ordinary work, and parks the boxes that become tiny or run far out.
//! Each later round searches every cluster of parked boxes at a higher zoom, which parks only boxes
//! that are smaller still. Between rounds, exact proofs are sought for the clusters. A cluster is
//! given up once its boxes multiply, as along a curve of solutions, or once it has used up its
//! budget. Nothing here depends on time or on threads, so neither does the certificate.

use super::{
    budget::Budget,
    cluster::{Abandoned, Cluster},
    cover::scout::Scout,
    detours::{self, Detours},
    group::{Group, Siblings},
    locals::Locals,
    stragglers::prove_stragglers,
    subdivide::Fate,
    turns::{Occasion, Turns},
    undecided::{give_up, postpone},
    walk::{Deferred, PieceLimits, Searched},
    workers::{Job, Workers},
};
use crate::{
    algebra::formulation::Formulation,
    assignment::Assignment,
    decide::local::{self, Resolve},
    proof::{ledger::Ledger, piece::OpenRegion},
    tuning,
};
use std::{
    collections::HashSet,
    io::{self, Write},
    mem::take,
    sync::Arc,
};

/// What the search leaves open for a cover, rather than giving it up.
#[derive(Clone, Copy, PartialEq)]
pub enum Handover {
    Nothing,
    /// All that it has parked, once it has proved that some solutions are not isolated. If there is a
    /// resolution, also all that it cannot decide.
    Sets,
    /// All that it cannot decide.
    Undecided,
}

#[derive(Default)]
pub struct HandedOver {
    pub regions: Vec<OpenRegion>,
    /// Whether they have not been searched to the end, because of a set.
    pub has_set: bool,
}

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
    std::thread::scope(|scope| schedule.run(open, &mut Workers::new(scope, assignment)))
}

struct Schedule<'a, 'l, W> {
    assignment: &'a Assignment<'a>,
    formulation: Arc<Formulation>,
    turns: Turns<'a>,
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
    fn run(&mut self, open: Vec<OpenRegion>, workers: &mut Workers) -> io::Result<HandedOver> {
        self.groups.push(Group::first(self.assignment));
        self.queue(open, 0);
        self.run_rounds(workers)?;
        if self.has_set {
            self.seek_stragglers()?;
            return self.hand_over();
        }
        self.ask_algebra(Occasion::LastChance, workers)?;
        self.run_rounds(workers)?;
        self.budget.spend(self.turns.spent);
        self.try_last_resort()?;
        log::info!(
            "the search ends after {} units of work",
            self.budget.spent()
        );
        if self.waiting.is_empty() && !self.is_over() {
            take(&mut self.detours).cut_short(&mut self.abandoned, self.ledger);
        }
        self.seek_stragglers()?;
        let hands_over = match self.handover {
            Handover::Nothing => false,
            Handover::Sets => self.has_set || self.assignment.resolution().is_some(),
            Handover::Undecided => true,
        };
        if hands_over {
            // Far out, no resolution can be kept.
            let clusters = Cluster::of_abandoned(self.assignment, take(&mut self.abandoned));
            for (family, cluster) in (0..).map(Some).zip(clusters) {
                let is_tail = cluster.is_tail();
                let abandoned =
                    (cluster.regions.into_iter()).map(|open| Abandoned { open, family });
                match is_tail {
                    true => give_up(self.assignment, abandoned.collect(), self.ledger)?,
                    false => self.abandoned.extend(abandoned),
                }
            }
            return self.hand_over();
        }
        self.postpone()?;
        give_up(self.assignment, take(&mut self.abandoned), self.ledger)?;
        Ok(HandedOver::default())
    }

    /// Only in the first search for the roots of a plain problem, and only if that has come to its end.
    fn seek_stragglers(&mut self) -> io::Result<()> {
        if self.handover != Handover::Sets || self.is_over() {
            return Ok(());
        }
        prove_stragglers(
            self.assignment,
            &self.abandoned,
            self.budget.spent(),
            self.ledger,
        )
    }

    fn postpone(&mut self) -> io::Result<()> {
        let unsearched = take(&mut self.waiting).into_iter().map(|(open, _)| open);
        postpone(self.assignment, unsearched, self.ledger)
    }

    fn hand_over(&mut self) -> io::Result<HandedOver> {
        self.postpone()?;
        let abandoned = take(&mut self.abandoned).into_iter();
        Ok(HandedOver {
            regions: abandoned.map(|given_up| given_up.open).collect(),
            has_set: self.has_set,
        })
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
            match searched {
                Some(searched) => self.accept(&job.open, job.group, searched)?,
                None => self.abandon(job.open, job.group),
            }
            self.ask_algebra(Occasion::Progress, workers)?;
        }
    }

    /// If it is the turn of exact algebra, and that wins, the search starts anew on what it leaves.
    fn ask_algebra(&mut self, occasion: Occasion, workers: &mut Workers) -> io::Result<()> {
        if self.turns.allowance(occasion, self.budget) == 0 || self.is_over() || self.has_set {
            return Ok(());
        }
        let mut open: Vec<_> = workers.regions().cloned().collect();
        open.extend(self.waiting.iter().map(|waiting| waiting.0.clone()));
        open.extend(self.groups.iter().flat_map(|group| group.parked.clone()));
        open.extend(self.abandoned.iter().map(|given_up| given_up.open.clone()));
        if let Some(rest) = self.turns.take(occasion, self.budget, open, self.ledger)? {
            workers.cancel();
            self.waiting.clear();
            self.abandoned.clear();
            self.detours = Detours::default();
            self.groups = vec![Group::first(self.assignment)];
            self.queue(rest, 0);
        }
        Ok(())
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
        if self.scout.take_if(has_found).is_some() {
            log::info!("some solutions are not isolated");
            self.has_set = true;
            self.groups.iter_mut().for_each(Group::zoom_out);
        }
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

    /// Prepares the next round, with a group for each cluster of parked boxes. Regions still wait
    /// only if the search is over, and then their groups are not looked up again.
    fn regroup(&mut self) -> io::Result<()> {
        for mut group in take(&mut self.groups) {
            if group.is_hopeless() || self.has_set {
                let family = group.family;
                self.abandoned.extend(
                    group
                        .parked
                        .into_iter()
                        .map(|open| Abandoned { open, family }),
                );
                continue;
            }
            if group.has_unplaced {
                // Such a root gets no later attempt.
                self.locals.earn(tuning::FAILED_LOCAL_WORK);
            }
            let clusters = group.take_clusters(self.assignment);
            for (number, cluster) in self.found_groups(&group, clusters) {
                let zoom = self.groups[number].zoom();
                log::debug!("{cluster} is followed at zoom {zoom}");
                // Most clusters are close roots or harmless tails, which the next round ends.
                let is_hard = group.family.is_some()
                    || group.has_unplaced
                    || cluster.regions.len() > tuning::DENSE_CLUSTER;
                let resolve = match is_hard {
                    true => Resolve::InPassing,
                    false => Resolve::AtFirstSight,
                };
                if (self.locals).write(&cluster, resolve, self.budget, self.ledger)? {
                    self.detours.keep(self.groups[number].family);
                } else {
                    self.queue(cluster.regions, number);
                }
            }
        }
        Ok(())
    }

    /// Adds a successor of `parent` for each cluster, and pairs the cluster with its number.
    fn found_groups(&mut self, parent: &Group, clusters: Vec<Cluster>) -> Vec<(usize, Cluster)> {
        let mut siblings = Siblings {
            clusters: clusters.len(),
            regions: clusters.iter().map(|cluster| cluster.regions.len()).sum(),
            work_so_far: self.budget.spent(),
            new_family: self.families,
        };
        let first = self.groups.len();
        for cluster in &clusters {
            self.groups
                .push(parent.successor(self.assignment, cluster, &siblings));
            siblings.new_family += 1;
        }
        self.families = siblings.new_family;
        (first..).zip(clusters).collect()
    }

    /// Seeks a local proof for each cluster of what has been given up.
    fn try_last_resort(&mut self) -> io::Result<()> {
        let mut settled = HashSet::new();
        for cluster in Cluster::of_abandoned(self.assignment, self.abandoned.clone()) {
            let resolve = Resolve::AsLastResort;
            if (self.locals).write(&cluster, resolve, self.budget, self.ledger)? {
                let regions = cluster.regions.into_iter();
                settled.extend(regions.map(|open| (open.case, open.region)));
            }
        }
        let is_settled = |Abandoned { open, .. }: &mut Abandoned| {
            settled.contains(&(open.case, open.region.clone()))
        };
        for Abandoned { family, .. } in self.abandoned.extract_if(.., is_settled) {
            self.detours.keep(family);
        }
        Ok(())
    }
}
