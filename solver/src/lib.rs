//! Finds all real roots of a system of equations in a box, and proves it.
//!
//! ```
//! let problem = miranda::Problem::builder()
//!     .constraint("x^2 + y^2 = 2")
//!     .constraint("y = x^2")
//!     .variable("[-3, 3]")
//!     .build()?;
//! let mut certificate = Vec::new();
//! miranda::solve(&problem, &miranda::Options::default(), &mut certificate)?;
//!
//! // Believe the checker, not the solver.
//! let report = miranda::check(&certificate[..], &miranda::CheckOptions::default())?;
//! assert_eq!(report.statement_sha256(), problem.statement_sha256());
//! assert!(report.is_complete());
//! assert_eq!(report.roots().len(), 2);
//! let (lower, upper) = report.roots()[1].bounds[0].to_f64();
//! assert!(lower <= 1.0 && 1.0 <= upper);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod arithmetic;
mod audit;
mod cli;
mod error;
mod fault;
mod goal;
mod ledger;
mod linear;
mod methods;
mod options;
mod parameters;
mod picture;
mod piece;
mod problem;
mod range;
mod reformulate;
mod resume;
mod schedule;
mod search;
mod shard;
mod sink;
mod solve;
mod subdivision;
mod tape;
mod trial;
mod vector;

pub use audit::{Audit, AuditOptions, Claims, Coordinate, Finding, Verdict, audit};
pub use error::{Error, ErrorKind};
pub use miranda_check::{
    Bounds, Error as CheckError, ErrorKind as CheckErrorKind, Location, Options as CheckOptions,
    Report, Root, Undecided, ValueRange, check,
};
pub use options::{Method, Options, Width};
pub use picture::{PictureOptions, report_html, report_svg};
pub use problem::{Problem, ProblemBuilder};
pub use range::{RangeReport, Sign, SignReport, range, sign};
pub use solve::{resume, solve};

/// For Miranda's own crates and tests. Any version may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::cli::{Trace, main};
    pub use crate::shard::{Merge, Merged, Remainder, Split, solve as solve_shard};

    pub fn unknowns(problem: &crate::Problem) -> usize {
        problem.statement.unknowns
    }
}
