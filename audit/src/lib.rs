//! Holds another solver's answer against a certificate.
//!
//! `read` turns its file into `claims`. In the `inquiry`, the solver proves what it can around each,
//! and the ordinary search goes on from there. Then `judge` finds what is `nearby` each claim, within
//! its `tolerance`, and gives each its `finding`.

#![forbid(unsafe_code)]

mod claims;
mod coordinate;
mod finding;
mod inquiry;
mod judge;
mod matching;
mod nearby;
mod nearest;
mod options;
mod outcome;
mod print;
mod read;
mod tolerance;
mod words;

pub use claims::Claims;
pub use coordinate::Coordinate;
pub use finding::{Finding, Verdict};
pub use inquiry::{Inquiry, audit};
pub use options::AuditOptions;
pub use outcome::Audit;
