//! The part of rule `statement` that concerns parameters, the constants known only as intervals.

use super::bisection::bisection;
use crate::arithmetic::{Interval, Number};
use crate::cuboid::Cuboid;
use crate::failure::{Failure, Result, Rule, allow};
use crate::graph::Graph;
use crate::limits::Meter;
use crate::point::Point;
use crate::problem::{Case, Problem};
use miranda_traces::Header;

const STATEMENT: Rule = Rule("statement");
/// Cells are rounded outward to so many bits.
const CELL_BITS: u32 = 64;
/// The ends of a parameter's range are compared with each of these in turn.
const END_BITS: [u32; 4] = [128, 1024, 8192, 65536];

/// The cells of the parameters. Without bisections there is one.
pub fn cells(header: &Header, meter: &Meter) -> Result<Vec<Case>> {
    let statement = &header.statement;
    let unknowns = statement.unknowns;
    let on_parameters = header.cells.iter().all(|cut| cut.variable >= unknowns);
    STATEMENT.require(on_parameters, "cells divide parameters only")?;

    let whole = vec![Interval::whole(CELL_BITS); statement.variables.len()];
    let case = |cell: Cuboid| cell.into_iter().enumerate().skip(unknowns).collect();
    let cells = bisection(&whole, &header.cells, meter)?;
    Ok(cells.into_iter().map(case).collect())
}

/// A claim for every value of a parameter that has none would say nothing.
pub fn have_values(problem: &Problem, meter: &Meter) -> Result<()> {
    let statement = problem.statement();
    let mut in_doubt = Vec::from_iter(&statement.variables[statement.unknowns..]);
    for bits in END_BITS {
        if in_doubt.is_empty() {
            break;
        }
        let _scratch = meter.scratch();
        let graph = Graph::new(problem, &[], meter.bits(bits)?, meter)?;
        let mut point = Point::new(&graph, vec![graph.whole(); statement.variables.len()]);
        point.fix(&[]);
        for parameter in std::mem::take(&mut in_doubt) {
            let width = match (parameter.lower, parameter.upper) {
                (Some(lower), Some(upper)) => point.difference(upper, lower),
                (Some(end), None) | (None, Some(end)) => point.difference(end, end),
                (None, None) => continue,
            };
            let width = STATEMENT.present(width, "the ends of ranges are defined")?;
            STATEMENT.require(!width.is_negative(), "each parameter has a value")?;
            let ends = Vec::from_iter(parameter.lower.into_iter().chain(parameter.upper));
            if width.lo.sign().is_lt() || !point.defines(&ends) {
                in_doubt.push(parameter);
            }
        }
    }
    allow(in_doubt.is_empty(), Failure::CloseEnds)
}
