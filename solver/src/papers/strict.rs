//! Xu and Yap's strict Jacobian test, with their uniqueness theorem.
//!
//! JC needs every matrix of the interval Jacobian to be regular. The strict test needs that only
//! of the Jacobians that occur, which a cover by small boxes shows. That alone allows several
//! roots, but together with Miranda's signs on the same box it leaves exactly one.

use super::predicates::Predicates;
use crate::{
    arithmetic::{Interval, Real},
    engine::branch::halving_point,
    tuning,
};
use miranda_traces::{Bisection, Uniqueness};

impl<R: Real> Predicates<'_, R> {
    /// The evidence that the box holds exactly one root.
    pub fn strict_test(&mut self, ranges: &[Interval<R>]) -> Option<Uniqueness> {
        let (inverse, faces) = self.signs(ranges)?;
        // The step has a matrix for each part, and must stay well within a frame.
        let entry_bytes = R::bits() as usize / 8 + size_of::<i64>();
        let most =
            tuning::STRICT_PARTS.min(tuning::PIECE_BYTES / (ranges.len().pow(2) * entry_bytes));
        let mut cover = vec![ranges.to_vec()];
        let mut bisections = Vec::new();
        let mut parts = Vec::new();
        while let Some(mut upper) = cover.get(parts.len()).cloned() {
            if let Some((inverse, dominance)) = self.regular(&upper) {
                parts.push((inverse.preconditioner(&self.probe.system), dominance));
                continue;
            }
            if cover.len() >= most {
                return None;
            }
            let cell = parts.len();
            let (variable, at) = self.sharpest_bisection(&upper)?;
            bisections.push(Bisection {
                cell,
                variable,
                at: at.to_dyadic(),
            });
            cover[cell][variable].hi = at.clone();
            upper[variable].lo = at;
            cover.push(upper);
        }
        let preconditioner = inverse.preconditioner(&self.probe.system);
        Some(Uniqueness::Strict {
            preconditioner,
            faces,
            bisections,
            parts,
        })
    }

    /// The one whose halves have the narrowest Jacobians. A side on which the equations depend
    /// much, but linearly, gains nothing.
    fn sharpest_bisection(&mut self, ranges: &[Interval<R>]) -> Option<(usize, R)> {
        let judge = |axis: usize| {
            let at = halving_point(&self.probe.system, axis, &ranges[axis])?;
            let mut lower = ranges.to_vec();
            let mut upper = ranges.to_vec();
            lower[axis].hi = at.clone();
            upper[axis].lo = at.clone();
            let blur = self.blur(&lower, ranges)? + self.blur(&upper, ranges)?;
            Some((blur, axis, at))
        };
        let best = (0..ranges.len())
            .filter_map(judge)
            .min_by(|a, b| a.0.total_cmp(&b.0));
        best.map(|(_, axis, at)| (axis, at))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        Options, Problem,
        assignment::{Assignment, Clock},
        proof::ledger::plain_header,
    };

    /// Whether the ordinary and the strict test hold on a box.
    fn verdicts(equations: &[&str], ranges: &[(f64, f64)]) -> [bool; 2] {
        let builder = Problem::builder().variable("[-9, 9]");
        let problem = equations
            .iter()
            .fold(builder, |b, e| b.constraint(*e))
            .build()
            .unwrap();
        let header = plain_header(problem.statement);
        let ranges: Vec<_> = ranges
            .iter()
            .map(|&(lo, hi)| Interval::new(lo, hi))
            .collect();
        [false, true].map(|strict_jacobian| {
            let options = Options {
                strict_jacobian,
                ..Options::default()
            };
            let assignment = Assignment::new(&header, &options, &Clock::start(&options));
            Predicates::<f64>::new(&assignment, 0).uniqueness(&ranges)
        })
    }

    #[test]
    fn it_succeeds_where_the_ordinary_test_fails() {
        // The derivative 3(x - 1)² + 1 is positive, but its enclosure holds zero.
        assert_eq!(
            verdicts(&["x^3 - 3*x^2 + 4*x = 1"], &[(-1.0, 2.0)]),
            [false, true]
        );
        let system = ["x^3 - 3*x^2 + 4*x + y/4 = 2", "y + sin(x)/4 = 0"];
        assert_eq!(
            verdicts(&system, &[(-0.5, 2.5), (-9.0, 9.0)]),
            [false, true]
        );
    }

    #[test]
    fn a_regular_jacobian_is_not_enough() {
        // exp(x + iy) = 1 has determinant exp(2x), and three roots in this box.
        let system = ["exp(x)*cos(y) = 1", "exp(x)*sin(y) = 0"];
        assert_eq!(
            verdicts(&system, &[(-0.1, 0.1), (-7.0, 7.0)]),
            [false, false]
        );
    }

    #[test]
    fn the_signs_are_not_enough() {
        assert_eq!(verdicts(&["x^3 = x"], &[(-1.5, 4.0)]), [false, false]);
    }
}
