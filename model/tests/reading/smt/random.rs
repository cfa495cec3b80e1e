//! Seeded random scripts, held against a direct evaluation of their text.

use super::{DECLARATIONS, is_solution, statement};
use crate::names;
use crate::values::{number, settle};
use miranda_model::{print, smt::Script};
use miranda_traces::Statement;
use quickcheck::{Arbitrary, Gen};
use rug::{Float, ops::Pow};
use std::{cmp::Ordering, collections::HashMap, fmt};

const VALUES: [f64; 8] = [-2.0, -1.0, -0.5, 0.0, 0.0, 0.5, 1.0, 2.0];
/// With more, trying all values for their unknowns would take long.
const MOST_APPLICATIONS: usize = 2;

/// A symbol with its arguments. `let` binds x and y to its first two.
struct Term(&'static str, Vec<Term>);

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (self.0, &self.1[..]) {
            (symbol, []) => f.write_str(symbol),
            ("let", [x, y, body]) => write!(f, "(let ((x {x}) (y {y})) {body})"),
            (symbol, arguments) => {
                let arguments = Vec::from_iter(arguments.iter().map(Term::to_string));
                write!(f, "({symbol} {})", arguments.join(" "))
            }
        }
    }
}

struct Generator {
    source: Gen,
    applications: usize,
}

