//! A dense dual simplex with bound flipping, for many small programs over one polytope.
//!
//! The polytope is A·x + s = 0, with a slack in s for each row and every variable bounded. So any
//! basis is dual feasible for any objective, and each objective starts from the basis at which
//! the last one ended. The tableau holds only the columns outside the basis.

use super::vector::{Entries, LANES, LEVEL, Lanes, add_multiple, dot, dot_range, put};
use crate::tuning;
use fearless_simd::{Simd, dispatch, f64x8, prelude::*, u64x8};

/// A column's position rides in the low bits of its ratio.
const POSITION_BITS: u64 = (1 << 16) - 1;
pub const MOST_COLUMNS: usize = POSITION_BITS as usize;

/// Where a variable is in the tableau.
#[derive(Clone, Copy)]
enum Seat {
    Column(usize),
    Row(usize),
}

/// Variables are numbered with the columns of A first, and then the slacks.
pub struct Simplex {
    columns: usize,
    blocks: usize,
    tableau: Vec<Lanes>,
    pub bounds: Vec<(f64, f64)>,
    seats: Vec<Seat>,
    /// The variable of each column, the bound at which it sits, and its other bound.
    outside: Vec<usize>,
    near: Vec<Lanes>,
    far: Vec<Lanes>,
    /// The variable of each row, and its value.
    basis: Vec<usize>,
    values: Vec<f64>,
    costs: Vec<Lanes>,
    ratios: Vec<Lanes>,
    pivot_row: Vec<Lanes>,
    /// The multipliers of the rows that prove the last outcome.
    pub duals: Vec<f64>,
    pub pivots: u64,
}

pub enum Optimum {
    /// The duals confine the objective to this range. The current vertex is feasible if `optimal`.
    Bounded { lo: f64, hi: f64, optimal: bool },
    /// The duals' combination misses zero by this much.
    Infeasible(f64),
}

impl Simplex {
    pub fn new(rows: usize, columns: usize) -> Simplex {
        let row = Lanes::row(columns);
        Simplex {
            columns,
            blocks: row.len(),
            tableau: row.repeat(rows),
            bounds: vec![(0.0, 0.0); columns + rows],
            seats: vec![Seat::Row(0); columns + rows],
            outside: vec![0; columns],
            near: row.clone(),
            far: row.clone(),
            basis: vec![0; rows],
            values: vec![0.0; rows],
            costs: row.clone(),
            ratios: row.clone(),
            pivot_row: row,
            duals: vec![0.0; rows],
            pivots: 0,
        }
    }

    /// Starts on the matrix A, with the slacks as the basis. The bounds have been set.
    pub fn load(&mut self, matrix: &[Lanes]) {
        self.tableau.copy_from_slice(matrix);
        for column in 0..self.columns {
            (self.outside[column], self.seats[column]) = (column, Seat::Column(column));
            (*self.near.at_mut(column), *self.far.at_mut(column)) = self.bounds[column];
        }
        for (row, variable) in self.basis.iter_mut().enumerate() {
            *variable = self.columns + row;
            self.seats[*variable] = Seat::Row(row);
        }
    }

    pub fn tighten(&mut self, variable: usize, lower: f64, upper: f64) {
        self.bounds[variable] = (lower, upper);
        if let Seat::Column(column) = self.seats[variable] {
            let (near, far) = (self.near.at_mut(column), self.far.at_mut(column));
            (*near, *far) = if near <= far {
                (lower, upper)
            } else {
                (upper, lower)
            };
        }
    }

    /// A variable's value at the current vertex.
    #[inline]
    pub fn value(&self, variable: usize) -> f64 {
        match self.seats[variable] {
            Seat::Column(column) => self.near.at(column),
            Seat::Row(row) => self.values[row],
        }
    }

    /// Minimises `sign` times one variable.
    pub fn minimize(&mut self, variable: usize, sign: f64) -> Optimum {
        dispatch!(*LEVEL, simd => self.solve(simd, variable, sign))
    }

