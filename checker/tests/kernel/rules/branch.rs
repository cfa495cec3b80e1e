//! Rules `branch` and `enter`.

use super::*;
use miranda_traces::Function::{Exp, Ln};

const TAKEN: (&str, &str) = ("branch", "its name stands for nothing else");
const NOT_TOTAL: &str = "its nodes are defined wherever earlier ones are";
const NOT_OPEN: (&str, &str) = ("coverage", "entered branches are open");
const NOT_SAME: (&str, &str) = ("enter", "each image is the same expression");

/// x² = 0 on the line. Where x is not 0, the first piece enters branch 7, which has nodes for 2x
/// and e^2x, and which knows that 2x is not 0 and e^2x at least 0.
fn handed_on() -> Certificate {
    Certificate::double_root().with(|c| {
        c.branches = vec![Branch {
            name: 7,
            case: 0,
            nodes: vec![sum(0.0, &[(2.0, 0)]), Node::Unary(Exp, 2)],
            bounds: vec![(3, span(0.0, INF))],
            nonzero: vec![2],
        }];
        c.piece().nodes = vec![Node::Pi, sum(0.0, &[(2.0, 0)]), Node::Unary(Exp, 3)];
        c.steps()[0] = Step::Sign(0);
        c.steps().push(enter(7, &[3, 4]));
        let steps = [
            identity(2, 2, &[times(Fact::Zero(1), 4.0, &[])]),
            positive(Nonzero(2)),
        ];
        c.add_piece(7, &[], &steps);
    })
}

#[test]
fn a_branch_is_well_formed() {
    let honest = handed_on();
    assert_eq!(
        honest.accepted().summary(),
        "1 root, and no other in the region"
    );
    honest.forge(("branch", "its case exists"), |c| c.branches[0].case = 1);
    for node in [Node::Unary(Ln, 2), Node::Unary(Exp, 3), Node::Variable] {
        honest.forge(("branch", NOT_TOTAL), |c| {
            c.branches[0].nodes[1] = node.clone()
        });
        honest.forge(("piece", NOT_TOTAL), |c| c.piece().nodes[1] = node);
    }
    honest.forge(("branch", "its nodes exist"), |c| {
        c.branches[0].bounds[0].0 = 4
    });
    honest.forge(("branch", "its nodes exist"), |c| {
        c.branches[0].nonzero[0] = 4
    });
    honest.forge(("branch", "its ranges are in order"), |c| {
        c.branches[0].bounds[0].1 = span(1.0, 0.0);
        c.pieces.swap(0, 1);
    });
}

#[test]
fn a_name_stands_for_one_branch() {
    handed_on().forge(TAKEN, |c| c.branches[0].name = 0);
    let twice = handed_on().with(|c| {
        c.branches.push(c.branches[0].clone());
        c.pieces.push(c.pieces[1].clone());
    });
    twice.forge(TAKEN, |c| c.branches[1].nonzero.push(1));
    twice.forge(("coverage", "every region has its piece"), |c| {
        _ = c.pieces.pop()
    });
    handed_on().forge(("piece", "its case exists"), |c| c.pieces[1].0.case = 8);
}

#[test]
fn the_pieces_of_a_branch_know_what_it_says() {
    handed_on().forge(NOT_EXCLUDED, |c| c.branches[0].nonzero.clear());
    let bounded = handed_on().with(|c| {
        c.branches[0].bounds.push((0, span(0.0, INF)));
        c.steps().insert(3, split(0, 0.0));
        c.steps().insert(4, undecided(&[(-INF, 0.0)]));
        c.pieces[1].1 = vec![undecided(&[(0.0, INF)])];
    });
    bounded.forge(("undecided", "the box lies in its region"), |c| {
        _ = c.branches[0].bounds.pop();
    });
}

