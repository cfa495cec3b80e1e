//! `--method miranda`, `--method newton`, `--jacobian strict` and `--stats`.

use crate::{holds, refusal, solve};
use std::f64::consts::PI;

pub const METHODS: [&[&str]; 3] = [
    &["--method", "miranda"],
    &["--method", "miranda", "--jacobian", "strict"],
    &["--method", "newton"],
];

#[test]
fn they_find_the_roots_that_the_default_search_finds() {
    let systems: [(&[&str], &[&str], usize); 12] = [
        (&["x^2+y^2=2", "y=x^2"], &["[-3,3]"], 2),
        // Every root lies on the planes at which boxes are halved.
        (&["x^3=x", "y^3=y", "z^3=z"], &["[-2,2]"], 27),
        (&["cos(x)*sin(y)=0", "sin(x)*cos(y)=0"], &["[-5,5]"], 25),
        (&["sin(x)=0"], &["[1,300]"], 95),
        (&["x^2+y^2=1", "x*y=3"], &["[-5,5]"], 0),
        // In one of these long boxes the short side matters, and in the other it does not.
        (
            &["x*y=0.01", "x=4e10*y"],
            &["x in [0,1e6]", "y in [0,1e-6]"],
            1,
        ),
        (&["x^2+y^2=1", "x=2*y"], &["x in [0,1e9]", "y in [0,1]"], 1),
        (
            &["x^2+y^2=1", "x*y=0.48"],
            &["x in [0.6,0.6]", "y in [0,1]"],
            1,
        ),
        (&["x=0", "y^2+x=2"], &["[-2,2]"], 2),
        (&["x^2+y^2=2", "y=x^2", "x>0"], &["[-3,3]"], 1),
        (&["abs(x)=cos(x)"], &["[-2,2]"], 2),
        (&["x^3-x=1"], &["x"], 1),
    ];
    for (constraints, ranges, count) in systems {
        let default = solve(constraints, ranges, &[]).proved;
        let middle = |bounds: &miranda::Bounds| bounds.to_f64().0;
        let points = default
            .roots()
            .iter()
            .map(|root| root.bounds.iter().map(middle).collect());
        let points: Vec<Vec<f64>> = points.collect();
        assert_eq!(points.len(), count, "{constraints:?}");
        for method in METHODS {
            let answer = solve(constraints, ranges, method);
            assert!(answer.proved.is_complete(), "{constraints:?} {method:?}");
            let points: Vec<_> = points.iter().map(Vec::as_slice).collect();
            assert!(answer.has_roots(&points), "{constraints:?} {method:?}");
        }
    }
}

#[test]
fn newton_finds_the_golden_section_on_a_half_line() {
    let answer = solve(
        &["x^2+x-1=0"],
        &["x in [0,+oo]"],
        &["--method", "newton", "--stats"],
    );
    assert!(answer.proved.is_complete());
    assert!(answer.has_roots(&[&[(5f64.sqrt() - 1.0) / 2.0]]));
    assert!(answer.stat("/predicates/newton/succeeded") > 0);
}

#[test]
fn precision_rises_as_needed_up_to_its_limit() {
    let close = ["(x-1/3)*(x-1/3-1e-30)=0"];
    for method in METHODS {
        let answer = solve(&close, &["[0,1]"], &[method, &["--stats"]].concat());
        assert!(answer.proved.is_complete());
        assert_eq!(answer.proved.roots().len(), 2);
        assert!(answer.stat("/precision") > 100);
        let limited = solve(
            &close,
            &["[0,1]"],
            &[method, &["--stats", "--max-precision", "53"]].concat(),
        );
        assert_eq!(limited.stat("/precision"), 53);
        assert_eq!(limited.proved.undecided()[0].reason, "precision");
    }
}

#[test]
fn roots_have_the_width_asked_for() {
    for method in METHODS {
        let answer = solve(
            &["x^2=2"],
            &["[0,2]"],
            &[method, &["--width", "1e-60"]].concat(),
        );
        let bounds = &answer.proved.roots()[0].bounds[0];
        let digits = "1.414213562373095048801688724209698078569671875376948073176679";
        assert!(bounds.lower.starts_with(digits) && bounds.upper.starts_with(digits));
    }
}

