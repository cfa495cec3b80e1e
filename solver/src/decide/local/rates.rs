//! Excludes a tail in which exponentials of different rates meet, by dividing an equation by the one
//! that grows fastest. What is left of the others then falls faster than any power.

use super::{
    beside::exclude_tail,
    gather::{by_varying, gather},
    knowledge::{Knowledge, is_constant},
    laws::{Cited, Family},
    relations::Relations,
    steps::{Tree, after},
    workshop::Workshop,
};
use crate::{
    algebra::ideal::{Monomial, Outcome},
    proof::script::Symbols,
    tuning,
};
use miranda_traces::{Fact, Function, Node, NodeId};
use rug::Rational;

/// One term of an equation: the arguments of its exponentials, and the node of its other factors.
struct Term {
    arguments: Vec<NodeId>,
    rest: NodeId,
}

pub fn exclude_by_rates(workshop: &mut Workshop, known: &Knowledge) -> Outcome<Option<Tree>> {
    for equation in known.zeros() {
        let found = workshop.with_algebra(|workshop| {
            let terms = terms(workshop, equation)?;
            if !(2..=tuning::MOST_RATES).contains(&terms.len()) {
                return Ok(None);
            }
            for fastest in &terms {
                if let Some(tree) = divided(workshop, known, equation, &terms, fastest)? {
                    return Ok(Some(tree));
                }
            }
            Ok(None)
        })?;
        if found.is_some() {
            return Ok(found);
        }
    }
    Ok(None)
}

/// The terms of a multiple of the equation, gathered by their exponentials.
fn terms(workshop: &mut Workshop, equation: NodeId) -> Outcome<Vec<Term>> {
    let mut symbols = Symbols::default();
    let polynomial = workshop
        .pool
        .expand(equation, &mut symbols, workshop.budget)?;
    let argument = |symbol: usize| match *workshop.pool.node_at(symbols.node(symbol)) {
        Node::Unary(Function::Exp, u) if !is_constant(&workshop.pool, u) => Some(u),
        _ => None,
    };
    let gathered = gather(&polynomial.numerator, |symbol| argument(symbol).is_some());
    let arguments = |monomial: &Monomial| {
        let repeated =
            |(symbol, times): (usize, u32)| argument(symbol).map(|u| vec![u; times as usize]);
        monomial.factors().filter_map(repeated).flatten().collect()
    };
    let gathered = Vec::from_iter(
        gathered
            .into_iter()
            .map(|(monomial, rest)| (arguments(&monomial), rest)),
    );
    let term = |(arguments, rest)| Term {
        arguments,
        rest: workshop.pool.polynomial(&rest, &symbols),
    };
    Ok(gathered.into_iter().map(term).collect())
}

fn combined(workshop: &mut Workshop, terms: &[(Rational, NodeId)]) -> Outcome<NodeId> {
    let sum = workshop.sum(0, terms);
    by_varying(workshop, sum)
}

fn divided(
    workshop: &mut Workshop,
    known: &Knowledge,
    equation: NodeId,
    terms: &[Term],
    fastest: &Term,
) -> Outcome<Option<Tree>> {
    let inverse = Vec::from_iter(fastest.arguments.iter().map(|&u| ((-1).into(), u)));
    let start = combined(workshop, &inverse)?;
    let mut facts: Vec<Cited> = vec![(Fact::Zero(equation), equation)];
    let mut products = Vec::new();
    for term in terms {
        let mut argument = start;
        for &more in &term.arguments {
            let sum = combined(workshop, &[(1.into(), argument), (1.into(), more)])?;
            facts.extend(Family::Exponential.addition(workshop, [sum, argument, more]));
            argument = sum;
        }
        let exponential = workshop.pool.node(Node::Unary(Function::Exp, argument));
        products.push((
            1.into(),
            workshop.pool.node(Node::Product(term.rest, exponential)),
        ));
    }
    let quotient = workshop.sum(0, &products);

    let mut known = known.clone();
    known.pin(quotient);
    let Some(tree) = exclude_tail(workshop, &mut known)? else {
        return Ok(None);
    };
    let identities = Relations::of_facts(workshop, &facts)?.show_zero(workshop, quotient, 1)?;
    Ok(identities.map(|identities| after(identities, tree)))
}
