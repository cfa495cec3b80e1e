//! The special functions, and the functions with jumps.

use super::{assert_same, options, read, refusal, value_at};
use miranda_traces::{Function, Node};

fn values(formula: &str, points: &[f64]) -> Vec<f64> {
    let statement = read(&options(&[&format!("{formula} = 0")], &["x"]));
    assert_eq!(statement.version(), 2);
    points.iter().map(|&x| value_at(&statement, &[x])).collect()
}

#[test]
fn roundings_have_their_usual_values() {
    let points = [-2.5, -1.0, -0.25, 0.0, 0.5, 1.75];
    assert_eq!(values("floor(x)", &points), points.map(f64::floor));
    assert_eq!(values("ceil(x)", &points), points.map(f64::ceil));
    assert_eq!(values("round(x)", &points), points.map(f64::round));
    assert_eq!(
        values("sign(x)", &points),
        [-1.0, -1.0, -1.0, 0.0, 1.0, 1.0]
    );
    assert_eq!(
        values("mod(x,2)", &points),
        points.map(|x| x.rem_euclid(2.0))
    );
    assert_eq!(values("mod(x,-2)", &[0.5, -0.5]), [-1.5, -0.5]);
}

#[test]
fn a_condition_chooses_the_branch() {
    for (condition, expected) in [
        ("x < 1", [1, 0, 0]),
        ("x <= 1", [1, 1, 0]),
        ("x == 1", [0, 1, 0]),
        ("x != 1", [1, 0, 1]),
        ("x >= 1", [0, 1, 1]),
        ("x > 1", [0, 0, 1]),
        ("0 < x <= 1", [0, 1, 0]),
        ("(x - 1)*2 < 0 or not (x < 2)", [1, 0, 1]),
        ("(x < 1 or x > 1) and (x > 0)", [0, 0, 1]),
        ("x > 0 and 1/x < 1", [0, 0, 1]),
        ("(if(x < 1, 5, x) > 1)", [1, 0, 1]),
    ] {
        let found = values(&format!("if({condition}, 1, 0)"), &[0.0, 1.0, 2.0]);
        assert_eq!(found, expected.map(f64::from), "{condition}");
    }
}

#[test]
fn only_the_branch_that_is_taken_must_be_defined() {
    for partial in [
        "ln(x)",
        "sqrt(x)",
        "1/(x+4)",
        "acosh(x)",
        "asin(x)",
        "x^x",
        "atan2(x+4,0)",
    ] {
        let found = values(
            &format!("if(x > 0, if(x < 9, {partial}, 1), 7)"),
            &[-4.0, 9.0],
        );
        assert_eq!(found, [7.0, 1.0], "{partial}");
    }
    assert!(values("if(x > 0, ln(x - 2), 7)", &[1.0])[0].is_nan());
    assert!(values("if(ln(x) > 0, 1, 0)", &[-1.0])[0].is_nan());
}

#[test]
fn a_constant_that_may_be_undefined_is_guarded_too() {
    let statement = read(&options(
        &["if(x > 0, x - 1, sqrt(erf(1) - 1)) = 0"],
        &["x"],
    ));
    let mut varies = Vec::new();
    for node in &statement.nodes {
        let is_variable = *node == Node::Variable;
        varies.push(is_variable || node.operands().iter().any(|&operand| varies[operand]));
    }
    let is_root = |node: &Node| matches!(node, Node::Unary(Function::Sqrt, _));
    assert!(varies[statement.nodes.iter().position(is_root).unwrap()]);
}

#[test]
fn constants_and_orders_fold() {
    for (written, meant) in [
        ("if(pi > 3, x, ln(-1))", "x"),
        (
            "x + mod(7,3) + round(-2.5) + ceil(0.1) + gamma(5)",
            "x + 23",
        ),
        (
            "besselj(-3,x) + besselk(-3,x)",
            "besselk(3,x) - besselj(3,x)",
        ),
        ("diff(bessely(0,x),x)", "-bessely(1,x)"),
        ("diff(besselk(2,x),x)", "-(besselk(1,x) + besselk(3,x))/2"),
        ("diff(airyai(x),x,2)", "x*airyai(x)"),
        (
            "diff(gamma(x) + erfc(x),x)",
            "gamma(x)*digamma(x) - 2*exp(-x^2)/sqrt(pi)",
        ),
        (
            "scipy.special.gammaln(x) + np.where(x > 0, x, 1)",
            "lgamma(x) + if(x > 0, x, 1)",
        ),
    ] {
        let equation = |side: &str| options(&[&format!("{side} = 1")], &["x"]);
        assert_same(&equation(written), &equation(meant));
    }
}

#[test]
fn mistakes_are_named() {
    for (formula, cause) in [
        ("besselj(0.5,x)", "a fixed integer"),
        ("besselj(x,1)", "a fixed integer"),
        ("besseli(1001,x)", "up to 1000"),
        ("x + gamma(-2)", "gamma is undefined"),
        ("x + lambertw(-0.37)", "lambertw is undefined"),
        ("x + ellipk(1)", "ellipk is undefined"),
        ("if(x, 1, 2)", "is a comparison"),
        ("if(x < 1, 2)", "takes 3 arguments"),
        ("diff(floor(x),x)", "differentiate each piece"),
        (
            "diff(if(erf(1) > 0, x^2, abs(x)),x)",
            "differentiate each piece",
        ),
        ("sympy.jn(0,x)", "`sympy.jn`"),
        ("Math.round(x)", "`Math.round`"),
        ("Round[x]", "Round"),
        ("diff(digamma(x),x)", "`diff` of digamma"),
    ] {
        refusal(&options(&[&format!("{formula} = 1")], &["x"]), cause);
    }
}
