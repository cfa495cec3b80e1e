//! Real and imaginary parts.

use crate::values::evaluate;
use crate::{assert_same, file, names, options, read, refusal, strings};
use miranda_model::{Input, read_range};

fn complex(input: Input) -> Input {
    Input {
        complex: true,
        ..input
    }
}

fn value(expression: &str, point: [f64; 2]) -> Option<[f64; 2]> {
    let statement = read_range(expression, &complex(options(&[], &["z"]))).unwrap();
    let values = evaluate(&statement, &point);
    let part = |part: usize| {
        values[statement.expressions()[part]]
            .as_ref()
            .map(|value| value.to_f64())
    };
    Some([part(0)?, part(1)?])
}

#[test]
fn parts_have_the_known_values() {
    for (expression, expected) in [
        ("z^5", [41.0, -38.0]),
        ("z^6*i^2", [-117.0, -44.0]),
        ("(3+i)/z", [1.0, -1.0]),
        ("z^-2", [-0.12, -0.16]),
        ("sqrt(4)*pi/pi*z", [2.0, 4.0]),
        ("exp(z)", [-1.1312043837568135, 2.4717266720048188]),
        ("2^z", [0.36691394948660344, 1.9660554808224875]),
        ("sin(z)", [3.165778513216168, 1.959601041421606]),
        ("cos(z)", [2.0327230070196656, -3.0518977991518]),
        ("tan(z)", [0.0338128260798967, 1.0147936161466335]),
        ("sinh(z)", [-0.4890562590412937, 1.4031192506220405]),
        ("cosh(z)", [-0.64214812471552, 1.0686074213827783]),
        ("tanh(z)", [1.16673625724092, -0.24345820118572525]),
    ] {
        let found = value(expression, [1.0, 2.0]).unwrap();
        assert!(
            (found[0] - expected[0]).hypot(found[1] - expected[1]) < 1e-12,
            "{expression} is not {found:?}"
        );
    }
}

#[test]
fn roots_logarithms_and_powers_take_the_principal_branch() {
    use std::f64::consts::{FRAC_PI_2, PI};
    for (expression, point, expected) in [
        ("sqrt(z)", [3.0, 4.0], [2.0, 1.0]),
        ("sqrt(z)", [-3.0, -4.0], [1.0, -2.0]),
        ("sqrt(z)", [-4.0, 0.0], [0.0, 2.0]),
        ("sqrt(z)", [0.0, 0.0], [0.0, 0.0]),
        ("sqrt(z)^3", [3.0, 4.0], [2.0, 11.0]),
        ("125/sqrt(z)^3", [3.0, 4.0], [2.0, -11.0]),
        ("5/sqrt(z)", [3.0, 4.0], [2.0, -1.0]),
        ("ln(z)", [-1.0, 0.0], [0.0, PI]),
        ("ln(z)", [0.0, -1.0], [0.0, -FRAC_PI_2]),
        ("log10(z)", [100.0, 0.0], [2.0, 0.0]),
        ("z^(1/3)", [-8.0, 0.0], [1.0, 3f64.sqrt()]),
        ("z^(1/3)", [0.0, 0.0], [0.0, 0.0]),
        ("z^(1+i)", [0.0, 0.0], [0.0, 0.0]),
        ("z^z", [0.0, 1.0], [(-FRAC_PI_2).exp(), 0.0]),
        ("z^i", [2.0, 0.0], [2f64.ln().cos(), 2f64.ln().sin()]),
        ("(-1)^z + sqrt(-4) + ln(-1)", [0.5, 0.0], [0.0, 3.0 + PI]),
        ("coth(pi*z)", [0.0, 0.5], [0.0, 0.0]),
        ("diff(sqrt(z), z)", [3.0, 4.0], [0.2, -0.1]),
    ] {
        let found = value(expression, point).expect(expression);
        let error = (found[0] - expected[0]).hypot(found[1] - expected[1]);
        assert!(error < 1e-12, "{expression} at {point:?} is not {found:?}");
    }
    for expression in ["ln(z)", "1/sqrt(z)", "z^-0.3", "z^i", "z^z"] {
        assert_eq!(value(expression, [0.0, 0.0]), None, "{expression}");
    }
}

#[test]
fn poles_stay_undefined() {
    for expression in ["z/z", "0/z", "(1/z)^0", "1/z - 1/z"] {
        assert_eq!(value(expression, [0.0, 0.0]), None, "{expression}");
        assert!(value(expression, [0.0, 1.0]).is_some(), "{expression}");
    }
}

#[test]
fn regions_are_rectangles_or_squares() {
    for (region, real, imaginary) in [
        ("[-2,2]+i*[0,pi]", "[-2,2]", "[0,pi]"),
        ("[1,2]", "[1,2]", "[1,2]"),
        ("[0,oo]-[1,3]*i", "[0,oo]", "[-3,-1]"),
        ("[1,2]+i*[0,0]", "[1,2]", "[0,0]"),
    ] {
        let parts = options(
            &["z_re^2 - z_im^2 = 0", "2*z_re*z_im = 1"],
            &[&format!("z_re in {real}"), &format!("z_im in {imaginary}")],
        );
        assert_same(
            &complex(options(&["z^2 = i"], &[&format!("z in {region}")])),
            &parts,
        );
    }
}

#[test]
fn files_and_vectors() {
    let phcpack = Input {
        variables: strings(&["[-1,1]"]),
        ..file("1\n z^2 + (1 - 2*I);")
    };
    assert_same(
        &complex(phcpack),
        &complex(options(&["z^2 = 2*i - 1"], &["[-1,1]"])),
    );
    let vector = complex(file(
        "Variables z[2]; Constraints for i=1:2; z(i)^i = I; end end",
    ));
    assert_eq!(
        names(&read(&vector)),
        ["z_re(1)", "z_im(1)", "z_re(2)", "z_im(2)"]
    );
}

#[test]
fn what_has_no_complex_form_is_refused_by_name() {
    for (constraint, cause) in [
        ("cbrt(z)=1", "`cbrt`"),
        ("|z|=1", "`abs`"),
        ("max(z,1)=1", "`max`"),
        ("asin(z)=1", "`asin`"),
        ("z>0", "inequalities"),
    ] {
        refusal(&complex(options(&[constraint], &["z"])), cause);
    }
    refusal(
        &complex(options(&["z=1"], &["z in z+i*i*z"])),
        "constant ends",
    );
}

#[test]
fn a_constant_of_unknown_sign_is_not_taken_for_positive() {
    for constant in ["sqrt(besselj(0,3))", "ln(gamma(-1/2))", "gamma(-1/2)^(1/3)"] {
        let equation = complex(options(&[&format!("z = {constant}")], &["z"]));
        refusal(&equation, "whose sign is not known");
    }
    read(&complex(options(&["z = sqrt(abs(gamma(1/3)))"], &["z"])));
}
