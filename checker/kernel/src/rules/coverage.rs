//! Rule `coverage`: every solution is the zero of a root step, lies in an undecided region, or
//! lies in a region that is still open.

use super::piece::Treated;
use crate::failure::{Result, Rule};
use crate::findings::{Findings, region_key};
use crate::limits::{Meter, cost};

const COVERAGE: Rule = Rule("coverage");

pub struct Coverage {
    /// What all pieces so far have found. Its deferred regions are the open ones.
    all: Findings,
    pieces: usize,
}

impl Coverage {
    /// All of each case is open.
    pub fn new(cases: usize, meter: &Meter) -> Result<Coverage> {
        meter.keep(cases, 2 * cost::OPEN_REGION)?;
        let mut all = Findings::default();
        all.deferred
            .extend((0..cases).map(|case| (region_key(case, &[]), 1)));
        Ok(Coverage { all, pieces: 0 })
    }

    /// The next piece closes its region, and opens those that it defers.
    pub fn add(&mut self, piece: Treated, meter: &Meter) -> Result<()> {
        let open = &mut self.all.deferred;
        let times = open.remove(&piece.region);
        let times = COVERAGE.present(times, "each piece treats an open region")?;
        meter.free(piece.region.len() + cost::OPEN_REGION);
        if times > 1 {
            open.insert(piece.region, times - 1);
        }
        for (region, times) in piece.found.deferred {
            *open.entry(region).or_default() += times;
        }

        self.all.roots.extend(piece.found.roots);
        self.all.undecided.extend(piece.found.undecided);
        self.all.unsettled.extend(piece.found.unsettled);
        self.all.steps += piece.found.steps;
        self.pieces += 1;
        Ok(())
    }

    pub fn finish(self) -> Result<Findings> {
        COVERAGE.require(self.all.deferred.is_empty(), "every region has its piece")?;
        Ok(self.all)
    }

    pub fn pieces(&self) -> usize {
        self.pieces
    }

    pub fn steps(&self) -> usize {
        self.all.steps
    }
}
