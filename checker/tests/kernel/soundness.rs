//! Random attempts to prove what a sample of points shows to be false.

use crate::builder::*;
use crate::oracle::{self, below, evaluate, holds, pick, real, small};
use miranda_check::ErrorKind;
use miranda_traces::{Binary, Extremum, Function, Node, Plane, Reason, Step};
use quickcheck::{Arbitrary, Gen};
use rug::{Float, float::Round};
use std::sync::atomic::{AtomicUsize, Ordering};

/// Steps that are meant to bound the last node's values, which it is known to take at the points.
#[derive(Clone, Debug)]
struct Attempt {
    ranges: Vec<(f64, f64)>,
    nodes: Vec<Node>,
    points: Vec<Vec<f64>>,
    anchored: Vec<usize>,
    preparation: Vec<Step>,
    reason: Reason,
}

impl Attempt {
    /// No bound on the minimum or the maximum may pass that a point reaches. Returns how many pass
    /// that are far off, to show that the attempts are not hopeless.
    fn run(&self) -> usize {
        let values: Vec<_> = self
            .points
            .iter()
            .filter_map(|point| evaluate(&self.nodes, point))
            .collect();
        let mut passed = 0;
        for (case, round, sign) in [(0, Round::Up, 1f64), (1, Round::Down, -1.0)] {
            let extreme = values
                .iter()
                .min_by(|a, b| ((*a).clone() * sign).total_cmp(&((*b).clone() * sign)));
            let Some(extreme) =
                extreme.filter(|value| value.get_exp().is_none_or(|e| e.abs() < 900))
            else {
                continue;
            };
            let reached = extreme.clone() + (extreme.clone().abs() + 1u32) * sign * 1e-100f64;
            let reached = Float::with_val_round(60, reached, round).0;
            let far = reached.clone() - (reached.clone().abs() + 50u32) * sign;
            for leaf in [positive, negative] {
                let certificate = |bound: &Float| {
                    let mut range = Certificate::range(&self.ranges, &self.nodes);
                    range.header.extrema[case].bound = Some(dyadic(bound));
                    let (piece, steps) = &mut range.pieces[case];
                    *steps = [&self.preparation[..], &[leaf(self.reason.clone())]].concat();
                    piece.anchored = self.anchored.clone();
                    piece
                        .relaxed
                        .extend((!self.preparation.is_empty()).then_some(2));
                    range
                };
                let error = certificate(&reached)
                    .check()
                    .expect_err("a false bound passes");
                assert_eq!(error.rule(), Some("exclude"), "{error}");
                passed += usize::from(certificate(&far).check().is_ok());
            }
        }
        passed
    }
}

fn bounded(g: &mut Gen) -> (f64, f64) {
    let lo = small(g) / pick(g, &[1.0, 4.0]);
    (lo, lo + pick(g, &[0.0, 0.125, 0.25, 0.5, 1.0, 3.0]))
}

fn grid((lo, hi): (f64, f64), parts: u32) -> impl Iterator<Item = f64> {
    (0..=parts).map(move |part| lo + (hi - lo) * f64::from(part) / f64::from(parts))
}

/// The row of z - s·x - t·y, where z is relaxed with slopes at or near s and t.
#[derive(Clone, Debug)]
struct Relaxed(Attempt);

impl Arbitrary for Relaxed {
    fn arbitrary(g: &mut Gen) -> Relaxed {
        let (ranges, node) = (vec![bounded(g), bounded(g)], oracle::operation(g, 0, 1));
        let [s, t, a, b] = [(); 4].map(|()| small(g) / 2.0);
        let knot = |g: &mut Gen| bool::arbitrary(g).then(|| at(ranges[0].0 + small(g) / 4.0));
        let plane = Plane {
            slopes: [at(s), at(t)],
            knots: [knot(g), knot(g)],
        };
        let (s, t, planes) = match node {
            Node::Product(..) => (b, a, vec![]),
            Node::Power(_, 2) => (2.0 * a, 0.0, vec![]),
            Node::Binary(..) => (s, t, vec![plane]),
            _ => (s, 0.0, vec![plane]),
        };
        let anchored = pick(g, &[vec![0, 1], vec![0, 1], vec![0], vec![]]);
        let anchors = [at(a), at(b)][..anchored.len()].into();
        let across = |x| grid(ranges[1], 2).map(move |y| vec![x, y]);
        Relaxed(Attempt {
            points: grid(ranges[0], 8).flat_map(across).collect(),
            nodes: vec![
                node,
                sum(
                    0.0,
                    &[(1.0, 2), (pick(g, &[0.0, 0.0, 0.5]) - s, 0), (-t, 1)],
                ),
            ],
            ranges,
            anchored,
            preparation: vec![Step::Linearize { anchors, planes }],
            reason: Reason::Linear(terms(&[(3, pick(g, &[1.0, -2.0]))])),
        })
    }
}

