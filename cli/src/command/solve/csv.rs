//! Roots as CSV, for `solve --csv`.

use crate::Report;
use miranda_check::internal::{arithmetic::Interval, outward};
use rug::Float;
use std::collections::HashSet;

/// A row for each root: a value for each unknown, then the ends of its box, then its location.
pub fn roots(report: &Report) -> String {
    let names = report.variables();
    let mut header: Vec<String> = names.iter().map(|&name| name.into()).collect();
    let mut taken: HashSet<String> = header.iter().cloned().collect();
    let ends = |name| ["lower", "upper"].map(|end| format!("{name}_{end}"));
    for mut column in names.iter().flat_map(ends).chain(["location".into()]) {
        while !taken.insert(column.clone()) {
            column.push('_');
        }
        header.push(column);
    }
    let roots = report.roots().iter().zip(&report.outcome().census.roots);
    let rows = roots.map(|(root, (cuboid, _))| {
        let ends = root.bounds.iter().flat_map(|b| [&b.lower, &b.upper]);
        let values = cuboid.iter().map(middle).chain(ends.cloned());
        values.chain([root.location.to_string()]).collect()
    });
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in [header].into_iter().chain(rows) {
        writer.write_record(row).expect("rows are of one length");
    }
    let bytes = writer.into_inner().expect("memory can be written");
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The middle of the interval, with just enough digits to stay within it.
fn middle(range: &Interval<Float>) -> String {
    let bits = range.bits() + 64;
    let centre: Float = Float::with_val(bits, &range.lo + &range.hi) / 2;
    let reach: Float = Float::with_val(bits, &range.hi - &range.lo) / 4;
    let Some((size, width)) = centre.get_exp().zip(reach.get_exp()) else {
        return outward(&Interval::point(centre), 1)[0].clone();
    };
    if !range.misses_zero() && reach < 1e-9 {
        return "0".into();
    }
    let most = ((size - width).max(0) as usize * 30103).div_ceil(100_000) + 2;
    let is_enough = |&digits: &usize| {
        let rounded = Float::parse(centre.to_string_radix(10, Some(digits)));
        rounded.is_ok_and(|parsed| Interval::point(Float::with_val(bits, parsed)).within(range))
    };
    let digits = (most.saturating_sub(4).max(6)..most)
        .find(is_enough)
        .unwrap_or(most);
    let (negative, text, point) = centre.to_sign_string_exp(10, Some(digits));
    let (text, point) = (text.trim_end_matches('0'), point.unwrap_or(0));
    let (sign, whole) = (if negative { "-" } else { "" }, point.max(0) as usize);
    match point {
        -4..=0 => format!("{sign}0.{}{text}", "0".repeat(-point as usize)),
        1..=21 if whole >= text.len() => format!("{sign}{text:0<whole$}"),
        1..=21 => format!("{sign}{}.{}", &text[..whole], &text[whole..]),
        _ if text.len() == 1 => format!("{sign}{text}e{}", point - 1),
        _ => format!("{sign}{}.{}e{}", &text[..1], &text[1..], point - 1),
    }
}
