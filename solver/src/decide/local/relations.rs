//! What is known to be zero, as a polynomial ideal in which each function is a symbol, tied to the
//! others by the laws.

use super::{
    knowledge::Knowledge,
    laws::{Cited, Family, law},
    workshop::Workshop,
};
use crate::{
    algebra::ideal::{Ideal, Multivariate, Outcome, Proof},
    arithmetic::functions::{Law, facts},
    proof::script::{Citations, Symbols},
    tuning,
};
use miranda_traces::{Fact, Identity, Node, NodeId};
use rug::{Integer, ops::Pow};

pub struct Relations {
    pub ideal: Ideal,
    pub symbols: Symbols,
    citations: Citations,
}

/// Whether nodes may be undefined.
#[derive(Clone, Copy, PartialEq)]
pub enum Setting {
    /// No, as at every solution in a box.
    Solutions,
    /// Yes, as at the zero of other nodes than the equations.
    Point,
}

impl Relations {
    /// From the known zeros, and the laws of the functions in them and in the `asked` nodes.
    pub fn new(
        workshop: &mut Workshop,
        known: &mut Knowledge,
        asked: &[NodeId],
        setting: Setting,
    ) -> Outcome<Relations> {
        let mut usable = |workshop: &Workshop, known: &mut Knowledge, node| {
            setting == Setting::Solutions || known.defines(&workshop.pool, &[node])
        };
        let mut relations = Relations::of_facts(workshop, &[])?;
        for node in known.zeros() {
            if usable(workshop, known, node) {
                relations.include(workshop, (Fact::Zero(node), node))?;
            }
        }
        for &node in asked {
            relations.polynomial(workshop, node)?;
        }
        let mut next = relations.add_laws(workshop, known, 0, &mut usable)?;
        for family in [Family::Exponential, Family::Circular] {
            let mut arguments = relations.arguments(workshop, family);
            arguments.retain(|&node| usable(workshop, known, node));
            let mut formulas = family.relations(workshop, &arguments)?;
            formulas.extend(family.of_equal_arguments(workshop, known, &arguments));
            for cited in formulas {
                relations.include(workshop, cited)?;
            }
            next = relations.add_laws(workshop, known, next, &mut usable)?;
        }
        Ok(relations)
    }

    /// From just these facts.
    pub fn of_facts(workshop: &mut Workshop, facts: &[Cited]) -> Outcome<Relations> {
        let mut relations = Relations {
            ideal: Ideal::default(),
            symbols: Symbols::default(),
            citations: Citations::new(),
        };
        for &cited in facts {
            relations.include(workshop, cited)?;
        }
        Ok(relations)
    }

    fn include(&mut self, workshop: &mut Workshop, (fact, node): Cited) -> Outcome<()> {
        if self.citations.values().any(|citation| citation.0 == fact) {
            return Ok(());
        }
        let polynomial = workshop
            .pool
            .expand(node, &mut self.symbols, workshop.budget)?;
        if !polynomial.numerator.is_zero() {
            let lemma = self.ideal.chain.assume(polynomial.numerator);
            self.ideal.include(lemma);
            self.citations.insert(lemma, (fact, polynomial.denominator));
        }
        Ok(())
    }

    /// Adds the laws and the exact values of the symbols from `first` on, which may bring more.
    /// Returns the number of symbols.
    fn add_laws(
        &mut self,
        workshop: &mut Workshop,
        known: &mut Knowledge,
        first: usize,
        usable: &mut impl FnMut(&Workshop, &mut Knowledge, NodeId) -> bool,
    ) -> Outcome<usize> {
        let mut next = first;
        while let Some(&symbol) = self.symbols.nodes.get(next) {
            next += 1;
            if !usable(workshop, known, symbol) {
                continue;
            }
            if let Some(value) = known.number(&workshop.pool, symbol) {
                let gap = workshop.sum(-value, &[(1.into(), symbol)]);
                self.include(workshop, (Fact::Zero(gap), gap))?;
            }
            // In exp(ln u), it is the law of the operand that speaks of the symbol.
            if let Node::Unary(outer, operand) = *workshop.pool.node_at(symbol)
                && let Node::Unary(inner, _) = *workshop.pool.node_at(operand)
                && facts(inner).law == Law::InverseOf(outer)
            {
                self.symbols.of(operand)?;
            }
            if let Some(cited) = law(workshop, symbol) {
                self.include(workshop, cited)?;
            }
        }
        Ok(next)
    }

