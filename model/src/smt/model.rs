//! The values of a script's terms at a solution of its statement.

use super::Script;
use super::facts::Range;
use super::formula::Formula;
use super::partial::Application;
use super::signs::Signs;
use super::terms::TermId;
use super::translate::{Translator, Value};
use crate::algebra::{Graph, Id, Term, ZERO};
use crate::error::Result;
use rug::{Float, Rational, float::Round};
use std::collections::HashMap;

/// The significant digits of an enclosure that is computed here.
const DIGITS: usize = 20;

/// What is known of one unknown of a solution.
#[derive(Clone, Debug)]
pub enum Coordinate {
    Exact(Rational),
    /// Two decimals, or `-inf` and `inf`.
    Between(String, String),
}

/// What is known of a term.
pub enum Known {
    Truth(bool),
    Exact(Rational),
    /// Two numbers with finite decimals.
    Between(Rational, Rational),
    Nothing,
}

pub struct Model<'s> {
    translator: Translator<'s>,
    choices: Choices,
}

/// The values that the model gives to functions outside their domains.
#[derive(Default)]
struct Choices {
    /// The solution's, for the terms that an unknown stands for.
    of_terms: HashMap<TermId, Id>,
    /// For each application so far that may be outside its domain.
    made: Vec<(Application, Id)>,
}

impl<'s> Model<'s> {
    /// The solution has a coordinate for each unknown of the statement.
    pub fn new(script: &'s Script, solution: &[Coordinate]) -> Result<Model<'s>> {
        let mut translator = Translator::new(&script.commands.terms);
        translator.decides = true;
        let mut values = Vec::new();
        for position in &script.positions {
            // An unknown that the statement leaves out may have any value.
            values.push(match position.map(|position| &solution[position]) {
                None => ZERO,
                Some(Coordinate::Exact(value)) => translator.formulas.graph.rational(value)?,
                Some(Coordinate::Between(lower, upper)) => between(&mut translator, lower, upper)?,
            });
        }
        let opened = script.opened.iter();
        let choices = Choices {
            of_terms: opened.map(|&(term, at)| (term, values[at])).collect(),
            made: Vec::new(),
        };
        translator.variables = values;
        Ok(Model {
            translator,
            choices,
        })
    }

    fn translate(&mut self, terms: &[TermId]) -> Result<()> {
        let choices = &mut self.choices;
        self.translator
            .translate(terms, &mut |translator, term, application| {
                choices.choose(translator, term, application).map(Some)
            })
    }

    /// The solution's choices come before any that is made here.
    fn adopt_choices(&mut self) -> Result<()> {
        let terms = Vec::from_iter(self.choices.of_terms.keys().copied());
        self.translate(&terms)?;
        self.choices.of_terms = HashMap::new();
        Ok(())
    }

    /// For a declared constant.
    pub fn variable(&mut self, term: TermId) -> Result<Known> {
        self.translate(&[term])?;
        match self.translator.value(term) {
            Some(Value::Real(id)) => self.known(id),
            Some(Value::Bool(Formula::TRUE)) => Ok(Known::Truth(true)),
            Some(Value::Bool(Formula::FALSE)) => Ok(Known::Truth(false)),
            Some(Value::Bool(_)) | None => Ok(Known::Nothing),
        }
    }

    pub fn value(&mut self, term: TermId) -> Result<Known> {
        self.adopt_choices()?;
        self.variable(term)
    }

    /// Each function that is certainly applied outside its domain, with its arguments and its value.
    pub fn outside_domains(&mut self) -> Result<Vec<(&'static str, Vec<Known>, Known)>> {
        self.adopt_choices()?;
        let mut found = Vec::new();
        for (application, value) in self.choices.made.clone() {
            if is_outside(&mut self.translator, &application)? {
                let arguments = application.arguments.iter().map(|&id| self.known(id));
                let arguments = arguments.collect::<Result<_>>()?;
                found.push((application.function.symbol(), arguments, self.known(value)?));
            }
        }
        Ok(found)
    }

    fn known(&mut self, id: Id) -> Result<Known> {
        let (formulas, facts) = (&mut self.translator.formulas, &mut self.translator.facts);
        if let Some(value) = formulas.graph.as_rational(id) {
            return Ok(Known::Exact(value.clone()));
        }
        let range = match facts.ranges.get(&id) {
            Some(range) => range.clone(),
            None => match facts.enclosure(formulas, id)? {
                Some(enclosure) => Range {
                    lower: rounded(&enclosure.lower, Round::Down),
                    upper: rounded(&enclosure.upper, Round::Up),
                },
                None => Range::default(),
            },
        };
        Ok(match (range.lower, range.upper) {
            (Some(lower), Some(upper)) if lower == upper => Known::Exact(lower),
            (Some(lower), Some(upper)) => Known::Between(lower, upper),
            _ => Known::Nothing,
        })
    }
}

impl Choices {
    fn choose(
        &mut self,
        translator: &mut Translator,
        term: TermId,
        application: Application,
    ) -> Result<Id> {
        let value = match self.of_terms.get(&term) {
            Some(&value) => value,
            None => self.consistent(translator, &application)?,
        };
        self.made.push((application, value));
        Ok(value)
    }

    /// For an application that no assertion has. It is 0 if no earlier choice can bind it.
    fn consistent(&self, translator: &mut Translator, application: &Application) -> Result<Id> {
        let mut is_free = is_outside(translator, application)?;
        translator.formulas.graph.spend(self.made.len())?;
        for (other, value) in &self.made {
            if other.function != application.function {
                continue;
            }
            let pairs = application.arguments.iter().zip(&other.arguments);
            let alike = pairs.map(|(&left, &right)| translator.compare(left, right, Signs::ZERO));
            let alike = alike.collect::<Result<Vec<_>>>()?;
            match translator.formulas.all(&alike)? {
                Formula::TRUE => return Ok(*value),
                Formula::FALSE => {}
                _ => is_free = false,
            }
        }
        match is_free {
            true => Ok(ZERO),
            false => new_unknown(&mut translator.formulas.graph),
        }
    }
}

fn is_outside(translator: &mut Translator, application: &Application) -> Result<bool> {
    let outside = application.outside(&mut translator.formulas, &mut translator.facts)?;
    Ok(outside == Formula::TRUE)
}

/// The graph grows with each, so no two are the same.
fn new_unknown(graph: &mut Graph) -> Result<Id> {
    graph.intern(Term::Unknown(graph.size()))
}

/// An unknown of which the facts know only these bounds.
fn between(translator: &mut Translator, lower: &str, upper: &str) -> Result<Id> {
    let unknown = new_unknown(&mut translator.formulas.graph)?;
    let range = Range {
        lower: decimal(lower),
        upper: decimal(upper),
    };
    translator.facts.ranges.insert(unknown, range);
    Ok(unknown)
}

fn rounded(end: &Float, round: Round) -> Option<Rational> {
    decimal(&end.to_string_radix_round(10, Some(DIGITS), round))
}

/// The value of a decimal with a sign, unless it is infinite or too long.
pub fn decimal(text: &str) -> Option<Rational> {
    let mut graph = Graph::new();
    let magnitude = graph.decimal(text.trim_start_matches('-')).ok()?;
    let magnitude = graph.as_rational(magnitude)?.clone();
    Some(match text.starts_with('-') {
        true => -magnitude,
        false => magnitude,
    })
}
