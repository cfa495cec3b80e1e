//! What no rule decides is said to be undecided, in a small region and a small certificate.

use super::*;

#[test]
fn a_tail_with_endless_roots_is_one_region() {
    let report = solved("sin(x) = 0", "[1, +oo]");
    assert!(holds(&report.roots()[99].bounds, &[pi() * 100]));
    let [tail] = report.undecided() else {
        panic!("{report}")
    };
    assert_eq!(
        (tail.reason, &tail.bounds[0].upper[..]),
        ("unbounded", "inf")
    );
}

#[test]
fn a_curve_of_solutions_ends_with_a_small_certificate() {
    let circle = "(x^2 + y^2 - 1)*(x - 0.25) = 0; (x^2 + y^2 - 1)*(y - 0.5) = 0";
    for (constraints, roots) in [("x + y = 0; x + y = 0", 0), (circle, 1)] {
        let (report, certificate) = certify(&problem(constraints, "[-2, 2]"), &Options::default());
        let reasons: Vec<_> = report
            .undecided()
            .iter()
            .map(|region| region.reason)
            .collect();
        assert_eq!((report.roots().len(), reasons), (roots, vec!["curve"]));
        assert!(certificate.len() < 16 << 20);
    }
}

#[test]
fn a_multiple_root_with_no_proof_is_one_small_region() {
    // The double root is at ln 2, where nothing is exact.
    let tangent = problem(
        "atan(x) = atan(ln(2)) + (x - ln(2))/(1 + ln(2)^2)",
        "[0.5, 1]",
    );
    let (report, certificate) = certify(&tangent, &Options::default());
    undecided_at(&with_roots::<1>(report, &[]), "singular", &[[n(2).ln()]]);
    assert!(certificate.len() < 256 << 10, "{}", certificate.len());
}

#[test]
fn equations_that_agree_by_chance_leave_at_most_one_solution() {
    let report = solved("exp(x) = 2; atan(x) = atan(ln(2))", "[0, 3]");
    undecided_at(&with_roots::<1>(report, &[]), "at most one", &[[n(2).ln()]]);
}

#[test]
fn a_root_on_an_edge_with_no_proof_is_not_placed() {
    let report = with_roots(
        solved("atan(x) = atan(ln(2))", "[0, ln(2)]"),
        &[[n(2).ln()]],
    );
    assert_eq!(report.roots()[0].location, Location::Boundary);
}