#[test]
fn no_linear_enclosure_loses_a_value() {
    static PASSED: AtomicUsize = AtomicUsize::new(0);
    let property: fn(Relaxed) =
        |Relaxed(attempt)| _ = PASSED.fetch_add(attempt.run(), Ordering::SeqCst);
    holds(500, property);
    assert!(PASSED.load(Ordering::SeqCst) > 400);
}

/// A function of c·x^k less a power of x, on a tail, towards a pole, or on a narrow range, where
/// the enclosures of `growth` are tightest.
#[derive(Clone, Debug)]
struct Growing(Attempt);

impl Arbitrary for Growing {
    fn arbitrary(g: &mut Gen) -> Growing {
        let near = pick(g, &[0.125, 0.5, 1.0, 2.0, 3.0, 8.0]);
        let (lo, hi) = pick(
            g,
            &[
                (near, INF),
                (0.0, near),
                (near, near),
                (near, near * 1.125),
                (-near, near),
            ],
        );
        let sign = pick(g, &[1.0, 1.0, -1.0]);
        let samples = grid((lo, hi.min(64.0)), 8).chain([(near / 64.0).max(lo)]);
        let function = match below(g, 4) {
            0 => Node::Binary(Binary::Pow, 2, 3),
            1 => Node::Unary(
                pick(
                    g,
                    &[Function::Exp, Function::Ln, Function::Sqrt, Function::Abs],
                ),
                2,
            ),
            _ => oracle::operation(g, 2, 1),
        };
        let nodes = vec![
            Node::Power(0, pick(g, &[-2, -1, -1, 1, 2])),
            sum(
                pick(g, &[0.0, 0.0, 1.0]),
                &[(pick(g, &[1.0, -1.0, 0.5, 3.0]), 1)],
            ),
            sum(pick(g, &[0.5, -0.5, 1.5, 0.0]), &[]),
            function,
            Node::Power(0, pick(g, &[-2, -1, 0, 1, 2, 3])),
            sum(0.0, &[(1.0, 4), (small(g), 5), (0.0, 2), (0.0, 3)]),
        ];
        Growing(Attempt {
            ranges: vec![if sign > 0.0 { (lo, hi) } else { (-hi, -lo) }],
            nodes,
            points: samples.map(|x| vec![sign * x]).collect(),
            anchored: vec![],
            preparation: vec![],
            reason: Reason::Growth {
                node: 6,
                subject: pick(g, &[0, 0, 0, 2]),
                order: below(g, 4) as u8,
            },
        })
    }
}

#[test]
fn no_growth_form_loses_a_value() {
    static PASSED: AtomicUsize = AtomicUsize::new(0);
    let property: fn(Growing) =
        |Growing(attempt)| _ = PASSED.fetch_add(attempt.run(), Ordering::SeqCst);
    holds(900, property);
    assert!(PASSED.load(Ordering::SeqCst) > 400);
}

/// f(x) = c for some c that f comes near, with boxes around the place where it does.
#[derive(Clone, Debug)]
struct Isolation {
    nodes: Vec<Node>,
    existence: (f64, f64),
    uniqueness: (f64, f64),
}

