//! The laws and addition formulas of the specification, written out over one graph.

use crate::builder::*;
use miranda_traces::{Binary, Fact, Function::*, Node, NodeId};

pub const U: NodeId = 0;
pub const V: NodeId = 1;
pub const U_PLUS_V: NodeId = 2;
/// The constants 3/2 and -3/2.
pub const EXPONENTS: [NodeId; 2] = [3, 4];
pub const EXP_U: NodeId = 5;
const EXP_V: NodeId = 6;
pub const SIN_U: NodeId = 7;
const SIN_V: NodeId = 8;
pub const COS_U: NodeId = 9;
const COS_V: NodeId = 10;
/// The node of which a fact speaks.
pub const Z: NodeId = 11;
/// Exp, Sin, Cos and Cosh of that.
pub const OF_Z: [NodeId; 4] = [12, 13, 14, 15];

/// Coefficients, each with its factors.
pub type Polynomial = &'static [(f64, &'static [NodeId])];

pub const LAW: Fact = Fact::Law(Z);
pub const ADDITION: Fact = Fact::Addition(Z, U, V);
const EITHER: Polynomial = &[
    (1.0, &[Z, Z]),
    (-1.0, &[Z, U]),
    (-1.0, &[Z, V]),
    (1.0, &[U, V]),
];

#[rustfmt::skip]
pub const TABLE: [(Fact, Node, Polynomial); 19] = [
    (LAW, Node::Power(U, 1), &[(1.0, &[Z]), (-1.0, &[U])]),
    (LAW, Node::Power(U, -3), &[(1.0, &[Z, U, U, U]), (-1.0, &[])]),
    (LAW, Node::Unary(Sqrt, U), &[(1.0, &[Z, Z]), (-1.0, &[U])]),
    (LAW, Node::Unary(Abs, U), &[(1.0, &[Z, Z]), (-1.0, &[U, U])]),
    (LAW, Node::Binary(Binary::Pow, U, EXPONENTS[0]), &[(1.0, &[Z, Z]), (-1.0, &[U, U, U])]),
    (LAW, Node::Binary(Binary::Pow, U, EXPONENTS[1]), &[(1.0, &[Z, Z, U, U, U]), (-1.0, &[])]),
    (LAW, Node::Binary(Binary::Min, U, V), EITHER),
    (LAW, Node::Binary(Binary::Max, U, V), EITHER),
    (LAW, Node::Unary(Ln, U), &[(1.0, &[OF_Z[0]]), (-1.0, &[U])]),
    (LAW, Node::Unary(Asin, U), &[(1.0, &[OF_Z[1]]), (-1.0, &[U])]),
    (LAW, Node::Unary(Acos, U), &[(1.0, &[OF_Z[2]]), (-1.0, &[U])]),
    (LAW, Node::Unary(Acosh, U), &[(1.0, &[OF_Z[3]]), (-1.0, &[U])]),
    (LAW, Node::Unary(Sin, U), &[(1.0, &[Z, Z]), (1.0, &[COS_U, COS_U]), (-1.0, &[])]),
    (LAW, Node::Unary(Sinh, U), &[(2.0, &[Z, EXP_U]), (-1.0, &[EXP_U, EXP_U]), (1.0, &[])]),
    (LAW, Node::Unary(Cosh, U), &[(2.0, &[Z, EXP_U]), (-1.0, &[EXP_U, EXP_U]), (-1.0, &[])]),
    (LAW, Node::Unary(Tanh, U),
        &[(1.0, &[Z, EXP_U, EXP_U]), (1.0, &[Z]), (-1.0, &[EXP_U, EXP_U]), (1.0, &[])]),
    (ADDITION, Node::Unary(Exp, U_PLUS_V), &[(1.0, &[Z]), (-1.0, &[EXP_U, EXP_V])]),
    (ADDITION, Node::Unary(Sin, U_PLUS_V),
        &[(1.0, &[Z]), (-1.0, &[SIN_U, COS_V]), (-1.0, &[COS_U, SIN_V])]),
    (ADDITION, Node::Unary(Cos, U_PLUS_V),
        &[(1.0, &[Z]), (-1.0, &[COS_U, COS_V]), (1.0, &[SIN_U, SIN_V])]),
];

/// The nodes after the variables u and v. The last is the polynomial.
pub fn nodes(z: &Node, polynomial: &[(f64, &[NodeId])]) -> Vec<Node> {
    let mut nodes = vec![
        sum(0.0, &[(1.0, U), (1.0, V)]),
        sum(1.5, &[]),
        sum(-1.5, &[]),
    ];
    for function in [Exp, Sin, Cos] {
        nodes.extend([U, V].map(|operand| Node::Unary(function, operand)));
    }
    nodes.push(z.clone());
    nodes.extend([Exp, Sin, Cos, Cosh].map(|function| Node::Unary(function, Z)));
    let mut push = |node| {
        nodes.push(node);
        nodes.len() + 1
    };
    let mut terms = Vec::new();
    for (coefficient, factors) in polynomial {
        let one = push(sum(1.0, &[]));
        let product = factors.iter().fold(one, |u, &v| push(Node::Product(u, v)));
        terms.push((*coefficient, product));
    }
    push(sum(0.0, &terms));
    nodes
}

/// Claims that the polynomial is the fact, and nothing else: the equations are 0 = 0.
pub fn claim(fact: Fact, z: &Node, polynomial: &[(f64, &[NodeId])]) -> Certificate {
    let mut nodes = nodes(z, polynomial);
    let last = nodes.len() + 1;
    nodes.push(sum(0.0, &Vec::from_iter((0..=last).map(|id| (0.0, id)))));
    let steps = [
        identity(last, 1, &[times(fact, 1.0, &[])]),
        undecided(&[LINE; 2]),
    ];
    Certificate::new(&[LINE; 2], &nodes, &[last + 1; 2], &steps)
}
