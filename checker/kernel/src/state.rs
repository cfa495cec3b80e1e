//! The current box: a bound on each node, and the enclosures that follow from the bounds.

use crate::arithmetic::{Interval, Number};
use crate::cuboid::Cuboid;
use crate::graph::{Enclosure, Graph, Values};
use crate::limits::cost;
use miranda_traces::{NodeId, Span};
use rug::Float;

/// What `undo` must take back.
enum Change<N> {
    /// With the earlier bound.
    Bound(NodeId, Interval<N>),
    Nonzero(NodeId),
    Empty,
}

pub struct State<'a, N> {
    pub graph: &'a Graph<'a, N>,
    /// The extension of each variable.
    ranges: Vec<Interval<N>>,
    /// Changed only by `narrow` and `undo`.
    bounds: Vec<Interval<N>>,
    /// Remembered until a bound at or below the node changes. Operands of a remembered node are
    /// remembered too.
    values: Values<N>,
    users: Vec<Vec<NodeId>>,
    /// The nodes that are taken to be other than 0.
    nonzero: Vec<bool>,
    /// Whether a bound has been narrowed to nothing.
    empty: bool,
    /// Oldest first.
    trail: Vec<Change<N>>,
    /// Stands in for recursion, as a graph may be deep. Each node has the edge to go on from.
    stack: Vec<(NodeId, usize)>,
    /// The nodes whose values `replace` has yet to forget.
    stale: Vec<NodeId>,
}

impl<'a, N: Number> State<'a, N> {
    /// The variables have these ranges, and no node has a bound.
    pub fn new(graph: &'a Graph<'a, N>, ranges: Vec<Interval<N>>) -> Self {
        let count = graph.nodes.len();
        let mut users = vec![Vec::new(); count];
        for (id, edges) in graph.edges.iter().enumerate() {
            edges.iter().for_each(|edge| users[edge.0].push(id));
        }
        State {
            graph,
            ranges,
            bounds: vec![graph.whole(); count],
            values: vec![None; count],
            users,
            nonzero: vec![false; count],
            empty: false,
            trail: Vec::new(),
            stack: Vec::new(),
            stale: Vec::new(),
        }
    }

    /// The box of all solutions, before the goal narrows it. `None` if an end is undefined.
    pub fn of_statement(graph: &'a Graph<'a, N>) -> Option<Self> {
        // The ends are constants, so they need no range.
        let mut state = State::new(graph, Vec::new());
        for variable in &graph.statement().variables {
            let mut end = |end: Option<_>| end.map_or(Some(graph.whole()), |id| state.value(id));
            let from = Interval::at_least(end(variable.lower)?.lo);
            let to = Interval::at_most(end(variable.upper)?.hi);
            state.ranges.push(from.clamp(&to));
        }
        for &node in &graph.problem.never_zero {
            state.nonzero[node] = true;
        }
        Some(state)
    }

    pub fn bound(&self, id: NodeId) -> &Interval<N> {
        &self.bounds[id]
    }

    /// The values that are up to date. They include all below a node whose value was just found.
    pub fn remembered(&self) -> &Values<N> {
        &self.values
    }

    /// Encloses the node at every solution in the box. `None` proves that there is none.
    pub fn value(&mut self, id: NodeId) -> Enclosure<N> {
        if self.empty || self.values[id].is_none() {
            self.values[id] = self.extension(id)?.intersect(&self.bounds[id]);
        }
        self.values[id].clone()
    }

    /// The node's value, for use beyond this piece.
    pub fn range(&mut self, id: NodeId) -> Enclosure<Float> {
        _ = self.graph.work(cost::CONVERSION);
        Some(self.value(id)?.convert(self.graph.bits))
    }

    pub fn lies_in(&mut self, cuboid: &Cuboid) -> bool {
        let mut sides = cuboid.iter().enumerate();
        sides.all(|(id, side)| self.range(id).is_none_or(|range| range.within(side)))
    }

    /// Whether the node's value lies in a span, at whatever precision that is read later.
    pub fn lies_in_span(&mut self, id: NodeId, span: &Span) -> bool {
        _ = self.graph.work(4);
        let mut inward = self.graph.whole();
        if let Some(lower) = &span.lower {
            inward.lo = Interval::dyadic(lower, self.graph.bits).hi;
        }
        if let Some(upper) = &span.upper {
            inward.hi = Interval::dyadic(upper, self.graph.bits).lo;
        }
        self.value(id).is_none_or(|value| value.within(&inward))
    }

    /// As `value`, but from the operands alone, before the node's own bound narrows it.
    pub fn extension(&mut self, id: NodeId) -> Enclosure<N> {
        if self.empty {
            return None;
        }
        // The last way down may have ended at an empty value, with no node evaluated to pay for it.
        let edges_passed = self.stack.drain(..).map(|entry| entry.1).sum();
        if self.graph.meter.work(edges_passed, 1).is_err() {
            return Some(self.graph.whole());
        }
        let mut node = id;
        let mut next_edge = 0;
        loop {
            let edges = &self.graph.edges[node][next_edge..];
            if let Some(skipped) = edges.iter().position(|e| self.values[e.0].is_none()) {
                self.stack.push((node, next_edge + skipped + 1));
                node = edges[skipped].0;
                next_edge = 0;
                continue;
            }
            let bound = &self.bounds[node];
            let extension = match self.ranges.get(node) {
                Some(range) => {
                    _ = self.graph.work(self.graph.costs[node]);
                    range.clone()
                }
                None => self.graph.evaluate(node, &self.values, bound)?,
            };
            let Some(user) = self.stack.pop() else {
                return Some(extension);
            };
            self.values[node] = Some(extension.intersect(bound)?);
            (node, next_edge) = user;
        }
    }

    /// Whether the node is 0 at every solution in the box.
    pub fn is_zero(&mut self, id: NodeId) -> bool {
        self.bounds[id].is_zero() || self.value(id).is_none_or(|value| value.is_zero())
    }

    pub fn is_taken_nonzero(&self, id: NodeId) -> bool {
        self.nonzero[id]
    }

    pub fn narrow(&mut self, id: NodeId, to: &Interval<N>) {
        let bound = &self.bounds[id];
        if bound.lo > to.hi || to.lo > bound.hi {
            self.take_empty();
        }
        let earlier = self.replace(id, self.bounds[id].clamp(to));
        self.trail.push(Change::Bound(id, earlier));
    }

    /// Notes that the box holds no solution.
    pub fn take_empty(&mut self) {
        if !self.empty {
            self.empty = true;
            self.trail.push(Change::Empty);
        }
    }

    /// Leaves out of the box the solutions at which the node is 0.
    pub fn take_nonzero(&mut self, id: NodeId) {
        if !self.nonzero[id] {
            self.nonzero[id] = true;
            self.trail.push(Change::Nonzero(id));
        }
    }

    /// A point to which `undo` can return.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        while self.trail.len() > mark
            && let Some(change) = self.trail.pop()
        {
            match change {
                Change::Bound(id, earlier) => _ = self.replace(id, earlier),
                Change::Nonzero(id) => self.nonzero[id] = false,
                Change::Empty => self.empty = false,
            }
        }
    }

    /// Sets a bound, and forgets the values that depend on it.
    fn replace(&mut self, id: NodeId, bound: Interval<N>) -> Interval<N> {
        self.stale.push(id);
        while let Some(node) = self.stale.pop() {
            if self.values[node].take().is_some() {
                self.stale.extend(&self.users[node]);
            }
        }
        std::mem::replace(&mut self.bounds[id], bound)
    }
}
