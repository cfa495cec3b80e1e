//! Points of a box that meet the inequalities, spread evenly and the same on every run.
//!
//! Points drawn from the whole box might never meet them: nine unknowns are in order once in 362,880
//! draws. So one point wanders, a coordinate at a time, and takes each move that violates the
//! inequalities no more than before. That is slice sampling (Neal, 2003).

use crate::{
    arithmetic::{Interval, Work},
    contract::system::System,
    tuning,
};

pub struct Starts<'a> {
    system: &'a System<f64>,
    extent: &'a [Interval<f64>],
    point: Vec<f64>,
    /// The state of the generator.
    dice: u64,
    values: Vec<Interval<f64>>,
    work: Work,
}

impl<'a> Starts<'a> {
    pub fn new(system: &'a System<f64>, extent: &'a [Interval<f64>]) -> Self {
        Starts {
            system,
            extent,
            point: extent.iter().map(Interval::mid).collect(),
            dice: 0,
            values: system.tape.blank_values(),
            work: 0,
        }
    }

    /// `None` for as long as the point has not reached the inequalities.
    pub fn next(&mut self) -> Option<Vec<f64>> {
        let mut point = std::mem::take(&mut self.point);
        let mut violation = self.violation(&point);
        for _ in 0..tuning::SWEEPS_PER_START {
            for unknown in 0..point.len() {
                violation = self.shift(&mut point, unknown, violation);
            }
        }
        self.point = point;
        (violation == 0.0).then(|| self.point.clone())
    }

    /// Whether a point lies in the box and meets the inequalities.
    pub fn admits(&mut self, point: &[f64]) -> bool {
        let mut pairs = self.extent.iter().zip(point);
        pairs.all(|(side, at)| side.lo <= *at && *at <= side.hi) && self.violation(point) == 0.0
    }

    pub fn take_work(&mut self) -> Work {
        std::mem::take(&mut self.work)
    }

    /// Draws one coordinate anew, from a range that shrinks with each refusal. Returns the violation.
    fn shift(&mut self, point: &mut [f64], unknown: usize, violation: f64) -> f64 {
        let before = point[unknown];
        let Interval { mut lo, mut hi } = self.extent[unknown];
        for _ in 0..tuning::DRAWS_PER_SHIFT {
            let drawn = lo + self.share() * (hi - lo);
            point[unknown] = drawn;
            let after = self.violation(point);
            if after <= violation {
                return after;
            }
            match drawn < before {
                true => lo = drawn,
                false => hi = drawn,
            }
        }
        point[unknown] = before;
        violation
    }

    /// By how much the inequalities fail in all. Infinite where one is undefined.
    fn violation(&mut self, point: &[f64]) -> f64 {
        let system = self.system;
        for (value, at) in self.values.iter_mut().zip(point) {
            *value = Interval::point(*at);
        }
        self.work += point.len() as Work;
        let mut total = 0.0;
        for inequality in &system.constraints[system.equations..] {
            self.work += inequality.inner.len() as Work;
            for id in inequality.inner.iter().map(|&id| id as usize) {
                match system.tape.evaluate(id, &self.values, &Interval::whole()) {
                    Some(value) => self.values[id] = value,
                    None => return f64::INFINITY,
                }
            }
            total += (-self.values[inequality.node].hi).max(0.0);
        }
        total
    }

    /// From 0 to 1, by the upper bits of Knuth's linear congruential generator.
    fn share(&mut self) -> f64 {
        self.dice = self.dice.wrapping_mul(6_364_136_223_846_793_005);
        self.dice = self.dice.wrapping_add(1_442_695_040_888_963_407);
        (self.dice >> 11) as f64 / (1u64 << 53) as f64
    }
}
