//! Which unknowns of a patch are free, and the preconditioner that solves its basis for the others.

use crate::{
    arithmetic::{Interval, Real},
    contract::system::System,
    tuning,
};
use miranda_traces::{Derivation, Preconditioner};

type Range = Interval<f64>;
/// For each node of the basis, its slopes in its unknowns.
type Slopes = [Vec<(u32, Range)>];

pub struct Frame {
    pub free: Vec<usize>,
    pub lines: Vec<Line>,
}

/// A combination of the basis and the free unknowns that changes about as one other unknown does.
pub struct Line {
    pub unknown: usize,
    pub of_basis: Vec<f64>,
    pub of_free: Vec<f64>,
}

/// A row under elimination.
#[derive(Clone)]
struct Row {
    slopes: Vec<f64>,
    /// How much each slope varies over the box.
    doubts: Vec<f64>,
    of_basis: Vec<f64>,
    pivot: Option<usize>,
}

impl Frame {
    /// Of `new`, or of `slacks`.
    pub fn work(rows: usize, unknowns: usize) -> u64 {
        (tuning::FRAME_OVERHEAD + rows * rows * unknowns / 2) as u64
    }

    /// By Gauss-Jordan elimination, whose pivots are the slopes that are surely steepest. `None` if
    /// the slopes vary too much to have any.
    pub fn new(slopes: &Slopes, unknowns: usize) -> Option<Frame> {
        let row =
            |(number, entries): (usize, &Vec<_>)| Row::new(entries, number, slopes.len(), unknowns);
        let mut rows: Vec<Row> = slopes.iter().enumerate().map(row).collect::<Option<_>>()?;
        let mut free = Vec::from_iter(0..unknowns);
        for _ in 0..rows.len() {
            let open = rows.iter().enumerate().filter(|row| row.1.pivot.is_none());
            let entries = open
                .flat_map(|(number, row)| free.iter().map(move |&id| (row.merit(id), number, id)));
            let (merit, number, unknown) = entries.max_by(|a, b| a.0.total_cmp(&b.0))?;
            (merit > 0.0).then_some(())?;
            free.retain(|&id| id != unknown);
            rows[number].take_pivot(unknown);
            let pivot = rows[number].clone();
            for row in rows.iter_mut().filter(|row| row.pivot != pivot.pivot) {
                row.eliminate(&pivot, unknown);
            }
        }
        let lines = rows.iter().map(|row| row.line(&free));
        Some(Frame {
            lines: lines.collect::<Option<_>>()?,
            free,
        })
    }

    /// The unknowns that are not free.
    pub fn solved(&self) -> impl Iterator<Item = usize> {
        self.lines.iter().map(|line| line.unknown)
    }

    /// For each unknown, how large its row may be at the centre, for any value of the free unknowns
    /// in the box. The basis has these `values` there.
    pub fn shifts(&self, values: &[Range], centre: &[f64], cuboid: &[Range]) -> Vec<f64> {
        let offset = |id: usize| Range::point(centre[id]).sub(&cuboid[id]);
        let mut shifts = Vec::from_iter((0..centre.len()).map(|id| offset(id).magnitude()));
        for line in &self.lines {
            let add = |sum: Range, (by, &id): (&f64, &usize)| sum.add(&offset(id).scale(by));
            let terms = line.of_free.iter().zip(&self.free);
            shifts[line.unknown] = terms.fold(line.combine(values), add).magnitude();
        }
        shifts
    }

    /// For each unknown i, how far row i of C·S·t may be from tᵢ, for any t within the radii.
    pub fn slacks(&self, slopes: &Slopes, radii: &[f64]) -> Vec<f64> {
        let mut slacks = vec![0.0; radii.len()];
        for line in &self.lines {
            let mut row = vec![Range::of(0.0); radii.len()];
            row[line.unknown] = Range::of(-1.0);
            for (by, &id) in line.of_free.iter().zip(&self.free) {
                row[id] = Range::of(*by);
            }
            for (by, entries) in line.of_basis.iter().zip(slopes) {
                for (id, slope) in entries {
                    row[*id as usize] = row[*id as usize].add(&slope.scale(by));
                }
            }
            let share = |(entry, radius): (&Range, &f64)| entry.magnitude() * radius;
            slacks[line.unknown] = row.iter().zip(radii).map(share).sum();
        }
        slacks
    }

