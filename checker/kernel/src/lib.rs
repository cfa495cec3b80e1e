//! The trusted kernel: a verdict depends on this folder and on `miranda-traces` alone.
//!
//! `verify` reads the frames, and `coverage` proves that the pieces cover every case. `walk` checks
//! one piece, with the `rules`, on the box that `state` holds. Every file shares the names below.

#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic)]

pub mod arithmetic;

/// From root steps and undecided boxes to disjoint results. The solver calls this to write its
/// listing, and to say what the checker will make of it.
pub mod census {
    pub use crate::Cuboid;
    pub use crate::rules::census::{Census, census, clusters, hull, meet};
    pub use crate::rules::root::{Isolated, within};

    /// The range of one variable in a `Cuboid`.
    pub type Side = crate::arithmetic::Interval<rug::Float>;
}

mod exact;
pub mod failure;
mod graph;
pub mod meter;
mod problem;
pub mod rules;
mod state;
mod sweep;
mod walk;

use miranda_traces::*;
use rug::{Float, Rational};
use rules::{census::*, extremum::*, lemma::*, place::*, root::*};
use std::{collections::BTreeMap, collections::BTreeSet, io::Read, sync::Mutex, thread};
use {arithmetic::*, failure::*, graph::*, meter::*, problem::*, state::*, sweep::*, walk::*};

/// An interval for each of the first variables.
pub type Cuboid = Vec<Interval<Float>>;

/// What a certificate has been verified to prove.
#[derive(Debug)]
pub struct Outcome {
    pub header: Header,
    pub census: Census,
    /// The infimum and the supremum of each expression; `None` if it is defined nowhere.
    pub extrema: Vec<Enclosure<Float>>,
    pub steps: usize,
    pub digest: [u8; 32],
}

/// Is told the number of steps verified so far, and may end the check with no verdict.
type Proceed<'a> = dyn FnMut(usize) -> bool + 'a;

/// Rule `file`.
pub fn verify(source: impl Read, meter: &Meter, proceed: &mut Proceed) -> Result<Outcome> {
    let mut reader = Reader::new(source, meter.max_memory / 32)?;
    let first = reader.frame()?;
    let Record::Header(header) = record(&first, meter)? else {
        return Rule("file").present(None, "the header comes first");
    };
    meter.earn(first.bytes.len());
    let problem = Problem::new(header, first.bytes.len(), meter)?;
    let (mut all, mut frame, mut pieces) = (Findings::default(), reader.frame()?, 0);
    meter.keep(problem.cases.len(), 2 * OPEN_REGION)?;
    all.deferred = BTreeMap::from_iter((0..problem.cases.len()).map(|case| (key(case, &[]), 1)));
    let is_piece = |frame: &Frame| frame.bytes.first() == Some(&1);
    while is_piece(&frame) {
        let (mut batch, mut bytes) = (Vec::new(), 0);
        while is_piece(&frame) && bytes <= meter.max_memory / 64 && batch.len() < 4096 {
            bytes += frame.bytes.len();
            batch.push((std::mem::replace(&mut frame, reader.frame()?), None));
        }
        meter.earn(bytes);
        attempt(&problem, &mut batch, meter);
        // In the file's order, each piece that has not passed gets all that the limits leave.
        for (frame, passed) in batch {
            pieces += 1;
            let found = passed.map_or_else(|| piece(&problem, &frame, &meter.clone()), Ok);
            let covered = found.and_then(|found| coverage(&mut all, found, meter));
            covered.map_err(|failure| Failure::InPiece(pieces, failure))?;
        }
        allow(proceed(all.steps), Failure::Interrupted)?;
    }
    let Record::Listing(listing) = record(&frame, meter)? else {
        return Rule("file").present(None, "the listing comes last");
    };
    Rule("coverage").require(all.deferred.is_empty(), "every region has its piece")?;
    let cases = 0..problem.header.extrema.len();
    let extrema = cases.map(|case| extremum(&problem, case, all.unsettled.contains(&case), meter));
    // With several cases, the census compares each root with each undecided region.
    let pairs = all.roots.len().saturating_mul(all.undecided.len());
    meter.work(pairs * usize::from(problem.cases.len() > 1), 0)?;
    Ok(Outcome {
        digest: reader.finish()?,
        extrema: extrema.collect::<Result<_>>()?,
        census: census(&all.roots, &listing, all.undecided, problem.cases.len())?,
        header: problem.header,
        steps: all.steps,
    })
}

fn record(frame: &Frame, meter: &Meter) -> Result<Record> {
    let mut bytes = &frame.bytes[..];
    let record = meter.decode(&mut bytes)?;
    Rule("file").require(bytes.is_empty(), "nothing follows a record")?;
    Ok(record)
}

/// Rule `coverage`: every solution is one of `all` the findings so far, or lies in a region that is
/// deferred and still open. Adds the findings of the next piece.
fn coverage(all: &mut Findings, found: Findings, meter: &Meter) -> Result<()> {
    let times = all.deferred.remove(&found.region);
    let left = Rule("coverage").present(times, "each piece treats an open region")? - 1;
    let freed = (found.region.len() + OPEN_REGION) as isize;
    meter.room.update(|room| room + freed);
    let still_open = (left > 0).then_some((found.region, left));
    for (region, times) in found.deferred.into_iter().chain(still_open) {
        *all.deferred.entry(region).or_default() += times;
    }
    all.unsettled.extend(found.unsettled);
    all.roots.extend(found.roots);
    all.undecided.extend(found.undecided);
    all.steps += found.steps;
    meter.keep(1, found.bytes).and(meter.work(found.work, 0))
}

/// Tries the pieces on several threads, each within its share of the limits.
fn attempt(problem: &Problem, batch: &mut [(Frame, Option<Findings>)], meter: &Meter) {
    let threads = meter.threads.min(batch.len());
    let queue = Mutex::new(batch.iter_mut());
    let work = &|share: Meter| {
        while let Some((frame, passed)) = queue.lock().ok().and_then(|mut rest| rest.next()) {
            let room = share.room.get();
            *passed = piece(problem, frame, &share).ok();
            let kept = passed.as_ref().map_or(0, |found| found.bytes);
            share.room.set(room - kept as isize);
        }
    };
    thread::scope(|scope| {
        for _ in (0..threads).filter(|_| threads > 1) {
            let share = meter.share(threads);
            // A thread that cannot start leaves its pieces to the others.
            let _ = thread::Builder::new().spawn_scoped(scope, move || work(share));
        }
    });
}
