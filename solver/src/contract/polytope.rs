//! Bounds on unknowns from the polytope of the linear enclosures, by linear programming.
//!
//! The columns are the variables, scaled to [-1, 1]; the errors that rows share, so that they can
//! cancel; and the constant 1. A row's own error is its slack. A dual solution is the multipliers
//! of a cut, and a row that cannot be met is those of an exclusion.

use super::{
    relax::Relaxer,
    state::{Excluded, State},
    system::System,
};
use crate::{
    arithmetic::{
        Interval, Real,
        simplex::{MOST_COLUMNS, Optimum, Simplex},
        vector::{Entries, LEVEL, Lanes, add_multiple, dot_range},
    },
    proof::sink::Sink,
    tuning,
};
use fearless_simd::{Simd, dispatch};
use miranda_traces::Reason;

/// A slack this large is never at its bound, as each scaled row stays within ±2.
const OPEN: f64 = 4.0;
/// A dual this large is the remains of an overflow.
const WILD_DUAL: f64 = 1e100;

pub struct Polytope {
    /// The variable of each of the first columns. The first `own` are the ones to bound.
    variables: Vec<u32>,
    own: usize,
    /// Positions among the system's rows.
    rows: Vec<usize>,
    /// The column of each variable, and of each shared error, that the rows have.
    column_of_variable: Vec<usize>,
    column_of_error: Vec<usize>,
    /// The last column.
    constant: usize,
    simplex: Simplex,
    matrix: Vec<Lanes>,
    lower: Vec<Lanes>,
    upper: Vec<Lanes>,
    /// Each row is multiplied by a power of two, or by zero if it is unbounded.
    scales: Vec<f64>,
    radii: Vec<f64>,
    combination: Vec<Lanes>,
    /// How far the current vertex is from each own column's lower and upper bound. Infinite once
    /// that bound cannot gain enough.
    distances: Vec<[f64; 2]>,
}

