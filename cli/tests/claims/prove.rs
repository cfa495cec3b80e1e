//! `miranda prove`, and what the other commands make of its certificates.

use serde_json::{Value, json};
use std::{fs, path::Path, process::Command};

/// The exit code, and all that is printed.
fn miranda(folder: &Path, arguments: &[&str]) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_miranda"));
    let output = command
        .current_dir(folder)
        .args(arguments)
        .output()
        .unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat());
    (output.status.code().unwrap(), text.unwrap())
}

fn prove(arguments: &[&str]) -> (i32, String) {
    miranda(Path::new("."), &[&["prove"], arguments].concat())
}

fn check(arguments: &[&Path]) -> u8 {
    let name = [Path::new("check")];
    let arguments = name.iter().chain(arguments);
    miranda_check::internal::main(arguments.map(|argument| argument.as_os_str().to_owned()))
}

#[test]
fn a_proved_claim_is_put_into_words() {
    for (arguments, words) in [
        (
            &["sin(x) <= x", "--var", "x in [0,+oo]"][..],
            "sin(x) <= x for all x in [0, +oo]",
        ),
        (
            &["x*y <= (x^2+y^2)/2"],
            "x*y <= 0.5*x^2 + 0.5*y^2 for all x, y in [-oo, +oo]",
        ),
        (
            &["-1.5 < x+y", "--eq", "x^2+y^2=1"],
            "x + y > -1.5 for all x, y in [-oo, +oo] with x^2 + y^2 = 1",
        ),
        (
            &["1/x^2 > 0", "--eq", "x != 0", "--var", "[-1,1]"],
            "1/x^2 > 0 for all x in [-1, 1] with abs(x) > 0",
        ),
        (
            &["sqrt(1-x^2) < 2", "--eq", "x^2 <= 1"],
            "sqrt(-x^2 + 1) < 2 for all x in [-oo, +oo] with x^2 <= 1",
        ),
        (
            &["sin(x) >= 2*x/pi", "--var", "[0,pi/2]"],
            "2*x/pi <= sin(x) for all x in [0, 0.5*pi]",
        ),
        (&["pi < 22/7"], "pi < 22/7"),
    ] {
        assert_eq!(prove(arguments), (0, format!("VERIFIED: {words}\n")));
    }
}

#[test]
fn a_claim_is_refuted_where_it_is_undefined() {
    for (claim, undefined) in [
        ("x/x = 1", "1/x"),
        ("0*sqrt(x) = 0", "sqrt(x)"),
        ("sqrt(x)^2 >= x", "sqrt(x)"),
        ("x <= 0 or ln(x) < x", "ln(x)"),
        ("asin(x) < 2", "asin(x)"),
        ("x^(1/3) >= 0", "x^(1/3)"),
        ("gamma(x) != 0", "gamma(x)"),
        ("tan(x)^2 >= 0", "1/cos(x)"),
    ] {
        let (code, text) = prove(&[claim, "--var", "[-2,2]"]);
        assert_eq!(code, 1, "{claim}: {text}");
        assert!(
            text.contains(&format!("\n{undefined} is undefined at ")),
            "{text}"
        );
    }
}

#[test]
fn a_counterexample_is_exact_where_it_can_be() {
    let (code, text) = prove(&["(3*x-1)^2 > 0"]);
    let expected =
        "REFUTED: it is not true that (3*x - 1)^2 > 0 for all x in [-oo, +oo]\nfalse at x = 1/3\n";
    assert_eq!((code, text.as_str()), (1, expected));

    let (code, text) = prove(&["(3*x-1)^2 > 0", "--json"]);
    let found: Value = serde_json::from_str(&text).unwrap();
    assert_eq!((code, &found["status"]), (1, &json!("partial")));
    assert_eq!(found["exists"], true);
    assert_eq!(found["claim"]["holds"], false);
    assert_eq!(found["claim"]["counterexample"]["exact"], json!(["1/3"]));
    assert_ne!(found["undecided"], json!([]));

    let (code, text) = prove(&["x^2 != 2"]);
    assert!(
        code == 1 && text.contains("\nfalse at some x in ["),
        "{text}"
    );
}

#[test]
fn what_is_not_decided_in_time_is_left_open() {
    let (code, text) = prove(&["sin(x) + sin(pi*x) < 2", "--timeout", "0"]);
    assert_eq!(code, 3);
    assert!(
        text.starts_with("PARTIAL: it is undecided whether "),
        "{text}"
    );
    assert!(!text.contains("--resume"), "{text}");
}

#[test]
fn contradictory_assumptions_get_a_note() {
    let (code, text) = prove(&["x > 3", "--eq", "x^2 < -1"]);
    assert!(code == 0 && text.contains("note: no point"), "{text}");
}

#[test]
fn check_passes_only_the_claim_that_is_expected_and_proved() {
    let folder = tempfile::tempdir().unwrap();
    let [trace, problem] = ["trace.bin", "claim.bch"].map(|name| folder.path().join(name));
    let pinned = [&trace, Path::new("--problem"), &problem];
    let state = |claim: &str| {
        let text = format!("Constants a in [1,2]; Variables x in [0,1]; Claims {claim}; end");
        fs::write(&problem, text).unwrap()
    };
    let run = || miranda(folder.path(), &["prove", "claim.bch", "-o", "trace.bin"]).0;

    state("sqrt(a*x) < 2");
    assert_eq!((run(), check(&pinned)), (0, 0));
    assert_eq!(check(&[&trace, Path::new("--dump")]), 0);
    let report = miranda::check(fs::File::open(&trace).unwrap(), &Default::default());
    fs::write(&problem, report.unwrap().problem()).unwrap();
    assert_eq!(check(&pinned), 0);

    state("sqrt(a*x) < 1");
    assert_eq!(check(&pinned), 1);
    assert_eq!((run(), check(&pinned)), (1, 3));
}

#[test]
fn other_commands_refuse_a_claim() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line: &str| miranda(folder.path(), &Vec::from_iter(line.split(' ')));
    fs::write(
        folder.path().join("claim.bch"),
        "Variables x; Claims x^2 > -1; end",
    )
    .unwrap();
    fs::write(
        folder.path().join("system.bch"),
        "Variables x; Constraints x = 1; end",
    )
    .unwrap();
    fs::write(folder.path().join("points.csv"), "x\n1\n").unwrap();
    assert_eq!(run("prove claim.bch -o trace.bin").0, 0);
    for (line, cause) in [
        ("solve claim.bch", "`miranda prove`"),
        ("split claim.bch --shards 2 -o work", "`miranda prove`"),
        ("audit claim.bch points.csv", "`miranda prove`"),
        ("solve system.bch --resume trace.bin", "about a claim"),
        ("split trace.bin --shards 2 -o work", "about a claim"),
        ("merge trace.bin -o merged.bin", "about a claim"),
        ("report trace.bin -o page.html", "about a claim"),
        ("prove system.bch", "nothing to prove"),
        ("prove trace.bin", "a certificate"),
    ] {
        let (code, text) = run(line);
        assert!(code == 2 && text.contains(cause), "{line}: {text}");
    }
}
