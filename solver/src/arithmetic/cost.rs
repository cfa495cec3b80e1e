//! What arithmetic costs. Every limit on a search counts this, and never time, so that a search
//! takes the same course on every machine. The formulas are fitted to timings of MPFR.

use super::real::Real;
use miranda_traces::{Bessel, Special};

/// In units of about ten nanoseconds: one operation on intervals of doubles.
pub type Work = u64;

/// Of so many operations on intervals.
pub fn operations<R: Real>(count: u64) -> Work {
    if R::FAST {
        return count;
    }
    let bits = u64::from(R::bits());
    count * (60 + bits / 8 + long_product(bits))
}

/// Of so many values of elementary functions, beyond the operations that ask for them.
pub fn function_values<R: Real>(count: u64) -> Work {
    if R::FAST {
        return 0;
    }
    let bits = u64::from(R::bits());
    count * (100 + bits + 12 * long_product(bits))
}

/// Of one value of a special function. It allows for those that are remembered.
pub fn special_value<R: Real>(function: Special, point: f64) -> Work {
    let bits = u64::from(R::bits());
    let terms = match function {
        Special::Cylinder(Bessel::I, order) => point.abs().min(1e5) as u64 + u64::from(order),
        Special::Cylinder(_, order) => order.into(),
        _ => 0,
    };
    (16 + bits / 4 + terms) * (8 + bits / 64 + long_product(bits))
}

/// The part of a product's cost that grows with the square of the precision.
fn long_product(bits: u64) -> Work {
    bits * bits / 40_000
}
