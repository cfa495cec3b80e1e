//! Claims: constraints as in a system, or comparisons that `and`, `or` and `not` join.

use super::cursor::Cursor;
use super::token::Kind;
use super::tree::{Claim, Item, Relation};
use super::vocabulary::is_keyword;
use crate::error::{Fault, Result};

impl Cursor<'_> {
    /// `claims` is not reserved, so it is a heading only where a name would make no sense.
    pub fn is_heading_of_claims(&self) -> bool {
        if !self.is_word("claims") {
            return false;
        }
        let (this, next) = (self.token(self.position), self.token(self.position + 1));
        let between = &self.source_text()[this.end as usize..next.start as usize];
        let word = self.text_of(next);
        match next.kind {
            Kind::Word => !is_keyword(word) || matches!(word, "pi" | "π" | "for"),
            Kind::Name | Kind::Quoted | Kind::Qualified | Kind::Number => true,
            Kind::Sign(':') => self.ahead(2) != Kind::Sign('['),
            Kind::Sign(sign) => between.contains('\n') && "(+-|√".contains(sign),
            Kind::Superscript | Kind::End => false,
        }
    }

    pub fn claim_or_loop(&mut self) -> Result<Item> {
        if self.is_word("for") {
            return self.repetition(Cursor::claim_or_loop);
        }
        let place = self.place();
        if self.is_condition_ahead() {
            return Ok(Item::Claim(place, Claim::Condition(self.condition()?)));
        }
        let constraint = self.constraint()?;
        if constraint.relation == Relation::Bare {
            let message = "a claim compares, with `<`, `<=`, `=`, `!=`, `>=`, `>` or `in`";
            return Err(Fault::new(message).at(place));
        }
        Ok(Item::Claim(place, Claim::Constraint(constraint)))
    }

    fn is_condition_ahead(&mut self) -> bool {
        self.finds_ahead(|cursor| cursor.is('≠') || cursor.is_any_connective())
    }
}