impl Generator {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *self.source.choose(choices).unwrap()
    }

    /// Each letter of a signature is the sort of an argument.
    fn apply(&mut self, choices: &[(&'static str, &str)], depth: usize) -> Term {
        let (symbol, signature) = self.pick(choices);
        let argument = |sort| match sort {
            'r' => self.real(depth - 1),
            _ => self.boolean(depth - 1),
        };
        Term(symbol, signature.chars().map(argument).collect())
    }

    fn real(&mut self, depth: usize) -> Term {
        let choice = u8::arbitrary(&mut self.source) % 8;
        if depth == 0 || choice < 3 {
            let leaves = ["x", "x", "x", "y", "y", "z", "0", "1", "2", "-1", "0.5"];
            return Term(self.pick(&leaves), Vec::new());
        }
        if choice < 5 && self.applications < MOST_APPLICATIONS {
            self.applications += 1;
            let unary = [
                "sqrt", "log", "asin", "acos", "acosh", "atanh", "tan", "csc",
            ];
            let unary = (self.pick(&unary), "r");
            let partial = [("/", "rr"), ("/", "rr"), ("pow", "rr"), ("atan2", "rr")];
            return self.apply(&[&partial[..], &[unary; 3]].concat(), depth);
        }
        let unary = (self.pick(&["-", "abs", "sin", "cos", "exp", "atan"]), "r");
        let binary = (self.pick(&["+", "-", "*", "*", "min", "max"]), "rr");
        let others = [unary, binary, binary, ("-", "rrr"), ("ite", "brr")];
        self.apply(&others, depth)
    }

    fn comparison(&mut self, depth: usize) -> Term {
        let relation = self.pick(&["<", "<=", ">", ">=", "=", "distinct"]);
        let signature = self.pick(&["rr", "rr", "rr", "rrr"]);
        self.apply(&[(relation, signature)], depth)
    }

    fn boolean(&mut self, depth: usize) -> Term {
        match u8::arbitrary(&mut self.source) % 8 {
            choice if depth == 0 || choice == 0 => {
                Term(self.pick(&["p", "p", "q", "true", "false"]), Vec::new())
            }
            1..4 => self.comparison(depth),
            _ => {
                let connective = self.pick(&["and", "or", "or", "=>", "xor", "=", "distinct"]);
                let (two, three) = ((connective, "bb"), (connective, "bbb"));
                let others = [two, two, three, ("not", "b"), ("ite", "bbb")];
                self.apply(&others, depth)
            }
        }
    }

    /// Bounds stand beside the rest, so that some applications are plainly in their domains.
    fn assertion(&mut self) -> Term {
        self.applications = 0;
        let mut parts = vec![self.boolean(3), self.comparison(1), self.comparison(2)];
        parts.truncate(self.pick(&[1, 2, 3]));
        if self.pick(&[true, false, false]) {
            let body = parts.remove(0);
            parts.push(Term("let", vec![self.real(1), self.real(1), body]));
        }
        Term("and", parts)
    }
}

/// True is 1 and false is 0.
#[derive(Default)]
struct Evaluation {
    /// The value of each function that may be outside its domain.
    applications: Vec<Float>,
    was_outside: bool,
}

type Point = HashMap<&'static str, Float>;

impl Evaluation {
    fn value(&mut self, Term(symbol, arguments): &Term, point: &Point) -> Float {
        if let ("let", [x, y, body]) = (*symbol, &arguments[..]) {
            let mut inner = point.clone();
            inner.extend([("x", self.value(x, point)), ("y", self.value(y, point))]);
            return self.value(body, &inner);
        }
        if arguments.is_empty() {
            let literal = || number(symbol.parse().unwrap_or(f64::from(*symbol == "true")));
            return point.get(symbol).cloned().unwrap_or_else(literal);
        }
        let values = Vec::from_iter(arguments.iter().map(|term| self.value(term, point)));
        match (truth(symbol, &values), total(symbol, &values)) {
            (Some(truth), _) => number(f64::from(truth)),
            (_, Some(value)) => settle(value).unwrap(),
            _ => self.partial(symbol, &values),
        }
    }

    /// Outside its domain, a function is its first argument plus 3.
    fn partial(&mut self, symbol: &str, values: &[Float]) -> Float {
        let (u, v) = (values[0].clone(), &values[values.len() - 1]);
        let value = match symbol {
            "/" => settle(u / v),
            "pow" if u == 0 && *v == 0 => None,
            "pow" => settle(u.pow(v)),
            "atan2" if u == 0 && *v == 0 => None,
            "atan2" => settle(u.atan2(v)),
            "sqrt" => settle(u.sqrt()),
            "log" => settle(u.ln()),
            "asin" => settle(u.asin()),
            "acos" => settle(u.acos()),
            "acosh" => settle(u.acosh()),
            "atanh" => settle(u.atanh()),
            "tan" => settle(u.clone().sin() / settle(u.cos()).unwrap()),
            "csc" => settle(settle(u.sin()).unwrap().recip()),
            _ => unreachable!("{symbol}"),
        };
        self.was_outside |= value.is_none();
        let value = value.unwrap_or_else(|| values[0].clone() + 3);
        self.applications.push(value.clone());
        value
    }
}

fn truth(symbol: &str, values: &[Float]) -> Option<bool> {
    let order = |u: &Float, v: &Float| settle(u.clone() - v).unwrap().cmp0().unwrap();
    let chain =
        |test: fn(Ordering) -> bool| values.windows(2).all(|it| test(order(&it[0], &it[1])));
    let truths = values.iter().map(|value| *value != 0);
    match symbol {
        "not" => Some(values[0] == 0),
        "and" => truths.reduce(|a, b| a && b),
        "or" => truths.reduce(|a, b| a || b),
        "xor" => truths.reduce(|a, b| a != b),
        "=>" => truths.rev().reduce(|then, given| !given || then),
        "<" => Some(chain(Ordering::is_lt)),
        "<=" => Some(chain(Ordering::is_le)),
        ">" => Some(chain(Ordering::is_gt)),
        ">=" => Some(chain(Ordering::is_ge)),
        "=" => Some(chain(Ordering::is_eq)),
        "distinct" => {
            Some(chain(Ordering::is_ne) && order(&values[0], &values[values.len() - 1]).is_ne())
        }
        _ => None,
    }
}

fn total(symbol: &str, values: &[Float]) -> Option<Float> {
    let (u, rest) = (values[0].clone(), &values[1..]);
    Some(match symbol {
        "ite" => rest[usize::from(u == 0)].clone(),
        "-" if rest.is_empty() => -u,
        "-" => rest.iter().fold(u, |total, value| total - value),
        "+" => u + &rest[0],
        "*" => u * &rest[0],
        "min" => u.min(&rest[0]),
        "max" => u.max(&rest[0]),
        "abs" => u.abs(),
        "sin" => u.sin(),
        "cos" => u.cos(),
        "exp" => u.exp(),
        "atan" => u.atan(),
        _ => return None,
    })
}

/// Whether the point is a solution, with some of the candidates for the further unknowns.
fn can_extend(statement: &Statement, point: &Point, candidates: &[Float]) -> bool {
    let mut points = vec![Vec::new()];
    for name in names(statement) {
        let choices = point.get(name).map_or(candidates, std::slice::from_ref);
        let extend = |start: Vec<Float>| {
            let with = move |value: &Float| [&start[..], std::slice::from_ref(value)].concat();
            choices.iter().map(with)
        };
        points = points.into_iter().flat_map(extend).collect();
    }
    points.iter().any(|point| is_solution(statement, point))
}

#[test]
fn a_statement_holds_where_its_script_does() {
    let mut generator = Generator {
        source: Gen::from_size_and_seed(8, 15),
        applications: 0,
    };
    let (mut inside, mut outside, mut failing) = (0, 0, 0);
    for _ in 0..800 {
        let assertion = generator.assertion();
        let statement = statement(&format!("(assert {assertion})"));
        for _ in 0..12 {
            let mut point = Point::from([("unused", number(0.0))]);
            point.extend(["x", "y", "z"].map(|name| (name, number(generator.pick(&VALUES)))));
            point.extend(["p", "q"].map(|name| (name, number(generator.pick(&[0.0, 1.0])))));
            let mut evaluation = Evaluation::default();
            let holds = evaluation.value(&assertion, &point) != 0;
            // Other values outside the domains might make it hold.
            if evaluation.was_outside && !holds {
                continue;
            }
            // Wrong values are on offer too, as those of another branch.
            let mut candidates = evaluation.applications.clone();
            candidates.extend(evaluation.applications.into_iter().map(|value| -value));
            let found = can_extend(&statement, &point, &candidates);
            let printed = || print(&statement);
            assert_eq!(found, holds, "{assertion}\n{}{point:.2?}", printed());
            inside += usize::from(holds && !evaluation.was_outside);
            outside += usize::from(evaluation.was_outside);
            failing += usize::from(!holds);
        }
    }
    assert!(inside > 1000 && outside > 200 && failing > 1000);
}

#[test]
fn a_damaged_script_is_read_or_refused_with_a_place() {
    let mut generator = Generator {
        source: Gen::from_size_and_seed(8, 16),
        applications: 0,
    };
    let mut refused = 0;
    for _ in 0..2000 {
        let assertion = generator.assertion();
        let mut bytes = format!("{DECLARATIONS}(assert {assertion})(check-sat)").into_bytes();
        let at = usize::arbitrary(&mut generator.source) % bytes.len();
        bytes[at] = generator.pick(b"()|\";:#!_ \n\0\xff0.-xp");
        if let Err(error) = Script::read("input", &bytes) {
            assert!(error.to_string().starts_with("input:"), "{error}");
            refused += 1;
        }
    }
    assert!((1000..2000).contains(&refused));
}
