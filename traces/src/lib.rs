//! The certificate format shared by `miranda` and `check`, as `docs/certificate.md` specifies it.
//!
//! The bytes are stable. These Rust types serve Miranda's own crates and may change with any
//! version: build on `miranda` and `miranda-check`.

#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic)]

mod exact;
mod number;
mod patch;
mod proof;
mod read;
mod statement;
mod write;

pub use {exact::*, number::*, patch::*, proof::*, read::*, statement::*, write::*};

/// The first eight bytes of every certificate.
pub const MAGIC: [u8; 8] = *b"MIRANDA\n";
/// The newest format version. Each only adds to the one before.
pub const VERSION: u32 = 2;

/// Appends the bytes of a value.
pub fn encode<T: serde::Serialize>(value: &T, bytes: &mut Vec<u8>) {
    bincode::serde::encode_into_std_write(value, bytes, bincode::config::standard())
        .expect("the types of the format always encode, and a vector takes any bytes");
}