impl Arbitrary for Isolation {
    fn arbitrary(g: &mut Gen) -> Isolation {
        let (centre, radius) = (small(g) / 2.0, pick(g, &[0.015625, 0.125, 0.5]));
        let mut nodes = vec![sum(small(g), &[(small(g), 0)]), oracle::operation(g, 0, 1)];
        let near = evaluate(&nodes, &[centre + radius * small(g) / 2.0]);
        nodes.push(sum(
            near.map_or(1.0, |value| -value.to_f64()),
            &[(1.0, 2), (0.0, 1)],
        ));
        let around = |radius| (centre - radius, centre + radius);
        Isolation {
            nodes,
            existence: around(radius),
            uniqueness: around(radius * pick(g, &[1.0, 2.0, 8.0])),
        }
    }
}

#[test]
fn an_accepted_root_has_a_change_of_sign_and_no_turn() {
    static PASSED: AtomicUsize = AtomicUsize::new(0);
    let property: fn(Isolation) = |Isolation {
                                       nodes,
                                       existence,
                                       uniqueness,
                                   }| {
        for sign in [1.0, -1.0] {
            let steps = [
                root(&[existence], &[uniqueness], &[&[(3, sign)]]),
                Step::Covered(0),
            ];
            if let Err(error) = Certificate::new(&[uniqueness], &nodes, &[3], &steps).check() {
                assert_eq!(error.kind(), ErrorKind::Rejected);
                continue;
            }
            let f = |x| evaluate(&nodes, &[x]).expect("defined on the box") * sign;
            assert!(f(existence.0) < 0 && f(existence.1) > 0);
            assert!(grid(uniqueness, 16).map(f).is_sorted_by(|a, b| a < b));
            PASSED.fetch_add(1, Ordering::SeqCst);
        }
    };
    holds(600, property);
    assert!(PASSED.load(Ordering::SeqCst) > 60);
}

/// An operation on two constants of the form q·π^k, and then a sum with one of them.
#[derive(Clone, Debug)]
struct Constants(Vec<Node>);

impl Arbitrary for Constants {
    fn arbitrary(g: &mut Gen) -> Constants {
        let constant = |g: &mut Gen| {
            let fraction = pick(
                g,
                &[
                    (0, 1),
                    (1, 1),
                    (1, 1),
                    (-1, 1),
                    (1, 2),
                    (4, 9),
                    (4, 3),
                    (3, 4),
                    (-8, 1),
                    (2, 1),
                ],
            );
            let sixths = (below(g, 25) as i32 - 12, 6);
            let (factor, power) = pick(
                g,
                &[
                    (fraction, 1),
                    (fraction, 1),
                    (fraction, 2),
                    (fraction, 0),
                    (sixths, 0),
                ],
            );
            Node::Sum(
                ratio(0.0),
                vec![(miranda_traces::Ratio(factor.into()), power)],
            )
        };
        let mut nodes = vec![
            Node::Pi,
            Node::Power(0, 0),
            Node::Power(0, 2),
            constant(g),
            constant(g),
        ];
        nodes.push(oracle::operation(g, 3, 4));
        let all = [
            (0.0, 1),
            (0.0, 2),
            (pick(g, &[1.0, -2.0]), 5),
            (pick(g, &[0.0, 0.0, 1.0]), 3),
            (0.0, 4),
        ];
        nodes.push(sum(pick(g, &[0.0, 0.0, 1.0]), &all));
        Constants(nodes)
    }
}

#[test]
fn exact_values_are_right_and_defined() {
    let property: fn(Constants) = |Constants(nodes)| {
        let mut range = Certificate::range(&[], &nodes);
        range.header.extrema[0] = Extremum {
            bound: None,
            witness: Some(vec![]),
            precision: 100,
        };
        match (range.check(), evaluate(&nodes, &[])) {
            (Ok(report), value) => {
                let (found, value) = (report.outcome().extrema[0].clone().unwrap(), value.unwrap());
                let slack = real(1e-100) * (value.clone().abs() + 1u32);
                assert!(found.lo <= value.clone() + &slack && value - slack <= found.hi);
            }
            (Err(error), value) => {
                // On its jump, atan2 is defined and yet not continuous.
                let may_jump = matches!(nodes[5], Node::Binary(Binary::Atan2, ..));
                assert!(value.is_none() || may_jump, "{error}: {nodes:?}");
            }
        }
    };
    holds(2500, property);
}
