//! A proof tree in memory, which may grow at any leaf, and the pieces that it becomes.

use super::{
    census::isolated,
    ledger::Ledger,
    piece::{OpenRegion, WrittenPiece, checker_precision},
    sink::Sink,
};
use crate::{
    arithmetic::{Interval, Real},
    tuning,
};
use miranda_traces::{Dyadic, Piece, Region, Root, Span, Step};
use std::{
    collections::HashMap,
    io::{self, Write},
    ops::Range,
};

/// A box, with its place in the tree.
#[derive(Clone)]
pub struct Leaf<R> {
    pub node: usize,
    /// Subdivisions above it.
    pub depth: u32,
    /// One for each unknown.
    pub ranges: Vec<Interval<R>>,
}

impl<R: Real> Leaf<R> {
    pub fn convert<S: Real>(&self) -> Leaf<S> {
        Leaf {
            node: self.node,
            depth: self.depth,
            ranges: Interval::convert_all(&self.ranges),
        }
    }
}

#[derive(Default)]
pub struct Tree {
    /// Children come after their parents.
    nodes: Vec<Node>,
    /// The steps of all nodes.
    bytes: Vec<u8>,
    /// Each with the precision of the search that found it.
    roots: Vec<(Box<Root>, u32)>,
    tops: Vec<Top>,
    /// Bytes held outside `nodes` and `bytes`.
    held: usize,
}

/// An open region of the certificate, and the box around it at which a tree starts.
struct Top {
    region: Region,
    node: usize,
    spans: Vec<Span>,
}

struct Node {
    /// The steps before its end, and their number.
    steps: (Range<u32>, u32),
    bits: u32,
    end: End,
}

impl Node {
    fn reopen(&mut self) {
        self.steps = (0..0, 0);
        self.end = End::Open;
    }
}

enum End {
    Open,
    /// The last step is an exclusion.
    Excluded,
    Covered(usize),
    /// The upper child follows the lower one.
    Split {
        axis: u32,
        at: Dyadic,
        lower: u32,
    },
    /// The steps have cut the box down to these spans.
    Narrowed {
        spans: Box<[Span]>,
        child: u32,
    },
}

/// A point to which the tree can be cut back.
#[derive(Clone, Copy)]
pub struct TreeMark {
    leaf: usize,
    nodes: usize,
    bytes: usize,
}

impl Tree {
    /// Starts a tree for an open region, which lies in `ranges`.
    pub fn plant<R: Real>(&mut self, region: Region, ranges: Vec<Interval<R>>) -> Leaf<R> {
        let (node, spans) = (self.leaf::<R>(), spans(&ranges));
        self.tops.push(Top {
            region,
            node,
            spans,
        });
        Leaf {
            node,
            depth: 0,
            ranges,
        }
    }

    fn leaf<R: Real>(&mut self) -> usize {
        self.nodes.push(Node {
            steps: (0..0, 0),
            bits: R::bits(),
            end: End::Open,
        });
        self.nodes.len() - 1
    }

    fn set(&mut self, node: usize, bits: u32, steps: Sink, end: End) {
        let ((bytes, count), start) = (steps.finish(), self.bytes.len() as u32);
        self.bytes.extend(bytes);
        let steps = (start..self.bytes.len() as u32, count as u32);
        self.nodes[node] = Node { steps, bits, end };
    }

    pub fn is_open(&self, node: usize) -> bool {
        matches!(self.nodes[node].end, End::Open)
    }

    /// The halves keep the leaf's depth.
    pub fn split<R: Real>(&mut self, leaf: Leaf<R>, axis: usize, at: &R) -> [Leaf<R>; 2] {
        let end = End::Split {
            axis: axis as u32,
            at: at.to_dyadic(),
            lower: self.nodes.len() as u32,
        };
        self.set(leaf.node, R::bits(), Sink::default(), end);
        let (mut lower, mut upper) = (leaf.clone(), leaf);
        (lower.node, upper.node) = (self.leaf::<R>(), self.leaf::<R>());
        (lower.ranges[axis].hi, upper.ranges[axis].lo) = (at.clone(), at.clone());
        [lower, upper]
    }

    /// `steps` cut the leaf down to `ranges`.
    pub fn narrow<R: Real>(&mut self, leaf: &mut Leaf<R>, steps: Sink, ranges: &[Interval<R>]) {
        let end = End::Narrowed {
            spans: spans(ranges).into(),
            child: self.nodes.len() as u32,
        };
        self.set(leaf.node, R::bits(), steps, end);
        self.held += ranges.len() * size_of::<Span>();
        leaf.node = self.leaf::<R>();
        leaf.ranges.clone_from_slice(ranges);
    }

    /// `steps` end with an exclusion. They replace whatever was below the node.
    pub fn exclude(&mut self, node: usize, bits: u32, steps: Sink) {
        self.set(node, bits, steps, End::Excluded);
    }

    /// Returns the root's number.
    pub fn add_root(&mut self, root: Box<Root>, bits: u32) -> usize {
        // Its boxes, faces and preconditioner take about as much as so many spans.
        const SPANS_PER_UNKNOWN: usize = 16;
        self.held +=
            size_of::<Root>() + SPANS_PER_UNKNOWN * root.existence.len() * size_of::<Span>();
        self.roots.push((root, bits));
        self.roots.len() - 1
    }

    /// The node's box lies in the root's uniqueness box.
    pub fn cover<R: Real>(&mut self, node: usize, root: usize) {
        let bits = self.roots[root].1.max(R::bits());
        self.set(node, bits, Sink::default(), End::Covered(root));
    }

