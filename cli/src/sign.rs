//! The sign of a constant.

use crate::{Error, Options, Report, Sign};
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
/// ```
/// let (options, sink) = (miranda::Options::default(), std::io::sink);
/// let near_integer = miranda::sign("exp(pi*sqrt(163)) - 262537412640768744", &options, sink())?;
/// assert_eq!(near_integer.sign(), miranda::Sign::Negative);
/// // This is zero, but no enclosure shows it.
/// let identity = miranda::sign("sin(1)^2 + cos(1)^2 - 1", &options, sink())?;
/// assert_eq!(identity.sign(), miranda::Sign::Undecided);
/// # Ok::<(), miranda::Error>(())
/// ```
pub fn sign(
    expression: &str,
    options: &Options,
    certificate: impl Write,
) -> Result<SignReport, Error> {
    let (sign, outcome) = miranda_solver::sign(expression, options, certificate)?;
    Ok(SignReport {
        sign,
        report: Report::new(outcome),
    })
}

impl SignReport {
    pub fn sign(&self) -> Sign {
        self.sign
    }

    /// The object that `miranda sign --json` prints. Its `value` encloses the constant.
    pub fn to_json(&self) -> String {
        let value = self.report.ranges().swap_remove(0);
        json!({
            "status": if self.sign == Sign::Undecided { "partial" } else { "complete" },
            "sign": self.sign.to_string(),
            "value": value.map(|value| [value.min.lower, value.max.upper]),
            "statement_sha256": self.report.statement_sha256(),
            "certificate_sha256": self.report.certificate_sha256(),
        })
        .to_string()
    }
}
