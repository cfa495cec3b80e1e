//! Writes polynomials as nodes, in forms that suit intervals.

use super::polynomial::{Monomial, Polynomial, degree};
use crate::tuning;
use miranda_traces::{Node, NodeId, Ratio};
use rug::Rational;
use std::collections::{BTreeMap, HashMap};

/// A constant plus multiples of nodes.
#[derive(Default)]
pub struct Linear(Rational, BTreeMap<NodeId, Rational>);

/// New nodes, numbered after the statement's. Equal nodes are shared, with the statement's too.
#[derive(Clone)]
pub struct Builder {
    first: NodeId,
    pub nodes: Vec<Node>,
    known: HashMap<Node, NodeId>,
    /// The statement's nodes that are single monomials.
    monomials: HashMap<Monomial, NodeId>,
}

impl Linear {
    fn add(&mut self, coefficient: Rational, node: NodeId) {
        *self.1.entry(node).or_default() += coefficient;
    }

    fn merge(&mut self, other: Linear) {
        self.0 += other.0;
        other
            .1
            .into_iter()
            .for_each(|(node, coefficient)| self.add(coefficient, node));
    }
}

impl Builder {
    pub fn new(statement: &[Node], expanded: &[Option<Polynomial>]) -> Builder {
        let mut monomials = HashMap::new();
        for (id, polynomial) in expanded.iter().enumerate() {
            let single = polynomial
                .as_ref()
                .filter(|p| p.0.len() == 1)
                .and_then(|p| p.0.first_key_value());
            if let Some((monomial, _)) = single.filter(|term| *term.1 == 1) {
                monomials.entry(monomial.clone()).or_insert(id);
            }
        }
        Builder {
            first: statement.len(),
            nodes: Vec::new(),
            known: statement.iter().cloned().zip(0..).collect(),
            monomials,
        }
    }

    pub fn node(&mut self, node: Node) -> NodeId {
        *self.known.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.first + self.nodes.len() - 1
        })
    }

    /// Forgets all but the first `count` new nodes.
    pub fn roll_back(&mut self, count: usize) {
        for node in self.nodes.drain(count..) {
            self.known.remove(&node);
        }
    }

    pub fn constant(&mut self, value: Rational) -> NodeId {
        self.node(Node::Sum(Ratio(value), Vec::new()))
    }

    pub fn sum(&mut self, Linear(constant, terms): Linear) -> NodeId {
        let terms = terms
            .into_iter()
            .filter(|term| term.1 != 0)
            .map(|(node, by)| (Ratio(by), node));
        self.node(Node::Sum(Ratio(constant), terms.collect()))
    }

    /// `symbol` less `centre`.
    pub fn offset(&mut self, symbol: NodeId, centre: &Rational) -> NodeId {
        match *centre == 0 {
            true => symbol,
            false => self.sum(Linear(-centre.clone(), [(symbol, 1.into())].into())),
        }
    }

    pub fn monomial(&mut self, monomial: &[(NodeId, u32)]) -> NodeId {
        if let Some(&known) = self.monomials.get(monomial) {
            return known;
        }
        match *monomial {
            [(symbol, 1)] => symbol,
            [(symbol, exponent)] => self.node(Node::Power(symbol, exponent as i32)),
            _ => {
                let (rest, last) = monomial.split_at(monomial.len() - 1);
                let product = Node::Product(self.monomial(rest), self.monomial(last));
                self.node(product)
            }
        }
    }

    /// Term by term.
    pub fn expanded(&mut self, polynomial: &Polynomial) -> Linear {
        let mut sum = Linear::default();
        for (monomial, coefficient) in &polynomial.0 {
            match monomial.is_empty() {
                true => sum.0 += coefficient,
                false => sum.add(coefficient.clone(), self.monomial(monomial)),
            }
        }
        sum
    }

    /// Term by term, except that the powers of each single symbol are taken about the mean of
    /// their roots, which removes the second highest. A quadratic then has its symbol only once,
    /// and a cubic has one curved term.
    pub fn depressed(&mut self, polynomial: &Polynomial, least_degree: u32) -> Linear {
        let mut parts: BTreeMap<Option<NodeId>, Polynomial> = BTreeMap::new();
        for (monomial, coefficient) in &polynomial.0 {
            let single = (monomial.len() == 1).then(|| monomial[0].0);
            parts
                .entry(single)
                .or_default()
                .0
                .insert(monomial.clone(), coefficient.clone());
        }
        let mut sum = Linear::default();
        for (symbol, part) in parts {
            let top = part.degree();
            let centred = symbol
                .filter(|_| (least_degree..=tuning::DEPRESSED_DEGREE).contains(&top))
                .and_then(|symbol| {
                    let coefficient = |exponent| part.0.get(&vec![(symbol, exponent)]);
                    let centre = -Rational::from(coefficient(top - 1)? / coefficient(top)?) / top;
                    Some((
                        self.offset(symbol, &centre),
                        part.shifted(symbol, &centre)?,
                        symbol,
                        centre,
                    ))
                });
            let Some((offset, shifted, symbol, centre)) = centred else {
                sum.merge(self.expanded(&part));
                continue;
            };
            for (monomial, coefficient) in shifted.0 {
                match degree(&monomial) {
                    0 => sum.0 += coefficient,
                    1 => sum.merge(Linear(
                        -Rational::from(&centre * &coefficient),
                        [(symbol, coefficient)].into(),
                    )),
                    exponent => sum.add(coefficient, self.monomial(&[(offset, exponent)])),
                }
            }
        }
        sum
    }

    /// Horner's scheme, taking out the most frequent symbol first, so that symbols stand in few places.
    pub fn nested(&mut self, polynomial: &Polynomial) -> Linear {
        let (mut sum, mut rest) = (Linear::default(), polynomial.clone());
        loop {
            // Terms in one symbol of degree up to 2 are better off as a completed square.
            let square = |symbol: NodeId| {
                rest.0
                    .keys()
                    .all(|m| m.iter().all(|f| f.0 != symbol) || m.len() == 1 && m[0].1 <= 2)
            };
            let repeated = rest
                .occurrences()
                .into_iter()
                .filter(|&(symbol, count)| count > 1 && !square(symbol));
            let Some((symbol, _)) =
                repeated.max_by_key(|&(symbol, count)| (count, std::cmp::Reverse(symbol)))
            else {
                sum.merge(self.depressed(&rest, 2));
                return sum;
            };
            let exponent_in =
                |monomial: &Monomial| monomial.iter().find(|f| f.0 == symbol).map(|f| f.1);
            let common = rest.0.keys().filter_map(exponent_in).min().unwrap_or(1);
            let mut quotient = Polynomial::default();
            for (mut monomial, coefficient) in std::mem::take(&mut rest.0) {
                let with = if exponent_in(&monomial).is_some() {
                    &mut quotient
                } else {
                    &mut rest
                };
                monomial
                    .iter_mut()
                    .filter(|f| f.0 == symbol)
                    .for_each(|f| f.1 -= common);
                monomial.retain(|factor| factor.1 > 0);
                with.0.insert(monomial, coefficient);
            }
            let inner = self.nested(&quotient);
            let product = Node::Product(self.monomial(&[(symbol, common)]), self.sum(inner));
            sum.add(1.into(), self.node(product));
        }
    }
}
