//! The reasons `nonzero` and `growth`.

use super::*;
use Function::*;

/// The last of the nodes is the equation, and the one leaf excludes the whole range.
fn excluded(range: (f64, f64), nodes: &[Node], leaf: Step) -> Certificate {
    Certificate::new(&[range], nodes, &[nodes.len()], &[leaf])
}

fn growth(node: NodeId, order: u8) -> Reason {
    Growth {
        node,
        subject: 0,
        order,
    }
}

#[test]
fn never_zero_passes_through_shapes_that_keep_it() {
    let over = |base: Node, shape: &Node| {
        let nodes = [
            base,
            sum(0.5, &[]),
            shape.clone(),
            sum(0.0, &[(0.0, 2)]),
            Node::Power(4, 0),
            Node::Product(3, 5),
        ];
        excluded((-INF, INF), &nodes, positive(Nonzero(6)))
    };
    let shapes = [
        Node::Unary(Sqrt, 1),
        Node::Unary(Abs, 1),
        Node::Power(1, 3),
        Node::Binary(Binary::Pow, 1, 2),
        Node::Product(1, 2),
        Node::Product(2, 1),
        sum(0.0, &[(-2.0, 1)]),
    ];
    for shape in &shapes {
        over(Node::Power(0, -1), shape)
            .forge(NOT_EXCLUDED, |c| *c = over(Node::Power(0, 1), shape));
    }
    let honest = over(Node::Unary(Exp, 0), &shapes[6]);
    for shape in [
        sum(-1.0, &[(1.0, 1)]),
        sum(0.0, &[(0.0, 1)]),
        sum(0.0, &[(1.0, 1), (-1.0, 2)]),
        Node::Unary(Sin, 1),
        Node::Unary(Ln, 1),
    ] {
        honest.forge(NOT_EXCLUDED, |c| c.statement().nodes[3] = shape);
    }
    // exp x is never zero, but nothing says that it should be.
    honest.forge(NOT_EXCLUDED, |c| c.steps()[0] = positive(Nonzero(1)));
    honest.forge(("nonzero", "its nodes exist"), |c| {
        c.steps()[0] = positive(Nonzero(7))
    });
}

#[test]
fn the_statement_keeps_some_nodes_from_zero() {
    let with = |node: Node, strict| {
        excluded((-1.0, 1.0), &[], positive(Nonzero(0))).with(|c| c.inequality(node, strict))
    };
    with(Node::Unary(Ln, 0), false).forge(NOT_EXCLUDED, |c| *c = with(Node::Unary(Sqrt, 0), false));
    with(Node::Power(0, -2), false).forge(NOT_EXCLUDED, |c| *c = with(Node::Power(0, 0), false));
    let positive_x = |strict| {
        excluded((-1.0, 1.0), &[], positive(Nonzero(0))).with(|c| {
            c.statement().goal = Goal::Roots {
                equations: vec![0],
                inequalities: vec![Inequality { node: 0, strict }],
            };
        })
    };
    positive_x(true).forge(NOT_EXCLUDED, |c| *c = positive_x(false));
}

#[test]
fn the_leading_term_decides_a_tail() {
    let nodes = [
        Node::Power(0, 3),
        Node::Product(0, 0),
        sum(0.0, &[(1.0, 1), (-4.0, 2)]),
    ];
    let honest = excluded((4.125, INF), &nodes, positive(growth(3, 0)));
    honest.forge(NOT_EXCLUDED, |c| c.statement().nodes[4] = sum(4.0, &[]));
    honest.forge(("growth", "its nodes exist"), |c| {
        c.steps()[0] = positive(growth(5, 0))
    });
    honest.forge(("growth", "its nodes exist"), |c| {
        c.steps()[0] = positive(Growth {
            node: 3,
            subject: 5,
            order: 0,
        })
    });
    let left = excluded((-INF, -1.0), &nodes, negative(growth(3, 0)));
    left.forge(NOT_EXCLUDED, |c| {
        c.statement().nodes[3] = sum(0.0, &[(1.0, 1), (4.0, 2)])
    });
    // The subject may be 0, where the equation holds.
    let near = excluded((0.125, 1.0), &nodes, negative(growth(3, 0)));
    near.forge(NOT_EXCLUDED, |c| c.statement().nodes[4] = sum(0.0, &[]));
}

#[test]
fn the_subject_has_one_sign() {
    // 1/x + 1/x² is 0 at -1.
    let nodes = [
        Node::Power(0, -1),
        Node::Power(0, -2),
        sum(0.0, &[(1.0, 1), (1.0, 2)]),
    ];
    let honest = excluded((0.0, 2.0), &nodes, positive(growth(3, 0)));
    honest.forge(NOT_EXCLUDED, |c| c.statement().nodes[4] = sum(-2.0, &[]));
}

