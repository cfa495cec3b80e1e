//! Seeded random expressions and damaged files.

use crate::values::{Value, are_close, binary, evaluate, number, pi, settle, unary};
use crate::{assert_reads_back, formats, named, options};
use miranda_model::{Input, read_range, read_system, undefined_parts};
use miranda_traces::{Binary, Function, Node, Statement};
use quickcheck::{Arbitrary, Gen};
use rug::{Float, ops::Pow};

const POINTS: [[f64; 2]; 6] = [
    [0.0, 0.0],
    [0.0, 1.0],
    [-1.0, 1.0],
    [0.625, 0.375],
    [-1.75, 0.5],
    [2.0, -3.0],
];

/// An expression as text, with its value as written at each point.
#[derive(Clone)]
struct Sample {
    text: String,
    values: Vec<Value>,
}

fn pick<T: Clone>(source: &mut Gen, choices: &[T]) -> T {
    source.choose(choices).unwrap().clone()
}

fn sample(source: &mut Gen, depth: usize, earlier: &mut Vec<Sample>) -> Sample {
    use Function::*;
    let leaf = |text: &str, value: &dyn Fn(&[f64; 2]) -> Float| Sample {
        text: text.to_owned(),
        values: POINTS.iter().map(|point| Some(value(point))).collect(),
    };
    if depth == 0 {
        let constant = pick(source, &[0.0, 1.0, 2.0, 3.0, 0.5, 2.25]);
        return match u8::arbitrary(source) % 11 {
            0..3 => leaf("x", &|point| number(point[0])),
            3..5 => leaf("y", &|point| number(point[1])),
            5 => leaf("pi", &|_| pi()),
            // Repeats give like terms and equal factors.
            6 | 7 if !earlier.is_empty() => pick(source, earlier),
            _ => leaf(&constant.to_string(), &|_| number(constant)),
        };
    }
    let (left, shallower) = (
        sample(source, depth - 1, earlier),
        usize::arbitrary(source) % depth,
    );
    let right = sample(source, shallower, earlier);
    let (a, b) = (&left.text, &right.text);
    let of_one = |text, apply: &dyn Fn(Float) -> Value| Sample {
        text,
        values: left
            .values
            .iter()
            .map(|value| apply(value.clone()?))
            .collect(),
    };
    let of_two = |text, apply: &dyn Fn(Float, Float) -> Value| {
        let pairs = left.values.iter().zip(&right.values);
        Sample {
            text,
            values: pairs.map(|(a, b)| apply(a.clone()?, b.clone()?)).collect(),
        }
    };
    let function = pick(
        source,
        &[
            Sqrt, Exp, Ln, Sin, Cos, Asin, Acos, Atan, Sinh, Cosh, Tanh, Asinh, Acosh, Atanh, Abs,
        ],
    );
    let (name, operation) = pick(
        source,
        &[
            ("min", Binary::Min),
            ("max", Binary::Max),
            ("atan2", Binary::Atan2),
            ("powr", Binary::Pow),
        ],
    );
    let exponent = pick(source, &[-2, -1, 0, 1, 2, 3]);
    let result = match u8::arbitrary(source) % 17 {
        0..2 => of_two(format!("({a}+{b})"), &|a, b| settle(a + b)),
        2..4 => of_two(format!("({a}-{b})"), &|a, b| settle(a - b)),
        4..7 => of_two(format!("({a}*{b})"), &|a, b| settle(a * b)),
        7..9 => of_two(format!("(-{a}/{b})"), &|a, b| settle(-a / b)),
        9..12 => of_one(format!("({a}^({exponent}))"), &|a| settle(a.pow(exponent))),
        12..15 => of_one(format!("{function:?}({a})"), &|a| unary(function, a)),
        15 => of_one(format!("tan({a})"), &|a| {
            settle(unary(Sin, a.clone())? / unary(Cos, a)?)
        }),
        _ => of_two(format!("{name}({a},{b})"), &|a, b| binary(operation, a, b)),
    };
    // The oracle cannot follow values of wild size.
    if result
        .values
        .iter()
        .flatten()
        .any(|value| value.get_exp().is_some_and(|exponent| exponent.abs() > 8))
    {
        return left;
    }
    earlier.push(result.clone());
    result
}

fn samples(count: u64) -> impl Iterator<Item = Sample> {
    (0..count).map(|seed| {
        sample(
            &mut Gen::from_size_and_seed(100, seed),
            2 + seed as usize % 6,
            &mut Vec::new(),
        )
    })
}

