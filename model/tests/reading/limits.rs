//! Large real inputs are read, and inputs beyond the limits are refused.

use crate::{assert_same, file, named, options, read, refusal};
use miranda_model::MAX_FILE_BYTES;

#[test]
fn a_sum_of_100000_terms() {
    let terms: Vec<String> = (1..=100_000).map(|i| format!("x^{i}/{i}")).collect();
    let typed = options(&[&format!("{} = 1", terms.join(" + "))], &["x"]);
    assert_same(&typed, &options(&["sum(i=1:100000, x^i/i) = 1"], &["x"]));
}

#[test]
fn a_polynomial_of_degree_900_in_horner_form() {
    let horner = format!("{}x{} = 0", "(".repeat(900), "*x + 1)".repeat(900));
    assert_eq!(read(&options(&[&horner], &["x"])).nodes.len(), 1801);
}

#[test]
fn expressions_beyond_the_limits() {
    for (expression, cause) in [
        ("1e999999999".to_owned(), "bits"),
        ("1e-99999999999999999999".to_owned(), "bits"),
        ("9".repeat(160_000), "bits"),
        ("2^524287".to_owned(), "bits"),
        ("(1/3)^300000 + (1/7)^150000".to_owned(), "bits"),
        ("x^2^2^2^2^2".to_owned(), "exponent"),
        ("(x^1000)^1001".to_owned(), "exponent"),
        ("x^1000000*x".to_owned(), "exponent"),
        ("sum(i=1:1e9, x)".to_owned(), "turns"),
        ("sum(i=1:1e99, x)".to_owned(), "2^31"),
        ("sum(i=1:1e6, min(2^500000, 2^500001))".to_owned(), "steps"),
        ("(".repeat(100_000), "nested"),
        ("x^-".repeat(100_000), "nested"),
        (format!("x{}", "'".repeat(100_000)), "nested"),
    ] {
        assert!(refusal(&options(&[&format!("x = {expression}")], &["x"]), cause).is_limit());
    }
}

#[test]
fn files_beyond_the_limits() {
    let functions = |count: usize, body: &dyn Fn(usize) -> String| {
        let definitions: String = (1..=count)
            .map(|k| format!(", f{k}(u) = {}", body(k - 1)))
            .collect();
        format!("Functions f0(u) = u{definitions}; Variables x; Constraints f{count}(x) == 0;")
    };
    let squares: String = (1..40)
        .map(|k| format!("c{k} = c{0}*c{0};", k - 1))
        .collect();
    for (text, cause) in [
        (functions(60, &|k| format!("f{k}(u) + f{k}(u+1)")), "steps"),
        (functions(10_000, &|k| format!("f{k}(u)")), "nested"),
        (format!("Constants c0 = 3; {squares}"), "bits"),
        ("Variables x[100000][100000];".to_owned(), "entries"),
        (
            format!("Constraints {}", "for i=1:1;".repeat(5000)),
            "nested",
        ),
    ] {
        assert!(refusal(&file(&text), cause).is_limit());
    }
    assert!(refusal(&named("large", vec![b' '; MAX_FILE_BYTES + 1]), "16 MiB").is_limit());
}
