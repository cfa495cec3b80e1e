//! Multiple roots, edges, poles and tails of functions that are no polynomials.

use super::*;
use miranda_tests::random::Dice;

/// The solution of cos x = x.
fn fixed_point() -> Float {
    let newton = |x: Float| (x.clone().cos() - &x) / (x.clone().sin() + 1u32) + x;
    (0..14).fold(number("0.74"), |x, _| newton(x))
}

#[test]
fn powers_products_and_absolute_values_of_anything() {
    for equation in [
        "(cos(x) - x)^2 = 0",
        "abs(cos(x) - x) = 0",
        "(cos(x) - x)^3*(exp(x) + 1) = 0",
    ] {
        exactly(equation, "[-5, 5]", &[[fixed_point()]]);
    }
    exactly("x*tan(x) = 0", "[-1, 4]", &[[n(0)], [pi()]]);
    exactly("sin(pi*x)^2 = 0", "[0, 2]", &[[n(0)], [n(1)], [n(2)]]);
    exactly(
        "(exp(x) - 2)^2 = 0; abs(x + y) = 0",
        "[-3, 3]",
        &[[n(2).ln(), -n(2).ln()]],
    );
}

#[test]
fn double_roots_that_nearly_meet_stay_apart() {
    let roots = [[n(2).ln()], [(number("1e-30") + 2u32).ln()]];
    exactly(
        "(exp(x) - 2)^2*(exp(x) - 2 - 1e-30)^2 = 0",
        "[0, 1]",
        &roots,
    );
}

#[test]
fn sine_and_cosine_at_their_extremes() {
    exactly("sin(x) = 1", "[0, 10]", &[[pi() / 2], [pi() * 5 / 2]]);
    exactly("cos(x^2) = -1", "[0, 2]", &[[pi().sqrt()]]);
    exactly(
        "3*sin(x) + 4*cos(x) = 5",
        "[0, 3]",
        &[[(n(3) / 4u32).atan()]],
    );
    exactly("sin(x) + cos(x) = sqrt(2)", "[0, 3]", &[[pi() / 4]]);
    exactly("cos(2*x) + 4*cos(x) + 3 = 0", "[0, 6]", &[[pi()]]);
    exactly("sin(x) = 1; cos(y) = -1", "[0, 4]", &[[pi() / 2, pi()]]);
    let stretched_arm = "2*cos(a) + cos(a + b) = 1.8; 2*sin(a) + sin(a + b) = 2.4";
    exactly(stretched_arm, "[-3, 3]", &[[(n(4) / 3u32).atan(), n(0)]]);
}

#[test]
fn multiple_roots_at_exact_points() {
    for equation in [
        "sin(x) = x",
        "exp(x) = 1 + x",
        "cos(x) = 1 - x^2/2",
        "2^x = 1 + x*ln(2)",
    ] {
        exactly(equation, "[-3, 3]", &[[n(0)]]);
    }
    for equation in [
        "ln(x) = x - 1",
        "x^x = x",
        "exp(x) = exp(1)*x",
        "sqrt(x) = (x + 1)/2",
    ] {
        exactly(equation, "[0.5, 3]", &[[n(1)]]);
    }
    exactly("sin(x) + x = pi", "[0, 6]", &[[pi()]]);
    exactly(
        "y = cos(x); x^2 + y^2 = 1",
        "x in [-3, 3]; y in [-3, 3]",
        &[[n(0), n(1)]],
    );
}

#[test]
fn roots_on_kinks_and_on_the_edges_of_domains() {
    exactly("abs(x) + x/2 = 0", "[-1, 1]", &[[n(0)]]);
    exactly("max(x, 2*sin(x)) = 0", "[-1, 1]", &[[n(0)]]);
    exactly("sqrt(x) + x = 0", "[-1, 1]", &[[n(0)]]);
    exactly("sqrt(2 - x^2) = 0", "x", &[[-n(2).sqrt()], [n(2).sqrt()]]);
    exactly("sqrt(sin(x)) = 0", "[-1, 4]", &[[n(0)], [pi()]]);
    for equation in ["asin(x) = pi/2", "acos(x) = 0", "acosh(x) = 0"] {
        exactly(equation, "[-2, 2]", &[[n(1)]]);
    }
    exactly("x = 1; y = asin(x)", "[-3, 3]", &[[n(1), pi() / 2]]);
    exactly("acos(x/3) = pi", "x", &[[n(-3)]]);
    exactly("2*asin(x) + pi = 0", "x", &[[n(-1)]]);
}

