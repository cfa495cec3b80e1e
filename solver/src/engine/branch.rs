//! Chooses the side along which a box is split. `arithmetic::split` has the rule for the point.

use crate::{
    arithmetic::{
        Interval, Real,
        functions::facts,
        special,
        split::{Aim, split_point},
    },
    contract::{state::State, system::System},
    expression::operation::Op,
    isolate::jacobian::Jacobian,
    proof::tree::Leaf,
    tuning,
};
use miranda_traces::{Binary, Function, NodeId};

/// For the default search. The sign of a divisor or the like is settled first, then tails are cut
/// off, and then the unknown with the highest score is split.
///
/// The values of all nodes are fresh. `None` if this arithmetic can split nothing.
pub fn by_blame<R: Real>(
    system: &System<R>,
    state: &State<R>,
    scores: &[f64],
    depth: u32,
) -> Option<(NodeId, R)> {
    let mut partial = system.partial.iter();
    if let Some(split) = partial.find_map(|&id| side_to_settle(system, state, id)) {
        return Some(split);
    }
    let ranges = &state.value[..system.tape.unknowns];
    let variable = match nearest_tail(ranges) {
        None => highest_score(system, ranges, scores, i32::MAX)?,
        Some(tail) if yields_turn(&ranges[tail], depth) => {
            highest_score(system, ranges, scores, tuning::BESIDE_TAIL_BITS).unwrap_or(tail)
        }
        Some(tail) => tail,
    };
    let unit = &system.unit[variable];
    let at = split_point(&ranges[variable], Aim::EqualWork { unit });
    (at.abs() < R::huge()).then_some((variable, at))
}

/// Bounded unknowns get turns beside a tail, which may need them roughly placed.
fn yields_turn<R: Real>(tail: &Interval<R>, depth: u32) -> bool {
    tail.misses_zero() && depth.is_multiple_of(tuning::TURN_BESIDE_TAIL)
}

/// The unbounded unknown that starts nearest to zero.
fn nearest_tail<R: Real>(ranges: &[Interval<R>]) -> Option<usize> {
    let start = |id: usize| ranges[id].abs().lo;
    let tails = (0..ranges.len()).filter(|&id| !ranges[id].is_bounded());
    tails.reduce(|a, b| if start(b) < start(a) { b } else { a })
}

/// The bounded unknown with the highest score that is not yet `bits` narrow, in the first block
/// that is not solved: splitting in two blocks at once would multiply their trees.
fn highest_score<R: Real>(
    system: &System<R>,
    ranges: &[Interval<R>],
    scores: &[f64],
    bits: i32,
) -> Option<usize> {
    let is_wide =
        |id: usize, bits| ranges[id].is_bounded() && !system.is_narrow(id, &ranges[id], bits);
    let solved_bits = bits.min(tuning::SOLVED_BITS);
    let is_unsolved = |block: &&Vec<u32>| block.iter().any(|&id| is_wide(id as usize, solved_bits));
    let block = system
        .blocks
        .iter()
        .find(is_unsolved)
        .unwrap_or(&system.order);
    let unknowns = || block.iter().map(|&id| id as usize);
    let can_split = |id: usize| is_wide(id, bits) && system.can_divide(id, &ranges[id]);
    let candidates = unknowns().filter(|&id| can_split(id));
    let best = candidates.reduce(|a, b| if scores[b] > scores[a] { b } else { a })?;
    // If most of the blame is on an unknown that cannot be split, only more bits will help.
    let outweighs =
        |id: usize| scores[id] > tuning::OUTWEIGHING_SCORE * scores[best] && !can_split(id);
    let is_futile =
        system.is_narrow(best, &ranges[best], tuning::SOLVED_BITS) && unknowns().any(outweighs);
    (!is_futile).then_some(best)
}

/// The node and the number that decide on which side of a pole, edge or jump of node `id` a point
/// lies, if the box has both.
pub fn side_to_settle<R: Real>(
    system: &System<R>,
    state: &State<R>,
    id: NodeId,
) -> Option<(NodeId, R)> {
    let tape = &system.tape;
    let operand = tape.code[id].first as usize;
    let (node, at) = match tape.code[id].op {
        Op::Power(_) => (operand, R::zero()),
        // Its values are integers, so each part knows on which tread it is.
        Op::Unary(Function::Stair(_)) if state.value[id].width() <= R::of(tuning::FEW_STEPS) => {
            (id, state.value[id].lo.add(&R::of(0.5)))
        }
        Op::Unary(function) if facts(function).domain.has_poles => {
            let pole = special::pole_within(&state.value[operand]);
            (operand, pole.unwrap_or_else(R::zero))
        }
        Op::Unary(function) if facts(function).domain.stops_short_of_zero() => (operand, R::zero()),
        Op::Binary(Binary::Atan2) if !tape.is_continuous(id, &state.value) => (id, R::zero()),
        _ => return None,
    };
    let is_parameter = (tape.unknowns..tape.variables).contains(&node);
    let is_fixed = is_parameter || tape.code[node].op == Op::Constant;
    let value = &state.value[node];
    (!is_fixed && value.lo < at && at < value.hi).then_some((node, at))
}

/// For a search that halves its boxes: the side with the greatest share in the equations' variation
/// or, if the shares are not known, the one that is longest for its size.
pub fn by_variation<R: Real>(
    system: &System<R>,
    leaf: &Leaf<R>,
    shares: Option<Vec<f64>>,
) -> Option<(usize, R)> {
    let merit = |axis: usize| {
        let range = &leaf.ranges[axis];
        let length = if range.is_bounded() {
            range
                .width()
                .div(&range.magnitude().add(&system.unit[axis]))
        } else if yields_turn(range, leaf.depth) {
            R::two_to(-tuning::BESIDE_TAIL_BITS)
        } else {
            R::infinity()
        };
        (shares.as_ref().map_or(0.0, |shares| shares[axis]), length)
    };
    let used = (0..leaf.ranges.len()).filter(|&axis| !system.uses[axis].is_empty());
    let candidates =
        used.filter_map(|axis| Some((axis, halving_point(system, axis, &leaf.ranges[axis])?)));
    candidates.reduce(|best, next| {
        if merit(next.0) > merit(best.0) {
            next
        } else {
            best
        }
    })
}

/// `None` if this arithmetic cannot halve the side, or if it is a tail that is too far out.
pub fn halving_point<R: Real>(system: &System<R>, axis: usize, range: &Interval<R>) -> Option<R> {
    let can_halve = match range.is_bounded() {
        true => system.can_divide(axis, range),
        false => range.abs().lo.exponent() < tuning::LAST_TAIL,
    };
    can_halve.then(|| split_point(range, Aim::Middle))
}

/// Each unknown's greatest share in the variation of any row of the Jacobian over a box. `None`
/// where a slope or a width is infinite.
pub fn variation_shares<R: Real>(
    jacobian: &Jacobian<R>,
    ranges: &[Interval<R>],
) -> Option<Vec<f64>> {
    let variation =
        |(id, slope): &(u32, Interval<R>)| slope.magnitude().mul(&ranges[*id as usize].width());
    let mut shares = vec![0.0f64; ranges.len()];
    for row in &jacobian.rows {
        let total = row
            .iter()
            .fold(R::zero(), |sum, entry| sum.add(&variation(entry)));
        if !total.is_finite() {
            return None;
        }
        for entry in row.iter().filter(|_| total.is_positive()) {
            let share = &mut shares[entry.0 as usize];
            *share = share.max(variation(entry).div(&total).to_f64());
        }
    }
    Some(shares)
}
