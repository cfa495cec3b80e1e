//! Rule `statement`: the header is well formed, and divides the claim into cases.

use super::rare::{extremum, parameters};
use crate::arithmetic::special;
use crate::failure::{Failure, Result, Rule, allow};
use crate::limits::{MAX_NAME_BYTES, Meter};
use crate::problem::Problem;
use miranda_traces::{Function, Goal, Header, Node, NodeId, Statement};
use std::collections::{BTreeMap, BTreeSet};

const STATEMENT: Rule = Rule("statement");

pub fn statement(header: Header, version: u32, meter: &Meter) -> Result<Problem> {
    let statement = &header.statement;
    form(statement)?;

    let has_both = header.extrema.len() == 2 * statement.expressions().len();
    STATEMENT.require(has_both, "each expression has two extrema")?;
    let cells = parameters::cells(&header, meter)?;
    let cases = match statement.goal {
        Goal::Roots { .. } => cells,
        Goal::Range { .. } => extremum::cases(&header, meter)?,
        Goal::Claim { .. } => unreachable!("a claim has obligations, and no cases"),
    };
    let mut problem = Problem {
        never_zero: never_zero(statement),
        header,
        version,
        cases,
        branches: BTreeMap::new(),
        constants: None,
    };
    problem.constants = extremum::constants(&problem, meter)?;
    parameters::have_values(&problem, meter)?;
    Ok(problem)
}

/// The conditions that hold for every kind of goal.
pub fn form(statement: &Statement) -> Result<()> {
    names(statement)?;
    counts(statement)?;
    order(statement)?;
    uses(statement)
}

fn names(statement: &Statement) -> Result<()> {
    let is_plain = |c: char| c.is_alphanumeric() || "_(),.".contains(c);
    let mut earlier = BTreeSet::new();
    for variable in &statement.variables {
        let name = &variable.name;
        allow(name.len() <= MAX_NAME_BYTES, Failure::LongName)?;
        let holds = !name.is_empty() && name.chars().all(is_plain) && earlier.insert(name);
        STATEMENT.require(holds, "names are plain and distinct")?;
    }
    Ok(())
}

fn counts(statement: &Statement) -> Result<()> {
    let variables = statement.variables.len();
    let nested = statement.unknowns <= variables && variables <= statement.nodes.len();
    STATEMENT.require(nested, "unknowns are variables, and variables nodes")?;
    let asks = match &statement.goal {
        Goal::Roots { equations, .. } => !equations.is_empty() || statement.unknowns > 0,
        Goal::Range { expressions } => {
            STATEMENT.require(variables == statement.unknowns, "a range has no parameter")?;
            !expressions.is_empty()
        }
        Goal::Claim { denials, .. } => {
            STATEMENT.require(variables == statement.unknowns, "a claim has no parameter")?;
            !denials.is_empty() && variables > 0
        }
    };
    STATEMENT.require(asks, "it asks something")
}

fn order(statement: &Statement) -> Result<()> {
    let mut constants = BTreeSet::new();
    for (id, node) in statement.nodes.iter().enumerate() {
        let is_variable = id < statement.variables.len();
        let is_in_place = is_variable == (*node == Node::Variable);
        STATEMENT.require(is_in_place, "variables come first")?;
        let operands = node.operands();
        STATEMENT.require(operands.iter().all(|&u| u < id), "operands come first")?;
        if !is_variable && operands.iter().all(|u| constants.contains(u)) {
            constants.insert(id);
        }
    }
    let constant_ends = ends(statement).all(|end| constants.contains(&end));
    STATEMENT.require(constant_ends, "ranges have constant ends")
}

fn uses(statement: &Statement) -> Result<()> {
    let mut used = BTreeSet::from_iter(statement.goal_nodes());
    let exist = used.iter().all(|&id| id < statement.nodes.len());
    STATEMENT.require(exist, "the goal's nodes exist")?;

    // An unused node would not be printed, yet would remove every point at which it is undefined.
    used.extend(ends(statement));
    used.extend(statement.nodes.iter().flat_map(Node::operands));
    let mut inner = statement.variables.len()..statement.nodes.len();
    STATEMENT.require(inner.all(|id| used.contains(&id)), "every node is used")
}

pub fn ends(statement: &Statement) -> impl Iterator<Item = NodeId> {
    let variables = statement.variables.iter();
    variables
        .flat_map(|variable| [variable.lower, variable.upper])
        .flatten()
}

fn never_zero(statement: &Statement) -> BTreeSet<NodeId> {
    let strict = statement.inequalities().iter().filter(|side| side.strict);
    let mut nodes = BTreeSet::from_iter(strict.map(|side| side.node));
    for node in &statement.nodes {
        if let Node::Power(operand, ..0) | Node::Unary(Function::Ln, operand) = node {
            nodes.insert(*operand);
        }
        if let Node::Unary(Function::Special(function), operand) = node
            && special::excludes_zero(*function)
        {
            nodes.insert(*operand);
        }
    }
    nodes
}
