//! The solution files of Bertini and HomotopyContinuation.jl: their number, and then for each a
//! block with the real and the imaginary part of one coordinate on each line.

use super::columns::Unknowns;
use super::reading::{Reading, Result, on_line};
use crate::coordinate::Coordinate;
use crate::words::count;

type Line<'a> = (usize, Vec<&'a str>);

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    // Start files end each line with a semicolon.
    let words = |line| {
        str::trim_end_matches(str::trim_end(line), ';')
            .split_whitespace()
            .collect()
    };
    (1..).zip(text.lines().map(words))
}

fn is_count(words: &[&str]) -> bool {
    matches!(words, [only] if only.parse::<usize>().is_ok())
}

pub fn recognises(text: &str) -> bool {
    let mut filled = lines(text).filter(|line| !line.1.is_empty());
    let starts_with_count = filled.next().is_some_and(|line| is_count(&line.1));
    starts_with_count && filled.take(2).any(|line| line.1.len() == 2)
}

pub fn read(text: &str, unknowns: &Unknowns) -> Result<Reading> {
    let lines: Vec<Line> = lines(text).collect();
    let first = lines
        .iter()
        .position(|line| !line.1.is_empty())
        .unwrap_or(0);
    let (count_line, promised) = (lines[first].0, lines[first].1.concat());
    // In Bertini's raw_solutions, the number of its path comes before each block.
    let blocks = lines[first + 1..].split(|line| line.1.is_empty() || is_count(&line.1));
    let blocks: Vec<&[Line]> = blocks.filter(|block| !block.is_empty()).collect();
    if promised.parse() != Ok(blocks.len()) {
        return Err(on_line(count_line)(format!(
            "this promises {promised} solutions, as Bertini and HomotopyContinuation.jl do, but the file has {}",
            count(blocks.len(), "block")
        )));
    }
    let claim = |block: &&[Line]| {
        let layout = unknowns
            .in_order(block.len())
            .map_err(on_line(block[0].0))?;
        layout.claim(|at| coordinate(&block[at].1).map_err(on_line(block[at].0)))
    };
    let width = blocks.first().map_or(0, |block| block.len());
    Ok(Reading {
        list: blocks.iter().map(claim).collect::<Result<_>>()?,
        format: "Bertini or HomotopyContinuation.jl",
        notes: Vec::from_iter(unknowns.order_note(width)),
    })
}

fn coordinate(words: &[&str]) -> Result<Coordinate> {
    match words {
        [real, imaginary] => {
            Coordinate::from_parts(Coordinate::parse(real)?, Coordinate::parse(imaginary)?)
        }
        _ => Err("expected a real and an imaginary part".into()),
    }
}
