//! The search: from a statement to a certificate, and to plain data on what that proves.
//!
//! This crate serves Miranda's own crates, and any version may change it. Programs use `miranda`.

#![forbid(unsafe_code)]

mod arithmetic;
mod error;
mod fault;
mod goal;
mod ledger;
mod linear;
mod local;
mod methods;
mod options;
mod parameters;
mod piece;
mod problem;
mod range;
mod reformulate;
mod region;
mod resume;
mod schedule;
mod search;
pub mod shard;
mod sink;
mod solve;
mod subdivision;
mod tape;
mod trial;
mod vector;
mod verdict;

pub use error::{Error, ErrorKind};
pub use ledger::Progress;
pub use local::{Guess, Local};
pub use options::{Method, Options, Width};
pub use problem::{Problem, ProblemBuilder};
pub use range::{Domain, Extrema, Quality, Sign, range, sign};
pub use region::{ExactBox, Feasibility, approximate_ranges};
pub use search::stats::{Stats, Test};
pub use solve::solve;
