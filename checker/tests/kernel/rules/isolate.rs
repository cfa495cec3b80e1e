//! Rule `isolate`, and what the census and the decimals make of its steps.

use super::*;
use miranda_check::Location;
use miranda_traces::Fact::{Law, Zero};
use miranda_traces::Function::{Abs, Ln, Sqrt};

const NOT_COVERED: (&str, &str) = ("census", "a listed root covers those near it");
const NOT_DEFINED: (&str, &str) = ("isolate", "the nodes of its identities are defined");
const NEAR: [(f64, f64); 1] = [(1.375, 1.4375)];
const AROUND: [(f64, f64); 1] = [(1.0, 2.0)];

fn reasons(report: &Report) -> Vec<&str> {
    report.undecided().iter().map(|r| r.reason).collect()
}

/// (x² - 2)² = 0 on [1, 2]. Node 2 is x² - 2, and the piece's nodes start at 6.
fn squared() -> Certificate {
    let nodes = [Node::Power(0, 2), sum(-2.0, &[(1.0, 1)]), Node::Power(2, 2)];
    let steps = [
        identity(2, 2, &[times(Zero(3), 1.0, &[])]),
        isolate(&[2], &NEAR, &AROUND),
        Step::Covered(0),
    ];
    Certificate::new(&AROUND, &nodes, &[3], &steps)
}

/// x² - 2 = 0 and x⁴ - 4 = 0 on [1, 2], isolated by the first, with an identity for the second.
fn one_too_many() -> Certificate {
    let nodes = [
        Node::Power(0, 2),
        sum(-2.0, &[(1.0, 1)]),
        Node::Power(0, 4),
        sum(-4.0, &[(1.0, 3)]),
    ];
    let steps = [isolate(&[2], &NEAR, &AROUND), Step::Covered(0)];
    Certificate::new(&AROUND, &nodes, &[2, 4], &steps).with(|c| {
        c.statement().unknowns = 1;
        c.isolation(0).identities = vec![vanishing(4, 1, &[times(Zero(2), 2.0, &[(1.0, 1)])])];
    })
}

#[test]
fn a_multiple_root_is_isolated_on_a_factor() {
    assert_eq!(
        squared().accepted().summary(),
        "1 root, and no other in the region"
    );
    squared().forge(("isolate", "its nodes exist"), |c| {
        c.isolation(1).nodes = vec![6]
    });
    for nodes in [vec![], vec![2, 2]] {
        squared().forge(("root", "its boxes have a range for each equation"), |c| {
            c.isolation(1).nodes = nodes;
        });
    }
    squared().forge(("root", "the matrix combines equations"), |c| {
        c.root(1).preconditioner = matrix(&[&[(3, 1.0)]]);
    });
}

#[test]
fn a_covered_leaf_needs_the_nodes_to_be_zero() {
    squared().forge(("covered", "the nodes of its root are zero"), |c| {
        _ = c.steps().remove(0);
    });
    squared().forge(("covered", "the box lies in the uniqueness box"), |c| {
        c.root(1).uniqueness = spans(&[(1.25, 2.0)]);
    });

    // x = 0 and y² = 0, of which each node must be zero.
    let steps = [
        identity(1, 2, &[times(Zero(2), 1.0, &[])]),
        isolate(&[0, 1], &[(-1.0, 1.0); 2], &[(-1.0, 1.0); 2]),
        Step::Covered(0),
    ];
    let pair = Certificate::new(&[(-1.0, 1.0); 2], &[Node::Power(1, 2)], &[0, 2], &steps);
    pair.forge(("covered", "the nodes of its root are zero"), |c| {
        _ = c.steps().remove(0);
    });
}

#[test]
fn a_root_step_on_the_equations_needs_a_square_system() {
    one_too_many().forge(("root", "its boxes have a range for each equation"), |c| {
        c.steps()[0] = root(&NEAR, &AROUND, &[&[(2, 1.0)]]);
    });
}

#[test]
fn a_root_is_proved_to_solve_every_equation() {
    for place in [Place::Inside, Place::Boundary] {
        let honest = one_too_many().with(|c| c.root(0).place = place);
        honest.forge(MISPLACED, |c| c.isolation(0).identities.clear());
    }
    // The box of the tree knows that the equations are 0, and that of the point must not.
    one_too_many().forge(("identity", "its facts are zero"), |c| {
        c.isolation(0).identities = vec![vanishing(4, 1, &[times(Zero(4), 1.0, &[])])];
    });
    one_too_many().forge(("isolate", "its nodes exist"), |c| {
        c.isolation(0).identities[0].node = 7;
    });
}