    #[inline(always)]
    fn solve<S: Simd>(&mut self, simd: S, variable: usize, sign: f64) -> Optimum {
        self.costs.fill(Lanes::default());
        match self.seats[variable] {
            Seat::Column(column) => *self.costs.at_mut(column) = sign,
            Seat::Row(row) => add_multiple(
                simd,
                &mut self.costs,
                -sign,
                &self.tableau[row * self.blocks..],
            ),
        }
        for ((near, far), costs) in self.near.iter_mut().zip(&mut self.far).zip(&self.costs) {
            let (a, b) = (near.load(simd), far.load(simd));
            let better = (costs.load(simd) * (b - a)).simd_lt(0.0);
            near.store(better.select(b, a));
            far.store(better.select(a, b));
        }
        for (value, entries) in self
            .values
            .iter_mut()
            .zip(self.tableau.chunks_exact(self.blocks))
        {
            *value = -dot(simd, entries, &self.near);
        }
        let mut optimal = false;
        let most_pivots = tuning::PIVOTS_PER_ROW * self.basis.len() + tuning::SPARE_PIVOTS;
        for _ in 0..most_pivots {
            let Some((row, excess)) = self.leaving() else {
                optimal = true;
                break;
            };
            let Some(column) = self.entering(simd, row, excess) else {
                self.costs
                    .copy_from_slice(&self.tableau[row * self.blocks..][..self.blocks]);
                self.read_duals(Some(row));
                let (lower, upper) = self.bounds[self.basis[row]];
                return Optimum::Infeasible(
                    (self.values[row] - upper).max(lower - self.values[row]),
                );
            };
            self.pivot(simd, row, column, excess);
        }
        self.read_duals(None);
        let (lo, hi) = dot_range(simd, &self.costs, &self.near, &self.far);
        Optimum::Bounded { lo, hi, optimal }
    }

    /// The costs are a combination of the rows, in which each slack stands once.
    #[inline(always)]
    fn read_duals(&mut self, own_row: Option<usize>) {
        for (dual, seat) in self.duals.iter_mut().zip(&self.seats[self.columns..]) {
            *dual = match *seat {
                Seat::Column(column) => self.costs.at(column),
                Seat::Row(row) => f64::from(own_row == Some(row)),
            };
        }
    }

    /// The row whose variable is furthest beyond a bound, and by how much it is above it.
    #[inline(always)]
    fn leaving(&self) -> Option<(usize, f64)> {
        let (mut worst, mut greatest) = (usize::MAX, tuning::SIMPLEX_FEASIBLE);
        for (row, (&value, &variable)) in self.values.iter().zip(&self.basis).enumerate() {
            let (above, below) = (
                value - self.bounds[variable].1,
                self.bounds[variable].0 - value,
            );
            let beyond = if above > below { above } else { below };
            worst = std::hint::select_unpredictable(beyond > greatest, row, worst);
            greatest = if beyond > greatest { beyond } else { greatest };
        }
        let above = self.values.get(worst)? - self.bounds[self.basis[worst]].1;
        Some((worst, greatest.copysign(above)))
    }

