//! Chooses where to split a box that the contractors cannot narrow further.

use crate::{
    arithmetic::{Interval, Real},
    contract::{cell::Cell, system::System},
    expression::tape::Op,
};
use miranda_traces::{Binary, Function, NodeId};

/// A block whose unknowns are all this many bits narrow counts as solved.
const SOLVED_BITS: i32 = 10;

/// The values of all nodes are fresh. `None` if this arithmetic can split nothing.
pub fn choose<R: Real>(
    system: &System<R>,
    cell: &Cell<R>,
    scores: &[f64],
    depth: u32,
) -> Option<(NodeId, R)> {
    if let Some(node) = system
        .partial
        .iter()
        .find_map(|&id| sign_to_settle(system, cell, id))
    {
        return Some((node, R::zero()));
    }
    let ranges = &cell.value[..system.tape.unknowns];
    let nearer = |a: usize, b: usize| {
        if ranges[b].abs().lo < ranges[a].abs().lo {
            b
        } else {
            a
        }
    };
    let tail = (0..ranges.len())
        .filter(|&id| !ranges[id].is_bounded())
        .reduce(nearer);
    let variable = match tail {
        None => best(system, ranges, scores, i32::MAX)?,
        // Bounded unknowns get turns, as a tail may need them roughly placed.
        Some(tail) if depth.is_multiple_of(3) && ranges[tail].misses_zero() => {
            best(system, ranges, scores, 3).unwrap_or(tail)
        }
        Some(tail) => tail,
    };
    let at = split_point(&ranges[variable], &system.unit[variable]);
    (at.abs() < R::huge()).then_some((variable, at))
}

/// The bounded unknown with the highest score that is not yet `bits` narrow, in the first block
/// that is not solved: splitting in two blocks at once would multiply their trees.
fn best<R: Real>(
    system: &System<R>,
    ranges: &[Interval<R>],
    scores: &[f64],
    bits: i32,
) -> Option<usize> {
    let is_wide =
        |id: usize, bits| ranges[id].is_bounded() && !system.is_narrow(id, &ranges[id], bits);
    let unsolved = |block: &&Vec<u32>| {
        block
            .iter()
            .any(|&id| is_wide(id as usize, bits.min(SOLVED_BITS)))
    };
    let pool = system.blocks.iter().find(unsolved).unwrap_or(&system.order);
    let splittable = |&id: &usize| {
        is_wide(id, bits) && ranges[id].width() > system.resolution(id, &ranges[id]).times(4.0)
    };
    let candidates = pool.iter().map(|&id| id as usize).filter(splittable);
    let best = candidates.reduce(|a, b| if scores[b] > scores[a] { b } else { a })?;
    // If most of the blame is on an unknown that cannot be split, only more bits will help.
    let outweighs =
        |&id: &u32| scores[id as usize] > 4.0 * scores[best] && !splittable(&(id as usize));
    (!system.is_narrow(best, &ranges[best], SOLVED_BITS) || !pool.iter().any(outweighs))
        .then_some(best)
}

/// The node whose sign decides on which side of a pole, edge or jump of node `id` a point lies,
/// if the box has both.
fn sign_to_settle<R: Real>(system: &System<R>, cell: &Cell<R>, id: NodeId) -> Option<NodeId> {
    let tape = &system.tape;
    let node = match tape.code[id].op {
        Op::Power(_) | Op::Unary(Function::Ln) => tape.code[id].first as usize,
        Op::Binary(Binary::Atan2) if !tape.is_continuous(id, &cell.value) => id,
        _ => return None,
    };
    let fixed =
        (tape.unknowns..tape.variables).contains(&node) || tape.code[node].op == Op::Constant;
    (!fixed && cell.value[node].straddles_zero()).then_some(node)
}

pub fn split_point<R: Real>(range: &Interval<R>, unit: &R) -> R {
    let (near, far) = (range.abs().lo, range.magnitude());
    let vast = far > near.add(unit).times(16.0);
    if vast && range.straddles_zero() {
        return R::zero();
    }
    if vast {
        // Over orders of magnitude the work is about the same on each, so they are what is halved.
        let size = match range.is_bounded() {
            true => {
                let mean = R::two_to((far.exponent() + near.add(unit).exponent()) / 2).times(1.375);
                if far < near.add(unit).times(1e12) {
                    mean.greatest(&far.times(0.25))
                } else {
                    mean
                }
            }
            false => near.times(16.0).greatest(&R::of(3.75)),
        };
        return if range.hi == far {
            size.shorten(6)
        } else {
            size.shorten(6).neg()
        };
    }
    // Off centre, since roots like to lie in the middle of round ranges.
    let width = range.width();
    range
        .lo
        .add(&width.times(0.47))
        .round_to(width.exponent() - 6)
}
