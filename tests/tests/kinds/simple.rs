//! Simple roots, which intervals alone isolate.

use super::*;
use rug::ops::Pow;

#[test]
fn roots_on_splitting_planes_are_reported_once() {
    let grid: Vec<_> = (-1..=1)
        .flat_map(|x| (-1..=1).map(move |y| [n(x), n(y)]))
        .collect();
    exactly("x^3 = x; y^3 = y", "[-1e6, 1e6]", &grid);
    exactly(
        "sin(x) = 0",
        "[-10, 10]",
        &[-3, -2, -1, 0, 1, 2, 3].map(|k| [pi() * k]),
    );
}

#[test]
fn roots_have_about_fifteen_digits() {
    let report = solved("x^2 + y^2 = 3e12; x = 1e9*y", "[0, 1e7]");
    for bounds in &report.roots()[0].bounds {
        assert!(
            number(&bounds.upper) / number(&bounds.lower) - 1u32 < 3e-15,
            "{report}"
        );
    }
}

#[test]
fn a_width_of_a_thousand_digits_is_certified() {
    let mut options = Options::default();
    options.width = Some("1e-1000".parse().unwrap());
    let (report, _) = certify(&problem("exp(x) = 3; y^2 = x", "[0, 2]"), &options);
    let report = with_roots(report, &[[n(3).ln(), n(3).ln().sqrt()]]);
    for bounds in &report.roots()[0].bounds {
        assert!(number(&bounds.upper) - number(&bounds.lower) <= number("1e-1000"));
    }
}

#[test]
fn cancellation_and_close_roots_get_more_bits() {
    exactly("(x + 1e30)^2 - 1e60 = 2e30 + 1", "[-10, 10]", &[[n(1)]]);
    exactly(
        "x + y = 2; x + (1 + 1e-30)*y = 2 + 1e-30",
        "[-10, 10]",
        &[[n(1), n(1)]],
    );
    let gap = number("1e-45");
    exactly(
        "x^2 - 2*x + 1 = 1e-90",
        "[0, 3]",
        &[[n(1) - &gap], [n(1) + &gap]],
    );
    none("x^2 + y^2 = 2; x + y = 2 + 1e-60", "[-3, 3]");
    let crossings = [[n(1) - &gap, n(1) + &gap], [n(1) + &gap, n(1) - &gap]];
    exactly("x^2 + y^2 = 2 + 2e-90; x + y = 2", "[-3, 3]", &crossings);
}

#[test]
fn an_expanded_product_of_many_factors_is_solved() {
    let mut coefficients = vec![rug::Integer::from(1)];
    for root in 1..=22 {
        coefficients.push(0.into());
        for position in (1..coefficients.len()).rev() {
            let carried = coefficients[position - 1].clone() * root;
            coefficients[position] -= carried;
        }
    }
    let terms: Vec<_> = coefficients
        .iter()
        .rev()
        .zip(0..)
        .map(|(c, k)| format!("({c})*x^{k}"))
        .collect();
    let roots: Vec<_> = (1..=22).map(|root| [n(root)]).collect();
    exactly(&format!("{} = 0", terms.join(" + ")), "x", &roots);
}

#[test]
fn numbers_beyond_doubles_are_handled() {
    exactly("exp(-x) = 1e-400", "[0, 2000]", &[[n(10).ln() * 400]]);
    exactly("x^200 = 1e600", "[0, 1e4]", &[[n(1000)]]);
    exactly(
        "exp(x - 900) * exp(x) = exp(x + 100)",
        "[950, 1100]",
        &[[n(1000)]],
    );
    exactly(
        "x*y = 1e-700; x = y",
        "[0, 1]",
        &[[n(10).pow(-350), n(10).pow(-350)]],
    );
    exactly(
        "(x - 1)^2 = 1e-62",
        "[1, 1 + 1e-30]",
        &[[n(10).pow(-31) + 1]],
    );
    let turns = (n(10).pow(25u32) / pi()).ceil();
    exactly("sin(x) = 0", "[1e25, 1e25 + pi]", &[[turns * pi()]]);
    exactly("x^2 = 4", "[-1e308, 1e308]", &[[n(-2)], [n(2)]]);
    none("exp(-x^2) = 0", "[-100, 100]");
}

#[test]
fn poles_are_passed_with_proof() {
    none("1/(x - 1) = 0", "[-5, 5]");
    exactly(
        "tan(x) = 1",
        "[0, 10]",
        &[0, 1, 2].map(|k| [pi() * k + pi() / 4]),
    );
    exactly("1/x - 1/x^2 = 0", "[-2, 2]", &[[n(1)]]);
    exactly(
        "1/(x^2 - 2) = 1",
        "[-3, 3]",
        &[[-n(3).sqrt()], [n(3).sqrt()]],
    );
    exactly(
        "1/(x - y) = 0.5; x*y = 3",
        "[-9, 9]",
        &[[n(-1), n(-3)], [n(3), n(1)]],
    );
    exactly(
        "x^2 + y^2 = 1; atan2(y, x) = 3",
        "[-2, 2]",
        &[[n(3).cos(), n(3).sin()]],
    );
}

