//! Finds the critical points on the face of the box on which a witness lies.
//!
//! The variables at an end of their range are fixed there, which leaves the interior, a facet, an
//! edge or any face between. The gradient in the others is a square system for the root solver.

use super::witness::{Best, rational};
use crate::{Error, Options, Width, tasks::trial::Trial};
use miranda_kernel::census::Isolated;
use miranda_traces::{Binary, Function, Goal, Header, Node, NodeId, Ratio, Statement, Variable};
use rug::{Float, Rational};
use std::time::Instant;

/// In units of about ten nanoseconds. Critical points that are not isolated use it up.
const MOST_WORK: u64 = 400_000;
const MOST_FACES: usize = 12;

/// How far from a point critical points are sought.
#[derive(Clone, Copy)]
pub enum Reach {
    Near,
    /// On all of its face, and some way beyond the edges.
    Face,
}

/// Offers the critical points as witnesses. One beyond an edge leads on to the smaller face there.
pub fn refine(
    best: &mut Best,
    reach: Reach,
    options: &Options,
    start: Instant,
) -> Result<(), Error> {
    let mut starts = Vec::from_iter(best.witness.as_ref().map(|found| found.point.clone()));
    for _ in 0..MOST_FACES {
        let Some(point) = starts.pop() else {
            break;
        };
        for critical in critical_points(best, point, reach, options, start)? {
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
    options: &Options,
    start: Instant,
) -> Result<Vec<Vec<Rational>>, Error> {
    let varies = below(best.statement, best.expression);
    let free = (0..point.len()).filter(|&id| varies[id] && !best.limits[id].is_end(&point[id]));
    let free: Vec<_> = free.collect();
    if free.is_empty() {
        return Ok(Vec::new());
    }
    let header = Header {
        statement: gradient_system(best, &point, &free, &varies, reach),
        cells: Vec::new(),
        extrema: Vec::new(),
    };
    // The value changes with the square of the distance from a critical point.
    let options = Options {
        width: Some(Width(options.tolerance.0.clone().sqrt() >> 16u32)),
        max_precision: 128,
        threads: 1,
        ..options.clone()
    };
    let roots = Trial::run(&header, 0, &options, start, MOST_WORK)?.roots;
    let located = |root: &Isolated| {
        let mut critical = point.clone();
        for (&id, range) in free.iter().zip(&root.existence) {
            let centre = Float::with_val(range.bits(), &range.lo + &range.hi) >> 1u32;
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
    let (mut copy, mut varying) = (vec![0; used.len()], vec![true; free.len()]);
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
    for node in &graph.0[free.len()..] {
        varying.push(node.operands().iter().any(|&u| varying[u]));
    }
    // Reverse mode: each node gathers the terms of the expression's derivative in it.
    let mut terms: Vec<Vec<(Ratio, NodeId)>> = vec![Vec::new(); varying.len()];
    terms[copy[best.expression]].push((Ratio(1.into()), graph.constant(1)));
    let mut equations = vec![0; free.len()];
    for id in (0..varying.len()).rev().filter(|&id| varying[id]) {
        let weight = graph.push(Node::Sum(Ratio(0.into()), std::mem::take(&mut terms[id])));
        match graph.0[id].clone() {
            Node::Variable => equations[id] = weight,
            Node::Sum(_, sum) => sum
                .into_iter()
                .for_each(|(by, u)| terms[u].push((by, weight))),
            node => {
                for (position, u) in node
                    .operands()
                    .into_iter()
                    .enumerate()
                    .filter(|u| varying[u.1])
                {
                    let partial = graph.partial(id, position);
                    terms[u].push((Ratio(1.into()), graph.push(Node::Product(weight, partial))));
                }
            }
        }
    }
    let variable = |&id: &usize| {
        let (limits, at) = (&best.limits[id], &point[id]);
        let radius = match (reach, &limits.lower, &limits.upper) {
            (Reach::Near, ..) => limits.scale(at) >> 10u32,
            (Reach::Face, Some(lower), Some(upper)) => Rational::from(upper - lower).abs() * 2u32,
            (Reach::Face, ..) => limits.scale(at) << 10u32,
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

fn renumbered(node: &Node, copy: &[NodeId]) -> Node {
    let mut node = node.clone();
    match &mut node {
        Node::Variable | Node::Pi => {}
        Node::Sum(_, terms) => terms.iter_mut().for_each(|term| term.1 = copy[term.1]),
        Node::Power(u, _) | Node::Unary(_, u) => *u = copy[*u],
        Node::Product(u, v) | Node::Binary(_, u, v) => (*u, *v) = (copy[*u], copy[*v]),
    }
    node
}

struct Graph(Vec<Node>);

impl Graph {
    fn push(&mut self, node: Node) -> NodeId {
        self.0.push(node);
        self.0.len() - 1
    }

    fn constant(&mut self, value: impl Into<Rational>) -> NodeId {
        self.push(Node::Sum(Ratio(value.into()), Vec::new()))
    }

    fn sum(&mut self, constant: i32, terms: &[(i32, NodeId)]) -> NodeId {
        let terms = terms.iter().map(|&(by, u)| (Ratio(by.into()), u)).collect();
        self.push(Node::Sum(Ratio(constant.into()), terms))
    }

    fn quotient(&mut self, u: NodeId, v: NodeId) -> NodeId {
        let reciprocal = self.push(Node::Power(v, -1));
        self.push(Node::Product(u, reciprocal))
    }

    /// 1 / (`constant` + `sign`·u²), or with `root` its square root.
    fn over_quadric(&mut self, constant: i32, sign: i32, u: NodeId, root: bool) -> NodeId {
        let square = self.push(Node::Power(u, 2));
        let quadric = self.sum(constant, &[(sign, square)]);
        let divisor = if root {
            self.push(Node::Unary(Function::Sqrt, quadric))
        } else {
            quadric
        };
        self.push(Node::Power(divisor, -1))
    }

    /// The derivative of an operation in one of its operands. It is undefined at a kink.
    fn partial(&mut self, id: NodeId, position: usize) -> NodeId {
        match self.0[id] {
            Node::Product(u, v) => [v, u][position],
            Node::Power(_, 0) => self.constant(0),
            Node::Power(_, 1) => self.constant(1),
            Node::Power(u, 2) => self.sum(0, &[(2, u)]),
            Node::Power(u, exponent) => {
                let lower = self.push(Node::Power(u, exponent - 1));
                self.sum(0, &[(exponent, lower)])
            }
            Node::Unary(function, u) => self.derivative(function, u, id),
            Node::Binary(operation, u, v) => self.binary_partial(operation, [u, v], id, position),
            Node::Variable | Node::Pi | Node::Sum(..) => unreachable!("not an operation"),
        }
    }

    /// `value` is the function at u.
    fn derivative(&mut self, function: Function, u: NodeId, value: NodeId) -> NodeId {
        let (factor, node) = match function {
            Function::Sqrt => {
                let twice = self.sum(0, &[(2, value)]);
                (1, self.push(Node::Power(twice, -1)))
            }
            Function::Exp => (1, value),
            Function::Ln => (1, self.push(Node::Power(u, -1))),
            Function::Sin => (1, self.push(Node::Unary(Function::Cos, u))),
            Function::Cos => (-1, self.push(Node::Unary(Function::Sin, u))),
            Function::Asin => (1, self.over_quadric(1, -1, u, true)),
            Function::Acos => (-1, self.over_quadric(1, -1, u, true)),
            Function::Atan => (1, self.over_quadric(1, 1, u, false)),
            Function::Sinh => (1, self.push(Node::Unary(Function::Cosh, u))),
            Function::Cosh => (1, self.push(Node::Unary(Function::Sinh, u))),
            Function::Tanh => {
                let cosh = self.push(Node::Unary(Function::Cosh, u));
                (1, self.push(Node::Power(cosh, -2)))
            }
            Function::Asinh => (1, self.over_quadric(1, 1, u, true)),
            Function::Acosh => (1, self.over_quadric(-1, 1, u, true)),
            Function::Atanh => (1, self.over_quadric(1, -1, u, false)),
            Function::Abs => (1, self.quotient(u, value)),
        };
        self.sum(0, &[(factor, node)])
    }

    fn binary_partial(
        &mut self,
        operation: Binary,
        operands: [NodeId; 2],
        value: NodeId,
        position: usize,
    ) -> NodeId {
        let ([u, v], own, other) = (operands, operands[position], operands[1 - position]);
        match (operation, position) {
            // 1 where the value is this operand's, and 0 where it is the other's.
            (Binary::Min | Binary::Max, _) => {
                let [share, all] = [value, own].map(|w| self.sum(0, &[(1, w), (-1, other)]));
                self.quotient(share, all)
            }
            (Binary::Atan2, _) => {
                let [first, last] = operands.map(|w| self.push(Node::Power(w, 2)));
                let (norm, across) = (
                    self.sum(0, &[(1, first), (1, last)]),
                    self.sum(0, &[([1, -1][position], other)]),
                );
                self.quotient(across, norm)
            }
            (Binary::Pow, 0) => {
                let product = self.push(Node::Product(v, value));
                self.quotient(product, u)
            }
            (Binary::Pow, _) => {
                let ln = self.push(Node::Unary(Function::Ln, u));
                self.push(Node::Product(value, ln))
            }
        }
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
