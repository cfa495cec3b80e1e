//! Rule `place`.

use super::*;
use miranda_check::Location;

fn placed(place: Place) -> impl FnOnce(&mut Certificate) {
    move |c| {
        (c.root(0).place, c.listing) = (
            place,
            Vec::from_iter((place != Place::Outside).then_some(0)),
        )
    }
}

/// The certificate holds with its root placed there, or on the boundary, and nowhere else.
#[track_caller]
fn lies(certificate: &Certificate, place: Place) {
    let report = certificate.with(placed(Place::Boundary)).accepted();
    let locations = Vec::from_iter(report.roots().iter().map(|root| root.location));
    match place {
        Place::Outside => assert_eq!(locations, []),
        _ => assert_eq!(locations, [Location::Boundary]),
    }
    for other in [Place::Inside, Place::Outside]
        .into_iter()
        .filter(|&other| other != place)
    {
        certificate
            .with(placed(place))
            .forge(MISPLACED, placed(other));
    }
}

/// 3x = 1, within these fractions, with its witness.
fn third(lower: (i32, i32), upper: (i32, i32)) -> Certificate {
    let steps = [
        root(&[(0.25, 0.5)], &[(0.0, 1.0)], &[&[(1, 1.0)]]),
        Step::Covered(0),
    ];
    Certificate::new(&[(0.0, 1.0)], &[sum(-1.0, &[(3.0, 0)])], &[1], &steps).with(|c| {
        c.statement().nodes[2] = Node::Sum(Ratio(lower.into()), vec![]);
        c.statement().nodes[3] = Node::Sum(Ratio(upper.into()), vec![]);
        c.root(0).witness = Some(vec![Ratio((1, 3).into())]);
    })
}

#[test]
fn a_box_is_placed_by_the_ranges() {
    let within = |lo, hi| {
        Certificate::square_root().with(|c| {
            (c.statement().nodes[3], c.statement().nodes[4]) = (sum(lo, &[]), sum(hi, &[]))
        })
    };
    lies(&within(1.375, 1.4375), Place::Inside);
    lies(&within(1.4, 2.0), Place::Boundary);
    lies(&within(1.0, 1.375), Place::Boundary);
    lies(&within(1.5, 2.0), Place::Outside);
    lies(&within(1.0, 1.25), Place::Outside);
}

#[test]
fn a_box_is_placed_by_the_inequalities() {
    let above = |bound: f64, strict| {
        Certificate::square_root().with(|c| c.inequality(sum(-bound, &[(1.0, 0)]), strict))
    };
    lies(&above(1.375, false), Place::Inside);
    lies(&above(1.375, true), Place::Boundary);
    lies(&above(1.4375, false), Place::Boundary);
    lies(&above(1.4375, true), Place::Outside);
    // A square root is not negative wherever it is defined, which need not be at the root.
    let under_root = |bound: f64| {
        Certificate::square_root().with(|c| {
            c.statement().nodes.push(sum(-bound, &[(1.0, 0)]));
            c.inequality(Node::Unary(Function::Sqrt, 5), false);
        })
    };
    lies(&under_root(1.0), Place::Inside);
    lies(&under_root(1.42), Place::Boundary);
    lies(&under_root(1.5), Place::Outside);
}

#[test]
fn a_witness_settles_an_edge() {
    lies(&third((1, 3), (1, 3)), Place::Inside);
    lies(
        &third((1, 3), (1, 3)).with(|c| c.root(0).witness = None),
        Place::Boundary,
    );
    lies(&third((2, 5), (1, 1)), Place::Outside);
    let on_edge =
        |strict| third((0, 1), (1, 1)).with(|c| c.inequality(sum(0.0, &[(1.0, 1)]), strict));
    lies(&on_edge(false), Place::Inside);
    lies(&on_edge(true), Place::Outside);
}

