//! From a claim to its denials, the systems of constraints that must have no solution.
//!
//! They are the disjunctive normal form of its negation. Unlike the condition of an `if`, a claim has
//! every one of its terms evaluated, since all must be defined.

use super::denial::Denial;
use super::evaluator::Evaluator;
use crate::algebra::Id;
use crate::error::{Fault, Result};
use crate::limits::MAX_DENIALS;
use crate::syntax::{Claim, Comparison, Condition};
use std::mem::{replace, take};

fn admit(count: usize) -> Result<()> {
    if count > MAX_DENIALS {
        return Err(Fault::limit(format!(
            "with its `and` and `or` multiplied out, the claim has more than {MAX_DENIALS} parts"
        )));
    }
    Ok(())
}

impl<'a> Evaluator<'a> {
    pub(super) fn claim(&mut self, claim: &'a Claim) -> Result<()> {
        if self.is_complex {
            return Err(Fault::unsupported("claims about complex numbers"));
        }
        let denials = match claim {
            Claim::Condition(condition) => self.cases(condition, false)?,
            Claim::Constraint(constraint) => {
                let assumed = (take(&mut self.equations), take(&mut self.inequalities));
                self.relations(constraint)?;
                let equations = replace(&mut self.equations, assumed.0);
                let inequalities = replace(&mut self.inequalities, assumed.1);
                self.opposites(&equations, &inequalities)?
            }
        };
        self.denials.extend(denials);
        admit(self.denials.len())
    }

    fn opposites(&mut self, equations: &[Id], inequalities: &[(Id, bool)]) -> Result<Vec<Denial>> {
        let mut denials = Vec::new();
        for &term in equations {
            denials.push(Denial::positive(term, true));
            denials.push(Denial::positive(self.graph.scale(-1, term)?, true));
        }
        for &(term, strict) in inequalities {
            denials.push(Denial::positive(self.graph.scale(-1, term)?, !strict));
        }
        Ok(denials)
    }

    /// The condition has this truth just where one of the results holds.
    fn cases(&mut self, condition: &'a Condition, truth: bool) -> Result<Vec<Denial>> {
        let mut parts = Vec::new();
        match condition {
            Condition::Not(inner) => return self.cases(inner, !truth),
            Condition::All(inner) | Condition::Any(inner) => {
                for part in inner {
                    parts.push(self.cases(part, truth)?);
                }
            }
            Condition::Chain(first, links) => {
                let mut left = self.scalar(first)?;
                for (comparison, right) in links {
                    let right = self.scalar(right)?;
                    parts.push(self.cases_of_comparison(left, *comparison, right, truth)?);
                    left = right;
                }
            }
        }
        let needs_all_parts = matches!(condition, Condition::Any(_)) != truth;
        if !needs_all_parts {
            admit(parts.iter().map(Vec::len).sum())?;
            return Ok(parts.concat());
        }
        let mut all = vec![Denial::default()];
        for part in parts {
            all = self.both(&all, &part)?;
        }
        Ok(all)
    }

    fn both(&mut self, firsts: &[Denial], seconds: &[Denial]) -> Result<Vec<Denial>> {
        admit(firsts.len() * seconds.len())?;
        let mut pairs = Vec::new();
        for first in firsts {
            for second in seconds {
                let mut pair = first.clone();
                pair.equations.extend(&second.equations);
                pair.inequalities.extend(&second.inequalities);
                self.graph.spend(pair.terms().count())?;
                pairs.push(pair);
            }
        }
        Ok(pairs)
    }

    fn cases_of_comparison(
        &mut self,
        left: Id,
        comparison: Comparison,
        right: Id,
        truth: bool,
    ) -> Result<Vec<Denial>> {
        use Comparison::*;
        let excess = self.graph.difference(left, right)?;
        let lack = self.graph.difference(right, left)?;
        if self.graph.facts(excess).has_imaginary_unit {
            return Err(Fault::unsupported("claims about complex numbers"));
        }
        Ok(match (comparison, truth) {
            (Equal, true) | (Unequal, false) => vec![Denial::zero(excess)],
            (Unequal, true) | (Equal, false) => {
                vec![Denial::positive(excess, true), Denial::positive(lack, true)]
            }
            (Greater, true) | (AtMost, false) => vec![Denial::positive(excess, true)],
            (AtLeast, true) | (Less, false) => vec![Denial::positive(excess, false)],
            (Less, true) | (AtLeast, false) => vec![Denial::positive(lack, true)],
            (AtMost, true) | (Greater, false) => vec![Denial::positive(lack, false)],
        })
    }
}
