//! The sign of a constant: a range with no variable, at ever more bits until it misses zero.

use crate::{
    Error, Options,
    arithmetic::{Interval, Real, Wide},
    engine::{
        goal::Goal,
        subdivision::{abandon, precisions},
    },
    expression::tape::Tape,
    isolate::isolator::CHECKER_BITS,
    proof::{
        ledger::Ledger,
        sink::Sink,
        tree::Tree,
        verdict::{Refusal, verify},
    },
};
use miranda_kernel::Outcome;
use miranda_traces::{Extremum, Header, Piece, Reason, Region, Statement};
use std::{io::Write, time::Instant};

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
    let start = Instant::now();
    options.validate()?;
    let statement = miranda_model::read_range(expression, &miranda_model::Input::default())?;
    if !statement.variables.is_empty() {
        return Err(Error::input(
            "a sign is that of a constant; for an expression with intervals, take its range",
        ));
    }
    let blank = Header {
        statement,
        cells: Vec::new(),
        extrema: Vec::new(),
    };
    let (clock, first) = (Goal::new(&blank, options, start), 128);
    let mut latest = None;
    for bits in precisions(first, options.max_precision) {
        latest = attempt(&blank.statement, bits, true)?.or(latest);
        if clock.is_stopped()
            || latest
                .as_ref()
                .is_some_and(|(_, (sign, _))| *sign != Sign::Undecided)
        {
            break;
        }
    }
    if latest.is_none() {
        latest = attempt(&blank.statement, first, false)?;
    }
    let (bytes, found) = latest.ok_or_else(|| Error::input("the expression cannot be enclosed"))?;
    certificate.write_all(&bytes)?;
    certificate.flush()?;
    Ok(found)
}

/// A certificate at one precision, and the checker's word on it. With `defined` it claims a value,
/// and is `None` if this precision does not show that there is one.
fn attempt(
    statement: &Statement,
    bits: u32,
    defined: bool,
) -> Result<Option<(Vec<u8>, (Sign, Outcome))>, Error> {
    let bytes = Wide::with_bits(bits, || certificate(statement, defined))?;
    let outcome = match verify(&bytes) {
        Err(Refusal::Rejected(_)) if defined => return Ok(None),
        checked => checked?,
    };
    let sign = match outcome.extrema[0].as_ref().filter(|_| defined) {
        Some(value) if value.is_positive() => Sign::Positive,
        Some(value) if value.is_negative() => Sign::Negative,
        Some(value) if value.is_zero() => Sign::Zero,
        _ => Sign::Undecided,
    };
    Ok(Some((bytes, (sign, outcome))))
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
        precision: Wide::bits() + CHECKER_BITS,
    };
    let header = Header {
        statement: statement.clone(),
        cells: Vec::new(),
        extrema: vec![extremum(-1.0), extremum(1.0)],
    };
    let (options, mut bytes, mut watch) = (Options::default(), Vec::new(), |_| {});
    let goal = Goal::new(&header, &options, Instant::now());
    let mut ledger = Ledger::new(&mut bytes, &header, &mut watch)?;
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
        abandon(&goal, open, false, &mut ledger)?;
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
