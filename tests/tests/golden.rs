//! Certificates of every format version still check, with the same result.

use miranda_tests::{certificate::Certificate, holds, number};
use miranda_traces::{Reason, Step, Uniqueness};
use serde_json::Value;
use std::{collections::BTreeSet, fs, path::PathBuf};

fn goldens() -> Vec<PathBuf> {
    let entries = |folder| {
        fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path())
    };
    let versions = entries(PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../traces/golden"));
    let files = versions.filter(|path| path.is_dir()).flat_map(entries);
    files
        .filter(|path| path.extension().is_some_and(|ending| ending == "bin"))
        .collect()
}

#[test]
fn each_checks_and_proves_what_it_did() {
    for path in goldens() {
        let expected: Value =
            serde_json::from_slice(&fs::read(path.with_extension("json")).unwrap()).unwrap();
        let report = miranda::check(fs::File::open(&path).unwrap(), &Default::default());
        let report = report.unwrap_or_else(|error| panic!("{path:?}: {error}"));
        let found: Value = serde_json::from_str(&report.to_json()).unwrap();
        for field in [
            "status",
            "variables",
            "statement_sha256",
            "certificate_sha256",
            "steps",
            "min",
            "max",
        ] {
            assert_eq!(found[field], expected[field], "{path:?}");
        }
        assert_eq!(
            found["claim"]["holds"], expected["claim"]["holds"],
            "{path:?}"
        );
        // The first release had no such fields.
        for field in ["exists", "patches"] {
            if let Some(earlier) = expected.get(field) {
                assert_eq!(found[field], *earlier, "{path:?}");
            }
        }
        // The digits of a box may change; the root in its middle and its place may not.
        let roots = expected["roots"].as_array().unwrap();
        assert_eq!(report.roots().len(), roots.len(), "{path:?}");
        for (root, earlier) in report.roots().iter().zip(roots) {
            let middle = |ends: &Value| {
                (number(ends[0].as_str().unwrap()) + number(ends[1].as_str().unwrap())) / 2
            };
            let middle: Vec<_> = earlier["box"]
                .as_array()
                .unwrap()
                .iter()
                .map(middle)
                .collect();
            assert!(
                holds(&root.bounds, &middle) && earlier["location"] == root.location.to_string(),
                "{path:?}"
            );
        }
        // So that `check --problem` goes on accepting it, the reader must give the same statement.
        if expected.get("min").is_none() {
            let text = expected["statement"].as_str().unwrap();
            let problem = miranda::Problem::builder().source("problem", text);
            assert_eq!(
                miranda::internal::statement_sha256(&problem).unwrap(),
                report.statement_sha256(),
                "{path:?}"
            );
        }
    }
}

/// The name of an enum's variant.
fn variant<T: std::fmt::Debug>(value: &T) -> String {
    format!("{value:?}")
        .chars()
        .take_while(char::is_ascii_alphanumeric)
        .collect()
}

#[test]
fn together_they_use_every_rule() {
    let mut used = BTreeSet::new();
    for path in goldens() {
        let Certificate { header, pieces, .. } = Certificate::decode(&fs::read(path).unwrap());
        let mut note = |name: &str, present: bool| used.extend(present.then(|| name.to_owned()));
        note("cells", !header.cells.is_empty());
        note("extrema", !header.extrema.is_empty());
        for (piece, steps) in &pieces {
            note("lemma", !piece.lemmas.is_empty());
            note("precision", piece.precision > 62);
            for step in steps {
                note(&variant(step), true);
                match step {
                    Step::Cut { reason, .. } | Step::Exclude { reason, .. } => {
                        note(&variant::<Reason>(reason), true)
                    }
                    Step::Linearize { planes, .. } => note("plane", !planes.is_empty()),
                    Step::Isolate(step) => note(&variant(&step.root.place), true),
                    Step::Root(root) => {
                        note(&variant(&root.test), true);
                        note(&variant(&root.place), true);
                        note("witness", root.witness.is_some());
                        note(
                            "parts",
                            matches!(&root.test, Uniqueness::Strict { parts, .. } if parts.len() > 1),
                        );
                    }
                    _ => {}
                }
            }
        }
    }
    let rules = "Exclude Covered Defer Undecided Split Cut Linearize Derive Root Range Linear Nonzero Growth \
        Jacobian Strict Inside Outside Boundary cells extrema lemma precision plane witness parts \
        Sign Identity Isolate Enter Attained Series Unproved Patch Gap";
    let missing: Vec<_> = rules
        .split_whitespace()
        .filter(|rule| !used.contains(*rule))
        .collect();
    assert_eq!(missing, [""; 0]);
}
