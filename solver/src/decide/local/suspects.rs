//! The nodes that may well be exactly zero at the point that a tiny box surrounds.
//!
//! These are guesses, and serve only to choose what to try. None is used without a proof.

use super::{
    knowledge::{Knowledge, Range, below, is_constant},
    series::Solved,
    workshop::Workshop,
};
use crate::{
    arithmetic::{
        Real, Tight,
        functions::{Law, facts},
    },
    expression::exact::simplest,
    tuning,
};
use miranda_traces::{Binary, Function, Node, NodeId};
use rug::Rational;

/// The simplest fraction in a range, if it is simpler than chance would have it.
pub fn remarkable(range: &Range) -> Option<Rational> {
    let exact = |end: &Tight| {
        let is_modest =
            end.is_zero() || end.is_finite() && end.exponent().abs() < tuning::WITNESS_EXPONENT;
        is_modest.then(|| end.to_float().to_rational())?
    };
    let (lo, hi) = (exact(&range.lo)?, exact(&range.hi)?);
    let width = Rational::from(&hi - &lo);
    let fraction = simplest(lo, hi);
    // Any interval has a fraction whose denominator is about the root of its inverse width.
    let chance = width * fraction.denom() * fraction.denom();
    (fraction == 0 || chance << tuning::REMARKABLE_BITS < 1).then_some(fraction)
}

/// The node x - w, where w is a simple fraction or a simple multiple of π that an unknown may equal.
pub fn offset(workshop: &mut Workshop, known: &mut Knowledge, unknown: NodeId) -> Option<NodeId> {
    let range = known.range(&workshop.pool, unknown);
    let statement = workshop.statement();
    // A sum that the problem itself has is the best guess, however long its numbers.
    let stated = statement.nodes.iter().filter_map(|node| match node {
        Node::Sum(constant, terms)
            if terms.len() == 1 && terms[0].1 == unknown && terms[0].0.0 != 0 =>
        {
            Some(-Rational::from(&constant.0 / &terms[0].0.0))
        }
        _ => None,
    });
    let variable = &statement.variables[unknown];
    let ends = [variable.lower, variable.upper].into_iter().flatten();
    let ends = ends.filter_map(|end| match &statement.nodes[end] {
        Node::Sum(value, terms) if terms.is_empty() => Some(value.0.clone()),
        _ => None,
    });
    let is_near = |value: &Rational| Range::rational(value).intersect(&range).is_some();
    let fraction = stated
        .chain(ends)
        .find(is_near)
        .or_else(|| remarkable(&range));

    let has_angle = |node: &Node| {
        matches!(
            node,
            Node::Pi
                | Node::Unary(
                    Function::Sin | Function::Cos | Function::Asin | Function::Acos,
                    _
                )
        )
    };
    let turns = remarkable(&range.mul(&Range::pi().reciprocal()?)).filter(|turns| {
        let is_simpler = fraction
            .as_ref()
            .is_none_or(|fraction| turns.denom() < fraction.denom());
        is_simpler && *turns != 0 && statement.nodes.iter().any(has_angle)
    });
    Some(match turns {
        Some(turns) => {
            let pi = workshop.pool.node(Node::Pi);
            workshop.sum(0, &[(1.into(), unknown), (-turns, pi)])
        }
        None => workshop.sum(-fraction?, &[(1.into(), unknown)]),
    })
}

/// The offsets of the unknowns that are not known to be zero yet.
pub fn offsets(workshop: &mut Workshop, known: &mut Knowledge) -> Vec<NodeId> {
    let unknowns = 0..workshop.statement().unknowns;
    let mut offsets = Vec::from_iter(unknowns.filter_map(|id| offset(workshop, known, id)));
    offsets.retain(|&node| known.may_be_zero(&workshop.pool, node));
    offsets
}

/// The nodes at whose zeros something happens: an inequality or a range ends, a function has a pole,
/// a kink or the end of its domain, or an assumption fails.
pub fn edges(workshop: &mut Workshop, known: &mut Knowledge) -> Vec<NodeId> {
    let statement = workshop.statement();
    let mut edges = known.taken_nonzero();
    edges.extend(&known.sides);
    for (unknown, variable) in statement.variables.iter().enumerate() {
        for end in [variable.lower, variable.upper].into_iter().flatten() {
            edges.push(workshop.difference(unknown, end));
        }
    }
    for node in workshop.nodes.clone() {
        edges.extend(edge_of(workshop, known, &statement.nodes[node]));
    }
    edges.retain(|&node| {
        known.may_be_zero(&workshop.pool, node) && !is_constant(&workshop.pool, node)
    });
    let expression = workshop.expression();
    edges.extend(expression.filter(|&node| known.may_be_zero(&workshop.pool, node)));
    edges.sort_unstable();
    edges.dedup();
    edges
}

