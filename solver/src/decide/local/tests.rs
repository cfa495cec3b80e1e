//! Tight conjunctions, and their neighbours that have solutions. Each refutation passes the kernel.

use super::{Conjunction, Effort, refute};
use crate::{
    Options, Problem,
    algebra::ideal::Budget,
    arithmetic::DOUBLE_BITS,
    assignment::{Assignment, Clock},
    proof::script::Script,
};
use miranda_traces::{Header, Region};

/// About a third of a second.
const WORK: u64 = 30_000_000;

/// The parts of `text` between semicolons are ranges and constraints.
fn problem(text: &str) -> Problem {
    let add = |builder: crate::ProblemBuilder, part: &str| match part.contains(" in ") {
        true => builder.variable(part),
        false => builder.constraint(part),
    };
    let builder = text.split("; ").fold(Problem::builder(), add);
    builder.build().unwrap()
}

fn is_refuted(text: &str, effort: Effort) -> bool {
    let header = Header {
        statement: problem(text).statement,
        cells: Vec::new(),
        extrema: Vec::new(),
    };
    let options = Options::default();
    let assignment = Assignment::new(&header, &options, &Clock::start(&options));
    let conjunction = Conjunction {
        case: 0,
        bounds: &Region::new(),
        nonzero: &[],
        bits: DOUBLE_BITS,
    };
    let mut script = Script::new(&header.statement, 0, Region::new());
    let mut budget = Budget::new(WORK, &|| false);
    let outcome = refute(&assignment, conjunction, effort, &mut script, &mut budget);
    println!("{outcome:?} after {}: {text}", budget.spent());
    outcome == Ok(true)
}

fn refutes(effort: Effort, texts: &[&str]) {
    let failed = Vec::from_iter(texts.iter().filter(|text| !is_refuted(text, effort)));
    assert!(failed.is_empty(), "{failed:#?}");
}

#[test]
fn refutes_what_is_tight() {
    refutes(Effort::Glance, &["x in [0,1]; x^2 < 0"]);
    refutes(Effort::Thorough, &["x in [-0.5,0.5]; sin(x) = x; x > 0"]);
}
