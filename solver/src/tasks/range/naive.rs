//! The natural interval extension, with ends that are rounded only where they are inexact.

use crate::{
    arithmetic::{Interval, Tight, Wide},
    expression::operation::Op,
    tuning,
};
use miranda_traces::{Binary, Function, Node, NodeId, Statement, Variable};

pub struct Enclosure {
    /// `None` if the node is defined nowhere on the box.
    pub value: Option<Interval<Tight>>,
    /// Whether it is shown to be defined on all of it.
    pub defined: bool,
    pub continuous: bool,
}

/// Of every node over a box.
pub fn enclose(statement: &Statement, ranges: &[Interval<Tight>]) -> Vec<Enclosure> {
    let mut all: Vec<Enclosure> = Vec::with_capacity(statement.nodes.len());
    for (id, node) in statement.nodes.iter().enumerate() {
        let own = Wide::with_bits(tuning::NAIVE_BITS, || {
            enclose_node(node, ranges.get(id), &all)
        });
        let operands = node.operands();
        let defined = own.defined && operands.iter().all(|&u| all[u].defined);
        let continuous = own.continuous && operands.iter().all(|&u| all[u].continuous);
        all.push(Enclosure {
            value: own.value,
            defined,
            continuous: defined && continuous,
        });
    }
    all
}

/// Takes the operands to be defined and continuous. `range` is the node's, if it is a variable.
fn enclose_node(node: &Node, range: Option<&Interval<Tight>>, earlier: &[Enclosure]) -> Enclosure {
    let value_of = |u: &NodeId| earlier[*u].value.as_ref();
    let total = |value: Option<Interval<Tight>>| Enclosure {
        defined: value.is_some(),
        continuous: value.is_some(),
        value,
    };
    let (op, u, v) = match node {
        Node::Variable => return total(range.cloned()),
        Node::Pi => return total(Some(Interval::pi())),
        Node::Sum(constant, terms) => {
            let sum = terms
                .iter()
                .try_fold(Interval::rational(&constant.0), |sum, (by, u)| {
                    Some(sum.add(&value_of(u)?.mul(&Interval::rational(&by.0))))
                });
            return total(sum);
        }
        Node::Product(u, v) => (Op::Product, u, v),
        Node::Power(u, exponent) => (Op::Power(*exponent), u, u),
        Node::Unary(function, u) => (Op::Unary(*function), u, u),
        Node::Binary(operation, u, v) => (Op::Binary(*operation), u, v),
    };
    let Some((u, v)) = value_of(u).zip(value_of(v)) else {
        return total(None);
    };
    let value = op.range(u, v, &Interval::whole());
    let continuous = op.is_continuous(u, v);
    // An angle jumps across the negative axis, but is defined there. So is a staircase.
    let only_jumps = op == Op::Binary(Binary::Atan2) && v.misses_zero()
        || matches!(op, Op::Unary(Function::Stair(_)));
    Enclosure {
        defined: value.is_some() && (continuous || only_jumps),
        continuous,
        value,
    }
}

/// Encloses the range of each variable.
pub fn whole_box(statement: &Statement) -> Vec<Interval<Tight>> {
    let all = enclose(
        statement,
        &vec![Interval::whole(); statement.variables.len()],
    );
    let end = |end: Option<NodeId>| {
        end.and_then(|id| all[id].value.clone())
            .unwrap_or_else(Interval::whole)
    };
    let range = |variable: &Variable| {
        Interval::at_least(end(variable.lower).lo).clamp(&Interval::at_most(end(variable.upper).hi))
    };
    statement.variables.iter().map(range).collect()
}
