//! One point of the unknowns, of which a box and perhaps exact coordinates are known.
//!
//! Unlike a solution, the point may be one at which a node is undefined. So here a node's bound,
//! value and exact value hold only if the node is defined, and that is proved apart.

use crate::arithmetic::Interval;
use crate::cuboid::Cuboid;
use crate::exact::{self, Exact};
use crate::graph::Graph;
use crate::state::State;
use miranda_traces::{NodeId, Ratio};
use rug::Float;
use std::collections::BTreeSet;

pub struct Point<'a> {
    pub state: State<'a, Float>,
    exact: Vec<Option<Exact>>,
    /// The nodes that are proved to be defined so far.
    defined: Vec<bool>,
    /// Pairs of nodes that are proved to be equal, in both orders.
    equal: BTreeSet<[NodeId; 2]>,
}

impl<'a> Point<'a> {
    /// `variables` has the ranges of the unknowns, and then those of the parameters.
    pub fn new(graph: &'a Graph<'a, Float>, variables: Cuboid) -> Self {
        Point {
            state: State::new(graph, variables),
            exact: vec![None; graph.nodes.len()],
            defined: vec![false; graph.nodes.len()],
            equal: BTreeSet::new(),
        }
    }

    /// Takes the coordinates that are known exactly, and narrows each node whose value is then
    /// rational.
    pub fn fix(&mut self, coordinates: &[Option<Exact>]) {
        let graph = self.state.graph;
        self.exact = exact::evaluate(&graph.nodes, coordinates, graph.bits, graph.meter);
        for (id, exact) in self.exact.iter().enumerate() {
            if let Some(rational) = exact.as_ref().and_then(Exact::rational) {
                let value = Interval::rational(rational, graph.bits);
                self.state.narrow(id, &value);
            }
        }
    }

    /// As `fix`, for a rational point.
    pub fn fix_at(&mut self, witness: &[Ratio]) {
        let coordinates = witness.iter().map(|at| Some(Exact::new(&at.0, 0)));
        self.fix(&Vec::from_iter(coordinates));
    }

    pub fn equate(&mut self, a: NodeId, b: NodeId) {
        self.equal.extend([[a, b], [b, a]]);
    }

    /// Whether the nodes, and all below them, are proved to be defined and continuous here.
    pub fn defines(&mut self, nodes: &[NodeId]) -> bool {
        let graph = self.state.graph;
        for id in graph.below(nodes, |id| !self.defined[id]) {
            self.defined[id] = self.defined[id]
                || self.state.value(id).is_some()
                    && graph.is_continuous(id, self.state.remembered());
            if !self.defined[id] {
                return false;
            }
        }
        true
    }

    /// Whether the node is 0, if it is defined.
    pub fn vanishes(&mut self, id: NodeId) -> bool {
        self.state.value(id).is_some_and(|value| value.is_zero())
    }

    /// Encloses `a` - `b`. `None` if one of them is undefined.
    pub fn difference(&mut self, a: NodeId, b: NodeId) -> Option<Interval<Float>> {
        let difference = self.state.value(a)?.sub(&self.state.value(b)?);
        let are_equal = a == b
            || self.equal.contains(&[a, b])
            || self.exact[a].is_some() && self.exact[a] == self.exact[b];
        Some(match are_equal {
            true => self.state.graph.integer(0),
            false => difference,
        })
    }
}
