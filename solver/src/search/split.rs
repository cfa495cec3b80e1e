//! Chooses where to split a box that the contractors cannot narrow further.

use super::{cell::Cell, contract::relax::Row, system::System};
use crate::{
    arithmetic::{Interval, Real},
    tape::Op,
};
use miranda_traces::{Binary, Function, NodeId};

pub struct Splitter<R> {
    /// How much each node can vary over the box, and how steep it is in each operand.
    spreads: Vec<R>,
    steepness: Vec<[R; 2]>,
    weights: Vec<R>,
}

impl<R: Real> Splitter<R> {
    pub fn new(system: &System<R>) -> Self {
        let count = system.tape.code.len();
        Splitter {
            spreads: vec![R::zero(); count],
            steepness: vec![[R::zero(), R::zero()]; count],
            weights: vec![R::zero(); count],
        }
    }

    /// The values of all nodes are fresh. `None` if this arithmetic can split nothing.
    pub fn choose(
        &mut self,
        system: &System<R>,
        cell: &Cell<R>,
        rows: &[Row<R>], depth: u32) -> Option<(NodeId, R)> {
        if let Some(node) = system
            .partial
            .iter()
            .find_map(|&id| sign_to_settle(system, cell, id))
        {
            return Some((node, R::zero()));
        }
        let ranges = &cell.value[..system.tape.unknowns];
        let splittable =
            |id: usize| ranges[id].width() > system.resolution(id, &ranges[id]).times(4.0);
        // The nearest tail goes first. Bounded unknowns get turns, as a tail may need them narrow.
        let tails = (0..ranges.len()).filter(|&id| !ranges[id].is_bounded());
        let nearer = |a: usize, b: usize| {
            if ranges[b].abs().lo < ranges[a].abs().lo {
                b
            } else {
                a
            }
        };
        let tail = tails.reduce(nearer);
        let turn_of_tail = |&id: &usize| !depth.is_multiple_of(3) || !ranges[id].misses_zero();
        let variable = tail.filter(turn_of_tail).or_else(|| {
            self.smear(system, cell, rows);
            // Splitting in two blocks at once would multiply their trees.
            let is_wide = |&id: &u32| {
                let range = &ranges[id as usize];
                range.is_bounded() && range.width().exponent() > range.magnitude().greatest(&system.unit[id as usize]).exponent() - crate::tune(9, 10.0) as i32
            };
            let block = system.blocks.iter().find(|block| block.iter().any(is_wide));
            let pool = block.unwrap_or(&system.order).iter().map(|&id| id as usize);
            let candidates = pool.filter(|&id| ranges[id].is_bounded() && splittable(id));
            let wide = |&id: &usize| {
                tail.is_none()
                    || ranges[id].width()
                        > ranges[id]
                            .magnitude()
                            .times(0.25)
                            .greatest(&system.unit[id].times(0.01))
            };
            candidates
                .filter(wide)
                .reduce(|a, b| {
                    if self.weights[b] > self.weights[a] {
                        b
                    } else {
                        a
                    }
                })
                .or(tail)
        })?;
        let at = split_point(&ranges[variable], &system.unit[variable]);
        (at.abs() < R::huge()).then_some((variable, at))
    }

