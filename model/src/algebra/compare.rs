//! Comparing constants, by interval arithmetic.
//!
//! This finds mistakes, such as `[pi, 3]`. It also chooses a formula where a constant's sign
//! matters, as in `if(pi > 3, …)` or the complex `sqrt(1 - pi)`.

use super::graph::{Graph, Id, Term};
use crate::enclosure::Enclosure;
use crate::error::Result;
use crate::functions;
use miranda_traces::Function;
use rug::{Float, float::Constant};
use std::{cmp::Ordering, collections::HashMap};

const BITS: u32 = 256;
/// For the rare comparison that must not stay open.
pub const MOST_BITS: u32 = 4096;
/// The steps that an operation costs for each of its operands, at `BITS`.
const STEPS: usize = 50;

/// The terms that were tried, with `None` for those that have no enclosure.
type Known = HashMap<Id, Option<Enclosure>>;

impl Graph {
    /// The order of two terms, if both are constants and it can be told.
    pub fn compare(&mut self, left: Id, right: Id) -> Result<Option<Ordering>> {
        let mut known = std::mem::take(&mut self.enclosures);
        let order = self.compare_with(left, right, BITS, &mut known);
        self.enclosures = known;
        order
    }

    /// Whether this is a real constant that may be negative, and has a special function, for which
    /// there is no enclosure here.
    pub fn has_hidden_sign(&mut self, id: Id) -> Result<bool> {
        let facts = self.facts(id);
        if !facts.is_constant()
            || !facts.stays_real()
            || matches!(self[id], Term::Unary(Function::Abs, _))
        {
            return Ok(false);
        }
        let terms = self.below(id)?;
        Ok(terms
            .iter()
            .any(|&id| matches!(self[id], Term::Unary(Function::Special(_), _))))
    }

    /// As `compare`, with more bits where they are needed.
    pub fn compare_closely(&mut self, left: Id, right: Id) -> Result<Option<Ordering>> {
        match self.compare(left, right)? {
            None => self.compare_with(left, right, MOST_BITS, &mut Known::new()),
            order => Ok(order),
        }
    }

    /// The ends of an interval that holds the term, if it is a constant and they can be found.
    pub fn enclosure(&mut self, id: Id) -> Result<Option<[Float; 2]>> {
        let mut known = std::mem::take(&mut self.enclosures);
        let enclosed = self.enclose(id, BITS, &mut known);
        self.enclosures = known;
        enclosed?;
        Ok(self.enclosures[&id].clone().map(|it| [it.lower, it.upper]))
    }

    fn compare_with(
        &mut self,
        left: Id,
        right: Id,
        bits: u32,
        known: &mut Known,
    ) -> Result<Option<Ordering>> {
        if !self.facts(left).is_constant() || !self.facts(right).is_constant() {
            return Ok(None);
        }
        // What the two share cancels exactly.
        let difference = self.difference(left, right)?;
        if let Some(exact) = self.as_rational(difference) {
            return Ok(Some(exact.cmp0()));
        }
        self.enclose(difference, bits, known)?;
        Ok(match &known[&difference] {
            Some(value) if value.lower > 0 => Some(Ordering::Greater),
            Some(value) if value.upper < 0 => Some(Ordering::Less),
            _ => None,
        })
    }

    fn enclose(&mut self, root: Id, bits: u32, known: &mut Known) -> Result<()> {
        let steps = STEPS * (bits / BITS).pow(2) as usize;
        let mut pending = vec![(root, false)];
        while let Some((id, has_operands)) = pending.pop() {
            if has_operands {
                known.insert(id, enclose_term(&self[id], bits, known));
            } else if !known.contains_key(&id) {
                let operands = self[id].operands();
                self.spend(steps * (1 + operands.len()))?;
                pending.push((id, true));
                pending.extend(operands.into_iter().map(|operand| (operand, false)));
            }
        }
        Ok(())
    }
}

/// From the enclosures of its operands, which must have been tried.
pub fn enclose_term(term: &Term, bits: u32, known: &Known) -> Option<Enclosure> {
    let operand = |id: &Id| known[id].as_ref();
    match term {
        Term::Unknown(_) | Term::Parameter(_) | Term::ImaginaryUnit => None,
        Term::Pi => Enclosure::of(bits, Constant::Pi),
        Term::Sum(constant, summands) => {
            let mut total = Enclosure::of(bits, constant)?;
            for (coefficient, id) in summands {
                total = total.plus(&Enclosure::of(bits, coefficient)?.times(operand(id)?)?)?;
            }
            Some(total)
        }
        Term::Product(factors) => factors
            .iter()
            .try_fold(Enclosure::of(bits, 1)?, |total, id| {
                total.times(operand(id)?)
            }),
        Term::Power(base, exponent) => operand(base)?.power(*exponent),
        Term::Unary(function, id) => functions::unary(*function).enclosure(operand(id)?),
        Term::Binary(operation, left, right) => {
            (functions::binary(*operation).enclose)(operand(left)?, operand(right)?)
        }
    }
}
