//! Brackets after a name: a call of a function, or entries of a matrix.

use super::evaluator::Evaluator;
use super::matrix::{Matrix, Shape};
use super::scope::{Meaning, declared_twice};
use crate::error::{Fault, Result, count, quote};
use crate::functions::{self, Recipe};
use crate::syntax::{Argument, Expression, Form, Function};
use std::{collections::HashMap, ops::Range};

pub(super) fn plain(argument: &Argument) -> Result<&Expression> {
    match argument {
        Argument::One(expression) => Ok(expression),
        _ => Err(Fault::new(
            "a slice with `:` is an index of a vector, not an argument of a function",
        )),
    }
}

fn wrong_arguments(name: &str, expected: usize, found: &[Argument], advice: Option<&str>) -> Fault {
    let is_cut_number = |pair: &[Argument]| match pair {
        [Argument::One(whole), Argument::One(fraction)] => whole.runs_into(fraction),
        _ => false,
    };
    let has_decimal_comma = found.len() > expected && found.windows(2).any(is_cut_number);
    let advice = advice.or(has_decimal_comma.then_some("decimals take a point, as in 1.5"));
    Fault::new(format!(
        "{} takes {}, not {}{}",
        quote(name),
        count(expected, "argument"),
        found.len(),
        advice
            .map(|advice| format!("; {advice}"))
            .unwrap_or_default()
    ))
}

impl<'a> Evaluator<'a> {
    pub(super) fn apply(
        &mut self,
        subject: &'a Expression,
        arguments: &'a [Argument],
    ) -> Result<Matrix> {
        if let Form::Name(name) = &subject.form {
            self.graph.spend(name.len() / 64)?;
            match (self.scope.find(name), functions::find(name)) {
                (Some(Meaning::Function(function)), _) => return self.call(function, arguments),
                (None, None) => return Err(self.no_such_function(name)),
                // A scalar called `sin` has no entries, so it does not hide the function.
                (Some(meaning), Some(recipe)) if !meaning.is_callable() => {
                    return self.call_beside_scalar(name, recipe, subject, arguments);
                }
                (None, Some(recipe)) => return self.call_builtin(name, recipe, arguments),
                _ => {}
            }
        }
        if let Form::Qualified(path) = &subject.form {
            let name = functions::unqualified(path).unwrap_or(path);
            return match functions::find(name) {
                Some(recipe) => self.call_builtin(name, recipe, arguments),
                None => Err(Fault::unsupported(format!("the function {}", quote(path)))),
            };
        }
        let value = self.value(subject)?;
        match (self.select(&value, arguments, 1), &subject.form) {
            (Err(fault), _) if fault.is_limit() || !value.is_scalar() => Err(fault),
            (Err(_), Form::Name(name)) => Err(Fault::new(format!(
                "{} is a scalar, so this has two readings: for a product write {}, and for a call define a function of another name",
                quote(name),
                quote(&format!("{name}*(...)"))
            ))),
            (Err(_), _) => Err(Fault::new(
                "this is a scalar, not a function or a vector; if a product is meant, write it with `*`, as in a*(b+c)",
            )),
            (entries, _) => entries,
        }
    }

    /// `v[0]`, or Mathematica's `Sin[x]` if nothing is declared by that name.
    pub(super) fn offset(
        &mut self,
        subject: &'a Expression,
        arguments: &'a [Argument],
    ) -> Result<Matrix> {
        if let Form::Name(name) = &subject.form
            && !self.scope.contains(name)
        {
            let Some(call) = functions::bracketed(name, arguments.len()) else {
                return Err(Fault::new(format!(
                    "programs disagree on what {} means; write log(u,base), nthroot(u,n), or round(u), which takes a half away from 0",
                    quote(name)
                )));
            };
            match (functions::find(call.name), arguments) {
                (Some(recipe), [first, second]) if call.is_reversed => {
                    let reversed = [self.scalar(plain(second)?)?, self.scalar(plain(first)?)?];
                    return self.builtin(name, recipe, &reversed).map(Matrix::from);
                }
                (Some(recipe), _) => return self.call_builtin(name, recipe, arguments),
                (None, _) => {}
            }
        }
        if arguments.len() > 1 {
            return Err(Fault::new("index a matrix as m(i,j)"));
        }
        let subject = self.value(subject)?;
        self.select(&subject, arguments, 0)
    }

    /// An entry of a vector, or a row of a matrix, counted from 1.
    pub(super) fn entry(&mut self, subject: &Matrix, index: &'a Expression) -> Result<Matrix> {
        let Shape { rows, columns } = subject.shape;
        let at = self.position(index, if rows == 1 { columns } else { rows }, 1)?;
        match rows {
            1 => subject.block(&mut self.graph, 0..1, at..at + 1),
            _ => subject.block(&mut self.graph, at..at + 1, 0..columns),
        }
    }