#[test]
fn a_point_is_outside_if_one_equation_fails() {
    let inconsistent = one_too_many().with(|c| {
        c.statement().nodes[4] = sum(-5.0, &[(1.0, 3)]);
        c.isolation(0).identities.clear();
        c.root(0).place = Place::Outside;
        c.listing.clear();
    });
    assert_eq!(inconsistent.accepted().summary(), "no root in the region");
    inconsistent.forge(MISPLACED, |c| {
        c.statement().nodes[4] = sum(-4.0, &[(1.0, 3)])
    });
    inconsistent.forge(MISPLACED, |c| c.root(0).place = Place::Boundary);

    let unsure = inconsistent.with(|c| (c.root(0).place, c.listing) = (Place::Unproved, vec![0]));
    assert_eq!(unsure.accepted().summary(), "no root in the region");
}

/// The equation x·f(x) = 0 at the point 0. Node 1 is f(x).
fn times_x(f: Node) -> Certificate {
    let steps = [
        isolate(&[0], &[(-0.5, 0.5)], &[(-1.0, 1.0)]),
        undecided(&[LINE]),
    ];
    Certificate::new(&[LINE], &[f, Node::Product(0, 1)], &[2], &steps)
}

#[test]
fn an_equation_is_defined_at_a_root() {
    let edge = times_x(Node::Unary(Sqrt, 0));
    for f in [Node::Unary(Ln, 0), Node::Power(0, -1)] {
        edge.forge(MISPLACED, |c| c.statement().nodes[1] = f.clone());
        let outside = times_x(f).with(|c| (c.root(0).place, c.listing) = (Place::Outside, vec![]));
        outside.forge(MISPLACED, |c| c.statement().nodes[1] = Node::Unary(Sqrt, 0));
    }
}

/// (x² - 2)·f(x² - c) = 0 at √2, where c is so near to 2 that the operand's sign is not seen.
fn near_an_edge(f: Node) -> Certificate {
    let nodes = [
        Node::Power(0, 2),
        sum(-2.0, &[(1.0, 1)]),
        sum(-2.0 - 1e-9, &[(1.0, 1)]),
        f,
        Node::Product(2, 4),
    ];
    let steps = [isolate(&[2], &NEAR, &AROUND), undecided(&[LINE])];
    Certificate::new(&[LINE], &nodes, &[5], &steps)
}

#[test]
fn a_value_of_zero_does_not_show_that_a_node_is_defined() {
    for place in [Place::Inside, Place::Boundary] {
        let honest = near_an_edge(Node::Unary(Abs, 3)).with(|c| c.root(0).place = place);
        honest.forge(MISPLACED, |c| c.statement().nodes[4] = Node::Unary(Sqrt, 3));
    }
}

#[test]
fn an_identity_at_a_point_needs_its_nodes_defined() {
    let honest = near_an_edge(Node::Unary(Abs, 3)).with(|c| {
        c.root(0).place = Place::Unproved;
        c.isolation(0).identities = vec![vanishing(2, 1, &[times(Zero(2), 1.0, &[])])];
    });
    let changes: [fn(&mut Identity); 4] = [
        |step| step.multiples.push(times(Law(4), 0.0, &[])),
        |step| step.multiples.push(times(Zero(5), 0.0, &[])),
        |step| step.multiples[0].terms.push((ratio(0.0), 4)),
        |step| step.multiples[0].terms.push((ratio(0.0), 5)),
    ];
    for change in changes {
        let naming = honest.with(|c| change(&mut c.isolation(0).identities[0]));
        naming.forge(NOT_DEFINED, |c| {
            c.statement().nodes[4] = Node::Unary(Sqrt, 3)
        });
    }
}

#[test]
fn at_a_point_a_divisor_may_be_zero() {
    // Where node 3 is a divisor, no solution makes it 0. The point need not be a solution.
    let step = vanishing(2, 1, &[times(Zero(2), 0.0, &[(1.0, 3)])]);
    let honest = near_an_edge(Node::Power(3, -1)).with(|c| {
        c.statement().nodes[3] = sum(1.0, &[(1.0, 1)]);
        c.root(0).place = Place::Unproved;
        c.isolation(0).identities = vec![Identity {
            factor: Some(3),
            ..step
        }];
    });
    honest.forge(("identity", "its factor is never zero"), |c| {
        c.statement().nodes[3] = sum(-2.0, &[(1.0, 1)]);
    });
}

