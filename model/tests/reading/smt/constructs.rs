//! What each construct means.

use super::{asserting, holds, script, statement};
use crate::names;
use miranda_model::print;
use miranda_model::smt::{Script, is_script};

#[test]
fn closed_terms_have_their_standard_values() {
    for term in [
        "true",
        "(not false)",
        "(and)",
        "(not (or))",
        "(=> false true false)",
        "(not (=> true true false))",
        "(xor true true true)",
        "(not (xor true false true))",
        "(= false false false)",
        "(not (= true true false))",
        "(distinct true false)",
        "(not (distinct true false true))",
        "(not (distinct 1 2 1))",
        "(ite false false true)",
        "(= (ite (< 1 2) 3 4) 3)",
        "(< 1 2 3)",
        "(not (< 1 3 2))",
        "(<= 1 1 2)",
        "(> 3 2 1)",
        "(not (> 2 2))",
        "(>= 2 2 1)",
        "(= (- 10 3 2) (+ 1 2 2) (- (- 5)) (/ 60 4 3) (* 2 5 0.5) (+ 5) (* 5))",
        "(= (+ 0.1 0.2) 0.3)",
        "(= -1.5 (- 1.5) -15e-1 (- +1.5) (* -3 .5) (/ -3. 2) -0.15E+1)",
        "(= (abs -2) (min 3 2 4) (max 1 2) (sqrt 4) (pow 8 (/ 1 3)) (^ 0.5 -1))",
        "(= (pow -2 3) -8)",
        "(= (exp 0) (cos 0) (cosh 0) (sec 0) (log (exp 1)) (tan (/ real.pi 4)) 1)",
        "(= (cot (/ real.pi 4)) (csc (/ real.pi 2)) (sin (/ real.pi 2)) 1)",
        "(= (* 2 (asin 1)) (arccos -1) (* 4 (atan 1)) (atan2 0 -1) (* 2 (arctan2 1 0)) real.pi)",
        "(= (sinh (asinh 2)) (cosh (arccosh 2)) (* 4 (tanh (arctanh 0.5))) 2)",
        "(let ((a 1)) (let ((a 2) (b a)) (and (= a 2) (= b 1))))",
        "(let ((a 1)) (and (let ((a true)) a) (= a 1)))",
        "(let ((x 3) (-1 4) (|let| 5)) (= (+ x -1 |let|) 12))",
        "(! (! true :named a :weight 3) :pattern ((f x)) :flag)",
        "(|and| |true| (|<| 1 2))",
    ] {
        assert!(holds(&asserting(term), &[]), "{term}");
        assert!(!holds(&asserting(&format!("(not {term})")), &[]), "{term}");
    }
}

#[test]
fn definitions_see_the_names_of_the_place_where_they_stand() {
    let statement = statement(
        "(define-fun shifted ((a Real)) Real (+ a x))
         (define-fun swapped ((a Real) (x Real)) Real (- (shifted x) a))
         (define-fun unless ((a Bool) (b Real)) Real (ite a 0 b))
         (define-const two Real 2)
         (define-fun three () Real (! (+ two 1) :named also))
         (assert (let ((x 100)) (= y (+ (swapped two x) (unless p three) also))))",
    );
    assert!(holds(&statement, &[("x", 7.0), ("y", 111.0)]));
    assert!(holds(&statement, &[("x", 7.0), ("y", 108.0), ("p", 1.0)]));
    assert!(!holds(&statement, &[("x", 7.0), ("y", 108.0)]));
}

#[test]
fn a_script_may_take_the_names_that_the_standard_leaves_free() {
    let statement = statement(
        "(declare-const exp Real) (define-fun max ((a Real) (b Real)) Real (* a b))
         (assert (= exp (max 2 3)))",
    );
    assert!(holds(&statement, &[("exp", 6.0)]));
    assert!(!holds(&statement, &[("exp", 3.0)]));
}

/// A change here changes digests, and with them which certificates `check --problem` accepts.
#[test]
fn bounds_become_ranges_and_atoms_share_their_nodes() {
    let statement = statement(
        "(assert (<= 0 x 5)) (assert (<= (* 2 x) 7)) (assert (> y 1)) (assert (> y 0))
         (assert (< (* x (+ 1 (* x y))) 3))
         (assert (<= z y)) (assert (>= (* 2 z) (* 2 y)))
         (assert (distinct x 1))
         (assert (or (> (* 2 x (+ 1 (* x y))) 6) (and p (= x 2))))",
    );
    let expected = "\
Variables
  x in [0, 3.5];
  y in [1, +oo];
  z in [-oo, +oo];
  p in [-1, 1];
Constraints
  y - z = 0;
  y - 1 > 0;
  -x*(x*y + 1) + 3 > 0;
  sign(x - 1)^2 - 1 >= 0;
  max(-sign(-x*(x*y + 1) + 3) - 1, min(sign(p) - 1, -sign(x - 2)^2)) >= 0;
end
";
    assert_eq!(print(&statement), expected);
}