    /// Leaves in `weights` each variable's share of the variation of each row, summed over the rows
    /// (the relative smear of Trombettoni, Araya, Neveu and Chabert).
    fn smear(&mut self, system: &System<R>, cell: &Cell<R>, rows: &[Row<R>]) {
        let tape = &system.tape;
        let cap = R::huge().apply(Function::Sqrt).apply(Function::Sqrt);
        for id in 0..tape.variables {
            let width = cell.value[id].width();
            self.spreads[id] = if id < tape.unknowns && width.is_finite() {
                width
            } else {
                R::zero()
            };
            self.weights[id] = R::zero();
        }
        for &id in &system.below_rows {
            let (id, instruction) = (id as usize, &tape.code[id as usize]);
            self.weights[id] = R::zero();
            if instruction.op == Op::Sum {
                let term = |(u, by): &(u32, R)| by.abs().mul(&self.spreads[*u as usize]);
                self.spreads[id] = tape
                    .terms_of(instruction)
                    .iter()
                    .fold(R::zero(), |sum, t| sum.add(&term(t)));
                continue;
            }
            let [u, v] = [instruction.first, instruction.last].map(|u| u as usize);
            let mut steepness = match instruction.op {
                Op::Product => [cell.value[v].magnitude(), cell.value[u].magnitude()],
                Op::Unary(Function::Exp) => [cell.value[id].hi.clone(), R::zero()],
                Op::Unary(Function::Sin | Function::Cos) => {
                    let least = cell.value[id].abs().lo;
                    [
                        R::of(1.0).sub(&least.mul(&least)).apply(Function::Sqrt),
                        R::zero(),
                    ]
                }
                op => op
                    .slopes(&cell.value[u], &cell.value[v])
                    .map(|slope| slope.magnitude()),
            };
            for (steepness, operand) in steepness.iter_mut().zip([u, v]) {
                // At a pole or an edge the slope is infinite, and would claim every split.
                if !steepness.is_finite() || *steepness > cap {
                    let variation = cell.value[id].width();
                    let variation = if variation < cap {
                        variation
                    } else {
                        cell.value[id].abs().lo.least(&cap).add(&R::of(1.0))
                    };
                    *steepness = variation.div(&self.spreads[operand].add(&R::of(1.0).div(&cap)));
                }
            }
            let spread = steepness[0]
                .mul(&self.spreads[u])
                .add(&steepness[1].mul(&self.spreads[v]));
            (self.spreads[id], self.steepness[id]) = (spread.least(&R::huge()), steepness);
        }
        for (row, &number) in rows.iter().zip(&system.rows) {
            let node = system.constraints[number].node;
            if self.spreads[node] > R::tiny() {
                // A row that is already nearly linear has little to gain from a split.
                let curvature = row.total_error().times(2.0).div(&self.spreads[node]).to_f64();
                let curvature = if curvature < 1.0 { curvature } else { 1.0 };
                let need = (curvature * crate::tune(6, 1.0)).min(1.0).powf(crate::tune(5, 0.5)) + crate::tune(7, 0.0);
                self.weights[node] = self.weights[node].add(&R::of(need).div(&self.spreads[node]));
            }
        }
        for &id in system.below_rows.iter().rev() {
            let (weight, instruction) =
                (self.weights[id as usize].clone(), &tape.code[id as usize]);
            let mut add = |u: u32, by: &R| {
                self.weights[u as usize] = self.weights[u as usize].add(&weight.mul(by))
            };
            if instruction.op == Op::Sum {
                tape.terms_of(instruction)
                    .iter()
                    .for_each(|(u, by)| add(*u, &by.abs()));
            } else {
                let [first, last] = &self.steepness[id as usize];
                add(instruction.first, first);
                add(instruction.last, last);
            }
        }
        for id in 0..tape.unknowns {
            // The second term keeps an unknown from starving where the slopes say nothing.
            let share = self.weights[id].mul(&self.spreads[id]).least(&cap);
            let relative = self.spreads[id].div(&cell.value[id].magnitude().add(&system.unit[id]));
            self.weights[id] = share.add(&relative.times(1e-3));
        }
    }
}

/// The node whose sign decides on which side of a pole, edge or jump of node `id` a point lies,
/// if the box has both.
fn sign_to_settle<R: Real>(system: &System<R>, cell: &Cell<R>, id: NodeId) -> Option<NodeId> {
    let instruction = &system.tape.code[id];
    let node = match instruction.op {
        Op::Power(_) | Op::Unary(Function::Ln) => instruction.first as usize,
        Op::Binary(Binary::Atan2) if !system.tape.is_continuous(id, &cell.value) => id,
        _ => return None,
    };
    let splittable = !(system.tape.unknowns..system.tape.variables).contains(&node)
        && system.tape.code[node].op != Op::Constant;
    (splittable && cell.value[node].straddles_zero()).then_some(node)
}

pub fn split_point<R: Real>(range: &Interval<R>, unit: &R) -> R {
    let (near, far) = (range.abs().lo, range.magnitude());
    let mirrored = |size: R| {
        if range.hi.is_positive() {
            size
        } else {
            size.neg()
        }
    };
    if !range.is_bounded() {
        return match range.straddles_zero() {
            true => R::zero(),
            false => mirrored(near.times(16.0).greatest(&R::of(3.75)).shorten(6)),
        };
    }
    let wide = crate::tune(0, 64.0);
    if far > near.add(unit).times(wide) {
        if range.straddles_zero()
            && range.lo.abs().least(&range.hi) > unit.times(crate::tune(1, 0.0))
        {
            return R::zero();
        }
        let size = far
            .apply(Function::Sqrt)
            .mul(&near.add(unit).apply(Function::Sqrt))
            .shorten(5);
        return if range.hi == far { size } else { size.neg() };
    }
    // Off centre, since roots like to lie in the middle of round ranges.
    let width = range.width();
    range
        .lo
        .add(&width.times(0.47))
        .round_to(width.exponent() - 6)
}
