//! Divides the text of a table into rows of cells, finding the separator from the text itself.

use super::reading::{Result, on_line};
use crate::coordinate::Coordinate;

pub struct Row {
    pub line: usize,
    /// Trimmed, and without empty cells at the end.
    pub cells: Vec<String>,
}

pub struct Sheet {
    /// `None` for runs of white space.
    pub separator: Option<char>,
    /// None is blank.
    pub rows: Vec<Row>,
    /// NumPy writes its header as a comment, with any separator.
    pub comments: Vec<Row>,
}

/// With a decimal point, or a decimal comma.
pub fn is_number(cell: &str) -> bool {
    Coordinate::parse(cell).is_ok() || Coordinate::parse(&cell.replace(',', ".")).is_ok()
}

/// The text of a comment. A spreadsheet's `#N/A`, or `#` as the name of a column, starts none.
fn comment(line: &str) -> Option<&str> {
    let rest = line.trim_start().strip_prefix(['#', '%'])?;
    let first = rest.split([',', ';', '\t']).next().unwrap_or_default();
    let faults = ["N/A", "NUM!", "VALUE!", "DIV/0!", "REF!", "NAME?", "NULL!"];
    let is_cell =
        faults.contains(&first.trim()) || first.is_empty() && rest.starts_with([',', ';']);
    (!is_cell).then_some(rest)
}

impl Sheet {
    /// `one_unknown` allows for a single column with decimal commas.
    pub fn new(text: &str, one_unknown: bool) -> Result<Sheet> {
        let (mut body, mut comments, mut declared) = (String::new(), Vec::new(), None);
        for (line, content) in (1..).zip(text.lines()) {
            // Excel's way to state the separator.
            let stated = content.trim_matches('"').strip_prefix("sep=");
            if let Some(stated) = stated.filter(|stated| line == 1 && stated.len() == 1) {
                declared = stated.chars().next();
            } else if let Some(words) = comment(content) {
                let words = words.rsplit(':').next().unwrap_or_default();
                let words =
                    split_outside_brackets(words, |c| c.is_whitespace() || ",;|".contains(c));
                comments.push(row(line, words));
            } else {
                body += content;
            }
            body.push('\n');
        }
        let separator = declared.or_else(|| separator(&body, one_unknown));
        let mut rows = match separator {
            Some(separator) => delimited(&body, separator)?,
            None => (1..)
                .zip(body.lines())
                .map(|(line, text)| row(line, split_outside_brackets(text, char::is_whitespace)))
                .collect(),
        };
        rows.retain(|row| !row.cells.is_empty());
        Ok(Sheet {
            separator,
            rows,
            comments,
        })
    }
}

/// Judged by the last line with a number in it, since a title may hold anything.
fn separator(body: &str, one_unknown: bool) -> Option<char> {
    let lines = || body.lines().filter(|line| !line.trim().is_empty());
    let has_digit = |line: &&str| line.contains(|c: char| c.is_ascii_digit());
    let balanced = |line: &&str| line.matches('"').count().is_multiple_of(2);
    // A footer, or a row that is cut short, is to be reported rather than followed.
    let is_marked = |line: &&str| line.contains([',', ';', '\t', '|']);
    let needs_mark = 2 * lines().filter(is_marked).count() > lines().count();
    let is_typical = |line: &&str| has_digit(line) && (is_marked(line) || !needs_mark);
    let last = lines().rfind(|line| is_typical(line) && balanced(line));
    let last = last.or(lines().next_back())?;
    let bare: String = last.split('"').step_by(2).collect();
    let marks = ['\t', ';', '|'].into_iter();
    let mut marks = marks.filter(|&mark| bare.trim().contains(mark) && !bare.contains(",\t"));
    let is_number = |word: &str| Coordinate::parse(&word.replacen(',', ".", 1)).is_ok();
    if let Some(mark) = marks.next() {
        // A remark in the last column of a CSV file may hold a semicolon, which the header does not.
        let is_common = 2 * lines().filter(|line| line.contains(mark)).count() >= lines().count();
        if is_common || !bare.contains(',') || bare.split(mark).all(is_number) {
            return Some(mark);
        }
    }
    let words = split_outside_brackets(&bare, char::is_whitespace);
    let has_decimal_commas = words
        .iter()
        .all(|word| is_number(word) && !word.ends_with(','));
    let has_lone_name = one_unknown
        && lines().any(|line| !line.contains(',') && !is_number(line))
        && lines().all(|line| !line.contains(',') || is_number(line));
    let has_commas =
        bare.contains(',') && split_outside_brackets(&bare, |c| c == ',') != [bare.trim()];
    (has_commas && !(has_decimal_commas && (words.len() > 1 || has_lone_name))).then_some(',')
}

fn delimited(body: &str, separator: char) -> Result<Vec<Row>> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator as u8)
        .from_reader(body.as_bytes());
    let (mut rows, mut record) = (Vec::new(), csv::StringRecord::new());
    let (mut start, mut lines_before) = (0, 0);
    while reader.read_record(&mut record).map_err(|e| e.to_string())? {
        let end = reader.position().byte() as usize;
        let source = &body[start..end];
        let line = lines_before + 1 + source.len() - source.trim_start_matches('\n').len();
        // An open quote would swallow the rows after it.
        if record.iter().any(|cell| cell.contains('\n')) && source.matches('"').count() % 2 == 1 {
            return Err(on_line(line)("a quotation mark is not closed".into()));
        }
        rows.push(row(line, &record));
        (start, lines_before) = (end, lines_before + source.matches('\n').count());
    }
    Ok(rows)
}

fn row<'a>(line: usize, cells: impl IntoIterator<Item = &'a str>) -> Row {
    let clean = |cell: &str| {
        let cell = cell.trim_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}');
        let inside = |mark| cell.strip_prefix(mark)?.strip_suffix(mark);
        inside('"')
            .or(inside('\''))
            .unwrap_or(cell)
            .trim()
            .to_owned()
    };
    let mut cells: Vec<_> = cells.into_iter().map(clean).collect();
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    Row { line, cells }
}

/// The trimmed parts that are not empty. `[1, 2]`, `m(1,2)` and `"a b"` stay whole.
pub fn split_outside_brackets(text: &str, divides: impl Fn(char) -> bool) -> Vec<&str> {
    let (mut depth, mut in_quotes) = (0usize, false);
    let parts = text.split(|c| {
        match c {
            '"' => in_quotes = !in_quotes,
            '(' | '[' | '<' | '{' if !in_quotes => depth += 1,
            ')' | ']' | '>' | '}' if !in_quotes => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && !in_quotes && divides(c)
    });
    parts.map(str::trim).filter(|p| !p.is_empty()).collect()
}
