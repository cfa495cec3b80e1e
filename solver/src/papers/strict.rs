//! Xu and Yap's strict Jacobian test, with their uniqueness theorem.
//!
//! JC needs every matrix of the interval Jacobian to be regular. The strict test needs that only
//! of the Jacobians that occur, which a cover by small boxes shows. That alone allows several
//! roots, but together with Miranda's signs on the same box it leaves exactly one.

use super::predicates::Predicates;
use crate::{
    arithmetic::{Interval, Real},
    engine::subdivision::Part,
    expression::tape::{Op, Tape},
};
use miranda_traces::{Binary, Bisection, Function, Node, Statement, Uniqueness};

/// With more parts than this, it is cheaper to subdivide the box itself.
const MOST_PARTS: usize = 64;
/// Keeps a root step, which has a matrix for each part, well within a frame.
const MOST_BYTES: usize = 1 << 20;

pub fn test<R: Real>(tests: &mut Predicates<R>, ranges: &[Interval<R>]) -> Option<Uniqueness> {
    let (inverse, faces) = tests.signs(ranges)?;
    let matrix = ranges.len().pow(2) * (R::bits() as usize / 8 + 8);
    let most = MOST_PARTS.min(MOST_BYTES / matrix);
    let (mut cover, mut bisections, mut parts) = (vec![ranges.to_vec()], Vec::new(), Vec::new());
    while let Some(ranges) = cover.get(parts.len()).cloned() {
        if let Some((inverse, dominance)) = tests.regular(&ranges) {
            parts.push((inverse.preconditioner(&tests.probe.system), dominance));
            continue;
        }
        (cover.len() < most).then_some(())?;
        let cell = parts.len();
        let mut upper = Part {
            node: cell,
            depth: 0,
            ranges,
        };
        let (variable, at) = sharpest_cut(tests, &upper)?;
        bisections.push(Bisection {
            cell,
            variable,
            at: at.to_dyadic(),
        });
        (cover[cell][variable].hi, upper.ranges[variable].lo) = (at.clone(), at);
        cover.push(upper.ranges);
    }
    Some(Uniqueness::Strict {
        preconditioner: inverse.preconditioner(&tests.probe.system),
        faces,
        bisections,
        parts,
    })
}

/// The bisection whose halves have the narrowest Jacobians. A side on which the equations depend
/// much, but linearly, gains nothing.
fn sharpest_cut<R: Real>(tests: &mut Predicates<R>, part: &Part<R>) -> Option<(usize, R)> {
    let mut judge = |axis: usize| {
        let at = part.middle(&tests.probe.system, axis)?;
        let (mut lower, mut upper) = (part.ranges.clone(), part.ranges.clone());
        (lower[axis].hi, upper[axis].lo) = (at.clone(), at.clone());
        Some((
            tests.blur(&lower, &part.ranges)? + tests.blur(&upper, &part.ranges)?,
            axis,
            at,
        ))
    };
    let best = (0..part.ranges.len())
        .filter_map(&mut judge)
        .min_by(|a, b| a.0.total_cmp(&b.0));
    best.map(|(_, axis, at)| (axis, at))
}

/// Whether no node of the statement, constant or not, has a kink or an unbounded slope on the box.
pub fn is_smooth<R: Real>(statement: &Statement, tape: &Tape<R>, over: &[Interval<R>]) -> bool {
    let (mut values, mut total) = (tape.blank_values(), Vec::new());
    values[..over.len()].clone_from_slice(over);
    tape.enclose(&mut values, &mut total);
    let bounded = |op: Op, u: usize, v: usize| {
        let slopes = op.slopes(&values[u], &values[v]);
        slopes.iter().all(Interval::is_bounded)
    };
    let smooth = |node: &Node| match *node {
        Node::Unary(Function::Abs, _) | Node::Binary(Binary::Min | Binary::Max, ..) => false,
        Node::Variable | Node::Pi | Node::Sum(..) => true,
        Node::Product(u, v) => bounded(Op::Product, u, v),
        Node::Power(u, exponent) => bounded(Op::Power(exponent), u, u),
        Node::Unary(function, u) => bounded(Op::Unary(function), u, u),
        Node::Binary(operation, u, v) => bounded(Op::Binary(operation), u, v),
    };
    !total.contains(&false) && statement.nodes.iter().all(smooth)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Options, Problem, engine::goal::Goal};
    use miranda_traces::Header;

    /// Whether the ordinary and the strict test hold on a box.
    fn verdicts(equations: &[&str], ranges: &[(f64, f64)]) -> [bool; 2] {
        let builder = Problem::builder().variable("[-9, 9]");
        let problem = equations
            .iter()
            .fold(builder, |b, e| b.constraint(*e))
            .build()
            .unwrap();
        let header = Header {
            statement: problem.statement,
            cells: Vec::new(),
            extrema: Vec::new(),
        };
        let options = Options::default();
        let goal = Goal::new(&header, &options, std::time::Instant::now());
        let ranges: Vec<_> = ranges
            .iter()
            .map(|&(lo, hi)| Interval::new(lo, hi))
            .collect();
        [false, true].map(|strict| Predicates::<f64>::new(&goal, 0, strict).uniqueness(&ranges))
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
