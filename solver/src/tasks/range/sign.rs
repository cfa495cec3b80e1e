//! The sign of a constant: a range with no variable, at ever more bits until it misses zero, or an
//! identity that shows it to be zero.

use crate::{
    Error, ErrorKind, Options,
    arithmetic::{Interval, Ladder, Real, Wide},
    assignment::{Assignment, Clock},
    engine::undecided::leave_open,
    expression::tape::Tape,
    proof::{
        census::Outcome,
        ledger::{Ledger, plain_header},
        sink::Sink,
        tree::Tree,
        verdict::{Refusal, verify},
    },
    tasks::trial::Trial,
    tuning,
};
use miranda_traces::{Extremum, Header, Piece, Reason, Region, Statement};
use std::io::Write;

/// What is proved of a constant.
///
/// `Display` writes it in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sign {
    Negative,
    /// Exactly zero.
    Zero,
    Positive,
    /// No precision that was allowed tells it from zero, or shows that it is defined.
    Undecided,
}

/// Finds the sign of a constant, and writes the certificate. The outcome has the enclosure.
pub fn sign(
    expression: &str,
    options: &Options,
    mut certificate: impl Write,
) -> Result<(Sign, Outcome), Error> {
    let clock = Clock::start(options);
    options.validate()?;
    let statement = miranda_model::read_range(expression, &miranda_model::Input::default())?;
    if !statement.variables.is_empty() {
        return Err(Error::input(
            "a sign is that of a constant; for an expression with intervals, take its range",
        ));
    }
    let mut latest = None;
    let mut may_be_zero = true;
    for bits in Ladder::up_to(options.max_precision).rungs(tuning::FIRST_WIDE_BITS) {
        latest = match attempt(&statement, bits, true) {
            // More bits than the checker has time for would be of no use to anyone.
            Err(error) if error.kind() == ErrorKind::Limit && latest.is_some() => break,
            found => found?.or(latest),
        };
        let is_undecided =
            |latest: &Option<Checked>| latest.as_ref().map(|found| found.sign == Sign::Undecided);
        if is_undecided(&latest) == Some(true) && std::mem::take(&mut may_be_zero) {
            latest = attempt_zero(&statement, options, &clock)?.or(latest);
        }
        if is_undecided(&latest) == Some(false) || clock.is_stopped() {
            break;
        }
    }
    if latest.is_none() {
        latest = attempt(&statement, tuning::FIRST_WIDE_BITS, false)?;
    }
    let found = latest.ok_or_else(|| Error::input("the expression cannot be enclosed"))?;
    certificate.write_all(&found.certificate)?;
    certificate.flush()?;
    Ok((found.sign, found.outcome))
}

struct Checked {
    certificate: Vec<u8>,
    sign: Sign,
    outcome: Outcome,
}

/// A certificate at one precision, and the checker's word on it. With `defined` it claims a value,
/// and is `None` if this precision does not show that there is one.
fn attempt(statement: &Statement, bits: u32, defined: bool) -> Result<Option<Checked>, Error> {
    let bytes = Wide::with_bits(bits, || certificate(statement, defined))?;
    judged(bytes, defined)
}

/// A certificate that both extrema are 0, if identities show that.
fn attempt_zero(
    statement: &Statement,
    options: &Options,
    clock: &Clock,
) -> Result<Option<Checked>, Error> {
    let zero = Extremum {
        bound: Some(0f64.to_dyadic()),
        witness: Some(Vec::new()),
        precision: tuning::FIRST_WIDE_BITS + tuning::CHECKER_BITS,
    };
    let header = Header {
        extrema: vec![zero; 2],
        ..plain_header(statement.clone())
    };
    let assignment = Assignment::new(&header, options, clock);
    let mut bytes = Vec::new();
    let mut ledger = Ledger::new(&mut bytes, &header)?;
    for case in 0..assignment.cases() {
        match Trial::exact(&assignment, case)? {
            Some(trial) => trial.adopt(&assignment, &mut ledger)?,
            None => return Ok(None),
        }
    }
    ledger.close()?;
    judged(bytes, true)
}

fn judged(bytes: Vec<u8>, defined: bool) -> Result<Option<Checked>, Error> {
    let outcome = match verify(&bytes) {
        Err(Refusal::Rejected(_)) if defined => return Ok(None),
        checked => checked?,
    };
    let sign = match outcome.extrema[0].as_ref().filter(|_| defined) {
        Some(value) if value.lo > 0 => Sign::Positive,
        Some(value) if value.hi < 0 => Sign::Negative,
        Some(value) if value.lo == 0 && value.hi == 0 => Sign::Zero,
        _ => Sign::Undecided,
    };
    Ok(Some(Checked {
        certificate: bytes,
        sign,
        outcome,
    }))
}

/// The checker encloses a constant by itself, so the bounds of the two cases may be any that hold.
fn certificate(statement: &Statement, defined: bool) -> Result<Vec<u8>, Error> {
    let expression = statement.expressions()[0];
    let value = Tape::<Wide>::new(statement, &[])
        .constants
        .swap_remove(expression);
    let value = value.ok_or_else(|| Error::input("the expression is undefined"))?;
    let size = value.magnitude().greatest(&Wide::of(1.0));
    let beyond = value
        .is_bounded()
        .then(|| Wide::two_to(size.exponent() + 2));
    let extremum = |side: f64| Extremum {
        bound: beyond.as_ref().map(|beyond| beyond.times(side).to_dyadic()),
        witness: defined.then(Vec::new),
        precision: Wide::bits() + tuning::CHECKER_BITS,
    };
    let header = Header {
        extrema: vec![extremum(-1.0), extremum(1.0)],
        ..plain_header(statement.clone())
    };
    let options = Options::default();
    let assignment = Assignment::new(&header, &options, &Clock::start(&options));
    let mut bytes = Vec::new();
    let mut ledger = Ledger::new(&mut bytes, &header)?;
    for (case, side) in [1.0, -1.0].into_iter().enumerate() {
        let (mut tree, mut steps) = (Tree::default(), Sink::default());
        let whole = tree.plant::<Wide>(Region::new(), Vec::new());
        if beyond.is_some() {
            steps.exclude(
                Reason::Range(expression),
                Some(&Interval::point(size.times(side))),
            );
            tree.exclude(whole.node, Wide::bits(), steps);
        }
        let model = Piece {
            case,
            ..Piece::default()
        };
        let open = tree.write(&model, &mut ledger)?;
        leave_open(&assignment, open, false, &mut ledger)?;
    }
    ledger.close()?;
    Ok(bytes)
}

impl std::fmt::Display for Sign {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.pad(match self {
            Sign::Negative => "negative",
            Sign::Zero => "zero",
            Sign::Positive => "positive",
            Sign::Undecided => "undecided",
        })
    }
}
