//! Reads problems into statements, and prints statements as Minibex.
//!
//! Text becomes a tree in `syntax`. `evaluate` gives its names, loops and matrices their meaning,
//! building on `algebra`, which keeps every expression in normal form and numbers the result.
//! `functions` is the one table of functions, and `undefined` finds where a statement has no value.
//! `docs/problems.md` is the manual. `smt` reads SMT-LIB, on the same `algebra`.
//!
//! ```
//! let input = miranda_model::Input {
//!     constraints: vec!["x^2 = 2".into()],
//!     variables: vec!["x in [0, pi]".into()],
//!     ..Default::default()
//! };
//! let statement = miranda_model::read_system(&input)?;
//! assert!(miranda_model::print(&statement).contains("x^2 - 2 = 0;"));
//! # Ok::<(), miranda_model::Error>(())
//! ```

#![forbid(unsafe_code)]

mod algebra;
mod enclosure;
mod encoding;
mod error;
mod evaluate;
mod functions;
mod input;
mod limits;
mod print;
mod problem;
pub mod smt;
mod spelling;
mod syntax;
#[doc(hidden)]
pub mod terminal;
mod undefined;

pub use encoding::decode;
pub use error::Error;
pub use input::{Input, Reading};
pub use limits::MAX_FILE_BYTES;
pub use print::{claim_in_words, excerpt, is_about_constants, print};
pub use problem::{Sweep, Value, constant, read};
pub use undefined::undefined_parts;

use miranda_traces::Statement;

/// Reads a system of equations and inequalities.
pub fn read_system(input: &Input) -> Result<Statement, Error> {
    read(input, None).map(|reading| reading.statement)
}

/// Reads an expression whose range is sought. Interval constants count as unknowns, and a complex
/// expression gives its real part, then its imaginary part.
pub fn read_range(expression: &str, input: &Input) -> Result<Statement, Error> {
    read(input, Some(expression)).map(|reading| reading.statement)
}
