//! Equations and inequalities: `a = b`, `0 < x <= 5`, `e in [a,b]`, and a bare expression for `= 0`.

use super::cursor::Cursor;
use super::token::Kind;
use super::tree::{Constraint, Expression, Relation};
use crate::error::{Result, quote};

impl Cursor<'_> {
    pub fn constraint(&mut self) -> Result<Constraint> {
        let is_special = self.is_word("table") || self.is_word("piecewise");
        if is_special && (2..6).any(|distance| self.ahead(distance) == Kind::Sign('{')) {
            return Err(self.unsupported(&format!("{} constraints", quote(self.text()))));
        }
        if self.is_word("integer") && self.ahead(1) == Kind::Sign('(') {
            return Err(self.unsupported("`integer` constraints"));
        }
        let is_enclosed = self.is_enclosed_constraint() && self.take('(');
        let left = self.expression()?;
        let Some(relation) = self.relation() else {
            return self.bare(left);
        };
        self.clues.minibex.equals |= relation == Relation::Assign;
        self.clues.realpaver.equals |= relation == Relation::Equal;
        let right = self.right_side()?;
        let mut further = Vec::new();
        while let Some(next) = self.relation() {
            if !relation.runs_with(next) {
                return Err(self.fault(
                    "only inequalities of one direction make a chain, as in 0 < x <= 5; write two constraints, with `;` between them",
                ));
            }
            further.push((next, self.right_side()?));
        }
        if is_enclosed {
            self.expect(')')?;
        }
        if self.is('→') {
            return Err(self.unsupported("conditional constraints (`->`)"));
        }
        Ok(Constraint {
            left,
            relation,
            right,
            further,
        })
    }

    /// What follows the relation here.
    fn right_side(&mut self) -> Result<Expression> {
        self.advance();
        if self.is('<') || self.is('>') {
            return Err(self.fault(
                "write an inequality with `<=`, `>=`, `<` or `>`, and an interval as [a,b]",
            ));
        }
        self.expression()
    }

    /// An expression that no relation follows.
    fn bare(&mut self, left: Expression) -> Result<Constraint> {
        // `x = 0,5*y` must not become two equations.
        if let Some(fault) = self.decimal_comma() {
            return Err(fault);
        }
        match self.kind() {
            Kind::Sign(')') => Err(self.fault("this `)` closes nothing")),
            _ if self.is(';') || self.is(',') || self.ends_list() => Ok(Constraint {
                relation: Relation::Bare,
                ..Constraint::zero(left)
            }),
            _ => Err(self.expected("an operator, `=`, `<=`, `>=`, `<`, `>` or `in`")),
        }
    }

    pub fn relation(&self) -> Option<Relation> {
        Some(match self.kind() {
            Kind::Sign('=') => Relation::Assign,
            Kind::Sign('≠') => Relation::Unequal,
            Kind::Sign('≡') => Relation::Equal,
            Kind::Sign(sign @ ('<' | '≤')) => Relation::Less {
                strict: sign == '<',
            },
            Kind::Sign(sign @ ('>' | '≥')) => Relation::Greater {
                strict: sign == '>',
            },
            _ if self.is('∈') || self.is_word("in") => Relation::In,
            _ => return None,
        })
    }

    /// Whether the parenthesis here holds a whole constraint, as in `(x = 1);`.
    fn is_enclosed_constraint(&mut self) -> bool {
        let (start, mut depth) = (self.position, 0);
        let mut has_relation = false;
        while self.kind() != Kind::End && (depth > 0 || self.position == start && self.is('(')) {
            depth += i32::from(self.is('(')) - i32::from(self.is(')'));
            has_relation |= depth == 1 && self.relation().is_some();
            self.advance();
        }
        self.position = start;
        has_relation && depth == 0
    }
}
