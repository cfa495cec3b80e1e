//! The solver's interval arithmetic, over doubles or MPFR numbers.
//!
//! Every operation rounds to nearest and then moves each end outward by at least a unit in the
//! last place. So it encloses the exact result, and also the checker's enclosure of it, which has
//! more bits. `None` means that the operation is defined for none of the operands.

mod elementary;
pub mod elimination;
mod interval;
mod inverse;
mod real;
pub mod simplex;
pub mod vector;
mod wide;

pub use interval::Interval;
pub use real::Real;
pub use wide::Wide;

/// The precision that follows `bits` where that has not been enough.
pub fn more_bits(bits: u32) -> u32 {
    (2 * bits).max(128)
}

#[cfg(test)]
mod tests;