    pub fn mark(&self, leaf: usize) -> TreeMark {
        TreeMark {
            leaf,
            nodes: self.nodes.len(),
            bytes: self.bytes.len(),
        }
    }

    /// Opens the marked leaf again. All that was added since must lie below it.
    pub fn cut_back(&mut self, mark: TreeMark) {
        self.nodes.truncate(mark.nodes);
        self.bytes.truncate(mark.bytes);
        self.nodes[mark.leaf].reopen();
    }

    /// Its size in bytes, if each node took `extra` more.
    pub fn size(&self, extra: usize) -> usize {
        self.nodes.len() * (size_of::<Node>() + extra) + self.bytes.len() + self.held
    }

    fn children(&self, node: usize) -> Range<usize> {
        match self.nodes[node].end {
            End::Split { lower, .. } => lower as usize..lower as usize + 2,
            End::Narrowed { child, .. } => child as usize..child as usize + 1,
            End::Open | End::Excluded | End::Covered(_) => 0..0,
        }
    }

    /// Opens subtrees that have open leaves and no root, where they are too many or too precise to
    /// be worth their bytes.
    fn prune(&mut self) {
        let count = self.nodes.len();
        let (mut unsettled, mut rooted) = (vec![false; count], vec![false; count]);
        for node in (0..count).rev() {
            let end = &self.nodes[node].end;
            unsettled[node] = self.is_open(node) || self.children(node).any(|c| unsettled[c]);
            rooted[node] = matches!(end, End::Covered(_)) || self.children(node).any(|c| rooted[c]);
        }
        let (mut level, mut open): (Vec<_>, _) = (self.tops.iter().map(|t| t.node).collect(), 0);
        while !level.is_empty() {
            level.retain(|&node| unsettled[node]);
            let crowded = open + level.len() > tuning::OPEN_LEAVES;
            for &id in level.iter().filter(|&&node| !rooted[node]) {
                let node = &mut self.nodes[id];
                if crowded || node.bits > tuning::FRUITLESS_BITS {
                    node.reopen();
                }
                open += usize::from(self.is_open(id));
            }
            level = level.iter().flat_map(|&node| self.children(node)).collect();
        }
    }

    /// Writes the tree as pieces like `model`, and returns the regions that stay open.
    pub fn write<W: Write>(
        mut self,
        model: &Piece,
        ledger: &mut Ledger<W>,
    ) -> io::Result<Vec<OpenRegion>> {
        self.prune();
        let (mut waiting, mut open) = (std::mem::take(&mut self.tops), Vec::new());
        while let Some(top) = waiting.pop() {
            if self.is_open(top.node) {
                let bits = self.nodes[top.node].bits;
                open.push(OpenRegion {
                    bits,
                    ..OpenRegion::new(model.case, top.region)
                });
            } else {
                let piece = self.piece(model, top, &mut waiting);
                ledger.add(piece, waiting.len())?;
            }
        }
        Ok(open)
    }

    /// Walks down from `top`, and leaves to later pieces what is open, is of another precision, or
    /// does not fit.
    fn piece(&self, model: &Piece, top: Top, later: &mut Vec<Top>) -> WrittenPiece {
        let bits = self.nodes[top.node].bits;
        // A region that an earlier search has left may be smaller than the box around it, and then
        // need not hold the points at which that is split.
        let whole = top.region.is_empty() || top.region == region(&top.spans);
        let mut piece = WrittenPiece::start(Piece {
            region: top.region,
            precision: checker_precision(bits),
            ..model.clone()
        });
        // About the bytes of a `defer` step: two ends and a little more for each unknown.
        let deferral = top.spans.len() * (bits as usize / 4 + 24);
        let (mut stack, mut numbers) = (vec![(top.node, top.spans)], HashMap::new());
        while let Some((id, mut spans)) = stack.pop() {
            let node = &self.nodes[id];
            let full =
                piece.bytes.len() + stack.len() * deferral > tuning::PIECE_BYTES && id != top.node;
            if self.is_open(id) || node.bits != bits || full || !whole {
                let region = region(&spans);
                piece.push(&Step::Defer(region.clone()));
                later.push(Top {
                    region,
                    node: id,
                    spans,
                });
                continue;
            }
            let (Range { start, end }, count) = node.steps;
            piece
                .bytes
                .extend(&self.bytes[start as usize..end as usize]);
            piece.steps += count as usize;
            match &node.end {
                End::Open | End::Excluded => {}
                End::Covered(root) => {
                    let number = *numbers.entry(*root).or_insert_with(|| {
                        let root = &self.roots[*root].0;
                        piece.push(&Step::Root(root.clone()));
                        piece.roots.push(isolated(model.case, root));
                        piece.roots.len() - 1
                    });
                    piece.push(&Step::Covered(number));
                }
                End::Split { axis, at, lower } => {
                    let (axis, lower, mut upper) = (*axis as usize, *lower as usize, spans.clone());
                    let split = Step::Split {
                        node: axis,
                        at: at.clone(),
                        upper_first: false,
                    };
                    piece.push(&split);
                    (spans[axis].upper, upper[axis].lower) = (Some(at.clone()), Some(at.clone()));
                    stack.extend([(lower + 1, upper), (lower, spans)]);
                }
                End::Narrowed { spans, child } => stack.push((*child as usize, spans.to_vec())),
            }
        }
        piece
    }
}

fn spans<R: Real>(ranges: &[Interval<R>]) -> Vec<Span> {
    ranges.iter().map(Interval::to_span).collect()
}

fn region(spans: &[Span]) -> Region {
    spans.iter().cloned().enumerate().collect()
}
