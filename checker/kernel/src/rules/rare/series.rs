//! The reason `series`: as `growth`, but with exact leading terms, which can cancel.

use super::expansion::{Expansion, Ring};
use super::growth::{Subject, fraction, plain};
use super::taylor::Value;
use crate::arithmetic::Number;
use crate::exact::Exact;
use crate::failure::{Result, Rule};
use crate::graph::Enclosure;
use crate::limits::cost;
use crate::state::State;
use miranda_traces::{Binary, Node, NodeId, Ratio, Series};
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

    let mut known = Known {
        given: Expansions::from([(step.subject, ring.term(ring.direction, ring.number(t.sign)))]),
        state,
        ring,
        t,
    };
    for &(sum, operand) in &step.solved {
        known.solve(sum, operand)?;
    }

    let mut terms = known.expand(&[step.node])?[&step.node].clone();
    terms.push((Rational::new(), Value::within(state.bound(step.node).neg())));
    let less_bound = known.ring.collect(terms);
    Ok(Some(
        less_bound.map_or(graph.whole(), |sum| known.ring.form(&sum).factor),
    ))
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
        let parts = parts(self.state.graph.nodes[sum], operand);
        let (coefficient, constant, others) =
            SERIES.present(parts, "it solves sums for their terms")?;
        self.state
            .graph
            .meter
            .work(4, cost::copying(self.state.graph.nodes[sum]))?;
        let ring = &self.ring;
        let of_sum = self.given.get(&sum).cloned().unwrap_or_else(|| {
            // Any node is t times its value over t. So the sign of y - a·t bounds y/t by a.
            let inverse = self
                .t
                .size
                .reciprocal()
                .unwrap_or_else(|| self.state.graph.whole());
            ring.term(
                ring.direction,
                Value::within(plain(self.state, sum).mul(&inverse)),
            )
        });

        let all = self.expand(&Vec::from_iter(others.iter().map(|term| term.1)))?;
        let mut terms = self.terms(constant, &others, &all);
        terms.extend(of_sum.into_iter().map(|(power, by)| (power, by.times(-1))));
        let over = -coefficient.0.clone().recip();
        let terms = terms
            .into_iter()
            .map(|(power, by)| (power, by.times(&over)));
        let Some(mut solved) = ring.collect(terms.collect()) else {
            return Ok(());
        };

        // Two enclosures of the same coefficient, such as a lower and an upper bound, both hold.
        if let ([(p, new)], Some([(q, old)])) =
            (&mut solved[..], self.given.get(&operand).map(Vec::as_slice))
            && p == q
        {
            *new = Value::within(new.range.clamp(&old.range));
        }
        self.given.insert(operand, solved);
        Ok(())
    }

    /// The expansions of the `tops`, and of the nodes below them that those need.
    fn expand(&self, tops: &[NodeId]) -> Result<Expansions<N>> {
        let graph = self.state.graph;
        let _scratch = graph.meter.scratch();
        let mut all = Expansions::new();
        for id in graph.below(tops, |id| !self.given.contains_key(&id)) {
            let expansion = self.given.get(&id).cloned().or_else(|| self.node(id, &all));
            let by_value = || self.ring.term(0, Value::within(plain(self.state, id)));
            let expansion = expansion.unwrap_or_else(by_value);
            graph.work(cost::TERM * (expansion.len() + 1))?;
            graph.meter.work(4, cost::copying(graph.nodes[id]))?;
            graph.keep(16 * expansion.len())?;
            all.insert(id, expansion);
        }
        Ok(all)
    }

    fn node(&self, id: NodeId, all: &Expansions<N>) -> Option<Expansion<N>> {
        let graph = self.state.graph;
        let ring = &self.ring;
        match graph.nodes[id] {
            Node::Pi => Some(ring.term(0, Value::exactly(Exact::new(1, 1), graph.bits))),
            Node::Sum(constant, terms) => ring.collect(self.terms(constant, terms, all)),
            Node::Product(u, v) => ring.mul(&all[u], &all[v]),
            Node::Power(u, exponent) => ring.power(&all[u], &Rational::from(*exponent)),
            Node::Unary(function, u) => ring.apply(*function, &all[u], &plain(self.state, *u)),
            Node::Binary(Binary::Pow, u, v) => match fraction(graph, *v) {
                Some(exponent) => ring.power(&all[u], exponent),
                None => ring.real_power(&all[u], &plain(self.state, *u), &all[v]),
            },
            Node::Variable | Node::Binary(Binary::Min | Binary::Max | Binary::Atan2, ..) => None,
        }
    }

    /// The terms of a sum, not yet collected.
    fn terms(
        &self,
        constant: &Ratio,
        terms: &[(Ratio, NodeId)],
        all: &Expansions<N>,
    ) -> Expansion<N> {
        let mut sum = self.ring.term(0, self.ring.number(&constant.0));
        for (by, operand) in terms {
            let by = self.ring.number(&by.0);
            sum.extend(
                all[operand]
                    .iter()
                    .map(|(power, term)| (power.clone(), term.mul(&by))),
            );
        }
        sum
    }
}

type Parts<'a> = (&'a Ratio, &'a Ratio, Vec<(Ratio, NodeId)>);

/// Of a sum: the coefficient, not 0, of its first term with this operand; its constant; and its
/// other terms.
fn parts(sum: &Node, operand: NodeId) -> Option<Parts<'_>> {
    let Node::Sum(constant, terms) = sum else {
        return None;
    };
    let position = terms.iter().position(|term| term.1 == operand)?;
    let others = [&terms[..position], &terms[position + 1..]].concat();
    (terms[position].0.0 != 0).then_some((&terms[position].0, constant, others))
}
