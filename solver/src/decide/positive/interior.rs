//! Finds positive semidefinite matrices, not all zero, that solve homogeneous linear equations A(X) = 0.
//!
//! It minimises θ ≥ 0 where A(X) = θ·A(I) and X has the trace of I, by the primal-dual method of
//! Helmberg, Rendl, Vanderbei and Wolkowicz (1996). That starts at X = I on the central path, which
//! leads to a solution of the greatest rank.

use super::dense::Dense;
use crate::{
    algebra::ideal::{Budget, Outcome},
    tuning,
};

/// So many operations on doubles are one unit of work.
const OPERATIONS_PER_UNIT: usize = 10;

/// One entry of one of the matrices.
#[derive(Clone, Copy)]
pub struct Place {
    pub block: usize,
    pub row: usize,
    pub column: usize,
}

/// The coefficients of an equation, by ascending block. They are symmetric.
pub type Equation = Vec<(Place, f64)>;

/// Matrices of these sizes, right to some digits. The equations must be independent.
pub fn solve(
    sizes: &[usize],
    equations: Vec<Equation>,
    budget: &mut Budget,
) -> Outcome<Option<Vec<Dense>>> {
    let mut path = Path::new(sizes, equations);
    let mut centring = tuning::LEAST_CENTRING;
    for _ in 0..tuning::INTERIOR_STEPS {
        budget.spend(path.work())?;
        let Some(length) = path.step(centring) else {
            break;
        };
        // After a short step, the point is far from the path.
        centring = (1.0 - length).max(tuning::LEAST_CENTRING);
        if path.shortfall() - path.gap() > tuning::SOLVED_SHORTFALL {
            return Ok(None);
        }
        if path.gap() < tuning::INTERIOR_GAP {
            break;
        }
    }
    let is_solved = path.shortfall() < tuning::SOLVED_SHORTFALL;
    path.primal.pop();
    Ok(is_solved.then_some(path.primal))
}

/// The last block is θ, and the last equation that of the trace.
struct Path {
    equations: Vec<Equation>,
    trace: f64,
    primal: Vec<Dense>,
    slack: Vec<Dense>,
}

impl Path {
    fn new(sizes: &[usize], mut equations: Vec<Equation>) -> Path {
        let diagonal = |block, row| Place {
            block,
            row,
            column: row,
        };
        let units = sizes.iter().chain(&[1]);
        let units = Vec::from_iter(units.map(|&size| Dense::diagonal(size, 1.0)));
        for equation in &mut equations {
            equation.push((diagonal(sizes.len(), 0), -apply(equation, &units)));
        }
        let mut trace = Equation::new();
        for (block, &size) in sizes.iter().enumerate() {
            trace.extend((0..size).map(|row| (diagonal(block, row), 1.0)));
        }
        Path {
            trace: trace.len() as f64,
            equations: [equations, vec![trace]].concat(),
            primal: units.clone(),
            slack: units,
        }
    }

    fn shortfall(&self) -> f64 {
        self.primal[self.primal.len() - 1][(0, 0)]
    }

    /// The least θ is within this of the present one.
    fn gap(&self) -> f64 {
        let pairs = self.primal.iter().zip(&self.slack);
        pairs.map(|(primal, slack)| primal.inner(slack)).sum()
    }

    fn work(&self) -> u64 {
        let cube = |block: &Dense| (block.size + 3).pow(3);
        let area = |(place, _): &(Place, f64)| self.primal[place.block].size.pow(2);
        let count = self.equations.len();
        let entries = self.equations.iter().flatten();
        let blocks: usize = self.primal.iter().map(cube).sum();
        let schur: usize = entries.map(|entry| area(entry) + count).sum();
        ((20 * blocks + schur + count.pow(3) / 3) / OPERATIONS_PER_UNIT) as u64
    }

    /// Takes Newton's step to where the gap is this share of itself, and says how much of it.
    fn step(&mut self, centring: f64) -> Option<f64> {
        let target = centring * self.gap() / (self.trace + 1.0);
        let inverses = self
            .slack
            .iter()
            .map(|slack| Some(slack.factor()?.inverse()));
        let inverses: Vec<Dense> = inverses.collect::<Option<_>>()?;
        let right = |equation| -target * apply(equation, &inverses);
        let mut right = Vec::from_iter(self.equations.iter().map(right));
        *right.last_mut()? += self.trace;
        let multipliers = self.schur(&inverses).factor()?.solve(right);

        let mut slack_change = self.blank();
        for (equation, multiplier) in self.equations.iter().zip(multipliers) {
            for (place, by) in equation {
                slack_change[place.block][(place.row, place.column)] -= multiplier * by;
            }
        }
        let change = |(block, primal): (usize, &Dense)| {
            let bent = primal.times(&slack_change[block].times(&inverses[block]));
            let centre = Dense::diagonal(primal.size, 0.0).plus(target, &inverses[block]);
            centre.plus(-1.0, primal).plus(-1.0, &bent).symmetric()
        };
        let primal_change = Vec::from_iter(self.primal.iter().enumerate().map(change));
        let primal_length = advance(&mut self.primal, &primal_change)?;
        Some(primal_length.min(advance(&mut self.slack, &slack_change)?))
    }

    fn blank(&self) -> Vec<Dense> {
        let zero = |block: &Dense| Dense::diagonal(block.size, 0.0);
        self.primal.iter().map(zero).collect()
    }

    /// The lower triangle of the matrix of the traces of Aᵢ·X·Aⱼ·S⁻¹.
    fn schur(&self, inverses: &[Dense]) -> Dense {
        let mut schur = Dense::diagonal(self.equations.len(), 0.0);
        for (column, equation) in self.equations.iter().enumerate() {
            let mut image = self.blank();
            for (place, by) in equation {
                let (primal, inverse) = (&self.primal[place.block], &inverses[place.block]);
                for (row, entry) in primal.row(place.row).iter().enumerate() {
                    image[place.block].add_to_row(row, by * entry, inverse.row(place.column));
                }
            }
            for (row, other) in self.equations.iter().enumerate().skip(column) {
                schur[(row, column)] = apply(other, &image);
            }
            // The matrix gets singular towards the end of the path.
            schur[(column, column)] *= 1.0 + tuning::SCHUR_LIFT;
        }
        schur
    }
}

fn apply(equation: &Equation, blocks: &[Dense]) -> f64 {
    let term = |(place, by): &(Place, f64)| by * blocks[place.block][(place.row, place.column)];
    equation.iter().map(term).sum()
}

/// Adds as much of the change as keeps the blocks well within the positive definite, and says how much.
fn advance(blocks: &mut [Dense], changes: &[Dense]) -> Option<f64> {
    let mut length: f64 = 1.0;
    for (block, change) in blocks.iter().zip(changes) {
        while block
            .plus(length / tuning::STEP_SHARE, change)
            .factor()
            .is_none()
        {
            length *= tuning::STEP_SHRINKING;
            (length > tuning::LEAST_STEP).then_some(())?;
        }
    }
    for (block, change) in blocks.iter_mut().zip(changes) {
        *block = block.plus(length, change);
    }
    Some(length)
}
