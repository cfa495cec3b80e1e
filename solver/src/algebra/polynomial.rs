//! Polynomials with rational coefficients, whose symbols are nodes of the statement.

use crate::tuning;
use miranda_traces::{Node, NodeId};
use rug::Rational;
use std::collections::BTreeMap;

/// Symbols in order, each with its exponent.
pub type Monomial = Vec<(NodeId, u32)>;

/// Without zero coefficients.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial(pub BTreeMap<Monomial, Rational>);

pub fn degree(monomial: &Monomial) -> u32 {
    monomial.iter().map(|factor| factor.1).sum()
}

fn product(a: &Monomial, b: &Monomial) -> Monomial {
    let mut factors = [&a[..], b].concat();
    factors.sort_unstable();
    factors.dedup_by(|next, kept| {
        kept.1 += if next.0 == kept.0 { next.1 } else { 0 };
        next.0 == kept.0
    });
    factors
}

impl Polynomial {
    pub fn term(monomial: Monomial, coefficient: Rational) -> Polynomial {
        Polynomial(
            (coefficient != 0)
                .then_some((monomial, coefficient))
                .into_iter()
                .collect(),
        )
    }

    pub fn symbol(node: NodeId) -> Polynomial {
        Polynomial::term(vec![(node, 1)], 1.into())
    }

    pub fn degree(&self) -> u32 {
        self.0.keys().map(degree).max().unwrap_or(0)
    }

    /// The number of terms that are not constant.
    pub fn length(&self) -> usize {
        self.0.len() - usize::from(self.0.contains_key(&[][..]))
    }

    /// How many terms each symbol stands in.
    pub fn occurrences(&self) -> BTreeMap<NodeId, usize> {
        let mut counts = BTreeMap::new();
        self.0
            .keys()
            .flatten()
            .for_each(|factor| *counts.entry(factor.0).or_default() += 1);
        counts
    }

    pub fn add_term(&mut self, monomial: Monomial, coefficient: Rational) {
        let sum = self
            .0
            .remove(&monomial)
            .map_or(coefficient.clone(), |old| old + coefficient);
        self.0.extend((sum != 0).then_some((monomial, sum)));
    }

    pub fn add_multiple(&mut self, factor: &Rational, other: &Polynomial) {
        for (monomial, coefficient) in &other.0 {
            self.add_term(monomial.clone(), (factor * coefficient).into());
        }
    }

    /// `None` if the product would be too large.
    pub fn mul(&self, other: &Polynomial) -> Option<Polynomial> {
        let small = self.0.len() * other.0.len() <= tuning::POLYNOMIAL_PRODUCTS
            && self.degree() + other.degree() <= tuning::POLYNOMIAL_DEGREE;
        let mut result = small.then(Polynomial::default)?;
        for (first, a) in &self.0 {
            for (second, b) in &other.0 {
                result.add_term(product(first, second), (a * b).into());
            }
        }
        (result.0.len() <= tuning::POLYNOMIAL_TERMS).then_some(result)
    }

    pub fn power(&self, exponent: u32) -> Option<Polynomial> {
        (exponent <= tuning::POLYNOMIAL_DEGREE).then_some(())?;
        (0..exponent).try_fold(Polynomial::term(Vec::new(), 1.into()), |power, _| {
            power.mul(self)
        })
    }

    /// Puts `symbol` + `by` in the place of `symbol`.
    pub fn shifted(&self, symbol: NodeId, by: &Rational) -> Option<Polynomial> {
        let mut result = Polynomial::default();
        for (monomial, coefficient) in &self.0 {
            let position = monomial.iter().position(|factor| factor.0 == symbol);
            let (mut monomial, mut coefficient) = (monomial.clone(), coefficient.clone());
            result.add_term(monomial.clone(), coefficient.clone());
            let Some(position) = position.filter(|_| *by != 0) else {
                continue;
            };
            let full = monomial[position].1;
            for exponent in (0..full).rev() {
                coefficient = coefficient * by * (exponent + 1) / (full - exponent);
                monomial[position].1 = exponent;
                monomial.retain(|factor| factor.1 > 0);
                result.add_term(monomial.clone(), coefficient.clone());
            }
        }
        (result.0.len() <= tuning::POLYNOMIAL_TERMS).then_some(result)
    }
}

/// Each node as a polynomial in the nodes that are not polynomial; `None` if that is too large.
pub fn expand(nodes: &[Node]) -> Vec<Option<Polynomial>> {
    let mut all: Vec<Option<Polynomial>> = Vec::with_capacity(nodes.len());
    // The checker expands the same nodes for each piece, so the total is bounded too.
    let mut room = tuning::EXPANDED_TERMS.given(nodes.len() as u64) as usize;
    for (id, node) in nodes.iter().enumerate() {
        let expanded = || match node {
            Node::Sum(constant, terms) => {
                (terms.len() <= tuning::POLYNOMIAL_TERMS).then_some(())?;
                let mut sum = Polynomial::term(Vec::new(), constant.0.clone());
                for (coefficient, u) in terms {
                    sum.add_multiple(&coefficient.0, all[*u].as_ref()?);
                }
                Some(sum)
            }
            Node::Product(u, v) => all[*u].as_ref()?.mul(all[*v].as_ref()?),
            Node::Power(u, exponent @ 0..) => all[*u].as_ref()?.power(*exponent as u32),
            _ => Some(Polynomial::symbol(id)),
        };
        let modest = |polynomial: &Polynomial| {
            let short = |c: &Rational| {
                c.numer().significant_bits() + c.denom().significant_bits()
                    < tuning::COEFFICIENT_BITS
            };
            polynomial.0.len() <= tuning::POLYNOMIAL_TERMS && polynomial.0.values().all(short)
        };
        let polynomial = (room > 0).then(expanded).flatten().filter(modest);
        room = room.saturating_sub(polynomial.as_ref().map_or(0, |p| p.0.len()));
        all.push(polynomial);
    }
    all
}
