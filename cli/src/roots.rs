//! The roots of a system.

use crate::{Error, Options, Problem, Report};
use std::io::{Read, Write};

/// Finds all roots, and writes the certificate that proves it.
///
/// The report is the solver's own word, so [`Report::is_verified`] is false.
/// Pass the certificate to [`check`](crate::check) to verify it.
///
/// ```
/// let problem = miranda::Problem::builder()
///     .constraint("x^2 + x = 1")
///     .variable("x in [0, oo]")
///     .build()?;
/// let mut options = miranda::Options::default();
/// options.method = "newton".parse()?;
/// assert_eq!(options.method, miranda::Method::Newton);
/// let report = miranda::solve(&problem, &options, std::io::sink())?;
/// assert!(report.roots()[0].bounds[0].lower.starts_with("0.6180339887"));
/// # Ok::<(), miranda::Error>(())
/// ```
pub fn solve(
    problem: &Problem,
    options: &Options,
    certificate: impl Write,
) -> Result<Report, Error> {
    let (outcome, stats) =
        miranda_solver::solve(problem, options, None::<&[u8]>, certificate, &mut |_| {})?;
    Ok(Report::new(outcome).with_notes(&[problem.notes(), &stats.notes()].concat()))
}

/// As [`solve`], but takes over all that an earlier, partial certificate of the same problem has
/// proved, and searches only its undecided regions. A problem with interval constants is solved
/// afresh.
pub fn resume(
    problem: &Problem,
    options: &Options,
    earlier: impl Read,
    certificate: impl Write,
) -> Result<Report, Error> {
    let (outcome, stats) =
        miranda_solver::solve(problem, options, Some(earlier), certificate, &mut |_| {})?;
    Ok(Report::new(outcome).with_notes(&[problem.notes(), &stats.notes()].concat()))
}
