//! Which products of signs get a sum of squares, and in which monomials.

use super::{
    NormalForms, Reach, Sign,
    products::{Product, products},
};
use crate::{
    algebra::ideal::{Budget, Halt, Monomial, Multivariate, Outcome, require},
    tuning,
};

/// A product of signs, and the polynomials whose combinations are squared beside it.
pub struct Block {
    pub product: Product,
    pub basis: Vec<Multivariate>,
}

/// A symbol, and its greatest exponent in a term.
type Cap = (usize, u32);

/// With all monomials within reach, or if those are too many, with no higher powers of each symbol
/// than the signs call for.
pub fn blocks(
    signs: &[Sign],
    symbols: &[usize],
    forms: &mut NormalForms,
    reach: Reach,
    budget: &mut Budget,
) -> Outcome<Vec<Block>> {
    let loose = Vec::from_iter(symbols.iter().map(|&symbol| (symbol, reach.degree)));
    match within(signs, &loose, forms, reach, budget) {
        Err(Halt::Beyond) => {}
        other => return other,
    }
    let polynomials = || signs.iter().map(|sign| &sign.polynomial);
    let degree = polynomials().map(Multivariate::degree).fold(0, u32::max);
    let cap = |&symbol: &usize| {
        let exponents = polynomials().map(|polynomial| polynomial.degree_in(symbol));
        (
            symbol,
            exponents.fold(2, u32::max) + reach.degree.saturating_sub(degree),
        )
    };
    within(
        signs,
        &Vec::from_iter(symbols.iter().map(cap)),
        forms,
        reach,
        budget,
    )
}

/// A block for each product of different signs, until there are enough weights. Each single sign must get one.
fn within(
    signs: &[Sign],
    caps: &[Cap],
    forms: &mut NormalForms,
    reach: Reach,
    budget: &mut Budget,
) -> Outcome<Vec<Block>> {
    let monomials = standard_monomials(caps, forms, reach)?;
    let (mut blocks, mut weights) = (Vec::new(), 0);
    let few = Reach {
        weights: tuning::GRAM_BLOCKS,
        ..reach
    };
    for product in products(signs, few, false, budget)? {
        let polynomial = &product.polynomial;
        let fits = |monomial: &&Monomial| {
            let is_below = |&(symbol, cap): &Cap| {
                2 * monomial.exponent(symbol) <= cap.saturating_sub(polynomial.degree_in(symbol))
            };
            2 * monomial.degree() <= reach.degree.saturating_sub(polynomial.degree())
                && caps.iter().all(is_below)
        };
        let fitting = monomials.iter().filter(fits);
        let basis = Vec::from_iter(fitting.map(|monomial| Multivariate::term(*monomial, 1)));
        weights += basis.len() * (basis.len() + 1) / 2;
        if weights > reach.weights {
            require(product.factors.len() > 1)?;
            break;
        }
        if !forms.of(polynomial, budget)?.is_empty() {
            blocks.push(Block { product, basis });
        }
    }
    Ok(blocks)
}

/// Those whose squares are within reach, in descending order. So 1 is the last.
fn standard_monomials(caps: &[Cap], forms: &NormalForms, reach: Reach) -> Outcome<Vec<Monomial>> {
    let mut all = vec![Monomial::ONE];
    for &(symbol, cap) in caps {
        let mut next = 0;
        while let Some(lower) = all.get(next) {
            let raised = lower.times(&Monomial::power(symbol, 1));
            let fits = 2 * raised.degree() <= reach.degree && 2 * raised.exponent(symbol) <= cap;
            if fits && forms.is_standard(&raised) {
                all.push(raised);
            }
            require(all.len() * all.len() <= 2 * reach.weights)?;
            next += 1;
        }
    }
    all.sort_unstable_by(|a, b| b.cmp(a));
    Ok(all)
}
