//! A dense dual simplex with bound flipping, for many small programs over one polytope.
//!
//! The polytope is A·x = 0 with every column bounded, so any basis is dual feasible for any
//! objective, and each objective starts from the basis at which the last one ended. Rows are
//! blocks of eight lanes that are summed in a fixed order, so every instruction set gives the
//! same bits.

pub const LANES: usize = 8;
pub type Block = [f64; LANES];

const FEASIBLE: f64 = 1e-9;
const LEAST_PIVOT: f64 = 1e-11;
/// Column numbers ride in the low bits of ratios.
const COLUMN_BITS: u64 = (1 << 16) - 1;
pub const MOST_COLUMNS: usize = COLUMN_BITS as usize;

#[derive(Default)]
pub struct Simplex {
    rows: usize,
    blocks: usize,
    tableau: Vec<Block>,
    pub lower: Vec<Block>,
    pub upper: Vec<Block>,
    /// A column outside the basis sits at one bound, and `far` is the other. Both are 0 within it.
    near: Vec<Block>,
    far: Vec<Block>,
    costs: Vec<Block>,
    ratios: Vec<Block>,
    pivot_row: Vec<Block>,
    basis: Vec<usize>,
    basic_values: Vec<f64>,
    pub pivots: u64,
}

pub enum Outcome {
    /// The reduced costs prove this lower bound, and [`Simplex::point`] attains it if `optimal`.
    Bounded { bound: f64, optimal: bool },
    /// This row of the tableau cannot be zero.
    Infeasible(usize),
}

#[inline(always)]
fn total(lanes: Block) -> f64 {
    ((lanes[0] + lanes[4]) + (lanes[2] + lanes[6]))
        + ((lanes[1] + lanes[5]) + (lanes[3] + lanes[7]))
}

