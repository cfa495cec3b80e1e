//! From a script's terms to expressions and formulas.

use super::facts::Facts;
use super::formula::{Formula, Formulas};
use super::partial::Application;
use super::signs::Signs;
use super::terms::{Operator, Sort, TermId, Terms};
use crate::algebra::{Id, Term};
use crate::error::Result;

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
        let graph = &mut self.formulas.graph;
        let value = match self.terms[term].operator {
            Operator::Variable(position, Sort::Real) => Value::Real(self.variables[position]),
            Operator::Variable(position, Sort::Bool) => {
                Value::Bool(self.atom(self.variables[position], Signs::POSITIVE)?)
            }
            Operator::Parameter(..) => unreachable!("a call replaces all parameters"),
            Operator::Number(ref digits) => Value::Real(graph.decimal(digits)?),
            Operator::Pi => Value::Real(graph.intern(Term::Pi)?),
            Operator::Negation => Value::Real(graph.scale(-1, reals[0])?),
            Operator::Sum => Value::Real(graph.sum(&reals)?),
            Operator::Product => Value::Real(graph.product(&reals)?),
            Operator::Total(function) => Value::Real(graph.unary(function, reals[0])?),
            Operator::Extreme(extreme) => Value::Real(graph.binary(extreme, reals[0], reals[1])?),
            Operator::Partial(function) => {
                let application = Application {
                    function,
                    arguments: reals,
                };
                return match application.direct(&mut self.formulas, &mut self.facts)? {
                    Some(value) => Ok(Some(Value::Real(value))),
                    None => Ok(open(self, term, application)?.map(Value::Real)),
                };
            }
            Operator::Choice => Value::Real(self.choose(bools[0], reals[0], reals[1])?),
            Operator::Less => Value::Bool(self.compare(reals[0], reals[1], Signs::NEGATIVE)?),
            Operator::Equal => Value::Bool(self.compare(reals[0], reals[1], Signs::ZERO)?),
            Operator::Not => Value::Bool(!bools[0]),
            Operator::All => Value::Bool(self.formulas.all(&bools)?),
        };
        Ok(Some(value))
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
