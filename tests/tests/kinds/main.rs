//! The kinds of system on which solvers go wrong, each with its roots in closed form.

mod exact;
mod first;
mod functions;
mod sets;
mod simple;
mod tight;
mod undecided;

use miranda::{Location, Options, Report};
use miranda_tests::{BITS, certify, holds, number, problem};
use rug::{Float, float::Constant};

fn solved(constraints: &str, ranges: &str) -> Report {
    certify(&problem(constraints, ranges), &Options::default()).0
}

fn n(value: i32) -> Float {
    Float::with_val(BITS, value)
}

fn pi() -> Float {
    Float::with_val(BITS, Constant::Pi)
}

/// The roots are these points, in order. Returns the report for further questions.
#[track_caller]
fn with_roots<const N: usize>(report: Report, roots: &[[Float; N]]) -> Report {
    assert_eq!(report.roots().len(), roots.len(), "{report}");
    for (found, root) in report.roots().iter().zip(roots) {
        assert!(holds(&found.bounds, root), "{report}");
    }
    report
}

/// Complete, with just these roots, all placed inside.
#[track_caller]
fn exactly<const N: usize>(constraints: &str, ranges: &str, roots: &[[Float; N]]) {
    let report = with_roots(solved(constraints, ranges), roots);
    assert!(report.is_complete(), "{report}");
    assert!(
        report
            .roots()
            .iter()
            .all(|root| root.location == Location::Inside),
        "{report}"
    );
}

#[track_caller]
fn none(constraints: &str, ranges: &str) {
    exactly::<1>(constraints, ranges, &[]);
}

/// One region narrower than 1e-3, for this reason, around each of these points.
#[track_caller]
fn undecided_at<const N: usize>(report: &Report, reason: &str, points: &[[Float; N]]) {
    assert_eq!(report.undecided().len(), points.len(), "{report}");
    for (region, point) in report.undecided().iter().zip(points) {
        assert!(
            holds(&region.bounds, point) && region.reason == reason,
            "{report}"
        );
        assert!(
            region
                .bounds
                .iter()
                .all(|b| number(&b.upper) - number(&b.lower) < 1e-3),
            "{report}"
        );
    }
}
