//! The bytes of a shard: a magic number, the identity of its base, and then a certificate's frames.

use crate::{Error, ErrorKind, proof::earlier::Earlier};
use miranda_traces::{MAGIC, Region, encode};
use sha2::{Digest, Sha256};
use std::io::{self, Cursor, Read, Write};

const SHARD_MAGIC: [u8; 8] = *b"MIRSHARD";

/// Names a file, or a region of a case, by its content.
pub type Identity = [u8; 32];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Certificate,
    Shard,
    /// Presumably a problem.
    Other,
}

/// Tells what a source holds, and gives it back with nothing missing, even if it is a pipe.
pub fn peek<R: Read>(mut source: R) -> io::Result<(Input, impl Read)> {
    let mut start = Vec::new();
    source
        .by_ref()
        .take(MAGIC.len() as u64)
        .read_to_end(&mut start)?;
    let input = match start[..].try_into() {
        Ok(MAGIC) => Input::Certificate,
        Ok(SHARD_MAGIC) => Input::Shard,
        _ => Input::Other,
    };
    Ok((input, Cursor::new(start).chain(source)))
}

/// Opens a shard, with the identity of its base, or a certificate, which has none.
pub fn open(source: impl Read) -> Result<(Option<Identity>, Earlier<impl Read>), Error> {
    let (base, rest) = unlabel(source)?;
    Ok((base, Earlier::open_checked(rest)?))
}

/// Reads past the label, if there is one.
pub fn unlabel(source: impl Read) -> Result<(Option<Identity>, impl Read), Error> {
    let unreadable = |error| Error::new(ErrorKind::Io, format!("cannot read the file: {error}"));
    let (input, mut source) = peek(source).map_err(unreadable)?;
    let mut label = [0; SHARD_MAGIC.len() + size_of::<Identity>()];
    match input {
        Input::Other => Err(Error::input("it is neither a shard nor a certificate")),
        Input::Certificate => Ok((None, source)),
        Input::Shard => {
            source.read_exact(&mut label).map_err(unreadable)?;
            Ok((label.last_chunk().copied(), source))
        }
    }
}

/// Starts a shard of this base. A certificate has no label.
pub fn label(sink: &mut impl Write, base: Option<Identity>) -> io::Result<()> {
    base.map_or(Ok(()), |base| {
        sink.write_all(&[&SHARD_MAGIC[..], &base].concat())
    })
}

/// Of a file with this label, and with this digest of its frames.
pub fn identity(base: Option<Identity>, digest: [u8; 32]) -> Identity {
    let label = Sha256::new().chain_update(base.unwrap_or_default());
    label.chain_update(digest).finalize().into()
}

/// The same for two regions exactly if the checker takes them for the same.
pub fn key(case: usize, region: &Region) -> Identity {
    let mut bytes = Vec::new();
    encode(&(case, region), &mut bytes);
    Sha256::digest(bytes).into()
}
