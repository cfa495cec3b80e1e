//! A step in words, with its evidence.

use crate::{progress::harmless, replay::Visit};
use miranda_kernel::{MAX_NAME_BYTES, arithmetic::Interval, decimals::outward};
use miranda_traces::{
    Derivation, Dyadic, Fact, Identity, Multiple, NodeId, Patch, Preconditioner, Reason, Root,
    Span, Step, Term, Uniqueness,
};
use rug::Float;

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
        Step::Sign(node) => format!("sign: {} is 0, and then is not", named(node)),
        Step::Identity(step) => identity(visit, step),
        Step::Isolate(step) => {
            let nodes = list(step.nodes.iter().map(named));
            let mut lines = vec![format!(
                "isolate the zero of {nodes}: {}",
                root(visit, &step.root)
            )];
            lines.extend(step.identities.iter().map(|step| identity(visit, step)));
            lines.join("\n    ")
        }
        Step::Enter { branch, images } => {
            format!(
                "enter branch {branch} with [{}]",
                list(images.iter().map(named))
            )
        }
        Step::Attained => "attained: no value is beyond the bound".into(),
        Step::Patch(step) => patch(visit, step),
        Step::Gap { region, cause } => format!("gap ({cause:?}) in {}", spans(region)),
    }
}

fn patch(visit: &Visit, patch: &Patch) -> String {
    let side =
        |(node, range): &(NodeId, Span)| format!("{} in {}", name(visit, *node), span(range));
    let mut lines = vec![format!("patch over {}", list(patch.free.iter().map(side)))];
    if let Some(step) = &patch.root {
        let nodes = list(patch.nodes.iter().map(|&node| name(visit, node)));
        lines.push(format!("the zero of {nodes}: {}", root(visit, step)));
    }
    for (word, identities) in [
        ("necessary", &patch.necessary),
        ("sufficient", &patch.sufficient),
    ] {
        let line = |step| format!("{word}: {}", identity(visit, step));
        lines.extend(identities.iter().map(line));
    }
    lines.join("\n    ")
}

fn identity(visit: &Visit, identity: &Identity) -> String {
    let named = |node: NodeId| name(visit, node);
    let multiple = |multiple: &Multiple| {
        let terms = multiple.terms.iter();
        let terms =
            String::from_iter(terms.map(|(by, node)| format!(" + {}·({})", by.0, named(*node))));
        let fact = match multiple.fact {
            Fact::Zero(node) => named(node),
            Fact::Law(node) => format!("law of {}", named(node)),
            Fact::Addition(node, u, v) => {
                format!(
                    "addition formula of {} in {} and {}",
                    named(node),
                    named(u),
                    named(v)
                )
            }
        };
        format!("({}{terms})·({fact})", multiple.constant.0)
    };
    let factor = identity
        .factor
        .map_or(String::new(), |node| format!("({})·", named(node)));
    let less = identity
        .equals
        .map_or(String::new(), |node| format!(" - {}", named(node)));
    let sum = match Vec::from_iter(identity.multiples.iter().map(multiple)) {
        none if none.is_empty() => "0".into(),
        some => some.join(" + "),
    };
    format!(
        "identity {factor}({}{less})^{} = {sum}",
        named(identity.node),
        identity.power
    )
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
        Reason::Series(ref series) => {
            let [node, subject] = [series.node, series.subject].map(|id| name(visit, id));
            let solving = |&(sum, operand)| {
                format!(
                    ", solving {} for {}",
                    name(visit, sum),
                    name(visit, operand)
                )
            };
            let solved = String::from_iter(series.solved.iter().map(solving));
            format!(
                "series of {node} in {subject} to order {}{solved}",
                series.order
            )
        }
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

pub fn name(visit: &Visit, node: NodeId) -> String {
    let statement = &visit.header.statement;
    let nodes = visit.nodes();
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
pub fn number(value: &Dyadic) -> String {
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

pub fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}