#[test]
fn a_singular_root_is_left_undecided_and_the_others_are_found() {
    for method in METHODS {
        let answer = solve(
            &["(x-1)^2*sin(x)=0"],
            &["[0.5,4]"],
            &[method, &["--max-precision", "256"]].concat(),
        );
        assert!(answer.has_roots(&[&[PI]]));
        let [region] = answer.proved.undecided() else {
            panic!("{}", answer.proved);
        };
        assert!(holds(&region.bounds, &[1.0], 0.0));
        assert!(!holds(&region.bounds, &[1.000001], 0.0));
    }
}

#[test]
fn a_curve_of_solutions_ends_the_search() {
    let answer = solve(&["x=y", "x^2=y^2"], &["[0,1]"], METHODS[2]);
    assert!(answer.proved.roots().is_empty());
    assert_eq!(answer.proved.undecided()[0].reason, "curve");
}

#[test]
fn a_stopped_search_can_be_resumed_by_any_method() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("partial.bin");
    let close = ["(x-1/3)*(x-1/3-1e-30)*(x-2)=0"];
    for limit in [["--timeout", "0"], ["--max-precision", "53"]] {
        let stopped = solve(&close, &["[0,3]"], &[METHODS[0], &limit].concat());
        assert!(!stopped.proved.is_complete());
        std::fs::write(&path, stopped.certificate).unwrap();
        for method in METHODS.into_iter().chain([&[][..]]) {
            let resumed = solve(
                &close,
                &["[0,3]"],
                &[method, &["--resume", path.to_str().unwrap()]].concat(),
            );
            assert!(resumed.proved.is_complete());
            assert_eq!(resumed.proved.roots().len(), 3);
        }
    }
}

#[test]
fn the_strict_test_settles_a_box_that_the_ordinary_one_must_divide() {
    let with = |method| {
        solve(
            &["x^3-3*x^2+4*x=1"],
            &["[0,1]"],
            &[method, &["--stats"][..]].concat(),
        )
    };
    let (ordinary, strict) = (with(METHODS[0]), with(METHODS[1]));
    assert!(ordinary.stat("/depth") > 0);
    assert_eq!(ordinary.stat("/predicates/strict/tried"), 0);
    assert_eq!(strict.stat("/boxes"), 1);
    assert_eq!(strict.stat("/predicates/strict/succeeded"), 1);
    assert!(strict.proved.is_complete() && strict.has_roots(&[&[0.3176721961719807]]));
}

#[test]
fn depth_follows_the_logarithm_of_the_separation() {
    for bits in [10, 40, 160] {
        let equation = format!("(x-1/3)*(x-1/3-2^(-{bits}))=0");
        let answer = solve(
            &[&equation],
            &["[0,1]"],
            &["--method", "miranda", "--stats"],
        );
        assert_eq!(answer.proved.roots().len(), 2);
        assert!((bits..bits + 6).contains(&answer.stat("/depth")));
    }
}

#[test]
fn cost_follows_the_roots_near_the_region() {
    let boxes = |roots: usize| {
        let factors: Vec<_> = (1..=roots).map(|root| format!("(x-{root})")).collect();
        let equation = factors.join("*") + "=0";
        solve(
            &[&equation],
            &["[0.4,3.7]"],
            &["--method", "miranda", "--stats"],
        )
        .stat("/boxes")
    };
    assert!(boxes(64) < 3 * boxes(4));
}

#[test]
fn every_method_has_statistics() {
    for method in ["auto", "miranda", "newton"] {
        let answer = solve(
            &["x^2+y^2=2", "y=x^2"],
            &["[-3,3]"],
            &["--method", method, "--stats"],
        );
        assert!(answer.stat("/boxes") > answer.stat("/depth"));
        assert!(
            answer.json["stats"]["smallest_width_log2"]
                .as_i64()
                .unwrap()
                < 3
        );
        assert!(answer.stat("/predicates/miranda/succeeded") >= 2);
        assert!(
            answer.stat("/predicates/range/tried") > answer.stat("/predicates/range/succeeded")
        );
    }
}

#[test]
fn bad_choices_are_refused() {
    let with = |more: &[&str]| refusal(&[&["solve", "--eq", "x=1", "--var", "x"], more].concat());
    assert!(with(&["--method", "secant"]).contains("auto, miranda, newton"));
    assert!(with(&["--jacobian", "strict"]).contains("needs the method miranda"));
}
