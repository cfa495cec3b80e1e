//! Rule `patch`.

use super::*;
use miranda_check::Location;
use miranda_traces::Fact::{Law, Zero};
use miranda_traces::Function::{Ln, Sqrt};

const ONE_CASE: (&str, &str) = ("patch", "there is one case");
const NOT_FREE: (&str, &str) = ("patch", "it has free unknowns, in order");
const NO_ROOM: (&str, &str) = ("patch", "the box lies in its room");
const NOT_NECESSARY: (&str, &str) = ("patch", "its basis is zero at each solution");
const NOT_A_FACT: (&str, &str) = ("identity", "its facts are zero");
const LOWER_FACE: (&str, &str) = ("miranda", "lower faces lie in their evidence");
const UPPER_FACE: (&str, &str) = ("miranda", "upper faces lie in their evidence");

/// The box, the free unknowns and the place of the certificate's one patch.
#[track_caller]
fn claim(certificate: &Certificate) -> (Vec<(f64, f64)>, Vec<usize>, Location) {
    let report = certificate.accepted();
    let [patch] = report.patches() else {
        panic!("{report}");
    };
    let sides = patch.bounds.iter().map(|side| side.to_f64());
    (sides.collect(), patch.free.clone(), patch.location)
}

/// The patch of the parabola, for other equations. Node 3 is y - x², and `more` start at 4.
fn on_parabola(more: &[Node], equations: &[NodeId]) -> Certificate {
    let mut parabola = Certificate::parabola();
    let nodes = [&parabola.statement().nodes[2..4], more].concat();
    let ranges = [(0.0, 1.0), (-4.0, 4.0)];
    Certificate::system(&ranges, &nodes, equations, parabola.steps())
}

/// x² + y² ≤ 4 on the unit square, all of which is a solution.
fn square() -> Certificate {
    let sides = [(0.0, 1.0); 2];
    let nodes = [Node::Power(0, 2), Node::Power(1, 2)];
    Certificate::system(&sides, &nodes, &[], &[filled(&sides)])
        .with(|c| c.inequality(sum(4.0, &[(-1.0, 2), (-1.0, 3)]), false))
}

#[test]
fn a_curve_has_a_point_for_each_value_of_the_free_unknown() {
    let honest = Certificate::parabola();
    let sides = vec![(0.0, 1.0), (-2.0, 2.5)];
    assert_eq!(claim(&honest), (sides, vec![0], Location::Inside));
    assert_eq!(honest.accepted().rare_rules(), ["patch"]);

    // Each box holds the point for x = 1/2, but loses an end of the curve.
    honest.forge(UPPER_FACE, |c| c.root(0).existence[1] = span(-4.0, 0.5));
    honest.forge(LOWER_FACE, |c| c.root(0).existence[1] = span(0.125, 4.0));
    // The root says nothing of these values of x.
    for upper in [1.25, 2.0, INF] {
        honest.forge(UPPER_FACE, |c| c.patch(0).free[0].1 = span(0.0, upper));
    }
    for lower in [-0.25, -2.0, -INF] {
        honest.forge(LOWER_FACE, |c| c.patch(0).free[0].1 = span(lower, 1.0));
    }
}

#[test]
fn any_unknown_may_be_the_free_one() {
    // x = y²
    let nodes = [Node::Power(1, 2), sum(0.0, &[(1.0, 0), (-1.0, 2)])];
    let ranges = [(-4.0, 4.0), (0.0, 1.0)];
    let mut honest = Certificate::system(&ranges, &nodes, &[3], Certificate::parabola().steps());
    honest.patch(0).free[0].0 = 1;
    let root = honest.root(0);
    root.existence.reverse();
    root.uniqueness.reverse();
    root.preconditioner = matrix(&[&[(3, 1.0)], &[(1, 1.0)]]);
    if let Uniqueness::Jacobian(scales) = &mut root.test {
        scales.reverse();
    }
    let sides = vec![(-2.0, 2.5), (0.0, 1.0)];
    assert_eq!(claim(&honest), (sides, vec![1], Location::Inside));
    honest.forge(("root", "the matrix combines equations"), |c| {
        c.patch(0).free[0].0 = 0
    });
}

