//! What goes into the readers, and what comes out.

use miranda_traces::Statement;

/// A problem as the user gave it.
#[derive(Clone, Debug, Default)]
pub struct Input {
    /// A name for messages, and the bytes of a Minibex, RealPaver or PHCpack file.
    pub file: Option<(String, Vec<u8>)>,
    /// Equations or inequalities, added after the file's.
    pub constraints: Vec<String>,
    /// What is to be proved for all points that meet the constraints, beside the file's claims.
    pub claims: Vec<String>,
    /// `x in [0,1]`, `x`, `x[3] in [0,1]` or `x(2) in [0,1]`, which declare an unknown or override
    /// its range. A bare `[0,1]` is the range of every unknown that no other item here names.
    pub variables: Vec<String>,
    /// `a = 2` or `a in [1.9,2.1]`, which declare a constant or override the file's.
    pub constants: Vec<String>,
    /// Whether the unknowns are complex. Each becomes two, its real and its imaginary part.
    pub complex: bool,
}

/// A problem as it was understood.
#[derive(Clone, Debug)]
pub struct Reading {
    pub statement: Statement,
    /// Where the text has one meaning here, and its author may have had another in mind.
    pub notes: Vec<String>,
}
