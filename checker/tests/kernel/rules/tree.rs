//! Rules `piece` and `coverage`, and those that shape a tree.

use super::*;

/// The square root by two splits: steps 2 and 5 exclude [0, 1] and [2, 4], and step 4 is covered.
fn by_splits() -> Certificate {
    Certificate::square_root().with(|c| {
        c.steps().truncate(1);
        c.steps().extend([
            split(0, 1.0),
            negative(Range(2)),
            split(0, 2.0),
            Step::Covered(0),
            positive(Range(2)),
        ]);
    })
}

/// The square root, with the box x in [1, 2] left to a second piece.
fn deferred() -> Certificate {
    Certificate::square_root().with(|c| {
        let (root, region) = (c.steps().remove(0), vec![(0, span(1.0, 2.0))]);
        c.add_piece(0, &region, &[root, Step::Covered(0)]);
        c.steps()[1] = Step::Defer(region);
    })
}

#[test]
fn a_piece_is_well_formed() {
    let honest = Certificate::square_root()
        .with(|c| c.piece().nodes = vec![Node::Power(4, 0), Node::Product(5, 0)]);
    honest.forge(("piece", "its case exists"), |c| c.piece().case = 1);
    honest.forge(("piece", "its nodes exist"), |c| {
        c.piece().region = vec![(7, span(0.0, 1.0))]
    });
    honest.forge(("piece", "its ranges are in order"), |c| {
        c.piece().region = vec![(0, span(1.0, 0.0))]
    });
    // The first two are undefined everywhere, and so would exclude every box.
    for node in [
        Node::Power(3, -1),
        Node::Unary(Function::Ln, 3),
        Node::Variable,
        Node::Product(0, 6),
    ] {
        honest.forge(
            ("piece", "its nodes are defined wherever earlier ones are"),
            |c| c.piece().nodes[1] = node,
        );
    }
}

#[test]
fn a_tree_is_whole() {
    by_splits().forge(("piece", "its tree is complete"), |c| c.steps().truncate(5));
    by_splits().forge(("piece", "its tree is complete"), |c| c.steps().clear());
    by_splits().forge(("piece", "no step follows its tree"), |c| {
        c.steps().push(Step::Covered(0))
    });
}

#[test]
fn a_split_covers_its_box() {
    let honest = by_splits();
    honest.forge(("split", "its nodes exist"), |c| {
        c.steps()[1] = split(5, 1.0)
    });
    honest.forge(("split", "it lies in the box"), |c| {
        c.steps()[3] = split(0, 0.5)
    });
    let upper_first = Step::Split {
        node: 0,
        at: at(2.0),
        upper_first: true,
    };
    let turned = honest.with(|c| {
        c.steps()[3] = upper_first;
        c.steps().swap(4, 5);
    });
    turned.forge(NOT_EXCLUDED, |c| c.steps()[3] = split(0, 2.0));
    // A root on the plane lies in both children.
    honest.forge(NOT_EXCLUDED, |c| {
        c.statement().nodes[2] = sum(-1.0, &[(1.0, 1)]);
        c.steps().remove(0);
    });
}

#[test]
fn a_sibling_starts_from_its_parent_s_box() {
    // The first child cuts y to where x = y; that says nothing of y in the second.
    let nodes = [sum(0.0, &[(1.0, 0), (-1.0, 1)]), sum(0.0, &[(2.0, 2)])];
    let steps = [
        split(0, 1.0),
        cut(1, -INF, 1.5, Range(2)),
        undecided(&[(0.0, 1.0), (0.0, 1.5)]),
        undecided(&[(1.0, 4.0), (0.0, 4.0)]),
    ];
    let honest = Certificate::new(&[(0.0, 4.0); 2], &nodes, &[2, 3], &steps);
    honest.forge(("undecided", "the box lies in its region"), |c| {
        c.steps()[3] = undecided(&[(1.0, 4.0), (0.0, 1.5)])
    });
}

