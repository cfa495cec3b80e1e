//! A piece of the proof as a unit of work: what goes in, and what comes out.

use super::stats::Stats;
use miranda_kernel::{
    arithmetic::Interval,
    census::{Cuboid, Isolated},
};
use miranda_traces::{Region, Root, Span};

/// Everything that determines a piece, so that any thread makes the same bytes of it.
#[derive(Clone, Debug)]
pub struct Task {
    pub case: usize,
    pub region: Region,
    /// 53 for doubles.
    pub bits: u32,
    /// Splits above the region.
    pub depth: u32,
    /// Boxes narrower than 2^-`floor` of their size, and tails beyond 2^`floor`, are parked.
    pub floor: i32,
    /// Work after which the piece defers what is left.
    pub budget: u64,
}

impl Task {
    /// For a region with no search above it.
    pub fn new(case: usize, region: Region, bits: u32) -> Task {
        Task {
            case,
            region,
            bits,
            depth: 0,
            floor: 0,
            budget: 0,
        }
    }
}

/// Why a box is left to a later piece.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fate {
    /// The piece was long enough.
    Continue,
    /// It is tiny or far out, and may be one of endlessly many. It waits for all ordinary boxes.
    Park,
    /// The arithmetic has stalled on it.
    Escalate,
    /// Its root is simple, but needs at least this many bits.
    Refine(u32),
}

pub struct Deferred {
    pub region: Region,
    pub depth: u32,
    pub fate: Fate,
}

#[derive(Default)]
pub struct Output {
    /// The body of the piece's frame.
    pub bytes: Vec<u8>,
    pub steps: usize,
    pub roots: Vec<Isolated>,
    pub deferred: Vec<Deferred>,
    pub work: u64,
    pub stats: Stats,
}

/// Spans as the checker reads them at this precision, for the census of the results.
pub fn cuboid<'a>(spans: impl IntoIterator<Item = &'a Span>, bits: u32) -> Cuboid {
    let range = |span| Interval::span(span, bits).unwrap_or_else(|| Interval::whole(bits));
    spans.into_iter().map(range).collect()
}

pub fn isolated(case: usize, root: &Root) -> Isolated {
    Isolated {
        case,
        existence: cuboid(&root.existence, root.precision),
        uniqueness: cuboid(&root.uniqueness, root.precision),
        place: root.place,
    }
}
