//! What happens between two rounds: each cluster of parked boxes is settled, or gets a group.

use super::Schedule;
use crate::{
    decide::local::Resolve,
    engine::{
        cluster::{Abandoned, Cluster},
        group::{Group, Siblings},
    },
    tuning,
};
use std::{
    io::{self, Write},
    mem::take,
};

impl<W: Write> Schedule<'_, '_, W> {
    /// Prepares the next round, with a group for each cluster of parked boxes. Regions still wait
    /// only if the search is over, and then their groups are not looked up again.
    pub(super) fn regroup(&mut self) -> io::Result<()> {
        for mut group in take(&mut self.groups) {
            if group.is_hopeless() || self.has_set {
                let family = group.family;
                self.abandoned.extend(
                    group
                        .parked
                        .into_iter()
                        .map(|open| Abandoned { open, family }),
                );
                continue;
            }
            if group.has_unplaced {
                self.locals.spare_nothing();
            }
            let clusters = group.take_clusters(self.assignment);
            for (number, cluster) in self.found_groups(&group, clusters) {
                let zoom = self.groups[number].zoom();
                log::debug!("{cluster} is followed at zoom {zoom}");
                // Most clusters are close roots or harmless tails, which the next round ends.
                let is_hard = group.family.is_some()
                    || group.has_unplaced
                    || cluster.regions.len() > tuning::DENSE_CLUSTER;
                let resolve = match is_hard {
                    true => Resolve::InPassing,
                    false => Resolve::AtFirstSight,
                };
                if (self.locals).write(&cluster, resolve, self.budget, self.ledger)? {
                    self.detours.keep(self.groups[number].family);
                } else {
                    self.queue(cluster.regions, number);
                }
            }
        }
        Ok(())
    }

    /// Adds a successor of `parent` for each cluster, and pairs the cluster with its number.
    fn found_groups(&mut self, parent: &Group, clusters: Vec<Cluster>) -> Vec<(usize, Cluster)> {
        let mut siblings = Siblings {
            clusters: clusters.len(),
            regions: clusters.iter().map(|cluster| cluster.regions.len()).sum(),
            work_so_far: self.budget.spent(),
            new_family: self.families,
        };
        let first = self.groups.len();
        for cluster in &clusters {
            self.groups
                .push(parent.successor(self.assignment, cluster, &siblings));
            siblings.new_family += 1;
        }
        self.families = siblings.new_family;
        (first..).zip(clusters).collect()
    }
}