impl Polytope {
    /// Bounds some unknowns by some rows. `None` if a dense tableau would be too large.
    pub fn new<R>(
        system: &System<R>,
        mut variables: Vec<u32>,
        rows: Vec<usize>,
    ) -> Option<Polytope> {
        let own = variables.len();
        let mut column_of_variable = vec![usize::MAX; system.tape.variables];
        variables
            .iter()
            .enumerate()
            .for_each(|(column, &id)| column_of_variable[id as usize] = column);
        let constraints = || {
            rows.iter()
                .map(|&row| &system.constraints[system.rows[row]])
        };
        for &id in constraints().flat_map(|constraint| &constraint.variables) {
            if column_of_variable[id as usize] == usize::MAX {
                column_of_variable[id as usize] = variables.len();
                variables.push(id);
            }
        }
        let mut constant = variables.len();
        let mut column_of_error = vec![usize::MAX; system.shared_count];
        let below = constraints().flat_map(|constraint| &constraint.inner);
        for error in below.filter_map(|&id| system.shared[id as usize]) {
            if column_of_error[error as usize] == usize::MAX {
                column_of_error[error as usize] = constant;
                constant += 1;
            }
        }
        let (count, row) = (rows.len(), Lanes::row(constant + 1));
        let fits = constant < MOST_COLUMNS && count * constant <= tuning::TABLEAU_ENTRIES;
        (own > 0 && fits).then(|| Polytope {
            simplex: Simplex::new(count, constant + 1),
            matrix: row.repeat(count),
            lower: row.clone(),
            upper: row.clone(),
            combination: row,
            scales: vec![0.0; count],
            radii: vec![0.0; variables.len()],
            distances: vec![[0.0; 2]; own],
            constant,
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
        state: &mut State<R>,
        sink: &mut Sink,
    ) -> Result<(), Excluded> {
        self.load(system, relaxer, state);
        // Even where no bound can gain, the polytope may be empty.
        let mut next = self.next_objective().or(Some((0, 0)));
        while let Some((column, side)) = next {
            self.distances[column][side] = f64::INFINITY;
            let outcome = self.simplex.minimize(column, [1.0, -1.0][side]);
            let pivots = std::mem::take(&mut self.simplex.pivots) + 1;
            state.work += pivots
                * (tuning::PIVOT_WORK + self.matrix.len() as u64 / tuning::PIVOT_BLOCKS_PER_WORK);
            let (lo, hi) = match outcome {
                Optimum::Infeasible(gap) => {
                    let (_, enclosure) = self.combine(tuning::EXCLUSION_LOSS * gap, None);
                    if !enclosure.misses_zero() {
                        break;
                    }
                    let reason = self.reason(system, relaxer, sink);
                    sink.exclude(reason, Some(&enclosure));
                    return Err(Excluded);
                }
                Optimum::Bounded { lo, hi, optimal } => {
                    if optimal {
                        self.note_feasible_vertex();
                    }
                    (lo, hi)
                }
            };
            let (lower, upper) = self.simplex.bounds[column];
            let (from, to) = if side == 0 {
                (lower, upper)
            } else {
                (-upper, -lower)
            };
            // The same multipliers bound the other side too, closely once the box is nearly linear.
            if lo - from > tuning::WORTHWHILE_CUT * (to - from) {
                let loss = tuning::CUT_LOSS * (to.min(hi) - lo);
                self.cut(column, loss, system, relaxer, state, sink);
            }
            next = self.next_objective();
        }
        Ok(())
    }

    fn set_bounds(&mut self, column: usize, bounds: (f64, f64)) {
        self.simplex.bounds[column] = bounds;
        (*self.lower.at_mut(column), *self.upper.at_mut(column)) = bounds;
    }

    fn load<R: Real>(&mut self, system: &System<R>, relaxer: &Relaxer<R>, state: &State<R>) {
        for (column, &variable) in self.variables.iter().enumerate() {
            let range = &state.value[variable as usize];
            let width = range.width();
            self.radii[column] = if width.is_finite() {
                0.5 * width.to_f64()
            } else {
                0.0
            };
            if let Some(distances) = self.distances.get_mut(column) {
                let wide = width.is_finite() && system.can_divide(variable as usize, range);
                *distances = [if wide { 1.0 } else { f64::INFINITY }; 2];
            }
        }
        (0..self.constant).for_each(|column| self.set_bounds(column, (-1.0, 1.0)));
        self.set_bounds(self.constant, (1.0, 1.0));
        self.load_rows(system, relaxer, state);
        self.simplex.load(&self.matrix);
    }

    /// Writes each row in the scaled columns, and scales it to a norm of about 1.
    fn load_rows<R: Real>(&mut self, system: &System<R>, relaxer: &Relaxer<R>, state: &State<R>) {
        self.matrix.fill(Lanes::default());
        for (number, entries) in self
            .matrix
            .chunks_exact_mut(self.combination.len())
            .enumerate()
        {
            let row = &relaxer.rows[self.rows[number]];
            let slack = &mut self.simplex.bounds[self.constant + 1 + number];
            let constraint = &system.constraints[system.rows[self.rows[number]]];
            let bound = &state.bound[constraint.node];
            let (from, to) = (bound.lo.to_f64(), bound.hi.to_f64());
            let target = if from.is_finite() { from } else { to };
            (self.scales[number], *slack) = (0.0, (0.0, 0.0));
            if !(row.is_finite() && target.is_finite()) {
                continue;
            }
            let column = |&variable: &u32| self.column_of_variable[variable as usize];
            let linear = constraint
                .variables
                .iter()
                .map(column)
                .zip(&row.coefficients);
            let linear = linear.map(|(column, by)| (column, by.to_f64() * self.radii[column]));
            let shared = row
                .shared
                .iter()
                .map(|(error, share)| (self.column_of_error[*error as usize], share.to_f64()));
            let terms = linear
                .chain(shared)
                .chain([(self.constant, row.middle.to_f64() - target)]);
            let rounding_of_target = 4.0 * f64::EPSILON * target.abs();
            let error = row.error.add(&row.noise).to_f64() + rounding_of_target;
            let norm = terms.clone().fold(error, |norm, term| norm + term.1.abs());
            let scale = f64::two_to(-norm.exponent());
            terms.for_each(|(column, entry)| *entries.at_mut(column) = entry * scale);
            self.scales[number] = scale;
            *slack = (
                ((target - to - error) * scale).max(-OPEN),
                ((target - from + error) * scale).min(OPEN),
            );
        }
    }

    /// Cuts by the duals, rounded so as to lose about `loss` of the scaled range.
    fn cut<R: Real>(
        &mut self,
        column: usize,
        loss: f64,
        system: &System<R>,
        relaxer: &mut Relaxer<R>,
        state: &mut State<R>,
        sink: &mut Sink,
    ) {
        let variable = self.variables[column] as usize;
        let (weight, rest) = self.combine(loss, Some(column));
        // The weight is ±1 unless rounding has spoilt the duals.
        if weight.abs() < 0.5 || !weight.is_finite() {
            return;
        }
        let (midpoint, radius) = (relaxer.midpoints[variable].to_f64(), self.radii[column]);
        let scaled = rest.scale(&(-1.0 / weight));
        let wanted = Interval::new(
            R::of(midpoint + radius * scaled.lo),
            R::of(midpoint + radius * scaled.hi),
        );
        let Some(kept) = state.proposal(system, variable, &wanted) else {
            return;
        };
        let [lower, upper] = [&kept.lo, &kept.hi].map(|end| (end.to_f64() - midpoint) / radius);
        self.set_bounds(column, (lower, upper));
        self.simplex.tighten(column, lower, upper);
        let reason = self.reason(system, relaxer, sink);
        sink.cut(variable, &state.value[variable], &kept, reason);
        state.narrow(system, variable, &kept);
    }

    fn reason<R: Real>(
        &self,
        system: &System<R>,
        relaxer: &mut Relaxer<R>,
        sink: &mut Sink,
    ) -> Reason {
        relaxer.record(system, sink);
        for ((&multiplier, scale), &row) in
            self.simplex.duals.iter().zip(&self.scales).zip(&self.rows)
        {
            if multiplier != 0.0 {
                let mut short = multiplier.to_dyadic();
                short.exponent += i64::from(scale.exponent());
                sink.terms
                    .push((system.constraints[system.rows[row]].node, short));
            }
        }
        sink.linear()
    }

    /// No bound can move past a point of the polytope.
    fn note_feasible_vertex(&mut self) {
        for (column, distances) in self.distances.iter_mut().enumerate() {
            let ((lower, upper), at) = (self.simplex.bounds[column], self.simplex.value(column));
            for (distance, now) in distances.iter_mut().zip([at - lower, upper - at]) {
                let hopeful =
                    (*distance < f64::INFINITY) & (now > tuning::WORTHWHILE_CUT * (upper - lower));
                *distance = std::hint::select_unpredictable(hopeful, now, f64::INFINITY);
            }
        }
    }

    /// The hopeful bound nearest to the current vertex, which tends to take the fewest pivots.
    fn next_objective(&self) -> Option<(usize, usize)> {
        let (mut nearest, mut least) = (0, f64::INFINITY);
        for (position, &distance) in self.distances.as_flattened().iter().enumerate() {
            nearest = std::hint::select_unpredictable(distance < least, position, nearest);
            least = distance.least(&least);
        }
        least.is_finite().then_some((nearest / 2, nearest % 2))
    }

    /// Rounds the duals to as few bits as lose about `loss`, and combines the original rows with
    /// them. Returns the weight of the column `apart`, and the range of all else.
    fn combine(&mut self, loss: f64, apart: Option<usize>) -> (f64, Interval<f64>) {
        let grid = (loss / (self.rows.len() as f64).sqrt()).exponent();
        let (mut size, mut slacks) = (0.0, Interval::point(0.0));
        let rows = self
            .scales
            .iter()
            .zip(&self.simplex.bounds[self.constant + 1..]);
        for (dual, (&scale, &(lower, upper))) in self.simplex.duals.iter_mut().zip(rows) {
            *dual = if scale != 0.0 && dual.abs() < WILD_DUAL {
                dual.round_to(grid)
            } else {
                0.0
            };
            if *dual != 0.0 {
                let true_end = |end: f64| {
                    if end.abs() == OPEN {
                        end * f64::INFINITY
                    } else {
                        end
                    }
                };
                let [a, b] = [lower, upper].map(|end| *dual * true_end(end));
                slacks = Interval::new(slacks.lo + a.least(&b), slacks.hi + a.greatest(&b));
                size += dual.abs();
            }
        }
        let (weight, (lo, hi)) = dispatch!(*LEVEL, simd => self.combine_columns(simd, apart));
        // A generous count of the roundings in one entry of the combination, and in its sum.
        let roundings = 32 + 4 * (self.rows.len() + self.combination.len());
        let margin = size * f64::EPSILON * roundings as f64;
        (
            weight,
            Interval::new(lo + slacks.lo - margin, hi + slacks.hi + margin),
        )
    }

    #[inline(always)]
    fn combine_columns<S: Simd>(&mut self, simd: S, apart: Option<usize>) -> (f64, (f64, f64)) {
        self.combination.fill(Lanes::default());
        for (&dual, entries) in self
            .simplex
            .duals
            .iter()
            .zip(self.matrix.chunks_exact(self.lower.len()))
        {
            add_multiple(simd, &mut self.combination, dual, entries);
        }
        let weight = apart.map_or(0.0, |column| {
            std::mem::take(self.combination.at_mut(column))
        });
        (
            weight,
            dot_range(simd, &self.combination, &self.lower, &self.upper),
        )
    }
}
