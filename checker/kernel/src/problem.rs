//! Rules `statement` and `bisection`: the header is well formed, and divides the claim into cases.

use super::*;

const RULE: Rule = Rule("statement");

/// The bounds on nodes that single out a case.
type Case = Vec<(NodeId, Interval<Float>)>;

pub struct Problem {
    pub header: Header,
    pub cases: Vec<Case>,

    /// Nodes that no solution makes zero: divisors, arguments of ln, strict inequalities.
    pub never_zero: BTreeSet<NodeId>,
    /// The work of reading the statement once.
    pub work: usize,
}

impl Problem {
    pub fn new(header: Header, bytes: usize, meter: &Meter) -> Result<Problem> {
        statement(&header.statement)?;
        let strict = header.statement.inequalities().iter().filter(|i| i.strict);
        let mut never_zero: BTreeSet<_> = strict.map(|inequality| inequality.node).collect();
        for node in &header.statement.nodes {
            if let Node::Power(u, ..0) | Node::Unary(Function::Ln, u) = node {
                never_zero.insert(*u);
            }
        }
        Ok(Problem {
            cases: cases(&header, meter)?,

            header,
            never_zero,
            work: 4 * bytes,
        })
    }
}

fn statement(statement: &Statement) -> Result<()> {
    let (variables, nodes) = (&statement.variables, &statement.nodes);
    let plain = |c: char| c.is_alphanumeric() || "_(),.".contains(c);
    let mut names = BTreeSet::new();
    for name in variables.iter().map(|variable| &variable.name) {
        let distinct = !name.is_empty() && name.chars().all(plain) && names.insert(name);
        RULE.require(distinct, "names are plain and distinct")?;
    }
    let counted = statement.unknowns <= variables.len() && variables.len() <= nodes.len();
    RULE.require(counted, "unknowns are variables, and variables nodes")?;
    let square = match &statement.goal {
        Goal::Roots { equations, .. } => equations.len() == statement.unknowns,
        Goal::Range { .. } => variables.len() == statement.unknowns,
    };
    RULE.require(square, "there is one equation for each unknown")?;
    let asked = [statement.equations(), statement.expressions()].concat();
    RULE.require(!asked.is_empty(), "there is an equation or an expression")?;

    let (mut constant, mut used) = (BTreeSet::new(), vec![false; nodes.len()]);
    for (id, node) in nodes.iter().enumerate() {
        let (variable, operands) = (id < variables.len(), node.operands());
        let placed = variable == (*node == Node::Variable);
        RULE.require(placed, "variables come first")?;
        RULE.require(operands.iter().all(|&u| u < id), "operands come first")?;
        let fixed = !variable && operands.iter().all(|u| constant.contains(u));
        constant.extend(fixed.then_some(id));
        operands.iter().for_each(|&u| used[u] = true);
    }
    for end in variables.iter().flat_map(|v| [v.lower, v.upper]).flatten() {
        RULE.require(constant.contains(&end), "ranges have constant ends")?;
        used[end] = true;
    }
    let inequalities = statement.inequalities().iter().map(|side| side.node);
    for node in inequalities.chain(asked) {
        *RULE.present(used.get_mut(node), "the goal's nodes exist")? = true;
    }
    // An unused node would not be printed, yet would remove every point at which it is undefined.
    let unused = used[variables.len()..].contains(&false);
    RULE.require(!unused, "every node is used")
}

fn cases(header: &Header, meter: &Meter) -> Result<Vec<Case>> {
    let statement = &header.statement;
    let both_ends = header.extrema.len() == 2 * statement.expressions().len();
    RULE.require(both_ends, "each expression has two extrema")?;
    let on_unknown = header.cells.iter().any(|c| c.variable < statement.unknowns);
    RULE.require(!on_unknown, "cells divide parameters only")?;
    let whole = vec![Interval::whole(64); statement.variables.len()];
    let cells = bisection(&whole, &header.cells, meter)?;
    if header.extrema.is_empty() {
        let parameters = |cell: Cuboid| cell.into_iter().enumerate().skip(statement.unknowns);
        return Ok(cells.into_iter().map(|c| parameters(c).collect()).collect());
    }
    let mut cases = Vec::new();
    for (case, extremum) in header.extrema.iter().enumerate() {
        let bits = meter.bits(extremum.precision)?;
        meter.keep(5, Float::bytes(bits))?;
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
pub fn bisection(whole: &Cuboid, cuts: &[Bisection], meter: &Meter) -> Result<Vec<Cuboid>> {
    let mut parts = vec![whole.clone()];
    for Bisection { cell, variable, at } in cuts {
        let range = parts.get(*cell).and_then(|part| part.get(*variable));
        let range = Rule("bisection").present(range, "its cell and variable exist")?;
        let at = Float::from_dyadic(at, range.bits());
        Rule("bisection").require(at.within(range), "it lies in its cell")?;
        meter.keep(parts[*cell].len(), Float::bytes(at.bits()))?;
        let mut upper = parts[*cell].clone();
        upper[*variable].lo = at.lo;
        parts[*cell][*variable].hi = at.hi;
        parts.push(upper);
    }
    Ok(parts)
}
