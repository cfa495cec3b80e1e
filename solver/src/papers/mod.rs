//! The methods of the two papers: `miranda` and `newton`.
//!
//! They go through a region by `levels`, biggest box first, and keep their tree in memory. Each is a
//! function that treats one box with the `predicates`. `driver` takes them through the precisions.

mod driver;
mod levels;
mod miranda;
mod newton;
mod predicates;
mod run;
mod strict;

pub use driver::prove_by_paper;
