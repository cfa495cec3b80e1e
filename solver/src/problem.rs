//! Problems, from files or from text.

use crate::{Error, ErrorKind};
use miranda_model::terminal::harmless;
use miranda_model::{Input, Reading};
use miranda_traces::{Statement, hex};
use std::{io::Read, path::Path};

/// A system of equations and inequalities, with its region.
///
/// `Display` writes it as Minibex.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) statement: Statement,
    notes: Vec<String>,
}

/// Gathers a problem from a file, from single lines, or from both.
#[derive(Clone, Debug, Default)]
pub struct ProblemBuilder {
    pub(crate) input: Input,
}

impl Problem {
    pub fn builder() -> ProblemBuilder {
        ProblemBuilder::default()
    }

    /// Reads the text of a Minibex, RealPaver or PHCpack file.
    pub fn parse(text: &str) -> Result<Problem, Error> {
        Problem::builder().source("problem", text).build()
    }

    /// Reads a Minibex, RealPaver or PHCpack file.
    pub fn read(path: impl AsRef<Path>) -> Result<Problem, Error> {
        Problem::builder().file(path)?.build()
    }

    #[doc(hidden)]
    pub fn statement(&self) -> &Statement {
        &self.statement
    }

    /// The problem that has a solution exactly if an SMT-LIB script is satisfiable.
    #[doc(hidden)]
    pub fn of_script(script: &miranda_model::smt::Script) -> Problem {
        Problem {
            statement: script.statement().clone(),
            notes: Vec::new(),
        }
    }

    /// Where its text has one meaning here, and its author may have had another in mind.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Identifies the problem, as it does in a certificate's report.
    pub fn statement_sha256(&self) -> String {
        hex(&self.statement.digest())
    }
}

impl std::fmt::Display for Problem {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&miranda_model::print(&self.statement))
    }
}

impl ProblemBuilder {
    /// Starts from a problem file.
    pub fn file(self, path: impl AsRef<Path>) -> Result<Self, Error> {
        let name = harmless(&path.as_ref().to_string_lossy());
        self.reader(name, std::fs::File::open(path))
    }

    #[doc(hidden)]
    pub fn reader(self, name: String, source: std::io::Result<impl Read>) -> Result<Self, Error> {
        // One byte past the limit is enough for the reader to refuse the file.
        let (mut bytes, most) = (Vec::new(), miranda_model::MAX_FILE_BYTES as u64 + 1);
        match source.and_then(|source| source.take(most).read_to_end(&mut bytes)) {
            Ok(_) => Ok(self.source(name, bytes)),
            Err(error) => Err(Error::new(
                ErrorKind::Io,
                format!("cannot read {name}: {error}"),
            )),
        }
    }

    /// Starts from the contents of a problem file. Messages call it `name`.
    pub fn source(mut self, name: impl Into<String>, contents: impl Into<Vec<u8>>) -> Self {
        self.input.file = Some((name.into(), contents.into()));
        self
    }

    /// Adds an equation or an inequality, such as `x^2 + y^2 = 2` or `x > 0`.
    pub fn constraint(mut self, text: impl Into<String>) -> Self {
        self.input.constraints.push(text.into());
        self
    }

    /// Adds a claim for `prove`, such as `sin(x) <= x`. The constraints are its assumptions.
    pub fn claim(mut self, text: impl Into<String>) -> Self {
        self.input.claims.push(text.into());
        self
    }

    /// Declares an unknown or sets its range: `x in [0, 1]`, `x`, or `[0, 1]` for all others.
    pub fn variable(mut self, text: impl Into<String>) -> Self {
        self.input.variables.push(text.into());
        self
    }

    /// Declares a constant or overrides the file's: `a = 2`, or `a in [1.9, 2.1]`.
    pub fn constant(mut self, text: impl Into<String>) -> Self {
        self.input.constants.push(text.into());
        self
    }

    /// Makes the unknowns complex: each becomes its real and its imaginary part.
    pub fn complex(mut self, complex: bool) -> Self {
        self.input.complex = complex;
        self
    }

    pub fn build(&self) -> Result<Problem, Error> {
        let Reading { statement, notes } = miranda_model::read(&self.input, None)?;
        if statement.is_claim() {
            return Err(Error::input(
                "the problem has claims, so it is one for `miranda prove`",
            ));
        }
        Ok(Problem { statement, notes })
    }

    #[doc(hidden)]
    pub fn input(&self) -> &Input {
        &self.input
    }

    #[doc(hidden)]
    pub fn of_input(input: Input) -> ProblemBuilder {
        ProblemBuilder { input }
    }

    /// As [`Problem::notes`], for the range of an expression over this region.
    #[doc(hidden)]
    pub fn notes_on_range(&self, expression: &str) -> Result<Vec<String>, Error> {
        Ok(miranda_model::read(&self.input, Some(expression))?.notes)
    }
}
