//! Small square matrices of doubles.

use std::ops::{Index, IndexMut};

#[derive(Clone)]
pub struct Dense {
    pub size: usize,
    entries: Vec<f64>,
}

impl Index<(usize, usize)> for Dense {
    type Output = f64;

    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.entries[row * self.size + column]
    }
}

impl IndexMut<(usize, usize)> for Dense {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        &mut self.entries[row * self.size + column]
    }
}

pub fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}

impl Dense {
    /// A multiple of the identity.
    pub fn diagonal(size: usize, value: f64) -> Dense {
        let mut entries = vec![0.0; size * size];
        entries
            .iter_mut()
            .step_by(size + 1)
            .for_each(|entry| *entry = value);
        Dense { size, entries }
    }

    pub fn row(&self, row: usize) -> &[f64] {
        &self.entries[row * self.size..][..self.size]
    }

    /// Adds a multiple of some numbers to a row.
    pub fn add_to_row(&mut self, row: usize, by: f64, numbers: &[f64]) {
        let entries = &mut self.entries[row * self.size..][..self.size];
        for (entry, number) in entries.iter_mut().zip(numbers) {
            *entry += by * number;
        }
    }

    /// Itself plus a multiple of another.
    pub fn plus(&self, by: f64, other: &Dense) -> Dense {
        let mut sum = self.clone();
        (0..self.size).for_each(|row| sum.add_to_row(row, by, other.row(row)));
        sum
    }

    /// It is quick where `self` is sparse.
    pub fn times(&self, other: &Dense) -> Dense {
        let mut product = Dense::diagonal(self.size, 0.0);
        for row in 0..self.size {
            for (inner, &by) in self.row(row).iter().enumerate() {
                if by != 0.0 {
                    product.add_to_row(row, by, other.row(inner));
                }
            }
        }
        product
    }

    /// The sum of the products of like entries.
    pub fn inner(&self, other: &Dense) -> f64 {
        dot(&self.entries, &other.entries)
    }

    /// The mean of itself and its transpose.
    pub fn symmetric(&self) -> Dense {
        let mut mean = self.clone();
        for row in 0..self.size {
            for column in 0..self.size {
                mean[(row, column)] = (self[(row, column)] + self[(column, row)]) / 2.0;
            }
        }
        mean
    }

    /// Cholesky's factor, from the lower triangle. `None` unless the matrix is positive definite.
    pub fn factor(&self) -> Option<Factor> {
        let mut lower = Dense::diagonal(self.size, 0.0);
        for row in 0..self.size {
            for column in 0..=row {
                let taken = dot(&lower.row(row)[..column], &lower.row(column)[..column]);
                let rest = self[(row, column)] - taken;
                lower[(row, column)] = match column == row {
                    true => (rest > 0.0).then(|| rest.sqrt())?,
                    false => rest / lower[(column, column)],
                };
            }
        }
        Some(Factor(lower))
    }
}

/// The lower triangular L of a matrix L·Lᵀ.
pub struct Factor(Dense);

impl Factor {
    pub fn solve(&self, mut right: Vec<f64>) -> Vec<f64> {
        let lower = &self.0;
        for row in 0..lower.size {
            let taken = dot(&lower.row(row)[..row], &right[..row]);
            right[row] = (right[row] - taken) / lower[(row, row)];
        }
        for row in (0..lower.size).rev() {
            right[row] /= lower[(row, row)];
            for earlier in 0..row {
                right[earlier] -= lower[(row, earlier)] * right[row];
            }
        }
        right
    }

    pub fn inverse(&self) -> Dense {
        let size = self.0.size;
        let unit = Dense::diagonal(size, 1.0);
        let entries = (0..size).flat_map(|row| self.solve(unit.row(row).to_vec()));
        let entries = entries.collect();
        Dense { size, entries }
    }
}
