//! Sparse linear equations with whole coefficients, and exact elimination in them.

use crate::algebra::ideal::{Budget, Outcome, budget::words};
use rug::Integer;
use std::collections::HashMap;

/// Coefficients by ascending column, none of them zero. Only its positive multiples are the same row.
#[derive(Clone, Default)]
pub struct Row(pub Vec<(usize, Integer)>);

impl Row {
    pub fn at(&self, column: usize) -> Option<&Integer> {
        let position = self.0.binary_search_by_key(&column, |entry| entry.0);
        position.ok().map(|position| &self.0[position].1)
    }

    fn height(&self) -> u64 {
        self.0
            .iter()
            .map(|entry| words(&entry.1))
            .max()
            .unwrap_or(1)
    }

    /// Clears a column by a multiple of the `pivot`, which is positive there.
    pub fn eliminate(&mut self, column: usize, pivot: &Row, budget: &mut Budget) -> Outcome<()> {
        let (Some(own), Some(scale)) = (self.at(column).cloned(), pivot.at(column)) else {
            return Ok(());
        };
        let entries = self.0.len() + pivot.0.len();
        budget.products(2 * entries, self.height(), pivot.height())?;
        let mut others = pivot.0.iter().peekable();
        let mut merged = Vec::with_capacity(entries);
        let less = |(column, by): &(usize, Integer)| (*column, -Integer::from(by * &own));
        for (column, mut value) in std::mem::take(&mut self.0) {
            while let Some(other) = others.next_if(|other| other.0 < column) {
                merged.push(less(other));
            }
            value *= scale;
            if let Some(other) = others.next_if(|other| other.0 == column) {
                value -= &other.1 * &own;
            }
            if value != 0 {
                merged.push((column, value));
            }
        }
        merged.extend(others.map(less));
        self.0 = merged;
        self.shorten();
        Ok(())
    }

    /// Divides out the common factor of the coefficients.
    fn shorten(&mut self) {
        let mut common = Integer::new();
        for (_, value) in &self.0 {
            common.gcd_mut(value);
            if common == 1 {
                return;
            }
        }
        for (_, value) in &mut self.0 {
            value.div_exact_mut(&common);
        }
    }

    /// Whether all coefficients have one sign, so that weights which are not negative must be zero.
    pub fn has_one_sign(&self) -> bool {
        let mut pairs = self.0.windows(2);
        pairs.all(|pair| pair[0].1.cmp0() == pair[1].1.cmp0())
    }
}

/// Independent rows, each positive in a column of its own that the others do not have.
#[derive(Default)]
pub struct Echelon {
    pub rows: Vec<Row>,
    pub pivots: Vec<usize>,
    /// The position of each row among the given ones.
    pub origins: Vec<usize>,
}

impl Echelon {
    pub fn of(given: &[Row], budget: &mut Budget) -> Outcome<Echelon> {
        let mut uses: HashMap<usize, usize> = HashMap::new();
        for (column, _) in given.iter().flat_map(|row| &row.0) {
            *uses.entry(*column).or_default() += 1;
        }
        let mut echelon = Echelon::default();
        for (origin, row) in given.iter().enumerate() {
            let mut row = row.clone();
            for (pivot, &column) in echelon.rows.iter().zip(&echelon.pivots) {
                row.eliminate(column, pivot, budget)?;
            }
            // A rare column keeps the rows sparse.
            let columns = row.0.iter().map(|entry| entry.0);
            let Some(column) = columns.min_by_key(|column| uses[column]) else {
                continue;
            };
            if row.at(column).is_some_and(|value| *value < 0) {
                row.0.iter_mut().for_each(|entry| entry.1 *= -1);
            }
            echelon.rows.push(row);
            echelon.pivots.push(column);
            echelon.origins.push(origin);
            echelon.pivot(echelon.rows.len() - 1, column, budget)?;
        }
        Ok(echelon)
    }

    /// Makes a column in which a row is positive that row's own.
    pub fn pivot(&mut self, position: usize, column: usize, budget: &mut Budget) -> Outcome<()> {
        budget.spend(2 * self.rows.len() as u64)?;
        let pivot = std::mem::take(&mut self.rows[position]);
        for row in &mut self.rows {
            row.eliminate(column, &pivot, budget)?;
        }
        self.rows[position] = pivot;
        self.pivots[position] = column;
        Ok(())
    }
}
