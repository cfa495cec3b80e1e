//! Exact values at a rational point, of the form q·π^k, to settle a root that lies on an edge.

use crate::{
    arithmetic::{
        functions::{Shape, facts},
        special,
    },
    tuning,
};
use miranda_traces::{Binary, Function, Node, Special, Stair};
use rug::{Integer, Rational, ops::Pow};

/// The factor q and the degree k. Zero has degree 0.
pub type Exact = (Rational, i32);

pub struct Evaluation {
    pub values: Vec<Option<Exact>>,
    /// The precision that lets the checker find the same values.
    pub bits: u32,
}

impl Evaluation {
    pub fn at(nodes: &[Node], point: &[Rational]) -> Evaluation {
        let coordinates = Vec::from_iter(point.iter().map(|at| Some((at.clone(), 0))));
        Evaluation::exactly(nodes, &coordinates)
    }

    /// Where some of the variables may be multiples of π, or not known exactly.
    pub fn exactly(nodes: &[Node], variables: &[Option<Exact>]) -> Evaluation {
        let values = variables.to_vec();
        let mut evaluation = Evaluation { values, bits: 0 };
        for node in &nodes[variables.len()..] {
            let value = evaluation
                .node(node)
                .and_then(|value| evaluation.admit(value, 1));
            evaluation.values.push(value);
        }
        evaluation
    }

    /// Notes the size that `value` to the power `times` may have.
    fn admit(&mut self, (factor, degree): Exact, times: u32) -> Option<Exact> {
        let size = u64::from(factor.numer().significant_bits() + factor.denom().significant_bits());
        let size =
            Some(size * u64::from(times)).filter(|&size| size <= tuning::EXACT_VALUE_BITS)?;
        self.bits = self.bits.max(size as u32);
        let degree = if factor == 0 { 0 } else { degree };
        Some((factor, degree))
    }

    fn node(&mut self, node: &Node) -> Option<Exact> {
        match *node {
            Node::Variable => None,
            Node::Pi => Some((1.into(), 1)),
            Node::Sum(ref constant, ref terms) => terms.iter().try_fold(
                self.admit((constant.0.clone(), 0), 1)?,
                |(sum, degree), (by, u)| {
                    let (term, of_term) = self.values[*u].clone().map(|(q, k)| (q * &by.0, k))?;
                    let degree = match (sum == 0, term == 0) {
                        (true, _) => of_term,
                        (_, vanishes) => (vanishes || degree == of_term).then_some(degree)?,
                    };
                    self.admit((sum + term, degree), 1)
                },
            ),
            Node::Product(u, v) => {
                let ((p, j), (q, k)) = self.values[u].clone().zip(self.values[v].as_ref())?;
                Some((p * q, j.checked_add(*k)?))
            }
            Node::Power(u, exponent) => self.power(u, exponent.into()),
            Node::Unary(Function::Sqrt, u) => self.power(u, (1, 2).into()),
            Node::Unary(function, u) => function_value(function, self.values[u].clone()?),
            Node::Binary(operation, u, v) => {
                let rational =
                    |id: usize| Some(self.values[id].clone().filter(|value| value.1 == 0)?.0);
                let (p, q) = rational(u).zip(rational(v))?;
                match operation {
                    Binary::Min => Some((p.min(q), 0)),
                    Binary::Max => Some((p.max(q), 0)),
                    Binary::Atan2 => (p == 0 && q > 0).then_some((p, 0)),
                    Binary::Pow => (p > 0 || p == 0 && q > 0).then(|| self.power(u, q))?,
                }
            }
        }
    }

    fn power(&mut self, base: usize, exponent: Rational) -> Option<Exact> {
        let times = exponent.numer().to_i32()?.unsigned_abs();
        power_value(self.admit(self.values[base].clone()?, times)?, &exponent)
    }
}

pub fn power_value((mut factor, degree): Exact, exponent: &Rational) -> Option<Exact> {
    let (times, index) = exponent.numer().to_i32().zip(exponent.denom().to_u32())?;
    if index > 1 {
        (degree == 0 && factor >= 0).then_some(())?;
        let root = |whole: &Integer| {
            Some(whole.clone().root(index)).filter(|root| root.clone().pow(index) == *whole)
        };
        factor = (root(factor.numer())?, root(factor.denom())?).into();
    }
    (factor != 0 || times >= 0).then(|| Some((factor.pow(times), degree.checked_mul(times)?)))?
}

pub fn function_value(function: Function, (factor, degree): Exact) -> Option<Exact> {
    let facts = facts(function);
    if let Some((at, value)) = facts.exact_at
        && factor == at
        && degree == 0
    {
        return Some((value.into(), 0));
    }
    let is_at_end = factor.clone().abs() == 1 && degree == 0;
    match function {
        Function::Asin if is_at_end => return Some((factor / 2u32, 1)),
        Function::Acos if is_at_end => return Some((1.into(), 1)),
        _ => {}
    }
    let is_elliptic = matches!(
        function,
        Function::Special(Special::EllipK | Special::EllipE)
    );
    match facts.shape {
        Shape::Kink => Some((factor.abs(), degree)),
        Shape::Wave { quarter_turns } if degree == 1 => {
            let angle = factor * 180u32 - 90 * u32::from(quarter_turns);
            Some((rational_cosine(&angle)?, 0))
        }
        Shape::Wave { .. } | Shape::Rising | Shape::Falling | Shape::Valley => None,
        Shape::Apart if is_elliptic && factor == 0 => Some(((1, 2).into(), 1)),
        Shape::Apart => match function {
            Function::Special(special) if degree == 0 => special::exact(special, &factor),
            Function::Stair(Stair::Floor) if degree == 0 => {
                Some(factor.floor().into_numer_denom().0)
            }
            Function::Stair(Stair::Sign) => Some((factor.cmp0() as i32).into()),
            Function::Stair(Stair::Step) => Some(i32::from(factor > 0).into()),
            _ => None,
        }
        .map(|value: Integer| (value.into(), 0)),
    }
}

/// Of an angle in degrees, if it is rational.
fn rational_cosine(angle: &Rational) -> Option<Rational> {
    if !angle.is_integer() {
        return None;
    }
    match angle.numer().mod_u(360) {
        0 => Some(1.into()),
        60 | 300 => Some((1, 2).into()),
        90 | 270 => Some(0.into()),
        120 | 240 => Some((-1, 2).into()),
        180 => Some((-1).into()),
        _ => None,
    }
}

/// The fraction with the least denominator from `lo` to `hi`, by their common continued fraction.
pub fn simplest(mut lo: Rational, mut hi: Rational) -> Rational {
    if lo <= 0 && hi >= 0 {
        return Rational::new();
    }
    let mut quotients = Vec::new();
    while lo.clone().ceil() > hi {
        let whole = lo.clone().floor();
        (lo, hi) = ((hi - &whole).recip(), (lo - &whole).recip());
        quotients.push(whole);
    }
    quotients
        .into_iter()
        .rfold(lo.ceil(), |tail, whole| whole + tail.recip())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_simplest_fraction_is_found() {
        let between = |a: (i32, i32), b: (i32, i32)| simplest(a.into(), b.into());
        assert_eq!(between((333, 1000), (334, 1000)), Rational::from((1, 3)));
        assert_eq!(
            between((-3143, 1000), (-3142, 1000)),
            Rational::from((-22, 7))
        );
        assert_eq!(between((5, 2), (5, 2)), Rational::from((5, 2)));
        assert_eq!(between((-1, 1000), (1, 7)), 0);
    }
}
