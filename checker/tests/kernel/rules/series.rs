//! The reason `series`, line by line of its table.

use super::*;
use miranda_traces::Function::*;
use std::f64::consts::{FRAC_PI_2, PI};

const SMALL: f64 = 1.0 / (1 << 30) as f64;
const ABOVE_0: (f64, f64) = (0.0, SMALL);
const BELOW_0: (f64, f64) = (-SMALL, 0.0);
const UPPER_TAIL: (f64, f64) = (1.0 / SMALL, INF);
const LOWER_TAIL: (f64, f64) = (-INF, -1.0 / SMALL);

/// The equation that the last node is 0. Where the subject is not 0, its series excludes that.
fn excluded(ranges: &[(f64, f64)], nodes: &[Node], reason: Reason) -> Certificate {
    let Reason::Series(step) = &reason else {
        panic!("{reason:?} is no series");
    };
    let equations = vec![step.node; ranges.len()];
    let whole = vec![LINE; ranges.len()];
    let steps = [
        Step::Sign(step.subject),
        undecided(&whole),
        positive(reason),
    ];
    Certificate::new(ranges, nodes, &equations, &steps)
}

/// The series in x of the last node.
fn of(range: (f64, f64), order: u8, nodes: &[Node]) -> Certificate {
    excluded(&[range], nodes, series(nodes.len(), 0, order, &[]))
}

impl Certificate {
    fn evidence(&mut self, lower: f64, upper: f64) {
        if let Some(Step::Exclude { evidence, .. }) = self.steps().last_mut() {
            *evidence = span(lower.min(upper), lower.max(upper));
        }
    }

    fn series(&mut self) -> &mut miranda_traces::Series {
        match self.steps().last_mut() {
            Some(Step::Exclude {
                reason: Reason::Series(step),
                ..
            }) => step,
            other => panic!("{other:?} has no series"),
        }
    }

    /// The enclosure is close around this coefficient, and so is not empty.
    #[track_caller]
    fn leads_with(&self, coefficient: f64) {
        let [less, more] = [0.999, 1.001].map(|by| by * coefficient);
        let honest = self.with(|c| c.evidence(less, more));
        honest.forge(NOT_EXCLUDED, |c| c.evidence(more, 2.0 * more));
    }

    #[track_caller]
    fn shows_nothing(&self) {
        for sign in [1.0, -1.0] {
            for verdict in verdicts(&self.with(|c| c.evidence(sign * TINY, sign * INF))) {
                assert_eq!(verdict.unwrap_err().condition(), Some(NOT_EXCLUDED.1));
            }
        }
    }
}

/// e^x - 1 - x
fn exponential(range: (f64, f64), order: u8) -> Certificate {
    of(
        range,
        order,
        &[Node::Unary(Exp, 0), sum(-1.0, &[(1.0, 1), (-1.0, 0)])],
    )
}

#[test]
fn the_nodes_of_a_series_exist() {
    const MISSING: (&str, &str) = ("series", "its nodes exist");
    let honest = exponential(ABOVE_0, 2);
    honest.forge(MISSING, |c| c.series().node = 5);
    honest.forge(MISSING, |c| c.series().subject = 5);
    honest.forge(MISSING, |c| c.series().solved = vec![(5, 0)]);
}

#[test]
fn the_subject_has_one_sign_and_is_never_zero() {
    exponential(ABOVE_0, 2).forge(NOT_EXCLUDED, |c| _ = c.steps().drain(..2));
    exponential((-SMALL, SMALL), 2).shows_nothing();

    let odd = [Node::Unary(Sin, 0), sum(0.0, &[(1.0, 1), (-1.0, 0)])];
    of(ABOVE_0, 3, &odd).leads_with(-1.0 / 6.0);
    of(BELOW_0, 3, &odd).leads_with(1.0 / 6.0);
}

#[test]
fn the_order_says_how_many_terms_can_cancel() {
    exponential(ABOVE_0, 2).leads_with(0.5);
    exponential(BELOW_0, 9).leads_with(0.5);
    exponential(ABOVE_0, 1).shows_nothing();
    exponential(ABOVE_0, 0).shows_nothing();
}

