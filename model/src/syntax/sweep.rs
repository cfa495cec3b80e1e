//! The value of a `--const`, which may be several: `0:0.1:2`, `1, 2, 5`, `{1, 2}` or `[1, 2, 5]`.

use super::cursor::Cursor;
use super::token::Kind;
use super::tree::{Definition, Expression, Symbol};
use crate::error::{Fault, Result};
use std::ops::Range;

pub enum Setting {
    One(Definition),
    Several(Several),
}

pub struct Several {
    pub symbol: Symbol,
    pub values: Values,
    /// The bytes of the text that give the values.
    pub span: Range<usize>,
}

pub enum Values {
    Listed(Vec<Expression>),
    Stepped {
        first: Expression,
        /// 1 if it is left out.
        step: Option<Expression>,
        last: Expression,
    },
}

impl Cursor<'_> {
    pub fn setting(&mut self) -> Result<Setting> {
        let symbol = self.constant_name()?;
        let start = self.token(self.position).start as usize;
        let values = if self.is('{') || self.is('[') && self.holds_two_commas() {
            self.bracketed_values()?
        } else {
            let first = self.expression()?;
            if self.take(':') {
                self.steps_from(first)?
            } else if self.continues_list() {
                self.list_from(first)?
            } else {
                let value = first;
                return Ok(Setting::One(Definition { symbol, value }));
            }
        };
        let span = start..self.token(self.position - 1).end as usize;
        Ok(Setting::Several(Several {
            symbol,
            values,
            span,
        }))
    }

    /// Whether the bracket here has more entries than an interval has.
    fn holds_two_commas(&self) -> bool {
        let (mut depth, mut commas) = (0, 0);
        for distance in 0.. {
            match self.ahead(distance) {
                Kind::Sign('(' | '[') => depth += 1,
                Kind::Sign(')' | ']') if depth > 1 => depth -= 1,
                Kind::Sign(',') if depth == 1 => commas += 1,
                Kind::Sign(')' | ']') | Kind::End => break,
                _ => {}
            }
        }
        // After `in`, `[0,5,1,5]` is an interval with decimal commas.
        commas > 1 && self.token(self.position - 1).kind == Kind::Sign('=')
    }

    fn bracketed_values(&mut self) -> Result<Values> {
        let closing = if self.is('{') { '}' } else { ']' };
        self.advance();
        let mut values = vec![self.expression()?];
        while self.take(',') {
            values.push(self.expression()?);
        }
        self.expect(closing)?;
        Ok(Values::Listed(values))
    }

    fn steps_from(&mut self, first: Expression) -> Result<Values> {
        let second = self.expression()?;
        let (step, last) = match self.take(':') {
            true => (Some(second), self.expression()?),
            false => (None, second),
        };
        Ok(Values::Stepped { first, step, last })
    }

    /// Whether a comma is here, and a further value after it, rather than a further constant.
    fn continues_list(&mut self) -> bool {
        if !self.is(',') || self.ahead(1) == Kind::End {
            return false;
        }
        let (position, nesting) = (self.position, self.nesting);
        self.advance();
        let is_definition = self.constant_name().is_ok();
        (self.position, self.nesting) = (position, nesting);
        !is_definition
    }

    fn list_from(&mut self, first: Expression) -> Result<Values> {
        let place = self.place();
        let mut values = vec![first];
        while self.continues_list() {
            self.advance();
            values.push(self.expression()?);
        }
        match &values[..] {
            [whole, fraction] if whole.runs_into(fraction) && !fraction.starts_with_decimal() => {
                let message = "this has two readings; write decimals with a point, as in 1.5, and two values in braces, as in {1,5}";
                Err(Fault::new(message).at(place))
            }
            _ => Ok(Values::Listed(values)),
        }
    }
}
