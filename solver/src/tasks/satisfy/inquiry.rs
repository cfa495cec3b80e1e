//! What all parts of the search share: the statement in its several forms, and the work so far.

use super::{formula::Formulas, point::Terrain};
use crate::{
    algebra::{
        formulation::Formulation,
        ideal::{Budget, Outcome},
    },
    arithmetic::Work,
    assignment::Assignment,
    engine::budget::effort,
    tuning,
};
use std::cell::Cell;

pub struct Inquiry<'a> {
    pub assignment: &'a Assignment<'a>,
    pub formulas: Formulas,
    pub formulation: Formulation,
    pub terrain: Terrain,
    work: Cell<Work>,
    most_work: Work,
    boxes: Cell<u64>,
    /// About the memory of all cases and pieces so far.
    bytes: Cell<usize>,
}

impl<'a> Inquiry<'a> {
    pub fn new(assignment: &'a Assignment<'a>) -> Self {
        let statement = assignment.statement();
        Inquiry {
            assignment,
            formulas: Formulas::of(statement),
            formulation: Formulation::new(statement),
            terrain: Terrain::of(statement),
            work: Cell::new(0),
            most_work: match assignment.options.timeout {
                Some(_) => Work::MAX,
                None => tuning::DECIDING_WORK * effort(assignment.ladder),
            },
            boxes: Cell::new(0),
            bytes: Cell::new(0),
        }
    }

    /// Allows at most so much work. Returns whether that is less than the options allow.
    pub fn limit_to(&mut self, work: Work) -> bool {
        let is_less = work < self.most_work;
        self.most_work = self.most_work.min(work);
        is_less
    }

    pub fn work(&self) -> Work {
        self.work.get()
    }

    pub fn spend(&self, work: Work) {
        self.work.set(self.work().saturating_add(work));
    }

    pub fn is_over(&self) -> bool {
        self.work() >= self.most_work
            || self.bytes.get() >= tuning::DECIDING_BYTES
            || self.assignment.is_stopped()
    }

    pub fn count_bytes(&self, bytes: usize) {
        self.bytes.set(self.bytes.get() + bytes);
    }

    pub fn boxes(&self) -> u64 {
        self.boxes.get()
    }

    pub fn count_box(&self) {
        self.boxes.set(self.boxes() + 1);
    }

    /// Runs a task that counts its own work, of which it may take so much.
    pub fn within<T>(
        &self,
        allowed: Work,
        task: impl FnOnce(&mut Budget) -> Outcome<T>,
    ) -> Outcome<T> {
        let allowed = allowed.min(self.most_work.saturating_sub(self.work()));
        let is_stopped = || self.assignment.is_stopped();
        let mut budget = Budget::new(allowed, &is_stopped);
        let outcome = task(&mut budget);
        // A task halts before the step that it cannot pay for.
        self.spend(budget.spent().min(allowed));
        outcome
    }
}
