//! What the steps of a piece have established.

use crate::cuboid::{Cuboid, Side, within};
use crate::exact::{Exact, size};
use crate::limits::cost;
use miranda_traces::{Cause, NodeId, Patch, Place, Region, Root, Span, encode};
use rug::Rational;
use std::collections::{BTreeMap, BTreeSet};

/// Identifies a region of a case, by every mantissa and exponent.
pub type RegionKey = Box<[u8]>;

pub fn region_key(case: usize, region: &[(NodeId, Span)]) -> RegionKey {
    let mut bytes = Vec::new();
    encode(&(case, region), &mut bytes);
    bytes.into()
}

/// Where a piece belongs, and which of its nodes mean the same in other pieces.
#[derive(Clone, Copy, Debug)]
pub struct Scope {
    /// The case of the header.
    pub case: usize,
    /// The name of the branch, or else the case.
    pub name: usize,
    /// The number of the statement's nodes, and of those with the branch's.
    pub stated: usize,
    pub shared: usize,
}

/// The nodes of which a root step isolates a common zero.
#[derive(Clone, Debug, PartialEq)]
pub enum Basis {
    Equations,
    /// Nodes that mean the same in all pieces of a case or branch, which is named first.
    Shared(usize, Vec<NodeId>),
    /// Some are the piece's own.
    Own(Vec<NodeId>),
}

/// For all parameters of the case, `uniqueness` holds exactly one common zero of the basis, and that
/// lies in `existence`. Unless it is placed `Unproved` or `Outside`, it is a zero of the equations.
#[derive(Clone, Debug)]
pub struct Isolated {
    pub case: usize,
    pub basis: Basis,
    pub existence: Cuboid,
    pub uniqueness: Cuboid,
    /// Its coordinates, where they are known exactly.
    pub exact: Vec<Option<Exact>>,
    /// Where the step places it.
    pub place: Place,
    /// Whether it is proved to be no solution, even if the step does not say so.
    pub refuted: bool,
}

impl Isolated {
    /// What a `Root` step claims, before it is checked. Its boxes are read with so many bits.
    pub fn of_root(case: usize, step: &Root, bits: u32) -> Isolated {
        let side = |span| side(span, bits);
        let mut exact = vec![None; step.existence.len()];
        for (exact, at) in exact.iter_mut().zip(step.witness.iter().flatten()) {
            *exact = Some(Exact::new(&at.0, 0));
        }
        Isolated {
            case,
            basis: Basis::Equations,
            existence: step.existence.iter().map(side).collect(),
            uniqueness: step.uniqueness.iter().map(side).collect(),
            exact,
            place: step.place,
            refuted: false,
        }
    }

    /// Whether another step of the same case is proved to isolate the same point.
    pub fn covers(&self, other: &Isolated) -> bool {
        let is_exactly_it = self.exact.iter().all(Option::is_some) && self.exact == other.exact;
        let is_zero_of_basis = match self.basis {
            Basis::Equations => other.basis == self.basis || other.place != Place::Unproved,
            Basis::Shared(..) => other.basis == self.basis,
            Basis::Own(_) => std::ptr::eq(self, other),
        };
        is_exactly_it || is_zero_of_basis && within(&other.existence, &self.uniqueness)
    }
}

/// A box that holds a zero, and no solution other than that.
#[derive(Debug)]
pub struct RootBox {
    pub cuboid: Cuboid,
    /// `Inside` or `Boundary`.
    pub place: Place,
    /// The coordinates that are known exactly.
    pub exact: Vec<Option<Rational>>,
    /// A wider box that holds no other zero, if one step proves that for all parameters. Without
    /// one, only the trees show that there is no other solution, and they say nothing of undecided
    /// regions.
    pub room: Option<Cuboid>,
}

/// A span that is not in order stands for the whole line, until its rule rejects it.
fn side(span: &Span, bits: u32) -> Side {
    Side::span(span, bits).unwrap_or_else(|| Side::whole(bits))
}

/// For all parameters and each value of the free unknowns in it, the cuboid holds a zero, and no
/// solution other than that.
#[derive(Clone, Debug)]
pub struct PatchBox {
    pub cuboid: Cuboid,
    pub free: Vec<NodeId>,
    /// `Inside` if each of those zeros is a solution, and otherwise `Boundary`.
    pub place: Place,
}

impl PatchBox {
    /// What a `Patch` step claims, before it is checked. Its boxes are read with so many bits.
    pub fn of(step: &Patch, bits: u32) -> PatchBox {
        let cuboid = match &step.root {
            Some(root) => root.existence.iter().map(|span| side(span, bits)).collect(),
            None => vec![Side::whole(bits); step.free.len()],
        };
        PatchBox {
            cuboid: with_free(cuboid, &step.free, bits),
            free: step.free.iter().map(|side| side.0).collect(),
            place: step.root.as_ref().map_or(Place::Inside, |root| root.place),
        }
    }
}

/// The cuboid, with each free unknown over just its range.
pub fn with_free(mut cuboid: Cuboid, free: &Region, bits: u32) -> Cuboid {
    for (unknown, span) in free {
        if let Some(own) = cuboid.get_mut(*unknown) {
            *own = side(span, bits);
        }
    }
    cuboid
}

/// The boxes that are reported one by one. They may overlap.
#[derive(Clone, Debug, Default)]
pub struct Cover {
    pub patches: Vec<PatchBox>,
    pub gaps: Vec<(Cuboid, Cause)>,
}

impl Cover {
    pub fn append(&mut self, other: Cover) {
        self.patches.extend(other.patches);
        self.gaps.extend(other.gaps);
    }

    pub fn cuboids(&self) -> impl Iterator<Item = &Cuboid> {
        let patches = self.patches.iter().map(|patch| &patch.cuboid);
        patches.chain(self.gaps.iter().map(|gap| &gap.0))
    }

    pub fn count(&self) -> usize {
        self.patches.len() + self.gaps.len()
    }
}

/// Every solution that was to be treated is one of `roots`, or lies in one of the regions, or in
/// the cover.
#[derive(Default)]
pub struct Findings {
    pub roots: Vec<Isolated>,
    /// How often each region is deferred.
    pub deferred: BTreeMap<RegionKey, usize>,
    /// The names of the branches that leaves enter.
    pub entered: BTreeSet<usize>,
    pub undecided: Vec<(Cuboid, Cause)>,
    pub cover: Cover,
    /// The cases that have undecided regions.
    pub unsettled: BTreeSet<usize>,
    /// The rules of `rules::rare` that were applied.
    pub rare_rules: BTreeSet<&'static str>,
    pub steps: usize,
    /// The memory that all this takes until it is printed.
    pub bytes: usize,
}

impl Findings {
    pub fn add_root(&mut self, root: Isolated) {
        let bits = root.existence.first().map_or(0, Side::bits);
        let exact = root.exact.iter().flatten();
        let digits: usize = exact.map(|at| size(&at.factor) / 4).sum();
        self.bytes += 5 * cost::cuboid_bytes(root.existence.len(), bits) + digits;
        self.roots.push(root);
    }

    pub fn add_patch(&mut self, patch: PatchBox) {
        let bits = patch.cuboid.first().map_or(0, Side::bits);
        self.bytes += 2 * cost::cuboid_bytes(patch.cuboid.len(), bits);
        self.cover.patches.push(patch);
    }
}