#[test]
fn the_odd_functions_have_their_first_four_coefficients() {
    for (function, third, fifth, seventh) in [
        (Sin, (-1, 6), (1, 120), -1.0 / 5040.0),
        (Sinh, (1, 6), (1, 120), 1.0 / 5040.0),
        (Tanh, (-1, 3), (2, 15), -17.0 / 315.0),
        (Asin, (1, 6), (3, 40), 5.0 / 112.0),
        (Asinh, (-1, 6), (3, 40), -5.0 / 112.0),
        (Atan, (-1, 3), (1, 5), -1.0 / 7.0),
        (Atanh, (1, 3), (1, 5), 1.0 / 7.0),
    ] {
        let terms = [((1, 1), 0), (third, 1), (fifth, 2)];
        let terms = terms.map(|(by, power)| (Ratio(by.into()), power));
        let nodes = [
            Node::Power(0, 3),
            Node::Power(0, 5),
            Node::Sum(ratio(0.0), terms.into()),
            Node::Unary(function, 0),
            sum(0.0, &[(1.0, 4), (-1.0, 3)]),
        ];
        of(ABOVE_0, 8, &nodes).leads_with(seventh);
    }
}

#[test]
fn the_bound_is_taken_from_the_node() {
    // e^x - 1 - x is above 0, and yet not above a number that it reaches.
    let honest = exponential((0.0, 1.0), 2).with(|c| {
        c.piece().nodes = vec![c.header.statement.nodes[2].clone()];
        c.series().node = 5;
        c.steps()
            .insert(0, identity(5, 1, &[times(Fact::Zero(2), 1.0, &[])]));
    });
    honest.forge(NOT_EXCLUDED, |c| _ = c.steps().remove(0));
    honest.forge(NOT_EXCLUDED, |c| {
        c.steps().splice(0..1, [split(5, 0.5), undecided(&[LINE])]);
    });
}

#[test]
fn multiples_of_pi_are_exact() {
    // cos(π + x) + 1, and (π + x)² - π².
    let angle = [Node::Pi, sum(0.0, &[(1.0, 1), (1.0, 0)])];
    let wave = [Node::Unary(Cos, 2), sum(1.0, &[(1.0, 3)])];
    of(ABOVE_0, 2, &[angle.clone(), wave].concat()).leads_with(0.5);
    let squares = [
        Node::Product(2, 2),
        Node::Power(1, 2),
        sum(0.0, &[(1.0, 3), (-1.0, 4)]),
    ];
    of(ABOVE_0, 2, &[&angle[..], &squares].concat()).leads_with(2.0 * PI);
}

#[test]
fn powers_are_multiplied_out_or_expanded() {
    // (1 + x)^k - 1 - k·x
    for k in [2, 16, 17, -1, -3] {
        let nodes = [
            sum(1.0, &[(1.0, 0)]),
            Node::Power(1, k),
            sum(-1.0, &[(1.0, 2), (f64::from(-k), 0)]),
        ];
        of(ABOVE_0, 3, &nodes).leads_with(f64::from(k * (k - 1)) / 2.0);
    }
    // x/(1 + x) - 1
    let ratio = [
        sum(1.0, &[(1.0, 0)]),
        Node::Power(1, -1),
        Node::Product(0, 2),
        sum(-1.0, &[(1.0, 3)]),
    ];
    of(UPPER_TAIL, 2, &ratio).leads_with(-1.0);
    of(LOWER_TAIL, 2, &ratio).leads_with(1.0);
}

#[test]
fn roots_are_expanded_where_their_operand_is_positive() {
    // √(4x² + 1) - 2x, by Sqrt and by Pow.
    for root in [Node::Unary(Sqrt, 2), Node::Binary(Binary::Pow, 2, 3)] {
        let nodes = |slope| {
            let gap = sum(0.0, &[(1.0, 4), (slope, 0), (0.0, 3)]);
            [
                Node::Power(0, 2),
                sum(1.0, &[(4.0, 1)]),
                sum(0.5, &[]),
                root.clone(),
                gap,
            ]
        };
        of(UPPER_TAIL, 2, &nodes(-2.0)).leads_with(0.25);
        of(LOWER_TAIL, 2, &nodes(2.0)).leads_with(0.25);
    }
}

#[test]
fn a_power_with_no_exact_term_is_that_of_its_form() {
    // With y = e·x, which has no exact term: √y - x, and y² - x³.
    let y = [sum(1.0, &[]), Node::Unary(Exp, 1), Node::Product(0, 2)];
    let root = [
        &y[..],
        &[Node::Unary(Sqrt, 3), sum(0.0, &[(1.0, 4), (-1.0, 0)])],
    ]
    .concat();
    of(ABOVE_0, 2, &root).leads_with(0.5f64.exp());
    let square = [
        &y[..],
        &[
            Node::Power(3, 2),
            Node::Power(0, 3),
            sum(0.0, &[(1.0, 4), (-1.0, 5)]),
        ],
    ]
    .concat();
    of(ABOVE_0, 2, &square).leads_with(2f64.exp());
}

