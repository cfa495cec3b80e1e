//! The real roots of a polynomial over the integers, by bisection and Descartes' rule of signs
//! (Collins and Akritas, 1976).

use crate::{
    algebra::ideal::{Budget, Outcome, Univariate, words},
    tuning,
};
use rug::{Integer, Rational};
use std::cmp::Ordering;

/// A range that has just one root of a polynomial inside, or is that root.
pub struct Root {
    pub lo: Rational,
    pub hi: Rational,
    polynomial: Univariate,
    /// The polynomial's sign just above `lo`.
    first: Ordering,
}

/// A narrow range around each root of a polynomial that has no multiple one, in no order.
pub fn real_roots(simple: &Univariate, budget: &mut Budget) -> Outcome<Vec<Root>> {
    match simple.coefficients() {
        [] | [_] => return Ok(Vec::new()),
        [constant, slope] => {
            let root = -Rational::from((constant.clone(), slope.clone()));
            return Ok(vec![Root::exactly(root)]);
        }
        _ => {}
    }
    let mut roots = positive_roots(simple, budget)?;
    let terms = simple.coefficients().iter().enumerate();
    let mirrored = terms.map(|(power, by)| by.clone() * [1, -1][power % 2]);
    for root in positive_roots(&Univariate::new(mirrored.collect()), budget)? {
        roots.push(Root {
            lo: -root.hi,
            hi: -root.lo,
            polynomial: simple.clone(),
            first: root.first.reverse(),
        });
    }
    if simple.coefficients()[0] == 0 {
        roots.push(Root::exactly(Rational::new()));
    }
    for root in &mut roots {
        // Neighbouring ranges share their ends, so each is halved, however narrow it is.
        for _ in 0..tuning::LEAST_ROOT_HALVINGS {
            root.halve(budget)?;
        }
        while root.is_wider_than(tuning::LINE_ROOT_BITS) {
            root.halve(budget)?;
        }
    }
    Ok(roots)
}

/// Narrows the ranges of neighbouring roots until they are apart, unless they seem to be one root.
pub fn separate(roots: &mut [Root], budget: &mut Budget) -> Outcome<()> {
    roots.sort_by(|a, b| a.lo.cmp(&b.lo));
    for position in 1..roots.len() {
        let pair = &mut roots[position - 1..=position];
        let is_wide = |root: &Root| root.is_wider_than(tuning::SEPARATING_BITS);
        while pair[0].hi >= pair[1].lo && pair[1].hi >= pair[0].lo && pair.iter().any(is_wide) {
            pair[0].halve(budget)?;
            pair[1].halve(budget)?;
        }
    }
    Ok(())
}

impl Root {
    fn exactly(at: Rational) -> Root {
        Root {
            lo: at.clone(),
            hi: at,
            polynomial: Univariate::default(),
            first: Ordering::Equal,
        }
    }

    /// Whether its width is above 2^-`bits` of its size.
    fn is_wider_than(&self, bits: u32) -> bool {
        (Rational::from(&self.hi - &self.lo) << bits) > self.lo.clone().abs()
    }

    fn halve(&mut self, budget: &mut Budget) -> Outcome<()> {
        budget.spend(tuning::HALVING_WORK)?;
        let middle = Rational::from(&self.lo + &self.hi) / 2u32;
        match sign_at(&self.polynomial, &middle, budget)? {
            Ordering::Equal => *self = Root::exactly(middle),
            sign if sign == self.first => self.lo = middle,
            _ => self.hi = middle,
        }
        Ok(())
    }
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

fn positive_roots(simple: &Univariate, budget: &mut Budget) -> Outcome<Vec<Root>> {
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
                roots.push(Root {
                    lo,
                    hi,
                    polynomial: simple.clone(),
                    first: first.unwrap_or(Ordering::Equal),
                });
            }
            _ => {
                let middle = Rational::from(&lo + &hi) / 2u32;
                let terms = local.iter().zip((0..local.len() as u32).rev());
                let lower = Vec::from_iter(terms.map(|(by, shift)| Integer::from(by << shift)));
                let upper = shifted(lower.clone());
                if upper[0] == 0 {
                    roots.push(Root::exactly(middle.clone()));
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
        let mut roots =
            real_roots(&product.square_free(&mut budget).unwrap(), &mut budget).unwrap();
        separate(&mut roots, &mut budget).unwrap();
        let (third, root) = (1.0 / 3.0, 2f64.sqrt());
        let expected = [-4.0, -root, 0.0, third, third + 1e-12 / 3.0, root];
        assert_eq!(roots.len(), expected.len());
        for (Root { lo, hi, .. }, expected) in roots.iter().zip(expected) {
            assert!((lo.to_f64() - expected).abs() < 1e-15, "{lo}");
            assert!((hi.to_f64() - expected).abs() < 1e-15, "{hi}");
        }
    }
}
