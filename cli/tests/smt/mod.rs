//! `miranda smt`, and `check --problem` on its certificates.

use super::{checked, json, text};
use std::{
    ffi::OsString,
    fs,
    io::Write,
    path::Path,
    process::{Command, Output, Stdio},
};

const DECLARATIONS: &str = "(declare-const x Real) (declare-const y Real) (declare-const p Bool)";

fn script(assertion: &str, requests: &str) -> String {
    format!("{DECLARATIONS}\n(assert {assertion})\n(check-sat)\n{requests}")
}

/// The script goes to standard input.
fn smt(script: &str, flags: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_miranda"));
    command.args(["smt", "-"]).args(flags).stdin(Stdio::piped());
    let command = command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let written = child.stdin.take().unwrap().write_all(script.as_bytes());
    written.unwrap();
    child.wait_with_output().unwrap()
}

/// The exit code of `check`, with the script in a file that only its content marks as one.
fn check(trace: &Path, script: &str) -> u8 {
    let problem = trace.with_file_name("problem");
    fs::write(&problem, script).unwrap();
    let arguments = [Path::new("check"), trace, Path::new("--problem"), &problem];
    miranda_check::internal::main(arguments.map(OsString::from))
}

#[track_caller]
fn assert_answers(answer: &str, assertions: &[&str]) {
    let folder = tempfile::tempdir().unwrap();
    let trace = folder.path().join("trace.bin");
    for assertion in assertions {
        let script = script(assertion, "");
        let output = smt(&script, &["-o", trace.to_str().unwrap()]);
        let found = (output.status.code(), text(&output.stdout).trim_end());
        assert_eq!(found, (Some(0), answer), "{assertion}");
        assert_eq!(checked(&trace).exists(), Some(answer == "sat"));
        assert!([0, 3].contains(&check(&trace, &script)), "{assertion}");
    }
}

#[test]
fn satisfiable_scripts_are_answered_and_checked() {
    let assertions = [
        "true",
        "(> real.pi 3)",
        "(= (* x x) 2)",
        "(and (< (+ (* x x) (* y y)) 1) (> (* x y) 0.49))",
        "(and (xor p (> x 1)) (=> p (> x 2)))",
        "(= (ite (> x 0) x (- x)) 3)",
        "(and (> x 0) (= (log x) (cos x)))",
        "(= (/ 1 0) 5)",
        "(= (/ x x) 2)",
        "(and (= y 0) (distinct (/ 1 y) (/ 2 y)))",
        "(< (sqrt x) 0)",
        "(> (asin x) 2)",
    ];
    assert_answers("sat", &assertions);
}

#[test]
fn unsatisfiable_scripts_are_answered_and_checked() {
    let assertions = [
        "false",
        "(< real.pi 3)",
        "(and p (not p))",
        "(<= 2 x 1)",
        "(and (< (+ (* x x) (* y y)) 1) (> (* x y) 0.51))",
        "(and (or (< x -1) (> x 1)) (< (* x x) 0.5))",
        "(< (ite (> x 0) x (- x)) 0)",
        "(and p (distinct (ite p y 1) y))",
        "(distinct (/ 1 0) (/ 1 0))",
        "(and (= x 1) (= y 0) (< (+ (/ x y) 1) (/ 1 0)))",
        "(and (>= x 0) (< (sqrt x) 0))",
        "(and (< (sqrt x) 0) (> (* x x x) 1))",
    ];
    assert_answers("unsat", &assertions);
}

#[test]
fn a_certificate_is_about_one_script_whatever_its_status_says() {
    let folder = tempfile::tempdir().unwrap();
    let trace = folder.path().join("trace.bin");
    let own = script("(< (* x x) -1)", "");
    let labelled = format!("(set-info :status sat) {own}");
    let output = smt(&labelled, &["-o", trace.to_str().unwrap()]);
    assert_eq!(text(&output.stdout), "unsat\n");
    assert_eq!(check(&trace, &own), 0);
    assert_eq!(check(&trace, &script("(< (* x x) 1)", "")), 1);
    assert_eq!(check(&trace, &format!("{own} (assert true)")), 2);
}

#[test]
fn a_model_is_exact_or_marked_as_an_enclosure() {
    let assertion = "(and (= (* 3 x) -1) p)";
    let output = smt(&script(assertion, "(get-value ((* 6 x) p))"), &[]);
    assert_eq!(
        text(&output.stdout),
        "sat\n(((* 6 x) (- 2.0))\n (p true))\n"
    );

    let script = script("(and (= (* y y) 2) (> y 0))", "(get-model)");
    let object = json(&smt(&script, &["--json"]));
    assert_eq!(object["answer"], "sat");
    assert_eq!(object["verified"], true);
    let end = |end: usize| -> f64 { object["model"]["y"][end].as_str().unwrap().parse().unwrap() };
    assert!((end(0)..=end(1)).contains(&2f64.sqrt()) && end(1) - end(0) < 1e-9);
    let model = object["responses"][0].as_str().unwrap();
    assert!(model.contains("(define-fun y () Real (interval 1.41421"));
}

#[test]
fn what_is_not_proved_is_unknown() {
    // This is Machin's formula, which no enclosure can confirm.
    let identity = "(= (+ (* 4 (atan (/ 1 5))) (- (atan (/ 1 239)))) (/ real.pi 4) (sin x))";
    let output = smt(&script(identity, "(get-model)"), &["--timeout", "0"]);
    let expected = "unknown\n(error \"there is no model, as the answer is not sat\")\n";
    let found = (output.status.code(), text(&output.stdout));
    assert_eq!(found, (Some(3), expected));
}

#[test]
fn a_refused_script_gets_no_answer() {
    let output = smt(&script("true", "(push 1)"), &[]);
    assert_eq!((output.status.code(), text(&output.stdout)), (Some(2), ""));
    assert!(text(&output.stderr).contains("<stdin>:4:2: not supported: `push`"));
    assert_eq!(smt(&"(".repeat(200_000), &[]).status.code(), Some(4));
}

#[test]
fn the_example_is_satisfiable() {
    let output = smt(include_str!("../../../examples/disc.smt2"), &[]);
    assert!(text(&output.stdout).starts_with("sat\n(\n  (define-fun x () Real "));
}