fn edge_of(workshop: &mut Workshop, known: &mut Knowledge, node: &Node) -> Option<NodeId> {
    match *node {
        Node::Power(u, ..0) | Node::Binary(Binary::Pow, u, _) | Node::Unary(Function::Abs, u) => {
            Some(u)
        }
        Node::Binary(Binary::Min | Binary::Max, u, v) => Some(workshop.difference(u, v)),
        Node::Unary(function, u) => {
            let domain = facts(function).domain;
            let range = known.range(&workshop.pool, u);
            let is_reached = |end: &f64| end.is_finite() && Range::of(*end).within(&range);
            let end = [domain.lower, domain.upper].into_iter().find(is_reached)?;
            Some(workshop.sum(-Rational::from_f64(end)?, &[(1.into(), u)]))
        }
        _ => None,
    }
}

/// The operands of functions that are near a point at which the function's value is exact.
pub fn operands(workshop: &mut Workshop, known: &mut Knowledge) -> Vec<NodeId> {
    let constraints = workshop.constraints(known);
    let mut operands = Vec::new();
    for id in below(&workshop.pool, &constraints, |_| true) {
        operands.extend(match *workshop.pool.node_at(id) {
            Node::Unary(function, u) => facts(function)
                .exact_at
                .map(|(at, _)| workshop.sum(-at, &[(1.into(), u)])),
            Node::Power(u, _) => Some(u),
            _ => None,
        });
    }
    operands.retain(|&node| {
        known.may_be_zero(&workshop.pool, node) && !is_constant(&workshop.pool, node)
    });
    operands
}

/// Solves a sum with one term that varies for that term, and so on down.
pub fn unwrapped(workshop: &Workshop, mut node: NodeId) -> Solved {
    let mut solved = Solved::new();
    while let Node::Sum(_, terms) = workshop.pool.node_at(node) {
        let mut varying = terms
            .iter()
            .filter(|term| !is_constant(&workshop.pool, term.1));
        let (Some(term), None) = (varying.next().filter(|term| term.0.0 != 0), varying.next())
        else {
            break;
        };
        solved.push((node, term.1));
        node = term.1;
    }
    solved
}

/// Adds to `solved` each zero that gives one more unknown in terms of those that are `given`.
pub fn solve_zeros(workshop: &Workshop, known: &Knowledge, given: &[NodeId], solved: &mut Solved) {
    let pool = &workshop.pool;
    let unknowns = workshop.statement().unknowns;
    let mut given = Vec::from_iter(
        given
            .iter()
            .copied()
            .chain(solved.iter().map(|entry| entry.1)),
    );
    let solvable = |sum: NodeId, given: &[NodeId]| {
        let Node::Sum(_, terms) = pool.node_at(sum) else {
            return None;
        };
        let is_open = |id: &NodeId| *id < unknowns && !given.contains(id);
        let position = terms
            .iter()
            .position(|term| is_open(&term.1) && term.0.0 != 0)?;
        let others = terms.iter().enumerate().filter(|term| term.0 != position);
        let others = Vec::from_iter(others.map(|term| term.1.1));
        let needs_more = below(pool, &others, |id| !given.contains(&id))
            .iter()
            .any(is_open);
        (!needs_more).then_some((sum, terms[position].1))
    };
    while let Some(entry) = known
        .zeros()
        .into_iter()
        .find_map(|sum| solvable(sum, &given))
    {
        solved.push(entry);
        given.push(entry.1);
    }
}

/// Adds to `solved` each zero that gives the value of an inverse function. Such a function has no
/// series at the end of its domain, but its law has one.
pub fn solve_inverses(workshop: &Workshop, known: &Knowledge, solved: &mut Solved) {
    let pool = &workshop.pool;
    let in_use = below(pool, &known.zeros(), |_| true);
    // Until the law is among the zeros, the equation itself is the better constraint.
    let has_law_in_use = |id: NodeId| {
        let Node::Unary(function, _) = pool.node_at(id) else {
            return false;
        };
        let Law::InverseOf(inverse) = facts(*function).law else {
            return false;
        };
        let undone = Node::Unary(inverse, id);
        in_use.iter().any(|&node| *pool.node_at(node) == undone)
    };
    for sum in known.zeros() {
        let Node::Sum(_, terms) = pool.node_at(sum) else {
            continue;
        };
        let is_open = |id: NodeId| solved.iter().all(|entry| entry.0 != sum && entry.1 != id);
        let inverse = terms
            .iter()
            .find(|(by, id)| by.0 != 0 && has_law_in_use(*id) && is_open(*id));
        solved.extend(inverse.map(|term| (sum, term.1)));
    }
}
