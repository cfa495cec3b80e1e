//! The equations as polynomials in the unknowns and a few more symbols.
//!
//! A negative power z = u^-k is a symbol with the law z·u^k = 1. So points at which a denominator
//! vanishes are no zeros of the ideal. A constant root such as z = √2 is one with the law z² = 2.
//! Any other constant is a symbol with no law.

use super::kinds::{Kinds, as_radical};
use crate::{
    algebra::ideal::{Budget, Halt, Ideal, Outcome, linear::Quotient},
    proof::script::{Citations, Script, Symbols},
};
use miranda_traces::{Fact, Node, NodeId, Region, Statement};

/// The first symbols: the unknowns, of which the last is the least, and then these constants.
pub fn coordinates(statement: &Statement, radicals: &[NodeId]) -> Symbols {
    Symbols::new((0..statement.unknowns).rev().chain(radicals.to_vec()))
}

/// The law of a root or a negative power.
pub fn law_of(
    statement: &Statement,
    node: NodeId,
    symbols: &mut Symbols,
    budget: &mut Budget,
) -> Outcome<Quotient> {
    let (base, exponent) = as_radical(&statement.nodes, node).ok_or(Halt::Beyond)?;
    Script::new(statement, 0, Region::new()).power_law(node, base, &exponent, symbols, budget)
}

pub struct Equations {
    pub ideal: Ideal,
    /// Those that it was given, and then all others.
    pub symbols: Symbols,
    /// For the generators of the ideal.
    pub citations: Citations,
}

impl Equations {
    pub fn new(
        statement: &Statement,
        kinds: &Kinds,
        mut symbols: Symbols,
        budget: &mut Budget,
    ) -> Outcome<Equations> {
        let (script, mut facts) = (Script::new(statement, 0, Region::new()), Vec::new());
        for &node in statement.equations() {
            facts.push((Fact::Zero(node), script.expand(node, &mut symbols, budget)?));
        }
        // A law may bring in further symbols.
        let mut next = statement.unknowns;
        while let Some(&node) = symbols.nodes.get(next) {
            let is_reciprocal = matches!(statement.nodes[node], Node::Power(_, ..0));
            if is_reciprocal || kinds.radicals.contains(&node) {
                let law = law_of(statement, node, &mut symbols, budget)?;
                facts.push((Fact::Law(node), law));
            }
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
