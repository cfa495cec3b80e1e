//! Divides the ranges of interval constants into cells, on each of which the search succeeds.
//!
//! A root step holds for a whole cell, so the root must move little across it. Cells are bisected,
//! widest first, where a trial fails, and then where a root's box can be made tighter. All amounts of
//! work grow with that for a single value of the constants.

use super::trial::Trial;
use crate::{
    Error,
    arithmetic::{
        DOUBLE_BITS, Interval, Real, Work,
        split::{Aim, split_point},
    },
    assignment::Assignment,
    engine::budget::Budget,
    expression::tape::Tape,
    proof::{
        census::{Cuboid, Isolated, Outcome, Side, clusters, covers, hull, width_of},
        ledger::{Ledger, Progress},
        stats::Stats,
    },
    tuning,
};
use miranda_traces::{Bisection, Header, Place};
use std::io::Write;

/// As `solve`, for a statement with parameters. The statistics are of all trials, kept or not.
pub fn solve_in_cells(
    whole: &Assignment,
    certificate: impl Write,
    watch: &mut dyn FnMut(Progress),
) -> Result<(Outcome, Stats), Error> {
    let mut divider = Divider::new(whole)?;
    divider.divide(watch)?;
    divider.narrow_failures()?;
    let assignment = whole.with_header(&divider.header);
    let mut ledger = Ledger::new(certificate, &divider.header)?.watched_by(watch);
    for cell in divider.cells {
        cell.trial.adopt(&assignment, &mut ledger)?;
    }
    Ok((ledger.close()?.0, divider.stats))
}

struct Cell {
    /// Of all variables.
    ranges: Vec<Interval<f64>>,
    /// Bisections above it.
    depth: u32,
    trial: Trial,
}

struct Divider<'a> {
    /// With one cell.
    whole: &'a Assignment<'a>,
    header: Header,
    cells: Vec<Cell>,
    tape: Tape<f64>,
    stats: Stats,
    /// The work for a single value of the parameters, and whether that search has failed.
    usual: Work,
    singular: bool,
    budget: Budget,
}

impl<'a> Divider<'a> {
    fn new(whole: &'a Assignment<'a>) -> Result<Self, Error> {
        let tape = Tape::new(whole.statement(), &[]);
        let ranges = tape.ranges(whole.statement());
        let (header, case) = single_value(whole.header, &ranges);
        let single = Trial::run(&whole.with_header(&header), case, Budget::unlimited())?;
        // At a singular root the search runs to its own limits, which says nothing of a cell's cost.
        let singular = !single.is_complete();
        let usual = if singular {
            single.work.min(tuning::USUAL_WORK_IF_SINGULAR)
        } else {
            single.work
        };
        let mut divider = Divider {
            whole,
            header: whole.header.clone(),
            cells: Vec::new(),
            tape,
            stats: single.stats,
            usual,
            singular,
            budget: Budget::new(tuning::DIVISION_WORK.given(usual)),
        };
        let trial = divider.try_cell(0, divider.work_for_cell())?;
        divider.cells.push(Cell {
            ranges,
            depth: 0,
            trial,
        });
        Ok(divider)
    }

    fn work_for_cell(&self) -> Work {
        tuning::CELL_WORK.given(self.usual)
    }

    fn try_cell(&mut self, cell: usize, work: Work) -> Result<Trial, Error> {
        let trial = Trial::run(
            &self.whole.with_header(&self.header),
            cell,
            Budget::new(work),
        )?;
        self.budget.spend(trial.work);
        self.stats.merge(&trial.stats);
        Ok(trial)
    }

    fn divide(&mut self, watch: &mut dyn FnMut(Progress)) -> Result<(), Error> {
        loop {
            // No division makes the result complete then, and a coarse one will do.
            let hopeless = self.singular || self.count_changes();
            if hopeless {
                self.budget
                    .limit_to(tuning::HOPELESS_DIVISION_WORK.given(self.usual));
            }
            let before = self.cells.len();
            for cell in self.wanting(hopeless) {
                if self.cells.len() >= tuning::MOST_CELLS
                    || self.budget.is_used_up()
                    || self.whole.is_stopped()
                {
                    return Ok(());
                }
                self.bisect(cell)?;
                watch(Progress::searching(self.stats.boxes, self.cells.len()));
            }
            if self.cells.len() == before {
                return Ok(());
            }
        }
    }

