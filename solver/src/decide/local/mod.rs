//! Settles the surroundings of one difficult point, or one tail, whatever the functions: a multiple
//! root, a root on a kink or an edge, a pole, or terms that cancel far out.
//!
//! It looks for simpler nodes that must be zero at any solution there, until some of them have a
//! simple common zero or none is left. It writes a complete proof, or nothing.
//!
//! | file | its part |
//! |---|---|
//! | `refute` | the entry for one conjunction of a Boolean search; [`settle`] is that for regions |
//! | `exhibit` | the entry for one point that is to be proved a solution |
//! | `tactics` | what is tried, and in which order; `division` says where a box is split when all fail |
//! | `knowledge`, `workshop`, `steps` | the box, the nodes, and the proof so far |
//! | `suspects` | guesses at what may be zero |
//! | `beside`, `rates` | proofs that all else is impossible, by `series` (`expansion`, `taylor`) |
//! | `deduce`, `recentre`, `logarithms` | new zeros by algebra, from `relations` and `laws`; `gather` shapes them |
//! | `balance` | sums of `signs` and `tangents` that cannot be zero, or only if each term is |
//! | `factors` | simpler inequalities; `dichotomy` writes the steps that give a node a sign |
//! | `remainders` | an inequality, less the multiples of an equation in one symbol |
//! | `jumps` | where a staircase may be exactly at its jump |
//! | `leaves` | a contradiction, or a root step on a `basis`, placed by `pinned` |
//! | `level` | a strict inequality that is exactly 0 |
//! | `chart` | the same tools, for the basis of a patch |

mod balance;
mod basis;
mod beside;
pub mod chart;
mod deduce;
mod dichotomy;
mod division;
mod exhibit;
mod expansion;
mod factors;
mod gather;
mod jumps;
mod knowledge;
mod laws;
mod leaves;
mod leeway;
pub mod level;
mod logarithms;
mod margins;
mod pinned;
mod rates;
mod recentre;
mod refute;
mod relations;
mod remainders;
mod series;
mod signs;
mod steps;
mod suspects;
mod tactics;
mod tangents;
mod taylor;
mod workshop;

pub use exhibit::exhibit;
pub use refute::{Conjunction, Effort, refute};

use super::entry::{bounds_around, enter_all};
use crate::{
    algebra::ideal::{Budget, Outcome},
    arithmetic::{Interval, Wide, functions::facts},
    assignment::Assignment,
    proof::{
        census::are_told_apart,
        piece::{OpenRegion, checker_precision},
        script::{Chapter, Script},
        verdict::rehearse,
    },
    tuning,
};
use knowledge::{Knowledge, sides_of};
use leeway::Leeway;
use miranda_traces::{Node, Region};
use tactics::close;
use workshop::Workshop;

/// How hard a proof is sought.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Resolve {
    /// The cluster is most likely harmless, and is worth only a glance.
    AtFirstSight,
    /// The search will look closer if this fails, and offer smaller boxes.
    InPassing,
    /// Nothing comes after it. So boxes are split here, and it is worth a proof that a tiny region
    /// holds at most one solution.
    AsLastResort,
}

/// Whether a local proof can be sought at all.
pub fn is_applicable(assignment: &Assignment) -> bool {
    let statement = assignment.statement();
    statement.variables.len() == statement.unknowns
        && statement.unknowns <= tuning::LOCAL_UNKNOWNS
        && statement.nodes.len() <= tuning::LOCAL_NODES
}

/// Whether a simple root on an edge is worth an attempt. In many unknowns only factors will show
/// that it lies there, since a Gröbner basis is out of reach.
pub fn may_place_roots(assignment: &Assignment) -> bool {
    let statement = assignment.statement();
    let has_factors = |&equation: &usize| match &statement.nodes[equation] {
        Node::Sum(constant, terms) => constant.0 == 0 && terms.len() == 1,
        _ => true,
    };
    is_applicable(assignment)
        && (statement.unknowns <= tuning::PLACING_UNKNOWNS
            || statement.equations().iter().any(has_factors))
}

/// The pieces for these regions of one case, of which there is at least one, and for the branch that
/// they enter. `None` if no proof is found.
pub fn settle(
    assignment: &Assignment,
    regions: &[OpenRegion],
    resolve: Resolve,
    budget: &mut Budget,
) -> Outcome<Option<Vec<Chapter>>> {
    let case = regions[0].case;
    let bounds = bounds_around(regions, assignment.statement().unknowns);
    let searched = regions.iter().map(|open| open.bits).fold(0, u32::max);
    let bits = searched.min(tuning::LOCAL_BITS);
    // At last every cluster has had many bits, though it has no neighbour.
    let apart = if resolve == Resolve::AsLastResort {
        0
    } else {
        searched
    };
    let pool = Script::new(assignment.statement(), case, Region::new());
    let mut workshop = Workshop::new(assignment, case, pool, bits, budget);
    workshop.least_bits = workshop.least_bits.max(apart);
    let leeway = match resolve {
        Resolve::AtFirstSight => Leeway::new(0, false),
        Resolve::InPassing => Leeway::new(tuning::HALVINGS_IN_PASSING, false),
        Resolve::AsLastResort => Leeway::new(tuning::HALVINGS_AS_LAST_RESORT, true),
    };
    let tree = Wide::with_bits(bits, || {
        close(&mut workshop, start(assignment, case, &bounds), leeway)
    })?;
    let Some(tree) = tree else {
        return Ok(None);
    };

    let (mut chapters, mut script) = enter_all(assignment, regions, &bounds);
    script.precision = checker_precision(workshop.bits);
    steps::write(tree, &workshop.pool, &mut script);
    let chapter = script.finish();
    if !are_told_apart(&chapter.piece.roots) {
        return Ok(None);
    }
    // Where the solver's value just reaches a number, the checker's narrower one may not, and a
    // series then takes another course. Such a proof is no use, and must not spoil the certificate.
    if let Err(refusal) = rehearse(assignment.header, &chapters[0].branches[0], &chapter.piece) {
        log::warn!("a local proof is dropped: {refusal}");
        return Ok(None);
    }
    chapters.push(chapter);
    Ok(Some(chapters))
}

/// The box at the top of the branch.
fn start(assignment: &Assignment, case: usize, bounds: &Region) -> Knowledge {
    let statement = assignment.statement();
    let pool = Script::new(statement, case, Region::new());
    let mut constants = Knowledge::new(Vec::new());
    let mut end = |end: Option<_>| end.map_or(Interval::whole(), |id| constants.range(&pool, id));
    let ranges = statement.variables.iter().map(|variable| {
        Interval::at_least(end(variable.lower).lo).clamp(&Interval::at_most(end(variable.upper).hi))
    });
    let mut known = Knowledge::new(ranges.collect());

    for (node, bound) in assignment.targets(case) {
        known.narrow(node, &bound);
    }
    for (node, span) in bounds {
        known.narrow(*node, &Interval::from_span(span));
    }
    known.sides = sides_of(statement);
    for side in statement.inequalities().iter().filter(|side| side.strict) {
        known.take_nonzero(side.node);
    }
    for node in &statement.nodes {
        match *node {
            Node::Power(u, ..0) => known.take_nonzero(u),
            Node::Unary(function, u) if facts(function).domain.stops_short_of_zero() => {
                known.take_nonzero(u)
            }
            _ => {}
        }
    }
    known
}

#[cfg(test)]
mod tests;
