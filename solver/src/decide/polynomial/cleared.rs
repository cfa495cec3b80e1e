//! The nodes that may vanish at a root, with their denominators cleared.

use super::{
    equations::{coordinates, law_of},
    kinds::Kinds,
};
use crate::{
    algebra::ideal::{Budget, Halt, Monomial, Multivariate, Outcome, linear::Quotient, require},
    proof::script::{Script, Symbols},
};
use miranda_traces::{Node, NodeId, Region, Statement};
use std::collections::BTreeMap;

/// `factor` · (`node` - `end`) = `numerator` + Σ multiplier · law.
pub struct Cleared {
    pub node: NodeId,
    /// If the node is an unknown that is held against an end of its range.
    pub end: Option<NodeId>,
    /// In the unknowns and the radicals alone.
    pub numerator: Multivariate,
    /// Not zero where the node is defined.
    pub factor: Multivariate,
    /// The multiplier of each negative power's law.
    pub laws: BTreeMap<NodeId, Multivariate>,
    pub symbols: Symbols,
}

impl Cleared {
    pub fn new(
        statement: &Statement,
        kinds: &Kinds,
        (node, end): (NodeId, Option<NodeId>),
        budget: &mut Budget,
    ) -> Outcome<Cleared> {
        let mut script = Script::new(statement, 0, Region::new());
        let mut symbols = coordinates(statement, &kinds.radicals);
        let kept = symbols.nodes.len();
        let gap = end.map_or(node, |end| script.difference(node, end));
        let expansion = script.expand(gap, &mut symbols, budget)?;
        let mut cleared = Cleared {
            node,
            end,
            numerator: expansion.numerator,
            factor: Multivariate::constant(expansion.denominator),
            laws: BTreeMap::new(),
            symbols,
        };
        // From the outermost power inward, as a law may bring in those below it.
        while let Some(power) = cleared.outermost_power(kept) {
            let law = law_of(statement, power, &mut cleared.symbols, budget)?;
            cleared.lower(power, &law, budget)?;
        }
        Ok(cleared)
    }

    /// Among the symbols after the first so many.
    fn outermost_power(&self, kept: usize) -> Option<NodeId> {
        let powers = self.symbols.nodes.iter().enumerate().skip(kept);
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

/// What intervals cannot place a root against, if it vanishes there.
pub struct Edge {
    pub cleared: Cleared,
    /// Whether something divides by it, so that a root at which it vanishes is no solution.
    pub is_pole: bool,
}

/// As far as they are algebraic: the ends of the ranges, the inequalities, and the operands of
/// functions and of negative powers. Each comes after those below it.
pub fn edges(statement: &Statement, kinds: &Kinds, budget: &mut Budget) -> Outcome<Vec<Edge>> {
    let mut poles: BTreeMap<(NodeId, Option<NodeId>), bool> = BTreeMap::new();
    for (unknown, variable) in statement.variables.iter().enumerate() {
        let ends = [variable.lower, variable.upper].into_iter().flatten();
        poles.extend(ends.map(|end| ((unknown, Some(end)), false)));
    }
    for node in &statement.nodes {
        let divides = matches!(node, Node::Power(_, ..0));
        if divides || matches!(node, Node::Unary(..) | Node::Binary(..)) {
            let varying = node.operands().into_iter();
            for operand in varying.filter(|&operand| !kinds.is_constant(operand)) {
                *poles.entry((operand, None)).or_default() |= divides;
            }
        }
    }
    for inequality in statement.inequalities() {
        poles.entry((inequality.node, None)).or_default();
    }
    poles.retain(|&(node, end), _| kinds.is_algebraic(end.unwrap_or(node)));
    let mut edges = Vec::new();
    for (gap, is_pole) in poles {
        match Cleared::new(statement, kinds, gap, budget) {
            Ok(cleared) => edges.push(Edge { cleared, is_pole }),
            // It is too large to expand, and is left to intervals.
            Err(Halt::Beyond) => {}
            Err(halt) => return Err(halt),
        }
    }
    Ok(edges)
}
