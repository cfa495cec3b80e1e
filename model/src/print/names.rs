//! How variables are declared and referred to. No name can pass for anything but a name.

use crate::error::harmless;
use crate::functions::is_taken;
use crate::syntax::is_keyword;
use miranda_traces::{Statement, Variable};
use std::{collections::HashSet, ops::Range};

/// Words that are not reserved, but have a meaning somewhere.
const MEANINGFUL: &str = "pi oo infinity sum integer expressions claims and or not";

/// A scalar, or consecutive variables that make up a whole vector or matrix.
pub struct Declaration {
    /// `x`, `x[3]` or `x[2][3]`.
    pub symbol: String,
    pub variables: Range<usize>,
    pub columns: usize,
}

pub struct Names {
    /// For each node.
    pub abbreviations: Vec<Option<String>>,
    /// For each variable.
    pub references: Vec<String>,
    pub unknowns: Vec<Declaration>,
    pub parameters: Vec<Declaration>,
}

impl Names {
    pub fn new(statement: &Statement, is_named: &[bool]) -> Names {
        let variables = &statement.variables;
        let mut taken: HashSet<&str> = variables
            .iter()
            .map(|variable| variable.name.as_str())
            .collect();
        let mut references = Vec::new();
        let boundary = statement.unknowns.min(variables.len());
        let [unknowns, parameters] = [&variables[..boundary], &variables[boundary..]].map(|part| {
            let runs = part.chunk_by(|a, b| {
                array_of(&a.name).is_some() && array_of(&a.name) == array_of(&b.name)
            });
            runs.flat_map(|run| declare(run, &mut taken, &mut references))
                .collect()
        });
        let mut new_names = (1..)
            .map(|number| format!("t{number}"))
            .filter(|name| !taken.contains(name.as_str()));
        let abbreviations = is_named
            .iter()
            .map(|&is_named| is_named.then(|| new_names.next()).flatten());
        Names {
            abbreviations: abbreviations.collect(),
            references,
            unknowns,
            parameters,
        }
    }
}

fn declare<'a>(
    run: &'a [Variable],
    taken: &mut HashSet<&'a str>,
    references: &mut Vec<String>,
) -> Vec<Declaration> {
    let start = references.len();
    if let Some(array) = array_of(&run[0].name)
        && let Some((sizes, columns)) = shape(run, array)
        && taken.insert(array)
    {
        references.extend(run.iter().map(|variable| variable.name.clone()));
        return vec![Declaration {
            symbol: format!("{array}{sizes}"),
            variables: start..references.len(),
            columns,
        }];
    }
    references.extend(run.iter().map(|variable| spelling(&variable.name)));
    (start..references.len())
        .map(|index| Declaration {
            symbol: references[index].clone(),
            variables: index..index + 1,
            columns: 1,
        })
        .collect()
}

/// The `x` of `x(3)`.
fn array_of(name: &str) -> Option<&str> {
    name.split_once('(')
        .map(|parts| parts.0)
        .filter(|array| is_plain(array))
}

/// The declared sizes and the number of columns, if the names are all of an array's, in order.
fn shape(run: &[Variable], array: &str) -> Option<(String, usize)> {
    let are_named = |index: &dyn Fn(usize) -> String| {
        run.iter()
            .enumerate()
            .all(|(position, variable)| variable.name[array.len()..] == index(position))
    };
    if are_named(&|position| format!("({})", position + 1)) {
        return Some((format!("[{}]", run.len()), 1));
    }
    let columns = run
        .iter()
        .take_while(|variable| variable.name[array.len()..].starts_with("(1,"))
        .count();
    let is_matrix = columns > 1 && columns < run.len() && run.len().is_multiple_of(columns);
    (is_matrix
        && are_named(&|position| {
            format!("({},{})", position / columns + 1, position % columns + 1)
        }))
    .then(|| (format!("[{}][{columns}]", run.len() / columns), columns))
}

/// Whether a name needs no quotes. Letters that could pass for Latin ones, or for π, need them.
fn is_plain(name: &str) -> bool {
    let is_letter = |c: char| c.is_ascii_alphabetic() || "_αβγδεζηθκλμξστφχψωΓΔΘΛΞΣΦΨΩ".contains(c);
    name.starts_with(is_letter)
        && name.chars().all(|c| is_letter(c) || c.is_ascii_digit())
        && !is_keyword(name)
        && !is_taken(name)
        && !MEANINGFUL
            .split(' ')
            .any(|word| word.eq_ignore_ascii_case(name))
}

fn spelling(name: &str) -> String {
    if is_plain(name) {
        name.to_owned()
    } else {
        format!("\"{}\"", harmless(name).replace('"', "\"\""))
    }
}
