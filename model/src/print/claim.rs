//! A claim as comparisons, with the terms on the sides where they are positive.

use super::expression::Printer;
use super::names::Names;
use super::sharing::Sharing;
use miranda_traces::{Constraints, Goal, Node, NodeId, Ratio, Statement};
use rug::Rational;

/// A claim in one line, such as `sin(x) <= x for all x in [0, +oo]`. `None` for any other statement.
/// It must be well formed, as for [`print`](crate::print()).
pub fn claim_in_words(statement: &Statement) -> Option<String> {
    let Goal::Claim {
        assumptions,
        denials,
    } = &statement.goal
    else {
        return None;
    };
    let sharing = Sharing::new(statement);
    let names = Names::new(statement, &sharing.is_named);
    let printer = Printer {
        nodes: &statement.nodes,
        names: &names,
        sharing: &sharing,
    };

    let mut claims = printer.claims(denials);
    if claims.len() > 1 {
        let has_or = |claim: &&mut String| claim.contains(" or ");
        for claim in claims.iter_mut().filter(has_or) {
            *claim = format!("({claim})");
        }
    }
    let mut text = claims.join(" and ");
    if !is_about_constants(statement) {
        text += &format!(" for all {}", ranges(statement, &printer).join(" and "));
    }
    let mut assumptions = assumptions.clone();
    let inequalities = &mut assumptions.inequalities;
    inequalities.retain(|side| side.strict || !printer.repeats_a_range(statement, side.node));
    let assumed = printer.assumptions(&assumptions);
    if !assumed.is_empty() {
        text += &format!(" with {}", assumed.join(" and "));
    }
    let named = (0..statement.nodes.len()).filter(|&node| sharing.is_named[node]);
    for (position, node) in named.enumerate() {
        let lead = if position == 0 { ", where" } else { "," };
        let (name, definition) = (printer.expression(node), printer.definition(node));
        text += &format!("{lead} {name} = {definition}");
    }
    Some(text)
}

/// Whether the statement's only variable has one rational value and occurs nowhere. The reader adds
/// such a variable to a claim that has none.
pub fn is_about_constants(statement: &Statement) -> bool {
    let [only] = &statement.variables[..] else {
        return false;
    };
    let is_rational =
        |end: NodeId| matches!(&statement.nodes[end], Node::Sum(_, terms) if terms.is_empty());
    let mut operands = statement.nodes.iter().flat_map(Node::operands);
    only.lower == only.upper
        && only.lower.is_some_and(is_rational)
        && !operands.any(|operand| operand == 0)
        && !statement.goal_nodes().contains(&0)
}

/// Neighbours with the same range share it: `x, y in [0, 1]`.
fn ranges(statement: &Statement, printer: &Printer) -> Vec<String> {
    let end = |end: Option<NodeId>, infinity: &str| {
        end.map_or(infinity.to_owned(), |node| printer.expression(node))
    };
    let variables = Vec::from_iter(statement.variables.iter().zip(&printer.names.references));
    let runs = variables.chunk_by(|a, b| (a.0.lower, a.0.upper) == (b.0.lower, b.0.upper));
    let ranges = runs.map(|run| {
        let names = Vec::from_iter(run.iter().map(|variable| variable.1.as_str()));
        let (lower, upper) = (end(run[0].0.lower, "-oo"), end(run[0].0.upper, "+oo"));
        format!("{} in [{lower}, {upper}]", names.join(", "))
    });
    ranges.collect()
}

/// A constant, and multiples of nodes.
type Linear = (Rational, Vec<(Ratio, NodeId)>);

fn negated((constant, terms): Linear) -> Linear {
    let terms = terms.into_iter().map(|(by, node)| (Ratio(-by.0), node));
    (-constant, terms.collect())
}

