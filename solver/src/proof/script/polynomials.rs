//! From nodes to polynomials and back, as the checker's rule `identity` reads them.

use super::Script;
use crate::algebra::ideal::{
    Budget, Halt, Monomial, Multivariate, NAME, Outcome, linear::Quotient, require,
};
use miranda_traces::{Node, NodeId, Ratio};
use rug::{Integer, Rational, ops::Pow};
use std::collections::{BTreeMap, BTreeSet};

/// The memory that the expansions below one node may take.
const MOST_BYTES: usize = 64 << 20;

/// The node that each symbol stands for.
#[derive(Clone, Debug, Default)]
pub struct Symbols {
    /// By symbol, from the least in the order of monomials.
    pub nodes: Vec<NodeId>,
    /// For the symbol [`NAME`]: the first power of a form.
    pub name: Option<NodeId>,
}

impl Symbols {
    pub fn new(nodes: impl IntoIterator<Item = NodeId>) -> Symbols {
        Symbols {
            nodes: nodes.into_iter().collect(),
            name: None,
        }
    }

    /// The symbol of a node, which gets the next one if it has none.
    pub fn of(&mut self, node: NodeId) -> Outcome<usize> {
        if let Some(symbol) = self.nodes.iter().position(|&known| known == node) {
            return Ok(symbol);
        }
        require(self.nodes.len() < NAME)?;
        self.nodes.push(node);
        Ok(self.nodes.len() - 1)
    }

    pub fn node(&self, symbol: usize) -> NodeId {
        let name = self.name.filter(|_| symbol == NAME);
        name.unwrap_or_else(|| self.nodes[symbol])
    }
}

/// Whether the checker multiplies the node out. Any other is a symbol to it.
fn is_expanded(node: &Node) -> bool {
    match node {
        Node::Sum(..) | Node::Product(..) | Node::Power(_, 0 | 2..) => true,
        Node::Variable | Node::Pi | Node::Power(..) | Node::Unary(..) | Node::Binary(..) => false,
    }
}

