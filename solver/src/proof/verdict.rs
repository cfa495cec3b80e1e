//! Asks the checker's kernel about a small certificate that the solver has just written.
//!
//! That tells whether a header from outside is well formed, and with which digits the checker will
//! enclose a value. No result counts as verified for it.

use super::piece::WrittenPiece;
use crate::{Error, ErrorKind};
use miranda_kernel::{Failure, Limits, Outcome};
use miranda_model::terminal::harmless;
use miranda_traces::{Branch, Cause, FormatError, Header, Piece, Record, Span, Step, Writer};
use std::io;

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

/// Asks about one piece that treats all of a branch, in a certificate that leaves every case undecided.
pub fn rehearse(header: &Header, branch: &Branch, piece: &WrittenPiece) -> Result<(), Refusal> {
    let certificate = undecided(header, |writer| {
        writer.record(&Record::Branch(branch.clone()))?;
        writer.frame(&piece.bytes)
    });
    verify(&certificate.map_err(|_| Refusal::Limit("memory"))?).map(drop)
}

/// A certificate that leaves every case undecided, and then has what `more` writes.
pub fn undecided(
    header: &Header,
    more: impl FnOnce(&mut Writer<Vec<u8>>) -> io::Result<()>,
) -> io::Result<Vec<u8>> {
    let statement = &header.statement;
    let nothing = Step::Undecided {
        region: vec![Span::default(); statement.unknowns.min(statement.variables.len())],
        cause: Cause::Budget,
    };
    let mut writer = Writer::new(Vec::new())?;
    writer.record(&Record::Header(header.clone()))?;
    for case in 0..header.extrema.len().max(header.cells.len() + 1) {
        let mut piece = WrittenPiece::start(Piece {
            case,
            ..Piece::default()
        });
        piece.push(&nothing);
        writer.frame(&piece.bytes)?;
    }
    more(&mut writer)?;
    writer.record(&Record::Listing(Vec::new()))?;
    Ok(writer.finish()?.0)
}

fn refusal(failure: Failure) -> Refusal {
    match failure {
        Failure::InObligation(_, cause)
        | Failure::InPiece(_, cause)
        | Failure::AtStep(_, _, cause) => refusal(*cause),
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
