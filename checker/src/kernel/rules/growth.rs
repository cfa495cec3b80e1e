//! The reasons `nonzero` and `growth`, which see what closed intervals lose at 0 and at infinity.

use crate::kernel::{
    arithmetic::{Interval, Number, partials},
    state::State,
};
use miranda_traces::{Binary, Function, Node, NodeId};
use rug::Rational;

/// Whether no solution in the box makes the node zero. Its operands have just been evaluated.
pub fn nonzero<N: Number>(state: &State<N>, never_zero: &[bool], node: NodeId) -> bool {
    let mut known: Vec<bool> = Vec::new();
    for id in 0..=node {
        let by_shape = match state.graph.nodes[id] {
            Node::Unary(Function::Exp, _) | Node::Power(_, ..=0) => true,
            Node::Unary(Function::Sqrt | Function::Abs, u) => known[*u],
            Node::Power(u, _) | Node::Binary(Binary::Pow, u, _) => known[*u],
            Node::Product(u, v) => known[*u] && known[*v],
            Node::Sum(constant, terms) => {
                constant.0 == 0 && matches!(&terms[..], [(factor, u)] if factor.0 != 0 && known[*u])
            }
            _ => false,
        };
        let by_value = state.remembered(id).is_some_and(Interval::misses_zero);
        known.push(by_shape || by_value || never_zero.get(id) == Some(&true));
    }
    known[node]
}

/// A node's value is t^`power` times a number in `factor`, where t > 0 is the subject's size.
#[derive(Clone)]
struct Scaled<N> {
    power: Rational,
    factor: Interval<N>,
}

/// Encloses (`node` - its bound) / t^p for some p. `None` if the box holds no solution.
pub fn growth<N: Number>(
    state: &mut State<N>,
    never_zero: &[bool],
    [node, subject]: [NodeId; 2],
    order: u8,
) -> Option<Interval<N>> {
    let (graph, signed) = (state.graph, state.value(subject)?);
    state.value(node)?;
    let one_sign = signed.lo.sign().is_ge() || signed.hi.sign().is_le();
    if !(one_sign && nonzero(state, never_zero, subject)) {
        return Some(Interval::whole(graph.bits));
    }
    let sign = if signed.hi.sign().is_gt() { 1 } else { -1 };
    let (size, mut all) = (signed.abs(), Vec::<Scaled<N>>::new());
    for id in 0..=node {
        let Some(value) = state.remembered(id) else {
            all.push(scaled(0, Interval::whole(graph.bits)));
            continue;
        };
        let form = match graph.nodes[id] {
            _ if id == subject => Some(scaled(1, Interval::integer(sign, graph.bits))),
            Node::Sum(..) => {
                let term = |u: &Scaled<N>, by| scaled(&u.power, u.factor.mul(by));
                let edges = graph.edges[id].iter();
                let mut terms: Vec<_> = edges.map(|e| term(&all[e.operand], &e.slope)).collect();
                terms.push(scaled(0, graph.constants[id].clone()));
                sum(terms, &size)
            }
            _ => operation(state, id, &all, order.into()),
        };
        // Where nothing is gained, or the power grows unwieldy, the plain enclosure stands.
        let small = |p: &Rational| p.numer().to_i32().and(p.denom().to_i32()).is_some();
        let form = form.filter(|form| small(&form.power));
        all.push(form.unwrap_or_else(|| scaled(0, value.clone())));
    }
    let less_bound = vec![all[node].clone(), scaled(0, state.bound(node).neg())];
    let total = sum(less_bound, &size).map(|total| total.factor);
    Some(total.unwrap_or_else(|| Interval::whole(graph.bits)))
}

fn scaled<N>(power: impl Into<Rational>, factor: Interval<N>) -> Scaled<N> {
    let power = power.into();
    Scaled { power, factor }
}

/// Factors out the power that dominates: the greatest where t ≥ 1, and otherwise the least.
fn sum<N: Number>(mut terms: Vec<Scaled<N>>, size: &Interval<N>) -> Option<Scaled<N>> {
    terms.retain(|term| !term.factor.is_zero());
    let (bits, powers) = (size.bits(), terms.iter().map(|term| &term.power));
    let power = match size.lo >= N::integer(1, bits) {
        true => powers.max()?,
        false => powers.min()?,
    };
    let mut factor = Interval::integer(0, bits);
    for term in &terms {
        let gap = Interval::rational(&(term.power.clone() - power), bits);
        factor = factor.add(&term.factor.mul(&size.real_power(&gap)?));
    }
    Some(scaled(power, factor))
}

fn operation<N: Number>(
    state: &State<N>,
    id: NodeId,
    all: &[Scaled<N>],
    order: i32,
) -> Option<Scaled<N>> {
    let (node, bits) = (state.graph.nodes[id], state.graph.bits);
    let operand = state.graph.edges[id].first()?.operand;
    let (u, value) = (&all[operand], state.remembered(operand)?);
    let integer = |value| Interval::integer(value, bits);
    let up_to_order = integer(0).hull(&integer(order));
    // |u|^exponent times a number in `by`; the caller knows that this is defined.
    let raise = |exponent: Rational, by: Interval<N>| {
        let size = u.factor.abs();
        let factor = size.real_power(&Interval::rational(&exponent, bits))?;
        Some(scaled(exponent * &u.power, factor.mul(&by)))
    };
    match node {
        Node::Product(_, v) => {
            let power = u.power.clone() + &all[*v].power;
            Some(scaled(power, u.factor.mul(&all[*v].factor)))
        }
        _ if u.power == 0 => None,
        Node::Power(_, n) => Some(scaled(u.power.clone() * n, u.factor.power(*n)?)),
        Node::Unary(Function::Abs, _) => Some(scaled(&u.power, u.factor.abs())),
        Node::Unary(Function::Sqrt, _) => raise((1, 2).into(), integer(1)),
        Node::Binary(Binary::Pow, _, v) => match state.graph.nodes[*v] {
            Node::Sum(exponent, terms) if terms.is_empty() => raise(exponent.0.clone(), integer(1)),
            _ => None,
        },
        _ if order == 0 => None,
        // For w > 0 and k ≥ 1: e^w ≥ (w/k)^k, and ln w ≤ k·w^(1/k).
        Node::Unary(Function::Exp, _) if value.is_positive() => raise(
            order.into(),
            Interval::at_least(integer(order).power(-order)?.lo),
        ),
        Node::Unary(Function::Exp, _) if value.is_negative() => {
            raise((-order).into(), up_to_order.power(order)?)
        }
        Node::Unary(Function::Ln, _) if value.lo >= integer(1).lo => {
            raise((1, order).into(), up_to_order)
        }
        Node::Unary(Function::Ln, _) if value.hi <= integer(1).hi => {
            raise((-1, order).into(), up_to_order.neg())
        }
        // These vanish at 0, so each is u times its slope between 0 and u.
        Node::Unary(Function::Sin | Function::Sinh | Function::Tanh | Function::Atan, _) => {
            let between = value.hull(&integer(0));
            let [slope, _] = partials(node, &between, &between);
            slope
                .is_positive()
                .then(|| scaled(&u.power, u.factor.mul(&slope)))
        }
        _ => None,
    }
}
