//! `miranda range`.

use super::{
    common::{Effort, Region, print, progress_line},
    solve::verify,
    trace::Trace,
};
use crate::{Error, ErrorKind, RangeReport};
use clap::Args;
use std::path::PathBuf;

const AFTER_HELP: &str = "\
Examples:
  miranda range 'x^3-2*x^2-5*x+6' --var 'x in [0,1]'
  miranda range 'x^2*y+x^2-3*x*y+2*y+5' --var 'x in [0,2]' --var 'y in [-1,1]' -o trace.bin
  miranda range 'a*x-x^2' --var 'x in [0,2]' --const 'a in [1.9,2.1]' --tolerance 1e-30
  miranda range 'exp(z)' --var 'z in [0,1]+i*[0,2]' --complex";

/// Enclose the least and the greatest value of an expression over a box
#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub struct Range {
    /// Such as 'x^2-x'
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    expression: String,
    /// The width of each extremum's enclosure; relative for values above 1
    #[arg(
        long,
        value_name = "T",
        default_value = "1e-12",
        allow_negative_numbers = true
    )]
    tolerance: String,
    /// Write the certificate here; - is standard output
    #[arg(short, long, value_name = "TRACE")]
    output: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Verify the certificate as `check` does
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    region: Region,
    #[command(flatten)]
    effort: Effort,
}

impl Range {
    pub fn run(self) -> Result<u8, Error> {
        let tolerance = self
            .tolerance
            .parse()
            .map_err(|error: Error| match error.kind() {
                ErrorKind::Limit => Error::new(
                    ErrorKind::Limit,
                    "tolerances are limited to 1e-19000 and above",
                ),
                _ => Error::input("a tolerance is a positive number, such as 1e-30"),
            })?;
        let region = self.region.builder(None)?;
        let mut trace = Trace::create(self.output.as_deref(), self.check)?;
        let mut options = self.effort.options();
        options.tolerance = tolerance;
        let found = miranda_solver::range(
            &self.expression,
            &region,
            &options,
            &mut trace,
            &mut progress_line(),
        )?;
        let range = RangeReport::new(found);
        if self.check && verify(&mut trace, &options)?.is_none() {
            return Ok(1);
        }
        trace.keep()?;
        let verdict = match (self.check, range.is_complete()) {
            (true, true) => "VERIFIED",
            (true, false) => "PARTIAL",
            (false, true) => "complete",
            (false, false) => "partial",
        };
        let claim = match range.is_complete() {
            true if range.report().ranges().contains(&None) => "the range is empty".into(),
            true => format!("both ends of the range, to {}", self.tolerance.trim()),
            false => format!("bounds on the range, but not to {}", self.tolerance.trim()),
        };
        let text = match self.json {
            true => range.to_json() + "\n",
            false => format!("{verdict}: {claim}\n{range}"),
        };
        print(&text, self.output.as_deref())?;
        Ok(if range.is_complete() { 0 } else { 3 })
    }
}
