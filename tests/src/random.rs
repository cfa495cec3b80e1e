//! Seeded random systems, over all operators, with a root planted at a known point.

use crate::number;
use quickcheck::{Arbitrary, Gen};
use rug::Float;

pub struct Dice(Gen);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice(Gen::from_size_and_seed(100, seed))
    }

    pub fn below(&mut self, count: usize) -> usize {
        // `choose` is uniform, where arbitrary integers favour the extremes.
        match count {
            ..=256 => *self.0.choose(&(0..count).collect::<Vec<_>>()).unwrap(),
            _ => (self.below(256) + 256 * self.below(count.div_ceil(256))) % count,
        }
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    pub fn flip(&mut self) -> bool {
        bool::arbitrary(&mut self.0)
    }
}

/// Text in which `@0`, `@1`, … stand for the unknowns, and its value at the planted point.
#[derive(Clone)]
struct Expression(String, f64);

/// A name, the function, and whether an argument is safely inside its domain.
type Function = (&'static str, fn(f64) -> f64, fn(f64) -> bool);

const FUNCTIONS: [Function; 16] = [
    ("sqrt", f64::sqrt, |u| u > 0.05),
    ("ln", f64::ln, |u| u > 0.05),
    ("exp", f64::exp, |u| u < 6.0),
    ("sin", f64::sin, |u| u.abs() < 20.0),
    ("cos", f64::cos, |u| u.abs() < 20.0),
    ("tan", f64::tan, |u| u.abs() < 10.0 && u.cos().abs() > 0.05),
    ("asin", f64::asin, |u| u.abs() < 0.95),
    ("acos", f64::acos, |u| u.abs() < 0.95),
    ("atan", f64::atan, |_| true),
    ("sinh", f64::sinh, |u| u.abs() < 6.0),
    ("cosh", f64::cosh, |u| u.abs() < 6.0),
    ("tanh", f64::tanh, |u| u.abs() < 6.0),
    ("asinh", f64::asinh, |_| true),
    ("acosh", f64::acosh, |u| u > 1.05),
    ("atanh", f64::atanh, |u| u.abs() < 0.95),
    ("abs", f64::abs, |_| true),
];

fn expression(dice: &mut Dice, point: &[f64], depth: usize) -> Expression {
    if depth == 0 {
        let (unknown, constant) = (
            dice.below(point.len()),
            dice.pick(&[0.1, 0.5, 1.0, 2.0, 3.0, -1.5, -0.3]),
        );
        return match dice.below(12) {
            0 => Expression("pi".into(), std::f64::consts::PI),
            1..4 => Expression(format!("({constant})"), constant),
            _ => Expression(format!("@{unknown}"), point[unknown]),
        };
    }
    let other_depth = dice.below(depth);
    let (Expression(a, u), Expression(b, v)) = (
        expression(dice, point, depth - 1),
        expression(dice, point, other_depth),
    );
    let (power, real, (name, function, safe)) = (
        dice.pick(&[2, 2, 3, 4, 5, -1, -2]),
        dice.pick(&[1.5, 0.3, -0.7]),
        dice.pick(&FUNCTIONS),
    );
    match dice.below(20) {
        0..3 => Expression(format!("({a}*{b})"), u * v),
        3..5 if v.abs() > 0.05 => Expression(format!("({a}/{b})"), u / v),
        5..7 if u.abs() > 0.05 => Expression(format!("({a}^({power}))"), u.powi(power)),
        7 if u > 0.05 => Expression(format!("({a}^({real}))"), u.powf(real)),
        8 if u > 0.05 && v.abs() < 4.0 => Expression(format!("({a}^{b})"), u.powf(v)),
        9 if dice.flip() => Expression(format!("min({a},{b})"), u.min(v)),
        9 => Expression(format!("max({a},{b})"), u.max(v)),
        10 if u.abs() > 0.05 => Expression(format!("atan2({a},{b})"), u.atan2(v)),
        11..17 if safe(u) => Expression(format!("{name}({a})"), function(u)),
        _ if dice.flip() => Expression(format!("({a}-{b})"), u - v),
        _ => Expression(format!("({a}+{b})"), u + v),
    }
}

pub struct Planted {
    /// As [`crate::problem`] takes them.
    pub constraints: String,
    pub ranges: String,
    pub root: Vec<Float>,
}

pub fn planted(seed: u64) -> Planted {
    let dice = &mut Dice::new(seed);
    let count = dice.pick(&[1, 1, 2, 2, 2, 3]);
    let point: Vec<f64> = (0..count)
        .map(|_| (dice.below(61) as f64 - 30.0) / dice.pick(&[10.0, 8.0]))
        .collect();
    let written = |text: &str, with: &dyn Fn(usize) -> String| {
        (0..count).fold(text.to_owned(), |text, unknown| {
            text.replace(&format!("@{unknown}"), &with(unknown))
        })
    };
    let mut constraints = Vec::new();
    for number in 0..count + usize::from(dice.below(5) == 0) {
        let depth = 1 + dice.below(4);
        // A term of its own keeps most systems regular.
        let text = format!(
            "{} + {}*@{}",
            expression(dice, &point, depth).0,
            dice.pick(&[1.0, -0.7, 2.3]),
            number % count
        );
        let relation = if number < count {
            "="
        } else {
            dice.pick(&[">=", "<=", "> -0.1 +", "< 0.5 +"])
        };
        let (left, right) = (
            written(&text, &|k| format!("x{k}")),
            written(&text, &|k| format!("({})", point[k])),
        );
        constraints.push(format!("{left} {relation} {right}"));
    }
    let range = |(unknown, at): (usize, &f64)| {
        let mut reach = || dice.pick(&["0", "0.01", "1", "1", "2.5", "2.5", "4", "4", "7", "30"]);
        let (lower, upper) = (format!("{at} - {}", reach()), format!("{at} + {}", reach()));
        match dice.below(30) {
            0 => format!("x{unknown} in [{lower}, +oo]"),
            1 => format!("x{unknown}"),
            _ => format!("x{unknown} in [{lower}, {upper}]"),
        }
    };
    Planted {
        ranges: point
            .iter()
            .enumerate()
            .map(range)
            .collect::<Vec<_>>()
            .join(";"),
        constraints: constraints.join(";"),
        root: point.iter().map(|at| number(&at.to_string())).collect(),
    }
}
