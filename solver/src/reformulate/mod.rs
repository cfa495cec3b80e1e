//! Other ways to write the equations, and combinations of them, on which intervals lose less.
//!
//! Each goes into the certificate as a lemma, which the checker proves by expanding both sides.

mod builder;
mod combine;
mod polynomial;

use builder::{Builder, Linear};
use miranda_traces::{Lemma, Node, NodeId, Statement};
use polynomial::{Polynomial, expand};
use rug::Rational;

/// Constraints are numbered with the statement's first, and then the lemmas.
#[derive(Default)]
pub struct Formulation {
    pub nodes: Vec<Node>,
    pub lemmas: Vec<Lemma>,
    /// For each equation, the lemma that stands in for it in the linear enclosures, if one does.
    stand_ins: Vec<Option<usize>>,
    /// Whether each equation, and each lemma, is left out of propagation.
    idle_equations: Vec<bool>,
    idle_lemmas: Vec<bool>,
}

struct Draft<'a> {
    statement: &'a Statement,
    builder: Builder,
    formulation: Formulation,
}

impl Formulation {
    pub fn new(statement: &Statement) -> Formulation {
        let (expanded, count) = (expand(&statement.nodes), statement.equations().len());
        let mut draft = Draft {
            statement,
            builder: Builder::new(&statement.nodes, &expanded),
            formulation: Formulation { stand_ins: vec![None; count], idle_equations: vec![false; count], ..Formulation::default() },
        };
        let polynomials: Vec<_> = statement.equations().iter().map(|&node| expanded[node].as_ref()).collect();
        for (number, polynomial) in polynomials.iter().enumerate() {
            if let Some(polynomial) = polynomial {
                draft.rewrite(number, polynomial);
            }
        }
        if crate::tune(12, 1.0) > 0.0 {
        for combination in combine::sparser(&polynomials) {
            let form = draft.builder.nested(&combination.polynomial);
            draft.lemma(form, combination.weights, true);
        }
        }
        draft.formulation.nodes = draft.builder.nodes;
        draft.formulation
    }

    /// The constraints, of so many, that are enclosed linearly.
    pub fn rows(&self, constraints: usize) -> Vec<usize> {
        let stated = constraints - self.lemmas.len();
        let row = |number| self.stand_ins.get(number).copied().flatten().map_or(number, |lemma| stated + lemma);
        (0..stated).map(row).collect()
    }

    /// The constraints, of so many, that are propagated.
    pub fn propagated(&self, constraints: usize) -> Vec<usize> {
        let mut idle = self.idle_equations.clone();
        idle.resize(constraints - self.lemmas.len(), false);
        idle.extend(&self.idle_lemmas);
        (0..constraints).filter(|&number| !idle[number]).collect()
    }
}

impl Draft<'_> {
    fn node(&self, id: NodeId) -> &Node {
        let stated = &self.statement.nodes;
        stated.get(id).unwrap_or_else(|| &self.builder.nodes[id - stated.len()])
    }

    /// How many times the symbols stand in a node when it is written out, and its curved nodes.
    fn cost(&self, node: NodeId) -> (usize, usize) {
        let (mut symbols, mut curved, mut waiting) = (0, 0, vec![node]);
        while let Some(id) = waiting.pop().filter(|_| symbols < 10_000) {
            match self.node(id) {
                node @ Node::Sum(..) => waiting.extend(node.operands()),
                node @ (Node::Product(..) | Node::Power(_, 0..)) => {
                    curved += 1;
                    waiting.extend(node.operands());
                }
                _ => symbols += 1,
            }
        }
        (symbols, curved)
    }

    fn lemma(&mut self, form: Linear, weights: Vec<(usize, Rational)>, propagated: bool) -> usize {
        let node = self.builder.sum(form);
        if let Some(known) = self.formulation.lemmas.iter().rev().take(2).position(|lemma| lemma.node == node) {
            return self.formulation.lemmas.len() - 1 - known;
        }
        let product = |(equation, by)| (self.builder.constant(by), self.statement.equations()[equation]);
        let products = weights.into_iter().map(product).collect();
        self.formulation.lemmas.push(Lemma { node, products });
        self.formulation.idle_lemmas.push(!propagated);
        self.formulation.lemmas.len() - 1
    }

    fn rewrite(&mut self, number: usize, polynomial: &Polynomial) {
        let equation = self.statement.equations()[number];
        let (symbols, curved) = self.cost(equation);
        let itself = || vec![(number, Rational::from(1))];
        if polynomial.degree() < 2 {
            return;
        }
        let form = self.builder.nested(polynomial);
        let node = self.builder.sum(form);
        let nested = self.cost(node);
        let mode = crate::tune(10, 1.0);
        if mode > 0.0 && (nested.0 as f64) < symbols as f64 * crate::tune(13, 1.0) {
            let form = self.builder.nested(polynomial);
            let lemma = self.lemma(form, itself(), true);
            self.formulation.idle_equations[number] = mode == 2.0 || mode == 4.0;
            if mode >= 3.0 && polynomial.degree() > 2 {
                self.formulation.stand_ins[number] = Some(lemma);
                return;
            }
        }
        let form = self.builder.depressed(polynomial, 3);
        let node = self.builder.sum(form);
        let flat = self.cost(node);
        let separable = polynomial.0.keys().all(|m| m.len() <= 1);
        let mode = crate::tune(11, 1.0);
        if node != equation && mode > 0.0 && (polynomial.degree() == 2 && flat.1 as f64 <= curved as f64 * crate::tune(14, 2.0) || separable && flat.1 <= curved || mode == 2.0) {
            let form = self.builder.depressed(polynomial, 3);
            self.formulation.stand_ins[number] = Some(self.lemma(form, itself(), separable && polynomial.degree() > 2));
        }
    }
}
