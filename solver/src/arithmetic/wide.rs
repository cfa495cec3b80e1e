//! MPFR numbers, for the boxes on which doubles stall.

use super::{functions::facts, real::Real};
use crate::tuning;
use miranda_traces::{Dyadic, Function};
use rug::{Assign, Float, float::Round};
use std::{cell::Cell, cmp::Ordering};

/// Every result has the precision that the innermost [`Wide::with_bits`] has set.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub struct Wide(Float);

thread_local! {
    static BITS: Cell<u32> = const { Cell::new(tuning::FIRST_WIDE_BITS) };
    static CALLS: Cell<u64> = const { Cell::new(0) };
}

/// Leaves products of several such numbers within the certificate's exponent range.
const EXPONENT_RANGE: i32 = 1 << 24;
/// A number this large counts as infinite.
const INFINITE_EXPONENT: i32 = 4 * EXPONENT_RANGE;
/// Stands for the exponent of infinity, and its negative for that of zero.
const OUTERMOST_EXPONENT: i32 = 8 * EXPONENT_RANGE;
/// Beyond so many units in the last place, a product is quicker than single steps.
const MOST_STEPS: f64 = 16.0;

impl Wide {
    pub fn with_bits<T>(bits: u32, work: impl FnOnce() -> T) -> T {
        let outer = BITS.replace(bits);
        let result = work();
        BITS.set(outer);
        result
    }

    /// With all of its bits, whatever the precision is now.
    pub fn exactly(value: Float) -> Wide {
        Wide(value)
    }

    /// How many elementary functions this thread has evaluated, which are most of its time.
    pub fn calls() -> u64 {
        CALLS.get()
    }

    fn rounded<T>(value: T) -> Wide
    where
        Float: Assign<T>,
    {
        Wide(Float::with_val(BITS.get(), value))
    }
}

impl Real for Wide {
    const FAST: bool = false;

    fn bits() -> u32 {
        BITS.get()
    }

    fn tiny() -> Wide {
        Wide::two_to(-EXPONENT_RANGE)
    }

    fn huge() -> Wide {
        Wide::two_to(EXPONENT_RANGE)
    }

    // Constants keep few bits, which makes products with them cheap.
    fn of(value: f64) -> Wide {
        Wide(Float::with_val(f64::MANTISSA_DIGITS, value))
    }

    fn from_float(value: &Float, round: Round) -> Wide {
        Wide(Float::with_val_round(BITS.get(), value, round).0)
    }

    fn stepped(&self, units: f64) -> Option<Wide> {
        let ordinary = self.exponent().abs() < EXPONENT_RANGE && self.0.prec() == BITS.get();
        let mut stepped = (ordinary && units.abs() <= MOST_STEPS).then(|| self.0.clone())?;
        for _ in 0..units.abs() as u32 {
            if units < 0.0 {
                stepped.next_down()
            } else {
                stepped.next_up()
            }
        }
        Some(Wide(stepped))
    }

    fn to_f64(&self) -> f64 {
        self.0.to_f64()
    }

    fn to_float(&self) -> Float {
        self.0.clone()
    }

    fn to_dyadic(&self) -> Dyadic {
        let (mantissa, exponent) = self.0.to_integer_exp().unwrap_or_default();
        let Some(zeros) = mantissa.find_one(0) else {
            return 0.0.to_dyadic();
        };
        Dyadic {
            mantissa: (mantissa >> zeros).into(),
            exponent: i64::from(exponent) + i64::from(zeros),
        }
    }

    fn add(&self, other: &Wide) -> Wide {
        Wide::rounded(&self.0 + &other.0)
    }

    fn sub(&self, other: &Wide) -> Wide {
        Wide::rounded(&self.0 - &other.0)
    }

    fn mul(&self, other: &Wide) -> Wide {
        Wide::rounded(&self.0 * &other.0)
    }

    fn div(&self, other: &Wide) -> Wide {
        Wide::rounded(&self.0 / &other.0)
    }

    fn neg(&self) -> Wide {
        Wide(-self.0.clone())
    }

    fn abs(&self) -> Wide {
        Wide(self.0.clone().abs())
    }

    fn floor(&self) -> Wide {
        Wide(self.0.clone().floor())
    }

    fn apply(&self, function: Function) -> Wide {
        let facts = facts(function);
        CALLS.set(CALLS.get() + u64::from(facts.costly));
        Wide((facts.precise)(&self.0, BITS.get()).0)
    }

    fn root(&self, index: u32) -> Wide {
        Wide::rounded(self.0.root_ref(index))
    }

    fn exponent(&self) -> i32 {
        match self.0.get_exp() {
            Some(exponent) => (exponent - 1).clamp(-OUTERMOST_EXPONENT, OUTERMOST_EXPONENT),
            None if self.0.is_zero() => -OUTERMOST_EXPONENT,
            None => OUTERMOST_EXPONENT,
        }
    }

    fn two_to(exponent: i32) -> Wide {
        Wide(Float::with_val(2, 1) << exponent.clamp(-OUTERMOST_EXPONENT, OUTERMOST_EXPONENT))
    }

    /// Numbers far beyond `huge` count as infinite, so that none reaches a certificate.
    fn is_finite(&self) -> bool {
        self.exponent() < INFINITE_EXPONENT
    }

    fn is_positive(&self) -> bool {
        self.0.cmp0() == Some(Ordering::Greater)
    }

    fn is_negative(&self) -> bool {
        self.0.cmp0() == Some(Ordering::Less)
    }

    fn is_zero(&self) -> bool {
        self.0.is_zero()
    }
}
