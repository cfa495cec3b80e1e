//! Certificates in which each product of signs stands with any sum of squares.
//!
//! Such a sum is bᵀ·G·b for some polynomials b and a positive semidefinite Gram matrix G. Those are
//! found in doubles, and rounded to fractions that solve the equations exactly (Peyrl and Parrilo 2008).
//! That needs G to be definite, which in a tight problem it is not. So first the b are replaced by fewer
//! that span the range of G, whose coefficients are guessed as simple fractions: facial reduction.

use super::{
    NormalForms, Reach, Sign, Term,
    blocks::{Block, blocks},
    dense::Dense,
    face::{as_squares, range_of},
    forms::equations,
    interior::{self, Equation, Place},
    rows::{Echelon, Row},
};
use crate::{
    algebra::ideal::{Budget, Multivariate, Outcome, require},
    tuning,
};
use rug::{Integer, Rational};

/// Terms that add up to zero, with squares in these symbols.
pub fn by_squares(
    signs: &[Sign],
    symbols: &[usize],
    forms: &mut NormalForms,
    reach: Reach,
    budget: &mut Budget,
) -> Outcome<Option<Vec<Term>>> {
    let mut blocks = blocks(signs, symbols, forms, reach, budget)?;
    // Each round leaves the bases smaller.
    loop {
        blocks.retain(|block| !block.basis.is_empty());
        if blocks.is_empty() {
            return Ok(None);
        }
        let mut system = System::new(&blocks, forms, budget)?;
        if system.prune(&mut blocks, budget)? {
            continue;
        }
        let echelon = Echelon::of(&system.rows, budget)?;
        let sizes = Vec::from_iter(blocks.iter().map(|block| block.basis.len()));
        let Some(grams) = interior::solve(&sizes, system.in_doubles(&echelon), budget)? else {
            return Ok(None);
        };
        let mut has_shrunk = false;
        for ((block, gram), scales) in blocks.iter_mut().zip(&grams).zip(&system.scales) {
            let Some(basis) = range_of(gram, scales, &block.basis) else {
                return Ok(None);
            };
            has_shrunk |= basis.len() < block.basis.len();
            block.basis = basis;
        }
        if !has_shrunk {
            return terms(&blocks, system.rounded(&grams, &echelon), budget);
        }
    }
}

/// The equations in the entries of the Gram matrices, on and below their diagonals.
struct System {
    places: Vec<Place>,
    rows: Vec<Row>,
    /// For each polynomial of each basis, the factor that brings its square's term to a size near 1.
    /// The matrices in doubles are for the scaled polynomials.
    scales: Vec<Vec<f64>>,
}

impl System {
    fn new(blocks: &[Block], forms: &mut NormalForms, budget: &mut Budget) -> Outcome<System> {
        let (mut places, mut columns) = (Vec::new(), Vec::new());
        let mut scales = vec![Vec::new(); blocks.len()];
        for (block, Block { product, basis }) in blocks.iter().enumerate() {
            for (row, first) in basis.iter().enumerate() {
                let partial = product.polynomial.times(first, budget)?;
                for (column, second) in basis[..=row].iter().enumerate() {
                    let count = Integer::from(if row == column { 1 } else { 2 });
                    let term = partial.times(second, budget)?.scaled(&count);
                    columns.push(forms.of(&term, budget)?);
                    places.push(Place { block, row, column });
                }
                let square = columns[columns.len() - 1].values();
                let size = square.map(|by| by.to_f64().abs()).reduce(f64::max);
                let scale = size.unwrap_or(1.0).sqrt().recip();
                require(scale.is_normal())?;
                scales[block].push(scale);
            }
        }
        Ok(System {
            places,
            rows: equations(&columns),
            scales,
        })
    }

