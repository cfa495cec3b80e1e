//! What a script's requests print, in the syntax of SMT-LIB.

use super::Script;
use super::commands::Request;
use super::model::{Coordinate, Known, Model};
use super::terms::TermId;
use crate::error::{Fault, Result};
use crate::limits::MAX_RESPONSE_BYTES;
use indexmap::IndexSet;
use rug::{Integer, Rational, ops::Pow};

impl Script {
    /// The responses to all commands but `check-sat`, in their order. A solution has a coordinate
    /// for each unknown of the statement.
    pub fn responses(&self, solution: Option<&[Coordinate]>) -> Vec<String> {
        let mut model = match solution {
            Some(solution) => Model::new(self, solution),
            None => Err(Fault::new("there is no model, as the answer is not sat")),
        };
        let (mut responses, mut room) = (Vec::new(), Room(MAX_RESPONSE_BYTES));
        for request in &self.commands.requests {
            let response = match (request, &mut model) {
                (Request::Echo(text), _) => Ok(text.clone()),
                (Request::Setting, _) => Ok("unsupported".to_owned()),
                (Request::Model | Request::Values(_), Err(fault)) => Err(fault.clone()),
                (Request::Model, Ok(model)) => self.definitions(model, &mut room),
                (Request::Values(terms), Ok(model)) => values(model, terms, &mut room),
            };
            match response {
                Ok(text) => responses.push(text),
                Err(fault) => {
                    responses.push(format!("(error \"{}\")", fault.message()));
                    // What is over a limit once is not tried again.
                    model = Err(fault);
                }
            }
        }
        responses
    }

    /// The name of each declared constant, and what a solution tells of its value.
    pub fn model(&self, solution: &[Coordinate]) -> Vec<(&str, Known)> {
        let mut model = Model::new(self, solution).ok();
        let mut known = |term| model.as_mut()?.variable(term).ok();
        let variables = self.commands.variables.iter();
        variables
            .map(|it| (it.name.as_str(), known(it.term).unwrap_or(Known::Nothing)))
            .collect()
    }

    fn definitions(&self, model: &mut Model, room: &mut Room) -> Result<String> {
        let mut lines = IndexSet::from([room.take("(".to_owned())?]);
        for variable in &self.commands.variables {
            let (symbol, sort) = (&variable.symbol, self.commands.terms.sort(variable.term));
            let value = term(&model.variable(variable.term)?);
            lines.insert(room.take(format!("  (define-fun {symbol} () {sort} {value})"))?);
        }
        for (function, arguments, value) in model.outside_domains()? {
            let arguments = Vec::from_iter(arguments.iter().map(term)).join(" ");
            let value = term(&value);
            lines.insert(room.take(format!("  ; ({function} {arguments}) is {value}"))?);
        }
        Ok(Vec::from_iter(lines).join("\n") + "\n)")
    }
}

/// The bytes that the responses may still have. A short script can ask for a long value many times.
struct Room(usize);

impl Room {
    fn take(&mut self, text: String) -> Result<String> {
        self.0 = self.0.saturating_sub(text.len());
        match self.0 {
            0 => Err(Fault::limit(format!(
                "the responses have more than {MAX_RESPONSE_BYTES} bytes"
            ))),
            _ => Ok(text),
        }
    }
}

fn values(model: &mut Model, terms: &[(String, TermId)], room: &mut Room) -> Result<String> {
    let mut pairs = Vec::new();
    for (text, id) in terms {
        pairs.push(room.take(format!("({text} {})", term(&model.value(*id)?)))?);
    }
    Ok(format!("({})", pairs.join("\n ")))
}

/// What is not known exactly is no term of SMT-LIB, so that no program takes it for a value.
fn term(known: &Known) -> String {
    match known {
        Known::Truth(truth) => truth.to_string(),
        Known::Exact(value) => signed(value, fraction),
        Known::Between(lower, upper) => {
            let [lower, upper] = [lower, upper].map(|end| signed(end, decimal));
            format!("(interval {lower} {upper})")
        }
        Known::Nothing => "(unknown)".to_owned(),
    }
}

fn signed(value: &Rational, write: fn(&Rational) -> String) -> String {
    match *value < 0 {
        true => format!("(- {})", write(&value.as_abs())),
        false => write(value),
    }
}

fn fraction(value: &Rational) -> String {
    match value.is_integer() {
        true => format!("{value}.0"),
        false => format!("(/ {}.0 {}.0)", value.numer(), value.denom()),
    }
}

/// For a number whose denominator divides a power of 10, which then has at most as many zeros as
/// the denominator has bits.
pub fn decimal(value: &Rational) -> String {
    let places = value.denom().significant_bits();
    let digits = Integer::from(10).pow(places) * &*value.numer().as_abs() / value.denom();
    let digits = digits.to_string();
    let zeros = (places as usize + 1).saturating_sub(digits.len());
    let digits = "0".repeat(zeros) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    let sign = if *value < 0 { "-" } else { "" };
    format!("{sign}{whole}.{:0<1}", fraction.trim_end_matches('0'))
}
