//! Looks for a `series` step that excludes a box, given its subject.

use super::{
    dichotomy::{Dichotomy, never_zero},
    expansion::{Expander, Expansion, term},
    knowledge::{Knowledge, Range, below},
    margins::margins,
    steps::{Tree, exclusion},
    taylor::Number,
    workshop::Workshop,
};
use crate::{
    algebra::ideal::Outcome,
    arithmetic::{Real, Tight},
    proof::script::Script,
    tuning,
};
use miranda_traces::{Binary, Function, Node, NodeId, Ratio, Reason, Series};
use std::collections::BTreeMap;

/// Sums, each with the operand for which it is solved.
pub type Solved = Vec<(NodeId, NodeId)>;

/// The subject is never zero in the box, and has one sign.
pub fn exclude_by_series(
    workshop: &mut Workshop,
    known: &mut Knowledge,
    subject: NodeId,
    solved: &Solved,
) -> Outcome<Option<Tree>> {
    let value = known.range(&workshop.pool, subject);
    let size = value.abs();
    // The checker must agree on which end dominates, though its value may be narrower.
    if size.lo < Tight::of(1.0) && size.hi >= Tight::of(1.0) {
        return Ok(None);
    }
    let sign = if value.hi.is_positive() { 1 } else { -1 };
    let mut nodes = workshop.constraints(known);
    nodes.retain(|&node| node != subject && solved.iter().all(|entry| entry.0 != node));
    let mut targets = Vec::from_iter(nodes.iter().map(|&node| Target::Bound(node)));
    for node in nodes.into_iter().filter(|node| known.sides.contains(node)) {
        for margin in margins(workshop, known, node) {
            targets.push(Target::Margin(margin, Dichotomy::of(workshop, margin)));
        }
    }
    for order in tuning::SERIES_ORDERS {
        let Some(expander) = Expander::new(&size, order) else {
            break;
        };
        let mut attempt = Attempt {
            pool: &workshop.pool,
            known,
            all: BTreeMap::from([(subject, term(expander.direction, Number::of(sign)))]),
            expander: &expander,
        };
        attempt.solve(solved, &size);
        let mut worth_more = Vec::new();
        for target in targets {
            let (node, enclosure, has_cancelled) = attempt.enclose(target);
            workshop
                .budget
                .spend(tuning::SERIES_WORK * expander.operations.take())?;
            if enclosure.misses_zero() {
                let series = Series {
                    node,
                    subject,
                    order,
                    solved: solved.clone(),
                };
                let leaf = vec![exclusion(
                    Reason::Series(Box::new(series)),
                    Some(&enclosure),
                )];
                return Ok(Some(match target {
                    Target::Bound(_) => leaf,
                    Target::Margin(margin, signs) => signs.join(workshop, never_zero(margin), leaf),
                }));
            }
            worth_more.extend(has_cancelled.then_some(target));
        }
        targets = worth_more;
    }
    Ok(None)
}

/// What a series may contradict.
#[derive(Clone, Copy)]
enum Target {
    /// The bound of a node.
    Bound(NodeId),
    /// That a node u is not negative. Where u tends to 0, its bound would swallow all of its terms. So
    /// the step is on |u| - u, which is zero.
    Margin(NodeId, Dichotomy),
}

struct Attempt<'a> {
    pool: &'a Script<'a>,
    known: &'a mut Knowledge,
    expander: &'a Expander,
    all: BTreeMap<NodeId, Expansion>,
}

