//! Reads a certificate frame by frame. No byte is decoded before its digest has been verified.

use crate::{MAGIC, VERSION, number::TOO_LARGE};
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
}

impl<R: Read> Reader<R> {
    /// Reads the magic number and the version. Frames of over `max_frame` bytes will be refused.
    pub fn new(source: R, max_frame: usize) -> Result<Self, FormatError> {
        let mut reader = Reader {
            source,
            hasher: Sha256::new(),
            max_frame,
        };
        if reader.array()? != MAGIC {
            return Err(malformed("not a Miranda certificate"));
        }
        match u32::from_le_bytes(reader.array()?) {
            0 => Err(malformed("there is no format version 0")),
            VERSION => Ok(reader),
            newer => Err(FormatError::NewerVersion(newer)),
        }
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N], FormatError> {
        let mut bytes = [0; N];
        self.source.read_exact(&mut bytes)?;
        self.hasher.update(bytes);
        Ok(bytes)
    }

    pub fn frame(&mut self) -> Result<Frame, FormatError> {
        let length = u32::from_le_bytes(self.array()?) as usize;
        if length > self.max_frame {
            return Err(FormatError::TooLarge(format!("a frame of {length} bytes")));
        }
        let mut bytes = vec![0; length];
        self.source.read_exact(&mut bytes)?;
        self.hasher.update(&bytes);
        let digest: [u8; 32] = self.hasher.clone().finalize().into();
        if self.array()? != digest {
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

pub struct Frame {
    pub bytes: Vec<u8>,
}

impl Frame {
    /// Decodes a value from the front of `bytes`, and moves `bytes` past it.
    pub fn decode<'a, T: Deserialize<'a>>(bytes: &mut &'a [u8]) -> Result<T, FormatError> {
        let config = bincode::config::standard().with_limit::<{ 1 << 28 }>();
        match bincode::serde::borrow_decode_from_slice(bytes, config) {
            Ok((value, length)) => {
                *bytes = &bytes[length..];
                Ok(value)
            }
            Err(DecodeError::LimitExceeded) => Err(FormatError::TooLarge("a length".into())),
            Err(DecodeError::UnexpectedEnd { .. }) => Err(malformed("a frame ends too early")),
            Err(DecodeError::OtherString(text)) => Err(match text.strip_prefix(TOO_LARGE) {
                Some(what) => FormatError::TooLarge(what.into()),
                None => FormatError::Malformed(text),
            }),
            Err(_) => Err(malformed("a value is not well encoded")),
        }
    }
}
