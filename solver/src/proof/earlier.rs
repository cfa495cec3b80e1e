//! Takes over the finished pieces of a certificate, and opens its undecided ones again.

use super::{
    census::{Cuboid, isolated},
    ledger::{Ledger, undecided_box},
    piece::{OpenRegion, WrittenPiece},
    verdict::{Refusal, verify},
};
use crate::Error;
use miranda_traces::{
    Cause, FormatError, Frame, Header, Piece, Reader, Record, Region, Span, Step, Writer,
};
use std::io::{BufReader, Read, Write};

/// The longest frame that is read; the solver's own stay far below it.
const MAX_FRAME: usize = 64 << 20;
/// The same for the precision of a step.
const MAX_BITS: u32 = 1 << 20;

/// The pieces of a certificate, whose digests are verified as they are read. Its steps are not:
/// they go into the new certificate as they are, where `check` will judge them.
pub struct Earlier<R> {
    reader: Reader<BufReader<R>>,
    pub header: Header,
}

/// A piece as it is read from a file.
pub struct Stored {
    pub case: usize,
    pub region: Region,
    pub written: WrittenPiece,
    pub deferred: Vec<Region>,
    /// What the piece's only step leaves undecided.
    pub left: Option<(Cuboid, Cause)>,
}

fn unreadable(error: FormatError) -> Error {
    Error::input(match error {
        FormatError::Io(error) => format!("cannot read the certificate: {error}"),
        FormatError::Malformed(what) | FormatError::TooLarge(what) => {
            format!(
                "cannot read the certificate: {}",
                miranda_model::terminal::harmless(&what)
            )
        }
        FormatError::NewerVersion(version) => {
            format!("the certificate has the newer format version {version}")
        }
    })
}

fn foreign() -> Error {
    Error::input("the certificate was not written by miranda, and cannot be continued")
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

    /// As `open`, for a file from outside. The search relies on a well-formed header, so the
    /// checker is asked about it, with a certificate that leaves everything undecided.
    pub fn open_checked(source: R) -> Result<Self, Error> {
        let earlier = Earlier::open(source)?;
        let Header {
            statement, cells, ..
        } = &earlier.header;
        if !statement.expressions().is_empty() {
            return Err(Error::input(
                "the certificate is about a range, and not about roots",
            ));
        }
        let mut writer = Writer::new(Vec::new())?;
        writer.record(&Record::Header(earlier.header.clone()))?;
        let nothing = Step::Undecided {
            region: vec![Span::default(); statement.unknowns.min(statement.variables.len())],
            cause: Cause::Budget,
        };
        for case in 0..=cells.len() {
            let mut piece = WrittenPiece::start(Piece {
                case,
                ..Piece::default()
            });
            piece.push(&nothing);
            writer.frame(&piece.bytes)?;
        }
        writer.record(&Record::Listing(Vec::new()))?;
        match verify(&writer.finish()?.0) {
            Err(Refusal::Rejected(error)) => Err(Error::input(format!(
                "the certificate is not valid: {error}"
            ))),
            _ => Ok(earlier),
        }
    }

    /// The body of the next piece's frame, or `None` at the listing.
    pub fn frame(&mut self) -> Result<Option<Vec<u8>>, Error> {
        let bytes = self.reader.frame().map_err(unreadable)?.bytes;
        let record = Frame::decode(&mut &bytes[..]).map_err(unreadable)?;
        Ok(matches!(record, Record::Piece(_)).then_some(bytes))
    }

    /// The next piece, or `None` at the listing.
    pub fn piece(&mut self) -> Result<Option<Stored>, Error> {
        let frame = self.reader.frame().map_err(unreadable)?;
        let mut bytes = &frame.bytes[..];
        let Record::Piece(piece) = Frame::decode(&mut bytes).map_err(unreadable)? else {
            return Ok(None);
        };
        let mut written = WrittenPiece::default();
        let mut deferred = Vec::new();
        let mut left = None;
        while !bytes.is_empty() {
            written.steps += 1;
            match Frame::decode(&mut bytes).map_err(unreadable)? {
                Step::Root(root) => {
                    self.require_box(&root.existence, root.precision)?;
                    self.require_box(&root.uniqueness, root.precision)?;
                    written.roots.push(isolated(piece.case, &root));
                }
                Step::Undecided { region, cause } => {
                    self.require_box(&region, piece.precision.max(1))?;
                    left = Some((undecided_box(&region, piece.precision), cause));
                }
                Step::Defer(region) => deferred.push(region),
                _ => {}
            }
        }
        let nodes = self.header.statement.nodes.len();
        let cases = (self.header.cells.len() + 1).max(self.header.extrema.len());
        let fits = piece.case < cases && piece.region.iter().all(|bound| bound.0 < nodes);
        if !fits || left.is_some() && written.steps > 1 {
            return Err(foreign());
        }
        written.bytes = frame.bytes;
        Ok(Some(Stored {
            case: piece.case,
            region: piece.region,
            written,
            deferred,
            left,
        }))
    }

    fn require_box(&self, spans: &[Span], bits: u32) -> Result<(), Error> {
        let fits = spans.len() == self.header.statement.unknowns;
        match fits && (1..=MAX_BITS).contains(&bits) {
            true => Ok(()),
            false => Err(foreign()),
        }
    }

    /// Requires the end of the file after the listing, and gives the file's digest.
    pub fn finish(self) -> Result<[u8; 32], Error> {
        self.reader.finish().map_err(unreadable)
    }

    /// Copies the pieces into the ledger, except those that are wholly undecided, which it returns.
    pub fn copy<W: Write>(self, ledger: &mut Ledger<W>) -> Result<Vec<OpenRegion>, Error> {
        self.copy_except(ledger, |_| true)
    }

    /// As `copy`, but an undecided piece is copied too unless its cause is one to `reopen`.
    pub fn copy_except<W: Write>(
        mut self,
        ledger: &mut Ledger<W>,
        reopen: impl Fn(Cause) -> bool,
    ) -> Result<Vec<OpenRegion>, Error> {
        let mut open = Vec::new();
        while let Some(piece) = self.piece()? {
            let (case, region) = (piece.case, piece.region);
            match piece.left {
                Some((_, cause)) if reopen(cause) => open.push(OpenRegion::new(case, region)),
                left => {
                    ledger.unsettled.extend(left.as_ref().map(|_| case));
                    ledger.undecided.extend(left);
                    ledger.add(piece.written, 0)?;
                }
            }
        }
        self.finish()?;
        Ok(open)
    }
}
