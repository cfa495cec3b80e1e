//! MPFR numbers that remember how they were rounded, so that an interval's end moves outward only
//! if it must. Then 1 - x² over [-1, 1] is [0, 1], and has a square root.
//!
//! This serves enclosures that are shown to people. It is of no use for a step of a proof, where
//! the solver's enclosure has to be wider than the checker's.

use super::{
    functions::{facts, to_nearest},
    real::Real,
    wide::Wide,
};
use miranda_traces::{Dyadic, Function};
use rug::{Float, float::Round};
use std::cmp::Ordering;

/// Every result has the precision that the innermost [`Wide::with_bits`] has set.
#[derive(Clone, Debug)]
pub struct Tight {
    value: Float,
    /// How the value compares with the exact one. `None` after several roundings.
    side: Option<Ordering>,
}

impl Tight {
    pub fn exact(value: Float) -> Tight {
        Tight {
            value,
            side: Some(Ordering::Equal),
        }
    }

    /// The result of one operation on these operands.
    fn result((value, side): (Float, Ordering), operands: &[&Tight]) -> Tight {
        let from_exact = operands
            .iter()
            .all(|operand| operand.side == Some(Ordering::Equal));
        Tight {
            value,
            side: from_exact.then_some(side),
        }
    }

    fn wide(&self) -> Wide {
        Wide::exactly(self.value.clone())
    }
}

impl PartialEq for Tight {
    fn eq(&self, other: &Tight) -> bool {
        self.value == other.value
    }
}

impl PartialOrd for Tight {
    fn partial_cmp(&self, other: &Tight) -> Option<Ordering> {
        self.value.partial_cmp(&other.value)
    }
}

impl Real for Tight {
    const FAST: bool = false;
    const TIGHT: bool = true;

    fn bits() -> u32 {
        Wide::bits()
    }

    fn tiny() -> Tight {
        Tight::exact(Wide::tiny().to_float())
    }

    fn huge() -> Tight {
        Tight::exact(Wide::huge().to_float())
    }

    fn of(value: f64) -> Tight {
        Tight::exact(value.to_float())
    }

    fn from_float(value: &Float, round: Round) -> Tight {
        Tight::exact(Wide::from_float(value, round).to_float())
    }

    fn stepped(&self, units: f64) -> Option<Tight> {
        let outward = if units < 0.0 {
            Ordering::Less
        } else {
            Ordering::Greater
        };
        let steps = match self.side {
            Some(side) if side == outward.reverse() => 1,
            Some(_) => 0,
            None => units.abs() as u64,
        };
        let stepped =
            Wide::from_float(&self.value, Round::Nearest).stepped(units.signum() * steps as f64)?;
        Some(Tight::exact(stepped.to_float()))
    }

    fn to_f64(&self) -> f64 {
        self.value.to_f64()
    }

    fn to_float(&self) -> Float {
        self.value.clone()
    }

    fn to_dyadic(&self) -> Dyadic {
        self.wide().to_dyadic()
    }

    fn add(&self, other: &Tight) -> Tight {
        Tight::result(
            to_nearest(&self.value + &other.value, Tight::bits()),
            &[self, other],
        )
    }

    fn sub(&self, other: &Tight) -> Tight {
        self.add(&other.neg())
    }

    fn mul(&self, other: &Tight) -> Tight {
        Tight::result(
            to_nearest(&self.value * &other.value, Tight::bits()),
            &[self, other],
        )
    }

    fn div(&self, other: &Tight) -> Tight {
        Tight::result(
            to_nearest(&self.value / &other.value, Tight::bits()),
            &[self, other],
        )
    }

    fn neg(&self) -> Tight {
        Tight {
            value: -self.value.clone(),
            side: self.side.map(Ordering::reverse),
        }
    }

    fn abs(&self) -> Tight {
        if self.value.is_sign_negative() {
            self.neg()
        } else {
            self.clone()
        }
    }

    fn floor(&self) -> Tight {
        Tight::exact(self.value.clone().floor())
    }

    fn apply(&self, function: Function) -> Tight {
        Tight::result(
            (facts(function).precise)(&self.value, Tight::bits()),
            &[self],
        )
    }

    fn root(&self, index: u32) -> Tight {
        Tight::result(
            to_nearest(self.value.root_ref(index), Tight::bits()),
            &[self],
        )
    }

    fn exponent(&self) -> i32 {
        self.wide().exponent()
    }

    fn two_to(exponent: i32) -> Tight {
        Tight::exact(Wide::two_to(exponent).to_float())
    }

    fn is_finite(&self) -> bool {
        self.wide().is_finite()
    }

    fn is_positive(&self) -> bool {
        self.value > 0
    }

    fn is_negative(&self) -> bool {
        self.value < 0
    }

    fn is_zero(&self) -> bool {
        self.value.is_zero()
    }
}
