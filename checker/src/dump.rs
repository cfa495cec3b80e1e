//! `check --dump`: every step in full, with its box and its evidence.

use crate::describe::{describe, list, name, number};
use crate::replay::{Visit, replay};
use miranda_kernel::arithmetic::{Interval, range};
use miranda_kernel::decimals::outward;
use miranda_traces::{Dyadic, Node, NodeId, Statement};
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
    let mut obligation = 0;
    let _ = replay(source, max_frame, |visit| {
        let mut heading = String::new();
        if let Some(number) = visit.obligation.filter(|&number| number != obligation) {
            (obligation, ranges) = (number, None);
            heading = format!("obligation {number}\n");
        }
        let ranges = ranges.get_or_insert_with(|| stated_ranges(&visit.header.statement));
        let place = whole_box(visit, ranges).unwrap_or_else(|| changes(visit, ranges));
        let (piece, step) = (visit.piece_number, visit.step_number);
        written = writeln!(
            out,
            "{heading}piece {piece}, step {step}: {place}\n  {}",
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