impl Script<'_> {
    /// The node as a polynomial. Each node below it that is not polynomial gets a symbol.
    pub fn expand(
        &self,
        node: NodeId,
        symbols: &mut Symbols,
        budget: &mut Budget,
    ) -> Outcome<Quotient> {
        let (mut waiting, mut below) = (vec![node], BTreeSet::new());
        while let Some(id) = waiting.pop() {
            if below.insert(id) && is_expanded(self.node_at(id)) {
                waiting.extend(self.node_at(id).operands());
            }
        }
        let (mut all, mut bytes) = (BTreeMap::new(), 0);
        for id in below {
            let polynomial = match self.node_at(id) {
                Node::Sum(constant, terms) => sum(constant, terms, &all, budget)?,
                Node::Product(u, v) => Quotient {
                    numerator: all[u].numerator.times(&all[v].numerator, budget)?,
                    denominator: (&all[u].denominator * &all[v].denominator).into(),
                },
                Node::Power(u, exponent @ (0 | 2..)) => power(&all[u], *exponent as u32, budget)?,
                _ => Multivariate::symbol(symbols.of(id)?).into(),
            };
            bytes += polynomial.numerator.bytes();
            bytes += polynomial.denominator.significant_digits::<u8>();
            require(bytes <= MOST_BYTES)?;
            all.insert(id, polynomial);
        }
        Ok(all.remove(&node).expect("the node is below itself"))
    }

    /// The law of the node z = u^(p/q): z^q - u^p, or z^q·u^-p - 1 if p is negative.
    pub fn power_law(
        &self,
        node: NodeId,
        base: NodeId,
        exponent: &Rational,
        symbols: &mut Symbols,
        budget: &mut Budget,
    ) -> Outcome<Quotient> {
        let times = exponent.numer().to_i32().ok_or(Halt::Beyond)?;
        let index = exponent.denom().to_u32().ok_or(Halt::Beyond)?;
        let base = self.expand(base, symbols, budget)?;
        let raised = power(&base, times.unsigned_abs(), budget)?;
        let mut sides = [
            Multivariate::constant(&raised.denominator),
            raised.numerator,
        ];
        if times < 0 {
            sides.reverse();
        }
        let [factor, other] = sides;
        let own = Multivariate::symbol(symbols.of(node)?).power(index, budget)?;
        Ok(Quotient {
            numerator: own.times(&factor, budget)?.minus(other),
            denominator: raised.denominator,
        })
    }

    pub fn difference(&mut self, first: NodeId, second: NodeId) -> NodeId {
        let terms = vec![(Ratio(1.into()), first), (Ratio((-1).into()), second)];
        self.node(Node::Sum(Ratio::default(), terms))
    }

    /// A node that expands to the polynomial. A monomial that stands with a polynomial in the name
    /// is taken out of it, so that intervals can solve d(name)·x - g(name) for x.
    pub fn polynomial(&mut self, polynomial: &Multivariate, symbols: &Symbols) -> NodeId {
        let mut groups: BTreeMap<Monomial, Vec<_>> = BTreeMap::new();
        for (monomial, coefficient) in polynomial.terms() {
            let power = Monomial::power(NAME, monomial.exponent(NAME));
            let group = groups.entry(monomial.over(&power)).or_default();
            group.push((power, coefficient.clone()));
        }
        let (mut plain, mut products) = (Vec::new(), Vec::new());
        for (monomial, group) in groups {
            if group.len() == 1 || monomial == Monomial::ONE {
                plain.extend(
                    group
                        .into_iter()
                        .map(|(power, by)| (power.times(&monomial), by)),
                );
                continue;
            }
            let (constant, terms) = self.terms(&group, symbols);
            let factor = self.node(Node::Sum(constant, terms));
            let product = Node::Product(factor, self.monomial(&monomial, symbols));
            products.push((Ratio(1.into()), self.node(product)));
        }
        let (constant, mut terms) = self.terms(&plain, symbols);
        terms.extend(products);
        self.node(Node::Sum(constant, terms))
    }

    /// The constant and the terms of a sum, with a node for each monomial.
    pub fn terms(
        &mut self,
        terms: &[(Monomial, Integer)],
        symbols: &Symbols,
    ) -> (Ratio, Vec<(Ratio, NodeId)>) {
        let (mut constant, mut others) = (Ratio::default(), Vec::new());
        for (monomial, coefficient) in terms {
            if *monomial == Monomial::ONE {
                constant.0 += coefficient;
            } else {
                others.push((Ratio(coefficient.into()), self.monomial(monomial, symbols)));
            }
        }
        (constant, others)
    }

    /// The monomial must not be 1.
    fn monomial(&mut self, monomial: &Monomial, symbols: &Symbols) -> NodeId {
        let factor = |(symbol, exponent)| (symbols.node(symbol), exponent);
        let factors: Vec<_> = monomial.factors().map(factor).collect();
        self.pool.monomial(&factors)
    }
}

fn power(base: &Quotient, exponent: u32, budget: &mut Budget) -> Outcome<Quotient> {
    let denominator_bytes = base.denominator.significant_digits::<u8>();
    require(denominator_bytes.saturating_mul(exponent as usize) <= MOST_BYTES / 64)?;
    Ok(Quotient {
        numerator: base.numerator.power(exponent, budget)?,
        denominator: (&base.denominator).pow(exponent).into(),
    })
}

fn sum(
    Ratio(constant): &Ratio,
    terms: &[(Ratio, NodeId)],
    operands: &BTreeMap<NodeId, Quotient>,
    budget: &mut Budget,
) -> Outcome<Quotient> {
    let one = Quotient::from(Multivariate::constant(1));
    let terms = terms.iter().map(|(by, id)| (&by.0, &operands[id]));
    let terms: Vec<_> = terms.chain([(constant, &one)]).collect();
    let below = |(by, u): &(&Rational, &Quotient)| Integer::from(by.denom() * &u.denominator);
    let mut denominator = Integer::from(1);
    for divisor in terms.iter().map(below) {
        let shared = budget.gcd(&denominator, &divisor)?;
        denominator *= divisor / shared;
    }
    let weight = |term| Multivariate::constant(&denominator / below(term) * term.0.numer());
    let weights: Vec<_> = terms.iter().map(weight).collect();
    let pairs = weights
        .iter()
        .zip(terms.iter().map(|term| &term.1.numerator));
    Ok(Quotient {
        numerator: Multivariate::sum_of_products(pairs, budget)?,
        denominator,
    })
}
