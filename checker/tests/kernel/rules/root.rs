//! Rules `root`, `miranda`, `jacobian` and `strict`.

use super::*;

const NOT_DOMINANT: (&str, &str) = ("jacobian", "each row is dominant by its margin");
const LOWER_FACE: (&str, &str) = ("miranda", "lower faces lie in their evidence");
const UPPER_FACE: (&str, &str) = ("miranda", "upper faces lie in their evidence");

/// xy = 2 and y = 2x, near (1, 2), where the Jacobian is ((2, 1), (-2, 1)).
fn crossing() -> Certificate {
    let nodes = [
        Node::Product(0, 1),
        sum(-2.0, &[(1.0, 2)]),
        sum(0.0, &[(-2.0, 0), (1.0, 1)]),
    ];
    let around = [(0.75, 1.25), (1.75, 2.25)];
    let inverse: [&[_]; 2] = [&[(3, 0.25), (4, -0.25)], &[(3, 0.5), (4, 0.5)]];
    let steps = [
        root(&[(0.9375, 1.125), (1.875, 2.0625)], &around, &inverse),
        Step::Covered(0),
    ];
    Certificate::new(&around, &nodes, &[3, 4], &steps)
}

/// The last node is 0 at x = 1, and steep enough there.
fn near_one(nodes: &[Node], uniqueness: (f64, f64)) -> Certificate {
    let steps = [
        root(&[(0.9375, 1.0625)], &[uniqueness], &[&[(nodes.len(), 1.0)]]),
        Step::Covered(0),
    ];
    Certificate::new(&[(0.75, 1.25)], nodes, &[nodes.len()], &steps)
}

fn jacobian(scales: &[f64], margin: f64) -> impl FnOnce(&mut Certificate) {
    let row = |&scale| Dominance {
        scale: at(scale),
        margin: at(margin),
    };
    let rows = scales.iter().map(row).collect();
    |c| c.root(0).test = Uniqueness::Jacobian(rows)
}

/// Xu and Yap's test on one unknown, whose uniqueness box is divided at the cuts.
fn strict(equation: NodeId, cuts: &[f64], signs_of_parts: &[f64]) -> impl FnOnce(&mut Certificate) {
    let by = |sign| matrix(&[&[(equation, sign)]]);
    let test = Uniqueness::Strict {
        preconditioner: by(1.0),
        faces: signs(1),
        bisections: cuts
            .iter()
            .enumerate()
            .map(|(cell, &cut)| bisect(cell, 0, cut))
            .collect(),
        parts: signs_of_parts
            .iter()
            .map(|&sign| (by(sign), dominance(1)))
            .collect(),
    };
    |c| c.root(0).test = test
}

#[test]
fn the_boxes_are_well_formed() {
    let honest = crossing();
    honest.forge(("root", "its boxes have a range for each equation"), |c| {
        c.root(0).existence.truncate(1)
    });
    honest.forge(("root", "its boxes have a range for each equation"), |c| {
        c.root(0).uniqueness.truncate(1)
    });
    // With no unknown there is no face to test, and a root would make a case of a range empty.
    Certificate::range(&[], &[Node::Pi])
        .forge(("root", "its boxes have a range for each equation"), |c| {
            *c.steps() = vec![root(&[], &[], &[]), Step::Covered(0)]
        });
    for range in [span(2.25, 1.75), span(1.75, INF), span(-INF, 2.25)] {
        honest.forge(("root", "its ranges are finite and in order"), |c| {
            c.root(0).uniqueness[1] = range
        });
    }
    for range in [span(1.5, 2.0625), span(1.875, 2.5)] {
        honest.forge(
            ("root", "the existence box lies in the uniqueness box"),
            |c| c.root(0).existence[1] = range,
        );
    }
}

#[test]
fn no_pole_or_edge_lies_in_the_uniqueness_box() {
    let pole = [Node::Power(0, -1), sum(1.0, &[(-1.0, 1)])];
    let edge = [Node::Unary(Function::Sqrt, 0), sum(-1.0, &[(1.0, 1)])];
    let hidden = [
        Node::Unary(Function::Ln, 0),
        Node::Power(1, 0),
        sum(-1.0, &[(1.0, 0), (0.0, 2)]),
    ];
    for nodes in [&pole[..], &edge, &hidden] {
        let honest = near_one(nodes, (0.5, 2.0));
        honest.forge(("root", "the equations are continuous on its boxes"), |c| {
            c.root(0).uniqueness[0] = span(-0.5, 2.0)
        });
    }
}

