//! The trusted kernel of Miranda's checker. A verdict, down to the decimals of each printed box,
//! depends on this crate and on `miranda-traces` alone.
//!
//! `docs/certificate.md` states each rule and proves it. Read in this order:
//!
//! 1. `arithmetic` encloses each operation, and `graph` each node.
//! 2. `state` is the current box, and `sweep` the linear enclosures that hold on it.
//! 3. `rules` has one function for each rule, from `rules::file` down. Those in `rules::rare`, and
//!    `polynomial`, matter only for a certificate that applies them.
//! 4. `decimals` writes the result down.
//!
//! `limits` can only end a check with no verdict, so soundness does not depend on it.
//!
//! These types serve Miranda's own crates and may change with any version: build on
//! `miranda-check`.

#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic)]
// A new function or step must not fall into an arm that was written for others.
#![deny(clippy::wildcard_enum_match_arm)]

pub mod arithmetic;
mod cuboid;
pub mod decimals;
mod exact;
mod failure;
mod findings;
mod fractions;
mod graph;
mod limits;
mod point;
mod polynomial;
mod problem;
mod rules;
mod slopes;
mod state;
mod sweep;
mod walk;

pub use failure::{Failure, Rule};
pub use limits::{Limits, MAX_NAME_BYTES};
pub use rules::file::Outcome;

/// From root steps and undecided boxes to disjoint results. The solver calls this to write its
/// listing, and to say what the checker will make of it.
pub mod census {
    pub use crate::cuboid::{Cuboid, Side, clusters, hull, meet, within};
    pub use crate::findings::{Basis, Cover, Isolated, PatchBox, RootBox, Scope};
    pub use crate::rules::census::{Census, census};
}

/// From a claim to the statements that must have no solution. The solver calls this to learn what
/// it has to prove.
pub mod claim {
    pub use crate::rules::claim::{Breach, Obligation, obligations};
}

/// Proves every step of a certificate again, and returns what it proves, exactly and in decimals.
///
/// `proceed` is told the number of steps verified so far, and may end the check with no verdict.
pub fn verify(
    certificate: impl std::io::Read,
    limits: &Limits,
    proceed: &mut dyn FnMut(usize) -> bool,
) -> Result<(Outcome, decimals::Decimals), Box<Failure>> {
    let _caches = limits::ThreadCaches;
    let meter = limits::Meter::new(limits);
    let outcome = meter.settle(rules::file::file(certificate, &meter, proceed))?;
    let decimals = decimals::Decimals::metered(&outcome, &meter)?;
    Ok((outcome, decimals))
}
