//! Rewrites an equation or an inequality about a point at which its functions have no exact value.
//!
//! A series cannot see that exp(x) - e·x cancels at 1, since it knows e only as an interval. The
//! addition formula makes it e·(exp(x - 1) - x), in which the terms that cancel are exact.

use super::{
    deduce::Deduction,
    gather::by_constants,
    knowledge::{Knowledge, below, is_constant},
    laws::{Cited, Family},
    relations::Relations,
    suspects::remarkable,
    workshop::{Turn, Workshop},
};
use crate::algebra::ideal::Outcome;
use miranda_traces::{Fact, Identity, Node, NodeId};
use std::collections::BTreeMap;

pub fn recentre(workshop: &mut Workshop, known: &Knowledge) -> Outcome<Option<Deduction>> {
    workshop.with_algebra(|workshop| {
        let mut known = known.clone();
        let mut identities = Vec::new();
        for &equation in workshop.statement().equations() {
            let mut facts = vec![(Fact::Zero(equation), equation)];
            let rewritten = rewritten(workshop, &mut known, equation, &mut facts);
            if facts.len() == 1 {
                continue;
            }
            let node = by_constants(workshop, rewritten)?;
            if !known.bound(node).is_zero()
                && let Some(shown) =
                    Relations::of_facts(workshop, &facts)?.show_zero(workshop, node, 1)?
            {
                identities.extend(shown);
                known.pin(node);
            }
        }
        for position in 0..known.sides.len() {
            identities.extend(recentre_side(workshop, &mut known, position)?);
        }
        Ok((!identities.is_empty()).then_some((identities, known)))
    })
}

/// Puts the rewritten form of an inequality in its place.
fn recentre_side(
    workshop: &mut Workshop,
    known: &mut Knowledge,
    position: usize,
) -> Outcome<Vec<Identity>> {
    let side = known.sides[position];
    if workshop.inequalities != Turn::First {
        return Ok(Vec::new());
    }
    let mut facts = Vec::new();
    let rewritten = rewritten(workshop, known, side, &mut facts);
    if facts.is_empty() {
        return Ok(Vec::new());
    }
    let node = by_constants(workshop, rewritten)?;
    let gap = workshop.difference(node, side);
    let shown = Relations::of_facts(workshop, &facts)?.show_zero(workshop, gap, 1)?;
    let mut identities = shown.unwrap_or_default();
    if let Some(last) = identities.last_mut() {
        (last.node, last.equals) = (node, Some(side));
        known.narrow(node, &known.bound(side));
        known.sides[position] = node;
    }
    Ok(identities)
}

/// The equation with each function replaced by its addition formula, which joins the `facts`.
fn rewritten(
    workshop: &mut Workshop,
    known: &mut Knowledge,
    equation: NodeId,
    facts: &mut Vec<Cited>,
) -> NodeId {
    let is_polynomial = |node: &Node| {
        matches!(
            node,
            Node::Sum(..) | Node::Product(..) | Node::Power(_, 2..)
        )
    };
    let mut images = BTreeMap::new();
    for id in below(&workshop.pool, &[equation], |id| {
        is_polynomial(workshop.pool.node_at(id))
    }) {
        let node = workshop.pool.node_at(id).clone();
        let image = if is_polynomial(&node) {
            workshop
                .pool
                .node(node.renumbered(|operand| images[&operand]))
        } else if let Some(formula) = addition(workshop, known, id) {
            facts.push(formula);
            workshop.difference(id, formula.1)
        } else {
            id
        };
        images.insert(id, image);
    }
    images[&equation]
}

/// For z = f(u), where u is near a simple fraction c other than 0, the formula for f(c + (u - c)).
fn addition(workshop: &mut Workshop, known: &mut Knowledge, z: NodeId) -> Option<Cited> {
    let Node::Unary(function, u) = *workshop.pool.node_at(z) else {
        return None;
    };
    let family = Family::of(function).filter(|_| !is_constant(&workshop.pool, u))?;
    let centre = remarkable(&known.range(&workshop.pool, u)).filter(|centre| *centre != 0)?;
    let change = workshop.sum(-centre.clone(), &[(1.into(), u)]);
    let centre = workshop.pool.constant(centre);
    let mut formulas = family.addition(workshop, [u, centre, change]).into_iter();
    formulas.find(|formula| formula.0 == Fact::Addition(z, centre, change))
}
