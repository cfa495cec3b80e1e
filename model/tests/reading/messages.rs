//! A refusal names the place, the cause and the mend.

use crate::{file, named, options, refusal};

#[test]
fn the_line_is_shown_with_a_caret() {
    let error = refusal(
        &named(
            "arm.bch",
            "Variables\r\n θ;\r\nConstraints\r\n\tθ + sinn(θ) = 0;\r\nend",
        ),
        "sinn",
    );
    let expected = "arm.bch:4:6: there is no function or vector `sinn`; did you mean `sin`?\n     θ + sinn(θ) = 0;\n         ^";
    assert_eq!(error.to_string(), expected);
}

#[test]
fn a_long_line_is_shortened_and_made_harmless() {
    let terms = "x + ".repeat(1000);
    let text = refusal(
        &options(&[&format!("{terms}\u{1b}[2J\u{202E} {terms}")], &["x"]),
        "--eq:1:4001: ",
    )
    .to_string();
    assert!(
        text.len() < 400 && !text.contains(['\u{1b}', '\u{202E}']),
        "{text}"
    );
    let lines: Vec<&str> = text.lines().collect();
    assert_eq!(lines[1].find('\u{FFFD}'), lines[2].find('^'));
}

#[test]
fn mistakes_in_a_constraint() {
    for (constraint, cause) in [
        ("x = 1,5", "decimals with a point"),
        ("0,5*x = 1", "decimals with a point"),
        ("x = 1.000,5", "decimals with a point"),
        ("sin(0,5) = x", "decimals take a point"),
        ("x = (0,5)", "a decimal as 1.5"),
        ("x = 1 000", "side by side"),
        ("(x + 1 = 2", "never closed"),
        ("x + 1) = 2", "closes nothing"),
        ("e^x = 2", "exp(1)"),
        ("x = oo", "end of an interval"),
        ("x = 1/0", "division by zero"),
        ("x = 0^-1", "division by zero"),
        ("x = sqrt(-1)", "sqrt is undefined"),
        ("x = ln(3-pi)", "ln is undefined"),
        ("x = atanh(1)", "atanh is defined only"),
        ("x = asin(exp(0.1))", "asin is undefined"),
        ("x = (-8)^(1/3)", "negative number"),
        ("x = atan2(0,0)", "undefined"),
        ("trunc(x) = 1", "not supported: the function `trunc`"),
        ("x <= 0 -> x = 1", "not supported: conditional"),
        ("table({x},{1,2})", "not supported: `table`"),
        ("integer(x)", "not supported: `integer`"),
    ] {
        assert!(!refusal(&options(&[constraint], &["x"]), cause).is_limit());
    }
}

#[test]
fn mistakes_in_a_file() {
    for (text, cause) in [
        (" // nothing\n", "is empty"),
        ("Varaibles x; Constraints x=1;", "did you mean `Variables`?"),
        (
            "Variables x;\nConstrains\n x=1;",
            "2:1: there is no section `Constrains`; did you mean `Constraints`?",
        ),
        (
            "Variables theta; Constraints 1=thtea;",
            "did you mean `theta`?",
        ),
        (
            "Variables x; y; Constraints x=1\n y=2;",
            "`;` or an operator is missing",
        ),
        ("Variables x; x; Constraints x=1;", "`x` is declared twice"),
        (
            "Variables x[1]; \"x(1)\"; Constraints x(1)=1; \"x(1)\"=2;",
            "declared twice",
        ),
        ("Constants pi=3;", "reserved"),
        ("Constants a=1,5;", "decimals with a point"),
        ("Variables x in [0,5,1,5];", "decimals with a point"),
        ("Variables x in [2,1];", "range is empty"),
        ("Variables x in [pi,3.14159];", "range is empty"),
        ("Variables x in [oo,1];", "range is empty"),
        ("Variables x; y in [0,x];", "one real number"),
        (
            "Variables x; y; Constraints x=y; z=x^2; end",
            "`z` is not declared, so this defines it",
        ),
        (
            "Variables x[2]; Constraints x(0)=1;",
            "index 0 is outside 1 to 2",
        ),
        ("Variables x[2]; Constraints x*x=1;", "x'*y"),
        ("Variables x[2]; Constraints x=(1,2);", "transpose"),
        (
            "Variables x[2]; Constraints for i=1:2; x(i)=1;",
            "loop has no `end`",
        ),
        (
            "Variables x; Constraints x=1; end x=2;",
            "follows the last `end`",
        ),
        ("Variables x; /* open", "never ends"),
        (
            "Functions f(u) = f(u); Variables x; Constraints f(x)==1;",
            "calls itself",
        ),
        (
            "Variables\n n integer in [0,3];",
            "2:4: not supported: the integer variable `n`",
        ),
        ("Variables x in {1,2};", "not supported: sets"),
        ("Variables x; Minimize x;", "not supported: optimisation"),
        ("Variables x; Minimize -x;", "not supported: optimisation"),
        ("Variables x[2][2][2];", "not supported: arrays"),
        (
            "Variables x; Constraints x = 1 + #3ff0000000000000\n + 1; end",
            "not supported: hexadecimal",
        ),
    ] {
        assert!(!refusal(&file(text), cause).is_limit());
    }
}
