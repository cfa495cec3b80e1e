//! Runs the `miranda` binary on what the two papers describe, and checks every certificate.

mod coefficients;
mod complex;
mod methods;
mod random;
mod range;
mod sign;

use serde_json::Value;
use std::process::{Command, Output};

fn run(arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_miranda"));
    command.args(arguments).output().unwrap()
}

/// The message of a command that must be refused as bad input.
fn refusal(arguments: &[&str]) -> String {
    let output = run(arguments);
    assert_eq!(output.status.code(), Some(2), "{arguments:?}");
    assert!(output.stdout.is_empty());
    String::from_utf8(output.stderr).unwrap()
}

/// What a command has printed as JSON, and what the checker makes of its certificate.
struct Answer {
    json: Value,
    proved: miranda::Report,
    certificate: Vec<u8>,
}

fn answer(arguments: &[&str]) -> Answer {
    let output = run(&[arguments, &["--json", "-o", "-"]].concat());
    let said = String::from_utf8(output.stderr).unwrap();
    let json: Value =
        serde_json::from_str(&said).unwrap_or_else(|_| panic!("{arguments:?}: {said}"));
    let code = if json["status"] == "complete" { 0 } else { 3 };
    assert_eq!(output.status.code(), Some(code), "{arguments:?}");
    let proved = miranda::check(&output.stdout[..], &miranda::CheckOptions::default())
        .unwrap_or_else(|error| panic!("{arguments:?}: {error}"));
    Answer {
        json,
        proved,
        certificate: output.stdout,
    }
}

/// Solves the constraints over the ranges. The solver's word must be the checker's.
fn solve(constraints: &[&str], ranges: &[&str], more: &[&str]) -> Answer {
    let mut arguments = vec!["solve"];
    arguments.extend(constraints.iter().flat_map(|text| ["--eq", text]));
    arguments.extend(ranges.iter().flat_map(|text| ["--var", text]));
    let answer = answer(&[&arguments, more].concat());
    let proved: Value = serde_json::from_str(&answer.proved.to_json()).unwrap();
    for field in ["status", "roots", "undecided"] {
        assert_eq!(answer.json[field], proved[field], "{arguments:?} {more:?}");
    }
    answer
}

fn holds(bounds: &[miranda::Bounds], point: &[f64], slack: f64) -> bool {
    bounds.iter().zip(point).all(|(bounds, at)| {
        let (lower, upper) = bounds.to_f64();
        lower - slack <= *at && *at <= upper + slack
    })
}

impl Answer {
    /// Whether the proved roots are these, in any order, to the accuracy of doubles.
    fn has_roots(&self, roots: &[&[f64]]) -> bool {
        let found = self.proved.roots();
        let is_found = |point: &&[f64]| found.iter().any(|root| holds(&root.bounds, point, 1e-13));
        found.len() == roots.len() && roots.iter().all(is_found)
    }

    fn stat(&self, path: &str) -> u64 {
        self.json["stats"].pointer(path).unwrap().as_u64().unwrap()
    }
}
