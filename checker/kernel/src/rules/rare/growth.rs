//! The reason `growth`, which passes tails and poles, where plain intervals give ∞ - ∞.
//!
//! With t > 0 the size of one node, the subject, each node is written as a power of t times a
//! number in an interval. In a sum, the power that dominates is factored out.

use super::nonzero::is_never_zero;
use crate::arithmetic::special::{self, Tail};
use crate::arithmetic::{Interval, Number};
use crate::exact::size;
use crate::failure::{Result, Rule};
use crate::graph::{Enclosure, Graph};
use crate::state::State;
use miranda_traces::{Binary, Function, Node, NodeId, Stair::Floor};
use rug::Rational;
use std::collections::BTreeMap;

/// At every solution, the value is t^`power` times a number in `factor`.
#[derive(Clone)]
pub struct Form<N> {
    pub power: Rational,
    pub factor: Interval<N>,
}

/// The subject is `sign` · t, where t > 0 lies in `size`.
pub struct Subject<N> {
    pub sign: i32,
    pub size: Interval<N>,
}

/// Encloses (`node` - its bound) / t^p for some p. `None` if the box holds no solution.
pub fn growth<N: Number>(
    state: &mut State<N>,
    node: NodeId,
    subject: NodeId,
    order: u8,
) -> Result<Enclosure<N>> {
    let graph = state.graph;
    graph.exists(node.max(subject), Rule("growth"))?;
    if state.value(subject).is_none() || state.value(node).is_none() {
        return Ok(None);
    }
    let Some(t) = Subject::of(state, subject) else {
        return Ok(Some(graph.whole()));
    };

    let mut forms = BTreeMap::new();
    for id in graph.below(&[node], |_| true) {
        graph.work_on_terms(graph.edges[id].len() + 1)?;
        let form = match id == subject {
            true => Some(Form::new(1, graph.integer(t.sign))),
            false => form(state, id, &forms, &t, order),
        };
        // Where nothing is gained, or the power grows unwieldy, the plain enclosure stands.
        let form = form.filter(|form| is_short(&form.power));
        forms.insert(id, form.unwrap_or_else(|| Form::new(0, plain(state, id))));
    }
    let less_bound = vec![forms[&node].clone(), Form::new(0, state.bound(node).neg())];
    let enclosure = t.sum(less_bound).map_or(graph.whole(), |sum| sum.factor);
    Ok(Some(enclosure))
}

/// The value of a node below one whose value has just been found.
pub fn plain<N: Number>(state: &State<N>, id: NodeId) -> Interval<N> {
    let value = state.remembered()[id].clone();
    value.unwrap_or_else(|| state.graph.whole())
}

pub fn is_short(power: &Rational) -> bool {
    power.numer().to_i32().is_some() && power.denom().to_i32().is_some()
}

/// The exponent of a `Pow`, if it is a short fraction.
pub fn fraction<'a, N>(graph: &Graph<'a, N>, exponent: NodeId) -> Option<&'a Rational> {
    let Node::Sum(constant, terms) = graph.nodes[exponent] else {
        return None;
    };
    (terms.is_empty() && size(&constant.0) <= 128).then_some(&constant.0)
}

fn form<N: Number>(
    state: &State<N>,
    id: NodeId,
    forms: &BTreeMap<NodeId, Form<N>>,
    t: &Subject<N>,
    order: u8,
) -> Option<Form<N>> {
    let graph = state.graph;
    // A function of a form with no power of t gains nothing over the node's value.
    let scaled = |operand: &NodeId| Some(&forms[operand]).filter(|form| form.power != 0);
    match graph.nodes[id] {
        Node::Sum(..) => {
            let term = |(operand, by): &(NodeId, Interval<N>)| forms[operand].times(by);
            let mut terms = Vec::from_iter(graph.edges[id].iter().map(term));
            terms.push(Form::new(0, graph.constants[id].clone()));
            t.sum(terms)
        }
        Node::Product(u, v) => {
            let (u, v) = (&forms[u], &forms[v]);
            Some(Form::new(&u.power + &v.power, u.factor.mul(&v.factor)))
        }
        Node::Power(u, exponent) => scaled(u)?.integer_power(*exponent),
        Node::Unary(function, u) => scaled(u)?.apply(*function, &plain(state, *u), order),
        Node::Binary(Binary::Pow, u, v) => scaled(u)?.size_to(fraction(graph, *v)?.clone()),
        Node::Binary(Binary::Min | Binary::Max | Binary::Atan2, ..) => None,
        Node::Variable | Node::Pi => None,
    }
}

