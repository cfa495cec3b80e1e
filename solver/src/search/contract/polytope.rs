//! Bounds on each unknown from the polytope of the linear enclosures, by linear programming.
//!
//! The columns are the variables, scaled to [-1, 1]; the errors that rows share, so that they can
//! cancel; a slack for each row; and the constant 1. A dual solution is the multipliers of a cut,
//! and a row that cannot be met is those of an exclusion.

use super::relax::Relaxer;
use crate::{
    arithmetic::{Interval, Real},
    linear::simplex::{Block, LANES, MOST_COLUMNS, Outcome, Simplex, add_multiple},
    search::{
        cell::{Cell, Excluded, WORTHWHILE},
        system::System,
    },
    sink::Sink,
    vector::{Kernel, dispatch},
};

/// A slack this large is never at its bound, as each scaled row stays within ±2.
const OPEN: f64 = 4.0;

/// The most entries of a tableau.
const MOST_ENTRIES: usize = 1 << 17;

pub struct Polytope {
    /// The variable of each of the first columns. The first `own` are the ones to bound.
    variables: Vec<u32>,
    own: usize,
    /// Positions among the system's rows.
    rows: Vec<usize>,
    /// The column of each variable, and of each shared error, that the rows have.
    column_of_variable: Vec<usize>,
    column_of_error: Vec<usize>,
    simplex: Simplex,
    matrix: Vec<Block>,
    first_slack: usize,
    /// Each row is multiplied by a power of two, or by zero if it is unbounded.
    scales: Vec<f64>,
    radii: Vec<f64>,
    multipliers: Vec<f64>,
    combination: Vec<Block>,
    point: Vec<f64>,
    /// For each unknown, whether its lower and its upper bound may still gain enough.
    hopeful: Vec<[bool; 2]>,
}

impl Polytope {
    /// Bounds some unknowns by some rows. `None` if a dense tableau would be too large.
    pub fn new<R>(system: &System<R>, mut variables: Vec<u32>, rows: Vec<usize>) -> Option<Polytope> {
        let (own, mut column_of_variable) = (variables.len(), vec![usize::MAX; system.tape.variables]);
        variables.iter().enumerate().for_each(|(column, &id)| column_of_variable[id as usize] = column);
        let constraints = || rows.iter().map(|&row| &system.constraints[system.rows[row]]);
        for &id in constraints().flat_map(|constraint| &constraint.variables) {
            if column_of_variable[id as usize] == usize::MAX {
                column_of_variable[id as usize] = variables.len();
                variables.push(id);
            }
        }
        let (mut first_slack, mut column_of_error) = (variables.len(), vec![usize::MAX; system.shared_count]);
        let below = constraints().flat_map(|constraint| &constraint.inner);
        for error in below.filter_map(|&id| system.shared[id as usize]) {
            if column_of_error[error as usize] == usize::MAX {
                column_of_error[error as usize] = first_slack;
                first_slack += 1;
            }
        }
        let (count, columns) = (rows.len(), first_slack + rows.len() + 1);
        (own > 0 && columns <= MOST_COLUMNS && count * columns <= MOST_ENTRIES).then(|| Polytope {
            simplex: Simplex::new(count, columns),
            matrix: vec![[0.0; LANES]; count * columns.div_ceil(LANES)],
            first_slack,
            scales: vec![0.0; count],
            radii: vec![0.0; variables.len()],
            multipliers: vec![0.0; count],
            combination: vec![[0.0; LANES]; columns.div_ceil(LANES)],
            point: vec![0.0; own],
            hopeful: vec![[false; 2]; own],
            variables,
            own,
            rows,
            column_of_variable,
            column_of_error,
        })
    }

    pub fn unknowns(&self) -> &[u32] {
        &self.variables[..self.own]
    }

    /// For doubles only.
    pub fn contract<R: Real>(
        &mut self,
        system: &System<R>,
        relaxer: &mut Relaxer<R>,
        cell: &mut Cell<R>,
        sink: &mut Sink,
    ) -> Result<(), Excluded> {
        self.simplex.pivots = 0;
        let result = dispatch(Round {
            polytope: self,
            system,
            relaxer,
            cell,
            sink,
        });
        cell.work += (self.simplex.pivots + 2) * (8 + self.matrix.len() as u64 / 8);
        result
    }
}

struct Round<'a, R> {
    polytope: &'a mut Polytope,
    system: &'a System<R>,
    relaxer: &'a mut Relaxer<R>,
    cell: &'a mut Cell<R>,
    sink: &'a mut Sink,
}

