//! Certificates whose terms are products of the signs: those of Farkas, and of Handelman (1988).

use super::{NormalForms, Reach, Sign, Term, forms::equations, ray::ray};
use crate::algebra::ideal::{Budget, Multivariate, Outcome};

pub struct Product {
    /// Positions in the list of signs, ascending.
    pub factors: Vec<usize>,
    pub polynomial: Multivariate,
}

/// Terms that add up to zero. One of them is strict, if that can be had.
pub fn by_products(
    signs: &[Sign],
    forms: &mut NormalForms,
    reach: Reach,
    budget: &mut Budget,
) -> Outcome<Option<Vec<Term>>> {
    let (mut kept, mut columns, mut are_strict) = (Vec::new(), Vec::new(), Vec::new());
    for product in products(signs, reach, true, budget)? {
        let form = forms.of(&product.polynomial, budget)?;
        let is_strict = product.factors.iter().all(|&sign| signs[sign].is_strict);
        // That a product in the ideal is zero is no news.
        if is_strict || product.factors.len() == 1 || !form.is_empty() {
            kept.push(product.factors);
            columns.push(form);
            are_strict.push(is_strict);
        }
    }
    let weights = ray(equations(&columns), &are_strict, budget)?;
    let term = |(column, weight): (usize, _)| Term {
        weight,
        factors: kept[column].clone(),
        root: None,
    };
    Ok(weights.map(|weights| weights.into_iter().map(term).collect()))
}

/// 1, the signs, and as many of their products as are within reach, those of few factors first.
pub fn products(
    signs: &[Sign],
    reach: Reach,
    may_repeat: bool,
    budget: &mut Budget,
) -> Outcome<Vec<Product>> {
    let mut all = vec![Product {
        factors: Vec::new(),
        polynomial: Multivariate::constant(1),
    }];
    all.extend(signs.iter().enumerate().map(|(position, sign)| Product {
        factors: vec![position],
        polynomial: sign.polynomial.clone(),
    }));
    let mut next = 1;
    while next < all.len() {
        let last = all[next].factors.last().expect("only the first has none");
        for (position, sign) in signs
            .iter()
            .enumerate()
            .skip(last + usize::from(!may_repeat))
        {
            let degrees = [&all[next].polynomial, &sign.polynomial].map(Multivariate::degree);
            let fits = !degrees.contains(&0) && degrees[0] + degrees[1] <= reach.degree;
            if fits && all.len() < reach.weights {
                all.push(Product {
                    factors: [&all[next].factors[..], &[position]].concat(),
                    polynomial: all[next].polynomial.times(&sign.polynomial, budget)?,
                });
            }
        }
        next += 1;
    }
    Ok(all)
}
