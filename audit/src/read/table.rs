//! CSV, TSV and plain columns: a solution in each row, perhaps below titles and a header, or in each
//! column if the rows are named after the unknowns.

use super::cells::{Row, Sheet};
use super::columns::Unknowns;
use super::labels::{is_labelled, labelled_rows};
use super::plan::{with_header, without_header};
use super::reading::{Reading, Result, on_line};
use crate::coordinate::Coordinate;
use crate::words::{count, listed, quoted};

pub fn read(text: &str, unknowns: &Unknowns) -> Result<Reading> {
    if let Some(none) = no_solutions(text, unknowns) {
        return Ok(none);
    }
    let sheet = Sheet::new(text, unknowns.names.len() == 1)?;
    let mut notes = Vec::new();
    let plan = match with_header(&sheet, unknowns, &mut notes)? {
        Some(plan) => plan,
        None if sheet.rows.iter().any(|row| is_labelled(row, unknowns)) => {
            return by_columns(&sheet, unknowns);
        }
        None => without_header(&sheet, unknowns, &mut notes)?,
    };
    let is_header = |row: &Row| plan.header.is_some_and(|header| header.cells == row.cells);
    let (above, below) = sheet.rows.split_at(plan.skipped);
    let titles = above.iter().filter(|row| !is_header(row));
    let titles: Vec<_> = titles.map(|row| row.cells.join(" ")).collect();
    if !titles.is_empty() {
        notes.push(format!("taken for a title: {}", listed(&titles)));
    }
    // Files that were joined repeat their header.
    let rows: Vec<&Row> = below.iter().filter(|row| !is_header(row)).collect();
    let used = plan.layout.columns();
    let is_used = |at: usize| at >= plan.margin && used.contains(&(at - plan.margin));
    let commas = has_decimal_commas(&rows, is_used, sheet.separator)?;
    let claim = |row: &&Row| {
        // Between separators, a last cell may be empty. Between spaces, any cell may be the lost one.
        let may_be_short = sheet.separator.is_some() && plan.header.is_some();
        if row.cells.len() > plan.width || row.cells.len() < plan.width && !may_be_short {
            let found = count(row.cells.len(), "cell");
            let fault = format!("found {found}, but the table has {}", plan.width);
            return Err(on_line(row.line)(fault));
        }
        let value = |at: usize| value(row, plan.margin + at, commas);
        plan.layout.claim(value).map_err(on_line(row.line))
    };
    Ok(Reading {
        list: rows.iter().map(claim).collect::<Result<_>>()?,
        format: "table",
        notes,
    })
}

/// Bertini and HomotopyContinuation.jl write no solutions as the count 0 and a blank line. Without
/// that line, it is a count only if it cannot be a solution.
fn no_solutions(text: &str, unknowns: &Unknowns) -> Option<Reading> {
    let after = text
        .strip_prefix('0')
        .filter(|rest| rest.trim().is_empty())?;
    let is_count = after.matches('\n').count() > 1 || unknowns.for_width(1).is_none();
    is_count.then(|| Reading {
        list: Vec::new(),
        format: "table",
        notes: vec!["the 0 is taken for the number of solutions, so there is no claim".into()],
    })
}

/// A table with a row for each unknown, and a column for each solution.
fn by_columns(sheet: &Sheet, unknowns: &Unknowns) -> Result<Reading> {
    let (titles, labels, rows) = labelled_rows(&sheet.rows)?;
    let first = rows.first().map_or(1, |row| row.line);
    let layout = unknowns.by_name(&labels).map_err(on_line(first))?;
    let mut notes =
        vec!["the rows are named after the unknowns, so each column is a solution".into()];
    notes.extend(layout.note(&labels));
    if !titles.is_empty() {
        notes.push(format!("taken for a title: {}", listed(&titles)));
    }
    let used = layout.columns();
    let used = rows.iter().enumerate().filter(|row| used.contains(&row.0));
    let used: Vec<&Row> = used.map(|row| row.1).collect();
    let commas = has_decimal_commas(&used, |at| at > 0, sheet.separator)?;
    let width = used.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let claim = |column| {
        layout.claim(|at| value(&rows[at], column, commas).map_err(on_line(rows[at].line)))
    };
    Ok(Reading {
        list: (1..width).map(claim).collect::<Result<_>>()?,
        format: "table",
        notes,
    })
}

fn value(row: &Row, column: usize, has_decimal_commas: bool) -> Result<Coordinate> {
    let cell = row.cells.get(column).map_or("", String::as_str);
    let parsed = match has_decimal_commas && has_comma(cell) {
        true => Coordinate::parse(&cell.replace(',', ".")),
        false => Coordinate::parse(cell),
    };
    parsed.map_err(|fault| format!("column {}: {fault}", column + 1))
}

fn has_comma(cell: &str) -> bool {
    cell.contains(',') && !cell.starts_with(['[', '<', '('])
}

/// Whether commas in the values are decimal marks. It is an error if they may group thousands.
fn has_decimal_commas(
    rows: &[&Row],
    is_used: impl Fn(usize) -> bool,
    separator: Option<char>,
) -> Result<bool> {
    let cells = || {
        rows.iter().flat_map(|row| {
            let cells = row.cells.iter().enumerate().filter(|cell| is_used(cell.0));
            cells.map(|cell| (row.line, cell.1.as_str()))
        })
    };
    let commas = || cells().filter(|cell| has_comma(cell.1));
    let Some((line, example)) = commas().next() else {
        return Ok(false);
    };
    let advice = "write numbers with one kind of decimal mark, and without thousands separators";
    if let Some((other, point)) = cells().find(|cell| cell.1.contains('.')) {
        let both = match point == example {
            true => format!("{} has both a point and a comma", quoted(point)),
            false => format!(
                "{} has a comma, but {} on line {other} has a point",
                quoted(example),
                quoted(point)
            ),
        };
        return Err(on_line(line)(format!("{both}; {advice}")));
    }
    let may_be_thousands = |(_, cell): (usize, &str)| {
        let (whole, rest) = cell.split_once(',').unwrap_or_default();
        let whole = whole.trim_start_matches(['+', '-', '\u{2212}']);
        (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3
    };
    // Semicolons are used where the comma is the decimal mark.
    if separator != Some(';') && commas().all(may_be_thousands) {
        return Err(on_line(line)(format!(
            "the comma in {} may mark decimals or thousands; write a decimal point, or no comma",
            quoted(example)
        )));
    }
    Ok(true)
}