#[test]
fn a_surface_has_two_free_unknowns() {
    // z = x·y
    let nodes = [Node::Product(0, 1), sum(0.0, &[(1.0, 2), (-1.0, 3)])];
    let step = patch(&[(0.0, 1.0); 2], 4, (-2.0, 2.5), (-4.0, 4.0));
    let ranges = [(0.0, 1.0), (0.0, 1.0), (-4.0, 4.0)];
    let honest = Certificate::system(&ranges, &nodes, &[4], &[step]);
    let sides = vec![(0.0, 1.0), (0.0, 1.0), (-2.0, 2.5)];
    assert_eq!(claim(&honest), (sides, vec![0, 1], Location::Inside));
    honest.forge(NOT_FREE, |c| c.patch(0).free.reverse());
    honest.forge(UPPER_FACE, |c| c.patch(0).free[1].1 = span(0.0, 4.0));
}

#[test]
fn a_patch_holds_one_branch_of_a_curve() {
    // y² = x + 2, whose other branch is negative.
    let nodes = [Node::Power(1, 2), sum(-2.0, &[(1.0, 2), (-1.0, 0)])];
    let step = patch(&[(0.0, 1.0)], 3, (1.0, 2.25), (0.5, 4.0));
    let honest = Certificate::system(&[(0.0, 1.0), (0.5, 4.0)], &nodes, &[3], &[step]);
    honest.forge(NO_ROOM, |c| c.set_range(1, -4.0, 4.0));
    honest.forge(("jacobian", "each row is dominant by its margin"), |c| {
        c.set_range(1, -4.0, 4.0);
        c.root(0).uniqueness[1] = span(-4.0, 4.0);
    });
}

#[test]
fn a_patch_covers_only_its_own_values_of_the_free_unknowns() {
    // The uniqueness box is wide enough for these.
    Certificate::parabola().forge(NO_ROOM, |c| c.set_range(0, 0.0, 1.125));
    Certificate::parabola().forge(NO_ROOM, |c| c.set_range(0, -0.125, 1.0));
    square().forge(NO_ROOM, |c| c.patch(0).free[1].1 = span(0.0, 0.5));
}

#[test]
fn a_free_range_may_be_one_point() {
    let honest = Certificate::parabola().with(|c| {
        c.set_range(0, 0.5, 0.5);
        c.patch(0).free[0].1 = span(0.5, 0.5);
    });
    assert_eq!(claim(&honest).0, [(0.5, 0.5), (-2.0, 2.5)]);
    // An empty range would prove a solution where there is none.
    honest.forge(("patch", "its ranges are in order"), |c| {
        c.set_range(0, 0.75, 0.25);
        c.patch(0).free[0].1 = span(0.75, 0.25);
    });
    honest.forge(MISPLACED, |c| c.set_range(0, 0.75, 0.5));
}

#[test]
fn a_curve_does_not_jump() {
    // y = floor(x/2 + 1/4)
    let nodes = [
        sum(0.25, &[(0.5, 0)]),
        Node::Unary(Function::Stair(Stair::Floor), 2),
        sum(0.0, &[(1.0, 1), (-1.0, 3)]),
    ];
    let step = patch(&[(0.0, 1.0)], 4, (-0.5, 0.5), (-4.0, 4.0));
    let honest = Certificate::system(&[(0.0, 1.0), (-4.0, 4.0)], &nodes, &[4], &[step]);
    honest.forge(("root", "the equations are continuous on its boxes"), |c| {
        c.statement().nodes[2] = sum(0.625, &[(0.5, 0)])
    });
}

