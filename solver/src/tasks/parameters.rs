//! Divides the ranges of interval constants into cells, on each of which the search succeeds.
//!
//! A root step holds for a whole cell, so the root must move little across it. Cells are bisected,
//! widest first, where a trial fails, and then where a root's box can be made tighter.

use super::trial::Trial;
use crate::{
    Error, Options,
    arithmetic::{Interval, Real},
    engine::goal::Goal,
    expression::tape::Tape,
    proof::{ledger::Progress, stats::Stats},
};
use miranda_kernel::census::{Cuboid, Isolated, clusters, hull, within};
use miranda_traces::{Bisection, Header, Place, Statement};
use std::time::Instant;

const MOST_CELLS: usize = 1024;
/// Bisections above a cell, for each parameter.
const DEPTH: u32 = 24;
/// The same, once the count is seen to change or a root to be singular: more would not make the
/// result complete.
const DEPTH_OF_CHANGE: u32 = 8;
/// Amounts of work, in units of about ten nanoseconds. They grow with that for a single value.
const TRIAL_WORK: u64 = 30_000;
const TOTAL_WORK: u64 = 200_000_000;

pub struct Division {
    pub header: Header,
    /// One for each cell.
    pub trials: Vec<Trial>,
    /// Of all trials, kept or not.
    pub stats: Stats,
}

#[derive(Clone)]
struct Cell {
    /// Of all variables.
    ranges: Vec<Interval<f64>>,
    depth: u32,
}

struct Divider<'a> {
    division: Division,
    cells: Vec<Cell>,
    tape: Tape<f64>,
    options: &'a Options,
    start: Instant,
    /// The work allowed for one trial, and that done in all.
    allowance: u64,
    work: u64,
}

/// The timeout counts from `start`.
pub fn divide(
    statement: &Statement,
    options: &Options,
    start: Instant,
    watch: &mut dyn FnMut(Progress),
) -> Result<Division, Error> {
    let (tape, header) = (
        Tape::new(statement, &[]),
        Header {
            statement: statement.clone(),
            cells: Vec::new(),
            extrema: Vec::new(),
        },
    );
    let (clock, ranges) = (Goal::new(&header, options, start), tape.ranges(statement));
    let (narrow, case) = narrowed(&header, &ranges);
    let single = Trial::run(&narrow, case, options, start, u64::MAX)?;
    // At a singular root the search runs to its own limits, which says nothing of a cell's cost.
    let singular = !single.is_complete();
    let usual = single
        .work
        .min(if singular { TRIAL_WORK / 2 } else { u64::MAX });
    let mut divider = Divider {
        division: Division {
            header: header.clone(),
            trials: Vec::new(),
            stats: single.stats,
        },
        cells: vec![Cell { ranges, depth: 0 }],
        tape,
        options,
        start,
        allowance: TRIAL_WORK + 12 * usual,
        work: 0,
    };
    let first = divider.try_cell(0, divider.allowance)?;
    divider.division.trials.push(first);
    let mut most_work = TOTAL_WORK + 256 * usual;
    loop {
        let changes = singular || divider.count_changes();
        if changes {
            most_work = most_work.min(TOTAL_WORK / 8 + 64 * usual);
        }
        let (before, wanting) = (divider.cells.len(), divider.wanting(changes));
        for cell in wanting {
            if divider.cells.len() < MOST_CELLS && divider.work < most_work && !clock.is_stopped() {
                divider.bisect(cell)?;
                watch(Progress::searching(
                    divider.division.stats.boxes,
                    divider.cells.len(),
                ));
            }
        }
        if divider.cells.len() == before {
            break;
        }
    }
    divider.finish(&clock)?;
    Ok(divider.division)
}

