//! Matrices as MATLAB and Octave display them: after `name =`, perhaps with a factor for all values,
//! and in several parts if they are wide.

use super::brackets::{split, values};
use super::columns::Unknowns;
use super::reading::{Reading, Result, numbered, on_line};
use crate::coordinate::{Claim, Coordinate};
use crate::words::quoted;

/// What a line of the display says.
enum Line<'a> {
    /// The name, and what follows it on the line.
    Name(&'a str, &'a str),
    /// A power of ten.
    Factor(&'a str),
    /// The further columns of the same rows follow.
    Columns,
    /// A prompt, a size or a type.
    Remark,
    Row(&'a str),
}

fn classify(line: &str) -> Line<'_> {
    let words: Vec<&str> = line.split_whitespace().take(5).collect();
    let is_numeric = |word: &str| word.parse::<f64>().is_ok();
    let is_name = |word: &str| {
        word.chars()
            .all(|c| c.is_alphanumeric() || "_.".contains(c))
    };
    let is_size = |word: &str| {
        word.split_once(['×', 'x'])
            .is_some_and(|it| is_numeric(it.0) && is_numeric(it.1))
    };
    match words[..] {
        [factor, "*"] | ["Column", "Scale", "Factor", factor] if is_numeric(factor) => {
            Line::Factor(factor)
        }
        ["Columns" | "Column", first, ..] if is_numeric(first.trim_end_matches(':')) => {
            Line::Columns
        }
        [name, "=", ..] if is_name(name) => {
            Line::Name(name, line.split_once('=').map_or("", |it| it.1.trim()))
        }
        [">>", ..] | ["Empty", ..] | ["[]"] => Line::Remark,
        [size, ..] if is_size(size) => Line::Remark,
        _ => Line::Row(line),
    }
}

/// Whether a line changes what the numbers mean, although it could pass for the title of a table.
pub fn has_layout(text: &str) -> bool {
    let changes_values = |line: &str| match classify(line) {
        Line::Factor(_) => true,
        Line::Columns => line.contains("through") || line.contains(" and "),
        _ => false,
    };
    numbered(text).any(|line| changes_values(line.1))
}

pub fn recognises(text: &str) -> bool {
    let mut lines = numbered(text).map(|line| classify(line.1));
    let first = lines.find(|line| !matches!(line, Line::Remark));
    matches!(first, Some(Line::Name(_, "")))
}

#[derive(Default)]
struct Matrix<'a> {
    name: &'a str,
    line: usize,
    rows: Vec<Vec<Coordinate>>,
}

impl Matrix<'_> {
    fn is_vector(&self) -> bool {
        self.rows.len() == 1 || self.rows.iter().all(|row| row.len() == 1)
    }
}

pub fn read(text: &str, unknowns: &Unknowns) -> Result<Reading> {
    let (list, note) = match &matrices(text)?[..] {
        [only] => by_rows(only, unknowns).map_err(on_line(only.line))?,
        several => by_names(several, unknowns)?,
    };
    Ok(Reading {
        list,
        format: "MATLAB",
        notes: Vec::from_iter(note),
    })
}

fn matrices(text: &str) -> Result<Vec<Matrix<'_>>> {
    let mut matrices = vec![Matrix::default()];
    let (mut power, mut next_row) = (0, 0);
    for (number, line) in numbered(text) {
        let mut row = "";
        match classify(line) {
            Line::Name(name, rest) => {
                matrices.pop_if(|last| last.name.is_empty() && last.rows.is_empty());
                let (line, rows) = (number, Vec::new());
                matrices.push(Matrix { name, line, rows });
                (power, next_row, row) = (0, 0, rest);
            }
            Line::Factor(factor) => power = power_of_ten(factor).map_err(on_line(number))?,
            Line::Columns => next_row = 0,
            Line::Remark => {}
            Line::Row(text) => row = text,
        }
        let cells = cells(row, power).map_err(on_line(number))?;
        if let (Some(matrix), false) = (matrices.last_mut(), cells.is_empty()) {
            matrix.line = if matrix.line == 0 {
                number
            } else {
                matrix.line
            };
            matrix
                .rows
                .resize_with(matrix.rows.len().max(next_row + 1), Vec::new);
            matrix.rows[next_row].extend(cells);
            next_row += 1;
        }
    }
    Ok(matrices)
}

/// A row of symbolic values stands in brackets, with commas.
fn cells(row: &str, power: i32) -> Result<Vec<Coordinate>> {
    let cells = match row.strip_prefix('[').and_then(|row| row.strip_suffix(']')) {
        Some(inside) => split(inside, |c| c == ','),
        None => values(row),
    };
    let value = |cell| Coordinate::of_formula(cell).map(|it| it.times_ten_to(power));
    cells.into_iter().map(value).collect()
}

fn power_of_ten(factor: &str) -> Result<i32> {
    let power = factor.parse::<f64>().map_or(f64::NAN, f64::log10).round();
    let is_exact = power.is_finite()
        && Coordinate::parse(factor)? == Coordinate::parse(&format!("1e{power}"))?;
    match is_exact {
        true => Ok(power as i32),
        false => Err(format!("the factor {} is no power of ten", quoted(factor))),
    }
}

/// A solution in each row. A vector is one solution, unless there is only one unknown.
fn by_rows(matrix: &Matrix, unknowns: &Unknowns) -> Result<(Vec<Claim>, Option<String>)> {
    let entries = matrix.rows.concat();
    let width = matrix.rows.first().map_or(0, Vec::len);
    let rows: Vec<&[Coordinate]> = match unknowns.for_width(width) {
        None if matrix.is_vector() && unknowns.for_width(1).is_some() => {
            entries.chunks(1).collect()
        }
        None if matrix.is_vector() && width > 0 => vec![&entries],
        _ => matrix.rows.iter().map(Vec::as_slice).collect(),
    };
    let claim = |row: &&[Coordinate]| {
        let advice = |fault| format!("{fault}; display a solution in each row");
        let layout = unknowns.in_order(row.len()).map_err(advice)?;
        layout.claim(|at| Ok(row[at].clone()))
    };
    let note = rows.first().and_then(|row| unknowns.order_note(row.len()));
    Ok((rows.iter().map(claim).collect::<Result<_>>()?, note))
}

/// A vector for each unknown, as `[x, y] = vpasolve(...)` shows them.
fn by_names(matrices: &[Matrix], unknowns: &Unknowns) -> Result<(Vec<Claim>, Option<String>)> {
    let names: Vec<&str> = matrices.iter().map(|matrix| matrix.name).collect();
    let layout = unknowns.by_name(&names)?;
    let columns: Vec<Vec<Coordinate>> = matrices.iter().map(|it| it.rows.concat()).collect();
    let used = layout.columns();
    let length = used.iter().map(|&at| columns[at].len()).max().unwrap_or(0);
    let is_misfit = |at: &usize| columns[*at].len() != length || !matrices[*at].is_vector();
    if let Some(at) = used.iter().copied().filter(is_misfit).min() {
        let fault = "expected a vector with one value for each solution".into();
        return Err(on_line(matrices[at].line)(fault));
    }
    let claim = |row: usize| layout.claim(|at| Ok(columns[at][row].clone()));
    Ok((
        (0..length).map(claim).collect::<Result<_>>()?,
        layout.note(&names),
    ))
}
