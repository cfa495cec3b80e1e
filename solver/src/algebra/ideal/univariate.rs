//! Polynomials over the integers in one symbol, with their divisors and square-free parts.

use super::{
    budget::{Budget, Halt, Outcome, words},
    modular::{Prime, lift},
    monomial::Monomial,
    multivariate::{Multivariate, content},
    residues::Residues,
};
use rug::Integer;

/// Coefficients from the constant up. The last is not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Univariate(Vec<Integer>);

impl Univariate {
    pub fn new(mut coefficients: Vec<Integer>) -> Self {
        while coefficients.pop_if(|last| *last == 0).is_some() {}
        Univariate(coefficients)
    }

    pub fn constant(value: impl Into<Integer>) -> Self {
        Self::new(vec![value.into()])
    }

    /// `None` if the polynomial has another symbol.
    #[cfg(test)]
    pub fn of(polynomial: &Multivariate, symbol: usize) -> Option<Self> {
        let mut coefficients = vec![Integer::new(); polynomial.degree() as usize + 1];
        for (monomial, coefficient) in polynomial.terms() {
            (monomial.exponent(symbol) == monomial.degree()).then_some(())?;
            coefficients[monomial.degree() as usize].clone_from(coefficient);
        }
        Some(Self::new(coefficients))
    }

    pub fn in_symbol(&self, symbol: usize) -> Multivariate {
        let powers = (0..).map(|exponent| Monomial::power(symbol, exponent));
        powers.zip(self.0.iter().cloned()).collect()
    }

    pub fn coefficients(&self) -> &[Integer] {
        &self.0
    }

    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The words of its longest coefficient.
    pub fn height(&self) -> u64 {
        self.0.iter().map(words).max().unwrap_or(1)
    }

    pub fn derivative(&self) -> Self {
        let terms = self.0.iter().zip(0u32..).skip(1);
        Self::new(terms.map(|(by, power)| (by * power).into()).collect())
    }

    pub fn scaled(&self, factor: &Integer) -> Self {
        Self::new(self.0.iter().map(|by| (by * factor).into()).collect())
    }

    pub fn negated(&self) -> Self {
        self.scaled(&Integer::from(-1))
    }

    /// Itself plus `left` · `right`.
    pub fn plus_product(self, left: &Self, right: &Self, budget: &mut Budget) -> Outcome<Self> {
        let (mut sum, height) = (self.0, right.height());
        sum.resize(sum.len().max(left.0.len() + right.0.len()), Integer::new());
        for (power, a) in left.0.iter().enumerate() {
            budget.products(right.0.len(), words(a), height)?;
            for (entry, b) in sum[power..].iter_mut().zip(&right.0) {
                *entry += a * b;
            }
        }
        Ok(Self::new(sum))
    }

    pub fn times(&self, other: &Self, budget: &mut Budget) -> Outcome<Self> {
        Self::default().plus_product(self, other, budget)
    }

    /// Without a common factor of the coefficients, and with the last one positive.
    pub fn primitive(mut self, budget: &mut Budget) -> Outcome<Self> {
        let sign = self.0.last().map_or(1, |last| last.cmp0() as i32);
        let content = content(&self.0, budget)? * sign;
        self.0.iter_mut().for_each(|by| by.div_exact_mut(&content));
        Ok(self)
    }

    pub fn image(&self, prime: Prime, budget: &mut Budget) -> Outcome<Residues> {
        budget.products(self.0.len(), self.height(), 1)?;
        let residues = self.0.iter().map(|by| prime.residue(by));
        Ok(Residues::new(residues.collect(), prime))
    }

    /// The quotient, if it is a polynomial over the integers.
    pub fn over(&self, divisor: &Self, budget: &mut Budget) -> Outcome<Option<Self>> {
        let Some(leading) = divisor.0.last() else {
            return Ok(None);
        };
        let (mut remainder, degree, height) = (self.0.clone(), divisor.degree(), divisor.height());
        let mut quotient = vec![Integer::new(); remainder.len().saturating_sub(degree)];
        for (power, entry) in quotient.iter_mut().enumerate().rev() {
            if !remainder[power + degree].is_divisible(leading) {
                return Ok(None);
            }
            *entry = remainder[power + degree].div_exact_ref(leading).into();
            budget.products(degree + 3, words(entry), height)?;
            for (rest, by) in remainder[power..].iter_mut().zip(&divisor.0) {
                *rest -= &*entry * by;
            }
        }
        let divides = remainder.iter().all(|rest| *rest == 0);
        Ok(divides.then(|| Self::new(quotient)))
    }

    /// The quotient by what is known to be a primitive divisor.
    pub fn cofactor(&self, divisor: &Self, budget: &mut Budget) -> Outcome<Self> {
        self.over(divisor, budget)?.ok_or(Halt::Beyond)
    }

    /// The primitive greatest common divisor.
    pub fn gcd(&self, other: &Self, budget: &mut Budget) -> Outcome<Self> {
        let monic = lift(budget, |prime, budget| {
            let (first, second) = (self.image(prime, budget)?, other.image(prime, budget)?);
            budget.spend(((first.length() + 60) * second.length()) as u64)?;
            let whole = first.length() == self.0.len() && second.length() == other.0.len();
            Ok(whole.then(|| first.gcd(&second).0.coefficients))
        })?;
        Self::new(monic.numerators).primitive(budget)
    }

    /// The primitive polynomial that has each of its roots once.
    pub fn square_free(&self, budget: &mut Budget) -> Outcome<Self> {
        let repeated = self.gcd(&self.derivative(), budget)?;
        self.cofactor(&repeated, budget)?.primitive(budget)
    }

    /// Entry k is the primitive polynomial of the roots that have multiplicity k + 1. The last
    /// entry is not constant.
    pub fn square_free_factors(&self, budget: &mut Budget) -> Outcome<Vec<Self>> {
        let (mut factors, mut roots) = (Vec::new(), self.square_free(budget)?);
        let mut rest = self.clone();
        while roots.degree() > 0 {
            rest = rest.cofactor(&roots, budget)?;
            let repeated = roots.gcd(&rest, budget)?;
            factors.push(roots.cofactor(&repeated, budget)?);
            roots = repeated;
        }
        Ok(factors)
    }
}
