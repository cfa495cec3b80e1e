//! The search: from a statement to a certificate, and to plain data on what that proves.
//!
//! This crate serves Miranda's own crates, and any version may change it. Programs use `miranda`.

#![forbid(unsafe_code)]

mod algebra;
mod arithmetic;
mod assignment;
mod contract;
mod decide;
mod engine;
mod error;
mod expression;
mod fault;
mod isolate;
mod options;
mod papers;
mod problem;
mod proof;
mod tasks;
mod tuning;

pub use arithmetic::special::approximate as special_in_doubles;
pub use error::{Error, ErrorKind};
pub use options::{Method, Options, Width};
pub use problem::{Problem, ProblemBuilder};
pub use proof::ledger::Progress;
pub use proof::stats::{Stats, Test};
pub use tasks::claim::prove_claim;
pub use tasks::local::{Guess, Local};
pub use tasks::range::{Domain, Extrema, Quality, Sign, range, sign};
pub use tasks::region::{ExactBox, Feasibility, approximate_ranges};
pub use tasks::satisfy::satisfy;
pub use tasks::shard;
pub use tasks::solve::solve;
