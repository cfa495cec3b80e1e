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
pub mod series;
pub mod sign;
pub mod strict;
mod taylor;

use miranda_traces::{Function, Node, Reason, Root, Step, Uniqueness};

/// The rarer rules that a step applies, to tell an auditor what a proof rests on.
pub fn names(step: &Step) -> Vec<&'static str> {
    let test = |root: &Root| matches!(root.test, Uniqueness::Strict { .. }).then_some("strict");
    match step {
        Step::Exclude { reason, .. } | Step::Cut { reason, .. } => match reason {
            Reason::Range(_) | Reason::Linear(_) => vec![],
            Reason::Nonzero(_) => vec!["nonzero"],
            Reason::Growth { .. } => vec!["growth"],
            Reason::Series(_) => vec!["series"],
        },
        Step::Root(root) => Vec::from_iter(test(root)),
        Step::Isolate(step) => {
            let mut names = vec!["isolate"];
            names.extend(test(&step.root));
            names.extend(step.identities.first().map(|_| "identity"));
            names
        }
        Step::Sign(_) => vec!["sign"],
        Step::Identity(_) => vec!["identity"],
        Step::Enter { .. } => vec!["enter"],
        Step::Attained => vec!["attained"],
        Step::Patch(step) => {
            let identity = step.necessary.first().or(step.sufficient.first());
            Vec::from_iter(["patch"].into_iter().chain(identity.map(|_| "identity")))
        }
        Step::Covered(_) | Step::Defer(_) | Step::Undecided { .. } | Step::Gap { .. } => vec![],
        Step::Split { .. } | Step::Linearize { .. } | Step::Derive(_) => vec![],
    }
}

/// The section of the specification that a node needs, if it is one that can be passed over.
pub fn family(node: &Node) -> Option<&'static str> {
    if let Node::Unary(Function::Special(_), _) = node {
        return Some("special");
    }
    matches!(node, Node::Unary(Function::Stair(_), _)).then_some("stair")
}
