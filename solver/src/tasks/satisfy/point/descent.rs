//! Newton's method for equations and inequalities together: each step is the shortest that meets
//! their tangents. It aims inside the inequalities by a margin, which shrinks from step to step.

use super::{
    Seeker,
    projection::{Demand, dot, project},
    terrain::enclose,
};
use crate::{
    algebra::ideal::{Budget, Outcome},
    arithmetic::Interval,
    tasks::satisfy::{
        signs::Signs,
        slopes::{slopes, slopes_work},
    },
    tuning,
};

impl Seeker<'_> {
    /// Moves the point towards the conditions, and says whether it has come near to meeting all.
    pub(super) fn descend(
        &self,
        point: &mut [f64],
        cuboid: &[Interval<f64>],
        budget: &mut Budget,
    ) -> Outcome<bool> {
        let mut margin = tuning::FIRST_MARGIN;
        let mut distance = f64::INFINITY;
        for _ in 0..tuning::DESCENT_STEPS {
            let scales = self.scales(point, cuboid);
            let tangents = self.tangents(point, &scales, budget)?;
            let mut demands = Vec::from_iter(tangents.into_iter().flatten());
            let lack = |demand: &Demand| match demand.is_equation {
                true => demand.least.abs(),
                false => demand.least,
            };
            distance = demands.iter().map(lack).fold(0.0, f64::max);
            let is_met = |demand: &Demand| match demand.is_equation {
                true => demand.least.abs() < tuning::SETTLED_STEP,
                false => demand.least < -margin / 2.0,
            };
            if demands.iter().all(is_met) {
                break;
            }
            for demand in demands.iter_mut().filter(|demand| !demand.is_equation) {
                demand.least += margin;
            }
            let step = project(&demands, scales.len(), budget)?;
            if !self.advance(point, &step, &scales) {
                break;
            }
            margin *= tuning::MARGIN_DECAY;
        }
        Ok(distance < tuning::NEAR_DISTANCE)
    }

    /// Takes a step in the scaled unknowns, or a part of a long one. Returns whether it is a number.
    pub(super) fn advance(&self, point: &mut [f64], step: &[f64], scales: &[f64]) -> bool {
        let length = dot(step, step).sqrt();
        let share = (tuning::LONGEST_STEP / length).min(1.0);
        let moved = |(k, &unknown): (usize, &usize)| point[unknown] + share * step[k] * scales[k];
        let moved = Vec::from_iter(self.unknowns.iter().enumerate().map(moved));
        let is_finite = moved.iter().all(|at| at.abs() < f64::MAX.sqrt());
        if is_finite {
            for (&unknown, at) in self.unknowns.iter().zip(moved) {
                point[unknown] = at;
            }
        }
        is_finite
    }

    /// For each of the group's unknowns, the length that counts as 1.
    pub(super) fn scales(&self, point: &[f64], cuboid: &[Interval<f64>]) -> Vec<f64> {
        let scale = |&unknown: &usize| {
            let size = point[unknown].abs();
            let least = (size * tuning::LEAST_SCALE).max(f64::MIN_POSITIVE.sqrt());
            cuboid[unknown].width().min(1.0 + size).max(least)
        };
        self.unknowns.iter().map(scale).collect()
    }

    /// What each condition demands of a step in the scaled unknowns, if it has a tangent at the point.
    pub(super) fn tangents(
        &self,
        point: &[f64],
        scales: &[f64],
        budget: &mut Budget,
    ) -> Outcome<Vec<Option<Demand>>> {
        let tape = &self.terrain.tape;
        let expressions = self
            .conditions
            .iter()
            .map(|condition| &condition.expression);
        let slope_work: u64 = expressions.map(slopes_work).sum();
        budget.spend(self.terrain.sweep_work() + slope_work)?;
        let ranges = Vec::from_iter(point.iter().map(|&at| Interval::point(at)));
        let defined = enclose(tape, &ranges);
        let or_whole = |value: &Option<_>| value.unwrap_or_else(Interval::whole);
        let values = Vec::from_iter(defined.iter().map(or_whole));

        let tangent = |condition: &super::Condition| {
            let expression = &condition.expression;
            let value = defined[expression.node].as_ref()?.mid();
            (condition.wanted != Signs::NONZERO).then_some(())?;
            let mut normal = vec![0.0; scales.len()];
            for (&id, slope) in expression
                .variables
                .iter()
                .zip(slopes(tape, expression, &values))
            {
                let column = self.unknowns.binary_search(&(id as usize)).ok()?;
                normal[column] = slope.mid() * scales[column];
            }
            // In two stages, since the squares of the slopes may overflow.
            let greatest = normal.iter().fold(0.0, |most, entry| entry.abs().max(most));
            normal.iter_mut().for_each(|entry| *entry /= greatest);
            let length = match condition.wanted.meets(Signs::NEGATIVE) {
                true => -dot(&normal, &normal).sqrt(),
                false => dot(&normal, &normal).sqrt(),
            };
            normal.iter_mut().for_each(|entry| *entry /= length);
            let least = -value / greatest / length;
            least.is_finite().then_some(Demand {
                normal,
                least,
                is_equation: condition.wanted == Signs::ZERO,
            })
        };
        Ok(self.conditions.iter().map(tangent).collect())
    }
}
