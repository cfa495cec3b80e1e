//! Shell completions and man pages, for both commands.

use std::process::{Command, Output};

fn miranda(arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_miranda"));
    command.args(arguments).output().unwrap()
}

#[test]
fn each_shell_learns_the_flags_of_either_command() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        for (command, own, other) in [
            ("miranda", "shards", "statement-sha256"),
            ("check", "statement-sha256", "shards"),
        ] {
            let script = miranda(&["completions", shell, command]).stdout;
            let script = String::from_utf8(script).unwrap();
            assert!(script.contains(own) && !script.contains(other), "{shell}");
        }
    }
    assert_eq!(miranda(&["completions", "dos"]).status.code(), Some(2));
}

#[test]
fn each_command_has_a_page_with_its_examples() {
    let folder = tempfile::tempdir().unwrap();
    let pages = folder.path().join("man1");
    assert!(
        miranda(&["manual", pages.to_str().unwrap()])
            .status
            .success()
    );
    for name in [
        "check",
        "miranda",
        "miranda-solve",
        "miranda-split",
        "miranda-merge",
    ] {
        let page = std::fs::read_to_string(pages.join(format!("{name}.1"))).unwrap();
        assert!(
            page.contains(".SH OPTIONS") && page.contains(".nf\n"),
            "{name}"
        );
        assert!(page.contains("Examples:"), "{name}");
    }
    let file = pages.join("check.1");
    assert_eq!(
        miranda(&["manual", file.to_str().unwrap()]).status.code(),
        Some(2)
    );
}
