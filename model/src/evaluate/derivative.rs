//! Calls of `diff`: `diff(f, x)`, `diff(f, x, 2)` and `diff(f, x, y)`.

use super::call::plain;
use super::evaluator::Evaluator;
use super::matrix::{Matrix, Shape};
use crate::algebra::Term;
use crate::error::{Fault, Result};
use crate::syntax::{Argument, Expression, Form};

/// Each order multiplies the size of most expressions.
const HIGHEST_ORDER: usize = 100;

impl<'a> Evaluator<'a> {
    /// There are two arguments or more.
    pub(super) fn derivative(&mut self, arguments: &'a [Argument]) -> Result<Matrix> {
        let mut value = self.value(plain(&arguments[0])?)?;
        let mut steps: Vec<Matrix> = Vec::new();
        let mut may_be_order = false;
        for argument in &arguments[1..] {
            let argument = plain(argument)?;
            self.refuse_own_argument(argument)?;
            let given = self.value(argument)?;
            match self.order(&given).filter(|_| may_be_order) {
                Some(order) => {
                    let variables = steps.pop();
                    steps.extend(std::iter::repeat_n(variables, order).flatten());
                    may_be_order = false;
                }
                None => {
                    let checked = self.require_variables(&given);
                    checked.map_err(|fault| fault.at(argument.place))?;
                    steps.push(given);
                    may_be_order = true;
                }
            }
        }
        for variables in &steps {
            value = self.differentiate(&value, variables)?;
        }
        Ok(value)
    }

    fn order(&self, given: &Matrix) -> Option<usize> {
        let value = self.graph.as_rational(given.scalar().ok()?)?;
        let order = value.is_integer().then(|| value.numer().to_usize())??;
        (order <= HIGHEST_ORDER).then_some(order)
    }

    fn require_variables(&self, given: &Matrix) -> Result<()> {
        let is_variable = |&id: &_| matches!(self.graph[id], Term::Unknown(_) | Term::Parameter(_));
        if given.shape.is_vector() && given.entries.iter().all(is_variable) {
            return Ok(());
        }
        Err(Fault::new(format!(
            "`diff` differentiates by an unknown or an interval constant, as in diff(f, x); \
             an order up to {HIGHEST_ORDER} may follow it"
        )))
    }

    /// A function is expanded with the values of its arguments. In g(x, x) the two could no longer
    /// be told apart, and a partial derivative would come out as the total one.
    fn refuse_own_argument(&self, variable: &Expression) -> Result<()> {
        let is_local = match &variable.form {
            Form::Name(name) => self.scope.locals.contains_key(&**name),
            Form::Apply(subject, _) | Form::Offset(subject, _) | Form::Transpose(subject) => {
                return self.refuse_own_argument(subject);
            }
            Form::Row(entries) | Form::Column(entries) => {
                return entries
                    .iter()
                    .try_for_each(|it| self.refuse_own_argument(it));
            }
            _ => false,
        };
        if is_local && !self.scope.calls.is_empty() {
            let what = "`diff` by a function's own argument; write diff(f(x), x) where f is used";
            return Err(Fault::unsupported(what).at(variable.place));
        }
        Ok(())
    }

    /// By a scalar, each entry is differentiated. By a vector, a scalar gives its gradient, in the
    /// shape of that vector, and a vector its Jacobian.
    fn differentiate(&mut self, value: &Matrix, variables: &Matrix) -> Result<Matrix> {
        let count = variables.shape.size();
        let shape = match (value.is_scalar(), variables.is_scalar()) {
            (_, true) => value.shape,
            (true, false) => variables.shape,
            (false, false) if value.shape.is_vector() => Shape::new(value.shape.size(), count)?,
            (false, false) => return Err(Fault::unsupported("`diff` of a matrix by a vector")),
        };
        Matrix::build(&mut self.graph, shape, |graph, row, column| {
            let position = row * shape.columns + column;
            let variable = variables.entries[position % count];
            graph.derivative(value.entries[position / count], variable)
        })
    }
}