#[test]
fn roots_on_the_edge_of_the_region_are_inside() {
    exactly("x^2 = 2", "[0, sqrt(2)]", &[[n(2).sqrt()]]);
    exactly("sin(x) = 0", "[0, pi]", &[[n(0)], [pi()]]);
    exactly("sin(x) = sin(1)", "[1, 2]", &[[n(1)]]);
    exactly(
        "x*exp(y) = 0; y^2 + sin(x) = 2",
        "[0, 3]",
        &[[n(0), n(2).sqrt()]],
    );
}

#[test]
fn a_strict_inequality_excludes_a_zero() {
    none("cos(x)*cosh(x) = 1; x > 0", "[0, 4]");
    none("x^2 = 2; x^2 < 2", "[0, 3]");
    exactly("sin(x) = 0; x > 0; x < 2*pi", "[0, 7]", &[[pi()]]);
}

#[test]
fn poles_and_removable_points_hold_no_root() {
    for equation in [
        "x + 0/x = 0",
        "sin(x)/x = 1",
        "(exp(x) - 1)/x = 1",
        "1/x = 1/tan(x)",
    ] {
        none(equation, "[-1, 1]");
    }
    exactly("(x - 2)*(x - 1)^2/(x - 1) = 0", "[-3, 3]", &[[n(2)]]);
    none("tan(x)*cos(x) = 1", "[0, 2]");
}

#[test]
fn the_five_lagrange_points_lie_between_two_poles() {
    let [first, second] = ["((x + 0.25)^2 + y^2)^1.5", "((x - 0.75)^2 + y^2)^1.5"];
    let equations = format!(
        "x = 0.75*(x + 0.25)/{first} + 0.25*(x - 0.75)/{second}; y = 0.75*y/{first} + 0.25*y/{second}"
    );
    let report = solved(&equations, "[-2, 2]");
    assert!(
        report.is_complete() && report.roots().len() == 5,
        "{report}"
    );
    let triangle = [number("0.25"), n(3).sqrt() / 2];
    assert!(
        report
            .roots()
            .iter()
            .any(|root| holds(&root.bounds, &triangle))
    );
}

#[test]
fn tails_whose_leading_terms_cancel() {
    for equation in [
        "sqrt(x^2 + x) - x = 0.5",
        "x*sin(1/x) = 1",
        "atan(x) = pi/2",
        "ln(x + 1) = ln(x)",
    ] {
        none(equation, "[1, +oo]");
    }
    exactly(
        "ln(x + 1) - ln(x) = 1",
        "x",
        &[[(n(1).exp() - 1u32).recip()]],
    );
}

#[test]
fn exponentials_of_different_rates() {
    let root = |sign: i32| [((n(5).sqrt() * sign + 3u32) / 2u32).ln()];
    exactly("exp(2*x) - 3*exp(x) + 1 = 0", "x", &[root(-1), root(1)]);
    exactly("exp(2*x) - 4*exp(x) + 4 = 0", "x", &[[n(2).ln()]]);
    exactly("2^x + 3^x = 5^x", "x", &[[n(1)]]);
    exactly("cosh(x) - sinh(x) = 2", "x", &[[-n(2).ln()]]);
}

#[test]
fn more_equations_than_unknowns() {
    exactly("exp(x) = 2; exp(2*x) = 4", "[0, 3]", &[[n(2).ln()]]);
    exactly("sin(x) = 0; cos(x) = -1", "[0, 6]", &[[pi()]]);
    none("exp(x) = 2; sin(x) = 0.5", "[0, 3]");
}

/// Each bowl is 0 at u = 0 and positive beside it, so a level just above 0 is met twice.
#[test]
fn a_planted_double_root_is_told_from_its_near_misses() {
    let bowls = [
        "exp(U) - 1 - U",
        "cosh(U) - 1",
        "1 - cos(U)",
        "U - ln(1 + U)",
        "U*atan(U)",
        "abs(sin(U))",
    ];
    let dice = &mut Dice::new(13);
    for bowl in bowls {
        let (numerator, denominator) = (dice.below(41) as i32 - 20, 1 + dice.below(9) as i32);
        let centre = format!("({numerator}/{denominator})");
        let bowl = bowl.replace('U', &format!("({}*(x - {centre}))", dice.pick(&[1, -2, 3])));
        let range = format!("[{centre} - 0.2, {centre} + 0.3]");
        let level = format!("1e-{}", 10 + dice.below(40));

        exactly(
            &format!("{bowl} = 0"),
            &range,
            &[[n(numerator) / denominator]],
        );
        none(&format!("{bowl} = -{level}"), &range);
        let two = solved(&format!("{bowl} = {level}"), &range);
        assert!(
            two.is_complete() && two.roots().len() == 2,
            "{bowl} = {level}\n{two}"
        );
    }
}
