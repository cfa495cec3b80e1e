//! The `check` command as a pipeline sees it, and the documents that describe it.

#[path = "../builder.rs"]
mod builder;
mod caches;
mod documents;
mod hostile;
mod hostile_claims;
mod hostile_exact;
mod hostile_sets;
mod usage;

use std::process::{Command, Output};
use tempfile::TempDir;

const CHECK: &str = env!("CARGO_BIN_EXE_check");

/// A folder with these files.
fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    folder
}

/// Runs a line of the shell in which `check` is the command, and returns its exit code, its output
/// and its errors.
fn run(folder: &TempDir, line: &str) -> (i32, String, String) {
    let script = format!("check() {{ \"$0\" \"$@\"; }}; {line}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, CHECK]).current_dir(folder);
    let Output {
        status,
        stdout,
        stderr,
    } = shell.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (status.code().unwrap(), text(stdout), text(stderr))
}
