//! The reason `series`: as `growth`, but with exact leading terms, which can cancel.

use super::expansion::{Expansion, Multiple, Ring};
use super::growth::{Subject, fraction, plain};
use super::taylor::Value;
use crate::arithmetic::Number;
use crate::exact::Exact;
use crate::failure::{Result, Rule};
use crate::graph::Enclosure;
use crate::limits::cost;
use crate::state::State;
use miranda_traces::{Binary, Function, Node, NodeId, Ratio, Series};
use rug::Rational;
use std::collections::BTreeMap;

const SERIES: Rule = Rule("series");

type Expansions<N> = BTreeMap<NodeId, Expansion<N>>;

/// Encloses (`node` - its bound) / t^p for some p. `None` if the box holds no solution.
pub fn series<N: Number>(state: &mut State<N>, step: &Series) -> Result<Enclosure<N>> {
    let graph = state.graph;
    let sums = step.solved.iter().map(|solved| solved.0);
    let named = Vec::from_iter(sums.chain([step.node, step.subject]));
    for &node in &named {
        graph.exists(node, SERIES)?;
    }
    if named.iter().any(|&node| state.value(node).is_none()) {
        return Ok(None);
    }
    let t = Subject::of(state, step.subject);
    let Some((ring, t)) = t.and_then(|t| Some((Ring::new(graph, &t, step.order)?, t))) else {
        return Ok(Some(graph.whole()));
    };

    let subject = ring.term(ring.direction, ring.number(t.sign));
    let mut known = Known {
        given: Expansions::from([(step.subject, subject)]),
        state,
        ring,
        t,
    };
    let _scratch = graph.meter.scratch();
    // Before its terms are collected, a product has so many.
    known.keep((usize::from(step.order) + 2).pow(2))?;
    for &(sum, operand) in &step.solved {
        known.solve(sum, operand)?;
    }

    let expansion = known.expand(&[step.node])?[&step.node].clone();
    let bound = Value::within(state.bound(step.node).neg());
    let less_bound = known.ring.plus(expansion, bound);
    let enclosure = less_bound.map(|sum| known.ring.form(&sum).factor);
    Ok(Some(enclosure.unwrap_or_else(|| graph.whole())))
}

/// The values of the nodes that the step names have just been found.
struct Known<'a, N> {
    state: &'a State<'a, N>,
    ring: Ring<'a, N>,
    t: Subject<N>,
    /// The expansions that do not come from those of operands.
    given: Expansions<N>,
}

