//! CSV, TSV and plain columns: a solution in each row, perhaps below titles and a header.

use super::{
    Result, Unknowns,
    cells::{Row, Sheet},
    columns::{Layout, listed},
    on_line,
};
use crate::{
    Claims,
    coordinate::{Coordinate, quoted},
    count,
};

/// What the top of a table says about the rest.
struct Plan<'a> {
    layout: Layout,
    /// The cells that each row has, of which the first `margin` come before the layout's columns.
    width: usize,
    margin: usize,
    header: Option<&'a Row>,
    /// The number of rows above the first solution.
    skipped: usize,
}

pub fn read(text: &str, unknowns: &Unknowns) -> Result<Claims> {
    let sheet = Sheet::new(text, unknowns.names.len() == 1)?;
    let mut notes = Vec::new();
    let plan = match with_header(&sheet, unknowns, &mut notes)? {
        Some(plan) => plan,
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
    let commas = has_decimal_commas(&rows, &plan, sheet.separator)?;
    let claim = |row: &&Row| {
        // Between separators, a last cell may be empty. Between spaces, any cell may be the lost one.
        let may_be_short = sheet.separator.is_some() && plan.header.is_some();
        if row.cells.len() > plan.width || row.cells.len() < plan.width && !may_be_short {
            let found = count(row.cells.len(), "cell");
            let fault = format!("found {found}, but the table has {}", plan.width);
            return Err(on_line(row.line)(fault));
        }
        let value = |at: usize| {
            let cell = row.cells.get(plan.margin + at).map_or("", String::as_str);
            let parsed = match commas && has_comma(cell) {
                true => Coordinate::parse(&cell.replace(',', ".")),
                false => Coordinate::parse(cell),
            };
            parsed.map_err(|fault| format!("column {}: {fault}", plan.margin + at + 1))
        };
        plan.layout.claim(value).map_err(on_line(row.line))
    };
    Ok(Claims {
        list: rows.iter().map(claim).collect::<Result<_>>()?,
        format: "table",
        notes,
    })
}

fn is_number(cell: &str) -> bool {
    Coordinate::parse(cell).is_ok() || Coordinate::parse(&cell.replace(',', ".")).is_ok()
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
    let names_all = |row: &Row| unknowns.are_named_by(&row.cells);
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

fn with_header<'a>(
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

fn without_header<'a>(
    sheet: &'a Sheet,
    unknowns: &Unknowns,
    notes: &mut Vec<String>,
) -> Result<Plan<'a>> {
    let rows = &sheet.rows;
    let indent = |row: &Row| row.cells.iter().take_while(|cell| cell.is_empty()).count();
    let mut top = rows
        .iter()
        .take_while(|row| !is_data(row, unknowns))
        .count();
    // pandas calls its columns 0, 1, …, after an empty cell above its index.
    if let [first, second, ..] = &rows[top..]
        && indent(first) > indent(second)
        && is_made_up(&first.cells[indent(first)..], &[""])
        && first.cells[indent(first)] == "0"
    {
        top += 1;
    }
    let above = top.checked_sub(1).map(|at| &rows[at]);
    let fault_in = |row: &Row| match unknowns.by_name(&row.cells) {
        Err(fault) => on_line(row.line)(fault),
        Ok(_) => on_line(row.line)("the header must stand above all solutions".into()),
    };
    let Some(data) = rows.get(top) else {
        let named = rows.iter().find(|row| unknowns.are_among(&row.cells));
        return Err(named.map(fault_in).unwrap_or(
            "found no solutions of IbexSolve, RealPaver or PHCpack, no JSON, and no table".into(),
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
    let is_whole = |cell: &String| cell.bytes().all(|b| b.is_ascii_digit());
    if header.is_none()
        && width > 1
        && data.cells[0] == "0"
        && is_made_up(&data.cells, &[""])
        && !rows[top + 1..].iter().flat_map(|r| &r.cells).any(is_whole)
    {
        let line = data.line;
        notes.push(format!(
            "line {line} is read as a solution; if it is the header that pandas writes, remove it"
        ));
    }
    Ok(Plan {
        layout,
        width,
        margin,
        header,
        skipped: top,
    })
}

fn has_comma(cell: &str) -> bool {
    cell.contains(',') && !cell.starts_with(['[', '<', '('])
}

/// Whether commas in the values are decimal marks. It is an error if they may group thousands.
fn has_decimal_commas(rows: &[&Row], plan: &Plan, separator: Option<char>) -> Result<bool> {
    let used = plan.layout.columns();
    let cells = || {
        rows.iter().flat_map(|row| {
            let cells = row.cells.iter().skip(plan.margin).enumerate();
            let cells = cells.filter(|cell| used.contains(&cell.0));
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
