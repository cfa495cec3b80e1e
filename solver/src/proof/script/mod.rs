//! A piece that is written step by step, with nodes of its own and branches that it enters.
//!
//! The search knows all nodes of a piece before its first step. An exact proof finds its nodes as it
//! goes, so here they are gathered in a pool, and the piece's record is written last.

mod identities;
mod polynomials;

pub use identities::Citations;
pub use polynomials::Symbols;

use super::{
    census::{Isolated, Scope, isolated},
    piece::WrittenPiece,
    sink::{Sink, SinkMark},
};
use crate::algebra::builder::Builder;
use miranda_traces::{
    Branch, Int, Isolation, Node, NodeId, Piece, Ratio, Region, Statement, Step, encode,
};
use rug::Rational;
use sha2::{Digest, Sha256};
use std::collections::{BTreeMap, BTreeSet};

/// A branch's name has this bit set, so that it is no case.
const NAME_BIT: usize = 1 << (usize::BITS - 2);
/// What `check` reads within its default memory.
const MOST_RECORD_BYTES: usize = 6 << 20;
const MOST_FRAME_BYTES: usize = 15 << 20;

pub struct Script<'a> {
    pub statement: &'a Statement,
    /// The steps so far.
    pub sink: Sink,
    /// What the piece asks of the checker.
    pub precision: u32,
    /// The root steps so far, for the census.
    roots: Vec<Isolated>,
    /// The case of the header, and that or the branch to which the piece belongs.
    case: usize,
    owner: usize,
    region: Region,
    /// The branch's nodes, and then the piece's own.
    pool: Builder,
    inherited: usize,
    entered: Vec<Branch>,
    /// The bytes of the longest number in any identity.
    longest_weight: usize,
    /// Tells this piece from all others, and goes into the names of its branches.
    lineage: Vec<u8>,
}

/// A point to which a script can be rolled back.
#[derive(Clone, Copy)]
pub struct ScriptMark {
    sink: SinkMark,
    nodes: usize,
    roots: usize,
    entered: usize,
}

/// A piece, after the records of the branches that it enters. The pieces of those must follow it.
pub struct Chapter {
    pub branches: Vec<Branch>,
    pub piece: WrittenPiece,
}

/// For some nodes of a piece, the same expressions in a branch that it enters.
pub struct Renumbering(BTreeMap<NodeId, NodeId>);

impl Renumbering {
    /// `id` is the statement's, or has been taken into the branch.
    pub fn of(&self, id: NodeId) -> NodeId {
        self.0.get(&id).copied().unwrap_or(id)
    }
}

impl<'a> Script<'a> {
    /// For an open region of a case.
    pub fn new(statement: &'a Statement, case: usize, region: Region) -> Self {
        let mut lineage = Vec::new();
        encode(&(case, &region), &mut lineage);
        Script {
            statement,
            sink: Sink::default(),
            precision: 0,
            roots: Vec::new(),
            case,
            owner: case,
            region,
            pool: Builder::new(&statement.nodes, &[]),
            inherited: 0,
            entered: Vec::new(),
            longest_weight: 0,
            lineage,
        }
    }

    /// The case of the header, or the name of the branch, to which the piece belongs.
    pub fn owner(&self) -> usize {
        self.owner
    }

    /// The number of a node, which joins the pool unless there is an equal one.
    pub fn node(&mut self, node: Node) -> NodeId {
        self.pool.node(node)
    }

    /// About the length of the piece's frame so far.
    pub fn size(&self) -> usize {
        let own = &self.pool.nodes[self.inherited..];
        own.iter().map(node_bytes).sum::<usize>() + self.sink.size()
    }

    /// Whether `check` will read the piece and its branch within its default limits.
    pub fn is_readable(&self) -> bool {
        let (of_branch, own) = self.pool.nodes.split_at(self.inherited);
        let fits =
            |nodes: &[Node]| nodes.iter().map(node_bytes).sum::<usize>() <= MOST_RECORD_BYTES;
        let longest = self.pool.nodes.iter().flat_map(numbers).map(bytes).max();
        fits(of_branch)
            && fits(own)
            && self.size() <= MOST_FRAME_BYTES
            && longest.unwrap_or(0).max(self.longest_weight) < Int::MAX_BYTES
    }

    pub fn constant(&mut self, value: impl Into<Rational>) -> NodeId {
        self.pool.constant(value.into())
    }

    pub fn node_at(&self, id: NodeId) -> &Node {
        match id.checked_sub(self.statement.nodes.len()) {
            Some(position) => &self.pool.nodes[position],
            None => &self.statement.nodes[id],
        }
    }

    /// The nodes after the statement's.
    pub fn added_nodes(&self) -> &[Node] {
        &self.pool.nodes
    }

