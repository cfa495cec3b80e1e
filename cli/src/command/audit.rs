//! `miranda audit`.

use super::{
    common::{Effort, Region, is_standard, print, progress_line},
    solve::verify,
    trace::Trace,
};
use crate::{AuditOptions, Claims, Error, ProblemBuilder};
use clap::Args;
use miranda_audit::Inquiry;
use std::path::PathBuf;

const AFTER_HELP: &str = "\
SOLUTIONS may be IbexSolve's .cov, RealPaver's .sol, a PHCpack solution list, JSON, CSV, TSV or
plain columns. The format is recognised by content.

Examples:
  miranda audit arm.bch arm.cov
  miranda audit system.phc system.out --var '[-3,3]'
  miranda audit --eq 'x^2+y^2=2' --eq 'y=x^2' --var '[-3,3]' roots.csv -o trace.bin

Exit codes:
  0  the solutions are the roots, each once
  1  a root was missed, or a solution is spurious or a duplicate; or --check rejected
  2  bad usage or input
  3  nothing is proved wrong, but something is undecided
  4  over a stated limit";

/// Hold another solver's solutions against a certificate: did it get them right?
#[derive(Args)]
#[command(after_help = AFTER_HELP, allow_missing_positional = true)]
pub struct Audit {
    /// A Minibex, RealPaver or PHCpack file; - is standard input
    file: Option<PathBuf>,
    /// The solutions that are claimed; - is standard input
    solutions: PathBuf,
    /// An equation or an inequality, such as 'x^2+y^2=2'
    #[arg(long = "eq", value_name = "EQUATION", allow_hyphen_values = true)]
    equations: Vec<String>,
    /// A solution stands for a root if each coordinate x is within T*max(1, |x|) of it
    #[arg(long, value_name = "T", default_value = "1e-6", allow_hyphen_values = true, value_parser = tolerance)]
    tolerance: f64,
    /// Write the certificate here; - is standard output
    #[arg(short, long, value_name = "TRACE")]
    output: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Verify the certificate as `check` does, and judge by the checker's result
    #[arg(long)]
    check: bool,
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
    pub fn run(self) -> Result<u8, Error> {
        if self.file.is_none() && self.equations.is_empty() {
            return Err(Error::input(
                "an audit needs a problem, as a file or with --eq, and then a file of solutions",
            ));
        }
        if self.file.as_deref().is_some_and(is_standard) && is_standard(&self.solutions) {
            return Err(Error::input(
                "the problem and the solutions cannot both be standard input",
            ));
        }
        let builder = self.region.builder(self.file.as_deref())?;
        let equations = self.equations.iter();
        let problem = equations
            .fold(builder, ProblemBuilder::constraint)
            .build()?;
        let claims = match is_standard(&self.solutions) {
            true => Claims::from_reader(&problem, "<stdin>", Ok(std::io::stdin().lock()))?,
            false => Claims::read(&problem, &self.solutions)?,
        };
        let mut trace = Trace::create(self.output.as_deref(), self.check)?;
        let mut options = AuditOptions::default();
        options.tolerance = self.tolerance;
        options.search = self.effort.options();
        let (inquiry, mut report) =
            Inquiry::run(&problem, claims, &options, &mut trace, &mut progress_line())?;
        if self.check {
            let Some(verified) = verify(&mut trace, &options.search)? else {
                return Ok(1);
            };
            report = verified;
        }
        trace.keep()?;
        let audit = inquiry.judge(report)?;
        let text = match self.json {
            true => audit.to_json() + "\n",
            false => audit.to_string(),
        };
        print(&text, self.output.as_deref())?;
        Ok(match (audit.agrees(), audit.disagrees()) {
            (true, _) => 0,
            (_, true) => 1,
            _ => 3,
        })
    }
}