#[test]
fn a_leaf_lies_in_the_branch_that_it_enters() {
    let honest = handed_on();
    let entering =
        |images: &'static [NodeId]| |c: &mut Certificate| c.steps()[3] = enter(7, images);
    honest.forge(("enter", "each node has an image"), entering(&[3]));
    honest.forge(("enter", "each node has an image"), entering(&[3, 4, 4]));
    honest.forge(("enter", "its nodes exist"), entering(&[3, 5]));
    honest.forge(NOT_SAME, entering(&[0, 4]));
    honest.forge(NOT_SAME, |c| c.piece().nodes[1] = sum(0.0, &[(3.0, 0)]));
    // The same operand by its number, and another by its meaning.
    honest.forge(NOT_SAME, |c| c.piece().nodes[2] = Node::Unary(Exp, 2));
    honest.forge(("enter", "the box lies in its bounds"), |c| {
        c.branches[0].bounds[0].1 = span(1.0, INF);
    });
    honest.forge(("enter", "its nonzero nodes are never zero"), |c| {
        *c.steps() = vec![enter(7, &[3, 4])];
    });
}

#[test]
fn a_branch_belongs_to_one_case() {
    const FOREIGN: (&str, &str) = ("enter", "its branch is one of this case");
    handed_on().forge(FOREIGN, |c| c.steps()[3] = enter(8, &[3, 4]));
    handed_on().forge(FOREIGN, |c| c.steps()[3] = enter(0, &[]));

    let honest = two_cells().with(|c| {
        c.version = 2;
        c.branches = vec![Branch {
            name: 2,
            case: 1,
            ..Branch::default()
        }];
        c.pieces[1].0.case = 2;
        c.pieces.insert(
            1,
            (
                Piece {
                    case: 1,
                    ..Piece::default()
                },
                vec![enter(2, &[])],
            ),
        );
    });
    // The root step of the branch's piece counts for its case.
    assert!(honest.accepted().is_complete());
    honest.forge(FOREIGN, |c| *c.steps() = vec![enter(2, &[])]);
}

#[test]
fn an_entered_branch_is_still_to_be_treated() {
    handed_on().forge(NOT_OPEN, |c| c.pieces.swap(0, 1));
    handed_on().forge(("coverage", "every region has its piece"), |c| {
        _ = c.pieces.pop()
    });
    handed_on().forge(NOT_OPEN, |c| c.pieces[1].1 = vec![enter(7, &[2, 3])]);

    // Two branches cannot each leave their solutions to the other.
    let chain = handed_on().with(|c| {
        c.branches.push(Branch {
            name: 8,
            ..c.branches[0].clone()
        });
        let last = std::mem::replace(&mut c.pieces[1].1, vec![enter(8, &[2, 3])]);
        c.add_piece(8, &[], &last);
    });
    chain.forge(NOT_OPEN, |c| c.pieces[2].1 = vec![enter(7, &[2, 3])]);
}

#[test]
fn a_region_of_a_branch_stays_in_it() {
    let region = [(3, span(-1.0, INF))];
    let honest = handed_on().with(|c| {
        let last = std::mem::replace(&mut c.pieces[1].1, vec![Step::Defer(region.to_vec())]);
        c.pieces[1].0.nodes = vec![Node::Unary(Exp, 2)];
        c.add_piece(7, &region, &last);
    });
    honest.forge(("defer", "it bounds no node of the piece"), |c| {
        c.pieces[1].1 = vec![Step::Defer(vec![(4, span(-1.0, INF))])];
    });
    honest.forge(("coverage", "each piece treats an open region"), |c| {
        c.branches.push(Branch {
            name: 8,
            ..c.branches[0].clone()
        });
        c.pieces[2].0.case = 8;
    });
}

#[test]
fn an_undecided_region_of_a_branch_unsettles_its_case() {
    let range = Certificate::range(&[(0.0, 1.0)], &[Node::Power(0, 2)]).with(|c| {
        c.version = 2;
        c.header.extrema[0].bound = Some(at(0.5));
        c.branches = vec![Branch {
            name: 2,
            ..Branch::default()
        }];
        *c.steps() = vec![enter(2, &[])];
        c.add_piece(2, &[], &[undecided(&[(0.0, 1.0)])]);
    });
    assert_eq!(
        range.accepted().ranges()[0].as_ref().unwrap().min.lower,
        "-inf"
    );
}
