//! Finds the critical points on the face of the box on which a witness lies.
//!
//! The variables at an end of their range are fixed there, which leaves the interior, a facet, an
//! edge or any face between. The gradient in the others is a square system for the root solver.

use super::witness::{Best, rational};
use crate::{
    Error, Options, Width,
    assignment::Assignment,
    engine::budget::Budget,
    expression::gradient::{Graph, has_gradient, renumbered},
    proof::{census::Isolated, ledger::plain_header},
    tasks::trial::Trial,
    tuning,
};
use miranda_traces::{Goal, Node, NodeId, Statement, Variable};
use rug::{Float, Rational};

/// How far from a point critical points are sought.
#[derive(Clone, Copy)]
pub enum Reach {
    Near,
    /// On all of its face, and some way beyond the edges.
    Face,
}

/// Offers the critical points as witnesses. One beyond an edge leads on to the smaller face there.
pub fn refine(best: &mut Best, reach: Reach, assignment: &Assignment) -> Result<(), Error> {
    let mut starts = Vec::from_iter(best.witness.as_ref().map(|found| found.point.clone()));
    for _ in 0..tuning::CRITICAL_FACES {
        let Some(point) = starts.pop() else {
            break;
        };
        for critical in critical_points(best, point, reach, assignment)? {
            let nearest = best.clamp(critical.clone());
            if nearest != critical {
                starts.push(nearest);
            }
            best.offer(critical);
        }
    }
    Ok(())
}

fn critical_points(
    best: &Best,
    point: Vec<Rational>,
    reach: Reach,
    assignment: &Assignment,
) -> Result<Vec<Vec<Rational>>, Error> {
    let varies = below(best.statement, best.expression);
    let free = (0..point.len()).filter(|&id| varies[id] && !best.ends[id].is_end(&point[id]));
    let free: Vec<_> = free.collect();
    let mut nodes = best.statement.nodes.iter().zip(&varies);
    if free.is_empty() || nodes.any(|(node, is_used)| *is_used && !has_gradient(node)) {
        return Ok(Vec::new());
    }
    let header = plain_header(gradient_system(best, &point, &free, &varies, reach));
    // The value changes with the square of the distance from a critical point.
    let width = assignment.options.tolerance.0.clone().sqrt() >> tuning::CRITICAL_SPARE_BITS;
    let options = Options {
        width: Some(Width(width)),
        max_precision: tuning::FIRST_WIDE_BITS,
        threads: 1,
        ..assignment.options.clone()
    };
    let gradient = Assignment::new(&header, &options, &assignment.clock);
    let roots = Trial::run(&gradient, 0, Budget::new(tuning::CRITICAL_WORK))?.roots;
    let located = |root: &Isolated| {
        let mut critical = point.clone();
        for (&id, range) in free.iter().zip(&root.existence) {
            let centre = Float::with_val(range.lo.prec(), &range.lo + &range.hi) >> 1u32;
            critical[id] = rational(&centre).unwrap_or_default();
        }
        critical
    };
    Ok(roots.iter().map(located).collect())
}

/// Which nodes the expression is made of.
fn below(statement: &Statement, expression: NodeId) -> Vec<bool> {
    let mut used = vec![false; statement.nodes.len()];
    used[expression] = true;
    for id in (0..=expression).rev() {
        if used[id] {
            statement.nodes[id]
                .operands()
                .iter()
                .for_each(|&u| used[u] = true);
        }
    }
    used
}

/// The derivatives in the `free` variables, over a box around the point.
fn gradient_system(
    best: &Best,
    point: &[Rational],
    free: &[usize],
    used: &[bool],
    reach: Reach,
) -> Statement {
    let mut graph = Graph(vec![Node::Variable; free.len()]);
    let mut copy = vec![0; used.len()];
    for (id, node) in best
        .statement
        .nodes
        .iter()
        .enumerate()
        .filter(|node| used[node.0])
    {
        copy[id] = match (free.binary_search(&id), node) {
            (Ok(position), _) => position,
            (_, Node::Variable) => graph.constant(point[id].clone()),
            _ => graph.push(renumbered(node, &copy)),
        };
    }
    let equations = graph.gradient(copy[best.expression]);
    let variable = |&id: &usize| {
        let (ends, at) = (&best.ends[id], &point[id]);
        let radius = match (reach, &ends.lower, &ends.upper) {
            (Reach::Near, ..) => ends.scale(at) >> tuning::NEAR_REACH_BITS,
            (Reach::Face, Some(lower), Some(upper)) => Rational::from(upper - lower).abs() * 2u32,
            (Reach::Face, ..) => ends.scale(at) << tuning::FAR_REACH_BITS,
        };
        Variable {
            name: best.statement.variables[id].name.clone(),
            lower: Some(graph.constant(at.clone() - &radius)),
            upper: Some(graph.constant(at + radius)),
        }
    };
    Statement {
        variables: free.iter().map(variable).collect(),
        unknowns: free.len(),
        nodes: graph.0,
        goal: Goal::Roots {
            equations,
            inequalities: Vec::new(),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        arithmetic::{Interval, Real},
        expression::tape::Tape,
    };

    #[test]
    fn derivatives_agree_with_difference_quotients() {
        let unary = "sqrt exp ln sin cos tan asin acos atan sinh cosh tanh asinh atanh abs";
        let unary = unary.split(' ').map(|name| format!("{name}(x*y)"));
        let others = [
            "acosh(1+x/y)",
            "min(x,y^2)",
            "max(x,y^2)",
            "atan2(x,y)",
            "x^y",
            "x^5/y^3",
        ];
        for expression in unary.chain(others.map(String::from)) {
            let region = crate::Problem::builder()
                .variable("x in [0,1]")
                .variable("y in [0,1]");
            let statement = miranda_model::read_range(&expression, &region.input).unwrap();
            let mut best = Best::new(&statement, 0, &Options::default());
            let point = vec![Rational::from((3, 8)), Rational::from((3, 4))];
            let system = gradient_system(
                &best,
                &point,
                &[0, 1],
                &below(&statement, best.expression),
                Reach::Near,
            );
            let tape = Tape::<f64>::new(&system, &[]);
            let mut values = tape.blank_values();
            (values[0], values[1]) = (Interval::of(0.375), Interval::of(0.75));
            tape.enclose(&mut values, &mut Vec::new());
            for axis in 0..2 {
                let mut moved = point.clone();
                moved[axis] += Rational::from(1) >> 50u32;
                let [here, there] =
                    [&point, &moved].map(|at| best.evaluate(at.clone()).unwrap().value);
                let quotient = ((there - here) << 50u32).to_f64();
                let derivative = values[system.equations()[axis]].mid().to_f64();
                assert!(
                    (derivative - quotient).abs() < 1e-10,
                    "{expression}, axis {axis}"
                );
            }
        }
    }
}
