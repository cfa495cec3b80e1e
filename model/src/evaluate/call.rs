//! Parentheses after a name: a call of a function, or entries of a matrix.

use super::Evaluator;
use super::builtin::{self, is_builtin, is_unsupported, wrong_arguments};
use super::matrix::Matrix;
use super::scope::{Meaning, declared_twice};
use crate::error::{Fault, Result, quote, suggestion};
use crate::syntax::{Argument, Expression, Form, Function};
use std::{collections::HashMap, ops::Range};

fn plain(argument: &Argument) -> Result<&Expression> {
    match argument {
        Argument::One(expression) => Ok(expression),
        _ => Err(Fault::new(
            "a slice with `:` is an index of a vector, not an argument of a function",
        )),
    }
}

impl<'a> Evaluator<'a> {
    pub(super) fn apply(
        &mut self,
        subject: &'a Expression,
        arguments: &'a [Argument],
    ) -> Result<Matrix> {
        if let Form::Name(name) = &subject.form {
            self.graph.spend(name.len() / 64)?;
            // A scalar called `sin` has no entries, so it does not hide the function.
            let is_hidden = match self.scope.find(name) {
                Some(Meaning::Function(function)) => return self.call(function, arguments),
                Some(
                    Meaning::Unknown(value) | Meaning::Value(value) | Meaning::Temporary(value),
                ) => !value.is_scalar(),
                None if is_builtin(name) => false,
                None => return Err(self.no_such_function(name)),
            };
            if !is_hidden && is_builtin(name) {
                let arguments = arguments
                    .iter()
                    .map(|argument| self.scalar(plain(argument)?))
                    .collect::<Result<Vec<_>>>()?;
                return self.builtin(name, &arguments).map(Matrix::from);
            }
        }
        let subject = self.value(subject)?;
        let selection = self.select(&subject, arguments, 1);
        match selection {
            Err(_) if subject.is_scalar() => Err(Fault::new(
                "this is a scalar, not a function or a vector; write a product with `*`, as in a*(b+c)",
            )),
            _ => selection,
        }
    }

    fn no_such_function(&self, name: &str) -> Fault {
        if is_unsupported(name) {
            return Fault::unsupported(format!("the function {}", quote(name)));
        }
        let mend = match name.to_lowercase().as_str() {
            "sum" => Some("; write a sum as sum(i=1:n, ...)".to_owned()),
            "log10" | "log2" => Some("; write the logarithm to base b as ln(x)/ln(b)".to_owned()),
            "cot" | "sec" | "csc" => Some("; write it with sin and cos".to_owned()),
            _ => suggestion(name, self.scope.names().chain(builtin::names())),
        };
        let mend = mend.unwrap_or_else(|| {
            "; a vector is declared as x[n], and a product needs its `*`".to_owned()
        });
        Fault::new(format!(
            "there is no function or vector {}{mend}",
            quote(name)
        ))
    }

    fn call(&mut self, function: &'a Function, arguments: &'a [Argument]) -> Result<Matrix> {
        let name = function.name.text.as_str();
        if arguments.len() != function.arguments.len() {
            return Err(wrong_arguments(
                name,
                function.arguments.len(),
                arguments.len(),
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
