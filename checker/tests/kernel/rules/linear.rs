//! Rules `linearize`, `derive` and `lemma`, and the reason `linear`.

use super::*;

fn linearize(anchors: &[f64], planes: &[Plane]) -> Step {
    Step::Linearize {
        anchors: anchors.iter().copied().map(at).collect(),
        planes: planes.into(),
    }
}

fn row(sources: &[(usize, f64)]) -> Reason {
    Linear(terms(sources))
}

fn derive(sources: &[(usize, f64)], absorbed: &[NodeId]) -> Step {
    Step::Derive(Derivation {
        terms: terms(sources),
        absorbed: absorbed.into(),
    })
}

/// On [1, 2], x² - 2 lies in 3x + [-4.25, -4], which has its zeros in [4/3, 17/12].
fn newton() -> Certificate {
    Certificate::square_root().with(|c| {
        (c.piece().anchored, c.piece().relaxed) = (vec![0], vec![1]);
        c.steps().splice(
            2..2,
            [linearize(&[1.5], &[]), cut(0, 1.33, 1.42, row(&[(2, 1.0)]))],
        );
    })
}

/// exp x - x is at least 1 on [-1, 1], which a plane of slope 1 with a knot at 0 shows.
fn exponential(constant: f64) -> Certificate {
    let plane = Plane {
        slopes: [at(1.0), at(7.0)],
        knots: [Some(at(0.0)), None],
    };
    let nodes = [
        Node::Unary(Function::Exp, 0),
        sum(constant, &[(1.0, 1), (-1.0, 0)]),
    ];
    let steps = [linearize(&[], &[plane]), positive(row(&[(2, 1.0)]))];
    Certificate::new(&[(-1.0, 1.0)], &nodes, &[2], &steps).with(|c| c.piece().relaxed = vec![1])
}

#[test]
fn enclosures_are_well_formed() {
    for node in [0, 2, 5] {
        newton().forge(("piece", "relaxed nodes are operations"), |c| {
            c.piece().relaxed.push(node)
        });
    }
    newton().forge(("piece", "anchored nodes exist"), |c| {
        c.piece().anchored = vec![5]
    });
    newton().forge(("linearize", "each anchored node has an anchor"), |c| {
        c.steps()[2] = linearize(&[], &[])
    });
    let honest = exponential(-0.999);
    honest.forge(("linearize", "no plane is missing"), |c| {
        c.steps()[0] = linearize(&[], &[])
    });
    honest.forge(("linearize", "no plane is left over"), |c| {
        c.piece().relaxed.clear()
    });
}

#[test]
fn enclosures_are_as_tight_as_their_formulas_and_no_tighter() {
    newton().forge(NOT_CUT, |c| {
        c.steps()[3] = cut(0, 1.34, 1.42, row(&[(2, 1.0)]))
    });
    newton().forge(NOT_CUT, |c| {
        c.steps()[3] = cut(0, 1.33, 1.41, row(&[(2, 1.0)]))
    });
    exponential(-0.999).forge(NOT_EXCLUDED, |c| *c = exponential(-1.0));
    // Anchored at the lower ends, xy - x - y lies in -1 + [0, 1] on [1, 2]².
    let product = |constant| {
        let nodes = [
            Node::Product(0, 1),
            sum(constant, &[(1.0, 2), (-1.0, 0), (-1.0, 1)]),
        ];
        let steps = [linearize(&[], &[]), positive(row(&[(3, 1.0)]))];
        Certificate::new(&[(1.0, 2.0); 2], &nodes, &[3], &steps)
            .with(|c| c.piece().relaxed = vec![2])
    };
    product(1.001).forge(NOT_EXCLUDED, |c| *c = product(1.0));
}

#[test]
fn an_enclosure_does_not_outlive_its_box() {
    // The enclosure of x² over [0, 1] is at most 1, and would exclude [1, 4] too.
    let honest = Certificate::square_root().with(|c| {
        (c.piece().anchored, c.piece().relaxed) = (vec![0], vec![1]);
        *c.steps() = vec![
            split(0, 1.0),
            linearize(&[0.0], &[]),
            derive(&[(2, 1.0)], &[]),
            negative(row(&[(5, 1.0)])),
            undecided(&[(1.0, 4.0)]),
        ];
        c.listing.clear();
    });
    honest.forge(NOT_EXCLUDED, |c| c.steps()[4] = negative(row(&[(2, 1.0)])));
    let out_of_scope = ("linear", "its rows are in scope");
    honest.forge(out_of_scope, |c| c.steps()[4] = negative(row(&[(5, 1.0)])));
    honest.forge(out_of_scope, |c| c.steps().swap(1, 2));
    honest.forge(out_of_scope, |c| c.steps().insert(3, split(0, 0.5)));
}

