//! Products of numbered symbols, in degree reverse lexicographic order.
//!
//! The degree and the exponents are packed four to a word, so that a product is a few additions
//! and a test for division a few subtractions.

use std::{
    cmp::Ordering,
    hash::{Hash, Hasher},
};

const WORDS: usize = 8;
/// The top bit of each 16-bit lane, which no exponent reaches.
const GUARDS: u64 = 0x8000_8000_8000_8000;
/// The lanes of the first word that hold exponents. The highest holds the degree.
const FIRST_EXPONENTS: u64 = (1 << 48) - 1;

/// Symbols are numbered below this. Symbol 0 is the least in the order.
pub const SYMBOLS: usize = 4 * WORDS - 1;
/// Whoever multiplies keeps degrees within this, so that no lane overflows.
pub const MOST_DEGREE: u32 = 8000;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Monomial([u64; WORDS]);

impl Monomial {
    pub const ONE: Monomial = Monomial([0; WORDS]);

    pub fn power(symbol: usize, exponent: u32) -> Monomial {
        let (mut words, lane) = ([0; WORDS], symbol + 1);
        words[0] = u64::from(exponent) << 48;
        words[lane / 4] |= u64::from(exponent) << (48 - 16 * (lane % 4));
        Monomial(words)
    }

    pub fn degree(&self) -> u32 {
        (self.0[0] >> 48) as u32
    }

    pub fn exponent(&self, symbol: usize) -> u32 {
        let lane = symbol + 1;
        u32::from((self.0[lane / 4] >> (48 - 16 * (lane % 4))) as u16)
    }

    /// The symbols that it has, in order, each with its exponent.
    pub fn factors(&self) -> impl Iterator<Item = (usize, u32)> {
        let all = (0..SYMBOLS).map(|symbol| (symbol, self.exponent(symbol)));
        all.filter(|factor| factor.1 > 0)
    }

    // With `mut self`, Rust 1.95 lets this change the variable of a caller that calls it in a closure.
    pub fn times(&self, other: &Monomial) -> Monomial {
        Monomial(std::array::from_fn(|word| self.0[word] + other.0[word]))
    }

    /// `divisor` must divide it.
    pub fn over(&self, divisor: &Monomial) -> Monomial {
        Monomial(std::array::from_fn(|word| self.0[word] - divisor.0[word]))
    }

    /// Its first symbol, and what is left when that is taken out once. `None` for 1.
    pub fn split(&self) -> Option<(usize, Monomial)> {
        let (symbol, _) = self.factors().next()?;
        Some((symbol, self.over(&Monomial::power(symbol, 1))))
    }

    /// Itself, and what is left after each further `split`, down to 1.
    pub fn descent(&self) -> impl Iterator<Item = Monomial> + use<> {
        std::iter::successors(Some(*self), |monomial| Some(monomial.split()?.1))
    }

    pub fn divides(&self, multiple: &Monomial) -> bool {
        let mut pairs = self.0.iter().zip(&multiple.0);
        pairs.all(|(less, more)| ((more | GUARDS) - less) & GUARDS == GUARDS)
    }

    pub fn lcm(&self, other: &Monomial) -> Monomial {
        other.factors().fold(*self, |lcm, (symbol, exponent)| {
            let lacking = exponent.saturating_sub(self.exponent(symbol));
            lcm.times(&Monomial::power(symbol, lacking))
        })
    }
}

impl Ord for Monomial {
    fn cmp(&self, other: &Monomial) -> Ordering {
        let first = |monomial: &Monomial| monomial.0[0] ^ FIRST_EXPONENTS;
        let rest = || other.0[1..].cmp(&self.0[1..]);
        first(self).cmp(&first(other)).then_with(rest)
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Monomial) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Monomial {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // One word hashes several times as fast as eight.
        let fold = |sum: u64, word: &u64| sum.rotate_left(5).wrapping_mul(0x9e37_79b9) ^ word;
        state.write_u64(self.0.iter().fold(0, fold));
    }
}

impl std::fmt::Debug for Monomial {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_map().entries(self.factors()).finish()
    }
}
