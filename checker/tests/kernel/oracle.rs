//! Seeded random cases, and the value of each node straight from MPFR, at far more bits than the
//! kernel is given.

use miranda_traces::{Binary, Function, Function::*, Node};
use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};
use rug::{Float, float::Constant, ops::Pow};

pub const BITS: u32 = 512;
pub const FUNCTIONS: [Function; 15] = [
    Sqrt, Exp, Ln, Sin, Cos, Asin, Acos, Atan, Sinh, Cosh, Tanh, Asinh, Acosh, Atanh, Abs,
];

pub fn holds(tests: u64, property: impl Testable) {
    let seeded = Gen::from_size_and_seed(8, 1788);
    QuickCheck::new()
        .rng(seeded)
        .tests(tests)
        .quickcheck(property);
}

pub fn pick<T: Clone>(g: &mut Gen, choices: &[T]) -> T {
    g.choose(choices).unwrap().clone()
}

/// Evenly from 0 to `count` - 1, where `Arbitrary` favours the ends.
pub fn below(g: &mut Gen, count: usize) -> usize {
    pick(g, &Vec::from_iter(0..count))
}

/// A few eighths, and often a number at which some function has an edge.
pub fn small(g: &mut Gen) -> f64 {
    match below(g, 3) {
        0 => pick(g, &[0.0, 0.0, 1.0, -1.0, 0.5]),
        _ => (below(g, 65) as f64 - 32.0) / 8.0,
    }
}

/// Any operation on nodes `u` and `v`.
pub fn operation(g: &mut Gen, u: usize, v: usize) -> Node {
    match below(g, 8) {
        0 => Node::Product(u, v),
        1 | 2 => Node::Power(u, pick(g, &[-4, -3, -2, -1, 0, 1, 2, 2, 3, 4, 5, 7])),
        3 | 4 => Node::Binary(
            pick(g, &[Binary::Min, Binary::Max, Binary::Atan2, Binary::Pow]),
            u,
            v,
        ),
        _ if bool::arbitrary(g) => Node::Unary(pick(g, &[Sin, Cos, Exp, Ln]), u),
        _ => Node::Unary(pick(g, &FUNCTIONS), u),
    }
}

pub fn real(value: f64) -> Float {
    Float::with_val(BITS, value)
}

/// The node's value, given those of the nodes before it; `None` where it is undefined.
pub fn value(node: &Node, of: &[Float]) -> Option<Float> {
    // The sign of a zero must not choose a side of a jump.
    let of = |id: &usize| Float::with_val(BITS, &of[*id]) + 0u32 + real(0.0);
    let value = match node {
        Node::Variable => unreachable!("variables are given"),
        Node::Pi => Float::with_val(BITS, Constant::Pi),
        Node::Sum(constant, terms) => terms
            .iter()
            .fold(real(0.0) + &constant.0, |sum, (by, u)| sum + of(u) * &by.0),
        Node::Product(u, v) => of(u) * of(v),
        Node::Power(u, exponent) => of(u).pow(exponent),
        Node::Unary(function, u) => apply(*function, of(u)),
        Node::Binary(Binary::Min, u, v) => of(u).min(&of(v)),
        Node::Binary(Binary::Max, u, v) => of(u).max(&of(v)),
        Node::Binary(Binary::Atan2, u, v) if of(u) == 0 && of(v) == 0 => return None,
        Node::Binary(Binary::Atan2, u, v) => of(u).atan2(&of(v)),
        Node::Binary(Binary::Pow, u, v) if of(u) < 0 || of(u) == 0 && of(v) <= 0 => return None,
        Node::Binary(Binary::Pow, u, v) => of(u).pow(of(v)),
    };
    value.is_finite().then_some(value)
}

/// The value of the last node, if all are defined at the point.
pub fn evaluate(nodes: &[Node], point: &[f64]) -> Option<Float> {
    let mut all: Vec<_> = point.iter().copied().map(real).collect();
    for node in nodes {
        all.push(value(node, &all)?);
    }
    all.pop()
}

fn apply(function: Function, u: Float) -> Float {
    match function {
        Sqrt => u.sqrt(),
        Exp => u.exp(),
        Ln => u.ln(),
        Sin => u.sin(),
        Cos => u.cos(),
        Asin => u.asin(),
        Acos => u.acos(),
        Atan => u.atan(),
        Sinh => u.sinh(),
        Cosh => u.cosh(),
        Tanh => u.tanh(),
        Asinh => u.asinh(),
        Acosh => u.acosh(),
        Atanh => u.atanh(),
        Abs => u.abs(),
        Special(_) | Stair(_) => unreachable!("these have tests of their own"),
    }
}
