//! The special functions at a point, as intervals. Values take microseconds and the ends of boxes come
//! back again and again, so recent ones are remembered.

use super::values;
use crate::{
    arithmetic::{Interval, Real, Work, cost},
    tuning,
};
use miranda_traces::Special;
use rug::Float;
use std::{
    cell::{Cell, RefCell},
    hash::{DefaultHasher, Hash, Hasher},
};

/// The bits of a value beyond those of the interval that it goes into.
const SPARE_BITS: u32 = 4;

#[derive(PartialEq)]
struct Question {
    function: Special,
    is_derivative: bool,
    point: Float,
    bits: u32,
}

thread_local! {
    static MEMORY: RefCell<Vec<Option<(Question, Float)>>> = const { RefCell::new(Vec::new()) };
    static WORK: Cell<Work> = const { Cell::new(0) };
}

/// The work of all values that this thread has asked for. A remembered one counts the same, so that a
/// search takes the same course on every thread.
pub fn work() -> Work {
    WORK.get()
}

/// The value or the limit at a point in the closure of the domain, which is no pole of Γ.
pub fn at<R: Real>(function: Special, point: &R) -> Interval<R> {
    let point = point.to_float();
    let small = point.is_integer().then(|| point.to_i32_saturating());
    let exact = small
        .flatten()
        .and_then(|at| values::exact(function, &at.into()));
    match exact {
        Some(value) if R::TIGHT || value == 0 => Interval::rational(&value.into()),
        _ => around(&ask::<R>(function, false, point)),
    }
}

/// The derivative of ψ, K or E at a finite point of the domain; of ψ, a positive one.
pub fn derivative_at<R: Real>(function: Special, point: &R) -> Interval<R> {
    around(&ask::<R>(function, true, point.to_float()))
}

/// The value alone, at a point of the domain.
pub fn nearest_double(function: Special, point: f64) -> f64 {
    ask::<f64>(function, false, point.to_float()).to_f64()
}

/// Holds the true value, and the checker's enclosure of it.
fn around<R: Real>(value: &Float) -> Interval<R> {
    if value.is_nan() {
        return Interval::whole();
    }
    if value.is_zero() {
        let underflow = Interval::new(R::zero(), R::tiny());
        return if value.is_sign_negative() {
            underflow.neg()
        } else {
            underflow
        };
    }
    if value.is_infinite() {
        return Interval::from_floats(value, value);
    }
    let value = Float::with_val(R::bits() + 2 * SPARE_BITS, value);
    let margin = value.clone().abs() >> R::bits();
    Interval::from_floats(&(value.clone() - &margin), &(value + &margin))
}

fn ask<R: Real>(function: Special, is_derivative: bool, point: Float) -> Float {
    WORK.set(WORK.get() + cost::special_value::<R>(function, point.to_f64()));
    let mut hasher = DefaultHasher::new();
    (function, is_derivative, point.to_f64().to_bits()).hash(&mut hasher);
    // The ends of a narrow interval differ only in their last bits.
    let last_bits = point
        .to_integer_exp()
        .map(|(whole, _)| whole.to_u32_wrapping());
    last_bits.hash(&mut hasher);
    let question = Question {
        function,
        is_derivative,
        point,
        bits: R::bits() + SPARE_BITS,
    };
    MEMORY.with_borrow_mut(|memory| {
        memory.resize_with(tuning::REMEMBERED_VALUES, || None);
        let slot = &mut memory[hasher.finish() as usize % tuning::REMEMBERED_VALUES];
        if let Some((known, value)) = slot
            && *known == question
        {
            return value.clone();
        }
        let value = question.answer();
        *slot = Some((question, value.clone()));
        value
    })
}

impl Question {
    fn answer(&self) -> Float {
        match self.is_derivative {
            false => values::value(self.function, &self.point, self.bits),
            true => values::derivative(self.function, &self.point, self.bits)
                .expect("only the slopes of ψ, K and E are asked for"),
        }
    }
}