    /// A box, with the free sides of another.
    pub fn with_free(&self, mut sides: Vec<Range>, cuboid: &[Range]) -> Vec<Range> {
        for &id in &self.free {
            sides[id] = cuboid[id];
        }
        sides
    }

    pub fn preconditioner(&self, system: &System<f64>) -> Preconditioner {
        let unknowns = system.tape.unknowns;
        let itself = |id: usize| vec![(id, 1.0.to_dyadic())];
        let mut rows = Vec::from_iter((0..unknowns).map(itself));
        for line in &self.lines {
            let basis = system.constraints.iter().map(|constraint| constraint.node);
            let sources = basis.chain(self.free.iter().copied());
            let terms = sources.zip(line.of_basis.iter().chain(&line.of_free));
            let terms = terms.filter(|term| *term.1 != 0.0);
            rows[line.unknown] = terms.map(|(node, by)| (node, by.to_dyadic())).collect();
        }
        let derivation = |terms| Derivation {
            terms,
            absorbed: Vec::new(),
        };
        Preconditioner {
            program: rows.into_iter().map(derivation).collect(),
            rows: (0..unknowns).collect(),
        }
    }
}

impl Line {
    /// The part that the basis has in it, where that has these values.
    pub fn combine(&self, values: &[Range]) -> Range {
        let terms = values.iter().zip(&self.of_basis);
        terms.fold(Range::of(0.0), |sum, (value, by)| sum.add(&value.scale(by)))
    }
}

impl Row {
    /// Scaled so that its greatest slope is 1. `None` if that is 0 or infinite.
    fn new(entries: &[(u32, Range)], number: usize, rows: usize, unknowns: usize) -> Option<Row> {
        let sizes = entries.iter().map(|entry| entry.1.magnitude());
        let scale = sizes.fold(0.0, f64::max).recip();
        scale.is_normal().then_some(())?;
        let mut row = Row {
            slopes: vec![0.0; unknowns],
            doubts: vec![0.0; unknowns],
            of_basis: vec![0.0; rows],
            pivot: None,
        };
        row.of_basis[number] = scale;
        for (id, slope) in entries {
            row.slopes[*id as usize] = slope.mid() * scale;
            row.doubts[*id as usize] = slope.width() * scale;
        }
        Some(row)
    }

    fn merit(&self, unknown: usize) -> f64 {
        self.slopes[unknown].abs() - self.doubts[unknown]
    }

    fn take_pivot(&mut self, unknown: usize) {
        let pivot = self.slopes[unknown];
        let entries = self.slopes.iter_mut().chain(&mut self.of_basis);
        entries.for_each(|entry| *entry /= pivot);
        self.doubts
            .iter_mut()
            .for_each(|doubt| *doubt /= pivot.abs());
        self.pivot = Some(unknown);
    }

    fn eliminate(&mut self, pivot: &Row, unknown: usize) {
        let share = self.slopes[unknown];
        let own = self.slopes.iter_mut().chain(&mut self.of_basis);
        for (entry, other) in own.zip(pivot.slopes.iter().chain(&pivot.of_basis)) {
            *entry -= share * other;
        }
        for (doubt, other) in self.doubts.iter_mut().zip(&pivot.doubts) {
            *doubt += share.abs() * other;
        }
    }

    /// With short multipliers.
    fn line(&self, free: &[usize]) -> Option<Line> {
        let short = |by: f64| {
            by.is_finite()
                .then(|| by.shorten(tuning::PATCH_MULTIPLIER_BITS))
        };
        Some(Line {
            unknown: self.pivot?,
            of_basis: self
                .of_basis
                .iter()
                .map(|&by| short(by))
                .collect::<Option<_>>()?,
            of_free: free
                .iter()
                .map(|&id| short(-self.slopes[id]))
                .collect::<Option<_>>()?,
        })
    }
}
