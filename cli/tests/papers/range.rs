//! `miranda range`.

use crate::{Answer, answer, refusal, run};
use serde_json::{Value, json};
use std::f64::consts::{E, SQRT_2};

/// The solver's word must be the checker's.
pub fn range(expression: &str, ranges: &[&str], more: &[&str]) -> Answer {
    let mut arguments = vec!["range", expression];
    arguments.extend(ranges.iter().flat_map(|text| ["--var", text]));
    let answer = answer(&[&arguments, more].concat());
    let proved: Value = serde_json::from_str(&answer.proved.to_json()).unwrap();
    for field in ["min", "max", "undecided"] {
        assert_eq!(answer.json[field], proved[field], "{arguments:?}");
    }
    answer
}

pub fn numbers(list: &Value) -> Vec<f64> {
    let number = |text: &Value| text.as_str().unwrap().parse().unwrap();
    list.as_array().unwrap().iter().map(number).collect()
}

#[track_caller]
pub fn assert_tight(part: &Value, side: &str, value: f64) {
    let (ends, scale) = (numbers(&part[side]), value.abs().max(1.0));
    assert!(
        ends[0] - 1e-15 * scale <= value && value <= ends[1] + 1e-15 * scale,
        "{part}"
    );
    assert!(ends[1] - ends[0] <= 1e-12 * scale, "{part}");
    assert_eq!(part[format!("{side}_status")], "tight");
}

#[track_caller]
fn tight(expression: &str, ranges: &[&str], [min, max]: [f64; 2]) -> Value {
    let json = range(expression, ranges, &[]).json;
    assert_tight(&json, "min", min);
    assert_tight(&json, "max", max);
    assert_eq!(json["status"], "complete");
    json
}

#[test]
fn the_examples_of_emiris_and_fateman() {
    let cubic = tight("x^3-2*x^2-5*x+6", &["x in [0,1]"], [0.0, 6.0]);
    assert_eq!(cubic["naive"], json!(["-1", "7"]));
    assert_eq!(
        [&cubic["min_at"], &cubic["max_at"]],
        [&json!(["1"]), &json!(["0"])]
    );
    assert_eq!(cubic["defined"], "everywhere");
    let at = |x: f64| 2.0 * x * x.exp() - (x * x).cos();
    tight("2*x*exp(x)-cos(x^2)", &["x in [2,3]"], [at(2.0), at(3.0)]);
    let plane = tight(
        "x^2*y+x^2-3*x*y+2*y+5",
        &["x in [0,2]", "y in [-1,1]"],
        [3.0, 9.0],
    );
    assert_eq!(plane["naive"], json!(["-7", "21"]));
}

#[test]
fn the_table_shows_both_enclosures_and_the_places() {
    let output = run(&["range", "x^3-2*x^2-5*x+6", "--var", "x in [0,1]", "--check"]);
    let text = String::from_utf8(output.stdout).unwrap();
    for part in [
        "VERIFIED",
        "naive  [-1, 7]",
        ", 0] at x = 1",
        "max in [6, 6.0000000000",
    ] {
        assert!(text.contains(part), "{text}");
    }
}

#[test]
fn an_extremum_on_an_edge_is_found_with_its_place() {
    // Neither a corner, nor a critical point of a facet or of the interior.
    let json = tight(
        "x*y+x+2*z-z^3",
        &["[0,1]"],
        [0.0, 2.0 + (32.0f64 / 27.0).sqrt()],
    );
    let place = numbers(&json["max_at"]);
    assert_eq!(place[..2], [1.0, 1.0]);
    assert!((place[2] - (2.0f64 / 3.0).sqrt()).abs() < 1e-15);
}

#[test]
fn kinks_and_curves_of_extrema() {
    let json = tight(
        "abs(x-1/3)+abs(y-sqrt(2))",
        &["[0,2]"],
        [0.0, 5.0 / 3.0 + SQRT_2],
    );
    assert!((numbers(&json["min_at"])[1] - SQRT_2).abs() < 1e-12);
    tight("max(sin(x),cos(x))", &["[0,7]"], [-SQRT_2 / 2.0, 1.0]);
    tight(
        "(x^2+y^2-pi)^2",
        &["[-2,2]"],
        [0.0, (8.0 - std::f64::consts::PI).powi(2)],
    );
    tight("sin(x*y)", &["[1,3]"], [-1.0, 1.0]);
}

#[test]
fn polynomials_that_are_sums_of_squares() {
    tight("x^2-2*x*y+y^2", &["[-1,1]"], [0.0, 4.0]);
    tight(
        "1-x^4-y^4-2*x^2*y^2+6*x^2+6*y^2",
        &["[-2,2]"],
        [-15.0, 10.0],
    );
    tight(
        "sin(x)^2-2*y*sin(x)+y^2",
        &["x in [0,2]", "y in [0,3]"],
        [0.0, 9.0],
    );
    // The minimum has x0 at its end, and every later variable 1/2 above the one before.
    let chain = (1..10).map(|i| format!("x{i}^2+x{0}^2-2*x{i}*x{0}-x{i}+x{0}+1/4", i - 1));
    let chain = chain.collect::<Vec<_>>().join("+") + "+x0";
    assert_tight(&range(&chain, &["[1,9]"], &[]).json, "min", 1.0);
}

