//! From a Gram matrix to polynomials: those that span its range, and those whose squares it adds up.

use super::{
    dense::Dense,
    forms::{Form, cleared},
};
use crate::{
    algebra::ideal::{Budget, Multivariate, Outcome, budget::words},
    expression::exact::simplest,
    tuning,
};
use rug::Rational;

/// Combinations of the `basis` that span the range of a matrix, which is for the basis times the
/// `scales`. `None` if their coefficients do not look like simple fractions.
pub fn range_of(gram: &Dense, scales: &[f64], basis: &[Multivariate]) -> Option<Vec<Multivariate>> {
    // Gauss and Jordan's elimination, with the greatest pivots first, as long as they are not noise.
    let mut swept = gram.clone();
    let mut others = Vec::from_iter(0..gram.size);
    let mut pivots = Vec::new();
    let size = |swept: &Dense, row: usize| swept[(row, row)];
    while let Some(&pivot) =
        (others.iter()).max_by(|&&a, &&b| size(&swept, a).total_cmp(&size(&swept, b)))
        && size(&swept, pivot) > tuning::GRAM_NOISE
    {
        let own = swept.row(pivot).to_vec();
        for row in (0..gram.size).filter(|&row| row != pivot) {
            swept.add_to_row(row, -swept[(row, pivot)] / own[pivot], &own);
        }
        others.retain(|&other| other != pivot);
        pivots.push(pivot);
    }
    pivots.sort_unstable();

    let polynomial = |&pivot: &usize| {
        let mut parts = vec![(Rational::from(1), &basis[pivot])];
        for &other in &others {
            let share = swept[(pivot, other)] / size(&swept, pivot);
            parts.push((
                recognised(share, scales[other] / scales[pivot])?,
                &basis[other],
            ));
        }
        Some(cleared(&combination(parts)))
    };
    pivots.iter().map(polynomial).collect()
}

/// The fraction that `share` times `scale` stands for, where the share has an error of its own.
fn recognised(share: f64, scale: f64) -> Option<Rational> {
    tuning::GRAM_ERRORS.into_iter().find_map(|error| {
        let [lo, hi] = [share - error, share + error].map(|end| Rational::from_f64(end * scale));
        let fraction = simplest(lo?, hi?);
        let chance = error * scale * fraction.denom().to_f64().powi(2);
        (fraction == 0 || chance < tuning::GRAM_CHANCE).then_some(fraction)
    })
}

fn combination<'a>(parts: impl IntoIterator<Item = (Rational, &'a Multivariate)>) -> Form {
    let mut form = Form::new();
    for (weight, polynomial) in parts {
        for (monomial, by) in polynomial.terms() {
            *form.entry(*monomial).or_default() += weight.clone() * by;
        }
    }
    form.retain(|_, by| *by != 0);
    form
}

/// Weights and roots, by the factorisation LDLᵀ of a lower `triangle`. The last root is a multiple of
/// the last of the `basis`. `None` unless the matrix is positive definite.
pub fn as_squares(
    mut triangle: Vec<Vec<Rational>>,
    basis: &[Multivariate],
    budget: &mut Budget,
) -> Outcome<Option<Vec<(Rational, Multivariate)>>> {
    let mut squares = Vec::new();
    for pivot in 0..basis.len() {
        let column = Vec::from_iter(triangle[pivot..].iter().map(|row| row[pivot].clone()));
        let weight = &column[0];
        if *weight <= 0 {
            return Ok(None);
        }
        let length = words(weight.numer());
        budget.products(10 * column.len() * column.len(), length, length)?;
        let shares = Vec::from_iter(column.iter().map(|entry| Rational::from(entry / weight)));
        for (row, share) in triangle[pivot..].iter_mut().zip(&shares) {
            for (entry, by) in row[pivot..].iter_mut().zip(&column) {
                *entry -= Rational::from(share * by);
            }
        }
        let form = combination(shares.into_iter().zip(&basis[pivot..]));
        let root = cleared(&form);
        if let Some((monomial, whole)) = root.terms().first() {
            let shrinking = form[monomial].clone() / whole;
            squares.push((shrinking.square() * weight, root));
        }
    }
    Ok(Some(squares))
}
