//! What searches need that visit boxes in an order of their own, and not depth first: the papers'
//! methods and the bounds of a range. They keep their tree in memory, and write it at the end.

use super::{
    goal::Goal,
    undecided::{give_up, leave, whole_box},
};
use crate::{
    arithmetic::{Interval, Real, more_bits},
    contract::system::System,
    isolate::jacobian::Jacobian,
    proof::{ledger::Ledger, piece::Task},
};
use miranda_traces::Cause;
use std::io::{self, Write};

/// Tails are not followed beyond 2 to this power.
const LAST_TAIL: i32 = 400;

/// A box, with its place in the tree.
#[derive(Clone)]
pub struct Part<R> {
    pub node: usize,
    /// Subdivisions above it.
    pub depth: u32,
    /// One for each unknown.
    pub ranges: Vec<Interval<R>>,
}

impl<R: Real> Part<R> {
    pub fn convert<S: Real>(&self) -> Part<S> {
        Part {
            node: self.node,
            depth: self.depth,
            ranges: converted(&self.ranges),
        }
    }

    /// The binary exponent of its greatest width.
    pub fn size(&self) -> i32 {
        let exponent = |range: &Interval<R>| range.width().exponent();
        self.ranges.iter().map(exponent).max().unwrap_or(0)
    }

    /// Where to halve one side. `None` if this arithmetic cannot, or if a tail is too far out.
    pub fn middle(&self, system: &System<R>, axis: usize) -> Option<R> {
        let range = &self.ranges[axis];
        if range.is_bounded() {
            let width = range.width();
            let wide = width > system.resolution(axis, range).times(4.0);
            return wide.then(|| range.mid().round_to(width.exponent() - 16));
        }
        if range.straddles_zero() {
            return Some(R::zero());
        }
        let size = range.abs().lo.times(4.0).greatest(&R::of(1.0)).shorten(4);
        let near = range.abs().lo.exponent() < LAST_TAIL;
        near.then(|| match range.hi.is_positive() {
            true => size,
            false => size.neg(),
        })
    }
}

pub fn converted<R: Real, S: Real>(ranges: &[Interval<R>]) -> Vec<Interval<S>> {
    ranges.iter().map(Interval::convert).collect()
}

/// Each unknown's greatest share in the variation of any row of the Jacobian over a box. `None`
/// where a slope or a width is infinite.
pub fn influences<R: Real>(jacobian: &Jacobian<R>, ranges: &[Interval<R>]) -> Option<Vec<f64>> {
    let mut shares = vec![0.0f64; ranges.len()];
    for row in &jacobian.rows {
        let variation =
            |(id, slope): &(u32, Interval<R>)| slope.magnitude().mul(&ranges[*id as usize].width());
        let total = row.iter().fold(R::zero(), |sum, e| sum.add(&variation(e)));
        total.is_finite().then_some(())?;
        for entry in row.iter().filter(|_| total.is_positive()) {
            let share = &mut shares[entry.0 as usize];
            *share = share.max(variation(entry).div(&total).to_f64());
        }
    }
    Some(shares)
}

/// The side to bisect and where: the most influential one or, if that is not known, the one that
/// is longest for its size.
pub fn bisection<R: Real>(
    system: &System<R>,
    part: &Part<R>,
    influences: Option<Vec<f64>>,
) -> Option<(usize, R)> {
    let merit = |axis: usize| {
        let range = &part.ranges[axis];
        let length = match range.is_bounded() {
            true => range
                .width()
                .div(&range.magnitude().add(&system.unit[axis])),
            // Bounded sides get turns, as a tail may need them narrow.
            false if range.misses_zero() && part.depth.is_multiple_of(3) => R::of(0.125),
            false => R::of(4.0),
        };
        (influences.as_ref().map_or(0.0, |all| all[axis]), length)
    };
    let candidates = (0..part.ranges.len())
        .filter(|&axis| !system.uses[axis].is_empty())
        .filter_map(|axis| Some((merit(axis), axis, part.middle(system, axis)?)));
    let best = candidates.reduce(|best, next| if next.0 > best.0 { next } else { best });
    best.map(|(_, axis, at)| (axis, at))
}

/// The precisions of a search: each is tried on the boxes on which the one before has stalled.
pub fn precisions(first: u32, most: u32) -> impl Iterator<Item = u32> {
    let next = move |&bits: &u32| (bits < most).then(|| more_bits(bits).min(most));
    std::iter::successors(Some(first), next)
}

/// Leaves open regions undecided: as they are if the search was `stopped`, and otherwise gathered,
/// with a diagnosis.
pub fn abandon<W: Write>(
    goal: &Goal,
    tasks: Vec<Task>,
    stopped: bool,
    ledger: &mut Ledger<W>,
) -> io::Result<()> {
    if !stopped {
        return give_up(
            goal,
            tasks.into_iter().map(|task| (task, None)).collect(),
            ledger,
        );
    }
    for task in tasks {
        let ranges = whole_box(goal, &task);
        leave(ledger, task.case, task.region, &ranges, Cause::Budget)?;
    }
    Ok(())
}
