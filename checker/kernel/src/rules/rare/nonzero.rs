//! The reason `nonzero`, which sees what closed intervals lose at 0.

use crate::arithmetic::{Interval, Number, special};
use crate::failure::{Result, Rule};
use crate::graph::Enclosure;
use crate::state::State;
use miranda_traces::{Binary, Function::*, Node, NodeId, Stair::Sign};

/// Empty if the node is confined to 0 and never is 0. Otherwise the whole line.
pub fn nonzero<N: Number>(state: &mut State<N>, node: NodeId) -> Result<Enclosure<N>> {
    state.graph.exists(node, Rule("nonzero"))?;
    let Some(value) = state.value(node) else {
        return Ok(None);
    };
    let is_impossible = value.is_zero() && is_never_zero(state, node);
    Ok((!is_impossible).then(|| state.graph.whole()))
}

/// Whether no solution in the box makes the node zero.
pub fn is_never_zero<N: Number>(state: &mut State<N>, node: NodeId) -> bool {
    if state.value(node).is_none_or(|value| value.misses_zero()) {
        return true;
    }
    let graph = state.graph;
    if graph.meter.work(node, 1).is_err() {
        return false;
    }
    let mut known: Vec<bool> = Vec::new();
    for id in 0..=node {
        let value = state.remembered()[id].as_ref();
        let by_value = value.is_some_and(Interval::misses_zero);
        known.push(state.is_taken_nonzero(id) || by_value || by_shape(state, id, &known));
    }
    known[node]
}

/// Given which of the earlier nodes are never zero.
fn by_shape<N: Number>(state: &State<N>, id: NodeId, known: &[bool]) -> bool {
    match state.graph.nodes[id] {
        Node::Unary(Exp, _) | Node::Power(_, ..=0) => true,
        Node::Unary(Sqrt | Abs, u) | Node::Power(u, _) | Node::Binary(Binary::Pow, u, _) => {
            known[*u]
        }
        Node::Unary(Stair(Sign), u) => known[*u],
        Node::Unary(Special(function), u) => {
            let value = state.remembered()[*u].as_ref();
            special::is_never_zero(*function, value.is_some_and(Interval::is_positive))
        }
        Node::Product(u, v) => known[*u] && known[*v],
        Node::Sum(constant, terms) => match &terms[..] {
            [(factor, u)] => constant.0 == 0 && factor.0 != 0 && known[*u],
            _ => false,
        },
        Node::Variable | Node::Pi | Node::Unary(..) | Node::Binary(..) => false,
    }
}