impl Printer<'_> {
    pub fn assumptions(&self, assumptions: &Constraints) -> Vec<String> {
        let equations = assumptions.equations.iter();
        let equations = equations.map(|&node| self.comparison(node, "="));
        let inequalities = assumptions.inequalities.iter();
        let inequalities = inequalities
            .map(|side| self.comparison(side.node, if side.strict { ">" } else { ">=" }));
        equations.chain(inequalities).collect()
    }

    /// The opposite of each denial. Two that deny both signs of one term make an equation.
    pub fn claims(&self, mut denials: &[Constraints]) -> Vec<String> {
        let mut claims = Vec::new();
        while let [first, rest @ ..] = denials {
            match (lone_positive(first), rest.first().and_then(lone_positive)) {
                (Some(u), Some(v)) if self.linear(u) == negated(self.linear(v)) => {
                    claims.push(self.comparison(u, "="));
                    denials = &rest[1..];
                }
                _ => {
                    claims.push(self.opposite(first));
                    denials = rest;
                }
            }
        }
        claims
    }

    fn opposite(&self, denial: &Constraints) -> String {
        let equations = denial.equations.iter();
        let equations = equations.map(|&node| self.comparison(node, "!="));
        let inequalities = denial.inequalities.iter();
        let inequalities = inequalities
            .map(|side| self.comparison(side.node, if side.strict { "<=" } else { "<" }));
        match Vec::from_iter(equations.chain(inequalities)) {
            // A denial without constraints holds everywhere.
            none if none.is_empty() => "0 < 0".into(),
            some => some.join(" or "),
        }
    }

    /// Whether the node is a variable less its lower end, or its upper end less the variable.
    fn repeats_a_range(&self, statement: &Statement, node: NodeId) -> bool {
        let (constant, mut terms) = self.linear(node);
        let is_variable = |term: &(Ratio, NodeId)| term.1 < statement.variables.len();
        let Some(position) = terms.iter().position(is_variable) else {
            return false;
        };
        let (Ratio(by), variable) = terms.remove(position);
        let variable = &statement.variables[variable];
        let is =
            |end: Option<NodeId>, value: Linear| end.is_some_and(|end| self.linear(end) == value);
        let rest = (constant, terms);
        by == 1 && is(variable.lower, negated(rest.clone())) || by == -1 && is(variable.upper, rest)
    }

    fn linear(&self, node: NodeId) -> Linear {
        match self.unnamed(node) {
            Some(Node::Sum(constant, terms)) => (constant.0.clone(), terms.clone()),
            _ => (Rational::new(), vec![(Ratio(1.into()), node)]),
        }
    }

    /// Says that the node stands in this relation to 0.
    fn comparison(&self, node: NodeId, relation: &str) -> String {
        let (constant, terms) = self.linear(node);
        let (below, above): (Vec<_>, Vec<_>) = terms.into_iter().partition(|term| term.0.0 < 0);
        let is_constant_left = !below.is_empty() && (above.is_empty() || constant > 0);
        let is_number_left = above.is_empty() && !below.is_empty();
        let (left, right) = match is_constant_left {
            true => ((constant, above), negated((Rational::new(), below))),
            false => ((Rational::new(), above), negated((constant, below))),
        };
        let [left, right] = [left, right].map(|(constant, terms)| self.sum(&constant, &terms).0);
        // People write `x > 0`, and not `0 < x`. An equation keeps its sides, and so its node's sign.
        match relation {
            "<" | "<=" if is_number_left => {
                format!("{right} {} {left}", relation.replace('<', ">"))
            }
            ">" | ">=" if is_number_left => {
                format!("{right} {} {left}", relation.replace('>', "<"))
            }
            _ => format!("{left} {relation} {right}"),
        }
    }
}

/// The node, if the constraints only say that it is positive.
fn lone_positive(constraints: &Constraints) -> Option<NodeId> {
    match (&constraints.equations[..], &constraints.inequalities[..]) {
        ([], [side]) if side.strict => Some(side.node),
        _ => None,
    }
}
