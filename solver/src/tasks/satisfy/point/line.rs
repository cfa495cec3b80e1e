//! Exact search along one unknown, with the others fixed at fractions.
//!
//! There a polynomial condition has one sign between any two of its roots. So a point from each gap
//! between all those roots, and the roots themselves, show all that the line has, however thin it is
//! and however much the terms cancel.

use super::{
    Candidate, Seeker,
    roots::{Root, real_roots, separate, sign_at},
    snap::simplest_between,
};
use crate::{
    algebra::ideal::{Budget, Outcome, Univariate, words},
    expression::exact::Evaluation,
    tasks::satisfy::signs::Signs,
    tuning,
};
use miranda_traces::{Node, NodeId};
use rug::{Integer, Rational};
use std::collections::{BTreeMap, BTreeSet};

/// A polynomial in the unknown, over a positive integer.
#[derive(Clone)]
struct Quotient(Univariate, Integer);

impl Seeker<'_> {
    /// Moves along each unknown in turn, to where the fewest conditions fail.
    pub(super) fn search_lines(
        &mut self,
        mut point: Candidate,
        budget: &mut Budget,
    ) -> Outcome<Option<Candidate>> {
        let mut fewest = self.failures(&point, budget)?;
        for _ in 0..tuning::LINE_SWEEPS {
            let before = fewest;
            for unknown in self.unknowns.clone() {
                for sample in self.samples(&point, unknown, budget)? {
                    let failures = self.failures(&sample, budget)?;
                    if failures == 0
                        && let Some(found) = self.accept(sample.clone(), budget)?
                    {
                        return Ok(Some(found));
                    }
                    if failures < fewest && sample.solved.is_empty() {
                        (point, fewest) = (sample, failures);
                    }
                }
            }
            if fewest == before {
                break;
            }
        }
        Ok(None)
    }

    fn failures(&self, point: &Candidate, budget: &mut Budget) -> Outcome<usize> {
        let truths = self.truths(point, budget)?;
        Ok(truths.iter().filter(|&&truth| truth == Some(false)).count())
    }

    /// Points on the line through `point`, the simplest first.
    fn samples(
        &self,
        point: &Candidate,
        unknown: NodeId,
        budget: &mut Budget,
    ) -> Outcome<Vec<Candidate>> {
        let sample = |at: Rational| {
            let mut sample = point.clone();
            sample.at[unknown] = at;
            sample
        };
        let polynomials = self.along(point, unknown, budget)?;
        let (mut samples, mut roots) = (Vec::new(), Vec::new());
        for condition in &self.conditions {
            let node = condition.expression.node;
            let given = polynomials.get(&node).map(|quotient| &quotient.0);
            let Some(given) = given.filter(|given| given.degree() > 0) else {
                continue;
            };
            let simple = given.square_free(budget)?;
            for root in real_roots(&simple, budget)? {
                if condition.wanted.meets(Signs::ZERO) {
                    let mut on_root = sample(simplest_between(root.lo.clone(), root.hi.clone()));
                    if sign_at(&simple, &on_root.at[unknown], budget)?.is_ne() {
                        on_root.solved.push((unknown, node));
                        if simple.degree() < given.degree() {
                            on_root.simpler.push((unknown, simple.clone()));
                        }
                    }
                    samples.push(on_root);
                }
                roots.push(root);
            }
        }
        separate(&mut roots, budget)?;
        samples.extend(between(roots).into_iter().map(sample));
        samples.sort_by_key(|sample| {
            let at = &sample.at[unknown];
            at.numer().significant_bits() + at.denom().significant_bits()
        });
        Ok(samples)
    }

    /// The nodes of the conditions that are polynomials along the line, and those below them.
    fn along(
        &self,
        point: &Candidate,
        unknown: NodeId,
        budget: &mut Budget,
    ) -> Outcome<BTreeMap<NodeId, Quotient>> {
        let nodes = &self.terrain.nodes;
        let mut coordinates = Vec::from_iter(point.at.iter().map(|at| Some((at.clone(), 0))));
        coordinates[unknown] = None;
        let fixed = Evaluation::exactly(nodes, &coordinates);
        budget.spend(nodes.len() as u64 * tuning::EXACT_NODE_WORK.given(fixed.bits.into()) / 8)?;

        let identity = Univariate::new(vec![0.into(), 1.into()]);
        let mut found = BTreeMap::from([(unknown, Quotient(identity, 1.into()))]);
        for (id, value) in fixed.values.iter().enumerate() {
            if let Some((value, 0)) = value {
                found.insert(id, Quotient::constant(value));
            }
        }
        let inner = self.conditions.iter().flat_map(|c| &c.expression.inner);
        for id in BTreeSet::from_iter(inner.map(|&id| id as usize)) {
            if !found.contains_key(&id)
                && let Some(polynomial) = Quotient::of(&nodes[id], &found, budget)?
            {
                found.insert(id, polynomial);
            }
        }
        Ok(found)
    }
}

