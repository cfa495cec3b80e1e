//! `check --dump`: every step in full, with its box and its evidence.

use crate::{
    progress::harmless,
    replay::{Visit, replay},
};
use miranda_kernel::MAX_NAME_BYTES;
use miranda_kernel::arithmetic::{Interval, range};
use miranda_kernel::decimals::outward;
use miranda_traces::{
    Derivation, Dyadic, Node, NodeId, Preconditioner, Reason, Root, Span, Statement, Step, Term,
    Uniqueness,
};
use rug::Float;
use std::{
    collections::BTreeSet,
    io::{self, Read, Write},
    ops::ControlFlow,
};

/// A longer box is shown only as far as it has changed, so that the output follows the file's size.
const LONGEST_BOX: usize = 1000;
/// In a box, longer numbers are shown rounded. The step that sets one has it in full.
const LONGEST_END_BITS: u32 = 128;

/// Dumps as far as the file can be read: the verdict says what is wrong with the rest.
pub fn dump(source: impl Read, max_frame: usize, out: &mut impl Write) -> io::Result<()> {
    let mut written = Ok(());
    let mut ranges = None;
    let _ = replay(source, max_frame, |visit| {
        let ranges = ranges.get_or_insert_with(|| stated_ranges(&visit.header.statement));
        let place = whole_box(visit, ranges).unwrap_or_else(|| changes(visit, ranges));
        let (piece, step) = (visit.piece_number, visit.step_number);
        written = writeln!(
            out,
            "piece {piece}, step {step}: {place}\n  {}",
            describe(visit)
        );
        match written {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(()),
        }
    });
    written
}

/// The ranges of all variables, and the bounds on other nodes. `None` if that is too long.
fn whole_box(visit: &Visit, ranges: &[[String; 2]]) -> Option<String> {
    let inner = visit.bounds.range(ranges.len()..).map(|bound| *bound.0);
    let mut sides = Vec::new();
    let mut length = 0;
    for node in (0..ranges.len()).chain(inner) {
        let side = side(visit, ranges, node);
        length += side.len();
        if length > LONGEST_BOX {
            return None;
        }
        sides.push(side);
    }
    Some(sides.join(", "))
}

fn changes(visit: &Visit, ranges: &[[String; 2]]) -> String {
    let changed = BTreeSet::from_iter(visit.changed);
    let earlier = match visit.step_number {
        1 => "the stated ranges",
        _ => "the box before",
    };
    match list(changed.into_iter().map(|&node| side(visit, ranges, node))) {
        none if none.is_empty() => earlier.into(),
        some => format!("{earlier}, with {some}"),
    }
}

fn side(visit: &Visit, ranges: &[[String; 2]], node: NodeId) -> String {
    let end = |position: usize, end: Option<&Dyadic>| match (end, ranges.get(node)) {
        (Some(end), _) if end.mantissa.bits() <= LONGEST_END_BITS => number(end),
        (Some(end), _) => outward(&Interval::dyadic(end, LONGEST_END_BITS), 0)[position].clone(),
        (None, Some(stated)) => stated[position].clone(),
        (None, None) => ["-inf", "inf"][position].into(),
    };
    let bound = visit.bounds.get(&node);
    let lower = end(0, bound.and_then(|bound| bound.lower.as_ref()));
    let upper = end(1, bound.and_then(|bound| bound.upper.as_ref()));
    format!("{} in [{lower}, {upper}]", name(visit, node))
}

/// Each variable's range, rounded outward, for the ends that no step has moved yet. The statement
/// may be one that the kernel has rejected.
fn stated_ranges(statement: &Statement) -> Vec<[String; 2]> {
    let whole = Interval::<Float>::whole(64);
    let mut constants: Vec<Option<Interval<Float>>> = Vec::new();
    for node in &statement.nodes {
        let of = |id: &NodeId| constants.get(*id)?.as_ref();
        let value = || match node {
            Node::Variable => None,
            Node::Pi => Some(Interval::pi(64)),
            Node::Sum(constant, terms) => terms
                .iter()
                .try_fold(Interval::rational(&constant.0, 64), |sum, (by, u)| {
                    Some(sum.add(&of(u)?.mul(&Interval::rational(&by.0, 64))))
                }),
            _ => range(
                node,
                of(node.operands().first()?)?,
                of(node.operands().last()?)?,
                &whole,
            ),
        };
        constants.push(value());
    }
    let end = |end: Option<NodeId>, side: usize| {
        let value = end.and_then(|id| constants.get(id)?.as_ref());
        outward(value.unwrap_or(&whole), 1)[side].clone()
    };
    statement
        .variables
        .iter()
        .map(|v| [end(v.lower, 0), end(v.upper, 1)])
        .collect()
}

/// The step's predicate and evidence.
pub fn describe(visit: &Visit) -> String {
    let named = |node: &NodeId| name(visit, *node);
    match visit.step {
        Step::Exclude { reason, evidence } => {
            format!("exclude: {} lies in {}", why(visit, reason), span(evidence))
        }
        Step::Covered(root) => format!("covered by root step {root} of the piece"),
        Step::Defer(region) => {
            let bound =
                |(node, bound): &(NodeId, Span)| format!("{} in {}", named(node), span(bound));
            format!("defer to {}", list(region.iter().map(bound)))
        }
        Step::Undecided { region, cause } => format!("undecided ({cause:?}) in {}", spans(region)),
        Step::Split { node, at, .. } => format!("split {} at {}", named(node), number(at)),
        Step::Cut { node, keep, reason } => {
            format!(
                "cut {} to {} by {}",
                named(node),
                span(keep),
                why(visit, reason)
            )
        }
        Step::Linearize { anchors, planes } => {
            let anchor = |(node, at)| format!("{} = {}", named(node), number(at));
            let anchors = list(visit.piece.anchored.iter().zip(anchors).map(anchor));
            let planes = list(planes.iter().map(|plane| {
                let slopes = list(plane.slopes.iter().map(number));
                let knots = list(plane.knots.iter().flatten().map(number));
                format!("(slopes {slopes}; knots {knots})")
            }));
            format!("linearize with anchors [{anchors}] and planes [{planes}]")
        }
        Step::Derive(row) => format!("derive {}", derivation(visit, row)),
        Step::Root(step) => root(visit, step),
    }
}

