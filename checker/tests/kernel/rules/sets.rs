//! What the census makes of patches and gaps, their decimals, and whether a solution exists.

use super::*;
use miranda_check::Bounds;
use miranda_traces::Fact::Zero;
use miranda_traces::Function::Abs;
use rug::{Float, Rational, float::Round};
use serde_json::{Value, json};

fn json(certificate: &Certificate) -> Value {
    serde_json::from_str(&certificate.accepted().to_json()).unwrap()
}

fn sides(bounds: &[Bounds]) -> Vec<(f64, f64)> {
    bounds.iter().map(Bounds::to_f64).collect()
}

fn reasons(report: &Report) -> Vec<&str> {
    let regions = report.undecided().iter();
    regions.map(|region| region.reason).collect()
}

/// x ≥ 1 on [0, 4], as an excluded part, a gap and a patch.
fn ray() -> Certificate {
    let steps = [
        split(0, 0.5),
        negative(Range(3)),
        split(0, 1.5),
        gap(&[(0.5, 1.5)]),
        filled(&[(1.5, 4.0)]),
    ];
    Certificate::system(&[(0.0, 4.0)], &[], &[], &steps)
        .with(|c| c.inequality(sum(-1.0, &[(1.0, 0)]), false))
}

#[test]
fn patches_and_gaps_are_reported_apart_and_as_one_undecided_region() {
    let json = json(&ray());
    let patch = json!({"box": [["1.5", "4"]], "free": ["x"], "location": "inside"});
    assert_eq!(json["patches"], json!([patch]));
    let gap = json!({"box": [["0.5", "1.5"]], "reason": "border"});
    assert_eq!(json["gaps"], json!([gap]));
    assert_eq!(json["undecided"][0]["box"], json!([["0.5", "4"]]));
    assert_eq!(json["status"], "partial");
    assert_eq!(json["exists"], true);

    assert_eq!(reasons(&ray().accepted()), ["region"]);
    assert_eq!(reasons(&Certificate::parabola().accepted()), ["curve"]);
}

#[test]
fn a_gap_is_checked_as_an_undecided_region() {
    ray().forge(("undecided", "the box lies in its region"), |c| {
        c.steps()[3] = gap(&[(0.5, 1.25)])
    });
    ray().forge(("undecided", "it has a range for each unknown"), |c| {
        c.steps()[3] = gap(&[])
    });
    ray().forge(("undecided", "its ranges are in order"), |c| {
        c.steps()[3] = gap(&[(1.5, 0.5)])
    });
    ray().forge(("undecided", "its cause claims nothing"), |c| {
        c.steps()[3] = Step::Gap {
            region: spans(&[(0.5, 1.5)]),
            cause: Cause::Unproved,
        }
    });
}

#[test]
fn a_gap_leaves_an_extremum_open() {
    let range = Certificate::range(&[(0.0, 1.0)], &[Node::Power(0, 2)]).with(|c| {
        c.version = 2;
        c.header.extrema[0].bound = Some(at(0.5));
        c.steps()[0] = gap(&[(0.0, 1.0)]);
    });
    let report = range.accepted();
    assert_eq!(report.ranges()[0].as_ref().unwrap().min.lower, "-inf");
    assert_eq!(report.exists(), None);
}

#[test]
fn every_other_undecided_region_is_a_gap() {
    let report = ray().with(|c| c.steps()[3] = undecided(&[(0.5, 1.5)]));
    let report = report.accepted();
    assert_eq!(report.gaps().len(), 1);
    assert_eq!(sides(&report.gaps()[0].bounds), [(0.5, 1.5)]);

    let unlisted = Certificate::square_root().with(|c| c.listing.clear());
    let report = unlisted.accepted();
    assert_eq!(report.gaps()[0].bounds, report.undecided()[0].bounds);

    let unproved = Certificate::double_root().with(|c| c.root(1).place = Place::Unproved);
    let report = unproved.accepted();
    assert_eq!(reasons(&report), ["at most one"]);
    assert_eq!(report.gaps()[0].reason, "singular");
}

