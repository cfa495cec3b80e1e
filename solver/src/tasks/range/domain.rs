//! Finds out whether an expression is defined on all of its box. The certificate does not say.
//!
//! It bisects, biggest first, the boxes on which the expression is not shown to be defined, and
//! tries their simplest points and two of their corners.

use super::{
    naive,
    witness::{Best, rational, simplest_in},
};
use crate::{
    arithmetic::{
        Interval, Real, Tight, Wide,
        split::{Aim, split_point},
    },
    assignment::Assignment,
    engine::subdivide::{Decision, Fate, Strategy, box_in_words, subdivide},
    isolate::place::Site,
    tuning,
};
use miranda_traces::{Node, NodeId, Place};
use rug::Rational;
use std::collections::VecDeque;

#[derive(Clone, Debug, PartialEq)]
pub enum Domain {
    Everywhere,
    /// It is undefined at this point of the box.
    UndefinedAt(Vec<Rational>),
    /// A divisor changes its sign, and so is zero somewhere.
    Pole,
    Unknown,
}

pub fn survey(assignment: &Assignment) -> Domain {
    let mut points = Best::new(assignment.statement(), 0, assignment.options);
    points.budget.renew(tuning::DOMAIN_WORK);
    let mut survey = Survey {
        assignment,
        points,
        waiting: VecDeque::from([(0, naive::whole_box(assignment.statement()))]),
        has_pole: false,
    };
    match Wide::with_bits(tuning::NAIVE_BITS, || subdivide(&mut survey)) {
        Err(found @ Domain::UndefinedAt(_)) => found,
        _ if survey.has_pole => Domain::Pole,
        Err(found) => found,
        Ok(()) => Domain::Everywhere,
    }
}

struct Survey<'a> {
    assignment: &'a Assignment<'a>,
    /// Evaluates points, and counts that work.
    points: Best<'a>,
    /// Each box with its depth.
    waiting: VecDeque<(u32, Vec<Interval<Tight>>)>,
    has_pole: bool,
}

impl Strategy for Survey<'_> {
    type Box = (u32, Vec<Interval<Tight>>);
    type Split = (usize, Tight);
    type Stop = Domain;

    fn take(&mut self) -> Result<Option<Self::Box>, Domain> {
        Ok(self.waiting.pop_front())
    }

    fn treat(&mut self, (depth, ranges): &mut Self::Box) -> Result<Decision<Self::Split>, Domain> {
        let statement = self.assignment.statement();
        let enclosures = naive::enclose(statement, ranges);
        if enclosures.iter().all(|node| node.defined) {
            return Ok(Decision::Settled);
        }
        let sites = self.sample(ranges)?;
        let has_pole = |node: &Node| match *node {
            Node::Power(divisor, ..0) => {
                enclosures[divisor].continuous && changes_sign(divisor, &sites)
            }
            _ => false,
        };
        if statement.nodes.iter().any(has_pole) {
            // It may yet turn out to lie at a simple point, which says more.
            self.points.budget.limit_to(tuning::DOMAIN_WORK_AFTER_POLE);
            self.has_pole = true;
        }
        if ranges.is_empty() || self.points.budget.is_exceeded() || self.assignment.is_stopped() {
            return Err(Domain::Unknown);
        }
        // The sides take turns.
        let axis = *depth as usize % ranges.len();
        let at = split_point(&ranges[axis], Aim::Middle);
        Ok(Decision::Split((
            axis,
            ranges[axis].nearest(&Tight::exact(at.to_float())),
        )))
    }

    fn split(&mut self, (depth, mut lower): Self::Box, (axis, at): Self::Split) {
        let mut upper = lower.clone();
        lower[axis].hi = at.clone();
        upper[axis].lo = at;
        self.waiting
            .extend([(depth + 1, lower), (depth + 1, upper)]);
    }

    fn defer(&mut self, current: Self::Box, _: Fate) {
        self.waiting.push_back(current);
    }

    fn describe(&self, (depth, ranges): &Self::Box) -> String {
        box_in_words(*depth, ranges)
    }
}

impl Survey<'_> {
    /// The values at a few points of a box, unless the expression is undefined at one of them.
    fn sample(&mut self, ranges: &[Interval<Tight>]) -> Result<Vec<Site>, Domain> {
        let ends: Vec<_> = ranges
            .iter()
            .map(|range| [range.lo.to_float(), range.hi.to_float()])
            .collect();
        let simple: Vec<_> = ends.iter().map(|[lo, hi]| simplest_in(lo, hi)).collect();
        let corner = |end: usize| {
            let sides = ends.iter().zip(&simple);
            sides
                .map(|(ends, simple)| rational(&ends[end]).unwrap_or(simple.clone()))
                .collect()
        };
        let mut sites = Vec::new();
        for point in [simple.clone(), corner(0), corner(1)] {
            let point = self.points.clamp(point);
            let site = self.points.site(&point);
            let in_box = point
                .iter()
                .zip(&ends)
                .all(|(at, [lo, hi])| lo <= at && at <= hi);
            if !in_box || site.place(self.assignment.statement()) == Place::Outside {
                continue;
            }
            if site.values.contains(&None) {
                return Err(Domain::UndefinedAt(point));
            }
            sites.push(site);
        }
        Ok(sites)
    }
}

fn changes_sign(node: NodeId, sites: &[Site]) -> bool {
    let values = || sites.iter().filter_map(|site| site.values[node].as_ref());
    values().any(|value| value.lo.is_positive()) && values().any(|value| value.hi.is_negative())
}