fn root(visit: &Visit, root: &Root) -> String {
    let faces = |faces: &[[Span; 2]]| list(faces.iter().map(|pair| spans(pair)));
    let dominance = |rows: &[miranda_traces::Dominance]| {
        let (scales, margins) = (
            rows.iter().map(|r| &r.scale),
            rows.iter().map(|r| &r.margin),
        );
        format!(
            "scales {}; margins {}",
            list(scales.map(number)),
            list(margins.map(number))
        )
    };
    let mut lines = vec![
        format!("root, placed {:?}, at {} bits", root.place, root.precision),
        format!("existence box {}", spans(&root.existence)),
        format!("uniqueness box {}", spans(&root.uniqueness)),
        format!("preconditioner {}", matrix(visit, &root.preconditioner)),
        format!("miranda: faces {}", faces(&root.faces)),
    ];
    match &root.test {
        Uniqueness::Jacobian(rows) => lines.push(format!("jacobian: {}", dominance(rows))),
        Uniqueness::Strict {
            preconditioner,
            faces: outer,
            bisections,
            parts,
        } => {
            let (outer, by) = (faces(outer), matrix(visit, preconditioner));
            lines.push(format!("strict: faces {outer} with preconditioner {by}"));
            for cut in bisections {
                let (variable, at) = (name(visit, cut.variable), number(&cut.at));
                lines.push(format!("divide part {} where {variable} = {at}", cut.cell));
            }
            for (part, (by, rows)) in parts.iter().enumerate() {
                lines.push(format!(
                    "part {part}: {}; {}",
                    matrix(visit, by),
                    dominance(rows)
                ));
            }
        }
    }
    if let Some(witness) = &root.witness {
        lines.push(format!(
            "witness {}",
            list(witness.iter().map(|at| at.0.to_string()))
        ));
    }
    lines.join("\n    ")
}

fn matrix(visit: &Visit, matrix: &Preconditioner) -> String {
    let line = |(row, line)| format!("row {row} = {}", derivation(visit, line));
    let lines: Vec<_> = matrix.program.iter().enumerate().map(line).collect();
    format!("rows {:?} of {{{}}}", matrix.rows, lines.join("; "))
}

fn derivation(visit: &Visit, row: &Derivation) -> String {
    match list(row.absorbed.iter().map(|&node| name(visit, node))) {
        none if none.is_empty() => combination(visit, &row.terms),
        some => format!("{} absorbing {some}", combination(visit, &row.terms)),
    }
}

fn why(visit: &Visit, reason: &Reason) -> String {
    match *reason {
        Reason::Range(node) => format!("range of {}", name(visit, node)),
        Reason::Linear(ref terms) => format!("linear {}", combination(visit, terms)),
        Reason::Nonzero(node) => format!("nonzero {}", name(visit, node)),
        Reason::Growth {
            node,
            subject,
            order,
        } => {
            format!(
                "growth of {} in {} at order {order}",
                name(visit, node),
                name(visit, subject)
            )
        }
    }
}

fn combination(visit: &Visit, terms: &[Term]) -> String {
    let term = |(source, by): &Term| format!("{}·({})", number(by), name(visit, *source));
    terms.iter().map(term).collect::<Vec<_>>().join(" + ")
}

fn name(visit: &Visit, node: NodeId) -> String {
    let statement = &visit.header.statement;
    let nodes = statement.nodes.len() + visit.piece.nodes.len();
    if let Some(variable) = statement.variables.get(node) {
        // A name can be too long only in a file that is rejected for something else first.
        harmless(&String::from_iter(
            variable.name.chars().take(MAX_NAME_BYTES),
        ))
    } else if let Some(equation) = visit.equations.get(&node) {
        format!("equation {}", equation + 1)
    } else if node < nodes {
        format!("node {node}")
    } else {
        format!("row {}", node - nodes)
    }
}

/// Exact: a decimal if that is short, and otherwise mantissa*2^exponent.
fn number(value: &Dyadic) -> String {
    let mantissa = value.mantissa.to_integer();
    let span = Span {
        lower: Some(value.clone()),
        upper: Some(value.clone()),
    };
    let short = mantissa.significant_bits() <= 24 && (-16..=32).contains(&value.exponent);
    match Interval::<Float>::span(&span, 256).filter(|_| short) {
        Some(point) => outward(&point, 1)[0].clone(),
        None => format!("{mantissa}*2^{}", value.exponent),
    }
}

fn span(span: &Span) -> String {
    let lower = span.lower.as_ref().map_or("-inf".into(), number);
    let upper = span.upper.as_ref().map_or("inf".into(), number);
    format!("[{lower}, {upper}]")
}

fn spans(spans: &[Span]) -> String {
    spans.iter().map(span).collect::<Vec<_>>().join(" × ")
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}
