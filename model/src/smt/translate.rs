//! From a script's terms to expressions and formulas.
//!
//! As an expression, `ite` is the sum of its branches, each times a switch. That is hard to reason
//! about, so a comparison of terms with `ite` becomes a formula, with an atom for each **case**.

use super::facts::Facts;
use super::formula::{Formula, Formulas};
use super::partial::Application;
use super::signs::Signs;
use super::terms::{Operator, Sort, TermId, Terms};
use crate::algebra::{Id, Term};
use crate::error::Result;
use std::collections::HashMap;

/// Each `ite` may double the cases. A term with more is only an expression.
const MOST_CASES: usize = 32;

/// A condition, and a term's real and Boolean operands where it holds.
type Case = (Formula, Vec<Id>, Vec<Formula>);

#[derive(Clone, Copy)]
pub enum Value {
    Real(Id),
    Bool(Formula),
}

/// Gives a value to a term that applies a function, perhaps outside its domain. `None` puts the
/// term off.
pub type Open<'o> = dyn FnMut(&mut Translator, TermId, Application) -> Result<Option<Id>> + 'o;

pub struct Translator<'t> {
    pub terms: &'t Terms,
    pub formulas: Formulas,
    pub facts: Facts,
    /// The expression of each declared constant. One of sort Bool is true where that is positive.
    pub variables: Vec<Id>,
    /// Whether a comparison that the facts decide becomes `true` or `false`.
    pub decides: bool,
    values: Vec<Option<Value>>,
    /// For real terms with `ite`: conditions that cover all points, and the value under each.
    cases: HashMap<TermId, Vec<(Formula, Id)>>,
}

