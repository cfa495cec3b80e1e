//! Proves or refutes a claim, by deciding whether each of its obligations has a solution.
//!
//! One solution settles the matter, and a counterexample is often easy to find in one obligation
//! while another is hard. So all are tried briefly before any is searched in earnest.

use super::{prove::prove, satisfy::satisfy};
use crate::{
    Error, Options, Problem,
    assignment::{Assignment, Clock},
    engine::budget::Budget,
    proof::{
        census::{Side, obligations},
        ledger::{Ledger, Progress, plain_header},
        piece::OpenRegion,
    },
    tuning,
};
use miranda_traces::{Cause, Goal, Reader, Record, Statement, Writer};
use std::{
    io::{self, Write},
    time::Instant,
};

/// A certificate about one statement, and what it says of a solution.
struct Attempt {
    certificate: Vec<u8>,
    exists: Option<bool>,
}

/// Writes the certificate of a claim. Returns notes on it that the certificate cannot give.
pub fn prove_claim(
    claim: &Statement,
    options: &Options,
    certificate: impl Write,
    watch: &mut dyn FnMut(Progress),
) -> Result<Vec<String>, Error> {
    let (start, clock) = (Instant::now(), Clock::start(options));
    options.validate()?;
    let statements = Vec::from_iter(obligations(claim).map(|obligation| obligation.statement));

    let mut attempts = Vec::new();
    let mut is_refuted = false;
    for statement in &statements {
        let attempt = match is_refuted {
            true => unasked(statement)?,
            false => briefly(statement, options, &clock)?,
        };
        is_refuted |= attempt.exists == Some(true);
        attempts.push(attempt);
    }
    for (statement, attempt) in statements.iter().zip(&mut attempts) {
        if attempt.exists.is_none() && !is_refuted && !clock.is_stopped() {
            let mut options = options.clone();
            options.timeout = options
                .timeout
                .map(|all| all.saturating_sub(start.elapsed()));
            *attempt = in_earnest(statement, &options, watch)?;
            is_refuted = attempt.exists == Some(true);
        }
    }
    join(claim, &attempts, certificate)?;

    let is_proved = attempts.iter().all(|attempt| attempt.exists == Some(false));
    let is_vacuous = is_proved && has_no_point(claim, options, &clock)?;
    let note = "no point of the ranges meets the assumptions, so any claim would hold";
    Ok(Vec::from_iter(is_vacuous.then(|| note.to_owned())))
}

fn briefly(statement: &Statement, options: &Options, clock: &Clock) -> Result<Attempt, Error> {
    let (header, mut certificate) = (plain_header(statement.clone()), Vec::new());
    let assignment = Assignment::new(&header, options, clock);
    let mut ledger = Ledger::new(&mut certificate, &header)?;
    let mut budget = Budget::new(tuning::BRIEF_OBLIGATION_WORK);
    prove(
        &assignment,
        vec![OpenRegion::whole(0)],
        &mut budget,
        &mut ledger,
    )?;
    let exists = ledger.close()?.0.census.exists();
    Ok(Attempt {
        certificate,
        exists,
    })
}

fn in_earnest(
    statement: &Statement,
    options: &Options,
    watch: &mut dyn FnMut(Progress),
) -> Result<Attempt, Error> {
    let (problem, mut certificate) = (Problem::of_statement(statement.clone()), Vec::new());
    let (outcome, _) = satisfy(&problem, options, &mut certificate, watch)?;
    Ok(Attempt {
        certificate,
        exists: outcome.census.exists(),
    })
}

/// Leaves all of an obligation undecided.
fn unasked(statement: &Statement) -> io::Result<Attempt> {
    let (header, mut certificate) = (plain_header(statement.clone()), Vec::new());
    let mut ledger = Ledger::new(&mut certificate, &header)?;
    let everywhere = vec![Side::whole(tuning::FIRST_WIDE_BITS); statement.unknowns];
    ledger.leave(OpenRegion::whole(0), &everywhere, Cause::Unasked)?;
    ledger.close()?;
    Ok(Attempt {
        certificate,
        exists: None,
    })
}

/// Whether a brief search shows that the assumptions contradict each other.
fn has_no_point(claim: &Statement, options: &Options, clock: &Clock) -> Result<bool, Error> {
    let Goal::Claim { assumptions, .. } = &claim.goal else {
        return Ok(false);
    };
    if assumptions.nodes().next().is_none() {
        return Ok(false);
    }
    // The last obligation of a claim that denies everything has just the assumptions.
    let mut absurd = claim.clone();
    absurd.goal = Goal::Claim {
        assumptions: assumptions.clone(),
        denials: vec![Default::default()],
    };
    let last = obligations(&absurd)
        .last()
        .expect("a denial is an obligation");
    Ok(briefly(&last.statement, options, clock)?.exists == Some(false))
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
