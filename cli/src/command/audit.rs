//! `miranda audit`.

use super::shared::{
    arguments::{Effort, Region},
    delivery::{Answer, Delivery},
    exit::Exit,
    operands::file_and_equations,
    streams::{is_standard, search_progress},
};
use crate::{AuditOptions, Claims, Error, ProblemBuilder};
use clap::Args;
use miranda_audit::Inquiry;
use std::path::PathBuf;

const AFTER_HELP: &str = "\
SOLUTIONS may be a file of IbexSolve, RealPaver, PHCpack, msolve, Bertini or HomotopyContinuation.jl;
what SymPy, NumPy, pandas, MATLAB, Mathematica or Maple prints; JSON, CSV, TSV or plain columns.
The format is recognised by content.

Examples:
  miranda solve examples/robot-arm.bch --csv > roots.csv
  miranda audit examples/robot-arm.bch roots.csv -o trace.bin
  echo '[[1, 1], [-1, 1]]' | miranda audit --eq 'x^2+y^2=2' --eq 'y=x^2' --var '[-3,3]' -

Exit codes:
  0  the solutions are the roots, each once
  1  a root was missed, or a solution is spurious or a duplicate; or --check rejected
  2  bad usage or input
  3  nothing is proved wrong, but something is undecided
  4  over a stated limit";

/// Hold another solver's solutions against a certificate: did it get them right?
#[derive(Args)]
#[command(after_help = AFTER_HELP, override_usage = "miranda audit [OPTIONS] [FILE|EQUATION]... <SOLUTIONS>")]
pub struct Audit {
    /// The problem, as for solve, and last the file of the solutions that are claimed; - is standard input
    #[arg(required = true, value_name = "SOLUTIONS")]
    operands: Vec<PathBuf>,
    /// An equation or an inequality, such as 'x^2+y^2=2'
    #[arg(long = "eq", value_name = "EQUATION", allow_hyphen_values = true)]
    equations: Vec<String>,
    /// A solution stands for a root if each coordinate x is within T*max(1, |x|) of it
    /// [default: 1e-6, or correct rounding to three or more digits; a nonzero root needs a correct digit]
    #[arg(long, value_name = "T", allow_hyphen_values = true, value_parser = tolerance)]
    tolerance: Option<f64>,
    #[command(flatten)]
    delivery: Delivery,
    #[command(flatten)]
    region: Region,
    #[command(flatten)]
    effort: Effort,
}

fn tolerance(text: &str) -> Result<f64, &'static str> {
    let mantissa = text.split(['e', 'E']).next().unwrap_or_default();
    let is_zero = !mantissa.contains(|digit| ('1'..='9').contains(&digit));
    // A number too small for a double must not pass for 0.
    let is_valid = |&value: &f64| (1e-300..=1e300).contains(&value) || value == 0.0 && is_zero;
    let parsed = text.trim().parse().ok().filter(is_valid);
    parsed.ok_or("a tolerance is 0, or a number from 1e-300 on, such as 1e-6")
}

impl Audit {
    pub fn run(self) -> Result<Exit, Error> {
        let (solutions, operands) = self.operands.split_last().expect("an operand is required");
        let (file, equations) = file_and_equations(operands, &self.equations)?;
        if file.is_none() && equations.is_empty() {
            return Err(Error::input(
                "an audit needs a problem, as a file or with --eq, and then a file of solutions",
            ));
        }
        if file.is_some_and(is_standard) && is_standard(solutions) {
            return Err(Error::input(
                "the problem and the solutions cannot both be standard input",
            ));
        }
        let builder = self.region.builder(file)?;
        let problem = equations
            .iter()
            .fold(builder, ProblemBuilder::constraint)
            .build()?;
        let claims = match is_standard(solutions) {
            true => Claims::from_reader(&problem, "<stdin>", Ok(std::io::stdin().lock()))?,
            false => Claims::read(&problem, solutions)?,
        };
        let mut trace = self.delivery.trace()?;
        let mut options = AuditOptions::default();
        options.tolerance = self.tolerance.unwrap_or(options.tolerance);
        options.tolerance_only = self.tolerance.is_some();
        options.search = self.effort.options();
        let (inquiry, claimed) = Inquiry::run(
            &problem,
            claims,
            &options,
            &mut trace,
            &mut search_progress(),
        )?;
        let verified = self.delivery.keep(trace, &options.search)?;
        let audit = inquiry.judge(verified.unwrap_or(claimed))?;
        self.delivery.print(&audit)
    }
}

impl Answer for crate::Audit {
    fn json(&self) -> String {
        self.to_json()
    }

    fn text(&self) -> String {
        self.to_string()
    }

    fn exit(&self) -> Exit {
        match self.disagrees() {
            true => Exit::Refuted,
            false => Exit::of_result(self.agrees()),
        }
    }
}
