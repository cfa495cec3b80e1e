//! Excludes tails and poles by the term that dominates there, and zeros that are only approached.
//!
//! These are the specification's reasons `growth` and `nonzero`, in the solver's arithmetic.

use super::{
    contractor::{Contractor, Gain},
    state::{Excluded, State},
    system::System,
};
use crate::{
    arithmetic::{
        Interval, Real,
        functions::{Asymptote, Shape, Zeros, facts},
        special::{self, Size},
    },
    expression::{
        operation::Op,
        tape::{Expression, Instruction},
    },
    proof::sink::Sink,
    tuning,
};
use miranda_traces::{Binary, Function, Node, NodeId, Reason, Statement};
use rug::Rational;
use std::collections::HashMap;

pub struct Growth<'a> {
    /// The statement's nodes, and those of the lemmas.
    stated: &'a [Node],
    added: Vec<Node>,
    /// Strict inequalities, and operands at whose zeros a node is undefined.
    forbidden_zero: Vec<bool>,
    /// The constraints that are not sums of several terms, or are strict: only they can be never zero.
    factored: Vec<usize>,
}

/// t^`power` times a number in `factor`.
#[derive(Clone)]
pub struct Form<R> {
    pub power: Rational,
    pub factor: Interval<R>,
}

impl<R: Real> Contractor<R> for Growth<'_> {
    /// Never narrows a box.
    fn contract(
        &mut self,
        system: &System<R>,
        state: &mut State<R>,
        sink: &mut Sink,
    ) -> Result<Gain, Excluded> {
        for &number in &self.factored {
            let constraint = &system.constraints[number];
            state.require(system, &constraint.inner, sink)?;
            if state.value[constraint.node].is_zero() && self.never_zero(state, constraint.node, 0)
            {
                sink.exclude::<R>(Reason::Nonzero(constraint.node), None);
                return Err(Excluded);
            }
        }
        let has_tail = (0..system.tape.unknowns).any(|id| !state.value[id].is_bounded());
        if has_tail || !system.partial.is_empty() {
            for constraint in &system.constraints {
                self.exclude_by_growth(system, constraint, state, sink)?;
            }
        }
        Ok(Gain::FINISHED)
    }
}

impl<'a> Growth<'a> {
    pub fn new<R: Real>(statement: &'a Statement, added: &[Node], system: &System<R>) -> Self {
        let nodes: Vec<_> = statement.nodes.iter().chain(added).collect();
        let mut forbidden_zero = vec![false; nodes.len()];
        let mut has_positive_function = false;
        for node in &nodes {
            match node {
                Node::Power(u, ..0) => forbidden_zero[*u] = true,
                Node::Unary(function, u) => {
                    forbidden_zero[*u] |= facts(*function).domain.stops_short_of_zero();
                    has_positive_function |=
                        matches!(facts(*function).zeros, Zeros::None | Zeros::NoneAboveZero);
                }
                _ => {}
            }
        }
        for side in statement.inequalities().iter().filter(|side| side.strict) {
            forbidden_zero[side.node] = true;
        }
        // Without these, a product that is confined to zero has a factor whose value holds zero.
        let may_help = forbidden_zero.contains(&true) || has_positive_function;
        let factored = |&number: &usize| {
            let node = system.constraints[number].node;
            let several = matches!(nodes[node], Node::Sum(c, terms) if c.0 != 0 || terms.len() > 1);
            may_help && (forbidden_zero[node] || !several)
        };
        Growth {
            factored: (0..system.constraints.len()).filter(factored).collect(),
            stated: &statement.nodes,
            added: added.to_vec(),
            forbidden_zero,
        }
    }

    fn node(&self, id: NodeId) -> &Node {
        self.stated
            .get(id)
            .unwrap_or_else(|| &self.added[id - self.stated.len()])
    }