    pub fn push(&mut self, step: &Step) {
        match step {
            Step::Root(root) => self.roots.push(isolated(self.case, root)),
            Step::Isolate(isolation) => self.roots.push(self.isolated_by(isolation)),
            _ => {}
        }
        self.sink.push(step);
    }

    /// The number of root steps so far.
    pub fn roots(&self) -> usize {
        self.roots.len()
    }

    fn isolated_by(&self, isolation: &Isolation) -> Isolated {
        let stated = self.statement.nodes.len();
        let scope = Scope {
            case: self.case,
            name: self.owner,
            stated,
            shared: stated + self.inherited,
        };
        let nodes: Vec<_> = self
            .statement
            .nodes
            .iter()
            .chain(&self.pool.nodes)
            .collect();
        Isolated::of_isolation(scope, &nodes, isolation, isolation.root.precision)
    }

    pub fn mark(&self) -> ScriptMark {
        ScriptMark {
            sink: self.sink.mark(),
            nodes: self.pool.nodes.len(),
            roots: self.roots.len(),
            entered: self.entered.len(),
        }
    }

    /// Forgets the steps, nodes and branches that came after the mark.
    pub fn roll_back(&mut self, mark: ScriptMark) {
        self.sink.roll_back(mark.sink);
        self.pool.roll_back(mark.nodes);
        self.roots.truncate(mark.roots);
        self.entered.truncate(mark.entered);
    }

    /// Ends the current box with a leaf that enters a new branch, and starts that branch's piece.
    /// The branch has these bounds and nodes that are never zero, and only the nodes below them.
    pub fn enter(&mut self, bounds: Region, nonzero: Vec<NodeId>) -> (Script<'a>, Renumbering) {
        let mut inner = Script::new(self.statement, self.case, Region::new());
        let named = bounds.iter().map(|bound| bound.0).chain(nonzero.clone());
        let images = self.added_below(named);
        let mut numbers = Renumbering(BTreeMap::new());
        for &id in &images {
            let copy = inner.node(self.node_at(id).renumbered(|id| numbers.of(id)));
            numbers.0.insert(id, copy);
        }
        let renumbered = |(id, span)| (numbers.of(id), span);
        let mut branch = Branch {
            name: self.entered.len(),
            case: self.case,
            nodes: inner.pool.nodes.clone(),
            bounds: bounds.into_iter().map(renumbered).collect(),
            nonzero: nonzero.into_iter().map(|id| numbers.of(id)).collect(),
        };
        let mut bytes = self.lineage.clone();
        encode(&branch, &mut bytes);
        inner.lineage = Sha256::digest(bytes).to_vec();
        let shift_in = |name: usize, byte: &u8| name << 8 | usize::from(*byte);
        branch.name = inner.lineage.iter().fold(0, shift_in) % NAME_BIT + NAME_BIT;
        (inner.owner, inner.inherited) = (branch.name, images.len());
        self.push(&Step::Enter {
            branch: branch.name,
            images,
        });
        self.entered.push(branch);
        (inner, numbers)
    }

    /// These nodes and all below them, in order, as far as they are not the statement's.
    fn added_below(&self, nodes: impl Iterator<Item = NodeId>) -> Vec<NodeId> {
        let (mut waiting, mut found) = (Vec::from_iter(nodes), BTreeSet::new());
        while let Some(id) = waiting.pop() {
            if id >= self.statement.nodes.len() && found.insert(id) {
                waiting.extend(self.node_at(id).operands());
            }
        }
        found.into_iter().collect()
    }

    /// The tree must be complete.
    pub fn finish(mut self) -> Chapter {
        let mut piece = WrittenPiece::start(Piece {
            case: self.owner,
            region: self.region,
            precision: self.precision,
            nodes: self.pool.nodes.split_off(self.inherited),
            ..Piece::default()
        });
        let (bytes, steps) = self.sink.finish();
        piece.bytes.extend(bytes);
        (piece.steps, piece.roots, piece.version) = (steps, self.roots, 2);
        Chapter {
            branches: self.entered,
            piece,
        }
    }
}

fn numbers(node: &Node) -> impl Iterator<Item = &Ratio> {
    let sum = match node {
        Node::Sum(constant, terms) => Some(terms.iter().map(|term| &term.0).chain([constant])),
        _ => None,
    };
    sum.into_iter().flatten()
}

fn bytes(Ratio(number): &Ratio) -> usize {
    number.numer().significant_digits::<u8>() + number.denom().significant_digits::<u8>()
}

fn node_bytes(node: &Node) -> usize {
    // Each number comes with two lengths and a node.
    let overhead = 8;
    overhead
        + numbers(node)
            .map(|number| overhead + bytes(number))
            .sum::<usize>()
}
