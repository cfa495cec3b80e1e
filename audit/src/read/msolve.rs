//! msolve's answer: `[0, [1, [box, box, ...]]]:`, in which a box has `[lower, upper]` for each
//! unknown. With `-P 1`, a parametrisation comes before the boxes, and names their unknowns.

use super::brackets::{Bracketed, split};
use super::columns::Unknowns;
use super::reading::{Reading, Result};
use crate::coordinate::{Claim, Coordinate};

pub fn recognises(text: &str) -> bool {
    let start: String = text
        .chars()
        .filter(|c| !c.is_whitespace())
        .take(7)
        .collect();
    let is_closed = text.trim_end().ends_with("]:");
    start.starts_with("[0,[1,[")
        || start.starts_with("[-1]:")
        || is_closed && start.starts_with("[0,[")
        || is_closed && start.starts_with("[1,")
}

fn entries(list: &str) -> Result<Vec<&str>> {
    let list = Bracketed::parse(list).filter(|it| it.before.is_empty() && it.opening == '[');
    let list = list
        .ok_or("this looks like msolve's output, but its brackets do not fit; is it cut short?")?;
    let mut entries = split(list.inside, |c| c == ',');
    entries.pop_if(|last| last.is_empty());
    Ok(entries)
}

pub fn read(text: &str, unknowns: &Unknowns) -> Result<Reading> {
    let (names, boxes) = match entries(text.trim().trim_end_matches(':'))?[..] {
        ["-1"] => (None, "[1, []]"),
        ["0", boxes] if entries(boxes)?.len() == 2 => (None, boxes),
        ["0", parametrisation, boxes] => (Some(names(parametrisation)?), boxes),
        ["1", ..] => {
            return Err("msolve found infinitely many complex solutions, and lists none".into());
        }
        _ => return Err("this output of msolve's lists no real roots; run it without -P 2".into()),
    };
    let ["1", boxes] = entries(boxes)?[..] else {
        return Err("expected msolve's real roots, as in [1, [...]]".into());
    };
    let mut notes = Vec::new();
    let mut claim = |(position, sides): (usize, &str)| -> Result<Claim> {
        let sides = entries(sides)?;
        let layout = match &names {
            // The last name may be that of an unknown which msolve has added.
            Some(names) => unknowns.by_name(&names[..sides.len().min(names.len())])?,
            None => unknowns.in_order(sides.len())?,
        };
        if position == 0 && names.is_none() {
            notes.extend(unknowns.order_note(sides.len()));
        }
        let claim = layout.claim(|at| interval(sides[at]));
        claim.map_err(|fault| format!("solution {}: {fault}", position + 1))
    };
    let list = entries(boxes)?.into_iter().enumerate().map(&mut claim);
    Ok(Reading {
        list: list.collect::<Result<_>>()?,
        format: "msolve",
        notes,
    })
}

fn names(parametrisation: &str) -> Result<Vec<&str>> {
    let names = entries(parametrisation)?.get(3).copied();
    let names = entries(names.unwrap_or_default())?;
    Ok(names.iter().map(|name| name.trim_matches('\'')).collect())
}

fn interval(side: &str) -> Result<Coordinate> {
    match entries(side)?[..] {
        [lower, upper] => Coordinate::between(
            Coordinate::of_formula(lower)?,
            Coordinate::of_formula(upper)?,
        ),
        _ => Err("expected the two ends of an interval".into()),
    }
}
