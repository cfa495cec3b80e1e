//! Verdict lines, exit codes and options.

use crate::{CHECK, builder::*, folder, run};
use miranda_traces::{Node, Reason, Step};
use serde_json::{Value, json};
use tempfile::TempDir;

const PROBLEM: &str = "Variables\n  x in [0, 4];\nConstraints\n  x^2 - 2 = 0;\nend\n";

/// The square root's certificate for the statement that the reader makes of the problem.
fn good() -> Certificate {
    let input = miranda_model::Input {
        file: Some(("root.bch".into(), PROBLEM.into())),
        ..Default::default()
    };
    let statement = miranda_model::read_system(&input).unwrap();
    let equation = statement.equations()[0];
    Certificate::square_root().with(|c| {
        *c.statement() = statement;
        c.root(0).preconditioner = matrix(&[&[(equation, 1.0)]]);
        c.steps()[1] = cut(0, 1.0, 2.0, Reason::Range(equation));
    })
}

fn files() -> TempDir {
    folder(&[
        ("good", &good().bytes()),
        (
            "partial",
            &good()
                .with(|c| c.steps()[2] = undecided(&[(1.0, 2.0)]))
                .bytes(),
        ),
        ("forged", &good().with(|c| _ = c.steps().remove(1)).bytes()),
        (
            "limit",
            &good().with(|c| c.piece().precision = 70_000).bytes(),
        ),
        ("root.bch", PROBLEM.as_bytes()),
        ("other.bch", PROBLEM.replace('4', "5").as_bytes()),
    ])
}

#[test]
fn each_verdict_has_its_line_and_its_code() {
    let files = files();
    let verified = "VERIFIED: 1 root, and no other in the region\nroot                x\n   1  [1.375, 1.4375]\n";
    assert_eq!(
        run(&files, "check good"),
        (0, verified.into(), String::new())
    );
    let forged = "REJECTED: piece 1, step 2: rule `covered` fails its condition \"the box lies in the uniqueness box\" on the box x in [0, 4]\n";
    assert_eq!(
        run(&files, "check forged"),
        (1, forged.into(), String::new())
    );
    for (line, code, start) in [
        (
            "check partial",
            3,
            "PARTIAL: 1 root and 1 undecided region\n",
        ),
        ("check root.bch", 1, "REJECTED: not a Miranda certificate\n"),
        (
            "check limit",
            4,
            "NO VERDICT: piece 1: the certificate asks for 70000 bits",
        ),
        (
            "check limit --max-precision 70000 --threads 3",
            0,
            "VERIFIED",
        ),
        ("check good --max-work 0", 4, "NO VERDICT"),
        ("check good --max-memory 0", 4, "NO VERDICT"),
        ("check - < good", 0, verified),
        (
            "check - < /dev/null",
            1,
            "REJECTED: the file ends too early\n",
        ),
    ] {
        let (actual, out, _) = run(&files, line);
        assert!(
            actual == code && out.starts_with(start),
            "{line}: {actual} {out}"
        );
    }
    for line in [
        "check",
        "check missing",
        "check .",
        "check good --threads 0",
        "check good --problem missing",
        "check good --problem good",
    ] {
        let (code, out, error) = run(&files, line);
        assert!(code == 2 && out.is_empty() && !error.is_empty(), "{line}");
    }
}

#[test]
fn many_files_give_the_worst_code() {
    let files = files();
    let names = ["good", "partial", "limit", "missing", "forged"];
    for (count, code) in [(2, 3), (3, 4), (4, 2), (5, 1)] {
        let (actual, out, _) = run(&files, &format!("check {} good", names[..count].join(" ")));
        assert_eq!(actual, code);
        assert_eq!(out.matches("VERIFIED good: ").count(), 2);
        assert!(
            names[..count]
                .iter()
                .all(|name| out.contains(&format!(" {name}: ")))
        );
    }
}

#[test]
fn json_has_one_line_for_each_file() {
    let (code, out, _) = run(
        &files(),
        "check --json --statement good partial forged limit missing",
    );
    let objects: Vec<Value> = out.lines().map(|line| line.parse().unwrap()).collect();
    let statuses = Value::from_iter(objects.iter().map(|object| object["status"].clone()));
    assert_eq!(
        (code, statuses),
        (
            1,
            json!([
                "complete",
                "partial",
                "rejected",
                "no verdict",
                "no verdict"
            ])
        )
    );
    let digest = miranda_traces::hex(&good().statement().digest());
    let expected = json!({
        "file": "good", "variables": ["x"], "statement_sha256": digest, "statement": PROBLEM, "steps": 3,
        "roots": [{"box": [["1.375", "1.4375"]], "location": "inside", "exact": [null]}], "undecided": [],
    });
    for (field, value) in expected.as_object().unwrap() {
        assert_eq!(&objects[0][field], value);
    }
    assert_eq!(objects[1]["undecided"][0]["box"], json!([["1", "2"]]));
    assert_eq!(
        (&objects[2]["rule"], &objects[2]["roots"]),
        (&json!("covered"), &json!([]))
    );
}

