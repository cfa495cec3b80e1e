//! BoundTree a polynomial by completing squares, which takes one step where boxes would take millions.
//!
//! A convex quadratic in many variables, or a square that is written out, has a cluster or a curve
//! of near-minima. As a sum of squares and a remainder, its natural enclosure is exact. That the two
//! forms are equal is a lemma, which the checker proves by expanding both.

use super::{
    bound_tree::BoundTree,
    witness::{Best, Ends},
};
use crate::{
    arithmetic::{Interval, Real, Wide},
    expression::tape::Tape,
    tuning,
};
use miranda_traces::{Lemma, Node, NodeId, Piece, Ratio};
use rug::Rational;
use std::{cmp::Reverse, collections::BTreeMap};

/// A variable or a node that is no polynomial, and whether it is measured from an end of its range.
type Symbol = (bool, NodeId);
/// The degree and the sorted factors, so that leading monomials come first.
type Factors = (Reverse<usize>, Vec<Symbol>);
type Terms = BTreeMap<Factors, Rational>;

fn monomial(mut factors: Vec<Symbol>) -> Factors {
    factors.sort_unstable();
    (Reverse(factors.len()), factors)
}

fn term(factors: &[Symbol], coefficient: impl Into<Rational>) -> Terms {
    Terms::from([(monomial(factors.to_vec()), coefficient.into())])
}

/// The bound on the whole region. `None` if the expansion is too large.
pub fn bound(best: &Best) -> Option<BoundTree> {
    let (statement, point) = (best.statement, &best.witness.as_ref()?.point);
    let end = |(ends, at): (&Ends, &Rational)| ends.is_end(at).then(|| at.clone());
    let ends: Vec<_> = best.ends.iter().zip(point).map(end).collect();
    let mut algebra = Algebra { products: 0 };
    let sign = if best.is_maximum { -1 } else { 1 };
    let (expanded, mut oriented) = (algebra.expand(best, &ends)?, Terms::new());
    algebra.add_product(&mut oriented, &expanded, &term(&[], sign))?;
    let (squares, remainder) = algebra.complete(oriented)?;
    let squaring = squares
        .iter()
        .map(|square| unshifted(&square.1).saturating_pow(2));
    (squaring.fold(unshifted(&remainder), usize::saturating_add) <= tuning::SQUARES_PRODUCTS)
        .then_some(())?;

    let mut form = SquaresForm {
        first: statement.nodes.len(),
        nodes: Vec::new(),
        ends,
    };
    let mut terms = form.terms(&remainder);
    for (weight, root) in squares {
        let root = form.terms(&root);
        let root = form.push(Node::Sum(Ratio(0.into()), root));
        terms.push((Ratio(weight), form.push(Node::Power(root, 2))));
    }
    let sum = form.push(Node::Sum(Ratio(0.into()), terms));
    let parts = vec![
        (Ratio(1.into()), best.expression),
        (Ratio((-sign).into()), sum),
    ];
    let difference = form.push(Node::Sum(Ratio(0.into()), parts));
    let lower = Wide::with_bits(best.bits, || {
        let tape = Tape::<Wide>::new(statement, &form.nodes);
        let (mut values, ranges) = (tape.blank_values(), tape.ranges(statement));
        values[..ranges.len()].clone_from_slice(&ranges);
        for id in 0..=sum {
            values[id] = tape.evaluate(id, &values, &Interval::whole())?;
        }
        values[sum]
            .lo
            .is_finite()
            .then(|| values[sum].lo.to_float())
    })?;
    let piece = Piece {
        case: best.case,
        nodes: form.nodes,
        lemmas: vec![Lemma {
            node: difference,
            products: Vec::new(),
        }],
        ..Piece::default()
    };
    let reason = vec![
        (best.expression, 1.0.to_dyadic()),
        (difference, (-1.0).to_dyadic()),
    ];
    Some(BoundTree::at_once(best, piece, lower, reason))
}

/// Arithmetic that gives up at the limits.
struct Algebra {
    products: usize,
}

impl Algebra {
    fn add_product(&mut self, sum: &mut Terms, u: &Terms, v: &Terms) -> Option<()> {
        self.products += u.len() * v.len() + 1;
        (self.products <= tuning::SQUARES_PRODUCTS).then_some(())?;
        for ((_, first), a) in u {
            for ((_, second), b) in v {
                let key = monomial([&first[..], second].concat());
                let total = sum.remove(&key).unwrap_or_default() + Rational::from(a * b);
                let bits = total.numer().significant_bits() + total.denom().significant_bits();
                (key.1.len() <= tuning::SQUARES_DEGREE && bits <= tuning::SQUARES_BITS)
                    .then_some(())?;
                sum.extend((total != 0).then_some((key, total)));
            }
        }
        Some(())
    }

