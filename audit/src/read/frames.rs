//! What pandas and SciPy print around their numbers, and the rules that are drawn in a table.

use super::columns::Unknowns;
use super::reading::{Reading, Result, numbered};
use super::{json, printed, table};
use crate::words::count;

/// `None` unless the text has such a frame.
pub fn read(text: &str, unknowns: &Unknowns) -> Option<Result<Reading>> {
    let last = numbered(text).last()?.1;
    if text.trim_start().starts_with("Empty DataFrame") || last.starts_with("Series([]") {
        Some(json::read("[]", unknowns))
    } else if numbered(text).any(|line| line.1.starts_with("success: ")) {
        Some(scipy(text, unknowns))
    } else if last.contains("dtype: ") {
        Some(series(&blanked(text, |line| line == last), unknowns))
    } else if numbered(text).any(|line| is_decoration(line.1)) {
        Some(table::read(&blanked(text, is_decoration), unknowns))
    } else {
        None
    }
}

/// The other lines keep their numbers.
fn blanked(text: &str, is_frame: impl Fn(&str) -> bool) -> String {
    let lines = text
        .lines()
        .map(|line| if is_frame(line.trim()) { "" } else { line });
    lines.collect::<Vec<_>>().join("\n")
}

/// A rule, as in Markdown or under MATLAB's headings, or pandas' `[2 rows x 2 columns]`.
fn is_decoration(line: &str) -> bool {
    let is_rule = line.chars().all(|c| "-_=|+: ".contains(c))
        && ["--", "__", "=="].iter().any(|it| line.contains(it));
    is_rule || line.starts_with('[') && line.ends_with(" columns]")
}

/// Each line has a label and a value. Labels that are numbers only count the values.
fn series(text: &str, unknowns: &Unknowns) -> Result<Reading> {
    let values = numbered(text).map(|(_, line)| {
        let (label, value) = line.split_once(char::is_whitespace)?;
        label.parse::<u64>().ok().map(|_| value.trim())
    });
    match values.collect::<Option<Vec<&str>>>() {
        Some(values) => json::read_printed(&printed::translate_list(text, &values)?, unknowns),
        None => table::read(text, unknowns),
    }
}

/// Printed results of `scipy.optimize.root`. A run that has failed claims nothing.
fn scipy(text: &str, unknowns: &Unknowns) -> Result<Reading> {
    let field =
        |name: &'static str| numbered(text).filter_map(move |line| line.1.strip_prefix(name));
    let successes: Vec<bool> = field("success: ").map(|value| value == "True").collect();
    // A long point goes on over several lines.
    let whole = |start: &str| {
        let rest = &text[start.as_ptr().addr() - text.as_ptr().addr()..];
        &rest[..rest.find(']').map_or(0, |end| end + 1)]
    };
    let points: Vec<&str> = field("x: ")
        .map(|it| whole(it.trim_start_matches("array(")))
        .collect();
    if points.len() != successes.len() {
        return Err("expected `success` and `x` once in each of SciPy's results".into());
    }
    let converged = points.iter().zip(&successes).filter(|run| *run.1);
    let converged: Vec<&str> = converged.map(|run| *run.0).collect();
    let mut reading = json::read_printed(&printed::translate_list(text, &converged)?, unknowns)?;
    if converged.len() < points.len() {
        let failed = count(points.len() - converged.len(), "run");
        reading
            .notes
            .push(format!("not claims: {failed} that SciPy reports as failed"));
    }
    Ok(reading)
}
