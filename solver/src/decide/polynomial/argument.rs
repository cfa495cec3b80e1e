//! The identities of a root step, which show that nodes vanish at the zero of its square system.
//!
//! One identity for each of their monomials m says that e·m = r_m(t). Every r_m is as short as φ, so
//! the proof stays small.

use super::{
    cleared::Cleared,
    exact::{Exact, in_name, relation, times_monomial},
    relay::named,
};
use crate::{
    algebra::ideal::{Budget, Halt, Monomial, Multivariate, NAME, Outcome, Univariate},
    proof::script::{Script, Symbols},
};
use miranda_traces::{Fact, Identity, NodeId};
use std::collections::BTreeMap;

/// Facts, each times a polynomial.
type Parts = Vec<(Fact, Multivariate)>;

pub struct Argument<'a, 's> {
    exact: &'a Exact<'a>,
    script: &'a mut Script<'s>,
    symbols: Symbols,
    pub identities: Vec<Identity>,
    /// For each monomial m that has been dealt with, the node e·m - r_m.
    known: BTreeMap<Monomial, NodeId>,
}

impl<'a, 's> Argument<'a, 's> {
    pub fn new(exact: &'a Exact<'a>, script: &'a mut Script<'s>) -> Self {
        Argument {
            symbols: named(script, &exact.leaves.symbols, &exact.leaves.zeros.form),
            exact,
            script,
            identities: Vec::new(),
            known: BTreeMap::new(),
        }
    }

    pub fn prove_zero(&mut self, cleared: &Cleared, budget: &mut Budget) -> Outcome<()> {
        let numerator = self.prove_polynomial(&cleared.numerator, budget)?;
        let laws = cleared.laws.iter();
        let laws = laws.map(|(&node, by)| (Fact::Law(node), by.clone()));
        let parts = laws.chain([(Fact::Zero(numerator), Multivariate::constant(1))]);
        let (script, symbols) = (&mut *self.script, &cleared.symbols);
        let factor = script.polynomial(&cleared.factor, symbols);
        self.identities.push(Identity {
            equals: cleared.end,
            ..script.identity(cleared.node, Some(factor), parts, symbols)
        });
        Ok(())
    }

    /// Shows that a polynomial in t, the unknowns and the radicals is zero, and returns its node.
    fn prove_polynomial(&mut self, f: &Multivariate, budget: &mut Budget) -> Outcome<NodeId> {
        // e·Σ c·m = Σ c·(e·m - r_m) + Σ c·r_m
        let local = &self.exact.local;
        let (mut parts, mut rest) = (Vec::new(), Univariate::default());
        for (monomial, by) in in_name(f, &self.exact.leaves.zeros.form) {
            rest = rest.plus_product(&by, &local.numerators[&monomial], budget)?;
            for lower in Vec::from_iter(monomial.descent()).iter().rev().skip(1) {
                self.prove_monomial(lower, budget)?;
            }
            let known = self.known.get(&monomial);
            parts.extend(known.map(|&node| (Fact::Zero(node), by.in_symbol(NAME))));
        }
        parts.push(self.multiple_of_divisor(&rest, budget)?);
        Ok(self.conclude(f, &local.denominator.in_symbol(NAME), parts))
    }

    /// Shows that e·m = r_m, given the same for the rest of m after its first symbol.
    fn prove_monomial(&mut self, monomial: &Monomial, budget: &mut Budget) -> Outcome<NodeId> {
        if let Some(&node) = self.known.get(monomial) {
            return Ok(node);
        }
        let (symbol, rest) = monomial.split().ok_or(Halt::Beyond)?;
        let local = &self.exact.local;
        let wanted = relation(&local.denominator, monomial, &local.numerators[monomial]);
        let node = if rest != Monomial::ONE || self.exact.value(symbol).is_some() {
            self.prove_product(&wanted, symbol, &rest, budget)?
        } else if symbol >= self.exact.values.len() {
            self.prove_radical(&wanted, symbol, budget)?
        } else if self.exact.pivot == Some(symbol) {
            self.prove_pivot(&wanted, symbol, budget)?
        } else {
            // It is a node of the square system.
            self.script.polynomial(&wanted, &self.symbols)
        };
        self.known.insert(*monomial, node);
        Ok(node)
    }

