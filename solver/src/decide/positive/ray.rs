//! Finds weights, none negative and not all zero, that solve homogeneous linear equations exactly.
//!
//! Such weights are a ray along which a linear program is unbounded, whatever its right-hand side.
//! So the simplex method gets an arbitrary positive one, on which it does not stall.

use super::rows::{Echelon, Row};
use crate::algebra::ideal::{Budget, Outcome};
use rug::{Integer, Rational};

/// The column of the right-hand side.
const RIGHT: usize = usize::MAX;

/// The columns whose weights are positive, with those.
pub type Ray = Vec<(usize, Rational)>;

/// There is a column for each entry of `is_preferred`. If any ray has a preferred one, this one has.
pub fn ray(mut rows: Vec<Row>, is_preferred: &[bool], budget: &mut Budget) -> Outcome<Option<Ray>> {
    let is_free = prune(&mut rows, is_preferred.len(), budget)?;
    let mut echelon = Echelon::of(&rows, budget)?;
    for (position, row) in echelon.rows.iter_mut().enumerate() {
        let scattered = 64 + position * 37 % 61;
        let own = row.at(echelon.pivots[position]).expect("it has its pivot");
        row.0.push((RIGHT, Integer::from(own * scattered)));
    }
    let free = Vec::from_iter((0..is_free.len()).filter(|&column| is_free[column]));
    let preferred = Vec::from_iter(free.iter().copied().filter(|&column| is_preferred[column]));
    match maximise(&mut echelon, &preferred, budget)? {
        None => maximise(&mut echelon, &free, budget),
        found => Ok(found),
    }
}

/// Takes out the columns that some row of one sign forces to zero, and says which are left.
fn prune(rows: &mut Vec<Row>, columns: usize, budget: &mut Budget) -> Outcome<Vec<bool>> {
    let mut is_free = vec![true; columns];
    loop {
        let count = rows.len();
        for row in rows.iter_mut() {
            budget.spend(1 + row.0.len() as u64)?;
            row.0.retain(|entry| is_free[entry.0]);
            if row.has_one_sign() {
                row.0.drain(..).for_each(|entry| is_free[entry.0] = false);
            }
        }
        rows.retain(|row| !row.0.is_empty());
        if rows.len() == count {
            return Ok(is_free);
        }
    }
}

/// The ray along which the sum of the `wanted` weights grows without bound, if there is one.
fn maximise(echelon: &mut Echelon, wanted: &[usize], budget: &mut Budget) -> Outcome<Option<Ray>> {
    let mut gains = Row(wanted.iter().map(|&column| (column, 1.into())).collect());
    for (row, &column) in echelon.rows.iter().zip(&echelon.pivots) {
        gains.eliminate(column, row, budget)?;
    }
    loop {
        let gainful = gains.0.iter().filter(|gain| gain.0 != RIGHT && gain.1 > 0);
        let Some(&(entering, _)) = gainful.rev().max_by_key(|gain| &gain.1) else {
            return Ok(None);
        };
        let room = |(position, row): (usize, &Row)| {
            let rate = row.at(entering).filter(|rate| **rate > 0)?;
            let right = row.at(RIGHT).unwrap_or(&Integer::ZERO).clone();
            Some((Rational::from((right, rate)), position))
        };
        let Some((_, leaving)) = echelon.rows.iter().enumerate().filter_map(room).min() else {
            return Ok(Some(along(echelon, entering)));
        };
        echelon.pivot(leaving, entering, budget)?;
        gains.eliminate(entering, &echelon.rows[leaving], budget)?;
    }
}

/// The weights that go with the weight 1 on a column in which no row is positive.
fn along(echelon: &Echelon, column: usize) -> Ray {
    let weight = |(row, &pivot): (&Row, &usize)| {
        Some((pivot, -Rational::from((row.at(column)?, row.at(pivot)?))))
    };
    let others = echelon.rows.iter().zip(&echelon.pivots).filter_map(weight);
    others.chain([(column, 1.into())]).collect()
}
