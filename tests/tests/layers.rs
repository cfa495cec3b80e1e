//! No modules import each other in a circle: not the top ones of a crate, and not the siblings in any
//! folder. A module counts with all that is below it, and a name that is re-exported counts for the
//! module that defines it. Test modules may import what they like.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::{Path, PathBuf},
};

type ModulePath = Vec<String>;

const CRATES: [&str; 8] = [
    "traces",
    "checker/kernel",
    "model",
    "checker",
    "solver",
    "audit",
    "report",
    "cli",
];

#[derive(Default)]
struct Crate {
    /// For each module, the paths of its `use` items and those in its code that start at `crate` or `super`.
    uses: BTreeMap<ModulePath, Vec<ModulePath>>,
}

impl Crate {
    fn read(source: &Path) -> Crate {
        let mut found = Crate::default();
        found.read_folder(source, &[]);
        found
    }

    fn read_folder(&mut self, folder: &Path, module: &[String]) {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_stem().unwrap().to_str().unwrap();
            let below = [module, &[name.to_owned()]].concat();
            if path.is_dir() {
                self.read_folder(&path, &below);
            } else if path.extension().is_some_and(|e| e == "rs")
                && !["main", "tests"].contains(&name)
            {
                let module = if ["lib", "mod"].contains(&name) {
                    module
                } else {
                    &below
                };
                self.add(module, &fs::read_to_string(&path).unwrap());
            }
        }
    }

    fn add(&mut self, module: &[String], text: &str) {
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let words = words(code);
        let mut rest = &words[..];
        let paths = self.uses.entry(module.to_vec()).or_default();
        while let [first, after @ ..] = rest {
            rest = match (*first, after.first()) {
                ("use", _) => read_tree(after, Vec::new(), paths),
                ("crate" | "super", Some(&"::")) => read_tree(rest, Vec::new(), paths),
                _ => after,
            };
        }
    }

    /// The module that defines what a path in `module` names; `None` if that is in another crate.
    fn resolve(&self, module: &[String], path: &[String]) -> Option<ModulePath> {
        let mut at = module.to_vec();
        for (position, segment) in path.iter().enumerate() {
            let child = [&at[..], std::slice::from_ref(segment)].concat();
            match segment.as_str() {
                "crate" => at.clear(),
                "super" => drop(at.pop()),
                "self" => {}
                _ if self.uses.contains_key(&child) => at = child,
                _ if position == 0 => return None,
                _ => {
                    let mut imports = self.uses[&at].iter();
                    return match imports.find(|import| import.last() == Some(segment)) {
                        Some(import) if at != module => self.resolve(&at, import),
                        _ => Some(at),
                    };
                }
            }
        }
        Some(at)
    }

    /// For each module, the siblings that it imports from.
    fn edges(&self) -> BTreeMap<ModulePath, BTreeSet<ModulePath>> {
        let mut edges: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for (module, paths) in &self.uses {
            for target in paths.iter().filter_map(|path| self.resolve(module, path)) {
                if let Some(fork) = module.iter().zip(&target).position(|(a, b)| a != b) {
                    let siblings = edges.entry(module[..=fork].to_vec()).or_default();
                    siblings.insert(target[..=fork].to_vec());
                }
            }
        }
        edges
    }

    /// The imports that lie on a circle, or between two.
    fn circles(&self) -> Vec<String> {
        let mut edges: Vec<_> = self
            .edges()
            .into_iter()
            .flat_map(|(from, all)| {
                all.into_iter()
                    .map(move |to| (from.join("::"), to.join("::")))
            })
            .collect();
        loop {
            let before = edges.clone();
            edges.retain(|(from, to)| {
                before.iter().any(|edge| edge.1 == *from) && before.iter().any(|edge| edge.0 == *to)
            });
            if edges == before {
                return edges
                    .iter()
                    .map(|(from, to)| format!("{from} uses {to}"))
                    .collect();
            }
        }
    }
}

/// Names, `::` and single signs, without the comments.
fn words(code: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for line in code.lines() {
        let mut rest = line.split("//").next().unwrap().trim_start();
        while let Some(first) = rest.chars().next() {
            let name = rest
                .find(|c: char| !c.is_alphanumeric() && c != '_')
                .unwrap_or(rest.len());
            let sign = if rest.starts_with("::") {
                2
            } else {
                first.len_utf8()
            };
            let (word, after) = rest.split_at(if name > 0 { name } else { sign });
            words.push(word);
            rest = after.trim_start();
        }
    }
    words
}

/// Adds the paths of a tree such as `a::{b, c::d}`, and returns the words after it.
fn read_tree<'a>(
    words: &'a [&'a str],
    mut prefix: ModulePath,
    paths: &mut Vec<ModulePath>,
) -> &'a [&'a str] {
    match words {
        ["{", inside @ ..] => {
            let mut rest = inside;
            loop {
                rest = match rest {
                    ["}", after @ ..] => return after,
                    [",", after @ ..] | ["as", _, after @ ..] => after,
                    [] => return rest,
                    _ => read_tree(rest, prefix.clone(), paths),
                };
            }
        }
        [segment, "::", rest @ ..] => {
            prefix.push(segment.to_string());
            read_tree(rest, prefix, paths)
        }
        [name, rest @ ..] => {
            prefix.push(name.to_string());
            paths.push(prefix);
            rest
        }
        [] => words,
    }
}

fn source_of(folder: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("..")
        .join(folder)
        .join("src")
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    let in_crate = |folder: &str| {
        let circles = Crate::read(&source_of(folder)).circles();
        circles
            .into_iter()
            .map(|edge| format!("{folder}: {edge}"))
            .collect::<Vec<_>>()
    };
    let circles: Vec<_> = CRATES.into_iter().flat_map(in_crate).collect();
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn each_folder_of_the_solver_uses_only_the_layers_before_it() {
    let layers = [
        "arithmetic",
        "expression",
        "algebra",
        "proof",
        "contract",
        "isolate",
        "assignment",
        "decide",
        "engine",
        "papers",
        "tasks",
    ];
    let rank = |module: &ModulePath| layers.iter().position(|layer| *module == [*layer]);
    let mut seen = 0;
    for (from, targets) in Crate::read(&source_of("solver")).edges() {
        for (own, other) in targets.iter().filter_map(|to| rank(&from).zip(rank(to))) {
            assert!(other < own, "{} uses {}", layers[own], layers[other]);
            seen += 1;
        }
    }
    assert!(seen >= layers.len(), "only {seen} imports were found");
}

#[test]
fn a_circle_is_found_through_a_re_export_and_a_path_in_code() {
    let mut sample = Crate::default();
    let mut add = |module: &str, text| {
        sample.add(
            &Vec::from_iter(module.split_terminator("::").map(String::from)),
            text,
        )
    };
    add("", "mod a; mod b; mod c; pub use b::Item;");
    add("a", "mod inner;");
    add("a::inner", "use crate::{Item as Other, c::{self, Leaf}};");
    add("b", "fn f() { super::a::g() }");
    add("c", "use std::fmt; // use crate::a;");
    assert_eq!(sample.circles(), ["a uses b", "b uses a"]);
}
