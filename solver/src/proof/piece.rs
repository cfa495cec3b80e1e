//! A piece of the proof: the open region that it treats, and the bytes that it becomes.

use super::{
    census::{Cover, Isolated, LEAST_CHECKER_BITS},
    stats::Stats,
};
use crate::{arithmetic::DOUBLE_BITS, tuning};
use miranda_traces::{Piece, Record, Region, Step, encode};

/// A region that no piece treats yet, and what the search knows of it.
#[derive(Clone, Debug)]
pub struct OpenRegion {
    pub case: usize,
    pub region: Region,
    /// The precision at which it is to be searched, or has been given up.
    pub bits: u32,
    /// Splits above the region.
    pub depth: u32,
}

impl OpenRegion {
    /// For a region with no search above it. A search that starts from it sets the precision.
    pub fn new(case: usize, region: Region) -> OpenRegion {
        OpenRegion {
            case,
            region,
            bits: tuning::FIRST_WIDE_BITS,
            depth: 0,
        }
    }

    /// All of a case.
    pub fn whole(case: usize) -> OpenRegion {
        OpenRegion::new(case, Region::new())
    }
}

#[derive(Default)]
pub struct WrittenPiece {
    /// The body of the piece's frame.
    pub bytes: Vec<u8>,
    /// The format version that it needs; 0 stands for the first.
    pub version: u32,
    pub steps: usize,
    pub roots: Vec<Isolated>,
    pub cover: Cover,
    pub stats: Stats,
}

impl WrittenPiece {
    /// With no step yet.
    pub fn start(piece: Piece) -> WrittenPiece {
        let mut written = WrittenPiece::default();
        encode(&Record::Piece(piece), &mut written.bytes);
        written
    }

    pub fn push(&mut self, step: &Step) {
        encode(step, &mut self.bytes);
        self.version = self.version.max(step.version());
        self.steps += 1;
    }
}

/// The precision that a piece asks of the checker, if the solver has used so many bits for it.
pub fn checker_precision(bits: u32) -> u32 {
    // 0 stands for the checker's own fast numbers, which have more bits than doubles.
    if bits <= DOUBLE_BITS {
        0
    } else {
        bits + tuning::CHECKER_BITS
    }
}

/// The precision of a piece that defers its own region, or parts of it. The checker must read each end
/// exactly, to see that the box lies within that same end.
pub fn precision_to_defer(region: &Region) -> u32 {
    let ends = region
        .iter()
        .flat_map(|(_, span)| [&span.lower, &span.upper]);
    let bits = ends.flatten().map(|end| end.mantissa.bits()).max();
    bits.filter(|&bits| bits > LEAST_CHECKER_BITS).unwrap_or(0)
}
