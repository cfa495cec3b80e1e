//! Gathers what is known not to be negative in a box, as polynomials for `positive`.

use super::{
    knowledge::Knowledge,
    margins::{margin, margins, oriented},
    suspects::offsets,
    tangents::{Tangent, tangents},
    workshop::Workshop,
};
use crate::{
    algebra::ideal::{Multivariate, Outcome},
    decide::positive::{NormalForms, Sign, likely_roots},
    proof::script::Symbols,
};
use miranda_traces::{Node, NodeId};
use rug::Rational;
use std::collections::BTreeSet;

/// Where a sign comes from. A search takes only some kinds, to stay small.
#[derive(Clone, Copy)]
pub enum Source {
    /// An inequality, or the sign of a symbol or of a node that is never zero.
    Stated,
    /// An end of the value of a symbol.
    End,
    Square,
    /// It has yet to be proved.
    Tangent(Tangent),
}

/// A node that is `scale` times the sign's polynomial at every solution.
pub struct Signed {
    pub node: NodeId,
    pub scale: Rational,
    pub sign: Sign,
    pub source: Source,
}

#[derive(Default)]
pub struct Signs {
    pub all: Vec<Signed>,
    /// The symbols of the constraints. No sign has another.
    pub symbols: BTreeSet<usize>,
    /// The greatest degree of a constraint.
    pub degree: u32,
}

/// What the signs are gathered from.
pub struct Gatherer<'s, 'a, 'b, 'f> {
    pub workshop: &'s mut Workshop<'a, 'b>,
    pub known: &'s mut Knowledge,
    pub symbols: &'s mut Symbols,
    pub forms: &'s mut NormalForms<'f>,
}

impl Gatherer<'_, '_, '_, '_> {
    pub fn gather(mut self, with_tangents: bool) -> Outcome<Signs> {
        let mut signs = Signs::default();
        let mut targets = self.add_constraints(&mut signs)?;
        for target in &targets {
            signs.symbols.extend(symbols_in(target));
            signs.degree = signs.degree.max(target.degree());
        }
        let symbols = self.symbols.nodes.clone();
        let mut nodes = self.known.taken_nonzero();
        nodes.retain(|&node| self.workshop.is_in_sight(node));
        nodes.extend(&symbols);
        for &node in &nodes {
            if let Some(node) = oriented(self.workshop, self.known, node) {
                self.add(&mut signs, node, Source::Stated)?;
            }
        }
        for &symbol in &symbols {
            let value = self.known.range(&self.workshop.pool, symbol);
            for (end, sign) in [(value.lo, 1), (value.hi, -1)] {
                if let Some(node) = margin(self.workshop, symbol, &end, sign) {
                    self.add(&mut signs, node, Source::End)?;
                }
            }
        }
        for &symbol in symbols.iter().filter(|_| with_tangents) {
            for tangent in tangents(self.workshop, self.known, symbol) {
                self.add(&mut signs, tangent.node, Source::Tangent(tangent))?;
            }
        }

        targets.retain(|target| target.degree() > 1);
        let mut roots = nodes;
        roots.retain(|&node| self.known.range(&self.workshop.pool, node).straddles_zero());
        roots.extend(offsets(self.workshop, self.known));
        for root in likely_roots(&targets, self.workshop.budget)? {
            roots.push(self.workshop.pool.polynomial(&root, self.symbols));
        }
        for root in roots {
            self.add_square(&mut signs, root)?;
        }
        Ok(signs)
    }

    /// Adds the inequalities, and returns the polynomials that squares would have to add up to.
    fn add_constraints(&mut self, signs: &mut Signs) -> Outcome<Vec<Multivariate>> {
        let mut targets = Vec::new();
        for side in self.known.sides.clone() {
            for node in margins(self.workshop, self.known, side) {
                let node = self.without_denominators(node)?;
                let signed = self.signed(node, Source::Stated)?;
                targets.push(signed.sign.polynomial.clone().negated());
                signs.insert(signed);
            }
        }
        for node in self.known.taken_nonzero() {
            if self.workshop.is_in_sight(node) && !self.known.sides.contains(&node) {
                let polynomial = self.signed(node, Source::Stated)?.sign.polynomial;
                signs.symbols.extend(symbols_in(&polynomial));
            }
        }
        for zero in self.known.zeros() {
            let polynomial = self.polynomial(zero)?.0;
            targets.extend([polynomial.clone().negated(), polynomial]);
        }
        Ok(targets)
    }

    /// The node times enough of its denominators, each with its sign or squared.
    fn without_denominators(&mut self, mut node: NodeId) -> Outcome<NodeId> {
        let (polynomial, _) = self.polynomial(node)?;
        for symbol in symbols_in(&polynomial) {
            let Node::Power(base, exponent @ -8..0) =
                *self.workshop.pool.node_at(self.symbols.node(symbol))
            else {
                continue;
            };
            let times = -exponent * polynomial.degree_in(symbol) as i32;
            let (base, times) = match oriented(self.workshop, self.known, base) {
                Some(positive) => (positive, times),
                None => (base, times + times % 2),
            };
            let factor = self.workshop.power(base, times);
            node = self.workshop.pool.node(Node::Product(node, factor));
        }
        Ok(node)
    }

    fn add(&mut self, signs: &mut Signs, node: NodeId, source: Source) -> Outcome<()> {
        let signed = self.signed(node, source)?;
        if symbols_in(&signed.sign.polynomial).is_subset(&signs.symbols) {
            signs.insert(signed);
        }
        Ok(())
    }

    fn add_square(&mut self, signs: &mut Signs, root: NodeId) -> Outcome<()> {
        let plain = self.signed(root, Source::Square)?.sign;
        if plain.is_strict || !plain.polynomial.is_zero() {
            let square = self.workshop.power(root, 2);
            self.add(signs, square, Source::Square)?;
        }
        Ok(())
    }

    fn signed(&mut self, node: NodeId, source: Source) -> Outcome<Signed> {
        let (polynomial, denominator) = self.polynomial(node)?;
        let (polynomial, scale) = self.forms.reduced(&polynomial, self.workshop.budget)?;
        let is_strict = self.known.is_never_zero(&self.workshop.pool, node);
        Ok(Signed {
            node,
            scale: scale / denominator,
            sign: Sign {
                polynomial,
                is_strict,
            },
            source,
        })
    }

    fn polynomial(&mut self, node: NodeId) -> Outcome<(Multivariate, rug::Integer)> {
        let quotient = (self.workshop.pool).expand(node, self.symbols, self.workshop.budget)?;
        Ok((quotient.numerator, quotient.denominator))
    }
}

impl Signs {
    /// Leaves out what says nothing new. A square that is zero says that its root is.
    fn insert(&mut self, signed: Signed) {
        let Sign {
            polynomial,
            is_strict,
        } = &signed.sign;
        let is_square = matches!(signed.source, Source::Square);
        let is_trivial = polynomial.is_zero() && !is_strict && !is_square
            || *polynomial == Multivariate::constant(1);
        let implies = |earlier: &Signed| {
            let is_proved = !matches!(earlier.source, Source::Tangent(_));
            (is_proved || matches!(signed.source, Source::Tangent(_)))
                && earlier.sign.polynomial == *polynomial
                && earlier.sign.is_strict >= *is_strict
        };
        if !is_trivial && !self.all.iter().any(implies) {
            self.all.push(signed);
        }
    }
}

pub fn symbols_in(polynomial: &Multivariate) -> BTreeSet<usize> {
    let factors = polynomial.terms().iter().flat_map(|term| term.0.factors());
    factors.map(|factor| factor.0).collect()
}
