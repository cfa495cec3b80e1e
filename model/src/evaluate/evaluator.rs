//! What is gathered while a problem is evaluated. The other modules add the methods.

use super::denial::Denial;
use super::scope::Scope;
use crate::algebra::{Graph, Id};
use crate::error::{FILE, Fault, Place};
use crate::syntax::{Definition, Dialect};
use std::collections::HashMap;

const MOST_REMARKS: usize = 4;

/// A lower and an upper end, both constants. A missing one is infinite.
pub type Range = [Option<Id>; 2];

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
    /// Those of all claims. With any, the constraints are assumptions.
    pub denials: Vec<Denial>,
    pub scope: Scope<'a>,
    /// Definitions that replace the file's.
    pub overrides: HashMap<&'a str, &'a Definition>,
    /// Whether a new name outside the file declares an unknown.
    pub declares_on_use: bool,
    /// The names that it did declare.
    pub(super) declared_by_use: Vec<&'a str>,
    /// The first `'` on a scalar outside a file.
    pub idle_prime: Option<Place>,
    /// Other notes on how the text was read.
    pub remarks: Vec<Fault>,
    pub(super) dialect: Option<Dialect>,
    pub(super) is_complex: bool,
    pub(super) depth: usize,
}

impl Evaluator<'_> {
    pub fn new(dialect: Option<Dialect>, is_complex: bool) -> Self {
        Evaluator {
            graph: Graph::new(),
            unknowns: Vec::new(),
            parameters: Vec::new(),
            equations: Vec::new(),
            inequalities: Vec::new(),
            denials: Vec::new(),
            scope: Scope::default(),
            overrides: HashMap::new(),
            declares_on_use: false,
            declared_by_use: Vec::new(),
            idle_prime: None,
            remarks: Vec::new(),
            dialect,
            is_complex,
            depth: 0,
        }
    }

    /// A loop or a function may come by one place many times, and a few notes are enough.
    pub(super) fn remark(&mut self, note: Fault) {
        if self.remarks.len() < MOST_REMARKS && !self.remarks.contains(&note) {
            self.remarks.push(note);
        }
    }

    /// The dialect of the text at a place, or none for the command line.
    pub(super) fn dialect_at(&self, place: Place) -> Option<Dialect> {
        self.dialect.filter(|_| place.source == FILE)
    }
}
