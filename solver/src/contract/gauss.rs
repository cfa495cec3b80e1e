//! Interval Newton by Gaussian elimination on the linear enclosures.
//!
//! The rows of the echelon form go into the certificate, and back substitution becomes cuts. For a
//! banded system both are linear in its size. It also works at any precision.

use super::{
    relax::Relaxer,
    state::{Excluded, State, strictly_below},
    system::System,
};
use crate::{
    arithmetic::{
        Interval, Real,
        elimination::{Program, SparseRow},
    },
    proof::sink::Sink,
    tuning,
};
use miranda_traces::Step;

/// Eliminates the unknowns in `order`, and narrows them by each row of the result.
pub fn contract<R: Real>(
    system: &System<R>,
    relaxer: &mut Relaxer<R>,
    order: &[u32],
    state: &mut State<R>,
    sink: &mut Sink,
) -> Result<(), Excluded> {
    let unknowns = system.tape.unknowns;
    let radius = |range: &Interval<R>| {
        if range.is_bounded() {
            range.width().times(0.5)
        } else {
            R::zero()
        }
    };
    let radii: Vec<R> = state.value[..system.tape.variables]
        .iter()
        .map(radius)
        .collect();
    // Each equation with a finite enclosure is middle + row · (x - midpoint) ± slack.
    let mut nodes = Vec::new();
    let mut rows = Vec::new();
    let mut middles = Vec::new();
    let mut slacks = Vec::new();
    for (row, &constraint) in relaxer.rows.iter().zip(&system.rows) {
        let constraint = &system.constraints[constraint];
        if !(row.is_finite() && state.bound[constraint.node].is_zero()) {
            continue;
        }
        let mut entries: SparseRow<R> = constraint
            .variables
            .iter()
            .copied()
            .zip(row.coefficients.iter().cloned())
            .collect();
        let parameters =
            entries.split_off(entries.partition_point(|entry| (entry.0 as usize) < unknowns));
        let with = |slack: R, (column, entry): &(u32, R)| {
            slack.add(&entry.abs().mul(&radii[*column as usize]))
        };
        slacks.push(
            parameters
                .iter()
                .fold(row.total_error().add(&row.noise), with),
        );
        nodes.push(constraint.node);
        middles.push(row.middle.clone());
        rows.push(entries);
    }
    let Some(program) = Program::echelon(&rows, order, &radii, &mut state.work) else {
        return Ok(());
    };
    let mut substitution = Substitution {
        system,
        middles: program.apply(&middles),
        slacks: program.spread(&slacks, &radii),
        stored: vec![None; program.lines.len()],
        count: 0,
        nodes,
        program,
        cuts: Vec::new(),
        worthwhile: false,
    };
    let start = state.mark();
    let lines = 0..substitution.program.lines.len();
    let excluded = lines
        .clone()
        .rev()
        .chain(lines)
        .find_map(|line| substitution.narrow(line, &relaxer.midpoints, state));
    if !substitution.worthwhile && excluded.is_none() {
        state.undo(system, start);
        return Ok(());
    }
    // All rows are derived before any cut, in the box for which their slacks were computed.
    relaxer.record(system, sink);
    substitution.record(excluded, sink)
}

/// Rounds a proposed range strictly outward, losing so little that a bound can pass along a
/// thousand rows.
fn finely<R: Real>(now: &Interval<R>, wanted: &Interval<R>, resolution: &R) -> Option<Interval<R>> {
    let fine = wanted.clamp(now).width().times(tuning::SUBSTITUTION_GRID);
    let step = fine.greatest(&resolution.times(tuning::FINEST_GRID));
    let least_gain = now
        .width()
        .times(tuning::SUBSTITUTION_GAIN)
        .greatest(resolution);
    let raise = |from: &R, to: &R| {
        let end = strictly_below(to, &step);
        if end.sub(from) > least_gain {
            end
        } else {
            from.clone()
        }
    };
    let kept = Interval::new(
        raise(&now.lo, &wanted.lo),
        raise(&now.hi.neg(), &wanted.hi.neg()).neg(),
    );
    (kept != *now && kept.lo <= kept.hi).then_some(kept)
}