#[test]
fn an_empty_box_says_nothing_of_its_sibling() {
    let nodes = [Node::Unary(Function::Ln, 0), Node::Power(1, 2)];
    for shows_it in [linearize(&[], &[]), derive(&[(1, 0.0), (2, 1.0)], &[1])] {
        let steps = [
            split(0, -1.0),
            shows_it,
            positive(row(&[])),
            undecided(&[(-1.0, 2.0)]),
        ];
        let honest = Certificate::new(&[(-2.0, 2.0)], &nodes, &[2], &steps)
            .with(|c| c.piece().relaxed = vec![2]);
        honest.forge(NOT_EXCLUDED, |c| c.steps()[3] = positive(row(&[])));
    }
}

#[test]
fn rows_eliminate_and_absorb() {
    // x + y = 3 and x - y = 1. Rows 8 and 9 are their sum, and the first with y absorbed.
    let nodes = [
        sum(-3.0, &[(1.0, 0), (1.0, 1)]),
        sum(-1.0, &[(1.0, 0), (-1.0, 1)]),
    ];
    let steps = [
        derive(&[(2, 1.0), (3, 1.0)], &[]),
        derive(&[(2, 1.0)], &[3, 2, 1]),
        cut(0, -INF, 3.125, row(&[(9, 1.0)])),
        cut(0, 1.875, 2.125, row(&[(8, -0.5)])),
        cut(1, 0.999, 1.001, row(&[(8, 0.5), (2, -1.0)])),
        undecided(&[(1.875, 2.125), (0.999, 1.001)]),
    ];
    let honest = Certificate::new(&[(0.0, 4.0); 2], &nodes, &[2, 3], &steps);
    honest.forge(NOT_CUT, |c| {
        c.steps()[2] = cut(0, -INF, 3.0, row(&[(9, 1.0)]))
    });
    honest.forge(NOT_CUT, |c| {
        c.steps()[3] = cut(0, 2.0, 2.125, row(&[(8, -0.5)]))
    });
    honest.forge(NOT_CUT, |c| {
        c.steps()[4] = cut(1, 0.999, 1.001, row(&[(9, 1.0)]))
    });
    // To absorb what is no node has no effect.
    let absorbing = derive(&[(2, 1.0)], &[usize::MAX, 1, 99]);
    honest.with(|c| c.steps()[1] = absorbing).accepted();
}

#[test]
fn a_row_reaches_across_many_nodes() {
    // Node k is x + k. Only with every one of them is the last exactly 0 at x = -200.
    let nodes: Vec<_> = (0..200).map(|u| sum(1.0, &[(1.0, u)])).collect();
    let steps = [
        cut(0, -200.5, -199.5, row(&[(200, 1.0)])),
        undecided(&[(-200.5, -199.5)]),
    ];
    let honest = Certificate::new(&[(-INF, INF)], &nodes, &[200], &steps);
    honest.forge(NOT_CUT, |c| {
        c.steps()[0] = cut(0, -200.0, INF, row(&[(200, 1.0)]))
    });
}

#[test]
fn a_lemma_is_an_identity() {
    // (x + 1)·(x² - 2) = x³ + x² - 2x - 2, which is node 7.
    let honest = Certificate::square_root().with(|c| {
        c.piece().nodes = vec![
            sum(1.0, &[(1.0, 0)]),
            Node::Product(1, 0),
            sum(-2.0, &[(1.0, 6), (1.0, 1), (-2.0, 0)]),
        ];
        c.piece().lemmas = vec![Lemma {
            node: 7,
            products: vec![(5, 2)],
        }];
        c.steps().insert(1, cut(0, 0.5, INF, Range(7)));
    });
    honest.forge(NOT_CUT, |c| c.piece().lemmas.clear());
    honest.forge(("lemma", "its nodes exist"), |c| {
        c.piece().lemmas[0].node = 8
    });
    honest.forge(("lemma", "its nodes exist"), |c| {
        c.piece().lemmas[0].products[0].0 = 8
    });
    honest.forge(("lemma", "it combines equations"), |c| {
        c.piece().lemmas[0].products[0] = (2, 5)
    });
    honest.forge(("lemma", "the polynomials are equal"), |c| {
        c.piece().nodes[1] = Node::Power(0, 4)
    });
    honest.forge(("lemma", "the polynomials are equal"), |c| {
        c.piece().lemmas[0].products.clear()
    });
}

#[test]
fn a_lemma_takes_other_nodes_as_distinct_symbols() {
    let nodes = [
        Node::Power(0, -1),
        Node::Unary(Function::Sin, 0),
        sum(0.0, &[(1.0, 1), (0.0, 2)]),
    ];
    let honest =
        Certificate::new(&[(1.0, 2.0)], &nodes, &[3], &[undecided(&[(1.0, 2.0)])]).with(|c| {
            c.piece().nodes = vec![Node::Product(0, 1)];
            c.piece().lemmas = vec![Lemma {
                node: 6,
                products: vec![(0, 3)],
            }];
        });
    for other in [Node::Product(0, 2), Node::Power(0, 1), Node::Power(1, 2)] {
        honest.forge(("lemma", "the polynomials are equal"), |c| {
            c.piece().nodes[0] = other
        });
    }
}

