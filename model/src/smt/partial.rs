//! The functions that mathematics leaves undefined somewhere, such as x/0.
//!
//! In SMT-LIB they have some value there, which depends on the arguments alone. In a statement, a
//! point at which a node is undefined is no solution. So the function's own node serves only where
//! the facts plainly keep the arguments in its domain. Any other application is an unknown q, which
//! is tied to the arguments by expressions that are defined everywhere.

use super::facts::Facts;
use super::formula::{Formula, Formulas};
use super::signs::Signs;
use crate::algebra::{Graph, Id, ONE, Term, ZERO};
use crate::error::Result;
use miranda_traces::{Binary, Function, Stair};
use rug::Rational;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Partial {
    Quotient,
    Sqrt,
    Log,
    Tan,
    Cot,
    Sec,
    Csc,
    Asin,
    Acos,
    Acosh,
    Atanh,
    Atan2,
    Power,
}

impl Partial {
    pub fn symbol(self) -> &'static str {
        match self {
            Partial::Quotient => "/",
            Partial::Sqrt => "sqrt",
            Partial::Log => "log",
            Partial::Tan => "tan",
            Partial::Cot => "cot",
            Partial::Sec => "sec",
            Partial::Csc => "csc",
            Partial::Asin => "asin",
            Partial::Acos => "acos",
            Partial::Acosh => "acosh",
            Partial::Atanh => "atanh",
            Partial::Atan2 => "atan2",
            Partial::Power => "pow",
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Application {
    pub function: Partial,
    pub arguments: Vec<Id>,
}

/// The ways in which an application is defined.
enum Form {
    /// A dividend and a divisor.
    Ratio(Id, Id),
    /// The inverse of a function that is defined everywhere, at u.
    Inverse(Inverse, Id),
    /// Of the point (v, u).
    Angle(Id, Id),
    /// A base, and an exponent that is written as an integer.
    WholePower(Id, Id),
    /// A base and any other exponent.
    RealPower(Id, Id),
}

#[derive(Clone, Copy)]
enum Inverse {
    Sqrt,
    Log,
    Asin,
    Acos,
    Acosh,
    Atanh,
}

impl Inverse {
    fn function(self) -> Function {
        match self {
            Inverse::Sqrt => Function::Sqrt,
            Inverse::Log => Function::Ln,
            Inverse::Asin => Function::Asin,
            Inverse::Acos => Function::Acos,
            Inverse::Acosh => Function::Acosh,
            Inverse::Atanh => Function::Atanh,
        }
    }

    /// An argument u is outside the domain if, for one of these, u - end has one of the signs.
    fn beyond(self) -> &'static [(i32, Signs)] {
        match self {
            Inverse::Sqrt => &[(0, Signs::NEGATIVE)],
            Inverse::Log => &[(0, Signs::NOT_POSITIVE)],
            Inverse::Asin | Inverse::Acos => &[(-1, Signs::NEGATIVE), (1, Signs::POSITIVE)],
            Inverse::Acosh => &[(1, Signs::NEGATIVE)],
            Inverse::Atanh => &[(-1, Signs::NOT_POSITIVE), (1, Signs::NOT_NEGATIVE)],
        }
    }

    /// The function that it inverts, at q.
    fn undo(self, graph: &mut Graph, q: Id) -> Result<Id> {
        match self {
            Inverse::Sqrt => graph.power(q, 2),
            Inverse::Log => graph.unary(Function::Exp, q),
            Inverse::Asin => graph.unary(Function::Sin, q),
            Inverse::Acos => graph.unary(Function::Cos, q),
            Inverse::Acosh => graph.unary(Function::Cosh, q),
            Inverse::Atanh => graph.unary(Function::Tanh, q),
        }
    }

    /// Its least and greatest value, in right angles.
    fn branch(self) -> [Option<i32>; 2] {
        match self {
            Inverse::Sqrt | Inverse::Acosh => [Some(0), None],
            Inverse::Log | Inverse::Atanh => [None, None],
            Inverse::Asin => [Some(-1), Some(1)],
            Inverse::Acos => [Some(0), Some(2)],
        }
    }
}

impl Application {
    fn form(&self, graph: &mut Graph) -> Result<Form> {
        let (u, v) = (self.arguments[0], self.arguments[self.arguments.len() - 1]);
        let is_whole = graph.as_rational(v).is_some_and(Rational::is_integer);
        let mut of_u = |function| graph.unary(function, u);
        Ok(match self.function {
            Partial::Quotient => Form::Ratio(u, v),
            Partial::Tan => Form::Ratio(of_u(Function::Sin)?, of_u(Function::Cos)?),
            Partial::Cot => Form::Ratio(of_u(Function::Cos)?, of_u(Function::Sin)?),
            Partial::Sec => Form::Ratio(ONE, of_u(Function::Cos)?),
            Partial::Csc => Form::Ratio(ONE, of_u(Function::Sin)?),
            Partial::Sqrt => Form::Inverse(Inverse::Sqrt, u),
            Partial::Log => Form::Inverse(Inverse::Log, u),
            Partial::Asin => Form::Inverse(Inverse::Asin, u),
            Partial::Acos => Form::Inverse(Inverse::Acos, u),
            Partial::Acosh => Form::Inverse(Inverse::Acosh, u),
            Partial::Atanh => Form::Inverse(Inverse::Atanh, u),
            Partial::Atan2 => Form::Angle(u, v),
            Partial::Power if is_whole => Form::WholePower(u, v),
            Partial::Power => Form::RealPower(u, v),
        })
    }