    /// The expression, with each variable that has an end measured from there.
    fn expand(&mut self, best: &Best, ends: &[Option<Rational>]) -> Option<Terms> {
        let mut all: Vec<Terms> = Vec::new();
        for (id, node) in best.statement.nodes[..=best.expression].iter().enumerate() {
            let mut sum = Terms::new();
            match (node, ends.get(id)) {
                (Node::Variable, Some(Some(end))) => {
                    sum = term(&[(true, id)], 1);
                    sum.append(&mut term(&[], end));
                }
                (Node::Sum(constant, terms), _) => {
                    sum = term(&[], &constant.0);
                    for (by, u) in terms {
                        self.add_product(&mut sum, &all[*u], &term(&[], &by.0))?;
                    }
                }
                (Node::Product(u, v), _) => self.add_product(&mut sum, &all[*u], &all[*v])?,
                (Node::Power(u, exponent @ 0..), _) => {
                    sum = term(&[], 1);
                    for _ in 0..*exponent {
                        let lower = std::mem::take(&mut sum);
                        self.add_product(&mut sum, &lower, &all[*u])?;
                    }
                }
                _ => sum = term(&[(false, id)], 1),
            }
            all.push(sum);
        }
        all.pop()
    }

    /// Takes out weighted squares, each the one that matches most of the leading terms. For a
    /// quadratic this is Cholesky's factorisation, and for a square the extraction of its root.
    fn complete(&mut self, mut rest: Terms) -> Option<(Vec<(Rational, Terms)>, Terms)> {
        let (mut squares, mut remainder) = (Vec::new(), Terms::new());
        while let Some((leading, weight)) = rest.pop_first() {
            let half: Vec<Symbol> = leading.1.iter().copied().step_by(2).collect();
            if half.is_empty()
                || weight <= 0
                || quotient(&leading, &half).is_none_or(|q| q.1 != half)
            {
                remainder.insert(leading, weight);
                continue;
            }
            // At an end of a range the slope need not vanish, and the linear term has a known sign.
            let least_degree = usize::from(half.iter().all(|symbol| symbol.0));
            let (mut root, mut last) = (term(&half, 1), monomial(half.clone()));
            while let Some((next, coefficient)) = rest.iter().find_map(|(key, coefficient)| {
                let next =
                    quotient(key, &half).filter(|q| *q > last && q.1.len() >= least_degree)?;
                Some((next, Rational::from(coefficient / &weight) / 2u32))
            }) {
                // (r + t)² = r² + r·t + (r + t)·t
                let change = term(&next.1, -Rational::from(&coefficient * &weight));
                self.add_product(&mut rest, &root, &change)?;
                root.insert(next.clone(), coefficient);
                self.add_product(&mut rest, &root, &change)?;
                last = next;
            }
            squares.push((weight, root));
        }
        Some((squares, remainder))
    }
}

/// The most terms that the checker gets, which measures no variable from an end.
fn unshifted(polynomial: &Terms) -> usize {
    let terms = |(_, factors): &Factors| {
        let runs = factors.chunk_by(|a, b| a == b).filter(|run| run[0].0);
        runs.map(|run| run.len() + 1).fold(1, usize::saturating_mul)
    };
    polynomial.keys().map(terms).fold(0, usize::saturating_add)
}

fn quotient(dividend: &Factors, divisor: &[Symbol]) -> Option<Factors> {
    let mut factors = dividend.1.clone();
    for symbol in divisor {
        factors.remove(factors.binary_search(symbol).ok()?);
    }
    Some(monomial(factors))
}

/// The nodes of the piece, which are numbered from `first`.
struct SquaresForm {
    first: NodeId,
    nodes: Vec<Node>,
    ends: Vec<Option<Rational>>,
}

impl SquaresForm {
    fn push(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.first + self.nodes.len() - 1
    }

    fn terms(&mut self, polynomial: &Terms) -> Vec<(Ratio, NodeId)> {
        let term =
            |((_, factors), by): (&Factors, &Rational)| (Ratio(by.clone()), self.product(factors));
        polynomial.iter().map(term).collect()
    }

    fn product(&mut self, factors: &[Symbol]) -> NodeId {
        let mut product = None;
        for run in factors.chunk_by(|a, b| a == b) {
            let mut factor = run[0].1;
            if let Some(Some(end)) = self.ends.get(factor) {
                factor = self.push(Node::Sum(
                    Ratio(-end.clone()),
                    vec![(Ratio(1.into()), factor)],
                ));
            }
            if run.len() > 1 {
                factor = self.push(Node::Power(factor, run.len() as i32));
            }
            product =
                Some(product.map_or(factor, |before| self.push(Node::Product(before, factor))));
        }
        product.unwrap_or_else(|| self.push(Node::Sum(Ratio(1.into()), Vec::new())))
    }
}
