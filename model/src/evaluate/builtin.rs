//! The functions that need no definition.

use super::Evaluator;
use crate::algebra::{Id, Term};
use crate::error::{Fault, Result, count, quote};
use miranda_traces::{Binary, Function};
use rug::Rational;

#[derive(Clone, Copy)]
enum Builtin {
    Unary(Function),
    Binary(Binary),
    Tan,
    Square,
    Raise,
    /// The lower end, midpoint or upper end of an interval: that many halves of the way along.
    Along(u8),
    Unsupported,
}

const BUILTINS: [(&str, Builtin); 39] = [
    ("sqrt", Builtin::Unary(Function::Sqrt)),
    ("exp", Builtin::Unary(Function::Exp)),
    ("ln", Builtin::Unary(Function::Ln)),
    ("log", Builtin::Unary(Function::Ln)),
    ("sin", Builtin::Unary(Function::Sin)),
    ("cos", Builtin::Unary(Function::Cos)),
    ("tan", Builtin::Tan),
    ("asin", Builtin::Unary(Function::Asin)),
    ("acos", Builtin::Unary(Function::Acos)),
    ("atan", Builtin::Unary(Function::Atan)),
    ("arcsin", Builtin::Unary(Function::Asin)),
    ("arccos", Builtin::Unary(Function::Acos)),
    ("arctan", Builtin::Unary(Function::Atan)),
    ("sinh", Builtin::Unary(Function::Sinh)),
    ("cosh", Builtin::Unary(Function::Cosh)),
    ("tanh", Builtin::Unary(Function::Tanh)),
    ("asinh", Builtin::Unary(Function::Asinh)),
    ("acosh", Builtin::Unary(Function::Acosh)),
    ("atanh", Builtin::Unary(Function::Atanh)),
    ("abs", Builtin::Unary(Function::Abs)),
    ("min", Builtin::Binary(Binary::Min)),
    ("max", Builtin::Binary(Binary::Max)),
    ("atan2", Builtin::Binary(Binary::Atan2)),
    ("powr", Builtin::Binary(Binary::Pow)),
    ("pow", Builtin::Raise),
    ("sqr", Builtin::Square),
    ("inf", Builtin::Along(0)),
    ("mid", Builtin::Along(1)),
    ("sup", Builtin::Along(2)),
    ("sign", Builtin::Unsupported),
    ("sgn", Builtin::Unsupported),
    ("floor", Builtin::Unsupported),
    ("ceil", Builtin::Unsupported),
    ("chi", Builtin::Unsupported),
    ("diff", Builtin::Unsupported),
    ("saw", Builtin::Unsupported),
    ("sinc", Builtin::Unsupported),
    ("trace", Builtin::Unsupported),
    ("atanhc", Builtin::Unsupported),
];

fn find(name: &str) -> Option<Builtin> {
    BUILTINS
        .iter()
        .find(|entry| entry.0.eq_ignore_ascii_case(name))
        .map(|entry| entry.1)
}

/// Whether a supported function has this name, in any case.
pub fn is_builtin(name: &str) -> bool {
    find(name).is_some_and(|builtin| !matches!(builtin, Builtin::Unsupported))
}

pub fn is_unsupported(name: &str) -> bool {
    matches!(find(name), Some(Builtin::Unsupported))
}

pub fn names<'a>() -> impl Iterator<Item = &'a str> {
    BUILTINS
        .iter()
        .map(|entry| entry.0)
        .filter(|name| is_builtin(name))
}

pub fn wrong_arguments(name: &str, expected: usize, found: usize) -> Fault {
    let mend = if found > expected {
        "; decimals take a point, as in 1.5"
    } else {
        ""
    };
    Fault::new(format!(
        "{} takes {}, not {found}{mend}",
        quote(name),
        count(expected, "argument")
    ))
}

impl Evaluator<'_> {
    pub(super) fn builtin(&mut self, name: &str, arguments: &[Id]) -> Result<Id> {
        use Function::{Cos, Cosh, Exp, Sin, Sinh, Tanh};
        let is_complex = arguments
            .iter()
            .any(|&argument| self.is_complex_valued(argument));
        match (find(name).unwrap_or(Builtin::Unsupported), arguments) {
            (Builtin::Tan, &[operand]) => self.graph.quotient_of(Sin, Cos, operand),
            (Builtin::Square, &[operand]) => self.graph.power(operand, 2),
            (Builtin::Raise, &[base, exponent]) => self.raise(base, exponent),
            (Builtin::Unary(Tanh), &[operand]) if is_complex => {
                self.graph.quotient_of(Sinh, Cosh, operand)
            }
            (Builtin::Unary(function), &[operand])
                if !is_complex || matches!(function, Exp | Sin | Cos | Sinh | Cosh) =>
            {
                self.graph.unary(function, operand)
            }
            (Builtin::Unary(_), [_]) | (Builtin::Binary(_), _) if is_complex => {
                Err(not_complex(&quote(name)))
            }
            (Builtin::Binary(operation @ (Binary::Min | Binary::Max)), [first, rest @ ..])
                if !rest.is_empty() =>
            {
                rest.iter().try_fold(*first, |best, &next| {
                    self.graph.binary(operation, best, next)
                })
            }
            (Builtin::Binary(operation), &[left, right]) => {
                self.graph.binary(operation, left, right)
            }
            (Builtin::Along(halves), &[operand]) => {
                let [Some(lower), Some(upper)] = self.range_of(operand)? else {
                    return Err(Fault::new(format!(
                        "{} needs a bounded interval",
                        quote(name)
                    )));
                };
                self.graph.combine([
                    (Rational::from((2 - halves, 2)), lower),
                    (Rational::from((halves, 2)), upper),
                ])
            }
            (Builtin::Binary(_) | Builtin::Raise, _) => {
                Err(wrong_arguments(name, 2, arguments.len()))
            }
            _ => Err(wrong_arguments(name, 1, arguments.len())),
        }
    }

    pub(super) fn raise(&mut self, base: Id, exponent: Id) -> Result<Id> {
        let is_integer = self
            .graph
            .as_rational(exponent)
            .is_some_and(Rational::is_integer);
        let is_exponential = self.graph.as_rational(base).is_some_and(|base| *base > 0)
            || self.graph[base] == Term::Pi;
        if !is_integer
            && !is_exponential
            && (self.is_complex_valued(base) || self.is_complex_valued(exponent))
        {
            return Err(not_complex("a power whose exponent is not an integer,"));
        }
        self.graph.raise(base, exponent)
    }

    fn is_complex_valued(&self, id: Id) -> bool {
        self.is_complex && !self.graph.facts(id).stays_real()
    }
}

fn not_complex(operation: &str) -> Fault {
    Fault::unsupported(format!(
        "{operation} of a complex number; there are + - * /, integer powers, exp, sin, cos, tan, sinh, cosh and tanh"
    ))
}
