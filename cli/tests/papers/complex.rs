//! `--complex`.

use crate::{
    methods::METHODS,
    range::{assert_tight, range},
    solve,
};
use std::f64::consts::{E, PI, TAU};

#[test]
fn the_fifth_roots_of_unity_by_every_method() {
    let roots = [0.0, 1.0, 2.0, 3.0, 4.0].map(|k| [(k * TAU / 5.0).cos(), (k * TAU / 5.0).sin()]);
    for method in METHODS.into_iter().chain([&[][..]]) {
        let answer = solve(
            &["z^5=1"],
            &["z in [-2,2]+i*[-2,2]"],
            &[method, &["--complex"]].concat(),
        );
        assert!(answer.proved.is_complete());
        assert!(answer.has_roots(&roots.each_ref().map(|root| &root[..])));
    }
}

#[test]
fn the_fixed_points_of_the_exponential() {
    let answer = solve(&["exp(z)=z"], &["z in [-5,5]+i*[-10,10]"], &["--complex"]);
    assert!(answer.proved.is_complete());
    assert_eq!(answer.proved.roots().len(), 4);
    for root in answer.proved.roots() {
        let [x, y] = [0, 1].map(|part| root.bounds[part].to_f64().0);
        assert!((x.exp() * y.cos() - x).hypot(x.exp() * y.sin() - y) < 1e-12);
    }
}

#[test]
fn sines_and_quotients() {
    let height = 2f64.acosh();
    let sine = solve(&["sin(z)=2"], &["z in [0,3]+i*[-2,2]"], &["--complex"]);
    assert!(sine.proved.is_complete());
    assert!(sine.has_roots(&[&[PI / 2.0, height], &[PI / 2.0, -height]]));
    let quotient = solve(&["(z-1)/(z+3)=i"], &["[-2.5,2.5]"], &["--complex"]);
    assert!(quotient.proved.is_complete() && quotient.has_roots(&[&[-1.0, 2.0]]));
}

#[test]
fn a_range_is_the_enclosing_rectangle() {
    let json = range("exp(z)", &["z in [0,1]+i*[0,2]"], &["--complex"]).json;
    assert_tight(&json, "min", E * 2f64.cos());
    assert_tight(&json, "max", E);
    assert_tight(&json["imaginary"], "min", 0.0);
    assert_tight(&json["imaginary"], "max", E);
}
