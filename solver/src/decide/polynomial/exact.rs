//! The root step for a zero that the equations themselves cannot isolate or place.
//!
//! The root belongs to a divisor φ of q, and there each unknown is r(t)/e(t). These relations, with
//! φ in the place of one of them, are a square system with a simple zero, whatever the multiplicity
//! or the number of the equations. A rational coordinate has the relation a·x = b instead.
//!
//! It remains to show that the equations vanish at that zero. One identity for each of their
//! monomials m says that e·m = r_m(t). Every r_m is as short as φ, so the proof stays small.

use super::{
    equations::Cleared,
    leaf::{Leaves, Spot},
    relay::{finish, named, zeros},
    site::Proved,
    zeros::lone_symbol,
};
use crate::{
    algebra::ideal::{
        Budget, Halt, Monomial, Multivariate, NAME, Outcome, Univariate,
        representation::Representation,
    },
    expression::exact::Evaluation,
    proof::script::{Chapter, Script, Symbols},
};
use miranda_traces::{Fact, Identity, NodeId, Step};
use rug::Rational;
use std::collections::{BTreeMap, BTreeSet};

pub struct Exact<'a> {
    leaves: &'a Leaves<'a>,
    /// The equations, and the edges that vanish at the root.
    vanishing: Vec<&'a Cleared>,
    /// Of the roots of φ.
    local: Representation,
    /// By symbol, the value of each rational coordinate.
    values: Vec<Option<Rational>>,
    /// The symbol whose relation gives way to φ, unless all coordinates are rational.
    pivot: Option<usize>,
}

/// The identities of the root step, as they are being written.
struct Argument<'a, 's> {
    script: &'a mut Script<'s>,
    symbols: Symbols,
    identities: Vec<Identity>,
    /// For each monomial m that has been dealt with, the node e·m - r_m.
    known: BTreeMap<Monomial, NodeId>,
}

/// The polynomial a(t)·m - b(t).
fn relation(a: &Univariate, monomial: &Monomial, b: &Univariate) -> Multivariate {
    times_monomial(a, monomial).minus(b.in_symbol(NAME))
}

fn times_monomial(polynomial: &Univariate, monomial: &Monomial) -> Multivariate {
    let terms = polynomial.in_symbol(NAME);
    let shifted = terms
        .terms()
        .iter()
        .map(|(power, by)| (power.times(monomial), by.clone()));
    shifted.collect()
}

