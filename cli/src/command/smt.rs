//! `miranda smt`.

use super::shared::{
    arguments::Effort,
    delivery::{Answer, Delivery},
    exit::Exit,
    streams::{input_name, open, search_progress, unreadable},
};
use crate::{Bounds, Error, Location, Problem, Report, Root};
use clap::Args;
use miranda_check::Patch;
use miranda_model::smt::{Coordinate, Known, Script, read_decimal, write_decimal};
use serde_json::{Value, json};
use std::{
    io::Read,
    path::{Path, PathBuf},
};

const AFTER_HELP: &str = "\
Examples:
  miranda smt examples/disc.smt2
  miranda smt examples/disc.smt2 -o trace.bin --timeout 10
  check trace.bin --problem examples/disc.smt2

The first line is sat, unsat or unknown. The responses to get-model, get-value and echo follow.

Exit codes:
  0  sat or unsat, and the checker has verified the certificate
  1  the certificate is rejected
  2  bad usage, or the script is wrong or not supported
  3  unknown
  4  over a stated limit";

/// Decide an SMT-LIB script over the reals, and write a certificate that `check` verifies
#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub struct Smt {
    /// A script in the logic QF_NRA, which may use dReal's functions; - is standard input
    file: PathBuf,
    /// Write the certificate here; - is standard output
    #[arg(short, long, value_name = "TRACE")]
    output: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    effort: Effort,
}

impl Smt {
    pub fn run(self) -> Result<Exit, Error> {
        let script = read(&self.file)?;
        let problem = Problem::of_script(&script);
        // The answer has no place to say that it is not yet checked.
        let delivery = Delivery {
            output: self.output,
            json: self.json,
            check: true,
        };
        let mut trace = delivery.trace()?;
        let options = self.effort.options();
        miranda_solver::satisfy(&problem, &options, &mut trace, &mut search_progress())?;
        let report = delivery.keep(trace, &options)?;
        let report = report.expect("a certificate that is checked has a report");
        delivery.print(&Decision { script, report })
    }
}

fn read(path: &Path) -> Result<Script, Error> {
    // One byte past the limit is enough for the reader to refuse the file.
    let (mut bytes, most) = (Vec::new(), miranda_model::MAX_FILE_BYTES as u64 + 1);
    let outcome = open(path)?.take(most).read_to_end(&mut bytes);
    outcome.map_err(|error| unreadable(path, error))?;
    Ok(Script::read(&input_name(path), &bytes)?)
}

/// A script, and the checker's report on its certificate.
struct Decision {
    script: Script,
    report: Report,
}

impl Decision {
    fn word(&self) -> &'static str {
        match self.report.exists() {
            Some(true) => "sat",
            Some(false) => "unsat",
            None => "unknown",
        }
    }

    fn solution(&self) -> Option<Vec<Coordinate>> {
        let mut patches = self.report.patches().iter();
        match self.report.witness() {
            Some(root) => Some(coordinates_of_root(root)),
            None => (patches.find(|patch| patch.location == Location::Inside)).map(point_of_patch),
        }
    }
}

fn between(bounds: &Bounds) -> Coordinate {
    Coordinate::Between(bounds.lower.clone(), bounds.upper.clone())
}

fn coordinates_of_root(root: &Root) -> Vec<Coordinate> {
    let coordinate = |(bounds, exact): (&Bounds, &Option<String>)| {
        let exact = exact.as_ref().and_then(|fraction| fraction.parse().ok());
        exact.map_or_else(|| between(bounds), Coordinate::Exact)
    };
    let sides = root.bounds.iter().zip(&root.exact);
    sides.map(coordinate).collect()
}

/// A patch has a solution for any values of its free unknowns.
fn point_of_patch(patch: &Patch) -> Vec<Coordinate> {
    let coordinate = |(unknown, bounds): (usize, &Bounds)| {
        let ends = (read_decimal(&bounds.lower), read_decimal(&bounds.upper));
        match ends {
            _ if !patch.free.contains(&unknown) => between(bounds),
            (Some(lower), Some(upper)) => Coordinate::Exact((lower + upper) / 2),
            (Some(end), None) | (None, Some(end)) => Coordinate::Exact(end),
            _ if bounds.lower == "-inf" && bounds.upper == "inf" => Coordinate::Exact(0.into()),
            (None, None) => between(bounds),
        }
    };
    patch.bounds.iter().enumerate().map(coordinate).collect()
}

fn known_to_json(known: Known) -> Value {
    match known {
        Known::Truth(truth) => json!(truth),
        Known::Exact(value) => json!(value.to_string()),
        Known::Between(lower, upper) => json!([write_decimal(&lower), write_decimal(&upper)]),
        Known::Nothing => Value::Null,
    }
}

impl Answer for Decision {
    fn json(&self) -> String {
        let solution = self.solution();
        let model = solution.as_ref().map(|solution| {
            let values = self.script.model(solution).into_iter();
            Value::from_iter(values.map(|(name, known)| (name, known_to_json(known))))
        });
        let mut object = self.report.json_value();
        object["answer"] = self.word().into();
        object["model"] = model.into();
        object["responses"] = self.script.responses(solution.as_deref()).into();
        object.to_string()
    }

    fn text(&self) -> String {
        let mut lines = vec![self.word().to_owned()];
        lines.extend(self.script.responses(self.solution().as_deref()));
        lines.join("\n") + "\n"
    }

    fn exit(&self) -> Exit {
        Exit::of_result(self.report.exists().is_some())
    }
}