#[test]
fn every_point_of_a_region_is_a_solution() {
    let sides = vec![(0.0, 1.0); 2];
    assert_eq!(claim(&square()), (sides, vec![0, 1], Location::Inside));
    square().forge(MISPLACED, |c| c.patch(0).free[1].1 = span(0.0, 1.25));
    square().forge(MISPLACED, |c| {
        c.inequality(sum(1.5, &[(-1.0, 2), (-1.0, 3)]), false)
    });

    // These hold on all of the square but one corner or one edge.
    let touching = sum(2.0, &[(-1.0, 2), (-1.0, 3)]);
    let closed = square().with(|c| c.inequality(touching.clone(), false));
    closed.forge(MISPLACED, |c| c.inequality(touching, true));
    let defined = square().with(|c| c.inequality(Node::Unary(Sqrt, 0), false));
    defined.forge(MISPLACED, |c| c.inequality(Node::Power(0, -1), false));
}

#[test]
fn a_region_may_be_unbounded() {
    let half = [(1.0, INF), LINE];
    let honest = Certificate::system(&half, &[], &[], &[filled(&half)])
        .with(|c| c.inequality(Node::Unary(Ln, 0), false));
    assert_eq!(claim(&honest), (half.into(), vec![0, 1], Location::Inside));
    honest.forge(MISPLACED, |c| c.patch(0).free[0].1 = span(-INF, INF));
    honest.forge(MISPLACED, |c| c.inequality(sum(1e300, &[(1.0, 1)]), false));
    honest.forge(NO_ROOM, |c| c.patch(0).free[0].1 = span(1.0, 1e300));
}

#[test]
fn an_equation_may_hold_on_a_region() {
    // √x·√x = x
    let nodes = [
        Node::Unary(Sqrt, 0),
        Node::Product(1, 1),
        sum(0.0, &[(1.0, 2), (-1.0, 0)]),
    ];
    let mut honest = Certificate::system(&[(0.0, 1.0)], &nodes, &[3], &[filled(&[(0.0, 1.0)])]);
    honest.patch(0).sufficient = vec![vanishing(3, 1, &[times(Law(1), 1.0, &[])])];
    assert_eq!(honest.accepted().rare_rules(), ["identity", "patch"]);
    honest.forge(MISPLACED, |c| c.patch(0).sufficient.clear());
    honest.forge(
        ("isolate", "the nodes of its identities are defined"),
        |c| {
            c.set_range(0, -1.0, 1.0);
            c.patch(0).free[0].1 = span(-1.0, 1.0);
        },
    );
}

#[test]
fn a_patch_speaks_of_each_unknown_once() {
    // Read in place of y, a second range of x would leave y without one.
    let strip = [(0.0, 1.0), LINE];
    let honest = Certificate::system(&strip, &[], &[], &[filled(&strip)]);
    honest.forge(NOT_FREE, |c| c.patch(0).free[1] = (0, span(0.0, 1.0)));
    honest.forge(NOT_FREE, |c| c.patch(0).free[1].0 = 2);
    honest.forge(("patch", "it has a node for each other unknown"), |c| {
        c.patch(0).free.truncate(1)
    });

    // A root would pass for a patch.
    let point = Certificate::square_root().with(|c| c.version = 2);
    point.forge(NOT_FREE, |c| {
        let root = c.root(0).clone();
        c.steps()[2] = filled(&[]);
        c.patch(2).nodes = vec![2];
        c.patch(2).root = Some(root);
    });
}

#[test]
fn a_basis_needs_its_root() {
    const BOTH: (&str, &str) = ("patch", "it has a root just if it has nodes");
    let honest = Certificate::parabola();
    honest.forge(BOTH, |c| c.patch(0).root = None);
    square().forge(BOTH, |c| {
        c.patch(0).root = Certificate::parabola().patch(0).root.take()
    });
    honest.forge(("patch", "its nodes exist"), |c| c.patch(0).nodes = vec![8]);
    honest.forge(("patch", "it has a node for each other unknown"), |c| {
        c.patch(0).nodes = vec![3, 3]
    });
    honest.forge(("root", "its boxes have a range for each equation"), |c| {
        c.root(0).existence.truncate(1)
    });
    // Twice in the system, x would be both 0 and free.
    honest.forge(("jacobian", "each row is dominant by its margin"), |c| {
        c.patch(0).nodes = vec![0];
        c.root(0).preconditioner = matrix(&[&[(0, 1.0)], &[(0, 1.0)]]);
    });
}

