//! The first so many roots, with all before them decided.

use super::*;
use miranda::Method;

fn asking_for(wanted: usize) -> Options {
    let mut options = Options::default();
    options.first = Some(wanted);
    options
}

fn first(wanted: usize, constraints: &str, ranges: &str) -> Report {
    certify(&problem(constraints, ranges), &asking_for(wanted)).0
}

/// Just these roots are listed, and one region, which is printed as beyond them, is not searched.
#[track_caller]
fn stops_after<const N: usize>(report: Report, roots: &[[Float; N]]) {
    let report = with_roots(report, roots);
    let [rest] = report.undecided() else {
        panic!("{report}")
    };
    assert_eq!(rest.reason, "not searched");
    let last = &report.roots()[roots.len() - 1].bounds[0];
    assert!(
        number(&rest.bounds[0].lower) > number(&last.upper),
        "{report}"
    );
    assert!(report.summary().contains("the least in x"));
}

fn multiples_of_pi(from: i32, to: i32) -> Vec<[Float; 1]> {
    (from..=to).map(|times| [pi() * times]).collect()
}

#[test]
fn simple_and_multiple_roots_on_any_range() {
    for range in ["[1, +oo]", "[1, 20]", "[1, 1e9]"] {
        stops_after(first(3, "sin(x) = 0", range), &multiples_of_pi(1, 3));
    }
    stops_after(first(3, "sin(x)^2 = 0", "[1, 1e9]"), &multiples_of_pi(1, 3));
    stops_after(first(2, "x^3 = x", "x"), &[[n(-1)], [n(0)]]);
}

#[test]
fn more_roots_than_a_tail_is_followed_for() {
    let roots = Vec::from_iter((1..=200).map(|times| [pi() * 10_000 * times]));
    stops_after(first(200, "sin(x/10000) = 0", "[1, +oo]"), &roots);
}

#[test]
fn close_roots_are_parted_and_ties_are_not() {
    stops_after(first(1, "(x - 1)*(x - 1 - 1e-30) = 0", "[0, 9]"), &[[n(1)]]);
    let tie = first(1, "sin(x) = 0; y^2 = 1", "x in [1, +oo]; y in [-2, 2]");
    stops_after(tie, &[[pi(), n(-1)], [pi(), n(1)]]);
}

#[test]
fn too_few_roots_are_all_roots() {
    let report = with_roots(first(9, "sin(x) = 0", "[1, 10]"), &multiples_of_pi(1, 3));
    assert!(report.is_complete());
}

#[test]
fn roots_with_no_least_are_not_passed_off_as_the_first() {
    let report = first(3, "sin(x) = 0", "x");
    assert!(report.roots().is_empty());
    assert_eq!(report.undecided()[0].reason, "unbounded");
}

#[test]
fn an_undecided_region_before_the_roots_is_pointed_out() {
    let tangent = "(atan(x) - atan(ln(2)) - (x - ln(2))/(1 + ln(2)^2))*(x - 2)*(x - 3) = 0";
    let mut options = asking_for(1);
    options.max_precision = 128;
    let report = certify(&problem(tangent, "[0.5, 4]"), &options).0;
    let report = with_roots(report, &[[n(2)]]);
    assert_eq!(report.summary(), "1 root and 2 undecided regions");
    assert!(report.notes()[0].contains("may not be the first"));
}

#[test]
fn a_search_is_resumed_for_more_roots_or_for_all() {
    let problem = problem("sin(x) = 0", "[1, 30]");
    let (_, earlier) = certify(&problem, &asking_for(2));
    let resumed = |options: &Options| {
        let mut certificate = Vec::new();
        miranda::resume(&problem, options, &earlier[..], &mut certificate).unwrap();
        miranda::check(&certificate[..], &Default::default()).unwrap()
    };
    stops_after(resumed(&asking_for(5)), &multiples_of_pi(1, 5));
    stops_after(resumed(&asking_for(1)), &multiples_of_pi(1, 1));
    assert!(with_roots(resumed(&Options::default()), &multiples_of_pi(1, 9)).is_complete());
}

#[test]
fn the_certificate_is_the_same_on_any_threads() {
    let problem = problem("tan(x) = x", "[1, +oo]");
    let [one, many] = [1, 4].map(|threads| {
        let mut options = asking_for(4);
        options.threads = threads;
        certify(&problem, &options).1
    });
    assert_eq!(one, many);
}

#[test]
fn what_has_no_first_roots_is_refused() {
    let refusal = |problem: miranda::Problem, options: Options| {
        let error = miranda::solve(&problem, &options, std::io::sink()).unwrap_err();
        error.to_string()
    };
    let half_line = || problem("sin(x) = 0", "[1, +oo]");
    assert!(refusal(half_line(), asking_for(0)).contains("at least 1"));
    let mut by_paper = asking_for(1);
    by_paper.method = Method::Newton;
    assert!(refusal(half_line(), by_paper).contains("method auto"));
    let curve = problem("sin(x) = y", "[0, 1]");
    assert!(refusal(curve, asking_for(1)).contains("as many equations"));
    let vague = miranda_tests::builder("x^2 = a", "[0, 9]").constant("a in [1, 2]");
    assert!(refusal(vague.build().unwrap(), asking_for(1)).contains("interval constant"));
}
