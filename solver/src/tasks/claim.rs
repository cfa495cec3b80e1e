//! Proves or refutes a claim, by deciding whether each of its obligations has a solution.
//!
//! One solution settles the matter, and a counterexample is often easy to find in one obligation
//! while another is hard. So they are tried in rounds, each with more work than the last.

use super::satisfy::{Attempt, attempt};
use crate::{
    Error, Options,
    arithmetic::Work,
    assignment::{Assignment, Clock},
    proof::{
        census::{Side, obligations},
        ledger::{Ledger, Progress, plain_header},
        piece::OpenRegion,
    },
    tuning,
};
use miranda_traces::{Cause, Goal, Header, Reader, Record, Statement, Writer};
use std::io::{self, Write};

/// Writes the certificate of a claim. Returns notes on it that the certificate cannot give.
pub fn prove_claim(
    claim: &Statement,
    options: &Options,
    certificate: impl Write,
    watch: &mut dyn FnMut(Progress),
) -> Result<Vec<String>, Error> {
    let clock = Clock::start(options);
    options.validate()?;
    let mut search = |header: &Header, allowed: Work| {
        attempt(&Assignment::new(header, options, &clock), allowed, watch)
    };
    let headers = obligations(claim).map(|obligation| plain_header(obligation.statement));
    let attempts = decide(&Vec::from_iter(headers), &clock, &mut search)?;
    join(claim, &attempts, certificate)?;

    let mut notes = Vec::new();
    let is_proved = attempts.iter().all(|attempt| attempt.exists == Some(false));
    if is_proved
        && let Some(assumptions) = assumptions_alone(claim)
        && search(&assumptions, tuning::FIRST_OBLIGATION_WORK)?.exists == Some(false)
    {
        notes.push("no point of the ranges meets the assumptions, so any claim would hold".into());
    }
    Ok(notes)
}

/// The last attempt at each obligation.
fn decide(
    obligations: &[Header],
    clock: &Clock,
    search: &mut impl FnMut(&Header, Work) -> io::Result<Attempt>,
) -> io::Result<Vec<Attempt>> {
    let attempts: io::Result<Vec<_>> = obligations.iter().map(unasked).collect();
    let mut attempts = attempts?;
    let mut open = Vec::from_iter(0..obligations.len());
    let mut allowed = tuning::FIRST_OBLIGATION_WORK;
    loop {
        if open.len() == 1 {
            allowed = Work::MAX;
        }
        for &number in &open {
            attempts[number] = search(&obligations[number], allowed)?;
            if attempts[number].exists == Some(true) {
                return Ok(attempts);
            }
        }
        open.retain(|&number| attempts[number].wants_more);
        if open.is_empty() || clock.is_stopped() {
            return Ok(attempts);
        }
        allowed = allowed.saturating_mul(tuning::OBLIGATION_WORK_GROWTH);
    }
}

/// Leaves all of an obligation undecided.
fn unasked(header: &Header) -> io::Result<Attempt> {
    let mut certificate = Vec::new();
    let mut ledger = Ledger::new(&mut certificate, header)?;
    let everywhere = vec![Side::whole(tuning::FIRST_WIDE_BITS); header.statement.unknowns];
    ledger.leave(OpenRegion::whole(0), &everywhere, Cause::Unasked)?;
    ledger.close()?;
    Ok(Attempt {
        certificate,
        exists: None,
        wants_more: true,
    })
}

/// The problem whose solutions are the points that meet the assumptions, if there are assumptions.
fn assumptions_alone(claim: &Statement) -> Option<Header> {
    let Goal::Claim { assumptions, .. } = &claim.goal else {
        return None;
    };
    assumptions.nodes().next()?;
    // It is the last obligation of a claim that denies everything.
    let mut absurd = claim.clone();
    absurd.goal = Goal::Claim {
        assumptions: assumptions.clone(),
        denials: vec![Default::default()],
    };
    let last = obligations(&absurd).last()?;
    Some(plain_header(last.statement))
}

/// The claim's header, and then the frames of each obligation's certificate.
fn join(claim: &Statement, attempts: &[Attempt], sink: impl Write) -> io::Result<()> {
    let mut writer = Writer::new(sink)?;
    writer.record(&Record::Header(plain_header(claim.clone())))?;
    for attempt in attempts {
        let reader = Reader::new(&attempt.certificate[..], usize::MAX);
        let mut reader = reader.expect("the solver has just written it");
        // Reading fails only at the end, after the listing.
        while let Ok(frame) = reader.frame() {
            writer.frame(&frame.bytes)?;
        }
    }
    writer.finish().map(drop)
}
