//! The rules of exact reasoning at random points, where MPFR knows what is true.

use crate::builder::*;
use crate::formulas::{self, TABLE};
use crate::oracle::{self, BITS, below, holds, pick, real, small};
use miranda_check::ErrorKind;
use miranda_traces::{Binary, Fact, Goal, Inequality, Node, NodeId, Place, Ratio, Step};
use quickcheck::{Arbitrary, Gen};
use rug::{Float, float::Constant, ops::Pow};
use std::sync::atomic::{AtomicUsize, Ordering};

/// The values of the variables and of the nodes after them, if all are defined. A value that is all
/// but a short fraction is taken to be it, so that sin π is 0 and has no reciprocal.
fn values(point: &[Float], nodes: &[Node]) -> Option<Vec<Float>> {
    let mut all = point.to_vec();
    for node in nodes {
        let value = oracle::value(node, &all)?;
        let short = (value.clone() << 12u32).round() >> 12u32;
        let gap = Float::with_val(BITS, &value - &short);
        let is_short = gap.get_exp().is_some_and(|bits| bits < -490);
        all.push(if is_short { short } else { value });
    }
    Some(all)
}

/// Beyond these sizes, rounding errors could pass for values, or values for errors.
fn are_moderate(values: &[Float]) -> bool {
    let mut exponents = values.iter().filter_map(Float::get_exp);
    exponents.all(|bits| bits.abs() < 100)
}

/// Appends a few nodes over the `operands` and each other. Their constants are those at which
/// functions have exact values. The first node has the number `offset`.
fn grow(g: &mut Gen, nodes: &mut Vec<Node>, offset: usize, operands: &[NodeId]) {
    let mut operands = operands.to_vec();
    for _ in 0..1 + below(g, 4) {
        let u = *operands.last().unwrap();
        let v = pick(g, &operands);
        let [a, b] = [(); 2].map(|()| pick(g, &[1.0, 1.0, -1.0, 2.0, 0.5, 0.0]));
        let node = match below(g, 8) {
            0 => sum(pick(g, &[1.0, -1.0, 4.0]), &[(a, u)]),
            1 => sum(0.0, &[(a, u), (b, v)]),
            2 => {
                nodes.push(sum(pick(g, &[0.5, -0.5, 1.5, 2.0, 17.0]), &[]));
                Node::Binary(Binary::Pow, u, offset + nodes.len() - 1)
            }
            3 | 4 => Node::Unary(pick(g, &oracle::FUNCTIONS), u),
            _ => oracle::operation(g, u, v),
        };
        nodes.push(node);
        operands.push(offset + nodes.len() - 1);
    }
}

/// As `sum`, with a zero multiple of each of the first so many nodes, so that all are used.
fn using(count: usize, constant: f64, terms: &[(f64, NodeId)]) -> Node {
    let unused = (0..count).map(|id| (0.0, id));
    sum(
        constant,
        &Vec::from_iter(terms.iter().copied().chain(unused)),
    )
}

#[track_caller]
fn passes(certificate: &Certificate, rule: &str) -> bool {
    let Err(error) = certificate.check() else {
        return true;
    };
    assert_eq!(error.kind(), ErrorKind::Rejected, "{error}");
    assert_eq!(error.rule(), Some(rule), "{error}");
    false
}

/// A function g of x, whose subject t = x - `centre` lies in `range`, and is `at` at a solution.
#[derive(Clone, Debug)]
struct Expanded {
    centre: f64,
    range: (f64, f64),
    at: f64,
    /// After x and y: π, t, and the nodes of g.
    nodes: Vec<Node>,
    order: u8,
    precision: u32,
}

const SUBJECT: NodeId = 3;

impl Arbitrary for Expanded {
    fn arbitrary(g: &mut Gen) -> Expanded {
        let size = pick(g, &[1.0 / 256.0, 1.0 / 16.0, 0.5, 1.0, 3.0, 32.0]);
        // On a single point the enclosure is narrow, and shows an error in any coefficient.
        let (lo, hi) = match below(g, 4) {
            0 | 1 => (size, size),
            2 if size >= 1.0 => (size, INF),
            2 => (0.0, size),
            _ => (0.0, size * pick(g, &[1.0, 2.0])),
        };
        let sign = pick(g, &[1.0, 1.0, -1.0]);
        let centre = pick(g, &[0.0, 0.0, 1.0]);
        let mut nodes = vec![Node::Pi, sum(-centre, &[(1.0, 0)])];
        let operands = pick(g, &[[0, SUBJECT], [SUBJECT, 0], [2, SUBJECT]]);
        grow(g, &mut nodes, 2, &operands);
        Expanded {
            centre,
            range: if sign > 0.0 { (lo, hi) } else { (-hi, -lo) },
            at: sign * size,
            nodes,
            order: below(g, 8) as u8,
            precision: pick(g, &[0, 0, 0, 100]),
        }
    }
}