    /// That the arguments are outside the domain, given the facts.
    pub fn outside(&self, formulas: &mut Formulas, facts: &mut Facts) -> Result<Formula> {
        match self.form(&mut formulas.graph)? {
            Form::Ratio(_, divisor) => facts.atom(formulas, divisor, Signs::ZERO),
            Form::Inverse(inverse, u) => {
                let mut sides = Vec::new();
                for &(end, signs) in inverse.beyond() {
                    let end = formulas.graph.rational(end)?;
                    let excess = formulas.graph.difference(u, end)?;
                    sides.push(facts.atom(formulas, excess, signs)?);
                }
                formulas.any(&sides)
            }
            Form::Angle(u, v) => both(formulas, facts, [(u, Signs::ZERO), (v, Signs::ZERO)]),
            Form::WholePower(u, v) => match formulas.atom(v, Signs::POSITIVE)? {
                Formula::TRUE => Ok(Formula::FALSE),
                _ => facts.atom(formulas, u, Signs::ZERO),
            },
            Form::RealPower(u, v) => {
                let floor = formulas.graph.unary(Function::Stair(Stair::Floor), v)?;
                let fraction = formulas.graph.difference(v, floor)?;
                let at_zero = [(u, Signs::ZERO), (v, Signs::NOT_POSITIVE)];
                let below_zero = [(u, Signs::NEGATIVE), (fraction, Signs::NOT_ZERO)];
                let cases = [
                    both(formulas, facts, at_zero)?,
                    both(formulas, facts, below_zero)?,
                ];
                formulas.any(&cases)
            }
        }
    }

    /// Its value as an expression, if the facts show that to be defined.
    pub fn direct(&self, formulas: &mut Formulas, facts: &mut Facts) -> Result<Option<Id>> {
        if self.outside(formulas, facts)? != Formula::FALSE {
            return Ok(None);
        }
        let value = match self.form(&mut formulas.graph)? {
            Form::Ratio(dividend, divisor) => {
                let reciprocal = formulas.graph.power(divisor, -1)?;
                formulas.graph.product(&[dividend, reciprocal])
            }
            Form::Inverse(inverse, u) => formulas.graph.unary(inverse.function(), u),
            Form::Angle(u, v) => formulas.graph.binary(Binary::Atan2, u, v),
            Form::WholePower(u, v) => formulas.graph.raise(u, v),
            // The node takes no negative base, even where the exponent is an integer.
            Form::RealPower(u, v) => match facts.atom(formulas, u, Signs::NEGATIVE)? {
                Formula::FALSE => formulas.graph.raise(u, v),
                _ => return Ok(None),
            },
        };
        value.map(Some)
    }