impl<R: Real> Kernel for Round<'_, R> {
    type Output = Result<(), Excluded>;

    #[inline(always)]
    fn run(mut self) -> Self::Output {
        self.load();
        // Even where no bound can gain, the polytope may be empty.
        let mut next = self.polytope.next_objective().or(Some((0, 0)));
        while let Some((variable, side)) = next {
            let (polytope, sign) = (&mut *self.polytope, [1.0, -1.0][side]);
            polytope.hopeful[variable][side] = false;
            match polytope.simplex.minimize(variable, sign) {
                Outcome::Infeasible(row) => return self.exclude(row),
                Outcome::Bounded { bound, optimal } => {
                    let (lower, upper) = polytope.simplex.bounds(variable);
                    let (gain, left) = match side {
                        0 => (bound - lower, upper - bound),
                        _ => (upper + bound, -bound - lower),
                    };
                    if optimal {
                        polytope.note_feasible_point();
                    }
                    if gain > crate::tune(29, WORTHWHILE) * (upper - lower) {
                        self.cut(variable, left);
                    }
                }
            }
            next = self.polytope.next_objective();
        }
        Ok(())
    }
}

impl<R: Real> Round<'_, R> {
    #[inline(always)]
    fn load(&mut self) {
        let (polytope, system) = (&mut *self.polytope, self.system);
        let first_slack = polytope.first_slack;
        let (blocks, constant) = (polytope.combination.len(), first_slack + polytope.rows.len());
        for (column, &variable) in polytope.variables.iter().enumerate() {
            let range = &self.cell.value[variable as usize];
            let width = range.width();
            polytope.radii[column] = if width.is_finite() { 0.5 * width.to_f64() } else { 0.0 };
            if let Some(hopeful) = polytope.hopeful.get_mut(column) {
                *hopeful = [width.is_finite() && width > system.resolution(variable as usize, range).times(4.0); 2];
            }
        }
        let lower = polytope.simplex.lower.as_flattened_mut();
        let upper = polytope.simplex.upper.as_flattened_mut();
        lower[..first_slack].fill(-1.0);
        upper[..first_slack].fill(1.0);
        (lower[constant], upper[constant]) = (1.0, 1.0);
        polytope.matrix.fill([0.0; LANES]);
        for (number, entries) in polytope.matrix.chunks_exact_mut(blocks).enumerate() {
            let position = polytope.rows[number];
let (row, constraint) = (&self.relaxer.rows[position], &system.constraints[system.rows[position]]);
            let (entries, slack) = (entries.as_flattened_mut(), first_slack + number);
            (polytope.scales[number], lower[slack], upper[slack]) = (0.0, 0.0, 0.0);
            let bound = &self.cell.bound[constraint.node];
            let (from, to) = (bound.lo.to_f64(), bound.hi.to_f64());
            if row.is_finite() && (from.is_finite() || to.is_finite()) {
                let target = if from.is_finite() { from } else { to };
                let error = row.error.add(&row.noise).to_f64() + 4.0 * f64::EPSILON * target.abs();
                entries[constant] = row.middle.to_f64() - target;
                let mut norm = error + entries[constant].abs();
                for (coefficient, &variable) in row.coefficients.iter().zip(&constraint.variables) {
                    let column = polytope.column_of_variable[variable as usize];
entries[column] = coefficient.to_f64() * polytope.radii[column];
norm += entries[column].abs();
                }
                for (error, share) in &row.shared {
                    entries[polytope.column_of_error[*error as usize]] = share.to_f64();
                    norm += share.to_f64().abs();
                }
                let scale = f64::two_to(-norm.exponent());
                entries.iter_mut().for_each(|entry| *entry *= scale);
                polytope.scales[number] = scale;
                lower[slack] = ((target - to - error) * scale).max(-OPEN);
                upper[slack] = ((target - from + error) * scale).min(OPEN);
            }
            entries[slack] = 1.0;
        }
        polytope.simplex.load(&polytope.matrix, first_slack);
        polytope.point.fill(0.0);
    }

    #[inline(always)]
    fn exclude(&mut self, row: usize) -> Result<(), Excluded> {
        let polytope = &mut *self.polytope;
        let (lo, hi) = polytope.simplex.range(polytope.simplex.row(row));
        let slacks = &polytope.simplex.row(row).as_flattened()[polytope.first_slack..];
        polytope
            .multipliers
            .copy_from_slice(&slacks[..polytope.scales.len()]);
        let enclosure = polytope.combine(0.25 * lo.max(-hi), None).1;
        if !enclosure.misses_zero() {
            return Ok(());
        }
        let reason = self.reason();
        self.sink.exclude(reason, Some(&enclosure));
        Err(Excluded)
    }

    /// `left` is the width that the bound just found leaves.
    #[inline(always)]
    fn cut(&mut self, column: usize, left: f64) {
        let polytope = &mut *self.polytope;
 let variable = polytope.variables[column] as usize;
        let costs = polytope.simplex.costs();
        let slacks = &costs.as_flattened()[polytope.first_slack..];
        polytope
            .multipliers
            .copy_from_slice(&slacks[..polytope.scales.len()]);
        // The same multipliers bound the other side too, closely once the box is nearly linear.
        let (lo, hi) = polytope.simplex.range(costs);
        let (weight, rest) = polytope.combine(0.03 * left.min(hi - lo), Some(column));
        if weight.abs() < 0.5 {
            return;
        }
        let (midpoint, radius) = (
            self.relaxer.midpoints[variable].to_f64(), polytope.radii[column]);
        let scaled = rest.scale(&(-1.0 / weight));
        let wanted = Interval::new(
            R::of(midpoint + radius * scaled.lo),
            R::of(midpoint + radius * scaled.hi),
        );
        let Some(kept) = self.cell.proposal(self.system, variable, &wanted) else {
            return;
        };
        let scaled = |end: &R| (end.to_f64() - midpoint) / radius;
        polytope
            .simplex.tighten(column, scaled(&kept.lo), scaled(&kept.hi));
        let reason = self.reason();
        self.sink
            .cut(variable, &self.cell.value[variable], &kept, reason);
        self.cell.narrow(self.system, variable, &kept);
    }

    fn reason(&mut self) -> miranda_traces::Reason {
        self.relaxer.record(self.system, self.sink);
        let factors = self.polytope.multipliers.iter().zip(&self.polytope.scales);
        for ((&multiplier, scale), &row) in factors.zip(&self.polytope.rows) {
            if multiplier != 0.0 {
                let mut short = multiplier.to_dyadic();
                short.exponent += i64::from(scale.exponent());
                self.sink
                    .terms
                    .push((self.system.constraints[self.system.rows[row]].node, short));
            }
        }
        self.sink.linear()
    }
}

