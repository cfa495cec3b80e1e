//! Curves, surfaces and regions of solutions.

use crate::{exactly, n, none, solved};
use miranda::{Bounds, Location, Options, Report};
use miranda_tests::{builder, certify, problem};
use std::{f64::consts::TAU, time::Duration};

fn at(resolution: f64) -> Options {
    let mut options = Options::default();
    options.resolution = Some(resolution.to_string().parse().unwrap());
    options
}

fn width(side: &Bounds) -> f64 {
    let (lower, upper) = side.to_f64();
    upper - lower
}

/// Also requires that the resolution is kept.
#[track_caller]
fn covered(constraints: &str, ranges: &str, resolution: f64) -> Report {
    let (report, _) = certify(&problem(constraints, ranges), &at(resolution));
    assert_resolution(&report, resolution);
    report
}

#[track_caller]
fn assert_resolution(report: &Report, resolution: f64) {
    for gap in report.gaps().iter().filter(|gap| gap.reason != "unbounded") {
        assert!(
            gap.bounds.iter().all(|side| width(side) <= resolution),
            "{gap:?}"
        );
    }
    for patch in report.patches() {
        let mut sides = patch.bounds.iter().enumerate();
        let is_thin = sides.all(|(id, side)| patch.free.contains(&id) || width(side) <= resolution);
        assert!(is_thin, "{patch:?}");
    }
}

/// The point has the error of doubles.
fn has(bounds: &[Bounds], point: &[f64]) -> bool {
    let mut sides = bounds.iter().map(Bounds::to_f64).zip(point);
    sides.all(|((lower, upper), at)| lower - 1e-14 <= *at && *at <= upper + 1e-14)
}

fn is_proved(report: &Report, point: &[f64]) -> bool {
    let mut patches = report.patches().iter();
    patches.any(|patch| patch.location == Location::Inside && has(&patch.bounds, point))
}

fn is_covered(report: &Report, point: &[f64]) -> bool {
    report
        .patches()
        .iter()
        .any(|patch| has(&patch.bounds, point))
        || report.gaps().iter().any(|gap| has(&gap.bounds, point))
}

/// Each of some points of the curve, for t in (0, 1), lies in a patch that is inside.
#[track_caller]
fn assert_curve<const N: usize>(report: &Report, curve: impl Fn(f64) -> [f64; N]) {
    for step in 0..40 {
        let point = curve((f64::from(step) + 0.37) / 40.0);
        assert!(is_proved(report, &point), "{point:?}\n{report}");
    }
    assert_eq!(report.exists(), Some(true));
    assert!(!report.is_complete());
}

fn circle(t: f64) -> [f64; 2] {
    [(TAU * t).cos(), (TAU * t).sin()]
}

#[test]
fn a_smooth_curve_has_no_gap() {
    for resolution in [2.0, 0.05] {
        let report = covered("x^2 + y^2 = 1", "x; y", resolution);
        assert_curve(&report, circle);
        assert!(report.gaps().is_empty() && !is_covered(&report, &[0.0, 0.0]));
    }
    let helix = covered("x = cos(z); y = sin(z)", "x; y; z in [0, 2*pi]", 0.1);
    assert_curve(&helix, |t| [circle(t)[0], circle(t)[1], TAU * t]);
}

#[test]
fn the_boxes_of_a_curve_grow_as_the_resolution_falls() {
    let count = |resolution| covered("x^2 + y^2 = 1", "x; y", resolution).patches().len();
    assert!((6..=10).contains(&(count(0.005) / count(0.04))));
}

#[test]
fn a_surface_has_two_free_unknowns() {
    let report = covered("x^2 + y^2 + z^2 = 1", "x; y; z", 0.3);
    assert_curve(&report, |t| [0.6 * circle(t)[0], 0.6 * circle(t)[1], 0.8]);
    assert!(report.gaps().is_empty());
    assert!(report.patches().iter().all(|patch| patch.free.len() == 2));
}

