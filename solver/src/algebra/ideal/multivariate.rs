//! Polynomials over the integers in numbered symbols.

use super::{
    budget::{Budget, Outcome, require, words},
    monomial::{MOST_DEGREE, Monomial},
};
use rug::Integer;
use std::collections::HashMap;

/// No polynomial takes more memory than about this.
pub const MOST_BYTES: usize = 32 << 20;
/// The memory of a term, beside the digits of its coefficient.
pub const TERM_BYTES: usize = 96;

/// Terms from the greatest monomial down, none of them zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Multivariate(Vec<(Monomial, Integer)>);

/// Adds up like terms.
impl FromIterator<(Monomial, Integer)> for Multivariate {
    fn from_iter<I: IntoIterator<Item = (Monomial, Integer)>>(terms: I) -> Self {
        let mut terms = Vec::from_iter(terms);
        terms.sort_unstable_by_key(|term| std::cmp::Reverse(term.0));
        terms.dedup_by(|next, kept| {
            if next.0 == kept.0 {
                kept.1 += &next.1;
            }
            next.0 == kept.0
        });
        terms.retain(|term| term.1 != 0);
        terms.shrink_to_fit();
        Multivariate(terms)
    }
}

impl Multivariate {
    pub fn term(monomial: Monomial, coefficient: impl Into<Integer>) -> Self {
        Self::from_iter([(monomial, coefficient.into())])
    }

    pub fn constant(value: impl Into<Integer>) -> Self {
        Self::term(Monomial::ONE, value)
    }

    pub fn symbol(symbol: usize) -> Self {
        Self::term(Monomial::power(symbol, 1), 1)
    }

    pub fn terms(&self) -> &[(Monomial, Integer)] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn degree(&self) -> u32 {
        self.0.first().map_or(0, |term| term.0.degree())
    }

    pub fn degree_in(&self, symbol: usize) -> u32 {
        let exponents = self.0.iter().map(|term| term.0.exponent(symbol));
        exponents.max().unwrap_or(0)
    }

    /// The polynomial in the other symbols that stands with this power of `symbol`.
    pub fn coefficient_of(&self, symbol: usize, exponent: u32) -> Self {
        let power = Monomial::power(symbol, exponent);
        let terms = self.0.iter();
        let with_power = terms.filter(|term| term.0.exponent(symbol) == exponent);
        let without = |term: &(Monomial, Integer)| (term.0.over(&power), term.1.clone());
        with_power.map(without).collect()
    }

    /// The words of its longest coefficient.
    pub fn height(&self) -> u64 {
        self.0.iter().map(|term| words(&term.1)).max().unwrap_or(1)
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        let bytes = |term: &(Monomial, Integer)| TERM_BYTES + 8 * words(&term.1) as usize;
        self.0.iter().map(bytes).sum()
    }

    pub fn scaled(&self, factor: &Integer) -> Self {
        let scaled = |term: &(Monomial, Integer)| (term.0, Integer::from(&term.1 * factor));
        self.0.iter().map(scaled).collect()
    }

    pub fn negated(mut self) -> Self {
        for term in &mut self.0 {
            rug::ops::NegAssign::neg_assign(&mut term.1);
        }
        self
    }

    pub fn plus(self, other: Self) -> Self {
        self.0.into_iter().chain(other.0).collect()
    }

    pub fn minus(self, other: Self) -> Self {
        self.plus(other.negated())
    }

    pub fn times(&self, other: &Self, budget: &mut Budget) -> Outcome<Self> {
        Self::sum_of_products([(self, other)], budget)
    }

    pub fn power(&self, exponent: u32, budget: &mut Budget) -> Outcome<Self> {
        require(exponent <= MOST_DEGREE)?;
        (0..exponent).try_fold(Self::constant(1), |lower, _| lower.times(self, budget))
    }

    pub fn sum_of_products<'a>(
        pairs: impl IntoIterator<Item = (&'a Self, &'a Self)>,
        budget: &mut Budget,
    ) -> Outcome<Self> {
        let mut sum: HashMap<Monomial, Integer> = HashMap::new();
        for (left, right) in pairs {
            require(left.degree() + right.degree() <= MOST_DEGREE)?;
            let height = right.height();
            for (first, a) in &left.0 {
                budget.products(right.0.len(), words(a), height)?;
                for (second, b) in &right.0 {
                    *sum.entry(first.times(second)).or_default() += a * b;
                }
                let each = TERM_BYTES + 8 * (words(a) + height) as usize;
                require(sum.len() * each <= MOST_BYTES)?;
            }
        }
        budget.spend(20 * sum.len() as u64)?;
        Ok(sum.into_iter().collect())
    }

    pub fn derivative(&self, symbol: usize) -> Self {
        let with_symbol = self.0.iter().filter(|term| term.0.exponent(symbol) > 0);
        let lowered = |(monomial, coefficient): &(Monomial, Integer)| {
            let factor = Integer::from(coefficient * monomial.exponent(symbol));
            (monomial.over(&Monomial::power(symbol, 1)), factor)
        };
        with_symbol.map(lowered).collect()
    }

    /// Divides out the common factor of the coefficients, with the sign of the first, and returns
    /// it. That of the zero polynomial is 1.
    pub fn make_primitive(&mut self, budget: &mut Budget) -> Outcome<Integer> {
        let Some(first) = self.0.first() else {
            return Ok(1.into());
        };
        let sign = if first.1 < 0 { -1 } else { 1 };
        let content = content(self.0.iter().map(|term| &term.1), budget)? * sign;
        self.divide_exactly(&content, budget)?;
        Ok(content)
    }

    /// `divisor` must divide every coefficient.
    pub fn divide_exactly(&mut self, divisor: &Integer, budget: &mut Budget) -> Outcome<()> {
        if *divisor != 1 {
            let quotient = self.height().saturating_sub(words(divisor)) + 1;
            budget.products(self.0.len(), quotient, quotient.min(words(divisor)))?;
            for term in &mut self.0 {
                term.1.div_exact_mut(divisor);
            }
        }
        Ok(())
    }
}

/// The greatest common divisor of the numbers.
pub fn content<'a>(
    numbers: impl IntoIterator<Item = &'a Integer>,
    budget: &mut Budget,
) -> Outcome<Integer> {
    let mut content = Integer::new();
    for number in numbers {
        content = budget.gcd(&content, number)?;
        if content == 1 {
            break;
        }
    }
    Ok(content)
}
