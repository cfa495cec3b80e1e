//! Rule `identity`: if a power of a node, times something that is never zero, is a polynomial
//! combination of what is zero, then the node is zero.

use super::laws::fact;
use super::nonzero::is_never_zero;
use crate::arithmetic::Number;
use crate::failure::{Result, Rule};
use crate::polynomial::{Expansions, Polynomial};
use crate::state::State;
use miranda_traces::{Fact, Identity, NodeId};

const IDENTITY: Rule = Rule("identity");

/// All nodes that the step names.
pub fn named(step: &Identity) -> Vec<NodeId> {
    let mut named = vec![step.node];
    named.extend(step.equals);
    named.extend(step.factor);
    for multiple in &step.multiples {
        named.extend(multiple.terms.iter().map(|term| term.1));
        match multiple.fact {
            Fact::Zero(node) | Fact::Law(node) => named.push(node),
            Fact::Addition(node, u, v) => named.extend([node, u, v]),
        }
    }
    named
}

pub fn identity<N: Number>(
    state: &mut State<N>,
    expansions: &mut Expansions,
    step: &Identity,
) -> Result<()> {
    let graph = state.graph;
    let meter = graph.meter;
    let named = named(step);
    for &node in &named {
        graph.exists(node, IDENTITY)?;
    }
    expansions.expand(graph, &named)?;

    let mut gap = Polynomial::default();
    gap.add_multiple(1, expansions.of(step.node), meter)?;
    if let Some(other) = step.equals {
        gap.add_multiple(-1, expansions.of(other), meter)?;
    }
    let mut factor = Polynomial::constant(-1);
    if let Some(node) = step.factor {
        IDENTITY.require(is_never_zero(state, node), "its factor is never zero")?;
        factor = factor.times(expansions.of(node), meter)?;
    }

    let mut difference = factor.times(&gap.power(step.power, meter)?, meter)?;
    for multiple in &step.multiples {
        let multiplier = expansions.sum(&multiple.constant, &multiple.terms, meter)?;
        let zero = fact(state, expansions, multiple.fact)?;
        difference.add_product(&multiplier, &zero, meter)?;
    }
    IDENTITY.require(difference.is_zero(), "the polynomials are equal")?;

    let value = match step.equals {
        Some(other) => state.value(other),
        None => Some(graph.integer(0)),
    };
    match value {
        Some(value) => state.narrow(step.node, &value),
        None => state.take_empty(),
    }
    Ok(())
}
