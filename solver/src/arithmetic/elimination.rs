//! Sparse Gaussian elimination, kept as a program of row operations that the checker can follow.

use super::real::Real;
use crate::tuning;
use miranda_traces::Derivation;

/// Entries by column.
pub type SparseRow<R> = Vec<(u32, R)>;

#[derive(Clone)]
pub struct Line<R> {
    /// Multiples of input rows and, counting on after those, of earlier lines.
    pub terms: Vec<(usize, R)>,
    /// What the line is, its pivot first.
    pub entries: SparseRow<R>,
    /// The size of what rounding has left in each eliminated column.
    pub residues: SparseRow<R>,
}

pub struct Program<R> {
    pub inputs: usize,
    pub lines: Vec<Line<R>>,
}

/// Multipliers drop a few bits, which shortens the certificate.
fn short<R: Real>(multiplier: &R) -> R {
    multiplier.shorten(R::bits() - tuning::MULTIPLIER_DROPPED_BITS)
}

impl<R: Real> Program<R> {
    /// Brings the rows to echelon form, taking columns in `order`, with partial pivoting on
    /// columns weighted by `scales`. Counts its operations in `work`.
    pub fn echelon(
        rows: &[SparseRow<R>],
        order: &[u32],
        scales: &[R],
        work: &mut u64,
    ) -> Option<Self> {
        let mut place = vec![0; order.len()];
        order
            .iter()
            .enumerate()
            .for_each(|(at, &column)| place[column as usize] = at as u32);
        // Each line under way waits at its leading column, with its entries in the given order.
        let mut waiting: Vec<Vec<Line<R>>> = vec![Vec::new(); order.len() + 1];
        let lead = |line: &Line<R>| {
            line.entries
                .first()
                .map_or(order.len(), |e| place[e.0 as usize] as usize)
        };
        for (input, row) in rows.iter().enumerate() {
            let mut entries: SparseRow<R> =
                row.iter().filter(|e| !e.1.is_zero()).cloned().collect();
            entries.sort_unstable_by_key(|entry| place[entry.0 as usize]);
            let line = Line {
                terms: vec![(input, R::of(1.0))],
                entries,
                residues: Vec::new(),
            };
            waiting[lead(&line)].push(line);
        }
        let (mut lines, mut operations, mut spare) =
            (Vec::with_capacity(2 * rows.len()), 0, Vec::new());
        for at in 0..order.len() {
            let mut candidates = std::mem::take(&mut waiting[at]);
            let Some(pivot) = choose_pivot(&candidates, scales) else {
                continue;
            };
            let pivot = candidates.swap_remove(pivot);
            for mut line in candidates {
                line.eliminate(&pivot, rows.len() + lines.len(), &place, &mut spare);
                operations += line.entries.len() + tuning::LINE_OVERHEAD;
                waiting[lead(&line)].push(line);
            }
            lines.push(pivot);
            if operations > tuning::ELIMINATION_OPERATIONS {
                return None;
            }
        }
        *work += (operations / 2 + tuning::LINE_OVERHEAD * rows.len()) as u64;
        lines.append(&mut waiting[order.len()]);
        let inputs = rows.len();
        Some(Program { inputs, lines })
    }

    /// Appends back substitution to a square echelon form, so that the last lines are the rows of
    /// the identity. Returns each column's line, or `None` if the matrix is singular.
    pub fn complete(&mut self) -> Option<Vec<usize>> {
        let mut line_of = vec![0; self.inputs];
        for upper in (0..self.inputs).rev() {
            let ((column, pivot), rest) = self.lines[upper].entries.split_first()?;
            let scale = short(&R::of(1.0).div(pivot));
            let mut line = Line {
                terms: vec![(self.inputs + upper, scale.clone())],
                entries: vec![(*column, pivot.mul(&scale))],
                residues: Vec::new(),
            };
            for (other, entry) in rest {
                let (solved, entry) = (line_of[*other as usize], entry.mul(&scale));
                let diagonal = &self.lines[solved].entries[0].1;
                let multiplier = short(&entry.div(diagonal).neg());
                line.residues
                    .push((*other, entry.add(&multiplier.mul(diagonal)).abs()));
                line.terms.push((self.inputs + solved, multiplier));
            }
            if scale.is_zero() {
                return None;
            }
            line_of[*column as usize] = self.lines.len();
            self.lines.push(line);
        }
        Some(line_of)
    }