    /// In the first release, `sec(1)` was the only entry of a scalar called `sec`, and so it stays.
    fn call_beside_scalar(
        &mut self,
        name: &str,
        recipe: Recipe,
        scalar: &'a Expression,
        arguments: &'a [Argument],
    ) -> Result<Matrix> {
        if functions::is_reserved(name) {
            return self.call_builtin(name, recipe, arguments);
        }
        let parameters = self.parameters.len();
        let (place, scalar) = (scalar.place, self.value(scalar)?);
        match self.select(&scalar, arguments, 1) {
            Err(fault) if !fault.is_limit() => {
                // The call evaluates its arguments again, and must not find their intervals twice.
                self.parameters.truncate(parameters);
                let note = format!(
                    "{} is the function here, although a scalar has its name; write a product as {}",
                    quote(name),
                    quote(&format!("{name}*(...)"))
                );
                self.remark(Fault::new(note).at(place));
                self.call_builtin(name, recipe, arguments)
            }
            entry => entry,
        }
    }

    fn call_builtin(
        &mut self,
        name: &str,
        recipe: Recipe,
        arguments: &'a [Argument],
    ) -> Result<Matrix> {
        if !recipe.arity().contains(&arguments.len()) {
            let advice = functions::advice_on_two_arguments(name).filter(|_| arguments.len() == 2);
            let (fewest, most) = recipe.arity().into_inner();
            return Err(wrong_arguments(
                name,
                arguments.len().clamp(fewest, most),
                arguments,
                advice,
            ));
        }
        if matches!(recipe, Recipe::Derivative) {
            return self.derivative(arguments);
        }
        if matches!(recipe, Recipe::Choice) {
            return self.choice(name, arguments).map(Matrix::from);
        }
        let arguments = arguments
            .iter()
            .map(|argument| self.scalar(plain(argument)?))
            .collect::<Result<Vec<_>>>()?;
        self.builtin(name, recipe, &arguments).map(Matrix::from)
    }

    fn call(&mut self, function: &'a Function, arguments: &'a [Argument]) -> Result<Matrix> {
        let name = function.name.text.as_str();
        if arguments.len() != function.arguments.len() {
            return Err(wrong_arguments(
                name,
                function.arguments.len(),
                arguments,
                None,
            ));
        }
        let values = arguments
            .iter()
            .map(|argument| self.value(plain(argument)?))
            .collect::<Result<Vec<_>>>()?;
        self.graph
            .spend(2 + self.scope.calls.len() * (16 + name.len()) / 512)?;
        if self.scope.calls.contains(&name) {
            return Err(Fault::new(format!(
                "{} calls itself, so it has no value",
                quote(name)
            )));
        }
        self.scope.calls.push(name);
        let outer = std::mem::replace(&mut self.scope.locals, HashMap::with_capacity(values.len()));
        let result = self.expand(function, values);
        self.scope.locals = outer;
        self.scope.calls.pop();
        result
    }

    fn expand(&mut self, function: &'a Function, values: Vec<Matrix>) -> Result<Matrix> {
        for (argument, value) in function.arguments.iter().zip(values) {
            value.require(self.shape(argument)?)?;
            if self
                .scope
                .locals
                .insert(&argument.name.text, value)
                .is_some()
            {
                return Err(declared_twice(&argument.name.text).at(argument.name.place));
            }
        }
        for local in &function.locals {
            let value = self.defined_value(local)?;
            self.scope.locals.insert(&local.symbol.name.text, value);
        }
        self.value(&function.result)
    }

    /// One index takes entries of a vector or rows of a matrix. Indices count from `origin`.
    pub(super) fn select(
        &mut self,
        subject: &Matrix,
        indices: &'a [Argument],
        origin: i64,
    ) -> Result<Matrix> {
        let (rows, columns) = (subject.shape.rows, subject.shape.columns);
        let (rows, columns) = match indices {
            [column] if rows == 1 => (0..1, self.span(column, columns, origin)?),
            [row] => (self.span(row, rows, origin)?, 0..columns),
            [row, column] => (
                self.span(row, rows, origin)?,
                self.span(column, columns, origin)?,
            ),
            _ => return Err(Fault::new("a matrix takes at most two indices")),
        };
        subject.block(&mut self.graph, rows, columns)
    }

    fn span(&mut self, index: &'a Argument, length: usize, origin: i64) -> Result<Range<usize>> {
        let (first, last) = match index {
            Argument::All => return Ok(0..length),
            Argument::One(only) => self
                .position(only, length, origin)
                .map(|only| (only, only))?,
            Argument::Slice(first, last) => (
                self.position(first, length, origin)?,
                self.position(last, length, origin)?,
            ),
        };
        if first > last {
            return Err(Fault::new(
                "this slice is empty: its first index is above its last",
            ));
        }
        Ok(first..last + 1)
    }

    fn position(&mut self, index: &'a Expression, length: usize, origin: i64) -> Result<usize> {
        let written = self.integer(index)?;
        usize::try_from(written - origin)
            .ok()
            .filter(|&position| position < length)
            .ok_or_else(|| {
                let last = length as i64 + origin - 1;
                let rule = "x(i) counts from 1, and x[i] from 0";
                Fault::new(format!(
                    "the index {written} is outside {origin} to {last}; {rule}"
                ))
                .at(index.place)
            })
    }
}
