//! Functions and real powers: exact values fold, and undefined constants are refused.

use super::arithmetic::exponent_too_large;
use super::graph::{Graph, Id, ONE, Term, ZERO};
use crate::error::{Fault, Result};
use miranda_traces::{Binary, Function};
use std::cmp::Ordering::{Equal, Greater, Less};

impl Graph {
    pub fn unary(&mut self, function: Function, operand: Id) -> Result<Id> {
        use Function::*;
        self.check_domain(function, operand)?;
        match (function, operand, self.copy_rational(operand)?) {
            (Sin | Asin | Atan | Sinh | Tanh | Asinh | Atanh, ZERO, _)
            | (Ln | Acos | Acosh, ONE, _) => return Ok(ZERO),
            (Exp | Cos | Cosh, ZERO, _) => return Ok(ONE),
            (Abs, _, Some(value)) => return self.rational(value.abs()),
            (Sqrt, _, Some(value)) => {
                if let Some(root) = self.exact_root(&value, 2)? {
                    return self.rational(root);
                }
            }
            _ => {}
        }
        self.intern(Term::Unary(function, operand))
    }

    fn check_domain(&mut self, function: Function, operand: Id) -> Result<()> {
        use Function::*;
        let (lower, upper, is_open, rule) = match function {
            Sqrt => (0, None, false, "sqrt is undefined below 0"),
            Ln => (0, None, true, "ln is undefined at 0 and below"),
            Asin => (-1, Some(ONE), false, "asin is undefined outside [-1,1]"),
            Acos => (-1, Some(ONE), false, "acos is undefined outside [-1,1]"),
            Acosh => (1, None, false, "acosh is undefined below 1"),
            Atanh => (
                -1,
                Some(ONE),
                true,
                "atanh is defined only strictly between -1 and 1",
            ),
            _ => return Ok(()),
        };
        let lower = self.rational(lower)?;
        for (smaller, larger) in [(lower, operand)]
            .into_iter()
            .chain(upper.map(|upper| (operand, upper)))
        {
            let order = self.compare(smaller, larger)?;
            if order == Some(Greater) || is_open && order == Some(Equal) {
                return Err(Fault::new(format!("this constant has no value: {rule}")));
            }
        }
        Ok(())
    }

    /// sin/cos or sinh/cosh.
    pub fn quotient_of(
        &mut self,
        numerator: Function,
        denominator: Function,
        operand: Id,
    ) -> Result<Id> {
        let denominator = self.unary(denominator, operand)?;
        let factors = [
            self.unary(numerator, operand)?,
            self.power(denominator, -1)?,
        ];
        self.product(&factors)
    }

    pub fn binary(&mut self, operation: Binary, left: Id, right: Id) -> Result<Id> {
        match (
            operation,
            self.as_rational(left).zip(self.as_rational(right)),
        ) {
            (Binary::Pow, _) => self.real_power(left, right),
            (Binary::Min | Binary::Max, Some(_)) => {
                let is_left_smaller = self.compare(left, right)? == Some(Less);
                Ok(if is_left_smaller == (operation == Binary::Min) {
                    left
                } else {
                    right
                })
            }
            (Binary::Atan2, _) if (left, right) == (ZERO, ZERO) => {
                Err(Fault::new("atan2(0,0) is undefined"))
            }
            (Binary::Atan2, Some((_, abscissa))) if left == ZERO && *abscissa > 0 => Ok(ZERO),
            _ => self.intern(Term::Binary(operation, left, right)),
        }
    }

    /// `base^exponent`, which is an integer power if the exponent is an integer.
    pub fn raise(&mut self, base: Id, exponent: Id) -> Result<Id> {
        match self
            .as_rational(exponent)
            .filter(|exponent| exponent.is_integer())
        {
            Some(whole) => self.power(base, whole.numer().to_i32().ok_or_else(exponent_too_large)?),
            None => self.real_power(base, exponent),
        }
    }

    fn real_power(&mut self, base: Id, exponent: Id) -> Result<Id> {
        let sign = self.compare(base, ZERO)?;
        if sign == Some(Less) {
            return Err(Fault::new(
                "a negative number has no power whose exponent is not a fixed integer; move the sign outside",
            ));
        }
        if sign == Some(Equal) && matches!(self.compare(exponent, ZERO)?, Some(Less | Equal)) {
            return Err(Fault::new(
                "0 has no real power with an exponent of 0 or below",
            ));
        }
        match (self.copy_rational(base)?, self.copy_rational(exponent)?) {
            (_, Some(half)) if *half.numer() == 1 && *half.denom() == 2 => {
                return self.unary(Function::Sqrt, base);
            }
            (Some(value), Some(ratio)) => {
                if let (Some(power), Some(degree)) =
                    (ratio.numer().to_i32(), ratio.denom().to_u16())
                    && let Some(root) = self.exact_root(&value, degree.into())?
                {
                    return self.rational_power(&root, power);
                }
            }
            (value, None)
                if value.as_ref().is_some_and(|value| *value > 0) || self[base] == Term::Pi =>
            {
                let factors = [exponent, self.unary(Function::Ln, base)?];
                let product = self.product(&factors)?;
                return self.unary(Function::Exp, product);
            }
            _ => {}
        }
        self.intern(Term::Binary(Binary::Pow, base, exponent))
    }
}
