//! Takes back pieces that have led nowhere, so that an undecided result has a small certificate.
//!
//! A cluster may be followed through many rounds and thousands of bits before it is given up. If it
//! has yielded no root, those pieces only prove that a tiny undecided region is tinier still.

use super::cluster::Abandoned;
use crate::{
    proof::{
        ledger::{Ledger, Receipt},
        piece::OpenRegion,
    },
    tuning,
};
use miranda_traces::Region;
use std::{
    collections::{BTreeMap, BTreeSet},
    io::Write,
};

#[derive(Default)]
pub struct Detours {
    /// The pieces of each family, in the file's order.
    pieces: BTreeMap<usize, Vec<Piece>>,
    /// The families that keep all their pieces.
    fruitful: BTreeSet<usize>,
}

pub struct Piece {
    pub open: OpenRegion,
    pub deferred: Vec<Region>,
    pub receipt: Receipt,
}

impl Detours {
    pub fn note(&mut self, family: usize, piece: Piece) {
        self.pieces.entry(family).or_default().push(piece);
    }

    /// The family has yielded a root, or a proof that is not among the pieces noted here.
    pub fn keep(&mut self, family: Option<usize>) {
        self.fruitful.extend(family);
    }

    /// Cuts each fruitless family short, and gives up the regions that it had open at that point.
    pub fn cut_short<W: Write>(self, abandoned: &mut Vec<Abandoned>, ledger: &mut Ledger<W>) {
        if !ledger.can_roll_back() {
            return;
        }
        let mut families: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for Abandoned { open, family } in abandoned.drain(..) {
            families.entry(family).or_default().push(open);
        }
        let allowed = tuning::DETOUR_BYTES / families.len().max(1) as u64;
        let mut withdrawn = Vec::new();
        for (family, mut regions) in families {
            let fruitless = family.filter(|family| !self.fruitful.contains(family));
            if let Some(pieces) = fruitless.and_then(|family| self.pieces.get(&family)) {
                let surplus = beyond(pieces, allowed);
                regions = open_before(surplus, regions);
                withdrawn.extend(surplus.iter().map(|piece| piece.receipt));
            }
            abandoned.extend(regions.into_iter().map(|open| Abandoned { open, family }));
        }
        ledger.withdraw(&withdrawn);
    }
}

/// The pieces that are left after the first so many bytes.
fn beyond(pieces: &[Piece], allowed: u64) -> &[Piece] {
    let mut bytes = 0;
    let fits = |piece: &&Piece| {
        bytes += piece.receipt.bytes;
        bytes <= allowed
    };
    &pieces[pieces.iter().take_while(fits).count()..]
}

/// The regions that were open before these pieces, given those that are open `after` them.
fn open_before(pieces: &[Piece], after: Vec<OpenRegion>) -> Vec<OpenRegion> {
    let mut deferred = std::collections::HashMap::<&Region, usize>::new();
    for region in pieces.iter().flat_map(|piece| &piece.deferred) {
        *deferred.entry(region).or_default() += 1;
    }
    // The diagnosis goes by the bits that the search has reached in the end.
    let bits = after.iter().map(|open| open.bits).min();
    let treated = pieces.iter().map(|piece| OpenRegion {
        bits: bits.map_or(piece.open.bits, |bits| bits.max(piece.open.bits)),
        ..piece.open.clone()
    });
    let was_open = |open: &OpenRegion| match deferred.get_mut(&open.region) {
        Some(count @ 1..) => {
            *count -= 1;
            false
        }
        _ => true,
    };
    treated.chain(after).filter(was_open).collect()
}
