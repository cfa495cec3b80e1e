//! What a local proof may still try in a box, and how a tactic hands a box on.

use super::{knowledge::Knowledge, steps::Tree, workshop::Workshop};
use crate::{algebra::ideal::Outcome, tuning};

/// Finds the tree for a box that a tactic leaves, if it can.
pub type Close = fn(&mut Workshop, Knowledge, Leeway) -> Outcome<Option<Tree>>;

/// What is still allowed on the way from the top of the proof down to a box.
#[derive(Clone, Copy)]
pub struct Leeway {
    pub halvings: usize,
    /// Whether a root may be left unplaced or unproved, once all else has failed.
    pub doubt: bool,
    pub simplifications: usize,
    pub balances: usize,
    /// Whether no other subtree can have the same root.
    pub is_alone: bool,
    /// Whether the box has not been halved, so that what does not depend on its size is still to be tried.
    pub is_whole: bool,
}

impl Leeway {
    pub fn new(halvings: usize, doubt: bool) -> Leeway {
        Leeway {
            halvings,
            doubt,
            simplifications: tuning::SIMPLIFICATIONS,
            balances: tuning::BALANCES,
            is_alone: true,
            is_whole: true,
        }
    }

    /// For the box that has the new zeros of a balance. `None` if there have been too many.
    pub fn after_balance(self) -> Option<Leeway> {
        let balances = self.balances.checked_sub(1)?;
        Some(Leeway { balances, ..self })
    }

    /// For subtrees that may have the same root.
    pub fn shared(self) -> Leeway {
        Leeway {
            is_alone: false,
            ..self
        }
    }
}