#[test]
fn an_exclusion_has_evidence() {
    let evidence = |lo, hi| {
        move |c: &mut Certificate| {
            c.steps()[5] = Step::Exclude {
                reason: Range(2),
                evidence: span(lo, hi),
            }
        }
    };
    let honest = by_splits().with(evidence(2.0, 14.0));
    for (lo, hi) in [(0.0, 14.0), (-INF, INF), (14.0, 2.0), (2.0, -2.0)] {
        honest.forge(("exclude", "its evidence misses zero"), evidence(lo, hi));
    }
    honest.forge(NOT_EXCLUDED, evidence(2.5, 14.0));
    honest.forge(NOT_EXCLUDED, evidence(2.0, 13.5));
    honest.forge(NOT_EXCLUDED, |c| c.steps()[4] = positive(Range(2)));
    honest.forge(("range", "its nodes exist"), |c| {
        c.steps()[5] = positive(Range(5))
    });
}

#[test]
fn a_cut_refutes_both_slabs() {
    let honest = Certificate::square_root();
    honest.forge(("cut", "its nodes exist"), |c| {
        c.steps()[1] = cut(5, 1.0, 2.0, Range(2))
    });
    honest.forge(("cut", "its ranges are in order"), |c| {
        c.steps()[1] = cut(0, 2.0, 1.0, Range(2))
    });
    honest.forge(NOT_CUT, |c| c.steps()[1] = cut(0, 1.5, 2.0, Range(2)));
    honest.forge(NOT_CUT, |c| c.steps()[1] = cut(0, 1.0, 1.25, Range(2)));
}

#[test]
fn a_cover_is_by_the_right_root() {
    let honest = Certificate::square_root();
    honest.forge(("covered", "its root exists"), |c| {
        c.steps()[2] = Step::Covered(1)
    });
    for (lo, hi) in [(0.5, 2.0), (1.0, 2.5)] {
        honest.forge(("covered", "the box lies in the uniqueness box"), |c| {
            c.steps()[1] = cut(0, lo, hi, Range(2))
        });
    }
    let both = honest.with(|c| {
        c.steps().insert(
            0,
            root(&[(-1.4375, -1.375)], &[(-2.0, -1.0)], &[&[(2, -1.0)]]),
        );
        (c.root(0).place, c.steps()[3], c.listing) = (Place::Outside, Step::Covered(1), vec![1]);
    });
    both.forge(("covered", "the box lies in the uniqueness box"), |c| {
        c.steps()[3] = Step::Covered(0)
    });
}

#[test]
fn a_deferred_box_is_treated_later() {
    let honest = deferred();
    honest.forge(("coverage", "every region has its piece"), |c| {
        c.pieces.truncate(1)
    });
    honest.forge(("coverage", "each piece treats an open region"), |c| {
        c.pieces.reverse()
    });
    honest.forge(("coverage", "each piece treats an open region"), |c| {
        c.pieces.push(c.pieces[1].clone())
    });
    honest.forge(("coverage", "each piece treats an open region"), |c| {
        c.pieces[1].0.region[0].1 = span(1.0, 1.5)
    });
    two_cells().forge(("coverage", "each piece treats an open region"), |c| {
        c.pieces[1] = c.pieces[0].clone()
    });
    // A region that is handed to itself stays open.
    honest.forge(("coverage", "every region has its piece"), |c| {
        c.pieces[1].1 = vec![c.steps()[1].clone()]
    });
    honest.forge(("defer", "it bounds no node of the piece"), |c| {
        c.piece().nodes.push(Node::Power(0, 1));
        c.steps()[1] = Step::Defer(vec![(5, span(1.0, 2.0))]);
    });
    for (lo, hi) in [(1.25, 2.0), (1.0, 1.75), (2.0, 1.0)] {
        honest.forge(("defer", "the box lies in its region"), |c| {
            c.steps()[1] = Step::Defer(vec![(0, span(lo, hi))])
        });
    }
}

