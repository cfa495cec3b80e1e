//! Nodes written out as polynomials, with rational coefficients, in the nodes that are not.

use crate::arithmetic::Number;
use crate::exact::size;
use crate::failure::Result;
use crate::graph::Graph;
use crate::limits::{Meter, cost};
use miranda_traces::{Node, NodeId};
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

    pub fn symbol(id: NodeId) -> Polynomial {
        Polynomial(BTreeMap::from([(vec![id], Rational::from(1))]))
    }

    pub fn is_zero(&self) -> bool {
        self.0.values().all(|coefficient| *coefficient == 0)
    }

    /// Adds `u` · `v`.
    pub fn add_product(&mut self, u: &Polynomial, v: &Polynomial, meter: &Meter) -> Result<()> {
        for (first, a) in &u.0 {
            for (second, b) in &v.0 {
                let mut monomial = [&first[..], second].concat();
                monomial.sort_unstable();
                let degree = monomial.len();
                let coefficient = self.0.entry(monomial).or_default();
                pay(meter, degree, coefficient, size(a) + size(b))?;
                *coefficient += Rational::from(a * b);
            }
        }
        Ok(())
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

    /// No polynomial that comes from a node is without a term, so no factor escapes the meter.
    pub fn power(&self, exponent: u32, meter: &Meter) -> Result<Polynomial> {
        (0..exponent).try_fold(Polynomial::constant(1), |lower, _| lower.times(self, meter))
    }
}

/// Counts the adding of a number of so many `bits` to the coefficient of a monomial.
fn pay(meter: &Meter, degree: usize, coefficient: &Rational, bits: usize) -> Result<()> {
    let bits = bits + size(coefficient);
    meter.keep(1, 256 + 8 * degree + bits / 4)?;
    meter.work(4 + degree / 16, cost::long_product(bits))
}

pub fn is_polynomial(node: &Node) -> bool {
    match node {
        Node::Sum(..) | Node::Product(..) | Node::Power(_, 0..) => true,
        Node::Variable | Node::Pi | Node::Power(..) | Node::Unary(..) | Node::Binary(..) => false,
    }
}

/// The polynomials of some nodes.
#[derive(Default)]
pub struct Expansions(BTreeMap<NodeId, Polynomial>);

impl Expansions {
    /// The polynomial of a node that has been expanded.
    pub fn of(&self, id: NodeId) -> &Polynomial {
        &self.0[&id]
    }

    pub fn expand<N: Number>(&mut self, graph: &Graph<N>, nodes: &[NodeId]) -> Result<()> {
        for id in graph.below(nodes, |id| is_polynomial(graph.nodes[id])) {
            let polynomial = self.node(id, graph.nodes[id], graph.meter)?;
            self.0.insert(id, polynomial);
        }
        Ok(())
    }

    fn node(&self, id: NodeId, node: &Node, meter: &Meter) -> Result<Polynomial> {
        meter.keep(1, 1024)?;
        match node {
            Node::Sum(constant, terms) => {
                let mut sum = Polynomial::constant(&constant.0);
                for (coefficient, operand) in terms {
                    sum.add_multiple(&coefficient.0, self.of(*operand), meter)?;
                }
                Ok(sum)
            }
            Node::Product(u, v) => self.of(*u).times(self.of(*v), meter),
            Node::Power(u, exponent @ 0..) => self.of(*u).power(exponent.unsigned_abs(), meter),
            Node::Variable | Node::Pi | Node::Power(..) | Node::Unary(..) | Node::Binary(..) => {
                Ok(Polynomial::symbol(id))
            }
        }
    }
}
