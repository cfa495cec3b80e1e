//! The arguments that state a problem, and those that limit the search.

use super::streams::{input_name, open};
use crate::{Error, Options, Problem, ProblemBuilder};
use clap::Args;
use signal_hook::{consts::TERM_SIGNALS, flag};
use std::{num::NonZeroUsize, path::Path, time::Duration};

/// What may be said about a problem beside, or in place of, its file.
#[derive(Args)]
#[command(next_help_heading = "Problem")]
pub struct Region {
    /// An unknown and its range, such as 'x in [0,1]'; a bare '[0,1]' is for all the others
    #[arg(long = "var", value_name = "RANGE")]
    variables: Vec<String>,
    /// A constant: 'a=2'; an interval of them, 'a in [1.9,2.1]'; or, for solve, a sweep, 'a=0:0.1:2' or 'a=1,2,5'
    #[arg(long = "const", value_name = "VALUE")]
    constants: Vec<String>,
    /// Take the unknowns as complex, with ranges such as 'z in [-2,2]+i*[-2,2]'
    #[arg(long)]
    complex: bool,
}

impl Region {
    pub fn builder(&self, file: Option<&Path>) -> Result<ProblemBuilder, Error> {
        let builder = match file {
            None => Problem::builder(),
            Some(path) => Problem::builder().reader(input_name(path), Ok(open(path)?))?,
        };
        Ok(self.apply(builder))
    }

    pub fn is_empty(&self) -> bool {
        self.variables.is_empty() && self.constants.is_empty() && !self.complex
    }

    pub fn apply(&self, builder: ProblemBuilder) -> ProblemBuilder {
        let builder = self
            .variables
            .iter()
            .fold(builder, ProblemBuilder::variable);
        self.constants
            .iter()
            .fold(builder, ProblemBuilder::constant)
            .complex(self.complex)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Effort")]
pub struct Effort {
    /// Threads to use; the certificate is the same for any number [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Stop after so many seconds, with a valid partial result
    #[arg(long, value_name = "S", value_parser = seconds)]
    timeout: Option<Duration>,
    /// The most bits to use where doubles stall
    #[arg(long, value_name = "BITS", default_value_t = 4096)]
    max_precision: u32,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let parsed = text
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    parsed.ok_or("a timeout is a number of seconds, such as 60 or 0.5")
}

impl Effort {
    /// From here on, Ctrl-C or SIGTERM stops the search as a timeout does. A second one ends the
    /// process at once.
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.timeout = self.timeout;
        options.max_precision = self.max_precision;
        options.threads = self.threads.map_or(options.threads, usize::from);
        for &signal in TERM_SIGNALS {
            // Without a handler the signal ends the process, which leaves older files as they are.
            let _ = flag::register_conditional_default(signal, options.stop.clone());
            let _ = flag::register(signal, options.stop.clone());
        }
        options
    }
}
