//! Excludes tails and poles by the term that dominates there, and zeros that are only approached.
//!
//! These are the specification's reasons `growth` and `nonzero`, in the solver's arithmetic.

use super::{
    cell::{Cell, Excluded},
    system::System,
};
use crate::{
    arithmetic::{Interval, Real},
    expression::tape::{Expression, Op},
    proof::sink::Sink,
};
use miranda_traces::{Binary, Function, Node, NodeId, Reason, Statement};
use rug::Rational;
use std::collections::HashMap;

pub struct Growth<'a> {
    nodes: Vec<&'a Node>,
    /// Strict inequalities, and operands at whose zeros a node is undefined.
    forbidden_zero: Vec<bool>,
    /// The constraints that are not sums of several terms, or are strict: only they can be never zero.
    factored: Vec<usize>,
}

/// t^`power` times a number in `factor`.
#[derive(Clone)]
struct Form<R> {
    power: Rational,
    factor: Interval<R>,
}

impl<'a> Growth<'a> {
    pub fn new<R: Real>(statement: &'a Statement, extra: &'a [Node], system: &System<R>) -> Self {
        let nodes: Vec<_> = statement.nodes.iter().chain(extra).collect();
        let mut forbidden_zero = vec![false; nodes.len()];
        for node in &nodes {
            if let Node::Unary(Function::Ln, u) | Node::Power(u, ..0) = node {
                forbidden_zero[*u] = true;
            }
        }
        let strict = statement.inequalities().iter().filter(|side| side.strict);
        strict.for_each(|side| forbidden_zero[side.node] = true);
        // Without these, a product that is confined to zero has a factor whose value holds zero.
        let is_exp = |node: &&Node| matches!(node, Node::Unary(Function::Exp, _));
        let may_help = forbidden_zero.contains(&true) || nodes.iter().any(is_exp);
        let factored = |&number: &usize| {
            let node = system.constraints[number].node;
            let several = matches!(nodes[node], Node::Sum(c, terms) if c.0 != 0 || terms.len() > 1);
            may_help && (forbidden_zero[node] || !several)
        };
        Growth {
            factored: (0..system.constraints.len()).filter(factored).collect(),
            nodes,
            forbidden_zero,
        }
    }

    pub fn exclude<R: Real>(
        &self,
        system: &System<R>,
        cell: &mut Cell<R>,
        sink: &mut Sink,
    ) -> Result<(), Excluded> {
        for &number in &self.factored {
            let constraint = &system.constraints[number];
            cell.require(system, &constraint.inner, sink)?;
            if cell.value[constraint.node].is_zero() && self.never_zero(cell, constraint.node, 0) {
                sink.exclude::<R>(Reason::Nonzero(constraint.node), None);
                return Err(Excluded);
            }
        }
        let unbounded = (0..system.tape.unknowns).any(|id| !cell.value[id].is_bounded());
        if !unbounded && system.partial.is_empty() {
            return Ok(());
        }
        for constraint in &system.constraints {
            cell.require(system, &constraint.inner, sink)?;
            for subject in self.subjects(system, cell, constraint) {
                for order in [0, 8, 48] {
                    let enclosure = self.enclose(system, cell, constraint, subject, order);
                    cell.work += 50 * constraint.inner.len() as u64;
                    if let Some(enclosure) = enclosure.filter(Interval::misses_zero) {
                        let node = constraint.node;
                        sink.exclude(
                            Reason::Growth {
                                node,
                                subject,
                                order,
                            },
                            Some(&enclosure),
                        );
                        return Err(Excluded);
                    }
                }
            }
        }
        Ok(())
    }

