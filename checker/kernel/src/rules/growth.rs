//! The reasons `nonzero` and `growth`, which see what closed intervals lose at 0 and at infinity.

use crate::*;

/// A node's value is t^power times a number in the interval, where t > 0 is the subject's size.
type Form<N> = (Rational, Interval<N>);
type Forms<N> = BTreeMap<NodeId, Form<N>>;

impl<N: Number> State<'_, N> {
    /// Whether no solution in the box makes the node zero. Its operands have just been evaluated.
    pub fn nonzero(&mut self, node: NodeId) -> bool {
        _ = self.graph.work(node);
        let mut known: Vec<bool> = Vec::new();
        for id in 0..=node {
            let by_shape = match self.graph.nodes[id] {
                Node::Unary(Function::Exp, _) | Node::Power(_, ..=0) => true,
                Node::Unary(Function::Sqrt | Function::Abs, u) => known[*u],
                Node::Power(u, _) | Node::Binary(Binary::Pow, u, _) => known[*u],
                Node::Product(u, v) => known[*u] && known[*v],
                Node::Sum(constant, terms) if constant.0 == 0 => {
                    matches!(&terms[..], [(factor, u)] if factor.0 != 0 && known[*u])
                }
                _ => false,
            };
            let by_value = self.values[id].as_ref().is_some_and(Interval::misses_zero);
            known.push(by_shape || by_value || self.graph.problem.never_zero.contains(&id));
        }
        known[node]
    }

    /// Encloses (`node` - its bound) / t^p for some p. `None` if the box holds no solution.
    pub fn growth(&mut self, node: NodeId, subject: NodeId, order: u8) -> Result<Enclosure<N>> {
        let (graph, whole) = (self.graph, Interval::whole(self.graph.bits));
        graph.exists(node.max(subject), Rule("growth"))?;
        let Some((signed, _)) = self.value(subject).zip(self.value(node)) else {
            return Ok(None);
        };
        let one_sign = signed.lo.sign().is_ge() || signed.hi.sign().is_le();
        if !(one_sign && self.nonzero(subject)) {
            return Ok(Some(whole));
        }
        let sign = if signed.hi.sign().is_gt() { 1 } else { -1 };
        let (size, mut all) = (signed.abs(), Forms::<N>::new());
        graph.work(graph.nodes.len() / 4)?;
        for id in graph.below(&[node], |_| true) {
            graph.work(FUNCTION * graph.edges[id].len())?;
            let form = match graph.nodes[id] {
                _ if id == subject => Some((1.into(), Interval::integer(sign, graph.bits))),
                Node::Sum(..) => {
                    let term = |(u, by): &(NodeId, _)| (all[u].0.clone(), all[u].1.mul(by));
                    let mut terms: Vec<_> = graph.edges[id].iter().map(term).collect();
                    terms.push((0.into(), graph.constants[id].clone()));
                    sum(terms, &size)
                }
                _ => self.operation(id, &all, order.into()),
            };
            // Where nothing is gained, or the power grows unwieldy, the plain enclosure stands.
            let small = |(p, _): &Form<N>| p.numer().to_i32().and(p.denom().to_i32()).is_some();
            let plain = || (0.into(), self.values[id].as_ref().unwrap_or(&whole).clone());
            all.insert(id, form.filter(small).unwrap_or_else(plain));
        }
        let less_bound = vec![all[&node].clone(), (0.into(), self.bound(node).neg())];
        Ok(Some(sum(less_bound, &size).map_or(whole, |total| total.1)))
    }

    fn operation(&self, id: NodeId, all: &Forms<N>, k: i32) -> Option<Form<N>> {
        use {Function::*, Node::Unary};
        let (node, bits) = (self.graph.nodes[id], self.graph.bits);
        let operand = self.graph.edges[id].first()?.0;
        let ((power, factor), value) = (&all[&operand], self.values[operand].as_ref()?);
        let integer = |value| Interval::integer(value, bits);
        let up_to_k = integer(0).hull(&integer(k));
        // |u|^exponent times a number in `by`; the caller knows that this is defined.
        let raise = |exponent: Rational, by: Interval<N>| {
            let (magnitude, times) = (factor.abs(), Interval::rational(&exponent, bits));
            Some((exponent * power, magnitude.real_power(&times)?.mul(&by)))
        };
        match node {
            Node::Product(_, v) => Some((power.clone() + &all[v].0, factor.mul(&all[v].1))),
            _ if *power == 0 => None,
            Node::Power(_, n) => Some((power.clone() * n, factor.power(*n)?)),
            Node::Unary(Abs, _) => Some((power.clone(), factor.abs())),
            Node::Unary(Sqrt, _) => raise((1, 2).into(), integer(1)),
            Node::Binary(Binary::Pow, _, v) => match self.graph.nodes[*v] {
                Node::Sum(p, terms) if terms.is_empty() && exact::size(&p.0) <= 128 => {
                    raise(p.0.clone(), integer(1))
                }
                _ => None,
            },
            _ if k == 0 => None,
            // For w > 0 and k ≥ 1: e^w > cosh w > sinh w ≥ (w/k)^k, and ln w ≤ k·w^(1/k).
            Unary(Exp | Sinh, _) if value.is_positive() => raise(k.into(), up_to_k.power(-k)?),
            Unary(Sinh, _) if value.is_negative() => raise(k.into(), up_to_k.power(-k)?.neg()),
            Unary(Cosh, _) if value.misses_zero() => raise(k.into(), up_to_k.power(-k)?),
            Unary(Exp, _) if value.is_negative() => raise((-k).into(), up_to_k.power(k)?),
            Unary(Ln, _) if value.lo >= integer(1).lo => raise((1, k).into(), up_to_k),
            Unary(Ln, _) if value.hi <= integer(1).hi => raise((-1, k).into(), up_to_k.neg()),
            // These vanish at 0, so each is u times its slope between 0 and u.
            Node::Unary(Sin | Sinh | Tanh | Atan, _) => {
                let between = value.hull(&integer(0));
                let [slope, _] = partials(node, &between, &between);
                Some((power.clone(), factor.mul(&slope))).filter(|_| slope.is_positive())
            }
            _ => None,
        }
    }
}

/// Factors out the power that dominates: the greatest where t ≥ 1, and otherwise the least.
fn sum<N: Number>(mut terms: Vec<Form<N>>, size: &Interval<N>) -> Option<Form<N>> {
    terms.retain(|(_, factor)| !factor.is_zero());
    let (bits, powers) = (size.bits(), terms.iter().map(|term| &term.0));
    let common = match size.lo >= N::integer(1, bits) {
        true => powers.max()?,
        false => powers.min()?,
    };
    let mut total = Interval::integer(0, bits);
    for (power, factor) in &terms {
        let gap = Interval::rational(&(power.clone() - common), bits);
        total = total.add(&factor.mul(&size.real_power(&gap)?));
    }
    Some((common.clone(), total))
}
