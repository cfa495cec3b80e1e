//! Chooses, among the nodes that are known to be zero, one for each unknown so that together they
//! have a simple zero.

use super::{
    knowledge::{Knowledge, below, operation},
    workshop::Workshop,
};
use crate::{arithmetic::Interval, tuning};
use miranda_traces::{Node, NodeId};
use std::collections::HashMap;

type Gradient = Vec<Interval<f64>>;

/// A zero, and the part of its gradient that the chosen ones do not have.
struct Candidate {
    node: NodeId,
    direction: Vec<f64>,
    /// How much the gradient varies over the box.
    variation: f64,
}

impl Candidate {
    /// How surely its direction is new. All that are sure enough count alike.
    fn merit(&self) -> f64 {
        let merit = dot(&self.direction, &self.direction).sqrt() / self.variation;
        if merit.is_nan() {
            0.0
        } else {
            merit.min(tuning::SURE_DIRECTION)
        }
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// `free` has only the ranges of the unknowns, so that each gradient holds on all of the box. Of equally
/// good `zeros`, the first is taken.
pub fn choose(workshop: &Workshop, free: &mut Knowledge, zeros: &[NodeId]) -> Option<Vec<NodeId>> {
    let basis = independent(workshop, free, zeros);
    (basis.len() == workshop.statement().unknowns).then_some(basis)
}

/// As `choose`, but only as many as are surely independent.
pub fn independent(workshop: &Workshop, free: &mut Knowledge, zeros: &[NodeId]) -> Vec<NodeId> {
    let gradients = gradients(workshop, free, zeros);
    let mut candidates = Vec::new();
    for &node in zeros {
        let gradient = &gradients[&node];
        if gradient.iter().all(Interval::is_bounded) && free.defines(&workshop.pool, &[node]) {
            let noise =
                |slope: &Interval<f64>| slope.width() + slope.magnitude() * tuning::GRADIENT_NOISE;
            candidates.push(Candidate {
                node,
                direction: gradient.iter().map(Interval::mid).collect(),
                variation: gradient.iter().map(noise).sum(),
            });
        }
    }

    let mut basis = Vec::new();
    for _ in 0..workshop.statement().unknowns {
        let better = |a: usize, b: usize| {
            if candidates[b].merit() > candidates[a].merit() {
                b
            } else {
                a
            }
        };
        let best = (0..candidates.len()).reduce(better);
        let Some(best) = best.filter(|&best| candidates[best].merit() > 1.0) else {
            break;
        };
        let best = candidates.remove(best);
        for other in &mut candidates {
            let share =
                dot(&other.direction, &best.direction) / dot(&best.direction, &best.direction);
            other
                .direction
                .iter_mut()
                .zip(&best.direction)
                .for_each(|(a, b)| *a -= share * b);
            other.variation += share.abs() * best.variation;
        }
        basis.push(best.node);
    }
    basis.sort_unstable();
    basis
}

fn gradients(
    workshop: &Workshop,
    free: &mut Knowledge,
    nodes: &[NodeId],
) -> HashMap<NodeId, Gradient> {
    let pool = &workshop.pool;
    let unknowns = workshop.statement().unknowns;
    let mut all: HashMap<NodeId, Gradient> = HashMap::new();
    for id in below(pool, nodes, |_| true) {
        let node = pool.node_at(id);
        let edges: Vec<(NodeId, Interval<f64>)> = match (node, operation(node)) {
            (Node::Sum(_, terms), _) => terms
                .iter()
                .map(|(by, u)| (*u, Interval::rational(&by.0)))
                .collect(),
            (_, Some((operation, operands))) => {
                let [u, v] = operands.map(|operand| free.range(pool, operand));
                let slopes = operation.slopes(&u, &v).map(|slope| slope.convert());
                operands.into_iter().zip(slopes).collect()
            }
            _ => Vec::new(),
        };
        let mut gradient =
            Gradient::from_iter((0..unknowns).map(|axis| Interval::of(f64::from(axis == id))));
        for (operand, slope) in edges {
            for (total, part) in gradient.iter_mut().zip(&all[&operand]) {
                *total = total.add(&part.mul(&slope));
            }
        }
        all.insert(id, gradient);
    }
    all
}
