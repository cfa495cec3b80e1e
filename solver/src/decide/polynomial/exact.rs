//! The square system for a zero that the equations themselves cannot isolate or place.
//!
//! The root belongs to a divisor φ of q, and there each unknown is r(t)/e(t). These relations, with
//! φ in the place of one of them, are a square system with a simple zero, whatever the multiplicity
//! or the number of the equations. A rational coordinate has the relation a·x = b instead.

use super::{
    cleared::Cleared,
    leaf::{Leaves, Spot},
    zeros::lone_symbol,
};
use crate::{
    algebra::ideal::{
        Budget, Halt, Monomial, Multivariate, NAME, Outcome, Univariate,
        representation::Representation,
    },
    proof::script::{Script, Symbols},
};
use miranda_traces::{Fact, NodeId, Step};
use rug::{Integer, Rational};
use std::collections::{BTreeMap, BTreeSet};

pub struct Exact<'a> {
    pub leaves: &'a Leaves<'a>,
    /// The equations, and the edges that vanish at the root.
    pub vanishing: Vec<&'a Cleared>,
    /// Of the roots of φ.
    pub local: Representation,
    /// For the symbol of each unknown, its value if the system pins it to a fraction.
    pub values: Vec<Option<Rational>>,
    /// The symbol whose relation gives way to φ, unless all coordinates are rational.
    pub pivot: Option<usize>,
}

/// The polynomial a(t)·m - b(t).
pub fn relation(a: &Univariate, monomial: &Monomial, b: &Univariate) -> Multivariate {
    times_monomial(a, monomial).minus(b.in_symbol(NAME))
}

pub fn times_monomial(polynomial: &Univariate, monomial: &Monomial) -> Multivariate {
    let terms = polynomial.in_symbol(NAME);
    let shifted = terms
        .terms()
        .iter()
        .map(|(power, by)| (power.times(monomial), by.clone()));
    shifted.collect()
}

/// Gathers the terms of `f` into polynomials in t, which may be an unknown itself.
pub fn in_name(f: &Multivariate, form: &Multivariate) -> BTreeMap<Monomial, Univariate> {
    let mut groups: BTreeMap<Monomial, Vec<Integer>> = BTreeMap::new();
    for (monomial, by) in f.terms() {
        let names = lone_symbol(form).into_iter().chain([NAME]);
        let powers = names.map(|t| Monomial::power(t, monomial.exponent(t)));
        let power = powers.fold(Monomial::ONE, |product, power| product.times(&power));
        let group = groups.entry(monomial.over(&power)).or_default();
        group.resize(group.len().max(power.degree() as usize + 1), 0.into());
        group[power.degree() as usize] += by;
    }
    let polynomial = |(monomial, group)| (monomial, Univariate::new(group));
    groups.into_iter().map(polynomial).collect()
}

impl<'a> Exact<'a> {
    pub fn new(
        leaves: &'a Leaves<'a>,
        divisor: &Univariate,
        vanishing: Vec<&'a Cleared>,
        budget: &mut Budget,
    ) -> Outcome<Self> {
        let (zeros, unknowns) = (leaves.zeros, leaves.assignment.statement().unknowns);
        let symbols = 0..unknowns + leaves.laws.len();
        let mut monomials = BTreeSet::from_iter(symbols.map(|x| Monomial::power(x, 1)));
        for f in vanishing.iter().map(|cleared| &cleared.numerator) {
            monomials.extend(in_name(f, &zeros.form).keys().flat_map(Monomial::descent));
        }
        for (symbol, law) in (unknowns..).zip(&leaves.laws) {
            for (monomial, _) in law.numerator.terms() {
                let own = Monomial::power(symbol, monomial.exponent(symbol));
                monomials.extend(monomial.over(&own).descent());
            }
        }
        monomials.insert(Monomial::ONE);
        let monomials = Vec::from_iter(monomials);
        let local = zeros
            .representation
            .restricted(divisor, &monomials, budget)?;
        let value = |symbol| constant_quotient(local.numerator(symbol), &local.denominator);
        let mut values: Vec<_> = (0..unknowns).map(value).collect();
        let in_form = zeros.form.terms().iter();
        let in_form = Vec::from_iter(in_form.filter_map(|term| Some(term.0.split()?.0)));
        let is_unknown = |symbol: &usize| *symbol < unknowns;
        let mut candidates = in_form.iter().copied().filter(is_unknown);
        let mut pivot = candidates.clone().find(|&x| values[x].is_none());
        // With a radical in t, pinning the unknowns does not show that φ(t) is zero.
        if pivot.is_none() && !in_form.iter().all(is_unknown) {
            let first = candidates.next().ok_or(Halt::Beyond)?;
            (pivot, values[first]) = (Some(first), None);
        }
        Ok(Exact {
            leaves,
            vanishing,
            local,
            values,
            pivot,
        })
    }