#[test]
fn a_region_has_gaps_along_its_border() {
    let report = covered("x^2 + y^2 <= 4; x^2 + y^2 > 1", "x; y", 0.05);
    assert_curve(&report, |t| circle(t).map(|at| 1.5 * at));
    assert!(is_covered(&report, &[2.0, 0.0]) && !is_proved(&report, &[0.0, 1.0]));
    assert!(!is_covered(&report, &[0.0, 0.9]) && !is_covered(&report, &[1.5, 1.5]));
    assert!(report.gaps().iter().all(|gap| gap.reason == "border"));
}

#[test]
fn a_strict_inequality_fails_on_a_whole_step() {
    let report = covered("if(x < 0 or x > 1, 1, 0) > 0", "x in [-1, 2]", 0.1);
    assert_curve(&report, |t| [1.2 + 0.8 * t]);
    assert!(!is_covered(&report, &[0.2]) && !is_covered(&report, &[0.7]));
}

#[test]
fn singular_points_are_small_gaps() {
    let cross = covered("(x - 1)*(y + 1/3) = 0", "x in [-2, 2]; y in [-2, 2]", 0.1);
    assert_curve(&cross, |t| [1.0, 4.0 * t - 2.0]);
    assert_curve(&cross, |t| [4.0 * t - 2.0, -1.0 / 3.0]);
    let cusp = covered("y^2 = x^3", "x in [-1, 2]; y in [-2, 2]", 0.1);
    assert_curve(&cusp, |t| [t * t, t * t * t]);
    for (report, point) in [(cross, [1.0, -1.0 / 3.0]), (cusp, [0.0, 0.0])] {
        assert!(is_covered(&report, &point));
        let mut sides = report.gaps().iter().flat_map(|gap| &gap.bounds);
        assert!(sides.all(|side| width(side) < 1e-3), "{report}");
    }
}

#[test]
fn tiny_and_far_components_are_found() {
    let tiny = covered(
        "(y - x)*((x - 1)^2 + y^2 - 1e-10) = 0",
        "x in [-2, 2]; y in [-2, 2]",
        0.1,
    );
    assert_curve(&tiny, |t| [1.0 + 1e-5 * circle(t)[0], 1e-5 * circle(t)[1]]);
    let far = covered("x^2 - 600*x + y^2 + 89999 = 0", "x; y", 0.1);
    assert_curve(&far, |t| [300.0 + circle(t)[0], circle(t)[1]]);
}

#[test]
fn an_unbounded_set_ends_in_tails() {
    for constraints in ["x = 2*y", "x = 2*y; 3*x = 6*y"] {
        let report = covered(constraints, "x; y", 0.5);
        assert_curve(&report, |t| [20.0 * t, 10.0 * t]);
        assert!(is_covered(&report, &[-2e30, -1e30]) && !is_covered(&report, &[0.0, 2.0]));
    }
}

#[test]
fn isolated_solutions_are_roots() {
    exactly(
        "(x - 1)^2 + (y^2 - 2)^2 = 0; y > 0",
        "x; y",
        &[[n(1), n(2).sqrt()]],
    );
    exactly("x + y = 2", "x in [0, 1]; y in [0, 1]", &[[n(1), n(1)]]);
    exactly("x + y = 3", "x in [1, 1]; y", &[[n(1), n(2)]]);
    for constraints in [
        "(x^2 + y^2)*(x^2 + y^2 - 1) = 0",
        "x*(x^2 + y^2) = x; y*(x^2 + y^2) = y",
    ] {
        let report = covered(constraints, "x in [-2, 2]; y in [-2, 2]", 0.1);
        assert_curve(&report, circle);
        assert!(
            matches!(report.roots(), [root] if has(&root.bounds, &[0.0, 0.0])),
            "{report}"
        );
    }
}

#[test]
fn inequalities_may_have_no_solution() {
    none("x^2 + y^2 < 1; x + y > 2", "x; y");
    none("x^2 + y^2 < 1; x*y > 0.5", "x in [-3, 3]; y in [-3, 3]");
    none("x*y > (x^2 + y^2)/2", "x in [-3, 3]; y in [-3, 3]");
}