impl Attempt<'_> {
    /// Leaves the expansions of the subject and of the solved operands, and no other.
    fn solve(&mut self, solved: &Solved, size: &Range) {
        let expander = self.expander;
        let mut given = self.all.clone();
        for &(sum, operand) in solved {
            let Node::Sum(constant, terms) = self.pool.node_at(sum) else {
                continue;
            };
            let Some(position) = terms.iter().position(|term| term.1 == operand) else {
                continue;
            };
            let of_sum = given.get(&sum).cloned().unwrap_or_else(|| {
                let inverse = size.reciprocal().unwrap_or_else(Range::whole);
                let ratio = self.known.range(self.pool, sum).mul(&inverse);
                term(expander.direction, Number::within(ratio))
            });
            let others = [&terms[..position], &terms[position + 1..]].concat();
            others.iter().for_each(|term| self.expand(term.1));
            let mut parts = self.terms(constant, &others);
            parts.extend(of_sum.into_iter().map(|(power, by)| (power, by.times(-1))));
            let over = -terms[position].0.0.clone().recip();
            parts
                .iter_mut()
                .for_each(|part| part.1 = part.1.times(&over));
            if let Some(mut expansion) = expander.collect(parts) {
                if let ([(p, new)], Some([(q, old)])) =
                    (&mut expansion[..], given.get(&operand).map(Vec::as_slice))
                    && p == q
                {
                    *new = Number::within(new.range.clamp(&old.range));
                }
                given.insert(operand, expansion);
            }
            self.all = given.clone();
        }
    }

    /// The node and the enclosure of the step, and whether a higher order might do better.
    fn enclose(&mut self, target: Target) -> (NodeId, Range, bool) {
        match target {
            Target::Bound(node) => {
                let bound = self.known.bound(node);
                let (enclosure, has_cancelled) = self.less(node, &bound);
                // The margins of an inequality say better whether its terms have cancelled.
                let has_margins = self.known.sides.contains(&node) && !bound.is_zero();
                (node, enclosure, has_cancelled && !has_margins)
            }
            Target::Margin(margin, Dichotomy { shortfall, .. }) => {
                let zero = Range::of(0.0);
                let (own, has_cancelled) = self.less(margin, &zero);
                // Far out, each order lets an exponential outgrow one more power.
                let may_improve = has_cancelled || self.expander.direction < 0;
                match own.hi.is_negative() {
                    true => (shortfall, self.less(shortfall, &zero).0, false),
                    false => (shortfall, Range::whole(), may_improve && !own.misses_zero()),
                }
            }
        }
    }

    /// Encloses a node less a bound, and says whether its leading terms have cancelled.
    fn less(&mut self, node: NodeId, bound: &Range) -> (Range, bool) {
        self.expand(node);
        let mut terms = self.all[&node].clone();
        terms.extend(term(0, Number::within(bound.neg())));
        let Some(sum) = self.expander.collect(terms) else {
            return (Range::whole(), false);
        };
        // An exact leading term that does not outweigh the rest calls for a smaller box.
        let has_cancelled = sum.first().is_some_and(|first| first.1.exact.is_none());
        (self.expander.fold(&sum).1, has_cancelled)
    }

    fn expand(&mut self, top: NodeId) {
        for id in below(self.pool, &[top], |id| !self.all.contains_key(&id)) {
            if !self.all.contains_key(&id) {
                let expansion = self.node(id);
                let plain = || term(0, Number::within(self.known.range(self.pool, id)));
                let expansion = expansion.unwrap_or_else(plain);
                self.all.insert(id, expansion);
            }
        }
    }

    fn node(&mut self, id: NodeId) -> Option<Expansion> {
        let (all, expander) = (&self.all, self.expander);
        match self.pool.node_at(id) {
            Node::Pi => Some(term(0, Number::exactly((1.into(), 1)))),
            Node::Sum(constant, terms) => expander.collect(self.terms(constant, terms)),
            Node::Product(u, v) => expander.mul(&all[u], &all[v]),
            Node::Power(u, exponent) => expander.power(&all[u], &(*exponent).into()),
            Node::Unary(Function::Stair(_), _) => {
                let height = self.known.number(self.pool, id)?.numer().to_i32()?;
                Some(term(0, Number::of(height)))
            }
            Node::Unary(function, u) => {
                expander.apply(*function, &all[u], &self.known.range(self.pool, *u))
            }
            Node::Binary(Binary::Pow, u, v) => match self.pool.node_at(*v) {
                Node::Sum(exponent, terms) if terms.is_empty() => {
                    expander.power(&all[u], &exponent.0)
                }
                _ => expander.real_power(&all[u], &self.known.range(self.pool, *u), &all[v]),
            },
            Node::Variable | Node::Binary(Binary::Min | Binary::Max | Binary::Atan2, ..) => None,
        }
    }

    fn terms(&self, constant: &Ratio, terms: &[(Ratio, NodeId)]) -> Expansion {
        let mut sum = term(0, Number::of(&constant.0));
        for (by, operand) in terms {
            let by = Number::of(&by.0);
            sum.extend(
                self.all[operand]
                    .iter()
                    .map(|(power, term)| (power.clone(), term.mul(&by))),
            );
        }
        sum
    }
}
