//! What a certificate proves, for people.

use crate::{Bounds, Location, Report, progress::harmless};
use miranda_kernel::arithmetic::Interval;
use miranda_kernel::decimals::{certain, outward};
use std::fmt::{Display, Formatter, Result};

/// Wider tables are written as one block for each root.
const LINE_WIDTH: usize = 120;

pub(crate) fn count(number: usize, thing: &str) -> String {
    format!("{number} {thing}{}", if number == 1 { "" } else { "s" })
}

impl Report {
    /// The claim in one line. Zeros that are not placed inside are counted apart from the roots.
    pub fn summary(&self) -> String {
        if let Some(claim) = self.claim() {
            return claim.summary();
        }
        let open = count(self.undecided().len(), "undecided region");
        if !self.outcome().extrema.is_empty() {
            return match self.is_complete() {
                true => "the range of the expression".into(),
                false => format!("bounds on the range, with {open}"),
            };
        }
        let claim = match self.has_cover() {
            true => self.claim_on_set(),
            false => self.claim_on_roots(&open),
        };
        let statement = self.statement();
        match statement.variables.len() > statement.unknowns {
            true => format!("{claim}, for every value of the interval constants"),
            false => claim,
        }
    }

    /// What a solution is called. With no equation, there is nothing to be a root of.
    pub(crate) fn noun(&self) -> &'static str {
        match self.statement().equations() {
            [] => "solution",
            _ => "root",
        }
    }

    /// How many of the roots are placed inside.
    pub(crate) fn roots_inside(&self) -> usize {
        let is_inside = |root: &&crate::Root| root.location == Location::Inside;
        self.roots().iter().filter(is_inside).count()
    }

    /// The other roots in words, if there are any.
    pub(crate) fn unplaced_zeros(&self) -> Option<String> {
        let number = self.roots().len() - self.roots_inside();
        let zeros = count(number, "unplaced zero");
        (number > 0).then(|| format!("{zeros} that may or may not lie in the region"))
    }

    fn claim_on_roots(&self, open: &str) -> String {
        let noun = self.noun();
        let roots = count(self.roots_inside(), noun);
        match (self.unplaced_zeros(), self.is_complete()) {
            (None, true) if self.roots().is_empty() => format!("no {noun} in the region"),
            (None, true) => format!("{roots}, and no other in the region"),
            (None, false) if self.lone_witness().is_some() => {
                format!("a solution exists, with {open}")
            }
            (None, false) if self.roots_come_first() => {
                let name = harmless(self.variables()[0]);
                format!("{roots}, the least in {name}, and {open}")
            }
            (None, false) => format!("{roots} and {open}"),
            (Some(unplaced), true) => format!("{roots}, {unplaced}, and no other {noun}"),
            (Some(unplaced), false) => format!("{roots}, {unplaced}, and {open}"),
        }
    }

    /// The region at this position among the undecided ones.
    fn write_region(&self, f: &mut Formatter, position: usize) -> Result {
        let region = &self.undecided()[position];
        let (reason, hint) = (region.reason, region.hint);
        writeln!(f, "undecided region {} ({reason}): {hint}", position + 1)?;
        self.write_box(f, &region.bounds)
    }

    pub(crate) fn write_box(&self, f: &mut Formatter, bounds: &[Bounds]) -> Result {
        for (name, Bounds { lower, upper }) in self.variables().iter().zip(bounds) {
            writeln!(f, "  {} in [{lower}, {upper}]", harmless(name))?;
        }
        Ok(())
    }

    fn write_roots(&self, f: &mut Formatter) -> Result {
        let mut rows = vec![
            self.variables()
                .into_iter()
                .map(harmless)
                .collect::<Vec<_>>(),
        ];
        rows.extend((0..self.roots().len()).map(|root| self.digits(root).to_vec()));
        let width = |column: usize| rows.iter().map(|r| r[column].chars().count()).max();
        let widths: Vec<usize> = (0..rows[0].len()).filter_map(width).collect();
        let fits = widths.iter().map(|width| width + 2).sum::<usize>() <= LINE_WIDTH;
        let noun = self.noun();
        let label = self.roots().len().to_string().len().max(noun.len());
        let name_width = rows[0].iter().map(|name| name.chars().count()).max();
        for (number, row) in rows.iter().enumerate() {
            let note = match number.checked_sub(1).map(|n| self.roots()[n].location) {
                Some(Location::Boundary) => "  (boundary)",
                _ => "",
            };
            if fits {
                match number {
                    0 => write!(f, "{noun:>label$}")?,
                    _ => write!(f, "{number:>label$}")?,
                }
                for (cell, width) in row.iter().zip(&widths) {
                    write!(f, "  {cell:>width$}")?;
                }
                writeln!(f, "{note}")?;
            } else if number > 0 {
                writeln!(f, "{noun} {number}{note}")?;
                for (name, cell) in rows[0].iter().zip(row) {
                    let padding = name_width.unwrap_or(0) - name.chars().count();
                    writeln!(f, "  {name}{} = {cell}", " ".repeat(padding))?;
                }
            }
        }
        Ok(())
    }

    fn write_ranges(&self, f: &mut Formatter) -> Result {
        let outcome = self.outcome();
        for (case, enclosure) in outcome.extrema.iter().enumerate() {
            let part = match (outcome.extrema.len(), case / 2) {
                (2, _) => "",
                (_, 0) => " of the real part",
                (_, 1) => " of the imaginary part",
                _ => " of a further expression",
            };
            write!(f, "{}{part}: ", ["min", "max"][case % 2])?;
            let Some(enclosure) = enclosure else {
                writeln!(f, "none, as no point of the region is in the domain")?;
                continue;
            };
            let [lo, hi] = outward(enclosure, 3);
            write!(f, "in [{lo}, {hi}]")?;
            let witness = outcome.header.extrema[case].witness.iter().flatten();
            for (position, (name, at)) in self.variables().iter().zip(witness).enumerate() {
                let at = Interval::rational(&at.0, 64);
                let lead = if position == 0 { " near" } else { "," };
                write!(f, "{lead} {} = {}", harmless(name), certain(&at, 9))?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut Formatter) -> Result {
        if !self.roots().is_empty() {
            self.write_roots(f)?;
        }
        self.write_ranges(f)?;
        if let Some((claim, point)) = self.claim().zip(self.witness()) {
            claim.write_counterexample(self.statement(), point, f)?;
        } else {
            self.write_witness(f)?;
            match self.has_cover() {
                true => self.write_set(f)?,
                false => (0..self.undecided().len()).try_for_each(|at| self.write_region(f, at))?,
            }
        }
        (self.notes().iter()).try_for_each(|note| writeln!(f, "note: {note}"))
    }
}