    fn exclude_by_growth<R: Real>(
        &self,
        system: &System<R>,
        constraint: &Expression,
        state: &mut State<R>,
        sink: &mut Sink,
    ) -> Result<(), Excluded> {
        state.require(system, &constraint.inner, sink)?;
        for subject in self.subjects(system, state, constraint) {
            for order in tuning::GROWTH_ORDERS {
                let enclosure = self.enclose(system, state, constraint, subject, order);
                state.work += tuning::GROWTH_WORK * constraint.inner.len() as u64;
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
        Ok(())
    }

    fn never_zero<R: Real>(&self, state: &State<R>, id: NodeId, depth: u32) -> bool {
        if self.forbidden_zero[id] || state.value[id].misses_zero() {
            return true;
        }
        let below =
            |u: &NodeId| depth < tuning::NONZERO_DEPTH && self.never_zero(state, *u, depth + 1);
        match self.node(id) {
            Node::Unary(function, u) => match facts(*function).zeros {
                Zeros::None => true,
                Zeros::NoneAboveZero => state.value[*u].lo.is_positive(),
                Zeros::WithOperand => below(u),
                Zeros::Unknown => false,
            },
            Node::Power(_, ..=0) => true,
            Node::Power(u, _) | Node::Binary(Binary::Pow, u, _) => below(u),
            Node::Product(u, v) => below(u) && below(v),
            Node::Sum(constant, terms) => match &terms[..] {
                [(by, u)] => constant.0 == 0 && by.0 != 0 && below(u),
                _ => false,
            },
            Node::Variable
            | Node::Pi
            | Node::Binary(Binary::Min | Binary::Max | Binary::Atan2, ..) => false,
        }
    }

    /// The nodes of one sign that run to infinity, or up to a zero that they may not reach. Of the
    /// latter, a factor or a power's base may be the better subject, so variables near 0 count too.
    fn subjects<R: Real>(
        &self,
        system: &System<R>,
        state: &State<R>,
        constraint: &Expression,
    ) -> Vec<NodeId> {
        let below = constraint
            .variables
            .iter()
            .chain(&constraint.inner)
            .map(|&id| id as usize);
        let is_subject = |&id: &NodeId| {
            let value = &state.value[id];
            let in_tail = id < system.tape.unknowns && !value.is_bounded() && value.misses_zero();
            let at_edge = !value.misses_zero() && !value.straddles_zero() && !value.is_zero();
            in_tail || at_edge && self.forbidden_zero[id] && value.magnitude() < R::of(1.0)
        };
        below.filter(is_subject).collect()
    }

    fn enclose<R: Real>(
        &self,
        system: &System<R>,
        state: &State<R>,
        constraint: &Expression,
        subject: NodeId,
        order: u8,
    ) -> Option<Interval<R>> {
        let size = state.value[subject].abs();
        // The checker must agree on which end dominates, though its value may be narrower.
        if size.lo < R::of(1.0) && size.hi >= R::of(1.0) {
            return None;
        }
        let sign = Interval::of(if state.value[subject].hi.is_positive() {
            1.0
        } else {
            -1.0
        });
        let mut forms = HashMap::from([(subject, Form::new(1, sign))]);
        let form = |forms: &HashMap<_, Form<R>>, id: NodeId| match forms.get(&id) {
            Some(form) => form.clone(),
            None => Form::new(0, state.value[id].clone()),
        };
        for id in constraint
            .inner
            .iter()
            .map(|&id| id as usize)
            .filter(|&id| id != subject)
        {
            let made = match self.node(id) {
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
                    let Instruction { op, first, last } = system.tape.code[id];
                    let [u, v] = [first as usize, last as usize];
                    let operands = [form(&forms, u), form(&forms, v)];
                    self.operation(op, operands, &state.value[u], v, order.into())?
                }
            };
            if let Some(made) = made {
                // The checker allows only powers with short numerators and denominators.
                made.power
                    .numer()
                    .to_i32()
                    .and(made.power.denom().to_i32())?;
                forms.insert(id, made);
            }
        }
        let target = Form::new(0, state.bound[constraint.node].neg());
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
        let form = match op {
            Op::Product => Form::new(u.power + v.power, u.factor.mul(&v.factor)),
            _ if u.power == 0 => return Some(None),
            Op::Square => Form::new(u.power * 2, u.factor.square()),
            Op::Power(n) => Form::new(u.power * n, u.factor.power(n)?),
            Op::Unary(function) => return u.through(function, value, order),
            Op::Binary(Binary::Pow) => match self.node(last) {
                Node::Sum(exponent, terms) if terms.is_empty() => u.raised(exponent.0.clone())?,
                _ => return Some(None),
            },
            Op::Binary(Binary::Min | Binary::Max | Binary::Atan2) => return Some(None),
            Op::Variable | Op::Constant | Op::Sum => unreachable!("not an operation"),
        };
        Some(Some(form))
    }
}

impl<R: Real> Form<R> {
    /// The form of a function of this one, whose plain enclosure is `value`. As `Growth::operation`.
    pub fn through(
        self,
        function: Function,
        value: &Interval<R>,
        order: i32,
    ) -> Option<Option<Self>> {
        let one = R::of(1.0);
        let k = Interval::of(order.into());
        let up_to_k = k.hull(&Interval::of(0.0));
        let outgrowing = || {
            Some(
                self.raised(order.into())?
                    .times(&Interval::at_least(k.power(-order)?.lo)),
            )
        };
        let decaying = || Some(self.raised((-order).into())?.times(&up_to_k.power(order)?));
        let form = match facts(function).growth {
            Asymptote::Plain => return Some(None),
            Asymptote::Size => Form::new(self.power, self.factor.abs()),
            Asymptote::SquareRoot => self.raised((1, 2).into())?,
            _ if order == 0 => return Some(None),

            Asymptote::Trailing if value.abs().lo >= R::of(2.0) => {
                let shortfall = value.reciprocal()?.hull(&Interval::of(0.0));
                self.times(&Interval::of(1.0).sub(&shortfall))
            }
            Asymptote::Trailing => return (value.magnitude() < R::of(2.0)).then_some(None),

            Asymptote::Special => {
                let Function::Special(function) = function else {
                    unreachable!("only a special function has this asymptote")
                };
                match special::size(function, value)? {
                    Size::Plain => return Some(None),
                    Size::Power(power, factor) => {
                        Form::new(self.power * power, self.factor.power(power)?.mul(&factor))
                    }
                    Size::Soars => outgrowing()?,
                    Size::Decays => decaying()?,
                    Size::Creeps => self.raised((1, order).into())?.times(&up_to_k),
                }
            }

            Asymptote::Exponential if value.lo.is_positive() => outgrowing()?,
            Asymptote::Exponential if value.hi.is_negative() => decaying()?,
            // A value that reaches exactly to 0 does so for the checker too.
            Asymptote::Exponential => {
                let ends_at_zero = value.lo.is_zero() != value.hi.is_zero();
                let is_a_power =
                    self.power > 0 && self.factor.is_bounded() && self.factor.misses_zero();
                return (ends_at_zero && is_a_power).then_some(None);
            }

            Asymptote::EvenExponential | Asymptote::OddExponential if value.straddles_zero() => {
                return None;
            }
            Asymptote::EvenExponential if value.misses_zero() => outgrowing()?,
            Asymptote::EvenExponential => return Some(None),
            Asymptote::OddExponential if value.lo.is_positive() => outgrowing()?,
            Asymptote::OddExponential if value.hi.is_negative() => {
                outgrowing()?.times(&Interval::of(-1.0))
            }

            Asymptote::Logarithm if value.lo >= one => {
                self.raised((1, order).into())?.times(&up_to_k)
            }
            Asymptote::Logarithm if value.hi < one => {
                self.raised((-1, order).into())?.times(&up_to_k.neg())
            }
            Asymptote::Logarithm => return None,

            Asymptote::ThroughZero | Asymptote::OddExponential => {
                let slope = value.hull(&Interval::of(0.0)).derivative(function)?;
                if !slope.lo.is_positive() {
                    // Well past its first peak, a wave's slope has both signs for the checker too.
                    let is_wave = matches!(facts(function).shape, Shape::Wave { .. });
                    return (is_wave && value.magnitude() > R::of(2.0)).then_some(None);
                }
                self.times(&slope)
            }
        };
        Some(Some(form))
    }

    /// Its absolute value to a power.
    pub fn raised(&self, exponent: Rational) -> Option<Self> {
        let factor = self
            .factor
            .abs()
            .real_power(&Interval::rational(&exponent))?;
        Some(Form::new(exponent * &self.power, factor))
    }
    pub fn new(power: impl Into<Rational>, factor: Interval<R>) -> Self {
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
