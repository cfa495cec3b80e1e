//! The roots that are least in the first unknown, of a system that may have endlessly many.
//!
//! The region is searched in windows of that unknown, from below. A window is first tried apart from
//! the certificate, and the try is broken off once it has found far more than is wanted. What it has
//! found then tells where a narrower window should end. So the certificate gets only whole searches,
//! and all that lies beyond the last root is one undecided region.

mod parting;
mod window;

use super::prove::prove;
use crate::{
    Error, Method,
    assignment::Assignment,
    engine::{budget::Budget, undecided::postpone},
    proof::{
        census::{Isolated, Outcome, Side, hull},
        earlier::Earlier,
        ledger::{Ledger, Progress},
        piece::OpenRegion,
        stats::Stats,
    },
    tuning,
};
use miranda_traces::Cause;
use parting::Ranking;
use std::io::{Read, Seek, Write};
use tempfile::SpooledTempFile;
use window::Window;

/// Refuses the problems that have no first roots.
fn admit(assignment: &Assignment) -> Result<(), Error> {
    let statement = assignment.statement();
    if statement.variables.len() > statement.unknowns {
        return Err(Error::input(
            "--first needs exact constants: with an interval constant, the order of the roots may \
             depend on its value",
        ));
    }
    if statement.equations().len() < statement.unknowns {
        return Err(Error::input(
            "--first needs as many equations as unknowns: with fewer, the solutions form curves \
             or regions, and cannot be counted",
        ));
    }
    let range = &assignment.ranges[0];
    if assignment.options.method != Method::Auto && (range.lower.is_none() || range.upper.is_none())
    {
        return Err(Error::input(
            "--first needs the method auto, or else a bounded first unknown: the other methods \
             cannot stop at a number of roots",
        ));
    }
    Ok(())
}

/// Writes a certificate that reaches as far as the first so many roots.
pub fn solve_first(
    assignment: &Assignment,
    wanted: usize,
    earlier: Option<Earlier<impl Read>>,
    certificate: impl Write,
    watch: &mut dyn FnMut(Progress),
) -> Result<(Outcome, Stats), Error> {
    admit(assignment)?;
    let mut ledger = Ledger::new(certificate, assignment.header)?;
    let open = match earlier {
        Some(earlier) => earlier.copy(&mut ledger)?,
        None => vec![OpenRegion::whole(0)],
    };
    let mut search = FirstRoots {
        assignment,
        wanted,
        open,
        ledger,
        window: Window::new(),
        spare_finds: tuning::SPARE_FINDS,
        is_second_try: false,
    };
    loop {
        let ranking = Ranking::of(&search.ledger.roots, wanted);
        let matters = |open| ranking.may_change_from(&window::start_of(assignment, open));
        if !search.open.iter().any(matters) {
            return search.close(&ranking);
        }
        if assignment.is_stopped() {
            postpone(assignment, search.open, &mut search.ledger)?;
            return Ok(search.ledger.close()?);
        }
        search.advance(&ranking, watch)?;
    }
}

struct FirstRoots<'a, 'l, W> {
    assignment: &'a Assignment<'a>,
    wanted: usize,
    /// The regions that the certificate does not treat yet.
    open: Vec<OpenRegion>,
    ledger: Ledger<'l, W>,
    window: Window,
    /// A try may find so many roots and hard places more than are missing.
    spare_finds: usize,
    /// Whether a whole search of this window has been dropped already.
    is_second_try: bool,
}

/// The search of one window, which is not in the certificate yet.
struct Try {
    proof: SpooledTempFile,
    stats: Stats,
    roots: Vec<Isolated>,
    /// The range of the first unknown in each box that is left undecided.
    undecided: Vec<Side>,
    /// The open regions beyond the window.
    beyond: Vec<OpenRegion>,
    is_broken_off: bool,
    is_decided: bool,
}

impl Try {
    /// The first unknown at which so many roots and undecided boxes have ended.
    fn end_of_finds(&self, finds: usize) -> f64 {
        let roots = self.roots.iter().map(|root| &root.existence[0]);
        let mut ends = Vec::from_iter(roots.chain(&self.undecided).map(|side| side.hi.to_f64()));
        ends.sort_by(f64::total_cmp);
        ends.get(finds).copied().unwrap_or(f64::INFINITY)
    }

    /// Whether it has given up a lower tail in which it was still finding roots.
    fn has_no_least_root(&self) -> bool {
        let far_below = -f64::from(tuning::FIRST_ZOOM).exp2();
        self.undecided.iter().any(|side| side.lo.is_infinite())
            && self
                .roots
                .iter()
                .any(|root| root.existence[0].hi < far_below)
    }
}

