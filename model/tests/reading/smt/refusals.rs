//! What is wrong, unsupported, or over a limit.

use super::DECLARATIONS;
use miranda_model::{Error, smt::Script};

#[track_caller]
fn refusal(text: &str, cause: &str) -> Error {
    let error = Script::read("input", text.as_bytes()).err().expect(cause);
    let message = error.to_string();
    assert!(message.contains(cause), "no `{cause}` in\n{message}");
    error
}

#[test]
fn each_refusal_names_its_cause_and_its_place() {
    for (commands, column, cause) in [
        (
            "(assert (forall ((a Real)) p))",
            10,
            "quantifiers (`forall`)",
        ),
        (
            "(assert (exists ((a Real)) p))",
            10,
            "quantifiers (`exists`)",
        ),
        ("(declare-const n Int)", 18, "integers (the sort `Int`)"),
        ("(define-fun f ((n Int)) Real 1)", 19, "integers"),
        ("(assert (= (mod x 2) 0))", 13, "integers (`mod`)"),
        ("(assert (is_int x))", 10, "integers (`is_int`)"),
        (
            "(declare-const v (_ BitVec 8))",
            18,
            "the sort `(_ BitVec 8)`",
        ),
        ("(declare-fun f (Real) Real)", 14, "uninterpreted functions"),
        ("(set-logic QF_NIA)", 12, "the logic `QF_NIA`"),
        ("(push 1)", 2, "not supported: `push`"),
        ("(pop 1)", 2, "not supported: `pop`"),
        ("(reset)", 2, "not supported: `reset`"),
        ("(check-sat-assuming (p))", 2, "`check-sat-assuming`"),
        ("(declare-sort U 0)", 2, "not supported: `declare-sort`"),
        ("(define-fun-rec f () Real 1)", 2, "recursive functions"),
        ("(minimize x)", 2, "not supported: `minimize`"),
        ("(get-unsat-core)", 2, "not supported: `get-unsat-core`"),
        ("(asert p)", 2, "`asert` is no command"),
        ("(assert (= x #x1F))", 14, "bit vectors"),
        ("(assert (= x \"1\"))", 14, "strings"),
        ("(assert ((_ divisible 2) x))", 10, "indexed symbols"),
        ("(assert (as p Bool))", 10, "not supported: `as`"),
        ("(check-sat) (check-sat)", 14, "a second `check-sat`"),
        ("(check-sat) (assert p)", 14, "`assert` after `check-sat`"),
        (
            "(check-sat) (declare-const w Real [1, 0])",
            14,
            "after `check-sat`",
        ),
        ("(get-model)", 2, "must come after `check-sat`"),
        ("(exit)", 7, "ends without `(check-sat)`"),
        ("(assert x)", 9, "sort Bool, but this has sort Real"),
        ("(assert (= x p))", 14, "sort Real, but this has sort Bool"),
        ("(assert (ite p q x))", 18, "sort Bool"),
        ("(define-fun f () Real p)", 23, "sort Real"),
        (
            "(define-const b Bool p) (assert (b q))",
            34,
            "takes 0 arguments",
        ),
        (
            "(assert (not p q))",
            10,
            "`not` takes 1 argument, but has 2",
        ),
        ("(assert (< x))", 10, "takes 2 arguments or more, but has 1"),
        ("(assert (p))", 9, "a function with its arguments"),
        ("(assert (< w 1))", 12, "`w` is not declared"),
        ("(assert (< X pi))", 12, "did you mean `x`?"),
        ("(assert (< x pi))", 14, "π is `real.pi`"),
        ("(define-fun f () Real (+ f 1))", 26, "`f` is not declared"),
        (
            "(assert (and (let ((a p)) a) a))",
            30,
            "`a` is not declared",
        ),
        ("(assert (let ((a p) (a q)) a))", 22, "stands twice"),
        ("(assert (let (a p) a))", 15, "expected `(name term)`"),
        ("(declare-const |x| Real)", 16, "`x` is declared twice"),
        ("(declare-const and Real)", 16, "already has a meaning"),
        ("(declare-const let Real)", 16, "expected a symbol"),
        (
            "(define-fun f ((a Bool)) Bool (! a :named b))",
            43,
            "parameters",
        ),
        ("(assert (! p q))", 14, "expected an attribute"),
        ("(assert (< x 1.2.3))", 14, "expected a decimal number"),
        ("(assert (< x 0x1.8p1))", 14, "expected a decimal number"),
        ("(assert p q)", 1, "expected `(assert term)`"),
        ("assert", 1, "expected a command"),
        ("(assert (and p", 1, "`(` is never closed"),
        ("(assert p))", 11, "`)` closes nothing"),
        ("(assert |p\\| q|)", 9, "ends in a backslash"),
        ("(assert |p)", 9, "`|` is never closed"),
        ("(echo \"a\"\")", 7, "`\"` is never closed"),
        ("(assert (< x \u{2212}1))", 14, "U+2212"),
        ("(assert \u{1b}p)", 9, "U+001B"),
    ] {
        let error = refusal(&format!("{DECLARATIONS}{commands}\n(check-sat)"), cause);
        let message = error.to_string();
        let place = format!("input:3:{column}: ");
        assert!(message.starts_with(&place), "not at {place}\n{message}");
        assert!(!error.is_limit() && !message.contains('\u{1b}'));
    }
    refusal("", "ends without `(check-sat)`");
}

#[test]
fn the_other_readers_point_to_the_command() {
    crate::refusal(&crate::file("; a\n(check-sat)"), "`miranda smt`");
}

#[test]
fn what_would_blow_up_is_over_a_limit() {
    let numbered = |count, part: &dyn Fn(usize) -> String| String::from_iter((0..count).map(part));
    let tower = numbered(40, &|n| {
        format!("(define-fun f{} ((a Real)) Real (f{n} (f{n} a)))", n + 1)
    });
    let squares = "(let ((x (* x x))) ".repeat(40) + "(> x 0)" + &")".repeat(40);
    for (commands, cause) in [
        ("(".repeat(100_001), "nest more than 100000 deep"),
        (
            format!(
                "(define-fun f0 ((a Real)) Real (+ {})) {tower}",
                "a ".repeat(1000)
            ),
            "expanding the script's terms",
        ),
        (format!("(assert {squares})"), "an integer exponent"),
        (format!("(assert (let ((x 3)) {squares}))"), "bits"),
        ("(assert (< x 1e999999999))".to_owned(), "bits"),
        (" ".repeat(16 << 20), "larger than 16 MiB"),
    ] {
        let text = format!("{DECLARATIONS}{commands}(check-sat)");
        assert!(refusal(&text, cause).is_limit(), "{cause}");
    }
}
