//! `miranda solve` as a user runs it: files, pipes, signals, threads and resuming.

mod smt;

use serde_json::Value;
use std::{
    fs,
    io::{Read, Write},
    path::Path,
    process::{Command, Output, Stdio},
};

/// Takes some ten thousand boxes, and so many pieces.
const LONG: [&str; 12] = [
    "--eq",
    "a^2 + b^2 + c^2 + d^2 = 40 + sin(9*a)",
    "--eq",
    "a*b - c*d = sin(7*c)",
    "--eq",
    "a*c + b*d = 3*cos(8*b)",
    "--eq",
    "a*d - b*c + a = 9*sin(5*d)",
    "--var",
    "[-9, 9]",
    "--json",
    "--stats",
];
const SHORT: [&str; 6] = [
    "--eq",
    "x^2 + y^2 = 2",
    "--eq",
    "y = x^2",
    "--var",
    "[-3, 3]",
];

fn solve(folder: &Path, arguments: &[&[&str]]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_miranda"));
    command
        .current_dir(folder)
        .arg("solve")
        .args(arguments.concat());
    command
}

fn run(folder: &Path, arguments: &[&[&str]]) -> Output {
    solve(folder, arguments).output().unwrap()
}

fn text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap()
}

fn json(output: &Output) -> Value {
    serde_json::from_slice(&output.stdout).unwrap()
}

fn checked(path: &Path) -> miranda::Report {
    miranda::check(fs::File::open(path).unwrap(), &Default::default()).unwrap()
}

#[test]
fn the_table_shows_the_verdict_and_certain_digits() {
    let output = run(
        Path::new("."),
        &[&["--eq", "x^2 = 3", "--var", "x in [-2, 2]", "--check"]],
    );
    let expected = "VERIFIED: 2 roots, and no other in the region\nroot                  x\n   1  -1.73205080756888\n   2   1.73205080756888\n";
    assert_eq!(
        (output.status.code(), text(&output.stdout)),
        (Some(0), expected)
    );
}

#[test]
fn every_example_is_solved_whole() {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples");
    let mut count = 0;
    for path in fs::read_dir(examples)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|ending| ending != "smt2"))
    {
        // Each says in a comment how many roots it has.
        let source = fs::read_to_string(&path).unwrap();
        let roots: usize = source
            .split_once("Roots: ")
            .unwrap()
            .1
            .split('.')
            .next()
            .unwrap()
            .parse()
            .unwrap();
        let output = run(
            Path::new("."),
            &[&[path.to_str().unwrap(), "--check", "--json"]],
        );
        assert_eq!(output.status.code(), Some(0), "{path:?}");
        assert_eq!(
            json(&output)["roots"].as_array().unwrap().len(),
            roots,
            "{path:?}"
        );
        count += 1;
    }
    assert!(count >= 12);
}

#[test]
fn a_problem_comes_from_standard_input_and_a_certificate_goes_to_standard_output() {
    let mut command = solve(Path::new("."), &[&["-", "-o", "-", "--var", "x in [0, 5]"]]);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(b"Variables x in [-5, 5]; Constraints x^2 == 9;")
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(text(&output.stderr).starts_with("complete: 1 root,"));
    assert_eq!(
        miranda::check(&output.stdout[..], &Default::default())
            .unwrap()
            .roots()
            .len(),
        1
    );
}

#[test]
fn bad_input_names_its_cause_and_leaves_an_older_certificate() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("trace.bin"), "older").unwrap();
    fs::write(
        folder.path().join("bad.bch"),
        "variables x in [0,1];\nconstraints\n  1/2x = 1;\nend",
    )
    .unwrap();
    let cases: [(&[&str], i32, &str); 6] = [
        (&["bad.bch"], 2, "bad.bch:3:"),
        (&["missing.bch"], 2, "cannot read missing.bch"),
        (&["--eq", "x = 1e999999999", "--var", "x"], 4, "1e999999999"),
        (
            &["--eq", "x = 1", "--var", "x", "--width", "0"],
            2,
            "a width is a positive number",
        ),
        (
            &["--eq", "x = 1", "--var", "x", "--max-precision", "1000000"],
            4,
            "limited",
        ),
        (
            &["--eq", "x = 1", "--var", "x", "--resume", "trace.bin"],
            2,
            "cannot read the certificate",
        ),
    ];
    for (arguments, code, cause) in cases {
        let output = run(folder.path(), &[arguments, &["-o", "trace.bin"]]);
        assert_eq!(output.status.code(), Some(code), "{arguments:?}");
        assert!(
            text(&output.stderr).contains(cause),
            "{}",
            text(&output.stderr)
        );
        assert_eq!(fs::read(folder.path().join("trace.bin")).unwrap(), b"older");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}

