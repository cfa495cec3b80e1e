//! The current box: a bound on each node, and the enclosures that follow from the bounds.

use super::*;

pub struct State<'a, N> {
    pub graph: &'a Graph<'a, N>,
    /// The variables' ranges in the statement.
    ranges: Vec<Interval<N>>,
    /// Changed only by `narrow` and `undo`.
    bounds: Vec<Interval<N>>,
    /// Remembered until a bound at or below the node changes. Operands of a remembered node are
    /// remembered too.
    pub(super) values: Values<N>,
    users: Vec<Vec<NodeId>>,
    /// The earlier bound of each node that was narrowed, oldest first.
    trail: Vec<(NodeId, Interval<N>)>,
    work: Vec<(NodeId, usize)>,
}

impl<'a, N: Number> State<'a, N> {
    /// `None` if the end of a range is undefined.
    pub fn new(graph: &'a Graph<'a, N>) -> Option<Self> {
        let (count, whole) = (graph.nodes.len(), Interval::whole(graph.bits));
        let mut users = vec![Vec::new(); count];
        for (id, edges) in graph.edges.iter().enumerate() {
            edges.iter().for_each(|edge| users[edge.0].push(id));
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
        for variable in &graph.statement().variables {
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

    /// The node's value, for use beyond this piece.
    pub fn range(&mut self, id: NodeId) -> Option<Interval<Float>> {
        _ = self.graph.work(32);
        Some(self.value(id)?.convert(self.graph.bits))
    }

    pub fn lies_in(&mut self, cuboid: &Cuboid) -> bool {
        (0..cuboid.len()).all(|id| self.range(id).is_none_or(|range| range.within(&cuboid[id])))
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
        // An overdrawn meter ends the check at its next use that can fail.
        // Depth first without recursion, as a graph may be deep. Each entry has its next edge.
        self.work.clear();
        _ = self.graph.work(self.graph.costs[id]);
        let (mut node, mut next) = (id, 0);
        loop {
            let edges = &self.graph.edges[node][next..];
            if let Some(skipped) = edges.iter().position(|e| self.values[e.0].is_none()) {
                self.work.push((node, next + skipped + 1));
                (node, next) = (edges[skipped].0, 0);
                _ = self.graph.work(self.graph.costs[node]);
                continue;
            }

            let bound = &self.bounds[node];
            let extension = match self.ranges.get(node) {
                Some(range) => range.clone(),
                None => self.graph.evaluate(node, &self.values, bound)?,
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
        for _ in mark..self.trail.len() {
            let (id, earlier) = self.trail.pop().expect("the trail is longer than the mark");
            self.replace(id, earlier);
        }
    }

    fn replace(&mut self, id: NodeId, bound: Interval<N>) -> Interval<N> {
        self.work.clear();
        self.work.push((id, 0));
        while let Some((node, _)) = self.work.pop() {
            if self.values[node].take().is_some() {
                self.work.extend(self.users[node].iter().map(|&u| (u, 0)));
            }
        }
        std::mem::replace(&mut self.bounds[id], bound)
    }
}
