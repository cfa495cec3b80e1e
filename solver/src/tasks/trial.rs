//! Searches one case before the certificate's header is settled.
//!
//! The header comes first in the file, yet what it should claim depends on what can be proved. A
//! piece depends on its own case alone, so the pieces of a trial that went well are simply copied.

use super::prove::prove;
use crate::{
    Error,
    arithmetic::Work,
    engine::{assignment::Assignment, budget::Budget, undecided::leave_open},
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
use std::io::{Seek, Write};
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
        let mut proof = SpooledTempFile::new(tuning::TRIAL_MEMORY);
        let mut ledger = Ledger::new(&mut proof, assignment.header)?;
        prove(
            assignment,
            vec![OpenRegion::whole(case)],
            &mut budget,
            &mut ledger,
        )?;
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
            work: budget.spent(),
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
