//! Statements as Minibex. A statement may come from a stranger, so nothing here recurses without a
//! bound, and nothing assumes the normal form.

mod claim;
mod expression;
mod names;
mod number;
mod sharing;

pub use claim::{claim_in_words, is_about_constants};

use crate::error::shorten;
use expression::Printer;
use miranda_traces::{Goal, NodeId, Statement};
use names::{Declaration, Names};
use sharing::Sharing;

/// Writes a statement as Minibex. A system that was read by [`read_system`](crate::read_system)
/// reads back as an equal statement.
///
/// The variables must be the first nodes, every node that is referred to must exist, and operands
/// must precede their users.
pub fn print(statement: &Statement) -> String {
    let sharing = Sharing::new(statement);
    let names = Names::new(statement, &sharing.is_named);
    let printer = Printer {
        nodes: &statement.nodes,
        names: &names,
        sharing: &sharing,
    };
    let definitions = |is_constant: bool| {
        let (printer, sharing) = (&printer, &sharing);
        (0..statement.nodes.len())
            .filter(move |&node| sharing.is_named[node] && sharing.is_constant[node] == is_constant)
            .map(move |node| {
                format!(
                    "{} = {}",
                    printer.expression(node),
                    printer.definition(node)
                )
            })
    };
    let declare = |declaration| declare(statement, &printer, declaration);

    let mut text = String::new();
    section(
        &mut text,
        "Constants",
        definitions(true).chain(names.parameters.iter().map(declare)),
    );
    section(&mut text, "Variables", names.unknowns.iter().map(declare));
    match &statement.goal {
        Goal::Roots {
            equations,
            inequalities,
        } => {
            let equations = equations
                .iter()
                .map(|&node| format!("{} = 0", printer.expression(node)));
            let inequalities = inequalities.iter().map(|inequality| {
                format!(
                    "{} {} 0",
                    printer.expression(inequality.node),
                    if inequality.strict { ">" } else { ">=" }
                )
            });
            section(
                &mut text,
                "Constraints",
                definitions(false).chain(equations).chain(inequalities),
            );
        }
        Goal::Claim {
            assumptions,
            denials,
        } => {
            let assumed = definitions(false).chain(printer.assumptions(assumptions));
            section(&mut text, "Constraints", assumed);
            section(&mut text, "Claims", printer.claims(denials).into_iter());
        }
        Goal::Range { expressions } => {
            section(&mut text, "Aliases", definitions(false));
            let heading = "Expressions // the least and the greatest value of each is sought";
            section(
                &mut text,
                heading,
                expressions.iter().map(|&node| printer.expression(node)),
            );
        }
    }
    text + "end\n"
}

/// One node, for a message. Parts that are too long are left out.
pub fn excerpt(statement: &Statement, node: NodeId) -> String {
    const LONGEST: usize = 120;
    let sharing = Sharing::naming(statement, |_, length| length > LONGEST);
    let mut names = Names::new(statement, &sharing.is_named);
    for name in names.abbreviations.iter_mut().flatten() {
        *name = "(...)".to_owned();
    }
    // The start of a long operand says more than its absence.
    for operand in statement.nodes[node].operands() {
        names.abbreviations[operand] = None;
    }
    let printer = Printer {
        nodes: &statement.nodes,
        names: &names,
        sharing: &sharing,
    };
    shorten(&printer.definition(node), 2 * LONGEST)
}

/// One node in full, unless it is so long that parts of it would need names.
pub fn whole(statement: &Statement, node: NodeId) -> Option<String> {
    const LONGEST: usize = 1000;
    let sharing = Sharing::naming(statement, |_, length| length > LONGEST);
    let printer = Printer {
        nodes: &statement.nodes,
        names: &Names::new(statement, &sharing.is_named),
        sharing: &sharing,
    };
    (!sharing.is_named.contains(&true)).then(|| printer.definition(node))
}

/// A decimal or a fraction, with its sign.
pub fn rational(value: &rug::Rational) -> String {
    let sign = if *value < 0 { "-" } else { "" };
    format!("{sign}{}", number::magnitude(value))
}

fn section(text: &mut String, heading: &str, items: impl Iterator<Item = String>) {
    for (position, item) in items.enumerate() {
        if position == 0 {
            text.extend([heading, "\n"]);
        }
        text.extend(["  ", &item, ";\n"]);
    }
}

fn declare(statement: &Statement, printer: &Printer, declaration: &Declaration) -> String {
    let end = |end: Option<NodeId>, infinity: &str| {
        end.map_or(infinity.to_owned(), |node| printer.expression(node))
    };
    let variables = statement.variables[declaration.variables.clone()].iter();
    let ranges: Vec<String> = variables
        .map(|variable| {
            format!(
                "[{}, {}]",
                end(variable.lower, "-oo"),
                end(variable.upper, "+oo")
            )
        })
        .collect();
    if ranges.iter().all(|range| *range == ranges[0]) {
        return format!("{} in {}", declaration.symbol, ranges[0]);
    }
    let rows = ranges.chunks(declaration.columns).map(|row| match row {
        [only] => only.clone(),
        _ => format!("({})", row.join(", ")),
    });
    format!(
        "{} in (\n    {})",
        declaration.symbol,
        rows.collect::<Vec<_>>().join(";\n    ")
    )
}
