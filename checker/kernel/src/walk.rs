//! All that is known at one place in the tree of a piece.

use crate::arithmetic::{Interval, Number};
use crate::failure::Result;
use crate::findings::Findings;
use crate::graph::{Graph, Values};
use crate::state::State;
use crate::sweep::Sweep;
use miranda_traces::{NodeId, Piece};

/// The second child of a split whose first child is under way.
struct Waiting<N> {
    mark: usize,
    node: NodeId,
    bound: Interval<N>,
}

pub struct Walk<'a, N> {
    pub piece: &'a Piece,
    pub graph: &'a Graph<'a, N>,
    /// The ranges of the case's parameters.
    pub parameters: Vec<Interval<N>>,
    pub state: State<'a, N>,
    /// Linear enclosures and rows that hold at every solution in the box.
    pub sweep: Sweep<'a, N>,
    pub anchors: Values<N>,
    pub found: Findings,
    waiting: Vec<Waiting<N>>,
}

impl<'a, N: Number> Walk<'a, N> {
    pub fn new(piece: &'a Piece, state: State<'a, N>, parameters: Vec<Interval<N>>) -> Self {
        let graph = state.graph;
        Walk {
            piece,
            graph,
            parameters,
            state,
            sweep: Sweep::new(graph),
            anchors: vec![None; graph.nodes.len()],
            found: Findings::default(),
            waiting: Vec::new(),
        }
    }

    /// Goes into the child in which the node has the first bound. The second child waits.
    pub fn divide(&mut self, node: NodeId, [first, second]: [Interval<N>; 2]) {
        self.waiting.push(Waiting {
            mark: self.state.mark(),
            node,
            bound: second,
        });
        self.sweep.clear();
        self.state.narrow(node, &first);
    }

    /// Goes from a leaf to the next child that waits. `false` if the tree has no more.
    pub fn next_child(&mut self) -> bool {
        let Some(child) = self.waiting.pop() else {
            return false;
        };
        self.sweep.clear();
        self.state.undo(child.mark);
        self.state.narrow(child.node, &child.bound);
        true
    }

    /// Counts the memory that earlier steps have left in use.
    pub fn keep(&self) -> Result<()> {
        self.graph.meter.keep(1, self.found.bytes)?;
        let bounds = self.state.mark() + self.waiting.len();
        self.graph.keep(2 * bounds + self.sweep.size)
    }
}
