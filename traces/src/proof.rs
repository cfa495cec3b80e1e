//! The records and steps of a proof. Fields stand in the order of their bytes.

use crate::{Branch, Dyadic, Identity, Node, NodeId, Patch, Ratio, Series, Span, Statement};
use serde::{Deserialize, Serialize};

/// What a frame starts with. A certificate is a header, pieces and branches, and a listing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Record {
    Header(Header),
    /// The rest of the frame is the piece's steps.
    Piece(Piece),
    /// The root steps, counted through the whole file, that the certificate reports as roots.
    Listing(Vec<usize>),
    Branch(Branch),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Header {
    pub statement: Statement,
    /// For roots: divides the parameters' ranges into cells, each of which is one case.
    pub cells: Vec<Bisection>,
    /// For a range: the minimum and the maximum of each expression, each of which is one case.
    pub extrema: Vec<Extremum>,
}

/// Box number `cell` of a growing list keeps its part below `at`; its part above is appended.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bisection {
    pub cell: usize,
    pub variable: NodeId,
    pub at: Dyadic,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Extremum {
    /// No value is beyond this bound. Without one, there is no value at all.
    pub bound: Option<Dyadic>,
    /// A point whose value is near the bound.
    pub witness: Option<Vec<Ratio>>,
    /// Bits with which to evaluate the witness.
    pub precision: u32,
}

/// Bounds on nodes.
pub type Region = Vec<(NodeId, Span)>;

/// One subtree of the proof, which can be checked on its own.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Piece {
    /// A case of the header, or the name of a branch.
    pub case: usize,
    /// Empty for the first piece of a case, and otherwise the region of an earlier `Defer`.
    pub region: Region,
    /// Bits with which to check the steps.
    pub precision: u32,
    /// Nodes that are defined everywhere, numbered after those of the statement and the branch.
    pub nodes: Vec<Node>,
    pub lemmas: Vec<Lemma>,
    /// The nodes to which each `Linearize` gives an anchor.
    pub anchored: Vec<NodeId>,
    /// The nodes that each `Linearize` encloses between two parallel planes.
    pub relaxed: Vec<NodeId>,
}

impl Piece {
    /// The first format version that has such nodes. Each step has a version of its own.
    pub fn version(&self) -> u32 {
        let is_new = !self.nodes.iter().all(Node::is_polynomial);
        if is_new { 2 } else { 1 }
    }
}

/// `node` is, as a polynomial, the sum of these products of a node and an equation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lemma {
    pub node: NodeId,
    pub products: Vec<(NodeId, NodeId)>,
}

/// A step of the pre-order walk of a piece's tree.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Step {
    /// The box holds no solution: the reason's enclosure lies in `evidence`, which misses 0.
    Exclude {
        reason: Reason,
        evidence: Span,
    },
    /// The box lies in the uniqueness box of this root step, counted within the piece.
    Covered(usize),
    /// The box lies in this region, which a later piece treats.
    Defer(Region),
    /// The box lies in these ranges of the unknowns, about which nothing is claimed.
    Undecided {
        region: Vec<Span>,
        cause: Cause,
    },
    /// The subtrees for `node` ≤ `at` and for `node` ≥ `at` follow, in either order.
    Split {
        node: NodeId,
        at: Dyadic,
        upper_first: bool,
    },
    /// No solution has `node` at or beyond a finite end of `keep`.
    Cut {
        node: NodeId,
        keep: Span,
        reason: Reason,
    },
    /// Builds linear enclosures, which last until the next split, leaf or `Linearize`.
    Linearize {
        anchors: Vec<Dyadic>,
        /// One for each relaxed node that is neither a product nor a square.
        planes: Vec<Plane>,
    },
    /// Stores a row, which lasts as long as the linear enclosures.
    Derive(Derivation),
    Root(Box<Root>),
    /// The subtrees for `node` = 0 and for `node` ≠ 0 follow.
    Sign(NodeId),
    /// Narrows a node to the value of another, or to 0.
    Identity(Box<Identity>),
    Isolate(Box<Isolation>),
    /// The box lies in a branch, which later pieces treat.
    Enter {
        branch: usize,
        /// For each of the branch's nodes, the node of this piece that is the same expression.
        images: Vec<NodeId>,
    },
    /// For a range: no value in the box is beyond the extremum's bound, though some may be on it.
    Attained,
    /// The box lies in this patch.
    Patch(Box<Patch>),
    /// As `Undecided`, but the region is also reported by itself.
    Gap {
        region: Vec<Span>,
        cause: Cause,
    },
}