impl<W: Write> FirstRoots<'_, '_, W> {
    /// Tries the next window, and then either keeps its proof or chooses a better window.
    fn advance(&mut self, before: &Ranking, watch: &mut dyn FnMut(Progress)) -> Result<(), Error> {
        self.window.stop_at(before.limit());
        let end = self.window.place(self.assignment, &self.open);
        let tried = self.try_window(end, before.missing(), watch)?;
        self.ledger.stats.merge(&tried.stats);
        let after = Ranking::of(
            &[&self.ledger.roots[..], &tried.roots].concat(),
            self.wanted,
        );
        let has_surplus = after.limit() < end;
        let has_progress = after.missing() < before.missing();
        log::info!(
            "a window up to {end} is tried; roots: {}, broken off: {}",
            tried.roots.len(),
            tried.is_broken_off
        );
        if self.assignment.is_stopped() {
            return self.keep(tried);
        }

        self.window.stop_at(after.limit());
        if tried.is_broken_off {
            // The allowance grows, so that a window with many hard places is searched in the end.
            self.spare_finds = self.spare_finds.saturating_mul(2);
            if !has_surplus {
                let spare = self.spare_finds / tuning::SPARE_FINDS;
                let finds = before.missing().saturating_add(spare);
                self.window.narrow(tried.end_of_finds(finds));
            }
            return Ok(());
        }
        if tried.has_no_least_root() {
            return self.give_up();
        }
        // Surplus roots can stay in the proof, unlisted, but only within a region that is left over.
        let must_shed_surplus = has_surplus && (tried.beyond.is_empty() || !tried.is_decided);
        // A search gives up a tail that has ever more roots, but not a bounded part of it.
        let has_fertile_tail = self.window.is_tail() && !tried.is_decided && has_progress;
        if !self.is_second_try && (must_shed_surplus || has_fertile_tail && after.missing() > 0) {
            self.window.reach_past(after.greatest());
            self.is_second_try = true;
            return Ok(());
        }
        self.window.move_on(has_progress);
        self.keep(tried)
    }

    fn try_window(
        &self,
        end: f64,
        missing: usize,
        watch: &mut dyn FnMut(Progress),
    ) -> Result<Try, Error> {
        let (boxes, roots) = (self.ledger.stats.boxes, self.ledger.roots.len());
        let mut watch_in_all = |progress: Progress| {
            watch(Progress {
                boxes: boxes + progress.boxes,
                roots: roots + progress.roots,
                ..progress
            })
        };
        let mut proof = SpooledTempFile::new(tuning::TRIAL_MEMORY);
        let scratch = Ledger::new(&mut proof, self.assignment.header)?;
        let mut scratch = scratch.watched_by(&mut watch_in_all);
        let (within, beyond) = window::divide(self.assignment, &self.open, end, &mut scratch)?;
        let mut budget = Budget::of_finds(missing.saturating_add(self.spare_finds));
        prove(self.assignment, within, &mut budget, &mut scratch)?;

        let is_decided = scratch.undecided.is_empty() && scratch.cover.count() == 0;
        let roots = std::mem::take(&mut scratch.roots);
        let undecided = scratch
            .undecided
            .iter()
            .map(|left| left.0[0].clone())
            .collect();
        let (_, stats) = scratch.close()?;
        Ok(Try {
            proof,
            stats,
            roots,
            undecided,
            beyond,
            is_broken_off: budget.is_exceeded() && !is_decided,
            is_decided,
        })
    }

    fn keep(&mut self, mut tried: Try) -> Result<(), Error> {
        tried.proof.rewind()?;
        Earlier::open(tried.proof)?.copy_except(&mut self.ledger, |_| false)?;
        self.open = tried.beyond;
        self.is_second_try = false;
        Ok(())
    }

    /// Roots from the far end of a tail would only be the least that the search happened to reach.
    fn give_up(&mut self) -> Result<(), Error> {
        for open in std::mem::take(&mut self.open) {
            let around = self.assignment.box_of(&open);
            self.ledger.leave(open, &around, Cause::Unbounded)?;
        }
        Ok(())
    }

    /// Leaves all beyond the last wanted root as one region, and lists no root in that.
    fn close(mut self, ranking: &Ranking) -> Result<(Outcome, Stats), Error> {
        if self.open.is_empty() {
            return Ok(self.ledger.close()?);
        }
        let boxes = Vec::from_iter(self.open.iter().map(|open| self.assignment.box_of(open)));
        let mut around = self.assignment.box_of(&OpenRegion::whole(0));
        let mut start = hull(boxes.iter()).swap_remove(0).lo;
        if let Some(parting) = ranking.parting().filter(|parting| *parting < start) {
            start = parting;
        }
        around[0].lo = start.clone();
        for open in self.open {
            self.ledger.leave_from(open, &around, Cause::Unasked)?;
        }
        let is_listed = |root: &Isolated| root.refuted || root.existence[0].lo < start;
        Ok(self.ledger.close_listing(is_listed)?)
    }
}