    /// Gives up below a fixed depth, which no factor of a real problem reaches.
    fn never_zero<R: Real>(&self, cell: &Cell<R>, id: NodeId, depth: u32) -> bool {
        let below = |u: &NodeId| depth < 20 && self.never_zero(cell, *u, depth + 1);
        // A variable's bound may be a constraint's, which the checker's value need not share.
        self.forbidden_zero[id]
            || cell.value[id].misses_zero()
            || match self.nodes[id] {
                Node::Unary(Function::Exp, _) | Node::Power(_, ..=0) => true,
                Node::Unary(Function::Abs | Function::Sqrt, u) => below(u),
                Node::Power(u, _) | Node::Binary(Binary::Pow, u, _) => below(u),
                Node::Product(u, v) => below(u) && below(v),
                Node::Sum(constant, terms) if constant.0 == 0 && terms.len() == 1 => {
                    terms[0].0.0 != 0 && below(&terms[0].1)
                }
                _ => false,
            }
    }

    /// The nodes of one sign that run to infinity, or up to a zero that they may not reach. Of the
    /// latter, a factor or a power's base may be the better subject, so variables near 0 count too.
    fn subjects<R: Real>(
        &self,
        system: &System<R>,
        cell: &Cell<R>,
        constraint: &Expression,
    ) -> Vec<NodeId> {
        let below = constraint
            .variables
            .iter()
            .chain(&constraint.inner)
            .map(|&id| id as usize);
        let is_subject = |&id: &NodeId| {
            let value = &cell.value[id];
            let in_tail = id < system.tape.unknowns && !value.is_bounded() && value.misses_zero();
            let at_edge = !value.misses_zero() && !value.straddles_zero() && !value.is_zero();
            in_tail || at_edge && self.forbidden_zero[id] && value.magnitude() < R::of(1.0)
        };
        below.filter(is_subject).collect()
    }

    fn enclose<R: Real>(
        &self,
        system: &System<R>,
        cell: &Cell<R>,
        constraint: &Expression,
        subject: NodeId,
        order: u8,
    ) -> Option<Interval<R>> {
        let size = cell.value[subject].abs();
        // The checker must agree on which end dominates, though its value may be narrower.
        if size.lo < R::of(1.0) && size.hi >= R::of(1.0) {
            return None;
        }
        let sign = Interval::of(if cell.value[subject].hi.is_positive() {
            1.0
        } else {
            -1.0
        });
        let mut forms = HashMap::from([(subject, Form::new(1, sign))]);
        let form = |forms: &HashMap<_, Form<R>>, id: NodeId| match forms.get(&id) {
            Some(form) => form.clone(),
            None => Form::new(0, cell.value[id].clone()),
        };
        for id in constraint
            .inner
            .iter()
            .map(|&id| id as usize)
            .filter(|&id| id != subject)
        {
            let made = match self.nodes[id] {
                Node::Sum(constant, terms) => {
                    let term = |(by, u): &(miranda_traces::Ratio, NodeId)| {
                        form(&forms, *u).times(&Interval::rational(&by.0))
                    };
                    let constant = Form::new(0, Interval::rational(&constant.0));
                    Some(sum(
                        terms.iter().map(term).chain([constant]).collect(),
                        &size,
                    )?)
                }
                _ => {
                    let [u, v] =
                        [system.tape.code[id].first, system.tape.code[id].last].map(|u| u as usize);
                    self.operation(
                        system.tape.code[id].op,
                        [form(&forms, u), form(&forms, v)],
                        &cell.value[u],
                        v,
                        order.into(),
                    )?
                }
            };
            if let Some(made) = made {
                let small = made
                    .power
                    .numer()
                    .to_i32()
                    .and(made.power.denom().to_i32())
                    .is_some();
                forms.insert(id, small.then_some(made)?);
            }
        }
        let target = Form::new(0, cell.bound[constraint.node].neg());
        sum(vec![form(&forms, constraint.node), target], &size).map(|total| total.factor)
    }

