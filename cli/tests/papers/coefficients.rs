//! Interval constants.

use crate::{
    holds,
    methods::METHODS,
    range::{assert_tight, range},
    solve,
};

#[test]
fn a_box_holds_the_root_for_every_value_and_little_more() {
    for method in METHODS.into_iter().chain([&[][..]]) {
        let answer = solve(
            &["x^2=a"],
            &["[-10,10]"],
            &[method, &["--const", "a in [1,4]"]].concat(),
        );
        assert!(answer.proved.is_complete());
        assert_eq!(answer.proved.roots().len(), 2);
        let (lower, upper) = answer.proved.roots()[1].bounds[0].to_f64();
        assert!((0.98..=1.0).contains(&lower) && (2.0..2.02).contains(&upper));
    }
}

#[test]
fn several_coefficients_in_a_system() {
    let constants = ["--const", "a in [1.9,2.1]", "--const", "b in [0.8,1.2]"];
    let answer = solve(&["x^2+y^2=a", "y=b*x^2"], &["[-3,3]"], &constants);
    assert!(answer.proved.is_complete());
    assert_eq!(answer.proved.roots().len(), 2);
    for (a, b) in [(1.9, 0.8), (1.9, 1.2), (2.1, 0.8), (2.1, 1.2f64)] {
        let y = ((1.0 + 4.0 * a * b * b).sqrt() - 1.0) / (2.0 * b);
        assert!(holds(
            &answer.proved.roots()[1].bounds,
            &[(y / b).sqrt(), y],
            0.0
        ));
    }
}

#[test]
fn where_the_count_changes_the_region_is_undecided() {
    let answer = solve(
        &["(x^2-a)*(x-5)=0"],
        &["[-10,10]"],
        &["--const", "a in [-1,1]"],
    );
    assert!(answer.has_roots(&[&[5.0]]));
    let [region] = answer.proved.undecided() else {
        panic!("{}", answer.proved);
    };
    assert_eq!(region.reason, "parameter");
    let (lower, upper) = region.bounds[0].to_f64();
    assert!((-1.5..=-1.0).contains(&lower) && (1.0..1.5).contains(&upper));
}

#[test]
fn a_root_that_leaves_the_region_is_not_claimed() {
    let answer = solve(&["x^2=a"], &["[0,1.5]"], &["--const", "a in [1,4]"]);
    assert!(answer.proved.roots().is_empty() && !answer.proved.is_complete());
}

#[test]
fn no_value_may_have_a_root() {
    let answer = solve(
        &["x^2+a*x+1=0"],
        &["[-9,9]"],
        &["--const", "a in [-1.9,1.9]"],
    );
    assert!(answer.proved.roots().is_empty() && answer.proved.is_complete());
}

#[test]
fn the_certificate_does_not_depend_on_the_threads() {
    let with = |threads| {
        solve(
            &["sin(x)=a"],
            &["[0,20]"],
            &["--const", "a in [0.1,0.9]", "--threads", threads],
        )
    };
    assert!(with("1").certificate == with("3").certificate);
}

#[test]
fn a_stopped_search_can_be_resumed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("partial.bin");
    let with = |more: [&str; 2]| {
        solve(
            &["x^2=a"],
            &["[-9,9]"],
            &[["--const", "a in [1,9]"], more].concat(),
        )
    };
    let stopped = with(["--timeout", "0"]);
    assert_eq!(stopped.proved.undecided()[0].reason, "budget");
    std::fs::write(&path, stopped.certificate).unwrap();
    assert!(
        with(["--resume", path.to_str().unwrap()])
            .proved
            .is_complete()
    );
}

#[test]
fn a_range_is_over_the_coefficients_too() {
    let json = range("a*x-x^2", &["x in [0,2]"], &["--const", "a in [1.9,2.1]"]).json;
    assert_tight(&json, "min", -0.2);
    assert_tight(&json, "max", 1.1025);
}
