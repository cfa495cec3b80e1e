use serde_json::Value;
use std::{
    fs::{self, File},
    path::Path,
    process::{Command, Output},
};

const CROSSING: &str = "--eq x^2+y^2=2 --eq y=x^2 --var [-3,3]";

/// Runs in `folder`, with `input` on standard input.
fn miranda(folder: &Path, arguments: &str, input: &str) -> Output {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, input).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_miranda"));
    command
        .current_dir(folder)
        .args(arguments.split_whitespace());
    command.stdin(File::open(&file).unwrap()).output().unwrap()
}

/// The exit code, standard output and standard error.
fn run(arguments: &str, input: &str) -> (i32, String, String) {
    let output = miranda(&std::env::temp_dir(), arguments, input);
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (
        output.status.code().unwrap(),
        text(output.stdout),
        text(output.stderr),
    )
}

#[test]
fn the_exit_code_tells_the_answer() {
    let cases = [
        (
            "",
            "x,y\n1,1\n-1,1",
            0,
            "agrees: 2 confirmed; no root missed",
        ),
        ("--check", "x,y\n1,1", 1, "missed root 1: x = -1"),
        ("", "[{x: 1, y: 1}, {x: -1, y: 1}]", 0, "agrees"),
        ("", "x,y\n1.00,1.00\n-1,1", 0, "agrees"),
        ("", "x,y\n1,1\n-1,1.5", 1, "(nearest root: -1"),
        ("--tolerance 0.1", "x,y\n1,1\n-1,1.05", 0, "agrees"),
        (
            "--timeout 0 --check",
            "x,y\n1,1",
            3,
            "undecided: 1 confirmed",
        ),
        (
            "",
            "x,y\n1,one",
            2,
            "<stdin>: line 2: column 2: `one` is not a number",
        ),
        ("--tolerance -1", "[]", 2, "a tolerance is"),
        ("--tolerance 1e-999", "[]", 2, "a tolerance is"),
    ];
    for (options, claims, code, words) in cases {
        let (found, out, error) = run(&format!("audit {CROSSING} {options} -"), claims);
        let text = if code == 2 { error } else { out };
        assert!(
            found == code && text.contains(words),
            "{options}: {found} {text}"
        );
    }
    assert!(run("audit -", "[]").2.contains("needs a problem"));
    assert!(run("audit - -", "[]").2.contains("both be standard input"));
}

#[test]
fn the_digits_count_only_without_a_tolerance() {
    let audit = "audit --eq x^2=2 --var [0,2] -";
    let (code, out, _) = run(audit, "1.414");
    assert!(code == 0 && out.contains("correctly rounded"), "{out}");
    assert_eq!(run(&format!("{audit} --tolerance 1e-6"), "1.414").0, 1);
}

#[test]
fn json_has_the_claims_the_missed_roots_and_the_certificates_digest() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("system"),
        "2\n x^2 + y^2 - 2;\n y - x^2;",
    )
    .unwrap();
    let arguments = "audit system - --var [-3,3] --json -o proof";
    let output = miranda(folder.path(), arguments, "[[0, 0], [1, 1]]");
    let json: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(json["agrees"], false);
    assert_eq!(json["claims"][0]["verdict"], "spurious");
    assert_eq!(json["claims"][1]["root"], 1);
    assert_eq!(json["missed"], Value::from(vec![json["roots"][0].clone()]));
    let proof = File::open(folder.path().join("proof")).unwrap();
    let verified = miranda::check(proof, &Default::default()).unwrap();
    assert_eq!(json["certificate_sha256"], verified.certificate_sha256());
}

#[test]
fn what_solve_prints_passes_an_audit() {
    let problems = [
        CROSSING,
        "--eq z^3=1 --var [-2,2] --complex",
        "--eq x^2=-1 --var [-2,2]",
        "--eq x^2=1e-30 --eq x_lower=1e25 --eq location=x --var [-1e30,1e30]",
    ];
    for problem in problems {
        for format in ["--csv", "--json"] {
            let roots = run(&format!("solve {problem} {format}"), "").1;
            let audit = run(&format!("audit {problem} --tolerance 1e-14 -"), &roots);
            assert_eq!(audit.0, 0, "{roots}{audit:?}");
        }
    }
}

#[test]
fn csv_has_a_value_within_the_bounds_and_warns_when_partial() {
    let text = run("solve --eq 10*x=1 --var [0,1] --csv", "").1;
    let row = text.strip_prefix("x,x_lower,x_upper,location\n").unwrap();
    assert!(
        row.starts_with("0.1,0.0999") && row.ends_with(",inside\n"),
        "{row}"
    );
    let text = run(
        "solve - --csv",
        "variables m[1][2] in [0,2]; constraints m(1,1)=1; m(1,2)=1; end",
    )
    .1;
    assert_eq!(csv_widths(&text), [7, 7], "{text}");
    let (code, out, error) = run(&format!("solve {CROSSING} --csv --timeout 0"), "");
    assert_eq!((code, out.lines().count()), (3, 1));
    assert!(error.starts_with("partial: "), "{error}");
}

fn csv_widths(text: &str) -> Vec<usize> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(text.as_bytes());
    reader.records().map(|row| row.unwrap().len()).collect()
}

#[test]
#[ignore = "needs other solvers' output in MIRANDA_TEST_DATA"]
fn real_output_of_other_solvers() {
    let data = std::env::var_os("MIRANDA_TEST_DATA")
        .expect("MIRANDA_TEST_DATA names the folder of outside data");
    let folder = Path::new(&data).join("audit");
    let cases = [
        (
            "../corpus/minibex/Kin1.bch Kin1.cov",
            "agrees: 16 confirmed; no root missed",
        ),
        (
            "../cases/domain-tan.bch domain-tan.cov",
            "disagrees: 1 confirmed; 3 roots missed",
        ),
        (
            "../cases/plain-many-roots.bch plain-many-roots.cov",
            "disagrees: 3183 confirmed, 2 duplicate; no root missed",
        ),
        (
            "Caprasse.rp Caprasse.sol",
            "agrees: 18 confirmed; no root missed",
        ),
        (
            "circle-parabola.phc circle-parabola.phc-solved --var [-3,3]",
            "agrees: 2 confirmed, 2 non-real; no root missed",
        ),
        (
            "../cases/plain-near-axis.bch plain-near-axis.csv",
            "disagrees: 3 confirmed, 4 duplicate, 3 spurious; 3 roots missed",
        ),
    ];
    for (files, answer) in cases {
        let output = miranda(&folder, &format!("audit --check {files}"), "");
        assert_eq!(
            String::from_utf8_lossy(&output.stdout).lines().next(),
            Some(answer)
        );
    }
}
