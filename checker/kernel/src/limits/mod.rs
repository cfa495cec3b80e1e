//! What a check may cost, and how it is spread over threads. Running out ends a check with no
//! verdict, so a miscount here can cost time or memory, and never soundness.

pub mod cost;
mod meter;
mod threads;

pub use meter::{Limits, Meter};
pub use threads::{ThreadCaches, attempt};

/// A name is printed beside each of its values, so a long one would multiply the output.
pub const MAX_NAME_BYTES: usize = 256;
