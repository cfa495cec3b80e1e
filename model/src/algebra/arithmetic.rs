//! Sums, products and integer powers.

use super::graph::{Graph, Id, ONE, Term};
use crate::error::{Fault, Result};
use crate::limits::MAX_EXPONENT;
use rug::Rational;

pub fn exponent_too_large() -> Fault {
    Fault::limit(format!("an integer exponent beyond ±{MAX_EXPONENT}"))
}

fn checked_exponent(exponent: i64) -> Result<i32> {
    let small = i32::try_from(exponent)
        .ok()
        .filter(|small| small.unsigned_abs() <= MAX_EXPONENT as u32);
    small.ok_or_else(exponent_too_large)
}

impl Graph {
    /// The sum of the given multiples of terms.
    pub fn combine(&mut self, multiples: impl IntoIterator<Item = (Rational, Id)>) -> Result<Id> {
        let (mut constant, mut flat) = (Rational::new(), Vec::new());
        for (weight, id) in multiples {
            if !matches!(self[id], Term::Sum(..)) {
                flat.push((weight, id));
            } else if let Term::Sum(mut offset, summands) = self[id].clone() {
                self.multiply_by(&mut offset, &weight)?;
                self.add_to(&mut constant, &offset)?;
                for (mut coefficient, id) in summands {
                    self.multiply_by(&mut coefficient, &weight)?;
                    self.admit(&coefficient)?;
                    self.spend(3)?;
                    flat.push((coefficient, id));
                }
            }
        }
        flat.sort_by_key(|summand| summand.1);
        let mut summands: Vec<(Rational, Id)> = Vec::new();
        for (coefficient, id) in flat {
            match summands.last_mut() {
                Some((total, last)) if *last == id => self.add_to(total, &coefficient)?,
                _ => summands.push((coefficient, id)),
            }
        }
        summands.retain(|(coefficient, id)| !coefficient.is_zero() || self.facts(*id).is_partial);
        summands.shrink_to_fit();
        summands
            .iter()
            .try_for_each(|summand| self.admit(&summand.0))?;
        self.admit(&constant)?;
        match &summands[..] {
            [(coefficient, id)] if constant.is_zero() && *coefficient == 1 => Ok(*id),
            _ => self.intern(Term::Sum(constant, summands)),
        }
    }

    pub fn sum(&mut self, summands: &[Id]) -> Result<Id> {
        self.combine(summands.iter().map(|&id| (1.into(), id)))
    }

    pub fn difference(&mut self, left: Id, right: Id) -> Result<Id> {
        self.combine([(1.into(), left), ((-1).into(), right)])
    }

    pub fn scale(&mut self, weight: impl Into<Rational>, id: Id) -> Result<Id> {
        self.combine([(weight.into(), id)])
    }

    /// Splits `c * u` into its two parts.
    fn as_multiple(&self, id: Id) -> Option<(Rational, Id)> {
        match &self[id] {
            Term::Sum(constant, summands) if summands.is_empty() => Some((constant.clone(), ONE)),
            Term::Sum(constant, summands) if summands.len() == 1 && constant.is_zero() => {
                Some(summands[0].clone())
            }
            _ => None,
        }
    }

    pub fn product(&mut self, factors: &[Id]) -> Result<Id> {
        let (mut coefficient, mut powers) = (Rational::from(1), Vec::new());
        let mut pending = factors.to_vec();
        while let Some(id) = pending.pop() {
            self.spend(1)?;
            match (self.as_multiple(id), &self[id]) {
                _ if id == ONE => {}
                (Some((weight, rest)), _) => {
                    self.multiply_by(&mut coefficient, &weight)?;
                    pending.push(rest);
                }
                (_, Term::Product(inner)) => pending.extend(inner),
                (_, &Term::Power(base, exponent)) => powers.push((base, exponent)),
                _ => powers.push((id, 1)),
            }
        }
        // Exponents of opposite signs stay apart: x/x is undefined at 0.
        powers.sort_unstable();
        let mut merged = Vec::new();
        for like in powers.chunk_by(|a, b| a.0 == b.0 && a.1.signum() == b.1.signum()) {
            let (base, exponent) = (
                like[0].0,
                checked_exponent(like.iter().map(|power| i64::from(power.1)).sum())?,
            );
            merged.push(if exponent == 1 {
                base
            } else {
                self.intern(Term::Power(base, exponent))?
            });
        }
        merged.sort_unstable();
        let monomial = match merged[..] {
            [] => ONE,
            [only] => only,
            _ => self.intern(Term::Product(merged))?,
        };
        if coefficient == 1 {
            Ok(monomial)
        } else {
            self.scale(coefficient, monomial)
        }
    }

    pub fn power(&mut self, base: Id, exponent: i32) -> Result<Id> {
        let exponent = checked_exponent(exponent.into())?;
        if exponent == 1 {
            return Ok(base);
        }
        if exponent == 0 && !self.facts(base).is_partial {
            return Ok(ONE);
        }
        match (self.as_multiple(base), &self[base]) {
            (Some((value, ONE)), _) => self.rational_power(&value, exponent),
            (Some((weight, rest)), _) if !weight.is_zero() => {
                let factors = [
                    self.rational_power(&weight, exponent)?,
                    self.power(rest, exponent)?,
                ];
                self.product(&factors)
            }
            // Only a positive inner exponent merges: (x^-1)^-1 is undefined at 0.
            (_, &Term::Power(root, inner @ 1..)) => self.power(
                root,
                checked_exponent(i64::from(inner) * i64::from(exponent))?,
            ),
            _ => self.intern(Term::Power(base, exponent)),
        }
    }
}