/// A header and its case with a single value of each bounded parameter. That is off centre, since
/// the count likes to change in the middle of a round range.
fn narrowed(header: &Header, ranges: &[Interval<f64>]) -> (Header, usize) {
    let mut header = header.clone();
    // The upper part of a bisection is a new cell, which a second one cuts down to its lower end.
    let parameters = ranges.iter().enumerate().skip(header.statement.unknowns);
    let mut cell = 0;
    for (variable, range) in parameters.filter(|(_, range)| is_divisible(range)) {
        let at = (range.lo + 0.4623 * range.width()).to_dyadic();
        for cell in [cell, header.cells.len() + 1] {
            let at = at.clone();
            header.cells.push(Bisection { cell, variable, at });
        }
        cell = header.cells.len() - 1;
    }
    (header, cell)
}

fn is_divisible(range: &Interval<f64>) -> bool {
    range.is_bounded() && range.width() > (range.magnitude() * 1e-12).max(1e-250)
}

impl Divider<'_> {
    fn try_cell(&mut self, cell: usize, most_work: u64) -> Result<Trial, Error> {
        let trial = Trial::run(
            &self.division.header,
            cell,
            self.options,
            self.start,
            most_work,
        )?;
        self.work += trial.work;
        self.division.stats.merge(&trial.stats);
        Ok(trial)
    }

    fn bisect(&mut self, cell: usize) -> Result<(), Error> {
        let Some(variable) = self.weightiest(cell) else {
            return Ok(());
        };
        let lower = &mut self.cells[cell];
        let range = lower.ranges[variable];
        let at = range.mid().round_to(range.width().exponent() - 8);
        lower.depth += 1;
        let mut upper = lower.clone();
        (lower.ranges[variable].hi, upper.ranges[variable].lo) = (at, at);
        self.cells.push(upper);
        let at = at.to_dyadic();
        self.division
            .header
            .cells
            .push(Bisection { cell, variable, at });
        self.division.trials[cell] = self.try_cell(cell, self.allowance)?;
        let upper = self.try_cell(self.cells.len() - 1, self.allowance)?;
        self.division.trials.push(upper);
        Ok(())
    }

    /// The parameter that moves the equations most, near the cell's roots and undecided regions.
    /// Failing that, the one that has been divided least.
    fn weightiest(&self, cell: usize) -> Option<usize> {
        let (statement, trial) = (&self.division.header.statement, &self.division.trials[cell]);
        let (ranges, whole) = (&self.cells[cell].ranges, self.tape.ranges(statement));
        let parameters = (statement.unknowns..ranges.len()).filter(|&id| is_divisible(&ranges[id]));
        let parameters: Vec<_> = parameters.collect();
        let share = |&id: &usize| 1e-3 * ranges[id].width() / whole[id].width();
        let mut weights: Vec<f64> = parameters.iter().map(share).collect();
        let roots = trial.roots.iter().map(|root| &root.existence).take(4);
        let sample = trial
            .undecided
            .iter()
            .step_by(trial.undecided.len() / 4 + 1);
        for place in roots.chain(sample) {
            let mut point: Vec<_> = ranges
                .iter()
                .map(|range| Interval::point(range.mid()))
                .collect();
            for (at, range) in point.iter_mut().zip(place) {
                *at = Interval::point(0.53 * range.lo.to_f64() + 0.47 * range.hi.to_f64());
            }
            if !point.iter().all(Interval::is_bounded) {
                continue;
            }
            let widths = |&id: &usize| {
                let mut values = self.tape.blank_values();
                values[..point.len()].copy_from_slice(&point);
                values[id] = ranges[id];
                self.tape.enclose(&mut values, &mut Vec::new());
                let width = |&node: &usize| values[node].width().min(1e100);
                statement.equations().iter().map(width).collect()
            };
            let widths: Vec<Vec<f64>> = parameters.iter().map(widths).collect();
            for equation in 0..statement.unknowns {
                let total: f64 = widths.iter().map(|widths| widths[equation]).sum();
                for (weight, widths) in weights.iter_mut().zip(&widths) {
                    *weight += widths[equation] / total.max(1e-300);
                }
            }
        }
        let best = parameters
            .into_iter()
            .zip(weights)
            .max_by(|a, b| a.1.total_cmp(&b.1));
        best.map(|best| best.0)
    }

    /// Whether one cell has more roots inside the region than another can have.
    fn count_changes(&self) -> bool {
        let count = |trial: &Trial, certain: bool| {
            let roots = trial
                .roots
                .iter()
                .filter(|root| !certain || root.place == Place::Inside);
            clusters(roots.collect(), |root| &root.existence).len()
        };
        let trials = self.division.trials.iter();
        let most = trials.clone().map(|trial| count(trial, true)).max();
        let complete = trials.filter(|trial| trial.is_complete() && is_distinct(&trial.roots));
        complete
            .map(|trial| count(trial, false))
            .min()
            .is_some_and(|least| Some(least) < most)
    }

    /// The cells to bisect next, widest first.
    fn wanting(&self, count_changes: bool) -> Vec<usize> {
        let (trials, statement) = (&self.division.trials, &self.division.header.statement);
        let parameters = (statement.variables.len() - statement.unknowns) as u32;
        let above = |depth: u32| move |&cell: &usize| self.cells[cell].depth < depth * parameters;
        let depth = if count_changes {
            DEPTH_OF_CHANGE
        } else {
            DEPTH
        };
        let failed =
            |&cell: &usize| !trials[cell].is_complete() || !is_distinct(&trials[cell].roots);
        let mut cells: Vec<_> = (0..trials.len())
            .filter(failed)
            .filter(above(depth))
            .collect();
        if cells.is_empty() {
            cells = self
                .loose()
                .into_iter()
                .filter(above(DEPTH_OF_CHANGE))
                .collect();
        }
        cells.sort_unstable_by_key(|&cell| (self.cells[cell].depth, cell));
        cells.dedup();
        cells
    }

    /// The cells with a root whose box may be wider than it need be, where that shows: it reaches
    /// over an edge of the region, or is much of the root's whole box and sets an end of that.
    fn loose(&self) -> Vec<usize> {
        let roots = self.division.trials.iter().flat_map(|trial| &trial.roots);
        let mut cells = Vec::new();
        for cluster in clusters(roots.collect(), |root| &root.existence) {
            let whole: Cuboid = hull(cluster.iter().map(|root| &root.existence));
            // Where the boxes of two roots have run together, the end that matters is hidden.
            let merged = !cluster.iter().all(|root| {
                let same = cluster.iter().filter(|other| other.case == root.case);
                same.clone()
                    .all(|other| within(&other.existence, &root.uniqueness))
            });
            for root in &cluster {
                let sticks_out = root.existence.iter().zip(&whole).any(|(own, whole)| {
                    let [width, total] =
                        [own, whole].map(|r| rug::Float::with_val(53, &r.hi - &r.lo).to_f64());
                    let size = whole.abs().hi.to_f64().max(1e-6);
                    let at_end = merged || own.lo == whole.lo || own.hi == whole.hi;
                    at_end && width > total / 32.0 && width > 1e-12 * size
                });
                if sticks_out || root.place == Place::Boundary {
                    cells.push(root.case);
                }
            }
        }
        cells
    }

    /// Gives the cells that have failed for good the time to narrow their undecided regions, and to
    /// find the roots outside those.
    fn finish(&mut self, clock: &Goal) -> Result<(), Error> {
        let trials = &self.division.trials;
        let failed: Vec<_> = (0..trials.len())
            .filter(|&cell| !trials[cell].is_complete())
            .collect();
        let most_work = (TOTAL_WORK / 8 + 16 * self.allowance) / failed.len().max(1) as u64;
        for cell in failed {
            if most_work > 2 * self.division.trials[cell].work && !clock.is_stopped() {
                let trial = self.try_cell(cell, most_work)?;
                if !clock.is_stopped() {
                    self.division.trials[cell] = trial;
                }
            }
        }
        Ok(())
    }
}

/// Whether boxes of one cell that touch are known to hold the same root, as the census needs.
fn is_distinct(roots: &[Isolated]) -> bool {
    clusters(roots.iter().collect(), |root| &root.existence)
        .iter()
        .all(|cluster| {
            let covers = |root: &&Isolated| {
                cluster
                    .iter()
                    .all(|other| within(&other.existence, &root.uniqueness))
            };
            cluster.iter().any(covers)
        })
}