#[test]
fn the_certificate_is_the_same_for_any_threads_and_vector_instructions() {
    let singular: &[&str] = &[
        "--eq",
        "cos(x) + y = 1",
        "--eq",
        "y*(y - 1) = 0",
        "--var",
        "[-7, 7]",
        "--max-precision",
        "512",
        "--json",
    ];
    for problem in [&LONG[..], singular] {
        let digest = |threads, vector| {
            let mut command = solve(Path::new("."), &[problem, &["--threads", threads]]);
            json(&command.env("MIRANDA_VECTOR", vector).output().unwrap())["certificate_sha256"]
                .clone()
        };
        let first = digest("1", "");
        assert_eq!(first.as_str().map(str::len), Some(64));
        for (threads, vector) in [("2", "portable"), ("7", "avx2")] {
            assert_eq!(digest(threads, vector), first);
        }
    }
}

#[test]
fn a_timeout_leaves_a_partial_certificate_that_resumes_to_a_complete_one() {
    let folder = tempfile::tempdir().unwrap();
    let (trace, whole) = (
        folder.path().join("trace.bin"),
        json(&run(folder.path(), &[&LONG])),
    );
    let output = run(
        folder.path(),
        &[&LONG, &["-o", "trace.bin", "--timeout", "0"]],
    );
    assert_eq!(
        (output.status.code(), checked(&trace).undecided()[0].reason),
        (Some(3), "budget")
    );
    let resume = ["-o", "trace.bin", "--resume", "trace.bin"];
    run(folder.path(), &[&LONG, &resume, &["--timeout", "0.02"]]);
    checked(&trace);
    assert_eq!(run(folder.path(), &[&LONG, &resume]).status.code(), Some(0));
    assert_eq!(
        checked(&trace).roots().len(),
        whole["roots"].as_array().unwrap().len()
    );
    let other = run(folder.path(), &[&SHORT, &resume]);
    assert!(other.status.code() == Some(2) && text(&other.stderr).contains("another problem"));
}

#[test]
fn resuming_with_more_bits_settles_what_fewer_could_not() {
    let (folder, close) = (
        tempfile::tempdir().unwrap(),
        [
            "--eq",
            "x^2 - 2*x + 1 + sin(x - 1)^4 = 1e-70",
            "--var",
            "[0, 3]",
            "-o",
            "trace.bin",
        ],
    );
    assert_eq!(
        run(folder.path(), &[&close, &["--max-precision", "64"]])
            .status
            .code(),
        Some(3)
    );
    assert_eq!(
        run(folder.path(), &[&close, &["--resume", "trace.bin"]])
            .status
            .code(),
        Some(0)
    );
    assert_eq!(checked(&folder.path().join("trace.bin")).roots().len(), 2);
}

