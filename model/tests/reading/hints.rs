//! A hint never leads to another problem than the one that was typed.

use crate::{file, options, read, refusal};
use miranda_model::read_system;
use miranda_traces::Statement;

type OfOne = fn(f64) -> f64;
type OfTwo = fn(f64, f64) -> f64;

fn message(constraint: &str) -> String {
    let error = read_system(&options(&[constraint], &["x", "y"])).expect_err(constraint);
    error.to_string().lines().next().unwrap().to_owned()
}

#[test]
fn the_rewriting_of_a_function_has_its_values() {
    let functions: [(&str, OfOne); 36] = [
        ("cbrt", f64::cbrt),
        ("square", |u| u * u),
        ("fabs", f64::abs),
        ("exp2", f64::exp2),
        ("exp10", |u| 10f64.powf(u)),
        ("expm1", f64::exp_m1),
        ("log2", f64::log2),
        ("log10", f64::log10),
        ("log1p", f64::ln_1p),
        ("tg", f64::tan),
        ("cot", |u| 1.0 / u.tan()),
        ("sec", |u| 1.0 / u.cos()),
        ("csc", |u| 1.0 / u.sin()),
        ("coth", |u| 1.0 / u.tanh()),
        ("sech", |u| 1.0 / u.cosh()),
        ("csch", |u| 1.0 / u.sinh()),
        ("sind", |u| u.to_radians().sin()),
        ("cosd", |u| u.to_radians().cos()),
        ("tand", |u| u.to_radians().tan()),
        ("asind", |u| u.asin().to_degrees()),
        ("acosd", |u| u.acos().to_degrees()),
        ("atand", |u| u.atan().to_degrees()),
        ("sinpi", |u| (180.0 * u).to_radians().sin()),
        ("cospi", |u| (180.0 * u).to_radians().cos()),
        ("radians", f64::to_radians),
        ("rad2deg", f64::to_degrees),
        ("atn", f64::atan),
        ("asec", |u| u.recip().acos()),
        ("acsc", |u| u.recip().asin()),
        ("arcsinh", f64::asinh),
        ("ArcCosh", f64::acosh),
        ("arctanh", f64::atanh),
        ("acoth", |u| 0.5 * ((u + 1.0) / (u - 1.0)).ln()),
        ("asech", |u| ((1.0 + (1.0 - u * u).sqrt()) / u).ln()),
        ("acsch", |u| (1.0 / u + (1.0 / (u * u) + 1.0).sqrt()).ln()),
        ("absolute", f64::abs),
    ];
    for (name, function) in functions {
        let rewritten = rewriting(&format!("{name}(x) = 1"));
        for u in [-2.5, -0.3, 0.6, 1.7] {
            assert_close(crate::value_at(&rewritten, &[u, 0.0]), function(u), name);
        }
    }
    let pairs: [(&str, OfTwo); 5] = [
        ("hypot", f64::hypot),
        ("power", f64::powf),
        ("arctan2", f64::atan2),
        ("fmin", f64::min),
        ("maximum", f64::max),
    ];
    for (name, function) in pairs {
        let rewritten = rewriting(&format!("{name}(x, y) = 1"));
        let value = crate::value_at(&rewritten, &[0.7, -1.2]);
        assert_close(value, function(0.7, -1.2), name);
    }
}

/// The formula that the refusal offers, as the first equation of a system in u and v.
fn rewriting(constraint: &str) -> Statement {
    let message = message(constraint);
    let (_, formula) = message.split_once(") as ").expect(&message);
    read(&options(&[&format!("{formula} = 0"), "u = v"], &["u", "v"]))
}

#[track_caller]
fn assert_close(found: f64, expected: f64, name: &str) {
    let are_undefined = found.is_nan() && expected.is_nan();
    assert!(
        are_undefined || (found - expected).abs() < 1e-12,
        "{name}: {found} for {expected}"
    );
}

#[test]
fn a_name_that_is_only_close_to_ours_gets_no_suggestion() {
    let names = "mod erf sinc cis expi lg acot sn cn Si Ci mean tanpi log3 sqrt3 mix sub J0 logit";
    for name in names.split(' ') {
        let message = message(&format!("{name}(x) = 1"));
        assert!(message.ends_with(&format!("`{name}`")), "{message}");
    }
    for (typed, meant) in [("sqtr", "sqrt"), ("coss", "cos"), ("Tahn", "tanh")] {
        assert!(message(&format!("{typed}(x) = 1")).ends_with(&format!("mean `{meant}`?")));
    }
    for (declared, used) in [("x1", "x2"), ("beta", "zeta"), ("theta1", "theta2")] {
        let input = options(&[&format!("{declared} = {used}")], &[declared]);
        refusal(&input, "give it a range");
    }
}

#[test]
fn each_hint_fits_its_mistake() {
    for (constraint, hint) in [
        ("log(x,2) = 1", "to base b is ln(u)/ln(b)"),
        ("log(8,2) = x", "to base b is ln(u)/ln(b)"),
        ("atan(y,x) = 1", "the point (x,y) is atan2(y,x)"),
        ("sin(2*x+0,5) = 1", "decimals take a point, as in 1.5"),
        ("sqrt(x,3) = 1", "takes 1 argument, not 2"),
        ("np.sin(x) = 1", "`sin` without the name of its module"),
        ("x = math.pi", "`pi` without the name of its module"),
        ("x = math.e", "write exp(1)"),
        ("np.log10(x) = 1", "as ln(u)/ln(10)"),
        ("scipy.special.erf(x) = 1", "a name holds no point"),
        ("x.^2 = 1", "without a point"),
        ("x % 2 = 1", "(U+0025)"),
        ("sinx = 1", "as in sin(x)"),
        ("xy = 1", "as in x*y"),
        ("sin x = 1", "needs parentheses around its argument"),
        ("x mod 2 = 1", "the operator `mod`"),
        ("1 + 3x = 1", "`3*x`"),
        ("1/2x = 1", "between `2` and `x`"),
        ("x^2y = 1", "between `2` and `y`"),
        ("sin^2(x) = 1", "between `2` and `(`"),
        ("x = 1.5D0", "between `1.5` and `D0`"),
        ("x = 1d-3", "between `1` and `d`"),
        ("x = 10_000", "between `10` and `_000`"),
        ("x = 0x1F", "between `0` and `x1F`"),
        ("max(1,2 = x", "found `=`"),
        ("x = (-8)^(1/3)", "move the sign outside"),
        ("x = (-8)^(2/3)", "not a fixed integer"),
        ("x = (-4)^0.5", "not a fixed integer"),
    ] {
        let message = message(constraint);
        assert!(message.ends_with(hint), "{constraint}: {message}");
    }
}

#[test]
fn balanced_brackets_are_never_said_to_be_unclosed() {
    for constraint in [
        "2*(x > 1) = 1",
        "x = (y = 1)",
        "((x = 1))",
        "x = (1:3)",
        "x = 1 + (y in [0,1])",
        "x = (y # the rest)",
        "x = (y | 2)",
        "x = (y != 2)",
    ] {
        let message = message(constraint);
        assert!(!message.contains("never closed"), "{message}");
    }
    assert!(message("2*(x > 1) = 1").ends_with("found `>`"));
    let text = "Variables x; y; Constraints (x + 1 = 2;\n sin(y) = 0; end";
    refusal(&file(text), "1:29: this `(` is never closed");
}
