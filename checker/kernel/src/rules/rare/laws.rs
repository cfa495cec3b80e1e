//! The facts that an identity may combine, each as a polynomial that is 0 in the box.

use super::growth::fraction;
use crate::arithmetic::Number;
use crate::failure::{Result, Rule};
use crate::graph::Graph;
use crate::polynomial::{Expansions, Polynomial};
use crate::state::State;
use miranda_traces::{Binary, Fact, Function, Function::*, Node, NodeId};
use std::borrow::Cow;

const IDENTITY: Rule = Rule("identity");

/// A sum of terms. Each is a coefficient and the powers of nodes whose product it takes.
type Formula = Vec<(i32, Vec<(NodeId, u32)>)>;

/// From terms that list each of their factors.
fn formula(terms: &[(i32, &[NodeId])]) -> Formula {
    let powers = |factors: &[NodeId]| factors.iter().map(|&node| (node, 1)).collect();
    Vec::from_iter(terms.iter().map(|(by, factors)| (*by, powers(factors))))
}

/// The nodes that the fact names have been expanded.
pub fn fact<'e, N: Number>(
    state: &mut State<N>,
    expansions: &'e mut Expansions,
    fact: Fact,
) -> Result<Cow<'e, Polynomial>> {
    let graph = state.graph;
    let law = match fact {
        Fact::Zero(z) => {
            IDENTITY.require(state.is_zero(z), "its facts are zero")?;
            return Ok(Cow::Borrowed(expansions.of(z)));
        }
        Fact::Law(z) => IDENTITY.present(law(graph, z), "its nodes have such laws")?,
        Fact::Addition(z, u, v) => {
            let law = IDENTITY.present(addition(graph, z, u, v), "its nodes have such laws")?;
            let [operand, _] = graph.operands(z);
            let gap = formula(&[(1, &[operand]), (-1, &[u]), (-1, &[v])]);
            let adds_up = polynomial(graph, expansions, &gap)?.is_zero();
            IDENTITY.require(adds_up, "the parts of an addition add up")?;
            law
        }
    };
    Ok(Cow::Owned(polynomial(graph, expansions, &law)?))
}

fn polynomial<N: Number>(
    graph: &Graph<N>,
    expansions: &mut Expansions,
    formula: &Formula,
) -> Result<Polynomial> {
    let mut sum = Polynomial::default();
    for (coefficient, powers) in formula {
        let mut product = Polynomial::constant(1);
        for &(node, exponent) in powers {
            expansions.expand(graph, &[node])?;
            let power = expansions.of(node).power(exponent, graph.meter)?;
            product = product.times(&power, graph.meter)?;
        }
        sum.add_multiple(*coefficient, &product, graph.meter)?;
    }
    Ok(sum)
}

/// The first node that is this function of this operand.
fn find<N: Number>(graph: &Graph<N>, function: Function, operand: NodeId) -> Option<NodeId> {
    graph.meter.work(graph.nodes.len(), 1).ok()?;
    let wanted = Node::Unary(function, operand);
    graph.nodes.iter().position(|node| **node == wanted)
}

/// What ties node z to its operands.
fn law<N: Number>(graph: &Graph<N>, z: NodeId) -> Option<Formula> {
    // z^q = u^p, with a negative power of u taken to the other side.
    let is_power = |u, p: i32, q| match p {
        0.. => vec![(1, vec![(z, q)]), (-1, vec![(u, p.unsigned_abs())])],
        _ => vec![(1, vec![(z, q), (u, p.unsigned_abs())]), (-1, vec![])],
    };
    let undoes = |function, u| Some(formula(&[(1, &[find(graph, function, z)?]), (-1, &[u])]));
    Some(match *graph.nodes[z] {
        Node::Power(u, exponent @ (..=-1 | 1)) => is_power(u, exponent, 1),
        Node::Unary(Sqrt, u) => is_power(u, 1, 2),
        Node::Unary(Abs, u) => is_power(u, 2, 2),
        Node::Binary(Binary::Pow, u, v) => {
            let exponent = fraction(graph, v)?;
            is_power(u, exponent.numer().to_i32()?, exponent.denom().to_u32()?)
        }
        Node::Binary(Binary::Min | Binary::Max, u, v) => {
            formula(&[(1, &[z, z]), (-1, &[z, u]), (-1, &[z, v]), (1, &[u, v])])
        }
        Node::Unary(Ln, u) => undoes(Exp, u)?,
        Node::Unary(Asin, u) => undoes(Sin, u)?,
        Node::Unary(Acos, u) => undoes(Cos, u)?,
        Node::Unary(Acosh, u) => undoes(Cosh, u)?,
        Node::Unary(Sin, u) => {
            let cosine = find(graph, Cos, u)?;
            formula(&[(1, &[z, z]), (1, &[cosine, cosine]), (-1, &[])])
        }
        Node::Unary(Sinh, u) => {
            let e = find(graph, Exp, u)?;
            formula(&[(2, &[z, e]), (-1, &[e, e]), (1, &[])])
        }
        Node::Unary(Cosh, u) => {
            let e = find(graph, Exp, u)?;
            formula(&[(2, &[z, e]), (-1, &[e, e]), (-1, &[])])
        }
        Node::Unary(Tanh, u) => {
            let e = find(graph, Exp, u)?;
            formula(&[(1, &[z, e, e]), (1, &[z]), (-1, &[e, e]), (1, &[])])
        }
        Node::Variable | Node::Pi | Node::Sum(..) | Node::Product(..) => return None,
        Node::Power(..) | Node::Unary(..) | Node::Binary(..) => return None,
    })
}

/// What holds if the operand of node z is u + v.
fn addition<N: Number>(graph: &Graph<N>, z: NodeId, u: NodeId, v: NodeId) -> Option<Formula> {
    let Node::Unary(function, _) = *graph.nodes[z] else {
        return None;
    };
    // The factors of f(u)·g(v).
    let of = |f, g| Some([find(graph, f, u)?, find(graph, g, v)?]);
    Some(match function {
        Exp => formula(&[(1, &[z]), (-1, &of(Exp, Exp)?)]),
        Sin => formula(&[(1, &[z]), (-1, &of(Sin, Cos)?), (-1, &of(Cos, Sin)?)]),
        Cos => formula(&[(1, &[z]), (-1, &of(Cos, Cos)?), (1, &of(Sin, Sin)?)]),
        Sqrt | Ln | Asin | Acos | Atan | Abs => return None,
        Sinh | Cosh | Tanh | Asinh | Acosh | Atanh => return None,
        Special(_) | Stair(_) => return None,
    })
}
