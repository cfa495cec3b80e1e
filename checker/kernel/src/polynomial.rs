//! Nodes written out as polynomials, with rational coefficients, in the nodes that are not.

use crate::arithmetic::Number;
use crate::exact::size;
use crate::failure::Result;
use crate::graph::Graph;
use crate::limits::{Meter, cost};
use miranda_traces::{Node, NodeId, Ratio};
use rug::Rational;
use std::collections::BTreeMap;

/// A sorted list of symbols, each repeated by its degree.
type Monomial = Vec<NodeId>;

/// Coefficients by monomial. Some of them may be 0.
#[derive(Clone, Default)]
pub struct Polynomial(BTreeMap<Monomial, Rational>);

impl Polynomial {
    pub fn constant(value: impl Into<Rational>) -> Polynomial {
        Polynomial(BTreeMap::from([(vec![], value.into())]))
    }

    fn symbol(id: NodeId) -> Polynomial {
        Polynomial(BTreeMap::from([(vec![id], Rational::from(1))]))
    }

    pub fn is_zero(&self) -> bool {
        self.0.values().all(|coefficient| *coefficient == 0)
    }

    /// Adds `u` · `v`.
    pub fn add_product(&mut self, u: &Polynomial, v: &Polynomial, meter: &Meter) -> Result<()> {
        meter.work(u.0.len() + 1, 4)?;
        for (first, a) in u.0.iter().filter(|term| *term.1 != 0) {
            for (second, b) in &v.0 {
                let mut monomial = [&first[..], second].concat();
                monomial.sort_unstable();
                self.add_term(monomial, a, b, meter)?;
            }
        }
        Ok(())
    }

    fn add_term(
        &mut self,
        monomial: Monomial,
        a: &Rational,
        b: &Rational,
        meter: &Meter,
    ) -> Result<()> {
        let degree = monomial.len();
        let coefficient = self.0.entry(monomial).or_default();
        let before = size(coefficient);
        let are_whole = a.is_integer() && b.is_integer() && coefficient.is_integer();
        // Fractions take greatest common divisors beside the product.
        let products = if are_whole { 1 } else { 4 };
        let each = cost::long_product(before + size(a) + size(b));
        meter.work(products + degree / 16, each)?;

        if *coefficient == 0 {
            meter.keep(1, cost::term_bytes(degree))?;
        }
        *coefficient += Rational::from(a * b);
        meter.keep(1, size(coefficient).saturating_sub(before) / 4)
    }

    fn bytes(&self) -> usize {
        let term = |(monomial, by): (&Monomial, _)| cost::term_bytes(monomial.len()) + size(by) / 4;
        1024 + self.0.iter().map(term).sum::<usize>()
    }

    pub fn add_multiple(
        &mut self,
        by: impl Into<Rational>,
        u: &Polynomial,
        meter: &Meter,
    ) -> Result<()> {
        self.add_product(&Polynomial::constant(by), u, meter)
    }

    pub fn times(&self, other: &Polynomial, meter: &Meter) -> Result<Polynomial> {
        let mut product = Polynomial::default();
        product.add_product(self, other, meter)?;
        Ok(product)
    }

    pub fn power(&self, exponent: u32, meter: &Meter) -> Result<Polynomial> {
        (0..exponent).try_fold(Polynomial::constant(1), |lower, _| lower.times(self, meter))
    }
}

/// The polynomials of some nodes.
#[derive(Default)]
pub struct Expansions {
    polynomials: BTreeMap<NodeId, Polynomial>,
    /// Whether u¹ stays a symbol, as a name for u.
    has_names: bool,
    bytes: usize,
}

impl Expansions {
    pub fn with_names() -> Expansions {
        Expansions {
            has_names: true,
            ..Expansions::default()
        }
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// The polynomial of a node that has been expanded.
    pub fn of(&self, id: NodeId) -> &Polynomial {
        &self.polynomials[&id]
    }

    pub fn expand<N: Number>(&mut self, graph: &Graph<N>, nodes: &[NodeId]) -> Result<()> {
        let is_new = |id: NodeId| !self.polynomials.contains_key(&id);
        let mut needed = graph.below(nodes, |id| is_new(id) && self.opens(graph.nodes[id]));
        needed.retain(|&id| is_new(id));
        for id in needed {
            let polynomial = {
                let _scratch = graph.meter.scratch();
                self.node(id, graph.nodes[id], graph.meter)?
            };
            graph.meter.keep(1, polynomial.bytes())?;
            self.bytes += polynomial.bytes();
            self.polynomials.insert(id, polynomial);
        }
        Ok(())
    }

    /// The polynomial of `constant` plus multiples of nodes that have been expanded.
    pub fn sum(
        &self,
        constant: &Ratio,
        terms: &[(Ratio, NodeId)],
        meter: &Meter,
    ) -> Result<Polynomial> {
        let mut sum = Polynomial::constant(&constant.0);
        for (coefficient, operand) in terms {
            sum.add_multiple(&coefficient.0, self.of(*operand), meter)?;
        }
        Ok(sum)
    }

    fn opens(&self, node: &Node) -> bool {
        node.is_polynomial() && !(self.has_names && matches!(node, Node::Power(_, 1)))
    }

    fn node(&self, id: NodeId, node: &Node, meter: &Meter) -> Result<Polynomial> {
        match node {
            Node::Sum(constant, terms) => self.sum(constant, terms, meter),
            Node::Product(u, v) => self.of(*u).times(self.of(*v), meter),
            Node::Power(u, k) if self.opens(node) => self.of(*u).power(k.unsigned_abs(), meter),
            Node::Variable | Node::Pi | Node::Power(..) | Node::Unary(..) | Node::Binary(..) => {
                Ok(Polynomial::symbol(id))
            }
        }
    }
}
