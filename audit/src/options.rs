//! What the caller chooses.

use miranda_solver::Options;

const DEFAULT_TOLERANCE: f64 = 1e-6;

/// How to audit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AuditOptions {
    /// A claim stands for a root if each coordinate x is within `tolerance`·max(1, |x|) of it.
    ///
    /// While this has its default of 1e-6, the digits count too. A root that is rounded correctly to
    /// three or more is confirmed, and a claim with no correct digit of a nonzero root is not.
    pub tolerance: f64,
    /// Judge by `tolerance` alone, even if it is 1e-6.
    pub tolerance_only: bool,
    pub search: Options,
}

impl Default for AuditOptions {
    fn default() -> AuditOptions {
        AuditOptions {
            tolerance: DEFAULT_TOLERANCE,
            tolerance_only: false,
            search: Options::default(),
        }
    }
}

impl AuditOptions {
    pub(crate) fn counts_digits(&self) -> bool {
        !self.tolerance_only && self.tolerance == DEFAULT_TOLERANCE
    }
}
