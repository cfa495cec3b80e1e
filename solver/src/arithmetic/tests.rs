//! One suite for all kinds of number: every operation must enclose far more precise values.

use super::{Interval, Real, Tight, Wide, functions::facts};
use crate::expression::operation::Op;
use miranda_traces::{Binary, Function, Function::*};
use quickcheck::{Arbitrary, Gen, QuickCheck, TestResult};
use rug::{Float, ops::Pow};

const ORACLE_BITS: u32 = 2400;
const FUNCTIONS: [(&str, Function); 15] = [
    ("sqrt", Sqrt),
    ("exp", Exp),
    ("log", Ln),
    ("sin", Sin),
    ("cos", Cos),
    ("asin", Asin),
    ("acos", Acos),
    ("atan", Atan),
    ("sinh", Sinh),
    ("cosh", Cosh),
    ("tanh", Tanh),
    ("asinh", Asinh),
    ("acosh", Acosh),
    ("atanh", Atanh),
    ("abs", Abs),
];
const BINARIES: [(&str, Binary); 4] = [
    ("min", Binary::Min),
    ("max", Binary::Max),
    ("atan2", Binary::Atan2),
    ("pow", Binary::Pow),
];

/// An interval, and two points of it.
#[derive(Clone, Debug)]
struct Sample([f64; 4]);

impl Arbitrary for Sample {
    fn arbitrary(g: &mut Gen) -> Sample {
        let centre = |g: &mut Gen| {
            let fraction = f64::from(i32::arbitrary(g)) / f64::from(i32::MAX);
            let scale = [
                1.0, 1.0, 4.0, 30.0, 800.0, 1e-9, 1e15, 1e-170, 1e170, 1e-310, 1e307,
            ];
            let ordinary = fraction * g.choose(&scale).unwrap();
            *g.choose(&[
                ordinary,
                ordinary,
                ordinary,
                0.0,
                1.0,
                -1.0,
                std::f64::consts::PI,
            ])
            .unwrap()
        };
        let (first, nearby) = (
            centre(g),
            *g.choose(&[0.0, 1e-15, 1e-3, f64::NAN, f64::NAN]).unwrap(),
        );
        let mut points = [0.0, 1.0, 2.0, 3.0].map(|k| {
            if nearby.is_nan() {
                centre(g)
            } else {
                first + k * nearby * first
            }
        });
        points.sort_by(f64::total_cmp);
        points[0] = *g
            .choose(&[points[0], points[0], points[1], f64::NEG_INFINITY])
            .unwrap();
        points[3] = *g
            .choose(&[points[3], points[3], points[2], f64::INFINITY])
            .unwrap();
        Sample(points)
    }
}

impl Sample {
    fn interval<R: Real>(&self) -> Interval<R> {
        Interval::from_floats(&self.0[0].to_float(), &self.0[3].to_float())
    }

    fn point(&self, which: usize) -> Float {
        Float::with_val(ORACLE_BITS, self.0[1 + which])
    }
}

/// `None` where the operation is undefined, or beyond MPFR's range.
fn oracle(op: Op, u: Float, v: &Float) -> Option<Float> {
    let value = match op {
        Op::Product => u * v,
        Op::Square => u.square(),
        Op::Power(exponent) => u.pow(exponent),
        Op::Unary(function) => Wide::with_bits(ORACLE_BITS, || {
            Wide::from_float(&u, rug::float::Round::Nearest)
                .apply(function)
                .to_float()
        }),
        Op::Binary(Binary::Min) => u.min(v),
        Op::Binary(Binary::Max) => u.max(v),
        Op::Binary(Binary::Atan2) => {
            (u != 0 || *v != 0).then(|| if u == 0 { u.abs() } else { u }.atan2(v))?
        }
        Op::Binary(Binary::Pow) => (u > 0 || u == 0 && *v > 0).then(|| u.pow(v))?,
        Op::Variable | Op::Constant | Op::Sum => unreachable!(),
    };
    value.is_finite().then_some(value)
}

fn holds<R: Real>(enclosure: &Interval<R>, value: &Float) -> bool {
    enclosure.lo.to_float() <= *value && *value <= enclosure.hi.to_float()
}

