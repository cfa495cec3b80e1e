//! Walks a certificate's steps with their boxes, to show them. It proves nothing.

use miranda_traces::{FormatError, Frame, Header, NodeId, Piece, Reader, Record, Span, Step};
use std::{collections::BTreeMap, io::Read, ops::ControlFlow};

/// A step, and the box to which it applies.
pub struct Visit<'a> {
    pub header: &'a Header,
    /// The position of each equation, by its node.
    pub equations: &'a BTreeMap<NodeId, usize>,
    pub piece: &'a Piece,
    /// Both counted from 1, as in a rejection.
    pub piece_number: usize,
    pub step_number: usize,
    /// Splits above the step within its piece.
    pub depth: usize,
    /// The bounds that the proof has put on nodes. A variable's own range also applies.
    pub bounds: &'a BTreeMap<NodeId, Span>,
    /// The nodes whose bounds have changed since the step before, some perhaps more than once.
    pub changed: &'a [NodeId],
    pub step: &'a Step,
}

/// Bounds with the trail of their changes.
#[derive(Default)]
struct Bounds {
    current: BTreeMap<NodeId, Span>,
    trail: Vec<(NodeId, Option<Span>)>,
    changed: Vec<NodeId>,
}

impl Bounds {
    fn narrow(&mut self, node: NodeId, to: Span) {
        let earlier = self.current.get(&node).cloned();
        let bound = self.current.entry(node).or_default();
        bound.lower = to.lower.or(bound.lower.take());
        bound.upper = to.upper.or(bound.upper.take());
        self.trail.push((node, earlier));
        self.changed.push(node);
    }

    fn undo(&mut self, mark: usize) {
        for (node, earlier) in self.trail.drain(mark..).rev() {
            self.changed.push(node);
            match earlier {
                Some(span) => self.current.insert(node, span),
                None => self.current.remove(&node),
            };
        }
    }
}

/// Calls `visit` on each step in the file's order, until it breaks.
pub fn replay(
    source: impl Read,
    max_frame: usize,
    mut visit: impl FnMut(&Visit) -> ControlFlow<()>,
) -> Result<(), FormatError> {
    let mut reader = Reader::new(std::io::BufReader::new(source), max_frame)?;
    let Record::Header(header) = Frame::decode(&mut &reader.frame()?.bytes[..])? else {
        return Err(FormatError::Malformed("the header is missing".into()));
    };
    let equations = header.statement.equations().iter().copied();
    let equations = BTreeMap::from_iter(equations.zip(0..));
    for piece_number in 1.. {
        let frame = reader.frame()?;
        let mut bytes = &frame.bytes[..];
        let Record::Piece(piece) = Frame::decode(&mut bytes)? else {
            break;
        };
        let (mut bounds, mut waiting) = (Bounds::default(), Vec::new());
        for (node, span) in &piece.region {
            bounds.narrow(*node, span.clone());
        }
        let (mut step_number, mut depth) = (0, 0);
        while !bytes.is_empty() {
            let step = Frame::decode(&mut bytes)?;
            step_number += 1;
            let flow = visit(&Visit {
                header: &header,
                equations: &equations,
                piece: &piece,
                piece_number,
                step_number,
                depth,
                bounds: &bounds.current,
                changed: &bounds.changed,
                step: &step,
            });
            bounds.changed.clear();
            if flow.is_break() {
                return Ok(());
            }
            match step {
                Step::Split {
                    node,
                    at,
                    upper_first,
                } => {
                    let mut parts = [Span::default(), Span::default()];
                    (parts[0].upper, parts[1].lower) = (Some(at.clone()), Some(at));
                    parts.rotate_left(upper_first.into());
                    let [first, second] = parts;
                    depth += 1;
                    waiting.push((bounds.trail.len(), depth, node, second));
                    bounds.narrow(node, first);
                }
                Step::Cut { node, keep, .. } => bounds.narrow(node, keep),
                Step::Linearize { .. } | Step::Derive(_) | Step::Root(_) => {}
                Step::Exclude { .. }
                | Step::Covered(_)
                | Step::Defer(_)
                | Step::Undecided { .. } => {
                    if let Some((mark, level, node, second)) = waiting.pop() {
                        depth = level;
                        bounds.undo(mark);
                        bounds.narrow(node, second);
                    }
                }
            }
        }
    }
    Ok(())
}
