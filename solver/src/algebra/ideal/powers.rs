//! The powers of a form modulo an ideal, and the eliminant: the first linear relation among them.
//!
//! A symbol of its own names the form, so that its powers are never expanded. For each power there
//! is one lemma, that it equals its remainder. Any polynomial in the name is then one step from its
//! own remainder.

use super::{
    Ideal,
    budget::{Budget, Outcome, require, words},
    chain::{LemmaId, Parts, Proof},
    linear::{Echelon, Quotient, solve},
    modular::{Prime, lift},
    monomial::{Monomial, SYMBOLS},
    multivariate::Multivariate,
    reducer::{image, product},
    residues::Residues,
    univariate::Univariate,
};
use rug::Integer;

/// The symbol that names the form. No generator may have it.
pub const NAME: usize = SYMBOLS - 1;

pub struct Powers {
    pub form: Multivariate,
    /// The assumed lemma that the name less the form is zero.
    pub law: LemmaId,
    /// From the first power on: a multiple of the power, less the same multiple of its remainder.
    lemmas: Vec<LemmaId>,
    /// From the zeroth power on. Each denominator is the multiple in its lemma.
    remainders: Vec<Quotient>,
}

/// The monic polynomial that says that a power is the sum of the lower ones with these weights.
pub fn relation(weights: &[u64], prime: Prime) -> Residues {
    let lower = weights.iter().map(|&weight| prime.negative(weight));
    Residues::new(lower.chain([1]).collect(), prime)
}

impl Ideal {
    /// The eliminant of a form modulo the first prime, if it has one within this degree.
    pub fn eliminant_image(
        &mut self,
        form: &Multivariate,
        most_degree: usize,
        budget: &mut Budget,
    ) -> Outcome<Option<Residues>> {
        let (form, mut span) = (image(form), Echelon::new(Prime::FIRST));
        let mut power = vec![(Monomial::ONE, 1)];
        for _ in 0..=most_degree {
            power = self.basis.reduce(power, budget)?.0;
            if let Some(weights) = span.express(&power, budget)? {
                return Ok(Some(relation(&weights, Prime::FIRST)));
            }
            power = product(&power, &form);
        }
        Ok(None)
    }

    /// The primitive polynomial q of least degree with q(`form`) in the ideal, if there is one within
    /// this degree. [`Ideal::prove`] gives its record.
    pub fn eliminant(
        &mut self,
        form: &Multivariate,
        most_degree: usize,
        budget: &mut Budget,
    ) -> Outcome<Option<Univariate>> {
        match self.eliminant_image(form, most_degree, budget)? {
            None => Ok(None),
            Some(image) if image.length() == 1 => Ok(Some(Univariate::constant(1))),
            Some(image) => {
                let mut powers = Powers::new(form.clone(), self);
                powers.eliminant(image.length() - 1, self, budget).map(Some)
            }
        }
    }
}

impl Powers {
    /// The ideal must not hold 1.
    pub fn new(form: Multivariate, ideal: &mut Ideal) -> Powers {
        let law = Multivariate::symbol(NAME).minus(form.clone());
        Powers {
            form,
            law: ideal.chain.assume(law),
            lemmas: Vec::new(),
            remainders: vec![Multivariate::constant(1).into()],
        }
    }

    /// The remainders of the powers from 0 to `degree`.
    pub fn remainders(
        &mut self,
        degree: usize,
        ideal: &mut Ideal,
        budget: &mut Budget,
    ) -> Outcome<&[Quotient]> {
        while self.lemmas.len() < degree {
            let exponent = self.lemmas.len();
            let multiple = self.remainders[exponent].denominator.clone();
            let power = Multivariate::term(Monomial::power(NAME, exponent as u32), multiple);
            let mut parts = vec![(self.law, power)];
            parts.extend(self.lemmas.last().map(|&last| (last, self.form.clone())));
            let lemma = ideal.derive(parts, budget)?;
            let polynomial = &ideal.chain[lemma].polynomial;
            let multiple = polynomial.coefficient_of(NAME, exponent as u32 + 1);
            require(!multiple.is_zero())?;
            self.remainders.push(Quotient {
                numerator: polynomial.coefficient_of(NAME, 0).negated(),
                denominator: multiple.terms()[0].1.clone(),
            });
            self.lemmas.push(lemma);
        }
        Ok(&self.remainders[..=degree])
    }

    /// The primitive eliminant, given its degree.
    pub fn eliminant(
        &mut self,
        degree: usize,
        ideal: &mut Ideal,
        budget: &mut Budget,
    ) -> Outcome<Univariate> {
        let (lower, top) = self.remainders(degree, ideal, budget)?.split_at(degree);
        let monic = lift(budget, |prime, budget| {
            let weights = solve(lower, top, prime, budget)?;
            Ok(weights.map(|weights| relation(&weights[0], prime).coefficients))
        })?;
        Univariate::new(monic.numerators).primitive(budget)
    }

    /// Parts whose sum is the returned number times a polynomial in the name less its remainder.
    /// The remainders must be known up to its degree.
    pub fn parts(&self, polynomial: &Univariate, budget: &mut Budget) -> Outcome<(Parts, Integer)> {
        self.parts_over(polynomial, 1.into(), budget)
    }

    /// As `parts`, with a number that is a multiple of `common`.
    pub(super) fn parts_over(
        &self,
        polynomial: &Univariate,
        mut common: Integer,
        budget: &mut Budget,
    ) -> Outcome<(Parts, Integer)> {
        let remainders = &self.remainders[1..=polynomial.degree()];
        for Quotient { denominator, .. } in remainders.iter().rev() {
            let shared = budget.gcd(&common, denominator)?;
            common *= Integer::from(denominator.div_exact_ref(&shared));
        }
        let mut parts = Vec::new();
        let coefficients = polynomial.coefficients().iter().skip(1);
        for ((&lemma, remainder), by) in self.lemmas.iter().zip(remainders).zip(coefficients) {
            budget.products(2, words(&common), words(by))?;
            let weight = Integer::from(common.div_exact_ref(&remainder.denominator)) * by;
            parts.push((lemma, Multivariate::constant(weight)));
        }
        Ok((parts, common))
    }

    /// The lemma that a primitive polynomial in the name is zero, whose remainder must be zero.
    pub fn prove(
        &self,
        polynomial: &Univariate,
        ideal: &mut Ideal,
        budget: &mut Budget,
    ) -> Outcome<LemmaId> {
        let (parts, scale) = self.parts(polynomial, budget)?;
        let polynomial = polynomial.in_symbol(NAME);
        require(ideal.chain.sum(&parts, budget)? == polynomial.scaled(&scale))?;
        ideal
            .chain
            .conclude(polynomial, Proof::of(scale, parts), budget)
    }
}
