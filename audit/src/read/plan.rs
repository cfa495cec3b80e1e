//! Finds the header of a table, or that it has none.

use super::cells::{Row, Sheet, is_number};
use super::columns::{Layout, Unknowns};
use super::labels::is_labelled;
use super::reading::{Result, on_line};
use crate::words::quoted;

/// What the top of a table says about the rest.
pub struct Plan<'a> {
    pub layout: Layout,
    /// The cells that each row has, of which the first `margin` come before the layout's columns.
    pub width: usize,
    pub margin: usize,
    pub header: Option<&'a Row>,
    /// The number of rows above the first solution.
    pub skipped: usize,
}

/// Whether a row was meant as a solution, even if it is a faulty one. It must not pass for a title.
fn is_data(row: &Row, unknowns: &Unknowns) -> bool {
    let is_meant = |cell: &&String| {
        let word = cell.trim_start_matches(['+', '-', '.', '(', '[', '\u{2212}']);
        let is_word = |other: &&str| word.eq_ignore_ascii_case(other);
        word.starts_with(|c: char| c.is_ascii_digit()) && !word.contains(' ')
            || ["nan", "na", "inf", "#n/a"].iter().any(is_word)
    };
    let cells = || row.cells.iter().filter(|cell| !cell.is_empty());
    let fits = unknowns.for_width(cells().count()).is_some();
    let meant = cells().filter(is_meant).count();
    fits && meant > 0 || cells().filter(|cell| is_number(cell)).count() * 2 > cells().count()
}

/// The row that names the unknowns, and the number of rows up to and including it.
fn header_row<'a>(rows: &'a [Row], unknowns: &Unknowns) -> Option<(&'a Row, usize)> {
    let names_all = |row: &Row| unknowns.are_named_by(&row.cells) && !is_labelled(row, unknowns);
    let starts_with_text = |row: &&Row| {
        let first = row.cells.iter().find(|cell| !cell.is_empty());
        first.is_some_and(|cell| !is_number(cell))
    };
    let first = rows
        .iter()
        .take_while(starts_with_text)
        .position(names_all)?;
    // A title may name the unknowns too, so it is the last of adjacent candidates that counts.
    let after = first + rows[first..].iter().take_while(|r| names_all(r)).count();
    Some((&rows[after - 1], after))
}

/// The comment that names the columns, and the number of rows above it.
fn header_comment<'a>(sheet: &'a Sheet, unknowns: &Unknowns) -> Result<Option<(&'a Row, usize)>> {
    let data = sheet.rows.iter().find(|row| is_data(row, unknowns));
    let is_above = |comment: &&Row| data.is_none_or(|data| comment.line < data.line);
    for comment in sheet.comments.iter().filter(is_above).rev() {
        let above = sheet.rows.partition_point(|row| row.line < comment.line);
        let next = sheet.rows.get(above);
        let layout = unknowns.by_name(&comment.cells);
        if next.is_none_or(|row| row.cells.len() == comment.cells.len()) {
            if layout.is_ok() || unknowns.are_among(&comment.cells) {
                return Ok(Some((comment, above)));
            }
        } else if layout.is_ok_and(|layout| !layout.is_in_order()) {
            let fault = "this comment has the unknowns in another order, but is no header";
            return Err(on_line(comment.line)(format!(
                "{fault}; write one name for each column"
            )));
        }
    }
    Ok(None)
}

pub fn with_header<'a>(
    sheet: &'a Sheet,
    unknowns: &Unknowns,
    notes: &mut Vec<String>,
) -> Result<Option<Plan<'a>>> {
    let rows = &sheet.rows;
    let found = match header_row(rows, unknowns) {
        None => header_comment(sheet, unknowns)?,
        found => found,
    };
    let Some((header, skipped)) = found else {
        return Ok(None);
    };
    let layout = unknowns
        .by_name(&header.cells)
        .map_err(on_line(header.line))?;
    notes.extend(layout.note(&header.cells));
    let margin = usize::from(has_row_names(&rows[skipped..], header.cells.len()));
    if margin > 0 {
        notes.push("the first column has no name, and is taken to number the rows".into());
    }
    Ok(Some(Plan {
        layout,
        width: margin + header.cells.len(),
        margin,
        header: Some(header),
        skipped,
    }))
}

/// R's `write.table` and a printed data frame number the rows in a column that the header lacks.
fn has_row_names(rows: &[Row], named: usize) -> bool {
    let counts_from = |start: usize| {
        let numbered = |(number, row): (usize, &Row)| {
            row.cells.len() == named + 1 && row.cells[0].parse() == Ok(number)
        };
        (start..).zip(rows).all(numbered)
    };
    !rows.is_empty() && (counts_from(0) || counts_from(1))
}

/// Names that a program makes up: R's `V1` and `X1`, MATLAB's `Var1`, a spreadsheet's `Column 1`.
fn is_made_up(names: &[String], stems: &[&str]) -> bool {
    let follows = |stem: &str, start: usize| {
        let is_next = |(number, name): (usize, &String)| {
            name.replace([' ', '_'], "").to_lowercase() == format!("{stem}{number}")
        };
        (start..).zip(names).all(is_next)
    };
    !names.is_empty()
        && stems
            .iter()
            .any(|stem| follows(stem, 0) || follows(stem, 1))
}

