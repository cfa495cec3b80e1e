//! RealPaver's `.sol` files.
//!
//! A line `SOLUTION …` is followed by `name = interval`, one a line or all in parentheses.

use super::cells::split_outside_brackets;
use super::columns::Unknowns;
use super::reading::{Reading, Result, left_open, numbered, on_line};
use crate::coordinate::{Claim, Coordinate};
use crate::words::{count, quoted};

/// What follows this line repeats the problem.
const END: &str = "--- INPUT PROBLEM ---";

pub fn recognises(text: &str) -> bool {
    text.trim_start().starts_with("CSP solver...")
}

pub fn read(text: &str, unknowns: &Unknowns) -> Result<Reading> {
    let Some((results, _)) = text.split_once(END) else {
        return Err(format!(
            "RealPaver's file is cut short: it has no line `{END}`"
        ));
    };
    let (mut list, mut notes, mut stated) = (Vec::new(), Vec::new(), None);
    let mut lines = numbered(results).peekable();
    while let Some((number, line)) = lines.next() {
        if let Some(rest) = line.strip_prefix("Number of solutions") {
            stated = Some((number, rest.trim_start_matches(['.', ' '])));
        } else if line.starts_with("HULL OF PENDING NODES") {
            notes.push(left_open("part of the region"));
        } else if line.starts_with("SOLUTION ") {
            let mut entries = Vec::new();
            while let Some((number, line)) = lines.next_if(|line| line.1.contains('=')) {
                let all = line.strip_prefix('(').and_then(|l| l.strip_suffix(')'));
                let found = split_outside_brackets(all.unwrap_or(line), |c| c == ',');
                entries.extend(found.into_iter().map(|entry| (number, entry)));
            }
            list.push(solution(number, &entries, unknowns)?);
        }
    }
    if let Some((number, stated)) = stated.filter(|stated| stated.1.parse() != Ok(list.len())) {
        return Err(on_line(number)(format!(
            "the number of solutions is {}, but the file lists {}",
            quoted(stated),
            count(list.len(), "solution")
        )));
    }
    Ok(Reading {
        list,
        format: "RealPaver",
        notes,
    })
}

/// The entries may include aliases, whose values are not read.
fn solution(start: usize, entries: &[(usize, &str)], unknowns: &Unknowns) -> Result<Claim> {
    let pairs = entries.iter().map(|(_, entry)| entry.split_once('='));
    let (names, values): (Vec<_>, Vec<_>) = pairs.map(Option::unwrap_or_default).unzip();
    let layout = unknowns.by_name(&names).map_err(on_line(start))?;
    layout.claim(|at| Coordinate::parse(values[at]).map_err(on_line(entries[at].0)))
}
