//! Which nodes of a statement algebra can work with.

use crate::tuning;
use miranda_traces::{Binary, Function, Node, NodeId, Statement};
use rug::Rational;

/// From the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// A rational function of the unknowns. Its coefficients are fractions, and roots of those.
    Algebraic,
    /// The same with any constants, such as π, of which algebra knows nothing.
    Opaque,
    Other,
}

pub struct Kinds {
    kinds: Vec<Kind>,
    constant: Vec<bool>,
    /// The constant roots and reciprocals that are algebraic, each after those below it.
    pub radicals: Vec<NodeId>,
}

/// The base and the exponent of a negative power, a square root or a rational power.
pub fn as_radical(nodes: &[Node], node: NodeId) -> Option<(NodeId, Rational)> {
    match nodes[node] {
        Node::Power(base, exponent @ ..0) => Some((base, exponent.into())),
        Node::Unary(Function::Sqrt, base) => Some((base, (1, 2).into())),
        Node::Binary(Binary::Pow, base, exponent) => match &nodes[exponent] {
            Node::Sum(value, terms) if terms.is_empty() => Some((base, value.0.clone())),
            _ => None,
        },
        Node::Variable | Node::Pi | Node::Sum(..) | Node::Product(..) => None,
        Node::Power(..) | Node::Unary(..) | Node::Binary(..) => None,
    }
}

impl Kinds {
    pub fn new(statement: &Statement) -> Kinds {
        let mut all = Kinds {
            kinds: Vec::new(),
            constant: Vec::new(),
            radicals: Vec::new(),
        };
        // A q-th root has q conjugates, and each of them brings in zeros of its own.
        let mut conjugates = 1;
        for (id, node) in statement.nodes.iter().enumerate() {
            let operands = node.operands();
            let is_constant = *node != Node::Variable && operands.iter().all(|&u| all.constant[u]);
            let below = all.of_all(&operands);
            let with_radical = as_radical(&statement.nodes, id)
                .filter(|_| is_constant && below == Kind::Algebraic)
                .and_then(|(_, exponent)| exponent.denom().to_u32()?.checked_mul(conjugates))
                .filter(|&count| count <= tuning::MOST_CONJUGATES);
            if let Some(count) = with_radical {
                conjugates = count;
                all.radicals.push(id);
            }
            all.constant.push(is_constant);
            all.kinds.push(match node {
                _ if with_radical.is_some() => Kind::Algebraic,
                // The checker takes a first power for a name.
                Node::Pi | Node::Unary(..) | Node::Binary(..) | Node::Power(_, 1) => {
                    match is_constant {
                        true => Kind::Opaque,
                        false => Kind::Other,
                    }
                }
                Node::Variable | Node::Sum(..) | Node::Product(..) | Node::Power(..) => below,
            });
        }
        all
    }

    /// The worst kind among these nodes.
    pub fn of_all(&self, nodes: &[NodeId]) -> Kind {
        let kinds = nodes.iter().map(|&node| self.kinds[node]);
        kinds.max().unwrap_or(Kind::Algebraic)
    }

    pub fn is_algebraic(&self, node: NodeId) -> bool {
        self.kinds[node] == Kind::Algebraic
    }

    pub fn is_constant(&self, node: NodeId) -> bool {
        self.constant[node]
    }
}
