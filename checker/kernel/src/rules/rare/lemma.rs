//! Rule `lemma`: a node that is a polynomial combination of the equations is zero where they are.

use crate::arithmetic::Number;
use crate::failure::{Result, Rule};
use crate::graph::Graph;
use crate::polynomial::{Expansions, Polynomial};
use crate::sweep::among;
use miranda_traces::Lemma;

pub fn lemma<N: Number>(graph: &Graph<N>, lemmas: &[Lemma]) -> Result<()> {
    let rule = Rule("lemma");
    let mut named = Vec::new();
    for Lemma { node, products } in lemmas {
        named.push(graph.exists(*node, rule)?);
        for &(multiplier, equation) in products {
            named.push(graph.exists(multiplier, rule)?);
            named.push(graph.exists(equation, rule)?);
        }
    }

    let meter = graph.meter;
    let _scratch = meter.scratch();
    let mut expansions = Expansions::default();
    expansions.expand(graph, &named)?;
    let is_equation = among(graph.statement().equations());
    for Lemma { node, products } in lemmas {
        let mut difference = Polynomial::default();
        difference.add_multiple(-1, expansions.of(*node), meter)?;
        for &(multiplier, equation) in products {
            rule.require(is_equation(equation), "it combines equations")?;
            difference.add_product(expansions.of(multiplier), expansions.of(equation), meter)?;
        }
        rule.require(difference.is_zero(), "the polynomials are equal")?;
    }
    Ok(())
}
