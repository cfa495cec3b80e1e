//! `miranda report` as a user runs it.

use std::{fs, path::Path, process::Command};

#[test]
fn the_command_writes_by_extension_and_exits_by_verdict() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_miranda"));
        command
            .current_dir(&folder)
            .arg("report")
            .args(arguments.split(' '));
        let output = command.output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        (output.status.code().unwrap(), text)
    };
    let path = |name: &str| folder.path().join(name);
    let read = |name: &str| fs::read_to_string(path(name)).unwrap();
    let sphere = "--eq x^2+y^2+z^2=4 --eq x*y=z --eq y=x^3-x --var [-3,3] -o -";
    let mut solve = Command::new(env!("CARGO_BIN_EXE_miranda"));
    let mut bytes = solve
        .arg("solve")
        .args(sphere.split(' '))
        .output()
        .unwrap()
        .stdout;
    fs::write(path("proof"), &bytes).unwrap();
    assert!(run("proof -o a.html").1.starts_with("VERIFIED: 2 roots"));
    assert!(read("a.html").starts_with("<!DOCTYPE html>"));
    assert_eq!(run("proof -o a.SVG --axes z x").0, 0);
    assert!(read("a.SVG").contains(">z</text>") && !read("a.SVG").contains(">y</text>"));
    for (arguments, words) in [
        ("proof -o b.png", "must end in .html or .svg"),
        ("proof -o b.svg --axes x w", "no unknown `w`"),
        ("proof -o b.svg --axes x x", "must be different"),
        ("nothing -o b.svg", "cannot read nothing"),
        ("a.html -o a.html", "its own certificate"),
    ] {
        let (code, text) = run(arguments);
        assert!(code == 2 && text.contains(words), "{arguments}: {text}");
    }
    assert!(!Path::exists(&path("b.svg")));
    bytes[100] ^= 1;
    fs::write(path("proof"), &bytes).unwrap();
    assert_eq!(run("proof -o a.html").0, 1);
    assert!(read("a.html").contains("REJECTED") && !read("a.html").contains("VERIFIED"));
}
