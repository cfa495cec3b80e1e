//! The note on an expression that is undefined on a part of the region.

use crate::{options, strings, value_at};
use miranda_model::{Input, read_system, undefined_parts};

fn notes(constraints: &[&str], variables: &[&str]) -> Vec<String> {
    undefined_parts(&read_system(&options(constraints, variables)).unwrap())
}

/// The coordinates that a note gives.
fn point(note: &str) -> Vec<f64> {
    let (_, rest) = note.split_once("as at ").expect(note);
    let (list, _) = rest.split_once(" (").unwrap();
    let value = |entry: &str| entry.split_once(" = ").unwrap().1.parse().unwrap();
    list.split(", ").map(value).collect()
}

#[test]
fn the_note_names_the_expression_and_a_point_of_its_gap() {
    for (expression, named, range, gap) in [
        ("x^(1/3) + 2", "x^(1/3)", "[-10,10]", -10.0..0.0),
        ("x^(1/3) + 2", "x^(1/3)", "[-oo,oo]", f64::MIN..0.0),
        ("1 + sqrt(x)", "sqrt(x)", "[-0.001,1]", -0.001..0.0),
        ("1 + sqrt(x)", "sqrt(x)", "[-1,1e8]", -1.0..0.0),
        (
            "sqrt(1e20 - x)",
            "sqrt(-x + 1e20)",
            "[0,oo]",
            1e20..f64::MAX,
        ),
        ("ln(x - 1e-9)", "ln(x - 1e-9)", "[0,1e-8]", 0.0..1e-9),
        (
            "sqrt((x-3)^2 - 0.001)",
            "sqrt((x - 3)^2 - 0.001)",
            "[0,10]",
            2.969..3.031,
        ),
        ("asin(x/1000)", "asin(0.001*x)", "[0,1010]", 1000.0..1010.0),
        ("acosh(x)", "acosh(x)", "[0,pi]", 0.0..1.0),
        ("atanh(x)", "atanh(x)", "[0,2]", 1.0..2.0),
        (
            "ln(sin(x))",
            "ln(sin(x))",
            "[1,4]",
            std::f64::consts::PI..4.0,
        ),
        ("1/max(x,0)", "1/max(x, 0)", "[-1,1]", -1.0..0.0),
        ("exp(ln(x))^x", "ln(x)", "[-1,1]", -1.0..0.0),
    ] {
        let notes = notes(&[&format!("{expression} = 0")], &[range]);
        let [note] = &notes[..] else {
            panic!("{expression}: {notes:?}");
        };
        assert!(
            note.starts_with(&format!("`{named}` is undefined")),
            "{note}"
        );
        assert!(gap.contains(&point(note)[0]), "{note}");
    }
}

#[test]
fn poles_edges_and_tiny_gaps_get_none() {
    for (expression, range) in [
        ("1/x - tan(x)", "[-5,5]"),
        ("1/abs(x)", "[-1,1]"),
        ("ln(abs(x))", "[-1,1]"),
        ("ln(x^2)", "[-oo,oo]"),
        ("ln(x) + sqrt(x) + asin(x)", "[0,1]"),
        ("sqrt(x - 0.1)", "[0.1,1]"),
        ("sqrt(x)", "[-1e-9,1]"),
        ("sqrt(x^2 - 1e-20)", "[-1,1]"),
        ("atan2(x, x^2)", "[-1,1]"),
        // In doubles these leave their domains.
        ("ln(exp(-x))", "[0,1e6]"),
        ("sqrt(1 - sin(x)^2 - cos(x)^2)", "[0,9]"),
    ] {
        let notes = notes(&[&format!("{expression} = 0")], &[range]);
        assert_eq!(notes, [""; 0], "{expression}");
    }
}

#[test]
fn the_point_meets_the_inequalities() {
    assert_eq!(notes(&["sqrt(x) = 1", "x >= 0"], &["[-4,4]"]), [""; 0]);
    let x = point(&notes(&["sqrt(x) = 1", "x > -0.1"], &["[-4,4]"])[0])[0];
    assert!(-0.1 < x && x < 0.0);
    assert_eq!(notes(&["x = 1", "ln(x) >= 0"], &["[-4,4]"]).len(), 1);
}

#[test]
fn the_point_has_each_variable_of_the_expression() {
    let input = Input {
        constants: strings(&["a in [0,1]"]),
        ..options(&["sqrt(1.8 + x - y - a) = 1", "x = y"], &["[0,1]"])
    };
    let statement = read_system(&input).unwrap();
    let point = point(&undefined_parts(&statement)[0]);
    assert!(point.len() == 3 && point.iter().all(|x| (0.0..1.0).contains(x)));
    assert!(value_at(&statement, &point).is_nan());
    let fixed = notes(&["sqrt(x) = y", "x = y"], &["x in [-pi,-pi]", "y"]);
    assert!(fixed[0].contains("on all of the region"));
}

#[test]
fn a_thousand_unknowns() {
    let system = |last: &str| {
        let chain = "for i=1:999; sqrt(x(i) + 2) = x(i+1); end";
        notes(&[chain, last], &["x[1000] in [0,1]"])
    };
    assert_eq!(system("x(1) = 0"), [""; 0]);
    assert!(system("ln(x(777) - 0.05) = 0")[0].contains("as at x(777) = 0.0"));
    let note = &system("sqrt(900 - sum(i=1:1000, x(i))) = 0")[0];
    assert!(
        note.contains("all of its variables are 0.9") && note.len() < 500,
        "{note}"
    );
}