impl<N: Number> Subject<N> {
    /// `None` unless the node, whose value has just been found, has one sign and is never zero.
    pub fn of(state: &mut State<N>, node: NodeId) -> Option<Self> {
        let value = plain(state, node);
        (value.has_one_sign() && is_never_zero(state, node)).then(|| Subject {
            sign: if value.hi.sign().is_gt() { 1 } else { -1 },
            size: value.abs(),
        })
    }

    /// Whether great powers of t dominate, and not small ones.
    pub fn is_large(&self) -> bool {
        self.size.lo >= N::integer(1, self.size.bits())
    }

    /// Factors out the power that dominates. `None` if all terms are zero.
    pub fn sum(&self, mut terms: Vec<Form<N>>) -> Option<Form<N>> {
        terms.retain(|term| !term.factor.is_zero());
        let powers = terms.iter().map(|term| &term.power);
        let common = match self.is_large() {
            true => powers.max()?,
            false => powers.min()?,
        };
        let bits = self.size.bits();
        let mut total = Interval::integer(0, bits);
        for term in &terms {
            let gap = Interval::rational(&Rational::from(&term.power - common), bits);
            total = total.add(&term.factor.mul(&self.size.real_power(&gap)?));
        }
        Some(Form::new(common, total))
    }
}

impl<N: Number> Form<N> {
    pub fn new(power: impl Into<Rational>, factor: Interval<N>) -> Self {
        Form {
            power: power.into(),
            factor,
        }
    }

    fn times(&self, by: &Interval<N>) -> Self {
        Form::new(&self.power, self.factor.mul(by))
    }

    pub fn integer_power(&self, exponent: i32) -> Option<Self> {
        let factor = self.factor.power(exponent)?;
        Some(Form::new(&self.power * exponent, factor))
    }

    /// The form of |u|^`exponent`, where that is defined.
    pub fn size_to(&self, exponent: Rational) -> Option<Self> {
        let times = Interval::rational(&exponent, self.factor.bits());
        let factor = self.factor.abs().real_power(&times)?;
        Some(Form::new(exponent * &self.power, factor))
    }

    /// The form of f(u), where u has this form and lies in `value`.
    pub fn apply(&self, function: Function, value: &Interval<N>, order: u8) -> Option<Self> {
        use Function::*;
        let k = i32::from(order);
        let integer = |value| Interval::integer(value, self.factor.bits());
        let up_to_k = integer(0).hull(&integer(k));
        let bounded =
            |exponent: Rational, by: Interval<N>| Some(self.size_to(exponent)?.times(&by));
        match function {
            Abs => Some(Form::new(&self.power, self.factor.abs())),
            Sqrt => self.size_to((1, 2).into()),
            _ if k == 0 => None,
            // For w > 0 and k ≥ 1: e^w > cosh w > sinh w ≥ (w/k)^k.
            Exp | Sinh if value.is_positive() => bounded(k.into(), up_to_k.power(-k)?),
            Cosh if value.misses_zero() => bounded(k.into(), up_to_k.power(-k)?),
            Sinh if value.is_negative() => bounded(k.into(), up_to_k.power(-k)?.neg()),
            Exp if value.is_negative() => bounded((-k).into(), up_to_k.power(k)?),
            // For w > 0: ln w ≤ k·w^(1/k).
            Ln if value.lo >= integer(1).lo => bounded((1, k).into(), up_to_k),
            Ln if value.hi <= integer(1).hi => bounded((-1, k).into(), up_to_k.neg()),
            // These vanish at 0, so each is u times its slope between 0 and u.
            Sin | Sinh | Tanh | Atan => {
                let slope = value.hull(&integer(0)).slope(function)?;
                slope.is_positive().then(|| self.times(&slope))
            }
            Special(function) => match special::tail(function, value) {
                Some(Tail::Soars) => bounded(k.into(), up_to_k.power(-k)?),
                Some(Tail::Decays) => bounded((-k).into(), up_to_k.power(k)?),
                Some(Tail::Creeps) => bounded((1, k).into(), up_to_k),
                None => {
                    let (power, factor) = special::near_zero(function, value)?;
                    Some(self.integer_power(power)?.times(&factor))
                }
            },
            // It lies between u - 1 and u.
            Stair(Floor) if value.abs().lo >= integer(2).lo => {
                let shortfall = integer(0).hull(&value.reciprocal()?);
                Some(self.times(&integer(1).sub(&shortfall)))
            }
            Exp | Ln | Cos | Asin | Acos | Cosh | Asinh | Acosh | Atanh | Stair(_) => None,
        }
    }
}