impl<'t> Translator<'t> {
    pub fn new(terms: &'t Terms) -> Translator<'t> {
        Translator {
            terms,
            formulas: Formulas::new(),
            facts: Facts::default(),
            variables: Vec::new(),
            decides: false,
            values: vec![None; terms.count()],
            cases: HashMap::new(),
        }
    }

    /// `None` if the term has not been translated.
    pub fn value(&self, term: TermId) -> Option<Value> {
        self.values[term]
    }

    pub fn assert(&mut self, formula: Formula) {
        self.facts.assert(&self.formulas, formula);
    }

    /// Translates all terms that the roots need, but for those that `open` puts off and their users.
    pub fn translate(&mut self, roots: &[TermId], open: &mut Open) -> Result<()> {
        for term in self.terms.below(roots, |term| self.values[term].is_none()) {
            let value = self.translate_one(term, open);
            self.values[term] = value.map_err(|fault| fault.at(self.terms.place(term)))?;
        }
        Ok(())
    }

    fn translate_one(&mut self, term: TermId, open: &mut Open) -> Result<Option<Value>> {
        let (mut reals, mut bools) = (Vec::new(), Vec::new());
        for &operand in &self.terms[term].operands {
            match self.values[operand] {
                Some(Value::Real(id)) => reals.push(id),
                Some(Value::Bool(formula)) => bools.push(formula),
                None => return Ok(None),
            }
        }
        match self.terms[term].operator {
            Operator::Partial(function) => {
                let application = Application {
                    function,
                    arguments: reals,
                };
                match application.direct(&mut self.formulas, &mut self.facts)? {
                    Some(value) => Ok(Some(Value::Real(value))),
                    None => Ok(open(self, term, application)?.map(Value::Real)),
                }
            }
            _ => self.by_cases(term, &reals, &bools).map(Some),
        }
    }

    /// The value of a term. A comparison is made in each case of its operands, and a real term
    /// keeps its cases for that.
    fn by_cases(&mut self, term: TermId, reals: &[Id], bools: &[Formula]) -> Result<Value> {
        let (mut values, mut truths) = (Vec::new(), Vec::new());
        for (condition, reals, bools) in self.split(term, reals, bools)? {
            match self.operate(term, &reals, &bools)? {
                Value::Real(value) => values.push((condition, value)),
                Value::Bool(truth) => truths.push(self.formulas.all(&[condition, truth])?),
            }
        }
        if !truths.is_empty() {
            return self.formulas.any(&truths).map(Value::Bool);
        }
        if !values.is_empty() {
            self.cases.insert(term, values);
        }
        self.operate(term, reals, bools)
    }

    /// Conditions of which one holds at every point, each with the operands' values there. There
    /// are none if the term has no `ite` in it, or too many.
    fn split(&mut self, term: TermId, reals: &[Id], bools: &[Formula]) -> Result<Vec<Case>> {
        let terms = self.terms;
        let operands = &terms[term].operands;
        let mut split = Vec::new();
        if terms[term].operator == Operator::Choice {
            for (branch, holds) in [(0, true), (1, false)] {
                let taken = if holds { bools[0] } else { !bools[0] };
                for (condition, value) in self.cases_of(operands[1 + branch], reals[branch]) {
                    let condition = self.formulas.all(&[taken, condition])?;
                    split.push((condition, vec![value; 2], vec![Formula::TRUE]));
                }
            }
        } else if operands.iter().any(|it| self.cases.contains_key(it)) {
            split.push((Formula::TRUE, reals.to_vec(), Vec::new()));
            for (position, operand) in operands.iter().enumerate() {
                if let Some(cases) = self.cases.get(operand)
                    && split.len() <= MOST_CASES
                {
                    split = refine(&mut self.formulas, &split, position, cases)?;
                }
            }
        }
        if split.len() > MOST_CASES {
            split.clear();
        }
        Ok(split)
    }

    fn cases_of(&self, term: TermId, value: Id) -> Vec<(Formula, Id)> {
        let only = || vec![(Formula::TRUE, value)];
        self.cases.get(&term).cloned().unwrap_or_else(only)
    }

    /// Applies the term's operator to these operands.
    fn operate(&mut self, term: TermId, reals: &[Id], bools: &[Formula]) -> Result<Value> {
        let graph = &mut self.formulas.graph;
        Ok(match self.terms[term].operator {
            Operator::Variable(position, Sort::Real) => Value::Real(self.variables[position]),
            Operator::Variable(position, Sort::Bool) => {
                Value::Bool(self.atom(self.variables[position], Signs::POSITIVE)?)
            }
            Operator::Parameter(..) => unreachable!("a call replaces all parameters"),
            Operator::Partial(_) => unreachable!("an application is direct or open"),
            Operator::Number(ref digits) => Value::Real(graph.decimal(digits)?),
            Operator::Pi => Value::Real(graph.intern(Term::Pi)?),
            Operator::Negation => Value::Real(graph.scale(-1, reals[0])?),
            Operator::Sum => Value::Real(graph.sum(reals)?),
            Operator::Product => Value::Real(graph.product(reals)?),
            Operator::Total(function) => Value::Real(graph.unary(function, reals[0])?),
            Operator::Extreme(extreme) => Value::Real(graph.binary(extreme, reals[0], reals[1])?),
            Operator::Choice => Value::Real(self.choose(bools[0], reals[0], reals[1])?),
            Operator::Less => Value::Bool(self.compare(reals[0], reals[1], Signs::NEGATIVE)?),
            Operator::Equal => Value::Bool(self.compare(reals[0], reals[1], Signs::ZERO)?),
            Operator::Not => Value::Bool(!bools[0]),
            Operator::All => Value::Bool(self.formulas.all(bools)?),
        })
    }

    fn atom(&mut self, u: Id, signs: Signs) -> Result<Formula> {
        match self.decides {
            true => self.facts.atom(&mut self.formulas, u, signs),
            false => self.formulas.atom(u, signs),
        }
    }

    /// That the difference has one of the signs.
    pub fn compare(&mut self, left: Id, right: Id, signs: Signs) -> Result<Formula> {
        let difference = self.formulas.graph.difference(left, right)?;
        self.atom(difference, signs)
    }

    /// Both branches are defined wherever the facts hold, so neither needs a guard.
    fn choose(&mut self, condition: Formula, then: Id, otherwise: Id) -> Result<Id> {
        let on = self.formulas.switch(condition)?;
        let graph = &mut self.formulas.graph;
        let off = graph.opposite(on)?;
        let parts = [
            graph.product(&[on, then])?,
            graph.product(&[off, otherwise])?,
        ];
        graph.sum(&parts)
    }
}

/// Divides each case by the cases of the operand at this position.
fn refine(
    formulas: &mut Formulas,
    split: &[Case],
    position: usize,
    cases: &[(Formula, Id)],
) -> Result<Vec<Case>> {
    let mut finer = Vec::new();
    for (earlier, reals, bools) in split {
        for &(condition, value) in cases {
            formulas.graph.spend(reals.len())?;
            let condition = formulas.all(&[*earlier, condition])?;
            let mut reals = reals.clone();
            reals[position] = value;
            if condition != Formula::FALSE {
                finer.push((condition, reals, bools.clone()));
            }
        }
    }
    Ok(finer)
}
