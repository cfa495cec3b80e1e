//! Rule `isolate`.

use super::*;
use miranda_check::Location;
use miranda_traces::Fact::{Law, Zero};
use miranda_traces::Function::{Abs, Ln, Sqrt};

const NOT_DEFINED: (&str, &str) = ("isolate", "the nodes of its identities are defined");
pub const NEAR: [(f64, f64); 1] = [(1.375, 1.4375)];
pub const AROUND: [(f64, f64); 1] = [(1.0, 2.0)];

/// (x² - 2)² = 0 on [1, 2]. Node 2 is x² - 2, and the piece's nodes start at 6.
pub fn squared() -> Certificate {
    let nodes = [Node::Power(0, 2), sum(-2.0, &[(1.0, 1)]), Node::Power(2, 2)];
    let steps = [
        identity(2, 2, &[times(Zero(3), 1.0, &[])]),
        isolate(&[2], &NEAR, &AROUND),
        Step::Covered(0),
    ];
    Certificate::new(&AROUND, &nodes, &[3], &steps)
}

/// x² - 2 = 0 and x⁴ - 4 = 0 on [1, 2], isolated by the first, with an identity for the second.
pub fn one_too_many() -> Certificate {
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

#[test]
fn a_range_isolates_no_point() {
    // The step would cover the one solution at which x² is least.
    let honest = Certificate::range(&[(-1.0, 1.0)], &[Node::Power(0, 2)]).with(|c| {
        c.version = 2;
        c.header.extrema[0].bound = Some(at(0.0));
        *c.steps() = vec![identity(0, 2, &[times(Zero(1), 1.0, &[])]), Step::Attained];
    });
    honest.forge(("root", "its boxes have a range for each equation"), |c| {
        let point = isolate(&[0], &[(-0.5, 0.5)], &[(-1.0, 1.0)]);
        c.steps().splice(1.., [point, Step::Covered(0)]);
        c.root(1).place = Place::Unproved;
    });
}

#[test]
fn an_identity_can_put_a_point_on_an_end() {
    // x² - 2 = 0 from √2 on, where (x + √2)(x - √2) = (x² - 2) - ((√2)² - 2). Node 3 is √2.
    let nodes = [
        Node::Power(0, 2),
        sum(2.0, &[]),
        Node::Unary(Sqrt, 2),
        sum(-2.0, &[(1.0, 1)]),
    ];
    let steps = [
        isolate(&[4], &NEAR, &AROUND),
        cut(0, -INF, 2.0, Range(4)),
        Step::Covered(0),
    ];
    let honest = Certificate::new(&[LINE], &nodes, &[4], &steps).with(|c| {
        c.statement().variables[0].lower = Some(3);
        c.piece().nodes = vec![sum(0.0, &[(1.0, 0), (1.0, 3)])];
        c.isolation(0).identities = vec![Identity {
            equals: Some(3),
            factor: Some(5),
            ..vanishing(0, 1, &[times(Zero(4), 1.0, &[]), times(Law(3), -1.0, &[])])
        }];
    });
    for is_upper in [false, true] {
        let honest = honest.with(|c| c.statement().variables[0].upper = is_upper.then_some(3));
        assert_eq!(honest.accepted().roots()[0].location, Location::Inside);
        honest.forge(MISPLACED, |c| c.isolation(0).identities.clear());
    }
}
