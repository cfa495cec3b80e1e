//! Exact values of nodes at a rational point, as far as they have the form q·π^k.

use miranda_traces::{Binary, Function, Node, Ratio};
use rug::{Rational, ops::Pow};

/// `factor` · π^`degree`. Zero has degree 0.
#[derive(Clone, PartialEq)]
pub struct Exact {
    pub factor: Rational,
    pub degree: i32,
}

fn exact(factor: impl Into<Rational>, degree: i32) -> Option<Exact> {
    let factor = factor.into();
    let degree = if factor == 0 { 0 } else { degree };
    Some(Exact { factor, degree })
}

fn size(value: &Rational) -> u64 {
    u64::from(value.numer().significant_bits()) + u64::from(value.denom().significant_bits())
}

/// A node has no entry if it is undefined, of another form, or longer than `bits`.
pub fn evaluate(nodes: &[&Node], point: &[Ratio], bits: u32) -> Vec<Option<Exact>> {
    let mut all: Vec<_> = point.iter().map(|at| exact(&at.0, 0)).collect();
    for node in &nodes[point.len()..] {
        let value = node_value(node, &all, bits.into());
        all.push(value.filter(|value| size(&value.factor) <= u64::from(bits)));
    }
    all
}

fn node_value(node: &Node, all: &[Option<Exact>], bits: u64) -> Option<Exact> {
    let of = |id: &usize| all[*id].as_ref();
    match node {
        Node::Variable => None,
        Node::Pi => exact(1, 1),
        Node::Sum(constant, terms) => {
            let mut sum = exact(&constant.0, 0)?;
            for (coefficient, u) in terms {
                let term = exact(&coefficient.0 * &of(u)?.factor, of(u)?.degree)?;
                let alike = sum.degree == term.degree || sum.factor == 0 || term.factor == 0;
                if !alike || size(&sum.factor) > bits {
                    return None;
                }
                let degree = if sum.factor == 0 {
                    term.degree
                } else {
                    sum.degree
                };
                sum = exact(sum.factor + term.factor, degree)?;
            }
            Some(sum)
        }
        Node::Product(u, v) => {
            let (u, v) = (of(u)?, of(v)?);
            exact(&u.factor * &v.factor, u.degree.checked_add(v.degree)?)
        }
        Node::Power(u, exponent) => power(of(u)?, &Rational::from(*exponent), bits),
        Node::Unary(function, u) => special_value(*function, of(u)?, bits),
        Node::Binary(operation, u, v) => {
            let (u, v) = (of(u)?, of(v).filter(|v| v.degree == 0)?);
            match operation {
                _ if u.degree != 0 => None,
                Binary::Min => exact((&u.factor).min(&v.factor), 0),
                Binary::Max => exact((&u.factor).max(&v.factor), 0),
                Binary::Pow if u.factor > 0 || u.factor == 0 && v.factor > 0 => {
                    power(u, &v.factor, bits)
                }
                Binary::Atan2 if u.factor == 0 && v.factor > 0 => exact(0, 0),
                _ => None,
            }
        }
    }
}

fn power(base: &Exact, exponent: &Rational, bits: u64) -> Option<Exact> {
    let (times, index) = (exponent.numer().to_i32()?, exponent.denom().to_u32()?);
    let long = size(&base.factor) * u64::from(times.unsigned_abs()) > bits;
    let undefined = base.factor == 0 && times < 0 || index > 1 && base.factor < 0;
    if long || undefined || index > 1 && base.degree != 0 {
        return None;
    }
    let root = |whole: &rug::Integer| {
        let (root, remainder) = whole.clone().root_rem(rug::Integer::new(), index);
        (remainder == 0).then_some(root)
    };
    let root = Rational::from((root(base.factor.numer())?, root(base.factor.denom())?));
    exact(root.pow(times), base.degree.checked_mul(times)?)
}

fn special_value(function: Function, u: &Exact, bits: u64) -> Option<Exact> {
    use Function::*;
    let (zero, one) = (u.factor == 0, u.factor == 1 && u.degree == 0);
    match function {
        Abs => exact(u.factor.clone().abs(), u.degree),
        Sqrt => power(u, &(1, 2).into(), bits),
        Sin | Asin | Atan | Sinh | Tanh | Asinh | Atanh if zero => exact(0, 0),
        Exp | Cos | Cosh if zero => exact(1, 0),
        Ln | Acos | Acosh if one => exact(0, 0),
        Sin | Cos if u.degree == 1 => {
            let sixths = u.factor.clone() * 6u32 + if function == Cos { 3u32 } else { 0 };
            // Twice the sine of each multiple of π/6 in a half turn, where it is rational.
            let twice = [Some(0), Some(1), None, Some(2), None, Some(1)];
            let turn = sixths.is_integer().then(|| sixths.numer().mod_u(12))? as usize;
            exact((twice[turn % 6]? * if turn < 6 { 1 } else { -1 }, 2), 0)
        }
        _ => None,
    }
}
