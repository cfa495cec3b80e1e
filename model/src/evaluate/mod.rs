//! Gives a syntax tree its meaning: unknowns, parameters and constraints over one graph.

mod builtin;
mod call;
mod choice;
mod claim;
mod denial;
mod derivative;
mod evaluator;
mod expression;
mod formula;
mod item;
mod matrix;
mod names;
mod product;
mod range;
mod scope;

pub use denial::Denial;
pub use evaluator::{Evaluator, Range, Unknown};
pub use scope::declared_twice;
