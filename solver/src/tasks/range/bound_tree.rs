//! A tree of boxes with a lower bound on each, which proves any claim below the least of them.

use super::witness::Best;
use crate::{
    arithmetic::{Interval, Real, Wide},
    expression::tape::Tape,
    proof::{
        ledger::Ledger,
        piece::OpenRegion,
        sink::Sink,
        tree::{Leaf, Tree},
    },
    tuning,
};
use miranda_traces::{NodeId, Piece, Reason, Region, Term};
use rug::{Float, float::Round};
use std::io::{self, Write};

pub struct BoundTree {
    /// No value is less. It is +∞ if there is no value at all.
    pub least: Float,
    pub boxes: u64,
    pub tree: Tree,
    /// What each of its pieces starts from.
    pub model: Piece,
    bounds: Vec<LowerBound>,
    expression: NodeId,
    is_maximum: bool,
}

/// On one box.
struct LowerBound {
    node: usize,
    value: Float,
    bits: u32,
    /// The linear enclosures, unless it is the natural one that gives the bound.
    steps: Sink,
}

impl BoundTree {
    pub fn new(best: &Best) -> BoundTree {
        BoundTree {
            least: f64::INFINITY.to_float(),
            boxes: 0,
            tree: Tree::default(),
            model: Piece::default(),
            bounds: Vec::new(),
            expression: best.expression,
            is_maximum: best.is_maximum,
        }
    }

    /// The bound that one linear reason gives on the whole region, at the witness's precision.
    pub fn at_once(best: &Best, model: Piece, lower: Float, terms: Vec<Term>) -> BoundTree {
        let mut bounds = BoundTree {
            model,
            least: lower.clone(),
            ..BoundTree::new(best)
        };
        let mut steps = Sink::default();
        steps.terms = terms;
        Wide::with_bits(best.bits, || {
            let whole = bounds
                .tree
                .plant(Region::new(), Tape::<Wide>::ranges_of(best.statement));
            bounds.note(&whole, &Wide::exactly(lower), steps);
        });
        bounds
    }

    /// Keeps a box's bound, with the steps that lead up to it.
    pub fn note<R: Real>(&mut self, leaf: &Leaf<R>, lower: &R, steps: Sink) {
        self.bounds.push(LowerBound {
            node: leaf.node,
            value: lower.to_float(),
            bits: R::bits(),
            steps,
        });
    }

    /// Takes in the bound of a box that is divided no further.
    pub fn admit<R: Real>(&mut self, lower: &R) {
        let lower = lower.to_float();
        if lower < self.least {
            self.least = lower;
        }
    }

    /// Excludes each box that lies above the `claim`, and returns the regions that stay open.
    pub fn write<W: Write>(
        mut self,
        claim: Option<&Float>,
        ledger: &mut Ledger<W>,
    ) -> io::Result<Vec<OpenRegion>> {
        // Of two bounds on one box the earlier, which has fewer bits, is the one to stay.
        for mut bound in self.bounds.into_iter().rev() {
            let Some(claim) = claim.filter(|&claim| bound.value > *claim) else {
                continue;
            };
            let gap = Float::with_val(tuning::ROUGH_BITS, bound.value - claim);
            let gap = Interval::at_least(Wide::from_float(&gap, Round::Down));
            let reason = match bound.steps.terms.is_empty() {
                true => Reason::Range(self.expression),
                false => bound.steps.linear(),
            };
            bound
                .steps
                .exclude(reason, Some(&if self.is_maximum { gap.neg() } else { gap }));
            self.tree.exclude(bound.node, bound.bits, bound.steps);
        }
        self.tree.write(&self.model, ledger)
    }
}
