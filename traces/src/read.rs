//! Reads a certificate frame by frame. No byte is decoded before its digest has been verified.

use crate::{MAGIC, VERSION};
use bincode::error::DecodeError;
use serde::Deserialize;
use sha2::{Digest, Sha256};
use std::io::{self, Read};

#[derive(Debug)]
pub enum FormatError {
    Io(io::Error),
    Malformed(String),
    TooLarge(String),
    NewerVersion(u32),
}

impl From<io::Error> for FormatError {
    fn from(error: io::Error) -> FormatError {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => malformed("the file ends too early"),
            _ => FormatError::Io(error),
        }
    }
}

fn malformed(what: &str) -> FormatError {
    FormatError::Malformed(what.into())
}

pub struct Reader<R> {
    source: R,
    hasher: Sha256,
    max_frame: usize,
    version: u32,
}

impl<R: Read> Reader<R> {
    /// Reads the magic number and the version. Frames of over `max_frame` bytes will be refused.
    pub fn new(source: R, max_frame: usize) -> Result<Self, FormatError> {
        let mut reader = Reader {
            source,
            hasher: Sha256::new(),
            max_frame,
            version: 0,
        };
        if reader.fill([0; 8])? != MAGIC {
            return Err(malformed("not a Miranda certificate"));
        }
        reader.version = u32::from_le_bytes(reader.fill([0; 4])?);
        match reader.version {
            0 => Err(malformed("there is no format version 0")),
            1..=VERSION => Ok(reader),
            newer => Err(FormatError::NewerVersion(newer)),
        }
    }

    pub fn version(&self) -> u32 {
        self.version
    }

    fn fill<B: AsMut<[u8]>>(&mut self, mut bytes: B) -> Result<B, FormatError> {
        self.source.read_exact(bytes.as_mut())?;
        self.hasher.update(bytes.as_mut());
        Ok(bytes)
    }

    pub fn frame(&mut self) -> Result<Frame, FormatError> {
        let length = u32::from_le_bytes(self.fill([0; 4])?) as usize;
        if length > self.max_frame {
            return Err(FormatError::TooLarge(format!("a frame of {length} bytes")));
        }
        // The buffer grows with the bytes that are there, and not with the length that is claimed.
        let mut bytes = Vec::new();
        (&mut self.source)
            .take(length as u64)
            .read_to_end(&mut bytes)?;
        self.hasher.update(&bytes);
        let digest: [u8; 32] = self.hasher.clone().finalize().into();
        if self.fill([0; 32])? != digest {
            return Err(malformed("the digest does not match: the file is damaged"));
        }
        Ok(Frame { bytes })
    }

    /// Requires the end of the file, and returns the SHA-256 of all of it.
    pub fn finish(mut self) -> Result<[u8; 32], FormatError> {
        match self.source.read(&mut [0])? {
            0 => Ok(self.hasher.finalize().into()),
            _ => Err(malformed("bytes follow the last frame")),
        }
    }
}

/// A type of the format.
pub trait Decode: serde::de::DeserializeOwned {}

impl<T: serde::de::DeserializeOwned> Decode for T {}

pub struct Frame {
    pub bytes: Vec<u8>,
}

impl Frame {
    /// Whether the frame starts with `Record::Piece`.
    pub fn is_piece(&self) -> bool {
        self.bytes.first() == Some(&1)
    }

    /// Whether the frame starts with `Record::Branch`.
    pub fn is_branch(&self) -> bool {
        self.bytes.first() == Some(&3)
    }

    /// Decodes a value from the front of `bytes`, and moves `bytes` past it.
    pub fn decode<'a, T: Deserialize<'a>>(bytes: &mut &'a [u8]) -> Result<T, FormatError> {
        let decoded = bincode::serde::borrow_decode_from_slice(bytes, bincode::config::standard());
        let (value, length) = decoded.map_err(|error| match error {
            DecodeError::UnexpectedEnd { .. } => malformed("a frame ends too early"),
            // The numbers mark the errors that mean a limit, and not damage.
            DecodeError::OtherString(text) => match text.strip_prefix("too large: ") {
                Some(what) => FormatError::TooLarge(what.into()),
                None => FormatError::Malformed(text),
            },
            _ => malformed("a value is not well encoded"),
        })?;
        *bytes = &bytes[length..];
        Ok(value)
    }
}