/// x·g = 0 and y·g = 0, where g is 0 just if |x| ≥ 1 or |y| ≥ 1. Four patches and four gaps lie
/// around the origin, whose box has this radius.
fn ring(radius: f64) -> Certificate {
    let nodes = [
        Node::Unary(Abs, 0),
        Node::Unary(Abs, 1),
        Node::Binary(Binary::Max, 2, 3),
        sum(1.0, &[(-1.0, 4)]),
        sum(0.0, &[]),
        Node::Binary(Binary::Max, 5, 6),
        Node::Product(0, 7),
        Node::Product(1, 7),
    ];
    let frame = |outer: f64, inner: f64, leaf: fn(&[(f64, f64)]) -> Step| {
        let (below, all, above) = ((-outer, -inner), (-outer, outer), (inner, outer));
        let split_above = |node| Step::Split {
            node,
            at: at(inner),
            upper_first: true,
        };
        vec![
            split(0, -inner),
            leaf(&[below, all]),
            split_above(0),
            leaf(&[above, all]),
            split(1, -inner),
            leaf(&[all, below]),
            split_above(1),
            leaf(&[all, above]),
        ]
    };
    let is_zero = |unknown| {
        Step::Identity(Box::new(Identity {
            factor: Some(7),
            ..vanishing(unknown, 1, &[times(Zero(8 + unknown), 1.0, &[])])
        }))
    };
    let origin = vec![
        is_zero(0),
        is_zero(1),
        isolate(&[0, 1], &[(-radius, radius); 2], &[(-2.0, 2.0); 2]),
        Step::Covered(0),
    ];
    let steps = [frame(2.0, 1.0, filled), frame(1.0, 0.5, gap), origin].concat();
    Certificate::system(&[(-2.0, 2.0); 2], &nodes, &[8, 9], &steps)
}

#[test]
fn a_root_within_a_ring_of_patches_is_a_root() {
    let report = ring(0.25).accepted();
    assert_eq!(sides(&report.roots()[0].bounds), [(-0.25, 0.25); 2]);
    assert_eq!((report.patches().len(), report.gaps().len()), (4, 4));
    assert_eq!(sides(&report.undecided()[0].bounds), [(-2.0, 2.0); 2]);
    assert_eq!(report.witness(), report.roots().first());

    // A box that touches a gap may hold another solution.
    assert!(ring(0.5).accepted().roots().is_empty());
}

#[test]
fn the_decimals_of_a_root_stay_clear_of_gaps() {
    let report = ring(0.5 - 1e-12).accepted();
    let sides = sides(&report.roots()[0].bounds);
    assert!(sides.iter().all(|side| -0.5 < side.0 && side.1 < 0.5));
}

/// The origin, as a root step before the patch of the parabola.
fn on_the_curve(place: Place) -> Certificate {
    Certificate::parabola().with(|c| {
        let around = [(-0.25, 0.25); 2];
        c.steps().insert(0, isolate(&[0, 1], &around, &around));
        c.root(0).place = place;
        c.listing = vec![0];
    })
}

#[test]
fn a_point_of_a_curve_is_not_a_root() {
    for place in [Place::Inside, Place::Boundary, Place::Unproved] {
        let report = on_the_curve(place).accepted();
        assert!(report.roots().is_empty());
        assert_eq!(report.undecided().len(), 1);
        assert_ne!(reasons(&report), ["at most one"]);
    }
}

#[test]
fn the_decimals_of_a_root_stay_clear_of_patches() {
    // y·(y - 1) = 0 and x·(y - 1) = 0 have the line y = 1, and the origin, whose box ends just
    // below the line's patch.
    let nodes = [
        sum(-1.0, &[(1.0, 1)]),
        Node::Product(0, 2),
        Node::Product(1, 2),
    ];
    let is_zero = |node, factor, equation| Identity {
        factor: Some(factor),
        ..vanishing(node, 1, &[times(Zero(equation), 1.0, &[])])
    };
    let near = [(-0.5, 0.5), (-0.5, 0.75 - 1e-12)];
    let steps = [
        split(1, 0.5),
        Step::Identity(is_zero(0, 2, 3).into()),
        Step::Identity(is_zero(1, 2, 4).into()),
        isolate(&[0, 1], &near, &[(-2.0, 2.0); 2]),
        Step::Covered(0),
        patch(&[(-1.0, 1.0)], 2, (0.75, 1.25), (0.5, 2.0)),
    ];
    let mut both = Certificate::system(&[(-1.0, 1.0), (-2.0, 2.0)], &nodes, &[3, 4], &steps);
    both.patch(5).necessary = vec![is_zero(2, 1, 4)];
    assert!(both.accepted().roots()[0].bounds[1].to_f64().1 < 0.75);

    both.root(3).existence[1] = span(-0.5, 0.75);
    assert!(both.accepted().roots().is_empty());
}

#[test]
fn a_patch_is_printed_exactly() {
    let ends = [
        (0.1, 1.0 / 3.0),
        (-1e300, -TINY),
        (5e-324, 1e22),
        (1.0, 1.0f64.next_up()),
    ];
    for (lower, upper) in ends {
        let sides = [(lower, upper)];
        let report = Certificate::system(&sides, &[], &[], &[filled(&sides)]).accepted();
        let printed = &report.patches()[0].bounds[0];
        for (text, end) in [(&printed.lower, lower), (&printed.upper, upper)] {
            let read = Float::with_val_round(53, Float::parse(text).unwrap(), Round::Up);
            assert!(read.0 == end && read.1.is_eq(), "{text}");
        }
    }
}

