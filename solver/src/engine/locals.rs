//! How much work goes into local proofs.
//!
//! Proofs that are found cost the others nothing, but failures share a limited amount of work. In many
//! unknowns, where most attempts fail, that starts small and grows with the search's work on clusters.

use super::{
    budget::{Budget, effort},
    cluster::Cluster,
};
use crate::{
    algebra::ideal,
    assignment::Assignment,
    decide::local::{self, Resolve},
    proof::{ledger::Ledger, script::Chapter},
    tuning,
};
use std::io::{self, Write};

pub struct Locals<'a> {
    assignment: &'a Assignment<'a>,
    /// For the attempts of each kind that fail.
    at_first_sight: Budget,
    in_passing: Budget,
    at_last: Budget,
    /// What one attempt at first sight may take.
    glance: u64,
}

impl<'a> Locals<'a> {
    pub fn new(assignment: &'a Assignment<'a>) -> Self {
        let work = match local::is_applicable(assignment) {
            true => tuning::FAILED_LOCAL_WORK * effort(assignment.ladder),
            false => 0,
        };
        let in_passing = match assignment.statement().unknowns <= tuning::FEW_LOCAL_UNKNOWNS {
            true => work,
            false => work.min(tuning::FIRST_PASSING_WORK),
        };
        let statement = assignment.statement();
        let is_region = statement.equations().is_empty() && !statement.inequalities().is_empty();
        let glances = match is_region {
            true => tuning::FAILED_REGION_GLANCE_WORK,
            false => tuning::FAILED_GLANCE_WORK,
        };
        Locals {
            assignment,
            glance: glances / tuning::LOCAL_ATTEMPTS,
            at_first_sight: Budget::new(work.min(glances)),
            in_passing: Budget::new(in_passing),
            at_last: Budget::new(work),
        }
    }

    /// Allows so much more for attempts in passing.
    pub fn earn(&mut self, work: u64) {
        self.in_passing.earn(work);
        self.in_passing.limit_to(self.at_last.allowed());
    }

    /// Allows attempts in passing as much as the last ones, for a root on an edge, which gets no other.
    pub fn spare_nothing(&mut self) {
        self.earn(tuning::FAILED_LOCAL_WORK);
    }

    /// Returns whether the pieces for all of the cluster's regions have been written.
    pub fn write<W: Write>(
        &mut self,
        cluster: &Cluster,
        resolve: Resolve,
        search: &Budget,
        ledger: &mut Ledger<W>,
    ) -> io::Result<bool> {
        if self.assignment.is_stopped() || search.is_exceeded() {
            return Ok(false);
        }
        let Some(chapters) = self.settle(cluster, resolve, search.left()) else {
            return Ok(false);
        };
        for chapter in chapters {
            ledger.add_chapter(chapter, 0)?;
        }
        Ok(true)
    }

    /// The pieces for all of the cluster's regions, if a proof is found. The search has so much work
    /// `left`.
    fn settle(&mut self, cluster: &Cluster, resolve: Resolve, left: u64) -> Option<Vec<Chapter>> {
        let usual = self.at_last.allowed() / tuning::LOCAL_ATTEMPTS;
        let (failures, most) = match resolve {
            Resolve::AtFirstSight => (&mut self.at_first_sight, self.glance),
            Resolve::InPassing => (&mut self.in_passing, usual),
            Resolve::AsLastResort => (&mut self.at_last, usual),
        };
        let case = cluster.regions.first()?.case;
        if failures.is_used_up() || cluster.regions.iter().any(|open| open.case != case) {
            return None;
        }
        let allowed = most.min(failures.left()).min(left);
        let is_stopped = || self.assignment.is_stopped();
        let mut budget = ideal::Budget::new(allowed, &is_stopped);
        let outcome = local::settle(self.assignment, &cluster.regions, resolve, &mut budget);
        let chapters = outcome.ok().flatten();
        let ending = if chapters.is_some() {
            "succeeds"
        } else {
            "fails"
        };
        log::debug!(
            "a local proof for the {cluster} {ending} after {} units of work",
            budget.spent()
        );
        if chapters.is_none() {
            failures.spend(budget.spent());
        }
        chapters
    }
}
