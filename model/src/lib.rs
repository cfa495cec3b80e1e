//! Reads problems into statements, and prints statements as Minibex.
//!
//! Text becomes a tree in `syntax`. `evaluate` gives its names, loops and matrices their meaning,
//! building on `algebra`, which keeps every expression in normal form and numbers the result.
//! `docs/problems.md` is the manual.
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
mod encoding;
mod error;
mod evaluate;
mod limits;
mod print;
mod problem;
mod syntax;
#[doc(hidden)]
pub mod terminal;

pub use encoding::decode;
pub use error::Error;
pub use limits::MAX_FILE_BYTES;
pub use print::print;

use miranda_traces::Statement;

/// A problem as the user gave it.
#[derive(Clone, Debug, Default)]
pub struct Input {
    /// A name for messages, and the bytes of a Minibex, RealPaver or PHCpack file.
    pub file: Option<(String, Vec<u8>)>,
    /// Equations or inequalities, added after the file's.
    pub constraints: Vec<String>,
    /// `x in [0,1]`, `x`, `x[3] in [0,1]` or `x(2) in [0,1]`, which declare an unknown or override
    /// its range. A bare `[0,1]` is the range of every unknown that no other item here names.
    pub variables: Vec<String>,
    /// `a = 2` or `a in [1.9,2.1]`, which declare a constant or override the file's.
    pub constants: Vec<String>,
    /// Whether the unknowns are complex. Each becomes two, its real and its imaginary part.
    pub complex: bool,
}

/// Reads a system with as many equations as unknowns.
pub fn read_system(input: &Input) -> Result<Statement, Error> {
    problem::read(input, None)
}

/// Reads an expression whose range is sought. Interval constants count as unknowns, and a complex
/// expression gives its real part, then its imaginary part.
pub fn read_range(expression: &str, input: &Input) -> Result<Statement, Error> {
    problem::read(input, Some(expression))
}
