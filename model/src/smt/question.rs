//! From a script's assertions to facts about unknowns, which can be met exactly if those can.
//!
//! A model of the script gives values to the unknowns that meet the facts. Conversely, such values
//! give a model: each function takes the value of its unknown where that stands outside the domain,
//! which is consistent because equal arguments have equal unknowns there.

use super::commands::Commands;
use super::formula::Formula;
use super::partial::{Application, Partial};
use super::signs::Signs;
use super::terms::{Sort, TermId};
use super::translate::{Translator, Value};
use crate::algebra::{Id, ONE, Term};
use crate::error::Result;
use std::collections::HashMap;

/// How often conjuncts are gathered before any application gets an unknown. Each round may show
/// further applications to be in their domains, as x > 0 does for log x, and log x > 0 for 1/log x.
const ROUNDS: usize = 4;

pub struct Question<'t> {
    /// Its facts are the question.
    pub translator: Translator<'t>,
    /// Each with a name that it would like: the declared constants, then the applications.
    pub unknowns: Vec<(Id, String)>,
    /// The terms that an unknown stands for, with its position.
    pub opened: Vec<(TermId, usize)>,
}

/// An application that may be outside its domain.
struct Opening {
    application: Application,
    outside: Formula,
    unknown: Id,
}

#[derive(Default)]
struct Openings {
    unknowns: Vec<(Id, String)>,
    opened: Vec<(TermId, usize)>,
    positions: HashMap<Application, usize>,
    of_function: HashMap<Partial, Vec<Opening>>,
    /// What ties the unknowns to their arguments, and to each other.
    ties: Vec<Formula>,
}

pub fn pose(commands: &Commands) -> Result<Question<'_>> {
    let mut translator = Translator::new(&commands.terms);
    let mut openings = Openings::default();
    for variable in &commands.variables {
        let unknown = openings.add_unknown(&mut translator, variable.name.clone())?;
        translator.variables.push(unknown);
    }

    let mut conjuncts = commands.terms.conjuncts(&commands.assertions);
    let roots = |conjuncts: &[(TermId, bool)]| Vec::from_iter(conjuncts.iter().map(|it| it.0));
    for _ in 0..ROUNDS {
        translator.translate(&roots(&conjuncts), &mut |_, _, _| Ok(None))?;
        assert_translated(&mut translator, &mut conjuncts);
    }
    translator.translate(&roots(&conjuncts), &mut |translator, term, application| {
        openings.open(translator, term, application).map(Some)
    })?;
    assert_translated(&mut translator, &mut conjuncts);
    assert!(conjuncts.is_empty(), "nothing is put off in the last round");

    for &tie in &openings.ties {
        translator.assert(tie);
    }
    bound_booleans(&mut translator, commands)?;
    Ok(Question {
        translator,
        unknowns: openings.unknowns,
        opened: openings.opened,
    })
}

/// Moves the conjuncts that have been translated to the facts.
fn assert_translated(translator: &mut Translator, conjuncts: &mut Vec<(TermId, bool)>) {
    conjuncts.retain(|&(term, holds)| {
        let Some(Value::Bool(formula)) = translator.value(term) else {
            return true;
        };
        translator.assert(if holds { formula } else { !formula });
        false
    });
}

/// Only the sign of a Boolean's unknown matters, so the search need not go beyond [-1, 1].
fn bound_booleans(translator: &mut Translator, commands: &Commands) -> Result<()> {
    let minus_one = translator.formulas.graph.rational(-1)?;
    for (position, variable) in commands.variables.iter().enumerate() {
        let is_used = translator.value(variable.term).is_some();
        if is_used && commands.terms.sort(variable.term) == Sort::Bool {
            for (end, side) in [(minus_one, Signs::NOT_NEGATIVE), (ONE, Signs::NOT_POSITIVE)] {
                let bound = translator.compare(translator.variables[position], end, side)?;
                translator.assert(bound);
            }
        }
    }
    Ok(())
}

impl Openings {
    fn add_unknown(&mut self, translator: &mut Translator, name: String) -> Result<Id> {
        let graph = &mut translator.formulas.graph;
        let unknown = graph.intern(Term::Unknown(self.unknowns.len()))?;
        self.unknowns.push((unknown, name));
        Ok(unknown)
    }

    fn open(
        &mut self,
        translator: &mut Translator,
        term: TermId,
        application: Application,
    ) -> Result<Id> {
        if !self.positions.contains_key(&application) {
            self.positions
                .insert(application.clone(), self.unknowns.len());
            self.add_opening(translator, application.clone())?;
        }
        let position = self.positions[&application];
        self.opened.push((term, position));
        Ok(self.unknowns[position].0)
    }

    fn add_opening(&mut self, translator: &mut Translator, application: Application) -> Result<()> {
        let function = application.function;
        let number = self.of_function.get(&function).map_or(0, Vec::len) + 1;
        let name = match function {
            Partial::Quotient => format!("quotient_{number}"),
            _ => format!("{}_{number}", function.symbol()),
        };
        let unknown = self.add_unknown(translator, name)?;

        let formulas = &mut translator.formulas;
        let outside = application.outside(formulas, &mut translator.facts)?;
        if outside != Formula::TRUE {
            let has_value = application.has_value(formulas, unknown)?;
            self.ties.push(formulas.any(&[outside, has_value])?);
        }

        let earlier = self.of_function.entry(function).or_default();
        for other in earlier.iter() {
            let mut alike = vec![outside, other.outside];
            let arguments = application.free_arguments().iter();
            for (&left, &right) in arguments.zip(other.application.free_arguments()) {
                alike.push(formulas.equal(left, right)?);
            }
            let cases = [
                !formulas.all(&alike)?,
                formulas.equal(unknown, other.unknown)?,
            ];
            self.ties.push(formulas.any(&cases)?);
        }
        earlier.push(Opening {
            application,
            outside,
            unknown,
        });
        Ok(())
    }
}
