//! Damped Newton in doubles, which never leaves the inequalities. It proves nothing.

use super::starts::Starts;
use crate::{
    arithmetic::{Interval, Work},
    contract::system::System,
    isolate::jacobian::Jacobian,
    tuning,
};

pub struct Descent<'a> {
    system: &'a System<f64>,
    jacobian: Jacobian<f64>,
}

impl<'a> Descent<'a> {
    pub fn new(system: &'a System<f64>) -> Self {
        let jacobian = Jacobian::new(system);
        Descent { system, jacobian }
    }

    /// The point at which the steps become negligible, if they soon do.
    pub fn run(&mut self, mut point: Vec<f64>, within: &mut Starts) -> Option<Vec<f64>> {
        self.evaluate(&point)?;
        let scales = self.steepest_slopes();
        let mut residual = self.residual(&scales);
        let mut step = self.step(&point)?;
        let mut damping: f64 = 1.0;
        for _ in 0..tuning::STRAGGLER_STEPS {
            if self.is_negligible(&step, &point) {
                return Some(point);
            }
            let moved = point.iter().zip(&step).map(|(at, by)| at - damping * by);
            let next = Vec::from_iter(moved);
            let is_valid = within.admits(&next) && self.evaluate(&next).is_some();
            if is_valid && self.residual(&scales) < residual {
                residual = self.residual(&scales);
                step = self.step(&next)?;
                point = next;
                damping = (2.0 * damping).min(1.0);
            } else {
                damping /= 2.0;
            }
        }
        None
    }

    pub fn take_work(&mut self) -> Work {
        std::mem::take(&mut self.jacobian.work)
    }

    fn evaluate(&mut self, point: &[f64]) -> Option<()> {
        self.jacobian.evaluate(self.system, &as_box(point))
    }

    /// Of each equation at the last evaluation. They put the equations on one scale.
    fn steepest_slopes(&self) -> Vec<f64> {
        let steepest = |row: &Vec<(u32, Interval<f64>)>| {
            let sizes = row.iter().map(|entry| entry.1.magnitude());
            sizes.fold(f64::MIN_POSITIVE, f64::max)
        };
        self.jacobian.rows.iter().map(steepest).collect()
    }

    /// The sum of the scaled equations' squares at the last evaluation.
    fn residual(&self, scales: &[f64]) -> f64 {
        let values = self.jacobian.values(self.system).zip(scales);
        let scaled = values.map(|(value, scale)| value.mid() / scale);
        scaled.map(|value| value * value).sum()
    }

    /// Newton's step from the point of the last evaluation, with its sign reversed.
    fn step(&mut self, point: &[f64]) -> Option<Vec<f64>> {
        let inverse = self.jacobian.invert(self.system, &as_box(point))?;
        Some(inverse.solve(self.jacobian.values(self.system)).0)
    }

    fn is_negligible(&self, step: &[f64], point: &[f64]) -> bool {
        let sizes = point.iter().zip(&self.system.unit);
        let sizes = sizes.map(|(at, unit)| at.abs().max(*unit));
        let mut pairs = step.iter().zip(sizes);
        pairs.all(|(by, size)| by.abs() <= size * tuning::STRAGGLER_RADIUS / 2.0)
    }
}

fn as_box(point: &[f64]) -> Vec<Interval<f64>> {
    point.iter().copied().map(Interval::point).collect()
}
