//! Files that try to exhaust the checker with the obligations of a claim.

use crate::{builder::*, hostile::ends_with};
use miranda_kernel::claim::obligations;
use miranda_traces::*;

/// The last of the `nodes` is never positive for x in [1, 2]. That is claimed so many times.
fn claim(nodes: &[Node], times: usize) -> Header {
    let mut header = Certificate::new(&[(1.0, 2.0)], nodes, &[], &[]).header;
    let denial = Constraints {
        equations: vec![],
        inequalities: vec![Inequality {
            node: nodes.len(),
            strict: true,
        }],
    };
    header.statement.unknowns = 1;
    header.statement.goal = Goal::Claim {
        assumptions: Constraints::default(),
        denials: vec![denial; times],
    };
    header
}

/// With proofs for so many obligations, each by the range of its inequality.
fn file(header: Header, proved: usize) -> Vec<u8> {
    let mut bodies = vec![body(Record::Header(header.clone()), &[])];
    for obligation in obligations(&header.statement).take(proved) {
        let step = negative(Reason::Range(obligation.statement.inequalities()[0].node));
        let proof = Certificate::new(&[], &[], &[], &[step]);
        bodies.extend(
            proof
                .with(|c| c.header.statement = obligation.statement)
                .bodies(),
        );
    }
    seal_as(2, &bodies)
}

#[test]
fn obligations_are_made_only_as_the_file_goes_on() {
    // All of them together would have five billion nodes.
    let roots = Vec::from_iter((0..100_000).map(|u| Node::Unary(Function::Sqrt, u)));
    ends_with(1, "a tower of roots", &file(claim(&roots, 1), 3), "");
    let limit = "--max-memory 64";
    ends_with(
        4,
        "the same in less memory",
        &file(claim(&roots, 1), 3),
        limit,
    );
}

#[test]
fn a_proved_obligation_leaves_nothing_in_memory() {
    let mut nodes = Vec::from_iter((0..100).map(|u| Node::Unary(Function::Abs, u)));
    nodes.push(sum(-3.0, &[(1.0, 100)]));
    let many = file(claim(&nodes, 1000), 1000);
    ends_with(0, "a thousand obligations", &many, "--max-memory 4");
}