#[inline(always)]
fn least(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
fn dot(a: &[Block], b: &[Block]) -> f64 {
    let mut sum = [0.0; LANES];
    for (a, b) in a.iter().zip(b) {
        sum = std::array::from_fn(|lane| sum[lane] + a[lane] * b[lane]);
    }
    total(sum)
}

/// Adds a multiple of one row to another.
#[inline(always)]
pub fn add_multiple(to: &mut [Block], factor: f64, row: &[Block]) {
    for (to, from) in to.iter_mut().zip(row) {
        *to = std::array::from_fn(|lane| to[lane] + factor * from[lane]);
    }
}

impl Simplex {
    pub fn new(rows: usize, columns: usize) -> Simplex {
        let blocks = columns.div_ceil(LANES);
        let row = vec![[0.0; LANES]; blocks];
        Simplex {
            rows,
            blocks,
            tableau: vec![[0.0; LANES]; rows * blocks],
            lower: row.clone(),
            upper: row.clone(),
            near: row.clone(),
            far: row.clone(),
            costs: row.clone(),
            ratios: row.clone(),
            pivot_row: row,
            basis: vec![0; rows],
            basic_values: vec![0.0; rows],
            pivots: 0,
        }
    }

    /// Starts on a matrix that has the identity in the columns from `first_slack` on. The bounds
    /// have been set.
    #[inline(always)]
    pub fn load(&mut self, matrix: &[Block], first_slack: usize) {
        self.tableau.copy_from_slice(matrix);
        self.near.copy_from_slice(&self.lower);
        self.far.copy_from_slice(&self.upper);
        for row in 0..self.rows {
            self.basis[row] = first_slack + row;
            self.place(first_slack + row, 0.0, 0.0);
        }
    }

    #[inline(always)]
    fn place(&mut self, column: usize, near: f64, far: f64) {
        self.near.as_flattened_mut()[column] = near;
        self.far.as_flattened_mut()[column] = far;
    }

    #[inline(always)]
    pub fn bounds(&self, column: usize) -> (f64, f64) {
        (
            self.lower.as_flattened()[column],
            self.upper.as_flattened()[column],
        )
    }

    #[inline(always)]
    pub fn tighten(&mut self, column: usize, lower: f64, upper: f64) {
        self.lower.as_flattened_mut()[column] = lower;
        self.upper.as_flattened_mut()[column] = upper;
        if !self.basis.contains(&column) {
            match self.near.as_flattened()[column] <= self.far.as_flattened()[column] {
                true => self.place(column, lower, upper),
                false => self.place(column, upper, lower),
            }
        }
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[Block] {
        &self.tableau[row * self.blocks..][..self.blocks]
    }

    pub fn costs(&self) -> &[Block] {
        &self.costs
    }

    /// The first coordinates of the current vertex.
    #[inline(always)]
    pub fn point(&self, point: &mut [f64]) {
        point.copy_from_slice(&self.near.as_flattened()[..point.len()]);
        for (&column, &value) in self.basis.iter().zip(&self.basic_values) {
            if let Some(coordinate) = point.get_mut(column) {
                *coordinate = value;
            }
        }
    }

    /// The range of a row over the bounds.
    #[inline(always)]
    pub fn range(&self, row: &[Block]) -> (f64, f64) {
        let (mut lo, mut hi) = ([0.0; LANES], [0.0; LANES]);
        for ((row, lower), upper) in row.iter().zip(&self.lower).zip(&self.upper) {
            for lane in 0..LANES {
                let (a, b) = (row[lane] * lower[lane], row[lane] * upper[lane]);
                lo[lane] += least(a, b);
                hi[lane] += if a > b { a } else { b };
            }
        }
        (total(lo), total(hi))
    }

    /// Minimises `sign` times one column.
    #[inline(always)]
    pub fn minimize(&mut self, column: usize, sign: f64) -> Outcome {
        self.costs.fill([0.0; LANES]);
        if let Some(row) = self.basis.iter().position(|&basic| basic == column) {
            add_multiple(&mut self.costs, -sign, &self.tableau[row * self.blocks..]);
        }
        self.costs.as_flattened_mut()[column] += sign;
        for ((near, far), costs) in self.near.iter_mut().zip(&mut self.far).zip(&self.costs) {
            for lane in 0..LANES {
                let (a, b) = (near[lane], far[lane]);
                let better = costs[lane] * (b - a) < 0.0;
                (near[lane], far[lane]) = if better { (b, a) } else { (a, b) };
            }
        }
        let mut optimal = false;
        for _ in 0..4 * self.rows + 16 {
            let Some((row, excess)) = self.leaving() else {
                optimal = true;
                break;
            };
            match self.entering(row, excess) {
                Some(entering) => self.pivot(row, entering, excess),
                None => return Outcome::Infeasible(row),
            }
        }
        let bound = dot(&self.costs, &self.near);
        Outcome::Bounded { bound, optimal }
    }

    /// The row whose basic column is furthest beyond a bound, and by how much it is above it.
    #[inline(always)]
    fn leaving(&mut self) -> Option<(usize, f64)> {
        let (mut worst, mut greatest) = (None, FEASIBLE);
        for (row, entries) in self.tableau.chunks_exact(self.blocks).enumerate() {
            let value = -dot(entries, &self.near);
            self.basic_values[row] = value;
            let (lower, upper) = self.bounds(self.basis[row]);
            let beyond = -least(upper - value, value - lower);
            if beyond > greatest {
                (worst, greatest) = (Some((row, beyond.copysign(value - upper))), beyond);
            }
        }
        worst
    }

    /// Flips columns to their other bound, cheapest first, until one can take up what is left of
    /// the excess.
    #[inline(always)]
    fn entering(&mut self, row: usize, excess: f64) -> Option<usize> {
        let (entries, sign) = (
            &self.tableau[row * self.blocks..][..self.blocks],
            excess.signum(),
        );
        let columns = entries
            .iter()
            .zip(&self.costs)
            .zip(self.near.iter().zip(&self.far));
        for (block, (ratios, ((entries, costs), (near, far)))) in
            self.ratios.iter_mut().zip(columns).enumerate()
        {
            for lane in 0..LANES {
                let helps = sign * entries[lane] * (far[lane] - near[lane]) > 0.0;
                let size = entries[lane].abs();
                let ratio = (costs[lane].abs() + 1e-10) / size;
                let tagged = ratio.to_bits() & !COLUMN_BITS | (block * LANES + lane) as u64;
                ratios[lane] = if helps & (size > LEAST_PIVOT) {
                    f64::from_bits(tagged)
                } else {
                    f64::MAX
                };
            }
        }
        let mut left = excess.abs();
        loop {
            let mut lanes = [f64::MAX; LANES];
            for ratios in &self.ratios {
                lanes = std::array::from_fn(|lane| least(ratios[lane], lanes[lane]));
            }
            let halves: [f64; 4] = std::array::from_fn(|lane| least(lanes[lane], lanes[lane + 4]));
            let cheapest = least(least(halves[0], halves[2]), least(halves[1], halves[3]));
            if cheapest == f64::MAX {
                return None;
            }
            let column = (cheapest.to_bits() & COLUMN_BITS) as usize;
            let (near, far) = (self.near.as_flattened_mut(), self.far.as_flattened_mut());
            left -= (entries.as_flattened()[column] * (far[column] - near[column])).abs();
            if left < FEASIBLE {
                return Some(column);
            }
            std::mem::swap(&mut near[column], &mut far[column]);
            self.ratios.as_flattened_mut()[column] = f64::MAX;
        }
    }

    #[inline(always)]
    fn pivot(&mut self, row: usize, entering: usize, excess: f64) {
        self.pivots += 1;
        let leaving = std::mem::replace(&mut self.basis[row], entering);
        let (lower, upper) = self.bounds(leaving);
        match excess > 0.0 {
            true => self.place(leaving, upper, lower),
            false => self.place(leaving, lower, upper),
        }
        self.place(entering, 0.0, 0.0);
        let entries = &self.tableau[row * self.blocks..][..self.blocks];
        let divisor = entries.as_flattened()[entering];
        for (scaled, entries) in self.pivot_row.iter_mut().zip(entries) {
            *scaled = entries.map(|entry| entry / divisor);
        }
        for entries in self
            .tableau
            .chunks_exact_mut(self.blocks)
            .chain([&mut self.costs[..]])
        {
            let factor = entries.as_flattened()[entering];
            add_multiple(entries, -factor, &self.pivot_row);
        }
        self.tableau[row * self.blocks..][..self.blocks].copy_from_slice(&self.pivot_row);
    }
}
