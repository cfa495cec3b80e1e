//! PHCpack's solution lists: alone, after their system, or within the output of `phc`.

use super::{Result, Unknowns, numbered, on_line};
use crate::{
    Claims,
    claims::Claim,
    coordinate::{Coordinate, quoted},
    count,
};

const BANNER: &str = "THE SOLUTIONS";
const VALUES: &str = "the solution for t";

type Line<'a> = (usize, &'a str);

fn is_banner(line: &str) -> bool {
    let rest = line.strip_prefix(BANNER);
    rest.is_some_and(|rest| rest.trim_start().starts_with(':'))
}

pub fn recognises(text: &str) -> bool {
    let starts_values = |line: &str| line.strip_prefix(VALUES).is_some_and(|r| r.trim() == ":");
    numbered(text).any(|(_, line)| is_banner(line) || starts_values(line))
}

pub fn read(text: &str, unknowns: &Unknowns) -> Result<Claims> {
    let lines: Vec<Line> = numbered(text).collect();
    // The output of `phc` has the start solutions, then the ends of the paths, then those refined.
    let banner = lines.iter().rposition(|line| is_banner(line.1));
    let lines = &lines[banner.map_or(0, |at| at + 1)..];
    let mut notes = Vec::new();
    let sizes = |line: &Line| {
        let (total, dimension) = line.1.split_once(' ')?;
        Some((line.0, total.parse().ok()?, dimension.trim().parse().ok()?))
    };
    let Some((start, total, dimension)) = lines.first().and_then(sizes) else {
        return Err(format!(
            "found no line `{BANNER} :` followed by the numbers of solutions and unknowns"
        ));
    };
    if numbered(text).filter(|line| is_banner(line.1)).count() > 1 {
        notes.push(format!(
            "of several lists, the last one is read, from line {start}"
        ));
    }
    let starts = (0..lines.len()).filter(|&at| lines[at].1.starts_with(VALUES));
    let starts: Vec<usize> = starts.collect();
    if starts.len() != total {
        return Err(on_line(start)(format!(
            "this promises {}, but {} follow",
            count(total, "solution"),
            starts.len()
        )));
    }
    let mut list = Vec::new();
    for at in starts {
        let block = &lines[at + 1..];
        let end = block.iter().position(|line| line.1.starts_with("=="));
        let Some(end) = end.filter(|&end| end == dimension) else {
            return Err(on_line(lines[at].0)(format!(
                "expected {} and then a line `== err …`",
                count(dimension, "value")
            )));
        };
        let failed = ["at infinity", "no solution"];
        if !failed.iter().any(|mark| block[end].1.contains(mark)) {
            list.push(solution(lines[at].0, &block[..end], unknowns)?);
        }
    }
    if list.len() < total {
        let paths = count(total - list.len(), "path");
        notes.push(format!(
            "not audited: {paths} that PHCpack marks `at infinity` or `no solution`"
        ));
    }
    Ok(Claims {
        list,
        format: "PHCpack",
        notes,
    })
}

/// Each line is `name : real imaginary`.
fn solution(start: usize, lines: &[Line], unknowns: &Unknowns) -> Result<Claim> {
    let pairs = lines
        .iter()
        .map(|l| l.1.split_once(':').unwrap_or((l.1, "")));
    let (names, values): (Vec<_>, Vec<_>) = pairs.unzip();
    let layout = unknowns.by_name(&names).map_err(on_line(start))?;
    if let Some(unused) = layout.note(&names) {
        let fault = format!("the solution has more unknowns than the problem; {unused}");
        return Err(on_line(start)(fault));
    }
    let value = |text: &str| match text.split_whitespace().collect::<Vec<_>>()[..] {
        [re, im] => Coordinate::from_parts(Coordinate::parse(re)?, Coordinate::parse(im)?),
        _ => Err(format!(
            "{} is not a real and an imaginary part",
            quoted(text.trim())
        )),
    };
    layout.claim(|at| value(values[at]).map_err(on_line(lines[at].0)))
}