    /// For arguments in the domain, that q is the value. It is defined for all arguments.
    pub fn has_value(&self, formulas: &mut Formulas, q: Id) -> Result<Formula> {
        match self.form(&mut formulas.graph)? {
            Form::Ratio(dividend, divisor) => is_ratio(formulas, q, dividend, divisor),
            Form::Inverse(inverse, u) => is_inverse(formulas, q, inverse, u),
            Form::Angle(u, v) => {
                // The origin is moved to (1, 0).
                let origin = [formulas.equal(u, ZERO)?, formulas.equal(v, ZERO)?];
                let origin = formulas.all(&origin)?;
                let shift = formulas.switch(origin)?;
                let abscissa = formulas.graph.sum(&[v, shift])?;
                let angle = formulas.graph.binary(Binary::Atan2, u, abscissa)?;
                formulas.equal(q, angle)
            }
            // The exponent is not positive, or the power would be direct.
            Form::WholePower(u, v) => {
                let opposite = formulas.graph.scale(-1, v)?;
                let divisor = formulas.graph.raise(u, opposite)?;
                is_ratio(formulas, q, ONE, divisor)
            }
            Form::RealPower(u, v) => is_power(formulas, q, u, v),
        }
    }

    /// The arguments in which two applications outside the domain can differ.
    pub fn free_arguments(&self) -> &[Id] {
        match self.function {
            Partial::Quotient => &self.arguments[..1],
            Partial::Atan2 => &[],
            _ => &self.arguments,
        }
    }
}

fn both(formulas: &mut Formulas, facts: &mut Facts, atoms: [(Id, Signs); 2]) -> Result<Formula> {
    let [first, second] = atoms.map(|(u, signs)| facts.atom(formulas, u, signs));
    formulas.all(&[first?, second?])
}

fn is_ratio(formulas: &mut Formulas, q: Id, dividend: Id, divisor: Id) -> Result<Formula> {
    let product = formulas.graph.product(&[q, divisor])?;
    formulas.equal(product, dividend)
}

fn is_inverse(formulas: &mut Formulas, q: Id, inverse: Inverse, u: Id) -> Result<Formula> {
    let image = inverse.undo(&mut formulas.graph, q)?;
    let mut parts = vec![formulas.equal(image, u)?];
    let sides = [Signs::NOT_NEGATIVE, Signs::NOT_POSITIVE];
    for (end, side) in inverse.branch().into_iter().zip(sides) {
        if let Some(right_angles) = end {
            let pi = formulas.graph.intern(Term::Pi)?;
            let end = formulas.graph.scale((right_angles, 2), pi)?;
            let excess = formulas.graph.difference(q, end)?;
            parts.push(formulas.atom(excess, side)?);
        }
    }
    formulas.all(&parts)
}

/// In the domain, u^v is |u|^v above 0, and cos(πv)·|u|^v below 0, where v is an integer.
fn is_power(formulas: &mut Formulas, q: Id, u: Id, v: Id) -> Result<Formula> {
    let is_zero = formulas.atom(u, Signs::ZERO)?;
    // The base 0 is moved to 1.
    let base = [
        formulas.graph.unary(Function::Abs, u)?,
        formulas.switch(is_zero)?,
    ];
    let graph = &mut formulas.graph;
    let base = graph.sum(&base)?;
    let size = graph.raise(base, v)?;
    let mut values = vec![(Signs::POSITIVE, size), (Signs::ZERO, ZERO)];
    if graph.as_rational(v).is_none() {
        let pi = graph.intern(Term::Pi)?;
        let angle = graph.product(&[pi, v])?;
        let sign = graph.unary(Function::Cos, angle)?;
        values.push((Signs::NEGATIVE, graph.product(&[sign, size])?));
    }
    let mut cases = Vec::new();
    for (signs, value) in values {
        let case = [formulas.atom(u, signs)?, formulas.equal(q, value)?];
        cases.push(formulas.all(&case)?);
    }
    formulas.any(&cases)
}
