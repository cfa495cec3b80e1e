//! `miranda solve`.

mod csv;
mod stats;
mod sweep;
mod sweep_output;

use super::shared::{
    arguments::{Effort, Region},
    delivery::{Answer, Delivery, summary},
    exit::Exit,
    shard,
    streams::{open, print, remark, remark_on, search_progress},
    work::Work,
};
use crate::{Error, Options, Report};
use clap::Args;
use miranda_model::Sweep;
use stats::WithStats;
use std::{io::Read, path::PathBuf};

const AFTER_HELP: &str = "\
Examples:
  miranda solve 'x^2=4'
  miranda solve 'sin(3x)=x/2' '0<x<5'
  miranda solve examples/robot-arm.bch -o trace.bin
  miranda solve --eq 'x^2+y^2=2' --eq 'y=x^2' --var 'x in [-3,3]' --var 'y in [-3,3]' --check
  miranda solve --eq 'cos(x)=x' --var x --width 1e-100
  miranda solve 'x^2+y^2=2' 'y>x' --resolution 0.01
  miranda solve --eq 'z^5=1' --var 'z in [-2,2]+i*[-2,2]' --complex
  miranda solve --eq 'x^2=a' --var 'x in [0,9]' --const 'a in [1.9,2.1]'
  miranda solve 'x^3-x=a' --const 'a=-1:0.1:1' --csv -o certificates
  miranda solve 'tan(x)=x' 'x>0' --first 10
  miranda solve examples/robot-arm.bch --method miranda --stats
  miranda solve examples/bratu.bch -o trace.bin --timeout 60
  miranda solve examples/bratu.bch -o trace.bin --resume trace.bin
  miranda solve work/7.shard -o work/7.shard";

/// Find all roots of a system, and write a certificate that `check` verifies
#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub struct Solve {
    /// Equations; or a Minibex, RealPaver, PHCpack or msolve file, or a shard; - is standard input
    #[arg(required_unless_present = "equations", value_name = "FILE|EQUATION")]
    operands: Vec<PathBuf>,
    /// An equation or an inequality, such as 'x^2+y^2=2'
    #[arg(long = "eq", value_name = "EQUATION", allow_hyphen_values = true)]
    equations: Vec<String>,
    #[command(flatten)]
    delivery: Delivery,
    /// Print the roots, and any patches and gaps, as CSV
    #[arg(long, conflicts_with_all = ["json", "stats"])]
    csv: bool,
    /// Also print counts of boxes and of each predicate
    #[arg(long)]
    stats: bool,
    /// The search: auto, miranda (Xu and Yap's) or newton (Emiris and Fateman's)
    #[arg(long, default_value = "auto", value_parser = ["auto", "miranda", "newton"], hide_possible_values = true)]
    method: String,
    /// The test with which --method miranda proves uniqueness
    #[arg(long, value_name = "TEST", default_value = "ordinary", value_parser = ["ordinary", "strict"])]
    jacobian: String,
    /// Refine each root until its box is this narrow [default: about 15 significant digits]
    #[arg(long, value_name = "W")]
    width: Option<String>,
    /// Cover curves, surfaces and regions with boxes this narrow [default: one that takes seconds at most]
    #[arg(long, value_name = "W")]
    resolution: Option<String>,
    /// Stop at the K roots that are least in the first unknown, and leave the rest undecided
    #[arg(long, value_name = "K")]
    first: Option<usize>,
    /// Keep what this partial certificate proves, and search only its undecided regions
    #[arg(long, value_name = "TRACE")]
    resume: Option<PathBuf>,
    #[command(flatten)]
    region: Region,
    #[command(flatten)]
    effort: Effort,
}

impl Solve {
    pub fn run(self) -> Result<Exit, Error> {
        let builder = match Work::read(&self.operands, &self.equations, &self.region)? {
            Work::Problem(builder) => builder,
            Work::Shard(source) => return self.run_shard(source),
            Work::Certificate(_) => {
                return Err(Error::input(
                    "this is a certificate; to continue it, give its problem and --resume",
                ));
            }
        };
        if let Some(sweep) = Sweep::of(builder.input())? {
            return self.run_sweep(&sweep);
        }
        let problem = builder.build()?;
        let earlier = self.resume.as_deref().map(open).transpose()?;
        let mut trace = self.delivery.trace()?;
        let options = self.options()?;
        let (outcome, stats) = miranda_solver::solve(
            &problem,
            &options,
            earlier,
            &mut trace,
            &mut search_progress(),
        )?;
        let verified = self.delivery.keep(trace, &options)?;
        let report = verified.unwrap_or_else(|| Report::new(outcome));
        let report = report.with_notes(&[problem.notes(), &stats.notes()].concat());
        if self.csv {
            self.print_csv(&report)
        } else if self.stats {
            self.delivery.print(&WithStats { report, stats })
        } else {
            self.delivery.print(&report)
        }
    }

    fn print_csv(&self, report: &Report) -> Result<Exit, Error> {
        // The table has no place to say that there may be more roots, or that none is checked.
        if !(report.is_complete() && report.is_verified()) {
            remark(summary(report));
        }
        remark_on(&report.notes());
        print(&csv::roots(report), self.delivery.output.as_deref())?;
        Ok(report.exit())
    }

    fn run_sweep(&self, sweep: &Sweep) -> Result<Exit, Error> {
        if self.stats || self.resume.is_some() {
            return Err(Error::input(
                "--stats and --resume are for one problem, and not for a sweep",
            ));
        }
        let cases = sweep::solve(sweep, &self.options()?, &self.delivery)?;
        let results = sweep_output::Results::new(sweep, cases)?;
        match self.csv {
            true => results.print_csv(),
            false => self.delivery.print(&results),
        }
    }

    fn run_shard(&self, source: impl Read) -> Result<Exit, Error> {
        if self.delivery.json
            || self.csv
            || self.delivery.check
            || self.stats
            || self.resume.is_some()
        {
            return Err(Error::input(
                "a shard proves nothing until it is merged, and continues by itself: \
                 leave out --json, --csv, --check, --stats and --resume",
            ));
        }
        shard::solve(source, &self.options()?, self.delivery.output.as_deref())
    }

    fn options(&self) -> Result<Options, Error> {
        let mut options = self.effort.options();
        options.width = self.width.as_deref().map(str::parse).transpose()?;
        options.resolution = self.resolution.as_deref().map(str::parse).transpose()?;
        options.method = self.method.parse()?;
        options.strict_jacobian = self.jacobian == "strict";
        options.first = self.first;
        Ok(options)
    }
}
