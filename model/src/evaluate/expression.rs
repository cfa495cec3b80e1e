//! The value of each form of expression.

use super::evaluator::Evaluator;
use super::matrix::Matrix;
use super::scope::Meaning;
use crate::algebra::{Id, ONE, Term, ZERO};
use crate::error::{Fault, Place, Result, quote};
use crate::functions::{self, Recipe, is_reserved};
use crate::limits::{MAX_COUNT, MAX_DEPTH};
use crate::syntax::{Counter, Dialect, Expression, Form};
use miranda_traces::Function;

impl<'a> Evaluator<'a> {
    pub(super) fn value(&mut self, expression: &'a Expression) -> Result<Matrix> {
        let Expression { form, place } = expression;
        self.deeper(*place, |evaluator| evaluator.form(form, *place))
    }

    /// Evaluates an operand, within the limits on depth and work.
    pub(super) fn deeper<T>(
        &mut self,
        place: Place,
        evaluate: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.depth += 1;
        let value = if self.depth > MAX_DEPTH {
            Err(Fault::limit(format!(
                "operations and function calls nested more than {MAX_DEPTH} deep"
            )))
        } else {
            self.graph.spend(1).and_then(|()| evaluate(self))
        };
        self.depth -= 1;
        value.map_err(|fault| fault.at(place))
    }

    pub fn scalar(&mut self, expression: &'a Expression) -> Result<Id> {
        self.value(expression)?
            .scalar()
            .map_err(|fault| fault.at(expression.place))
    }

    /// An index, a size or the end of a loop.
    pub(super) fn integer(&mut self, expression: &'a Expression) -> Result<i64> {
        let id = self.scalar(expression)?;
        let Some(whole) = self
            .graph
            .as_rational(id)
            .filter(|value| value.is_integer())
        else {
            return Err(
                Fault::new("an index, a size or the end of a loop must be a whole number")
                    .at(expression.place),
            );
        };
        let too_large = || {
            Fault::limit("an index, a size or the end of a loop beyond ±2^31").at(expression.place)
        };
        whole.numer().to_i32().map(i64::from).ok_or_else(too_large)
    }

    fn form(&mut self, form: &'a Form, place: Place) -> Result<Matrix> {
        match form {
            Form::Number(text) => self.graph.decimal(text).map(Matrix::from),
            Form::Name(name) => self.named(name, place),
            Form::Qualified(path) => self.qualified_constant(path).map(Matrix::from),
            Form::Pi => self.graph.intern(Term::Pi).map(Matrix::from),
            Form::Infinity => Err(misplaced_infinity()),
            Form::Interval(ends) => self.interval(ends, place).map(Matrix::from),
            Form::Negation(operand) => {
                let operand = self.value(operand)?;
                Matrix::sum(&mut self.graph, &[(true, operand)])
            }
            Form::Sum(terms) => self.sum(terms),
            Form::Product(factors) => self.product(factors),
            Form::Tower(levels) => {
                let factors = self.tower(levels, place)?;
                self.multiplied(factors)
            }
            Form::Beside(pair) => {
                let factors = self.beside(pair)?;
                self.multiplied(factors)
            }
            Form::Entrywise(inner) | Form::Enclosed(inner) => self.value(inner),
            Form::Abs(operand) => {
                let operand = self.scalar(operand)?;
                let recipe = Recipe::Unary(Function::Abs);
                self.builtin("abs", recipe, &[operand]).map(Matrix::from)
            }
            Form::Transpose(operand) => {
                let operand = self.value(operand)?;
                if operand.is_scalar() && self.dialect_at(place).is_none() {
                    self.idle_prime.get_or_insert(place);
                }
                operand.transpose(&mut self.graph)
            }
            Form::Apply(subject, arguments) => self.apply(subject, arguments),
            Form::Offset(subject, arguments) => self.offset(subject, arguments),
            Form::Column(blocks) => {
                let blocks = blocks
                    .iter()
                    .map(|block| self.value(block))
                    .collect::<Result<Vec<_>>>()?;
                Matrix::stack(&mut self.graph, &blocks)
            }
            Form::Row(blocks) => {
                let blocks = blocks
                    .iter()
                    .map(|block| self.value(block)?.transpose(&mut self.graph))
                    .collect::<Result<Vec<_>>>()?;
                Matrix::stack(&mut self.graph, &blocks)?.transpose(&mut self.graph)
            }
            Form::Series(counter, term) => self.series(counter, term),
            Form::Condition(_) => Err(Fault::new(
                "a comparison has no value; to use one in a formula, write if(condition, a, b)",
            )),
        }
    }

