//! The coordinates of a root that are known exactly.

use super::covering::{NOT_COVERED, reasons};
use super::isolate::squared;
use super::*;
use miranda_check::Location;
use miranda_traces::Fact::Zero;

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

/// sin x = 0 from π on, at the zero of 2x - 2π. Node 1 is π, node 3 that end, and node 4 the basis.
fn half_turn() -> Certificate {
    let nodes = [
        Node::Pi,
        Node::Unary(Function::Sin, 0),
        sum(0.0, &[(1.0, 1)]),
    ];
    let steps = [
        isolate(&[4], &[(3.0, 3.25)], &[(3.0, 3.25)]),
        Step::Defer(vec![]),
    ];
    Certificate::new(&[LINE], &nodes, &[2], &steps).with(|c| {
        c.statement().variables[0].lower = Some(3);
        c.piece().nodes = vec![sum(0.0, &[(2.0, 0), (-2.0, 1)])];
        c.add_piece(0, &[], &[undecided(&[LINE])]);
    })
}

/// The number 1 + 2^-`bits`.
fn over_one(bits: u32) -> Ratio {
    Ratio((rug::Rational::from(1) >> bits) + 1)
}

#[test]
fn a_multiple_of_pi_is_an_exact_coordinate() {
    let honest = half_turn();
    // None of these is 0 at π.
    for basis in [
        sum(1e-30, &[(2.0, 0), (-2.0, 1)]),
        sum(0.0, &[(2.0, 0), (-2.0, 1), (1e-30, 1)]),
        Node::Sum(ratio(0.0), vec![(over_one(25), 0), (ratio(-1.0), 1)]),
        sum(0.0, &[(2.0, 0), (-2.0, 1), (1e-30, 0)]),
    ] {
        honest.forge(MISPLACED, |c| c.piece().nodes[0] = basis);
    }
    // Only π itself counts, and not a constant that is near it.
    honest.forge(MISPLACED, |c| {
        c.statement().nodes[3] = sum(3.125, &[(0.0, 1)]);
        c.piece().nodes[0] = sum(0.0, &[(2.0, 0), (-2.0, 3)]);
    });
    // An end a hair beyond π.
    honest.forge(MISPLACED, |c| {
        c.statement().nodes[3] = Node::Sum(ratio(0.0), vec![(over_one(100), 1)]);
    });
}

#[test]
fn a_multiple_of_pi_is_not_printed_as_its_factor() {
    // 2x - 2π = 0 from π on.
    let line = half_turn().with(|c| {
        c.statement().nodes[2] = c.piece().nodes.remove(0);
        c.statement().variables[0].upper = Some(3);
        *c.steps() = vec![
            isolate(&[2], &[(3.0, 3.25)], &[(3.0, 3.25)]),
            Step::Covered(0),
        ];
        c.pieces.pop();
    });
    let report = line.accepted();
    assert_eq!(report.roots()[0].location, Location::Inside);
    assert_eq!(report.roots()[0].exact, [None]);
    assert_eq!(report.digits(0), ["[3, 3.25]"]);
}

#[test]
fn steps_at_the_same_multiple_of_pi_are_one_root() {
    let honest = half_turn().with(|c| {
        c.piece().nodes.push(sum(0.0, &[(1.0, 0), (-1.0, 1)]));
        c.steps()
            .insert(1, isolate(&[5], &[(0.5, 4.0)], &[(0.5, 4.0)]));
        c.root(1).place = Place::Unproved;
    });
    // The same factor without π, and another factor.
    for basis in [sum(-1.0, &[(1.0, 0)]), sum(0.0, &[(1.0, 0), (-0.5, 1)])] {
        honest.forge(NOT_COVERED, |c| c.piece().nodes[1] = basis);
    }
}

/// f(x) = turns·π + offset, isolated at x = `end`, with all else undecided.
fn at_an_end(function: Function, end: f64, turns: f64, offset: f64) -> Certificate {
    let nodes = [
        Node::Unary(function, 0),
        Node::Pi,
        sum(-offset, &[(1.0, 1), (-turns, 2)]),
    ];
    let around = [(-2.0, 2.0)];
    let steps = [isolate(&[4], &around, &around), undecided(&[LINE])];
    Certificate::new(&[LINE], &nodes, &[3], &steps)
        .with(|c| c.piece().nodes = vec![sum(-end, &[(1.0, 0)])])
}

#[test]
fn arcsine_and_arccosine_are_exact_at_their_ends() {
    use Function::{Acos, Asin};
    let values = [
        (Asin, 1.0, 0.5),
        (Asin, -1.0, -0.5),
        (Acos, 1.0, 0.0),
        (Acos, -1.0, 1.0),
    ];
    for (function, end, turns) in values {
        let honest = at_an_end(function, end, turns, 0.0);
        assert_eq!(honest.accepted().exists(), Some(true));
        // No enclosure at this precision tells the difference.
        honest.forge(MISPLACED, |c| *c = at_an_end(function, end, turns, 1e-30));
        for wrong in [-1.0, -0.5, 0.0, 0.5, 1.0] {
            if wrong != turns {
                honest.forge(MISPLACED, |c| *c = at_an_end(function, end, wrong, 0.0));
            }
        }
        // Nor is that the value next to the end.
        honest.forge(MISPLACED, |c| {
            *c = at_an_end(function, end * (1.0 - 0.5f64.powi(20)), turns, 0.0)
        });
    }
}
