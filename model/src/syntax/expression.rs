//! The grammar of expressions, from the loosest operator to the tightest.

use super::condition::takes_condition;
use super::cursor::Cursor;
use super::juxtaposition::Factor;
use super::token::{Kind, lowered, plain};
use super::tree::{Argument, Counter, Expression, Form};
use crate::error::Result;
use crate::functions::is_builtin;

impl Cursor<'_> {
    pub fn expression(&mut self) -> Result<Expression> {
        self.descend()?;
        let sum = self.sum()?;
        self.nesting -= 1;
        Ok(sum)
    }

    fn sum(&mut self) -> Result<Expression> {
        let place = self.place();
        let first = self.product()?;
        if !self.is_sign() {
            return Ok(first);
        }
        let mut terms = vec![(false, first)];
        while self.is_sign() {
            let is_subtracted = self.is('-');
            self.advance();
            terms.push((is_subtracted, self.product()?));
        }
        terms.shrink_to_fit();
        let form = Form::Sum(terms);
        Ok(Expression { place, form })
    }

    fn product(&mut self) -> Result<Expression> {
        let (place, first) = (self.place(), self.position);
        let mut factors = Vec::new();
        let (mut last, mut start) = ((false, self.signed()?), first);
        loop {
            let next = if let Kind::Sign(operator @ ('*' | '/' | '⊙' | '⊘')) = self.kind() {
                // In `a.^2.*b` the second point has gone into the number.
                let has_point = matches!(operator, '⊙' | '⊘')
                    || self.text_of(self.token(self.position - 1)).ends_with('.')
                        && last.1.ends_entrywise();
                self.advance();
                start = self.position;
                self.factor(matches!(operator, '/' | '⊘'), has_point)?
            } else if self.is_beside_factor() {
                let before = Factor {
                    expression: &last.1,
                    divides: last.0,
                    starts: [first, std::mem::replace(&mut start, self.position)],
                };
                (false, self.factor_beside(&before)?)
            } else {
                break;
            };
            factors.push(std::mem::replace(&mut last, next));
        }
        if factors.is_empty() {
            return Ok(last.1);
        }
        factors.push(last);
        factors.shrink_to_fit();
        let form = Form::Product(factors);
        Ok(Expression { place, form })
    }

    /// What follows the sign of a product or a quotient.
    fn factor(&mut self, divides: bool, has_point: bool) -> Result<(bool, Expression)> {
        let sign = (divides && self.is_sign()).then(|| self.place());
        let factor = self.signed()?;
        if self.is('*') || self.is('/') {
            self.clues.greedy_sign = self.clues.greedy_sign.or(sign);
        }
        Ok((divides, factor.entrywise_if(has_point)))
    }

    fn is_sign(&self) -> bool {
        self.is('-') || self.is('+')
    }

    /// `-x^2` is `-(x^2)` in every dialect.
    fn signed(&mut self) -> Result<Expression> {
        let place = self.place();
        let mut is_negative = false;
        while self.is_sign() {
            is_negative ^= self.is('-');
            self.advance();
        }
        let operand = self.tower()?;
        Ok(match is_negative {
            true => Expression {
                place,
                form: Form::Negation(Box::new(operand)),
            },
            false => operand,
        })
    }

    pub fn tower(&mut self) -> Result<Expression> {
        let base = self.postfix()?;
        if !self.is('^') && !self.is('⊕') {
            return Ok(base);
        }
        let place = self.place();
        let mut levels = vec![base];
        while let Kind::Sign(operator @ ('^' | '⊕')) = self.kind() {
            self.advance();
            if levels.len() > 1 {
                self.clues.tower = self.clues.tower.or(Some(place));
            }
            let exponent = match self.is_sign() {
                true => self.signed_exponent()?,
                false => self.postfix()?,
            };
            levels.push(exponent.entrywise_if(operator == '⊕'));
        }
        Ok(Expression {
            place,
            form: Form::Tower(levels),
        })
    }

    fn signed_exponent(&mut self) -> Result<Expression> {
        let sign = self.place();
        self.descend()?;
        let exponent = self.signed()?;
        self.nesting -= 1;
        if self.is('*') || self.is('/') {
            self.clues.greedy_sign = self.clues.greedy_sign.or(Some(sign));
        }
        Ok(exponent)
    }

    fn postfix(&mut self) -> Result<Expression> {
        let nesting = self.nesting;
        let mut operand = self.primary()?;
        loop {
            let place = operand.place;
            let is_indexable = !matches!(operand.form, Form::Number(_) | Form::Pi | Form::Tower(_));
            let form = if is_indexable && self.is('(') {
                self.application(operand)?
            } else if is_indexable && self.take('[') {
                self.offset(operand)?
            } else if self.take('\'') {
                Form::Transpose(Box::new(operand))
            } else if self.kind() == Kind::Superscript {
                Form::Tower(vec![operand, self.superscript()?])
            } else {
                self.nesting = nesting;
                return Ok(operand);
            };
            // The tree deepens here, although the parser does not.
            self.descend()?;
            operand = Expression { place, form };
        }
    }

    /// An operand, and the parenthesis here.
    fn application(&mut self, operand: Expression) -> Result<Form> {
        let follows_bracket = matches!(
            self.token(self.position - 1).kind,
            Kind::Sign(')' | ']' | '|')
        );
        let is_named = matches!(operand.form, Form::Name(_) | Form::Qualified(_));
        let may_be_product = follows_bracket && !is_named && !self.gap().contains('\n');
        self.advance();
        let mut arguments = match takes_condition(&operand) {
            true => self.arguments_after(Cursor::condition_or_argument)?,
            false => self.arguments()?,
        };
        let is_single = may_be_product && arguments.len() == 1;
        Ok(match arguments.pop() {
            Some(Argument::One(only)) if is_single => Form::Beside(Box::new([operand, only])),
            last => {
                arguments.extend(last);
                Form::Apply(Box::new(operand), arguments.into())
            }
        })
    }

    /// An operand, and what follows the square bracket after it.
    fn offset(&mut self, operand: Expression) -> Result<Form> {
        let may_be_call =
            matches!(&operand.form, Form::Name(name) if is_builtin(name) || &**name == "D");
        let mut arguments = vec![self.argument()?];
        while may_be_call && self.take(',') {
            arguments.push(self.argument()?);
        }
        if self.is(',') {
            return Err(self
                .fault("index a matrix as m(i,j); before an interval, write `in` or an operator"));
        }
        self.expect(']')?;
        Ok(Form::Offset(Box::new(operand), arguments.into()))
    }

    fn superscript(&mut self) -> Result<Expression> {
        let digits: String = self.text().chars().filter_map(lowered).collect();
        if digits.parse::<i64>().is_err() {
            return Err(
                self.fault("a raised exponent must be a whole number; write others with `^`")
            );
        }
        let place = self.place();
        self.advance();
        Ok(Expression {
            place,
            form: Form::Number(digits.into()),
        })
    }

    /// What follows an opening parenthesis, with the closing one.
    pub fn arguments(&mut self) -> Result<Vec<Argument>> {
        self.arguments_after(Cursor::argument)
    }

    /// The same, with its own grammar for the first.
    fn arguments_after(
        &mut self,
        first: fn(&mut Self) -> Result<Argument>,
    ) -> Result<Vec<Argument>> {
        let mut arguments = vec![first(self)?];
        while self.take(',') {
            arguments.push(self.argument()?);
        }
        self.expect(')')?;
        Ok(arguments)
    }

    pub fn argument(&mut self) -> Result<Argument> {
        if self.take(':') {
            return Ok(Argument::All);
        }
        let first = self.expression()?;
        Ok(if self.take(':') {
            Argument::Slice(first, self.expression()?)
        } else {
            Argument::One(first)
        })
    }

    pub fn counter(&mut self) -> Result<Counter> {
        let name = self.name()?;
        self.expect('=')?;
        let first = self.expression()?;
        self.expect(':')?;
        let last = self.expression_before_operand()?;
        if self.is(':') {
            return Err(
                self.unsupported("a step between two colons; count by 1, and multiply the counter")
            );
        }
        self.clues.minibex.construct = true;
        Ok(Counter { name, first, last })
    }

    fn primary(&mut self) -> Result<Expression> {
        let place = self.place();
        let form = match (self.kind(), self.text()) {
            (Kind::Number, text) => {
                let digits = text.chars().map(plain).filter(|&c| c != '_');
                self.leaf(Form::Number(digits.collect()))
            }
            (Kind::Qualified, path) => self.leaf(Form::Qualified(path.into())),
            (Kind::Word, "pi" | "π") => self.leaf(Form::Pi),
            (Kind::Word, "oo") | (Kind::Sign('∞'), _) => self.leaf(Form::Infinity),
            _ if self.is_word("sum")
                && [self.ahead(1), self.ahead(3)] == [Kind::Sign('('), Kind::Sign('=')] =>
            {
                self.series()?
            }
            _ if self.is_name() => Form::Name(self.name()?.text.into()),
            (Kind::Sign('('), _) => return self.parenthesis(),
            (Kind::Sign('['), _) => self.interval()?,
            (Kind::Sign('|'), _) => {
                self.advance();
                self.open_bars += 1;
                let operand = self.expression()?;
                self.open_bars -= 1;
                self.expect('|')?;
                Form::Abs(Box::new(operand))
            }
            (Kind::Sign('{'), _) => {
                return Err(self.unsupported(
                    "sets in braces; parentheses group, and [a,b] holds every number from a to b",
                ));
            }
            (Kind::Sign('<'), _) => {
                return Err(self.unsupported(
                    "intervals written <centre,radius>; write [centre-radius, centre+radius]",
                ));
            }
            _ => return Err(self.expected("an expression")),
        };
        Ok(Expression { place, form })
    }

    fn leaf(&mut self, form: Form) -> Form {
        self.advance();
        form
    }

    fn series(&mut self) -> Result<Form> {
        self.advance();
        self.expect('(')?;
        let counter = self.counter()?;
        self.expect(',')?;
        let term = self.expression()?;
        self.expect(')')?;
        Ok(Form::Series(Box::new(counter), Box::new(term)))
    }

    fn interval(&mut self) -> Result<Form> {
        self.expect('[')?;
        let lower = self.expression()?;
        if !self.take(',') {
            return Err(self
                .expected("`,` (square brackets make an interval [a,b], and parentheses group)"));
        }
        let upper = self.expression()?;
        if self.is(',') {
            return Err(self
                .fault("an interval has two ends; write decimals with a point, as in [0.5,1.5]"));
        }
        if !self.take(']') {
            return Err(self.expected("`]` (an interval is closed, and its decimals take a point)"));
        }
        Ok(Form::Interval(Box::new([lower, upper])))
    }

    fn parenthesis(&mut self) -> Result<Expression> {
        let (place, opening) = (self.place(), self.position);
        self.expect('(')?;
        let first = self.expression()?;
        if self.take(')') {
            return Ok(first.enclosed());
        }
        let (separator, form): (_, fn(_) -> _) = if self.is(';') {
            (';', Form::Column)
        } else {
            (',', Form::Row)
        };
        let mut entries = vec![first];
        while self.take(separator) {
            match self.expression() {
                Ok(entry) => entries.push(entry),
                // The `;` ended a constraint, and what follows is not an entry of a column.
                Err(_) if separator == ';' && (self.kind() == Kind::End || self.is_word("end")) => {
                    break;
                }
                Err(fault) => return Err(fault),
            }
        }
        if self.take(')') {
            return Ok(Expression {
                place,
                form: form(entries),
            });
        }
        match self.kind() {
            Kind::Number | Kind::Quoted | Kind::Sign('(' | ',' | ';') => Err(self.expected("`)`")),
            _ if self.is_name() || self.is_word("pi") => Err(self.expected("`)`")),
            _ => Err(self.unclosed(opening)),
        }
    }
}
