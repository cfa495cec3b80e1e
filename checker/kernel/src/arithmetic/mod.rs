//! Interval arithmetic on dyadic rationals.
//!
//! The contract of every operation: for all real operands in the given intervals at which the
//! operation is defined, the exact result lies in the returned interval. `None` means that it is
//! defined for none of them.

mod elementary;
mod interval;
mod number;
mod word;

pub use elementary::{continuous, partials, range};
pub use interval::Interval;
pub use number::Number;
pub use word::Word;