#[test]
fn a_deferred_region_is_not_rounded_outward() {
    let hair = crate::oracle::real(1.0) >> 100u32;
    let [lower, upper] = [hair.clone() + 1u32, 2u32 - hair].map(|end| Some(dyadic(&end)));
    for narrower in [Span { lower, upper: None }, Span { lower: None, upper }] {
        deferred().forge(("defer", "the box lies in its region"), |c| {
            c.steps()[1] = Step::Defer(vec![(0, narrower)])
        });
    }
}

#[test]
fn a_region_deferred_twice_needs_two_pieces() {
    let twice = Certificate::square_root().with(|c| {
        let piece = c.pieces[0].clone();
        *c.steps() = vec![split(0, 1.0), Step::Defer(vec![]), Step::Defer(vec![])];
        c.pieces.extend([piece.clone(), piece]);
    });
    twice.forge(("coverage", "every region has its piece"), |c| {
        c.pieces.truncate(2)
    });
}

#[test]
fn an_undecided_region_holds_its_box() {
    let leaf = |ranges: &'static [_]| move |c: &mut Certificate| c.steps()[2] = undecided(ranges);
    let honest = Certificate::square_root().with(leaf(&[(1.0, 2.0)]));
    assert!(!honest.accepted().is_complete());
    honest.forge(("undecided", "it has a range for each unknown"), leaf(&[]));
    honest.forge(
        ("undecided", "its ranges are in order"),
        leaf(&[(2.0, 1.0)]),
    );
    honest.forge(
        ("undecided", "the box lies in its region"),
        leaf(&[(1.0, 1.5)]),
    );
}

#[test]
fn an_inequality_bounds_its_node_from_below() {
    let honest = Certificate::square_root().with(|c| {
        c.inequality(sum(-5.0, &[(1.0, 0)]), false);
        (*c.steps(), c.listing) = (vec![negative(Range(5))], vec![]);
    });
    honest.forge(NOT_EXCLUDED, |c| {
        c.statement().nodes[5] = sum(-4.0, &[(1.0, 0)])
    });
    honest.forge(NOT_EXCLUDED, |c| {
        (c.statement().nodes[5], c.steps()[0]) = (sum(5.0, &[(1.0, 0)]), positive(Range(5)))
    });
}

#[test]
fn the_spans_of_a_cut_and_of_an_undecided_leaf_are_rounded_outward() {
    // x = 1 on [1, 2]. A hair above 1, a lower end rounds to 1.
    let hair = crate::oracle::real(1.0) >> 100u32;
    let above = Span {
        lower: Some(dyadic(&(hair + 1u32))),
        upper: None,
    };
    let leaf = Step::Undecided {
        region: vec![above.clone()],
        cause: Cause::Budget,
    };
    let honest = Certificate::new(&[(1.0, 2.0)], &[sum(-1.0, &[(1.0, 0)])], &[1], &[leaf]);
    assert_eq!(honest.accepted().undecided()[0].bounds[0].lower, "1");
    honest.forge(NOT_CUT, |c| {
        let (node, keep, reason) = (0, above, Range(1));
        c.steps().insert(0, Step::Cut { node, keep, reason });
    });
}

#[test]
fn a_node_is_empty_if_an_operand_is_even_where_that_does_not_count() {
    // 0·√x = 0 and (√x)⁰ - 1 = 0 hold wherever they are defined.
    let root = Node::Unary(Function::Sqrt, 0);
    for nodes in [
        vec![root.clone(), sum(0.0, &[(0.0, 1)])],
        vec![root.clone(), Node::Power(1, 0), sum(-1.0, &[(1.0, 2)])],
    ] {
        let last = nodes.len();
        let up_to =
            |end| Certificate::new(&[(-2.0, end)], &nodes, &[last], &[positive(Range(last))]);
        up_to(-1.0).forge(NOT_EXCLUDED, |c| *c = up_to(0.0));
    }
}
