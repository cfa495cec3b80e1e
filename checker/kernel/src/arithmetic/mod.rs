//! Interval arithmetic on dyadic rationals.
//!
//! The contract of every operation: for all real operands in the given intervals at which the
//! operation is defined, the exact result lies in the returned interval. `None` means that it is
//! defined for none of them.

pub(crate) mod effort;
mod functions;
mod interval;
mod number;
mod operations;
pub(crate) mod special;
mod stairs;
mod word;

pub use interval::Interval;
pub use number::Number;
pub use operations::{continuous, has_kink, is_total, partials, range, reads_bound};
pub use word::Word;
