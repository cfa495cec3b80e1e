//! What a certificate proves about a claim, for programs and for people.

use crate::{Bounds, Root, progress::harmless};
use miranda_kernel::{Outcome, claim::Breach};
use miranda_model::{claim_in_words, excerpt, is_about_constants};
use miranda_traces::{Cause, Statement};
use serde_json::{Value, json};
use std::fmt::{Formatter, Result};

/// A longer claim is not written into the first line of a result.
const LONGEST_HEADLINE: usize = 2000;

/// A claim, and whether it holds. Its counterexample is [`Report::witness`](crate::Report::witness).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ClaimReport {
    /// The claim with its ranges and assumptions, such as `sin(x) <= x for all x in [0, +oo]`.
    pub text: String,
    /// `None` if it is neither proved nor refuted.
    pub holds: Option<bool>,
    /// If the claim is undefined at its counterexample, the expression that is.
    pub undefined: Option<String>,
}

/// What to do about a region that may hold a counterexample.
pub(crate) fn hint(cause: Cause) -> &'static str {
    match cause {
        Cause::Unasked => "the claim was refuted without a search of this region",
        Cause::Budget => "the search was stopped; a longer --timeout gives it more time",
        Cause::Unbounded => "no bound was found here; give the variables finite ranges",
        _ => "the claim may fail here, or be tight; add a margin, or assume more",
    }
}

impl ClaimReport {
    pub(crate) fn of(outcome: &Outcome) -> Option<ClaimReport> {
        let statement = &outcome.header.statement;
        let undefined = match outcome.breach {
            Some(Breach::Undefined(node)) => Some(excerpt(statement, node)),
            Some(Breach::False(_)) | None => None,
        };
        Some(ClaimReport {
            text: claim_in_words(statement)?,
            holds: outcome.census.exists().map(|exists| !exists),
            undefined,
        })
    }

    pub(crate) fn to_json(&self, witness: Option<&Root>) -> Value {
        let counterexample = witness.map(|point| {
            json!({
                "box": Bounds::box_to_json(&point.bounds),
                "exact": point.exact,
                "undefined": self.undefined,
            })
        });
        json!({"text": self.text, "holds": self.holds, "counterexample": counterexample})
    }

    /// The first word of a result.
    #[doc(hidden)]
    pub fn verdict(&self) -> &'static str {
        match self.holds {
            Some(true) => "VERIFIED",
            Some(false) => "REFUTED",
            None => "PARTIAL",
        }
    }

    pub(crate) fn summary(&self) -> String {
        let text = match self.text.len() {
            ..=LONGEST_HEADLINE => &self.text,
            _ => "the long claim that `check --statement` prints",
        };
        match self.holds {
            Some(true) => harmless(text),
            Some(false) => format!("it is not true that {}", harmless(text)),
            None => format!("it is undecided whether {}", harmless(text)),
        }
    }

    /// Such as `false at x = 1/3`.
    pub(crate) fn write_counterexample(
        &self,
        statement: &Statement,
        point: &Root,
        f: &mut Formatter,
    ) -> Result {
        match &self.undefined {
            Some(expression) => write!(f, "{} is undefined", harmless(expression))?,
            None if is_about_constants(statement) => return Ok(()),
            None => write!(f, "false")?,
        }
        if is_about_constants(statement) {
            return writeln!(f);
        }
        let is_exact = point.exact.iter().all(Option::is_some);
        let mut lead = if is_exact { " at" } else { " at some" };
        let coordinates = point.exact.iter().zip(&point.bounds);
        let names = statement.variables.iter().map(|variable| &variable.name);
        for (name, (exact, Bounds { lower, upper })) in names.zip(coordinates) {
            match exact {
                Some(value) => write!(f, "{lead} {} = {value}", harmless(name))?,
                None => write!(f, "{lead} {} in [{lower}, {upper}]", harmless(name))?,
            }
            lead = ",";
        }
        writeln!(f)
    }
}