fn operations() -> Vec<Op> {
    let functions = FUNCTIONS.map(|entry| Op::Unary(entry.1));
    let others = [
        Op::Product,
        Op::Square,
        Op::Power(3),
        Op::Power(8),
        Op::Power(-1),
        Op::Power(-2),
        Op::Power(0),
    ];
    [
        &functions[..],
        &BINARIES.map(|entry| Op::Binary(entry.1)),
        &others,
    ]
    .concat()
}

fn values_and_slopes_are_enclosed<R: Real>(which: usize, u: Sample, v: Sample) -> TestResult {
    let op = operations()[which % operations().len()];
    let (first, last) = (u.interval::<R>(), v.interval::<R>());
    let [start, end] = [0, 1].map(|point| oracle(op, u.point(point), &v.point(0)));
    let range = op.range(&first, &last, &Interval::whole());
    if start
        .as_ref()
        .is_some_and(|value| !range.is_some_and(|range| holds(&range, value)))
    {
        return TestResult::error(format!("{op:?} misses a value"));
    }
    let run = u.point(1) - u.point(0);
    // Differences that even the oracle's bits cannot resolve say nothing.
    let rise = start
        .zip(end)
        .map(|(start, end)| end - start)
        .filter(|rise| rise.get_exp().is_some_and(|e| e > -1500));
    match rise.filter(|_| op.is_continuous(&first, &last)) {
        Some(rise) if !holds(&op.slopes(&first, &last)[0], &(rise.clone() / run)) => {
            TestResult::error(format!("{op:?} misses a slope"))
        }
        _ => TestResult::passed(),
    }
}

fn sums_and_multiples_are_enclosed<R: Real>(u: Sample, v: Sample) -> bool {
    let (first, last, x, y) = (u.interval::<R>(), v.interval::<R>(), u.point(0), v.point(1));
    holds(&first.add(&last), &(x.clone() + &y))
        && holds(&first.sub(&last), &(x.clone() - &y))
        && holds(&first.scale(&R::of(v.0[2])), &(x * &y))
}

fn suite<R: Real>(tests: u64) {
    let runner = || {
        QuickCheck::new()
            .rng(Gen::from_size_and_seed(100, 7))
            .tests(tests)
            .max_tests(tests)
    };
    runner().quickcheck(values_and_slopes_are_enclosed::<R> as fn(_, _, _) -> _);
    runner().quickcheck(sums_and_multiples_are_enclosed::<R> as fn(_, _) -> _);
}

#[test]
fn doubles_enclose() {
    suite::<f64>(20_000);
}

#[test]
fn wide_numbers_enclose() {
    Wide::with_bits(128, || suite::<Wide>(5_000));
}

/// The intervals allow for two units in the last place; the library promises about a half.
#[test]
fn tight_numbers_enclose() {
    Wide::with_bits(64, || suite::<Tight>(10_000));
}

#[test]
fn tight_numbers_round_only_what_is_inexact() {
    let one = Interval::<Tight>::of(1.0);
    let x = one.hull(&one.neg());
    let half_circle = one.sub(&x.square()).mul(&Interval::of(9.0)).apply(Sqrt);
    assert_eq!(
        half_circle,
        Some(Interval::of(0.0).hull(&Interval::of(3.0)))
    );

    let third = Interval::<Tight>::of(3.0).reciprocal().unwrap();
    let mut next = third.lo.to_float();
    next.next_up();
    assert_eq!(next, third.hi.to_float());
    assert!(holds(&third, &Float::with_val(ORACLE_BITS, 3).recip()));
}

/// A wrong inverse or exact value would cost cuts and witnesses, and no other test would notice.
#[test]
fn the_table_of_functions_agrees_with_their_values() {
    for (name, function) in FUNCTIONS {
        if let Some((at, value)) = facts(function).exact_at {
            assert_eq!(f64::from(at).apply(function), f64::from(value), "{name}");
        }
        let around = |x: f64| Interval::new(x - 0.1, x + 0.1);
        let mut points = vec![-1.25, -0.5, 0.5, 1.25];
        points.retain(|&x| around(x).admits(function));
        assert!(!points.is_empty(), "{name}");
        for x in points {
            let value = Interval::point(x).apply(function).unwrap();
            let found = around(x).preimage(function, &value).clamp(&around(x));
            assert!(
                (found.lo - x).abs() + (found.hi - x).abs() < 1e-9,
                "{name} at {x}"
            );
        }
    }
}

