//! Gathers the terms of a polynomial by some of its symbols.

use super::{knowledge::is_constant, workshop::Workshop};
use crate::{
    algebra::ideal::{Monomial, Multivariate, Outcome},
    proof::script::Symbols,
};
use miranda_traces::{Node, NodeId};
use rug::Rational;
use std::collections::BTreeMap;

/// For each monomial in the chosen symbols, the polynomial in the others that stands with it.
pub fn gather(
    polynomial: &Multivariate,
    is_chosen: impl Fn(usize) -> bool,
) -> BTreeMap<Monomial, Multivariate> {
    let mut groups: BTreeMap<Monomial, Vec<_>> = BTreeMap::new();
    for (monomial, by) in polynomial.terms() {
        let powers = monomial.factors().filter(|factor| is_chosen(factor.0));
        let chosen = powers.fold(Monomial::ONE, |product, (symbol, times)| {
            product.times(&Monomial::power(symbol, times))
        });
        groups
            .entry(chosen)
            .or_default()
            .push((monomial.over(&chosen), by.clone()));
    }
    groups
        .into_iter()
        .map(|(chosen, rest)| (chosen, rest.into_iter().collect()))
        .collect()
}

/// An equal node in which all that varies stands once, so that no ∞ - ∞ arises.
pub fn by_varying(workshop: &mut Workshop, node: NodeId) -> Outcome<NodeId> {
    gathered(workshop, node, false)
}

/// An equal node in which each irrational constant stands once, so that the rest can cancel.
pub fn by_constants(workshop: &mut Workshop, node: NodeId) -> Outcome<NodeId> {
    gathered(workshop, node, true)
}

fn gathered(workshop: &mut Workshop, node: NodeId, by_constants: bool) -> Outcome<NodeId> {
    let mut symbols = Symbols::default();
    let polynomial = workshop.pool.expand(node, &mut symbols, workshop.budget)?;
    let is_chosen = |symbol| is_constant(&workshop.pool, symbols.node(symbol)) == by_constants;
    let mut products = Vec::new();
    for (monomial, coefficient) in gather(&polynomial.numerator, is_chosen) {
        let [u, v] = [Multivariate::term(monomial, 1), coefficient]
            .map(|part| workshop.pool.polynomial(&part, &symbols));
        products.push((
            Rational::from((1, &polynomial.denominator)),
            workshop.pool.node(Node::Product(u, v)),
        ));
    }
    Ok(workshop.sum(0, &products))
}
