//! The grammar of expressions, from the loosest operator to the tightest.

use super::cursor::Cursor;
use super::token::{Kind, lowered, plain};
use super::tree::{Argument, Counter, Expression, Form};
use crate::error::Result;

impl Cursor<'_> {
    pub fn expression(&mut self) -> Result<Expression> {
        self.descend()?;
        let sum = self.chain(['+', '-'], Cursor::product, Form::Sum)?;
        self.nesting -= 1;
        Ok(sum)
    }

    fn product(&mut self) -> Result<Expression> {
        self.chain(['*', '/'], Cursor::signed, Form::Product)
    }

    fn chain(
        &mut self,
        [direct, inverse]: [char; 2],
        operand: fn(&mut Self) -> Result<Expression>,
        form: fn(Vec<(bool, Expression)>) -> Form,
    ) -> Result<Expression> {
        let place = self.place();
        let first = operand(self)?;
        if !self.is(direct) && !self.is(inverse) {
            return Ok(first);
        }
        let mut operands = vec![(false, first)];
        while self.is(direct) || self.is(inverse) {
            let (is_inverse, divides) = (self.is(inverse), self.is('/'));
            self.advance();
            let sign = (divides && self.is_sign()).then(|| self.place());
            operands.push((is_inverse, operand(self)?));
            if self.is('*') || self.is('/') {
                self.clues.greedy_sign = self.clues.greedy_sign.or(sign);
            }
        }
        operands.shrink_to_fit();
        Ok(Expression {
            place,
            form: form(operands),
        })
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

    fn tower(&mut self) -> Result<Expression> {
        let base = self.postfix()?;
        if !self.is('^') {
            return Ok(base);
        }
        let place = self.place();
        let mut levels = vec![base];
        while self.take('^') {
            if levels.len() > 1 {
                self.clues.tower = self.clues.tower.or(Some(place));
            }
            levels.push(if self.is_sign() {
                self.signed_exponent()?
            } else {
                self.postfix()?
            });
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
            let form = if is_indexable && self.take('(') {
                Form::Apply(Box::new(operand), self.arguments()?.into())
            } else if is_indexable && self.take('[') {
                let index = self.argument()?;
                if self.is(',') {
                    return Err(self.fault(
                        "index a matrix as m(i,j); before an interval, write `in` or an operator",
                    ));
                }
                self.expect(']')?;
                Form::Offset(Box::new(operand), Box::new(index))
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
        let mut arguments = vec![self.argument()?];
        while self.take(',') {
            arguments.push(self.argument()?);
        }
        self.expect(')')?;
        Ok(arguments)
    }

    fn argument(&mut self) -> Result<Argument> {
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
        let last = self.expression()?;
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
            (Kind::Number, text) => self.leaf(Form::Number(text.chars().map(plain).collect())),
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
                let operand = self.expression()?;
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
            return Ok(first);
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
