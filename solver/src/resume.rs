//! Takes over the finished pieces of a certificate, and opens its undecided ones again.

use crate::{
    Error,
    ledger::Ledger,
    piece::{Output, isolated},
};
use miranda_traces::{Cause, FormatError, Frame, Header, Piece, Reader, Record, Region, Step};
use std::io::{BufReader, Read, Write};

/// The longest frame that is read; the solver's own stay far below it.
const MAX_FRAME: usize = 64 << 20;

/// The pieces of a certificate, whose digests are verified as they are read. Its steps are not:
/// they go into the new certificate as they are, where `check` will judge them.
pub struct Earlier<R> {
    reader: Reader<BufReader<R>>,
    pub header: Header,
}

/// A piece whose only step leaves all of its region undecided.
pub struct Open {
    pub case: usize,
    pub region: Region,
    pub cause: Cause,
}

fn unreadable(error: FormatError) -> Error {
    Error::input(match error {
        FormatError::Io(error) => format!("cannot read the certificate: {error}"),
        FormatError::Malformed(what) | FormatError::TooLarge(what) => {
            format!(
                "cannot read the certificate: {}",
                miranda_check::internal::harmless(&what)
            )
        }
        FormatError::NewerVersion(version) => {
            format!("the certificate has the newer format version {version}")
        }
    })
}

impl<R: Read> Earlier<R> {
    pub fn open(source: R) -> Result<Self, Error> {
        let mut reader = Reader::new(BufReader::new(source), MAX_FRAME).map_err(unreadable)?;
        let frame = reader.frame().map_err(unreadable)?;
        match Frame::decode(&mut &frame.bytes[..]).map_err(unreadable)? {
            Record::Header(header) => Ok(Earlier { reader, header }),
            _ => Err(Error::input("the certificate has no header")),
        }
    }

    /// Copies the pieces into the ledger, except those that are wholly undecided, which it returns.
    pub fn copy<W: Write>(mut self, ledger: &mut Ledger<W>) -> Result<Vec<Open>, Error> {
        let mut open = Vec::new();
        loop {
            let frame = self.reader.frame().map_err(unreadable)?;
            let mut bytes = &frame.bytes[..];
            let Record::Piece(Piece { case, region, .. }) =
                Frame::decode(&mut bytes).map_err(unreadable)?
            else {
                self.reader.finish().map_err(unreadable)?;
                return Ok(open);
            };
            let (mut output, mut left) = (Output::default(), None);
            while !bytes.is_empty() {
                output.steps += 1;
                match Frame::decode(&mut bytes).map_err(unreadable)? {
                    Step::Root(root) => output.roots.push(isolated(case, &root)),
                    Step::Undecided { cause, .. } => left = Some(cause),
                    _ => {}
                }
            }
            match left {
                Some(cause) if output.steps == 1 => open.push(Open {
                    case,
                    region,
                    cause,
                }),
                Some(_) => {
                    return Err(Error::input(
                        "the certificate was not written by miranda, and cannot be continued",
                    ));
                }
                None => ledger.add(
                    Output {
                        bytes: frame.bytes,
                        ..output
                    },
                    0,
                )?,
            }
        }
    }
}
