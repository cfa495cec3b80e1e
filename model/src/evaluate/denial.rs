//! One way in which a claim can be false: constraints that must have no common solution.

use crate::algebra::Id;

#[derive(Clone, Default)]
pub struct Denial {
    pub equations: Vec<Id>,
    /// Each with whether it is strict.
    pub inequalities: Vec<(Id, bool)>,
}

impl Denial {
    pub fn zero(term: Id) -> Denial {
        Denial {
            equations: vec![term],
            inequalities: Vec::new(),
        }
    }

    pub fn positive(term: Id, strict: bool) -> Denial {
        Denial {
            equations: Vec::new(),
            inequalities: vec![(term, strict)],
        }
    }

    pub fn terms(&self) -> impl Iterator<Item = Id> {
        let sides = self.inequalities.iter().map(|side| side.0);
        self.equations.iter().copied().chain(sides)
    }
}
