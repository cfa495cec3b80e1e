//! A name that a peer allows is allowed in a file of that peer's.

use crate::{assert_same, file, names, options, read, refusal, strings};
use miranda_model::Input;

/// The system x^2 = 4, y = x, with another name for x.
fn expected(name: &str) -> Input {
    let name = format!("\"{name}\"");
    let constraints = [format!("{name}^2 = 4"), format!("y = {name}")];
    options(&[&constraints[0], &constraints[1]], &[&name, "y"])
}

#[test]
fn phcpack_reserves_no_word() {
    for (written, stored) in [
        ("pi", "pi"),
        ("end", "end"),
        ("for", "for"),
        ("oo", "oo"),
        ("Variables", "Variables"),
        ("sin", "sin"),
        ("x[1]", "x(1)"),
        ("x[0]", "x(0)"),
        ("m[1,2]", "m(1,2)"),
        ("a_{12}", "a_(12)"),
        ("p.x", "p.x"),
        ("y'", "y_prime"),
    ] {
        let text = format!("2\n {written}^2 - 4;\n y - {written};");
        assert_same(&file(&text), &expected(stored));
    }
}

#[test]
fn pi_is_the_number_where_phcpack_would_have_an_unknown_too_many() {
    let input = file("1\n x - pi;");
    assert_same(&input, &options(&["x = pi"], &["x"]));
    let notes = miranda_model::read(&input, None).unwrap().notes;
    assert!(notes[0].starts_with("input:2:6: `pi` is taken as the number"));
}

#[test]
fn minibex_reserves_only_its_own_spellings() {
    for name in [
        "In",
        "IN",
        "eNd",
        "Aliases",
        "functions",
        "Objectives",
        "tol",
        "real",
    ] {
        let text = format!("Variables {name}; y; Constraints {name}^2 = 4; y = {name}; end");
        assert_same(&file(&text), &expected(name));
    }
}

#[test]
fn realpaver_reserves_only_its_own_spellings() {
    for name in [
        "end",
        "End",
        "for",
        "In",
        "oo",
        "function",
        "return",
        "variables",
        "Minimize",
    ] {
        let text = format!(
            "Variables {name} in [-inf, +inf], y in [-inf, +inf];
             Aliases u = {name};
             Constraints {name}^2 == 4, y == u;"
        );
        assert_same(&file(&text), &expected(name));
    }
    let tower = "Variables end in [0,2]; Constraints end^2^3 == 1;";
    assert_same(
        &file(tower),
        &options(&["\"end\"^8 = 1"], &["\"end\" in [0,2]"]),
    );
}

#[test]
fn a_fault_is_placed_by_the_vocabulary_that_fits() {
    let text = "Variables end in [0,1], y;\nConstraints end == y,\n y == ;";
    refusal(&file(text), "3:7: expected an expression");
    refusal(&file("Variables in; Constraints in = 1; end"), "reserved");
}

#[test]
fn the_options_know_the_names_of_the_file() {
    let input = Input {
        variables: strings(&["x[1] in [0,1]", "x(2) in [0,2]", "pi in [0,3]"]),
        constraints: strings(&["pi > x[1]"]),
        ..file("3\n x[1] - 1;\n x[2] - 2;\n pi - 3;")
    };
    let plain = options(
        &["x(1) = 1; x(2) = 2; \"pi\" = 3; \"pi\" > x(1)"],
        &["x[2] in ([0,1];[0,2])", "\"pi\" in [0,3]"],
    );
    assert_same(&input, &plain);
}

#[test]
fn a_name_must_fit_in_a_certificate() {
    let system = |name: &str| options(&[&format!("{name} = 1")], &[name]);
    assert_eq!(names(&read(&system(&"x".repeat(256))))[0].len(), 256);
    for name in ["x".repeat(257), "θ".repeat(129)] {
        assert!(refusal(&system(&name), "longer than 256 bytes").is_limit());
    }
    let complex = Input {
        complex: true,
        ..system(&"z".repeat(254))
    };
    assert!(refusal(&complex, "longer than 256 bytes").is_limit());
    let long = "a".repeat(257);
    let constant = Input {
        constants: vec![format!("{long} in [1,2]")],
        ..options(&[&format!("x = {long}")], &["x"])
    };
    assert!(refusal(&constant, "--const:1:").is_limit());
    for name in ["\"a+b\"", "x\u{304}"] {
        assert!(!refusal(&system(name), "only letters, digits").is_limit());
    }
}
