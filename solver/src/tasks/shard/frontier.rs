//! Divides open regions, the largest first, into many of like size.
//!
//! The ordinary search goes depth first, so what it leaves open ranges from half of the problem down
//! to a single box. Here it is given the largest regions, and just enough work for one box in each.

use super::file::{Identity, key};
use crate::{
    Error,
    assignment::Assignment,
    engine::{budget::Budget, schedule::prove_by_default},
    proof::{
        census::{Side, width_of},
        earlier::Earlier,
        ledger::Ledger,
        piece::OpenRegion,
    },
    tuning,
};
use miranda_traces::Cause;

use std::{
    collections::{BTreeMap, HashSet},
    io::Write,
};

/// Searches about so many `boxes`, and returns the regions that are then open, the largest first.
pub fn widen<W: Write>(
    assignment: &Assignment,
    open: Vec<OpenRegion>,
    boxes: usize,
    ledger: &mut Ledger<W>,
) -> Result<Vec<OpenRegion>, Error> {
    let mut frontier = Frontier::default();
    frontier.extend(assignment, open);
    let mut searched = 0;
    while searched < boxes && !frontier.divisible.is_empty() && !assignment.is_stopped() {
        let batch = frontier.take_largest();
        searched += batch.len();
        let mut proof = Vec::new();
        let mut scratch = Ledger::new(&mut proof, assignment.header)?;
        prove_by_default(assignment, batch, &mut Budget::new(0), &mut scratch)?;
        scratch.close()?;
        let earlier = Earlier::open(&proof[..])?;
        let open = earlier.copy_except(ledger, |cause| cause == Cause::Budget)?;
        frontier.extend(assignment, open);
    }
    let divisible = frontier.divisible.into_values().rev();
    Ok(divisible.chain(frontier.stuck).collect())
}

#[derive(Default)]
struct Frontier {
    /// By size, and then by arrival.
    divisible: BTreeMap<(i64, usize), OpenRegion>,
    arrivals: usize,
    searched: HashSet<Identity>,
    /// Regions that have come back as they were: they need more bits, or a later round.
    stuck: Vec<OpenRegion>,
}

impl Frontier {
    fn extend(&mut self, assignment: &Assignment, regions: Vec<OpenRegion>) {
        for open in regions {
            self.arrivals += 1;
            if self.searched.contains(&key(open.case, &open.region)) {
                self.stuck.push(open);
            } else {
                let rank = (log_volume(assignment, &open), self.arrivals);
                self.divisible.insert(rank, open);
            }
        }
    }

    fn take_largest(&mut self) -> Vec<OpenRegion> {
        // The schedule starts so many pieces before it counts their work.
        let count = self
            .divisible
            .len()
            .div_ceil(2)
            .min(tuning::PIECES_UNDER_WAY);
        let largest = std::iter::from_fn(|| self.divisible.pop_last()).take(count);
        let batch: Vec<_> = largest.map(|entry| entry.1).collect();
        let keys = batch.iter().map(|open| key(open.case, &open.region));
        self.searched.extend(keys);
        batch
    }
}

/// In sixteenths of a bit. MPFR's logarithm, unlike the platform's, is the same on every machine.
fn log_volume(assignment: &Assignment, open: &OpenRegion) -> i64 {
    let log_width = |side: &Side| {
        let bits = width_of(side, tuning::ROUGH_BITS).log2().to_f64();
        // A side that is a point or a tail must not outweigh all others.
        (16.0 * bits.clamp(-tuning::SIDE_EXPONENT, tuning::SIDE_EXPONENT)) as i64
    };
    assignment.box_of(open).iter().map(log_width).sum()
}