    fn arguments(&self, workshop: &Workshop, family: Family) -> Vec<NodeId> {
        let argument = |&symbol: &NodeId| match workshop.pool.node_at(symbol) {
            Node::Unary(function, operand) if Family::of(*function) == Some(family) => {
                Some(*operand)
            }
            _ => None,
        };
        let mut arguments = Vec::from_iter(self.symbols.nodes.iter().filter_map(argument));
        arguments.sort_unstable();
        arguments.dedup();
        arguments
    }

    /// The node's polynomial, cleared of its denominator, and that.
    pub fn polynomial(
        &mut self,
        workshop: &mut Workshop,
        node: NodeId,
    ) -> Outcome<(Multivariate, Integer)> {
        let quotient = workshop
            .pool
            .expand(node, &mut self.symbols, workshop.budget)?;
        Ok((quotient.numerator, quotient.denominator))
    }

    /// Identities that end by showing that a node is zero, if some power of it up to `most` is in
    /// the ideal.
    pub fn show_zero(
        &mut self,
        workshop: &mut Workshop,
        node: NodeId,
        most: u32,
    ) -> Outcome<Option<Vec<Identity>>> {
        let (polynomial, denominator) = self.polynomial(workshop, node)?;
        let mut raised = Multivariate::constant(1);
        for power in 1..=most {
            raised = raised.times(&polynomial, workshop.budget)?;
            if let Some(mut proof) = self.ideal.prove(&raised, workshop.budget)? {
                proof.scale *= denominator.pow(power);
                proof.power = power;
                return Ok(Some(self.identities(workshop, node, None, &proof)));
            }
        }
        Ok(None)
    }

    /// As `show_zero`, where the power may also be multiplied by what is never zero in the box. So the
    /// node need not be zero where the ideal has zeros outside the box.
    pub fn show_zero_here(
        &mut self,
        workshop: &mut Workshop,
        known: &mut Knowledge,
        node: NodeId,
    ) -> Outcome<Option<Vec<Identity>>> {
        if let Some(identities) = self.show_zero(workshop, node, tuning::LOCAL_POWERS)? {
            return Ok(Some(identities));
        }
        let (polynomial, denominator) = self.polynomial(workshop, node)?;
        // The search for factors of high degree is long, and most often one of low degree will do.
        let degrees = |power| tuning::LOCAL_FACTOR_DEGREES.map(|degree| (power, degree));
        for (power, degree) in (1..=tuning::LOCAL_POWERS).flat_map(degrees) {
            let raised = polynomial.power(power, workshop.budget)?;
            let count = tuning::LOCAL_FACTORS;
            for factor in self
                .ideal
                .annihilators(&raised, degree, count, workshop.budget)?
            {
                let factor_node = workshop.pool.polynomial(&factor, &self.symbols);
                if known.is_never_zero(&workshop.pool, factor_node)
                    && let Some(mut proof) = self
                        .ideal
                        .prove(&factor.times(&raised, workshop.budget)?, workshop.budget)?
                {
                    proof.scale *= denominator.pow(power);
                    proof.power = power;
                    return Ok(Some(self.identities(
                        workshop,
                        node,
                        Some(factor_node),
                        &proof,
                    )));
                }
            }
        }
        Ok(None)
    }

    /// The lemmas that a proof needs and the checker does not know yet, and then the proof itself.
    fn identities(
        &mut self,
        workshop: &mut Workshop,
        node: NodeId,
        factor: Option<NodeId>,
        proof: &Proof,
    ) -> Vec<Identity> {
        let pool = &mut workshop.pool;
        let lemmas = proof.parts.iter().map(|part| part.0);
        let mut identities = pool.lemmas(
            &self.ideal.chain,
            lemmas,
            &mut self.citations,
            &self.symbols,
        );
        identities.push(pool.identity_by(node, factor, proof, &self.citations, &self.symbols));
        identities
    }
}
