//! Polynomial ideals over the rationals, with a proof of each member.
//!
//! An [`Ideal`] finds its Gröbner basis modulo a prime, and repeats over the integers only the
//! reductions that a question depends on. Each of those becomes a lemma in its [`Chain`]:
//! scale · lemma = Σ multiplier · earlier lemma. The checker only expands and compares these, so
//! nothing here is trusted, and an unlucky prime can cost an answer but never falsify one.
//!
//! Every call takes a [`Budget`]. After [`Halt::Spent`] the same call goes on with a new one, and
//! keeps the basis and the lemmas that it has.

mod basis;
pub mod budget;
pub mod chain;
pub mod linear;
pub mod modular;
pub mod monomial;
pub mod multivariate;
mod pairs;
pub mod powers;
mod quotient;
mod reducer;
pub mod representation;
pub mod residues;
pub mod univariate;

pub use budget::{Budget, Halt, Outcome, require, words};
pub use chain::{Chain, LemmaId, Parts, Proof, Reduction};
pub use monomial::Monomial;
pub use multivariate::Multivariate;
pub use powers::NAME;
pub use univariate::Univariate;

use basis::Basis;
use linear::Quotient;
use reducer::{Row, image};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
pub struct Ideal {
    pub chain: Chain,
    basis: Basis,
    /// The elements of the basis that have been worked out over the integers.
    lemmas: BTreeMap<usize, LemmaId>,
    /// Those of the generators.
    symbols: BTreeSet<usize>,
}

impl Ideal {
    /// The generators, whose symbols are below [`NAME`], become the first lemmas of the chain.
    pub fn new(generators: impl IntoIterator<Item = Multivariate>) -> Ideal {
        let mut ideal = Ideal::default();
        for generator in generators {
            let lemma = ideal.chain.assume(generator);
            ideal.include(lemma);
        }
        ideal
    }

    /// Makes a lemma of the chain a generator too.
    pub fn include(&mut self, lemma: LemmaId) {
        let polynomial = &self.chain[lemma].polynomial;
        let factors = polynomial.terms().iter().flat_map(|term| term.0.factors());
        self.symbols.extend(factors.map(|factor| factor.0));
        if let Some(element) = self.basis.add_generator(image(polynomial)) {
            self.lemmas.insert(element, lemma);
        }
    }

    /// The reduced Gröbner basis, least element first. It is just 1 if there is no common zero.
    pub fn basis(&mut self, budget: &mut Budget) -> Outcome<Vec<LemmaId>> {
        self.basis.complete(budget)?;
        let elements = self.basis.elements();
        self.work_out(elements.clone(), budget)?;
        Ok(elements
            .iter()
            .map(|element| self.lemmas[element])
            .collect())
    }

    /// The number of complex zeros in the first so many symbols, with multiplicity, if it is at most
    /// `most`. It takes no work over the integers.
    pub fn count_zeros(
        &mut self,
        symbols: usize,
        most: usize,
        budget: &mut Budget,
    ) -> Outcome<Option<usize>> {
        self.basis.complete(budget)?;
        // There are as many as monomials that no leading monomial divides.
        let (mut waiting, mut count) = (vec![(Monomial::ONE, 0)], 0);
        while let Some((monomial, last_symbol)) = waiting.pop() {
            budget.spend(20)?;
            let mut leading = self.basis.leading_monomials();
            if leading.any(|leading| leading.divides(&monomial)) {
                continue;
            }
            count += 1;
            if count > most {
                return Ok(None);
            }
            let raised = |symbol| (monomial.times(&Monomial::power(symbol, 1)), symbol);
            waiting.extend((last_symbol..symbols).map(raised));
        }
        Ok(Some(count))
    }

    /// Whether `f` is in the ideal, as far as one prime can tell.
    pub fn seems_to_hold(&mut self, f: &Multivariate, budget: &mut Budget) -> Outcome<bool> {
        Ok(self.basis.reduce(image(f), budget)?.0.is_empty())
    }

    /// Divides `f` by the Gröbner basis.
    pub fn reduce(&mut self, f: &Multivariate, budget: &mut Budget) -> Outcome<Reduction> {
        let (_, rows) = self.basis.reduce(image(f), budget)?;
        self.work_out(rows.iter().map(|row| row.0).collect(), budget)?;
        self.chain.cancel(f, &self.exact_rows(&rows), budget)
    }

    pub fn remainder(&mut self, f: &Multivariate, budget: &mut Budget) -> Outcome<Quotient> {
        let reduction = self.reduce(f, budget)?;
        Ok(Quotient {
            numerator: reduction.remainder,
            denominator: reduction.scale,
        })
    }

    /// The proof that `f` is in the ideal, if it is.
    pub fn prove(&mut self, f: &Multivariate, budget: &mut Budget) -> Outcome<Option<Proof>> {
        if !self.seems_to_hold(f, budget)? {
            return Ok(None);
        }
        let reduction = self.reduce(f, budget)?;
        Ok(reduction.remainder.is_zero().then_some(Proof {
            scale: reduction.scale,
            power: 1,
            parts: reduction.parts,
        }))
    }

    /// Adds the primitive remainder of a sum of lemmas to the chain.
    pub fn derive(&mut self, parts: Parts, budget: &mut Budget) -> Outcome<LemmaId> {
        let sum = self.chain.sum(&parts, budget)?;
        let reduction = self.reduce(&sum, budget)?;
        self.chain.conclude_remainder(parts, reduction, budget)
    }

    fn exact_rows(&self, rows: &[Row]) -> Vec<(LemmaId, Monomial)> {
        let exact = |(element, shift): &Row| (self.lemmas[element], *shift);
        rows.iter().map(exact).collect()
    }

    /// Follows the recipes of these elements over the integers, and of all that they need.
    fn work_out(&mut self, mut wanted: Vec<usize>, budget: &mut Budget) -> Outcome<()> {
        let mut lacking = BTreeSet::new();
        while let Some(element) = wanted.pop() {
            if !self.lemmas.contains_key(&element) && lacking.insert(element) {
                wanted.extend(self.basis.recipes[element].iter().map(|row| row.0));
            }
        }
        for element in lacking {
            let lemma = self.follow_recipe(element, budget)?;
            let leading = self.chain[lemma].polynomial.terms().first();
            require(leading.is_some_and(|term| term.0 == self.basis.leading_monomial(element)))?;
            self.lemmas.insert(element, lemma);
        }
        Ok(())
    }

    fn follow_recipe(&mut self, element: usize, budget: &mut Budget) -> Outcome<LemmaId> {
        let rows = self.exact_rows(&self.basis.recipes[element]);
        let (first, shift) = rows[0];
        if rows.len() == 1 {
            return Ok(first);
        }
        let start = vec![(first, Multivariate::term(shift, 1))];
        let subject = self.chain.sum(&start, budget)?;
        let reduction = self.chain.cancel(&subject, &rows[1..], budget)?;
        self.chain.conclude_remainder(start, reduction, budget)
    }
}

#[cfg(test)]
mod tests;
