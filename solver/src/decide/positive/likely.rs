//! Guesses at the squares that a certificate needs, from the polynomials that they must cancel.

use super::forms::{Form, cleared};
use crate::{
    algebra::ideal::{Budget, Monomial, Multivariate, Outcome},
    tuning,
};
use rug::Rational;
use std::collections::BTreeSet;

/// The work of one term of a product of fractions.
const TERM_WORK: u64 = 50;

/// Polynomials whose squares may add up to one of the `targets`, or to a sum of them.
pub fn likely_roots(targets: &[Multivariate], budget: &mut Budget) -> Outcome<Vec<Multivariate>> {
    let mut roots = Vec::new();
    for target in targets {
        roots.extend(completed(target, budget)?);
    }
    let terms = targets.iter().flat_map(Multivariate::terms);
    let support = BTreeSet::from_iter(terms.map(|term| term.0));
    let mut halves = BTreeSet::from_iter(support.iter().filter_map(half));
    // The ideal may supply the squares of symbols, as it does for a sine and a cosine.
    let symbols = support.iter().flat_map(Monomial::factors);
    halves.extend(symbols.map(|(symbol, _)| Monomial::power(symbol, 1)));
    let halves = Vec::from_iter(halves);
    for (position, first) in halves.iter().enumerate() {
        budget.spend(5 * position as u64)?;
        for second in &halves[..position] {
            if support.contains(&first.times(second)) {
                let binomial = |sign: i32| [(*first, 1.into()), (*second, sign.into())];
                roots.extend([-1, 1].map(|sign| Multivariate::from_iter(binomial(sign))));
            }
        }
    }
    Ok(roots)
}

/// The monomial of which this is the square.
fn half(monomial: &Monomial) -> Option<Monomial> {
    let halve = |product: Monomial, (symbol, exponent): (usize, u32)| {
        (exponent % 2 == 0).then(|| product.times(&Monomial::power(symbol, exponent / 2)))
    };
    monomial.factors().try_fold(Monomial::ONE, halve)
}

/// Takes squares out of the target, each matching as many leading terms as it can. For a quadratic
/// this is the factorisation LDLᵀ, and for a square the extraction of its root.
fn completed(target: &Multivariate, budget: &mut Budget) -> Outcome<Vec<Multivariate>> {
    let terms = target.terms().iter();
    let mut rest = Form::from_iter(terms.map(|(monomial, by)| (*monomial, by.into())));
    let mut roots = Vec::new();
    while let Some((leading, weight)) = rest.pop_last()
        && roots.len() < tuning::COMPLETED_SQUARES
    {
        let Some(first) = half(&leading).filter(|first| weight > 0 && first.degree() > 0) else {
            continue;
        };
        let mut root = Form::from([(first, 1.into())]);
        while let Some((monomial, by)) = rest.iter().rfind(|term| first.divides(term.0)) {
            let next = monomial.over(&first);
            let coefficient = Rational::from(by / &weight) / 2u32;
            let length = u64::from(coefficient.denom().significant_bits()) / 64 + 1;
            budget.spend(TERM_WORK * length * length * (root.len() as u64 + 1))?;
            // (r + t)² = r² + r·t + (r + t)·t
            let change = Rational::from(&coefficient * &weight);
            subtract(&mut rest, &root, &next, &change);
            root.insert(next, coefficient);
            subtract(&mut rest, &root, &next, &change);
        }
        roots.push(cleared(&root));
    }
    Ok(roots)
}

/// Subtracts a form times one term.
fn subtract(from: &mut Form, form: &Form, monomial: &Monomial, by: &Rational) {
    for (own, coefficient) in form {
        let product = own.times(monomial);
        let value = from.remove(&product).unwrap_or_default() - Rational::from(coefficient * by);
        from.extend((value != 0).then_some((product, value)));
    }
}
