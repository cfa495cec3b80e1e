//! Rule `file`: a header, pieces and branches that cover its cases, and a listing. After the
//! header of a claim, each of its obligations has those.

use super::census::{Census, census};
use super::claim::{Breach, Counterexamples, obligations};
use super::coverage::Coverage;
use super::piece::piece;
use super::rare::{branch::branch, extremum::extrema};
use super::statement::{form, statement};
use crate::failure::{Failure, Result, Rule, allow};
use crate::findings::{Basis, Isolated};
use crate::graph::Enclosure;
use crate::limits::{Meter, attempt, cost};
use crate::problem::{Problem, admit};
use miranda_traces::{Frame, Goal, Header, Reader, Record};
use rug::Float;
use std::{collections::BTreeSet, io::Read};

const FILE: Rule = Rule("file");
const CLAIM: Rule = Rule("claim");

/// What a certificate proves.
#[derive(Debug)]
pub struct Outcome {
    pub header: Header,
    /// For a claim, that of its counterexamples.
    pub census: Census,
    /// What is wrong with a claim at the witness of the census.
    pub breach: Option<Breach>,
    /// The infimum and the supremum of each expression; `None` if it is defined nowhere.
    pub extrema: Vec<Enclosure<Float>>,
    /// The rules of `rules::rare` that steps and pieces apply.
    pub rare_rules: BTreeSet<&'static str>,
    pub steps: usize,
    /// The SHA-256 of the file, which is filled in at its end.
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
    let mut outcome = match header.statement.goal {
        Goal::Roots { .. } | Goal::Range { .. } => proof(header, &mut reader, meter, proceed)?,
        Goal::Claim { .. } => claim(header, &mut reader, meter, proceed)?,
    };
    outcome.digest = reader.finish()?;
    Ok(outcome)
}

/// What follows the header of a claim: for each obligation its header and its proof.
fn claim(
    header: Header,
    reader: &mut Reader<impl Read>,
    meter: &Meter,
    proceed: &mut dyn FnMut(usize) -> bool,
) -> Result<Outcome> {
    let is_plain = |header: &Header| header.cells.is_empty() && header.extrema.is_empty();
    form(&header.statement)?;
    admit(header.statement.version(), reader.version())?;
    CLAIM.require(is_plain(&header), "it has no cells and no extrema")?;
    meter.keep(header.statement.nodes.len(), cost::CLAIMED_NODE)?;

    let mut counterexamples = Counterexamples::default();
    let mut rare_rules = BTreeSet::from(["claim"]);
    let mut steps = 0;
    for (number, obligation) in (1..).zip(obligations(&header.statement)) {
        let mut check = || {
            let _scratch = meter.scratch();
            let own = match record(&reader.frame()?, meter)? {
                Record::Header(own) => Some(own),
                Record::Piece(_) | Record::Branch(_) | Record::Listing(_) => None,
            };
            let own = own.filter(|own| is_plain(own) && own.statement == obligation.statement);
            let own = CLAIM.present(own, "each obligation has its header")?;
            proof(own, reader, meter, &mut |more| proceed(steps + more))
        };
        let outcome = check().map_err(|failure| Failure::InObligation(number, failure))?;
        steps += outcome.steps;
        rare_rules.extend(outcome.rare_rules);
        counterexamples.add(&obligation, outcome.census, meter)?;
    }
    let (census, breach) = counterexamples.finish()?;
    Ok(Outcome {
        header,
        census,
        breach,
        extrema: Vec::new(),
        rare_rules,
        steps,
        digest: [0; 32],
    })
}

/// What follows any other header: pieces and branches, and a listing.
fn proof(
    header: Header,
    reader: &mut Reader<impl Read>,
    meter: &Meter,
    proceed: &mut dyn FnMut(usize) -> bool,
) -> Result<Outcome> {
    let mut problem = statement(header, reader.version(), meter)?;
    problem.admit(problem.statement().version())?;

    let mut coverage = Coverage::new(problem.cases.len(), meter)?;
    let mut next = reader.frame()?;
    while next.is_piece() || next.is_branch() {
        let batch = read_batch(reader, &mut next, &mut problem, meter)?;
        pieces(&problem, &batch, &mut coverage, meter)?;
        allow(proceed(coverage.steps()), Failure::Interrupted)?;
    }

    let Record::Listing(listing) = record(&next, meter)? else {
        return FILE.present(None, "the listing comes last");
    };
    let found = coverage.finish()?;

    let extrema = extrema(&problem, &found.unsettled, meter)?;
    let cases = problem.cases.len();
    // The census may compare each root that has no room of its own with each undecided region.
    let compared = |root: &&Isolated| cases > 1 || root.basis != Basis::Equations;
    let compared = found.roots.iter().filter(compared).count();
    meter.work(compared, found.undecided.len() + found.cover.count())?;
    Ok(Outcome {
        census: census(&found.roots, &listing, found.undecided, found.cover, cases)?,
        header: problem.header,
        breach: None,
        extrema,
        rare_rules: found.rare_rules,
        steps: found.steps,
        digest: [0; 32],
    })
}

fn record(frame: &Frame, meter: &Meter) -> Result<Record> {
    meter.earn(frame.bytes.len());
    let mut bytes = &frame.bytes[..];
    let record = meter.decode(&mut bytes)?;
    FILE.require(bytes.is_empty(), "nothing follows a record")?;
    Ok(record)
}

/// A frame between the header and the listing.
enum Item {
    Piece(Frame),
    /// A branch that is now known by this name.
    Branch(usize),
}

/// Takes frames, from `next` on, until there are enough to keep the threads busy.
fn read_batch(
    reader: &mut Reader<impl Read>,
    next: &mut Frame,
    problem: &mut Problem,
    meter: &Meter,
) -> Result<Vec<Item>> {
    let mut batch = Vec::new();
    let mut bytes = 0;
    while (next.is_piece() || next.is_branch()) && meter.has_room_in_batch(batch.len(), bytes) {
        let frame = std::mem::replace(next, reader.frame()?);
        bytes += frame.bytes.len();
        if frame.is_piece() {
            meter.earn(frame.bytes.len());
            batch.push(Item::Piece(frame));
            continue;
        }
        let scratch = meter.scratch();
        let Record::Branch(declared) = record(&frame, meter)? else {
            unreachable!("the frame is a branch");
        };
        drop(scratch);
        meter.keep(1, cost::branch_bytes(&declared, frame.bytes.len()))?;
        batch.push(Item::Branch(declared.name));
        branch(problem, declared)?;
    }
    Ok(batch)
}

/// Checks the pieces in any order, and adds all to the coverage in the file's.
fn pieces(problem: &Problem, batch: &[Item], coverage: &mut Coverage, meter: &Meter) -> Result<()> {
    let check = |item: &Item, meter: &Meter| match item {
        Item::Piece(frame) => piece(problem, frame, meter).map(|treated| {
            let bytes = treated.found.bytes;
            (Some(treated), bytes)
        }),
        Item::Branch(_) => Ok((None, 2 * cost::OPEN_REGION)),
    };
    for (item, attempt) in batch.iter().zip(attempt(batch, meter, check)) {
        let number = coverage.pieces() + 1;
        let in_piece = |failure| Failure::InPiece(number, failure);
        let treated = attempt.finish(meter, |meter| check(item, meter));
        if let Some(treated) = treated.map_err(in_piece)? {
            coverage.add(treated, meter).map_err(in_piece)?;
        }
        if let Item::Branch(name) = item {
            coverage.open(*name);
        }
    }
    Ok(())
}
