//! Rows that start with a name, as in `x,1.5,-1.5` or `x = 1.5`.

use super::cells::{Row, is_number};
use super::columns::Unknowns;
use super::reading::{Result, on_line};

/// The name, and the cells after it and after any sign, if the first of those is a number.
fn split(row: &Row) -> Option<(&str, &[String])> {
    let start = row.cells.iter().position(|cell| !cell.is_empty())?;
    let (label, mut values) = row.cells[start..].split_first()?;
    if let [sign, rest @ ..] = values
        && ["=", ":", ":=", "->", "≈"].contains(&sign.as_str())
    {
        values = rest;
    }
    let is_named = values.first().is_some_and(|cell| is_number(cell)) && !is_number(label);
    is_named.then(|| (label.trim_end_matches([':', '=', ' ']), values))
}

/// Whether the row gives values of an unknown.
pub fn is_labelled(row: &Row, unknowns: &Unknowns) -> bool {
    split(row).is_some_and(|(label, _)| unknowns.are_meant_by(label))
}

/// The lines above the first named row; the names; and the named rows, each with its name in the
/// first cell and its values in the others.
pub fn labelled_rows(rows: &[Row]) -> Result<(Vec<String>, Vec<&str>, Vec<Row>)> {
    let first = rows.iter().position(|row| split(row).is_some());
    let (above, below) = rows.split_at(first.unwrap_or(rows.len()));
    let mut labels = Vec::new();
    let mut named = Vec::new();
    for row in below {
        let fault = "the rows above have a name and then numbers, but this one has not";
        let (label, values) = split(row).ok_or_else(|| on_line(row.line)(fault.into()))?;
        labels.push(label);
        named.push(Row {
            line: row.line,
            cells: [&[label.to_owned()], values].concat(),
        });
    }
    let titles = above
        .iter()
        .map(|row| row.cells.join(" ").trim().to_owned());
    Ok((titles.collect(), labels, named))
}
