//! Rule `file`: a header, pieces that cover its cases, and a listing.

use super::census::{Census, census};
use super::coverage::Coverage;
use super::piece::piece;
use super::rare::extremum::extremum;
use super::statement::statement;
use crate::failure::{Failure, Result, Rule, allow};
use crate::graph::Enclosure;
use crate::limits::{Meter, attempt};
use crate::problem::Problem;
use miranda_traces::{Frame, Header, Reader, Record};
use rug::Float;
use std::io::Read;

const FILE: Rule = Rule("file");

/// What a certificate proves.
#[derive(Debug)]
pub struct Outcome {
    pub header: Header,
    pub census: Census,
    /// The infimum and the supremum of each expression; `None` if it is defined nowhere.
    pub extrema: Vec<Enclosure<Float>>,
    pub steps: usize,
    /// The SHA-256 of the file.
    pub digest: [u8; 32],
}

pub fn file(
    source: impl Read,
    meter: &Meter,
    proceed: &mut dyn FnMut(usize) -> bool,
) -> Result<Outcome> {
    let mut reader = Reader::new(source, meter.limits.max_memory / 32)?;
    let first = reader.frame()?;
    let Record::Header(header) = record(&first, meter)? else {
        return FILE.present(None, "the header comes first");
    };
    let problem = statement(header, first.bytes.len(), meter)?;

    let mut coverage = Coverage::new(problem.cases.len(), meter)?;
    let mut next = reader.frame()?;
    while next.is_piece() {
        let batch = read_batch(&mut reader, &mut next, meter)?;
        pieces(&problem, &batch, &mut coverage, meter)?;
        allow(proceed(coverage.steps()), Failure::Interrupted)?;
    }

    let Record::Listing(listing) = record(&next, meter)? else {
        return FILE.present(None, "the listing comes last");
    };
    let found = coverage.finish()?;
    let digest = reader.finish()?;

    let mut extrema = Vec::new();
    for case in 0..problem.header.extrema.len() {
        let is_settled = !found.unsettled.contains(&case);
        extrema.push(extremum(&problem, case, is_settled, meter)?);
    }
    let cases = problem.cases.len();
    if cases > 1 {
        // The census then compares each root with each undecided region.
        meter.work(found.roots.len(), found.undecided.len())?;
    }
    Ok(Outcome {
        census: census(&found.roots, &listing, found.undecided, cases)?,
        header: problem.header,
        extrema,
        steps: found.steps,
        digest,
    })
}

fn record(frame: &Frame, meter: &Meter) -> Result<Record> {
    meter.earn(frame.bytes.len());
    let mut bytes = &frame.bytes[..];
    let record = meter.decode(&mut bytes)?;
    FILE.require(bytes.is_empty(), "nothing follows a record")?;
    Ok(record)
}

/// Takes pieces, from `next` on, until there are enough to keep the threads busy.
fn read_batch(
    reader: &mut Reader<impl Read>,
    next: &mut Frame,
    meter: &Meter,
) -> Result<Vec<Frame>> {
    let mut batch = Vec::new();
    let mut bytes = 0;
    while next.is_piece() && bytes <= meter.limits.max_memory / 64 && batch.len() < 4096 {
        bytes += next.bytes.len();
        batch.push(std::mem::replace(next, reader.frame()?));
    }
    meter.earn(bytes);
    Ok(batch)
}

/// Checks the pieces in any order, and adds them to the coverage in the file's.
fn pieces(
    problem: &Problem,
    batch: &[Frame],
    coverage: &mut Coverage,
    meter: &Meter,
) -> Result<()> {
    let check = |frame: &Frame, meter: &Meter| {
        let treated = piece(problem, frame, meter)?;
        let bytes = treated.found.bytes;
        Ok((treated, bytes))
    };
    for (frame, attempt) in batch.iter().zip(attempt(batch, meter, check)) {
        let number = coverage.pieces() + 1;
        attempt
            .finish(meter, |meter| check(frame, meter))
            .and_then(|treated| coverage.add(treated, meter))
            .map_err(|failure| Failure::InPiece(number, failure))?;
    }
    Ok(())
}
