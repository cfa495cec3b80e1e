//! All that is known at one place in the tree of a piece.

use crate::arithmetic::{Interval, Number};
use crate::failure::Result;
use crate::findings::{Findings, Scope};
use crate::graph::{Graph, Values};
use crate::polynomial::Expansions;
use crate::state::State;
use crate::sweep::Sweep;
use miranda_traces::{NodeId, Piece};

/// What a child of the tree knows of one node, beyond what its parent does.
pub enum Child<N> {
    Within(Interval<N>),
    Nonzero,
}

/// A second child, while the first is under way.
struct Waiting<N> {
    mark: usize,
    node: NodeId,
    child: Child<N>,
}

pub struct Walk<'a, N> {
    pub piece: &'a Piece,
    pub scope: Scope,
    pub graph: &'a Graph<'a, N>,
    /// The ranges of the case's parameters.
    pub parameters: Vec<Interval<N>>,
    pub state: State<'a, N>,
    /// Linear enclosures and rows that hold at every solution in the box.
    pub sweep: Sweep<'a, N>,
    pub anchors: Values<N>,
    /// The nodes that identities have written out so far.
    pub expansions: Expansions,
    pub found: Findings,
    waiting: Vec<Waiting<N>>,
}

impl<'a, N: Number> Walk<'a, N> {
    pub fn new(
        piece: &'a Piece,
        scope: Scope,
        state: State<'a, N>,
        parameters: Vec<Interval<N>>,
    ) -> Self {
        let graph = state.graph;
        Walk {
            piece,
            scope,
            graph,
            parameters,
            state,
            sweep: Sweep::new(graph),
            anchors: vec![None; graph.nodes.len()],
            expansions: Expansions::with_names(),
            found: Findings::default(),
            waiting: Vec::new(),
        }
    }

    /// Goes into the first child. The second waits.
    pub fn divide(&mut self, node: NodeId, [first, second]: [Child<N>; 2]) {
        self.waiting.push(Waiting {
            mark: self.state.mark(),
            node,
            child: second,
        });
        self.enter(node, first);
    }

    /// Goes from a leaf to the next child that waits. `false` if the tree has no more.
    pub fn next_child(&mut self) -> bool {
        let Some(Waiting { mark, node, child }) = self.waiting.pop() else {
            return false;
        };
        self.state.undo(mark);
        self.enter(node, child);
        true
    }

    fn enter(&mut self, node: NodeId, child: Child<N>) {
        self.sweep.clear();
        match child {
            Child::Within(bound) => self.state.narrow(node, &bound),
            Child::Nonzero => self.state.take_nonzero(node),
        }
    }

    /// Counts the memory that earlier steps have left in use.
    pub fn keep(&self) -> Result<()> {
        self.graph
            .meter
            .keep(1, self.found.bytes + self.expansions.bytes())?;
        let bounds = self.state.mark() + self.waiting.len();
        self.graph.keep(2 * bounds + self.sweep.size)
    }
}