#[test]
fn a_witness_is_the_root() {
    let honest = third((0, 1), (1, 1));
    honest.forge(("place", "the witness solves the equations"), |c| {
        c.root(0).witness = Some(vec![ratio(1.0 / 3.0)])
    });
    honest.forge(("place", "the witness lies in the uniqueness box"), |c| {
        c.root(0).witness = Some(vec![])
    });
    // x² = 1 has another root, which lies outside.
    for sign in [1.0, -1.0] {
        let around = |radius: f64| [(sign - radius, sign + radius)];
        let steps = [
            root(&around(0.125), &around(0.5), &[&[(2, sign)]]),
            Step::Covered(0),
        ];
        let mut honest = Certificate::new(
            &around(0.5),
            &[Node::Power(0, 2), sum(-1.0, &[(1.0, 1)])],
            &[2],
            &steps,
        );
        honest.root(0).witness = Some(vec![ratio(sign)]);
        honest.forge(("place", "the witness lies in the uniqueness box"), |c| {
            c.root(0).witness = Some(vec![ratio(-sign)]);
            placed(Place::Outside)(c);
        });
    }
    // It is the root for one value of the parameter only.
    two_cells().forge(("place", "the witness solves the equations"), |c| {
        c.root(0).witness = Some(vec![ratio(1.0)])
    });
}

#[test]
fn exact_values_pass_where_the_specification_says() {
    let fraction =
        |numerator, denominator| Node::Sum(Ratio((numerator, denominator).into()), vec![]);
    let turn = |sixths| Node::Sum(ratio(0.0), vec![(Ratio((sixths, 6).into()), 0)]);
    let unary = Node::Unary;
    // Only a value that is known exactly stays exact when it is divided by 3.
    let third_of = |u| Node::Sum(ratio(0.0), vec![(Ratio((1, 3).into()), u)]);
    let plus_third = |u| Node::Sum(Ratio((1, 3).into()), vec![(ratio(1.0), u)]);
    let cases = [
        (
            vec![fraction(0, 1), unary(Function::Cosh, 0), third_of(1)],
            (1, 3),
        ),
        (
            vec![fraction(0, 1), unary(Function::Atanh, 0), plus_third(1)],
            (1, 3),
        ),
        (
            vec![fraction(1, 1), unary(Function::Ln, 0), plus_third(1)],
            (1, 3),
        ),
        (
            vec![
                fraction(0, 1),
                fraction(1, 2),
                Node::Binary(Binary::Pow, 0, 1),
                plus_third(2),
            ],
            (1, 3),
        ),
        (
            vec![
                fraction(0, 1),
                fraction(1, 2),
                Node::Binary(Binary::Atan2, 0, 1),
                plus_third(2),
            ],
            (1, 3),
        ),
        (vec![Node::Pi, turn(7), unary(Function::Sin, 1)], (-1, 2)),
        (
            vec![
                Node::Pi,
                turn(-6),
                unary(Function::Abs, 1),
                unary(Function::Cos, 2),
            ],
            (-1, 1),
        ),
        (
            vec![Node::Pi, turn(2), Node::Power(0, -1), Node::Product(1, 2)],
            (1, 3),
        ),
        (
            vec![
                Node::Pi,
                turn(2),
                sum(0.0, &[(3.0, 1), (0.0, 1), (-1.0, 0)]),
                unary(Function::Exp, 2),
            ],
            (1, 1),
        ),
        (vec![fraction(4, 9), unary(Function::Sqrt, 0)], (2, 3)),
        (
            vec![
                fraction(8, 27),
                fraction(-2, 3),
                Node::Binary(Binary::Pow, 0, 1),
            ],
            (9, 4),
        ),
        (
            vec![
                fraction(1, 3),
                fraction(1, 5),
                Node::Binary(Binary::Min, 0, 1),
                Node::Binary(Binary::Max, 2, 0),
            ],
            (1, 3),
        ),
    ];
    for (mut nodes, (numerator, denominator)) in cases {
        let last = nodes.len() - 1;
        nodes.push(sum(
            -f64::from(numerator),
            &[(f64::from(denominator), last)],
        ));
        let mut range = Certificate::range(&[], &nodes);
        range.header.extrema[0].witness = Some(vec![]);
        assert!(
            range.accepted().outcome().extrema[0]
                .as_ref()
                .unwrap()
                .is_zero(),
            "{nodes:?}"
        );
    }
}

#[test]
fn an_angle_on_its_jump_is_a_half_turn() {
    // atan2(0, v) ≥ 1 fails for v = 1, and holds for v = -1.
    let angle = |v| {
        third((0, 1), (1, 1)).with(|c| {
            c.statement()
                .nodes
                .extend([sum(v, &[]), Node::Binary(Binary::Atan2, 1, 4)]);
            c.inequality(sum(-1.0, &[(1.0, 5)]), false);
        })
    };
    lies(&angle(1.0), Place::Outside);
    lies(&angle(-1.0), Place::Boundary);
}
