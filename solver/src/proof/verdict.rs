//! Asks the checker's kernel about a small certificate that the solver has just written.
//!
//! That tells whether a header from outside is well formed, and with which digits the checker will
//! enclose a value. No result counts as verified for it.

use crate::{Error, ErrorKind};
use miranda_kernel::{Outcome, failure::Failure, meter::Meter};
use miranda_model::terminal::harmless;
use miranda_traces::FormatError;

/// The default limits of `check`, so that what passes here passes there.
const MAX_PRECISION: u32 = 1 << 16;
const MAX_MEMORY: usize = 512 << 20;
const WORK_PER_BYTE: usize = 1 << 12;
const FREE_BYTES: usize = 128 << 10;

#[derive(Debug)]
pub enum Refusal {
    /// The certificate is wrong, for this reason.
    Rejected(String),
    /// It needs more of this than the limits allow.
    Limit(&'static str),
}

pub fn verify(certificate: &[u8]) -> Result<Outcome, Refusal> {
    let meter = Meter {
        max_precision: MAX_PRECISION,
        max_memory: MAX_MEMORY,
        work_per_byte: WORK_PER_BYTE,
        threads: 1,
        room: (MAX_MEMORY as isize).into(),
        credit: 0.into(),
    };
    meter.earn(FREE_BYTES);
    miranda_kernel::verify(certificate, &meter, &mut |_| true).map_err(|failure| refusal(*failure))
}

fn refusal(failure: Failure) -> Refusal {
    match failure {
        Failure::InPiece(_, cause) | Failure::AtStep(_, _, cause) => refusal(*cause),
        Failure::Broken(rule, condition) => Refusal::Rejected(format!(
            "rule `{}` fails its condition \"{condition}\"",
            rule.0
        )),
        Failure::Format(FormatError::Malformed(what)) => Refusal::Rejected(harmless(&what)),
        Failure::Precision(_) => Refusal::Limit("bits"),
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