#[test]
fn the_root_of_a_patch_is_plain() {
    const PLAIN: (&str, &str) = ("patch", "its root is plain");
    let honest = Certificate::parabola();
    honest.forge(PLAIN, |c| c.root(0).place = Place::Unproved);
    honest.forge(PLAIN, |c| {
        c.root(0).place = Place::Outside;
        c.inequality(sum(-1.0, &[]), false);
    });
    honest.forge(PLAIN, |c| c.root(0).witness = Some(vec![ratio(0.0); 2]));
    honest.forge(PLAIN, |c| {
        let root = c.root(0);
        let Uniqueness::Jacobian(scales) = root.test.clone() else {
            unreachable!("the honest test is the plain one");
        };
        root.test = Uniqueness::Strict {
            preconditioner: root.preconditioner.clone(),
            faces: signs(2),
            bisections: vec![],
            parts: vec![(root.preconditioner.clone(), scales)],
        };
    });
}

#[test]
fn a_curve_that_leaves_the_region_is_placed_on_the_boundary() {
    let changes: [fn(&mut Certificate); 4] = [
        |c| c.set_range(1, -4.0, 0.5),
        |c| c.set_range(0, 0.25, 1.0),
        |c| c.inequality(sum(-0.5, &[(1.0, 1)]), false),
        |c| c.inequality(Node::Power(0, -2), false),
    ];
    for change in changes {
        let honest = Certificate::parabola().with(|c| {
            change(c);
            c.root(0).place = Place::Boundary;
        });
        assert_eq!(claim(&honest).2, Location::Boundary);
        assert_eq!(honest.accepted().exists(), None);
        honest.forge(MISPLACED, |c| c.root(0).place = Place::Inside);
    }
}

#[test]
fn a_dependent_equation_follows_from_the_basis() {
    // y - x² = 0 and x·(y - x²) = 0, with the second multiplied out.
    let more = [
        Node::Product(0, 1),
        Node::Power(0, 3),
        sum(0.0, &[(1.0, 4), (-1.0, 5)]),
    ];
    for place in [Place::Inside, Place::Boundary] {
        let mut honest = on_parabola(&more, &[3, 6]);
        honest.root(0).place = place;
        honest.patch(0).sufficient = vec![vanishing(6, 1, &[times(Zero(3), 0.0, &[(1.0, 0)])])];

        // With x·y = x⁴, only the ends of the curve are left.
        let independent = |c: &mut Certificate| c.statement().nodes[5] = Node::Power(0, 4);
        honest.forge(NOT_EQUAL, independent);
        honest.forge(MISPLACED, |c| {
            independent(c);
            c.patch(0).sufficient.clear();
        });
        let circular = vec![vanishing(6, 1, &[times(Zero(6), 1.0, &[])])];
        honest.forge(NOT_A_FACT, |c| {
            independent(c);
            c.patch(0).sufficient = circular.clone();
        });
        // What holds at the solutions need not hold on the curve.
        honest.forge(MISPLACED, |c| {
            independent(c);
            c.patch(0).sufficient.clear();
            c.patch(0).necessary = circular;
        });
    }
}

#[test]
fn a_squared_equation_makes_its_basis_zero() {
    let mut honest = on_parabola(&[Node::Power(3, 2)], &[4]);
    honest.patch(0).necessary = vec![vanishing(3, 2, &[times(Zero(4), 1.0, &[])])];
    assert_eq!(claim(&honest).2, Location::Inside);
    honest.forge(NOT_NECESSARY, |c| c.patch(0).necessary.clear());
    honest.forge(("isolate", "its nodes exist"), |c| {
        c.patch(0).necessary[0].node = 9
    });
}

