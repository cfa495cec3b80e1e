//! Reduces polynomials modulo a prime, and notes which rows that took.
//!
//! As in Faugère's F4, each monomial is a column, and the row that cancels it is worked out once
//! and then serves every polynomial.

use super::{
    budget::{Budget, Outcome, require},
    modular::Prime,
    monomial::Monomial,
    multivariate::Multivariate,
};
use std::collections::{BinaryHeap, HashMap};

/// Limits on memory: a column takes about 250 bytes, and an entry of a row 4.
const MOST_COLUMNS: usize = 200_000;
const MOST_ENTRIES: usize = 12_000_000;

const PRIME: Prime = Prime::FIRST;

/// A polynomial modulo the first prime, from the greatest monomial down.
pub type Image = Vec<(Monomial, u64)>;

/// An element, by its position, times a monomial.
pub type Row = (usize, Monomial);

pub fn image(polynomial: &Multivariate) -> Image {
    let terms = polynomial.terms().iter();
    let residues = terms.map(|(monomial, by)| (*monomial, PRIME.residue(by)));
    residues.filter(|term| term.1 != 0).collect()
}

pub fn monic(mut image: Image) -> Image {
    if let Some(&(_, head)) = image.first() {
        let inverse = PRIME.multiplier(PRIME.inverse(head));
        for term in &mut image {
            term.1 = inverse.add_to(0, term.1);
        }
    }
    image
}

/// The terms of a product, with like ones not yet added up.
pub fn product(left: &Image, right: &Image) -> Image {
    let multiple = |&(first, a): &(Monomial, u64)| {
        let term = move |(second, b): &(Monomial, u64)| (first.times(second), PRIME.product(a, *b));
        right.iter().map(term)
    };
    left.iter().flat_map(multiple).collect()
}

struct Column {
    monomial: Monomial,
    /// The element whose multiple cancels this monomial, and the columns of that multiple's tail.
    row: Option<(usize, Vec<u32>)>,
}

#[derive(Default)]
pub struct Reducer {
    /// The elements whose multiples cancel terms, the first that fits being taken.
    divisors: Vec<(usize, Monomial)>,
    numbers: HashMap<Monomial, u32>,
    columns: Vec<Column>,
    entries: usize,
    /// The polynomial under way: a value for each column that is in the queue.
    values: Vec<Option<u64>>,
    queue: BinaryHeap<(Monomial, u32)>,
}

impl Reducer {
    pub fn new(divisors: Vec<(usize, Monomial)>) -> Self {
        Reducer {
            divisors,
            ..Reducer::default()
        }
    }

    /// Lets an element cancel its own leading monomial, though no multiple of that.
    pub fn add_pivot(&mut self, element: usize, images: &[Image]) {
        let column = self.column(images[element][0].0);
        self.set_row(column, element, images);
    }

    /// The remainder of a sum of terms, and the rows that were subtracted. `images` are monic.
    pub fn reduce(
        &mut self,
        terms: impl IntoIterator<Item = (Monomial, u64)>,
        images: &[Image],
        budget: &mut Budget,
    ) -> Outcome<(Image, Vec<Row>)> {
        // A reduction that was halted has left its terms behind.
        for (_, column) in self.queue.drain() {
            self.values[column as usize] = None;
        }
        let one = PRIME.multiplier(1);
        for (monomial, value) in terms {
            budget.spend(5)?;
            let column = self.column(monomial);
            let sum = self.values[column as usize];
            if sum.is_none() {
                self.queue.push((monomial, column));
            }
            self.values[column as usize] = Some(one.add_to(sum.unwrap_or(0), value));
        }
        let (mut remainder, mut rows) = (Vec::new(), Vec::new());
        while let Some((monomial, column)) = self.queue.pop() {
            let value = self.values[column as usize].take().unwrap_or(0);
            if value == 0 {
                continue;
            }
            self.find_row(column, images, budget)?;
            match self.subtract_row(column, value, images) {
                None => remainder.push((monomial, value)),
                Some(element) => {
                    budget.spend(images[element].len() as u64 / 3)?;
                    rows.push((element, monomial.over(&images[element][0].0)));
                }
            }
        }
        Ok((remainder, rows))
    }

    fn column(&mut self, monomial: Monomial) -> u32 {
        *self.numbers.entry(monomial).or_insert_with(|| {
            let row = None;
            self.columns.push(Column { monomial, row });
            self.values.push(None);
            self.columns.len() as u32 - 1
        })
    }

    fn find_row(&mut self, column: u32, images: &[Image], budget: &mut Budget) -> Outcome<()> {
        budget.spend(15)?;
        let Column { monomial, row } = &self.columns[column as usize];
        if row.is_some() {
            return Ok(());
        }
        budget.spend(self.divisors.len() as u64 / 6)?;
        let mut divisors = self.divisors.iter();
        if let Some(&(element, _)) = divisors.find(|divisor| divisor.1.divides(monomial)) {
            budget.spend(4 * images[element].len() as u64)?;
            require(self.columns.len() <= MOST_COLUMNS && self.entries <= MOST_ENTRIES)?;
            self.set_row(column, element, images);
        }
        Ok(())
    }

    fn set_row(&mut self, column: u32, element: usize, images: &[Image]) {
        let image = &images[element];
        let shift = self.columns[column as usize].monomial.over(&image[0].0);
        let tail = image[1..].iter();
        let tail = tail.map(|term| self.column(term.0.times(&shift))).collect();
        self.columns[column as usize].row = Some((element, tail));
        self.entries += image.len();
    }

    /// Cancels `value` in a column, if that has a row. Returns the row's element.
    fn subtract_row(&mut self, column: u32, value: u64, images: &[Image]) -> Option<usize> {
        let (element, tail) = self.columns[column as usize].row.as_ref()?;
        let factor = PRIME.multiplier(PRIME.negative(value));
        for (&column, term) in tail.iter().zip(&images[*element][1..]) {
            let sum = &mut self.values[column as usize];
            if sum.is_none() {
                let monomial = self.columns[column as usize].monomial;
                self.queue.push((monomial, column));
            }
            *sum = Some(factor.add_to(sum.unwrap_or(0), term.1));
        }
        Some(*element)
    }
}
