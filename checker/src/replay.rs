//! Walks a certificate's steps with their boxes, to show them. It proves nothing.

use miranda_traces::{
    Branch, FormatError, Frame, Header, NodeId, Piece, Reader, Record, Span, Step,
};
use std::{collections::BTreeMap, io::Read, ops::ControlFlow};

/// Each piece of a branch starts with its bounds. Only so many are shown, those on variables first,
/// so that the time and the output follow the file's size.
const MOST_BRANCH_BOUNDS: usize = 128;

/// A step, and the box to which it applies.
pub struct Visit<'a> {
    pub header: &'a Header,
    /// The position of each equation, by its node.
    pub equations: &'a BTreeMap<NodeId, usize>,
    pub piece: &'a Piece,
    /// The branch to which the piece belongs, if any.
    pub branch: Option<&'a Branch>,
    /// For a claim, the obligation whose header this is, counted from 1.
    pub obligation: Option<usize>,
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

impl Visit<'_> {
    /// The case of the header.
    pub fn case(&self) -> usize {
        self.branch.map_or(self.piece.case, |branch| branch.case)
    }

    /// The number of nodes: the statement's, the branch's and the piece's.
    pub fn nodes(&self) -> usize {
        let shared = self.branch.map_or(0, |branch| branch.nodes.len());
        self.header.statement.nodes.len() + shared + self.piece.nodes.len()
    }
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
    let first = header(&mut reader)?;
    if !first.statement.is_claim() {
        return proof(&first, None, &mut reader, &mut visit).map(drop);
    }
    // The obligations last until the file ends.
    for obligation in 1.. {
        let Ok(own) = header(&mut reader) else { break };
        if proof(&own, Some(obligation), &mut reader, &mut visit)?.is_break() {
            break;
        }
    }
    Ok(())
}

fn header(reader: &mut Reader<impl Read>) -> Result<Header, FormatError> {
    match Frame::decode(&mut &reader.frame()?.bytes[..])? {
        Record::Header(header) => Ok(header),
        _ => Err(FormatError::Malformed("the header is missing".into())),
    }
}

/// Visits the steps up to the next listing.
fn proof(
    header: &Header,
    obligation: Option<usize>,
    reader: &mut Reader<impl Read>,
    visit: &mut impl FnMut(&Visit) -> ControlFlow<()>,
) -> Result<ControlFlow<()>, FormatError> {
    let equations = header.statement.equations().iter().copied();
    let equations = BTreeMap::from_iter(equations.zip(0..));
    let mut branches = BTreeMap::new();
    let mut piece_number = 0;
    loop {
        let frame = reader.frame()?;
        let mut bytes = &frame.bytes[..];
        let piece = match Frame::decode(&mut bytes)? {
            Record::Piece(piece) => piece,
            Record::Branch(mut branch) => {
                branch.bounds.sort_by_key(|bound| bound.0);
                branch.bounds.truncate(MOST_BRANCH_BOUNDS);
                branches.insert(branch.name, branch);
                continue;
            }
            Record::Header(_) => return Ok(ControlFlow::Break(())),
            Record::Listing(_) => return Ok(ControlFlow::Continue(())),
        };
        piece_number += 1;
        let branch = branches.get(&piece.case);
        let mut tree = Tree::default();
        let of_branch = branch.iter().flat_map(|branch| &branch.bounds);
        for (node, span) in of_branch.chain(&piece.region) {
            tree.bounds.narrow(*node, span.clone());
        }
        let mut step_number = 0;
        while !bytes.is_empty() {
            let step = Frame::decode(&mut bytes)?;
            step_number += 1;
            let flow = visit(&Visit {
                header,
                obligation,
                equations: &equations,
                piece: &piece,
                branch,
                piece_number,
                step_number,
                depth: tree.depth,
                bounds: &tree.bounds.current,
                changed: &tree.bounds.changed,
                step: &step,
            });
            if flow.is_break() {
                return Ok(flow);
            }
            tree.take(step);
        }
    }
}

/// A place in the tree of a piece.
#[derive(Default)]
struct Tree {
    bounds: Bounds,
    depth: usize,
    waiting: Vec<Child>,
}

/// A second child, while the first is under way.
struct Child {
    mark: usize,
    depth: usize,
    node: NodeId,
    bound: Span,
}

impl Tree {
    fn take(&mut self, step: Step) {
        self.bounds.changed.clear();
        match step {
            Step::Split {
                node,
                at,
                upper_first,
            } => {
                let mut children = [Span::default(), Span::default()];
                children[0].upper = Some(at.clone());
                children[1].lower = Some(at);
                children.rotate_left(upper_first.into());
                self.divide(node, children);
            }
            Step::Sign(node) => self.divide(node, [Span::zero(), Span::default()]),
            Step::Cut { node, keep, .. } => self.bounds.narrow(node, keep),
            Step::Identity(identity) if identity.equals.is_none() => {
                self.bounds.narrow(identity.node, Span::zero());
            }
            leaf if leaf.is_leaf() => {
                if let Some(child) = self.waiting.pop() {
                    self.depth = child.depth;
                    self.bounds.undo(child.mark);
                    self.bounds.narrow(child.node, child.bound);
                }
            }
            _ => {}
        }
    }

    fn divide(&mut self, node: NodeId, [first, second]: [Span; 2]) {
        self.depth += 1;
        self.waiting.push(Child {
            mark: self.bounds.trail.len(),
            depth: self.depth,
            node,
            bound: second,
        });
        self.bounds.narrow(node, first);
    }
}
