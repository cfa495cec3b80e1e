//! Division by zero, and other functions outside their domains.

use super::{asserting, holds};
use crate::names;

#[test]
fn a_quotient_by_zero_is_any_value() {
    let statement = asserting("(= (/ x y) z)");
    for (x, y, z, expected) in [
        (1.0, 0.0, 7.0, true),
        (0.0, 0.0, -3.0, true),
        (6.0, 2.0, 3.0, true),
        (6.0, 2.0, 4.0, false),
    ] {
        let point = [("x", x), ("y", y), ("z", z), ("quotient_1", z)];
        assert_eq!(holds(&statement, &point), expected, "{point:?}");
    }
    assert!(holds(&asserting("(= (/ x x) 2)"), &[("quotient_1", 2.0)]));
    assert!(holds(&asserting("(= (/ 0 0) 2)"), &[("quotient_1", 2.0)]));
}

#[test]
fn equal_arguments_have_equal_values_outside_the_domain() {
    for (left, right, unknown, outside, elsewhere) in [
        ("(/ x 0)", "(/ y z)", "quotient", 1.0, 2.0),
        ("(sqrt x)", "(sqrt y)", "sqrt", -1.0, -2.0),
        ("(log x)", "(log y)", "log", 0.0, -2.0),
        ("(asin x)", "(arcsin y)", "asin", 2.0, -2.0),
        ("(acos x)", "(acos y)", "acos", -2.0, 2.0),
        ("(acosh x)", "(acosh y)", "acosh", 0.5, 0.0),
        ("(atanh x)", "(atanh y)", "atanh", 1.0, -1.0),
        (
            "(cot (* x real.pi))",
            "(cot (* y real.pi))",
            "cot",
            0.0,
            2.0,
        ),
        (
            "(tan (* x real.pi))",
            "(tan (* y real.pi))",
            "tan",
            0.5,
            2.5,
        ),
        ("(pow x 0.5)", "(^ y 0.5)", "pow", -1.0, -2.0),
        ("(pow 0 x)", "(pow z y)", "pow", 0.0, -2.0),
    ] {
        let statement = asserting(&format!("(< {left} {right})"));
        let [first, second] = [1, 2].map(|number| format!("{unknown}_{number}"));
        let at = |y| [("x", outside), ("y", y), (&first, 5.0), (&second, 6.0)];
        assert!(holds(&statement, &at(elsewhere)), "{left}");
        assert!(!holds(&statement, &at(outside)), "{left}");
    }
}

#[test]
fn the_angle_of_the_origin_is_one_value() {
    let values = [("atan2_1", 9.0), ("atan2_2", 10.0)];
    assert!(holds(&asserting("(= (atan2 x y) 9)"), &values));
    assert!(!holds(&asserting("(< (atan2 x y) (atan2 y z))"), &values));
}

#[test]
fn inside_the_domain_only_the_principal_value_will_do() {
    for (term, unknown, x, principal, other) in [
        ("(sqrt x)", "sqrt_1", 4.0, 2.0, -2.0),
        ("(sqrt x)", "sqrt_1", 0.0, 0.0, 1.0),
        ("(log x)", "log_1", 1.0, 0.0, 1.0),
        ("(acos x)", "acos_1", 1.0, 0.0, 1.0),
        ("(pow -2 x)", "pow_1", 3.0, -8.0, 8.0),
        ("(pow -2 x)", "pow_1", -2.0, 0.25, -0.25),
        ("(pow 0 x)", "pow_1", 0.5, 0.0, 1.0),
        ("(pow x -2)", "pow_1", -2.0, 0.25, 4.0),
        ("(pow x 0)", "pow_1", -2.0, 1.0, 0.0),
        ("(pow x 1.5)", "pow_1", 4.0, 8.0, -8.0),
    ] {
        let statement = asserting(&format!("(< {term} 100)"));
        let holds_with = |value| holds(&statement, &[("x", x), (unknown, value)]);
        assert!(holds_with(principal) && !holds_with(other), "{term}");
    }
}

#[test]
fn a_function_is_its_own_node_only_where_the_assertions_keep_it_defined() {
    for (term, enough, too_little) in [
        ("(/ y x)", "(distinct x 0)", "(or (distinct x 0) (> y 0))"),
        ("(/ y x)", "(< x 0)", "(<= x 0)"),
        ("(/ 1 (- x y))", "(> (* 2 y) (* 2 x))", "(>= y x)"),
        ("(/ 1 (+ x (* y y)))", "(> x 0)", "(>= x 0)"),
        ("(/ 1 (* x y))", "(and (> x 1) (< y 0))", "(> x 1)"),
        ("(/ 1 (log x))", "(> x 1)", "(> x 0.5)"),
        ("(log (* x y))", "(> (* x y) 2)", "(> (* x y) -1)"),
        ("(sqrt (- 1 (* x x)))", "(<= -1 x 1)", "(<= -1 x 1.001)"),
        ("(sqrt (- x 0.1))", "(>= x 0.1)", "(not (> x 0.1))"),
        ("(asin (/ x 2))", "(<= -2 x 2)", "(<= -3 x 2)"),
        ("(atanh x)", "(< -1 x 1)", "(<= -1 x 1)"),
        ("(tan x)", "(<= -1.5 x 1.57)", "(<= -1.5 x 1.571)"),
        ("(cot x)", "(< 0 x 3.14)", "(< 0 x 3.142)"),
        ("(atan2 y x)", "(< x 0)", "(<= x 0)"),
        ("(pow x y)", "(> x 0)", "(>= x 0)"),
        ("(pow x y)", "(and (>= x 0) (> y 0))", "(> y 0)"),
        ("(pow x y)", "(> x 0)", "(and (< x 0) (= y 2))"),
    ] {
        let has_further_unknown = |condition| {
            let statement = asserting(&format!("(and (= z {term}) {condition})"));
            names(&statement).iter().any(|name| name.contains('_'))
        };
        assert!(!has_further_unknown(enough), "{term} {enough}");
        assert!(has_further_unknown(too_little), "{term} {too_little}");
    }
}

#[test]
fn a_condition_is_no_excuse_for_its_own_operands() {
    let statement = asserting("(> (sqrt x) 0)");
    assert!(holds(&statement, &[("x", -1.0), ("sqrt_1", 1.0)]));
}