#[test]
fn trivial_expressions_and_regions() {
    tight("-x^2+x", &["[0,1]"], [0.0, 0.25]);
    tight("x", &["[0.1,pi]"], [0.1, std::f64::consts::PI]);
    tight("x-x", &["[0,1]"], [0.0, 0.0]);
    tight("x*y-y^2", &["x in [0.6,0.6]", "y in [0,1]"], [-0.4, 0.09]);
    tight("exp(1)", &[], [E, E]);
}

#[test]
fn a_bound_that_would_cost_too_much_is_said_to_be_wider() {
    let answer = range("max(sin(x)^2+cos(x)^2,x-28)", &["[0,30]"], &[]);
    assert!(answer.proved.is_complete());
    assert_eq!(
        [&answer.json["status"], &answer.json["min_status"]],
        ["partial", "wide"]
    );
    let ends = numbers(&answer.json["min"]);
    assert!(0.999999 < ends[0] && ends[0] < 1.0 && 1.0 <= ends[1]);
}

#[test]
fn the_tolerance_may_be_far_below_that_of_doubles() {
    let json = range("x-x^3", &["[0,1]"], &["--tolerance", "1e-40"]).json;
    assert_eq!(json["status"], "complete");
    // 2/√27
    for end in json["max"].as_array().unwrap() {
        assert!(
            end.as_str()
                .unwrap()
                .starts_with("0.384900179459750509672765853667971637098")
        );
    }
    let huge = range("exp(x)-x", &["[0,1000]"], &[]).json;
    assert_eq!(huge["status"], "complete");
    assert!(huge["max"][0].as_str().unwrap().starts_with("1.9700711140"));
}

#[test]
fn edges_of_the_domain() {
    assert_eq!(
        tight("sqrt(1-x^2)", &["[-1,1]"], [0.0, 1.0])["defined"],
        "everywhere"
    );
    let disc = tight(
        "sqrt(pi-x^2-y^2)",
        &["[-2,2]"],
        [0.0, std::f64::consts::PI.sqrt()],
    );
    assert_eq!(disc["defined"], "partly");
    let entropy = tight("x*ln(x)", &["[0,1]"], [-1.0 / E, 0.0]);
    assert_eq!(entropy["undefined_at"], json!(["0"]));
    let nowhere = range("sqrt(x-1)+ln(-x)", &["[-2,2]"], &[]);
    assert_eq!(nowhere.json["defined"], "nowhere");
    assert_eq!(nowhere.proved.ranges(), [None]);
}

#[test]
fn tails() {
    tight("x*exp(-x)", &["[0,oo]"], [0.0, 1.0 / E]);
    tight("x/(1+x^2)", &["x"], [-0.5, 0.5]);
    let parabola = range("x^2-x", &["x"], &[]).json;
    assert_tight(&parabola, "min", -0.25);
    assert_eq!(
        [&parabola["max"][1], &parabola["max_status"]],
        ["inf", "unbounded"]
    );
}

#[test]
fn poles() {
    for (expression, region) in [
        ("1/x", "[-1,2]"),
        ("tan(x)", "[0,2]"),
        ("1/(x-y^2)", "[0,2]"),
    ] {
        let json = range(expression, &[region], &[]).json;
        assert_eq!([&json["status"], &json["defined"]], ["partial", "partly"]);
        assert_eq!([&json["min"][0], &json["max"][1]], ["-inf", "inf"]);
        assert_eq!([&json["min_status"], &json["max_status"]], ["unbounded"; 2]);
    }
    let logarithm = range("ln(x)", &["[0,1]"], &[]).json;
    assert_eq!(logarithm["min_status"], "unbounded");
    assert_tight(&logarithm, "max", 0.0);
    // This one is bounded, though no rule shows it.
    let removable = range("(exp(x)-1)/x", &["[-1,1]"], &[]).json;
    assert_ne!(removable["min_status"], "unbounded");
}

#[test]
fn a_timeout_leaves_bounds_that_hold() {
    let json = range("x^2-x", &["[0,1]"], &["--timeout", "0"]).json;
    let (min, max) = (numbers(&json["min"]), numbers(&json["max"]));
    assert!(min[0] <= -0.25 && -0.25 <= min[1] && max[0] <= 0.0 && 0.0 <= max[1]);
    assert!(min[0].is_finite() && max[1].is_finite());
}

#[test]
fn bad_input_is_refused() {
    assert!(refusal(&["range", "x+", "--var", "[0,1]"]).contains("expression:1:"));
    assert!(refusal(&["range", "x+y", "--var", "x in [0,1]"]).contains("`y`"));
    for tolerance in ["0", "-1", "tight"] {
        let message = refusal(&["range", "x", "--var", "[0,1]", "--tolerance", tolerance]);
        assert!(message.contains("a tolerance is a positive number"));
    }
}
