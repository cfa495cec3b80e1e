//! What has one meaning here, and another to its author, is refused or gets a note.

use crate::{assert_same, file, options, refusal, strings};
use miranda_model::{Input, read};

const SWALLOWS: &str = "would swallow the rest of this formula";

fn notes(input: &Input, expression: Option<&str>) -> Vec<String> {
    read(input, expression).unwrap().notes
}

fn in_a_file(constraints: &str) -> Input {
    file(&format!(
        "Constants a = 3;\nVariables x;\nConstraints\n{constraints}\nend"
    ))
}

#[test]
fn a_quotient_with_two_slashes_is_refused() {
    for constraint in [
        "x^2 = 1//4",
        "x^2 = 1 // 4",
        "x = 1//-4",
        "x = (1+2) // (x+1)",
        "x = 1//2x",
        "x = 7 // sqrt(2)",
        "x = pi//x",
        "1 = |x|//2",
        "x//2 = 1",
        "x = (1//2)",
    ] {
        refusal(&options(&[constraint], &["x"]), SWALLOWS);
    }
    let constant = |value| Input {
        constants: strings(&["b = 2", value]),
        ..options(&["x = a*b"], &["x"])
    };
    refusal(&constant("a = 1//3"), "--const:1:6: ");
    refusal(&constant("a = 1 // b"), SWALLOWS);
    refusal(&options(&["x = 1"], &["x in [0, 1//2]"]), SWALLOWS);
    let error = read(&Input::default(), Some("1//3 - 1//2")).unwrap_err();
    assert!(error.to_string().contains(SWALLOWS));
    for constraint in ["x^2 = 1//4;", "x^2 = 1 // a;", "x^2 = 1//4", "x//a\n = 1;"] {
        refusal(&in_a_file(constraint), SWALLOWS);
    }
    refusal(&file("1\n x^2 - 1//4;"), SWALLOWS);
}

#[test]
fn a_comment_that_may_be_more_gets_a_note() {
    for (constraint, comment) in [
        ("x = 1 // metres", "`// metres`"),
        ("x = 1 # 4", "`# 4`"),
        ("x = 1 /* + 4 */", "`/* + 4 */`"),
    ] {
        let input = options(&[constraint], &["x"]);
        assert_same(&input, &options(&["x = 1"], &["x"]));
        let expected = format!("--eq:1:7: {comment} is a comment, and is not read");
        assert_eq!(notes(&input, None), [expected]);
    }
    assert_eq!(notes(&in_a_file("x = 1 // 4"), None).len(), 1);
    assert_eq!(notes(&in_a_file("x = 1 // b;"), None).len(), 1);
}

#[test]
fn a_plain_comment_gets_none() {
    for constraints in [
        "x = 1; // 4",
        "x = 1;//4",
        "// x = 2;\n x = 1;",
        "x // the unknown\n = 1;",
        "x = 1 // the last one",
        "x = 1 # 4",
    ] {
        assert_same(&in_a_file(constraints), &in_a_file("x = 1"));
        assert_eq!(notes(&in_a_file(constraints), None), [""; 0]);
    }
    assert_eq!(notes(&options(&["x = 1; // 4"], &["x"]), None), [""; 0]);
    assert_eq!(notes(&file("1\n x - 1;\nTITLE : 1//2"), None), [""; 0]);
}

#[test]
fn a_name_that_becomes_an_unknown_unasked_gets_a_note_if_it_means_more() {
    let common = options(&[], &["[1,2]"]);
    for (expression, start, end) in [
        ("e^x", "`e`", "exp(x)"),
        ("E^x", "`E`", "exp(x)"),
        ("x + 2*i", "`i`", "and is i"),
        ("x + sinx", "`sinx`", "sin(x)"),
        ("x*sqrt2", "`sqrt2`", "sqrt(2)"),
        ("xy + x + y", "`xy`", "x*y"),
        ("sin(pix) + x", "`pix`", "pi*x"),
    ] {
        let [note] = &notes(&common, Some(expression))[..] else {
            panic!("{expression}");
        };
        let start = format!("{start} is taken as an unknown");
        assert!(note.starts_with(&start) && note.ends_with(end), "{note}");
    }
    let reading = read(&common, Some("e^x")).unwrap();
    assert_eq!(crate::names(&reading.statement), ["e", "x"]);
    assert_eq!(notes(&common, Some("cost*x1 + ab")), [""; 0]);
    let declared = options(&[], &["e in [0,1]", "[1,2]"]);
    assert_eq!(notes(&declared, Some("x - e*sin(x)")), [""; 0]);
    refusal(&options(&["e^x = 2"], &["[0,1]"]), "\nnote: `e` is taken");
}

#[test]
fn a_prime_is_no_derivative() {
    let [note] = &notes(&options(&["y' + y = 2"], &["y"]), None)[..] else {
        panic!();
    };
    assert!(note.ends_with("it is no derivative"));
}

#[test]
fn too_few_equations_and_an_idle_unknown_get_notes() {
    let [idle, short] = &notes(&file("Variables x; y; Constraints x=1; end"), None)[..] else {
        panic!("two notes are expected");
    };
    assert!(idle.contains("`y` occurs in no constraint"), "{idle}");
    assert!(short.contains("1 equation and 2 unknowns"), "{short}");
    assert_eq!(notes(&options(&["x < y"], &["[0,1]"]), None), [""; 0]);
    assert_eq!(notes(&options(&["e^x = 2"], &["e", "x"]), None).len(), 1);
}
