//! Rouillier's rational univariate representation of finitely many simple zeros.
//!
//! A form t takes a different value at each zero, and these values are the roots of its eliminant q.
//! Any polynomial is then g(t)/d(t) at all zeros. With d a multiple of q′, the numerator g is about
//! as long as q, and far shorter than with a constant d.

use super::{
    Ideal,
    budget::{Budget, Halt, Outcome},
    chain::{LemmaId, Proof},
    linear::solve,
    modular::{Fractions, Prime, lift},
    monomial::Monomial,
    multivariate::Multivariate,
    powers::{NAME, Powers, relation},
    residues::Residues,
    univariate::Univariate,
};
use std::collections::BTreeMap;

pub struct Representation {
    /// Primitive and square-free.
    pub eliminant: Univariate,
    pub denominator: Univariate,
    /// For each symbol, and perhaps for other monomials.
    pub numerators: BTreeMap<Monomial, Univariate>,
}

/// Polynomials at the roots of a divisor of the eliminant, modulo a prime.
struct Images<'a> {
    of: &'a Representation,
    prime: Prime,
    divisor: Residues,
    inverse_denominator: Residues,
    known: BTreeMap<Monomial, Residues>,
}

impl Representation {
    /// Of the first so many symbols. The form of `powers` must tell all `zeros` apart.
    pub fn new(
        powers: &mut Powers,
        zeros: usize,
        symbols: usize,
        ideal: &mut Ideal,
        budget: &mut Budget,
    ) -> Outcome<Self> {
        let (lower, top) = powers.remainders(zeros, ideal, budget)?.split_at(zeros);
        let mut targets = top.to_vec();
        for symbol in 0..symbols {
            targets.push(ideal.remainder(&Multivariate::symbol(symbol), budget)?);
        }
        let mut fractions = lift(budget, |prime, budget| {
            let Some(mut weights) = solve(lower, &targets, prime, budget)? else {
                return Ok(None);
            };
            budget.spend((symbols * zeros * zeros / 3) as u64)?;
            let eliminant = relation(&weights.remove(0), prime);
            let (derivative, mut all) = (eliminant.derivative(), Vec::new());
            for weights in weights {
                let numerator = Residues::new(weights, prime).times(&derivative);
                all.extend(numerator.modulo(&eliminant).padded(zeros));
            }
            all.extend(eliminant.coefficients);
            Ok(Some(all))
        })?;
        let eliminant = Univariate::new(fractions.numerators.split_off(symbols * zeros));
        let monomials = (0..symbols).map(|symbol| Monomial::power(symbol, 1));
        Ok(Representation {
            denominator: eliminant.derivative(),
            eliminant: eliminant.primitive(budget)?,
            numerators: monomials.zip(polynomials(&fractions, zeros)).collect(),
        })
    }

    pub fn numerator(&self, symbol: usize) -> &Univariate {
        &self.numerators[&Monomial::power(symbol, 1)]
    }

    /// The divisor of the eliminant whose roots are the zeros at which `f` vanishes.
    pub fn divisor_for(&self, f: &Multivariate, budget: &mut Budget) -> Outcome<Univariate> {
        let monic = lift(budget, |prime, budget| {
            let Some(mut images) = self.images(&self.eliminant, prime, budget)? else {
                return Ok(None);
            };
            let mut sum = Residues::new(Vec::new(), prime);
            for (monomial, coefficient) in f.terms() {
                let coefficient = Residues::new(vec![prime.residue(coefficient)], prime);
                sum = sum.plus_product(&coefficient, &images.value(monomial, budget)?);
            }
            Ok(Some(sum.gcd(&images.divisor).0.coefficients))
        })?;
        Univariate::new(monic.numerators).primitive(budget)
    }

    /// That of the zeros which belong to a primitive divisor of the eliminant, for these monomials.
    pub fn restricted(
        &self,
        divisor: &Univariate,
        monomials: &[Monomial],
        budget: &mut Budget,
    ) -> Outcome<Self> {
        let fractions = lift(budget, |prime, budget| {
            let Some(mut images) = self.images(divisor, prime, budget)? else {
                return Ok(None);
            };
            let (derivative, mut all) = (images.divisor.derivative(), Vec::new());
            for monomial in monomials {
                let value = images.value(monomial, budget)?;
                let numerator = images.product(&value, &derivative, budget)?;
                all.extend(numerator.padded(divisor.degree()));
            }
            Ok(Some(all))
        })?;
        let numerators = polynomials(&fractions, divisor.degree());
        Ok(Representation {
            eliminant: divisor.clone(),
            denominator: divisor.derivative().scaled(&fractions.denominator),
            numerators: monomials.iter().copied().zip(numerators).collect(),
        })
    }

