//! The notes on how a problem was read.

use crate::error::{Fault, Source, count};
use crate::evaluate::Evaluator;

/// More notes than this would bury the result.
const MOST_NOTES: usize = 8;

#[derive(Default)]
pub struct Notes(Vec<Fault>);

impl Notes {
    pub fn extend(&mut self, notes: impl IntoIterator<Item = Fault>) {
        self.0.extend(notes);
    }

    /// These come first, since they are the likelier mistakes.
    pub fn add_from(&mut self, evaluator: &Evaluator) {
        let prime = "`'` transposes, so it does nothing to this scalar; it is no derivative";
        let prime = evaluator.idle_prime.map(|at| Fault::new(prime).at(at));
        let names = evaluator.notes_on_names().map(Fault::new);
        self.0
            .splice(..0, names.chain(prime).chain(evaluator.remarks.clone()));
    }

    pub fn lines(&self, sources: &[Source]) -> Vec<String> {
        let shown = self.0.iter().take(MOST_NOTES);
        let mut lines: Vec<String> = shown.map(|note| note.line(sources)).collect();
        if self.0.len() > MOST_NOTES {
            let rest = count(self.0.len() - MOST_NOTES, "further note");
            lines.push(format!("{rest} left out"));
        }
        lines
    }
}
