//! Products with no sign between their factors, as in `3x`, `2(x+1)` and `sin(x) cos(y)`.
//!
//! One is read only if it has a single meaning. Where it has two, the message gives both.

use super::cursor::Cursor;
use super::token::{Kind, Token};
use super::tree::{Expression, Form};
use super::vocabulary::is_keyword;
use crate::error::{Fault, Result, quote};
use crate::functions;

/// Words that are operators in other languages.
const OPERATORS: [&str; 9] = ["mod", "div", "rem", "and", "or", "xor", "not", "if", "else"];

/// A longer name before another operand may be a function that we do not know, as in `logit x`.
const LONGEST_PLAIN_FACTOR: usize = 2;
const GREEK: &str = "alpha beta delta epsilon eta theta kappa lambda rho sigma tau phi chi omega";

/// The factor before the cursor.
pub struct Factor<'a> {
    pub expression: &'a Expression,
    pub divides: bool,
    /// The positions of the first token of the product, and of this factor.
    pub starts: [usize; 2],
}

impl Cursor<'_> {
    /// Whether the token here starts a further factor, although no `*` comes before it.
    pub fn is_beside_factor(&self) -> bool {
        let (previous, next) = (self.token(self.position - 1), self.token(self.position));
        let (left, right) = (self.text_of(previous), self.text_of(next));
        let is_word = |token: Token| matches!(token.kind, Kind::Word | Kind::Name);
        let is_pi = |text: &str| matches!(text, "pi" | "π");
        let starts_factor = match next.kind {
            Kind::Word | Kind::Name if is_keyword(right) => is_pi(right),
            Kind::Word | Kind::Name => !is_operator(right),
            Kind::Quoted | Kind::Qualified | Kind::Sign('(') => true,
            Kind::Sign('|') => self.open_bars == 0,
            // `x 2` and `(x+1)2` are more often a power that has lost its place.
            Kind::Number | Kind::Superscript | Kind::Sign(_) | Kind::End => false,
        };
        let is_plain = left.chars().count() <= LONGEST_PLAIN_FACTOR
            || GREEK.split(' ').any(|it| it.eq_ignore_ascii_case(left));
        let may_be_call = is_word(previous) && (!is_plain || is_function(left));
        starts_factor
            && !may_be_call
            && self.ends_at_juxtaposition != Some(self.nesting)
            && !self.gap().contains('\n')
    }

    /// What lies between the token here and the one before it.
    pub fn gap(&self) -> &str {
        let (previous, next) = (self.token(self.position - 1), self.token(self.position));
        &self.source_text()[previous.end.min(next.start) as usize..next.start as usize]
    }

    /// Reads an expression that another operand may follow, as the end of a loop's count is
    /// followed by its body.
    pub fn expression_before_operand(&mut self) -> Result<Expression> {
        let outer = self.ends_at_juxtaposition.replace(self.nesting + 1);
        let expression = self.expression();
        self.ends_at_juxtaposition = outer;
        expression
    }

    /// Reads the factor that stands beside the one given.
    pub fn factor_beside(&mut self, before: &Factor) -> Result<Expression> {
        self.refuse_one_number()?;
        let (place, start, is_spaced) = (self.place(), self.position, !self.gap().is_empty());
        let factor = self.tower()?;
        let [first, last] = before.starts;
        let right = self.text_between(start, self.position);
        let readings = if self.has_open_exponent(before.expression, start, is_spaced) {
            let caret = self.last_caret(last, start);
            let base = self.text_between(last, caret + 1);
            let exponent = self.text_between(caret + 1, start);
            [
                format!("{base}{exponent}*{right}"),
                format!("{base}({exponent}*{right})"),
            ]
        } else if before.divides {
            let dividend = self.text_between(first, last);
            let divisor = self.text_between(last, start);
            [
                format!("({dividend}{divisor})*{right}"),
                format!("{dividend}({divisor}*{right})"),
            ]
        } else {
            return Ok(factor);
        };
        Err(two_readings(readings).at(place))
    }

    /// Whether the factor is a power whose exponent could go on. That of `x^2 y` does not, as that
    /// is how Mathematica prints a product, and neither does that of `x²y` or `x^(1/2)y`.
    fn has_open_exponent(&self, factor: &Expression, end: usize, is_spaced: bool) -> bool {
        let levels = match &factor.form {
            Form::Negation(operand) | Form::Entrywise(operand) => {
                return self.has_open_exponent(operand, end, is_spaced);
            }
            Form::Tower(levels) => levels,
            _ => return false,
        };
        let start = (0..end)
            .rev()
            .find(|&at| self.token(at).start <= factor.place.offset);
        let caret = start.unwrap_or(0);
        // A power in parentheses, or with a raised exponent, has its place elsewhere than at a `^`.
        if !self.is_caret(caret) || self.depth_between(caret, end) != Some(0) {
            return false;
        }
        let caret = self.last_caret(caret, end);
        let is_euler = matches!(&levels[0].form, Form::Name(name) if matches!(&**name, "e" | "E"));
        match self.token(caret + 1).kind {
            Kind::Sign('(') => false,
            Kind::Number => !is_spaced || is_euler,
            _ => true,
        }
    }

    fn is_caret(&self, position: usize) -> bool {
        matches!(self.token(position).kind, Kind::Sign('^' | '⊕'))
    }

    /// The last `^` among these tokens that no bracket of theirs encloses.
    fn last_caret(&self, start: usize, end: usize) -> usize {
        let mut depth = 0;
        let is_outermost = |&at: &usize| {
            depth -= nesting_of(self.token(at));
            depth == 0 && self.is_caret(at)
        };
        (start..end).rev().find(is_outermost).unwrap_or(start)
    }

    /// How many brackets these tokens leave open, unless they close one that they did not open.
    fn depth_between(&self, start: usize, end: usize) -> Option<u32> {
        (start..end).try_fold(0u32, |depth, at| {
            depth.checked_add_signed(nesting_of(self.token(at)))
        })
    }

    fn text_between(&self, start: usize, end: usize) -> &str {
        &self.source_text()[self.token(start).start as usize..self.token(end - 1).end as usize]
    }

    /// Other languages write one number as `1.5D0`, `1d-3` or `0x1F`, and physicists as `1.52(3)`.
    fn refuse_one_number(&self) -> Result<()> {
        let previous = self.token(self.position - 1);
        if previous.kind != Kind::Number || !self.gap().is_empty() {
            return Ok(());
        }
        let (number, word) = (self.text_of(previous), self.text());
        let mut letters = word.chars();
        let (first, second) = (letters.next(), letters.next());
        let length = if matches!(self.ahead(1), Kind::Sign('+' | '-')) && second.is_none() {
            let is_tight = self.token(self.position + 2).start == previous.end + 2;
            if is_tight && self.ahead(2) == Kind::Number {
                3
            } else {
                0
            }
        } else {
            usize::from(second.is_some_and(|c| c.is_ascii_digit()))
        };
        let is_uncertainty = number.contains('.')
            && [self.ahead(1), self.ahead(2)] == [Kind::Number, Kind::Sign(')')];
        let readings = match first {
            Some('d' | 'D') if length > 0 => {
                let rest = self.text_between(self.position, self.position + length);
                [
                    format!("{number}*{rest}"),
                    format!("{number}e{}", &rest[1..]),
                ]
            }
            Some('(') if is_uncertainty => {
                let rest = self.text_between(self.position, self.position + 3);
                [format!("{number}*{rest}"), number.to_owned()]
            }
            Some('x' | 'X' | 'b' | 'o') if number == "0" && second.is_some() => {
                return Err(self.unsupported("numbers in another base; write a decimal"));
            }
            Some('_') => return Err(self.fault("a `_` in a number stands between two digits")),
            _ => return Ok(()),
        };
        Err(two_readings(readings).at(self.place()))
    }
}

pub fn two_readings([one, other]: [String; 2]) -> Fault {
    let [one, other] = [one, other].map(|reading| quote(&reading));
    Fault::new(format!("this has two readings; write {one} or {other}"))
}

fn nesting_of(token: Token) -> i32 {
    match token.kind {
        Kind::Sign('(' | '[') => 1,
        Kind::Sign(')' | ']') => -1,
        _ => 0,
    }
}

pub fn is_operator(word: &str) -> bool {
    OPERATORS.iter().any(|it| it.eq_ignore_ascii_case(word))
}

pub fn is_function(name: &str) -> bool {
    functions::is_builtin(name) || functions::advice(name).is_some()
}
