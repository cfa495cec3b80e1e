//! The sign of a constant.

use crate::{
    CheckErrorKind, CheckOptions, Error, ErrorKind, Options, Problem, Report, Sign, check,
};
use serde_json::json;
use std::io::Write;

/// The sign of a constant, and the enclosure that shows it.
#[derive(Debug)]
pub struct SignReport {
    sign: Sign,
    report: Report,
}

/// Finds the sign of a constant expression with up to [`Options::max_precision`] bits, and writes
/// the certificate that proves it. An expression that is undefined is an error.
///
/// Unlike the other searches, this one has its certificate verified, and gives the checker's result.
///
/// ```
/// let (options, sink) = (miranda::Options::default(), std::io::sink);
/// let near_integer = miranda::sign("exp(pi*sqrt(163)) - 262537412640768744", &options, sink())?;
/// assert_eq!(near_integer.sign(), miranda::Sign::Negative);
/// let identity = miranda::sign("sin(1)^2 + cos(1)^2 - 1", &options, sink())?;
/// assert_eq!(identity.sign(), miranda::Sign::Zero);
/// # Ok::<(), miranda::Error>(())
/// ```
pub fn sign(
    expression: &str,
    options: &Options,
    mut certificate: impl Write,
) -> Result<SignReport, Error> {
    // The certificate is a few bytes, and checking it is one more evaluation.
    let mut bytes = Vec::new();
    miranda_solver::sign(expression, options, &mut bytes)?;
    let report =
        check(&bytes[..], &CheckOptions::default()).map_err(|error| match error.kind() {
            CheckErrorKind::Rejected => Error::new(ErrorKind::Rejected, error.to_string()),
            _ => Error::new(ErrorKind::Limit, format!("no verdict: {error}")),
        })?;
    certificate.write_all(&bytes)?;
    certificate.flush()?;
    Ok(SignReport {
        sign: proved_sign(&report),
        report: report.with_notes(&Problem::builder().notes_on_range(expression)?),
    })
}

/// Without a witness, the certificate does not show that the constant is defined.
fn proved_sign(report: &Report) -> Sign {
    let outcome = report.outcome();
    let is_defined = outcome.header.extrema[0].witness.is_some();
    match outcome.extrema[0].as_ref().filter(|_| is_defined) {
        Some(value) if value.is_positive() => Sign::Positive,
        Some(value) if value.is_negative() => Sign::Negative,
        Some(value) if value.is_zero() => Sign::Zero,
        _ => Sign::Undecided,
    }
}

impl SignReport {
    pub fn sign(&self) -> Sign {
        self.sign
    }

    /// On how the expression was read.
    pub fn notes(&self) -> Vec<String> {
        self.report.notes()
    }

    /// The object that `miranda sign --json` prints. Its `value` encloses the constant.
    pub fn to_json(&self) -> String {
        let value = self.report.ranges().swap_remove(0);
        json!({
            "status": if self.sign == Sign::Undecided { "partial" } else { "complete" },
            "verified": self.report.is_verified(),
            "sign": self.sign.to_string(),
            "value": value.map(|value| [value.min.lower, value.max.upper]),
            "statement_sha256": self.report.statement_sha256(),
            "certificate_sha256": self.report.certificate_sha256(),
            "notes": self.notes(),
        })
        .to_string()
    }
}
