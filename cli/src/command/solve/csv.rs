//! Roots, patches and gaps as CSV, for `solve --csv`.
//!
//! The ends of each box are the report's own text. The value beside them claims only to lie
//! between them, which is tested before it is printed.

use crate::{Bounds, Gap, Patch, Report, Root};
use rug::{Float, float::Round};
use std::collections::HashSet;

/// A root whose box holds 0 and is narrower than this is given as 0.
const NEGLIGIBLE_WIDTH: f64 = 4e-9;
const FEWEST_DIGITS: usize = 6;

/// The further columns of a table that has patches or gaps.
const SET_COLUMNS: [&str; 3] = ["kind", "free", "reason"];

/// A row for each box: a value for each unknown, then the ends of the box, then its location.
pub fn roots(report: &Report) -> String {
    let has_sets = report.has_cover();
    let header = header(&[], &report.variables(), has_sets);
    table([header].into_iter().chain(rows(report, has_sets)))
}

/// The roots. In a table that `has_sets`, also the patches and the gaps.
pub fn rows(report: &Report, has_sets: bool) -> impl Iterator<Item = Vec<String>> {
    let row = move |bounds: &[Bounds], location: String, of_set: [&str; 3]| -> Vec<String> {
        let values = bounds.iter().map(middle);
        let ends = bounds.iter().flat_map(|side| [&side.lower, &side.upper]);
        let of_set = of_set.into_iter().filter(|_| has_sets).map(String::from);
        values
            .chain(ends.cloned())
            .chain([location])
            .chain(of_set)
            .collect()
    };
    let names = report.variables();
    let root = move |root: &Root| row(&root.bounds, root.location.to_string(), ["root", "", ""]);
    let patch = move |patch: &Patch| {
        let free = Vec::from_iter(patch.free.iter().map(|&unknown| names[unknown]));
        let location = patch.location.to_string();
        row(&patch.bounds, location, ["patch", &free.join(" "), ""])
    };
    let gap = move |gap: &Gap| row(&gap.bounds, String::new(), ["gap", "", gap.reason]);
    let gaps = if has_sets { report.gaps() } else { &[] };
    let roots = report.roots().iter().map(root);
    let patches = report.patches().iter().map(patch);
    roots.chain(patches).chain(gaps.iter().map(gap))
}

pub fn table(rows: impl Iterator<Item = Vec<String>>) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        writer.write_record(row).expect("rows are of one length");
    }
    let bytes = writer.into_inner().expect("memory can be written");
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The constants of a sweep and the unknowns keep their names, and any other column makes way with a `_`.
pub fn header(constants: &[&str], names: &[&str], has_sets: bool) -> Vec<String> {
    let mut header: Vec<String> = constants
        .iter()
        .chain(names)
        .map(|&name| name.into())
        .collect();
    let mut taken: HashSet<String> = header.iter().cloned().collect();
    let ends = |name| ["lower", "upper"].map(|end| format!("{name}_{end}"));
    let of_set = SET_COLUMNS.into_iter().filter(|_| has_sets);
    let last = ["location"].into_iter().chain(of_set).map(String::from);
    for mut column in names.iter().flat_map(ends).chain(last) {
        while !taken.insert(column.clone()) {
            column.push('_');
        }
        header.push(column);
    }
    header
}

/// The middle of the interval, with just enough digits to stay within it.
fn middle(bounds: &Bounds) -> String {
    inner_decimal(bounds).unwrap_or_else(|| bounds.lower.clone())
}

/// `None` for a single number, or an unbounded interval.
fn inner_decimal(bounds: &Bounds) -> Option<String> {
    let bits = 4 * bounds.lower.len().max(bounds.upper.len()) as u32 + 128;
    let parse =
        |text: &str, round| Some(Float::with_val_round(bits, Float::parse(text).ok()?, round).0);
    let lower = parse(&bounds.lower, Round::Up)?;
    let upper = parse(&bounds.upper, Round::Down)?;
    let width = Float::with_val(bits, &upper - &lower);
    let centre: Float = Float::with_val(bits, &lower + &upper) / 2;
    if centre == 0 || lower <= 0 && upper >= 0 && width < NEGLIGIBLE_WIDTH {
        return Some("0".into());
    }
    // With this many digits, the last one is worth less than a tenth of the width.
    let known_bits = (centre.get_exp()? - width.get_exp()? + 2).max(0);
    let most = (f64::from(known_bits) * std::f64::consts::LOG10_2).ceil() as usize + 2;
    let fewest = most.saturating_sub(4).max(FEWEST_DIGITS).min(most);
    let is_within = |text: &String| {
        parse(text, Round::Down).is_some_and(|value| value >= lower)
            && parse(text, Round::Up).is_some_and(|value| value <= upper)
    };
    (fewest..=most)
        .map(|digits| decimal(&centre, digits))
        .find(is_within)
}

/// Without trailing zeros, and with an exponent only for a very small or large number.
fn decimal(value: &Float, digits: usize) -> String {
    let (negative, text, point) = value.to_sign_string_exp(10, Some(digits));
    let (text, point) = (text.trim_end_matches('0'), point.unwrap_or(0));
    let sign = if negative { "-" } else { "" };
    let whole = point.max(0) as usize;
    match point {
        -4..=0 => format!("{sign}0.{}{text}", "0".repeat(-point as usize)),
        1..=21 if whole >= text.len() => format!("{sign}{text:0<whole$}"),
        1..=21 => format!("{sign}{}.{}", &text[..whole], &text[whole..]),
        _ if text.len() == 1 => format!("{sign}{text}e{}", point - 1),
        _ => format!("{sign}{}.{}e{}", &text[..1], &text[1..], point - 1),
    }
}
