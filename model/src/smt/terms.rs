//! A script's terms, in a few operators and with all names resolved. Each is kept once, so that what
//! `let` and `define-fun` share stays shared.

use super::partial::Partial;
use crate::error::{Fault, Place, Result};
use crate::limits::MAX_STEPS;
use indexmap::IndexSet;
use miranda_traces::{Binary, Function};
use std::collections::{HashMap, HashSet};
use std::{fmt, ops::Index};

/// The steps that a term costs, beside one for each operand.
const STEPS_OF_A_TERM: usize = 8;

/// A term's position. Operands have lower ones than their users.
pub type TermId = usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Sort {
    Real,
    Bool,
}

impl fmt::Display for Sort {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Sort::Real => "Real",
            Sort::Bool => "Bool",
        })
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Operator {
    /// A declared constant, by its position among those.
    Variable(usize, Sort),
    /// A parameter of the function that is being defined.
    Parameter(usize, Sort),
    /// Without a sign, as it was written.
    Number(Box<str>),
    Pi,
    Negation,
    Sum,
    Product,
    /// A function that is defined everywhere.
    Total(Function),
    /// `Min` or `Max`.
    Extreme(Binary),
    Partial(Partial),
    /// `ite` on reals.
    Choice,
    Less,
    /// Of two reals.
    Equal,
    Not,
    /// `and`, which is `true` without operands.
    All,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Term {
    pub operator: Operator,
    pub operands: Vec<TermId>,
}

struct Details {
    /// Where the term was first met.
    place: Place,
    has_parameter: bool,
}

#[derive(Default)]
pub struct Terms {
    terms: IndexSet<Term>,
    details: Vec<Details>,
    /// The result of each body with each list of arguments.
    calls: HashMap<(TermId, Vec<TermId>), TermId>,
    steps: usize,
}

impl Index<TermId> for Terms {
    type Output = Term;

    fn index(&self, id: TermId) -> &Term {
        &self.terms[id]
    }
}

impl Terms {
    pub fn count(&self) -> usize {
        self.terms.len()
    }

    pub fn place(&self, id: TermId) -> Place {
        self.details[id].place
    }

    pub fn has_parameter(&self, id: TermId) -> bool {
        self.details[id].has_parameter
    }

    pub fn sort(&self, id: TermId) -> Sort {
        match self[id].operator {
            Operator::Variable(_, sort) | Operator::Parameter(_, sort) => sort,
            Operator::Less | Operator::Equal | Operator::Not | Operator::All => Sort::Bool,
            Operator::Number(_) | Operator::Pi => Sort::Real,
            Operator::Negation | Operator::Sum | Operator::Product | Operator::Choice => Sort::Real,
            Operator::Total(_) | Operator::Extreme(_) | Operator::Partial(_) => Sort::Real,
        }
    }

    /// The operands have the sorts that the operator takes.
    pub fn add(&mut self, operator: Operator, operands: &[TermId], place: Place) -> Result<TermId> {
        self.steps += STEPS_OF_A_TERM + operands.len();
        if self.steps > MAX_STEPS {
            let message = format!("expanding the script's terms takes more than {MAX_STEPS} steps");
            return Err(Fault::limit(message).at(place));
        }
        let has_parameter = matches!(operator, Operator::Parameter(..))
            || operands.iter().any(|&id| self.has_parameter(id));
        let operands = operands.to_vec();
        let (id, is_new) = self.terms.insert_full(Term { operator, operands });
        if is_new {
            self.details.push(Details {
                place,
                has_parameter,
            });
        }
        Ok(id)
    }

    /// The terms that the roots need, operands first. What fails the test is left out, and not entered.
    pub fn below(&self, roots: &[TermId], test: impl Fn(TermId) -> bool) -> Vec<TermId> {
        let (mut seen, mut pending) = (HashSet::new(), roots.to_vec());
        while let Some(id) = pending.pop() {
            if test(id) && seen.insert(id) {
                pending.extend(&self[id].operands);
            }
        }
        let mut found = Vec::from_iter(seen);
        found.sort_unstable();
        found
    }

    /// A function's body, with the arguments in place of its parameters.
    pub fn call(&mut self, body: TermId, arguments: &[TermId], place: Place) -> Result<TermId> {
        let key = (body, arguments.to_vec());
        if let Some(&result) = self.calls.get(&key) {
            return Ok(result);
        }
        let mut images = HashMap::new();
        let image = |images: &HashMap<_, _>, id| images.get(&id).copied().unwrap_or(id);
        for id in self.below(&[body], |id| self.has_parameter(id)) {
            let Term { operator, operands } = self[id].clone();
            let operands = Vec::from_iter(operands.into_iter().map(|id| image(&images, id)));
            let result = match operator {
                Operator::Parameter(position, _) => arguments[position],
                _ => self.add(operator, &operands, place)?,
            };
            images.insert(id, result);
        }
        let result = image(&images, body);
        self.calls.insert(key, result);
        Ok(result)
    }

    /// Terms whose conjunction is that of the roots, each with the value that it must have.
    pub fn conjuncts(&self, roots: &[TermId]) -> Vec<(TermId, bool)> {
        let (mut seen, mut conjuncts) = (HashSet::new(), Vec::new());
        let mut pending = Vec::from_iter(roots.iter().rev().map(|&id| (id, true)));
        while let Some((id, holds)) = pending.pop() {
            if !seen.insert((id, holds)) {
                continue;
            }
            let Term { operator, operands } = &self[id];
            match operator {
                Operator::Not => pending.push((operands[0], !holds)),
                Operator::All if holds => {
                    pending.extend(operands.iter().rev().map(|&id| (id, true)))
                }
                _ => conjuncts.push((id, holds)),
            }
        }
        conjuncts
    }
}
