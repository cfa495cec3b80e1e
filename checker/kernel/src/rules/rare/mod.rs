//! The rules that only some certificates use.

pub mod bisection;
pub mod branch;
mod expansion;
pub mod extremum;
pub mod growth;
pub mod identity;
mod laws;
pub mod lemma;
pub mod nonzero;
pub mod parameters;
pub mod pinned;
pub mod series;
pub mod sign;
pub mod strict;
mod taylor;

use miranda_traces::{Reason, Root, Step, Uniqueness};

/// The rules of this folder that a step applies, to tell an auditor what a proof rests on.
pub fn names(step: &Step) -> impl Iterator<Item = &'static str> {
    let test = |root: &Root| matches!(root.test, Uniqueness::Strict { .. }).then_some("strict");
    let names = match step {
        Step::Exclude { reason, .. } | Step::Cut { reason, .. } => match reason {
            Reason::Range(_) | Reason::Linear(_) => [None, None],
            Reason::Nonzero(_) => [Some("nonzero"), None],
            Reason::Growth { .. } => [Some("growth"), None],
            Reason::Series(_) => [Some("series"), None],
        },
        Step::Root(root) => [None, test(root)],
        Step::Isolate(step) => [Some("isolate"), test(&step.root)],
        Step::Sign(_) => [Some("sign"), None],
        Step::Identity(_) => [Some("identity"), None],
        Step::Enter { .. } => [Some("enter"), None],
        Step::Attained => [Some("attained"), None],
        Step::Covered(_) | Step::Defer(_) | Step::Undecided { .. } => [None, None],
        Step::Split { .. } | Step::Linearize { .. } | Step::Derive(_) => [None, None],
    };
    names.into_iter().flatten()
}