/// Whether a row is 0, 1, … after its empty cells, which is what pandas calls columns without names.
fn counts_columns(row: &Row) -> bool {
    let cells = &row.cells[indent(row)..];
    cells.first().is_some_and(|first| first == "0") && is_made_up(cells, &[""])
}

fn indent(row: &Row) -> usize {
    row.cells.iter().take_while(|cell| cell.is_empty()).count()
}

/// Whether the first of these rows of numbers is pandas' header. A first row that may be a header, a
/// count or a solution is an error.
fn starts_with_numbered_header(rows: &[Row], notes: &mut Vec<String>) -> Result<bool> {
    let [first, rest @ ..] = rows else {
        return Ok(false);
    };
    // An index has an empty cell above it, or none.
    let has_index = rest
        .first()
        .is_some_and(|second| indent(first) > indent(second))
        || has_row_names(rest, first.cells.len());
    if counts_columns(first) && has_index {
        return Ok(true);
    }
    let values = || rest.iter().flat_map(|row| &row.cells);
    let is_whole = |cell: &String| cell.parse::<i64>().is_ok();
    let (line, shown) = (first.line, quoted(&first.cells.join(",")));
    if !counts_columns(first) {
        if first.cells == [rest.len().to_string()] && !values().any(is_whole) {
            notes.push(format!(
                "line {line} is read as a solution; if it is their number, remove it"
            ));
        }
        return Ok(false);
    }
    // Where other solutions have whole numbers, the first row is nothing special.
    if values().any(is_whole) || rest.is_empty() && first.cells.len() > 1 {
        notes.push(format!(
            "line {line} is read as a solution; if it is the header that pandas writes, remove it"
        ));
        return Ok(false);
    }
    // What writes 1.0 would not write a solution as 0, and 0,1,2 is hardly ever one.
    let writes_points = values().any(|cell| cell.ends_with(".0") || cell.ends_with(",0"));
    if writes_points || first.cells.len() > 2 {
        notes.push(format!(
            "line {line}, {shown}, is taken for the header that pandas writes, and is no claim"
        ));
        return Ok(true);
    }
    let other = match rest.is_empty() {
        true => "the number of solutions",
        false => "the header that pandas writes",
    };
    Err(on_line(line)(format!(
        "{shown} may be a solution or {other}; put the names of the unknowns above the solutions, or write [] for none"
    )))
}

pub fn without_header<'a>(
    sheet: &'a Sheet,
    unknowns: &Unknowns,
    notes: &mut Vec<String>,
) -> Result<Plan<'a>> {
    let rows = &sheet.rows;
    let mut top = rows
        .iter()
        .take_while(|row| !is_data(row, unknowns))
        .count();
    top += usize::from(starts_with_numbered_header(&rows[top..], notes)?);
    let above = top.checked_sub(1).map(|at| &rows[at]);
    let fault_in = |row: &Row| match unknowns.by_name(&row.cells) {
        Err(fault) => on_line(row.line)(fault),
        Ok(_) => on_line(row.line)("the header must stand above all solutions".into()),
    };
    let Some(data) = rows.get(top) else {
        let named = rows.iter().find(|row| unknowns.are_among(&row.cells));
        return Err(named.map(fault_in).unwrap_or(
            "found no solutions: no solver's file, no table, and no list with nothing above it"
                .into(),
        ));
    };
    let stems = ["", "v", "x", "var", "col", "column"];
    let header = above.filter(|row| {
        is_made_up(&row.cells[indent(row)..], &stems) && !unknowns.are_among(&row.cells)
    });
    let (width, margin) = match header {
        Some(row) => {
            let numbered = usize::from(has_row_names(&rows[top..], row.cells.len()));
            (numbered + row.cells.len(), numbered + indent(row))
        }
        None => (
            data.cells.len(),
            rows[top..].iter().map(indent).min().unwrap_or(0),
        ),
    };
    // Names that are not the unknowns' may be in another order, or of another problem.
    let is_foreign = |row: &&Row| {
        let is_as_wide = width - margin > 1 && row.cells.len() >= width;
        let is_list = sheet.separator.is_some() || row.cells.len() <= width + 1;
        is_as_wide && is_list || unknowns.are_among(&row.cells)
    };
    if let Some(row) = above.filter(|row| header.is_none() && is_foreign(row)) {
        return Err(fault_in(row));
    }
    let layout = unknowns.in_order(width - margin).map_err(|fault| {
        let advice = match unknowns.for_width(rows.len() - top) {
            Some(_) => "if each column is a solution, transpose the table",
            None => "name the columns in a header",
        };
        on_line(data.line)(format!("{fault}; {advice}"))
    })?;
    notes.extend(unknowns.order_note(width - margin));
    let labels = data.cells.iter().take(margin);
    if labels
        .clone()
        .any(|label| !label.is_empty() && !is_number(label))
    {
        notes.push("the first column names no unknown, so each row is taken for a solution".into());
    }
    Ok(Plan {
        layout,
        width,
        margin,
        header,
        skipped: top,
    })
}
