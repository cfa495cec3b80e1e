//! The result of an audit, and the answer that follows from it.

use crate::claims::Claims;
use crate::finding::{Finding, Verdict};
use miranda_check::{Location, Report};

/// The result of an [`audit`](crate::audit()). `Display` writes it for people.
#[derive(Debug)]
pub struct Audit {
    pub(crate) findings: Vec<Finding>,
    pub(crate) missed: Vec<usize>,
    pub(crate) report: Report,
    pub(crate) claims: Claims,
    pub(crate) tolerance: f64,
    /// On the file, on the verdicts and on the problem.
    pub(crate) notes: Vec<String>,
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

    pub(crate) fn count(&self, verdict: Verdict) -> usize {
        let findings = self.findings.iter();
        findings.filter(|found| found.verdict == verdict).count()
    }
}
