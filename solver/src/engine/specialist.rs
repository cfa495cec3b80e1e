//! Where other provers join the default search.
//!
//! Contraction and splitting never finish at a multiple root, and may take very long where exact
//! algebra is quick. So the schedule consults its specialists in two ways:
//!
//! - It offers them each cluster that it is about to search, to follow further or to give up. A
//!   specialist may write the piece for any region of the cluster.
//! - Before the first round, between rounds and at the turns that they ask for, it lets them add
//!   lemmas to the formulation. Each piece states its own lemmas, so earlier pieces stay as they are.
//!
//! They are called on the schedule's thread, in a fixed order. If they go by work and not by time,
//! the certificate stays the same for any number of threads.

use super::{assignment::Assignment, budget::Budget, cluster::Cluster, walk::Searched};
use crate::{algebra::formulation::Formulation, arithmetic::Work};
use std::{collections::BTreeMap, sync::Arc};

/// Where the search stands.
pub struct Situation<'a> {
    pub assignment: &'a Assignment<'a>,
    pub formulation: &'a Arc<Formulation>,
    /// The work done so far, and that which is left. A specialist adds its own, except for that of
    /// the pieces which it returns.
    pub budget: &'a mut Budget,
}

/// What the schedule will do with a cluster's regions, unless they are settled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Prospect {
    /// They are those with which the search starts.
    Start,
    /// They have been parked, and will be searched at this zoom.
    Follow { zoom: i32 },
    /// They will be left undecided. What a piece defers now is still searched, but is not offered
    /// as given up a second time.
    GiveUp,
}

pub trait Specialist {
    /// Pieces for some of the cluster's regions, by their positions in it. The default search takes
    /// the other regions, and all that these pieces defer.
    fn settle(&mut self, _: &mut Situation, _: &Cluster, _: Prospect) -> BTreeMap<usize, Searched> {
        BTreeMap::new()
    }

    /// A better formulation for all pieces from now on. See [`Formulation::with_lemmas`].
    fn reformulate(&mut self, _: &mut Situation) -> Option<Formulation> {
        None
    }

    /// The total work after which `reformulate` is to be called even though a round is under way.
    /// The first round has no limit, so this is how algebra and search can take turns.
    fn next_turn(&self) -> Work {
        Work::MAX
    }
}
