//! Dyadic rationals of a fixed number of bits, and ±∞.

use super::Interval;
use miranda_traces::{Dyadic, Function};
use rug::{Float, float::Round};
use std::cmp::Ordering;

/// What MPFR encloses at a point: a function, or without one the reciprocal.
pub type Primitive = Option<Function>;

/// Only rounding down is implemented: to round up is to negate, round down and negate again.
pub trait Number: Clone + PartialOrd {
    fn integer(value: i32, bits: u32) -> Self;
    fn infinity(bits: u32) -> Self;
    fn from_float_down(value: &Float, bits: u32) -> Self;
    fn from_dyadic(value: &Dyadic, bits: u32) -> Interval<Self>;
    fn to_float(&self) -> Float;
    fn bits(&self) -> u32;

    fn sign(&self) -> Ordering;
    fn is_finite(&self) -> bool;
    fn neg(&self) -> Self;
    /// Never called on +∞ and -∞ together.
    fn add_down(&self, other: &Self) -> Self;
    /// 0 · ∞ is 0, as an infinite end stands for arbitrarily large real numbers.
    fn mul_down(&self, other: &Self) -> Self;
    /// `self` lies in the closure of the primitive's domain.
    fn apply(&self, primitive: Primitive) -> Interval<Self>;

    /// The memory that an interval takes, with the allocator's share if it is on the heap.
    fn bytes(bits: u32) -> usize {
        40 + usize::from(std::mem::needs_drop::<Self>()) * (88 + bits as usize / 4)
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
    fn integer(value: i32, bits: u32) -> Float {
        Float::with_val(bits, value)
    }

    fn infinity(bits: u32) -> Float {
        Float::with_val(bits, rug::float::Special::Infinity)
    }

    fn from_float_down(value: &Float, bits: u32) -> Float {
        Float::with_val_round(bits, value, Round::Down).0
    }

    fn from_dyadic(value: &Dyadic, bits: u32) -> Interval<Float> {
        // The format bounds mantissa and exponent, so the shift cannot overflow.
        let mantissa = value.mantissa.to_integer();
        let end = |round| Float::with_val_round(bits, &mantissa, round).0 << value.exponent as i32;
        Interval::new(end(Round::Down), end(Round::Up))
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

    fn apply(&self, primitive: Primitive) -> Interval<Float> {
        let mut lo = self.clone();
        let rounding = match primitive {
            None => lo.recip_round(Round::Down),
            Some(Function::Sqrt) => lo.sqrt_round(Round::Down),
            Some(Function::Exp) => lo.exp_round(Round::Down),
            Some(Function::Ln) => lo.ln_round(Round::Down),
            Some(Function::Sin) => lo.sin_round(Round::Down),
            Some(Function::Cos) => lo.cos_round(Round::Down),
            Some(Function::Asin) => lo.asin_round(Round::Down),
            Some(Function::Acos) => lo.acos_round(Round::Down),
            Some(Function::Atan) => lo.atan_round(Round::Down),
            Some(Function::Sinh) => lo.sinh_round(Round::Down),
            Some(Function::Cosh) => lo.cosh_round(Round::Down),
            Some(Function::Tanh) => lo.tanh_round(Round::Down),
            Some(Function::Asinh) => lo.asinh_round(Round::Down),
            Some(Function::Acosh) => lo.acosh_round(Round::Down),
            Some(Function::Atanh) => lo.atanh_round(Round::Down),
            Some(Function::Abs) => return Interval::point(lo.abs()),
        };
        // MPFR rounds correctly, so an inexact value lies below the next number up.
        let mut hi = lo.clone();
        if rounding != Ordering::Equal {
            hi.next_up();
        }
        Interval::new(lo, hi)
    }
}
