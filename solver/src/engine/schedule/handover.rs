//! What becomes of the regions that the search leaves: they are given up, or handed to a cover.

use super::Schedule;
use crate::proof::piece::OpenRegion;
use crate::{
    engine::{
        cluster::{Abandoned, Cluster},
        group::Group,
        undecided::{give_up, postpone},
        workers::Workers,
    },
    tuning,
};
use std::{
    io::{self, Write},
    mem::take,
};

/// What the search leaves open for a cover, rather than giving it up.
#[derive(Clone, Copy, PartialEq)]
pub enum Handover {
    Nothing,
    /// All that it has parked, once it has proved that some solutions are not isolated. If there is a
    /// resolution, also all that it cannot decide.
    Sets,
    /// All that it cannot decide.
    Undecided,
}

#[derive(Default)]
pub struct HandedOver {
    pub regions: Vec<OpenRegion>,
    /// Whether they have not been searched to the end, because of a set.
    pub has_set: bool,
}

impl<W: Write> Schedule<'_, '_, W> {
    /// From now on the search parks large boxes. If it has not come far, it starts again, since each
    /// tiny box so far would get a patch of its own.
    pub(super) fn make_way_for_set(&mut self, workers: &mut Workers) {
        log::info!("some solutions are not isolated");
        if self.ledger.can_roll_back() && self.budget.spent() <= tuning::WORK_TO_START_OVER {
            self.ledger.roll_back(&self.mark);
            self.start_over(self.given.clone(), workers);
        }
        self.groups.iter_mut().for_each(Group::zoom_out);
    }

    pub(super) fn leave(&mut self) -> io::Result<HandedOver> {
        let unsearched = take(&mut self.waiting).into_iter().map(|(open, _)| open);
        postpone(self.assignment, unsearched, self.ledger)?;

        let abandoned = take(&mut self.abandoned);
        let wants_gaps = match self.handover {
            Handover::Nothing => false,
            Handover::Sets => self.assignment.resolution().is_some(),
            Handover::Undecided => true,
        };
        let regions = if self.has_set {
            abandoned
                .into_iter()
                .map(|given_up| given_up.open)
                .collect()
        } else if wants_gaps {
            self.give_up_tails(abandoned)?
        } else {
            give_up(self.assignment, abandoned, self.ledger)?;
            Vec::new()
        };
        Ok(HandedOver {
            regions,
            has_set: self.has_set,
        })
    }

    /// Far out, no resolution can be kept. Returns the other regions.
    fn give_up_tails(&mut self, abandoned: Vec<Abandoned>) -> io::Result<Vec<OpenRegion>> {
        let mut others = Vec::new();
        for cluster in Cluster::of_abandoned(self.assignment, abandoned) {
            if cluster.is_tail() {
                let family = Some(0);
                let tail = (cluster.regions.into_iter()).map(|open| Abandoned { open, family });
                give_up(self.assignment, tail.collect(), self.ledger)?;
            } else {
                others.extend(cluster.regions);
            }
        }
        Ok(others)
    }
}
