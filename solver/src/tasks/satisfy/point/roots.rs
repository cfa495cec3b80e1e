//! The real roots of a polynomial over the integers, by bisection and Descartes' rule of signs
//! (Collins and Akritas, 1976).

use crate::{
    algebra::ideal::{Budget, Outcome, Univariate, words},
    tuning,
};
use rug::{Integer, Rational};
use std::cmp::Ordering;

/// A narrow range around each root, in no order.
pub fn real_roots(
    polynomial: &Univariate,
    budget: &mut Budget,
) -> Outcome<Vec<(Rational, Rational)>> {
    match polynomial.coefficients() {
        [] | [_] => return Ok(Vec::new()),
        [constant, slope] => {
            let root = -Rational::from((constant.clone(), slope.clone()));
            return Ok(vec![(root.clone(), root)]);
        }
        _ => {}
    }
    let simple = polynomial.square_free(budget)?;
    let mut roots = positive_roots(&simple, budget)?;
    let terms = simple.coefficients().iter().enumerate();
    let mirrored = terms.map(|(power, by)| by.clone() * [1, -1][power % 2]);
    let negative = positive_roots(&Univariate::new(mirrored.collect()), budget)?;
    roots.extend(negative.into_iter().map(|(lo, hi)| (-hi, -lo)));
    if simple.coefficients()[0] == 0 {
        roots.push((Rational::new(), Rational::new()));
    }
    Ok(roots)
}

pub fn sign_at(polynomial: &Univariate, at: &Rational, budget: &mut Budget) -> Outcome<Ordering> {
    let (mut value, mut scale) = (Integer::new(), Integer::from(1));
    for coefficient in polynomial.coefficients().iter().rev() {
        value *= at.numer();
        value += coefficient * &scale;
        scale *= at.denom();
    }
    budget.products(2 * polynomial.degree(), words(&value), words(at.denom()))?;
    Ok(value.cmp0())
}

/// Of a polynomial without multiple roots.
fn positive_roots(simple: &Univariate, budget: &mut Budget) -> Outcome<Vec<(Rational, Rational)>> {
    let coefficients = simple.coefficients();
    let reach = root_bound(coefficients);
    let terms = coefficients.iter().zip(0u32..);
    let scaled = Vec::from_iter(terms.map(|(by, power)| Integer::from(by << (reach * power))));
    // Each range has the polynomial that is to (0, 1) what the given one is to that range.
    let mut waiting = vec![(Rational::new(), Rational::from(1) << reach, scaled)];
    let mut roots = Vec::new();
    while let Some((lo, hi, local)) = waiting.pop() {
        let height = local.iter().map(words).max().unwrap_or(1);
        budget.products(local.len() * local.len() / 2 + 20, height, 1)?;
        match sign_changes(&shifted(local.iter().rev().cloned().collect())) {
            0 => {}
            1 => {
                let first = local.iter().map(Integer::cmp0).find(|sign| sign.is_ne());
                roots.push(narrowed(simple, (lo, hi), first, budget)?);
            }
            _ => {
                let middle = Rational::from(&lo + &hi) / 2u32;
                let terms = local.iter().zip((0..local.len() as u32).rev());
                let lower = Vec::from_iter(terms.map(|(by, shift)| Integer::from(by << shift)));
                let upper = shifted(lower.clone());
                if upper[0] == 0 {
                    roots.push((middle.clone(), middle.clone()));
                }
                waiting.push((lo, middle.clone(), lower));
                waiting.push((middle, hi, upper));
            }
        }
    }
    Ok(roots)
}

/// A k such that every root is less than 2^k in size, by Fujiwara's bound.
fn root_bound(coefficients: &[Integer]) -> u32 {
    let mut bits = coefficients.iter().rev().map(Integer::significant_bits);
    let leading = bits.next().unwrap_or(0);
    let bound = |(bits, gap): (u32, u32)| (bits + 1).saturating_sub(leading).div_ceil(gap);
    bits.zip(1..).map(bound).max().unwrap_or(0) + 2
}

/// The coefficients of p(x + 1).
fn shifted(mut coefficients: Vec<Integer>) -> Vec<Integer> {
    for first in 0..coefficients.len() {
        for power in (first + 1..coefficients.len()).rev() {
            let (lower, higher) = coefficients.split_at_mut(power);
            lower[power - 1] += &higher[0];
        }
    }
    coefficients
}

fn sign_changes(coefficients: &[Integer]) -> usize {
    let signs = coefficients.iter().map(Integer::cmp0);
    let signs = Vec::from_iter(signs.filter(|sign| sign.is_ne()));
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// Halves a range that has one root inside, before which the polynomial has the sign `first`.
fn narrowed(
    simple: &Univariate,
    (mut lo, mut hi): (Rational, Rational),
    first: Option<Ordering>,
    budget: &mut Budget,
) -> Outcome<(Rational, Rational)> {
    // Neighbouring ranges share their ends, so each is halved some times, however narrow it is.
    let mut halvings = 0;
    while halvings < tuning::LEAST_ROOT_HALVINGS
        || Rational::from(&hi - &lo) << tuning::LINE_ROOT_BITS > lo
    {
        budget.spend(tuning::HALVING_WORK)?;
        let middle = Rational::from(&lo + &hi) / 2u32;
        match sign_at(simple, &middle, budget)? {
            Ordering::Equal => return Ok((middle.clone(), middle)),
            sign if Some(sign) == first => lo = middle,
            _ => hi = middle,
        }
        halvings += 1;
    }
    Ok((lo, hi))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_real_root_gets_one_narrow_range() {
        let mut budget = Budget::new(u64::MAX, &|| false);
        let factors: [&[i64]; 7] = [
            &[0, 1],
            &[-1, 3],
            &[-1, 3],
            &[-1_000_000_000_001, 3_000_000_000_000],
            &[4, 1],
            &[-2, 0, 1],
            &[1, 0, 1],
        ];
        let mut product = Univariate::constant(1);
        for factor in factors {
            let factor = Univariate::new(factor.iter().map(|&by| by.into()).collect());
            product = product.times(&factor, &mut budget).unwrap();
        }
        let mut roots = real_roots(&product, &mut budget).unwrap();
        roots.sort();
        let (third, root) = (1.0 / 3.0, 2f64.sqrt());
        let expected = [-4.0, -root, 0.0, third, third + 1e-12 / 3.0, root];
        assert_eq!(roots.len(), expected.len());
        for ((lo, hi), expected) in roots.iter().zip(expected) {
            assert!((lo.to_f64() - expected).abs() < 1e-15, "{lo}");
            assert!((hi.to_f64() - expected).abs() < 1e-15, "{hi}");
        }
    }
}
