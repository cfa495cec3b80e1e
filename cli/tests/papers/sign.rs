//! `miranda sign`.

use crate::{answer, refusal, run};

#[test]
fn signs_are_proved_with_as_many_bits_as_they_need() {
    let cases = [
        ("exp(pi*sqrt(163))-262537412640768744", "negative"),
        ("-3+pi", "positive"),
        ("exp(1e-2000)-1", "positive"),
        ("-exp(exp(100))", "negative"),
        ("0.1+0.2-0.3", "zero"),
        ("sin(pi/6)-1/2", "zero"),
    ];
    for (expression, sign) in cases {
        let answer = answer(&["sign", expression]);
        assert_eq!(answer.json["sign"], sign, "{expression}");
        let value = answer.proved.ranges().remove(0).unwrap().min;
        let shown = match (&value.lower[..], &value.upper[..]) {
            ("0", "0") => "zero",
            (_, upper) if upper.starts_with('-') => "negative",
            (lower, _) if !lower.starts_with('-') && lower != "0" => "positive",
            _ => "undecided",
        };
        assert_eq!(shown, sign, "{expression}");
    }
}

#[test]
fn an_identity_proves_zero() {
    for expression in [
        "sqrt(2)^2-2",
        "sin(1)^2+cos(1)^2-1",
        "sqrt(2)*sqrt(3)-sqrt(6)",
        "exp(ln(2))-2",
        "exp(1)^2-exp(2)",
    ] {
        assert_eq!(run(&["sign", expression]).stdout, b"zero\n", "{expression}");
        assert_eq!(answer(&["sign", expression]).json["status"], "complete");
    }
}

#[test]
fn zero_is_not_guessed() {
    for expression in [
        "atan(2)+atan(1/2)-pi/2",
        "exp(1e-200)-1",
        "sqrt(sin(1)^2+cos(1)^2-1)+1",
    ] {
        let arguments = ["sign", expression, "--max-precision", "256"];
        let output = run(&arguments);
        assert_eq!(output.stdout, b"undecided\n", "{expression}");
        assert_eq!(output.status.code(), Some(3));
        assert_eq!(answer(&arguments).json["status"], "partial");
    }
}

#[test]
fn what_has_no_sign_is_refused() {
    assert!(refusal(&["sign", "sqrt(1-exp(1e-200))"]).contains("undefined"));
    assert!(refusal(&["sign", "[1,2]-1"]).contains("constant"));
    assert!(refusal(&["sign", "x"]).contains("`x`"));
}