#[test]
fn a_root_on_an_edge_is_inside_unless_that_is_strict() {
    let on_edge =
        |strict| Certificate::double_root().with(|c| c.inequality(sum(0.0, &[(1.0, 0)]), strict));
    assert_eq!(
        on_edge(false).accepted().roots()[0].location,
        Location::Inside
    );
    on_edge(false).forge(MISPLACED, |c| *c = on_edge(true));
    let excluded = on_edge(true).with(|c| (c.root(1).place, c.listing) = (Place::Outside, vec![]));
    assert_eq!(excluded.accepted().summary(), "no root in the region");
}

#[test]
fn a_witness_solves_the_nodes() {
    let honest = Certificate::double_root().with(|c| c.root(1).witness = Some(vec![ratio(0.0)]));
    honest.forge(("place", "the witness solves the equations"), |c| {
        c.root(1).witness = Some(vec![ratio(0.25)]);
    });
}

#[test]
fn a_kink_among_the_nodes_of_a_piece_is_not_smooth() {
    let honest = squared().with(|c| {
        c.root(1).test = Uniqueness::Strict {
            preconditioner: matrix(&[&[(2, 1.0)]]),
            faces: signs(1),
            bisections: vec![],
            parts: vec![(matrix(&[&[(2, 1.0)]]), dominance(1))],
        };
    });
    assert_eq!(
        honest.accepted().rare_rules(),
        ["identity", "isolate", "strict"]
    );
    honest.forge(("strict", "the equations are smooth"), |c| {
        c.piece().nodes = vec![Node::Unary(Abs, 0)];
    });
    assert_eq!(
        one_too_many().accepted().rare_rules(),
        ["identity", "isolate"]
    );
}