/// Gathers the terms of `f` by their monomials without `lone`, which is t itself if there is one.
fn in_name(f: &Multivariate, lone: Option<usize>) -> BTreeMap<Monomial, Univariate> {
    let mut groups: BTreeMap<Monomial, Vec<_>> = BTreeMap::new();
    for (monomial, by) in f.terms() {
        let power = lone.map_or(Monomial::ONE, |t| Monomial::power(t, monomial.exponent(t)));
        let group = groups.entry(monomial.over(&power)).or_default();
        group.resize(group.len().max(power.degree() as usize + 1), 0.into());
        group[power.degree() as usize] = by.clone();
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
        let mut monomials = BTreeSet::from_iter((0..unknowns).map(|x| Monomial::power(x, 1)));
        for cleared in &vanishing {
            let groups = in_name(&cleared.numerator, lone_symbol(&zeros.form));
            monomials.extend(groups.keys().flat_map(Monomial::descent));
        }
        monomials.insert(Monomial::ONE);
        let monomials = Vec::from_iter(monomials);
        let local = zeros
            .representation
            .restricted(divisor, &monomials, budget)?;
        let value = |symbol| constant_quotient(local.numerator(symbol), &local.denominator);
        let values: Vec<_> = (0..unknowns).map(value).collect();
        let mut in_form = (0..unknowns).filter(|&symbol| zeros.form.degree_in(symbol) > 0);
        Ok(Exact {
            leaves,
            vanishing,
            pivot: in_form.find(|&symbol| values[symbol].is_none()),
            local,
            values,
        })
    }

    /// Ends the box in a branch with the root step. `None` if more bits are needed.
    pub fn enter(
        &self,
        script: &mut Script,
        spot: &Spot,
        budget: &mut Budget,
    ) -> Outcome<Option<Chapter>> {
        let Some(nodes) = self.prove_system(script, spot, budget)? else {
            return Ok(None);
        };
        let bounds = spot.bounds().chain(zeros(nodes.clone())).collect();
        let (mut branch, numbers) = script.enter(bounds, Vec::new());
        let exact = |value: &Option<Rational>| Some((value.clone()?, 0));
        let coordinates: Vec<_> = self.values.iter().rev().map(exact).collect();
        let evaluation = Evaluation::exactly(&script.statement.nodes, &coordinates);
        let mut argument = Argument {
            symbols: named(&mut branch, &self.leaves.symbols, &self.leaves.zeros.form),
            script: &mut branch,
            identities: Vec::new(),
            known: BTreeMap::new(),
        };
        // What has the exact value 0 needs no identity.
        let is_open = |cleared: &&&Cleared| evaluation.values[cleared.node].is_none();
        for cleared in self.vanishing.iter().filter(is_open) {
            self.prove_zero(cleared, &mut argument, budget)?;
        }
        let proved = Proved {
            nodes: nodes.into_iter().map(|node| numbers.of(node)).collect(),
            identities: argument.identities,
            coordinates,
        };
        if !proved.isolate(&mut branch, self.leaves.assignment, spot, budget)? {
            return Ok(None);
        }
        finish(branch, budget).map(Some)
    }

    /// The a and b of a symbol's relation a·x = b.
    fn sides(&self, symbol: usize) -> (Univariate, Univariate) {
        match &self.values[symbol] {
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

    /// The multiple of φ that a·b - c·d is.
    fn multiple(
        &self,
        [a, b, c, d]: [&Univariate; 4],
        budget: &mut Budget,
    ) -> Outcome<Multivariate> {
        let difference = a.times(b, budget)?.plus_product(&c.negated(), d, budget)?;
        Ok(difference
            .cofactor(&self.local.eliminant, budget)?
            .in_symbol(NAME))
    }

    fn divisor_node(&self, script: &mut Script, symbols: &Symbols) -> NodeId {
        script.polynomial(&self.local.eliminant.in_symbol(NAME), symbols)
    }

    /// Shows that the square system holds in the box, and returns its nodes.
    fn prove_system(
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
            let rest = self.multiple(
                [&a, whole.numerator(symbol), &whole.denominator, &b],
                budget,
            )?;
            let parts = [
                (Fact::Zero(lemma), a.in_symbol(NAME)),
                (Fact::Zero(divisor), rest),
            ];
            let identity = script.identity(node, Some(factor), parts, symbols);
            script.push(&Step::Identity(Box::new(identity)));
            nodes.push(node);
        }
        Ok(Some(nodes))
    }

    /// Shows that a node is zero wherever the square system holds.
    fn prove_zero(
        &self,
        cleared: &Cleared,
        argument: &mut Argument,
        budget: &mut Budget,
    ) -> Outcome<()> {
        // e·Σ c·m = Σ c·(e·m - r_m) + Σ c·r_m
        let (mut parts, mut rest) = (Vec::new(), Univariate::default());
        for (monomial, by) in in_name(&cleared.numerator, lone_symbol(&self.leaves.zeros.form)) {
            rest = rest.plus_product(&by, &self.local.numerators[&monomial], budget)?;
            for lower in Vec::from_iter(monomial.descent()).iter().rev().skip(1) {
                self.prove_monomial(lower, argument, budget)?;
            }
            let known = argument.known.get(&monomial);
            parts.extend(known.map(|&node| (Fact::Zero(node), by.in_symbol(NAME))));
        }
        let rest = rest
            .cofactor(&self.local.eliminant, budget)?
            .in_symbol(NAME);
        parts.push((
            Fact::Zero(self.divisor_node(argument.script, &argument.symbols)),
            rest,
        ));
        let numerator = argument.conclude(&cleared.numerator, &self.local.denominator, parts);
        let laws = cleared
            .laws
            .iter()
            .map(|(&node, by)| (Fact::Law(node), by.clone()));
        let parts = laws.chain([(Fact::Zero(numerator), Multivariate::constant(1))]);
        let (script, symbols) = (&mut *argument.script, &cleared.symbols);
        let factor = script.polynomial(&cleared.factor, symbols);
        let identity = script.identity(cleared.node, Some(factor), parts, symbols);
        argument.identities.push(identity);
        Ok(())
    }

    /// Shows that e·m = r_m, given the same for the rest of m after its first symbol.
    fn prove_monomial(
        &self,
        monomial: &Monomial,
        argument: &mut Argument,
        budget: &mut Budget,
    ) -> Outcome<NodeId> {
        if let Some(&node) = argument.known.get(monomial) {
            return Ok(node);
        }
        let (symbol, rest) = monomial.split().ok_or(Halt::Beyond)?;
        let (first, numerators) = (Monomial::power(symbol, 1), &self.local.numerators);
        let wanted = relation(&self.local.denominator, monomial, &numerators[monomial]);
        let (a, b) = self.sides(symbol);
        let node = if *monomial == first && self.pivot == Some(symbol) {
            self.prove_pivot(&wanted, symbol, argument, budget)?
        } else if *monomial == first && self.values[symbol].is_none() {
            argument.script.polynomial(&wanted, &argument.symbols)
        } else {
            if self.pivot == Some(symbol) {
                self.prove_monomial(&first, argument, budget)?;
            }
            // a·(e·x·m - r_xm) = a·x·(e·m - r_m) + r_m·(a·x - b) + (r_m·b - a·r_xm)
            let own = argument
                .script
                .polynomial(&relation(&a, &first, &b), &argument.symbols);
            let divisor = self.divisor_node(argument.script, &argument.symbols);
            let left =
                self.multiple([&numerators[&rest], &b, &a, &numerators[monomial]], budget)?;
            let mut parts = vec![
                (Fact::Zero(own), numerators[&rest].in_symbol(NAME)),
                (Fact::Zero(divisor), left),
            ];
            let lower = argument.known.get(&rest);
            parts.extend(lower.map(|&node| (Fact::Zero(node), times_monomial(&a, &first))));
            argument.conclude(&wanted, &a, parts)
        };
        argument.known.insert(*monomial, node);
        Ok(node)
    }

    /// The pivot's relation follows from the others, since t = Σ w·x.
    fn prove_pivot(
        &self,
        wanted: &Multivariate,
        pivot: usize,
        argument: &mut Argument,
        budget: &mut Budget,
    ) -> Outcome<NodeId> {
        // Σ w·(e·x - r) + e·(t - Σ w·x) = e·t - Σ w·r
        let denominator = &self.local.denominator;
        let law = Fact::Law(argument.symbols.node(NAME));
        let mut parts = vec![(law, denominator.negated().in_symbol(NAME))];
        let mut rest = denominator.times(&Univariate::new(vec![0.into(), 1.into()]), budget)?;
        let mut factor = Univariate::default();
        for (monomial, weight) in self.leaves.zeros.form.terms() {
            let less = Univariate::constant(-weight.clone());
            rest = rest.plus_product(&less, &self.local.numerators[monomial], budget)?;
            if monomial.exponent(pivot) > 0 {
                factor = less.negated();
            } else {
                let other = self.prove_monomial(monomial, argument, budget)?;
                parts.push((Fact::Zero(other), less.in_symbol(NAME)));
            }
        }
        let rest = rest
            .cofactor(&self.local.eliminant, budget)?
            .in_symbol(NAME);
        parts.push((
            Fact::Zero(self.divisor_node(argument.script, &argument.symbols)),
            rest,
        ));
        Ok(argument.conclude(wanted, &factor, parts))
    }
}

impl Argument<'_, '_> {
    /// Adds the identity that `factor` · `polynomial` is the sum of `parts`.
    fn conclude(
        &mut self,
        polynomial: &Multivariate,
        factor: &Univariate,
        parts: Vec<(Fact, Multivariate)>,
    ) -> NodeId {
        let node = self.script.polynomial(polynomial, &self.symbols);
        let factor = self
            .script
            .polynomial(&factor.in_symbol(NAME), &self.symbols);
        let identity = self
            .script
            .identity(node, Some(factor), parts, &self.symbols);
        self.identities.push(identity);
        node
    }
}

/// The quotient of two polynomials, if it is a number.
fn constant_quotient(numerator: &Univariate, denominator: &Univariate) -> Option<Rational> {
    let below = denominator.coefficients().last()?;
    let above = numerator.coefficients().last().cloned().unwrap_or_default();
    (numerator.scaled(below) == denominator.scaled(&above)).then(|| (above, below.clone()).into())
}
