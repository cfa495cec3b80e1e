//! Other ways to write the equations, and combinations of them, on which intervals lose less.
//!
//! Each goes into the certificate as a lemma, which the checker proves by expanding both sides.

use super::{
    builder::{Builder, Linear},
    combine,
    polynomial::{Polynomial, expand},
};
use crate::tuning;
use miranda_traces::{Lemma, Node, NodeId, Statement};
use rug::Rational;

/// Constraints are numbered with the statement's first, and then the lemmas.
#[derive(Clone, Default)]
pub struct Formulation {
    pub nodes: Vec<Node>,
    pub lemmas: Vec<Lemma>,
    /// For each equation, the lemma that stands in for it in the linear enclosures, if one does.
    pub(super) stand_ins: Vec<Option<usize>>,
    /// Whether each equation, and each lemma, is left out of propagation.
    idle_equations: Vec<bool>,
    idle_lemmas: Vec<bool>,
    /// The equations of degree 3 and more that are polynomials in the unknowns, by their numbers.
    pub(super) recentrable: Vec<(usize, Polynomial)>,
    /// Kept only if there are such equations.
    pub(super) builder: Option<Builder>,
}

pub(super) struct Draft<'a> {
    pub statement: &'a Statement,
    pub builder: Builder,
    pub formulation: Formulation,
}

/// What a form of an equation costs intervals.
struct Cost {
    /// How many times the symbols stand in it when it is written out. Each repetition loses width.
    symbols: usize,
    /// Each curved node adds its error to a linear enclosure.
    curved: usize,
}

impl Formulation {
    pub fn new(statement: &Statement) -> Formulation {
        let (expanded, count) = (expand(&statement.nodes), statement.equations().len());
        let mut draft = Draft {
            statement,
            builder: Builder::new(&statement.nodes, &expanded),
            formulation: Formulation {
                stand_ins: vec![None; count],
                idle_equations: vec![false; count],
                ..Formulation::default()
            },
        };
        let polynomials: Vec<_> = statement
            .equations()
            .iter()
            .map(|&node| expanded[node].as_ref())
            .collect();
        for (number, polynomial) in polynomials.iter().enumerate() {
            if let Some(polynomial) = polynomial {
                draft.rewrite(number, polynomial);
            }
        }
        for combination in combine::sparser(&polynomials) {
            let form = draft.builder.nested(&combination.polynomial);
            let node = draft.builder.sum(form);
            draft.lemma(node, combination.weights, true);
        }
        let has_use = !draft.formulation.recentrable.is_empty();
        draft.formulation.builder = has_use.then(|| draft.builder.clone());
        draft.finish()
    }

    /// With no lemma.
    pub fn of_nodes(nodes: Vec<Node>) -> Formulation {
        Formulation {
            nodes,
            ..Formulation::default()
        }
    }

    /// The constraints, of so many, that are enclosed linearly.
    pub fn rows(&self, constraints: usize) -> Vec<usize> {
        let stated = constraints - self.lemmas.len();
        let row = |number| {
            self.stand_ins
                .get(number)
                .copied()
                .flatten()
                .map_or(number, |lemma| stated + lemma)
        };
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
    pub(super) fn finish(self) -> Formulation {
        Formulation {
            nodes: self.builder.nodes,
            ..self.formulation
        }
    }

    fn node(&self, id: NodeId) -> &Node {
        let stated = &self.statement.nodes;
        stated
            .get(id)
            .unwrap_or_else(|| &self.builder.nodes[id - stated.len()])
    }

    fn cost(&self, node: NodeId) -> Cost {
        let mut cost = Cost {
            symbols: 0,
            curved: 0,
        };
        let mut waiting = vec![node];
        while cost.symbols < tuning::COUNTED_SYMBOLS
            && let Some(id) = waiting.pop()
        {
            match self.node(id) {
                node @ Node::Sum(..) => waiting.extend(node.operands()),
                node @ (Node::Product(..) | Node::Power(_, 0..)) => {
                    cost.curved += 1;
                    waiting.extend(node.operands());
                }
                _ => cost.symbols += 1,
            }
        }
        cost
    }

    pub(super) fn lemma(
        &mut self,
        node: NodeId,
        weights: Vec<(usize, Rational)>,
        propagated: bool,
    ) -> usize {
        let product = |(equation, by)| {
            (
                self.builder.constant(by),
                self.statement.equations()[equation],
            )
        };
        let products = weights.into_iter().map(product).collect();
        self.formulation.lemmas.push(Lemma { node, products });
        self.formulation.idle_lemmas.push(!propagated);
        self.formulation.lemmas.len() - 1
    }

    fn rewrite(&mut self, number: usize, polynomial: &Polynomial) {
        if polynomial.degree() < 2 {
            return;
        }
        let stated = self.cost(self.statement.equations()[number]);
        let in_unknowns = polynomial
            .0
            .keys()
            .flatten()
            .all(|factor| factor.0 < self.statement.unknowns);
        if in_unknowns
            && polynomial.degree() > 2
            && self.statement.unknowns <= tuning::RECENTRING_UNKNOWNS
        {
            self.formulation
                .recentrable
                .push((number, polynomial.clone()));
        }
        // A symbol that stands once is propagated without loss. In a tail, nesting also keeps the
        // terms of one symbol from meeting as ∞ - ∞.
        let nested = |builder: &mut Builder| builder.nested(polynomial);
        let unbounded = |symbol: NodeId| {
            self.statement
                .variables
                .get(symbol)
                .is_some_and(|v| v.lower.and(v.upper).is_none())
        };
        let has_tail = polynomial
            .occurrences()
            .into_iter()
            .any(|(symbol, count)| count > 1 && unbounded(symbol));
        self.formulation.idle_equations[number] = self
            .attempt(number, nested, |cost| cost.symbols < stated.symbols)
            .is_some();
        if has_tail && !self.formulation.idle_equations[number] {
            self.attempt(number, nested, |_| true);
        }
        // A sum of polynomials in single symbols may do with fewer curved nodes.
        if polynomial.degree() > 2 && polynomial.0.keys().all(|monomial| monomial.len() <= 1) {
            let form = |builder: &mut Builder| builder.depressed(polynomial, 3);
            self.formulation.stand_ins[number] =
                self.attempt(number, form, |cost| cost.curved < stated.curved);
        }
    }

    /// Adds a form of one equation as a lemma, if its cost is good enough.
    fn attempt(
        &mut self,
        number: usize,
        form: impl Fn(&mut Builder) -> Linear,
        good: impl Fn(Cost) -> bool,
    ) -> Option<usize> {
        let mark = self.builder.nodes.len();
        let form = form(&mut self.builder);
        let node = self.builder.sum(form);
        if !good(self.cost(node)) {
            self.builder.roll_back(mark);
            return None;
        }
        Some(self.lemma(node, vec![(number, 1.into())], true))
    }
}
