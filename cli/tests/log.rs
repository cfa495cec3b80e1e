//! `--log` tells the search's decisions, and changes nothing else.

use std::process::Command;

/// It has a simple root at 2, and a double one at e that no rule decides.
const TANGENT: &str = "(x - 2)*(ln(x) - x/exp(1)) = 0";

/// The result, which has the certificate's digest, and the log.
fn solve(flags: &[&str]) -> (String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_miranda"))
        .args(["solve", "--eq", TANGENT, "--var", "[0.5, 3]"])
        .args(["--json", "--max-precision", "128"])
        .args(flags)
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(3));
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (text(output.stdout), text(output.stderr))
}

#[test]
fn each_level_adds_its_lines_and_leaves_the_result() {
    let (result, silent) = solve(&[]);
    assert_eq!(silent, "");
    let lines = [
        "stays undecided: Precision",
        "is followed at zoom 20",
        ": Covered",
    ];
    for (level, flag) in ["--log=info", "--log", "--log=trace"]
        .into_iter()
        .enumerate()
    {
        let (same, log) = solve(&[flag]);
        assert_eq!(same, result);
        for (least_level, line) in lines.into_iter().enumerate() {
            assert_eq!(log.contains(line), level >= least_level, "{flag}: {line}");
        }
    }
}

#[test]
fn the_papers_methods_log_their_boxes_too() {
    let (_, log) = solve(&["--method", "newton", "--log=trace"]);
    assert!(log.contains("a pass at 53 bits") && log.contains("at depth 0: Split"));
}
