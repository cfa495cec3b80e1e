//! PHCpack's solution lists: alone, after their system, or within the output of `phc`.

use super::columns::Unknowns;
use super::reading::{Reading, Result, numbered, on_line};
use crate::coordinate::{Claim, Coordinate};
use crate::words::{count, listed, quoted};

const BANNER: &str = "THE SOLUTIONS";
/// Ends the part of the output that is about the solutions with a zero coordinate.
const STABLE: &str = "TIMING INFORMATION for stable continuation";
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

pub fn read(text: &str, unknowns: &Unknowns) -> Result<Reading> {
    let lines: Vec<Line> = numbered(text).collect();
    let lists = final_lists(&lines);
    let mut list = Vec::new();
    let mut paths = 0;
    for lines in &lists {
        paths += read_list(lines, unknowns, &mut list)?;
    }
    let mut notes = Vec::new();
    let has_others = lines.iter().filter(|line| is_banner(line.1)).count() > 1;
    match lists[..] {
        [[stable, ..], [last, ..]] => notes.push(format!(
            "two lists are read: the solutions with a zero coordinate from line {}, and the others from line {}",
            stable.0, last.0
        )),
        [[last, ..]] if has_others => notes.push(format!(
            "of several lists, the last one is read, from line {}",
            last.0
        )),
        _ => {}
    }
    if list.len() < paths {
        let failed = count(paths - list.len(), "path");
        notes.push(format!(
            "not audited: {failed} that PHCpack marks `at infinity` or `no solution`"
        ));
    }
    Ok(Reading {
        list,
        format: "PHCpack",
        notes,
    })
}

/// The output of `phc` has the start solutions, then the ends of the paths, then those refined, so
/// its last list counts. But `phc -b` first finds and refines the solutions with a zero coordinate,
/// and does not repeat them.
fn final_lists<'a>(lines: &'a [Line<'a>]) -> Vec<&'a [Line<'a>]> {
    let last_list = |lines: &'a [Line<'a>]| {
        let banner = lines.iter().rposition(|line| is_banner(line.1))?;
        Some(&lines[banner + 1..])
    };
    let stable = lines.iter().rposition(|line| line.1.starts_with(STABLE));
    let (before, after) = lines.split_at(stable.unwrap_or(0));
    let lists: Vec<_> = [before, after].into_iter().filter_map(last_list).collect();
    if lists.is_empty() { vec![lines] } else { lists }
}

/// Adds the solutions of one list, and returns its number of paths, failed ones included.
fn read_list(lines: &[Line], unknowns: &Unknowns, list: &mut Vec<Claim>) -> Result<usize> {
    let sizes = |line: &Line| {
        let (total, dimension) = line.1.split_once(char::is_whitespace)?;
        Some((line.0, total.parse().ok()?, dimension.trim().parse().ok()?))
    };
    let Some((start, total, dimension)) = lines.first().and_then(sizes) else {
        return Err(format!(
            "found no line `{BANNER} :` followed by the numbers of solutions and unknowns"
        ));
    };
    let starts = (0..lines.len()).filter(|&at| lines[at].1.starts_with(VALUES));
    let starts: Vec<usize> = starts.collect();
    if starts.len() != total {
        return Err(on_line(start)(format!(
            "this promises {}, but {} follow",
            count(total, "solution"),
            starts.len()
        )));
    }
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
    Ok(total)
}

/// Each line is `name : real imaginary`.
fn solution(start: usize, lines: &[Line], unknowns: &Unknowns) -> Result<Claim> {
    let pairs = lines
        .iter()
        .map(|l| l.1.split_once(':').unwrap_or((l.1, "")));
    let (names, values): (Vec<_>, Vec<_>) = pairs.unzip();
    let layout = unknowns.by_name(&names).map_err(on_line(start))?;
    let unused = layout.unused(&names);
    if !unused.is_empty() {
        let unused = listed(&unused);
        let fault = format!("the solution has more unknowns than the problem: {unused}");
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