#[test]
fn the_normal_form_keeps_values_and_domains() {
    let mut compared = 0;
    for Sample { text, values } in samples(3000) {
        match read_range(&text, &options(&[], &["x", "y"])) {
            Ok(statement) => {
                for (point, expected) in POINTS.iter().zip(&values) {
                    let found = &evaluate(&statement, point)[statement.expressions()[0]];
                    assert!(
                        are_close(found, expected),
                        "{text} at {point:?} is {expected:?}, not {found:?}"
                    );
                    compared += usize::from(found.is_some());
                }
            }
            Err(error) => assert!(values.iter().all(Option::is_none), "{error}"),
        }
    }
    assert!(compared > 8000, "{compared}");
}

fn assert_normal(statement: &Statement) {
    let (nodes, variables) = (&statement.nodes, statement.variables.len());
    let mut is_used = vec![false; nodes.len()];
    let ends = statement
        .variables
        .iter()
        .flat_map(|variable| [variable.lower, variable.upper])
        .flatten();
    let goals = statement.equations().iter().copied().chain(
        statement
            .inequalities()
            .iter()
            .map(|inequality| inequality.node),
    );
    ends.chain(goals).for_each(|node| is_used[node] = true);
    for (id, node) in nodes.iter().enumerate().rev() {
        assert_eq!(*node == Node::Variable, id < variables);
        assert!(id < variables || is_used[id] && !nodes[..id].contains(node));
        for operand in node.operands() {
            assert!(operand < id);
            is_used[operand] = true;
        }
        if let Node::Sum(_, terms) = node {
            assert!(terms.is_sorted_by(|a, b| a.1 < b.1));
            assert!(
                terms
                    .iter()
                    .all(|term| !matches!(nodes[term.1], Node::Sum(..)))
            );
        }
    }
}

#[test]
fn systems_are_normal_and_read_back_from_print() {
    let texts: Vec<String> = samples(4500).map(|sample| sample.text).collect();
    let mut read = 0;
    for [a, b, c] in texts.as_chunks().0 {
        let constraints = [
            format!("7*x^9 = {a}*{b}"),
            format!("7*y^9 + {b} = [1,2]*{c}"),
            format!("{a} < {c}"),
        ];
        if let Ok(statement) = read_system(&Input {
            constraints: constraints.into(),
            ..options(&[], &["x in [-pi/3, 0.1]", "y"])
        }) {
            assert_normal(&statement);
            assert_reads_back(&statement);
            read += 1;
        }
    }
    assert!(read > 700, "{read}");
}

#[test]
fn an_expression_is_undefined_wherever_a_note_says_so() {
    let mut noted = 0;
    for Sample { text, .. } in samples(600) {
        let Ok(statement) = read_range(&text, &options(&[], &["x in [-3,2]", "y in [-1,4]"]))
        else {
            continue;
        };
        for note in undefined_parts(&statement) {
            let coordinate = |name: &str| {
                let (_, rest) = note.split_once(&format!(" {name} = "))?;
                rest.split([',', ' ']).next()?.parse().ok()
            };
            let point = ["x", "y"].map(|name| coordinate(name).unwrap_or(0.5));
            let value = &evaluate(&statement, &point)[statement.expressions()[0]];
            assert!(value.is_none(), "{text}: {note}");
            noted += 1;
        }
    }
    assert!(noted > 100, "{noted}");
}

#[test]
fn damaged_files_give_a_statement_or_a_harmless_message() {
    let pieces = [
        "(", ")", "[", "]", ",", ";", ":", "'", "^", "-", "/", "0", "1e9", "i", "x", "oo", "²",
        "\"", "|", "=", " in ", " end ", "\u{1b}", "/*", "#", "\n",
    ];
    let (mut source, mut accepted) = (Gen::from_size_and_seed(100, 7), 0);
    for _ in 0..6000 {
        let mut bytes = pick(
            &mut source,
            &[formats::MINIBEX, formats::REALPAVER, formats::PHCPACK],
        )
        .as_bytes()
        .to_vec();
        for _ in 0..pick(&mut source, &[1, 1, 2, 3]) {
            let start = u32::arbitrary(&mut source) as usize % bytes.len();
            let end = bytes.len().min(start + pick(&mut source, &[0, 1, 1, 2, 5]));
            bytes.splice(start..end, pick(&mut source, &pieces).bytes());
        }
        match read_system(&Input {
            complex: pick(&mut source, &[false, false, true]),
            ..named("damaged", bytes)
        }) {
            Ok(statement) => {
                assert_normal(&statement);
                assert_reads_back(&statement);
                accepted += 1;
            }
            Err(error) => assert!(
                !error
                    .to_string()
                    .contains(|c: char| c.is_control() && c != '\n'),
                "{error}"
            ),
        }
    }
    assert!(accepted > 200, "{accepted}");
}
