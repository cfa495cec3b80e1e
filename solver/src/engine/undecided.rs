//! Turns the regions that a search leaves open into a few undecided ones, each with its cause.

use super::cluster::{Abandoned, Cluster};
use crate::{
    arithmetic::{Interval, Wide},
    assignment::Assignment,
    expression::tape::{Instruction, Tape},
    proof::{census::Cuboid, ledger::Ledger, piece::OpenRegion},
    tuning,
};
use miranda_traces::{Cause, Statement};
use std::io::{self, Write};

/// Leaves each region as it is, for a search with more time.
pub fn postpone<W: Write>(
    assignment: &Assignment,
    regions: impl IntoIterator<Item = OpenRegion>,
    ledger: &mut Ledger<W>,
) -> io::Result<()> {
    for open in regions {
        let around = assignment.box_of(&open);
        ledger.leave(open, &around, Cause::Budget)?;
    }
    Ok(())
}

/// Leaves one undecided box for each cluster, with a diagnosis.
pub fn give_up<W: Write>(
    assignment: &Assignment,
    abandoned: Vec<Abandoned>,
    ledger: &mut Ledger<W>,
) -> io::Result<()> {
    for cluster in Cluster::of_abandoned(assignment, abandoned) {
        let cause = diagnose(assignment, &cluster);
        log::info!("{cluster} stays undecided: {cause:?}");
        for open in cluster.regions {
            ledger.leave(open, &cluster.extent, cause)?;
        }
    }
    Ok(())
}

/// Postpones the regions if the search was `stopped`, and otherwise gives them up.
pub fn leave_open<W: Write>(
    assignment: &Assignment,
    regions: Vec<OpenRegion>,
    stopped: bool,
    ledger: &mut Ledger<W>,
) -> io::Result<()> {
    if stopped {
        return postpone(assignment, regions, ledger);
    }
    let abandoned = regions
        .into_iter()
        .map(|open| Abandoned { open, family: None });
    give_up(assignment, abandoned.collect(), ledger)
}

/// A guess, which helps the user and proves nothing.
fn diagnose(assignment: &Assignment, cluster: &Cluster) -> Cause {
    let statement = assignment.statement();
    let ladder = assignment.ladder;
    let out_of_bits = cluster.regions.iter().all(|open| ladder.ends_at(open.bits));
    let bits_were_few = out_of_bits && ladder.ceiling < tuning::AMPLE_BITS;
    if cluster.is_tail() {
        Cause::Unbounded
    } else if !is_smooth_on(statement, &cluster.extent) {
        Cause::DomainEdge
    } else if statement.variables.len() > statement.unknowns {
        Cause::Parameter
    } else if statement.equations().is_empty() || bits_were_few {
        Cause::Precision
    } else if cluster.is_long(assignment) {
        Cause::Curve
    } else {
        Cause::Singular
    }
}

/// Whether every node is continuous on the box, with no kink and no infinite slope.
fn is_smooth_on(statement: &Statement, cuboid: &Cuboid) -> bool {
    let bits = cuboid.iter().map(|side| side.lo.prec()).max();
    Wide::with_bits(bits.unwrap_or(tuning::FIRST_WIDE_BITS), || {
        let tape = Tape::<Wide>::new(statement, &[]);
        let mut variables = tape.ranges(statement);
        for (range, side) in variables.iter_mut().zip(cuboid) {
            *range = Interval::from_floats(&side.lo, &side.hi);
        }
        let (values, total) = tape.enclose_over(&variables);
        let is_rough = |instruction: &Instruction| {
            let op = instruction.op;
            op.is_operation() && {
                let [u, v] = [instruction.first, instruction.last].map(|u| &values[u as usize]);
                op.has_kink_at_zero() && !u.misses_zero() || !op.slopes(u, v)[0].is_bounded()
            }
        };
        !total.contains(&false) && !tape.code.iter().any(is_rough)
    })
}
