//! The certificate. It is small enough to wait in memory, so the kernel reads it before anyone else.

use super::{inquiry::Inquiry, point::Candidate};
use crate::{
    decide::local::exhibit,
    proof::{
        census::Outcome, ledger::Ledger, piece::OpenRegion, script::Chapter, stats::Stats,
        verdict::verify,
    },
    tuning,
};
use miranda_traces::Cause;
use std::io;

pub struct Answer {
    pub bytes: Vec<u8>,
    pub outcome: Outcome,
    pub stats: Stats,
}

/// `None` unless the point can be proved a solution.
pub fn by_point(inquiry: &Inquiry, point: &Candidate) -> io::Result<Option<Answer>> {
    let (nodes, basis) = inquiry.terrain.basis(point);
    let shown = inquiry.within(tuning::EXHIBITING_WORK, |budget| {
        exhibit(inquiry.assignment, &nodes, &basis, &point.at, budget)
    });
    let Ok(Some(chapter)) = shown else {
        log::debug!("a point is not proved a solution: {point:?}");
        return Ok(None);
    };
    let rest = vec![OpenRegion::whole(0)];
    write(inquiry, vec![chapter], rest, Cause::Unasked).map(rehearsed)
}

/// From a proof that there is no solution, unless in the regions that are `left`.
pub fn by_cases(
    inquiry: &Inquiry,
    chapters: Vec<Chapter>,
    left: Vec<OpenRegion>,
) -> io::Result<Answer> {
    // A part of a proof shows where the trouble is, but that is not worth a long certificate.
    let bytes: usize = chapters.iter().map(|part| part.piece.bytes.len()).sum();
    let is_short = bytes <= tuning::PARTIAL_PROOF_BYTES && left.len() <= tuning::PARTIAL_PROOF_GAPS;
    if (left.is_empty() || is_short)
        && let Some(answer) = rehearsed(write(inquiry, chapters, left, Cause::Budget)?)
    {
        return Ok(answer);
    }
    let everything = vec![OpenRegion::whole(0)];
    write(inquiry, Vec::new(), everything, Cause::Budget)
}

fn write(
    inquiry: &Inquiry,
    chapters: Vec<Chapter>,
    left: Vec<OpenRegion>,
    cause: Cause,
) -> io::Result<Answer> {
    let mut bytes = Vec::new();
    let mut ledger = Ledger::new(&mut bytes, inquiry.assignment.header)?;
    for chapter in chapters {
        ledger.add_chapter(chapter, 0)?;
    }
    for open in left {
        let around = inquiry.assignment.box_of(&open);
        ledger.leave(open, &around, cause)?;
    }
    let (outcome, stats) = ledger.close()?;
    Ok(Answer {
        bytes,
        outcome,
        stats,
    })
}

/// `None` if `check` would not accept it within its default limits.
fn rehearsed(answer: Answer) -> Option<Answer> {
    let refusal = |refusal: &_| log::warn!("a proof is dropped: {refusal}");
    let verdict = verify(&answer.bytes).inspect_err(refusal);
    verdict.is_ok().then_some(answer)
}
