//! The course of an audit: proofs around the claims, the search, and then the verdicts.

use crate::claims::Claims;
use crate::coordinate::Claim;
use crate::judge::Judge;
use crate::nearby::Neighbourhood;
use crate::options::AuditOptions;
use crate::outcome::Audit;
use crate::tolerance::Tolerance;
use miranda_check::Report;
use miranda_solver::{Error, Guess, Local, Options, Problem, Progress, solve};
use std::{io::Write, time::Instant};

/// Below this tolerance, the solver's usual 15 digits are too few.
const FINE_TOLERANCE: f64 = 1e-10;
/// Stands in for a tolerance of 0.
const FINEST_TOLERANCE: f64 = 1e-36;
/// Roots must be known far better than the tolerance, to fall on one side of it.
const WIDTH_PER_TOLERANCE: f64 = 1e-4;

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
    /// `None` for a claim that is not real.
    around: Vec<Option<Neighbourhood>>,
    local: Local,
    tolerance: Tolerance,
    notes_on_problem: Vec<String>,
}

impl Inquiry {
    pub fn run(
        problem: &Problem,
        claims: Claims,
        options: &AuditOptions,
        certificate: impl Write,
        watch: &mut dyn FnMut(Progress),
    ) -> Result<(Inquiry, Report), Error> {
        let start = Instant::now();
        let list = &claims.0.list;
        let tolerance = Tolerance::new(options, list)?;
        if (list.iter()).any(|claim| claim.len() != problem.statement().unknowns) {
            return Err(Error::input("the claims are of another problem"));
        }
        let mut options = search_options(options)?;
        let around = list.iter().map(|claim| tolerance.neighbourhood(claim));
        let around: Vec<_> = around.collect();
        let guess = |(claim, around): (&Claim, &Option<Neighbourhood>)| {
            Some(Guess {
                point: claim.iter().map(|at| at.real.lower.to_f64()).collect(),
                neighbourhood: around.as_ref()?.ends(),
            })
        };
        let guesses: Vec<_> = list.iter().zip(&around).map(guess).collect();
        let local = Local::prove(problem, &guesses, &options);
        options.timeout = (options.timeout).map(|timeout| timeout.saturating_sub(start.elapsed()));
        let beginning = local.beginning(problem)?;
        let (outcome, _) = solve(problem, &options, beginning.as_deref(), certificate, watch)?;
        let inquiry = Inquiry {
            claims,
            around,
            local,
            tolerance,
            notes_on_problem: problem.notes().to_vec(),
        };
        Ok((inquiry, Report::new(outcome)))
    }

    pub fn judge(self, report: Report) -> Result<Audit, Error> {
        let report = report.with_notes(&self.notes_on_problem);
        let judge = Judge {
            claims: &self.claims.0.list,
            around: &self.around,
            local: &self.local,
            tolerance: &self.tolerance,
            report: &report,
        };
        let judgement = judge.judge()?;
        let mut notes = self.claims.0.notes.clone();
        notes.extend(self.tolerance.note_on_wide_boxes(judge.claims));
        notes.extend(judgement.notes);
        notes.extend(report.notes());
        Ok(Audit {
            findings: judgement.findings,
            missed: judgement.missed,
            report,
            claims: self.claims,
            tolerance: self.tolerance.given,
            notes,
        })
    }
}

fn search_options(options: &AuditOptions) -> Result<Options, Error> {
    let mut search = options.search.clone();
    search.validate()?;
    if search.width.is_none() && options.tolerance < FINE_TOLERANCE {
        let tolerance = match options.tolerance > 0.0 {
            true => options.tolerance,
            false => FINEST_TOLERANCE,
        };
        let width = (tolerance * WIDTH_PER_TOLERANCE).max(f64::MIN_POSITIVE);
        search.width = Some(format!("{width:e}").parse()?);
    }
    Ok(search)
}
