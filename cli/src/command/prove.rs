//! `miranda prove`.

use super::shared::{
    arguments::{Effort, Region},
    delivery::{Answer, Delivery},
    exit::Exit,
    operands::file_and_equations,
    streams::{remark, search_progress},
};
use crate::{Error, ErrorKind, ProblemBuilder, Report, claim::prove_watched};
use clap::Args;
use miranda_traces::MAGIC;
use std::path::PathBuf;

const AFTER_HELP: &str = "\
A claim is proved if it is defined and true at every point of the ranges that meets the assumptions.
The checker verifies every answer, with or without --check.

Examples:
  miranda prove 'sin(x) <= x' --var 'x in [0,+oo]'
  miranda prove 'x*y <= (x^2+y^2)/2' -o trace.bin
  miranda prove '-1.5 < x+y < 1.5' --eq 'x^2+y^2 = 1'
  miranda prove 'pi < 22/7'
  miranda prove examples/claims/arm-reach.mbx --json

Exit codes:
  0  proved
  1  refuted, by a counterexample that is proved
  2  bad usage or input, or a file cannot be read or written
  3  undecided
  4  over a stated limit";

/// Prove a claim for all points that meet some assumptions, or find a counterexample
#[derive(Args)]
#[command(
    after_help = AFTER_HELP,
    mut_arg("complex", |flag| flag.hide(true)),
    mut_arg("variables", |flag| flag.help("A variable and its range, such as 'x in [0,1]'; a bare '[0,1]' is for all the others")),
    mut_arg("constants", |flag| flag.help("A constant: 'a=2', or an interval of them, 'a in [1.9,2.1]'")),
)]
pub struct Prove {
    /// Claims such as 'sin(x) <= x'; or a Minibex file with a section Claims; - is standard input
    #[arg(required = true, value_name = "CLAIM|FILE")]
    operands: Vec<PathBuf>,
    /// An equation or an inequality that is assumed, such as 'x^2+y^2<=1'
    #[arg(long = "eq", value_name = "ASSUMPTION", allow_hyphen_values = true)]
    assumptions: Vec<String>,
    #[command(flatten)]
    delivery: Delivery,
    #[command(flatten)]
    region: Region,
    #[command(flatten)]
    effort: Effort,
}

impl Prove {
    pub fn run(self) -> Result<Exit, Error> {
        let (file, claims) = file_and_equations(&self.operands, &[])?;
        let problem = self.region.builder(file)?;
        let contents = problem.input().file.as_ref();
        if let Some((name, _)) = contents.filter(|file| file.1.starts_with(&MAGIC)) {
            let message = format!("{name} is a certificate; `check` says what it proves");
            return Err(Error::input(message));
        }
        let problem = claims.iter().fold(problem, ProblemBuilder::claim);
        let assumptions = self.assumptions.iter();
        let problem = assumptions.fold(problem, ProblemBuilder::constraint);

        let mut trace = self.delivery.trace()?;
        let options = self.effort.options();
        match prove_watched(&problem, &options, &mut trace, &mut search_progress()) {
            Ok(report) => {
                trace.keep()?;
                self.delivery.print(&Decided(report))
            }
            // Here exit 1 means a counterexample, so a fault of the solver must not give it.
            Err(error) if error.kind() == ErrorKind::Rejected => {
                remark(format_args!("REJECTED: {error}"));
                Ok(Exit::Partial)
            }
            Err(error) => Err(error),
        }
    }
}

struct Decided(Report);

impl Answer for Decided {
    fn json(&self) -> String {
        self.0.json()
    }

    fn text(&self) -> String {
        self.0.text()
    }

    fn exit(&self) -> Exit {
        match self.0.claim().and_then(|claim| claim.holds) {
            Some(true) => Exit::Complete,
            Some(false) => Exit::Refuted,
            None => Exit::Partial,
        }
    }
}