#[test]
fn a_comparison_is_made_in_each_case_of_an_ite_unless_there_are_many() {
    assert_eq!(
        asserting("(< (* 2 (ite (> x 0) x (- y))) 1)"),
        asserting("(or (and (> x 0) (< (* 2 x) 1)) (and (<= x 0) (< (* -2 y) 1)))")
    );
    let steps = String::from_iter((0..40).map(|at| format!("(ite (> x {at}) 1 0)")));
    let counted = asserting(&format!("(= y (+ {steps}))"));
    assert_eq!(counted.equations().len(), 1);
    assert!(holds(&counted, &[("x", 7.0), ("y", 7.0)]));
    assert!(!holds(&counted, &[("x", 7.5), ("y", 7.0)]));
}

#[test]
fn bounds_that_leave_no_room_stay_constraints() {
    let empty = asserting("(<= 2 x 1)");
    assert!(!holds(&empty, &[("x", 1.0)]) && !holds(&empty, &[("x", 2.0)]));
    assert_eq!(empty.inequalities().len(), 2);
    assert_eq!(asserting("(<= 2 x 2)"), asserting("(= x 2)"));
    assert!(!holds(&asserting("(< 2 x 2)"), &[("x", 2.0)]));
}

#[test]
fn a_range_on_a_declaration_is_an_assertion() {
    assert_eq!(
        statement("(declare-fun w () Real [-1.5, (+ 1 1)])"),
        statement("(declare-const w Real) (assert (<= (- 1.5) w 2))")
    );
}

#[test]
fn a_script_without_unknowns_still_asks_something() {
    let empty = script("(check-sat)");
    assert_eq!(names(empty.statement()), ["unused"]);
    assert!(holds(empty.statement(), &[]));
    assert!(!holds(&asserting("false"), &[]));
}

#[test]
fn symbols_get_distinct_plain_names() {
    let long = "v".repeat(300);
    let symbols = ["|a b|", "a!b", "a_b_1", "||", "quotient_1", &long, "größe"];
    let declare = |symbol| format!("(declare-const {symbol} Real)");
    let text = format!(
        "{} (assert (= (/ 1 (+ {})) 2)) (check-sat)",
        String::from_iter(symbols.map(declare)),
        symbols.join(" ")
    );
    let shortened = format!("{}_5", &long[..48]);
    assert_eq!(
        names(script(&text).statement()),
        [
            "a_b_2",
            "a_b_3",
            "a_b_1",
            "_4",
            "quotient_1",
            &shortened,
            "größe",
            "quotient_1_6"
        ]
    );
}

#[test]
fn comments_strings_and_settings_change_nothing() {
    let plain = script("(declare-const x Real) (assert (> x 1)) (check-sat)");
    let text = "; (assert false) \u{2028} (assert false)
        (set-logic QF_NRA_ODE) (set-info :status unsat) (set-option :precision 0.001)
        (set-info :source |a ; \" (
        b|) (set-info :notes \"a \"\" ; | ) \\\") (set-info :flag) (set-info :list (#x1F :a (b)))
        (declare-const |x| Real)(assert(> x 1;)\n))(check-sat)(exit)(assert false) ' (";
    let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    for bytes in [
        text.into(),
        format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into(),
        text.replace('\n', "\r").into(),
        utf16(&format!("\u{FEFF}{text}")),
    ] {
        assert!(is_script("input", &bytes));
        let script = Script::read("input", &bytes).unwrap();
        assert_eq!(script.statement(), plain.statement());
    }
    assert!(is_script("EMPTY.SMT2", b""));
    assert!(!is_script("input", b"2\n(x - 1)*y;\nx - y;"));
    assert!(!is_script("input", b"(x - 1)^2 = 0"));
}

#[test]
fn deep_and_shared_terms_are_read() {
    let read = |term: String| {
        let text = format!("(declare-const x Real) (assert {term}) (check-sat)");
        Script::read("input", text.as_bytes()).unwrap()
    };
    let nested = |start: &str, core: &str, end: &str, depth: usize| {
        read(format!(
            "{}{core}{}",
            start.repeat(depth),
            end.repeat(depth)
        ))
    };
    let counted = nested("(let ((x (+ x 1))) ", "(= x 0)", ")", 20_000);
    assert!(holds(counted.statement(), &[("x", -20_000.0)]));
    let alternating = nested("(or (< x 0) (and (< x 9) ", "(= x 3)", "))", 5_000);
    assert!(holds(alternating.statement(), &[("x", 3.0)]));
    assert!(!holds(alternating.statement(), &[("x", 4.0)]));
    // Written out, this would have 2^200 parts.
    let doubled = nested("(let ((x (+ (sin x) (cos x)))) ", "(> x 1)", ")", 200);
    assert!(doubled.statement().nodes.len() < 1000);
}