impl Expanded {
    /// Whether a series excludes g(x) = y·t^`power` for all y next to the given one.
    fn excludes(&self, y: f64, power: i32) -> bool {
        let g = self.nodes.len() + 1;
        let mut nodes = self.nodes.clone();
        nodes.extend([Node::Power(SUBJECT, power), Node::Product(1, g + 1)]);
        nodes.push(using(g, 0.0, &[(1.0, g), (-1.0, g + 2)]));
        let x = (self.centre + self.range.0, self.centre + self.range.1);
        let ranges = [x, (y.next_down(), y.next_up())];
        [positive, negative].into_iter().any(|leaf| {
            let reason = series(g + 3, SUBJECT, self.order, &[(SUBJECT, 0)]);
            let steps = [Step::Sign(SUBJECT), undecided(&[LINE; 2]), leaf(reason)];
            let mut certificate = Certificate::new(&ranges, &nodes, &[g + 3; 2], &steps);
            certificate.piece().precision = self.precision;
            passes(&certificate, "exclude")
        })
    }
}

#[test]
fn no_series_loses_a_solution() {
    static PASSED: AtomicUsize = AtomicUsize::new(0);
    let property: fn(Expanded) = |case| {
        let all = values(&[real(case.centre + case.at), real(0.0)], &case.nodes);
        let Some(all) = all.filter(|all| are_moderate(all)) else {
            return;
        };
        for power in -1..=2i32 {
            let scale: Float = real(case.at).pow(-power);
            let y = (scale * all.last().unwrap()).to_f64();
            assert!(!case.excludes(y, power), "with the power {power}");
            if case.range.0 != case.range.1 && case.excludes(-y, power) {
                PASSED.fetch_add(1, Ordering::SeqCst);
            }
        }
    };
    holds(700, property);
    assert!(PASSED.load(Ordering::SeqCst) > 200);
}

#[test]
fn each_law_is_zero_where_its_nodes_are_defined() {
    let coordinates = [-2.5, -1.0, -0.3, 0.0, 0.7, 1.0, 3.25];
    for (_, z, polynomial) in TABLE {
        let nodes = formulas::nodes(&z, polynomial);
        let points = coordinates.map(|u| coordinates.map(|v| [u, v]));
        let points = points.iter().flatten();
        let values = Vec::from_iter(points.filter_map(|point| oracle::evaluate(&nodes, point)));
        assert!(values.len() >= 14, "{z:?}");
        assert!(values.into_iter().all(|zero| zero.abs() < 1e-140), "{z:?}");
    }
}

/// (u + v)²·w against a·u²·w + b·u·v·w + c·v²·w, where u, v and w are any nodes.
#[derive(Clone, Debug)]
struct Binomial {
    nodes: Vec<Node>,
    parts: [NodeId; 3],
    coefficients: [f64; 3],
}

impl Arbitrary for Binomial {
    fn arbitrary(g: &mut Gen) -> Binomial {
        let mut nodes = vec![sum(small(g), &[(small(g), 0), (small(g), 1)])];
        grow(g, &mut nodes, 2, &[0, 1, 2]);
        let nearly = |g: &mut Gen, right: f64| pick(g, &[right, right, right, right, -right, 0.0]);
        Binomial {
            parts: [(); 3].map(|()| below(g, nodes.len() + 2)),
            coefficients: [1.0, 2.0, 1.0].map(|right| nearly(g, right)),
            nodes,
        }
    }
}

#[test]
fn an_identity_passes_if_it_is_right_and_holds_if_it_passes() {
    let property: fn(Binomial) = |case| {
        let ([u, v, w], [a, b, c]) = (case.parts, case.coefficients);
        let first = case.nodes.len() + 2;
        let mut nodes = case.nodes;
        nodes.extend([sum(0.0, &[(1.0, u), (1.0, v)]), Node::Power(first, 2)]);
        nodes.extend([Node::Power(u, 2), Node::Product(v, u), Node::Product(v, v)]);
        nodes.push(sum(0.0, &[(a, first + 2), (b, first + 3), (c, first + 4)]));
        nodes.extend([Node::Product(first + 1, w), Node::Product(w, first + 5)]);
        let [left, right, zero] = [6, 7, 8].map(|offset| first + offset);
        nodes.push(using(zero, 0.0, &[]));

        let mut step = vanishing(left, 1, &[times(Fact::Zero(zero), 1.0, &[(1.0, u)])]);
        step.equals = Some(right);
        let steps = [Step::Identity(step.into()), undecided(&[LINE; 2])];
        let certificate = Certificate::new(&[LINE; 2], &nodes, &[zero; 2], &steps);
        if !passes(&certificate, "identity") {
            assert_ne!([a, b, c], [1.0, 2.0, 1.0]);
            return;
        }
        for point in [[0.3, 0.7], [1.1, -0.4], [-0.6, 1.3]] {
            if let Some(all) = values(&point.map(real), &nodes).filter(|all| are_moderate(all)) {
                assert!((all[left].clone() - &all[right]).abs() < 1e-60);
            }
        }
    };
    holds(300, property);
}

