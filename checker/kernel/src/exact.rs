//! Exact values of nodes at a rational point, as far as they have the form q·π^k.
//!
//! A value is the node's wherever the node is defined. To know none is always sound.

use crate::arithmetic::special;
use crate::limits::{Meter, cost};
use miranda_traces::Special::{EllipE, EllipK};
use miranda_traces::{Binary, Function, Node, NodeId, Ratio, Stair};
use rug::{Integer, Rational, ops::Pow};

/// The number `factor` · π^`degree`. Zero has degree 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Exact {
    pub factor: Rational,
    pub degree: i32,
}

/// The bits of the numerator and the denominator.
pub fn size(value: &Rational) -> usize {
    value.numer().significant_bits() as usize + value.denom().significant_bits() as usize
}

impl Exact {
    pub fn new(factor: impl Into<Rational>, degree: i32) -> Exact {
        let factor = factor.into();
        let degree = if factor == 0 { 0 } else { degree };
        Exact { factor, degree }
    }

    pub fn rational(&self) -> Option<&Rational> {
        (self.degree == 0).then_some(&self.factor)
    }

    pub fn add(&self, other: &Exact) -> Option<Exact> {
        if self.factor == 0 {
            return Some(other.clone());
        }
        let alike = other.factor == 0 || other.degree == self.degree;
        alike.then(|| Exact::new(&self.factor + &other.factor, self.degree))
    }

    pub fn mul(&self, other: &Exact) -> Option<Exact> {
        let degree = self.degree.checked_add(other.degree)?;
        Some(Exact::new(&self.factor * &other.factor, degree))
    }

    /// `None` also if the result might have more than so many bits.
    pub fn power(&self, exponent: &Rational, bits: u32) -> Option<Exact> {
        let times = exponent.numer().to_i32()?;
        let index = exponent.denom().to_u32()?;
        let is_long = size(&self.factor) * times.unsigned_abs() as usize > bits as usize;
        let is_pole = self.factor == 0 && times < 0;
        let has_root = index == 1 || self.factor >= 0 && self.degree == 0;
        if is_long || is_pole || !has_root {
            return None;
        }
        let root = |whole: &Integer| {
            let (root, remainder) = whole.clone().root_rem(Integer::new(), index);
            (remainder == 0).then_some(root)
        };
        let root = Rational::from((root(self.factor.numer())?, root(self.factor.denom())?));
        Some(Exact::new(root.pow(times), self.degree.checked_mul(times)?))
    }

    pub fn apply(&self, function: Function, bits: u32) -> Option<Exact> {
        use Function::*;
        let only_at =
            |at: i32, value: i32| (*self == Exact::new(at, 0)).then(|| Exact::new(value, 0));
        let is_at_end = self.factor.clone().abs() == 1 && self.degree == 0;
        match function {
            Abs => Some(Exact::new(self.factor.abs_ref(), self.degree)),
            Sqrt => self.power(&(1, 2).into(), bits),
            Sin => self.sine(0),
            Cos => self.sine(3),
            Asin if is_at_end => Some(Exact::new(self.factor.clone() / 2u32, 1)),
            Acos if is_at_end && self.factor < 0 => Some(Exact::new(1, 1)),
            Asin | Atan | Sinh | Tanh | Asinh | Atanh => only_at(0, 0),
            Exp | Cosh => only_at(0, 1),
            Ln | Acos | Acosh => only_at(1, 0),
            Special(EllipK | EllipE) if self.factor == 0 => Some(Exact::new((1, 2), 1)),
            Special(function) => Some(Exact::new(special::exact(function, self.rational()?)?, 0)),
            Stair(stair) => self.climb(stair),
        }
    }

    fn climb(&self, stair: Stair) -> Option<Exact> {
        Some(match stair {
            Stair::Sign => Exact::new(self.factor.cmp0() as i32, 0),
            Stair::Step => Exact::new(i32::from(self.factor > 0), 0),
            Stair::Floor => Exact::new(self.rational()?.clone().floor(), 0),
        })
    }