#[test]
fn each_line_of_the_table_holds_as_far_as_its_constant() {
    // f(x) - c·x^k has one sign by the table for the first c, and not for the second.
    let line =
        |range, function, k, order, leaf: fn(Reason) -> Step, [proved, too_much]: [f64; 2]| {
            let nodes = |c: f64| {
                [
                    Node::Unary(function, 0),
                    Node::Power(0, k),
                    sum(0.0, &[(1.0, 1), (-c, 2)]),
                ]
            };
            let honest = excluded(range, &nodes(proved), leaf(growth(3, order)));
            honest.forge(NOT_EXCLUDED, |c| {
                c.statement().nodes[3] = nodes(too_much)[2].clone()
            });
            if order > 0 {
                honest.forge(NOT_EXCLUDED, |c| c.steps()[0] = leaf(growth(3, 0)));
            }
        };
    line((1.0, INF), Exp, 2, 2, positive, [0.24, 0.26]);
    line((-INF, -1.0), Exp, -2, 2, negative, [4.1, 3.9]);
    line((1.0, INF), Sinh, 2, 2, positive, [0.24, 0.26]);
    line((-INF, -1.0), Sinh, 2, 2, negative, [-0.24, -0.26]);
    line((-INF, -1.0), Cosh, 2, 2, positive, [0.24, 0.26]);
    line((4.0, INF), Ln, 1, 2, negative, [1.01, 0.99]);
    line((0.0, 0.25), Ln, -1, 2, positive, [-1.01, -0.99]);
    line((4.0, INF), Sqrt, 1, 0, negative, [0.51, 0.49]);
    line((-INF, -1.0), Abs, 1, 0, positive, [-0.99, -1.01]);
    // sin x / x, towards its removable pole, lies in [cos 1, 1].
    let quotient = |c: f64| {
        [
            Node::Unary(Sin, 0),
            Node::Power(0, -1),
            Node::Product(1, 2),
            sum(-c, &[(1.0, 3)]),
        ]
    };
    let honest = excluded((0.0, 1.0), &quotient(0.54), positive(growth(4, 1)));
    honest.forge(NOT_EXCLUDED, |c| {
        c.statement().nodes[4] = quotient(0.55)[3].clone()
    });
    let power = |p| {
        [
            sum(p, &[]),
            Node::Binary(Binary::Pow, 0, 1),
            sum(0.0, &[(1.0, 2), (-1.9, 0)]),
        ]
    };
    let honest = excluded((4.0, INF), &power(1.5), positive(growth(3, 0)));
    honest.forge(NOT_EXCLUDED, |c| c.statement().nodes[1] = sum(1.25, &[]));
    // Only a constant exponent counts: this one is 1.5 - x/64.
    honest.forge(NOT_EXCLUDED, |c| {
        c.statement().nodes[1] = sum(1.5, &[(-1.0 / 64.0, 0)])
    });
}

#[test]
fn the_exponential_decays_on_one_side_only() {
    // exp x = 5/x² has a root near 1.2, and none below 0.
    let nodes = [
        Node::Unary(Exp, 0),
        Node::Power(0, -2),
        sum(0.0, &[(1.0, 1), (-5.0, 2)]),
    ];
    let over = |range| excluded(range, &nodes, negative(growth(3, 2)));
    over((-INF, -1.0)).forge(NOT_EXCLUDED, |c| *c = over((0.0, INF)));
}

#[test]
fn cosh_grows_only_where_its_operand_misses_zero() {
    // cosh(y·x) = 2 has solutions where y·x can be small, and none where it is at least 4.
    let from = |least: f64| {
        let nodes = [
            Node::Product(1, 0),
            Node::Unary(Function::Cosh, 2),
            sum(-2.0, &[(1.0, 3)]),
        ];
        let reason = Growth {
            node: 4,
            subject: 0,
            order: 1,
        };
        Certificate::new(
            &[(4.0, INF), (least, 2.0)],
            &nodes,
            &[4, 4],
            &[positive(reason)],
        )
    };
    from(1.0).forge(NOT_EXCLUDED, |c| *c = from(0.0));
}

#[test]
fn an_angle_is_cut_down_to_its_bound_on_each_side_of_its_jump() {
    // Left of the origin the angles are near ±π, and their hull would hold 0.
    let left_of = |end: f64| {
        let angle = [Node::Binary(Binary::Atan2, 1, 0)];
        Certificate::new(
            &[(-2.0, end), (-1.0, 1.0)],
            &angle,
            &[2, 2],
            &[positive(Range(2))],
        )
    };
    left_of(-1.0).forge(NOT_EXCLUDED, |c| *c = left_of(1.0));
}
