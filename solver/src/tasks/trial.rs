//! Searches one case before the certificate's header is settled.
//!
//! The header comes first in the file, yet what it should claim depends on what can be proved. A
//! piece depends on its own case alone, so the pieces of a trial that went well are simply copied.

use super::prove::prove;
use crate::{
    Error, Options,
    engine::{goal::Goal, subdivision::abandon},
    proof::{
        earlier::{Earlier, Open},
        ledger::Ledger,
        piece::Task,
        stats::Stats,
    },
};
use miranda_kernel::census::{Cuboid, Isolated};
use miranda_traces::{Header, Place, Region};
use std::{
    io::{Seek, Write},
    time::Instant,
};
use tempfile::SpooledTempFile;

/// A longer proof goes to a temporary file.
const MOST_BYTES: usize = 4 << 20;

pub struct Trial {
    /// Those that are not outside the region, a few of them perhaps twice.
    pub roots: Vec<Isolated>,
    pub undecided: Vec<Cuboid>,
    pub work: u64,
    pub stats: Stats,
    proof: SpooledTempFile,
}

impl Trial {
    /// The timeout counts from `start`.
    pub fn run(
        header: &Header,
        case: usize,
        options: &Options,
        start: Instant,
        most_work: u64,
    ) -> Result<Trial, Error> {
        let mut goal = Goal::new(header, options, start);
        goal.most_work = most_work;
        let (mut proof, mut watch) = (SpooledTempFile::new(MOST_BYTES), |_| {});
        let mut ledger = Ledger::new(&mut proof, header, &mut watch)?;
        let work = prove(&goal, vec![(case, Region::new())], options, &mut ledger)?;
        let mut roots = std::mem::take(&mut ledger.roots);
        roots.retain(|root| root.place != Place::Outside);
        let undecided = ledger.undecided.drain(..).map(|region| region.0).collect();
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
    pub fn adopt<W: Write>(mut self, goal: &Goal, ledger: &mut Ledger<W>) -> Result<(), Error> {
        self.proof.rewind()?;
        let open = Earlier::open(self.proof)?.copy(ledger)?;
        // A trial's limit on work is none of the caller's, so the cause is looked for afresh.
        let task = |open: Open| Task::new(open.case, open.region, 128);
        let tasks = open.into_iter().map(task).collect();
        Ok(abandon(goal, tasks, goal.is_stopped(), ledger)?)
    }
}
