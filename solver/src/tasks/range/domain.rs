//! Finds out whether an expression is defined on all of its box. The certificate does not say.

use super::{
    naive::{self, BITS},
    witness::{Best, rational, simplest_in},
};
use crate::{Options, arithmetic::Real, engine::goal::Goal};
use miranda_kernel::{arithmetic::Interval, census::Cuboid};
use miranda_traces::{Node, Place};
use rug::{Float, Rational};
use std::collections::VecDeque;

/// In units of about ten nanoseconds.
const MOST_WORK: u64 = 10_000_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Domain {
    Everywhere,
    /// It is undefined at this point of the box.
    UndefinedAt(Vec<Rational>),
    /// A divisor changes its sign, and so is zero somewhere.
    Pole,
    Unknown,
}

/// Bisects, biggest first, the boxes on which it is not shown to be defined, and tries their points.
pub fn survey(clock: &Goal, options: &Options) -> Domain {
    let (statement, mut verdict) = (clock.statement(), Domain::Everywhere);
    let mut points = Best::new(statement, 0, options);
    let mut waiting = VecDeque::from([(naive::region(statement), 0)]);
    while let Some((ranges, depth)) = waiting.pop_front() {
        let all = naive::enclose(statement, &ranges);
        if all.iter().all(|node| node.defined) {
            continue;
        }
        let simple: Vec<_> = ranges
            .iter()
            .map(|range| simplest_in(&range.lo, &range.hi))
            .collect();
        let corner = |end: fn(&Interval<Float>) -> &Float| {
            let at =
                |(range, simple): (_, &Rational)| rational(end(range)).unwrap_or(simple.clone());
            ranges.iter().zip(&simple).map(at).collect()
        };
        let mut sites = Vec::new();
        for point in [
            simple.clone(),
            corner(|range| &range.lo),
            corner(|range| &range.hi),
        ] {
            let point = points.clamp(point);
            let site = points.site(&point);
            let within =
                |(at, range): (&Rational, &Interval<Float>)| range.lo <= *at && *at <= range.hi;
            if site.place(statement) == Place::Outside || !point.iter().zip(&ranges).all(within) {
                continue;
            }
            if site.values.contains(&None) {
                return Domain::UndefinedAt(point);
            }
            sites.push(site);
        }
        let changes_sign = |divisor: usize| {
            let values = sites
                .iter()
                .filter_map(|site| site.values[divisor].as_ref());
            let signs = values
                .filter(|value| value.misses_zero())
                .map(|value| value.lo.is_positive());
            all[divisor].continuous
                && signs.clone().any(|sign| sign)
                && signs.clone().any(|sign| !sign)
        };
        if statement
            .nodes
            .iter()
            .any(|node| matches!(node, Node::Power(u, ..0) if changes_sign(*u)))
        {
            verdict = Domain::Pole;
        }
        // A pole may yet turn out to lie at a simple point, which says more.
        let patience = if verdict == Domain::Pole {
            MOST_WORK / 16
        } else {
            MOST_WORK
        };
        if ranges.is_empty() || points.work > patience || clock.is_stopped() {
            return if verdict == Domain::Pole {
                verdict
            } else {
                Domain::Unknown
            };
        }
        waiting.extend(halves(ranges, depth).map(|half| (half, depth + 1)));
    }
    verdict
}

/// The sides take turns.
fn halves(mut lower: Cuboid, depth: usize) -> [Cuboid; 2] {
    let axis = depth % lower.len();
    let range = &lower[axis];
    let at = match (range.lo.is_finite(), range.hi.is_finite()) {
        (true, true) => Float::with_val(BITS, &range.lo + &range.hi) >> 1u32,
        (true, false) => range.lo.clone().abs() * 2u32 + 1u32,
        (false, true) => -(range.hi.clone().abs() * 2u32 + 1u32),
        (false, false) => Float::new(BITS),
    };
    let mut upper = lower.clone();
    (lower[axis].hi, upper[axis].lo) = (at.clone(), at);
    [lower, upper]
}
