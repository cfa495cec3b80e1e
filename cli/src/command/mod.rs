//! The `miranda` command: a file for each subcommand, and what they share.

mod audit;
mod common;
mod completions;
mod csv;
mod manual;
mod merge;
mod range;
mod report;
mod shard;
mod sign;
mod solve;
mod split;
mod trace;
mod work;

pub use trace::Trace;

use crate::{Error, ErrorKind};
use clap::{Parser, Subcommand};
use std::{ffi::OsString, io::Write};

const AFTER_HELP: &str = "\
Examples:
  miranda solve arm.bch -o trace.bin && check trace.bin --problem arm.bch
  miranda solve --eq 'x^2+y^2=2' --eq 'y=x^2' --var '[-3,3]'
  miranda range 'x^3-2*x^2-5*x+6' --var 'x in [0,1]'

Exit codes:
  0  complete
  1  the certificate is rejected, or an audit disagrees
  2  bad usage or input, or a file cannot be read or written
  3  some regions are undecided
  4  over a stated limit";

/// Finds all real roots of a system of equations in a box, and proves it
#[derive(Parser)]
#[command(name = "miranda", version, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Solve),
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
    let arguments = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments,
        Err(error) => {
            let _ = error.print();
            return if error.use_stderr() { 2 } else { 0 };
        }
    };
    let result = match arguments.command {
        Command::Solve(command) => command.run(),
        Command::Range(command) => command.run(),
        Command::Sign(command) => command.run(),
        Command::Audit(command) => command.run(),
        Command::Report(command) => command.run(),
        Command::Split(command) => command.run(),
        Command::Merge(command) => command.run(),
        Command::Completions(command) => command.run(),
        Command::Manual(command) => command.run(),
    };
    result.unwrap_or_else(|error: Error| {
        let _ = writeln!(std::io::stderr(), "miranda: {error}");
        if error.kind() == ErrorKind::Limit {
            4
        } else {
            2
        }
    })
}