    /// The fraction to which the system pins a symbol, if it does.
    pub fn value(&self, symbol: usize) -> Option<&Rational> {
        self.values.get(symbol)?.as_ref()
    }

    /// The a and b of a symbol's relation a·x = b.
    pub fn sides(&self, symbol: usize) -> (Univariate, Univariate) {
        match self.value(symbol) {
            Some(value) => (
                Univariate::constant(value.denom()),
                Univariate::constant(value.numer()),
            ),
            None => (
                self.local.denominator.clone(),
                self.local.numerator(symbol).clone(),
            ),
        }
    }

    pub fn divisor_node(&self, script: &mut Script, symbols: &Symbols) -> NodeId {
        script.polynomial(&self.local.eliminant.in_symbol(NAME), symbols)
    }

    /// Shows that the square system holds in the box, and returns its nodes.
    pub fn prove_system(
        &self,
        script: &mut Script,
        spot: &Spot,
        budget: &mut Budget,
    ) -> Outcome<Option<Vec<NodeId>>> {
        let (whole, symbols) = (&self.leaves.zeros.representation, &self.leaves.symbols);
        let cofactor = whole.eliminant.cofactor(&self.local.eliminant, budget)?;
        if !spot.misses_zero(&cofactor, budget)? {
            return Ok(None);
        }
        let divisor = self.divisor_node(script, symbols);
        let factor = script.polynomial(&cofactor.in_symbol(NAME), symbols);
        let parts = [(Fact::Zero(self.leaves.eliminant), Multivariate::constant(1))];
        let identity = script.identity(divisor, Some(factor), parts, symbols);
        script.push(&Step::Identity(Box::new(identity)));
        let factor = script.polynomial(&whole.denominator.in_symbol(NAME), symbols);
        let mut nodes = Vec::new();
        for symbol in (0..self.values.len()).rev() {
            let lemma = self.leaves.coordinates.get(&symbol);
            let Some(&lemma) = lemma.filter(|_| self.pivot != Some(symbol)) else {
                nodes.push(divisor);
                continue;
            };
            // d·(a·x - b) = a·(d·x - g) + (a·g - d·b)
            let (a, b) = self.sides(symbol);
            let node = script.polynomial(&relation(&a, &Monomial::power(symbol, 1), &b), symbols);
            let rest = a.times(whole.numerator(symbol), budget)?;
            let rest = rest.plus_product(&whole.denominator.negated(), &b, budget)?;
            let rest = rest.cofactor(&self.local.eliminant, budget)?;
            let parts = [
                (Fact::Zero(lemma), a.in_symbol(NAME)),
                (Fact::Zero(divisor), rest.in_symbol(NAME)),
            ];
            let identity = script.identity(node, Some(factor), parts, symbols);
            script.push(&Step::Identity(Box::new(identity)));
            nodes.push(node);
        }
        Ok(Some(nodes))
    }
}

/// The quotient of two polynomials, if it is a number.
fn constant_quotient(numerator: &Univariate, denominator: &Univariate) -> Option<Rational> {
    let below = denominator.coefficients().last()?;
    let above = numerator.coefficients().last().cloned().unwrap_or_default();
    (numerator.scaled(below) == denominator.scaled(&above)).then(|| (above, below.clone()).into())
}
