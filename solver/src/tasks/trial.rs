//! Searches one case before the certificate's header is settled.
//!
//! The header comes first in the file, yet what it should claim depends on what can be proved. A
//! piece depends on its own case alone, so the pieces of a trial that went well are simply copied.

use super::prove::prove;
use crate::{
    Error,
    algebra::ideal,
    arithmetic::Work,
    assignment::Assignment,
    decide::local::{self, Resolve},
    engine::{budget::Budget, undecided::leave_open},
    proof::{
        census::{Cuboid, Isolated},
        earlier::Earlier,
        ledger::Ledger,
        piece::OpenRegion,
        stats::Stats,
    },
    tuning,
};
use miranda_traces::Place;
use std::io::{self, Seek, Write};
use tempfile::SpooledTempFile;

pub struct Trial {
    /// Those that are not outside the region, a few of them perhaps twice.
    pub roots: Vec<Isolated>,
    pub undecided: Vec<Cuboid>,
    pub work: Work,
    pub stats: Stats,
    proof: SpooledTempFile,
}

impl Trial {
    pub fn run(assignment: &Assignment, case: usize, mut budget: Budget) -> Result<Trial, Error> {
        log::debug!("a trial of case {case}");
        Trial::of(assignment, |ledger| {
            let whole = vec![OpenRegion::whole(case)];
            prove(assignment, whole, &mut budget, ledger)?;
            Ok(budget.spent())
        })
    }

    /// A local proof for all of the case, with no search. `None` if none is found.
    pub fn exact(assignment: &Assignment, case: usize) -> Result<Option<Trial>, Error> {
        if !local::is_applicable(assignment) {
            return Ok(None);
        }
        let is_stopped = || assignment.is_stopped();
        let mut budget = ideal::Budget::new(tuning::EXACT_TRIAL_WORK, &is_stopped);
        let whole = [OpenRegion::whole(case)];
        let Ok(Some(chapters)) = local::settle(assignment, &whole, Resolve::InPassing, &mut budget)
        else {
            return Ok(None);
        };
        let trial = Trial::of(assignment, |ledger| {
            for chapter in chapters {
                ledger.add_chapter(chapter, 0)?;
            }
            Ok(budget.spent())
        });
        trial.map(Some)
    }

    /// `write` adds the pieces, and returns the work that they took.
    fn of(
        assignment: &Assignment,
        write: impl FnOnce(&mut Ledger<&mut SpooledTempFile>) -> io::Result<Work>,
    ) -> Result<Trial, Error> {
        let mut proof = SpooledTempFile::new(tuning::TRIAL_MEMORY);
        let mut ledger = Ledger::new(&mut proof, assignment.header)?;
        let work = write(&mut ledger)?;
        let mut roots = std::mem::take(&mut ledger.roots);
        roots.retain(|root| root.place != Place::Outside);
        let undecided = ledger
            .undecided
            .drain(..)
            .map(|(cuboid, _)| cuboid)
            .collect();
        let (_, stats) = ledger.close()?;
        Ok(Trial {
            roots,
            undecided,
            work,
            stats,
            proof,
        })
    }

    pub fn is_complete(&self) -> bool {
        self.undecided.is_empty()
    }

    /// Copies the proof into a certificate whose header has the same case.
    pub fn adopt<W: Write>(
        mut self,
        assignment: &Assignment,
        ledger: &mut Ledger<W>,
    ) -> Result<(), Error> {
        self.proof.rewind()?;
        let open = Earlier::open(self.proof)?.copy(ledger)?;
        // A trial's budget is none of the caller's, so the cause is looked for afresh.
        Ok(leave_open(
            assignment,
            open,
            assignment.is_stopped(),
            ledger,
        )?)
    }
}
