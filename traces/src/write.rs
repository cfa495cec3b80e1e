//! Writes a certificate. No verdict depends on anything here.

use crate::{MAGIC, Record, VERSION, encode};
use sha2::{Digest, Sha256};
use std::io::{self, Write};

/// A digest in lower-case hexadecimal.
pub fn hex(digest: &[u8; 32]) -> String {
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// A file is given the oldest version that can hold it, so that older checkers read all they can.
/// As the version comes first, frames wait until it is known. Beyond so many bytes the writer
/// takes the newest, which can hold anything.
const MOST_WAITING: usize = 32 << 20;

pub struct Writer<W> {
    sink: W,
    hasher: Sha256,
    /// The frames so far, and their bytes, while the version is open.
    waiting: Option<(Vec<Vec<u8>>, usize)>,
    /// The oldest version that holds all frames so far.
    version: u32,
}

impl<W: Write> Writer<W> {
    pub fn new(sink: W) -> io::Result<Self> {
        Ok(Writer {
            sink,
            hasher: Sha256::new(),
            waiting: Some((Vec::new(), 0)),
            version: 1,
        })
    }

    /// Says that the file uses what came with a format version.
    pub fn require(&mut self, version: u32) -> io::Result<()> {
        self.version = self.version.max(version);
        Ok(())
    }

    /// The number of frames so far, as long as none has reached the sink.
    pub fn waiting_frames(&self) -> Option<usize> {
        self.waiting.as_ref().map(|(frames, _)| frames.len())
    }

    /// Of the frames that wait, keeps those whose numbers pass the test.
    pub fn retain_frames(&mut self, keeps: impl Fn(usize) -> bool) {
        if let Some((frames, bytes)) = &mut self.waiting {
            let mut numbers = 0..;
            frames.retain(|_| numbers.next().is_some_and(&keeps));
            *bytes = frames.iter().map(Vec::len).sum();
        }
    }

    /// Writes the magic number, the version and the frames that wait, unless that is done.
    fn start(&mut self, version: u32) -> io::Result<()> {
        let Some((frames, _)) = self.waiting.take() else {
            return Ok(());
        };
        self.put(&MAGIC)?;
        self.put(&version.to_le_bytes())?;
        frames.into_iter().try_for_each(|frame| self.frame(&frame))
    }

    fn put(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.hasher.update(bytes);
        self.sink.write_all(bytes)
    }

    /// Writes encoded values as one frame, sealed with the digest of the file so far.
    pub fn frame(&mut self, bytes: &[u8]) -> io::Result<()> {
        if let Some((frames, waiting)) = &mut self.waiting
            && *waiting + bytes.len() <= MOST_WAITING
        {
            *waiting += bytes.len();
            frames.push(bytes.to_vec());
            return Ok(());
        }
        self.start(VERSION)?;
        let length = u32::try_from(bytes.len()).map_err(|_| io::Error::other("frame too long"))?;
        self.put(&length.to_le_bytes())?;
        self.put(bytes)?;
        let digest = self.hasher.clone().finalize();
        self.put(&digest)
    }

    /// Writes a frame that holds one record.
    pub fn record(&mut self, record: &Record) -> io::Result<()> {
        self.require(match record {
            Record::Header(header) => header.statement.version(),
            Record::Branch(_) => 2,
            Record::Piece(piece) => piece.version(),
            Record::Listing(_) => 1,
        })?;
        let mut bytes = Vec::new();
        encode(record, &mut bytes);
        self.frame(&bytes)
    }

    /// Flushes, and returns the sink with the SHA-256 of the whole file.
    pub fn finish(mut self) -> io::Result<(W, [u8; 32])> {
        self.start(self.version)?;
        self.sink.flush()?;
        Ok((self.sink, self.hasher.finalize().into()))
    }
}
