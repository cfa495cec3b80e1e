//! Normal forms by an ideal. They are linear, so a sum lies in the ideal just if those of its terms cancel.

use super::rows::Row;
use crate::algebra::ideal::{Budget, Ideal, Monomial, Multivariate, Outcome, linear::Quotient};
use rug::{Integer, Rational};
use std::collections::{BTreeMap, HashMap};

/// The work of adding one fraction to a sum.
const TERM_WORK: u64 = 30;

/// Coefficients by monomial, none of them zero.
pub type Form = BTreeMap<Monomial, Rational>;

pub struct NormalForms<'a> {
    ideal: &'a mut Ideal,
    /// The leading monomials of its Gröbner basis.
    leading: Vec<Monomial>,
    remainders: HashMap<Monomial, Quotient>,
}

impl<'a> NormalForms<'a> {
    pub fn new(ideal: &'a mut Ideal, budget: &mut Budget) -> Outcome<Self> {
        let basis = ideal.basis(budget)?;
        let leading = |&lemma: &usize| ideal.chain[lemma].polynomial.terms()[0].0;
        Ok(NormalForms {
            leading: basis.iter().map(leading).collect(),
            ideal,
            remainders: HashMap::new(),
        })
    }

    /// Whether a monomial is its own normal form.
    pub fn is_standard(&self, monomial: &Monomial) -> bool {
        !self.leading.iter().any(|leading| leading.divides(monomial))
    }

    pub fn of(&mut self, polynomial: &Multivariate, budget: &mut Budget) -> Outcome<Form> {
        let mut form = Form::new();
        for (monomial, by) in polynomial.terms() {
            budget.spend(TERM_WORK)?;
            if self.is_standard(monomial) {
                *form.entry(*monomial).or_default() += by;
                continue;
            }
            if !self.remainders.contains_key(monomial) {
                let single = Multivariate::term(*monomial, 1);
                let remainder = self.ideal.remainder(&single, budget)?;
                self.remainders.insert(*monomial, remainder);
            }
            let remainder = &self.remainders[monomial];
            let terms = remainder.numerator.terms();
            budget.spend(TERM_WORK * remainder.numerator.height() * terms.len() as u64)?;
            for (standard, weight) in terms {
                let part = Rational::from((Integer::from(by * weight), &remainder.denominator));
                *form.entry(*standard).or_default() += part;
            }
        }
        form.retain(|_, by| *by != 0);
        Ok(form)
    }

    /// The normal form, as a polynomial with no common factor and the positive number that it is multiplied by.
    pub fn reduced(
        &mut self,
        polynomial: &Multivariate,
        budget: &mut Budget,
    ) -> Outcome<(Multivariate, Rational)> {
        let form = self.of(polynomial, budget)?;
        let mut whole = cleared(&form);
        if whole.make_primitive(budget)? < 0 {
            whole = whole.negated();
        }
        let ratio = |(monomial, by): &(Monomial, Integer)| form[monomial].clone() / by;
        let scale = whole.terms().first().map_or(1.into(), ratio);
        Ok((whole, scale))
    }
}

/// The least positive multiple of a form that has whole coefficients.
pub fn cleared(form: &Form) -> Multivariate {
    let common = common_denominator(form.values());
    let whole = |(monomial, by): (&Monomial, &Rational)| (*monomial, times(by, &common));
    form.iter().map(whole).collect()
}

/// The equations that say that a weighted sum of the forms is zero: one for each monomial.
pub fn equations(forms: &[Form]) -> Vec<Row> {
    let mut by_monomial: BTreeMap<Monomial, Vec<(usize, &Rational)>> = BTreeMap::new();
    for (column, form) in forms.iter().enumerate() {
        for (monomial, by) in form {
            by_monomial.entry(*monomial).or_default().push((column, by));
        }
    }
    let row = |entries: Vec<(usize, &Rational)>| {
        let common = common_denominator(entries.iter().map(|entry| entry.1));
        let whole = |(column, by)| (column, times(by, &common));
        Row(entries.into_iter().map(whole).collect())
    };
    by_monomial.into_values().rev().map(row).collect()
}

fn common_denominator<'a>(numbers: impl Iterator<Item = &'a Rational>) -> Integer {
    numbers.fold(1.into(), |common, number| common.lcm(number.denom()))
}

/// `common` is a multiple of the number's denominator.
fn times(number: &Rational, common: &Integer) -> Integer {
    Integer::from(common / number.denom()) * number.numer()
}
