//! Linear combinations of nodes, written out in the nodes below them by one reverse sweep.

use crate::arithmetic::{Interval, Number};
use crate::failure::{Result, Rule};
use crate::graph::{Edge, Graph, Values};
use miranda_traces::{Node, NodeId, Term};

/// `constant` + Σ weight · column, for some choice of real numbers in these intervals.
#[derive(Clone)]
pub struct Row<N> {
    pub constant: Interval<N>,
    pub columns: Vec<Edge<N>>,
}

impl<N: Number> Row<N> {
    /// Moves the chosen columns into the constant, given enclosures of their values.
    pub fn absorb<V>(mut self, chosen: impl Fn(NodeId) -> bool, mut value: V) -> Option<Self>
    where
        V: FnMut(NodeId) -> Option<Interval<N>>,
    {
        for (column, weight) in self.columns.iter().filter(|entry| chosen(entry.0)) {
            self.constant = self.constant.add(&value(*column)?.mul(weight));
        }
        self.columns.retain(|entry| !chosen(entry.0));
        Some(self)
    }

    /// Encloses the row, once all its columns but one are absorbed, where that one is `value`.
    pub fn at(&self, value: &Interval<N>) -> Interval<N> {
        let add = |sum: Interval<N>, (_, weight): &(_, _)| sum.add(&value.mul(weight));
        self.columns.iter().fold(self.constant.clone(), add)
    }
}

/// Whether a node is in the list, in logarithmic time.
pub fn among(nodes: &[NodeId]) -> impl Fn(NodeId) -> bool + use<> {
    let mut sorted = nodes.to_vec();
    sorted.sort_unstable();
    move |id| sorted.binary_search(&id).is_ok()
}

/// A node that has an offset is open: it equals that + Σ slope · operand. The others are columns.
pub struct Sweep<'a, N> {
    graph: &'a Graph<'a, N>,
    pub offsets: Values<N>,
    pub edges: Vec<Vec<Edge<N>>>,
    relaxed: Vec<NodeId>,
    rows: Vec<Row<N>>,
    /// How many intervals the rows hold.
    pub size: usize,
    /// Building the enclosures or the rows has shown that the box holds no solution.
    pub empty: bool,
    weights: Vec<Interval<N>>,
    /// A bit for each node that holds a weight, so that a short row costs little.
    waiting: Vec<u64>,
}

impl<'a, N: Number> Sweep<'a, N> {
    /// Only the sums are open.
    pub fn new(graph: &'a Graph<N>) -> Self {
        let constant = |id: usize| graph.constants[id].clone();
        let offset = |id: usize| matches!(graph.nodes[id], Node::Sum(..)).then(|| constant(id));
        Sweep {
            graph,
            offsets: (0..graph.nodes.len()).map(offset).collect(),
            edges: graph.edges.clone(),
            relaxed: Vec::new(),
            rows: Vec::new(),
            size: 0,
            empty: false,
            weights: graph.constants.clone(),
            waiting: vec![0; graph.nodes.len() / 64 + 1],
        }
    }

    /// Forgets all that was derived, as the walk leaves the box for which it holds.
    pub fn clear(&mut self) {
        for id in self.relaxed.drain(..) {
            self.offsets[id] = None;
        }
        self.rows.clear();
        self.empty = false;
        self.size = 0;
    }

    pub fn relax(&mut self, id: NodeId, slopes: [Interval<N>; 2], offset: Interval<N>) {
        for (edge, slope) in self.edges[id].iter_mut().zip(slopes) {
            edge.1 = slope;
        }
        self.offsets[id] = Some(offset);
        self.relaxed.push(id);
    }

    /// In place of a row, `None` says that there is no solution.
    pub fn store(&mut self, row: Option<Row<N>>) -> Result<()> {
        let size = row.as_ref().map_or(0, |row| row.columns.len() + 4);
        self.empty = row.is_none();
        self.size += size;
        // The copy has no room left over from the absorbed columns.
        self.rows.extend(row.as_ref().cloned());
        self.graph.keep(size)
    }

    /// A stored row, if there is one of this number.
    pub fn copy(&self, number: usize) -> Result<Option<Row<N>>> {
        let row = self.rows.get(number);
        self.graph.work(row.map_or(0, |row| row.columns.len()))?;
        Ok(row.cloned())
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
    pub fn combine<S>(&mut self, terms: &[Term], shift: S) -> Result<Row<N>>
    where
        S: Fn(NodeId) -> Result<Interval<N>>,
    {
        let mut constant = Interval::integer(0, self.graph.bits);
        for (source, multiplier) in terms {
            let multiplier = Interval::dyadic(multiplier, self.graph.bits);
            let Some(row) = source.checked_sub(self.edges.len()) else {
                constant = constant.add(&shift(*source)?.mul(&multiplier));
                self.add(*source, multiplier);
                continue;
            };
            let stored = Rule("linear").present(self.rows.get(row), "its rows are in scope")?;
            self.graph.work(stored.columns.len() + 1)?;
            constant = constant.add(&stored.constant.mul(&multiplier));
            for position in 0..stored.columns.len() {
                let (column, weight) = &self.rows[row].columns[position];
                self.add(*column, weight.mul(&multiplier));
            }
        }
        self.graph.work(terms.len())?;
        self.substitute(constant)
    }

    /// Replaces each open node that holds a weight by its offset and its operands. Users come
    /// after their operands, so a node's weight is whole when its turn comes.
    fn substitute(&mut self, mut constant: Interval<N>) -> Result<Row<N>> {
        let mut columns = Vec::new();
        let mut work = self.waiting.len() / 8;
        let mut end = self.waiting.len();
        while let Some(word) = self.waiting[..end].iter().rposition(|&bits| bits != 0) {
            let id = 64 * word + self.waiting[word].ilog2() as usize;
            self.waiting[word] ^= 1 << (id % 64);
            end = word + 1;
            let weight = self.weights[id].clone();
            let Some(offset) = &self.offsets[id] else {
                columns.push((id, weight));
                continue;
            };
            constant = constant.add(&offset.mul(&weight));
            work += 2 * self.edges[id].len();
            for position in 0..self.edges[id].len() {
                let (operand, slope) = &self.edges[id][position];
                self.add(*operand, weight.mul(slope));
            }
        }
        self.graph.work(work)?;
        Ok(Row { constant, columns })
    }
}
