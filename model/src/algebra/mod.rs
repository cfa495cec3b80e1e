//! Expressions in normal form. No rewriting here changes where an expression is defined.
//!
//! A graph holds sums and products as sets of operands, so that equal mathematics is one term
//! whatever the order it was written in. `numbering` then turns it into a statement's nodes.

mod arithmetic;
mod compare;
mod complex;
mod derivative;
mod functions;
mod graph;
mod numbering;
mod order;
mod piecewise;
mod principal;
mod rational;
mod special;

pub use compare::{MOST_BITS, enclose_term};
pub use graph::{Graph, Id, ONE, Term, ZERO};
pub use numbering::Numbering;
