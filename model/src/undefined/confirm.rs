//! Proves, by interval arithmetic, that a node is undefined at a decimal point of the region.

use super::restriction::{is_broken, needed_by};
use crate::enclosure::Enclosure;
use crate::functions;
use miranda_traces::{Node, NodeId, Statement};
use rug::float::{Constant, Round};
use rug::{Float, Rational};
use std::collections::{BTreeMap, HashMap};

const BITS: u32 = 128;

/// Only nodes that are certainly defined have one.
type Values = HashMap<NodeId, Enclosure>;

/// The decimals of the variables that the node depends on, if it is undefined there and they lie in
/// their ranges. A variable whose range is a single number has no choice, and is left out.
pub fn undefined_at(
    statement: &Statement,
    node: NodeId,
    point: &BTreeMap<NodeId, f64>,
    work: &mut usize,
) -> Option<Vec<(NodeId, String)>> {
    let needed = needed_by(statement, [node]);
    let first_operation = needed.partition_point(|&node| node < statement.variables.len());
    let (variables, operations) = needed.split_at(first_operation);
    let ranges = variables.iter().map(|&at| &statement.variables[at]);
    let ends = ranges
        .flat_map(|range| [range.lower, range.upper])
        .flatten();
    let mut values = Values::new();
    enclose_all(statement, &needed_by(statement, ends), &mut values, work);

    let mut place = Vec::new();
    for &variable in variables {
        let range = &statement.variables[variable];
        if let Some(only) = range.lower.filter(|_| range.lower == range.upper) {
            values.insert(variable, values.get(&only)?.clone());
            continue;
        }
        let text = decimal(point[&variable]);
        let value = enclose_decimal(&text)?;
        let end =
            |end: NodeId, test: &dyn Fn(&Enclosure) -> bool| values.get(&end).is_some_and(test);
        let is_above = (range.lower).is_none_or(|at| end(at, &|end| end.upper <= value.lower));
        let is_below = (range.upper).is_none_or(|at| end(at, &|end| end.lower >= value.upper));
        if !(is_above && is_below) {
            return None;
        }
        values.insert(variable, value);
        place.push((variable, text));
    }
    enclose_all(statement, operations, &mut values, work);
    let ends = |operand| values.get(&operand).map(|u| [&u.lower, &u.upper]);
    is_broken(&statement.nodes[node], ends).then_some(place)
}

fn decimal(value: f64) -> String {
    // Adding 0 drops the sign of -0.
    let text = format!("{:?}", value + 0.0);
    text.strip_suffix(".0").unwrap_or(&text).to_owned()
}

fn enclose_decimal(text: &str) -> Option<Enclosure> {
    let end = |round| Some(Float::with_val_round(BITS, Float::parse(text).ok()?, round).0);
    Some(Enclosure {
        lower: end(Round::Down)?,
        upper: end(Round::Up)?,
    })
}

fn enclose_all(statement: &Statement, nodes: &[NodeId], values: &mut Values, work: &mut usize) {
    for &id in nodes {
        let node = &statement.nodes[id];
        *work += 1 + node.operands().len();
        values.extend(enclose(node, values).map(|value| (id, value)));
    }
}

fn enclose(node: &Node, values: &Values) -> Option<Enclosure> {
    let number = |value: &Rational| Enclosure::of(BITS, value);
    match node {
        Node::Variable => None,
        Node::Pi => Enclosure::of(BITS, Constant::Pi),
        Node::Sum(constant, terms) => {
            terms.iter().try_fold(number(&constant.0)?, |sum, (by, u)| {
                sum.plus(&number(&by.0)?.times(values.get(u)?)?)
            })
        }
        Node::Product(u, v) => values.get(u)?.times(values.get(v)?),
        Node::Power(u, exponent) => values.get(u)?.power(*exponent),
        Node::Unary(function, u) => functions::unary(*function).enclosure(values.get(u)?),
        Node::Binary(operation, u, v) => {
            (functions::binary(*operation).enclose)(values.get(u)?, values.get(v)?)
        }
    }
}
