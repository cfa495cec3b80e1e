//! The message for a token that does not belong where it stands.
//!
//! A hint is given only if following it cannot change the mathematics.

use super::cursor::Cursor;
use super::juxtaposition::{is_function, is_operator};
use super::token::Kind;
use crate::error::{Fault, Result, quote};

/// How many tokens back the cause of a fault is looked for.
const REACH: usize = 200;

impl Cursor<'_> {
    pub fn expect(&mut self, sign: char) -> Result<()> {
        if self.take(sign) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{sign}`")))
        }
    }

    pub fn expected(&self, what: &str) -> Fault {
        if let Some(fault) = self.decimal_comma().or_else(|| self.juxtaposition()) {
            return fault;
        }
        match self.kind() {
            Kind::End => self.fault(format!("expected {what}, but the text ends here")),
            _ => self.fault(format!("expected {what}, found {}", quote(self.text()))),
        }
    }

    /// For the parenthesis at that position, whose `)` is not where the cursor stands.
    pub fn unclosed(&self, opening: usize) -> Fault {
        let mut depth = 0;
        for index in opening.. {
            match self.token(index).kind {
                Kind::Sign('(') => depth += 1,
                Kind::Sign(')') if depth == 1 => return self.expected("an operator or `)`"),
                Kind::Sign(')') => depth -= 1,
                Kind::End => break,
                _ => {}
            }
        }
        let line = self.line_from(self.token(opening));
        let message = if line.matches(')').count() >= line.matches('(').count() {
            "the formula ends, or a comment starts, before the `)` of this `(`"
        } else {
            "this `(` is never closed; add a `)`"
        };
        Fault::new(message).at(self.place_of(self.token(opening)))
    }

    /// Digits on both sides of a comma, at or shortly before a fault, and not inside closed brackets.
    pub fn decimal_comma(&self) -> Option<Fault> {
        let mut depth = 0;
        for index in (1..=self.position).rev().take(REACH) {
            let is_earlier = index < self.position;
            match self.token(index).kind {
                Kind::Sign(')' | ']') if is_earlier => depth += 1,
                Kind::Sign('(' | '[') if is_earlier && depth > 0 => depth -= 1,
                Kind::Sign(';' | '[' | '=' | '≡') if is_earlier && depth == 0 => return None,
                Kind::Sign(',') if depth == 0 && self.may_be_decimal_comma(index) => {
                    let [before, after] = [index - 1, index + 1].map(|at| self.token(at));
                    let number = format!("{},{}", self.text_of(before), self.text_of(after));
                    let message = format!(
                        "{} looks like a number with a comma in it; write decimals with a point, as in 1.5, and thousands with no separator",
                        quote(&number),
                    );
                    return Some(Fault::new(message).at(self.place_of(self.token(index))));
                }
                Kind::Sign(',') if depth == 0 && is_earlier => return None,
                _ => {}
            }
        }
        None
    }

    fn may_be_decimal_comma(&self, index: usize) -> bool {
        let [whole, comma, fraction] = [index - 1, index, index + 1].map(|at| self.token(at));
        let is_tight = [whole.kind, fraction.kind] == [Kind::Number; 2]
            && whole.end == comma.start
            && comma.end == fraction.start;
        // In `[0,1` and in `max(0,1` the comma has a job of its own.
        let is_first_end =
            (2..=3).any(|back| index >= back && self.token(index - back).kind == Kind::Sign('['));
        is_tight && !is_first_end && !self.is_in_call(index)
    }

    /// Whether the innermost parenthesis around a token follows a name.
    fn is_in_call(&self, index: usize) -> bool {
        let mut depth = 0;
        for at in (1..index).rev().take(REACH) {
            match self.token(at).kind {
                Kind::Sign(')') => depth += 1,
                Kind::Sign('(') if depth > 0 => depth -= 1,
                Kind::Sign('(') => return self.token(at - 1).is_word(),
                _ => {}
            }
        }
        false
    }

    /// Two operands with nothing between them.
    fn juxtaposition(&self) -> Option<Fault> {
        let previous = self.token(self.position.checked_sub(1)?);
        let next = self.token(self.position);
        if !previous.ends_operand(self.source_text()) || !next.starts_operand(self.source_text()) {
            return None;
        }
        let [left, right] = [previous, next].map(|token| quote(self.text_of(token)));
        let between = &self.source_text()[previous.end as usize..next.start as usize];
        let message = if between.contains('\n') {
            "a `;` or an operator is missing at the end of the line before this one".to_owned()
        } else if [previous.kind, next.kind] == [Kind::Number; 2] {
            format!(
                "{left} and {right} stand side by side; a number has no spaces and at most one point"
            )
        } else if previous.is_word() && is_function(self.text_of(previous)) {
            format!("the function {left} needs parentheses around its argument")
        } else if is_operator(self.text_of(next)) {
            format!("not supported: the operator {right}")
        } else {
            format!("an operator is missing between {left} and {right}")
        };
        Some(self.fault(message))
    }
}
