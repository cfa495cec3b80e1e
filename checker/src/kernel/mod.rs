//! The trusted kernel: a verdict depends on this folder and on `miranda-traces` alone.
//!
//! `verify` reads the frames and proves that the pieces cover every case. `walk` checks one piece,
//! with the `rules`, on the box that `state` holds.

pub mod arithmetic;
mod exact;
pub mod failure;
mod graph;
pub mod problem;
pub mod rules;
mod state;
mod sweep;
mod walk;

use arithmetic::Interval;
use failure::{Failure, Limits, Location, Result, present, require};
use miranda_traces::{Frame, Header, Piece, Reader, Record, Region};
use problem::Problem;
use rug::Float;
use rules::{
    census::{Census, census},
    extremum::extremum,
};
use std::{
    collections::HashMap,
    io::Read,
    sync::atomic::{AtomicUsize, Ordering},
};
use walk::Findings;

/// What a certificate has been verified to prove.
#[derive(Debug)]
pub struct Outcome {
    pub header: Header,
    pub census: Census,
    /// The infimum and the supremum of each expression; `None` if it is defined nowhere.
    pub extrema: Vec<Option<Interval<Float>>>,
    pub steps: usize,
    pub digest: [u8; 32],
}

/// `proceed` is told the number of steps verified so far, and may end the check with no verdict.
pub fn verify(
    source: impl Read,
    limits: Limits,
    threads: usize,
    proceed: &mut dyn FnMut(usize) -> bool,
) -> Result<Outcome> {
    // Decoding makes a frame up to 32 times larger.
    let mut reader = Reader::new(source, limits.memory / 32)?;
    let header = match record(&reader.frame()?)? {
        Record::Header(header) => Some(header),
        _ => None,
    };
    let problem = Problem::new(present(header, "file", "the header comes first")?, limits)?;
    let mut coverage = Coverage::new(problem.cases.len());
    let (mut batch, mut bytes) = (Vec::new(), 0);
    let listing = loop {
        let frame = reader.frame()?;
        let is_piece = frame.bytes.first() == Some(&1);
        if !is_piece || bytes > limits.memory / 64 || batch.len() >= 256 * threads {
            check_batch(&problem, &batch, threads, &mut coverage)?;
            (batch, bytes) = (Vec::new(), 0);
            if !proceed(coverage.findings.steps) {
                return Err(Box::new(Failure::Interrupted));
            }
        }
        if !is_piece {
            break match record(&frame)? {
                Record::Listing(listing) => Some(listing),
                _ => None,
            };
        }
        bytes += frame.bytes.len();
        batch.push(frame);
    };
    let listing = present(listing, "file", "the listing comes last")?;
    let digest = reader.finish()?;
    require(
        coverage.open.is_empty(),
        "coverage",
        "every region has its piece",
    )?;
    let Findings {
        roots,
        undecided,
        steps,
        ..
    } = coverage.findings;
    let cases = 0..problem.header.extrema.len();
    let extrema = cases.map(|case| extremum(&problem, case, coverage.settled[case]));
    Ok(Outcome {
        extrema: extrema.collect::<Result<_>>()?,
        census: census(&roots, &listing, undecided, problem.cases.len())?,
        header: problem.header,
        steps,
        digest,
    })
}

fn record(frame: &Frame) -> Result<Record> {
    let mut bytes = &frame.bytes[..];
    let record = Frame::decode(&mut bytes)?;
    require(bytes.is_empty(), "file", "nothing follows a record")?;
    Ok(record)
}

/// Checks pieces on several threads, and then adds them to the coverage in the file's order.
fn check_batch(
    problem: &Problem,
    batch: &[Frame],
    threads: usize,
    coverage: &mut Coverage,
) -> Result<()> {
    let (next, size) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let check = |frame: &Frame| -> Result<_> {
        let mut bytes = &frame.bytes[1..];
        let piece: Piece = Frame::decode(&mut bytes)?;
        problem.limits.room(size.load(Ordering::Relaxed), 0)?;
        let findings = walk::piece(problem, &piece, bytes)?;
        size.fetch_add(findings.size, Ordering::Relaxed);
        Ok((piece.case, piece.region, findings))
    };
    let work = || -> Vec<_> {
        let turns = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let turns = turns.take_while(|&turn| turn < batch.len());
        turns.map(|turn| (turn, check(&batch[turn]))).collect()
    };
    let mut results = std::thread::scope(|scope| {
        let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, work).ok();
        let others: Vec<_> = (1..threads.min(batch.len())).filter_map(spawn).collect();
        let mut results = work();
        for other in others {
            results.extend(other.join().expect("checking does not panic"));
        }
        results
    });
    results.sort_by_key(|result| result.0);
    for (_, result) in results {
        coverage.pieces += 1;
        let added = result.and_then(|(case, region, found)| coverage.add(case, region, found));
        added.map_err(|failure| coverage.locate(failure))?;
        let open = coverage.open_size + coverage.findings.size;
        problem.limits.room(open, 0)?;
    }
    Ok(())
}

/// Rule `coverage`: every solution is one of the findings, or lies in a region that is still open.
struct Coverage {
    /// How often each region of each case is open.
    open: HashMap<(usize, Region), usize>,
    open_size: usize,
    findings: Findings,
    /// Whether each case is without undecided regions.
    settled: Vec<bool>,
    pieces: usize,
}

impl Coverage {
    fn new(cases: usize) -> Coverage {
        Coverage {
            open: (0..cases).map(|case| ((case, Region::new()), 1)).collect(),
            open_size: cases,
            findings: Findings::default(),
            settled: vec![true; cases],
            pieces: 0,
        }
    }

    fn add(&mut self, case: usize, region: Region, found: Findings) -> Result<()> {
        let key = (case, region);
        let times = self.open.remove(&key);
        let times = present(times, "coverage", "each piece treats an open region")?;
        self.open_size -= key.1.len() + 1;
        self.open.extend((times > 1).then_some((key, times - 1)));
        self.findings.size += found.size;
        for region in found.deferred {
            self.findings.size -= region.len() + 1;
            self.open_size += region.len() + 1;
            *self.open.entry((case, region)).or_default() += 1;
        }
        self.settled[case] &= found.undecided.is_empty();
        self.findings.roots.extend(found.roots);
        self.findings.undecided.extend(found.undecided);
        self.findings.steps += found.steps;
        Ok(())
    }

    /// Adds the piece's number to a rejection.
    fn locate(&self, mut failure: Box<Failure>) -> Box<Failure> {
        if let Failure::Rejected { location, .. } = &mut *failure {
            location.get_or_insert_with(Location::default).piece = self.pieces;
        }
        failure
    }
}