    fn bisect(&mut self, cell: usize) -> Result<(), Error> {
        let Some(variable) = self.weightiest(&self.cells[cell]) else {
            return Ok(());
        };
        let mut ranges = self.cells[cell].ranges.clone();
        let depth = self.cells[cell].depth + 1;
        let at = split_point(&ranges[variable], Aim::Middle);
        log::debug!("cell {cell} is bisected where variable {variable} is {at:?}");
        self.header.cells.push(Bisection {
            cell,
            variable,
            at: at.to_dyadic(),
        });
        let trial = self.try_cell(cell, self.work_for_cell())?;
        let lower = &mut self.cells[cell];
        lower.ranges[variable].hi = at;
        lower.depth = depth;
        lower.trial = trial;
        ranges[variable].lo = at;
        let trial = self.try_cell(self.cells.len(), self.work_for_cell())?;
        self.cells.push(Cell {
            ranges,
            depth,
            trial,
        });
        Ok(())
    }

    /// The parameter that moves the equations most, near the cell's roots and undecided regions.
    /// Failing that, the one that has been divided least.
    fn weightiest(&self, cell: &Cell) -> Option<usize> {
        let statement = self.whole.statement();
        let parameters = statement.unknowns..cell.ranges.len();
        let parameters: Vec<_> = parameters
            .filter(|&id| is_divisible(&cell.ranges[id]))
            .collect();
        let whole = self.tape.ranges(statement);
        let tie_break =
            |&id: &usize| tuning::WIDTH_SCORE * cell.ranges[id].width() / whole[id].width();
        let mut weights: Vec<f64> = parameters.iter().map(tie_break).collect();
        for point in cell.sample_points() {
            let moved = |&id: &usize| self.movement(&point, id, cell.ranges[id]);
            let movements: Vec<Vec<f64>> = parameters.iter().map(moved).collect();
            for equation in 0..statement.unknowns {
                let total: f64 = movements.iter().map(|movement| movement[equation]).sum();
                for (weight, movement) in weights.iter_mut().zip(&movements) {
                    *weight += movement[equation] / total.max(f64::MIN_POSITIVE);
                }
            }
        }
        let best = parameters
            .into_iter()
            .zip(weights)
            .max_by(|a, b| a.1.total_cmp(&b.1));
        best.map(|(parameter, _)| parameter)
    }

    /// How much each equation varies at a point while one parameter runs through a range.
    fn movement(
        &self,
        point: &[Interval<f64>],
        parameter: usize,
        range: Interval<f64>,
    ) -> Vec<f64> {
        // Keeps the sum of several finite.
        const VAST: f64 = 1e100;
        let mut variables = point.to_vec();
        variables[parameter] = range;
        let (values, _) = self.tape.enclose_over(&variables);
        let equations = self.whole.statement().equations().iter();
        equations
            .map(|&node| values[node].width().min(VAST))
            .collect()
    }

    /// Whether one cell has more roots inside the region than another can have.
    fn count_changes(&self) -> bool {
        let count = |roots: Vec<&Isolated>| clusters(roots, |root| &root.existence).len();
        let at_least = |cell: &Cell| {
            let roots = cell.trial.roots.iter();
            count(roots.filter(|root| root.place == Place::Inside).collect())
        };
        let at_most = |cell: &Cell| count(cell.trial.roots.iter().collect());
        let most = self.cells.iter().map(at_least).max();
        let least = self
            .cells
            .iter()
            .filter(|cell| cell.has_succeeded())
            .map(at_most)
            .min();
        least.is_some() && least < most
    }

    /// The cells to bisect next, widest first: those that have failed or, if none has, the loose ones.
    fn wanting(&self, hopeless: bool) -> Vec<usize> {
        let parameters = (self.tape.variables - self.tape.unknowns) as u32;
        let is_above = |cell: usize, depth: u32| self.cells[cell].depth < depth * parameters;
        let depth = if hopeless {
            tuning::COARSE_CELL_DEPTH
        } else {
            tuning::CELL_DEPTH
        };
        let mut cells: Vec<_> = (0..self.cells.len()).collect();
        cells.retain(|&cell| !self.cells[cell].has_succeeded() && is_above(cell, depth));
        if cells.is_empty() {
            cells = self.loose();
            cells.retain(|&cell| is_above(cell, tuning::COARSE_CELL_DEPTH));
        }
        cells.sort_unstable_by_key(|&cell| (self.cells[cell].depth, cell));
        cells.dedup();
        cells
    }

