//! Polynomials that are zero at every solution, each with the identity that shows it.

use super::{
    budget::{Budget, Outcome, require, words},
    monomial::Monomial,
    multivariate::{MOST_BYTES, Multivariate, content},
};
use rug::Integer;
use std::collections::{BTreeMap, HashMap};

/// The memory that the lemmas of a chain may take.
const MOST_CHAIN_BYTES: usize = 160 << 20;

/// A position in a chain.
pub type LemmaId = usize;

/// A sum of lemmas, each times a polynomial.
pub type Parts = Vec<(LemmaId, Multivariate)>;

/// `scale` · (a polynomial)^`power` is the sum of `parts`. The scale is not zero.
#[derive(Clone, Debug)]
pub struct Proof {
    pub scale: Integer,
    pub power: u32,
    pub parts: Parts,
}

impl Proof {
    /// For the first power.
    pub fn of(scale: Integer, parts: Parts) -> Proof {
        let power = 1;
        Proof {
            scale,
            power,
            parts,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Lemma {
    pub polynomial: Multivariate,
    /// In earlier lemmas. `None` if the caller has vouched for it.
    pub proof: Option<Proof>,
}

/// `scale` · (a polynomial) is the sum of `parts` and `remainder`. The scale is positive.
pub struct Reduction {
    pub scale: Integer,
    pub parts: Parts,
    pub remainder: Multivariate,
}

#[derive(Clone, Default)]
pub struct Chain {
    lemmas: Vec<Lemma>,
    bytes: usize,
}

impl std::ops::Index<LemmaId> for Chain {
    type Output = Lemma;

    fn index(&self, id: LemmaId) -> &Lemma {
        &self.lemmas[id]
    }
}

impl Chain {
    /// Adds a polynomial that the caller knows to be zero.
    pub fn assume(&mut self, polynomial: Multivariate) -> LemmaId {
        self.bytes += polynomial.bytes();
        self.lemmas.push(Lemma {
            polynomial,
            proof: None,
        });
        self.lemmas.len() - 1
    }

    /// Adds a polynomial with its proof, which is cut to lowest terms.
    pub fn conclude(
        &mut self,
        polynomial: Multivariate,
        mut proof: Proof,
        budget: &mut Budget,
    ) -> Outcome<LemmaId> {
        proof.parts.retain(|part| !part.1.is_zero());
        let terms = proof.parts.iter().flat_map(|part| part.1.terms());
        let numbers = [&proof.scale].into_iter().chain(terms.map(|term| &term.1));
        let common = content(numbers, budget)?;
        proof.scale.div_exact_mut(&common);
        let mut bytes = 0;
        for (_, multiplier) in &mut proof.parts {
            multiplier.divide_exactly(&common, budget)?;
            bytes += multiplier.bytes();
        }
        require(self.bytes + bytes <= MOST_CHAIN_BYTES)?;
        self.bytes += bytes;
        let id = self.assume(polynomial);
        self.lemmas[id].proof = Some(proof);
        Ok(id)
    }

    pub fn sum(&self, parts: &Parts, budget: &mut Budget) -> Outcome<Multivariate> {
        let pairs = parts.iter().map(|(id, by)| (by, &self[*id].polynomial));
        Multivariate::sum_of_products(pairs, budget)
    }

    /// Adds the primitive part of the remainder, where `reduction` is that of the sum of `start`.
    pub fn conclude_remainder(
        &mut self,
        start: Parts,
        reduction: Reduction,
        budget: &mut Budget,
    ) -> Outcome<LemmaId> {
        let mut parts: BTreeMap<_, _> = BTreeMap::new();
        let scaled = start
            .iter()
            .map(|(id, by)| (*id, by.scaled(&reduction.scale)));
        let taken = reduction.parts.into_iter();
        for (id, by) in scaled.chain(taken.map(|(id, by)| (id, by.negated()))) {
            let earlier: Multivariate = parts.remove(&id).unwrap_or_default();
            parts.insert(id, earlier.plus(by));
        }
        let mut polynomial = reduction.remainder;
        let proof = Proof {
            scale: polynomial.make_primitive(budget)?,
            power: 1,
            parts: parts.into_iter().collect(),
        };
        self.conclude(polynomial, proof, budget)
    }

    /// Takes each row in turn, a lemma times a monomial, and cancels its leading term in `subject`.
    pub fn cancel(
        &self,
        subject: &Multivariate,
        rows: &[(LemmaId, Monomial)],
        budget: &mut Budget,
    ) -> Outcome<Reduction> {
        let mut rest: HashMap<Monomial, Integer> = subject.terms().iter().cloned().collect();
        // For each row that was used: its coefficient, and what all before it was multiplied by.
        let mut used = Vec::new();
        for &(id, shift) in rows {
            let reducer = &self[id].polynomial;
            let ((leading, head), tail) = (&reducer.terms()[0], &reducer.terms()[1..]);
            let Some(mut coefficient) = rest.remove(&leading.times(&shift)) else {
                continue;
            };
            let common = budget.gcd(&coefficient, head)? * head.cmp0() as i32;
            let growth = Integer::from(head.div_exact_ref(&common));
            let length = words(&coefficient);
            require(rest.len() * 8 * length as usize <= MOST_BYTES)?;
            coefficient.div_exact_mut(&common);
            if growth != 1 {
                budget.products(rest.len(), length, words(&growth))?;
                rest.values_mut().for_each(|value| *value *= &growth);
            }
            budget.products(tail.len(), words(&coefficient), reducer.height())?;
            for (monomial, by) in tail {
                *rest.entry(monomial.times(&shift)).or_default() -= &coefficient * by;
            }
            used.push((id, shift, coefficient, growth));
        }
        let mut scale = Integer::from(1);
        let mut parts: BTreeMap<LemmaId, Vec<_>> = BTreeMap::new();
        for (id, shift, coefficient, growth) in used.into_iter().rev() {
            budget.products(2, words(&coefficient), words(&scale))?;
            let term = (shift, coefficient * &scale);
            parts.entry(id).or_default().push(term);
            scale *= growth;
        }
        let gathered = |(id, terms)| (id, Multivariate::from_iter(terms));
        Ok(Reduction {
            scale,
            parts: parts.into_iter().map(gathered).collect(),
            remainder: rest.into_iter().collect(),
        })
    }

    /// The `wanted` lemmas and all that their proofs rest on, in order.
    pub fn needed(&self, wanted: impl IntoIterator<Item = LemmaId>) -> Vec<LemmaId> {
        let mut needed = vec![false; self.lemmas.len()];
        wanted.into_iter().for_each(|id| needed[id] = true);
        for id in (0..needed.len()).rev() {
            if let Some(proof) = self[id].proof.as_ref().filter(|_| needed[id]) {
                proof.parts.iter().for_each(|part| needed[part.0] = true);
            }
        }
        (0..needed.len()).filter(|&id| needed[id]).collect()
    }
}