/// A simple fraction from each gap that the ranges of some roots leave.
fn between(mut roots: Vec<Root>) -> Vec<Rational> {
    roots.sort_by(|a, b| a.lo.cmp(&b.lo));
    let inside = |lo: &Rational, hi: &Rational| {
        let clearance = Rational::from(hi - lo) >> tuning::GAP_CLEARANCE_BITS;
        simplest_between(clearance.clone() + lo, hi - clearance)
    };
    let Some(Root { lo: first, .. }) = roots.first() else {
        return Vec::new();
    };
    let mut reached = first.clone() - first.clone().abs() - 2u32;
    let mut samples = Vec::new();
    for Root { lo, hi, .. } in roots {
        if reached < lo {
            samples.push(inside(&reached, &lo));
        }
        reached = reached.max(hi);
    }
    let beyond = reached.clone().abs() + &reached + 2u32;
    samples.push(inside(&reached, &beyond));
    samples
}

impl Quotient {
    fn constant(value: &Rational) -> Quotient {
        let numerator = Univariate::constant(value.numer().clone());
        Quotient(numerator, value.denom().clone())
    }

    /// `None` unless the node is a polynomial of moderate degree in those that are `known`.
    fn of(
        node: &Node,
        known: &BTreeMap<NodeId, Quotient>,
        budget: &mut Budget,
    ) -> Outcome<Option<Quotient>> {
        if !node.operands().iter().all(|u| known.contains_key(u)) {
            return Ok(None);
        }
        let degree = |u: &NodeId| known[u].0.degree().max(1);
        Ok(Some(match node {
            Node::Sum(constant, terms) => {
                let mut sum = Quotient::constant(&constant.0);
                for (by, u) in terms {
                    sum = sum.plus(&by.0, &known[u], budget)?;
                }
                sum
            }
            Node::Product(u, v) if degree(u) + degree(v) <= tuning::LINE_DEGREE => {
                known[u].times(&known[v], budget)?
            }
            Node::Power(u, k @ 0..) if degree(u) * *k as usize <= tuning::LINE_DEGREE => {
                let mut power = Quotient::constant(&1.into());
                for _ in 0..*k {
                    power = power.times(&known[u], budget)?;
                }
                power
            }
            _ => return Ok(None),
        }))
    }

    fn times(&self, other: &Quotient, budget: &mut Budget) -> Outcome<Quotient> {
        budget.products(1, words(&self.1), words(&other.1))?;
        let numerator = self.0.times(&other.0, budget)?;
        Ok(Quotient(numerator, (&self.1 * &other.1).into()))
    }

    /// Itself plus a multiple of another.
    fn plus(self, by: &Rational, other: &Quotient, budget: &mut Budget) -> Outcome<Quotient> {
        let theirs = Integer::from(by.denom() * &other.1);
        let common = budget.gcd(&self.1, &theirs)?;
        let (widen, raise) = (theirs / &common, self.1.clone() / common);
        let factor = Univariate::constant(raise * by.numer());
        let sum = self.0.times(&Univariate::constant(widen.clone()), budget)?;
        let sum = sum.plus_product(&factor, &other.0, budget)?;
        Ok(Quotient(sum, self.1 * widen))
    }
}
