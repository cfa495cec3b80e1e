//! Takes the exponential of an equation that is a sum of logarithms, and of anything else.
//!
//! A logarithm has no series far out, and no exact value but at 1. Its operand has both, so
//! ln(x + 1) - ln(x) = c is better written as x + 1 = x·exp(c).

use super::{
    deduce::Deduction,
    gather::by_varying,
    knowledge::{Knowledge, is_constant},
    laws::{Cited, Family, law},
    relations::Relations,
    workshop::Workshop,
};
use crate::{algebra::ideal::Outcome, tuning};
use miranda_traces::{Fact, Function, Node, NodeId};
use rug::{Integer, Rational};

pub fn exponentiate(workshop: &mut Workshop, known: &Knowledge) -> Outcome<Option<Deduction>> {
    workshop.with_algebra(|workshop| {
        for &equation in workshop.statement().equations() {
            let Some((sides, gap)) = sides(workshop, equation) else {
                continue;
            };
            let mut facts = Vec::new();
            let [(left, first), (right, second)] =
                sides.map(|side| exponential(workshop, &side, &mut facts));
            facts.extend(Family::Exponential.addition(workshop, [left, right, gap]));
            facts.push(is_one(workshop, gap));

            let difference = workshop.difference(first, second);
            let node = by_varying(workshop, difference)?;
            if known.bound(node).is_zero() {
                continue;
            }
            if let Some(shown) =
                Relations::of_facts(workshop, &facts)?.show_zero(workshop, node, 1)?
            {
                let mut known = known.clone();
                known.pin(node);
                return Ok(Some((shown, known)));
            }
        }
        Ok(None)
    })
}

fn operand_of_logarithm(workshop: &Workshop, node: NodeId) -> Option<NodeId> {
    match *workshop.pool.node_at(node) {
        Node::Unary(Function::Ln, u) => Some(u),
        _ => None,
    }
}

/// Two lists of nodes, and the multiple of the equation by which their sums differ. A logarithm
/// stands as often as its coefficient says.
fn sides(workshop: &mut Workshop, equation: NodeId) -> Option<([Vec<NodeId>; 2], NodeId)> {
    let Node::Sum(constant, terms) = workshop.pool.node_at(equation).clone() else {
        return None;
    };
    let (logarithms, others): (Vec<_>, Vec<_>) = terms
        .into_iter()
        .partition(|term| term.0.0 != 0 && operand_of_logarithm(workshop, term.1).is_some());
    logarithms
        .iter()
        .find(|term| !is_constant(&workshop.pool, term.1))?;
    let common = |(numerator, denominator): (Integer, Integer), by: &Rational| {
        (numerator.gcd(by.numer()), denominator.lcm(by.denom()))
    };
    let coefficients = logarithms.iter().map(|term| &term.0.0);
    let scale = Rational::from(coefficients.fold((0.into(), 1.into()), common)).recip();

    let mut sides = [Vec::new(), Vec::new()];
    for (by, logarithm) in logarithms {
        let times = (by.0 * &scale).numer().to_i32()?;
        let count =
            Some(times.unsigned_abs() as usize).filter(|&count| count <= tuning::LAW_DEGREE)?;
        sides[usize::from(times < 0)].extend(vec![logarithm; count]);
    }
    let moved = |by: Rational| -by * &scale;
    let rest = Vec::from_iter(others.into_iter().map(|(by, node)| (moved(by.0), node)));
    sides[1].push(workshop.sum(moved(constant.0), &rest));
    Some((sides, workshop.sum(0, &[(scale, equation)])))
}

/// The sum of the parts, and its exponential as a product. Adds the facts that say so.
fn exponential(
    workshop: &mut Workshop,
    parts: &[NodeId],
    facts: &mut Vec<Cited>,
) -> (NodeId, NodeId) {
    let mut sum = workshop.pool.constant(0);
    let mut product = workshop.pool.constant(1);
    facts.push(is_one(workshop, sum));
    for &part in parts {
        let longer = workshop.sum(0, &[(1.into(), sum), (1.into(), part)]);
        facts.extend(Family::Exponential.addition(workshop, [longer, sum, part]));
        let factor = match operand_of_logarithm(workshop, part) {
            Some(operand) => {
                facts.extend(law(workshop, part));
                operand
            }
            None if *workshop.pool.node_at(part) == Node::Sum(Default::default(), Vec::new()) => {
                workshop.pool.constant(1)
            }
            None => workshop.pool.node(Node::Unary(Function::Exp, part)),
        };
        product = workshop.pool.node(Node::Product(product, factor));
        sum = longer;
    }
    (sum, product)
}

/// That the exponential of a node which is zero is 1.
fn is_one(workshop: &mut Workshop, zero: NodeId) -> Cited {
    let exponential = workshop.pool.node(Node::Unary(Function::Exp, zero));
    let gap = workshop.sum(-1, &[(1.into(), exponential)]);
    (Fact::Zero(gap), gap)
}