#[test]
fn edges_of_domains_and_kinks_are_passed_with_proof() {
    exactly("sqrt(1 - x^2) = x", "[-5, 5]", &[[n(2).sqrt().recip()]]);
    exactly(
        "x*ln(x) = -ln(2)/2",
        "[-1, 2]",
        &[[number("0.25")], [number("0.5")]],
    );
    exactly("asin(x) = 1", "[-3, 3]", &[[n(1).sin()]]);
    exactly("x^1.5 = 8", "[-9, 9]", &[[n(4)]]);
    exactly("sin(x)/x = 2/pi", "[-3, 3]", &[[-pi() / 2], [pi() / 2]]);
    exactly(
        "max(x, y) = 1; abs(min(x, y)) = 2",
        "[-3, 3]",
        &[[n(-2), n(1)], [n(1), n(-2)]],
    );
}

#[test]
fn roots_on_and_near_edges_are_placed() {
    exactly("3*x = 1; y^2 = x^2", "[1/3, 1]", &[[n(1) / 3, n(1) / 3]]);
    exactly("sin(pi*x) = 0", "[0, 2]", &[[n(0)], [n(1)], [n(2)]]);
    exactly("exp(x) + y = 1; x = y", "[0, 1]", &[[n(0), n(0)]]);
    exactly(
        "x^2 = 3",
        "[0, 1.7320508075688772935274463415059]",
        &[[n(3).sqrt()]],
    );
    none("x^2 = 3", "[0, 1.7320508075688772935274463415058]");
}

#[test]
fn inequalities_choose_among_roots() {
    exactly("x^3 = x; x >= 0", "[-3, 3]", &[[n(0)], [n(1)]]);
    exactly("x^3 = x; x > 0", "[-3, 3]", &[[n(1)]]);
    exactly("x^3 = x; ln(x) < 1", "[-3, 3]", &[[n(1)]]);
    exactly(
        "x^2 + y^2 = 25; x*y = 12; x - y >= 1",
        "[-9, 9]",
        &[[n(-3), n(-4)], [n(4), n(3)]],
    );
    none("x^2 = 0; x > 0", "[-3, 3]");
    none("x^2 = 4; x >= 0", "[-3, -1]");
}

#[test]
fn tails_with_a_dominant_term_are_proved_empty() {
    exactly(
        "x^5 - 5*x^3 + 4*x = 0",
        "x",
        &[-2, -1, 0, 1, 2].map(|root| [n(root)]),
    );
    exactly("sqrt(x) = x - 6", "x", &[[n(9)]]);
    exactly(
        "x^4 + y^4 - x - y = 14; x^3 = y + 7",
        "x in [0, +oo]; y in [0, +oo]",
        &[[n(2), n(1)]],
    );
    exactly("x*y = 2; x + y = 3", "x; y", &[[n(1), n(2)], [n(2), n(1)]]);
    exactly("2^x = x^2", "[0, +oo]", &[[n(2)], [n(4)]]);
    exactly(
        "2*sinh(x) = (exp(1) - exp(-1))*x",
        "x",
        &[[n(-1)], [n(0)], [n(1)]],
    );
    none("cosh(x) = x^2 - 1", "x");
    none("exp(x) = 0", "x");
    none("1/x = 0", "x");
}

#[test]
fn a_banded_system_has_a_certificate_linear_in_its_size() {
    let length = |count: usize| {
        let x = |i: usize| {
            if (1..=count).contains(&i) {
                format!("x{i}")
            } else {
                "0".into()
            }
        };
        let equation = |i| {
            format!(
                "(3 - 2*{0})*{0} - {1} - 2*{2} + 1 = 0",
                x(i),
                x(i - 1),
                x(i + 1)
            )
        };
        let equations: Vec<_> = (1..=count).map(equation).collect();
        let (report, certificate) = certify(
            &problem(&equations.join(";"), "[-100, 100]"),
            &Options::default(),
        );
        assert!(report.is_complete() && report.roots().len() == 2);
        certificate.len()
    };
    assert!(length(600) < 15 * length(60));
}

#[test]
fn a_sum_of_a_hundred_thousand_terms_is_real_use() {
    let text = "variables x in [0, 1]; constraints sum(k = 1:100000, abs(x - k/100000)) + 1e6*x = 525000; end";
    let (report, _) = certify(&miranda::Problem::parse(text).unwrap(), &Options::default());
    assert!(with_roots(report, &[[number("0.5")]]).is_complete());
}
