//! Asks the checker's kernel about a small certificate that the solver has just written.
//!
//! That tells whether a header from outside is well formed, and with which digits the checker will
//! enclose a value. No result counts as verified for it.

use crate::{Error, ErrorKind};
use miranda_kernel::{Failure, Limits, Outcome};
use miranda_model::terminal::harmless;
use miranda_traces::FormatError;

/// The default limits of `check`, so that what passes here passes there.
const LIMITS: Limits = Limits {
    max_precision: 1 << 16,
    max_memory: 512 << 20,
    work_per_byte: 1 << 12,
    threads: 1,
};

#[derive(Debug)]
pub enum Refusal {
    /// The certificate is wrong, for this reason.
    Rejected(String),
    /// It needs more of this than the limits allow.
    Limit(&'static str),
}

pub fn verify(certificate: &[u8]) -> Result<Outcome, Refusal> {
    match miranda_kernel::verify(certificate, &LIMITS, &mut |_| true) {
        Ok((outcome, _)) => Ok(outcome),
        Err(failure) => Err(refusal(*failure)),
    }
}

fn refusal(failure: Failure) -> Refusal {
    match failure {
        Failure::InPiece(_, cause) | Failure::AtStep(_, _, cause) => refusal(*cause),
        Failure::Broken(rule, condition) => Refusal::Rejected(format!(
            "rule `{}` fails its condition \"{condition}\"",
            rule.0
        )),
        Failure::Format(FormatError::Malformed(what)) => Refusal::Rejected(harmless(&what)),
        Failure::Precision(_) | Failure::CloseEnds => Refusal::Limit("bits"),
        Failure::Work => Refusal::Limit("work"),
        _ => Refusal::Limit("memory"),
    }
}

impl std::fmt::Display for Refusal {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Refusal::Rejected(reason) => f.write_str(reason),
            Refusal::Limit(what) => write!(f, "it needs more {what} than the checker allows"),
        }
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Error {
        Error::new(
            ErrorKind::Limit,
            format!("the value cannot be checked: {refusal}"),
        )
    }
}
