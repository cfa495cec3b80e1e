//! Dyadic rationals of a fixed number of bits, and ±∞.

use super::effort;
use miranda_traces::{Dyadic, Function};
use rug::{Float, float::Round, ops::AssignRound};
use std::cmp::Ordering;

/// What MPFR encloses at a point: a function, or without one the reciprocal.
pub type Primitive = Option<Function>;

/// Only rounding down is implemented: to round up is to negate, round down and negate again.
/// A pair of numbers is an exact result rounded down and up.
pub trait Number: Clone + PartialOrd {
    /// Whether the number needs no allocation, and so costs far less.
    const IS_WORD: bool;

    fn integer(value: i32, bits: u32) -> Self;
    fn infinity(bits: u32) -> Self;
    fn from_float_down(value: &Float, bits: u32) -> Self;
    fn from_dyadic(value: &Dyadic, bits: u32) -> [Self; 2];
    fn to_float(&self) -> Float;
    fn bits(&self) -> u32;

    fn sign(&self) -> Ordering;
    fn is_finite(&self) -> bool;
    fn neg(&self) -> Self;
    /// Exact. An infinite number stays.
    fn floor(&self) -> Self {
        Self::from_float_down(&self.to_float().floor(), self.bits())
    }
    /// Never called on +∞ and -∞ together.
    fn add_down(&self, other: &Self) -> Self;
    /// 0 · ∞ is 0, as an infinite end stands for arbitrarily large real numbers.
    fn mul_down(&self, other: &Self) -> Self;
    /// The primitive's value here, which `enclose` gives to so many bits. It may be remembered.
    fn apply_with(
        &self,
        primitive: Primitive,
        enclose: impl FnOnce(&Float, u32) -> [Float; 2],
    ) -> [Self; 2];
    /// As `apply`, where only the signs of the ends matter.
    fn apply_roughly(&self, function: Function) -> [Self; 2];

    /// `self` lies in the closure of the primitive's domain.
    fn apply(&self, primitive: Primitive) -> [Self; 2] {
        self.apply_with(primitive, |at, bits| enclose(primitive, at, bits))
    }

    fn add_up(&self, other: &Self) -> Self {
        self.neg().add_down(&other.neg()).neg()
    }

    fn mul_up(&self, other: &Self) -> Self {
        self.neg().mul_down(other).neg()
    }
}

/// An MPFR number is an integer mantissa times a power of two: no hardware float takes part.
impl Number for Float {
    const IS_WORD: bool = false;

    fn integer(value: i32, bits: u32) -> Float {
        Float::with_val(bits, value)
    }

    fn infinity(bits: u32) -> Float {
        Float::with_val(bits, rug::float::Special::Infinity)
    }

    fn from_float_down(value: &Float, bits: u32) -> Float {
        Float::with_val_round(bits, value, Round::Down).0
    }

    fn from_dyadic(value: &Dyadic, bits: u32) -> [Float; 2] {
        // The format bounds mantissa and exponent, so the shift cannot overflow.
        let mantissa = value.mantissa.to_integer();
        let end = |round| Float::with_val_round(bits, &mantissa, round).0 << value.exponent as i32;
        [end(Round::Down), end(Round::Up)]
    }

    fn to_float(&self) -> Float {
        self.clone()
    }

    fn bits(&self) -> u32 {
        self.prec()
    }

    fn sign(&self) -> Ordering {
        self.cmp0().expect("no operation here gives NaN")
    }

    fn is_finite(&self) -> bool {
        Float::is_finite(self)
    }

    fn neg(&self) -> Float {
        -self.clone()
    }

    fn add_down(&self, other: &Float) -> Float {
        Float::with_val_round(self.prec(), self + other, Round::Down).0
    }

    fn mul_down(&self, other: &Float) -> Float {
        if self.is_zero() || other.is_zero() {
            return Float::new(self.prec());
        }
        Float::with_val_round(self.prec(), self * other, Round::Down).0
    }

    fn apply_with(
        &self,
        _: Primitive,
        enclose: impl FnOnce(&Float, u32) -> [Float; 2],
    ) -> [Float; 2] {
        enclose(self, self.prec())
    }

    fn apply_roughly(&self, function: Function) -> [Float; 2] {
        enclose(Some(function), self, 8)
    }
}

/// The primitive's value at a point, rounded outward to so many bits.
fn enclose(primitive: Primitive, at: &Float, bits: u32) -> [Float; 2] {
    effort::note(primitive, bits);
    match primitive {
        None => rounded(at.recip_ref(), bits),
        Some(Function::Sqrt) => rounded(at.sqrt_ref(), bits),
        Some(Function::Exp) => rounded(at.exp_ref(), bits),
        Some(Function::Ln) => rounded(at.ln_ref(), bits),
        Some(Function::Sin) => rounded(at.sin_ref(), bits),
        Some(Function::Cos) => rounded(at.cos_ref(), bits),
        Some(Function::Asin) => rounded(at.asin_ref(), bits),
        Some(Function::Acos) => rounded(at.acos_ref(), bits),
        Some(Function::Atan) => rounded(at.atan_ref(), bits),
        Some(Function::Sinh) => rounded(at.sinh_ref(), bits),
        Some(Function::Cosh) => rounded(at.cosh_ref(), bits),
        Some(Function::Tanh) => rounded(at.tanh_ref(), bits),
        Some(Function::Asinh) => rounded(at.asinh_ref(), bits),
        Some(Function::Acosh) => rounded(at.acosh_ref(), bits),
        Some(Function::Atanh) => rounded(at.atanh_ref(), bits),
        Some(Function::Abs) => rounded(at.abs_ref(), bits),
        Some(Function::Special(_) | Function::Stair(_)) => unreachable!("not one of MPFR's"),
    }
}

/// The result of one of MPFR's operations, rounded down and up.
pub(super) fn rounded<T>(operation: T, bits: u32) -> [Float; 2]
where
    Float: AssignRound<T, Round = Round, Ordering = Ordering>,
{
    let (lo, rounding) = Float::with_val_round(bits, operation, Round::Down);
    // MPFR rounds correctly, so an inexact value lies below the next number up.
    let mut hi = lo.clone();
    if rounding != Ordering::Equal {
        hi.next_up();
    }
    [lo, hi]
}
