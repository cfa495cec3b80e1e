//! Rule `census`, and the decimals in which its boxes are printed.

use super::*;
use miranda_check::internal::{Cuboid, arithmetic::Interval, clusters, hull};
use miranda_check::{Bounds, ErrorKind, Location};

fn ends(bounds: &[Bounds]) -> (f64, f64) {
    (
        bounds[0].lower.parse().unwrap(),
        bounds[0].upper.parse().unwrap(),
    )
}

/// The square root, with a second root step for it.
fn found_twice(existence: (f64, f64)) -> Certificate {
    Certificate::square_root().with(|c| {
        c.steps()
            .insert(1, root(&[existence], &[(0.5, 3.0)], &[&[(2, 1.0)]]))
    })
}

#[test]
fn a_root_is_listed_once() {
    let honest = found_twice((1.25, 1.5));
    assert_eq!(ends(&honest.accepted().roots()[0].bounds), (1.375, 1.4375));
    honest.forge(("census", "no root is listed twice"), |c| {
        c.listing = vec![0, 1]
    });
    honest.forge(("census", "no root is listed twice"), |c| {
        c.listing = vec![1, 1]
    });
    honest.forge(("census", "listed roots exist and are not outside"), |c| {
        c.listing = vec![2]
    });
    let outside = Certificate::square_root().with(|c| {
        (c.statement().nodes[3], c.root(0).place, c.listing) =
            (sum(1.5, &[]), Place::Outside, vec![]);
    });
    assert_eq!(outside.accepted().summary(), "no root in the region");
    outside.forge(("census", "listed roots exist and are not outside"), |c| {
        c.listing = vec![0]
    });
}

#[test]
fn a_listed_root_stands_for_its_cluster() {
    found_twice((1.0, 2.0)).forge(("census", "a listed root covers those near it"), |c| {
        *c = found_twice((0.875, 2.125))
    });
    let second = found_twice((0.875, 2.125)).with(|c| c.listing = vec![1]);
    assert_eq!(ends(&second.accepted().roots()[0].bounds), (0.875, 2.125));
}

#[test]
fn a_root_that_is_not_listed_is_undecided() {
    let report = Certificate::square_root()
        .with(|c| c.listing.clear())
        .accepted();
    assert!(report.roots().is_empty() && !report.is_complete());
    assert_eq!(ends(&report.undecided()[0].bounds), (1.375, 1.4375));
}

#[test]
fn a_root_over_several_cases_needs_them_all() {
    let report = two_cells().accepted();
    assert!(report.is_complete() && report.roots()[0].location == Location::Inside);
    assert_eq!(ends(&report.roots()[0].bounds), (0.875, 2.125));
    let unsure = two_cells()
        .with(|c| c.root(0).place = Place::Boundary)
        .accepted();
    assert_eq!(unsure.roots()[0].location, Location::Boundary);
    let report = two_cells().with(|c| c.listing = vec![1]).accepted();
    assert!(report.roots().is_empty() && report.undecided()[0].reason == "parameter");
    // An undecided region that touches the hull could hold a second root.
    for (plane, upper_first, range, roots) in [
        (2.125, true, (2.125, 4.0), 0),
        (2.25, true, (2.25, 4.0), 1),
        (0.875, false, (0.0, 0.875), 0),
        (0.75, false, (0.0, 0.75), 1),
    ] {
        let steps = [
            Step::Split {
                node: 0,
                at: at(plane),
                upper_first,
            },
            undecided(&[range]),
        ];
        let report = two_cells()
            .with(|c| _ = c.steps().splice(1..1, steps))
            .accepted();
        assert_eq!((report.roots().len(), report.undecided().len()), (roots, 1));
    }
}

#[test]
fn clusters_are_disjoint_and_sorted() {
    let cuboid = |ranges: &[(f64, f64)]| -> Cuboid {
        spans(ranges)
            .iter()
            .map(|s| Interval::span(s, 64).unwrap())
            .collect()
    };
    let boxes = [
        [(0.0, 9.0), (5.0, 6.0)],
        [(4.0, 5.0), (0.0, 1.0)],
        [(1.0, 2.0), (6.0, 7.0)],
        [(0.0, 1.0), (0.0, 1.0)],
        [(9.0, 10.0), (6.0, 8.0)],
        [(11.0, 12.0), (0.0, 9.0)],
    ];
    let groups = clusters(boxes.iter().map(|b| cuboid(b)).collect(), |b| b);
    let hulls: Vec<_> = groups.iter().map(|group| hull(group.iter())).collect();
    assert_eq!(
        hulls,
        [boxes[3], boxes[1], [(0.0, 10.0), (5.0, 8.0)], boxes[5]].map(|b| cuboid(&b))
    );
}

/// An equation with roots at 1/4 and b, where the box of the first reaches to `end`.
fn two_roots_near(end: f64, b: f64) -> Certificate {
    // A kink keeps the equation monotone right up to the end of the box, and takes it back to 0.
    let nodes = [
        sum(-0.25, &[(1.0, 0)]),
        sum(0.0, &[(-1.0, 0)]),
        sum(b, &[(1.0, 2)]),
        sum(0.0, &[(1e12, 3)]),
        Node::Binary(Binary::Min, 1, 4),
    ];
    let steps = [
        root(&[(0.0, end)], &[(0.0, end)], &[&[(5, 1.0)]]),
        split(0, end),
        Step::Covered(0),
        undecided(&[(end, 1.0)]),
    ];
    Certificate::new(&[(0.0, 1.0)], &nodes, &[5], &steps)
}

