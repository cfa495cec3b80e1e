//! From terms to the nodes of a statement: the variables, then each root's terms, depth first.

use super::graph::{Graph, Id, Term};
use super::order::Order;
use indexmap::IndexSet;
use miranda_traces::{Node, NodeId, Ratio};

pub struct Numbering {
    variables: usize,
    /// The nodes after the variables.
    inner: IndexSet<Node>,
    nodes_of_terms: Vec<NodeId>,
}

impl Numbering {
    /// The roots are real, and every unknown and parameter below them is among the variables.
    pub fn new(graph: &Graph, variables: &[Id], roots: &[Id]) -> Numbering {
        let order = Order::new(graph, roots.iter().copied());
        let mut numbering = Numbering {
            variables: variables.len(),
            inner: IndexSet::new(),
            nodes_of_terms: vec![0; graph.size()],
        };
        let mut is_seen = vec![false; graph.size()];
        for (node, &id) in variables.iter().enumerate() {
            numbering.nodes_of_terms[id] = node;
            is_seen[id] = true;
        }
        let mut pending: Vec<(Id, bool)> = roots.iter().rev().map(|&id| (id, false)).collect();
        while let Some((id, has_operands)) = pending.pop() {
            if has_operands {
                numbering.nodes_of_terms[id] = numbering.translate(graph, id);
            } else if !std::mem::replace(&mut is_seen[id], true) {
                pending.push((id, true));
                pending.extend(
                    order
                        .sorted(graph[id].operands())
                        .into_iter()
                        .rev()
                        .map(|operand| (operand, false)),
                );
            }
        }
        numbering
    }

    pub fn node(&self, id: Id) -> NodeId {
        self.nodes_of_terms[id]
    }

    pub fn into_nodes(self) -> Vec<Node> {
        std::iter::repeat_n(Node::Variable, self.variables)
            .chain(self.inner)
            .collect()
    }

    fn insert(&mut self, node: Node) -> NodeId {
        self.variables + self.inner.insert_full(node).0
    }

    fn translate(&mut self, graph: &Graph, id: Id) -> NodeId {
        let node = match &graph[id] {
            Term::Unknown(_) | Term::Parameter(_) | Term::ImaginaryUnit => {
                unreachable!("the variables were numbered first")
            }
            Term::Pi => Node::Pi,
            Term::Sum(constant, summands) => {
                let mut terms: Vec<_> = summands
                    .iter()
                    .map(|(weight, id)| (Ratio(weight.clone()), self.node(*id)))
                    .collect();
                terms.sort_by_key(|term| term.1);
                Node::Sum(Ratio(constant.clone()), terms)
            }
            Term::Product(factors) => {
                // Constants come last, so that pi*x*y shares its monomial with x*y.
                let (constant, varying) = factors
                    .iter()
                    .partition(|&&id| graph.facts(id).is_constant());
                match [self.chain(varying), self.chain(constant)] {
                    [Some(monomial), Some(constant)] => Node::Product(monomial, constant),
                    [only, other] => return only.or(other).expect("a product has factors"),
                }
            }
            Term::Power(base, exponent) => Node::Power(self.node(*base), *exponent),
            Term::Unary(function, operand) => Node::Unary(*function, self.node(*operand)),
            Term::Binary(operation, left, right) => {
                Node::Binary(*operation, self.node(*left), self.node(*right))
            }
        };
        self.insert(node)
    }

    fn chain(&mut self, factors: Vec<Id>) -> Option<NodeId> {
        let mut nodes: Vec<NodeId> = factors.into_iter().map(|id| self.node(id)).collect();
        nodes.sort_unstable();
        nodes
            .into_iter()
            .reduce(|prefix, factor| self.insert(Node::Product(prefix, factor)))
    }
}
