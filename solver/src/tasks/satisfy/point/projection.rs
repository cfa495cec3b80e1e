//! The shortest step that meets some linear conditions, by an active set method in doubles.
//!
//! The conditions are slightly elastic, so where they contradict each other the step is a compromise.

use crate::{
    algebra::ideal::{Budget, Outcome},
    tuning,
};

/// The step's product with `normal`, which has length 1, must be `least`, or for an inequality more.
#[derive(Clone)]
pub struct Demand {
    pub normal: Vec<f64>,
    pub least: f64,
    pub is_equation: bool,
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Each normal has so many `columns`.
pub fn project(demands: &[Demand], columns: usize, budget: &mut Budget) -> Outcome<Vec<f64>> {
    let mut active = Vec::from_iter((0..demands.len()).filter(|&row| demands[row].is_equation));
    let mut step = vec![0.0; columns];
    for _ in 0..=2 * demands.len() {
        let count = active.len();
        budget.spend(
            (20 + (count * count * (count + columns) + demands.len() * columns) / 8) as u64,
        )?;
        let multipliers = multipliers(demands, &active);
        // An inequality that pulls the wrong way would hold without being active.
        let pulling =
            (0..count).filter(|&k| !demands[active[k]].is_equation && multipliers[k] < 0.0);
        if let Some(worst) = pulling.min_by(|&a, &b| multipliers[a].total_cmp(&multipliers[b])) {
            active.remove(worst);
            continue;
        }
        for (column, entry) in step.iter_mut().enumerate() {
            let parts = active.iter().zip(&multipliers);
            *entry = parts
                .map(|(&row, by)| by * demands[row].normal[column])
                .sum();
        }
        let lack = |row: usize| demands[row].least - dot(&demands[row].normal, &step);
        let unmet = (0..demands.len()).filter(|row| !active.contains(row) && lack(*row) > 0.0);
        match unmet.max_by(|&a, &b| lack(a).total_cmp(&lack(b))) {
            Some(row) => active.push(row),
            None => break,
        }
    }
    Ok(step)
}

/// Of the `active` normals, in the shortest step that meets their demands as equations.
fn multipliers(demands: &[Demand], active: &[usize]) -> Vec<f64> {
    let count = active.len();
    let line = |(k, &row): (usize, &usize)| {
        let product = |&other: &usize| dot(&demands[row].normal, &demands[other].normal);
        let mut line = Vec::from_iter(active.iter().map(product));
        line[k] += tuning::ELASTICITY;
        line.push(demands[row].least);
        line
    };
    // The matrix is positive definite, so elimination needs no pivoting.
    let mut lines = Vec::from_iter(active.iter().enumerate().map(line));
    for k in 0..count {
        let pivot = lines[k].clone();
        for (_, line) in lines.iter_mut().enumerate().filter(|entry| entry.0 != k) {
            let share = line[k] / pivot[k];
            for (entry, by) in line.iter_mut().zip(&pivot) {
                *entry -= share * by;
            }
        }
    }
    Vec::from_iter((0..count).map(|k| lines[k][count] / lines[k][k]))
}
