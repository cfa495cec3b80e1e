//! Equations with special functions and with jumps. Roots with no closed form are mpmath's.

use super::{exactly, n, none, pi, solved, with_roots};
use miranda::Options;
use miranda_tests::{certify, number, problem};
use rug::Float;

#[track_caller]
fn on_a_line(constraints: &str, range: &str, roots: &[Float]) {
    exactly(
        constraints,
        range,
        &Vec::from_iter(roots.iter().map(|root| [root.clone()])),
    );
}

/// Complete, with so many roots, of which the last is about this.
#[track_caller]
fn up_to(constraints: &str, range: &str, count: usize, last: f64) {
    let report = solved(constraints, range);
    assert!(
        report.is_complete() && report.roots().len() == count,
        "{report}"
    );
    let found = number(&report.roots()[count - 1].bounds[0].lower).to_f64();
    assert!((found - last).abs() < 1e-5, "{report}");
}

#[test]
fn modes_of_drums_fibres_and_wells() {
    up_to("besselj(0,x) = 0", "x=[0,30]", 9, 27.493479);
    up_to("bessely(0,x) = 0", "x=[-1,8]", 3, 7.086051);
    up_to("besselj(50,x) = 0", "x=[0,60]", 2, 57.116899);
    up_to("bessely(120,x) = 0", "x=[0,130]", 1, 124.647813);
    up_to("diff(besselj(1,x),x) = 0", "x=[0,9]", 3, 8.536316);
    up_to("airyai(x) = 0", "x=[-10,oo]", 6, -2.338107);
    up_to(
        "besselj(0,x)*besseli(1,x) + besselj(1,x)*besseli(0,x) = 0",
        "x=[0,7]",
        3,
        6.306437,
    );
    let outside = "sqrt(144-u^2)";
    let fibre = format!(
        "u*besselj(1,u)/besselj(0,u) = {outside}*besselk(1,{outside})/besselk(0,{outside})"
    );
    up_to(&fibre, "u=[0,12]", 4, 10.691371);
}

#[test]
fn poles_and_tails_of_special_functions_are_passed() {
    up_to("gamma(x) = 3", "x=[-2.5,oo]", 4, 3.405870);
    up_to("digamma(x) = 0", "x=[-3,oo]", 4, 1.461632);
    up_to("erfc(x/sqrt(2))/2 = 0.025", "x=[-oo,oo]", 1, 1.959964);
    up_to("ellipk(m) = 2*ellipe(m)", "m=[-oo,oo]", 1, 0.826115);
    on_a_line("lambertw(x) = x/3", "x=[-oo,oo]", &[n(0), n(3).ln() * 3]);
    for positive in ["erfc(x)", "gamma(x)", "besselk(2,x)"] {
        none(&format!("{positive} = 0"), "x=[-5,oo]");
    }
}

#[test]
fn exact_values_place_roots_on_an_edge_and_settle_multiple_ones() {
    on_a_line("gamma(x) = 1", "x=[1,2]", &[n(1), n(2)]);
    on_a_line("ellipk(m) = pi/2", "m=[0,1]", &[n(0)]);
    for equation in [
        "erf(x) = 0",
        "besselj(1,x) = 0",
        "besselj(7,x) = 0",
        "besselj(0,x) = 1",
    ] {
        on_a_line(equation, "x=[0,3]", &[n(0)]);
    }
}

#[test]
fn special_functions_reach_any_width() {
    let mut options = Options::default();
    options.width = Some("1e-100".parse().unwrap());
    let near_edge = number("-0.999999999999");
    let cases = [
        (
            "lambertw(x) = -0.999999999999",
            "x=[-1,1]",
            near_edge.clone().exp() * near_edge,
        ),
        ("gamma(x) = sqrt(pi)", "x=[0.1,1]", n(1) / 2),
        ("ellipk(x) = gamma(1/4)^2/(4*sqrt(pi))", "x=[0,1]", n(1) / 2),
        (
            "besselk(2,x) = besselk(0,3) + 2/3*besselk(1,3)",
            "x=[0,oo]",
            n(3),
        ),
        ("airyai(x-1) = 1/(3^(2/3)*gamma(2/3))", "x=[0.5,2]", n(1)),
    ];
    for (equation, range, root) in cases {
        let report = with_roots(certify(&problem(equation, range), &options).0, &[[root]]);
        let bounds = &report.roots()[0].bounds[0];
        assert!(
            number(&bounds.upper) - number(&bounds.lower) < 2e-100,
            "{report}"
        );
    }
}

#[test]
fn a_jump_across_zero_is_no_root() {
    none("if(x < 0.1, -1, 1) = 0", "x=[-oo,oo]");
    none("floor(x) = 2.5", "x=[-oo,oo]");
    // The first piece tends to 0, but the jump belongs to the second.
    none("if(x < 1, x - 1, x) = 0", "x=[-3,3]");
    on_a_line("if(x <= 1, x - 1, x) = 0", "x=[-3,3]", &[n(1)]);
    on_a_line("x*floor(x) = 50", "x=[0,100]", &[n(50) / 7]);
}

#[test]
fn a_root_at_a_jump_is_a_root() {
    on_a_line("if(x < 1, x, 2*x - 1) = 1", "x=[-3,3]", &[n(1)]);
    on_a_line("sign(sin(x)) = 0", "x=[-4,4]", &[-pi(), n(0), pi()]);
    on_a_line("mod(x^2, 1) = 0", "x=[0,1.5]", &[n(0), n(1), n(2).sqrt()]);
    on_a_line("round(x) = 2*x", "x=[-9,9]", &[n(-1) / 2, n(0), n(1) / 2]);
    on_a_line("floor(x) = x/2", "x=[-oo,oo]", &[n(0)]);
    let side = n(2).sqrt() / 2u32;
    let roots = [[-side.clone(), -side.clone()], [side.clone(), side]];
    exactly(
        "sign(x - y) = 0; x^2 + y^2 = 1",
        "x=[-2,2]; y=[-2,2]",
        &roots,
    );
}

#[test]
fn a_branch_that_is_not_taken_may_be_undefined() {
    on_a_line("if(x > 0, ln(x), x + 2) = 0", "x=[-9,9]", &[n(-2), n(1)]);
    on_a_line("if(x > 0, sqrt(x), -sqrt(-x)) = 0", "x=[-3,3]", &[n(0)]);
    on_a_line("if(x == 0, 1, sin(x)/x) = 1", "x=[-3,3]", &[n(0)]);
    on_a_line(
        "if(x > 0 and ln(x) < 1, x - 2, x^2 - 25) = 0",
        "x=[-9,9]",
        &[n(-5), n(2), n(5)],
    );
    // One that is taken may not.
    none("if(x < 1, 0*ln(x), 5) + x + 1 = 0", "x=[-9,9]");
}
