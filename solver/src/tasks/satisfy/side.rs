//! Chooses where a box is split, so that it can be refuted soon.
//!
//! Only constraints that may fail in the box have a say. Linear programs deal with what is linear in
//! them, so an unknown counts by how much the slopes in it vary.

use super::slopes::{slopes, slopes_work};
use crate::{
    arithmetic::{
        Interval, Real,
        split::{Aim, split_point},
    },
    contract::{relax::Row, state::State, system::System},
    engine::branch::side_to_settle,
    expression::{operation::Op, tape::Expression},
    tuning,
};
use miranda_traces::NodeId;

pub enum Choice<R> {
    Split(NodeId, R),
    /// Rounding, and not the size of the box, is what limits this arithmetic.
    MoreBits,
    /// No split would help.
    Nothing,
}

/// Only constraints on the given `unknowns`, which are in order, are looked at. The values below the
/// `rows` are fresh.
pub fn choose<R: Real>(
    system: &System<R>,
    state: &mut State<R>,
    rows: &[Row<R>],
    unknowns: &[NodeId],
) -> Choice<R> {
    let is_ours = |id: &u32| unknowns.binary_search(&(*id as usize)).is_ok();
    let constraints = system.rows.iter().map(|&row| &system.constraints[row]);
    let mut active = Vec::from_iter(constraints.zip(rows));
    active.retain(|(constraint, _)| {
        constraint.variables.iter().any(is_ours) && may_fail(system, state, constraint)
    });
    state.work += active.iter().map(|entry| slopes_work(entry.0)).sum::<u64>();

    let inner = active.iter().flat_map(|entry| &entry.0.inner);
    let mut partial = inner.filter(|&&id| system.tape.code[id as usize].op.is_partial());
    if let Some((node, at)) = partial.find_map(|&id| side_to_settle(system, state, id as usize)) {
        return Choice::Split(node, at);
    }
    if active.is_empty() {
        return Choice::Nothing;
    }
    let is_noisy =
        |row: &Row<R>| row.is_finite() && row.total_error() <= row.noise.times(tuning::STALL_NOISE);
    if active.iter().all(|entry| is_noisy(entry.1)) {
        return Choice::MoreBits;
    }

    let mut scores = vec![0.0; system.tape.unknowns];
    for (constraint, _) in active {
        add_scores(system, state, constraint, &mut scores);
    }
    let candidates = (0..scores.len()).filter(|&id| scores[id] > 0.0);
    let splits = candidates.filter_map(|id| Some((id, point(system, id, &state.value[id])?)));
    match splits.max_by(|a, b| scores[a.0].total_cmp(&scores[b.0])) {
        Some((unknown, at)) => Choice::Split(unknown, at),
        None => Choice::MoreBits,
    }
}

fn may_fail<R: Real>(system: &System<R>, state: &State<R>, constraint: &Expression) -> bool {
    let node = constraint.node;
    let has_edge = |&id: &u32| !system.tape.is_continuous(id as usize, &state.value);
    let leaves_bound = state.bounded[node] && !state.extension[node].within(&state.bound[node]);
    !constraint.inner.is_empty() && leaves_bound || constraint.inner.iter().any(has_edge)
}

/// Adds what one constraint says for splitting each of its unknowns.
fn add_scores<R: Real>(
    system: &System<R>,
    state: &State<R>,
    constraint: &Expression,
    scores: &mut [f64],
) {
    let is_sum = |&id: &u32| system.tape.code[id as usize].op == Op::Sum;
    let weight = match constraint.inner.iter().all(is_sum) {
        true => tuning::LINEAR_SAY,
        false => failing_share(state, constraint.node).max(tuning::LEAST_SAY),
    };
    let slopes = slopes(&system.tape, constraint, &state.value);
    let unknowns = constraint.variables.iter().map(|&id| id as usize);
    let entries = Vec::from_iter(unknowns.zip(slopes));
    let variation = entries.iter().fold(R::zero(), |sum, (id, slope)| {
        sum.add(&slope.magnitude().mul(&state.value[*id].width()))
    });
    for (id, slope) in entries {
        let range = &state.value[id];
        let curved = slope.width().mul(&range.width()).div(&variation).to_f64();
        let score = match variation.is_finite() && curved.is_finite() {
            // The width keeps an unknown from starving where the slopes say nothing.
            true => curved + tuning::WIDTH_SAY * extent(range),
            false => extent(range),
        };
        scores[id] += (weight * score).max(f64::MIN_POSITIVE);
    }
}

/// How much of a node's enclosure lies outside its bound.
fn failing_share<R: Real>(state: &State<R>, node: NodeId) -> f64 {
    let kept = state.value[node].width();
    let share = 1.0 - kept.div(&state.extension[node].width()).to_f64();
    if share.is_finite() { share } else { 0.5 }
}

/// The width of a range once the line is shrunk to (-1, 1), so that a tail has one too.
fn extent<R: Real>(range: &Interval<R>) -> f64 {
    let size = range.abs();
    let beyond = |end: &R| 1.0 / (1.0 + end.abs().to_f64());
    if range.straddles_zero() {
        2.0 - beyond(&range.lo) - beyond(&range.hi)
    } else if range.is_bounded() {
        range.width().to_f64() * beyond(&size.lo) * beyond(&size.hi)
    } else {
        beyond(&size.lo)
    }
}

/// `None` if this arithmetic cannot split the range.
fn point<R: Real>(system: &System<R>, unknown: NodeId, range: &Interval<R>) -> Option<R> {
    if !system.can_divide(unknown, range) {
        return None;
    }
    // Products of nodes that have one sign keep theirs exactly, which strict inequalities need.
    let nearer_end = range.hi.least(&range.lo.neg());
    if nearer_end > range.width().times(tuning::ZERO_SPLIT_SHARE) {
        return Some(R::zero());
    }
    let unit = &system.unit[unknown];
    let at = split_point(range, Aim::EqualWork { unit });
    let is_inside = range.lo < at && at < range.hi;
    (is_inside && at.exponent() < R::bits() as i32 * tuning::TAIL_BITS_PER_BIT).then_some(at)
}
