//! Counts the work of MPFR's functions, which varies too much to be told in advance. Only the limits
//! read it. The unit is one product of intervals of words.

use miranda_traces::Function::{self, *};
use std::cell::Cell;

thread_local! {
    static UNPAID: Cell<usize> = const { Cell::new(0) };
    /// More than this could not be paid.
    static CREDIT: Cell<usize> = const { Cell::new(usize::MAX) };
}

/// The work of a product of intervals of MPFR numbers, or of fractions, with so many bits.
pub fn long_product(bits: usize) -> usize {
    let bytes = 128 + bits / 4;
    16 + bytes / 8 + (bytes / 128).pow(2)
}

/// Notes one value of a function, or without one of the reciprocal.
pub(super) fn note(function: Option<Function>, bits: u32) {
    let weight = match function {
        // A special function reserves its work instead, and a staircase has none.
        None | Some(Sqrt | Abs | Special(_) | Stair(_)) => 1,
        Some(Exp | Ln | Sin | Cos | Sinh | Cosh) => 4,
        Some(Asin | Acos | Atan | Tanh | Asinh | Acosh | Atanh) => 8,
    };
    // The terms of a series grow with the bits, but slowly.
    let terms = (bits.max(64).ilog2() as usize - 5).pow(2).div_ceil(8);
    note_products(weight * terms, bits);
}

/// Notes work that is done where no meter is at hand.
pub fn note_products(count: usize, bits: u32) {
    let work = count * long_product(bits as usize);
    UNPAID.set(UNPAID.get().saturating_add(work));
}

/// Notes work that is about to be done. `false` if it could not be paid, and so must be left undone.
pub(super) fn reserve(work: usize) -> bool {
    UNPAID.set(UNPAID.get().saturating_add(work));
    UNPAID.get() <= CREDIT.get()
}

/// Says how much work the meter of this thread has left.
pub fn allow(credit: usize) {
    CREDIT.set(credit);
}

/// The work on this thread since the last call.
#[inline]
pub fn take() -> usize {
    UNPAID.take()
}
