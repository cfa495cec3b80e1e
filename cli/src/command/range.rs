//! `miranda range`.

use super::shared::{
    arguments::{Effort, Region},
    delivery::{Answer, Delivery, headline},
    exit::Exit,
    streams::search_progress,
};
use crate::{Error, ErrorKind, RangeReport, Width};
use clap::Args;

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
    #[command(flatten)]
    delivery: Delivery,
    #[command(flatten)]
    region: Region,
    #[command(flatten)]
    effort: Effort,
}

impl Range {
    pub fn run(self) -> Result<Exit, Error> {
        let tolerance = self.tolerance()?;
        let region = self.region.builder(None)?;
        let mut trace = self.delivery.trace()?;
        let mut options = self.effort.options();
        options.tolerance = tolerance;
        let found = miranda_solver::range(
            &self.expression,
            &region,
            &options,
            &mut trace,
            &mut search_progress(),
        )?;
        let mut range = RangeReport::new(found, &region.notes_on_range(&self.expression)?);
        if let Some(verified) = self.delivery.keep(trace, &options)? {
            range.adopt(verified);
        }
        let tolerance = self.tolerance.trim();
        self.delivery.print(&Enclosed { range, tolerance })
    }

    fn tolerance(&self) -> Result<Width, Error> {
        self.tolerance
            .parse()
            .map_err(|error: Error| match error.kind() {
                ErrorKind::Limit => Error::new(
                    ErrorKind::Limit,
                    "tolerances are limited to 1e-19000 and above",
                ),
                _ => Error::input("a tolerance is a positive number, such as 1e-30"),
            })
    }
}

struct Enclosed<'a> {
    range: RangeReport,
    /// As the user wrote it.
    tolerance: &'a str,
}

impl Answer for Enclosed<'_> {
    fn json(&self) -> String {
        self.range.to_json()
    }

    fn text(&self) -> String {
        let Enclosed { range, tolerance } = self;
        let claim = match range.is_complete() {
            true if range.report().ranges().contains(&None) => "the range is empty".into(),
            true => format!("both ends of the range, to {tolerance}"),
            false => format!("bounds on the range, but not to {tolerance}"),
        };
        let headline = headline(range.report(), range.is_complete(), &claim);
        format!("{headline}\n{range}")
    }

    fn exit(&self) -> Exit {
        Exit::of_result(self.range.is_complete())
    }
}
