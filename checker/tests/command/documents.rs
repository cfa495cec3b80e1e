//! Keeps the specification and the page on trust true of the code.

use crate::builder::*;
use miranda_traces::{Node, Reason, Step};
use std::{collections::BTreeSet, fs, path::Path};

fn read(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

/// The lines of all files in a folder and below, without comments and blank lines. The writing of
/// decimals has texts but no conditions, and is left out.
fn code(folder: &str) -> Vec<String> {
    let mut lines = Vec::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap() {
        let path = entry.unwrap().path();
        let name = path.to_str().unwrap();
        if path.ends_with("decimals") {
            continue;
        } else if path.is_dir() {
            lines.extend(code(name));
        } else {
            let is_code = |line: &&str| !line.is_empty() && !line.starts_with("//");
            lines.extend(
                read(name)
                    .lines()
                    .map(str::trim)
                    .filter(is_code)
                    .map(String::from),
            );
        }
    }
    lines
}

#[test]
fn every_condition_is_specified_and_has_a_forgery() {
    let (kernel, forgeries) = (
        code("kernel/src").concat(),
        code("tests/kernel/rules").concat(),
    );
    let specification = Vec::from_iter(
        read("../docs/certificate.md")
            .split_whitespace()
            .map(String::from),
    )
    .join(" ");
    let (pieces, mut conditions) = (Vec::from_iter(kernel.split('"')), BTreeSet::new());
    for pair in pieces.chunks_exact(2) {
        let (before, text) = (pair[0], pair[1]);
        if before.ends_with("Rule(") {
            assert!(specification.contains(&format!("`{text}`")), "rule {text}");
            assert!(forgeries.contains(&format!("(\"{text}\",")), "rule {text}");
        } else if text.contains(' ')
            && !before.ends_with("expect(")
            && !before.ends_with("unreachable!(")
        {
            assert!(
                forgeries.contains(&format!("\"{text}\"")),
                "no forgery: {text}"
            );
            conditions.insert(text);
        }
    }
    let (_, rules) = specification.split_once("## The claim").unwrap();
    let rules = rules.replace("**", "").replace("*Proof:*", "");
    assert_eq!(conditions, rules.split('*').skip(1).step_by(2).collect());
}

#[test]
fn the_worked_example_is_a_valid_certificate() {
    let specification = read("../docs/certificate.md");
    let (_, example) = specification
        .split_once("## A certificate worked through")
        .unwrap();
    let listing = example.split("```").nth(1).unwrap();
    // Each line has its bytes, and after a gap what they mean.
    let digits = listing
        .lines()
        .skip(1)
        .flat_map(|line| line.split("   ").next().unwrap().split_whitespace());
    let pairs = digits.flat_map(|word| (0..word.len()).step_by(2).map(|at| &word[at..at + 2]));
    let bytes = Vec::from_iter(pairs.map(|pair| u8::from_str_radix(pair, 16).unwrap()));

    let nodes = [Node::Power(0, 2), sum(-2.0, &[(1.0, 1)])];
    let steps = [
        root(&[(1.25, 1.5)], &[(1.0, 2.0)], &[&[(2, 1.0)]]),
        cut(0, 1.0, INF, Reason::Range(2)),
        split(0, 2.0),
        Step::Covered(0),
        Step::Exclude {
            reason: Reason::Range(2),
            evidence: span(2.0, 16.0),
        },
    ];
    let mut expected = Certificate::new(&[(0.0, 4.0)], &nodes, &[2], &steps);
    expected.root(0).faces = vec![[span(-0.5, -0.25), span(0.125, 0.5)]];
    expected.root(0).test = miranda_traces::Uniqueness::Jacobian(vec![miranda_traces::Dominance {
        scale: at(1.0),
        margin: at(2.0),
    }]);
    assert_eq!(bytes, expected.bytes(), "{:02x?}", expected.bytes());
    let report = expected.check().unwrap();
    assert!(example.contains(&format!("VERIFIED: {}\n{report}", report.summary())));
}
