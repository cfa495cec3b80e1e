//! The certificate format shared by `miranda` and `check`, as `docs/certificate.md` specifies it.
//!
//! The bytes are stable. These Rust types serve Miranda's own crates and may change with any
//! version: build on `miranda` and `miranda-check`.

#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic)]

mod number;
mod proof;
mod read;
mod statement;
mod write;

pub use number::{Dyadic, Int, Ratio, Span};
pub use proof::*;
pub use read::{FormatError, Frame, Reader};
pub use statement::{Binary, Function, Goal, Inequality, Node, NodeId, Statement, Variable};
pub use write::{Writer, encode, hex};

/// The first eight bytes of every certificate.
pub const MAGIC: [u8; 8] = *b"MIRANDA\n";
/// The newest format version, which is the one written.
pub const VERSION: u32 = 1;
