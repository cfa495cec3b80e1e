//! An order of terms that depends on their mathematics alone, not on when they were made.

use super::graph::{Graph, Id, Term};
use rug::Rational;

/// A term with its operands replaced by their ranks. Distinct terms have distinct keys.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Key<'a> {
    Unknown(usize),
    Parameter(usize),
    ImaginaryUnit,
    Pi,
    Power(usize, i32),
    Product(Vec<usize>),
    Unary(usize, miranda_traces::Function),
    Binary(usize, usize, u8),
    Sum(Vec<(usize, &'a Rational)>, &'a Rational),
}

pub struct Order {
    /// The terms that the roots need, lowest first, so that operands precede their users.
    pub terms: Vec<Id>,
    /// The position in `terms` of each of them.
    pub ranks: Vec<usize>,
}

impl Order {
    pub fn new(graph: &Graph, roots: impl IntoIterator<Item = Id>) -> Order {
        let is_needed = graph.reachable(roots);
        let mut terms: Vec<Id> = (0..graph.size()).filter(|&id| is_needed[id]).collect();
        let mut heights = vec![0; graph.size()];
        for &id in &terms {
            heights[id] = graph[id]
                .operands()
                .iter()
                .map(|&operand| heights[operand] + 1)
                .max()
                .unwrap_or(0);
        }
        terms.sort_by_key(|&id| heights[id]);
        let (mut ranks, mut next) = (vec![0; graph.size()], 0);
        for level in terms.chunk_by_mut(|&a, &b| heights[a] == heights[b]) {
            level.sort_by_cached_key(|&id| key(&graph[id], &ranks));
            for &mut id in level {
                ranks[id] = next;
                next += 1;
            }
        }
        Order { terms, ranks }
    }

    pub fn sorted(&self, mut terms: Vec<Id>) -> Vec<Id> {
        terms.sort_by_key(|&id| self.ranks[id]);
        terms
    }
}

fn key<'a>(term: &'a Term, ranks: &[usize]) -> Key<'a> {
    fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
        let mut items: Vec<T> = items.collect();
        items.sort_unstable();
        items
    }
    match term {
        Term::Unknown(index) => Key::Unknown(*index),
        Term::Parameter(index) => Key::Parameter(*index),
        Term::ImaginaryUnit => Key::ImaginaryUnit,
        Term::Pi => Key::Pi,
        Term::Power(base, exponent) => Key::Power(ranks[*base], *exponent),
        Term::Product(factors) => Key::Product(sorted(factors.iter().map(|&id| ranks[id]))),
        Term::Unary(function, operand) => Key::Unary(ranks[*operand], *function),
        Term::Binary(operation, left, right) => {
            Key::Binary(ranks[*left], ranks[*right], *operation as u8)
        }
        Term::Sum(constant, summands) => Key::Sum(
            sorted(summands.iter().map(|(weight, id)| (ranks[*id], weight))),
            constant,
        ),
    }
}
