//! Writes a chain of lemmas, through as many branches as the checker's memory asks for.
//!
//! The checker keeps the expansion of every node until its piece ends. So once a piece is long, the
//! chain enters a branch that has only the lemmas which later ones still cite.

use super::{
    equations::Equations,
    zeros::{Finder, lone_symbol},
};
use crate::{
    algebra::ideal::{Budget, LemmaId, Multivariate, Outcome, Proof, require},
    proof::script::{Chapter, Citations, Script, Symbols},
    tuning,
};
use miranda_traces::{Fact, Node, NodeId, Region, Span, Step, encode};
use std::collections::BTreeMap;

/// Half of what `check` has by default, and what it counts for each node and operand of a branch.
const MOST_BRANCH_MEMORY: usize = 256 << 20;
const ITEM_BYTES: usize = 128;

pub struct Relay<'a> {
    pub chapters: Vec<Chapter>,
    /// The piece under way.
    pub script: Script<'a>,
    pub citations: Citations,
    /// The bounds on the unknowns, which every branch keeps.
    pub bounds: Region,
}

/// The bounds that say that these nodes are zero.
pub fn zeros(nodes: impl IntoIterator<Item = NodeId>) -> impl Iterator<Item = (NodeId, Span)> {
    let zero = crate::arithmetic::Interval::point(0.0).to_span();
    nodes.into_iter().map(move |node| (node, zero.clone()))
}

/// Ends a piece, unless it is too long for the checker.
pub fn finish(script: Script, budget: &mut Budget) -> Outcome<Chapter> {
    require(script.is_readable())?;
    budget.spend(script.size() as u64)?;
    Ok(script.finish())
}

/// The checker keeps all branches until the file ends, so together they must fit in its memory.
pub fn require_checkable(chapters: &[Chapter]) -> Outcome<()> {
    let mut memory = 0;
    for branch in chapters.iter().flat_map(|chapter| &chapter.branches) {
        let mut bytes = Vec::new();
        encode(branch, &mut bytes);
        let items = branch.nodes.iter().map(|node| 1 + node.operands().len());
        memory += 2 * bytes.len() + ITEM_BYTES * items.sum::<usize>();
    }
    require(memory <= MOST_BRANCH_MEMORY)
}

/// The symbols with a node for the name of a form. An unknown needs no other name than its own.
pub fn named(script: &mut Script, symbols: &Symbols, form: &Multivariate) -> Symbols {
    let name = match lone_symbol(form) {
        Some(symbol) => symbols.node(symbol),
        None => {
            let sum = script.polynomial(form, symbols);
            script.node(Node::Power(sum, 1))
        }
    };
    Symbols {
        name: Some(name),
        ..symbols.clone()
    }
}

impl<'a> Relay<'a> {
    pub fn new(script: Script<'a>, bounds: Region, equations: &Equations) -> Self {
        Relay {
            chapters: Vec::new(),
            script,
            citations: equations.citations.clone(),
            bounds,
        }
    }

    /// Proves the `wanted` lemmas, and ends in a branch that has no others.
    pub fn prove(
        &mut self,
        equations: &Equations,
        finder: &Finder,
        wanted: &[LemmaId],
        budget: &mut Budget,
    ) -> Outcome<()> {
        let chain = &equations.ideal.chain;
        let needed = chain.needed(wanted.iter().copied());
        let mut last_use = BTreeMap::new();
        for &lemma in &needed {
            let parts = chain[lemma].proof.iter().flat_map(|proof| &proof.parts);
            last_use.extend(parts.map(|part| (part.0, lemma)));
        }
        last_use.extend(wanted.iter().map(|&lemma| (lemma, LemmaId::MAX)));
        for lemma in needed {
            if chain[lemma].proof.is_none() {
                continue;
            }
            let mut symbols = equations.symbols.clone();
            if let Some((&law, form)) = finder.names.range(..lemma).next_back() {
                symbols = named(&mut self.script, &symbols, form);
                // The law of a name that is the unknown itself says nothing, and counts zero times.
                let times = i32::from(lone_symbol(form).is_none());
                let fact = Fact::Law(symbols.name.unwrap_or_default());
                self.citations.insert(law, (fact, times.into()));
            }
            let identity = self
                .script
                .lemma(chain, lemma, &mut self.citations, &symbols);
            self.script.push(&Step::Identity(Box::new(identity)));
            if self.script.size() > tuning::CHAIN_PIECE_BYTES {
                self.hand_on(|known| last_use.get(known) > Some(&lemma), budget)?;
            }
        }
        self.hand_on(|known| wanted.contains(known), budget)
    }

    /// Proves a lemma that is a constant, and returns the node 1, which is then zero.
    pub fn prove_constant(
        &mut self,
        equations: &Equations,
        finder: &Finder,
        lemma: LemmaId,
        budget: &mut Budget,
    ) -> Outcome<NodeId> {
        self.prove(equations, finder, &[lemma], budget)?;
        let (one, value) = (
            self.script.constant(1),
            &equations.ideal.chain[lemma].polynomial,
        );
        let parts = vec![(lemma, Multivariate::constant(1))];
        let proof = Proof::of(value.terms()[0].1.clone(), parts);
        let symbols = &equations.symbols;
        let identity = self
            .script
            .identity_by(one, None, &proof, &self.citations, symbols);
        self.script.push(&Step::Identity(Box::new(identity)));
        Ok(one)
    }

    /// The node of a lemma that has been proved, or that is an equation.
    pub fn node_of(&self, lemma: LemmaId) -> Option<NodeId> {
        match self.citations.get(&lemma)? {
            (Fact::Zero(node), _) => Some(*node),
            _ => None,
        }
    }

    fn hand_on(&mut self, is_kept: impl Fn(&LemmaId) -> bool, budget: &mut Budget) -> Outcome<()> {
        self.citations.retain(|lemma, _| is_kept(lemma));
        let kept = self.citations.keys().filter_map(|&id| self.node_of(id));
        let bounds = self.bounds.iter().cloned().chain(zeros(kept)).collect();
        let (inner, numbers) = self.script.enter(bounds, Vec::new());
        for (fact, _) in self.citations.values_mut() {
            if let Fact::Zero(node) = fact {
                *node = numbers.of(*node);
            }
        }
        let outer = std::mem::replace(&mut self.script, inner);
        self.chapters.push(finish(outer, budget)?);
        Ok(())
    }
}