    /// The same inverse as `line_of` picks out, with each row written directly in the input rows.
    /// Its errors do not build up from line to line.
    pub fn dense(&self, line_of: &[usize], rows: &[SparseRow<R>]) -> Program<R> {
        let column = |input: usize| {
            let unit: Vec<_> = (0..self.inputs)
                .map(|i| R::of(f64::from(i == input)))
                .collect();
            self.apply(&unit)
        };
        let columns: Vec<_> = (0..self.inputs).map(column).collect();
        let line = |(own, &line): (usize, &usize)| {
            let mut terms: Vec<_> = columns
                .iter()
                .map(|column| short(&column[line]))
                .enumerate()
                .collect();
            terms.retain(|term| !term.1.is_zero());
            let mut product = vec![R::zero(); self.inputs];
            for (input, multiplier) in &terms {
                for (column, entry) in &rows[*input] {
                    product[*column as usize] =
                        product[*column as usize].add(&entry.mul(multiplier));
                }
            }
            let entries = vec![(own as u32, std::mem::replace(&mut product[own], R::zero()))];
            let residues = (0..).zip(product.iter().map(R::abs)).collect();
            Line {
                terms,
                entries,
                residues,
            }
        };
        Program {
            inputs: self.inputs,
            lines: line_of.iter().enumerate().map(line).collect(),
        }
    }

    /// The value of each line, given a value for each input row.
    pub fn apply(&self, inputs: &[R]) -> Vec<R> {
        self.run(inputs, |_| R::zero(), |value, by| value.mul(by))
    }

    /// How far each line may be from its entries, given as much for each input row, when no column
    /// is beyond its radius.
    pub fn spread(&self, inputs: &[R], radii: &[R]) -> Vec<R> {
        let residue =
            |sum: R, (column, size): &(u32, R)| sum.add(&size.mul(&radii[*column as usize]));
        let residues = |line: &Line<R>| line.residues.iter().fold(R::zero(), residue);
        self.run(inputs, residues, |value, by| value.mul(&by.abs()))
    }

    fn run(
        &self,
        inputs: &[R],
        start: impl Fn(&Line<R>) -> R,
        times: impl Fn(&R, &R) -> R,
    ) -> Vec<R> {
        let mut values: Vec<R> = Vec::with_capacity(self.lines.len());
        for line in &self.lines {
            let source = |source: usize| {
                inputs
                    .get(source)
                    .unwrap_or_else(|| &values[source - self.inputs])
            };
            let sum = line.terms.iter().fold(start(line), |sum, (from, by)| {
                sum.add(&times(source(*from), by))
            });
            values.push(sum);
        }
        values
    }

    pub fn size(&self) -> usize {
        self.lines
            .iter()
            .map(|line| line.terms.len() + line.residues.len())
            .sum()
    }
}

impl<R: Real> Line<R> {
    /// Removes the leading entry with a multiple of `pivot`, which is known as `source`.
    fn eliminate(
        &mut self,
        pivot: &Line<R>,
        source: usize,
        place: &[u32],
        merged: &mut SparseRow<R>,
    ) {
        let ((column, leading), divisor) = (&self.entries[0], &pivot.entries[0].1);
        let multiplier = short(&leading.div(divisor).neg());
        self.residues
            .push((*column, leading.add(&multiplier.mul(divisor)).abs()));
        merged.clear();
        let mut own = self.entries.drain(..).skip(1).peekable();
        for (column, entry) in &pivot.entries[1..] {
            while let Some(earlier) = own.next_if(|e| place[e.0 as usize] < place[*column as usize])
            {
                merged.push(earlier);
            }
            let added = entry.mul(&multiplier);
            let sum = own
                .next_if(|e| e.0 == *column)
                .map_or(added.clone(), |e| e.1.add(&added));
            if !sum.is_zero() {
                merged.push((*column, sum));
            }
        }
        merged.extend(own);
        std::mem::swap(&mut self.entries, merged);
        self.terms.push((source, multiplier));
    }

    /// `source` gives the certificate's number for an input row or line.
    pub fn derivation(&self, source: impl Fn(usize) -> usize, absorbing: bool) -> Derivation {
        let absorbed = self.residues.iter().filter(|_| absorbing);
        Derivation {
            terms: self
                .terms
                .iter()
                .map(|(from, by)| (source(*from), by.to_dyadic()))
                .collect(),
            absorbed: absorbed.map(|residue| residue.0 as usize).collect(),
        }
    }
}

/// The shortest of the lines whose leading entry is nearly the weightiest.
fn choose_pivot<R: Real>(candidates: &[Line<R>], scales: &[R]) -> Option<usize> {
    if candidates.len() < 2 {
        return (!candidates.is_empty()).then_some(0);
    }
    let merit = |line: &Line<R>| {
        let weighted = |(column, entry): &(u32, R)| entry.abs().mul(&scales[*column as usize]);
        let norm = line
            .entries
            .iter()
            .fold(R::zero(), |norm, entry| norm.greatest(&weighted(entry)));
        line.entries[0]
            .1
            .abs()
            .div(&norm.times((line.entries.len() as f64).sqrt()))
    };
    let (mut best, mut greatest) = (0, R::zero());
    for (position, line) in candidates.iter().enumerate() {
        let merit = merit(line);
        if merit > greatest {
            (best, greatest) = (position, merit);
        }
    }
    Some(best)
}
