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

/// The nodes that the fact names have been expanded.
pub fn fact<'e, N: Number>(
    state: &mut State<N>,
    expansions: &'e mut Expansions,
    fact: Fact,
) -> Result<Cow<'e, Polynomial>> {
    let graph = state.graph;
    let formula = match fact {
        Fact::Zero(node) => {
            IDENTITY.require(state.is_zero(node), "its facts are zero")?;
            return Ok(Cow::Borrowed(expansions.of(node)));
        }
        Fact::Law(node) => IDENTITY.present(law(graph, node), "its nodes have such laws")?,
        Fact::Addition(node, u, v) => {
            let (operand, formula) =
                IDENTITY.present(addition(graph, node, u, v), "its nodes have such laws")?;
            let gap = vec![
                (1, vec![(operand, 1)]),
                (-1, vec![(u, 1)]),
                (-1, vec![(v, 1)]),
            ];
            let adds_up = polynomial(graph, expansions, &gap)?.is_zero();
            IDENTITY.require(adds_up, "the parts of an addition add up")?;
            formula
        }
    };
    Ok(Cow::Owned(polynomial(graph, expansions, &formula)?))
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
    _ = graph.meter.work(graph.nodes.len(), 1);
    graph
        .nodes
        .iter()
        .position(|node| **node == Node::Unary(function, operand))
}

/// What ties node z to its operands.
fn law<N: Number>(graph: &Graph<N>, z: NodeId) -> Option<Formula> {
    // z^i = u^j, and z^i·u^j = 1.
    let equal = |i, u, j| vec![(1, vec![(z, i)]), (-1, vec![(u, j)])];
    let inverse = |i, u, j| vec![(1, vec![(z, i), (u, j)]), (-1, vec![])];
    match *graph.nodes[z] {
        Node::Power(u, 1) => Some(equal(1, u, 1)),
        Node::Power(u, exponent) if exponent < 0 => Some(inverse(1, u, exponent.unsigned_abs())),
        Node::Unary(Sqrt, u) => Some(equal(2, u, 1)),
        Node::Unary(Abs, u) => Some(equal(2, u, 2)),
        Node::Binary(Binary::Pow, u, v) => {
            let exponent = fraction(graph, v)?;
            let index = exponent.denom().to_u32()?;
            let times = exponent.numer().to_i32()?;
            Some(match times {
                0.. => equal(index, u, times.unsigned_abs()),
                _ => inverse(index, u, times.unsigned_abs()),
            })
        }
        // (z - u)(z - v)
        Node::Binary(Binary::Min | Binary::Max, u, v) => Some(vec![
            (1, vec![(z, 2)]),
            (-1, vec![(z, 1), (u, 1)]),
            (-1, vec![(z, 1), (v, 1)]),
            (1, vec![(u, 1), (v, 1)]),
        ]),
        Node::Unary(Sin, u) => {
            let cosine = find(graph, Cos, u)?;
            Some(vec![
                (1, vec![(z, 2)]),
                (1, vec![(cosine, 2)]),
                (-1, vec![]),
            ])
        }
        Node::Unary(Sinh, u) => {
            let e = find(graph, Exp, u)?;
            Some(vec![
                (2, vec![(z, 1), (e, 1)]),
                (-1, vec![(e, 2)]),
                (1, vec![]),
            ])
        }
        Node::Unary(Cosh, u) => {
            let e = find(graph, Exp, u)?;
            Some(vec![
                (2, vec![(z, 1), (e, 1)]),
                (-1, vec![(e, 2)]),
                (-1, vec![]),
            ])
        }
        Node::Unary(Tanh, u) => {
            let e = find(graph, Exp, u)?;
            Some(vec![
                (1, vec![(z, 1), (e, 2)]),
                (1, vec![(z, 1)]),
                (-1, vec![(e, 2)]),
                (1, vec![]),
            ])
        }
        Node::Variable | Node::Pi | Node::Sum(..) | Node::Product(..) | Node::Power(..) => None,
        Node::Unary(..) | Node::Binary(..) => None,
    }
}

/// The operand of node z, and what holds if that is u + v.
fn addition<N: Number>(
    graph: &Graph<N>,
    z: NodeId,
    u: NodeId,
    v: NodeId,
) -> Option<(NodeId, Formula)> {
    let Node::Unary(function, operand) = *graph.nodes[z] else {
        return None;
    };
    // A multiple of f(u)·g(v).
    let term = |by: i32, f, g| Some((by, vec![(find(graph, f, u)?, 1), (find(graph, g, v)?, 1)]));
    let mut formula = vec![(1, vec![(z, 1)])];
    match function {
        Exp => formula.push(term(-1, Exp, Exp)?),
        Sin => formula.extend([term(-1, Sin, Cos)?, term(-1, Cos, Sin)?]),
        Cos => formula.extend([term(-1, Cos, Cos)?, term(1, Sin, Sin)?]),
        Sqrt | Ln | Asin | Acos | Atan | Sinh | Cosh | Tanh | Asinh | Acosh | Atanh | Abs => {
            return None;
        }
    }
    Some((operand, formula))
}
