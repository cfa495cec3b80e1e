//! The statement as polynomials in its unknowns and its negative powers.
//!
//! A negative power z = u^-k is one more symbol, with the law z·u^k = 1. So points at which a
//! denominator vanishes are no zeros of the ideal.

use crate::{
    algebra::ideal::{
        Budget, Halt, Ideal, Monomial, Multivariate, NAME, Outcome, linear::Quotient, require,
    },
    proof::script::{Citations, Script, Symbols},
};
use miranda_traces::{Fact, Node, NodeId, Region, Statement};
use std::collections::BTreeMap;

/// Whether the equations are rational functions of the unknowns, and no fewer than those.
pub fn is_rational(statement: &Statement) -> bool {
    let unknowns = statement.unknowns;
    let rational = rational_nodes(statement);
    (1..=NAME).contains(&unknowns)
        && unknowns == statement.variables.len()
        && unknowns <= statement.equations().len()
        && statement.equations().iter().all(|&node| rational[node])
}

fn rational_nodes(statement: &Statement) -> Vec<bool> {
    let mut rational: Vec<bool> = Vec::new();
    for node in &statement.nodes {
        rational.push(match node {
            // The checker takes a first power for a name.
            Node::Pi | Node::Unary(..) | Node::Binary(..) | Node::Power(_, 1) => false,
            Node::Variable | Node::Sum(..) | Node::Product(..) | Node::Power(..) => {
                node.operands().iter().all(|&operand| rational[operand])
            }
        });
    }
    rational
}

/// The last unknown is the least symbol.
fn unknowns_as_symbols(statement: &Statement) -> Symbols {
    Symbols::new((0..statement.unknowns).rev())
}

pub struct Equations {
    pub ideal: Ideal,
    /// The unknowns, and then the negative powers.
    pub symbols: Symbols,
    /// For the generators of the ideal.
    pub citations: Citations,
}

impl Equations {
    pub fn new(statement: &Statement, budget: &mut Budget) -> Outcome<Equations> {
        let script = Script::new(statement, 0, Region::new());
        let (mut symbols, mut facts) = (unknowns_as_symbols(statement), Vec::new());
        for &node in statement.equations() {
            facts.push((Fact::Zero(node), script.expand(node, &mut symbols, budget)?));
        }
        // A law may bring in further symbols.
        let mut next = statement.unknowns;
        while let Some(&node) = symbols.nodes.get(next) {
            let law = script.reciprocal_law(node, &mut symbols, budget)?;
            facts.push((Fact::Law(node), law.ok_or(Halt::Beyond)?));
            next += 1;
        }
        let cited = |(fact, expansion): &(Fact, Quotient)| (*fact, expansion.denominator.clone());
        Ok(Equations {
            citations: facts.iter().map(cited).enumerate().collect(),
            ideal: Ideal::new(facts.into_iter().map(|fact| fact.1.numerator)),
            symbols,
        })
    }
}

/// A rational node with its denominators cleared: `factor` · node = `numerator` + Σ multiplier · law.
pub struct Cleared {
    pub node: NodeId,
    /// In the unknowns alone.
    pub numerator: Multivariate,
    /// Not zero where the node is defined.
    pub factor: Multivariate,
    /// The multiplier of each negative power's law.
    pub laws: BTreeMap<NodeId, Multivariate>,
    pub symbols: Symbols,
}

impl Cleared {
    pub fn new(statement: &Statement, node: NodeId, budget: &mut Budget) -> Outcome<Cleared> {
        let script = Script::new(statement, 0, Region::new());
        let mut symbols = unknowns_as_symbols(statement);
        let expansion = script.expand(node, &mut symbols, budget)?;
        let mut cleared = Cleared {
            node,
            numerator: expansion.numerator,
            factor: Multivariate::constant(expansion.denominator),
            laws: BTreeMap::new(),
            symbols,
        };
        // From the outermost power inward, as a law may bring in those below it.
        while let Some(power) = cleared.outermost_power(statement) {
            let law = script.reciprocal_law(power, &mut cleared.symbols, budget)?;
            cleared.lower(power, &law.ok_or(Halt::Beyond)?, budget)?;
        }
        Ok(cleared)
    }

    fn outermost_power(&self, statement: &Statement) -> Option<NodeId> {
        let powers = self
            .symbols
            .nodes
            .iter()
            .enumerate()
            .skip(statement.unknowns);
        let left = powers.filter(|(symbol, _)| self.numerator.degree_in(*symbol) > 0);
        left.map(|(_, &node)| node).max()
    }

    /// One step of pseudo-division, which lowers the numerator's degree in a negative power.
    fn lower(&mut self, power: NodeId, law: &Quotient, budget: &mut Budget) -> Outcome<()> {
        let symbol = self.symbols.of(power)?;
        let degree = self.numerator.degree_in(symbol);
        let leading = law.numerator.coefficient_of(symbol, 1);
        require(!leading.is_zero())?;
        let shift = Multivariate::term(Monomial::power(symbol, degree - 1), 1);
        let top = self.numerator.coefficient_of(symbol, degree);
        let quotient = top.times(&shift, budget)?;
        let raised = self.laws.values_mut();
        for polynomial in raised.chain([&mut self.numerator, &mut self.factor]) {
            *polynomial = polynomial.times(&leading, budget)?;
        }
        let taken = quotient.times(&law.numerator, budget)?;
        self.numerator = std::mem::take(&mut self.numerator).minus(taken);
        let multiplier = self.laws.entry(power).or_default();
        *multiplier = std::mem::take(multiplier).plus(quotient.scaled(&law.denominator));
        Ok(())
    }
}

/// A rational node that intervals cannot place a root against, if it vanishes there.
pub struct Edge {
    pub cleared: Cleared,
    /// Whether something divides by it, so that a root at which it vanishes is no solution.
    pub is_pole: bool,
}

/// The inequalities, and the operands of what is not rational or not defined everywhere, in order.
pub fn edges(statement: &Statement, budget: &mut Budget) -> Outcome<Vec<Edge>> {
    let rational = rational_nodes(statement);
    let mut poles: BTreeMap<NodeId, bool> = BTreeMap::new();
    for node in &statement.nodes {
        if matches!(
            node,
            Node::Power(_, ..0) | Node::Unary(..) | Node::Binary(..)
        ) {
            for operand in node.operands() {
                *poles.entry(operand).or_default() |= matches!(node, Node::Power(..));
            }
        }
    }
    for inequality in statement.inequalities() {
        poles.entry(inequality.node).or_default();
    }
    let mut edges = Vec::new();
    for (node, is_pole) in poles.into_iter().filter(|edge| rational[edge.0]) {
        match Cleared::new(statement, node, budget) {
            Ok(cleared) => edges.push(Edge { cleared, is_pole }),
            // It is too large to expand, and is left to intervals.
            Err(Halt::Beyond) => {}
            Err(halt) => return Err(halt),
        }
    }
    Ok(edges)
}