#[test]
fn the_matrix_is_well_formed() {
    let honest = crossing();
    honest.forge(("root", "the matrix combines equations"), |c| {
        c.root(0).preconditioner.program[0].terms[0].0 = 0
    });
    honest.forge(("root", "the matrix is square"), |c| {
        c.root(0).preconditioner.rows.truncate(1)
    });
    honest.forge(("root", "the matrix's rows exist"), |c| {
        c.root(0).preconditioner.rows[1] = 2
    });
    // The second row, as twice the first plus an equation.
    let program =
        honest.with(|c| c.root(0).preconditioner.program[1].terms = terms(&[(9, 2.0), (4, 1.0)]));
    program.forge(("linear", "its rows are in scope"), |c| {
        c.root(0).preconditioner.program[1].terms[0].0 = 10
    });
    let absorbing = honest.with(|c| c.root(0).preconditioner.program[0].absorbed = vec![1]);
    absorbing.forge(NOT_DOMINANT, |c| {
        c.root(0).preconditioner.program[0].absorbed = vec![0]
    });
}

#[test]
fn the_jacobian_is_dominant() {
    // The second row is (y/2 - 1, x/2 + 1/2), within ([-1/8, 1/8], [7/8, 9/8]).
    let honest = crossing().with(jacobian(&[1.0, 1.0], 0.75));
    honest.forge(NOT_DOMINANT, jacobian(&[1.0, 1.0], 0.76));
    honest.forge(NOT_DOMINANT, jacobian(&[7.0, 1.0], TINY));
    honest.forge(
        ("jacobian", "each unknown has a scale"),
        jacobian(&[1.0], 0.75),
    );
    honest.forge(
        ("jacobian", "scales are positive"),
        jacobian(&[1.0, 0.0], 0.75),
    );
    honest.forge(
        ("jacobian", "margins are positive"),
        jacobian(&[1.0, 1.0], 0.0),
    );
    // Singular preconditioners.
    honest.forge(NOT_DOMINANT, |c| c.root(0).preconditioner.rows = vec![0, 0]);
    honest.forge(NOT_DOMINANT, |c| {
        c.root(0).preconditioner.program[1].terms.clear()
    });
    // The box holds both square roots.
    Certificate::square_root().forge(NOT_DOMINANT, |c| c.root(0).uniqueness[0] = span(-2.0, 2.0));
}

#[test]
fn the_faces_have_their_signs() {
    let faces = |lower: (f64, f64), upper: (f64, f64)| {
        move |c: &mut Certificate| {
            c.root(0).faces[0] = [span(lower.0, lower.1), span(upper.0, upper.1)]
        }
    };
    // f(m) is -23/1024, and the slopes times the radius are [88, 92]/1024.
    let (lower, upper) = (
        (-115.0 / 1024.0, -111.0 / 1024.0),
        (65.0 / 1024.0, 69.0 / 1024.0),
    );
    let honest = Certificate::square_root().with(faces(lower, upper));
    honest.forge(("miranda", "each face has evidence"), |c| {
        c.root(0).faces.clear()
    });
    honest.forge(
        ("miranda", "evidence is in order"),
        faces((1.0, -1.0), upper),
    );
    honest.forge(
        ("miranda", "evidence is negative on lower faces"),
        faces((-1.0, 0.0), upper),
    );
    honest.forge(
        ("miranda", "evidence is positive on upper faces"),
        faces(lower, (0.0, 1.0)),
    );
    honest.forge(LOWER_FACE, faces((-1.0, -112.0 / 1024.0), upper));
    honest.forge(UPPER_FACE, faces(lower, (66.0 / 1024.0, 1.0)));
    crossing().forge(LOWER_FACE, |c| c.root(0).existence[1] = span(2.0, 2.125));
    crossing().forge(UPPER_FACE, |c| c.root(0).existence[0] = span(0.875, 1.0));
}

#[test]
fn a_root_step_ignores_the_box() {
    // The box has y ≤ 1.25, but the step may cover any box of its case, where y reaches 1.5.
    let honest = two_cells().with(|c| {
        c.steps().insert(0, split(1, 1.25));
        c.steps().push(Step::Covered(0));
    });
    honest.forge(UPPER_FACE, |c| c.root(1).existence[0] = span(0.875, 1.375));
}

