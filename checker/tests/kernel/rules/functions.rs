//! What the rules know of the special functions and the staircases, and no more.

use super::*;
use miranda_check::ErrorKind;
use miranda_traces::{Bessel::*, Special::*, Stair};

fn special(function: Special, operand: NodeId) -> Node {
    Node::Unary(Function::Special(function), operand)
}

fn stair(stair: Stair, operand: NodeId) -> Node {
    Node::Unary(Function::Stair(stair), operand)
}

/// The last of the nodes is the equation.
fn proof(range: (f64, f64), nodes: &[Node], steps: &[Step]) -> Certificate {
    Certificate::new(&[range], nodes, &[nodes.len()], steps).with(|c| c.version = 2)
}

#[test]
fn version_1_has_none_of_them() {
    for (node, name) in [
        (special(Erf, 0), "special"),
        (stair(Stair::Sign, 0), "stair"),
    ] {
        let honest = proof((1.0, 2.0), &[node], &[positive(Range(1))]);
        assert_eq!(honest.accepted().rare_rules(), [name]);
        honest.forge(("file", "it uses only what its version has"), |c| {
            c.version = 1
        });
    }
}

#[test]
fn a_piece_adds_only_those_that_are_defined_everywhere() {
    let honest = Certificate::square_root().with(|c| {
        c.version = 2;
        c.piece().nodes = vec![special(AiryAi, 0), stair(Stair::Floor, 0)];
    });
    for partial in [
        Gamma,
        LnGamma,
        Digamma,
        LambertW,
        EllipK,
        EllipE,
        Cylinder(Y, 0),
        Cylinder(K, 1),
    ] {
        honest.forge(
            ("piece", "its nodes are defined wherever earlier ones are"),
            |c| c.piece().nodes[0] = special(partial, 0),
        );
    }
}

#[test]
fn a_root_step_holds_no_jump_and_no_pole() {
    let across = ("root", "the equations are continuous on its boxes");
    let isolating = |nodes: &[Node], upper: f64| {
        let step = root(&[(-0.625, -0.375)], &[(-0.75, upper)], &[&[(2, 1.0)]]);
        proof((-0.75, -0.25), nodes, &[step, Step::Covered(0)])
    };
    let nodes = [stair(Stair::Floor, 0), sum(1.5, &[(1.0, 0), (1.0, 1)])];
    isolating(&nodes, -0.25).forge(across, |c| *c = isolating(&nodes, 0.0));
    let nodes = [special(Digamma, 0), sum(0.0, &[(1.0, 1)])];
    isolating(&nodes, -0.25).forge(across, |c| *c = isolating(&nodes, 0.0));
}

#[test]
fn a_jump_across_zero_is_excluded_tread_by_tread() {
    let steps = [split(1, 0.5), negative(Range(2)), positive(Range(2))];
    let honest = proof(
        (-1.0, 1.0),
        &[stair(Stair::Step, 0), sum(-0.5, &[(1.0, 1)])],
        &steps,
    );
    honest.forge(NOT_EXCLUDED, |c| {
        c.statement().nodes[2] = sum(-1.0, &[(1.0, 1)])
    });
    honest.forge(NOT_EXCLUDED, |c| {
        c.statement().nodes[2] = sum(0.0, &[(1.0, 1)])
    });
}

#[test]
fn some_are_never_zero() {
    let of = |range, nodes: &[Node]| proof(range, nodes, &[positive(Nonzero(nodes.len()))]);
    for function in [Erfc, Gamma, EllipK, Cylinder(K, 2)] {
        let honest = of((-INF, INF), &[special(function, 0)]);
        for other in [
            Erf,
            LnGamma,
            Digamma,
            LambertW,
            AiryAi,
            Cylinder(J, 0),
            Cylinder(Y, 0),
            Cylinder(I, 1),
        ] {
            honest.forge(NOT_EXCLUDED, |c| c.statement().nodes[1] = special(other, 0));
        }
    }
    for function in [AiryAi, AiryAiPrime] {
        let from = |start| of((start, INF), &[special(function, 0)]);
        from(1.0).forge(NOT_EXCLUDED, |c| *c = from(-3.0));
    }
    let honest = of((-INF, INF), &[Node::Power(0, -1), stair(Stair::Sign, 1)]);
    honest.forge(NOT_EXCLUDED, |c| c.statement().nodes[1] = Node::Power(0, 1));
    for other in [Stair::Step, Stair::Floor] {
        honest.forge(NOT_EXCLUDED, |c| c.statement().nodes[2] = stair(other, 1));
    }
}

