//! Puts the kernel's failures into words.

use crate::{Options, progress::harmless};
use miranda_kernel::{Failure, MAX_NAME_BYTES, Rule, arithmetic::Interval, decimals::outward};
use miranda_traces::{FormatError, VERSION};
use rug::Float;
#[cfg(feature = "cli")]
use serde_json::{Value, json};

/// Why a certificate was not verified.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    /// The rule and its condition.
    broken: Option<(&'static str, &'static str)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A step fails, or the file is damaged.
    Rejected,
    /// No verdict: the certificate is over a limit, or of a newer format version.
    Limit,
    /// No verdict: the certificate could not be read.
    Io,
    /// No verdict: the caller ended the check.
    Interrupted,
}

impl Error {
    pub(crate) fn new(failure: Failure, options: &Options) -> Error {
        let limit = |message| Error::plain(ErrorKind::Limit, message);
        match failure {
            Failure::Broken(Rule(rule), condition) => Error {
                kind: ErrorKind::Rejected,
                message: format!("rule `{rule}` fails its condition \"{condition}\""),
                broken: Some((rule, condition)),
            },
            Failure::InObligation(number, failure) => {
                let mut error = Error::new(*failure, options);
                error.message = format!("obligation {number}: {}", error.message);
                error
            }
            Failure::InPiece(piece, failure) => {
                let joint = if matches!(*failure, Failure::AtStep(..)) {
                    ","
                } else {
                    ":"
                };
                let mut error = Error::new(*failure, options);
                error.message = format!("piece {piece}{joint} {}", error.message);
                error
            }
            Failure::AtStep(step, ranges, failure) => {
                let mut error = Error::new(*failure, options);
                error.message = format!("step {step}: {}", error.message);
                if error.kind == ErrorKind::Rejected && !ranges.is_empty() {
                    let ranges: Vec<_> = ranges.iter().map(range).collect();
                    error.message += &format!(" on the box {}", ranges.join(", "));
                }
                error
            }
            Failure::Work => limit(format!(
                "the certificate needs more than --max-work, which is {} operations a byte",
                options.max_work
            )),
            Failure::Format(FormatError::Io(error)) => {
                Error::plain(ErrorKind::Io, error.to_string())
            }
            Failure::Format(FormatError::Malformed(what)) => {
                Error::plain(ErrorKind::Rejected, harmless(&what))
            }
            Failure::Format(FormatError::TooLarge(what)) => limit(format!(
                "the certificate holds {what}, which is over the limit"
            )),
            Failure::Format(FormatError::NewerVersion(version)) => limit(format!(
                "format version {version} is newer than this checker, which reads up to {VERSION}"
            )),
            Failure::Precision(bits) => limit(format!(
                "the certificate asks for {bits} bits, and --max-precision is {}",
                options.max_precision
            )),
            Failure::Memory => limit(format!(
                "the certificate needs more than --max-memory, which is {} MiB",
                options.max_memory >> 20
            )),
            Failure::LongName => limit(format!(
                "a variable's name is over the limit of {MAX_NAME_BYTES} bytes"
            )),
            Failure::CloseEnds => limit(
                "the ends of an interval constant are too close to tell whether it has any value"
                    .into(),
            ),
            Failure::Interrupted => Error::plain(ErrorKind::Interrupted, "interrupted".into()),
        }
    }

    pub(crate) fn plain(kind: ErrorKind, message: String) -> Error {
        Error {
            kind,
            message,
            broken: None,
        }
    }

    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The rule of the specification that the certificate breaks, if it is one of them.
    pub fn rule(&self) -> Option<&str> {
        self.broken.map(|broken| broken.0)
    }

    /// The condition of [`Error::rule`] that does not hold.
    pub fn condition(&self) -> Option<&str> {
        self.broken.map(|broken| broken.1)
    }

    #[cfg(feature = "cli")]
    pub(crate) fn json_value(&self) -> Value {
        json!({
            "status": if self.kind == ErrorKind::Rejected { "rejected" } else { "no verdict" },
            "verified": false,
            "variables": [],
            "statement_sha256": null,
            "roots": [],
            "undecided": [],
            "exists": null,
            "witness": null,
            "patches": [],
            "gaps": [],
            "error": self.message,
            "rule": self.rule(),
            "condition": self.condition(),
        })
    }
}

fn range((name, range): &(String, Interval<Float>)) -> String {
    let [lo, hi] = outward(range, 6);
    format!("{} in [{lo}, {hi}]", harmless(name))
}

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
