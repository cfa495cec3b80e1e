//! The special functions over intervals.
//!
//! The bounds are those of `docs/certificate.md`, with room to spare. The checker's operand lies within
//! the solver's, so each enclosure here holds the checker's over every part of the operand.

mod points;
mod ranges;
mod sizes;
mod slopes;
mod values;

pub use points::work;
pub use ranges::{admits, approximate, branch_point, pole_within, range};
pub use sizes::{Size, size};
pub use slopes::{neighbours, slope};
pub use values::exact;

#[cfg(test)]
mod tests;
