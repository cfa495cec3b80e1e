//! The nodes of a statement with their constants rounded outward, ready for evaluation.

use crate::arithmetic::{Interval, Number, continuous, range, reads_bound};
use crate::failure::{Result, Rule};
use crate::limits::{Meter, cost};
use crate::problem::Problem;
use miranda_traces::{Node, NodeId, Ratio, Span, Statement};
use std::collections::BTreeSet;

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
    /// The statement's nodes, and then `more`, whose operands come before them.
    pub fn new(
        problem: &'a Problem,
        more: &[&'a Node],
        bits: u32,
        meter: &'a Meter,
    ) -> Result<Self> {
        meter.announce();
        let mut graph = Graph {
            problem,
            bits,
            meter,
            nodes: Vec::new(),
            edges: Vec::new(),
            constants: Vec::new(),
            costs: Vec::new(),
        };
        for node in problem.statement().nodes.iter().chain(more.iter().copied()) {
            graph.push(node)?;
        }
        Ok(graph)
    }

    fn push(&mut self, node: &'a Node) -> Result<()> {
        let operands = node.operands();
        // The graph and the enclosures over a cuboid hold intervals for every node and edge.
        self.keep(4 + operands.len())?;
        self.work(2 + operands.len())?;
        self.meter.work(1, cost::copying(node))?;
        self.costs.push(cost::node(node, operands.len()));
        for &operand in &operands {
            self.costs[operand] += 1;
        }

        let zero = Interval::integer(0, self.bits);
        let round = |ratio: &Ratio| Interval::rational(&ratio.0, self.bits);
        if let Node::Sum(constant, terms) = node {
            let edges = terms.iter().map(|(by, operand)| (*operand, round(by)));
            self.edges.push(edges.collect());
            self.constants.push(round(constant));
        } else {
            let edges = operands.iter().map(|&operand| (operand, zero.clone()));
            self.edges.push(edges.collect());
            let pi = (*node == Node::Pi).then(|| Interval::pi(self.bits));
            self.constants.push(pi.unwrap_or(zero));
        }
        self.nodes.push(node);
        Ok(())
    }

    pub fn statement(&self) -> &'a Statement {
        self.problem.statement()
    }

    pub fn integer(&self, value: i32) -> Interval<N> {
        Interval::integer(value, self.bits)
    }

    pub fn whole(&self) -> Interval<N> {
        Interval::whole(self.bits)
    }

    pub fn exists(&self, id: NodeId, rule: Rule) -> Result<NodeId> {
        rule.require(id < self.nodes.len(), "its nodes exist")?;
        Ok(id)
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

    /// Encloses a node that is no variable, given enclosures of its operands. Values outside
    /// `bound` may be left out. Out of work, it gives the whole line.
    pub fn evaluate(&self, id: NodeId, values: &Values<N>, bound: &Interval<N>) -> Enclosure<N> {
        if self.work(self.costs[id]).is_err() {
            return Some(self.whole());
        }
        if let Node::Pi | Node::Sum(..) = self.nodes[id] {
            let mut sum = self.constants[id].clone();
            for (operand, coefficient) in &self.edges[id] {
                sum = sum.add(&values[*operand].as_ref()?.mul(coefficient));
            }
            return Some(sum);
        }
        let [u, v] = self.operands(id).map(|operand| values[operand].as_ref());
        let (u, v) = (u?, v?);
        if !N::IS_WORD
            && let Some(value) = self.known_constant(id, [u, v])
            && (value.within(bound) || !reads_bound(self.nodes[id]))
        {
            return Some(value);
        }
        range(self.nodes[id], u, v, bound)
    }

    /// What `range` gave before for the same operands. So this saves work, and changes no value.
    fn known_constant(&self, id: NodeId, operands: [&Interval<N>; 2]) -> Enclosure<N> {
        let constants = self.problem.constants.as_ref();
        let constants = constants.filter(|constants| constants.bits == self.bits)?;
        let known = |id: NodeId| Some(constants.values.get(id)?.as_ref()?.convert(self.bits));
        let [u, v] = self.operands(id).map(known);
        let are_same = u? == *operands[0] && v? == *operands[1];
        known(id).filter(|_| are_same)
    }

    /// Whether a node is defined and continuous wherever its operands have these values.
    pub fn is_continuous(&self, id: NodeId, values: &Values<N>) -> bool {
        if self.edges[id].is_empty() {
            return true;
        }
        let [u, v] = self.operands(id).map(|operand| values[operand].as_ref());
        u.zip(v)
            .is_some_and(|(u, v)| continuous(self.nodes[id], u, v))
    }

    /// Encloses every node, given the ranges of the variables.
    pub fn enclose(&self, variables: Vec<Interval<N>>) -> Values<N> {
        let whole = self.whole();
        let mut values = Vec::from_iter(variables.into_iter().map(Some));
        for id in values.len()..self.nodes.len() {
            values.push(self.evaluate(id, &values, &whole));
        }
        values
    }

    /// In order, the `tops` and the nodes below them, not looking into those that `opens` refuses.
    pub fn below(&self, tops: &[NodeId], opens: impl Fn(NodeId) -> bool) -> BTreeSet<NodeId> {
        let mut found = BTreeSet::new();
        let mut waiting = tops.to_vec();
        while let Some(id) = waiting.pop() {
            if found.insert(id) && opens(id) {
                waiting.extend(self.edges[id].iter().map(|edge| edge.0));
            }
        }
        found
    }

    /// Counts so many intervals against the limit on memory.
    pub fn keep(&self, count: usize) -> Result<()> {
        let bytes = match N::IS_WORD {
            true => size_of::<Edge<N>>(),
            false => cost::interval_bytes(self.bits),
        };
        self.meter.keep(count, bytes)
    }

    /// Counts so many products of intervals against the limit on work.
    #[inline]
    pub fn work(&self, count: usize) -> Result<()> {
        self.meter.work(count, self.product_cost())
    }

    /// Counts so many terms of a form or a series against the limit on work.
    pub fn work_on_terms(&self, count: usize) -> Result<()> {
        self.meter.work(count, cost::term(self.product_cost()))
    }

    fn product_cost(&self) -> usize {
        match N::IS_WORD {
            true => 1,
            false => cost::long_product(self.bits as usize),
        }
    }
}