struct Cut<R> {
    line: usize,
    variable: usize,
    before: Interval<R>,
    kept: Interval<R>,
}

struct Substitution<'a, R> {
    system: &'a System<R>,
    /// The constraint of each input row.
    nodes: Vec<usize>,
    program: Program<R>,
    middles: Vec<R>,
    slacks: Vec<R>,
    cuts: Vec<Cut<R>>,
    /// Whether any cut would be worth a step on its own.
    worthwhile: bool,
    /// Each line's number among the rows of the certificate, and how many those are.
    stored: Vec<Option<usize>>,
    count: usize,
}

impl<R: Real> Substitution<'_, R> {
    /// Narrows the variables of one line. If the line excludes the box, returns its enclosure.
    fn narrow(
        &mut self,
        line: usize,
        midpoints: &[R],
        state: &mut State<R>,
    ) -> Option<(usize, Interval<R>)> {
        let entries = &self.program.lines[line].entries;
        let (mut middle, mut radius) = (self.middles[line].clone(), self.slacks[line].clone());
        for (column, entry) in entries {
            let range = &state.value[*column as usize];
            middle = middle.add(&entry.mul(&range.mid().sub(&midpoints[*column as usize])));
            radius = radius.add(&entry.abs().mul(&range.width()).times(0.5));
        }
        state.work += entries.len() as u64;
        let (rise, fall) = (radius.sub(&middle), radius.add(&middle));
        if !radius.is_finite() || !middle.is_finite() {
            return None;
        }
        if rise.is_negative() || fall.is_negative() {
            return Some((line, Interval::new(rise.neg(), fall)));
        }
        for (column, entry) in entries {
            let (variable, size) = (*column as usize, entry.abs());
            let before = state.value[variable].clone();
            let (up, down) = if entry.is_positive() {
                (&rise, &fall)
            } else {
                (&fall, &rise)
            };
            let wanted = Interval::new(
                before.hi.sub(&down.div(&size)),
                before.lo.add(&up.div(&size)),
            );
            if let Some(kept) = finely(&before, &wanted, &self.system.resolution(variable, &before))
            {
                self.worthwhile =
                    self.worthwhile || state.proposal(self.system, variable, &wanted).is_some();
                state.narrow(self.system, variable, &kept);
                self.cuts.push(Cut {
                    line,
                    variable,
                    before,
                    kept,
                });
            }
        }
        None
    }

    /// Writes the lines that were used, with those they are made of, and then the cuts.
    fn record(
        mut self,
        excluded: Option<(usize, Interval<R>)>,
        sink: &mut Sink,
    ) -> Result<(), Excluded> {
        let (inputs, first_row) = (self.program.inputs, self.system.tape.code.len());
        let mut used = vec![false; self.stored.len()];
        let lines = self
            .cuts
            .iter()
            .map(|cut| cut.line)
            .chain(excluded.iter().map(|e| e.0));
        lines.for_each(|line| used[line] = true);
        for line in (0..used.len()).rev() {
            if used[line] {
                let sources = self.program.lines[line].terms.iter();
                sources
                    .filter_map(|term| term.0.checked_sub(inputs))
                    .for_each(|source| used[source] = true);
            }
        }
        for (line, operations) in self
            .program
            .lines
            .iter()
            .enumerate()
            .filter(|entry| used[entry.0])
        {
            let source = |source: usize| match source.checked_sub(inputs) {
                None => self.nodes[source],
                Some(line) => first_row + self.stored[line].expect("its sources are used too"),
            };
            sink.push(&Step::Derive(operations.derivation(source, true)));
            self.stored[line] = Some(self.count);
            self.count += 1;
        }
        let reason = |line: usize, sink: &mut Sink| {
            sink.terms
                .extend(self.stored[line].map(|row| (first_row + row, 1.0.to_dyadic())));
            sink.linear()
        };
        for cut in &self.cuts {
            let reason = reason(cut.line, sink);
            sink.cut(cut.variable, &cut.before, &cut.kept, reason);
        }
        let Some((line, enclosure)) = excluded else {
            return Ok(());
        };
        let reason = reason(line, sink);
        sink.exclude(reason, Some(&enclosure));
        Err(Excluded)
    }
}
