//! tmp
use miranda_traces::{Lemma, Node};
#[derive(Default)]
pub struct Formulation {
    pub nodes: Vec<Node>,
    pub lemmas: Vec<Lemma>,
}
impl Formulation {
    pub fn new(_: &miranda_traces::Statement) -> Self {
        Self::default()
    }
    pub fn rows(&self, n: usize) -> Vec<usize> {
        (0..n).collect()
    }
    pub fn propagated(&self, n: usize) -> Vec<usize> {
        (0..n).collect()
    }
}