#[test]
fn taylor_needs_a_smooth_function() {
    // f(x) - x, whose operand reaches the end of the domain; and 1/(1 - x)² - 1 across its pole.
    for (function, coefficient) in [(Asin, 1.0 / 6.0), (Atanh, 1.0 / 3.0)] {
        let nodes = [Node::Unary(function, 0), sum(0.0, &[(1.0, 1), (-1.0, 0)])];
        of(ABOVE_0, 3, &nodes).leads_with(coefficient);
        of((0.0, 1.0), 3, &nodes).shows_nothing();
    }
    let pole = [
        sum(1.0, &[(-1.0, 0)]),
        Node::Power(1, -2),
        sum(-1.0, &[(1.0, 2)]),
    ];
    of(ABOVE_0, 1, &pole).leads_with(2.0);
    of((0.0, 3.0), 1, &pole).shows_nothing();
}

#[test]
fn the_remainder_covers_the_whole_range() {
    // sin x is x + O(x³), and yet 0 at π.
    let sine = [Node::Unary(Sin, 0), sum(0.0, &[(1.0, 1)])];
    of((0.0, 1.0), 3, &sine).forge(NOT_EXCLUDED, |c| *c = of((0.0, 3.25), 3, &sine));
}

#[test]
fn an_absolute_value_takes_the_sign_of_its_form() {
    // |sin x| ∓ x
    let nodes = |slope| {
        [
            Node::Unary(Sin, 0),
            Node::Unary(Abs, 1),
            sum(0.0, &[(1.0, 2), (slope, 0)]),
        ]
    };
    of(ABOVE_0, 3, &nodes(-1.0)).leads_with(-1.0 / 6.0);
    of(BELOW_0, 3, &nodes(1.0)).leads_with(-1.0 / 6.0);
    // |x - x²| ± (x - x²) - x/8 has a zero with either sign.
    for sign in [1.0, -1.0] {
        let gap = sum(0.0, &[(1.0, 3), (sign, 2)]);
        let nodes = [
            Node::Power(0, 2),
            sum(0.0, &[(1.0, 0), (-1.0, 1)]),
            Node::Unary(Abs, 2),
            gap,
        ];
        let lifted = [&nodes[..], &[sum(0.0, &[(1.0, 4), (-0.125, 0)])]].concat();
        of((0.0, 2.0), 3, &lifted).shows_nothing();
    }
}

#[test]
fn a_far_angle_nears_a_right_one() {
    // atan x ∓ π/2
    let nodes = |by| {
        [
            Node::Pi,
            Node::Unary(Atan, 0),
            sum(0.0, &[(1.0, 2), (by, 1)]),
        ]
    };
    of(UPPER_TAIL, 2, &nodes(-0.5)).leads_with(-1.0);
    of(LOWER_TAIL, 2, &nodes(0.5)).leads_with(1.0);

    // atan(x·sin x) ± (π/2 - 1/2) has zeros, as its operand takes both signs.
    for sign in [1.0, -1.0] {
        let level = sum(sign * (FRAC_PI_2 - 0.5), &[(1.0, 3)]);
        let nodes = [
            Node::Unary(Sin, 0),
            Node::Product(0, 1),
            Node::Unary(Atan, 2),
            level,
        ];
        of(UPPER_TAIL, 2, &nodes).shows_nothing();
    }
}

#[test]
fn other_functions_grow_as_their_forms_do() {
    // e^x - x³, and ln x - x.
    let race = [
        Node::Unary(Exp, 0),
        Node::Power(0, 3),
        sum(0.0, &[(1.0, 1), (-1.0, 2)]),
    ];
    of((1024.0, INF), 4, &race).forge(NOT_EXCLUDED, |c| c.series().order = 3);
    let slow = [Node::Unary(Ln, 0), sum(0.0, &[(1.0, 1), (-1.0, 0)])];
    of(UPPER_TAIL, 2, &slow).leads_with(-1.0);
}

#[test]
fn a_real_power_is_an_exponential() {
    // (1 + x)^x - 1
    let nodes = [
        sum(1.0, &[(1.0, 0)]),
        Node::Binary(Binary::Pow, 1, 0),
        sum(-1.0, &[(1.0, 2)]),
    ];
    of(ABOVE_0, 3, &nodes).leads_with(1.0);
}

