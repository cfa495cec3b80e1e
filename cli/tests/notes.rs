//! Notes reach the user from every command, in every form of output.

use serde_json::Value;
use std::process::Command;

const GAP: &str = "`x^(1/3)` is undefined on a part of the region, as at x = -";
const ROOTLESS: &str = "solve --eq x^(1/3)=-2 --var [-10,10]";

/// Standard output and standard error of a run that succeeds.
fn run(arguments: &str) -> (String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_miranda"));
    let output = command.args(arguments.split(' ')).output().unwrap();
    assert!(output.status.success(), "{arguments}: {output:?}");
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (text(output.stdout), text(output.stderr))
}

#[test]
fn in_text_and_in_json() {
    for (arguments, note) in [
        (ROOTLESS, GAP),
        ("solve --eq x=1#4 --var x", "--eq:1:4: `#4` is a comment"),
        ("range e^x --var [1,2]", "`e` is taken as an unknown"),
    ] {
        for check in ["", " --check"] {
            let text = run(&format!("{arguments}{check}")).0;
            assert!(text.contains(&format!("\nnote: {note}")), "{text}");
            let json = run(&format!("{arguments}{check} --json")).0;
            let json: Value = serde_json::from_str(&json).unwrap();
            assert!(json["notes"][0].as_str().unwrap().starts_with(note));
        }
    }
}

#[test]
fn beside_output_that_has_no_place_for_them() {
    assert!(run(&format!("{ROOTLESS} --csv")).1.contains(GAP));
    let (sign, remarks) = run("sign 1#-2");
    assert!(sign == "positive\n" && remarks.contains("is a comment"));
}

#[test]
fn a_pole_has_none() {
    let json = run("solve --eq 1/x=2 --var [-1,1] --json").0;
    assert!(json.contains(r#""notes":[]"#), "{json}");
}

#[test]
fn the_checker_finds_the_gap_from_the_certificate_alone() {
    let builder = miranda::Problem::builder().constraint("x^(1/3) = -2");
    let problem = builder.variable("[-10,10]").build().unwrap();
    let mut certificate = Vec::new();
    miranda::solve(&problem, &Default::default(), &mut certificate).unwrap();
    let report = miranda::check(&certificate[..], &Default::default()).unwrap();
    assert!(report.notes()[0].starts_with(GAP));
    let page = miranda::report_html(std::io::Cursor::new(certificate), &Default::default());
    assert!(page.unwrap().contains(GAP));
}
