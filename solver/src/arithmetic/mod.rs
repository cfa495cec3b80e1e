//! The solver's interval arithmetic, over doubles or MPFR numbers.
//!
//! Every operation rounds to nearest and then moves each end outward by at least a unit in the
//! last place. So it encloses the exact result, and also the checker's enclosure of it, which has
//! more bits. `None` means that the operation is defined for none of the operands.
//!
//! The linear algebra of `elimination` and `simplex` only proposes multipliers. A fault in it costs
//! time, never soundness.

pub mod cost;
mod elementary;
pub mod elimination;
pub mod functions;
mod interval;
mod inverse;
pub mod ladder;
mod real;
pub mod simplex;
pub mod special;
pub mod split;
mod stairs;
mod tight;
pub mod vector;
mod wide;

pub use cost::Work;
pub use interval::Interval;
pub use ladder::{DOUBLE_BITS, Ladder};
pub use real::Real;
pub use tight::Tight;
pub use wide::Wide;

#[cfg(test)]
mod tests;
