//! Hands what the search cannot end to those that may: exact algebra, local proofs, and Newton's method.

use super::{Handover, Schedule};
use crate::{
    decide::local::Resolve,
    engine::{
        cluster::{Abandoned, Cluster},
        stragglers::prove_stragglers,
        turns::Occasion,
        workers::Workers,
    },
};
use std::{
    collections::HashSet,
    io::{self, Write},
};

impl<W: Write> Schedule<'_, '_, W> {
    /// If it is the turn of exact algebra, and that wins, the search starts anew on what it leaves.
    pub(super) fn ask_algebra(
        &mut self,
        occasion: Occasion,
        workers: &mut Workers,
    ) -> io::Result<()> {
        if self.turns.allowance(occasion, self.budget) == 0 || self.is_over() || self.has_set {
            return Ok(());
        }
        let mut open: Vec<_> = workers.regions().cloned().collect();
        open.extend(self.waiting.iter().map(|waiting| waiting.0.clone()));
        open.extend(self.groups.iter().flat_map(|group| group.parked.clone()));
        open.extend(self.abandoned.iter().map(|given_up| given_up.open.clone()));
        if let Some(rest) = self.turns.take(occasion, self.budget, open, self.ledger)? {
            self.start_over(rest, workers);
        }
        Ok(())
    }

    /// Seeks a local proof for each cluster of what has been given up.
    pub(super) fn try_last_resort(&mut self) -> io::Result<()> {
        let mut settled = HashSet::new();
        for cluster in Cluster::of_abandoned(self.assignment, self.abandoned.clone()) {
            let resolve = Resolve::AsLastResort;
            if (self.locals).write(&cluster, resolve, self.budget, self.ledger)? {
                let regions = cluster.regions.into_iter();
                settled.extend(regions.map(|open| (open.case, open.region)));
            }
        }
        let is_settled = |Abandoned { open, .. }: &mut Abandoned| {
            settled.contains(&(open.case, open.region.clone()))
        };
        for Abandoned { family, .. } in self.abandoned.extract_if(.., is_settled) {
            self.detours.keep(family);
        }
        Ok(())
    }

    /// Only in the first search for the roots of a plain problem, and only if that has come to its end.
    pub(super) fn seek_stragglers(&mut self) -> io::Result<()> {
        if self.handover != Handover::Sets || self.is_over() {
            return Ok(());
        }
        prove_stragglers(
            self.assignment,
            &self.abandoned,
            self.budget.spent(),
            self.ledger,
        )
    }
}