#[test]
fn a_narrow_root_takes_its_own_precision() {
    let root = crate::oracle::real(2.0).sqrt();
    let end = |sign| {
        Some(dyadic(&rug::Float::with_val(
            190,
            root.clone() + sign * 1e-50,
        )))
    };
    let honest = Certificate::square_root().with(|c| {
        (c.root(0).existence[0], c.root(0).precision) = (
            Span {
                lower: end(-1.0),
                upper: end(1.0),
            },
            200,
        );
    });
    let lower = &honest.accepted().roots()[0].bounds[0].lower.clone();
    assert!(lower.starts_with("1.4142135623730950488016887242096980785696718753769"));
    honest.forge(LOWER_FACE, |c| c.root(0).existence[0].lower = end(0.5));
}

#[test]
fn the_strict_test_needs_every_part() {
    // x³ + x² - 2 turns at 0.
    let nodes = [
        Node::Power(0, 3),
        Node::Power(0, 2),
        sum(-2.0, &[(1.0, 1), (1.0, 2)]),
    ];
    let honest = near_one(&nodes, (0.25, 2.0)).with(strict(3, &[0.5, 1.5], &[1.0; 3]));
    honest.forge(
        ("strict", "each part has a proof"),
        strict(3, &[0.5, 1.5], &[1.0; 2]),
    );
    honest.forge(
        ("bisection", "it lies in its cell"),
        strict(3, &[1.5, 0.5], &[1.0; 3]),
    );
    honest.forge(NOT_DOMINANT, strict(3, &[0.5, 1.5], &[1.0, 1.0, -1.0]));
    honest.forge(NOT_DOMINANT, |c| c.root(0).uniqueness[0] = span(0.0, 2.0));
    let outer_faces = |lower, upper| {
        move |c: &mut Certificate| {
            if let Uniqueness::Strict { faces, .. } = &mut c.root(0).test {
                faces[0] = [span(lower, lower), span(upper, upper)];
            }
        }
    };
    let exact = honest.with(outer_faces(-1.921875, 10.0));
    exact.forge(LOWER_FACE, outer_faces(-1.0, 10.0));
    exact.forge(UPPER_FACE, outer_faces(-1.921875, 9.0));
}

#[test]
fn the_strict_test_needs_smooth_equations() {
    // x - 1 with a term that counts for nothing, but has a kink or a vertical tangent at 0.
    let with = |node: Node| {
        near_one(&[node, sum(-1.0, &[(1.0, 0), (0.0, 1)])], (0.0, 2.0)).with(strict(2, &[], &[1.0]))
    };
    let honest = with(Node::Unary(Function::Sin, 0));
    for node in [
        Node::Unary(Function::Abs, 0),
        Node::Binary(Binary::Min, 0, 0),
        Node::Binary(Binary::Max, 0, 0),
        Node::Unary(Function::Sqrt, 0),
    ] {
        honest.forge(("strict", "the equations are smooth"), |c| *c = with(node));
    }
}

#[test]
fn a_range_has_no_root_step() {
    // With no unknown, such a step would cover the one solution, and π would have no value.
    let honest = Certificate::range(&[], &[Node::Pi]);
    honest.forge(("root", "its boxes have a range for each equation"), |c| {
        *c.steps() = vec![root(&[], &[], &[]), Step::Covered(0)]
    });
}

#[test]
fn the_jacobian_has_the_precision_of_the_piece() {
    // The slope of x² - 2x is positive from 1 + 2^-100 on, which words cannot tell from 1.
    let nodes = [Node::Power(0, 2), sum(0.0, &[(1.0, 1), (-2.0, 0)])];
    let steps = [
        root(&[(1.875, 2.125)], &[(1.0, 3.0)], &[&[(2, 1.0)]]),
        undecided(&[(-INF, INF)]),
    ];
    let mut certificate = Certificate::new(&[(0.0, 4.0)], &nodes, &[2], &steps);
    let start = rug::Float::with_val(128, 1) + (rug::Float::with_val(8, 1) >> 100u32);
    certificate.root(0).uniqueness[0].lower = Some(dyadic(&start));
    certificate.root(0).precision = 300;
    let error = certificate.check().unwrap_err();
    assert_eq!(
        error.condition(),
        Some("each row is dominant by its margin")
    );
    certificate.piece().precision = 300;
    assert_eq!(certificate.check().unwrap().roots().len(), 1);
}
