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

mod claim;
#[cfg(feature = "cli")]
mod command;
mod range;
mod roots;
mod sign;

pub use claim::prove;
pub use miranda_audit::{Audit, AuditOptions, Claims, Coordinate, Finding, Verdict, audit};
pub use miranda_check::{
    Bounds, ClaimReport, Error as CheckError, ErrorKind as CheckErrorKind, Gap, Location,
    Options as CheckOptions, Patch, Report, Root, Undecided, ValueRange, check,
};
pub use miranda_report::{PictureOptions, report_html, report_svg};
pub use miranda_solver::{Error, ErrorKind, Method, Options, Problem, ProblemBuilder, Sign, Width};
pub use range::{RangeReport, range};
pub use roots::{resume, solve};
pub use sign::{SignReport, sign};

/// For Miranda's own crates and tests. Any version may change it.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "cli")]
    pub use crate::command::{Trace, main};
    pub use miranda_solver::shard::{Merge, Merged, Remainder, Split, solve as solve_shard};

    /// The digest of the statement that asks for the range of an expression over a region.
    pub fn range_sha256(
        expression: &str,
        region: &crate::ProblemBuilder,
    ) -> Result<String, crate::Error> {
        let statement = miranda_model::read_range(expression, region.input())?;
        Ok(miranda_traces::hex(&statement.digest()))
    }

    /// The digest of the statement, be it a system or a claim.
    pub fn statement_sha256(problem: &crate::ProblemBuilder) -> Result<String, crate::Error> {
        let reading = miranda_model::read(problem.input(), None)?;
        Ok(miranda_traces::hex(&reading.statement.digest()))
    }

    pub fn unknowns(problem: &crate::Problem) -> usize {
        problem.statement().unknowns
    }
}
