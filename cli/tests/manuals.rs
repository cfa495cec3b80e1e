//! Shell completions and man pages, for both commands, and the files that examples name.

use std::{
    fs,
    path::Path,
    process::{Command, Output},
};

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
        let page = fs::read_to_string(pages.join(format!("{name}.1"))).unwrap();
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

/// The problem files that the commands in a text name. Those in `examples/` are the only ones.
fn problem_files(commands: &str) -> impl Iterator<Item = &str> {
    let is_apart = |c: char| c.is_whitespace() || "\"'`()".contains(c);
    let is_problem = |word: &&str| {
        let extension = Path::new(word).extension().unwrap_or_default();
        ["bch", "rp", "phc"].iter().any(|known| extension == *known)
    };
    commands.split(is_apart).filter(is_problem)
}

#[test]
fn commands_in_the_docs_and_the_help_use_files_that_exist() {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let files = |folder: &Path| {
        fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path())
    };
    let mut texts = Vec::new();
    for page in files(&repository).chain(files(&repository.join("docs"))) {
        if page.extension().is_some_and(|extension| extension == "md") {
            let text = fs::read_to_string(&page).unwrap();
            let blocks = text.split("```").skip(1).step_by(2);
            texts.push((page, blocks.collect::<String>()));
        }
    }
    // The man pages hold the help of both commands.
    let manual = tempfile::tempdir().unwrap();
    miranda(&["manual", manual.path().to_str().unwrap()]);
    for page in files(manual.path()) {
        let text = fs::read_to_string(&page).unwrap().replace("\\-", "-");
        texts.push((page, text));
    }
    let mut named = 0;
    for (page, text) in &texts {
        for file in problem_files(text) {
            assert!(repository.join(file).is_file(), "{page:?} names {file}");
            named += 1;
        }
    }
    assert!(named > 10, "only {named} files were found in the commands");
}
