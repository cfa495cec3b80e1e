//! Looks for simple roots in the large regions that a search gives up.
//!
//! Beside a surface of zeros the boxes multiply, and a search may never reach a root that lies far
//! from it. Newton's method from many points often does. A root step has a room of its own, so its
//! root is listed even within an undecided region. Nothing is claimed about the roots that are missed.

mod descent;
mod starts;
#[cfg(test)]
mod tests;

use super::{
    budget::Budget,
    cluster::{Abandoned, Cluster},
};
use crate::{
    algebra::formulation::Formulation,
    arithmetic::{DOUBLE_BITS, Interval, Real, Wide, Work},
    assignment::Assignment,
    contract::system::System,
    isolate::isolator::{Attempt, Isolator},
    proof::{
        census::{Cuboid, Isolated, isolated, meet},
        ledger::Ledger,
        piece::{OpenRegion, WrittenPiece, checker_precision, precision_to_defer},
        stats::Stats,
    },
    tuning,
};
use descent::Descent;
use miranda_traces::{Piece, Place, Root, Step};
use starts::Starts;
use std::io::{self, Write};

/// Writes a piece for each root that it finds. The regions stay open. The search has `spent` so much.
pub fn prove_stragglers<W: Write>(
    assignment: &Assignment,
    abandoned: &[Abandoned],
    spent: Work,
    ledger: &mut Ledger<W>,
) -> io::Result<()> {
    let statement = assignment.statement();
    if abandoned.is_empty() || statement.equations().len() != statement.unknowns {
        return Ok(());
    }
    let mut clusters = Cluster::of_abandoned(assignment, abandoned.to_vec());
    // A tail may have no end of roots, and a small cluster has been searched closely.
    clusters.retain(|cluster| !cluster.is_tail() && cluster.is_long(assignment));
    if clusters.is_empty() {
        return Ok(());
    }
    let work = (spent / tuning::WORK_PER_STRAGGLER_WORK).max(tuning::LEAST_STRAGGLER_WORK);
    let system = system_of::<f64>(assignment);
    for cluster in &clusters {
        let budget = Budget::new(work / clusters.len() as Work);
        search(assignment, &system, cluster, budget, ledger)?;
    }
    Ok(())
}

fn search<W: Write>(
    assignment: &Assignment,
    system: &System<f64>,
    cluster: &Cluster,
    mut budget: Budget,
    ledger: &mut Ledger<W>,
) -> io::Result<()> {
    let sides = cluster.extent.iter();
    let extent = Vec::from_iter(sides.map(|side| Interval::from_floats(&side.lo, &side.hi)));
    let mut starts = Starts::new(system, &extent);
    let mut descent = Descent::new(system);
    let mut isolator = Isolator::new(assignment.statement(), system);
    let patience = tuning::FRUITLESS_STARTS * extent.len();
    let mut fruitless = 0;
    while fruitless < patience && !budget.is_used_up() && !assignment.is_stopped() {
        fruitless += 1;
        let zero = starts
            .next()
            .and_then(|start| descent.run(start, &mut starts));
        budget.spend(starts.take_work() + descent.take_work());
        let Some(zero) = zero else { continue };

        budget.spend(ledger.roots.len() as Work);
        let is_known = |root: &Isolated| holds(&root.uniqueness, &zero);
        if ledger.roots.iter().any(is_known) {
            continue;
        }
        let proved = isolate(assignment, system, &mut isolator, &zero);
        budget.spend(std::mem::take(&mut isolator.jacobian.work));
        if let Some((root, bits)) = proved.filter(|proved| proved.0.place == Place::Inside) {
            let mut regions = cluster.regions.iter();
            budget.spend(regions.len() as Work);
            if let Some(open) = regions.find(|open| holds(&assignment.box_of(open), &zero)) {
                write(open, root, bits, ledger)?;
                fruitless = 0;
            }
        }
    }
    log::info!(
        "Newton's method in the {cluster} takes {} units of work",
        budget.spent()
    );
    Ok(())
}

fn system_of<R: Real>(assignment: &Assignment) -> System<R> {
    assignment.set_up(0, &Formulation::default()).system
}

fn holds(cuboid: &Cuboid, point: &[f64]) -> bool {
    let mut pairs = cuboid.iter().zip(point);
    pairs.all(|(side, at)| side.lo <= *at && *at <= side.hi)
}

/// The step for a simple root at the point, and the bits that it has taken.
fn isolate(
    assignment: &Assignment,
    system: &System<f64>,
    isolator: &mut Isolator<f64>,
    zero: &[f64],
) -> Option<(Box<Root>, u32)> {
    let around = |(at, unit): (&f64, &f64)| {
        Interval::ball(at, &(f64::abs(*at).max(*unit) * tuning::STRAGGLER_RADIUS))
    };
    let cuboid = Vec::from_iter(zero.iter().zip(&system.unit).map(around));
    let (demands, mut stats) = (assignment.demands(), Stats::default());
    let mut bits = DOUBLE_BITS;
    let mut attempt = isolator.attempt(system, &cuboid, &demands, &mut stats);
    loop {
        bits = match attempt {
            Attempt::Isolated(root) => return Some((root, bits)),
            Attempt::NeedsBits(least) => assignment.ladder.reaching(bits, least),
            Attempt::Failed => return None,
        };
        attempt = Wide::with_bits(bits, || {
            let system = system_of::<Wide>(assignment);
            let mut isolator = Isolator::new(assignment.statement(), &system);
            isolator.attempt(
                &system,
                &Interval::convert_all(&cuboid),
                &demands,
                &mut stats,
            )
        });
    }
}

/// A piece must treat an open region. This one proves its root, and defers all of the region again.
fn write<W: Write>(
    open: &OpenRegion,
    root: Box<Root>,
    bits: u32,
    ledger: &mut Ledger<W>,
) -> io::Result<()> {
    let new = isolated(open.case, &root);
    // A second step for a known root could keep the census from listing it.
    if ledger
        .roots
        .iter()
        .any(|known| meet(&known.existence, &new.uniqueness))
    {
        return Ok(());
    }
    let mut piece = WrittenPiece::start(Piece {
        case: open.case,
        region: open.region.clone(),
        precision: checker_precision(bits).max(precision_to_defer(&open.region)),
        ..Piece::default()
    });
    piece.roots.push(new);
    piece.push(&Step::Root(root));
    piece.push(&Step::Defer(open.region.clone()));
    ledger.add(piece, 0)
}