/// (y - x²)·(y - line) = 0, of which the patch has the parabola.
fn with_line(line: f64) -> Certificate {
    let more = [sum(-line, &[(1.0, 1)]), Node::Product(3, 4)];
    on_parabola(&more, &[5]).with(|c| {
        c.patch(0).necessary = vec![Identity {
            factor: Some(4),
            ..vanishing(3, 1, &[times(Zero(5), 1.0, &[])])
        }]
    })
}

#[test]
fn no_other_curve_passes_through_the_room() {
    // At 3 the line misses the patch's box, but not its room.
    for line in [0.5, 3.0] {
        with_line(5.0).forge(("identity", "its factor is never zero"), |c| {
            *c = with_line(line)
        });
        with_line(5.0).forge(NOT_NECESSARY, |c| {
            *c = with_line(line);
            c.patch(0).necessary.clear();
        });
        with_line(5.0).forge(NOT_A_FACT, |c| {
            *c = with_line(line);
            c.patch(0).necessary = vec![vanishing(3, 1, &[times(Zero(3), 1.0, &[])])];
        });
    }
}

#[test]
fn a_patch_takes_nothing_from_its_place_in_the_tree() {
    // Where the tree knows that the basis is 0, the line still crosses the patch.
    let in_subtree = |line| {
        with_line(line).with(|c| {
            c.steps().insert(0, Step::Sign(3));
            c.steps().push(undecided(&[LINE; 2]));
        })
    };
    in_subtree(5.0).forge(NOT_NECESSARY, |c| {
        *c = in_subtree(0.5);
        c.patch(1).necessary.clear();
    });

    // Nor does it help that a branch has the line's node for nonzero.
    let in_branch = |line| {
        with_line(line).with(|c| {
            c.branches = vec![Branch {
                name: 1,
                nonzero: vec![4],
                ..Branch::default()
            }];
            let leaves = vec![Step::Sign(4), undecided(&[LINE; 2]), enter(1, &[])];
            let patch = std::mem::replace(c.steps(), leaves);
            c.add_piece(1, &[], &patch);
        })
    };
    in_branch(5.0).forge(("identity", "its factor is never zero"), |c| {
        *c = in_branch(0.5)
    });
}

#[test]
fn a_patch_holds_for_every_value_of_the_parameters() {
    // y = x² + z, for each z in [0, 1/8]
    let nodes = [
        Node::Power(0, 2),
        sum(0.0, &[(1.0, 1), (-1.0, 3), (-1.0, 2)]),
    ];
    let step = patch(&[(0.0, 1.0)], 4, (-2.0, 2.5), (-4.0, 4.0));
    let ranges = [(0.0, 1.0), (-4.0, 4.0), (0.0, 0.125)];
    let honest = Certificate::system(&ranges, &nodes, &[4], &[step]);
    let honest = honest.with(|c| c.statement().unknowns = 2);
    assert_eq!(honest.accepted().exists(), Some(true));

    honest.forge(UPPER_FACE, |c| c.set_range(2, 0.0, 8.0));
    honest.forge(UPPER_FACE, |c| {
        c.set_range(2, 0.0, 8.0);
        c.steps().insert(0, split(2, 0.125));
        c.steps().push(undecided(&[LINE; 2]));
    });
    honest.forge(ONE_CASE, |c| {
        c.set_range(2, 0.0, 8.0);
        c.header.cells = vec![bisect(0, 2, 0.125)];
        c.add_piece(1, &[], &[undecided(&[LINE; 2])]);
    });
    honest.forge(NOT_FREE, |c| c.patch(0).free[0].0 = 2);
    honest.forge(MISPLACED, |c| c.inequality(sum(0.0, &[(1.0, 2)]), true));
}

#[test]
fn a_range_has_no_patch() {
    // With no bound and nothing undecided, the expression would have no value at all.
    let sides = [(0.0, 1.0)];
    let honest = Certificate::range(&sides, &[Node::Power(0, 2)]).with(|c| c.version = 2);
    honest.forge(ONE_CASE, |c| c.steps()[0] = filled(&sides));
}
