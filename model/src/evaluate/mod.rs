//! Gives a syntax tree its meaning: unknowns, parameters and constraints over one graph.

mod builtin;
mod call;
mod expression;
mod item;
mod matrix;
mod range;
mod scope;

pub use builtin::is_builtin;
pub use range::Range;
pub use scope::declared_twice;

use crate::algebra::{Graph, Id};
use crate::error::Place;
use crate::syntax::{Definition, Dialect, FILE};
use scope::Scope;
use std::collections::HashMap;

pub struct Unknown {
    pub name: String,
    /// `(3)`, `(1,2)` or nothing.
    pub index: String,
    pub place: Place,
    /// The ranges of the real and the imaginary part.
    pub region: [Range; 2],
}

pub struct Parameter {
    /// An interval inside an expression has none.
    pub name: Option<String>,
    pub place: Place,
    pub range: Range,
}

pub struct Evaluator<'a> {
    pub graph: Graph,
    pub unknowns: Vec<Unknown>,
    pub parameters: Vec<Parameter>,
    pub equations: Vec<Id>,
    /// Each with whether it is strict.
    pub inequalities: Vec<(Id, bool)>,
    pub scope: Scope<'a>,
    /// Definitions that replace the file's.
    pub overrides: HashMap<&'a str, &'a Definition>,
    /// Whether a new name outside the file declares an unknown.
    pub declares_on_use: bool,
    dialect: Option<Dialect>,
    is_complex: bool,
    depth: usize,
}

impl Evaluator<'_> {
    pub fn new(dialect: Option<Dialect>, is_complex: bool) -> Self {
        Evaluator {
            graph: Graph::new(),
            unknowns: Vec::new(),
            parameters: Vec::new(),
            equations: Vec::new(),
            inequalities: Vec::new(),
            scope: Scope::default(),
            overrides: HashMap::new(),
            declares_on_use: false,
            dialect,
            is_complex,
            depth: 0,
        }
    }

    /// The dialect of the text at a place, or none for the command line.
    fn dialect_at(&self, place: Place) -> Option<Dialect> {
        self.dialect.filter(|_| place.source == FILE)
    }
}