#[test]
fn the_functions_of_doubles_are_within_one_unit() {
    fn close(which: usize, sample: Sample) -> bool {
        let (function, x) = (FUNCTIONS[which % FUNCTIONS.len()].1, sample.0[1]);
        let exact = oracle(Op::Unary(function), Float::with_val(200, x), &Float::new(2));
        let (exact, found) = (exact.map(|exact| exact.to_f64()), x.apply(function));
        exact.is_none_or(|exact| exact.next_down() <= found && found <= exact.next_up())
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(100, 8))
        .tests(20_000)
        .quickcheck(close as fn(_, _) -> _);
}

/// A number of the IEEE 1788 test vectors, as the nearest double.
fn itl_number(text: &str) -> Option<f64> {
    let (digits, exponent) = match text.to_lowercase().replace("0x", "").split_once('p') {
        Some((digits, exponent)) => (digits.to_owned(), exponent.parse::<i32>().ok()?),
        None => return text.parse().ok(),
    };
    Some((Float::with_val(64, Float::parse_radix(digits, 16).ok()?) << exponent).to_f64())
}

/// The tightest doubles around a result are at most a unit beyond the ends of any enclosure.
fn meets_vector<R: Real>(line: &str) -> Option<bool> {
    let (name, rest) = line.trim().split_once(' ')?;
    let interval = |part: &str| match part.split_once(']')?.0 {
        "entire" => Some((f64::NEG_INFINITY, f64::INFINITY)),
        ends => ends
            .split_once(',')
            .and_then(|(lo, hi)| itl_number(lo.trim()).zip(itl_number(hi.trim()))),
    };
    let mut ends: Vec<_> = rest
        .split('[')
        .skip(1)
        .map(interval)
        .collect::<Option<_>>()
        .filter(|_| !rest.contains('_'))?;
    let (lo, hi) = ends.pop()?;
    let operand =
        |ends: &(f64, f64)| Interval::<R>::from_floats(&ends.0.to_float(), &ends.1.to_float());
    let (u, v, whole) = (
        operand(ends.first()?),
        operand(ends.last()?),
        Interval::whole(),
    );
    let named = |entry: &(&str, Op)| entry.0 == name;
    let ops = FUNCTIONS
        .map(|(n, f)| (n, Op::Unary(f)))
        .into_iter()
        .chain(BINARIES.map(|(n, b)| (n, Op::Binary(b))));
    let result = match name {
        "add" => Some(u.add(&v)),
        "sub" => Some(u.sub(&v)),
        "neg" => Some(u.neg()),
        "mul" => Some(u.mul(&v)),
        "sqr" => Some(u.square()),
        "recip" => u.reciprocal(),
        "div" => v.reciprocal().map(|inverse| u.mul(&inverse)),
        "tan" => Some(u.apply(Sin)?.mul(&u.apply(Cos)?.reciprocal()?)),
        "pown" => u.power(
            rest.split_once(']')?
                .1
                .split_once('=')?
                .0
                .trim()
                .parse()
                .ok()?,
        ),
        _ => ops.clone().find(named)?.1.range(&u, &v, &whole),
    };
    Some(result.is_some_and(|result| {
        result.lo.to_f64() <= lo.next_up() && hi.next_down() <= result.hi.to_f64()
    }))
}

#[test]
#[ignore = "needs the test vectors of IEEE 1788 in MIRANDA_TEST_DATA"]
fn the_ieee_1788_vectors_are_enclosed() {
    let data = std::env::var_os("MIRANDA_TEST_DATA")
        .expect("MIRANDA_TEST_DATA names the folder of outside data");
    let path = std::path::Path::new(&data).join("itf1788/libieeep1788_elem.itl");
    let vectors = std::fs::read_to_string(path).unwrap();
    let mut met = 0;
    for line in vectors.lines() {
        let both = [
            meets_vector::<f64>(line),
            Wide::with_bits(128, || meets_vector::<Wide>(line)),
        ];
        assert!(!both.contains(&Some(false)), "{line}: {both:?}");
        met += usize::from(both[0].is_some());
    }
    assert!(met > 1500, "only {met} vectors were understood");
}
