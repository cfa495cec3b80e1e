//! Real and imaginary parts. Complex unknown k becomes the real unknowns 2k and 2k + 1.

use super::graph::{Graph, Id, ONE, Term, ZERO};
use super::order::Order;
use crate::error::{Fault, Result};
use crate::functions::{self, Complex};
use miranda_traces::{Binary, Function};
use std::collections::HashMap;

/// A real part and an imaginary part.
pub(super) type Parts = [Id; 2];

impl Graph {
    pub fn split(&mut self, roots: &[Id]) -> Result<Vec<Parts>> {
        self.spend(self.size() / 16)?;
        let order = Order::new(self, roots.iter().copied());
        let mut parts: HashMap<Id, Parts> = HashMap::new();
        for &id in &order.terms {
            let split = match self[id].clone() {
                _ if self.facts(id).stays_real() => [id, ZERO],
                Term::Unknown(index) => [
                    self.intern(Term::Unknown(2 * index))?,
                    self.intern(Term::Unknown(2 * index + 1))?,
                ],
                Term::ImaginaryUnit => [ZERO, ONE],
                Term::Sum(constant, summands) => {
                    let part = |part: usize| {
                        summands
                            .iter()
                            .map(|(weight, id)| (weight.clone(), parts[id][part]))
                            .collect::<Vec<_>>()
                    };
                    [
                        self.combine(part(0).into_iter().chain([(constant, ONE)]))?,
                        self.combine(part(1))?,
                    ]
                }
                Term::Product(factors) => self.split_product(&order.sorted(factors), &parts)?,
                Term::Power(_, ..0) => self.split_product(&[id], &parts)?,
                Term::Power(base, exponent) => {
                    self.power_of_term(base, exponent.unsigned_abs(), &parts)?
                }
                Term::Unary(function, operand) => {
                    self.complex_function(function, parts[&operand])?
                }
                Term::Parameter(_) | Term::Pi => [id, ZERO],
                Term::Binary(Binary::Pow, base, exponent) => {
                    self.principal_power(parts[&base], parts[&exponent])?
                }
                Term::Binary(..) => return Err(not_analytic()),
            };
            parts.insert(id, split);
        }
        Ok(roots.iter().map(|root| parts[root]).collect())
    }

    /// u/w is u·conj(w) times the real 1/|w|². Real factors are applied once, at the end.
    fn split_product(&mut self, factors: &[Id], parts: &HashMap<Id, Parts>) -> Result<Parts> {
        let (mut total, mut real_factors) = ([ONE, ZERO], Vec::new());
        for &factor in factors {
            let next = match self[factor] {
                Term::Power(base, exponent @ ..0) => match parts[&base] {
                    [real, ZERO] => [self.power(real, exponent)?, ZERO],
                    _ if self.radicand(base).is_some() => {
                        let (norm, conjugate) = self.inverse_of_root(base, exponent, parts)?;
                        real_factors.push(norm);
                        conjugate
                    }
                    [real, imaginary] => {
                        let norm = self.norm([real, imaginary])?;
                        real_factors.push(self.power(norm, exponent)?);
                        let conjugate = [real, self.scale(-1, imaginary)?];
                        self.complex_power(conjugate, exponent.unsigned_abs())?
                    }
                },
                _ => parts[&factor],
            };
            match next {
                [real, ZERO] => real_factors.push(real),
                _ => total = self.complex_product(total, next)?,
            }
        }
        let mut scaled = |part: Id| self.product(&[&real_factors[..], &[part]].concat());
        Ok([scaled(total[0])?, scaled(total[1])?])
    }

    /// The z of a complex √z.
    fn radicand(&self, id: Id) -> Option<Id> {
        match self[id] {
            Term::Unary(Function::Sqrt, operand) if !self.facts(id).stays_real() => Some(operand),
            _ => None,
        }
    }

    /// (√z)² is z, which has no cut.
    fn power_of_term(
        &mut self,
        base: Id,
        exponent: u32,
        parts: &HashMap<Id, Parts>,
    ) -> Result<Parts> {
        let Some(radicand) = self.radicand(base).filter(|_| exponent > 1) else {
            return self.complex_power(parts[&base], exponent);
        };
        let even = self.complex_power(parts[&radicand], exponent / 2)?;
        match exponent % 2 {
            0 => Ok(even),
            _ => self.complex_product(even, parts[&base]),
        }
    }

    /// A negative power of √z, as a real factor and a conjugate. The norm of √z is |z|.
    fn inverse_of_root(
        &mut self,
        root: Id,
        exponent: i32,
        parts: &HashMap<Id, Parts>,
    ) -> Result<(Id, Parts)> {
        let radicand = self[root].operands()[0];
        let modulus = self.modulus(parts[&radicand])?;
        let [real, imaginary] = self.power_of_term(root, exponent.unsigned_abs(), parts)?;
        Ok((
            self.power(modulus, exponent)?,
            [real, self.scale(-1, imaginary)?],
        ))
    }

    fn complex_product(&mut self, [a, b]: Parts, [c, d]: Parts) -> Result<Parts> {
        if [a, b] == [ONE, ZERO] {
            return Ok([c, d]);
        }
        let (ac, bd) = (self.product(&[a, c])?, self.product(&[b, d])?);
        let cross = [self.product(&[a, d])?, self.product(&[b, c])?];
        Ok([self.difference(ac, bd)?, self.sum(&cross)?])
    }

    /// By squaring, since x² - y² and 2xy name each part once and so have tight enclosures.
    fn complex_power(&mut self, base: Parts, exponent: u32) -> Result<Parts> {
        if exponent == 0 {
            return Ok([self.power(base[0], 0)?, self.scale(0, base[1])?]);
        }
        let mut total = base;
        for bit in (0..exponent.ilog2()).rev() {
            let [x, y] = total;
            let (xx, yy, xy) = (self.power(x, 2)?, self.power(y, 2)?, self.product(&total)?);
            total = [self.difference(xx, yy)?, self.scale(2, xy)?];
            if exponent >> bit & 1 == 1 {
                total = self.complex_product(total, base)?;
            }
        }
        Ok(total)
    }

    fn complex_function(&mut self, function: Function, [x, y]: Parts) -> Result<Parts> {
        let (real, imaginary, sign) = match functions::unary(function).complex {
            Complex::Products {
                real,
                imaginary,
                sign,
            } => (real, imaginary, sign),
            Complex::Root => return self.complex_sqrt([x, y]),
            Complex::Logarithm => return self.complex_ln([x, y]),
            Complex::Quotient(_) | Complex::Refused => return Err(not_analytic()),
        };
        let mut part = |[of_x, of_y]: [Function; 2]| {
            let factors = [self.unary(of_x, x)?, self.unary(of_y, y)?];
            self.product(&factors)
        };
        let (real, imaginary) = (part(real)?, part(imaginary)?);
        Ok([real, self.scale(sign, imaginary)?])
    }
}

/// Evaluation refuses such functions first, by name and place.
fn not_analytic() -> Fault {
    Fault::unsupported("this function of a complex number")
}