#[cfg(unix)]
#[test]
fn a_signal_leaves_a_valid_partial_certificate() {
    // It has far too many roots to end before the signal comes.
    let endless = ["sin(x*y) = 0.3", "cos(x + y^2) = 0.1", "--var", "[1, 900]"];
    for signal in ["-INT", "-TERM"] {
        // The search blocks on the pipe of its log, so it is under way when the signal comes.
        let flags = ["--threads", "1", "--log=trace", "-o", "-"];
        let mut child = solve(Path::new("."), &[&endless, &flags])
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let log = child.stderr.as_mut().unwrap();
        log.read_exact(&mut [0; 1000]).unwrap();
        let kill = format!("kill {signal} {}", child.id());
        let killed = Command::new("sh").args(["-c", &kill]).status().unwrap();
        assert!(killed.success());
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(3));
        let certificate = output.stdout;
        let report = miranda::check(&certificate[..], &Default::default()).unwrap();
        assert_eq!(report.undecided()[0].reason, "budget");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_and_a_closed_pipe_are_errors() {
    let output = run(Path::new("."), &[&SHORT, &["-o", "/dev/full"]]);
    assert!(output.status.code() == Some(2) && text(&output.stderr).contains("No space left"));
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = solve(Path::new("."), &[&SHORT])
        .stdout(writer)
        .output()
        .unwrap();
    assert!(
        output.status.code() == Some(2) && text(&output.stderr).contains("cannot write the result")
    );
}

#[test]
fn an_operand_that_is_no_file_may_be_an_equation() {
    let folder = tempfile::tempdir().unwrap();
    let roots = |operands: &[&str]| {
        let output = run(folder.path(), &[operands, &["--json"]]);
        json(&output)["roots"].as_array().unwrap().len()
    };
    assert_eq!(roots(&["x^2=4"]), 2);
    assert_eq!(roots(&["-x^2+4", "0<x<5"]), 1);
    assert_eq!(roots(&["3x-1"]), 1);
    assert_eq!(roots(&["x^2+y^2=2", "--eq", "y=x^2"]), 2);
    fs::write(folder.path().join("n=2"), "x\n0\nx^3-2*x\n").unwrap();
    assert_eq!(roots(&["n=2"]), 3);
    for missing in ["problem-1", "n=3.bch"] {
        let output = run(folder.path(), &[&[missing]]);
        assert!(text(&output.stderr).contains("cannot read"), "{missing}");
    }
}

#[test]
fn a_sweep_has_a_row_for_each_root_and_a_certificate_for_each_value() {
    let folder = tempfile::tempdir().unwrap();
    let sweep = ["x^2=a", "--const", "a=-1:1.25:4", "--check"];
    let table = run(folder.path(), &[&sweep, &["-o", "all"]]);
    assert_eq!(table.status.code(), Some(0));
    let lines: Vec<&str> = text(&table.stdout).lines().collect();
    assert_eq!(
        lines[0],
        "VERIFIED: 8 roots for 5 values of a, and no other root"
    );
    assert_eq!((lines[2].trim(), lines.len()), ("-1  none", 11));
    for value in ["-1", "0.25", "1.5", "2.75", "4"] {
        let alone = run(
            folder.path(),
            &[&["x^2=a", "--json", "--const", &format!("a={value}")]],
        );
        let report = checked(&folder.path().join(format!("all/a={value}.bin")));
        assert_eq!(
            json(&alone)["certificate_sha256"],
            report.certificate_sha256()
        );
    }
    let csv = |threads| run(folder.path(), &[&sweep, &["--csv", "--threads", threads]]).stdout;
    assert_eq!(csv("1"), csv("3"));
    assert!(text(&csv("2")).starts_with("a,x,x_lower,x_upper,location\n0.25,-0.5,"));
}

#[test]
fn a_value_that_fails_does_not_stop_a_sweep() {
    let folder = tempfile::tempdir().unwrap();
    let sweep = ["x=b/a", "--const", "a={0,1/3}, b=1,2,3", "--json"];
    let output = run(folder.path(), &[&sweep]);
    assert_eq!(output.status.code(), Some(2));
    let lines = text(&output.stdout).lines();
    let lines: Vec<Value> = lines.map(|line| line.parse().unwrap()).collect();
    assert!(
        lines[2]["error"]
            .as_str()
            .unwrap()
            .contains("division by zero")
    );
    assert_eq!(
        lines[4]["constants"],
        serde_json::json!({"a": "1/3", "b": "2"})
    );
    assert_eq!((lines.len(), &lines[4]["status"]), (6, &"complete".into()));
    let stopped = run(
        folder.path(),
        &[&["x^2=a", "--const", "a=1:3", "--timeout", "0"]],
    );
    assert_eq!(stopped.status.code(), Some(3));
    assert!(text(&stopped.stdout).contains("no complete answer for 3 values"));
}
