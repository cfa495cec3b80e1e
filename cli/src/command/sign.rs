//! `miranda sign`.

use super::{
    common::{Effort, print},
    trace::Trace,
};
use crate::{Error, sign};
use clap::Args;
use std::path::PathBuf;

const AFTER_HELP: &str = "\
Prints positive, negative, zero or undecided. Zero is printed only where it is proved.

Examples:
  miranda sign 'exp(pi*sqrt(163))-262537412640768744'
  miranda sign 'pi^exp(1)-exp(pi)' -o trace.bin";

/// Find the sign of a constant expression, with as many bits as that takes
#[derive(Args)]
#[command(after_help = AFTER_HELP, mut_arg("max_precision", |bits| bits.default_value("65000").help("The most bits to use")))]
pub struct Sign {
    /// Such as 'exp(pi)-pi-20'
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    expression: String,
    /// Write the certificate here; - is standard output
    #[arg(short, long, value_name = "TRACE")]
    output: Option<PathBuf>,
    /// Print the sign and an enclosure of the value as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    effort: Effort,
}

impl Sign {
    pub fn run(self) -> Result<u8, Error> {
        let mut trace = Trace::create(self.output.as_deref(), false)?;
        let found = sign(&self.expression, &self.effort.options(), &mut trace)?;
        trace.keep()?;
        let text = if self.json {
            found.to_json()
        } else {
            found.sign().to_string()
        };
        print(&(text + "\n"), self.output.as_deref())?;
        Ok(if found.sign() == crate::Sign::Undecided {
            3
        } else {
            0
        })
    }
}