#[test]
fn dependent_and_repeated_equations_get_a_basis() {
    let square = "x in [-2, 2]; y in [-2, 2]";
    assert_curve(&covered("(x^2 + y^2 - 1)^2 = 0", square, 0.1), circle);
    let waves = covered(
        "sin(x - y)*(x - 1.5) = 0; sin(x - y)*(y + 1) = 0",
        square,
        0.1,
    );
    assert_curve(&waves, |t| [3.0 * t - 1.5; 2]);
    assert!(matches!(waves.roots(), [root] if has(&root.bounds, &[1.5, -1.0])));
    let diagonal = solved("x = y; 2*x = 2*y", "[0, 1]");
    assert_curve(&diagonal, |t| [t, t]);
    let edge = covered("x*y = 0; x*(y - 1) = 0", "x in [0, 2]; y in [0, 2]", 0.1);
    assert_curve(&edge, |t| [0.0, 2.0 * t]);
    assert_curve(&covered("abs(x) = x", "x in [-1, 1]", 0.1), |t| [t]);

    let axes = covered("x*y = 0; y*z = 0; z*x = 0", "[-1, 1]", 0.1);
    assert_curve(&axes, |t| [t, 0.0, 0.0]);
    assert_curve(&axes, |t| [0.0, -t, 0.0]);
    assert_curve(&axes, |t| [0.0, 0.0, t]);
}

#[test]
fn a_patch_holds_for_every_value_of_a_constant() {
    let ring = builder("x^2 + y^2 = a", "x; y").constant("a in [0.99, 1.01]");
    let (report, _) = certify(&ring.build().unwrap(), &at(0.1));
    assert_curve(&report, |t| circle(t).map(|at| at * 1.01_f64.sqrt()));
}

#[test]
fn the_solver_says_which_resolution_it_chose() {
    let problem = problem("x^2 + y^2 = 1e-6", "x in [-1e8, 1e8]; y in [-1e8, 1e8]");
    let report = miranda::solve(&problem, &Options::default(), std::io::sink()).unwrap();
    assert_curve(&report, |t| circle(t).map(|at| 1e-3 * at));
    let notes = report.notes().concat();
    let (_, rest) = notes.split_once("the resolution is ").unwrap();
    let resolution: f64 = rest.split(',').next().unwrap().parse().unwrap();
    assert!((1e-6..1e-4).contains(&resolution), "{notes}");
    assert_resolution(&report, resolution);
}

#[test]
fn a_resolution_changes_nothing_for_isolated_roots() {
    let problem = problem("sin(3*x) = y/2; x^2 + y^2 = 3", "x; y");
    assert_eq!(
        certify(&problem, &at(0.1)).1,
        certify(&problem, &Options::default()).1
    );
}

#[test]
fn threads_change_nothing() {
    let problem = problem("x*(x^2 + y^2 - 1) = 0; y*(x^2 + y^2 - 1) = 0", "[-2, 2]");
    let [one, three] = [1, 3].map(|threads| {
        let mut options = at(0.01);
        options.threads = threads;
        certify(&problem, &options).1
    });
    assert!(one == three);
}

#[test]
fn a_stopped_cover_is_resumed() {
    let problem = problem("x^2 + y^2 = 1", "x; y");
    let mut stopped = at(0.1);
    stopped.timeout = Some(Duration::ZERO);
    let (report, earlier) = certify(&problem, &stopped);
    assert_eq!(
        (report.undecided()[0].reason, report.exists()),
        ("budget", None)
    );

    let mut whole = Vec::new();
    miranda::resume(&problem, &at(0.1), &earlier[..], &mut whole).unwrap();
    assert_curve(
        &miranda::check(&whole[..], &Default::default()).unwrap(),
        circle,
    );
    let again = miranda::resume(&problem, &at(0.1), &whole[..], std::io::sink());
    assert_curve(&again.unwrap(), circle);
    let finer = miranda::resume(&problem, &at(0.01), &whole[..], std::io::sink());
    assert!(
        finer
            .unwrap_err()
            .to_string()
            .contains("coarser resolution")
    );
}