#[test]
fn some_keep_their_operand_from_zero() {
    let beside = |function| {
        let certificate = proof((-1.0, 1.0), &[], &[positive(Nonzero(0))]);
        certificate.with(|c| c.inequality(special(function, 0), false))
    };
    for function in [Gamma, LnGamma, Digamma, Cylinder(Y, 1), Cylinder(K, 0)] {
        for other in [Erf, LambertW, EllipK, Cylinder(J, 0), Cylinder(I, 1)] {
            beside(function).forge(NOT_EXCLUDED, |c| *c = beside(other));
        }
    }
}

#[test]
fn each_line_of_growth_holds_as_far_as_its_constant_and_its_range() {
    // f(x) - c·x^k has one sign by the table for the first c, and not for the second.
    let line = |f: Node,
                [range, wider]: [(f64, f64); 2],
                k,
                leaf: fn(Reason) -> Step,
                [proved, too_much]: [f64; 2]| {
        let with = |range, c: f64| {
            let nodes = [f.clone(), Node::Power(0, k), sum(0.0, &[(1.0, 1), (-c, 2)])];
            let order = k.unsigned_abs() as u8;
            proof(
                range,
                &nodes,
                &[leaf(Growth {
                    node: 3,
                    subject: 0,
                    order,
                })],
            )
        };
        with(range, proved).forge(NOT_EXCLUDED, |c| *c = with(range, too_much));
        with(range, proved).forge(NOT_EXCLUDED, |c| *c = with(wider, proved));
    };
    let far = [(8.0, INF), (1.0, INF)];
    line(special(Gamma, 0), far, 2, positive, [0.125, 0.5]);
    line(special(Erfc, 0), far, -2, negative, [5.0, 3.0]);
    line(special(AiryAi, 0), far, -2, negative, [5.0, 3.0]);
    line(
        special(Cylinder(K, 3), 0),
        [(17.0, INF), (16.0, INF)],
        -2,
        negative,
        [5.0, 3.0],
    );
    line(special(Digamma, 0), far, 1, negative, [2.0, 0.5]);
    line(special(LambertW, 0), far, 1, negative, [2.0, 0.5]);
    line(
        stair(Stair::Floor, 0),
        [(2.0, INF), (1.0, INF)],
        1,
        positive,
        [0.25, 0.75],
    );

    // For each second c the equation has a root.
    let near = [(1e-6, 0.25), (1e-6, 0.5)];
    line(special(Erf, 0), near, 1, positive, [1.0, 1.12]);
    line(special(LambertW, 0), near, 1, positive, [0.5, 0.9]);
    line(
        special(Cylinder(J, 2), 0),
        near,
        2,
        positive,
        [0.124, 0.1245],
    );
    line(
        special(Cylinder(I, 1), 0),
        near,
        1,
        negative,
        [0.505, 0.502],
    );
    line(
        special(Cylinder(Y, 1), 0),
        near,
        -1,
        negative,
        [-0.63, -0.64],
    );
    line(special(Cylinder(K, 2), 0), near, -2, negative, [2.01, 1.99]);
}

#[test]
fn the_series_of_a_bessel_function_has_its_exact_terms() {
    // J₀ = 1 - x²/4 + x⁴/64 - …, and I₁ = x/2 + x³/16 + …
    for (function, constant, k, exact) in [
        (Cylinder(J, 0), -1.0, 2, 0.25),
        (Cylinder(I, 1), 0.0, 1, -0.5),
    ] {
        let with = |c: f64| {
            let nodes = [
                special(function, 0),
                Node::Power(0, k),
                sum(constant, &[(1.0, 1), (c, 2)]),
            ];
            proof((1e-9, 0.01), &nodes, &[positive(series(3, 0, 6, &[]))])
        };
        with(exact).forge(NOT_EXCLUDED, |c| *c = with(exact - 1e-7));
    }
}

#[test]
fn a_value_that_would_take_minutes_is_not_begun() {
    let slow = [Gamma, LnGamma, Digamma, Erfc, LambertW, AiryAi];
    let orders = [J, Y, I, K].map(|kind| Cylinder(kind, u16::MAX));
    for function in slow.into_iter().chain(orders) {
        let hostile = proof(
            (100.1, 100.2),
            &[special(function, 0)],
            &[positive(Range(1))],
        );
        let error = hostile
            .with(|c| c.piece().precision = 1 << 16)
            .check()
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{function:?}: {error}");
    }
}
