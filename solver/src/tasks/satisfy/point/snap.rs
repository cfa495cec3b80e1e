//! Turns a point in doubles, which nearly meets the conditions, into one that meets them exactly.
//!
//! Coordinates become the simplest fractions within a tolerance, the coarsest that works. Where there
//! are equations, one unknown for each is left to follow the others.

use super::{
    Candidate, Seeker,
    projection::{Demand, project},
};
use crate::{
    algebra::ideal::{Budget, Outcome},
    arithmetic::Interval,
    expression::exact::simplest,
    tasks::satisfy::signs::Signs,
    tuning,
};
use rug::Rational;

/// A condition that is to be zero, and the position of the unknown that it is solved for.
type Pivot = (usize, usize);

impl Seeker<'_> {
    pub(super) fn snap(
        &mut self,
        point: &[f64],
        cuboid: &[Interval<f64>],
        budget: &mut Budget,
    ) -> Outcome<Option<Candidate>> {
        let scales = self.scales(point, cuboid);
        let tangents = self.tangents(point, &scales, budget)?;
        // Inequalities that leave no room between them are equations in disguise.
        let mut choices = vec![self.pivots(&tangents, false), self.pivots(&tangents, true)];
        choices.dedup();
        for tolerance in tuning::SNAP_TOLERANCES {
            let rounded = self.rounded(point, cuboid, tolerance);
            if let Some(found) = self.accept(rounded.clone(), budget)? {
                return Ok(Some(found));
            }
            for pivots in choices.iter().filter(|pivots| !pivots.is_empty()) {
                if let Some(found) = self.follow(rounded.clone(), point, pivots, &scales, budget)? {
                    return Ok(Some(found));
                }
            }
        }
        Ok(None)
    }

    /// The point with a simple multiple of π for each coordinate that is near one, if any is. That is
    /// where a wave has its crest.
    pub(super) fn on_angles(&self, point: &[f64], cuboid: &[Interval<f64>]) -> Option<Candidate> {
        self.terrain.has_angles().then_some(())?;
        let mut candidate = self.rounded(point, cuboid, tuning::ANGLE_TOLERANCE);
        for &unknown in &self.unknowns {
            let multiple = point[unknown] / std::f64::consts::PI;
            let radius = tuning::ANGLE_TOLERANCE;
            let multiple = simplest_within(multiple - radius, multiple + radius);
            if multiple != 0 && *multiple.denom() <= tuning::ANGLE_DENOMINATOR {
                candidate.at[unknown] =
                    Rational::from_f64(multiple.to_f64() * std::f64::consts::PI)?;
                candidate.angles.push((unknown, multiple));
            }
        }
        (!candidate.angles.is_empty()).then_some(candidate)
    }

    /// The simplest point within this share of each unknown's scale.
    pub(super) fn rounded(
        &self,
        point: &[f64],
        cuboid: &[Interval<f64>],
        tolerance: f64,
    ) -> Candidate {
        let mut at = vec![Rational::new(); point.len()];
        for (&unknown, scale) in self.unknowns.iter().zip(self.scales(point, cuboid)) {
            let radius = tolerance * scale;
            at[unknown] = simplest_within(point[unknown] - radius, point[unknown] + radius);
        }
        Candidate::rational(at)
    }

    /// Independent equations, and with `edges` also inequalities that the point is on the edge of.
    fn pivots(&self, tangents: &[Option<Demand>], edges: bool) -> Vec<Pivot> {
        let mut rows = Vec::new();
        for (number, (tangent, condition)) in tangents.iter().zip(&self.conditions).enumerate() {
            let Some(tangent) = tangent else { continue };
            let is_on_edge = tangent.least > -tuning::EDGE_DISTANCE;
            if tangent.is_equation || edges && is_on_edge && condition.wanted.meets(Signs::ZERO) {
                rows.push((!tangent.is_equation, number, tangent.normal.clone()));
            }
        }
        rows.sort_by_key(|row| row.0);

        let mut pivots = Vec::new();
        for position in 0..rows.len() {
            let (_, number, normal) = rows[position].clone();
            let size = |column: &usize| normal[*column].abs();
            // An unknown that stands in the node only as a term is a fraction if the others are.
            let merit = |column: &usize| match self.is_term(number, *column) {
                true => size(column) * tuning::TERM_PREFERENCE,
                false => size(column),
            };
            let columns = (0..normal.len()).filter(|column| size(column) > tuning::LEAST_PIVOT);
            let Some(column) = columns.max_by(|a, b| merit(a).total_cmp(&merit(b))) else {
                continue;
            };
            pivots.push((number, column));
            for (_, _, later) in &mut rows[position + 1..] {
                let share = later[column] / normal[column];
                for (entry, by) in later.iter_mut().zip(&normal) {
                    *entry -= share * by;
                }
            }
        }
        pivots
    }

    /// Whether the unknown at this position is an operand of a condition's node, and of none below it.
    fn is_term(&self, condition: usize, column: usize) -> bool {
        let expression = &self.conditions[condition].expression;
        let operands = &self.terrain.tape.operands;
        let inner = expression.inner.iter().map(|&id| id as usize);
        let users = inner.filter(|&id| operands[id].contains(&self.unknowns[column]));
        users.eq([expression.node])
    }

    /// Solves for the unknowns of the pivots, from `near`, with the others as they are `rounded`.
    fn follow(
        &mut self,
        mut rounded: Candidate,
        near: &[f64],
        pivots: &[Pivot],
        scales: &[f64],
        budget: &mut Budget,
    ) -> Outcome<Option<Candidate>> {
        let mut point = Vec::from_iter(rounded.at.iter().map(Rational::to_f64));
        let mut moving = vec![0.0; scales.len()];
        for &(_, column) in pivots {
            point[self.unknowns[column]] = near[self.unknowns[column]];
            moving[column] = scales[column];
        }
        if !self.solve(&mut point, pivots, &moving, budget)? {
            return Ok(None);
        }

        let mut solved = Vec::new();
        for &(number, column) in pivots {
            let unknown = self.unknowns[column];
            let radius = tuning::FRACTION_RADIUS * point[unknown].abs()
                + tuning::SETTLED_STEP * scales[column];
            rounded.at[unknown] = simplest_within(point[unknown] - radius, point[unknown] + radius);
            solved.push((unknown, self.conditions[number].expression.node));
        }
        if let Some(found) = self.accept(rounded.clone(), budget)? {
            return Ok(Some(found));
        }
        // A doubt about fractions that stand in for irrational numbers is no use.
        self.doubtful.take_if(|point| point.at == rounded.at);
        self.accept(Candidate { solved, ..rounded }, budget)
    }

    /// Newton's method on the pivots' conditions. Returns whether it has converged.
    fn solve(
        &self,
        point: &mut [f64],
        pivots: &[Pivot],
        scales: &[f64],
        budget: &mut Budget,
    ) -> Outcome<bool> {
        for _ in 0..tuning::FOLLOWING_STEPS {
            let mut tangents = self.tangents(point, scales, budget)?;
            let equation = |&(number, _): &Pivot| {
                tangents[number].take().map(|tangent| Demand {
                    is_equation: true,
                    ..tangent
                })
            };
            let Some(demands) = pivots.iter().map(equation).collect::<Option<Vec<_>>>() else {
                return Ok(false);
            };
            let step = project(&demands, scales.len(), budget)?;
            if !self.advance(point, &step, scales) {
                return Ok(false);
            }
            // The step that was just taken has doubled the digits.
            let is_small = |demand: &Demand| demand.least.abs() < tuning::LAST_NEWTON_STEP;
            if demands.iter().all(is_small) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The simplest fraction from `lo` to `hi`, which may be infinite.
pub fn simplest_within(lo: f64, hi: f64) -> Rational {
    let exact = |end: f64| Rational::from_f64(end.clamp(f64::MIN, f64::MAX)).unwrap_or_default();
    simplest_between(exact(lo), exact(hi))
}

/// Of equally simple ones, that which is nearest to zero.
pub fn simplest_between(lo: Rational, hi: Rational) -> Rational {
    match hi < 0 {
        true => -simplest(-hi, -lo),
        false => simplest(lo, hi),
    }
}
