//! Calls of `if`, and their conditions. What a constant condition rules out is never evaluated.

use super::builtin::not_complex;
use super::call::plain;
use super::evaluator::Evaluator;
use crate::algebra::{Id, ONE, ZERO};
use crate::error::{Fault, Result, quote};
use crate::syntax::{Argument, Comparison, Condition, Form};

impl<'a> Evaluator<'a> {
    /// There are three arguments. `name` is for messages.
    pub(super) fn choice(&mut self, name: &str, arguments: &'a [Argument]) -> Result<Id> {
        let first = plain(&arguments[0])?;
        let Form::Condition(condition) = &first.form else {
            let message = format!(
                "the first argument of {} is a comparison, such as x < 1",
                quote(name)
            );
            return Err(Fault::new(message).at(first.place));
        };
        let (then, otherwise) = (plain(&arguments[1])?, plain(&arguments[2])?);
        match self.switch(condition)? {
            ONE => self.scalar(then),
            ZERO => self.scalar(otherwise),
            switch => {
                let (then, otherwise) = (self.scalar(then)?, self.scalar(otherwise)?);
                if self.is_complex_valued(then) || self.is_complex_valued(otherwise) {
                    return Err(not_complex(&quote(name)));
                }
                self.graph.choose(switch, then, otherwise)
            }
        }
    }

    /// A term that is 1 where the condition holds, and 0 elsewhere.
    fn switch(&mut self, condition: &'a Condition) -> Result<Id> {
        match condition {
            Condition::Chain(first, links) => {
                let (mut left, mut all) = (self.scalar(first)?, ONE);
                for (comparison, right) in links {
                    let right = self.scalar(right)?;
                    let holds = self.comparison(left, *comparison, right)?;
                    (left, all) = (right, self.graph.only_if(all, holds)?);
                }
                Ok(all)
            }
            Condition::Not(inner) => {
                let switch = self.switch(inner)?;
                self.graph.opposite(switch)
            }
            Condition::All(parts) => self.all(parts, false),
            Condition::Any(parts) => {
                let none = self.all(parts, true)?;
                self.graph.opposite(none)
            }
        }
    }

    /// The switch for all parts to hold, or all to fail. One need only be defined where the earlier
    /// ones leave the matter open.
    fn all(&mut self, parts: &'a [Condition], is_failing: bool) -> Result<Id> {
        let mut all = ONE;
        for part in parts {
            if all == ZERO {
                break;
            }
            let holds = self.switch(part)?;
            let next = if is_failing {
                self.graph.opposite(holds)?
            } else {
                holds
            };
            all = self.graph.only_if(all, next)?;
        }
        Ok(all)
    }

    fn comparison(&mut self, left: Id, comparison: Comparison, right: Id) -> Result<Id> {
        use Comparison::*;
        if self.is_complex_valued(left) || self.is_complex_valued(right) {
            return Err(not_complex("a comparison"));
        }
        let lead = match comparison {
            Greater | AtMost | Equal | Unequal => self.graph.difference(left, right)?,
            Less | AtLeast => self.graph.difference(right, left)?,
        };
        let differs = match comparison {
            Equal | Unequal => self.graph.is_nonzero(lead)?,
            Greater | AtMost | Less | AtLeast => self.graph.is_positive(lead)?,
        };
        match comparison {
            Greater | Less | Unequal => Ok(differs),
            AtMost | AtLeast | Equal => self.graph.opposite(differs),
        }
    }
}