#[test]
fn any_other_node_has_its_value() {
    // max(2, x)·x - x
    let nodes = [
        sum(2.0, &[]),
        Node::Binary(Binary::Max, 1, 0),
        Node::Product(2, 0),
        sum(0.0, &[(1.0, 3), (-1.0, 0)]),
    ];
    of(ABOVE_0, 3, &nodes).leads_with(1.0);
}

/// ln x - (x - 1) above 1, with the subject 2x - 2.
fn shifted() -> Certificate {
    let nodes = [
        sum(-2.0, &[(2.0, 0), (0.0, 0)]),
        Node::Unary(Ln, 0),
        sum(0.0, &[(1.0, 2), (-0.5, 1)]),
    ];
    excluded(&[(1.0, 1.0 + SMALL)], &nodes, series(3, 1, 2, &[(1, 0)]))
}

#[test]
fn a_sum_is_solved_for_one_of_its_terms() {
    const NO_TERM: (&str, &str) = ("series", "it solves sums for their terms");
    shifted().leads_with(-0.125);
    shifted()
        .with(|c| c.series().solved.clear())
        .shows_nothing();

    let honest = shifted().with(|c| c.evidence(-INF, -TINY));
    honest.forge(NO_TERM, |c| c.series().solved = vec![(2, 0)]);
    honest.forge(NO_TERM, |c| c.series().solved = vec![(1, 2)]);
    honest.forge(NO_TERM, |c| c.series().solved = vec![(1, 99)]);
    honest.forge(NO_TERM, |c| {
        c.statement().nodes[1] = sum(-2.0, &[(0.0, 0), (2.0, 0)])
    });
}

#[test]
fn an_equation_gives_one_unknown_in_terms_of_another() {
    // 2y - 2·sin x = 0 and y - x = 0.
    let nodes = [
        Node::Unary(Sin, 0),
        sum(0.0, &[(2.0, 1), (-2.0, 2)]),
        sum(0.0, &[(1.0, 1), (-1.0, 0)]),
    ];
    let ranges = [ABOVE_0, (-1.0, 1.0)];
    let both = excluded(&ranges, &nodes, series(4, 0, 3, &[(3, 1)])).with(|c| {
        c.statement().goal = Goal::Roots {
            equations: vec![3, 4],
            inequalities: vec![],
        };
    });
    both.leads_with(-1.0 / 6.0);
}

#[test]
fn the_signs_of_two_sums_bound_a_ratio() {
    // y - c·x = 0 where -x ≤ y ≤ x. Nodes 7 and 8 are x - y and x + y.
    let wedge = |c: f64| {
        let nodes = [sum(0.0, &[(1.0, 1), (-c, 0)])];
        let reason = series(2, 0, 2, &[(7, 1), (8, 1)]);
        excluded(&[(0.0, 1.0), (-1.0, 1.0)], &nodes, reason).with(|c| {
            c.inequality(sum(0.0, &[(1.0, 0), (-1.0, 1)]), false);
            c.inequality(sum(0.0, &[(1.0, 0), (1.0, 1)]), false);
        })
    };
    let honest = wedge(-2.0).with(|c| c.evidence(1.0, 3.0));
    honest.forge(NOT_EXCLUDED, |c| c.evidence(1.001, 3.0));
    honest.forge(NOT_EXCLUDED, |c| c.evidence(1.0, 2.999));
    honest.forge(NOT_EXCLUDED, |c| _ = c.series().solved.remove(0));
    wedge(1.0).shows_nothing();
}

#[test]
fn coefficients_of_different_powers_are_not_intersected() {
    // y = 3x² by the first equation, and then y = x·[0, 1/2]. The second equation is y - x/4 = 0.
    let nodes = [
        Node::Power(0, 2),
        sum(0.0, &[(1.0, 1), (-3.0, 2)]),
        sum(0.0, &[(1.0, 1), (-0.25, 0)]),
    ];
    let reason = series(4, 0, 2, &[(3, 1), (9, 1)]);
    let curve = excluded(&[(0.0, 1.0), (0.0, 1.0)], &nodes, reason).with(|c| {
        c.statement().goal = Goal::Roots {
            equations: vec![3, 4],
            inequalities: vec![],
        };
        c.inequality(sum(0.0, &[(0.5, 0), (-1.0, 1)]), false);
    });
    curve.shows_nothing();
}