    /// The sine of this angle and so many sixths of π more.
    fn sine(&self, more: u32) -> Option<Exact> {
        /// Twice the sine of each multiple of π/6 in a half turn, where it is rational.
        const TWICE: [Option<i32>; 6] = [Some(0), Some(1), None, Some(2), None, Some(1)];
        let sixths = self.factor.clone() * 6u32 + more;
        if !(sixths.is_integer() && (self.degree == 1 || self.factor == 0)) {
            return None;
        }
        let sixths = sixths.numer().mod_u(12) as usize;
        let sign = if sixths < 6 { 1 } else { -1 };
        Some(Exact::new((sign * TWICE[sixths % 6]?, 2), 0))
    }

    fn binary(&self, operation: Binary, other: &Exact, bits: u32) -> Option<Exact> {
        let u = self.rational()?;
        let v = other.rational()?;
        match operation {
            Binary::Min => Some(Exact::new(u.min(v), 0)),
            Binary::Max => Some(Exact::new(u.max(v), 0)),
            Binary::Pow => (*u > 0 || *u == 0 && *v > 0).then(|| self.power(v, bits))?,
            Binary::Atan2 => (*u == 0 && *v > 0).then(|| Exact::new(0, 0)),
        }
    }
}

/// The exact values of the nodes so far.
struct Evaluation<'a> {
    values: Vec<Option<Exact>>,
    /// Longer values are dropped.
    bits: u32,
    meter: &'a Meter,
}

/// The exact value of each node, given those of the first variables that have one.
pub fn evaluate(
    nodes: &[&Node],
    point: &[Option<Exact>],
    bits: u32,
    meter: &Meter,
) -> Vec<Option<Exact>> {
    let mut evaluation = Evaluation {
        values: point.to_vec(),
        bits,
        meter,
    };
    for node in &nodes[point.len()..] {
        let value = evaluation.node(node);
        let is_short = |value: &Exact| size(&value.factor) <= bits as usize;
        evaluation.values.push(value.filter(is_short));
    }
    evaluation.values
}

impl Evaluation<'_> {
    fn node(&self, node: &Node) -> Option<Exact> {
        match node {
            Node::Variable => None,
            Node::Pi => Some(Exact::new(1, 1)),
            Node::Sum(constant, terms) => self.sum(constant, terms),
            Node::Product(u, v) if self.is_zero(*u) || self.is_zero(*v) => Some(Exact::new(0, 0)),
            Node::Product(u, v) => self.of(*u)?.mul(self.of(*v)?),
            Node::Power(u, exponent) => self.of(*u)?.power(&(*exponent).into(), self.bits),
            Node::Unary(function, u) => self.of(*u)?.apply(*function, self.bits),
            Node::Binary(operation, u, v) => {
                self.of(*u)?.binary(*operation, self.of(*v)?, self.bits)
            }
        }
    }

    fn sum(&self, constant: &Ratio, terms: &[(Ratio, NodeId)]) -> Option<Exact> {
        let mut sum = Exact::new(&constant.0, 0);
        for (coefficient, operand) in terms {
            let value = self.of(*operand)?;
            self.pay(&coefficient.0)?;
            if size(&sum.factor) > self.bits as usize {
                return None;
            }
            sum = sum.add(&value.mul(&Exact::new(&coefficient.0, 0))?)?;
        }
        Some(sum)
    }

    fn is_zero(&self, id: NodeId) -> bool {
        self.values[id]
            .as_ref()
            .is_some_and(|value| value.factor == 0)
    }

    fn of(&self, id: NodeId) -> Option<&Exact> {
        let value = self.values[id].as_ref()?;
        self.pay(&value.factor)?;
        Some(value)
    }

    /// An overdrawn meter stays so, and ends the check later.
    fn pay(&self, value: &Rational) -> Option<()> {
        self.meter.work(4, cost::long_product(size(value))).ok()
    }
}
