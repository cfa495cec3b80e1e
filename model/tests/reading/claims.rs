//! Claims: their denials, their file form, and their words.

use super::*;
use miranda_model::claim_in_words;

fn claim(text: &str, assumptions: &[&str], variables: &[&str]) -> Input {
    Input {
        claims: strings(&[text]),
        ..options(assumptions, variables)
    }
}

#[track_caller]
fn words(input: &Input) -> String {
    claim_in_words(&read(input)).unwrap()
}

#[test]
fn each_form_of_claim_is_put_into_words_and_reads_back() {
    for (text, expected) in [
        ("sin(x) <= x", "sin(x) <= x"),
        ("x >= sin(x)", "sin(x) <= x"),
        ("0 <= x*y <= 1", "x*y >= 0 and x*y <= 1"),
        ("x*y in [-1, 1]", "x*y >= -1 and x*y <= 1"),
        ("x + y = 1; y > 0", "x + y = 1 and y > 0"),
        ("2 = x*y", "2 = x*y"),
        ("x != y + 1", "x != y + 1"),
        ("x + 1 < y", "x + 1 < y"),
        ("x < 0 or y > 1", "x < 0 or y > 1"),
        ("not (x < 0 or y = 1)", "x >= 0 and y != 1"),
        ("not 0 < x <= 1", "x <= 0 or x > 1"),
        (
            "x < 0 or y > 1 and y < 2",
            "(x < 0 or y > 1) and (x < 0 or y < 2)",
        ),
        ("x = 0 or y > 0", "(x <= 0 or y > 0) and (x >= 0 or y > 0)"),
        ("for i=1:2; x^i < y; end", "x < y and x^2 < y"),
        // What is undefined somewhere never cancels.
        ("x/x = 1", "x/x = 1"),
        ("sqrt(x) <= sqrt(x)", "0*sqrt(x) <= 0"),
        ("sqrt(x)^2 >= x", "x <= sqrt(x)^2"),
        ("1 > 0 or ln(x) > 0", "0 < 1 or ln(x) > 0"),
    ] {
        let found = words(&claim(text, &[], &["x in [0,1]", "y in [0,1]"]));
        assert_eq!(found, format!("{expected} for all x, y in [0, 1]"));
    }
}

#[test]
fn an_end_that_is_no_double_is_assumed_but_said_only_once() {
    let input = claim("x*y >= 0", &[], &["x in [0.1, pi/2]", "y in [0, 0.5]"]);
    let miranda_traces::Goal::Claim { assumptions, .. } = read(&input).goal else {
        panic!("it is no claim");
    };
    assert_eq!(assumptions.inequalities.len(), 2);
    assert_eq!(
        words(&input),
        "x*y >= 0 for all x in [0.1, 0.5*pi] and y in [0, 0.5]"
    );
}

#[test]
fn the_words_have_all_ranges_and_assumptions() {
    let input = Input {
        constants: strings(&["a in [1, 2]", "b = 3"]),
        ..claim("a*x < b*y", &["x^2 + y^2 = 1", "y != 0"], &["0 < x <= pi"])
    };
    assert_eq!(
        words(&input),
        "x*a < 3*y for all x in [0, pi] and y in [-oo, +oo] and a in [1, 2] \
         with x^2 + y^2 = 1 and abs(y) > 0 and x > 0"
    );
    assert_eq!(words(&claim("pi < 22/7", &[], &[])), "pi < 22/7");
    // A range may be empty, so it is never left out for being unused.
    assert_eq!(
        words(&claim("pi < 3", &[], &["x in [1, 2]"])),
        "pi < 3 for all x in [1, 2]"
    );
}

#[test]
fn a_long_term_that_is_shared_is_written_once() {
    let long = "sin(x + 1) + sin(x + 2) + sin(x + 3) + sin(x + 4) + sin(x + 5) + sin(x + 6)";
    let found = words(&claim(&format!("exp({long}) > atan({long})"), &[], &[]));
    let expected = format!("atan(t1) < exp(t1) for all x in [-oo, +oo], where t1 = {long}");
    assert_eq!(found, expected);
}

#[test]
fn a_file_has_its_claims_in_a_section() {
    let expected = claim("-x < 2", &["x^2 < 1"], &["x"]);
    for text in [
        "Variables x; Constraints x^2 < 1; Claims 2 > -x; end",
        "Variables x; Constraints t = x^2; t < 1;\nclaims\n -x < 2;",
        "Variables x; Claims: -x < 2; Constraints x^2 < 1; end",
    ] {
        assert_same(&file(text), &expected);
    }
}

#[test]
fn claims_is_still_a_name() {
    let system = read(&file(
        "Variables x, claims\nConstraints claims - x = 1; claims\n = 2; end",
    ));
    assert_eq!(
        (names(&system), system.is_claim()),
        (vec!["x", "claims"], false)
    );
    read(&options(&["claims = 2"], &[]));
    read(&claim("claims^2 >= 0", &["claims - 1 > 0"], &[]));
}

#[test]
fn no_name_passes_for_a_connective() {
    let found = words(&claim(r#""not" + "or" < 1"#, &[], &["[0,1]"]));
    assert_eq!(found, r#""not" + "or" < 1 for all "not", "or" in [0, 1]"#);
}

#[test]
fn mistakes_are_named() {
    refusal(&claim("x^2", &[], &[]), "claim:1:1: a claim compares");
    refusal(&claim("x > 0 or y", &[], &[]), "expected `<`");
    let undeclared = "Variables x; Claims y = x; end";
    refusal(&file(undeclared), "`y` is not declared");
    let defined = "Variables x; Constraints y = x; Claims x > 0; end";
    refusal(&file(defined), "is no assumption");
    let complex = Input {
        complex: true,
        ..claim("x = x", &[], &[])
    };
    refusal(&complex, "claims about complex numbers");
    let exploding = vec!["x > 0 and y > 0"; 13].join(" or ");
    assert!(refusal(&claim(&exploding, &[], &[]), "more than 4096 parts").is_limit());
}
