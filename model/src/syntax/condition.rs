//! The condition of `if`: comparisons, joined by `and`, `or` and `not`.

use super::cursor::Cursor;
use super::token::Kind;
use super::tree::{Argument, Comparison, Condition, Expression, Form};
use crate::error::Result;
use crate::functions::{self, Recipe};

/// Whether a call of this begins with a condition.
pub fn takes_condition(subject: &Expression) -> bool {
    let name = match &subject.form {
        Form::Name(name) => Some(&**name),
        Form::Qualified(path) => functions::unqualified(path),
        _ => None,
    };
    matches!(name.and_then(functions::find), Some(Recipe::Choice))
}

impl Cursor<'_> {
    /// A condition if there is one, since a vector may be called `if` too.
    pub fn condition_or_argument(&mut self) -> Result<Argument> {
        if !self.compares_ahead() {
            return self.argument();
        }
        let place = self.place();
        let form = Form::Condition(Box::new(self.condition()?));
        Ok(Argument::One(Expression { place, form }))
    }

    pub fn condition(&mut self) -> Result<Condition> {
        let conjunction = |cursor: &mut Self| cursor.joined("and", Cursor::clause, Condition::All);
        self.joined("or", conjunction, Condition::Any)
    }

    fn joined(
        &mut self,
        word: &str,
        part: fn(&mut Self) -> Result<Condition>,
        whole: fn(Vec<Condition>) -> Condition,
    ) -> Result<Condition> {
        let mut parts = vec![part(self)?];
        while self.is_connective(word) {
            self.advance();
            parts.push(part(self)?);
        }
        Ok(if parts.len() == 1 {
            parts.remove(0)
        } else {
            whole(parts)
        })
    }

    fn clause(&mut self) -> Result<Condition> {
        self.descend()?;
        let clause = if self.is_connective("not") {
            self.advance();
            Condition::Not(Box::new(self.clause()?))
        } else if self.is_enclosed_condition() {
            self.expect('(')?;
            let inner = self.condition()?;
            self.expect(')')?;
            inner
        } else {
            self.comparisons()?
        };
        self.nesting -= 1;
        Ok(clause)
    }

    fn comparisons(&mut self) -> Result<Condition> {
        let first = self.expression()?;
        let mut links = Vec::new();
        while let Some(comparison) = self.comparison() {
            self.advance();
            links.push((comparison, self.expression()?));
        }
        if links.is_empty() {
            return Err(self.expected("`<`, `<=`, `==`, `!=`, `>=` or `>`"));
        }
        Ok(Condition::Chain(first, links))
    }

    fn comparison(&self) -> Option<Comparison> {
        match self.kind() {
            Kind::Sign('<') => Some(Comparison::Less),
            Kind::Sign('≤') => Some(Comparison::AtMost),
            Kind::Sign('=' | '≡') => Some(Comparison::Equal),
            Kind::Sign('≠') => Some(Comparison::Unequal),
            Kind::Sign('≥') => Some(Comparison::AtLeast),
            Kind::Sign('>') => Some(Comparison::Greater),
            _ => None,
        }
    }

    fn is_connective(&self, word: &str) -> bool {
        matches!(self.kind(), Kind::Word | Kind::Name) && self.text().eq_ignore_ascii_case(word)
    }

    pub fn is_any_connective(&self) -> bool {
        let mut words = ["and", "or", "not"].into_iter();
        words.any(|word| self.is_connective(word))
    }

    fn is_enclosed_condition(&mut self) -> bool {
        let start = self.position;
        let is_enclosed = self.take('(') && self.compares_ahead();
        self.position = start;
        is_enclosed
    }

    fn compares_ahead(&mut self) -> bool {
        self.finds_ahead(|cursor| cursor.comparison().is_some())
    }

    /// Whether such a token comes before this argument or parenthesis ends, and not within a call.
    pub fn finds_ahead(&mut self, is_sought: fn(&Self) -> bool) -> bool {
        let start = self.position;
        // For each open bracket, whether it only groups.
        let mut brackets = Vec::new();
        let (mut calls, mut follows_name) = (0, false);
        let is_found = loop {
            match self.kind() {
                _ if calls == 0 && is_sought(self) => break true,
                Kind::End => break false,
                Kind::Sign(')' | ']' | ',' | ';') if brackets.is_empty() => break false,
                Kind::Sign('(' | '[') => {
                    brackets.push(!follows_name);
                    calls += usize::from(follows_name);
                }
                Kind::Sign(')' | ']') => calls -= usize::from(brackets.pop() == Some(false)),
                _ => {}
            }
            follows_name = matches!(self.kind(), Kind::Word | Kind::Name | Kind::Qualified)
                && !self.is_any_connective();
            self.advance();
        };
        self.position = start;
        is_found
    }
}
