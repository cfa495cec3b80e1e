//! When exact algebra has its turn, and with how much work.
//!
//! Nobody can tell beforehand whether algebra or the search will finish first. So where the search
//! may never end, they take turns, and algebra's share grows as the search drags on. Elsewhere
//! algebra waits until a round has left boxes over. If it wins, it proves all that the search was
//! given, and the search's pieces are taken back as long as they have not reached the file.

use super::{assignment::Assignment, budget::Budget, cluster::Cluster};
use crate::{
    algebra::ideal::{self, Halt},
    arithmetic::Work,
    decide::polynomial::Prover,
    proof::{
        ledger::{Ledger, LedgerMark},
        piece::OpenRegion,
    },
    tuning,
};
use std::io::{self, Write};

/// Why algebra is asked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Occasion {
    /// The search has done some more work.
    Progress,
    /// A round has ended with boxes parked or given up.
    Leftovers,
    /// The search has given up all that is left.
    LastChance,
}

pub struct Turns<'a> {
    assignment: &'a Assignment<'a>,
    /// `None` once it is clear that algebra will not win.
    prover: Option<Prover<'a>>,
    /// The regions with which the search has started, and the certificate at that time.
    given: Vec<OpenRegion>,
    mark: LedgerMark,
    /// The search's work at which progress alone gives algebra its next turn.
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
        let next = if prover.is_some() && may_never_end() {
            tuning::FIRST_TURN_AFTER
        } else {
            Work::MAX
        };
        Turns {
            assignment,
            prover,
            given,
            mark,
            next,
            spent: 0,
        }
    }

    /// The work that algebra may do now, after so much of the search's. 0 if it is not its turn.
    pub fn allowance(&self, occasion: Occasion, search: &Budget) -> Work {
        let done = search.spent();
        let earned = done / 2 + done.saturating_mul(done) / tuning::ALGEBRA_SHARE_GROWTH;
        let total = match occasion {
            Occasion::Progress if done < self.next => 0,
            Occasion::Progress => earned,
            Occasion::Leftovers => earned.max(tuning::LEFTOVER_ALGEBRA_WORK),
            Occasion::LastChance => Work::MAX,
        };
        let most = tuning::MOST_ALGEBRA_WORK * super::budget::effort(self.assignment.ladder);
        let left = total
            .min(most)
            .min(search.left())
            .saturating_sub(self.spent);
        self.prover.as_ref().map_or(0, |_| left)
    }

    /// Gives algebra its turn. Returns whether it has won, and has written the pieces for all
    /// regions that are still `open`.
    pub fn take<W: Write>(
        &mut self,
        occasion: Occasion,
        search: &Budget,
        open: Vec<OpenRegion>,
        ledger: &mut Ledger<W>,
    ) -> io::Result<bool> {
        let allowance = self.allowance(occasion, search);
        let Some(prover) = self.prover.as_mut().filter(|_| !open.is_empty()) else {
            return Ok(false);
        };
        let starts_afresh = ledger.can_roll_back();
        let is_stopped = || self.assignment.is_stopped();
        let mut budget = ideal::Budget::new(allowance, &is_stopped);
        let outcome = prover.settle(if starts_afresh { &self.given } else { &open }, &mut budget);
        self.spent += budget.spent();
        self.next = self.next.max(search.spent() + search.spent() / 2);
        log::info!(
            "algebra's turn ({occasion:?}) takes {} units of work; halted: {:?}",
            budget.spent(),
            outcome.as_ref().err()
        );
        if outcome.as_ref().err() != Some(&Halt::Spent) {
            self.prover = None;
        }
        let Ok(chapters) = outcome else {
            return Ok(false);
        };
        if starts_afresh {
            ledger.roll_back(&self.mark);
        }
        for chapter in chapters {
            ledger.add_chapter(chapter, 0)?;
        }
        Ok(true)
    }
}