    /// `Some(None)` leaves the node its plain value. `None` gives up, where the checker's narrower
    /// values might lead it to another form.
    fn operation<R: Real>(
        &self,
        op: Op,
        [u, v]: [Form<R>; 2],
        value: &Interval<R>,
        last: NodeId,
        order: i32,
    ) -> Option<Option<Form<R>>> {
        let (k, one) = (Interval::of(order.into()), R::of(1.0));
        let up_to_k = k.hull(&Interval::of(0.0));
        let raised = |exponent: Rational| {
            let factor = u.factor.abs().real_power(&Interval::rational(&exponent))?;
            Some(Form::new(exponent * &u.power, factor))
        };
        let outgrowing =
            || Some(raised(order.into())?.times(&Interval::at_least(k.power(-order)?.lo)));
        let form = match op {
            Op::Product => Form::new(u.power + v.power, u.factor.mul(&v.factor)),
            _ if u.power == 0 => return Some(None),
            Op::Square => Form::new(u.power * 2, u.factor.square()),
            Op::Power(n) => Form::new(u.power * n, u.factor.power(n)?),
            Op::Unary(Function::Abs) => Form::new(u.power, u.factor.abs()),
            Op::Unary(Function::Sqrt) => raised((1, 2).into())?,
            Op::Binary(Binary::Pow) => match self.nodes[last] {
                Node::Sum(exponent, terms) if terms.is_empty() => raised(exponent.0.clone())?,
                _ => return Some(None),
            },
            _ if order == 0 => return Some(None),
            Op::Unary(Function::Exp | Function::Sinh) if value.lo.is_positive() => outgrowing()?,
            Op::Unary(Function::Sinh) if value.hi.is_negative() => {
                outgrowing()?.times(&Interval::of(-1.0))
            }
            Op::Unary(Function::Cosh) if value.misses_zero() => outgrowing()?,
            Op::Unary(Function::Cosh | Function::Sinh) if value.straddles_zero() => return None,
            Op::Unary(Function::Exp) if value.hi.is_negative() => {
                raised((-order).into())?.times(&up_to_k.power(order)?)
            }
            Op::Unary(Function::Ln) if value.lo >= one => {
                raised((1, order).into())?.times(&up_to_k)
            }
            Op::Unary(Function::Ln) if value.hi < one => {
                raised((-1, order).into())?.times(&up_to_k.neg())
            }
            // A value that reaches exactly to 0 or to infinity does so for the checker too.
            Op::Unary(Function::Exp)
                if value.lo.is_zero() != value.hi.is_zero()
                    && u.power > 0
                    && u.factor.is_bounded()
                    && u.factor.misses_zero() =>
            {
                return Some(None);
            }
            Op::Unary(Function::Exp | Function::Ln) => return None,
            Op::Unary(
                function @ (Function::Sin | Function::Sinh | Function::Tanh | Function::Atan),
            ) => {
                let slope = value.hull(&Interval::of(0.0)).derivative(function)?;
                match slope.lo.is_positive() {
                    true => u.times(&slope),
                    false if function == Function::Sin && value.magnitude() > R::of(2.0) => {
                        return Some(None);
                    }
                    false => return None,
                }
            }
            _ => return Some(None),
        };
        Some(Some(form))
    }
}

impl<R: Real> Form<R> {
    fn new(power: impl Into<Rational>, factor: Interval<R>) -> Self {
        let power = power.into();
        Form { power, factor }
    }

    fn times(self, by: &Interval<R>) -> Self {
        Form::new(self.power, self.factor.mul(by))
    }
}

fn sum<R: Real>(mut terms: Vec<Form<R>>, size: &Interval<R>) -> Option<Form<R>> {
    terms.retain(|term| !term.factor.is_zero());
    terms.sort_by(|a, b| a.power.cmp(&b.power));
    let dominant = if size.lo >= R::of(1.0) {
        terms.last()?
    } else {
        terms.first()?
    };
    let mut factor = Interval::of(0.0);
    for term in &terms {
        let gap = Interval::rational(&(term.power.clone() - &dominant.power));
        factor = factor.add(&size.real_power(&gap)?.mul(&term.factor));
    }
    Some(Form::new(&dominant.power, factor))
}
