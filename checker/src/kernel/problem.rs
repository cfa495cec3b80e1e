//! Rule `statement`: the header is well formed. It divides the claim into cases.

use super::{
    arithmetic::{Interval, Number},
    failure::{Limits, Result, require},
};
use miranda_traces::{Bisection, Function, Goal, Header, Node, NodeId, Statement};
use rug::Float;
use std::collections::HashSet;

/// An interval for each of the first variables.
pub type Cuboid = Vec<Interval<Float>>;

pub struct Problem {
    pub header: Header,
    pub limits: Limits,
    /// For each case, the bounds on nodes that single it out.
    pub cases: Vec<Vec<(NodeId, Interval<Float>)>>,
    pub is_equation: Vec<bool>,
    /// Nodes that no solution makes zero: divisors, arguments of ln, strict inequalities.
    pub never_zero: Vec<bool>,
}

impl Problem {
    pub fn new(header: Header, limits: Limits) -> Result<Problem> {
        let statement = &header.statement;
        well_formed(statement)?;
        let mut is_equation = vec![false; statement.nodes.len()];
        let mut never_zero = is_equation.clone();
        for &equation in statement.equations() {
            is_equation[equation] = true;
        }
        for inequality in statement.inequalities() {
            never_zero[inequality.node] |= inequality.strict;
        }
        for node in &statement.nodes {
            if let Node::Power(u, ..0) | Node::Unary(Function::Ln, u) = node {
                never_zero[*u] = true;
            }
        }
        Ok(Problem {
            cases: cases(&header, &limits)?,
            header,
            limits,
            is_equation,
            never_zero,
        })
    }

    pub fn statement(&self) -> &Statement {
        &self.header.statement
    }
}

fn well_formed(statement: &Statement) -> Result<()> {
    let rule = |holds, condition| require(holds, "statement", condition);
    let (variables, nodes) = (&statement.variables, &statement.nodes);
    let plain = |c: char| c.is_alphanumeric() || "_(),.".contains(c);
    let mut names = HashSet::new();
    for name in variables.iter().map(|variable| &variable.name) {
        let readable = !name.is_empty() && name.chars().all(plain);
        rule(
            readable && names.insert(name),
            "names are plain and distinct",
        )?;
    }
    let counted = statement.unknowns <= variables.len() && variables.len() <= nodes.len();
    rule(
        counted,
        "every unknown is a variable, and every variable a node",
    )?;
    let square = match &statement.goal {
        Goal::Roots { equations, .. } => equations.len() == statement.unknowns,
        Goal::Range { .. } => variables.len() == statement.unknowns,
    };
    rule(square, "there is one equation for each unknown")?;
    let asked = statement.equations().len() + statement.expressions().len();
    rule(asked > 0, "there is an equation or an expression")?;

    let mut constant = Vec::new();
    let mut used = vec![false; nodes.len()];
    for (id, node) in nodes.iter().enumerate() {
        let variable = id < variables.len();
        rule(
            (*node == Node::Variable) == variable,
            "variables come first",
        )?;
        let operands = node.operands();
        rule(operands.iter().all(|&u| u < id), "operands come first")?;
        constant.push(!variable && operands.iter().all(|&u| constant[u]));
        operands.iter().for_each(|&u| used[u] = true);
    }
    for end in variables.iter().flat_map(|v| [v.lower, v.upper]).flatten() {
        rule(
            constant.get(end) == Some(&true),
            "ranges have constant ends",
        )?;
        used[end] = true;
    }
    let inequalities = statement.inequalities().iter().map(|side| &side.node);
    let asked = statement.equations().iter().chain(statement.expressions());
    for &node in asked.chain(inequalities) {
        rule(node < nodes.len(), "the goal's nodes exist")?;
        used[node] = true;
    }
    // An unused node would not be printed, yet would remove every point at which it is undefined.
    let unused = used[variables.len()..].contains(&false);
    rule(!unused, "every node is used")
}

fn cases(header: &Header, limits: &Limits) -> Result<Vec<Vec<(NodeId, Interval<Float>)>>> {
    let statement = &header.statement;
    let both_ends = header.extrema.len() == 2 * statement.expressions().len();
    require(both_ends, "statement", "each expression has two extrema")?;
    let on_parameter = |cut: &Bisection| cut.variable >= statement.unknowns;
    let on_parameters = header.cells.iter().all(on_parameter);
    require(on_parameters, "statement", "cells divide parameters only")?;
    let whole = vec![Interval::whole(64); statement.variables.len()];
    let cells = bisect(whole, &header.cells, limits)?;
    if header.extrema.is_empty() {
        let parameters = |cell: Cuboid| cell.into_iter().enumerate().skip(statement.unknowns);
        return Ok(cells.into_iter().map(|c| parameters(c).collect()).collect());
    }
    let mut cases = Vec::new();
    for (case, extremum) in header.extrema.iter().enumerate() {
        let bits = limits.bits(extremum.precision)?;
        limits.room(header.extrema.len(), bits)?;
        let beyond = match extremum.bound.as_ref().map(|b| Float::from_dyadic(b, bits)) {
            None => Interval::whole(bits),
            Some(bound) if case % 2 == 0 => Interval::at_most(bound.hi),
            Some(bound) => Interval::at_least(bound.lo),
        };
        cases.push(vec![(statement.expressions()[case / 2], beyond)]);
    }
    Ok(cases)
}

/// Divides a cuboid into parts that cover it.
pub fn bisect(whole: Cuboid, bisections: &[Bisection], limits: &Limits) -> Result<Vec<Cuboid>> {
    let bits = whole.first().map_or(0, Interval::bits);
    limits.room(whole.len().saturating_mul(bisections.len()), bits)?;
    let mut parts = vec![whole];
    for Bisection { cell, variable, at } in bisections {
        let exists = parts.get(*cell).is_some_and(|part| *variable < part.len());
        require(exists, "bisection", "its cell and variable exist")?;
        let (at, range) = (Float::from_dyadic(at, bits), &parts[*cell][*variable]);
        require(at.within(range), "bisection", "it lies in its cell")?;
        let mut upper = parts[*cell].clone();
        upper[*variable].lo = at.lo;
        parts[*cell][*variable].hi = at.hi;
        parts.push(upper);
    }
    Ok(parts)
}
