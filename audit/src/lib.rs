//! Holds another solver's answer against a certificate.
//!
//! `read` turns its file into `claims`. The solver proves what it can around each, and the ordinary
//! search goes on from there. Then `judge` finds what is `nearby` each claim, and gives the verdicts.

#![forbid(unsafe_code)]

mod claims;
mod coordinate;
mod judge;
mod matching;
mod nearby;
mod print;
mod read;

pub use claims::Claims;
pub use coordinate::Coordinate;

use miranda_check::{Location, Report};
use miranda_solver::{Error, Guess, Local, Options, Problem, Progress, solve};
use nearby::{Neighbourhood, margin};
use rug::Rational;
use std::{io::Write, time::Instant};

/// How to audit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AuditOptions {
    /// A claim stands for a root if each coordinate x is within `tolerance`·max(1, |x|) of it.
    /// The default is 1e-6.
    pub tolerance: f64,
    pub search: Options,
}

impl Default for AuditOptions {
    fn default() -> AuditOptions {
        AuditOptions {
            tolerance: 1e-6,
            search: Options::default(),
        }
    }
}

/// What a claimed solution has turned out to be. `Display` gives its name in the JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It is within the tolerance of a root for which no other claim stands.
    Confirmed,
    /// Other claims stand for all roots within its tolerance.
    Duplicate,
    /// It lies in the region, and no root is within its tolerance.
    Spurious,
    /// It, or the zero next to it, lies outside the region or breaks an inequality.
    Outside,
    /// An imaginary part is beyond the tolerance. It is not examined further.
    NonReal,
    /// The certificate does not settle it.
    Undecided,
}

/// The result for one claimed solution.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    pub verdict: Verdict,
    /// For a confirmed or duplicate claim, the position of its root in [`Report::roots`].
    pub root: Option<usize>,
    /// An upper bound on how far any coordinate of the claim, or of its centre, is from that root.
    pub distance: Option<f64>,
}

/// The result of an [`audit`]. `Display` writes it for people.
#[derive(Debug)]
pub struct Audit {
    findings: Vec<Finding>,
    missed: Vec<usize>,
    report: Report,
    claims: Claims,
    tolerance: f64,
}

/// Finds all roots, writes the certificate, and holds the claims against it.
///
/// As with `solve`, pass the certificate to [`check`](miranda_check::check) to verify it.
///
/// ```
/// use miranda::{AuditOptions, Claims, Problem, Verdict};
///
/// let problem = Problem::builder().constraint("x^2 = 2").variable("[-2, 2]").build()?;
/// let claims = Claims::new(&problem, [vec!["1.4142136".parse()?], vec!["0.5".parse()?]])?;
/// let audit = miranda::audit(&problem, &claims, &AuditOptions::default(), std::io::sink())?;
///
/// assert!(!audit.agrees());
/// assert_eq!(audit.findings()[0].verdict, Verdict::Confirmed);
/// assert_eq!(audit.findings()[1].verdict, Verdict::Spurious);
/// let missed = &audit.report().roots()[audit.missed()[0]];
/// assert!(missed.bounds[0].lower.starts_with("-1.41421356"));
/// # Ok::<(), miranda::Error>(())
/// ```
pub fn audit(
    problem: &Problem,
    claims: &Claims,
    options: &AuditOptions,
    certificate: impl Write,
) -> Result<Audit, Error> {
    let (inquiry, report) =
        Inquiry::run(problem, claims.clone(), options, certificate, &mut |_| {})?;
    inquiry.judge(report)
}

/// An audit whose certificate is written. It can be judged by the solver's report or the checker's.
pub struct Inquiry {
    claims: Claims,
    around: Vec<Option<Neighbourhood>>,
    local: Local,
    tolerance: f64,
}