impl Polytope {
    /// No bound can move past a point of the polytope.
    #[inline(always)]
    fn note_feasible_point(&mut self) {
        self.simplex.point(&mut self.point);
        for (variable, (hopeful, at)) in self.hopeful.iter_mut().zip(&self.point).enumerate() {
            let (lower, upper) = self.simplex.bounds(variable);
            let enough = crate::tune(29, WORTHWHILE) * (upper - lower);
            hopeful[0] &= at - lower > enough;
            hopeful[1] &= upper - at > enough;
        }
    }

    /// The hopeful bound nearest to the current vertex, which tends to take the fewest pivots.
    #[inline(always)]
    fn next_objective(&self) -> Option<(usize, usize)> {
        let (mut nearest, mut least) = (None, f64::INFINITY);
        for (variable, (hopeful, at)) in self.hopeful.iter().zip(&self.point).enumerate() {
            for (side, distance) in [1.0 + at, 1.0 - at].into_iter().enumerate() {
                if hopeful[side] && distance < least {
                    (nearest, least) = (Some((variable, side)), distance);
                }
            }
        }
        nearest
    }

    /// Rounds the multipliers to as few bits as lose about `loss`, and combines the original rows
    /// with them. Returns the weight of the column `apart`, and the range of all the others.
    #[inline(always)]
    fn combine(&mut self, loss: f64, apart: Option<usize>) -> (f64, Interval<f64>) {
        let grid = (loss / (self.scales.len() as f64).sqrt()).exponent();
        self.combination.fill([0.0; LANES]);
        let (mut size, mut open) = (0.0, [false; 2]);
        for (row, entries) in self.matrix.chunks_exact(self.combination.len()).enumerate() {
            let usable = self.scales[row] != 0.0 && self.multipliers[row].is_finite();
            let multiplier = if usable {
                self.multipliers[row].round_to(grid)
            } else {
                0.0
            };
            self.multipliers[row] = multiplier;
            if multiplier != 0.0 {
                add_multiple(&mut self.combination, multiplier, entries);
                size += multiplier.abs();
                let (lower, upper) = self.simplex.bounds(self.first_slack + row);
                open[usize::from(multiplier < 0.0)] |= lower == -OPEN;
                open[usize::from(multiplier > 0.0)] |= upper == OPEN;
            }
        }
        let weight = apart.map_or(0.0, |column| {
            std::mem::take(&mut self.combination.as_flattened_mut()[column])
        });
        let (lo, hi) = self.simplex.range(&self.combination);
        let margin =
            size * f64::EPSILON * (32 + 4 * (self.scales.len() + self.combination.len())) as f64;
        let lo = if open[0] || !lo.is_finite() {
            f64::NEG_INFINITY
        } else {
            lo - margin
        };
        let hi = if open[1] || !hi.is_finite() {
            f64::INFINITY
        } else {
            hi + margin
        };
        (weight, Interval::new(lo, hi))
    }
}
