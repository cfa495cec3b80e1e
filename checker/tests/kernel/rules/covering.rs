//! What the census makes of root steps on other nodes: which are one point, and what is said of it.

use super::isolate::{AROUND, NEAR, one_too_many};
use super::*;
use miranda_traces::Fact::Zero;

pub const NOT_COVERED: (&str, &str) = ("census", "a listed root covers those near it");

pub fn reasons(report: &Report) -> Vec<&str> {
    report.undecided().iter().map(|r| r.reason).collect()
}

fn unproved() -> Certificate {
    one_too_many().with(|c| {
        c.isolation(0).identities.clear();
        c.root(0).place = Place::Unproved;
    })
}

/// Leaves all from `start` on undecided.
fn undecided_from(start: f64, c: &mut Certificate) {
    c.steps().insert(0, split(0, start));
    c.steps().push(undecided(&[(start, 2.0)]));
}

#[test]
fn a_point_that_is_not_proved_a_zero_is_at_most_one_solution() {
    let report = unproved().accepted();
    assert!(report.roots().is_empty());
    assert_eq!(reasons(&report), ["at most one"]);
    assert_eq!(report.undecided()[0].bounds[0].upper, "1.4375");
    assert!(report.to_json().contains(r#""reason":"at most one""#));

    let apart = unproved().with(|c| undecided_from(1.5, c));
    assert_eq!(reasons(&apart.accepted()), ["at most one", "budget"]);
    let touching = unproved().with(|c| undecided_from(1.4375, c));
    assert_eq!(reasons(&touching.accepted()), ["budget"]);
    let unlisted = unproved().with(|c| c.listing.clear());
    assert_eq!(reasons(&unlisted.accepted()), ["precision"]);

    // A root step on the equations has room of its own, and so loses the reason only in the merge.
    let merged = Certificate::square_root().with(|c| {
        (c.version, c.root(0).place) = (2, Place::Unproved);
        c.steps()[2] = undecided(&[(1.0, 2.0)]);
    });
    assert_eq!(reasons(&merged.accepted()), ["budget"]);
}

#[test]
fn only_the_census_says_at_most_one() {
    let honest = unproved().with(|c| c.steps()[1] = undecided(&AROUND));
    honest.forge(("undecided", "its cause claims nothing"), |c| {
        c.steps()[1] = Step::Undecided {
            region: spans(&AROUND),
            cause: Cause::Unproved,
        };
    });
}

#[test]
fn a_root_of_other_nodes_is_undecided_beside_an_undecided_region() {
    let apart = one_too_many().with(|c| undecided_from(1.5, c));
    assert_eq!(apart.accepted().summary(), "1 root and 1 undecided region");
    let touching = one_too_many().with(|c| undecided_from(1.4375, c));
    assert_eq!(
        touching.accepted().summary(),
        "0 roots and 1 undecided region"
    );
}

#[test]
fn decimals_take_in_no_undecided_point() {
    let end = 1.4375 + 1e-9;
    for honest in [one_too_many(), unproved()] {
        let report = honest.with(|c| {
            c.root(0).existence = spans(&[(1.375, end)]);
            undecided_from(end + 1e-12, c);
        });
        let report = report.accepted();
        let roots = report.roots().iter().map(|root| &root.bounds);
        let mut boxes = roots.chain(report.undecided().iter().map(|region| &region.bounds));
        let (_, upper) = boxes.next().unwrap()[0].to_f64();
        assert!(upper < end + 1e-12, "{report}");
    }
}

#[test]
fn at_most_one_takes_in_no_root() {
    // (x - 1)(x - b) = 0, with a root box that ends just below the box of b.
    let gap = 0.5f64.powi(30);
    let nodes = [
        sum(-1.0, &[(1.0, 0)]),
        sum(-1.0 - 4.0 * gap, &[(1.0, 0)]),
        Node::Product(1, 2),
    ];
    let steps = [
        isolate(&[1], &[(1.0 - gap, 1.0 + gap)], &[(0.0, 3.0)]),
        isolate(&[2], &[(1.0 + 2.0 * gap, 2.0)], &[(0.0, 3.0)]),
        Step::Sign(1),
        Step::Covered(0),
        identity(2, 1, &[times(Zero(3), 1.0, &[])]),
        Step::Covered(1),
    ];
    let close = Certificate::new(&[(0.0, 3.0)], &nodes, &[3], &steps).with(|c| {
        c.identity(4).factor = Some(1);
        c.root(1).place = Place::Unproved;
    });
    let report = close.accepted();
    assert_eq!(reasons(&report), ["at most one"]);
    assert!(report.undecided()[0].bounds[0].to_f64().0 > 1.0 + gap);

    // In boxes that meet, the two points would pass for one.
    close.forge(NOT_COVERED, |c| {
        c.root(1).existence = spans(&[(1.0, 2.0)]);
        c.listing = vec![0];
    });
}

/// The equation x² - 2 = 0 on [1, 2], as node 3 and as its operand, node 2. Node 6 is the piece's
/// own, and the same again. Of the two steps, the first is listed.
fn found_by(first: Step, second: Step) -> Certificate {
    let nodes = [
        Node::Power(0, 2),
        sum(-2.0, &[(1.0, 1)]),
        sum(0.0, &[(1.0, 2)]),
    ];
    let same = [times(Zero(3), 1.0, &[])];
    let steps = [
        first,
        second,
        identity(2, 1, &same),
        identity(6, 1, &same),
        Step::Covered(0),
    ];
    Certificate::new(&AROUND, &nodes, &[3], &steps).with(|c| {
        c.piece().nodes = vec![nodes[1].clone()];
        c.listing = vec![0];
    })
}

fn on(node: NodeId) -> Step {
    let Step::Isolate(mut step) = isolate(&[node], &NEAR, &AROUND) else {
        unreachable!("it isolates");
    };
    step.identities = vec![vanishing(3, 1, &[times(Zero(node), 1.0, &[])])];
    Step::Isolate(step)
}

fn on_the_equation() -> Step {
    root(&NEAR, &AROUND, &[&[(3, 1.0)]])
}

#[test]
fn steps_on_different_nodes_are_not_taken_for_one_root() {
    let honest = found_by(on(2), on(2));
    assert_eq!(honest.accepted().roots().len(), 1);
    for (first, second) in [
        (on(2), on(3)),
        (on(2), on(6)),
        (on(6), on(2)),
        (on(6), on(6)),
        (on(2), on_the_equation()),
    ] {
        honest.forge(NOT_COVERED, |c| *c = found_by(first, second));
    }
    honest.forge(NOT_COVERED, |c| {
        c.root(0).uniqueness = spans(&NEAR);
        c.root(1).existence = spans(&[(1.25, 1.5)]);
        c.steps()[4] = Step::Covered(1);
    });
}

#[test]
fn a_step_on_the_equations_covers_every_proved_zero() {
    for node in [2, 6] {
        let honest = found_by(on_the_equation(), on(node));
        assert_eq!(honest.accepted().roots().len(), 1);
        honest.forge(NOT_COVERED, |c| c.root(1).place = Place::Unproved);
    }
    let both = found_by(on_the_equation(), on_the_equation());
    let both = both.with(|c| c.root(1).place = Place::Unproved);
    assert_eq!(both.accepted().roots().len(), 1);
}

#[test]
fn the_nodes_of_a_branch_are_shared_by_its_pieces_alone() {
    // Two branches with one node each, which is node 6 in both.
    let branch = |name, constant| Branch {
        name,
        nodes: vec![sum(constant, &[(1.0, 1)])],
        ..Branch::default()
    };
    let find = isolate(&[6], &NEAR, &AROUND);
    let honest = found_by(on(2), on(2)).with(|c| {
        *c.steps() = vec![enter(1, &[6])];
        c.branches = vec![branch(1, -2.0), branch(2, -2.0 - 1e-9)];
        c.add_piece(1, &[], &[on(6), Step::Defer(vec![])]);
        let pin = identity(6, 1, &[times(Zero(3), 1.0, &[])]);
        c.add_piece(1, &[], &[on(6), pin, Step::Covered(0)]);
        c.add_piece(2, &[], &[Step::Defer(vec![])]);
        c.add_piece(2, &[], &[undecided(&AROUND)]);
    });
    honest.forge(NOT_COVERED, |c| {
        let Step::Isolate(mut other) = find else {
            unreachable!("it isolates");
        };
        other.root.place = Place::Unproved;
        c.pieces[3].1.insert(0, Step::Isolate(other));
    });
}

#[test]
fn steps_with_the_same_exact_point_are_one_root() {
    let honest = Certificate::double_root().with(|c| {
        c.piece().nodes = vec![sum(0.0, &[(2.0, 0)])];
        c.steps()
            .insert(2, isolate(&[2], &[(-2.0, 2.0)], &[(-2.0, 2.0)]));
        c.root(2).place = Place::Unproved;
    });
    assert_eq!(honest.accepted().roots().len(), 1);
    honest.forge(NOT_COVERED, |c| {
        c.piece().nodes[0] = sum(1e-30, &[(2.0, 0)])
    });
}

#[test]
fn a_piece_s_own_nodes_mean_nothing_in_another() {
    // Node 7 is x² - 2 in the first piece, and a little less in the second.
    let own = |constant| vec![Node::Pi, sum(constant, &[(1.0, 1)])];
    let honest = found_by(on(2), on(2)).with(|c| {
        *c.steps() = vec![on(7), Step::Defer(vec![])];
        c.piece().nodes = own(-2.0);
        c.add_piece(0, &[], &[undecided(&AROUND)]);
        c.pieces[1].0.nodes = own(-2.0 - 1e-9);
    });
    honest.forge(NOT_COVERED, |c| {
        let Step::Isolate(mut other) = isolate(&[7], &NEAR, &AROUND) else {
            unreachable!("it isolates");
        };
        other.root.place = Place::Unproved;
        c.pieces[1].1.insert(0, Step::Isolate(other));
    });
}

#[test]
fn the_statement_s_nodes_mean_the_same_in_every_branch() {
    let twice = found_by(on(2), on(2)).with(|c| {
        c.branches = vec![Branch {
            name: 1,
            ..Branch::default()
        }];
        *c.steps() = vec![on(2), enter(1, &[])];
        let pin = identity(2, 1, &[times(Zero(3), 1.0, &[])]);
        c.add_piece(1, &[], &[on(2), pin, Step::Covered(0)]);
    });
    assert_eq!(twice.accepted().roots().len(), 1);
}
