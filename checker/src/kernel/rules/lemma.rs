//! Rule `lemma`: a node that is a polynomial combination of the equations is zero where they are.

use crate::kernel::{
    failure::{Failure, Result, require},
    problem::Problem,
};
use miranda_traces::{Lemma, Node, NodeId};
use rug::Rational;
use std::collections::BTreeMap;

/// Coefficients by monomial. A monomial is a sorted list of nodes, each repeated by its degree.
type Polynomial = BTreeMap<Vec<NodeId>, Rational>;

pub fn is_polynomial(node: &Node) -> bool {
    matches!(
        node,
        Node::Sum(..) | Node::Product(..) | Node::Power(_, 0..)
    )
}

pub fn lemmas(problem: &Problem, nodes: &[&Node], lemmas: &[Lemma]) -> Result<()> {
    let mut needed = vec![false; nodes.len()];
    for lemma in lemmas {
        let factors = lemma.products.iter().flat_map(|&(u, v)| [u, v]);
        for id in factors.chain([lemma.node]) {
            require(id < nodes.len(), "lemma", "its nodes exist")?;
            needed[id] = true;
        }
    }
    for id in (0..nodes.len()).rev() {
        if needed[id] && is_polynomial(nodes[id]) {
            nodes[id].operands().iter().for_each(|&u| needed[u] = true);
        }
    }
    let mut expander = Expander {
        room: problem.limits.memory,
    };
    let mut all = vec![Polynomial::new(); nodes.len()];
    for id in (0..nodes.len()).filter(|&id| needed[id]) {
        all[id] = expander.expand(id, nodes[id], &all)?;
    }
    for lemma in lemmas {
        let mut difference = Polynomial::new();
        expander.add(&mut difference, &constant(-1), &all[lemma.node])?;
        for &(multiplier, equation) in &lemma.products {
            let is_equation = problem.is_equation.get(equation) == Some(&true);
            require(is_equation, "lemma", "it combines equations")?;
            expander.add(&mut difference, &all[multiplier], &all[equation])?;
        }
        let vanishes = difference.values().all(|coefficient| *coefficient == 0);
        require(vanishes, "lemma", "the polynomials are equal")?;
    }
    Ok(())
}

fn constant(value: impl Into<Rational>) -> Polynomial {
    Polynomial::from([(vec![], value.into())])
}

struct Expander {
    /// Bytes that may still be written, which bounds both time and memory.
    room: usize,
}

impl Expander {
    fn expand(&mut self, id: NodeId, node: &Node, all: &[Polynomial]) -> Result<Polynomial> {
        let mut result = Polynomial::new();
        match node {
            Node::Sum(offset, terms) => {
                result = constant(&offset.0);
                for (coefficient, u) in terms {
                    self.add(&mut result, &constant(&coefficient.0), &all[*u])?;
                }
            }
            Node::Product(u, v) => self.add(&mut result, &all[*u], &all[*v])?,
            Node::Power(u, exponent @ 0..) => {
                result = constant(1);
                for _ in 0..*exponent {
                    let lower = std::mem::take(&mut result);
                    self.add(&mut result, &lower, &all[*u])?;
                }
            }
            _ => result = Polynomial::from([(vec![id], Rational::from(1))]),
        }
        Ok(result)
    }

    /// Adds the product of two polynomials, neither of which is ever without a term.
    fn add(&mut self, sum: &mut Polynomial, left: &Polynomial, right: &Polynomial) -> Result<()> {
        for (first, a) in left {
            for (second, b) in right {
                let mut monomial = [&first[..], second].concat();
                monomial.sort_unstable();
                let degree = monomial.len();
                let entry = sum.entry(monomial).or_default();
                *entry += Rational::from(a * b);
                let bits = entry.numer().significant_bits() + entry.denom().significant_bits();
                let left_over = self.room.checked_sub(128 + 8 * degree + bits as usize);
                self.room = left_over.ok_or(Failure::Memory)?;
            }
        }
        Ok(())
    }
}
