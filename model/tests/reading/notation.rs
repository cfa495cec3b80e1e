//! What has one meaning is read, however it is written. What has two gets both in its message.

use crate::{assert_same, file, names, options, read, refusal};
use miranda_model::Input;

fn system(constraint: &str) -> Input {
    options(&[constraint, "x = y"], &["x", "y"])
}

#[test]
fn one_meaning() {
    for (written, plain) in [
        ("3x", "3*x"),
        ("-3x^2", "-3*x^2"),
        ("2(x+1)", "2*(x+1)"),
        ("2 x y", "2*x*y"),
        ("2pi x/3", "2*pi*x/3"),
        ("1.5e3x", "1500*x"),
        ("1/2*3x", "1/2*3*x"),
        ("(x+1)(x-1)", "(x+1)*(x-1)"),
        ("(x+1)(x-1)^2", "(x+1)*(x-1)^2"),
        ("(x+1)(x-1)(y+2)²", "(x+1)*(x-1)*(y+2)^2"),
        ("((x+1)(x-1))^2", "((x+1)*(x-1))^2"),
        ("1/((x+1)(x-1))", "1/((x+1)*(x-1))"),
        ("1/(-(x+1)(x-1))", "-1/((x+1)*(x-1))"),
        ("sin(x)cos(y)", "sin(x)*cos(y)"),
        ("sin(x)(y+1)^2", "sin(x)*(y+1)^2"),
        ("(1/2)x", "x/2"),
        ("(x^2)y + x²y + x^2 y", "3*x^2*y"),
        ("x^(1/2)y", "sqrt(x)*y"),
        ("2|x|y", "2*abs(x)*y"),
        ("10_000x + 0.000_1", "10000*x + 0.0001"),
        ("np.sin(x) + math.pi + numpy.e", "sin(x) + pi + exp(1)"),
        (
            "2np.arctan2(y, x) + scipy.special.expm1(x)",
            "2*atan2(y,x) + exp(x) - 1",
        ),
        ("x.^2.*y./3", "x^2*y/3"),
        ("Sin[x] Cos[2 y] + Sqrt[Pi]", "sin(x)*cos(2*y) + sqrt(pi)"),
        ("Log[2, x] + Log[y]", "log2(x) + ln(y)"),
        ("ArcTan[x, y] + D[x^2, x]", "atan2(y,x) + 2*x"),
    ] {
        assert_same(
            &system(&format!("{written} = 7")),
            &system(&format!("{plain} = 7")),
        );
    }
}

#[test]
fn operators_with_a_point_work_entry_by_entry() {
    let vector = |constraint: &str| options(&[constraint], &["v[2]"]);
    for (written, plain) in [
        ("v.^2 = (1;2)", "v(1)^2 = 1; v(2)^2 = 2"),
        (
            "v.^2.*(3;4) = v./(5;6)",
            "3*v(1)^2 = v(1)/5; 4*v(2)^2 = v(2)/6",
        ),
        (
            "(2*v)(2)^2 = 1; v.'*v = 3",
            "4*v(2)^2 = 1; v(1)^2 + v(2)^2 = 3",
        ),
    ] {
        assert_same(&vector(written), &vector(plain));
    }
}

#[test]
fn two_meanings() {
    for (written, readings) in [
        ("1/2x", "`(1/2)*x` or `1/(2*x)`"),
        ("1 + y/2 x^2", "`(y/2)*x^2` or `y/(2*x^2)`"),
        ("1/2(x+1)", "`(1/2)*(x+1)` or `1/(2*(x+1))`"),
        (
            "1/sin(x)cos(x)",
            "`(1/sin(x))*cos(x)` or `1/(sin(x)*cos(x))`",
        ),
        ("x^2y", "`x^2*y` or `x^(2*y)`"),
        ("3x^-2y", "`x^-2*y` or `x^(-2*y)`"),
        ("2^x y", "`2^x*y` or `2^(x*y)`"),
        ("(x+1)^2(y+2)", "`(x+1)^2*(y+2)` or `(x+1)^(2*(y+2))`"),
        ("1/(x+1)(x-1)^2", "`(a/(b))*(c)` or `a/((b)*(c))`"),
        ("2^-(x+1)(x-1)", "`a^(b)*(c)` or `a^((b)*(c))`"),
        ("x.^2.^3", "`(a.^b).^c` or `a.^(b.^c)`"),
        ("1.5D0", "`1.5*D0` or `1.5e0`"),
        ("1d-3", "`1*d-3` or `1e-3`"),
        ("1.52(3)", "`1.52*(3)` or `1.52`"),
        ("f(x)", "for a product write `f*(...)`, and for a call"),
        ("y(x+1)", "for a product write `y*(...)`, and for a call"),
        ("acot(x)", "atan(1/u) or pi/2 - atan(u)"),
        ("log[2,x]", "programs disagree"),
    ] {
        refusal(&system(&format!("{written} = 7")), readings);
    }
}

