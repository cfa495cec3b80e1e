//! Dyadic rationals whose mantissa fits a machine integer, so that they need no allocation.

use super::number::{Number, Primitive};
use miranda_traces::{Dyadic, Function, Int};
use rug::{Float, float::Round};
use std::hash::{Hash, Hasher};
use std::{cell::RefCell, cmp::Ordering};

/// `mantissa` · 2^`exponent`, with 2^61 ≤ |`mantissa`| < 2^62 unless it is zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Word {
    mantissa: i64,
    exponent: i64,
}

const UNIT: i64 = 1 << 61;
/// Finite numbers have exponents within this, which MPFR can hold.
const MAX_EXPONENT: i64 = 1 << 29;
/// Infinity and zero have exponents so far out that no sum or product brings them back in range.
const FAR: i64 = 1 << 40;
const ZERO: Word = Word::new(0, -FAR);
const INFINITY: Word = Word::new(UNIT, FAR);

impl Word {
    pub const BITS: u32 = 62;

    const fn new(mantissa: i64, exponent: i64) -> Word {
        Word { mantissa, exponent }
    }

    /// Forgets the values of functions, so that the work that follows is the same on any thread.
    pub(crate) fn forget() {
        MEMORY.with_borrow_mut(|memory| memory.era += 1);
    }

    fn outward([lo, hi]: [Float; 2]) -> [Word; 2] {
        let down = |end: &Float| Word::from_float_down(end, Word::BITS);
        [down(&lo), down(&-hi).neg()]
    }

    /// The greatest word up to `value` · 2^`exponent`, where |`value`| < 2^127.
    #[inline(always)]
    fn below(value: i128, exponent: i64) -> Word {
        if value == 0 {
            return ZERO;
        }
        // Move the leading bit to place 126. Shifting right rounds down, whatever the sign.
        let shift = value.unsigned_abs().leading_zeros() - 1;
        let mantissa = (value << shift >> 65) as i64;
        let exponent = exponent + 65 - i64::from(shift);
        // Rounding down can take a negative mantissa to -2^62, which has a bit too many.
        let carry = i64::from(mantissa == -2 * UNIT);
        let word = Word::new(mantissa >> carry, exponent + carry);
        if word.exponent.abs() <= MAX_EXPONENT {
            return word;
        }
        match (word.exponent > 0, value > 0) {
            (true, true) => Word::new(UNIT, MAX_EXPONENT),
            (true, false) => INFINITY.neg(),
            (false, true) => ZERO,
            (false, false) => Word::new(-UNIT, -MAX_EXPONENT),
        }
    }
}

impl PartialOrd for Word {
    fn partial_cmp(&self, other: &Word) -> Option<Ordering> {
        // The sign and the exponent decide, and then the mantissa.
        let key = |w: &Word| (w.mantissa.signum() * (w.exponent + FAR), w.mantissa);
        Some(key(self).cmp(&key(other)))
    }
}

/// MPFR takes a microsecond a call, and the same ends of boxes come back again and again.
struct Memory {
    /// Counts the calls of `Word::forget`. Entries of earlier ones are not used.
    era: u64,
    entries: Vec<Option<(Question, [Word; 2])>>,
}

type Question = (u64, Primitive, Word);

/// Tells primitives apart, far sooner than a proper hash.
struct Salt(i64);

impl Hasher for Salt {
    fn write(&mut self, bytes: &[u8]) {
        let folded = bytes.iter().fold(0, |all, byte| all ^ byte);
        self.0 = self.0.wrapping_mul(31).wrapping_add(folded.into());
    }

    fn finish(&self) -> u64 {
        self.0 as u64
    }
}

thread_local! {
    static MEMORY: RefCell<Memory> = RefCell::new(Memory {
        era: 0,
        entries: vec![None; 1 << 14],
    });
}

impl Number for Word {
    const IS_WORD: bool = true;

    fn integer(value: i32, _: u32) -> Word {
        Word::below(value.into(), 0)
    }

    fn infinity(_: u32) -> Word {
        INFINITY
    }

    fn from_float_down(value: &Float, _: u32) -> Word {
        let rounded = Float::with_val_round(Word::BITS, value, Round::Down).0;
        match rounded.to_integer_exp() {
            Some((mantissa, exponent)) => Word::below(mantissa.to_i128_wrapping(), exponent.into()),
            None if rounded > 0 => INFINITY,
            None => INFINITY.neg(),
        }
    }

    fn from_dyadic(value: &Dyadic, bits: u32) -> [Word; 2] {
        let Int::Small(mantissa) = value.mantissa else {
            return Word::outward(Float::from_dyadic(value, bits));
        };
        let floor = |mantissa| Word::below(mantissa, value.exponent);
        [floor(mantissa.into()), floor(-i128::from(mantissa)).neg()]
    }

    fn to_float(&self) -> Float {
        // Zero stays zero, and infinity overflows to infinity.
        let exponent = self.exponent.clamp(i32::MIN.into(), i32::MAX.into());
        Float::with_val(Word::BITS, self.mantissa) << exponent as i32
    }

    fn bits(&self) -> u32 {
        Word::BITS
    }

    fn sign(&self) -> Ordering {
        self.mantissa.cmp(&0)
    }

    fn is_finite(&self) -> bool {
        self.exponent != FAR
    }

    fn neg(&self) -> Word {
        Word::new(-self.mantissa, self.exponent)
    }

    #[inline(always)]
    fn add_down(&self, other: &Word) -> Word {
        let (large, small) = match self.exponent >= other.exponent {
            true => (self, other),
            false => (other, self),
        };
        let gap = (large.exponent - small.exponent).min(127);
        let widen = |word: &Word| i128::from(word.mantissa) << 64;
        Word::below(widen(large) + (widen(small) >> gap), large.exponent - 64)
    }

    #[inline(always)]
    fn mul_down(&self, other: &Word) -> Word {
        let product = i128::from(self.mantissa) * i128::from(other.mantissa);
        Word::below(product, self.exponent + other.exponent)
    }

    fn apply_roughly(&self, function: Function) -> [Word; 2] {
        self.apply(Some(function))
    }

    fn apply_with(
        &self,
        primitive: Primitive,
        enclose: impl FnOnce(&Float, u32) -> [Float; 2],
    ) -> [Word; 2] {
        // Any slot will do, since a remembered value is used only if its key matches in full.
        let mut salt = Salt(0);
        primitive.hash(&mut salt);
        let mixed = (self.mantissa >> 8 ^ self.exponent << 4 ^ salt.0) as u64;
        let slot = ((mixed ^ mixed >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 50) as usize;
        MEMORY.with_borrow_mut(|memory| {
            let question = (memory.era, primitive, *self);
            if let Some((known, value)) = &memory.entries[slot]
                && *known == question
            {
                return *value;
            }
            let value = Word::outward(enclose(&self.to_float(), Word::BITS));
            memory.entries[slot] = Some((question, value));
            value
        })
    }
}
