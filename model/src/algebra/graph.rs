//! The store of terms: each is kept once, with what is known about it.

use crate::enclosure::Enclosure;
use crate::error::{Fault, Result};
use crate::functions::{self, PairDomain};
use crate::limits::MAX_STEPS;
use indexmap::IndexSet;
use miranda_traces::{Binary, Function};
use rug::Rational;
use std::{collections::HashMap, ops::Index};

/// A term's position in its graph. Operands have lower ones than their users.
pub type Id = usize;

pub const ZERO: Id = 0;
pub const ONE: Id = 1;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Term {
    Unknown(usize),
    Parameter(usize),
    ImaginaryUnit,
    Pi,
    /// Sorted by id. No summand is a sum, and a lone summand is never the whole.
    Sum(Rational, Vec<(Rational, Id)>),
    /// Two or more factors, sorted by id. None is a product, a rational or a multiple of one term.
    Product(Vec<Id>),
    Power(Id, i32),
    Unary(Function, Id),
    Binary(Binary, Id, Id),
}

impl Term {
    pub fn operands(&self) -> Vec<Id> {
        match self {
            Term::Unknown(_) | Term::Parameter(_) | Term::ImaginaryUnit | Term::Pi => Vec::new(),
            Term::Sum(_, summands) => summands.iter().map(|summand| summand.1).collect(),
            Term::Product(factors) => factors.clone(),
            Term::Power(operand, _) | Term::Unary(_, operand) => vec![*operand],
            Term::Binary(_, left, right) => vec![*left, *right],
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Facts {
    pub has_unknown: bool,
    pub has_parameter: bool,
    pub has_imaginary_unit: bool,
    /// Whether the term may be undefined somewhere.
    pub is_partial: bool,
}

impl Facts {
    /// Whether the term is one real number.
    pub fn is_constant(self) -> bool {
        self.stays_real() && !self.has_parameter
    }

    /// Whether the term is real even when the unknowns are complex.
    pub fn stays_real(self) -> bool {
        !self.has_unknown && !self.has_imaginary_unit
    }
}

pub struct Graph {
    terms: IndexSet<Term>,
    facts: Vec<Facts>,
    /// Filled on demand. A constant that cannot be enclosed has `None`.
    pub(super) enclosures: HashMap<Id, Option<Enclosure>>,
    steps: usize,
}

impl Index<Id> for Graph {
    type Output = Term;

    fn index(&self, id: Id) -> &Term {
        &self.terms[id]
    }
}

impl Graph {
    pub fn new() -> Graph {
        let terms = [0, 1].map(|value| Term::Sum(value.into(), Vec::new()));
        Graph {
            terms: terms.into(),
            facts: vec![Facts::default(); 2],
            enclosures: HashMap::new(),
            steps: 0,
        }
    }

    pub fn size(&self) -> usize {
        self.terms.len()
    }

    pub fn facts(&self, id: Id) -> Facts {
        self.facts[id]
    }

    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps > MAX_STEPS {
            return Err(Fault::limit(format!(
                "expanding the loops, functions and constants takes more than {MAX_STEPS} steps"
            )));
        }
        Ok(())
    }

    /// The id of a term that is already in normal form.
    pub fn intern(&mut self, term: Term) -> Result<Id> {
        let (id, is_new) = self.terms.insert_full(term);
        if is_new {
            let operands = self[id].operands();
            let facts = self.find_facts(&self[id], &operands);
            self.facts.push(facts);
            self.spend(6 + 3 * operands.len())?;
        }
        self.spend(1)?;
        Ok(id)
    }

    fn find_facts(&self, term: &Term, operands: &[Id]) -> Facts {
        let any =
            |test: fn(Facts) -> bool| operands.iter().any(|&operand| test(self.facts[operand]));
        Facts {
            has_unknown: matches!(term, Term::Unknown(_)) || any(|facts| facts.has_unknown),
            has_parameter: matches!(term, Term::Parameter(_)) || any(|facts| facts.has_parameter),
            has_imaginary_unit: *term == Term::ImaginaryUnit
                || any(|facts| facts.has_imaginary_unit),
            is_partial: self.restricts_domain(term, operands) || any(|facts| facts.is_partial),
        }
    }

    pub(super) fn restricts_domain(&self, term: &Term, operands: &[Id]) -> bool {
        // Rational operands were checked exactly when the term was made.
        if operands
            .iter()
            .all(|&operand| self.as_rational(operand).is_some())
        {
            return false;
        }
        match *term {
            Term::Power(base, exponent) => exponent < 0 && self[base] != Term::Pi,
            Term::Unary(function, operand) => {
                let domain = functions::unary(function).domain;
                let is_safe = domain.is_half_line_from_zero() && self[operand] == Term::Pi;
                !domain.is_everywhere() && !is_safe
            }
            Term::Binary(operation, ..) => {
                functions::binary(operation).domain != PairDomain::Everywhere
            }
            Term::Unknown(_) | Term::Parameter(_) | Term::ImaginaryUnit | Term::Pi => false,
            Term::Sum(..) | Term::Product(_) => false,
        }
    }

    /// Whether each term is needed by one of the roots.
    pub fn reachable(&self, roots: impl IntoIterator<Item = Id>) -> Vec<bool> {
        let mut is_needed = vec![false; self.size()];
        let mut pending: Vec<Id> = roots.into_iter().collect();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut is_needed[id], true) {
                pending.extend(self[id].operands());
            }
        }
        is_needed
    }
}
