//! Reads `special.tsv`, for the tests of both arithmetics.

use miranda_traces::{Bessel, Function, Special, Special::*};
use rug::Float;

pub struct Row {
    pub function: Function,
    pub point: f64,
    /// To 70 digits.
    pub value: Float,
    /// To 25 digits.
    pub slope: Float,
}

fn named(name: &str, order: u16) -> Special {
    match name {
        "erf" => Erf,
        "erfc" => Erfc,
        "gamma" => Gamma,
        "lgamma" => LnGamma,
        "digamma" => Digamma,
        "lambertw" => LambertW,
        "airyai" => AiryAi,
        "airyaiprime" => AiryAiPrime,
        "ellipk" => EllipK,
        "ellipe" => EllipE,
        "besselj" => Cylinder(Bessel::J, order),
        "bessely" => Cylinder(Bessel::Y, order),
        "besseli" => Cylinder(Bessel::I, order),
        "besselk" => Cylinder(Bessel::K, order),
        _ => panic!("{name}"),
    }
}

pub fn rows() -> Vec<Row> {
    let row = |line: &str| {
        let cells = Vec::from_iter(line.split('\t'));
        let number = |text| Float::with_val(256, Float::parse(text).unwrap());
        Row {
            function: Function::Special(named(cells[0], cells[1].parse().unwrap())),
            point: cells[2].parse().unwrap(),
            value: number(cells[3]),
            slope: number(cells[4]),
        }
    };
    include_str!("special.tsv").lines().map(row).collect()
}

/// Each function of the table, once.
pub fn functions() -> Vec<Function> {
    let mut functions = Vec::from_iter(rows().iter().map(|row| row.function));
    functions.dedup();
    functions
}

/// Whether it has zeros near which its values are right only beside its amplitude.
pub fn oscillates(row: &Row) -> bool {
    match row.function {
        Function::Special(AiryAi | AiryAiPrime) => row.point < 0.0,
        Function::Special(Cylinder(Bessel::J | Bessel::Y, n)) => {
            row.point.abs() > f64::from(n.max(1))
        }
        _ => false,
    }
}

/// The ends of an interval, from three random numbers. It often ends at a pole, an edge or a turn.
pub fn interval([place, size, width]: [u32; 3]) -> [f64; 2] {
    const MARKS: [f64; 12] = [
        0.0, 0.0, 1.0, -1.0, -2.0, 1.5, 2.5, -0.375, 0.25, 8.0, 60.5, -18.0,
    ];
    const SIZES: [f64; 8] = [0.0, 0.0, 1e-9, 0.5, 0.5, 3.0, 3.0, 40.0];
    const WIDTHS: [f64; 10] = [
        0.0,
        1e-13,
        1e-4,
        0.05,
        0.3,
        1.0,
        1.0,
        3.5,
        7.0,
        f64::INFINITY,
    ];
    let offset = (f64::from(place / 12 % 2001) / 1000.0 - 1.0) * SIZES[size as usize % 8];
    let start = MARKS[place as usize % 12] + offset;
    match width / 10 % 2 {
        0 => [start, start + WIDTHS[width as usize % 10]],
        _ => [start - WIDTHS[width as usize % 10], start],
    }
}
