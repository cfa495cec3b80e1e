//! Seeded random problems, whose answers are held against plain evaluation.

use crate::{
    methods::METHODS,
    range::{numbers, range},
    solve,
};

struct Random(u64);

/// The text of an expression in x and y, and its values.
type Expression = (String, Box<dyn Fn(f64, f64) -> f64>);

impl Random {
    fn below(&mut self, count: u64) -> u64 {
        self.0 = self
            .0
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (self.0 >> 33) % count
    }

    /// A multiple of 1/8 from -2 to 2.
    fn number(&mut self) -> f64 {
        self.below(33) as f64 / 8.0 - 2.0
    }

    fn expression(&mut self, depth: u32) -> Expression {
        if depth == 0 {
            let [a, b, c] = [(); 3].map(|()| self.number());
            return (
                format!("(({a})*x+({b})*y+({c}))"),
                Box::new(move |x, y| a * x + b * y + c),
            );
        }
        let ((u, f), (v, g)) = (self.expression(depth - 1), self.expression(depth - 1));
        let (text, operation): (_, fn(f64, f64) -> f64) = match self.below(7) {
            0 => (format!("({u}*{v})"), |u, v| u * v),
            1 => (format!("(sin({u})+{v})"), |u, v| u.sin() + v),
            2 => (format!("({u}^2-{v})"), |u, v| u * u - v),
            3 => (format!("(abs({u})+{v})"), |u, v| u.abs() + v),
            4 => (format!("({u}/(1+{v}^2))"), |u, v| u / (1.0 + v * v)),
            5 => (format!("(atan({u})*{v})"), |u, v| u.atan() * v),
            _ => (format!("min({u},{v})"), f64::min),
        };
        (text, Box::new(move |x, y| operation(f(x, y), g(x, y))))
    }
}

#[test]
fn ranges_hold_all_values_and_are_attained() {
    let (mut random, mut complete) = (Random(1), 0);
    for _ in 0..24 {
        let (text, value) = random.expression(2);
        let json = range(
            &text,
            &["x in [-1,1]", "y in [0,2]"],
            &["--tolerance", "1e-8"],
        )
        .json;
        let (min, max) = (numbers(&json["min"]), numbers(&json["max"]));
        for step in 0..41 * 41 {
            let at = value(
                f64::from(step / 41) / 20.0 - 1.0,
                f64::from(step % 41) / 20.0,
            );
            assert!(min[0] - 1e-12 <= at && at <= max[1] + 1e-12, "{text}");
        }
        for (ends, place) in [(min, "min_at"), (max, "max_at")] {
            let place = numbers(&json[place]);
            let at = value(place[0], place[1]);
            assert!(ends[0] - 1e-12 <= at && at <= ends[1] + 1e-12, "{text}");
        }
        complete += usize::from(json["status"] == "complete");
    }
    assert!(complete >= 22);
}

#[test]
fn the_methods_agree() {
    let (mut random, mut roots) = (Random(2), 0);
    for _ in 0..16 {
        let equations =
            ["x/3+0.01", "y/7-0.03"].map(|side| format!("{}={side}", random.expression(2).0));
        let equations = equations.each_ref().map(String::as_str);
        let default = solve(&equations, &["x in [-2,2]", "y in [-1,3]"], &[]).proved;
        assert!(default.is_complete(), "{equations:?}");
        roots += default.roots().len();
        for method in METHODS {
            let found = solve(&equations, &["x in [-2,2]", "y in [-1,3]"], method).proved;
            assert!(found.is_complete(), "{equations:?} {method:?}");
            assert_eq!(
                found.roots().len(),
                default.roots().len(),
                "{equations:?} {method:?}"
            );
        }
    }
    assert!(roots > 10);
}