#[test]
fn a_printed_box_takes_in_no_second_root() {
    let (end, second) = (0.499_999_9, 0.499_999_95);
    let report = two_roots_near(end, second).accepted();
    assert!((end..second).contains(&ends(&report.roots()[0].bounds).1));
}

#[test]
fn a_box_that_cannot_be_printed_gets_no_verdict() {
    let end = |mantissa| {
        Some(Dyadic {
            mantissa: Int::Small(mantissa),
            exponent: -1 << 28,
        })
    };
    let mut certificate = Certificate::new(
        &[(0.0, 1.0)],
        &[],
        &[0],
        &[
            root(&[(-1.0, 1.0)], &[(-1.0, 1.0)], &[&[(0, 1.0)]]),
            Step::Covered(0),
        ],
    );
    let root = certificate.root(0);
    (
        root.existence[0].lower,
        root.uniqueness[0].lower,
        root.place,
    ) = (end(-1), end(-1), Place::Boundary);
    root.faces[0][0].upper = end(-1);
    // The midpoint must be exact for the lower face to show its sign.
    (root.existence[0].upper, root.faces[0][1].lower) = (end(1), end(1));
    assert_eq!(certificate.check().unwrap_err().kind(), ErrorKind::Limit);
    certificate.root(0).uniqueness[0].lower = end(-2);
    assert_eq!(certificate.accepted().roots().len(), 1);
}

#[test]
fn only_a_root_of_one_case_has_room_to_be_rounded() {
    let room = |certificate: Certificate| {
        let report = certificate.accepted();
        let room = report.outcome().census.roots[0].room.as_ref();
        room.map(|room| room[0].hi.to_f64())
    };
    assert_eq!(room(Certificate::square_root()), Some(2.0));
    assert_eq!(room(two_cells()), None);
}

/// |x - c| = 2^-14 on [1, 2], with boxes that reach to within 2^-16 of the kink at c.
fn beside_a_kink() -> Certificate {
    let kink = 1.5 + 1.0 / 4096.0;
    let gap = 1.0 / 65536.0;
    let nodes = [
        sum(-kink, &[(1.0, 0)]),
        Node::Unary(Function::Abs, 1),
        sum(-4.0 * gap, &[(1.0, 2)]),
    ];
    let steps = [
        root(&[(1.0, kink - gap)], &[(0.0, kink)], &[&[(3, -1.0)]]),
        root(&[(kink + gap, 2.0)], &[(kink, 3.0)], &[&[(3, 1.0)]]),
        split(0, kink),
        Step::Covered(0),
        Step::Covered(1),
    ];
    Certificate::new(&[(1.0, 2.0)], &nodes, &[3], &steps)
}

#[test]
fn the_table_shows_the_boxes_apart() {
    let report = beside_a_kink().accepted();
    let table = report.to_string();
    let [first, second] = [0, 1].map(|root| &report.roots()[root].bounds[0]);
    assert!(first.to_f64().1 < second.to_f64().0);
    for Bounds { lower, upper, .. } in [first, second] {
        assert!(table.contains(&format!("[{lower}, {upper}]")), "{table}");
    }
}

#[test]
fn a_tiny_box_around_zero_is_not_shown_to_hold_its_neighbour() {
    // The roots are -1e-30 and 2.2u. Rounded up to one digit, the first box's 2.1u would be 3u.
    let u = 1e-12;
    let kink = 2.15 * u;
    let nodes = [
        sum(50.0 * 2.2 * u, &[(-50.0, 0)]),
        sum(1e-30, &[(1.0, 0)]),
        Node::Binary(Binary::Min, 2, 1),
    ];
    let steps = [
        root(&[(-2.1 * u, 2.1 * u)], &[(-1.0, kink)], &[&[(3, 1.0)]]),
        split(0, kink),
        Step::Covered(0),
        undecided(&[(kink, 1.0)]),
    ];
    let report = Certificate::new(&[(-1.0, 1.0)], &nodes, &[3], &steps).accepted();
    assert!(report.digits(0)[0].starts_with("[-2.1"), "{report}");
}

/// sin x = 0 on [1, 2], with the zeros π, 2π, … placed on the boundary.
fn far_zeros(count: u32) -> Certificate {
    let zero = |k: u32| {
        let at = f64::from(k) * std::f64::consts::PI;
        let around = [(at - 0.25, at + 0.25)];
        root(&around, &around, &[&[(1, at.cos())]])
    };
    let steps = Vec::from_iter((1..=count).map(zero).chain([positive(Range(1))]));
    let sine = [Node::Unary(Function::Sin, 0)];
    Certificate::new(&[(1.0, 2.0)], &sine, &[1], &steps)
        .with(|c| (0..count as usize).for_each(|step| c.root(step).place = Place::Boundary))
}

#[test]
fn a_zero_that_is_provably_outside_is_no_root() {
    let report = far_zeros(100).accepted();
    assert!(report.is_complete() && report.roots().is_empty());
    assert_eq!(report.summary(), "no root in the region");
}

#[test]
fn the_headline_counts_unplaced_zeros_apart() {
    let report = beside_a_kink()
        .with(|c| c.root(1).place = Place::Boundary)
        .accepted();
    assert_eq!(
        report.summary(),
        "1 root, 1 unplaced zero that may or may not lie in the region, and no other root"
    );
}
