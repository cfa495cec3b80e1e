//! `-o`, `--json` and `--check`: the way from a finished search to its file and its printed result.
//!
//! A certificate is verified before it gets its name, so a rejected one never replaces an older
//! file. With `--check`, what is printed is the checker's report, and not the solver's.

use super::{
    exit::Exit,
    streams::{check_progress, print},
    trace::Trace,
};
use crate::{CheckErrorKind, CheckOptions, Error, ErrorKind, Options, Report};
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct Delivery {
    /// Write the certificate here; - is standard output
    #[arg(short, long, value_name = "TRACE")]
    pub output: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    /// Verify the certificate as `check` does, and give the checker's result
    #[arg(long)]
    pub check: bool,
}

/// The result of a subcommand.
pub trait Answer {
    fn json(&self) -> String;
    /// Whole lines.
    fn text(&self) -> String;
    fn exit(&self) -> Exit;
}

impl Delivery {
    /// Where the search writes its certificate.
    pub fn trace(&self) -> Result<Trace, Error> {
        Trace::create(self.output.as_deref(), self.check)
    }

    /// Gives the certificate its name. With `--check` it is verified first, and this returns the
    /// checker's report, which must then replace the solver's.
    pub fn keep(&self, mut trace: Trace, options: &Options) -> Result<Option<Report>, Error> {
        let verified = match self.check {
            true => Some(verify(&mut trace, options.threads, check_progress())?),
            false => None,
        };
        trace.keep()?;
        Ok(verified)
    }

    pub fn print(&self, answer: &impl Answer) -> Result<Exit, Error> {
        let text = match self.json {
            true => answer.json() + "\n",
            false => answer.text(),
        };
        print(&text, self.output.as_deref())?;
        Ok(answer.exit())
    }
}

/// `watch` is told the number of steps so far.
pub fn verify(
    trace: &mut Trace,
    threads: usize,
    mut watch: impl FnMut(usize) + Send + 'static,
) -> Result<Report, Error> {
    let missing = || Error::input("there is no certificate to check");
    let certificate = trace.read_back()?.ok_or_else(missing)?;
    let mut limits = CheckOptions::default();
    limits.threads = threads;
    // The limits guard against strangers' files. This one is the solver's own.
    limits.max_work = usize::MAX;
    limits.max_memory = usize::MAX >> 8;
    let proceed = move |steps| {
        watch(steps);
        true
    };
    miranda_check::check_while(certificate, &limits, proceed).map_err(|error| match error.kind() {
        CheckErrorKind::Rejected => Error::new(ErrorKind::Rejected, error.to_string()),
        _ => Error::new(ErrorKind::Limit, format!("no verdict: {error}")),
    })
}

/// The first line of a result. Capitals are the checker's word.
pub fn headline(report: &Report, is_complete: bool, claim: &str) -> String {
    verdict(report.is_verified(), is_complete, claim)
}

pub fn verdict(is_verified: bool, is_complete: bool, claim: &str) -> String {
    const UNCHECKED: &str = "(not yet checked: add --check)";
    match (is_verified, is_complete) {
        (true, true) => format!("VERIFIED: {claim}"),
        (true, false) => format!("PARTIAL: {claim}"),
        (false, true) => format!("complete: {claim} {UNCHECKED}"),
        (false, false) => format!("partial: {claim} {UNCHECKED}"),
    }
}

/// The headline of all that a certificate proves.
pub fn summary(report: &Report) -> String {
    match report.claim() {
        Some(claim) => format!("{}: {}", claim.verdict(), report.summary()),
        None => headline(report, report.is_complete(), &report.summary()),
    }
}

impl Answer for Report {
    fn json(&self) -> String {
        self.to_json()
    }

    fn text(&self) -> String {
        format!("{}\n{self}", summary(self))
    }

    fn exit(&self) -> Exit {
        Exit::of_result(self.is_complete())
    }
}
