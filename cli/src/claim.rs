//! Claims about all points that meet some assumptions.

use crate::{CheckErrorKind, CheckOptions, Error, ErrorKind, Options, ProblemBuilder, Report};
use miranda_solver::Progress;
use std::io::Write;

/// Proves or refutes the claims of a problem, for all points of its ranges that meet its
/// constraints, and writes the certificate. A claim is refuted where it is undefined, too.
///
/// The certificate is verified before it is written, and the report is the checker's. The answer is
/// in [`Report::claim`], and a counterexample in [`Report::witness`].
///
/// ```
/// let (options, sink) = (miranda::Options::default(), std::io::sink);
/// let claim = miranda::Problem::builder().claim("exp(x) > 2*x");
/// let report = miranda::prove(&claim.clone().variable("x in [0, 5]"), &options, sink())?;
/// assert_eq!(report.claim().unwrap().holds, Some(true));
///
/// let report = miranda::prove(&claim.claim("x^2 != 2"), &options, sink())?;
/// assert_eq!(report.claim().unwrap().holds, Some(false));
/// assert!(report.witness().unwrap().bounds[0].lower.contains("1.41421356"));
/// # Ok::<(), miranda::Error>(())
/// ```
pub fn prove(
    problem: &ProblemBuilder,
    options: &Options,
    certificate: impl Write,
) -> Result<Report, Error> {
    prove_watched(problem, options, certificate, &mut |_| {})
}

pub fn prove_watched(
    problem: &ProblemBuilder,
    options: &Options,
    mut certificate: impl Write,
    watch: &mut dyn FnMut(Progress),
) -> Result<Report, Error> {
    let reading = miranda_model::read(problem.input(), None)?;
    if !reading.statement.is_claim() {
        return Err(Error::input(
            "there is nothing to prove: give a claim, or a file with a section `Claims`",
        ));
    }
    let mut bytes = Vec::new();
    let notes = miranda_solver::prove_claim(&reading.statement, options, &mut bytes, watch)?;
    let report = verify(&bytes, options.threads)?;
    certificate.write_all(&bytes)?;
    certificate.flush()?;
    Ok(report.with_notes(&[reading.notes, notes].concat()))
}

fn verify(certificate: &[u8], threads: usize) -> Result<Report, Error> {
    let mut limits = CheckOptions::default();
    limits.threads = threads;
    // The limits guard against strangers' files. This one is the solver's own.
    limits.max_work = usize::MAX;
    limits.max_memory = usize::MAX >> 8;
    crate::check(certificate, &limits).map_err(|error| match error.kind() {
        CheckErrorKind::Rejected => Error::new(ErrorKind::Rejected, error.to_string()),
        _ => Error::new(ErrorKind::Limit, format!("no verdict: {error}")),
    })
}