#[test]
fn a_root_holds_for_every_parameter() {
    // x = 0 and x·y = 0 for each y in [1, 2]; then x = 0 and y - 1 = 0, which holds for one y.
    let steps = [
        isolate(&[0], &[(-0.5, 0.5)], &[(-1.0, 1.0)]),
        Step::Covered(0),
    ];
    let honest = Certificate::new(&[LINE, (1.0, 2.0)], &[Node::Product(0, 1)], &[0, 2], &steps)
        .with(|c| c.statement().unknowns = 1);
    assert_eq!(honest.accepted().digits(0), ["0"]);
    honest.forge(MISPLACED, |c| {
        c.statement().nodes[2] = sum(-1.0, &[(1.0, 1)]);
        // The box of the tree has only that y, and the root step must not take it from there.
        c.steps()
            .insert(0, identity(1, 1, &[times(Zero(2), 1.0, &[])]));
        c.identity(0).equals = Some(3);
    });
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

/// (a·x - c)² = 0, isolated on that sum.
fn at_fraction(c: f64, a: f64) -> Certificate {
    let nodes = [sum(-c, &[(a, 0)]), Node::Power(1, 2)];
    let near = [(c / a - 0.125, c / a + 0.125)];
    let steps = [
        identity(1, 2, &[times(Zero(2), 1.0, &[])]),
        isolate(&[1], &near, &[(-8.0, 8.0)]),
        Step::Covered(0),
    ];
    Certificate::new(&[(-8.0, 8.0)], &nodes, &[2], &steps)
}

#[test]
fn exact_coordinates_are_printed_exactly() {
    for (c, a, shown, fraction) in [
        (0.0, 1.0, "0", "0"),
        (1.0, 3.0, "1/3", "1/3"),
        (1.0, 4.0, "0.25", "1/4"),
        (-1.0, 200.0, "-0.005", "-1/200"),
        (-7.0, 2.0, "-3.5", "-7/2"),
        (6.0, 2.0, "3", "3"),
        (1.0, 8192.0, "1/8192", "1/8192"),
    ] {
        let report = at_fraction(c, a).accepted();
        assert_eq!(report.digits(0), [shown]);
        assert!(report.to_string().ends_with(&format!(" {shown}\n")));
        assert_eq!(report.json_value()["roots"][0]["exact"][0], fraction);
    }
    assert!(squared().accepted().json_value()["roots"][0]["exact"][0].is_null());
}

#[test]
fn only_a_sum_of_one_unknown_gives_a_coordinate() {
    let exact = |c: Certificate| c.accepted().roots()[0].exact.clone();
    // x + y - 1 = 0 and y - 1/4 = 0.
    let nodes = [sum(-1.0, &[(1.0, 0), (1.0, 1)]), sum(-0.25, &[(1.0, 1)])];
    let around = [(0.0, 2.0); 2];
    let steps = [
        isolate(&[2, 3], &[(0.5, 1.0), (0.125, 0.375)], &around),
        Step::Covered(0),
    ];
    let pair = Certificate::new(&around, &nodes, &[2, 3], &steps).with(|c| {
        c.root(0).test = Uniqueness::Jacobian(
            [2.0, 1.0]
                .map(|scale| Dominance {
                    scale: at(scale),
                    margin: at(TINY),
                })
                .into(),
        )
    });
    assert_eq!(exact(pair), [None, Some("1/4".into())]);
    // Its numbers are longer than the precision.
    assert_eq!(exact(at_fraction(1e-30, 1.0)), [None]);
}

#[test]
fn a_fraction_in_a_root_box_is_shown_only_if_it_is_the_root() {
    let shown = |c: f64| {
        let steps = [
            root(&[(0.3, 0.35)], &[(0.0, 1.0)], &[&[(1, 1.0)]]),
            Step::Covered(0),
        ];
        let line = Certificate::new(&[(0.0, 1.0)], &[sum(-c, &[(3.0, 0)])], &[1], &steps);
        line.accepted().roots()[0].exact[0].clone()
    };
    assert_eq!(shown(1.0).as_deref(), Some("1/3"));
    assert_eq!(shown(1.0 + 1e-15), None);

    // x·(x + x³ - 1/8) = 0 for x > 0. The box holds 0 too, which is a zero and no solution.
    let nodes = [
        Node::Power(0, 3),
        sum(-0.125, &[(1.0, 0), (1.0, 1)]),
        Node::Product(0, 2),
    ];
    let steps = [
        identity(2, 1, &[times(Zero(3), 1.0, &[])]),
        isolate(&[2], &[(0.0, 0.25)], &[(-1.0, 1.0)]),
        Step::Covered(0),
    ];
    let beside = Certificate::new(&[(-1.0, 1.0)], &nodes, &[3], &steps).with(|c| {
        c.inequality(sum(0.0, &[(1.0, 0)]), true);
        *c.identity(0) = Identity {
            factor: Some(6),
            ..c.identity(0).clone()
        };
        c.root(1).place = Place::Boundary;
    });
    assert_eq!(beside.accepted().roots()[0].exact, [None]);
}

#[test]
fn a_coordinate_is_exact_only_if_all_cases_agree() {
    // x = 0 for y in [1, 2], in two cells.
    let find = [
        isolate(&[0], &[(-0.5, 0.5)], &[(-1.0, 1.0)]),
        Step::Covered(0),
    ];
    let cells = Certificate::new(&[LINE, (1.0, 2.0)], &[], &[0], &find).with(|c| {
        c.header.cells = vec![bisect(0, 1, 1.5)];
        c.add_piece(1, &[], &find);
        c.listing = vec![0, 1];
    });
    assert_eq!(cells.accepted().digits(0), ["0"]);
    let plain = root(&[(-0.5, 0.5)], &[(-1.0, 1.0)], &[&[(0, 1.0)]]);
    let one = cells.with(|c| c.pieces[1].1[0] = plain);
    assert_eq!(one.accepted().roots()[0].exact, [None]);
    let unsure = cells.with(|c| c.root(0).place = Place::Unproved);
    assert_eq!(reasons(&unsure.accepted()), ["at most one"]);
}

#[test]
fn with_no_unknown_there_is_one_point() {
    let steps = [isolate(&[], &[], &[]), Step::Covered(0)];
    let honest =
        Certificate::new(&[], &[sum(0.0, &[])], &[0], &steps).with(|c| c.statement().unknowns = 0);
    assert_eq!(
        honest.accepted().summary(),
        "1 root, and no other in the region"
    );
    honest.forge(MISPLACED, |c| c.statement().nodes[0] = sum(1.0, &[]));
}
