//! When exact algebra has its turn, and with how much work.
//!
//! Nobody can tell beforehand whether algebra or the search will finish first, so they take turns.
//! Algebra earns a growing share of the work that may never end: on an unbounded region, with surplus
//! equations, and on boxes that were parked. Of other work it earns little, and only once that drags
//! on. If it wins, it proves all that the search was given, and the search's pieces are taken back as
//! long as they have not reached the file.

use super::{
    budget::{Budget, effort},
    cluster::Cluster,
};
use crate::{
    algebra::ideal::{self, Halt},
    arithmetic::Work,
    assignment::Assignment,
    decide::polynomial::{Prover, Settlement},
    proof::{
        census::Isolated,
        ledger::{Ledger, LedgerMark},
        piece::OpenRegion,
    },
    tuning,
};
use miranda_traces::Place;
use std::io::{self, Write};

/// Why algebra is asked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Occasion {
    /// The search has done some more work.
    Progress,
    /// The search has given up all that is left, or has not placed some root.
    LastChance,
}

pub struct Turns<'a> {
    assignment: &'a Assignment<'a>,
    /// `None` once it is clear that algebra will not win.
    prover: Option<Prover<'a>>,
    /// The regions with which the search has started, and the certificate at that time.
    given: Vec<OpenRegion>,
    mark: LedgerMark,
    /// Whether even the first round may never end.
    is_eager: bool,
    /// The search's work: that which may never end, and the rest.
    doubtful: Work,
    ordinary: Work,
    /// What algebra must have earned for its next turn.
    next: Work,
    /// Counted apart from the search's, whose pieces would otherwise depend on it.
    pub spent: Work,
}

impl<'a> Turns<'a> {
    pub fn new(assignment: &'a Assignment<'a>, open: &[OpenRegion], mark: LedgerMark) -> Self {
        let prover = Prover::new(assignment).filter(|_| !open.is_empty());
        let given = prover.as_ref().map_or(Vec::new(), |_| open.to_vec());
        let statement = assignment.statement();
        let may_never_end = || {
            statement.equations().len() > statement.unknowns
                || Cluster::new(assignment, given.clone()).is_tail()
        };
        Turns {
            is_eager: prover.is_some() && may_never_end(),
            assignment,
            prover,
            given,
            mark,
            doubtful: 0,
            ordinary: 0,
            next: tuning::FIRST_TURN_WORK,
            spent: 0,
        }
    }

    /// Notes work of the search.
    pub fn earn(&mut self, work: Work, is_doubtful: bool) {
        match self.is_eager || is_doubtful {
            true => self.doubtful += work,
            false => self.ordinary += work,
        }
    }

    fn earned(&self) -> Work {
        let growth = self.doubtful.saturating_mul(self.doubtful) / tuning::ALGEBRA_SHARE_GROWTH;
        let overdue = self.ordinary.saturating_sub(tuning::UNRIVALLED_WORK);
        self.doubtful / 2 + growth + overdue / tuning::ORDINARY_WORK_PER_ALGEBRA
    }

    /// The work that algebra may do now. 0 if it is not its turn.
    pub fn allowance(&self, occasion: Occasion, search: &Budget) -> Work {
        let (earned, effort) = (self.earned(), effort(self.assignment.ladder));
        if self.prover.is_none() || occasion == Occasion::Progress && earned < self.next {
            return 0;
        }
        let total = match occasion {
            Occasion::Progress => earned,
            Occasion::LastChance => earned.max(tuning::LAST_ALGEBRA_WORK * effort),
        };
        let most = search.left().min(tuning::MOST_ALGEBRA_WORK * effort);
        total.min(most).saturating_sub(self.spent)
    }

    /// Gives algebra its turn. If it wins, it has dealt with all regions that are still `open`, and
    /// returns those that the search is to take up instead.
    pub fn take<W: Write>(
        &mut self,
        occasion: Occasion,
        search: &Budget,
        open: Vec<OpenRegion>,
        ledger: &mut Ledger<W>,
    ) -> io::Result<Option<Vec<OpenRegion>>> {
        let starts_afresh = ledger.can_roll_back();
        let unplaced = count_unplaced(ledger.roots_since(&self.mark));
        let mut allowance = self.allowance(occasion, search);
        // A pause loses the step under way, so each turn is as long as all before it.
        self.next = self.earned().saturating_mul(2);
        let is_tail = |open: &OpenRegion| self.assignment.is_tail(open);
        let has_use = |prover: &&mut Prover| match prover.only_bounds() {
            true => open.iter().any(is_tail),
            false => !open.is_empty() || starts_afresh && unplaced > 0,
        };
        let Some(prover) = self.prover.as_mut().filter(has_use) else {
            return Ok(None);
        };
        if open.is_empty() {
            allowance = allowance.min(tuning::PLACING_ALGEBRA_WORK);
        }
        let is_stopped = || self.assignment.is_stopped();
        let mut budget = ideal::Budget::new(allowance, &is_stopped);
        let outcome = prover.settle(if starts_afresh { &self.given } else { &open }, &mut budget);
        self.spent += budget.spent();
        log::info!(
            "algebra's turn ({occasion:?}) takes {} units of work; halted: {:?}",
            budget.spent(),
            outcome.as_ref().err()
        );
        if outcome.as_ref().err() != Some(&Halt::Spent) {
            self.prover = None;
        }
        let Ok(Settlement { chapters, rest }) = outcome else {
            return Ok(None);
        };
        let roots = chapters.iter().flat_map(|chapter| &chapter.piece.roots);
        if open.is_empty() && count_unplaced(roots) >= unplaced {
            return Ok(None);
        }
        if starts_afresh {
            ledger.roll_back(&self.mark);
        }
        for chapter in chapters {
            ledger.add_chapter(chapter, rest.len())?;
        }
        Ok(Some(rest))
    }
}

fn count_unplaced<'r>(roots: impl IntoIterator<Item = &'r Isolated>) -> usize {
    let is_unplaced = |root: &&Isolated| root.place == Place::Boundary;
    roots.into_iter().filter(is_unplaced).count()
}
