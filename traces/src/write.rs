//! Writes a certificate. No verdict depends on anything here.

use crate::{MAGIC, Record, VERSION, encode};
use sha2::{Digest, Sha256};
use std::io::{self, Write};

/// A digest in lower-case hexadecimal.
pub fn hex(digest: &[u8; 32]) -> String {
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}

pub struct Writer<W> {
    sink: W,
    hasher: Sha256,
}

impl<W: Write> Writer<W> {
    /// Writes the magic number and the version.
    pub fn new(sink: W) -> io::Result<Self> {
        let mut writer = Writer {
            sink,
            hasher: Sha256::new(),
        };
        writer.put(&MAGIC)?;
        writer.put(&VERSION.to_le_bytes())?;
        Ok(writer)
    }

    fn put(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.hasher.update(bytes);
        self.sink.write_all(bytes)
    }

    /// Writes encoded values as one frame, sealed with the digest of the file so far.
    pub fn frame(&mut self, bytes: &[u8]) -> io::Result<()> {
        let length = u32::try_from(bytes.len()).map_err(|_| io::Error::other("frame too long"))?;
        self.put(&length.to_le_bytes())?;
        self.put(bytes)?;
        let digest = self.hasher.clone().finalize();
        self.put(&digest)
    }

    /// Writes a frame that holds one record.
    pub fn record(&mut self, record: &Record) -> io::Result<()> {
        let mut bytes = Vec::new();
        encode(record, &mut bytes);
        self.frame(&bytes)
    }

    /// Flushes, and returns the sink with the SHA-256 of the whole file.
    pub fn finish(mut self) -> io::Result<(W, [u8; 32])> {
        self.sink.flush()?;
        Ok((self.sink, self.hasher.finalize().into()))
    }
}
