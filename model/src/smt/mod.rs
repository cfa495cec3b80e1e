//! Reads SMT-LIB scripts over the reals. `docs/smt.md` is the manual.
//!
//! `check --problem` trusts this reader, so a script's statement has a solution exactly if the script
//! is satisfiable. The way there:
//!
//! 1. `syntax` makes lists of the text.
//! 2. `commands`, `scope` and `builtin` make `terms` of the lists.
//! 3. `question` has `translate` make a `formula` of each conjunct, and gathers them as `facts`.
//!    `partial` says what x/0 and its like mean.
//! 4. `statement` writes the facts as ranges, equations and inequalities.
//!
//! `model` and `responses` lead back from a solution to the script's own symbols.

mod builtin;
mod commands;
mod facts;
mod formula;
mod model;
mod partial;
mod question;
mod responses;
mod scope;
mod signs;
mod statement;
mod syntax;
mod terms;
mod translate;

pub use model::{Coordinate, Known, decimal as read_decimal};
pub use responses::decimal as write_decimal;

use crate::encoding::decode;
use crate::error::{Error, Fault, Source};
use crate::limits::MAX_FILE_BYTES;
use commands::Commands;
use miranda_traces::Statement;
use syntax::Lexer;
use terms::TermId;

pub struct Script {
    statement: Statement,
    commands: Commands,
    /// Where the statement has each unknown of the question.
    positions: Vec<Option<usize>>,
    /// The terms that an unknown of the question stands for.
    opened: Vec<(TermId, usize)>,
}

impl Script {
    /// Messages call the file `name`.
    pub fn read(name: &str, bytes: &[u8]) -> Result<Script, Error> {
        if bytes.len() > MAX_FILE_BYTES {
            let message = format!("{name} is larger than {} MiB", MAX_FILE_BYTES >> 20);
            return Err(Fault::limit(message).show(&[], &[]));
        }
        // Unlike in other formats, a comment goes on past a line separator of Unicode.
        let sources = [Source {
            name: name.to_owned(),
            text: decode(bytes).replace("\r\n", "\n").replace('\r', "\n"),
        }];
        Script::of(&sources[0].text).map_err(|fault| fault.show(&sources, &[]))
    }

    fn of(text: &str) -> Result<Script, Fault> {
        let commands = commands::read(text)?;
        let question::Question {
            mut translator,
            unknowns,
            opened,
        } = question::pose(&commands)?;
        let (statement, positions) =
            statement::assemble(&mut translator.formulas, &translator.facts, &unknowns)?;
        Ok(Script {
            statement,
            commands,
            positions,
            opened,
        })
    }

    /// It has a solution exactly if the script is satisfiable.
    pub fn statement(&self) -> &Statement {
        &self.statement
    }
}

/// Whether a file starts with a command of SMT-LIB, as none of another format does.
pub fn starts_as_script(bytes: &[u8]) -> bool {
    let text = decode(bytes);
    let first = Lexer::new(&text).first_command();
    first.is_some_and(commands::is_command)
}

/// Whether a file is SMT-LIB, by its ending or by its content.
pub fn is_script(name: &str, bytes: &[u8]) -> bool {
    name.to_ascii_lowercase().ends_with(".smt2") || starts_as_script(bytes)
}
