//! The current box: a bound on each node, and the enclosures that follow from the bounds.

use super::{
    arithmetic::{Interval, Number},
    graph::Graph,
};
use miranda_traces::{NodeId, Variable};

pub struct State<'a, N> {
    pub graph: &'a Graph<'a, N>,
    /// The variables' ranges in the statement.
    ranges: Vec<Interval<N>>,
    bounds: Vec<Interval<N>>,
    /// Remembered until a bound at or below the node changes. Operands of a remembered node are
    /// remembered too.
    values: Vec<Option<Interval<N>>>,
    users: Vec<Vec<NodeId>>,
    /// The earlier bound of each node that was narrowed, oldest first.
    trail: Vec<(NodeId, Interval<N>)>,
    work: Vec<(NodeId, usize)>,
}

impl<'a, N: Number> State<'a, N> {
    /// `None` if the end of a range is undefined.
    pub fn new(graph: &'a Graph<'a, N>, variables: &[Variable]) -> Option<Self> {
        let (count, whole) = (graph.nodes.len(), Interval::whole(graph.bits));
        let mut users = vec![Vec::new(); count];
        for (id, edges) in graph.edges.iter().enumerate() {
            edges.iter().for_each(|edge| users[edge.operand].push(id));
        }
        let mut state = State {
            graph,
            ranges: Vec::new(),
            bounds: vec![whole.clone(); count],
            values: vec![None; count],
            users,
            trail: Vec::new(),
            work: Vec::new(),
        };
        for variable in variables {
            let mut end = |end: Option<_>| end.map_or(Some(whole.clone()), |id| state.value(id));
            let from = Interval::at_least(end(variable.lower)?.lo);
            let to = Interval::at_most(end(variable.upper)?.hi);
            state.ranges.push(from.clamp(&to));
        }
        Some(state)
    }

    pub fn bound(&self, id: NodeId) -> &Interval<N> {
        &self.bounds[id]
    }

    /// The node's enclosure if it is at hand, as it is for all nodes below one just evaluated.
    pub fn remembered(&self, id: NodeId) -> Option<&Interval<N>> {
        self.values[id].as_ref()
    }

    /// Encloses the node at every solution in the box. `None` proves that there is none.
    pub fn value(&mut self, id: NodeId) -> Option<Interval<N>> {
        if self.values[id].is_none() {
            self.values[id] = self.extension(id)?.intersect(&self.bounds[id]);
        }
        self.values[id].clone()
    }

    /// As `value`, but from the operands alone, before the node's own bound narrows it.
    pub fn extension(&mut self, id: NodeId) -> Option<Interval<N>> {
        // Depth first without recursion, as a graph may be deep. Each entry has its next edge.
        self.work.clear();
        let (mut node, mut next) = (id, 0);
        loop {
            let edges = &self.graph.edges[node][next..];
            if let Some(skipped) = edges.iter().position(|e| self.values[e.operand].is_none()) {
                self.work.push((node, next + skipped + 1));
                (node, next) = (edges[skipped].operand, 0);
                continue;
            }
            let bound = &self.bounds[node];
            let extension = match self.ranges.get(node) {
                Some(range) => range.clone(),
                None => self.graph.evaluate(node, |u| self.remembered(u), bound)?,
            };
            let Some(user) = self.work.pop() else {
                return Some(extension);
            };
            self.values[node] = Some(extension.intersect(bound)?);
            (node, next) = user;
        }
    }

    pub fn narrow(&mut self, id: NodeId, to: &Interval<N>) {
        let earlier = self.replace(id, self.bounds[id].clamp(to));
        self.trail.push((id, earlier));
    }

    /// A point to which `undo` can return.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        while self.trail.len() > mark
            && let Some((id, earlier)) = self.trail.pop()
        {
            self.replace(id, earlier);
        }
    }

    fn replace(&mut self, id: NodeId, bound: Interval<N>) -> Interval<N> {
        self.work.clear();
        self.work.push((id, 0));
        while let Some((node, _)) = self.work.pop() {
            if self.values[node].take().is_some() {
                let users = self.users[node].iter();
                self.work.extend(users.map(|&user| (user, 0)));
            }
        }
        std::mem::replace(&mut self.bounds[id], bound)
    }
}