    /// For the monomial x·m, from the relation a·x = b and that of m.
    fn prove_product(
        &mut self,
        wanted: &Multivariate,
        symbol: usize,
        rest: &Monomial,
        budget: &mut Budget,
    ) -> Outcome<NodeId> {
        let (first, (a, b)) = (Monomial::power(symbol, 1), self.exact.sides(symbol));
        let own = match self.exact.value(symbol) {
            Some(_) => (self.script).polynomial(&relation(&a, &first, &b), &self.symbols),
            None => self.prove_monomial(&first, budget)?,
        };
        // a·(e·x·m - r_xm) = a·x·(e·m - r_m) + r_m·(a·x - b) + (r_m·b - a·r_xm)
        let numerators = &self.exact.local.numerators;
        let (of_rest, of_all) = (&numerators[rest], &numerators[&first.times(rest)]);
        let left = of_rest.times(&b, budget)?;
        let left = left.plus_product(&a.negated(), of_all, budget)?;
        let mut parts = vec![
            (Fact::Zero(own), of_rest.in_symbol(NAME)),
            self.multiple_of_divisor(&left, budget)?,
        ];
        let lower = self.known.get(rest);
        parts.extend(lower.map(|&node| (Fact::Zero(node), times_monomial(&a, &first))));
        Ok(self.conclude(wanted, &a.in_symbol(NAME), parts))
    }

    /// A radical z with the law A·z^q + B = 0 equals r/e, since that solves the law too, and is none
    /// of the other conjugates. A and B have only radicals below z.
    fn prove_radical(
        &mut self,
        wanted: &Multivariate,
        symbol: usize,
        budget: &mut Budget,
    ) -> Outcome<NodeId> {
        let (local, law) = (&self.exact.local, self.exact.leaves.law(symbol));
        let index = law.numerator.degree_in(symbol);
        let [leading, constant] = [index, 0].map(|k| law.numerator.coefficient_of(symbol, k));
        let e = local.denominator.in_symbol(NAME).power(index, budget)?;
        let ez = times_monomial(&local.denominator, &Monomial::power(symbol, 1));
        let r = local.numerator(symbol).in_symbol(NAME);
        // A·((e·z)^q - r^q) = e^q·law - (A·r^q + B·e^q), and the left side has the factor e·z - r.
        let (mut factor, mut raised) = (Multivariate::default(), leading);
        for _ in 0..index {
            factor = factor.times(&ez, budget)?.plus(raised.clone());
            raised = raised.times(&r, budget)?;
        }
        let rest = raised.plus(constant.times(&e, budget)?);
        let rest = self.prove_polynomial(&rest, budget)?;
        let of_law = Fact::Law(self.symbols.node(symbol));
        let parts = vec![
            (of_law, e.scaled(&law.denominator)),
            (Fact::Zero(rest), Multivariate::constant(-1)),
        ];
        Ok(self.conclude(wanted, &factor, parts))
    }

    /// The pivot's relation follows from the others, since t = Σ w·x.
    fn prove_pivot(
        &mut self,
        wanted: &Multivariate,
        pivot: usize,
        budget: &mut Budget,
    ) -> Outcome<NodeId> {
        // Σ w·(e·x - r) + e·(t - Σ w·x) = e·t - Σ w·r
        let local = &self.exact.local;
        let law = Fact::Law(self.symbols.node(NAME));
        let mut parts = vec![(law, local.denominator.negated().in_symbol(NAME))];
        let t = Univariate::new(vec![0.into(), 1.into()]);
        let mut rest = local.denominator.times(&t, budget)?;
        let mut factor = Multivariate::default();
        for (monomial, weight) in self.exact.leaves.zeros.form.terms() {
            let less = Univariate::constant(-weight.clone());
            rest = rest.plus_product(&less, &local.numerators[monomial], budget)?;
            if monomial.exponent(pivot) > 0 {
                factor = Multivariate::constant(weight);
            } else {
                let other = self.prove_monomial(monomial, budget)?;
                parts.push((Fact::Zero(other), less.in_symbol(NAME)));
            }
        }
        parts.push(self.multiple_of_divisor(&rest, budget)?);
        Ok(self.conclude(wanted, &factor, parts))
    }

    /// A polynomial in t that φ divides, as a part of an identity.
    fn multiple_of_divisor(
        &mut self,
        polynomial: &Univariate,
        budget: &mut Budget,
    ) -> Outcome<(Fact, Multivariate)> {
        let cofactor = polynomial.cofactor(&self.exact.local.eliminant, budget)?;
        let divisor = self.exact.divisor_node(self.script, &self.symbols);
        Ok((Fact::Zero(divisor), cofactor.in_symbol(NAME)))
    }

    /// Adds the identity that `factor` · `f` is the sum of `parts`, and returns the node of `f`.
    fn conclude(&mut self, f: &Multivariate, factor: &Multivariate, parts: Parts) -> NodeId {
        let (script, symbols) = (&mut *self.script, &self.symbols);
        let node = script.polynomial(f, symbols);
        let factor = script.polynomial(factor, symbols);
        let identity = script.identity(node, Some(factor), parts, symbols);
        self.identities.push(identity);
        node
    }
}