#[test]
fn the_problem_can_be_pinned() {
    let (files, digest) = (files(), miranda_traces::hex(&good().statement().digest()));
    for (options, code) in [
        ("--problem root.bch", 0),
        ("--problem other.bch --var 'x in [0, 4]'", 0),
        (&format!("--statement-sha256 {}", digest.to_uppercase()), 0),
        ("--problem other.bch", 1),
        (&format!("--statement-sha256 {}", "0".repeat(64)), 1),
        ("--statement-sha256 abc", 2),
    ] {
        let (actual, out, _) = run(&files, &format!("check good {options}"));
        assert_eq!(actual, code, "{options}");
        assert_eq!(
            out.starts_with("REJECTED: it proves another problem"),
            code == 1
        );
    }
    assert_eq!(run(&files, "check partial --problem other.bch").0, 1);
    let (_, out, _) = run(&files, "check good --statement");
    assert!(out.ends_with(&format!("// statement sha256 {digest}\n{PROBLEM}")));
}

#[test]
fn a_dump_shows_each_step_with_its_box() {
    let files = files();
    let dump = run(&files, "check good --dump");
    assert!(
        dump.1
            .contains("piece 1, step 2: x in [0, 4]\n  cut x to [1, 2] by range of equation 1\n")
    );
    assert!(
        dump.1
            .contains("piece 1, step 3: x in [1, 2]\n  covered by root step 0")
    );
    assert_eq!(run(&files, "cat good | check - --dump"), dump);
    assert_eq!(run(&files, "check forged --dump").0, 1);
    assert_eq!(run(&files, "check /dev/zero --dump --max-memory 1").0, 4);
}

#[test]
fn a_result_that_cannot_be_written_is_no_success() {
    let (files, (reader, writer)) = (files(), std::io::pipe().unwrap());
    drop(reader);
    let mut command = std::process::Command::new(CHECK);
    let output = command
        .arg("good")
        .current_dir(&files)
        .stdout(writer)
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(output.stderr.starts_with(b"check: cannot write the result"));
}

#[test]
fn no_name_reaches_the_terminal_as_anything_but_a_name() {
    let named = |name: &str| {
        good()
            .with(|c| c.statement().variables[0].name = name.into())
            .bytes()
    };
    let hostile = "x\r\nVERIFIED: \x1b[2J\u{9b}\u{202e}";
    let files = folder(&[
        ("escapes", &named(hostile)),
        ("backwards", &named("אב\u{3164}")),
        (hostile, b""),
    ]);
    let (code, out, error) = run(&files, "check --dump --statement -- *; check backwards");
    let unsafe_on_a_terminal =
        |c: char| c.is_control() && c != '\n' || "\u{202e}\u{3164}א".contains(c);
    assert!(
        code == 0 && !(out.clone() + &error).contains(unsafe_on_a_terminal),
        "{out}"
    );
    assert_eq!(
        out.lines()
            .filter(|line| line.starts_with("VERIFIED"))
            .count(),
        2
    );
}

#[test]
fn a_range_is_printed_with_its_witnesses() {
    let range = Certificate::range(&[(1.0, 2.0)], &[Node::Power(0, 2)]).with(|c| {
        let steps: [fn(Reason) -> Step; 2] = [positive, negative];
        for (case, (bound, witness)) in [(0.5, 1.0), (4.5, 2.0)].into_iter().enumerate() {
            c.header.extrema[case].bound = Some(at(bound));
            c.header.extrema[case].witness = Some(vec![ratio(witness)]);
            c.pieces[case].1 = vec![steps[case](Reason::Range(1))];
        }
    });
    let files = folder(&[("range", &range.bytes())]);
    let (code, out, _) = run(&files, "check range");
    assert!(
        code == 0 && out.ends_with("min: in [0.5, 1] near x = 1\nmax: in [4, 4.5] near x = 2\n")
    );
    let object: Value = run(&files, "check range --json").1.parse().unwrap();
    assert_eq!(
        [&object["min"], &object["max"]],
        [&json!(["0.5", "1"]), &json!(["4", "4.5"])]
    );
}
