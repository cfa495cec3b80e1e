//! The nodes of a statement with their constants rounded outward, ready for evaluation.

use super::{
    arithmetic::{Interval, Number, continuous, range},
    failure::{Limits, Result},
};
use miranda_traces::{Node, NodeId};

#[derive(Clone)]
pub struct Edge<N> {
    pub operand: NodeId,
    /// A sum's coefficient. For other nodes, a place for a slope.
    pub slope: Interval<N>,
}

pub struct Graph<'a, N> {
    pub bits: u32,
    pub nodes: Vec<&'a Node>,
    pub edges: Vec<Vec<Edge<N>>>,
    /// A sum's constant, or π.
    pub constants: Vec<Interval<N>>,
}

/// What is known of a node over a cuboid.
#[derive(Clone)]
pub struct Enclosure<N> {
    /// `None` if the node is defined nowhere on it.
    pub value: Option<Interval<N>>,
    /// The node, and all below it, are defined and continuous on all of it.
    pub total: bool,
}

impl<'a, N: Number> Graph<'a, N> {
    pub fn new(nodes: Vec<&'a Node>, bits: u32, limits: &Limits) -> Result<Self> {
        let zero = Interval::integer(0, bits);
        let (mut edges, mut constants, mut size) = (Vec::new(), Vec::new(), 0);
        for node in &nodes {
            let operands = node.operands();
            size += 2 * operands.len() + 4;
            limits.room(size, bits)?;
            let slope = |position: usize| match node {
                Node::Sum(_, terms) => Interval::rational(&terms[position].0.0, bits),
                _ => zero.clone(),
            };
            let edge = |(position, operand)| Edge {
                operand,
                slope: slope(position),
            };
            edges.push(operands.into_iter().enumerate().map(edge).collect());
            constants.push(match node {
                Node::Sum(constant, _) => Interval::rational(&constant.0, bits),
                Node::Pi => Interval::pi(bits),
                _ => zero.clone(),
            });
        }
        Ok(Graph {
            bits,
            nodes,
            edges,
            constants,
        })
    }

    /// The first and last operand of a node that has any.
    pub fn operands(&self, id: NodeId) -> [NodeId; 2] {
        let edges = &self.edges[id];
        [edges[0].operand, edges[edges.len() - 1].operand]
    }

    /// Encloses a node that is no variable, given enclosures of its operands.
    pub fn evaluate<'v>(
        &self,
        id: NodeId,
        value: impl Fn(NodeId) -> Option<&'v Interval<N>>,
        bound: &Interval<N>,
    ) -> Option<Interval<N>>
    where
        N: 'v,
    {
        if let Node::Pi | Node::Sum(..) = self.nodes[id] {
            let mut sum = self.constants[id].clone();
            for edge in &self.edges[id] {
                sum = sum.add(&value(edge.operand)?.mul(&edge.slope));
            }
            return Some(sum);
        }
        let [u, v] = self.operands(id);
        range(self.nodes[id], value(u)?, value(v)?, bound)
    }

    /// Encloses every node over a cuboid. `known` may give a node's value in place of evaluation.
    pub fn enclose(
        &self,
        variables: &[Interval<N>],
        known: impl Fn(NodeId) -> Option<Interval<N>>,
    ) -> Vec<Enclosure<N>> {
        let whole = Interval::whole(self.bits);
        let mut all: Vec<Enclosure<N>> = Vec::with_capacity(self.nodes.len());
        for (id, edges) in self.edges.iter().enumerate() {
            let of = |operand: NodeId| all[operand].value.as_ref();
            let given = variables.get(id).cloned().or_else(|| known(id));
            let value = given.or_else(|| self.evaluate(id, of, &whole));
            let mut total = value.is_some() && edges.iter().all(|edge| all[edge.operand].total);
            if total && !edges.is_empty() {
                let [u, v] = self.operands(id).map(of);
                total = u
                    .zip(v)
                    .is_some_and(|(u, v)| continuous(self.nodes[id], u, v));
            }
            all.push(Enclosure { value, total });
        }
        all
    }
}
