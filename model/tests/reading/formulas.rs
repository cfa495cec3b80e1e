//! The functions that the reader spells out in others have the right values, on the right domains.

use crate::{assert_same, file, names, options, read, refusal, strings, value_at};
use miranda_model::Input;

type OfOne = fn(f64) -> f64;

/// The value of an expression in x and y, or NaN where it is undefined.
fn value(expression: &str, point: [f64; 2]) -> f64 {
    let equation = format!("{expression} = 0");
    value_at(&read(&options(&[&equation, "x = y"], &["x", "y"])), &point)
}

#[track_caller]
fn assert_close(found: f64, expected: f64, what: &str) {
    let are_undefined = found.is_nan() && !expected.is_finite();
    let is_close = (found - expected).abs() < 1e-12 * expected.abs().max(1.0);
    assert!(are_undefined || is_close, "{what}: {found} for {expected}");
}

#[track_caller]
fn assert_same_expression(left: &str, right: &str) {
    let system = |expression| options(&[&format!("{expression} = y"), "x = y"], &["x", "y"]);
    assert_same(&system(left), &system(right));
}

#[test]
fn each_has_its_values() {
    let functions: &[(&str, OfOne)] = &[
        ("cbrt(x)", f64::cbrt),
        ("nthroot(x,5)", |u| u.abs().powf(0.2).copysign(u)),
        ("surd(x,-3)", |u| 1.0 / u.cbrt()),
        ("root(x,4)", |u| u.powf(0.25)),
        ("square(x)", |u| u * u),
        ("fabs(x)", f64::abs),
        ("exp2(x)", f64::exp2),
        ("exp10(x)", |u| 10f64.powf(u)),
        ("expm1(x)", f64::exp_m1),
        ("log2(x)", f64::log2),
        ("log10(x)", f64::log10),
        ("log(x,7)", |u| u.log(7.0)),
        ("log(7,x)", |u| if u > 0.0 { 7f64.log(u) } else { f64::NAN }),
        ("log1p(x)", f64::ln_1p),
        ("hypot(x,3,4)", |u| u.hypot(5.0)),
        ("cot(x)", |u| 1.0 / u.tan()),
        ("sec(x)", |u| 1.0 / u.cos()),
        ("csc(x)", |u| 1.0 / u.sin()),
        ("coth(x)", |u| 1.0 / u.tanh()),
        ("sech(x)", |u| 1.0 / u.cosh()),
        ("csch(x)", |u| 1.0 / u.sinh()),
        ("sind(x)", |u| u.to_radians().sin()),
        ("cosd(x)", |u| u.to_radians().cos()),
        ("tand(x)", |u| u.to_radians().tan()),
        ("cotd(x)", |u| 1.0 / u.to_radians().tan()),
        ("secd(x)", |u| 1.0 / u.to_radians().cos()),
        ("cscd(x)", |u| 1.0 / u.to_radians().sin()),
        ("asind(x)", |u| u.asin().to_degrees()),
        ("acosd(x)", |u| u.acos().to_degrees()),
        ("atand(x)", |u| u.atan().to_degrees()),
        ("atan2d(x,-2)", |u| u.atan2(-2.0).to_degrees()),
        ("sinpi(x)", |u| (180.0 * u).to_radians().sin()),
        ("cospi(x)", |u| (180.0 * u).to_radians().cos()),
        ("radians(x)", f64::to_radians),
        ("rad2deg(x)", f64::to_degrees),
        ("asec(x)", |u| u.recip().acos()),
        ("acsc(x)", |u| u.recip().asin()),
        ("arcsinh(x)", f64::asinh),
        ("ArcCosh(x)", f64::acosh),
        ("arctanh(x)", f64::atanh),
        ("arctan2(x,-2)", |u| u.atan2(-2.0)),
        ("acoth(x)", |u| 0.5 * ((u + 1.0) / (u - 1.0)).ln()),
        ("asech(x)", |u| ((1.0 + (1.0 - u * u).sqrt()) / u).ln()),
        ("acsch(x)", |u| u.recip().asinh()),
    ];
    for (call, function) in functions {
        for u in [-2.5, -1.0, -0.3, 0.0, 0.6, 1.0, 1.7] {
            assert_close(
                value(call, [u, 0.0]),
                function(u),
                &format!("{call} at {u}"),
            );
        }
    }
}

#[test]
fn a_cotangent_is_defined_where_the_tangent_is_not() {
    assert_eq!(value("cot(pi*x)", [0.5, 0.0]), 0.0);
    assert_eq!(value("cotd(x)", [90.0, 0.0]), 0.0);
    assert!(value("tand(x)", [90.0, 0.0]).is_nan());
}

