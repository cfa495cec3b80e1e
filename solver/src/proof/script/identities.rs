//! From the lemmas of a chain to `Identity` steps.

use super::{Script, Symbols};
use crate::algebra::ideal::{Chain, LemmaId, Multivariate, Proof};
use miranda_traces::{Fact, Identity, Multiple, Node, NodeId};
use rug::Integer;
use std::collections::BTreeMap;

/// For each lemma of a chain that the checker knows, the fact of which it is so many times the
/// polynomial. For an assumed lemma that is the denominator of the fact's expansion.
pub type Citations = BTreeMap<LemmaId, (Fact, Integer)>;

impl Script<'_> {
    /// The identity that `factor` times `node` is the sum of these facts, each times a polynomial.
    pub fn identity(
        &mut self,
        node: NodeId,
        factor: Option<NodeId>,
        parts: impl IntoIterator<Item = (Fact, Multivariate)>,
        symbols: &Symbols,
    ) -> Identity {
        let multiple = |(fact, multiplier): (Fact, Multivariate)| {
            self.longest_weight = self.longest_weight.max(8 * multiplier.height() as usize);
            let (constant, terms) = self.terms(multiplier.terms(), symbols);
            Multiple {
                fact,
                constant,
                terms,
            }
        };
        let parts = parts.into_iter().filter(|part| !part.1.is_zero());
        Identity {
            node,
            equals: None,
            power: 1,
            factor,
            multiples: parts.map(multiple).collect(),
        }
    }

    /// The identity for a proof about the polynomial of `node`, times `factor` if there is one. For
    /// a node whose expansion has a denominator, multiply the proof's scale by that first.
    pub fn identity_by(
        &mut self,
        node: NodeId,
        factor: Option<NodeId>,
        proof: &Proof,
        citations: &Citations,
        symbols: &Symbols,
    ) -> Identity {
        let scale = (proof.scale != 1).then(|| self.constant(&proof.scale));
        let factor = match scale.zip(factor) {
            Some((scale, factor)) => Some(self.node(Node::Product(scale, factor))),
            None => scale.or(factor),
        };
        let parts = proof.parts.iter().map(|(lemma, multiplier)| {
            let (fact, times) = &citations[lemma];
            (*fact, multiplier.scaled(times))
        });
        Identity {
            power: proof.power,
            ..self.identity(node, factor, parts, symbols)
        }
    }

    /// The identities of the `wanted` lemmas and of all that they need, in order, as far as they
    /// are not cited yet. They are then. Every assumed lemma that they need must be cited already.
    pub fn lemmas(
        &mut self,
        chain: &Chain,
        wanted: impl IntoIterator<Item = LemmaId>,
        citations: &mut Citations,
        symbols: &Symbols,
    ) -> Vec<Identity> {
        let mut needed = chain.needed(wanted);
        needed.retain(|lemma| !citations.contains_key(lemma));
        let identity = |lemma| self.lemma(chain, lemma, citations, symbols);
        needed.into_iter().map(identity).collect()
    }

    /// The identity of one lemma, whose proof has cited lemmas only. It is then cited too.
    pub fn lemma(
        &mut self,
        chain: &Chain,
        lemma: LemmaId,
        citations: &mut Citations,
        symbols: &Symbols,
    ) -> Identity {
        let proof = chain[lemma].proof.as_ref();
        let proof = proof.expect("assumed lemmas are cited");
        let node = self.polynomial(&chain[lemma].polynomial, symbols);
        citations.insert(lemma, (Fact::Zero(node), 1.into()));
        self.identity_by(node, None, proof, citations, symbols)
    }
}