    /// `None` for an unlucky prime.
    fn images(
        &self,
        divisor: &Univariate,
        prime: Prime,
        budget: &mut Budget,
    ) -> Outcome<Option<Images<'_>>> {
        let image = divisor.image(prime, budget)?;
        if image.length() <= divisor.degree() {
            return Ok(None);
        }
        budget.spend(((self.eliminant.degree() + 100) * image.length()) as u64)?;
        let denominator = self.denominator.image(prime, budget)?.modulo(&image);
        let (common, inverse_denominator) = denominator.gcd(&image);
        Ok((common.length() == 1).then(|| Images {
            of: self,
            prime,
            divisor: image,
            inverse_denominator,
            known: [(Monomial::ONE, Residues::new(vec![1], prime))].into(),
        }))
    }
}

/// The numerators, `length` at a time.
fn polynomials(fractions: &Fractions, length: usize) -> impl Iterator<Item = Univariate> {
    let chunks = fractions.numerators.chunks(length);
    chunks.map(|chunk| Univariate::new(chunk.to_vec()))
}

impl Images<'_> {
    fn product(&self, left: &Residues, right: &Residues, budget: &mut Budget) -> Outcome<Residues> {
        budget.spend(50 + ((left.length() + 10) * self.divisor.length() / 3) as u64)?;
        Ok(left.times(right).modulo(&self.divisor))
    }

    fn value(&mut self, monomial: &Monomial, budget: &mut Budget) -> Outcome<Residues> {
        let lower = monomial.descent();
        let lacking: Vec<_> = lower.take_while(|m| !self.known.contains_key(m)).collect();
        for monomial in lacking.into_iter().rev() {
            let (symbol, rest) = monomial.split().expect("the value of 1 is known");
            let value = if rest == Monomial::ONE {
                let numerator = self.of.numerator(symbol).image(self.prime, budget)?;
                self.product(&numerator, &self.inverse_denominator, budget)?
            } else {
                let first = self.value(&Monomial::power(symbol, 1), budget)?;
                self.product(&first, &self.known[&rest], budget)?
            };
            self.known.insert(monomial, value);
        }
        Ok(self.known[monomial].clone())
    }
}

impl Powers {
    /// For each of these symbols x, the lemma that d·x - g is zero, with the d and g of its
    /// representation.
    pub fn prove_coordinates(
        &self,
        representation: &Representation,
        symbols: &[usize],
        ideal: &mut Ideal,
        budget: &mut Budget,
    ) -> Outcome<Vec<LemmaId>> {
        // With D the remainder of d, this lemma is `multiple` · (d - D).
        let (parts, multiple) = self.parts(&representation.denominator, budget)?;
        let sum = ideal.chain.sum(&parts, budget)?;
        let of_denominator = ideal
            .chain
            .conclude(sum, Proof::of(1.into(), parts), budget)?;
        let denominator = representation.denominator.in_symbol(NAME);
        let mut lemmas = Vec::new();
        for &symbol in symbols {
            let (x, numerator) = (
                Multivariate::symbol(symbol),
                representation.numerator(symbol),
            );
            let (mut parts, scale) =
                self.parts_over(&numerator.negated(), multiple.clone(), budget)?;
            parts.push((
                of_denominator,
                x.scaled(&scale.div_exact_ref(&multiple).into()),
            ));
            let wanted = denominator
                .times(&x, budget)?
                .minus(numerator.in_symbol(NAME));
            // What the parts lack is D·x less the remainder of g, which is in the ideal.
            let lacking = wanted
                .scaled(&scale)
                .minus(ideal.chain.sum(&parts, budget)?);
            let mut proof = ideal.prove(&lacking, budget)?.ok_or(Halt::Beyond)?;
            let scaled = parts.iter().map(|(id, by)| (*id, by.scaled(&proof.scale)));
            proof.parts.extend(Vec::from_iter(scaled));
            proof.scale *= scale;
            lemmas.push(ideal.chain.conclude(wanted, proof, budget)?);
        }
        Ok(lemmas)
    }
}
