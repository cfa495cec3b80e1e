//! The nodes of a statement with their constants rounded outward, ready for evaluation.

use super::*;

/// The work of an elementary function, in multiplications.
pub const FUNCTION: usize = 256;

/// An operand, with its coefficient in a sum. Other nodes leave that as a place for a slope.
pub type Edge<N> = (NodeId, Interval<N>);
/// `None` says that there is nothing to enclose.
pub type Enclosure<N> = Option<Interval<N>>;
pub type Values<N> = Vec<Enclosure<N>>;

pub struct Graph<'a, N> {
    pub problem: &'a Problem,
    pub bits: u32,
    pub meter: &'a Meter,
    pub nodes: Vec<&'a Node>,
    pub edges: Vec<Vec<Edge<N>>>,
    /// A sum's constant, or π.
    pub constants: Vec<Interval<N>>,
    /// The work of evaluating each node, and of telling its users when it changes.
    pub costs: Vec<usize>,
}

impl<'a, N: Number> Graph<'a, N> {
    /// The statement's nodes, and then a piece's `own`.
    pub fn new(problem: &'a Problem, own: &'a [Node], bits: u32, meter: &'a Meter) -> Result<Self> {
        let mut graph = Graph {
            problem,
            bits,
            meter,
            nodes: problem.header.statement.nodes.iter().chain(own).collect(),
            edges: Vec::new(),
            constants: Vec::new(),
            costs: Vec::new(),
        };
        let zero = Interval::integer(0, bits);
        let round = |ratio: &Ratio| Interval::rational(&ratio.0, bits);
        for node in &graph.nodes {
            let operands = node.operands();
            // The graph and the enclosures over a cuboid hold intervals for every node and edge.
            graph.keep(4 + operands.len())?;
            operands.iter().for_each(|&u| graph.costs[u] += 1);
            graph.costs.push(match node {
                Node::Unary(..) | Node::Binary(..) | Node::Power(_, ..0 | 64..) => FUNCTION,
                _ => operands.len() + 2,
            });
            graph.edges.push(match node {
                Node::Sum(_, terms) => terms.iter().map(|(by, u)| (*u, round(by))).collect(),
                _ => operands.iter().map(|&u| (u, zero.clone())).collect(),
            });
            graph.constants.push(match node {
                Node::Sum(constant, _) => round(constant),
                Node::Pi => Interval::pi(bits),
                _ => zero.clone(),
            });
        }
        // A step is charged after it is taken. One evaluation paid in advance bounds the debt.
        graph.work(graph.costs.iter().sum())?;
        meter.work(problem.work, 0).and(Ok(graph))
    }

    pub fn statement(&self) -> &'a Statement {
        &self.problem.header.statement
    }

    pub fn each_equation<T>(&self, value: impl Fn(NodeId) -> T) -> BTreeMap<NodeId, T> {
        let equations = self.statement().equations().iter();
        equations.map(|&id| (id, value(id))).collect()
    }

    /// Counts so many intervals against the limit on memory.
    pub fn keep(&self, count: usize) -> Result<()> {
        self.meter.keep(count, N::bytes(self.bits))
    }

    /// Counts so many multiplications against the limit on work.
    pub fn work(&self, count: usize) -> Result<()> {
        self.meter.work(count, N::bytes(self.bits))
    }

    pub fn exists(&self, id: NodeId, rule: Rule) -> Result<NodeId> {
        rule.present((id < self.nodes.len()).then_some(id), "its nodes exist")
    }

    /// A span that `rule` puts on a node, rounded outward.
    pub fn bound(&self, id: NodeId, span: &Span, rule: Rule) -> Result<Interval<N>> {
        self.exists(id, rule)?;
        rule.present(Interval::span(span, self.bits), "its ranges are in order")
    }

    /// The first and last operand of a node that has any.
    pub fn operands(&self, id: NodeId) -> [NodeId; 2] {
        let edges = &self.edges[id];
        [edges[0].0, edges[edges.len() - 1].0]
    }

    /// Encloses a node that is no variable, given enclosures of its operands.
    pub fn evaluate(&self, id: NodeId, of: &Values<N>, bound: &Interval<N>) -> Option<Interval<N>> {
        if let Node::Pi | Node::Sum(..) = self.nodes[id] {
            let mut sum = self.constants[id].clone();
            for (operand, coefficient) in &self.edges[id] {
                sum = sum.add(&of[*operand].as_ref()?.mul(coefficient));
            }
            return Some(sum);
        }
        let [u, v] = self.operands(id);
        range(self.nodes[id], of[u].as_ref()?, of[v].as_ref()?, bound)
    }

    /// Encloses every node over a cuboid. `values` has those of the variables, and may have those
    /// of other nodes, in place of evaluation. A node has no value if it is defined nowhere on the
    /// cuboid, and is total if it and all below it are defined and continuous on all of it.
    pub fn enclose(&self, mut values: Values<N>) -> Result<(Values<N>, Vec<bool>)> {
        self.work(self.costs.iter().sum())?;
        let (mut total, whole) = (Vec::new(), Interval::whole(self.bits));
        values.resize(self.nodes.len(), None);
        for (id, edges) in self.edges.iter().enumerate() {
            let known = values[id].take();
            values[id] = known.or_else(|| self.evaluate(id, &values, &whole));
            let [u, v] = [edges.first(), edges.last()].map(|edge| values[edge?.0].as_ref());
            let unbroken = |(u, v)| continuous(self.nodes[id], u, v);
            let below = edges.iter().all(|edge| total[edge.0]);
            total.push(edges.is_empty() || below && u.zip(v).is_some_and(unbroken));
        }
        Ok((values, total))
    }

    /// In order, the `tops` and the nodes below them, not looking into those that `opens` refuses.
    pub fn below(&self, tops: &[NodeId], opens: fn(&Node) -> bool) -> Vec<NodeId> {
        let mut needed = vec![false; self.nodes.len()];
        tops.iter().for_each(|&id| needed[id] = true);
        for id in (0..needed.len()).rev() {
            if needed[id] && opens(self.nodes[id]) {
                self.edges[id].iter().for_each(|edge| needed[edge.0] = true);
            }
        }
        (0..needed.len()).filter(|&id| needed[id]).collect()
    }
}