#[test]
fn an_operand_that_starts_something_else_is_no_factor() {
    let plain = file("Variables x[2] in [0,9]; Constraints x(1) = 1; x(2) = 2; end");
    let in_one_line = "Variables x[2] in [0,9] tol 1e-3A; Constraints for i=1:2 x(i) = i end end";
    assert_same(&file(in_one_line), &plain);
    let lines = "Variables x; y; Constraints x - 1\n y - 2; end";
    refusal(&file(lines), "`;` or an operator is missing");
    refusal(&system("logit x = 1"), "an operator is missing");
}

#[test]
fn a_bare_expression_is_zero() {
    assert_same(
        &options(&["x^2 - 2, y - x"], &[]),
        &options(&["x^2 = 2", "y = x"], &[]),
    );
    assert_same(
        &file("Variables x; Constraints x^2 - 2; end"),
        &options(&["x^2 = 2"], &[]),
    );
    refusal(&options(&["x = 0,5*y"], &[]), "decimals with a point");
    refusal(&options(&["x = 1, 5"], &[]), "no constraint");
}

#[test]
fn chains_of_inequalities() {
    let with = |constraint| options(&["x^2 = 2", constraint], &["x"]);
    assert_same(&with("0 < x <= 5"), &with("x > 0; x <= 5"));
    assert_same(&with("5 >= 2*x > x > 0"), &with("5 >= 2*x; 2*x > x; x > 0"));
    assert_eq!(names(&read(&with("0 < x + [0,1] < 5"))), ["x", "interval1"]);
    for mixed in ["0 < x > 5", "0 < x = 5", "x = 1 = 2"] {
        refusal(&with(mixed), "one direction");
    }
}

#[test]
fn a_range_may_be_written_as_inequalities() {
    for (written, range, open_ends) in [
        ("0 <= x <= 5", "x in [0,5]", ""),
        ("5 > x >= 0", "x in [0,5]", "x < 5"),
        ("0 < x < 2pi", "x in [0,2*pi]", "x > 0; x < 2*pi"),
        ("x >= 1", "x in [1,oo]", ""),
        ("1 > x", "x in [-oo,1]", "x < 1"),
        ("0 < x < oo", "x in [0,oo]", "x > 0"),
    ] {
        let constraints = format!("x^2 = 2; {open_ends}");
        assert_same(
            &options(&["x^2 = 2"], &[written]),
            &options(&[&constraints], &[range]),
        );
    }
    refusal(&options(&["x = 1"], &["0 < 2*x < 1"]), "with --eq");
}

#[test]
fn an_unknown_with_no_range_has_the_whole_line() {
    assert_same(&options(&["x^2 = 4"], &[]), &options(&["x^2 = 4"], &["x"]));
    let partly = options(&["x = y", "x*y = 1"], &["x in [0,2]"]);
    let reading = miranda_model::read(&partly, None).unwrap();
    assert_eq!(names(&reading.statement), ["x", "y"]);
    assert!(reading.notes[0].starts_with("`y` has no --var"));
    refusal(&options(&["x^2 = a"], &["x"]), "`a` is not declared");
}

#[test]
fn msolve_files() {
    let plain = options(&["x^2 + y/2 = 1", "2*x*y = 3"], &["y", "x"]);
    for text in [
        "y,x\n0\nx^2+1/2*y-1,2*x*y-3\n",
        "\u{FEFF}y, x\r\n0\r\nx^2\r\n+1/2*y-1,\r\n2*x*y-3,\r\n",
    ] {
        assert_same(&file(text), &plain);
    }
    assert_eq!(
        names(&read(&file("i,pi,end\n0\ni-1,pi-2,end-3"))),
        ["i", "pi", "end"]
    );
    refusal(
        &file("x\n65521\nx^2-1"),
        "2:1: not supported: a finite field",
    );
    refusal(&file("x\n0\nx^2-y"), "`y` is not declared");
}
