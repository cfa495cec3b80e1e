//! The precision ladder: doubles, then MPFR with twice the bits at each rung, up to a ceiling.

use super::{real::Real, wide::Wide};
use crate::tuning;
use std::ops::ControlFlow;

/// The precision of doubles. Anything more is MPFR's.
pub const DOUBLE_BITS: u32 = f64::MANTISSA_DIGITS;

#[derive(Clone, Copy, Debug)]
pub struct Ladder {
    pub ceiling: u32,
}

/// Work that is written once for all arithmetics, and goes on from where its last pass has stalled.
pub trait Passes {
    /// Breaks if more bits are of no use.
    fn pass<R: Real>(&mut self) -> ControlFlow<()>;
}

impl Ladder {
    pub fn up_to(ceiling: u32) -> Ladder {
        Ladder { ceiling }
    }

    pub fn ends_at(self, bits: u32) -> bool {
        bits >= self.ceiling
    }

    /// The precision to try where `bits` have not been enough.
    pub fn above(self, bits: u32) -> u32 {
        self.reaching(bits, tuning::FIRST_WIDE_BITS)
    }

    /// As `above`, but goes straight to `wanted` if that is more.
    pub fn reaching(self, bits: u32, wanted: u32) -> u32 {
        let doubled = (2 * bits).max(tuning::FIRST_WIDE_BITS);
        doubled.max(wanted).min(self.ceiling)
    }

    /// `first`, and each precision above it.
    pub fn rungs(self, first: u32) -> impl Iterator<Item = u32> {
        let next = move |&bits: &u32| (!self.ends_at(bits)).then(|| self.above(bits));
        std::iter::successors(Some(first), next)
    }

    /// Makes a pass in the arithmetic of each rung, until one breaks.
    pub fn climb(self, first: u32, work: &mut impl Passes) {
        for bits in self.rungs(first) {
            log::debug!("a pass at {bits} bits");
            let flow = if bits <= DOUBLE_BITS {
                work.pass::<f64>()
            } else {
                Wide::with_bits(bits, || work.pass::<Wide>())
            };
            if flow.is_break() {
                return;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rungs_double_and_end_at_the_ceiling() {
        let rungs = |ceiling| {
            Ladder::up_to(ceiling)
                .rungs(DOUBLE_BITS)
                .collect::<Vec<_>>()
        };
        assert_eq!(rungs(600), [53, 128, 256, 512, 600]);
        assert_eq!(rungs(100), [53, 100]);
        assert_eq!(rungs(53), [53]);
    }
}
