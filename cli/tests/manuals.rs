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
        ["bch", "rp", "phc", "smt2"]
            .iter()
            .any(|known| extension == *known)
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

/// Whether a printed line is the one that a page shows, in which `…` stands for the rest. The last
/// digits of a number depend on the search, and so may differ.
fn is_shown_as(printed: &str, shown: &str) -> bool {
    let words = |line| str::split(line, [' ', ',', '[', ']']).filter(|word| !word.is_empty());
    let is_same = |printed: &str, shown: &str| match (printed.parse::<f64>(), shown.parse::<f64>())
    {
        (Ok(printed), Ok(shown)) => (printed - shown).abs() <= 1e-9 * shown.abs(),
        _ => printed == shown,
    };
    let mut printed = words(printed);
    for word in words(shown) {
        if word == "…" {
            return true;
        }
        if !printed.next().is_some_and(|found| is_same(found, word)) {
            return false;
        }
    }
    printed.next().is_none()
}

/// `check` is another crate's program, so it runs in this process, and only its verdict is compared.
fn assert_checks_as_shown(folder: &Path, command: &str, shown: &[&str]) {
    let argument = |word: &str| match folder.join(word) {
        file if file.is_file() => file.into_os_string(),
        _ => word.trim_matches('\'').into(),
    };
    let code = miranda_check::internal::main(command.split(' ').map(argument));
    let verdict = ["VERIFIED", "REJECTED"][usize::from(code)];
    assert!(shown[0].starts_with(verdict), "{command}");
}

#[test]
#[cfg(unix)]
fn the_commands_of_the_tutorial_print_what_it_shows() {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(repository.join("examples"), folder.path().join("examples"))
        .unwrap();
    let page = fs::read_to_string(repository.join("docs/tutorial.md")).unwrap();
    let blocks = page.split("```").skip(1).step_by(2);
    let steps: Vec<&str> = blocks
        .flat_map(|block| block.split("\n$ ").skip(1))
        .collect();
    assert!(steps.len() > 10);
    for step in steps {
        let mut lines = step.lines();
        let (command, shown): (_, Vec<&str>) = (lines.next().unwrap(), lines.collect());
        if command.starts_with("check ") {
            assert_checks_as_shown(folder.path(), command, &shown);
            continue;
        }
        let output = Command::new("sh")
            .args([
                "-c",
                &format!("miranda() {{ \"$0\" \"$@\"; }}; {command} 2>&1"),
            ])
            .arg(env!("CARGO_BIN_EXE_miranda"))
            .current_dir(folder.path())
            .output();
        let printed = String::from_utf8(output.unwrap().stdout).unwrap();
        let is_as_shown = printed.lines().count() == shown.len()
            && printed
                .lines()
                .zip(shown)
                .all(|(line, shown)| is_shown_as(line, shown));
        assert!(is_as_shown, "{command}\nprints\n{printed}");
    }
    for picture in ["arm.svg", "reactor.svg", "diagram.svg"] {
        assert!(folder.path().join(picture).is_file());
        assert!(repository.join("docs/tutorial").join(picture).is_file());
    }
}
