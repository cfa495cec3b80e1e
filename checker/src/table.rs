//! What a certificate proves, for people.

use crate::{Bounds, Location, Report, progress::harmless};
use miranda_kernel::arithmetic::Interval;
use miranda_kernel::decimals::{certain, outward};
use std::fmt::{Display, Formatter, Result};

/// Wider tables are written as one block for each root.
const LINE_WIDTH: usize = 120;

fn count(number: usize, thing: &str) -> String {
    format!("{number} {thing}{}", if number == 1 { "" } else { "s" })
}

impl Report {
    /// The claim in one line. Zeros that are not placed inside are counted apart from the roots.
    pub fn summary(&self) -> String {
        let open = count(self.undecided().len(), "undecided region");
        if !self.outcome().extrema.is_empty() {
            return match self.is_complete() {
                true => "the range of the expression".into(),
                false => format!("bounds on the range, with {open}"),
            };
        }
        let is_inside = |root: &&crate::Root| root.location == Location::Inside;
        let inside = self.roots().iter().filter(is_inside).count();
        let roots = count(inside, "root");
        let unplaced = count(self.roots().len() - inside, "unplaced zero");
        let unplaced = format!("{unplaced} that may or may not lie in the region");
        let claim = match (inside < self.roots().len(), self.is_complete()) {
            (false, true) if inside == 0 => "no root in the region".into(),
            (false, true) => format!("{roots}, and no other in the region"),
            (false, false) => format!("{roots} and {open}"),
            (true, true) => format!("{roots}, {unplaced}, and no other root"),
            (true, false) => format!("{roots}, {unplaced}, and {open}"),
        };
        let statement = self.statement();
        match statement.variables.len() > statement.unknowns {
            true => format!("{claim}, for every value of the interval constants"),
            false => claim,
        }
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
        let label = self.roots().len().to_string().len().max(4);
        let name_width = rows[0].iter().map(|name| name.chars().count()).max();
        for (number, row) in rows.iter().enumerate() {
            let note = match number.checked_sub(1).map(|n| self.roots()[n].location) {
                Some(Location::Boundary) => "  (boundary)",
                _ => "",
            };
            if fits {
                match number {
                    0 => write!(f, "{:>label$}", "root")?,
                    _ => write!(f, "{number:>label$}")?,
                }
                for (cell, width) in row.iter().zip(&widths) {
                    write!(f, "  {cell:>width$}")?;
                }
                writeln!(f, "{note}")?;
            } else if number > 0 {
                writeln!(f, "root {number}{note}")?;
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
        for (number, region) in self.undecided().iter().enumerate() {
            let (reason, hint) = (region.reason, region.hint);
            writeln!(f, "undecided region {} ({reason}): {hint}", number + 1)?;
            for (name, Bounds { lower, upper }) in self.variables().iter().zip(&region.bounds) {
                writeln!(f, "  {} in [{lower}, {upper}]", harmless(name))?;
            }
        }
        (self.notes().iter()).try_for_each(|note| writeln!(f, "note: {note}"))
    }
}