impl Step {
    /// Whether the step ends its branch of the tree.
    pub fn is_leaf(&self) -> bool {
        match self {
            Step::Exclude { .. } | Step::Covered(_) | Step::Defer(_) | Step::Undecided { .. } => {
                true
            }
            Step::Enter { .. } | Step::Attained | Step::Patch(_) | Step::Gap { .. } => true,
            Step::Split { .. } | Step::Cut { .. } | Step::Linearize { .. } | Step::Derive(_) => {
                false
            }
            Step::Root(_) | Step::Sign(_) | Step::Identity(_) | Step::Isolate(_) => false,
        }
    }

    pub fn reason(&self) -> Option<&Reason> {
        match self {
            Step::Exclude { reason, .. } | Step::Cut { reason, .. } => Some(reason),
            _ => None,
        }
    }

    /// The first format version that has this step.
    pub fn version(&self) -> u32 {
        let is_new = match self {
            Step::Sign(_) | Step::Identity(_) | Step::Isolate(_) => true,
            Step::Enter { .. } | Step::Attained | Step::Patch(_) | Step::Gap { .. } => true,
            Step::Undecided { cause, .. } => *cause > Cause::Budget,
            Step::Root(root) => root.place == Place::Unproved,
            _ => matches!(self.reason(), Some(Reason::Series(_))),
        };
        if is_new { 2 } else { 1 }
    }
}

/// Each reason encloses a quantity that is zero at every solution in the box.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Reason {
    /// The node's natural interval extension, less its bounds.
    Range(NodeId),
    /// A combination of linear enclosures.
    Linear(Vec<Term>),
    /// The node is confined to 0, and never is 0.
    Nonzero(NodeId),
    /// `node`, less its bounds, divided by a power of `subject`, which nears 0 or infinity.
    Growth {
        node: NodeId,
        subject: NodeId,
        order: u8,
    },
    Series(Box<Series>),
}

/// A multiple of a node or, counting on after the nodes, of a stored row.
pub type Term = (usize, Dyadic);

/// A combination of nodes and rows, with the `absorbed` columns moved into its constant.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Derivation {
    pub terms: Vec<Term>,
    pub absorbed: Vec<NodeId>,
}

/// The slopes of a node's enclosure, and where to divide the range of its first operand.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plane {
    pub slopes: [Dyadic; 2],
    pub knots: [Option<Dyadic>; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Cause {
    Singular,
    Curve,
    DomainEdge,
    Precision,
    Parameter,
    Unbounded,
    Budget,
    /// The region holds at most one solution. Only the census may say so.
    Unproved,
    /// The border of an inequality passes through the region.
    Border,
    /// The solutions fill some of the region.
    Region,
    /// The question was answered without it.
    Unasked,
}

/// The existence box holds a zero of the equations, and the uniqueness box holds no other.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Root {
    /// Bits with which to evaluate at points and to place the root.
    pub precision: u32,
    pub existence: Vec<Span>,
    pub uniqueness: Vec<Span>,
    pub preconditioner: Preconditioner,
    /// For each unknown, enclosures on the lower and the upper face of the existence box.
    pub faces: Vec<[Span; 2]>,
    pub test: Uniqueness,
    pub place: Place,
    /// The root itself, if it is rational.
    pub witness: Option<Vec<Ratio>>,
}

/// A root step on other nodes than the equations.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Isolation {
    /// One for each unknown. `root` isolates their common zero.
    pub nodes: Vec<NodeId>,
    /// They hold at that zero, and show that the equations are 0 there.
    pub identities: Vec<Identity>,
    pub root: Root,
}

/// A square matrix as a program of row operations on the equations, which keeps a banded
/// system's inverse short.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Preconditioner {
    pub program: Vec<Derivation>,
    /// For each unknown, the line of the program that is its row.
    pub rows: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Uniqueness {
    /// The preconditioned Jacobian over the uniqueness box is diagonally dominant.
    Jacobian(Vec<Dominance>),
    /// Miranda's signs hold on the uniqueness box, and the Jacobian is regular on each part of it.
    Strict {
        preconditioner: Preconditioner,
        faces: Vec<[Span; 2]>,
        bisections: Vec<Bisection>,
        parts: Vec<(Preconditioner, Vec<Dominance>)>,
    },
}

/// An unknown's scale, and by how much its diagonal entry outweighs the rest of its row.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Dominance {
    pub scale: Dyadic,
    pub margin: Dyadic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Place {
    Inside,
    Outside,
    Boundary,
    /// The point may not even be a zero of the equations.
    Unproved,
}
