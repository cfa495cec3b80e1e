//! Linear combinations of nodes, written out in the nodes below them by one reverse sweep.

use super::{
    arithmetic::{Interval, Number},
    failure::{Result, present},
    graph::{Edge, Graph},
};
use miranda_traces::{Node, NodeId, Term};

/// `constant` + Σ weight · column, for some choice of real numbers in these intervals.
#[derive(Clone)]
pub struct Row<N> {
    pub constant: Interval<N>,
    pub columns: Vec<(NodeId, Interval<N>)>,
}

impl<N: Number> Row<N> {
    /// Moves the chosen columns into the constant, given enclosures of their values.
    pub fn absorb(
        &mut self,
        chosen: impl Fn(NodeId) -> bool,
        mut value: impl FnMut(NodeId) -> Option<Interval<N>>,
    ) -> Option<()> {
        for (column, weight) in self.columns.iter().filter(|entry| chosen(entry.0)) {
            self.constant = self.constant.add(&value(*column)?.mul(weight));
        }
        self.columns.retain(|entry| !chosen(entry.0));
        Some(())
    }

    /// Encloses the row, once all its columns but one are absorbed, where that one is `value`.
    pub fn at(&self, value: &Interval<N>) -> Interval<N> {
        let add = |sum: Interval<N>, (_, weight): &(_, _)| sum.add(&value.mul(weight));
        self.columns.iter().fold(self.constant.clone(), add)
    }
}

/// An open node equals its offset + Σ slope · operand. The other nodes are columns.
pub struct Sweep<N> {
    pub open: Vec<bool>,
    pub offsets: Vec<Interval<N>>,
    pub edges: Vec<Vec<Edge<N>>>,
    pub rows: Vec<Row<N>>,
    weights: Vec<Interval<N>>,
    /// A bit for each node that holds a weight, so that a short row costs little.
    waiting: Vec<u64>,
    bits: u32,
}

impl<N: Number> Sweep<N> {
    /// Only the sums are open.
    pub fn new(graph: &Graph<N>) -> Self {
        let is_sum = |node: &&Node| matches!(node, Node::Sum(..));
        Sweep {
            open: graph.nodes.iter().map(is_sum).collect(),
            offsets: graph.constants.clone(),
            edges: graph.edges.clone(),
            rows: Vec::new(),
            weights: graph.constants.clone(),
            waiting: vec![0; graph.nodes.len() / 64 + 1],
            bits: graph.bits,
        }
    }

    pub fn relax(&mut self, id: NodeId, slopes: [Interval<N>; 2], offset: Interval<N>) {
        for (edge, slope) in self.edges[id].iter_mut().zip(slopes) {
            edge.slope = slope;
        }
        (self.open[id], self.offsets[id]) = (true, offset);
    }

    #[inline(always)]
    fn add(&mut self, id: NodeId, weight: Interval<N>) {
        self.weights[id] = match self.waiting[id / 64] >> (id % 64) & 1 {
            0 => weight,
            _ => self.weights[id].add(&weight),
        };
        self.waiting[id / 64] |= 1 << (id % 64);
    }

    /// The row of Σ multiplier · source, where a source is a stored row or node + `shift(node)`.
    pub fn combine(
        &mut self,
        terms: &[Term],
        shift: impl Fn(NodeId) -> Result<Interval<N>>,
    ) -> Result<Row<N>> {
        let mut constant = Interval::integer(0, self.bits);
        for (source, multiplier) in terms {
            let multiplier = N::from_dyadic(multiplier, self.bits);
            let Some(row) = source.checked_sub(self.open.len()) else {
                constant = constant.add(&shift(*source)?.mul(&multiplier));
                self.add(*source, multiplier);
                continue;
            };
            let stored = present(self.rows.get(row), "linear", "its rows are in scope")?;
            constant = constant.add(&stored.constant.mul(&multiplier));
            for position in 0..stored.columns.len() {
                let (column, weight) = &self.rows[row].columns[position];
                self.add(*column, weight.mul(&multiplier));
            }
        }
        // Users come after their operands, so a node's weight is whole when its turn comes.
        let mut columns = Vec::new();
        let mut end = self.waiting.len();
        while let Some(word) = self.waiting[..end].iter().rposition(|&bits| bits != 0) {
            let bit = self.waiting[word].ilog2() as usize;
            self.waiting[word] ^= 1 << bit;
            end = word + 1;
            let id = 64 * word + bit;
            let weight = self.weights[id].clone();
            if !self.open[id] {
                columns.push((id, weight));
                continue;
            }
            constant = constant.add(&self.offsets[id].mul(&weight));
            for position in 0..self.edges[id].len() {
                let edge = &self.edges[id][position];
                self.add(edge.operand, weight.mul(&edge.slope));
            }
        }
        Ok(Row { constant, columns })
    }
}