    /// The cells with a root whose box may be wider than it need be, where that shows: it reaches
    /// over an edge of the region, or is much of the root's whole box and sets an end of that.
    fn loose(&self) -> Vec<usize> {
        let roots = self.cells.iter().flat_map(|cell| &cell.trial.roots);
        let mut cells = Vec::new();
        for touching in clusters(roots.collect(), |root| &root.existence) {
            let whole = hull(touching.iter().map(|root| &root.existence));
            // Where the boxes of two roots have run together, the end that matters is hidden.
            let of_case = |case| {
                touching
                    .iter()
                    .copied()
                    .filter(move |other| other.case == case)
            };
            let merged = !touching.iter().all(|root| covers(root, of_case(root.case)));
            let is_loose = |(own, whole): (&Side, &Side)| {
                let sets_an_end = merged || own.lo == whole.lo || own.hi == whole.hi;
                sets_an_end && is_much_of(own, whole)
            };
            for root in &touching {
                if root.place == Place::Boundary || root.existence.iter().zip(&whole).any(is_loose)
                {
                    cells.push(root.case);
                }
            }
        }
        cells
    }

    /// Gives the cells that have failed for good the time to narrow their undecided regions, and to
    /// find the roots outside those.
    fn narrow_failures(&mut self) -> Result<(), Error> {
        let mut failed: Vec<_> = (0..self.cells.len()).collect();
        failed.retain(|&cell| !self.cells[cell].trial.is_complete());
        let work =
            tuning::FAILED_CELLS_WORK.given(self.work_for_cell()) / failed.len().max(1) as Work;
        for cell in failed {
            let is_worthwhile = work > tuning::RETRIAL_FACTOR * self.cells[cell].trial.work;
            if is_worthwhile && !self.whole.is_stopped() {
                let trial = self.try_cell(cell, work)?;
                // A trial that was stopped has got less far than the earlier one.
                if !self.whole.is_stopped() {
                    self.cells[cell].trial = trial;
                }
            }
        }
        Ok(())
    }
}

impl Cell {
    /// Whether nothing is undecided, and boxes that touch are known to hold the same root, as the
    /// census needs.
    fn has_succeeded(&self) -> bool {
        let is_one_root = |touching: &Vec<&Isolated>| {
            touching
                .iter()
                .any(|root| covers(root, touching.iter().copied()))
        };
        let roots = self.trial.roots.iter().collect();
        self.trial.is_complete()
            && clusters(roots, |root| &root.existence)
                .iter()
                .all(is_one_root)
    }

    /// Points of all variables in a few of its roots' boxes and undecided regions.
    fn sample_points(&self) -> impl Iterator<Item = Vec<Interval<f64>>> {
        let Trial {
            roots, undecided, ..
        } = &self.trial;
        let roots = roots
            .iter()
            .map(|root| &root.existence)
            .take(tuning::CELL_SAMPLES);
        let undecided = undecided
            .iter()
            .step_by(undecided.len() / tuning::CELL_SAMPLES + 1);
        let point_in = |cuboid: &Cuboid| {
            let mut point: Vec<_> = self
                .ranges
                .iter()
                .map(|range| Interval::point(range.mid()))
                .collect();
            for (at, side) in point.iter_mut().zip(cuboid) {
                let (lo, hi) = (side.lo.to_f64(), side.hi.to_f64());
                *at = Interval::point((1.0 - tuning::OFF_CENTRE) * lo + tuning::OFF_CENTRE * hi);
            }
            point.iter().all(Interval::is_bounded).then_some(point)
        };
        roots.chain(undecided).filter_map(point_in)
    }
}

/// A header and its case with a single value of each bounded parameter.
fn single_value(header: &Header, ranges: &[Interval<f64>]) -> (Header, usize) {
    let mut header = header.clone();
    let parameters = ranges.iter().enumerate().skip(header.statement.unknowns);
    let mut cell = 0;
    for (variable, range) in parameters.filter(|(_, range)| is_divisible(range)) {
        let at = (range.lo + tuning::SINGLE_VALUE_POSITION * range.width()).to_dyadic();
        // The upper part of a bisection is a new cell, which a second one cuts down to its lower end.
        header.cells.push(Bisection {
            cell,
            variable,
            at: at.clone(),
        });
        cell = header.cells.len();
        header.cells.push(Bisection { cell, variable, at });
    }
    (header, cell)
}

fn is_divisible(range: &Interval<f64>) -> bool {
    let thinnest = (range.magnitude() * tuning::THINNEST_CELL).max(tuning::THINNEST_CELL_AT_ZERO);
    range.is_bounded() && range.width() > thinnest
}

/// Whether one cell's side of a root's box is wide, beside the side for all cells.
fn is_much_of(own: &Side, whole: &Side) -> bool {
    let [width, total] = [own, whole].map(|side| width_of(side, DOUBLE_BITS).to_f64());
    let size = whole.lo.to_f64().abs().max(whole.hi.to_f64().abs());
    let thinnest = tuning::THINNEST_CELL * size.max(tuning::LEAST_ROOT_SIZE);
    width > total * tuning::LOOSE_SHARE && width > thinnest
}
