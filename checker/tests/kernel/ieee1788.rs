//! The public test vectors of IEEE 1788.

use crate::arithmetic::interval;
use crate::builder::INF;
use miranda_check::internal::arithmetic::{Interval, Number, Word, range};
use miranda_traces::{Binary, Function::*, Node};
use rug::{Float, Integer, float::Round};

const VECTORS: &str = "itf1788/libieeep1788_elem.itl";

fn number(text: &str) -> f64 {
    let text = text.trim().to_lowercase();
    let Some((digits, exponent)) = text.split_once('p') else {
        return text.parse().unwrap();
    };
    let places = digits.split_once('.').map_or(0, |parts| parts.1.len());
    let mantissa = Integer::from_str_radix(&digits.replace("0x", "").replace('.', ""), 16).unwrap();
    (Float::with_val(64, mantissa) << (exponent.parse::<i32>().unwrap() - 4 * places as i32))
        .to_f64()
}

/// `None` is the empty interval.
fn literal(text: &str) -> Option<(f64, f64)> {
    match text.split_once(',') {
        Some((lo, hi)) => Some((number(lo), number(hi))),
        None => (text.trim() == "entire").then_some((-INF, INF)),
    }
}

/// The outer `None` is for an operation that the kernel does not have.
fn apply<N: Number>(
    name: &str,
    operands: &[Interval<N>],
    exponent: &str,
) -> Option<Option<Interval<N>>> {
    let (u, v) = (&operands[0], &operands[operands.len() - 1]);
    let node = match name {
        "neg" => return Some(Some(u.neg())),
        "add" => return Some(Some(u.add(v))),
        "sub" => return Some(Some(u.sub(v))),
        "mul" => Node::Product(0, 1),
        "recip" => Node::Power(0, -1),
        "sqr" => Node::Power(0, 2),
        "pown" => Node::Power(0, exponent.trim().parse().unwrap()),
        "min" => Node::Binary(Binary::Min, 0, 1),
        "max" => Node::Binary(Binary::Max, 0, 1),
        "pow" => Node::Binary(Binary::Pow, 0, 1),
        "atan2" => Node::Binary(Binary::Atan2, 0, 1),
        "log" => Node::Unary(Ln, 0),
        _ => {
            let named = |function: &_| format!("{function:?}").to_lowercase() == name;
            Node::Unary(crate::oracle::FUNCTIONS.into_iter().find(named)?, 0)
        }
    };
    Some(range(&node, u, v, &Interval::whole(u.bits())))
}

/// The expected result is the tightest interval of doubles. So the kernel's, rounded outward to
/// doubles, encloses it, and should be no more than a little wider.
fn conforms<N: Number>(vectors: &str, bits: u32) {
    let mut checked = 0;
    for line in vectors
        .lines()
        .filter(|line| !line.contains("]_") && !line.contains("nai"))
    {
        let Some((call, expected)) = line.trim().split_once(" = [") else {
            continue;
        };
        let (name, arguments) = call.split_once(' ').unwrap();
        let literals = arguments
            .split('[')
            .skip(1)
            .map(|part| literal(part.split_once(']').unwrap().0));
        let Some(operands) = literals.collect::<Option<Vec<_>>>() else {
            continue;
        };
        let operands: Vec<Interval<N>> = operands
            .iter()
            .map(|&(lo, hi)| interval(lo, hi, bits))
            .collect();
        let Some(result) = apply(name, &operands, arguments.rsplit(']').next().unwrap()) else {
            continue;
        };
        let expected = literal(expected.split_once(']').unwrap().0);
        assert_eq!(result.is_some(), expected.is_some(), "{line}");
        if let Some((result, (lo, hi))) = result.zip(expected) {
            let down = result.lo.to_float().to_f64_round(Round::Down);
            let up = result.hi.to_float().to_f64_round(Round::Up);
            assert!(down <= lo && hi <= up, "{line} gives [{down:e}, {up:e}]");
            let near = |a: f64, b: f64| a == b || (a - b).abs() <= 1e-14 * (1.0 + b.abs());
            assert!(
                near(down, lo) && near(up, hi),
                "{line} gives [{down:e}, {up:e}]"
            );
        }
        checked += 1;
    }
    println!("{checked} vectors");
    assert!(checked > 2000);
}

#[test]
#[ignore = "needs the test vectors of IEEE 1788 in MIRANDA_TEST_DATA"]
fn both_kinds_of_number_enclose_the_expected_results() {
    let data = std::env::var_os("MIRANDA_TEST_DATA")
        .expect("MIRANDA_TEST_DATA names the folder of outside data");
    let vectors = std::fs::read_to_string(std::path::Path::new(&data).join(VECTORS)).unwrap();
    conforms::<Word>(&vectors, 62);
    conforms::<Float>(&vectors, 100);
}