impl<N: Number> Known<'_, N> {
    /// Gives the operand an expansion, from those of the sum and of its other terms.
    fn solve(&mut self, sum: NodeId, operand: NodeId) -> Result<()> {
        let graph = self.state.graph;
        let ring = &self.ring;
        graph.meter.work(4, cost::copying(graph.nodes[sum]))?;
        let parts = Parts::of(graph.nodes[sum], operand);
        let parts = SERIES.present(parts, "it solves sums for their terms")?;

        let all = self.expand(&Vec::from_iter(parts.others.iter().map(|term| term.1)))?;
        let constant = ring.constant(&parts.constant.0);
        let of_sum = self.of_solved(sum);
        let inverse = ring.number(parts.coefficient.0.recip_ref());
        let negated = inverse.times(-1);
        let mut multiples = vec![(inverse, &of_sum), (negated.clone(), &constant)];
        for (by, other) in &parts.others {
            multiples.push((ring.number(&by.0).mul(&negated), &all[other]));
        }
        let Some(mut solved) = self.sum(&multiples)? else {
            return Ok(());
        };

        // Two enclosures of the same coefficient, such as a lower and an upper bound, both hold.
        if let [(power, new)] = &mut solved[..]
            && let Some([(old_power, old)]) = self.given.get(&operand).map(Vec::as_slice)
            && power == old_power
        {
            *new = Value::within(new.range.clamp(&old.range));
        }
        self.keep(solved.len())?;
        self.given.insert(operand, solved);
        Ok(())
    }

    /// The expansion of a sum that is solved, which must not come from its operands.
    fn of_solved(&self, sum: NodeId) -> Expansion<N> {
        if let Some(given) = self.given.get(&sum) {
            return given.clone();
        }
        // Any node is t times its value over t. So the sign of y - a·t bounds y/t by a.
        let inverse = self.t.size.reciprocal();
        let inverse = inverse.unwrap_or_else(|| self.state.graph.whole());
        let ratio = plain(self.state, sum).mul(&inverse);
        self.ring.term(self.ring.direction, Value::within(ratio))
    }

    /// The expansions of the `tops`, and of the nodes below them that those need.
    fn expand(&self, tops: &[NodeId]) -> Result<Expansions<N>> {
        let graph = self.state.graph;
        let _scratch = graph.meter.scratch();
        let mut all = Expansions::new();
        for id in graph.below(tops, |id| !self.given.contains_key(&id)) {
            let expansion = match self.given.get(&id) {
                Some(given) => Some(given.clone()),
                None => self.node(id, &all)?,
            };
            let by_value = || self.ring.term(0, Value::within(plain(self.state, id)));
            let expansion = expansion.unwrap_or_else(by_value);
            graph.work_on_terms(expansion.len() + 1)?;
            graph.meter.work(4, cost::copying(graph.nodes[id]))?;
            self.keep(expansion.len())?;
            all.insert(id, expansion);
        }
        Ok(all)
    }

    /// `None` if no line of the specification's table covers the node.
    fn node(&self, id: NodeId, all: &Expansions<N>) -> Result<Option<Expansion<N>>> {
        let graph = self.state.graph;
        let ring = &self.ring;
        Ok(match graph.nodes[id] {
            Node::Pi => Some(ring.term(0, Value::exactly(Exact::new(1, 1), graph.bits))),
            Node::Sum(constant, terms) => {
                let constant = ring.constant(&constant.0);
                let mut multiples = vec![(ring.number(1), &constant)];
                multiples.extend(terms.iter().map(|(by, u)| (ring.number(&by.0), &all[u])));
                self.sum(&multiples)?
            }
            Node::Product(u, v) => ring.mul(&all[u], &all[v]),
            Node::Power(u, exponent) => ring.power(&all[u], &Rational::from(*exponent)),
            Node::Unary(Function::Stair(_), _) => {
                // Where it has one value, that is exact, and so terms can cancel through it.
                let value = plain(self.state, id);
                let height = value.lo.to_float().to_i32_saturating();
                let height = height.filter(|&height| value == graph.integer(height));
                height.map(|height| ring.constant(height))
            }
            Node::Unary(function, u) => ring.apply(*function, &all[u], &plain(self.state, *u)),
            Node::Binary(Binary::Pow, u, v) => match fraction(graph, *v) {
                Some(exponent) => ring.power(&all[u], exponent),
                None => ring.real_power(&all[u], &plain(self.state, *u), &all[v]),
            },
            Node::Variable | Node::Binary(Binary::Min | Binary::Max | Binary::Atan2, ..) => None,
        })
    }

    /// As the ring's, within the limit on memory.
    fn sum(&self, multiples: &[Multiple<N>]) -> Result<Option<Expansion<N>>> {
        let _scratch = self.state.graph.meter.scratch();
        self.keep(multiples.iter().map(|multiple| multiple.1.len()).sum())?;
        Ok(self.ring.sum(multiples))
    }

    fn keep(&self, terms: usize) -> Result<()> {
        let graph = self.state.graph;
        graph.meter.keep(terms, cost::series_term_bytes(graph.bits))
    }
}

/// A sum, taken apart at its first term with a certain operand.
struct Parts<'a> {
    /// That of this term. It is not 0.
    coefficient: &'a Ratio,
    constant: &'a Ratio,
    others: Vec<(Ratio, NodeId)>,
}

impl Parts<'_> {
    fn of(sum: &Node, operand: NodeId) -> Option<Parts<'_>> {
        let Node::Sum(constant, terms) = sum else {
            return None;
        };
        let position = terms.iter().position(|term| term.1 == operand)?;
        let coefficient = &terms[position].0;
        (coefficient.0 != 0).then(|| Parts {
            coefficient,
            constant,
            others: [&terms[..position], &terms[position + 1..]].concat(),
        })
    }
}
