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
        let mut coverage = Coverage {
            all: Findings::default(),
            pieces: 0,
        };
        (0..cases).for_each(|case| coverage.open(case));
        Ok(coverage)
    }

    /// Opens all of a case or branch.
    pub fn open(&mut self, name: usize) {
        *self.all.deferred.entry(region_key(name, &[])).or_default() += 1;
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
        let is_open = |&name: &usize| open.contains_key(&region_key(name, &[]));
        let are_open = piece.found.entered.iter().all(is_open);
        COVERAGE.require(are_open, "entered branches are open")?;

        self.all.rare_rules.extend(piece.found.rare_rules);
        self.all.roots.extend(piece.found.roots);
        self.all.undecided.extend(piece.found.undecided);
        self.all.cover.append(piece.found.cover);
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