#[test]
fn a_lemma_keeps_its_signs() {
    // x·(x² - 2) is x³ - 2x, whichever way the cube is written.
    for cube in [Node::Power(0, 3), Node::Product(0, 1)] {
        let honest = Certificate::square_root().with(|c| {
            c.piece().nodes = vec![cube, sum(0.0, &[(1.0, 5), (-2.0, 0)])];
            c.piece().lemmas = vec![Lemma {
                node: 6,
                products: vec![(0, 2)],
            }];
        });
        for (a, b) in [(1.0, 2.0), (-1.0, 2.0), (-1.0, -2.0)] {
            honest.forge(("lemma", "the polynomials are equal"), |c| {
                c.piece().nodes[1] = sum(0.0, &[(a, 5), (b, 0)])
            });
        }
    }
    // The equation itself, written out again.
    let honest = Certificate::square_root().with(|c| {
        c.piece().nodes = vec![sum(1.0, &[]), sum(-2.0, &[(1.0, 1)])];
        c.piece().lemmas = vec![Lemma {
            node: 6,
            products: vec![(5, 2)],
        }];
    });
    honest.forge(("lemma", "the polynomials are equal"), |c| {
        c.piece().nodes[0] = sum(-1.0, &[])
    });
}

#[test]
fn an_unbounded_operand_is_anchored_at_zero() {
    let squares = |constant| {
        let nodes = [Node::Power(0, 2), sum(constant, &[(1.0, 1)])];
        let steps = [linearize(&[], &[]), positive(row(&[(2, 1.0)]))];
        Certificate::new(&[(-INF, INF)], &nodes, &[2], &steps).with(|c| c.piece().relaxed = vec![1])
    };
    squares(0.5).forge(NOT_EXCLUDED, |c| *c = squares(0.0));
}

#[test]
fn a_slope_without_a_value_is_the_whole_line() {
    // √x = c where x is confined to 0. An empty slope would exclude the solution for c = 0.
    let root_is = |value: f64| {
        let nodes = [Node::Unary(Function::Sqrt, 0), sum(-value, &[(1.0, 1)])];
        let flat = Plane {
            slopes: [at(0.0), at(0.0)],
            knots: [None, None],
        };
        let linearize = Step::Linearize {
            anchors: vec![],
            planes: vec![flat],
        };
        let steps = [linearize, negative(Linear(terms(&[(2, 1.0)])))];
        Certificate::new(&[(0.0, 0.0)], &nodes, &[2], &steps).with(|c| c.piece().relaxed = vec![1])
    };
    root_is(1.0).forge(NOT_EXCLUDED, |c| *c = root_is(0.0));
}

#[test]
fn planes_stand_in_the_order_of_the_relaxed_nodes() {
    // |x| + x³/8 - x = 0 on [1, 2]. Only with the slope 1 for |x| does x cancel.
    let nodes = [
        Node::Unary(Function::Abs, 0),
        Node::Power(0, 3),
        sum(0.0, &[(1.0, 1), (0.125, 2), (-1.0, 0)]),
    ];
    let planes = [0.0, 1.0].map(|slope| Plane {
        slopes: [at(slope), at(0.0)],
        knots: [None, None],
    });
    let linearize = Step::Linearize {
        anchors: vec![],
        planes: planes.into(),
    };
    let steps = [linearize, positive(row(&[(3, 1.0)]))];
    let honest = Certificate::new(&[(1.0, 2.0)], &nodes, &[3], &steps)
        .with(|c| c.piece().relaxed = vec![2, 1]);
    honest.forge(NOT_EXCLUDED, |c| c.piece().relaxed.reverse());
}

#[test]
fn an_offset_of_which_nothing_is_left_shows_that_the_box_is_empty() {
    // On [4, 6], J₀ rises to 0.1506…. Its range as a wave reaches 1/2, but its slopes know better.
    let bessel = Function::Special(Special::Cylinder(Bessel::J, 0));
    let flat = Plane {
        slopes: [at(0.0), at(0.0)],
        knots: [Some(at(4.625)), Some(at(5.25))],
    };
    let steps = [
        split(3, 0.25),
        undecided(&[LINE]),
        linearize(&[], &[flat]),
        positive(row(&[])),
    ];
    let honest = Certificate::system(&[(4.0, 6.0)], &[], &[], &steps).with(|c| {
        c.inequality(Node::Unary(bessel, 0), false);
        c.piece().relaxed = vec![3];
    });
    honest.forge(NOT_EXCLUDED, |c| c.steps()[0] = split(3, 0.15));
    // The node's value alone does not show it.
    honest.forge(NOT_EXCLUDED, |c| {
        c.steps().splice(2.., [positive(Range(3))]);
    });
}
