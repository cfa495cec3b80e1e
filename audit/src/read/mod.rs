//! Reads other solvers' answers, each recognised by its content.
//!
//! A reader refuses what it cannot be sure of, and notes whatever it assumes or passes over.

mod cells;
mod columns;
mod ibex;
mod json;
mod phcpack;
mod realpaver;
mod table;

use super::Claims;
pub use columns::Unknowns;
use std::borrow::Cow;

/// The fault starts with its place in the file, if it has one.
type Result<T> = std::result::Result<T, String>;

const SPREADSHEET: &str = "this is a spreadsheet or an archive; save the solutions as CSV";

/// Files that are easily given by mistake, by their first bytes.
const FOREIGN: [(&[u8], &str); 6] = [
    (b"PK\x03\x04", SPREADSHEET),
    (b"\xD0\xCF\x11\xE0", SPREADSHEET),
    (b"\x1F\x8B", "this file is compressed; unpack it first"),
    (
        b"\x93NUMPY",
        "this is NumPy's binary format; save the solutions with numpy.savetxt",
    ),
    (
        b"MATLAB 5.0 MAT",
        "this is MATLAB's binary format; save the solutions with writematrix",
    ),
    (
        &miranda_traces::MAGIC,
        "this is a certificate; `check --json` prints its roots",
    ),
];

pub fn claims(bytes: &[u8], unknowns: &Unknowns) -> Result<Claims> {
    if let Some(body) = bytes.strip_prefix(ibex::SIGNATURE) {
        return ibex::read(body, unknowns);
    }
    if let Some((_, advice)) = FOREIGN.iter().find(|kind| bytes.starts_with(kind.0)) {
        return Err((*advice).into());
    }
    let text = miranda_model::decode(bytes)
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    // Some old programs end a file with Ctrl-Z.
    let text = &*without_fence(text.trim_end_matches('\x1A'));
    if text.contains('\0') {
        Err("this is a binary file, but not IbexSolve's COV format".into())
    } else if text.trim().is_empty() {
        Err("the file is empty; to claim that there is no solution, write []".into())
    } else if text.trim_start().starts_with(['[', '{']) {
        json::read(text, unknowns)
    } else if realpaver::recognises(text) {
        realpaver::read(text, unknowns)
    } else if phcpack::recognises(text) {
        phcpack::read(text, unknowns)
    } else {
        table::read(text, unknowns)
    }
}

/// Text copied from Markdown keeps its line numbers, but not the lines of its fence.
fn without_fence(text: &str) -> Cow<'_, str> {
    let inside = || {
        let (first, rest) = text.split_once('\n')?;
        let body = rest.trim_end().strip_suffix("```")?;
        first.starts_with("```").then(|| format!("\n{body}"))
    };
    inside().map_or(text.into(), Cow::Owned)
}

fn on_line(line: usize) -> impl Fn(String) -> String {
    move |fault| format!("line {line}: {fault}")
}

/// The lines that are not blank, trimmed, with their numbers.
fn numbered(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    (1..)
        .zip(text.lines().map(str::trim))
        .filter(|line| !line.1.is_empty())
}

/// The note for boxes that the other solver did not finish.
fn left_open(what: &str) -> String {
    format!("the solver left {what} undecided; that is no claim, so a root there counts as missed")
}

#[cfg(test)]
mod tests;
