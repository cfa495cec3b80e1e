//! Products and powers.
//!
//! `(a)(b)` is an entry of a if that is a vector, and otherwise a product. The parser cannot tell,
//! so it is sorted out here: in `(x+1)(x-1)^2` only the last factor is squared.

use super::evaluator::Evaluator;
use super::matrix::Matrix;
use crate::algebra::{Id, ONE};
use crate::error::{Fault, Place, Result};
use crate::syntax::{Dialect, Expression, Form, two_readings};

/// A value that may have turned out to be a product.
pub struct Factors {
    /// The scalars that stand before the last factor, with no sign after them.
    leading: Vec<Id>,
    last: Matrix,
}

impl From<Matrix> for Factors {
    fn from(last: Matrix) -> Factors {
        let leading = Vec::new();
        Factors { leading, last }
    }
}

/// An operand, and whether a point comes before its operator, as in `.*`.
fn unmarked(operand: &Expression) -> (&Expression, bool) {
    match &operand.form {
        Form::Entrywise(inner) => (inner, true),
        _ => (operand, false),
    }
}

impl<'a> Evaluator<'a> {
    /// All scalar factors are multiplied at once, so that `-(a+b)*2*x` keeps `a+b` as it is.
    pub(super) fn product(&mut self, factors: &'a [(bool, Expression)]) -> Result<Matrix> {
        let (mut scalars, mut matrix) = (Vec::new(), None::<Matrix>);
        for (divides, factor) in factors {
            let (mut factor, is_entrywise) = unmarked(factor);
            if let Form::Negation(operand) = &factor.form {
                scalars.push(self.graph.rational(-1)?);
                factor = operand;
            }
            let locate = |fault: Fault| fault.at(factor.place);
            let Factors { leading, last } = self.factors(factor)?;
            let mut value = last;
            if *divides && !leading.is_empty() {
                return Err(locate(readings("(a/(b))*(c)", "a/((b)*(c))")));
            }
            scalars.extend(leading);
            if *divides {
                if !is_entrywise {
                    value.scalar().map_err(locate)?;
                }
                value = value.map(|id| self.graph.power(id, -1)).map_err(locate)?;
            }
            if let Some(left) = matrix.take_if(|_| !value.is_scalar()) {
                let product = match is_entrywise {
                    true => left.zip(&value, |left, right| self.graph.product(&[left, right])),
                    false => left.times(&mut self.graph, &value),
                };
                value = product.map_err(locate)?;
            }
            match value.is_scalar() {
                true => scalars.push(value.entries[0]),
                false => matrix = Some(value),
            }
        }
        match matrix {
            Some(matrix) => matrix.scaled(&mut self.graph, &scalars),
            None => self.graph.product(&scalars).map(Matrix::from),
        }
    }

    pub(super) fn multiplied(&mut self, Factors { leading, last }: Factors) -> Result<Matrix> {
        match leading.is_empty() {
            true => Ok(last),
            false => last.scaled(&mut self.graph, &leading),
        }
    }

    fn factors(&mut self, expression: &'a Expression) -> Result<Factors> {
        let place = expression.place;
        match &expression.form {
            Form::Beside(pair) => self.deeper(place, |this| this.beside(pair)),
            Form::Tower(levels) => self.deeper(place, |this| this.tower(levels, place)),
            _ => self.value(expression).map(Factors::from),
        }
    }

    pub(super) fn beside(&mut self, [left, right]: &'a [Expression; 2]) -> Result<Factors> {
        let Factors { mut leading, last } = self.factors(left)?;
        if !last.is_scalar() {
            let last = self.entry(&last, right)?;
            return Ok(Factors { leading, last });
        }
        let value = self.value(right)?;
        // A vector of length 1 is a scalar here, and its entry is still itself.
        if *value.entries == [ONE] {
            if matches!(left.form, Form::Sum(_)) {
                let note = "this is 1, so it is taken as an index; write a product with `*`";
                self.remark(Fault::new(note).at(right.place));
            }
            return Ok(Factors { leading, last });
        }
        leading.push(last.entries[0]);
        Ok(Factors {
            leading,
            last: value,
        })
    }

    pub(super) fn tower(&mut self, levels: &'a [Expression], place: Place) -> Result<Factors> {
        let Factors { leading, last } = self.factors(&levels[0])?;
        let mut values = vec![last];
        for level in &levels[1..] {
            values.push(self.exponent(unmarked(level).0)?);
        }
        let is_entrywise = levels.iter().any(|level| unmarked(level).1);
        let last = match &values[..] {
            [base, exponent] if is_entrywise => {
                base.zip(exponent, |base, exponent| self.raise(base, exponent))?
            }
            _ if is_entrywise => return Err(readings("(a.^b).^c", "a.^(b.^c)")),
            _ => {
                let scalar = |(value, level): (&Matrix, &Expression)| {
                    value.scalar().map_err(|fault| fault.at(level.place))
                };
                let scalars = values.iter().zip(levels).map(scalar);
                self.power_of(&scalars.collect::<Result<Vec<_>>>()?, place)?
                    .into()
            }
        };
        Ok(Factors { leading, last })
    }

    fn exponent(&mut self, level: &'a Expression) -> Result<Matrix> {
        let (is_negative, operand) = match &level.form {
            Form::Negation(operand) => (true, &**operand),
            _ => (false, level),
        };
        let Factors { leading, last } = self.factors(operand)?;
        if !leading.is_empty() {
            return Err(readings("a^(b)*(c)", "a^((b)*(c))").at(level.place));
        }
        match is_negative {
            true => Matrix::sum(&mut self.graph, &[(true, last)]),
            false => Ok(last),
        }
    }

    fn power_of(&mut self, levels: &[Id], place: Place) -> Result<Id> {
        if self.dialect_at(place) == Some(Dialect::Minibex) {
            return levels[1..]
                .iter()
                .try_fold(levels[0], |base, &exponent| self.raise(base, exponent));
        }
        let top = levels.len() - 1;
        levels[..top]
            .iter()
            .try_rfold(levels[top], |exponent, &base| self.raise(base, exponent))
    }
}

fn readings(one: &str, other: &str) -> Fault {
    two_readings([one, other].map(str::to_owned))
}