#[test]
fn rational_values_are_exact() {
    for (call, exact) in [
        ("cbrt(-27/8)", "-3/2"),
        ("nthroot(-32,5)", "-2"),
        ("log10(0.001)", "-3"),
        ("log(81,3)", "4"),
        ("sind(-30)", "-1/2"),
        ("cosd(450)", "0"),
        ("cosd(120)", "-1/2"),
        ("hypot(3,4)", "5"),
    ] {
        assert_same_expression(call, exact);
    }
    for (call, cause) in [
        ("tand(90)", "division by zero"),
        ("log(x,1)", "base 1"),
        ("log(x,-2)", "ln is undefined"),
        ("nthroot(x,0)", "the degree"),
        ("nthroot(2,x)", "the degree"),
        ("nthroot(-4,2)", "negative number"),
    ] {
        refusal(&options(&[&format!("x = {call}")], &["x"]), cause);
    }
}

#[test]
fn a_derivative_agrees_with_a_difference_quotient() {
    let unary = "sqrt exp ln sin cos tan asin acos atan sinh cosh tanh asinh atanh abs cbrt cot";
    let calls = unary.split(' ').map(|name| format!("{name}(x*y + 0.1)"));
    let others = "acosh(2+x*y) x^y y^x x^(1/3) (x+y)^-3*x^2 min(x,y) max(x,y^2) min(y,2*x) \
        atan2(x,y) atan2(y,x^2) 2^x x/y";
    for expression in calls.chain(others.split_whitespace().map(String::from)) {
        let (x, y, step) = (0.5, 0.75, 1e-5);
        let rise = value(&expression, [x + step, y]) - value(&expression, [x - step, y]);
        let found = value(&format!("diff({expression}, x)"), [x, y]);
        assert!((found - rise / (2.0 * step)).abs() < 1e-7, "{expression}");
    }
}

#[test]
fn a_derivative_has_no_value_where_the_function_has_none() {
    for expression in [
        "ln(x)",
        "x + sqrt(y)",
        "acosh(x)",
        "atanh(x)",
        "0*sqrt(x) + x",
        "ln(y)",
    ] {
        let derivative = format!("diff({expression}, x)");
        assert!(value(&derivative, [-2.0, -1.0]).is_nan(), "{expression}");
    }
    assert!(value("diff(abs(x), x)", [0.0, 0.0]).is_nan());
    assert_eq!(value("diff(x^(3/2), x)", [0.0, 0.0]), 0.0);
}

#[test]
fn derivatives_of_higher_order_and_of_vectors() {
    assert_same_expression("diff(x^4*y, x, 2)", "12*x^2*y");
    assert_same_expression("diff(x^4*y^2, x, y)", "8*x^3*y");
    assert_same_expression("diff(diff(x^3, x), x)", "6*x");
    let gradient = file("Variables v[2]; Constraints diff(v(1)^2*v(2), v) = (1;2); end");
    let by_hand = file("Variables v[2]; Constraints 2*v(1)*v(2) = 1; v(1)^2 = 2; end");
    assert_same(&gradient, &by_hand);
    assert_same_expression("diff((x*y; y^2), (x; y))(1,2)", "x");
    refusal(&options(&["diff(x^2, 2*x) = 1"], &["x"]), "by an unknown");
    let partial = "Functions g(u,v) = diff(u*v, u); Variables x; Constraints g(x,x) == 1;";
    refusal(&file(partial), "own argument");
}

#[test]
fn a_name_of_the_users_hides_a_later_function() {
    let renamed = |input: &Input| {
        let mut statement = read(input);
        statement.variables[0].name.clear();
        statement
    };
    for name in [
        "sec", "diff", "root", "log10", "gamma", "sign", "round", "degrees",
    ] {
        let with = |name: &str| {
            [
                options(&[&format!("{name}^2 = 2")], &["[0,2]"]),
                options(&[&format!("{name}(1)^2 = 2")], &[name]),
                options(&[&format!("{name}[0]^2 = 2")], &[name]),
                file(&format!(
                    "Constants {name}[2] = (3;4); Variables x; Constraints x = {name}(2); end"
                )),
                file(&format!(
                    "Functions {name}(u) = u^2; Variables x; Constraints {name}(x) == 2;"
                )),
                file(&format!(
                    "Variables x; Constraints {name} = x^2; {name} = 2; end"
                )),
                options(&[&format!("x = 2 // {name}")], &["x"]),
            ]
        };
        for (own, plain) in with(name).iter().zip(&with("q")) {
            assert!(renamed(own) == renamed(plain), "{name}");
        }
    }
    let both = Input {
        constants: strings(&["sec = 60"]),
        ..options(&["sec(x) = sec"], &["x"])
    };
    assert_same(&both, &options(&["1/cos(x) = 60"], &["x"]));
    let notes = miranda_model::read(&both, None).unwrap().notes;
    assert!(notes[0].contains("`sec` is the function here"));
    assert_eq!(names(&read(&options(&["root = 1"], &[]))), ["root"]);
}
