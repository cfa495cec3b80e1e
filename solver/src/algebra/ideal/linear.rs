//! Linear dependence among polynomials, modulo a prime.

use super::{
    budget::{Budget, Outcome},
    modular::Prime,
    monomial::Monomial,
    multivariate::Multivariate,
};
use rug::Integer;
use std::collections::HashMap;

/// A polynomial with fractions for coefficients.
#[derive(Clone, Debug)]
pub struct Quotient {
    pub numerator: Multivariate,
    pub denominator: Integer,
}

impl From<Multivariate> for Quotient {
    fn from(numerator: Multivariate) -> Quotient {
        Quotient {
            numerator,
            denominator: 1.into(),
        }
    }
}

impl Quotient {
    /// Its terms modulo a prime, unless that divides the denominator.
    pub fn image(
        &self,
        prime: Prime,
        budget: &mut Budget,
    ) -> Outcome<Option<Vec<(Monomial, u64)>>> {
        let terms = self.numerator.terms();
        budget.products(terms.len() + 10, self.numerator.height(), 1)?;
        let denominator = prime.residue(&self.denominator);
        Ok((denominator != 0).then(|| {
            let inverse = prime.multiplier(prime.inverse(denominator));
            let divided = |by: &Integer| inverse.add_to(0, prime.residue(by));
            terms
                .iter()
                .map(|term| (term.0, divided(&term.1)))
                .collect()
        }))
    }
}

/// A row of an echelon form. It is 1 in its pivot's column, and 0 in those of earlier rows.
struct Pivot {
    column: usize,
    /// The entries from that column on. Those before it are 0.
    entries: Vec<u64>,
    /// The multiples of earlier rows that were added to its polynomial, and the factor after that.
    added: Vec<u64>,
    factor: u64,
}

/// The span of some independent polynomials.
pub struct Echelon {
    prime: Prime,
    columns: HashMap<Monomial, usize>,
    rows: Vec<Pivot>,
}

impl Echelon {
    pub fn new(prime: Prime) -> Self {
        Echelon {
            prime,
            columns: HashMap::new(),
            rows: Vec::new(),
        }
    }

    /// Writes a polynomial as a combination of those in the span, with a weight for each. If that
    /// cannot be done, it joins them.
    pub fn express(
        &mut self,
        terms: &[(Monomial, u64)],
        budget: &mut Budget,
    ) -> Outcome<Option<Vec<u64>>> {
        let (prime, width) = (self.prime, self.columns.len() + terms.len());
        budget.spend((3 * terms.len() + self.rows.len() * (3 + width / 12)) as u64)?;
        let mut entries = vec![0; width];
        for (monomial, value) in terms {
            let next = self.columns.len();
            entries[*self.columns.entry(*monomial).or_insert(next)] = *value;
        }
        entries.truncate(self.columns.len());
        let mut added = Vec::new();
        for row in &self.rows {
            let multiple = prime.negative(entries[row.column]);
            if multiple != 0 {
                prime.add_multiple(&mut entries[row.column..], multiple, &row.entries);
            }
            added.push(multiple);
        }
        let Some(column) = entries.iter().position(|&entry| entry != 0) else {
            return Ok(Some(self.weights(added)));
        };
        let (factor, mut entries) = (prime.inverse(entries[column]), entries.split_off(column));
        prime.scale(&mut entries, factor);
        self.rows.push(Pivot {
            column,
            entries,
            added,
            factor,
        });
        Ok(None)
    }

    /// The weights of a polynomial that these multiples of the rows take to zero.
    fn weights(&self, mut multiples: Vec<u64>) -> Vec<u64> {
        for (position, row) in self.rows.iter().enumerate().rev() {
            let weight = self.prime.product(multiples[position], row.factor);
            self.prime.add_multiple(&mut multiples, weight, &row.added);
            multiples[position] = self.prime.negative(weight);
        }
        multiples
    }
}

/// For each of `targets`, its weights in `spanning`, modulo a prime. `None` unless the spanning
/// polynomials are independent there, and span the targets.
pub fn solve<'a>(
    spanning: &[Quotient],
    targets: impl IntoIterator<Item = &'a Quotient>,
    prime: Prime,
    budget: &mut Budget,
) -> Outcome<Option<Vec<Vec<u64>>>> {
    let (mut span, mut solutions) = (Echelon::new(prime), Vec::new());
    let targets = Vec::from_iter(targets);
    for (position, polynomial) in spanning.iter().chain(targets).enumerate() {
        let Some(terms) = polynomial.image(prime, budget)? else {
            return Ok(None);
        };
        let weights = span.express(&terms, budget)?;
        if weights.is_some() == (position < spanning.len()) {
            return Ok(None);
        }
        solutions.extend(weights);
    }
    Ok(Some(solutions))
}
