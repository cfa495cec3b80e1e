//! The polynomials h that take a given f into an ideal: h·f is in it.
//!
//! Wherever the ideal's generators vanish and h does not, f vanishes. The search is that of Faugère,
//! Gianni, Lazard and Mora: multiply f by ever greater monomials, and look for a linear relation
//! among the remainders. For an ideal with one generator, the least h is what f lacks of that
//! generator, which gives greatest common divisors and square-free parts.

use super::{
    Ideal,
    budget::{Budget, Halt, Outcome, require},
    linear::{Echelon, solve},
    modular::{Prime, lift},
    monomial::Monomial,
    multivariate::Multivariate,
    powers::{NAME, relation},
    reducer::{image, product},
};
use std::collections::BTreeSet;

/// The most monomials that an h may have.
const MOST_MONOMIALS: usize = 1000;

impl Ideal {
    /// Up to `count` polynomials h, the least first, such that h·`f` is in the ideal and h is not.
    /// [`Ideal::prove`] gives the record of each product. If the search ends before it reaches
    /// `count`, `most_degree` or a limit on size, they and the ideal generate all such h.
    pub fn annihilators(
        &mut self,
        f: &Multivariate,
        most_degree: u32,
        count: usize,
        budget: &mut Budget,
    ) -> Outcome<Vec<Multivariate>> {
        self.basis.complete(budget)?;
        let has = |symbol: &usize| self.symbols.contains(symbol) || f.degree_in(*symbol) > 0;
        let symbols: Vec<_> = (0..NAME).filter(has).collect();
        let barred = self.basis.leading_monomials().copied().collect();
        let is_enough = |found: &[Multivariate]| found.len() >= count;
        self.relations(f, &symbols, barred, most_degree, is_enough, budget)
    }

    /// A member of the ideal that has only these symbols and `will_do`, if a search finds one.
    pub fn member_in(
        &mut self,
        symbols: &[usize],
        will_do: impl Fn(&Multivariate) -> bool,
        budget: &mut Budget,
    ) -> Outcome<Option<Multivariate>> {
        let is_enough = |found: &[Multivariate]| found.last().is_some_and(&will_do);
        let one = Multivariate::constant(1);
        let mut found = self.relations(&one, symbols, Vec::new(), u32::MAX, is_enough, budget)?;
        Ok(found.pop().filter(will_do))
    }

    /// The least h in these symbols with h·`f` in the ideal, whose monomials are no multiples of
    /// the `barred` ones.
    fn relations(
        &mut self,
        f: &Multivariate,
        symbols: &[usize],
        mut barred: Vec<Monomial>,
        most_degree: u32,
        is_enough: impl Fn(&[Multivariate]) -> bool,
        budget: &mut Budget,
    ) -> Outcome<Vec<Multivariate>> {
        let (mut span, mut independent) = (Echelon::new(Prime::FIRST), Vec::new());
        let (mut waiting, mut found) = (BTreeSet::from([Monomial::ONE]), Vec::new());
        let f_image = image(f);
        while let Some(monomial) = waiting.pop_first()
            && monomial.degree() <= most_degree
            && !is_enough(&found)
            && independent.len() < MOST_MONOMIALS
        {
            if barred.iter().any(|leading| leading.divides(&monomial)) {
                continue;
            }
            let multiple = product(&vec![(monomial, 1)], &f_image);
            let remainder = self.basis.reduce(multiple, budget)?.0;
            let Some(weights) = span.express(&remainder, budget)? else {
                independent.push(monomial);
                let raised = |&symbol: &usize| monomial.times(&Monomial::power(symbol, 1));
                waiting.extend(symbols.iter().map(raised));
                continue;
            };
            let used = independent.iter().zip(weights).filter(|pair| pair.1 != 0);
            let support: Vec<_> = used.map(|pair| *pair.0).chain([monomial]).collect();
            found.push(self.annihilator_with(&support, f, budget)?);
            barred.push(monomial);
        }
        Ok(found)
    }

    /// The one h that has these monomials.
    fn annihilator_with(
        &mut self,
        support: &[Monomial],
        f: &Multivariate,
        budget: &mut Budget,
    ) -> Outcome<Multivariate> {
        let mut remainders = Vec::new();
        for &monomial in support {
            let multiple = f.times(&Multivariate::term(monomial, 1), budget)?;
            remainders.push(self.remainder(&multiple, budget)?);
        }
        let (lower, top) = remainders.split_at(support.len() - 1);
        let monic = lift(budget, |prime, budget| {
            let weights = solve(lower, top, prime, budget)?;
            Ok(weights.map(|weights| relation(&weights[0], prime).coefficients))
        })?;
        let mut h: Multivariate = support.iter().copied().zip(monic.numerators).collect();
        h.make_primitive(budget)?;
        Ok(h)
    }
}

impl Multivariate {
    /// The primitive part of its quotient by `divisor`, if that divides it.
    pub fn over(&self, divisor: &Self, budget: &mut Budget) -> Outcome<Option<Self>> {
        let mut ideal = Ideal::new([divisor.clone()]);
        let reduction = ideal.reduce(self, budget)?;
        let mut quotient = reduction.parts.into_iter().next().unwrap_or_default().1;
        quotient.make_primitive(budget)?;
        Ok(reduction.remainder.is_zero().then_some(quotient))
    }

    /// The primitive greatest common divisor. `self` must not be zero.
    pub fn gcd(&self, other: &Self, budget: &mut Budget) -> Outcome<Self> {
        let unshared = self.unshared_with(other, budget)?;
        self.over(&unshared, budget)?.ok_or(Halt::Beyond)
    }

    /// The primitive product of its irreducible factors, each taken once.
    pub fn square_free(&self, budget: &mut Budget) -> Outcome<Self> {
        let mut repeated = self.clone();
        for symbol in (0..NAME).filter(|&symbol| self.degree_in(symbol) > 0) {
            repeated = repeated.gcd(&self.derivative(symbol), budget)?;
        }
        self.over(&repeated, budget)?.ok_or(Halt::Beyond)
    }

    /// Its quotient by the greatest divisor that it shares with `other`.
    fn unshared_with(&self, other: &Self, budget: &mut Budget) -> Outcome<Self> {
        require(!self.is_zero())?;
        let mut ideal = Ideal::new([self.clone()]);
        let least = ideal.annihilators(other, self.degree(), 1, budget)?.pop();
        Ok(least.unwrap_or_else(|| self.clone()))
    }
}
