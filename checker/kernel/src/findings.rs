//! What the steps of a piece have established.

use crate::cuboid::{Cuboid, within};
use miranda_traces::{Cause, NodeId, Place, Span, encode};
use std::collections::{BTreeMap, BTreeSet};

/// Identifies a region of a case, by every mantissa and exponent.
pub type RegionKey = Box<[u8]>;

pub fn region_key(case: usize, region: &[(NodeId, Span)]) -> RegionKey {
    let mut bytes = Vec::new();
    encode(&(case, region), &mut bytes);
    bytes.into()
}

/// For all parameters of the case, `existence` holds a zero and `uniqueness` holds no other.
#[derive(Clone, Debug)]
pub struct Isolated {
    pub case: usize,
    pub existence: Cuboid,
    pub uniqueness: Cuboid,
    /// Where the step places the zero.
    pub place: Place,
    /// Whether the zero is proved to be no solution, even if the step does not say so.
    pub refuted: bool,
}

impl Isolated {
    /// What a root step claims, before it is checked.
    pub fn new(case: usize, existence: Cuboid, uniqueness: Cuboid, place: Place) -> Isolated {
        Isolated {
            case,
            existence,
            uniqueness,
            place,
            refuted: false,
        }
    }

    /// Whether another step of the same case is proved to isolate the same zero.
    pub fn covers(&self, other: &Isolated) -> bool {
        within(&other.existence, &self.uniqueness)
    }
}

/// Every solution that was to be treated is one of `roots`, or lies in one of the regions.
#[derive(Default)]
pub struct Findings {
    pub roots: Vec<Isolated>,
    /// How often each region is deferred.
    pub deferred: BTreeMap<RegionKey, usize>,
    pub undecided: Vec<(Cuboid, Cause)>,
    /// The cases that have undecided regions.
    pub unsettled: BTreeSet<usize>,
    pub steps: usize,
    /// The memory that all this takes until it is printed.
    pub bytes: usize,
}
