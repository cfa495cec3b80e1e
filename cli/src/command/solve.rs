//! `miranda solve`.

use super::{
    common::{Effort, Region, exit_code, open, print, progress_line},
    shard,
    trace::Trace,
    work::Work,
};
use crate::{CheckOptions, Error, ErrorKind, Options, Report};
use clap::Args;
use miranda_check::internal::Progress;
use miranda_solver::{Stats, Test};
use serde_json::{Value, json};
use std::{
    io::{Read, Write},
    path::PathBuf,
};

const AFTER_HELP: &str = "\
Examples:
  miranda solve arm.bch -o trace.bin
  miranda solve --eq 'x^2+y^2=2' --eq 'y=x^2' --var 'x in [-3,3]' --var 'y in [-3,3]' --check
  miranda solve --eq 'cos(x)=x' --var x --width 1e-100
  miranda solve --eq 'z^5=1' --var 'z in [-2,2]+i*[-2,2]' --complex
  miranda solve --eq 'x^2=a' --var 'x in [0,9]' --const 'a in [1.9,2.1]'
  miranda solve arm.bch --method miranda --stats
  miranda solve hard.bch -o trace.bin --timeout 60
  miranda solve hard.bch -o trace.bin --resume trace.bin
  miranda solve work/7.shard -o work/7.shard";

/// Find all roots of a system, and write a certificate that `check` verifies
#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub struct Solve {
    /// A Minibex, RealPaver or PHCpack file, or a shard; - is standard input
    #[arg(required_unless_present = "equations")]
    file: Option<PathBuf>,
    /// An equation or an inequality, such as 'x^2+y^2=2'
    #[arg(long = "eq", value_name = "EQUATION", allow_hyphen_values = true)]
    equations: Vec<String>,
    /// Write the certificate here; - is standard output
    #[arg(short, long, value_name = "TRACE")]
    output: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Print the roots as CSV
    #[arg(long, conflicts_with_all = ["json", "stats"])]
    csv: bool,
    /// Verify the certificate as `check` does, and print the checker's result
    #[arg(long)]
    check: bool,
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
    /// Keep what this partial certificate proves, and search only its undecided regions
    #[arg(long, value_name = "TRACE")]
    resume: Option<PathBuf>,
    #[command(flatten)]
    region: Region,
    #[command(flatten)]
    effort: Effort,
}

impl Solve {
    pub fn run(self) -> Result<u8, Error> {
        let problem = match Work::read(self.file.as_deref(), &self.equations, &self.region)? {
            Work::Problem(problem) => problem,
            Work::Shard(source) => return self.run_shard(source),
            Work::Certificate(_) => {
                return Err(Error::input(
                    "this is a certificate; to continue it, give its problem and --resume",
                ));
            }
        };
        let earlier = self.resume.as_deref().map(open).transpose()?;
        let mut trace = Trace::create(self.output.as_deref(), self.check)?;
        let options = self.options()?;
        let (outcome, stats) = miranda_solver::solve(
            &problem,
            &options,
            earlier,
            &mut trace,
            &mut progress_line(),
        )?;
        let mut report = Report::new(outcome);
        if self.check {
            let Some(verified) = verify(&mut trace, &options)? else {
                return Ok(1);
            };
            report = verified;
        }
        trace.keep()?;
        print(&self.text(&report, &stats), self.output.as_deref())?;
        Ok(exit_code(&report))
    }

    fn run_shard(&self, source: impl Read) -> Result<u8, Error> {
        if self.json || self.csv || self.check || self.stats || self.resume.is_some() {
            return Err(Error::input(
                "a shard proves nothing until it is merged, and continues by itself: \
                 leave out --json, --csv, --check, --stats and --resume",
            ));
        }
        shard::solve(source, &self.options()?, self.output.as_deref())
    }

    fn options(&self) -> Result<Options, Error> {
        let mut options = self.effort.options();
        options.width = self.width.as_deref().map(str::parse).transpose()?;
        options.method = self.method.parse()?;
        options.strict_jacobian = self.jacobian == "strict";
        Ok(options)
    }

    fn text(&self, report: &Report, stats: &Stats) -> String {
        if self.csv {
            if !report.is_complete() {
                // The table has no place to say that there may be more roots.
                let _ = writeln!(std::io::stderr(), "partial: {}", report.summary());
            }
            return super::csv::roots(report);
        }
        if self.json {
            let mut object = report.json_value();
            if self.stats {
                object["stats"] = stats_json(stats);
            }
            return format!("{object}\n");
        }
        let verdict = verdict(self.check, report);
        let counts = if self.stats {
            stats_table(stats)
        } else {
            String::new()
        };
        format!("{verdict}: {}\n{report}{counts}", report.summary())
    }
}

/// Capitals are the checker's word.
pub fn verdict(checked: bool, report: &Report) -> &'static str {
    match (checked, report.is_complete()) {
        (true, true) => "VERIFIED",
        (true, false) => "PARTIAL",
        (false, true) => "complete",
        (false, false) => "partial",
    }
}

/// Runs the checker on the certificate just written. `None` if it rejects it, which it then says.
pub fn verify(trace: &mut Trace, options: &Options) -> Result<Option<Report>, Error> {
    let file = trace
        .read_back()?
        .ok_or_else(|| Error::input("there is no certificate to check"))?;
    let (mut limits, mut line) = (CheckOptions::default(), Progress::start());
    // The limits guard against strangers' files. This one is the solver's own.
    (limits.threads, limits.max_work, limits.max_memory) =
        (options.threads, usize::MAX, usize::MAX >> 8);
    let checked = miranda_check::check_while(file, &limits, move |steps| {
        line.update(|| format!("{steps} steps verified"));
        true
    });
    match checked {
        Ok(report) => Ok(Some(report)),
        Err(error) if error.kind() == miranda_check::ErrorKind::Rejected => {
            let _ = writeln!(std::io::stderr(), "REJECTED: {error}");
            Ok(None)
        }
        Err(error) => Err(Error::new(ErrorKind::Limit, format!("no verdict: {error}"))),
    }
}

fn stats_json(stats: &Stats) -> Value {
    let test = |(name, [tried, succeeded]): (&str, [u64; 2])| {
        (
            name.to_owned(),
            json!({"tried": tried, "succeeded": succeeded}),
        )
    };
    json!({
        "boxes": stats.boxes,
        "depth": stats.depth,
        "smallest_width_log2": stats.smallest,
        "precision": stats.precision,
        "predicates": Value::Object(Test::NAMES.into_iter().zip(stats.tests).map(test).collect()),
    })
}

fn stats_table(stats: &Stats) -> String {
    let smallest = stats
        .smallest
        .map_or("none".into(), |exponent| format!("2^{exponent}"));
    let (boxes, depth, bits) = (stats.boxes, stats.depth, stats.precision);
    let plural = if boxes == 1 { "" } else { "es" };
    let mut text = format!(
        "\n{boxes} box{plural}, depth {depth}, smallest width {smallest}, precision {bits} bits\n"
    );
    text += &format!(
        "{:<10}{:>12}{:>12}{:>8}\n",
        "predicate", "tried", "succeeded", "rate"
    );
    for (name, [tried, succeeded]) in Test::NAMES
        .into_iter()
        .zip(stats.tests)
        .filter(|test| test.1[0] > 0)
    {
        let rate = 100.0 * succeeded as f64 / tried as f64;
        text += &format!("{name:<10}{tried:>12}{succeeded:>12}{rate:>7.1}%\n");
    }
    text
}
