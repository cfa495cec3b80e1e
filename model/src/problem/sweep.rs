//! Constants with several values, each of which makes a problem of its own.

use super::on_own_stack;
use super::texts::texts;
use crate::algebra::{Graph, Id, Numbering, ONE, ZERO};
use crate::error::{Error, Fault, Result, Source, quote};
use crate::evaluate::Evaluator;
use crate::input::Input;
use crate::limits::MAX_SWEEP;
use crate::print;
use crate::syntax::{Expression, Options, Setting, Several, Values, Vocabulary};
use miranda_traces::{Goal, Statement};
use std::{cmp::Ordering, ops::Range};

/// A problem for each combination of the values of some constants.
pub struct Sweep {
    input: Input,
    constants: Vec<Swept>,
}

struct Swept {
    name: String,
    values: Vec<Value>,
    /// Which of the input's constants, and which of its bytes, give the values.
    option: usize,
    span: Range<usize>,
}

/// One value of a constant.
pub struct Value {
    /// Exact, as in `0.1`, `1/3` or `0.25*pi`.
    pub text: String,
    /// The same as a plain decimal, rounded to a double if it is not one.
    pub decimal: String,
}

impl Sweep {
    /// `None` if each constant has one value, or if reading the problem will fail anyway.
    pub fn of(input: &Input) -> std::result::Result<Option<Sweep>, Error> {
        if input.constants.is_empty() {
            return Ok(None);
        }
        let constants = Input {
            constants: input.constants.clone(),
            ..Input::default()
        };
        on_own_stack(|| {
            let (_, sources) = texts(&constants, None).map_err(|fault| fault.show(&[], &[]))?;
            let constants = swept(&sources, input.complex);
            let constants = constants.map_err(|fault| fault.show(&sources, &[]))?;
            let input = Input {
                constants: sources.into_iter().map(|source| source.text).collect(),
                ..input.clone()
            };
            Ok((!constants.is_empty()).then_some(Sweep { input, constants }))
        })
    }

    pub fn names(&self) -> Vec<&str> {
        self.constants.iter().map(|it| it.name.as_str()).collect()
    }

    /// The number of problems.
    pub fn size(&self) -> usize {
        self.constants.iter().map(|it| it.values.len()).product()
    }

    /// The value of each constant in one problem. The last constant changes fastest.
    pub fn values(&self, mut case: usize) -> Vec<&Value> {
        let mut values = Vec::new();
        for constant in self.constants.iter().rev() {
            values.push(&constant.values[case % constant.values.len()]);
            case /= constant.values.len();
        }
        values.reverse();
        values
    }

    /// One problem, as if its values had been typed.
    pub fn input(&self, case: usize) -> Input {
        let mut input = self.input.clone();
        // From the end, so that the spans before it stay where they are.
        for (constant, value) in self.constants.iter().zip(self.values(case)).rev() {
            input.constants[constant.option].replace_range(constant.span.clone(), &value.text);
        }
        input
    }
}

fn swept(sources: &[Source], is_complex: bool) -> Result<Vec<Swept>> {
    let vocabulary = Vocabulary::Common;
    let options = Options {
        sources,
        vocabulary,
    };
    // A fault is left to the reader of the whole problem, which knows the file's names.
    let settings = (0..sources.len()).flat_map(|index| options.settings(index).unwrap_or_default());
    let settings: Vec<Setting> = settings.collect();
    let mut evaluator = Evaluator::new(None, is_complex);
    let (mut constants, mut size) = (Vec::new(), 1);
    for setting in &settings {
        match setting {
            // It may need the file, and then the values cannot use it.
            Setting::One(definition) => drop(evaluator.constant(definition)),
            Setting::Several(Several {
                symbol,
                values,
                span,
            }) => {
                let place = symbol.name.place;
                let values = expand(&mut evaluator, values, MAX_SWEEP / size);
                let values = values.map_err(|fault| fault.at(place))?;
                size *= values.len();
                constants.push(Swept {
                    name: symbol.name.text.clone(),
                    values,
                    option: place.source as usize,
                    span: span.clone(),
                });
            }
        }
    }
    Ok(constants)
}

fn expand<'a>(
    evaluator: &mut Evaluator<'a>,
    values: &'a Values,
    most: usize,
) -> Result<Vec<Value>> {
    let mut number = |expression: &'a Expression| {
        let id = evaluator.scalar(expression)?;
        match evaluator.graph.facts(id).is_constant() {
            true => Ok(id),
            false => {
                Err(Fault::new("each value of a sweep is one real number").at(expression.place))
            }
        }
    };
    let ids = match values {
        Values::Listed(listed) => listed.iter().map(number).collect::<Result<_>>()?,
        Values::Stepped { first, step, last } => {
            let step = step.as_ref().map_or(Ok(ONE), &mut number)?;
            let (first, last) = (number(first)?, number(last)?);
            steps(&mut evaluator.graph, [first, step, last], most)?
        }
    };
    if ids.len() > most {
        return Err(Fault::limit(format!(
            "a sweep of more than {MAX_SWEEP} problems"
        )));
    }
    ids.into_iter()
        .map(|id| value(&mut evaluator.graph, id))
        .collect()
}

/// The arithmetic is exact, so `0:0.1:2` ends at 2. It stops once there are more than `most`.
fn steps(graph: &mut Graph, [first, step, last]: [Id; 3], most: usize) -> Result<Vec<Id>> {
    let Some(onward @ (Ordering::Less | Ordering::Greater)) = graph.compare(step, ZERO)? else {
        return Err(Fault::new(
            "the step of a sweep must not be 0; write first:step:last",
        ));
    };
    let (mut values, mut next) = (Vec::new(), first);
    while values.len() <= most && graph.compare(next, last)? != Some(onward) {
        values.push(next);
        next = graph.sum(&[next, step])?;
    }
    if values.is_empty() {
        let form = quote("first:step:last");
        return Err(Fault::new(format!(
            "this sweep has no value; it is written {form}, and a falling one has a negative step"
        )));
    }
    Ok(values)
}

fn value(graph: &mut Graph, id: Id) -> Result<Value> {
    let text = match graph.as_rational(id) {
        Some(rational) => print::rational(rational),
        None => {
            graph.spend(graph.size() / 16)?;
            let numbering = Numbering::new(graph, &[], &[id]);
            let node = numbering.node(id);
            let statement = Statement {
                variables: Vec::new(),
                unknowns: 0,
                nodes: numbering.into_nodes(),
                goal: Goal::Range {
                    expressions: vec![node],
                },
            };
            let too_long = || Fault::limit("a value of a sweep is too long to be written out");
            print::whole(&statement, node).ok_or_else(too_long)?
        }
    };
    let decimal = match (text.parse::<f64>(), graph.enclosure(id)?) {
        (Err(_), Some([lower, _])) => lower.to_f64().to_string(),
        _ => text.clone(),
    };
    Ok(Value { text, decimal })
}
