//! From a solution back to `get-model` and `get-value`.

use super::{DECLARATIONS, script};
use miranda_model::smt::Coordinate;

/// Each coordinate is a fraction, or two decimals with `..` between them.
fn responses(text: &str, solution: &[&str]) -> String {
    let coordinate = |text: &&str| match text.split_once("..") {
        Some((lower, upper)) => Coordinate::Between(lower.into(), upper.into()),
        None => Coordinate::Exact(text.parse().unwrap()),
    };
    let (script, solution) = (
        script(text),
        Vec::from_iter(solution.iter().map(coordinate)),
    );
    assert_eq!(script.statement().unknowns, solution.len());
    script.responses(Some(&solution)).join("\n")
}

fn values(assertion: &str, solution: &[&str], terms: &str) -> String {
    let text = format!("{DECLARATIONS}(assert {assertion}) (check-sat) (get-value ({terms}))");
    responses(&text, solution).replace('\n', "")
}

#[test]
fn a_model_has_the_scripts_own_symbols() {
    let text = "(declare-const |a b| Real) (declare-const idle Real) (declare-const r! Real)
        (declare-const |\u{1b}[2J| Bool) (declare-const off Bool)
        (assert (and (< |a b| 0) (= (* r! r!) 2e-6) |\u{1b}[2J| (= (/ |a b| 0) 5)))
        (echo \"before \"\"it\"\"\") (check-sat) (get-model) (get-info :name)";
    let expected = r#""before ""it"""
(
  (define-fun |a b| () Real (- (/ 1.0 3.0)))
  (define-fun idle () Real 0.0)
  (define-fun r! () Real (interval (- 0.001415) (- 0.001414)))
  (define-fun |\u{1b}[2J| () Bool true)
  (define-fun off () Bool false)
  ; (/ (- (/ 1.0 3.0)) 0.0) is 5.0
)
unsupported"#;
    let solution = ["-1/3", "-1.415e-3..-0.001414", "0.25..0.5", "5"];
    assert_eq!(responses(text, &solution), expected);
}

#[test]
fn without_a_solution_there_is_no_model() {
    let script = script("(check-sat) (get-model) (echo \"end\")");
    let error = "(error \"there is no model, as the answer is not sat\")";
    assert_eq!(script.responses(None), [error, "\"end\""]);
}

#[test]
fn terms_are_exact_where_the_solution_is() {
    assert_eq!(
        values(
            "(> x 0)",
            &["9/4"],
            "(sqrt x) (* ; twice\n 2  x) (< x 2) (ite p 1 (- 2))"
        ),
        "(((sqrt x) (/ 3.0 2.0)) ((* 2 x) (/ 9.0 2.0)) ((< x 2) false) ((ite p 1 (- 2)) (- 2.0)))"
    );
}

#[test]
fn what_is_not_known_exactly_is_never_printed_as_a_value() {
    assert_eq!(
        values(
            "(= (* x x) 2)",
            &["1.25..1.5"],
            "(* x x) (> x 1) (> x 1.4) (/ 1 (- x 1.4))"
        ),
        "(((* x x) (interval 1.5625 2.25)) ((> x 1) true) ((> x 1.4) (unknown)) \
         ((/ 1 (- x 1.4)) (unknown)))"
    );
    assert_eq!(
        values("true", &["0"], "real.pi"),
        "((real.pi (interval 3.1415926535897932384 3.1415926535897932385)))"
    );
}

#[test]
fn values_outside_a_domain_agree_with_the_solution() {
    assert_eq!(
        values(
            "(> (/ x y) 4)",
            &["1", "0", "5"],
            "(/ 1 0) (/ 2 0) (/ x y) (log 0)"
        ),
        "(((/ 1 0) 5.0) ((/ 2 0) 0.0) ((/ x y) 5.0) ((log 0) 0.0))"
    );
    assert_eq!(
        values("(> (/ x y) 4)", &["0.5..1.5", "0", "5"], "(/ 1 0) (/ 2 0)"),
        "(((/ 1 0) (unknown)) ((/ 2 0) 0.0))"
    );
}