impl Inquiry {
    pub fn run(
        problem: &Problem,
        mut claims: Claims,
        options: &AuditOptions,
        certificate: impl Write,
        watch: &mut dyn FnMut(Progress),
    ) -> Result<(Inquiry, Report), Error> {
        let (start, tolerance) = (Instant::now(), options.tolerance);
        // The decimal that the user wrote, rather than the double next to it.
        let exact = coordinate::decimal(&format!("{tolerance:e}")).ok();
        let exact = exact.filter(|exact| *exact >= 0).ok_or_else(|| {
            Error::input("a tolerance is a finite number, such as 1e-6, and not negative")
        })?;
        if (claims.list.iter()).any(|claim| claim.len() != problem.statement().unknowns) {
            return Err(Error::input("the claims are of another problem"));
        }
        let mut options = options.search.clone();
        options.validate()?;
        if options.width.is_none() && tolerance < 1e-10 {
            // Roots must be known far better than the tolerance, to fall on one side of it.
            let width = if tolerance > 0.0 { tolerance } else { 1e-36 } * 1e-4;
            options.width = Some(format!("{:e}", width.max(f64::MIN_POSITIVE)).parse()?);
        }
        claims.notes.extend(note_wide_boxes(&claims, &exact));
        let around = |claim| Neighbourhood::new(claim, &exact);
        let around: Vec<_> = claims.list.iter().map(around).collect();
        let guess = |(claim, around): (&claims::Claim, &Option<Neighbourhood>)| {
            Some(Guess {
                point: claim.iter().map(|at| at.real.lower.to_f64()).collect(),
                neighbourhood: around.as_ref()?.ends(),
            })
        };
        let guesses: Vec<_> = claims.list.iter().zip(&around).map(guess).collect();
        let local = Local::prove(problem, &guesses, &options);
        options.timeout = (options.timeout).map(|timeout| timeout.saturating_sub(start.elapsed()));
        let beginning = local.beginning(problem)?;
        let (outcome, _) = solve(problem, &options, beginning.as_deref(), certificate, watch)?;
        let inquiry = Inquiry {
            claims,
            around,
            local,
            tolerance,
        };
        Ok((inquiry, Report::new(outcome)))
    }

    pub fn judge(self, report: Report) -> Result<Audit, Error> {
        let (findings, missed) =
            judge::judge(&self.claims.list, &self.around, &self.local, &report)?;
        Ok(Audit {
            findings,
            missed,
            report,
            claims: self.claims,
            tolerance: self.tolerance,
        })
    }
}

/// A wide box is easily confirmed, and may be a pair of real and imaginary parts taken for ends.
fn note_wide_boxes(claims: &Claims, tolerance: &Rational) -> Option<String> {
    let least = tolerance.clone().max(Rational::from((1, 1000)));
    let is_wide = |at: &Coordinate| {
        Rational::from(&at.real.upper - &at.real.lower) > margin(&at.real.upper, &least)
    };
    let wide = claims.list.iter().filter(|claim| claim.iter().any(is_wide));
    let wide = count(Some(wide.count()).filter(|&wide| wide > 0)?, "claim");
    Some(format!(
        "{wide} with a wide interval; any one root in a box confirms it"
    ))
}

impl Audit {
    /// Whether it is proved that the claims are the roots, each once. Claims that are outside the
    /// region or not real do not count against this.
    pub fn agrees(&self) -> bool {
        let is_open = self.count(Verdict::Undecided) > 0 || !self.report.is_complete();
        let confirmed = self.count(Verdict::Confirmed);
        !is_open && !self.disagrees() && confirmed == self.report.roots().len()
    }

    /// Whether it is proved that they are not. If neither is proved, the audit is undecided.
    pub fn disagrees(&self) -> bool {
        let is_inside = |&root: &usize| self.report.roots()[root].location == Location::Inside;
        self.count(Verdict::Duplicate) + self.count(Verdict::Spurious) > 0
            || self.missed.iter().any(is_inside)
    }

    /// One for each claim, in their order.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The positions in [`Report::roots`] of the roots for which no claim stands.
    pub fn missed(&self) -> &[usize] {
        &self.missed
    }

    /// All roots, and the regions that are undecided.
    pub fn report(&self) -> &Report {
        &self.report
    }

    fn count(&self, verdict: Verdict) -> usize {
        let findings = self.findings.iter();
        findings.filter(|found| found.verdict == verdict).count()
    }
}

fn count(number: usize, thing: &str) -> String {
    format!("{number} {thing}{}", if number == 1 { "" } else { "s" })
}
