//! `miranda sign`.

use super::shared::{
    arguments::Effort,
    delivery::{Answer, Delivery},
    exit::Exit,
    streams::remark_on,
};
use crate::{Error, SignReport, sign};
use clap::Args;

const AFTER_HELP: &str = "\
Prints positive, negative, zero or undecided. Zero is printed only where it is proved.
The checker verifies every sign, with or without --check. --json adds an enclosure of the value.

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
    #[command(flatten)]
    delivery: Delivery,
    #[command(flatten)]
    effort: Effort,
}

impl Sign {
    pub fn run(self) -> Result<Exit, Error> {
        let mut trace = self.delivery.trace()?;
        let options = self.effort.options();
        let found = sign(&self.expression, &options, &mut trace)?;
        self.delivery.keep(trace, &options)?;
        if !self.delivery.json {
            remark_on(&found.notes());
        }
        self.delivery.print(&found)
    }
}

impl Answer for SignReport {
    fn json(&self) -> String {
        self.to_json()
    }

    fn text(&self) -> String {
        format!("{}\n", self.sign())
    }

    fn exit(&self) -> Exit {
        Exit::of_result(self.sign() != crate::Sign::Undecided)
    }
}
