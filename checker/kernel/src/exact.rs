//! Exact values of nodes at a rational point, as far as they have the form q·π^k.

use super::*;
use rug::{Integer, ops::Pow};

/// (q, k) stands for q·π^k. Zero has k = 0.
type Exact = (Rational, i32);

fn exact(factor: impl Into<Rational>, degree: i32) -> Option<Exact> {
    let factor = factor.into();
    let degree = if factor == 0 { 0 } else { degree };
    Some((factor, degree))
}

/// The bits of the numerator and the denominator.
pub fn size(value: &Rational) -> usize {
    value.numer().significant_bits() as usize + value.denom().significant_bits() as usize
}

/// A node has no entry if it is undefined, of another form, or longer than the graph's bits.
pub fn evaluate(graph: &Fine, point: &[Ratio]) -> Vec<Option<Exact>> {
    let mut all: Vec<_> = point.iter().map(|at| exact(&at.0, 0)).collect();
    for node in &graph.nodes[point.len()..] {
        let value = node_value(graph, node, &all);
        all.push(value.filter(|value| size(&value.0) <= graph.bits as usize));
    }
    all
}

fn node_value(graph: &Fine, node: &Node, all: &[Option<Exact>]) -> Option<Exact> {
    let (bits, meter) = (graph.bits as usize, graph.meter);
    // To know no value is always sound. The meter stays overdrawn, and ends the check later.
    let paid = |value: &Rational| meter.work(4, Float::bytes(size(value) as u32)).is_ok();
    let of = |id: &usize| all[*id].as_ref().filter(|value| paid(&value.0));
    match node {
        Node::Variable => None,
        Node::Pi => exact(1, 1),
        Node::Sum(constant, terms) => {
            let add = |(sum, j): Exact, (by, u): &(Ratio, NodeId)| {
                let (q, k) = of(u).filter(|_| paid(&by.0) && size(&sum) <= bits)?;
                match exact(&by.0 * q, *k)? {
                    (term, k) if sum == 0 || j == k => exact(sum + term, k),
                    (term, _) => (term == 0).then_some((sum, j)),
                }
            };
            terms.iter().try_fold((constant.0.clone(), 0), add)
        }
        Node::Product(u, v) => {
            let ((p, j), (q, k)) = (of(u)?, of(v)?);
            exact(p * q, j.checked_add(*k)?)
        }
        Node::Power(u, exponent) => power(of(u)?, &Rational::from(*exponent), bits),
        Node::Unary(function, u) => special_value(*function, of(u)?, bits),
        Node::Binary(operation, u, v) => match (operation, of(u)?, of(v)?) {
            (Binary::Min, (p, 0), (q, 0)) => exact(p.min(q), 0),
            (Binary::Max, (p, 0), (q, 0)) => exact(p.max(q), 0),
            (Binary::Pow, u @ (p, 0), (q, 0)) if *p > 0 || *p == 0 && *q > 0 => power(u, q, bits),
            (Binary::Atan2, (p, 0), (q, 0)) if *p == 0 && *q > 0 => exact(0, 0),
            _ => None,
        },
    }
}

fn power((base, degree): &Exact, exponent: &Rational, bits: usize) -> Option<Exact> {
    let (times, index) = (exponent.numer().to_i32()?, exponent.denom().to_u32()?);
    let long = size(base) * times.unsigned_abs() as usize > bits;
    if long || *base == 0 && times < 0 || index > 1 && (*base < 0 || *degree != 0) {
        return None;
    }
    let root = |whole: &Integer| whole.clone().root_rem(Integer::new(), index);
    let ((numerator, over), (denominator, under)) = (root(base.numer()), root(base.denom()));
    let root = (over == 0 && under == 0).then(|| Rational::from((numerator, denominator)))?;
    exact(root.pow(times), degree.checked_mul(times)?)
}

fn special_value(function: Function, u @ (q, degree): &Exact, bits: usize) -> Option<Exact> {
    use Function::*;
    match function {
        Abs => exact(q.abs_ref(), *degree),
        Sqrt => power(u, &(1, 2).into(), bits),
        Sin | Asin | Atan | Sinh | Tanh | Asinh | Atanh if *q == 0 => exact(0, 0),
        Exp | Cos | Cosh if *q == 0 => exact(1, 0),
        Ln | Acos | Acosh if *q == 1 && *degree == 0 => exact(0, 0),
        Sin | Cos if *degree == 1 => {
            let sixths = q.clone() * 6u32 + if function == Cos { 3u32 } else { 0 };
            // Twice the sine of each multiple of π/6 in a half turn, where it is rational.
            let twice = [Some(0), Some(1), None, Some(2), None, Some(1)];
            let turn = sixths.is_integer().then(|| sixths.numer().mod_u(12))? as usize;
            exact((twice[turn % 6]? * if turn < 6 { 1 } else { -1 }, 2), 0)
        }
        _ => None,
    }
}