    fn named(&mut self, name: &'a str, place: Place) -> Result<Matrix> {
        self.graph.spend(name.len() / 64)?;
        let dialect = self.dialect_at(place);
        let has_unit = self.is_complex || dialect == Some(Dialect::Phcpack);
        match self.scope.find(name) {
            Some(Meaning::Unknown(value) | Meaning::Value(value) | Meaning::Temporary(value)) => {
                Ok(value)
            }
            None if name.eq_ignore_ascii_case("pi") => {
                self.graph.intern(Term::Pi).map(Matrix::from)
            }
            None if has_unit && name.eq_ignore_ascii_case("i") => {
                self.graph.intern(Term::ImaginaryUnit).map(Matrix::from)
            }
            None if is_infinity(name) => Err(misplaced_infinity()),
            None if !is_reserved(name) && self.declares_on_use && dialect.is_none() => {
                self.declare_scalar(name, place)
            }
            None if !is_reserved(name) => Err(self.undeclared(name, place)),
            _ => Err(needs_arguments(name)),
        }
    }

    /// Such as `np.pi` and `math.e`.
    fn qualified_constant(&mut self, path: &str) -> Result<Id> {
        match functions::unqualified(path).unwrap_or_default() {
            "pi" | "PI" => self.graph.intern(Term::Pi),
            "tau" => {
                let pi = self.graph.intern(Term::Pi)?;
                self.graph.scale(2, pi)
            }
            "e" | "E" => self.graph.unary(Function::Exp, ONE),
            "I" if self.is_complex => self.graph.intern(Term::ImaginaryUnit),
            name if is_infinity(name) => Err(misplaced_infinity()),
            name if functions::is_builtin(name) => Err(needs_arguments(path)),
            _ => Err(Fault::unsupported(format!("the constant {}", quote(path)))),
        }
    }

    fn push_term(
        &mut self,
        terms: &mut Vec<(bool, Matrix)>,
        is_subtracted: bool,
        term: &'a Expression,
    ) -> Result<()> {
        let value = self.value(term)?;
        if let Some((_, first)) = terms.first() {
            value
                .require(first.shape)
                .map_err(|fault| fault.at(term.place))?;
        }
        terms.push((is_subtracted, value));
        Ok(())
    }

    fn sum(&mut self, terms: &'a [(bool, Expression)]) -> Result<Matrix> {
        let mut values = Vec::new();
        for (is_subtracted, term) in terms {
            self.push_term(&mut values, *is_subtracted, term)?;
        }
        Matrix::sum(&mut self.graph, &values)
    }

    fn series(&mut self, counter: &'a Counter, term: &'a Expression) -> Result<Matrix> {
        let mut values = Vec::new();
        self.repeat(counter, |evaluator| {
            evaluator.push_term(&mut values, false, term)
        })?;
        if values.is_empty() {
            Ok(ZERO.into())
        } else {
            Matrix::sum(&mut self.graph, &values)
        }
    }

    pub(super) fn repeat(
        &mut self,
        counter: &'a Counter,
        mut body: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let (first, last) = (self.integer(&counter.first)?, self.integer(&counter.last)?);
        if last - first >= MAX_COUNT as i64 {
            return Err(
                Fault::limit(format!("a loop or sum of more than {MAX_COUNT} turns"))
                    .at(counter.last.place),
            );
        }
        let name = counter.name.text.as_str();
        let shadowed = self.scope.locals.remove(name);
        for turn in first..=last {
            self.graph.spend(1 + name.len() / 64)?;
            self.scope
                .locals
                .insert(name, self.graph.rational(turn)?.into());
            body(self)?;
        }
        self.scope.locals.remove(name);
        self.scope
            .locals
            .extend(shadowed.map(|value| (name, value)));
        Ok(())
    }
}

/// The spellings of infinity that are not reserved, and so give way to a declared name.
pub fn is_infinity(name: &str) -> bool {
    ["inf", "infinity", "oo"]
        .iter()
        .any(|word| word.eq_ignore_ascii_case(name))
}

fn needs_arguments(name: &str) -> Fault {
    let name = quote(name);
    Fault::new(format!(
        "{name} is a function; give it arguments in parentheses"
    ))
}

fn misplaced_infinity() -> Fault {
    Fault::new("infinity can only be an end of an interval, as in [0,+oo]")
}