    /// Takes out of the bases each polynomial whose diagonal entry an equation forces to zero, and says
    /// whether there was one. It leaves the system unfit for the new bases.
    fn prune(&mut self, blocks: &mut [Block], budget: &mut Budget) -> Outcome<bool> {
        let all = |block: &Block| vec![true; block.basis.len()];
        let mut is_kept = Vec::from_iter(blocks.iter().map(all));
        let count = self.rows.len();
        loop {
            let before = self.rows.len();
            for row in &mut self.rows {
                budget.spend(1 + row.0.len() as u64)?;
                row.0.retain(|entry| {
                    let Place { block, row, column } = self.places[entry.0];
                    is_kept[block][row] && is_kept[block][column]
                });
                let mut places = row.0.iter().map(|entry| self.places[entry.0]);
                if row.has_one_sign() && places.clone().all(|place| place.row == place.column) {
                    (&mut places).for_each(|place| is_kept[place.block][place.row] = false);
                    row.0.clear();
                }
            }
            self.rows.retain(|row| !row.0.is_empty());
            if self.rows.len() == before {
                break;
            }
        }
        for (block, is_kept) in blocks.iter_mut().zip(is_kept) {
            let mut is_kept = is_kept.into_iter();
            block.basis.retain(|_| is_kept.next() == Some(true));
        }
        Ok(self.rows.len() < count)
    }

    fn scale(&self, Place { block, row, column }: Place) -> f64 {
        self.scales[block][row] * self.scales[block][column]
    }

    /// The independent equations, each with 1 for its greatest coefficient.
    fn in_doubles(&self, echelon: &Echelon) -> Vec<Equation> {
        let equation = |&origin: &usize| {
            let mut equation = Equation::new();
            for (position, by) in &self.rows[origin].0 {
                let place = self.places[*position];
                let mirrored = Place {
                    row: place.column,
                    column: place.row,
                    ..place
                };
                let by = by.to_f64() * self.scale(place);
                match place.row == place.column {
                    true => equation.push((place, by)),
                    false => equation.extend([(place, by / 2.0), (mirrored, by / 2.0)]),
                }
            }
            let greatest = equation
                .iter()
                .map(|entry| entry.1.abs())
                .fold(0.0, f64::max);
            equation.iter_mut().for_each(|entry| entry.1 /= greatest);
            equation
        };
        echelon.origins.iter().map(equation).collect()
    }

    /// Lower triangles near the `grams` that solve the equations exactly.
    fn rounded(&self, grams: &[Dense], echelon: &Echelon) -> Vec<Vec<Vec<Rational>>> {
        let entry = |&place: &Place| {
            let value = grams[place.block][(place.row, place.column)] * self.scale(place);
            let short = rug::Float::with_val(tuning::GRAM_BITS, value);
            short.to_rational().unwrap_or_default()
        };
        let mut values = Vec::from_iter(self.places.iter().map(entry));
        for (row, &pivot) in echelon.rows.iter().zip(&echelon.pivots) {
            let terms = row
                .0
                .iter()
                .map(|(column, by)| values[*column].clone() * by);
            let excess: Rational = terms.sum();
            values[pivot] -= excess / row.at(pivot).expect("it has its pivot");
        }
        let blank = |gram: &Dense| vec![Vec::new(); gram.size];
        let mut triangles = Vec::from_iter(grams.iter().map(blank));
        for (place, value) in self.places.iter().zip(values) {
            triangles[place.block][place.row].push(value);
        }
        triangles
    }
}

/// `None` unless all the matrices are positive definite.
fn terms(
    blocks: &[Block],
    triangles: Vec<Vec<Vec<Rational>>>,
    budget: &mut Budget,
) -> Outcome<Option<Vec<Term>>> {
    let mut terms = Vec::new();
    for (block, triangle) in blocks.iter().zip(triangles) {
        let Some(squares) = as_squares(triangle, &block.basis, budget)? else {
            return Ok(None);
        };
        terms.extend(squares.into_iter().map(|(weight, root)| Term {
            weight,
            factors: block.product.factors.clone(),
            root: (root != Multivariate::constant(1)).then_some(root),
        }));
    }
    Ok(Some(terms))
}
