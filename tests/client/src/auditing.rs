//! Claims, and their audit.

use crate::implement;
use miranda::{
    Audit, AuditOptions, Claims, Coordinate, Error, Finding, Options, Problem, Report, Verdict,
};
use std::{fmt::Display, io::Write, path::Path, str::FromStr};

implement!(Audit => Display);
implement!(AuditOptions => Clone + Default);
implement!(Claims => Clone);
implement!(Coordinate => Clone + PartialEq + FromStr<Err = Error>);
implement!(Finding => Clone + PartialEq);
implement!(Verdict => Copy + Eq + Display);

pub fn claims(
    problem: &Problem,
    solutions: impl IntoIterator<Item = Vec<Coordinate>>,
    path: impl AsRef<Path>,
) -> Result<(usize, bool), Error> {
    let _: Coordinate = Coordinate::real(1_f64)?;
    let _: Coordinate = Coordinate::interval(1_f64, 2_f64)?;
    let _: Coordinate = Coordinate::complex(1_f64, 2_f64)?;
    let _: Claims = Claims::new(problem, solutions)?;
    let _: Claims = Claims::parse(problem, "name", b"1")?;
    let claims: Claims = Claims::read(problem, path)?;
    Ok((claims.len(), claims.is_empty()))
}

pub fn audit(problem: &Problem, claims: &Claims, sink: impl Write) -> Result<String, Error> {
    let mut options = AuditOptions::default();
    options.tolerance = 1e-9_f64;
    options.search = Options::default();
    let audit: Audit = miranda::audit(problem, claims, &options, sink)?;
    let _: [bool; 2] = [audit.agrees(), audit.disagrees()];
    let _: &[Finding] = audit.findings();
    let _: &[usize] = audit.missed();
    let _: &Report = audit.report();
    Ok(audit.to_json())
}

pub fn finding(finding: Finding) {
    use Verdict::{Confirmed, Duplicate, NonReal, Outside, Spurious, Undecided};
    let _: Verdict = finding.verdict;
    let _ = [Confirmed, Duplicate, Spurious, Outside, NonReal, Undecided];
    let _: Option<usize> = finding.root;
    let _: Option<f64> = finding.distance;
}