    /// Flips columns to their other bound, cheapest first, until one can take up what is left of
    /// the excess.
    #[inline(always)]
    fn entering<S: Simd>(&mut self, simd: S, row: usize, excess: f64) -> Option<usize> {
        let entries = &self.tableau[row * self.blocks..][..self.blocks];
        let none = f64x8::splat(simd, f64::MAX);
        let (mut positions, mut least) = (u64x8::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7]), none);
        let columns = entries
            .iter()
            .zip(&self.costs)
            .zip(self.near.iter().zip(&self.far));
        for (ratios, ((entries, costs), (near, far))) in self.ratios.iter_mut().zip(columns) {
            let (entries, travel) = (entries.load(simd), far.load(simd) - near.load(simd));
            let ratio = (costs.load(simd).abs() + tuning::SIMPLEX_TIE_BREAK) / entries.abs();
            let helps = (entries * travel * excess).simd_gt(0.0)
                & entries.abs().simd_gt(tuning::SIMPLEX_LEAST_PIVOT)
                & ratio.simd_lt(none);
            let tagged = helps.select(
                f64x8::from_bits(ratio.to_bits() & !POSITION_BITS | positions),
                none,
            );
            ratios.store(tagged);
            (positions, least) = (positions + LANES as u64, least.min(tagged));
        }
        let mut left = excess.abs();
        loop {
            let cheapest = least.reduce_min();
            if cheapest == f64::MAX {
                return None;
            }
            let column = (cheapest.to_bits() & POSITION_BITS) as usize;
            let (near, far) = (self.near.at_mut(column), self.far.at_mut(column));
            let travel = *far - *near;
            left -= (entries.at(column) * travel).abs();
            if left < tuning::SIMPLEX_FEASIBLE {
                return Some(column);
            }
            std::mem::swap(near, far);
            for (value, entries) in self
                .values
                .iter_mut()
                .zip(self.tableau.chunks_exact(self.blocks))
            {
                *value -= entries.at(column) * travel;
            }
            least = none;
            for ratios in &self.ratios {
                let ratios = ratios.load(simd);
                least = least.min(ratios.simd_gt(cheapest).select(ratios, none));
            }
        }
    }

    #[inline(always)]
    fn pivot<S: Simd>(&mut self, simd: S, row: usize, column: usize, excess: f64) {
        self.pivots += 1;
        let (entering, leaving) = (self.outside[column], self.basis[row]);
        (self.outside[column], self.basis[row]) = (leaving, entering);
        (self.seats[leaving], self.seats[entering]) = (Seat::Column(column), Seat::Row(row));
        let (lower, upper) = self.bounds[leaving];
        let (near, far) = if excess > 0.0 {
            (upper, lower)
        } else {
            (lower, upper)
        };
        let entries = &self.tableau[row * self.blocks..][..self.blocks];
        let inverse = 1.0 / entries.at(column);
        let travel = (self.values[row] - near) * inverse;
        // The leaving variable takes over the column, where its own row has a 1 and the others a 0.
        for (scaled, entries) in self.pivot_row.iter_mut().zip(entries) {
            scaled.store(entries.load(simd) * inverse);
        }
        put(simd, &mut self.pivot_row, column, inverse);
        for (value, entries) in self
            .values
            .iter_mut()
            .zip(self.tableau.chunks_exact_mut(self.blocks))
        {
            *value -= eliminate(simd, entries, column, &self.pivot_row) * travel;
        }
        eliminate(simd, &mut self.costs, column, &self.pivot_row);
        for (entries, scaled) in self.tableau[row * self.blocks..]
            .iter_mut()
            .zip(&self.pivot_row)
        {
            entries.store(scaled.load(simd));
        }
        self.values[row] = self.near.at(column) + travel;
        put(simd, &mut self.near, column, near);
        put(simd, &mut self.far, column, far);
    }
}

/// Clears a column with a multiple of the pivot row, and returns its old entry.
#[inline(always)]
fn eliminate<S: Simd>(simd: S, row: &mut [Lanes], column: usize, pivot_row: &[Lanes]) -> f64 {
    let factor = row.at(column);
    put(simd, row, column, 0.0);
    add_multiple(simd, row, -factor, pivot_row);
    factor
}

#[cfg(test)]
mod tests {
    use super::*;

    /// |x + y| ≤ 0.5 and |x - y - `gap`| ≤ 0.25 on the square [-1, 1]², whose third column is 1.
    fn diamond(gap: f64) -> Simplex {
        let mut simplex = Simplex::new(2, 3);
        simplex.bounds = vec![
            (-1.0, 1.0),
            (-1.0, 1.0),
            (1.0, 1.0),
            (-0.5, 0.5),
            (-0.25, 0.25),
        ];
        let mut matrix = [Lanes::default(); 2];
        matrix[0].0[..3].copy_from_slice(&[1.0, 1.0, 0.0]);
        matrix[1].0[..3].copy_from_slice(&[1.0, -1.0, -gap]);
        simplex.load(&matrix);
        simplex
    }

    #[test]
    fn bounds_and_duals_are_optimal() {
        let mut simplex = diamond(0.5);
        for (variable, sign, least) in [(0, 1.0, -0.125), (0, -1.0, -0.625), (1, 1.0, -0.625)] {
            let Optimum::Bounded {
                lo, optimal: true, ..
            } = simplex.minimize(variable, sign)
            else {
                panic!("the polytope is not empty");
            };
            assert_eq!((lo, sign * simplex.value(variable)), (least, least));
            assert!(simplex.duals.iter().all(|dual| dual.abs() == 0.5));
        }
    }

    #[test]
    fn an_empty_polytope_is_found() {
        assert!(matches!(diamond(2.5).minimize(0, 1.0), Optimum::Infeasible(gap) if gap > 0.0));
    }
}