/// The point x = c or x = c·π, in a problem whose equation, inequality and range may all end there.
#[derive(Clone, Debug)]
struct Pinned {
    sixths: i32,
    is_angle: bool,
    /// After x: π, the point itself, and any others.
    nodes: Vec<Node>,
    /// These nodes are set against their values at the point, moved by so much.
    equation: (NodeId, f64),
    inequality: (NodeId, f64),
    is_strict: bool,
    is_on_an_end: bool,
}

impl Arbitrary for Pinned {
    fn arbitrary(g: &mut Gen) -> Pinned {
        let sixths = pick(g, &[0, 0, 0, 6, 6, -6, 3, 1, 2, 24, -3]);
        let is_angle = below(g, 3) == 0;
        let factor = Ratio((sixths, 6).into());
        let point = match is_angle {
            true => Node::Sum(ratio(0.0), vec![(factor, 1)]),
            false => Node::Sum(factor, vec![]),
        };
        let mut nodes = vec![Node::Pi, point];
        grow(g, &mut nodes, 1, &[2, 0]);
        let moved = |g: &mut Gen| {
            let by = pick(g, &[0.0, 0.0, 0.0, 0.0, 1.0, 1e-15, -1e-15]);
            (below(g, nodes.len() + 1), by)
        };
        Pinned {
            sixths,
            is_angle,
            equation: moved(g),
            inequality: moved(g),
            is_strict: below(g, 4) == 0,
            is_on_an_end: bool::arbitrary(g),
            nodes,
        }
    }
}

impl Pinned {
    fn point(&self) -> Float {
        let unit = match self.is_angle {
            true => Float::with_val(BITS, Constant::Pi),
            false => real(1.0),
        };
        unit * self.sixths / 6u32
    }

    /// With the equation and the inequality last.
    fn all_nodes(&self) -> Vec<Node> {
        let count = self.nodes.len() + 1;
        let at_point = values(&[self.point()], &self.nodes).filter(|all| are_moderate(all));
        let against = |(node, by): (NodeId, f64)| {
            let level = at_point.as_ref().map_or(0.0, |all| all[node].to_f64());
            using(count, by - level, &[(1.0, node)])
        };
        let conditions = [against(self.equation), against(self.inequality)];
        [&self.nodes[..], &conditions].concat()
    }

    fn claim(&self, place: Place) -> Certificate {
        let nodes = self.all_nodes();
        let [equation, node, basis] = [0, 1, 2].map(|offset| nodes.len() - 1 + offset);
        let centre = self.point().to_f64();
        let near = [(centre - 1e-3, centre + 1e-3)];
        let steps = [isolate(&[basis], &near, &near), undecided(&[LINE])];
        let mut certificate = Certificate::new(&[LINE], &nodes, &[equation], &steps);
        let strict = self.is_strict;
        certificate.statement().goal = Goal::Roots {
            equations: vec![equation],
            inequalities: vec![Inequality { node, strict }],
        };
        certificate.statement().variables[0].lower = self.is_on_an_end.then_some(2);
        // Six times x, less so many times 1 or π.
        let less = f64::from(-self.sixths);
        certificate.piece().nodes = vec![match self.is_angle {
            true => sum(0.0, &[(6.0, 0), (less, 1)]),
            false => sum(less, &[(6.0, 0)]),
        }];
        certificate.root(0).place = place;
        certificate.listing.clear();
        certificate
    }
}

#[test]
fn an_isolated_point_is_placed_only_where_it_is() {
    static PASSED: [AtomicUsize; 3] = [const { AtomicUsize::new(0) }; 3];
    let property: fn(Pinned) = |case| {
        let (is_zero, holds) = match values(&[case.point()], &case.all_nodes()).as_deref() {
            Some(all) if !are_moderate(all) => return,
            Some([.., equation, side]) => {
                (*equation == 0, *side > 0 || *side == 0 && !case.is_strict)
            }
            _ => (false, false),
        };
        let is_solution = is_zero && holds;
        let truths = [
            (Place::Inside, is_solution),
            (Place::Boundary, is_zero),
            (Place::Outside, !is_solution),
        ];
        for ((place, is_true), passed) in truths.into_iter().zip(&PASSED) {
            if passes(&case.claim(place), "place") {
                assert!(is_true, "{place:?}");
                passed.fetch_add(1, Ordering::SeqCst);
            }
        }
    };
    holds(1500, property);
    assert!(
        PASSED
            .iter()
            .all(|count| count.load(Ordering::SeqCst) > 100)
    );
}
