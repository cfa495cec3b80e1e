//! Turns the boxes that the search gives up into a few undecided regions, each with its cause.

use super::goal::Goal;
use crate::{
    arithmetic::{Interval, Real, Wide},
    expression::tape::{Instruction, Op, Tape},
    proof::{
        ledger::Ledger,
        piece::{Output, Task, cuboid},
    },
};
use miranda_kernel::{
    arithmetic::Interval as Exact,
    census::{Cuboid, clusters, hull},
};
use miranda_traces::{Cause, Piece, Record, Region, Span, Step, encode};
use rug::Float;
use std::{
    collections::BTreeMap,
    io::{self, Write},
};

/// The ranges of the unknowns in a task's region.
pub fn whole_box(goal: &Goal, task: &Task) -> Cuboid {
    let mut spans: Vec<&Span> = goal.ranges.iter().collect();
    for (node, span) in task
        .region
        .iter()
        .filter(|bound| bound.0 < goal.ranges.len())
    {
        spans[*node] = span;
    }
    cuboid(spans, task.bits.max(128))
}

/// Clusters the items whose tasks are of one case and within about 2^-`floor` of each other.
pub fn neighbours<T>(
    goal: &Goal,
    items: Vec<T>,
    task: impl Fn(&T) -> &Task,
    floor: i32,
) -> Vec<Vec<T>> {
    let place = |item: T| {
        let mut ranges = widened(&whole_box(goal, task(&item)), floor);
        ranges.push(Exact::integer(task(&item).case as i32, 64));
        (ranges, item)
    };
    let found = clusters(items.into_iter().map(place).collect(), |placed| &placed.0);
    found
        .into_iter()
        .map(|cluster| cluster.into_iter().map(|placed| placed.1).collect())
        .collect()
}

fn widened(ranges: &Cuboid, floor: i32) -> Cuboid {
    let widen = |range: &Exact<Float>| {
        let margin = range.abs().lo.max(&Float::with_val(2, 1)) >> floor;
        range.add(&Exact::new(-margin.clone(), margin))
    };
    ranges.iter().map(widen).collect()
}

/// One region for each family, and one for families that nearly touch.
pub fn give_up<W: Write>(
    goal: &Goal,
    boxes: Vec<(Task, Option<usize>)>,
    ledger: &mut Ledger<W>,
) -> io::Result<()> {
    let mut families: BTreeMap<_, Vec<Task>> = BTreeMap::new();
    for (position, (task, family)) in boxes.into_iter().enumerate() {
        families
            .entry(family.ok_or(position))
            .or_default()
            .push(task);
    }
    let place = |tasks: Vec<Task>| {
        let boxes: Vec<_> = tasks.iter().map(|task| whole_box(goal, task)).collect();
        let all = hull(boxes.iter());
        (widened(&all, 16), all, tasks)
    };
    for cluster in clusters(families.into_values().map(place).collect(), |family| {
        &family.0
    }) {
        let all = hull(cluster.iter().map(|family| &family.1));
        let tasks: Vec<_> = cluster.into_iter().flat_map(|family| family.2).collect();
        let cause = diagnose(
            goal,
            &all,
            tasks.iter().all(|task| task.bits >= goal.max_precision),
        );
        for task in tasks {
            leave(ledger, task.case, task.region, &all, cause)?;
        }
    }
    Ok(())
}

/// Whether a region is too long, for the size of its numbers, to be the surroundings of one point.
pub fn is_long(goal: &Goal, region: &Cuboid) -> bool {
    let width = |range: &Exact<Float>| Float::with_val(32, &range.hi - &range.lo);
    region
        .iter()
        .zip(cuboid(&goal.ranges, 128))
        .any(|(part, range)| {
            let size = part
                .abs()
                .lo
                .max(&width(&range).min(&Float::with_val(2, 1)));
            !part.is_bounded() || width(part) * 10u32 > size.min(&width(&range))
        })
}

fn diagnose(goal: &Goal, region: &Cuboid, out_of_bits: bool) -> Cause {
    let statement = goal.statement();
    if !region.iter().all(Exact::is_bounded) {
        return Cause::Unbounded;
    }
    let bits = region.iter().map(Exact::bits).max().unwrap_or(128);
    let smooth = Wide::with_bits(bits, || {
        let tape = Tape::<Wide>::new(statement, &[]);
        let (mut values, mut total) = (tape.blank_values(), Vec::new());
        let ranges = tape.ranges(statement);
        values[..ranges.len()].clone_from_slice(&ranges);
        for (value, range) in values.iter_mut().zip(region) {
            *value = Interval::from_floats(&range.lo, &range.hi);
        }
        tape.enclose(&mut values, &mut total);
        let steep = |instruction: &Instruction| {
            let [u, v] = [instruction.first, instruction.last].map(|u| &values[u as usize]);
            let kink =
                instruction.op == Op::Unary(miranda_traces::Function::Abs) && !u.misses_zero();
            kink || !instruction.op.slopes(u, v)[0].is_bounded()
        };
        let mut operations = tape
            .code
            .iter()
            .filter(|i| !matches!(i.op, Op::Variable | Op::Constant | Op::Sum));
        !total.contains(&false) && !operations.any(steep)
    });
    match () {
        () if !smooth => Cause::DomainEdge,
        () if statement.variables.len() > statement.unknowns => Cause::Parameter,
        () if statement.equations().is_empty() || out_of_bits && goal.max_precision < 1024 => {
            Cause::Precision
        }
        () if is_long(goal, region) => Cause::Curve,
        () => Cause::Singular,
    }
}

/// Writes a piece that leaves all of an open region undecided, within `ranges`.
pub fn leave<W: Write>(
    ledger: &mut Ledger<W>,
    case: usize,
    region: Region,
    ranges: &Cuboid,
    cause: Cause,
) -> io::Result<()> {
    // Ends of thousands of bits would say nothing more to anyone.
    let mut precision = 0;
    let shorten = |range: &Exact<Float>| {
        Wide::with_bits(range.bits(), || {
            let range = Interval::<Wide>::from_floats(&range.lo, &range.hi);
            let size = |end: &Wide| {
                if end.is_finite() {
                    end.exponent().max(-200)
                } else {
                    -200
                }
            };
            let size = size(&range.lo).max(size(&range.hi));
            let grid = (range.width().exponent() - 20)
                .min(size - 20)
                .max(size.min(0) - 64);
            precision = precision.max((size - grid + 8).clamp(0, Wide::bits() as i32 + 8) as u32);
            let outward = |end: Wide| {
                if end.is_finite() {
                    end.floor_to(grid)
                } else {
                    end
                }
            };
            Interval::new(outward(range.lo), outward(range.hi.neg()).neg()).to_span()
        })
    };
    let spans: Vec<Span> = ranges.iter().map(shorten).collect();
    ledger
        .undecided
        .push((cuboid(&spans, precision.max(62)), cause));
    let mut output = Output {
        steps: 1,
        ..Output::default()
    };
    encode(
        &Record::Piece(Piece {
            case,
            region,
            precision,
            ..Piece::default()
        }),
        &mut output.bytes,
    );
    encode(
        &Step::Undecided {
            region: spans,
            cause,
        },
        &mut output.bytes,
    );
    ledger.unsettled.insert(case);
    ledger.add(output, 0)
}