#[test]
fn a_patch_claims_its_ranges_as_they_are_rounded() {
    // Rounded outward to 62 or 64 bits, the patch would reach x = 1, which is no solution.
    let near_one = Float::with_val(128, 1) - (Float::with_val(128, 1) >> 100u32);
    let mut open = Certificate::system(&[(0.0, 1.0)], &[], &[], &[]);
    open.inequality(sum(1.0, &[(-1.0, 0)]), true);
    *open.steps() = vec![split(0, 0.5), filled(&[(0.0, 0.5)]), gap(&[(0.5, 1.0)])];
    let lengthen = |c: &mut Certificate| c.patch(1).free[0].1.upper = Some(dyadic(&near_one));
    open.forge(MISPLACED, lengthen);

    let fine = open.with(lengthen).with(|c| c.piece().precision = 128);
    let report = fine.check().unwrap();
    let printed = Float::parse(&report.patches()[0].bounds[0].upper).unwrap();
    assert_eq!(Float::with_val(1024, printed), near_one);
}

/// x² + y² < 1, of which only the point (x, 1/4) is proved. The piece's nodes start at 5.
fn witnessed(x: Rational) -> Certificate {
    let around = [(-2.0, 2.0); 2];
    let unasked = Step::Undecided {
        region: spans(&[LINE; 2]),
        cause: Cause::Unasked,
    };
    let steps = [isolate(&[5, 6], &around, &around), unasked];
    let nodes = [Node::Power(0, 2), Node::Power(1, 2)];
    Certificate::system(&[LINE; 2], &nodes, &[], &steps).with(|c| {
        c.inequality(sum(1.0, &[(-1.0, 2), (-1.0, 3)]), true);
        c.piece().nodes = vec![
            Node::Sum(Ratio(-x), vec![(ratio(1.0), 0)]),
            sum(-0.25, &[(1.0, 1)]),
        ];
    })
}

#[test]
fn one_solution_is_proved_while_the_rest_stays_undecided() {
    let honest = witnessed((1, 3).into());
    for listing in [vec![], vec![0]] {
        let json = json(&honest.with(|c| c.listing = listing));
        let witness = json!({"box": [["-2", "2"], ["-2", "2"]], "exact": ["1/3", "1/4"]});
        assert_eq!(json["witness"], witness);
        assert_eq!(json["exists"], true);
        assert_eq!(json["roots"], json!([]));
        assert_eq!(json["undecided"][0]["reason"], "not searched");
    }
    honest.forge(MISPLACED, |c| *c = witnessed(1.into()));
    // On the border, the strict inequality fails.
    honest.forge(MISPLACED, |c| {
        *c = witnessed((3, 4).into());
        c.statement().nodes[4] = sum(0.625, &[(-1.0, 2), (-1.0, 3)]);
    });
}

#[test]
fn only_a_step_that_is_placed_inside_is_a_witness() {
    for place in [Place::Boundary, Place::Unproved, Place::Outside] {
        let outside = witnessed(1.into()).with(|c| {
            c.root(0).place = place;
            c.listing.clear();
        });
        let report = outside.accepted();
        assert_eq!((report.exists(), report.witness()), (None, None));
    }
    let unplaced = Certificate::square_root().with(|c| c.root(0).place = Place::Boundary);
    let report = unplaced.accepted();
    assert_eq!((report.exists(), report.witness()), (None, None));
}

#[test]
fn a_solution_exists_only_if_it_does_in_every_cell() {
    assert_eq!(two_cells().accepted().exists(), Some(true));
    // x = y has no solution in [0, 4] for y > 4.
    let report = two_cells().with(|c| {
        c.set_range(1, 1.0, 8.0);
        c.pieces[1].1 = vec![undecided(&[LINE])];
        c.listing = vec![0];
    });
    let report = report.accepted();
    assert_eq!((report.exists(), report.witness()), (None, None));
}

#[test]
fn no_solution_exists_only_if_nothing_is_left() {
    let with_leaf = |leaf| {
        Certificate::system(&[LINE], &[Node::Power(0, 2)], &[], &[leaf])
            .with(|c| c.inequality(sum(-1.0, &[(-1.0, 1)]), false))
    };
    assert_eq!(json(&with_leaf(negative(Range(2))))["exists"], false);
    for leaf in [gap(&[LINE]), undecided(&[LINE])] {
        assert_eq!(json(&with_leaf(leaf))["exists"], Value::Null);
    }
}
