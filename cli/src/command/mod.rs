//! The `miranda` command: a file for each subcommand, and what they share.

mod audit;
mod completions;
mod manual;
mod merge;
mod prove;
mod range;
mod report;
mod shared;
mod sign;
mod smt;
mod solve;
mod split;

pub use shared::trace::Trace;

use crate::ErrorKind;
use clap::{Parser, Subcommand};
use shared::{exit::Exit, logging, operands, streams::remark};
use std::ffi::OsString;

const AFTER_HELP: &str = "\
Examples:
  miranda solve 'x^2=4'
  miranda solve examples/robot-arm.bch -o trace.bin
  check trace.bin --problem examples/robot-arm.bch
  miranda solve --eq 'x^2+y^2=2' --eq 'y=x^2' --var '[-3,3]'
  miranda prove 'sin(x) <= x' --var 'x in [0,+oo]'
  miranda range 'x^3-2*x^2-5*x+6' --var 'x in [0,1]'

Exit codes:
  0  complete
  1  the certificate is rejected, an audit disagrees, or a claim is refuted
  2  bad usage or input, or a file cannot be read or written
  3  some regions are undecided
  4  over a stated limit";

/// Finds all real roots of a system of equations in a box, and proves it
#[derive(Parser)]
#[command(name = "miranda", version, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Write the search's decisions to standard error
    #[arg(long, global = true, value_name = "LEVEL", num_args = 0..=1, require_equals = true, default_missing_value = "debug")]
    log: Option<logging::Detail>,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Solve),
    Smt(smt::Smt),
    Prove(prove::Prove),
    Range(range::Range),
    Sign(sign::Sign),
    Audit(audit::Audit),
    Report(report::Report),
    Split(split::Split),
    Merge(merge::Merge),
    Completions(completions::Completions),
    Manual(manual::Manual),
}

/// Runs the command, and returns its exit code.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    run(arguments) as u8
}

fn run(arguments: impl IntoIterator<Item = OsString>) -> Exit {
    let arguments = match Arguments::try_parse_from(operands::shielded(arguments)) {
        Ok(arguments) => arguments,
        Err(error) => {
            let _ = error.print();
            return if error.use_stderr() {
                Exit::BadInput
            } else {
                Exit::Complete
            };
        }
    };
    if let Some(detail) = arguments.log {
        logging::start(detail);
    }
    let result = match arguments.command {
        Command::Solve(command) => command.run(),
        Command::Smt(command) => command.run(),
        Command::Prove(command) => command.run(),
        Command::Range(command) => command.run(),
        Command::Sign(command) => command.run(),
        Command::Audit(command) => command.run(),
        Command::Report(command) => command.run(),
        Command::Split(command) => command.run(),
        Command::Merge(command) => command.run(),
        Command::Completions(command) => command.run(),
        Command::Manual(command) => command.run(),
    };
    result.unwrap_or_else(|error| {
        match error.kind() {
            ErrorKind::Rejected => remark(format_args!("REJECTED: {error}")),
            _ => remark(format_args!("miranda: {error}")),
        }
        Exit::of_error(error.kind())
    })
}
