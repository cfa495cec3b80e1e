//! Hands out boxes biggest first, one level of the subdivision at a time.

use super::run::{Ending, Run};
use crate::{
    arithmetic::{Interval, Real},
    engine::subdivision::Part,
    proof::tree::Tree,
};
use std::{cmp::Ordering, collections::VecDeque};

/// The sides of a box to halve, and where.
pub type Cuts<R> = Vec<(usize, R)>;

pub struct Queue<R> {
    /// The boxes of the current level, by the lower end of their first side.
    level: VecDeque<Part<R>>,
    /// Those of them that are to be divided, in the same order. That waits until the level ends, so
    /// that a box discarded before then never has children.
    divided: VecDeque<Part<R>>,
    cuts: VecDeque<Cuts<R>>,
    /// Boxes of later levels, which a lower precision has left.
    deeper: Vec<Part<R>>,
}

impl<R: Real> Queue<R> {
    pub fn new(mut parts: Vec<Part<R>>) -> Self {
        parts.sort_by_key(|part| std::cmp::Reverse(part.depth));
        Queue {
            level: VecDeque::new(),
            divided: VecDeque::new(),
            cuts: VecDeque::new(),
            deeper: parts,
        }
    }

    pub fn pop_biggest(&mut self, run: &mut Run<R>) -> Result<Option<Part<R>>, Ending> {
        loop {
            match self.level.pop_front() {
                Some(part) if run.tree.is_open(part.node) => {
                    return run.visit(&part).map(|()| Some(part));
                }
                Some(_) => {}
                None if self.divided.is_empty() && self.deeper.is_empty() => return Ok(None),
                None => self.descend(run)?,
            }
        }
    }

    /// Queues the children of the box that was popped last.
    pub fn push_children(&mut self, part: Part<R>, cuts: Cuts<R>) {
        self.divided.push_back(part);
        self.cuts.push_back(cuts);
    }

    fn descend(&mut self, run: &mut Run<R>) -> Result<(), Ending> {
        let mut next = Vec::new();
        for (part, cuts) in self.divided.drain(..).zip(self.cuts.drain(..)) {
            if run.tree.is_open(part.node) {
                run.reserve(&part, cuts.len())?;
                divide(run.tree, part, &cuts, &mut next);
            }
        }
        let depth = next.first().or(self.deeper.last()).map(|part| part.depth);
        while let Some(part) = self.deeper.pop_if(|part| Some(part.depth) <= depth) {
            next.push(part);
        }
        let order = |a: &Part<R>, b: &Part<R>| a.ranges[0].lo.partial_cmp(&b.ranges[0].lo);
        next.sort_by(|a, b| order(a, b).unwrap_or(Ordering::Equal));
        self.level = next.into();
        Ok(())
    }

    /// Covers with a root the queued boxes that lie in its uniqueness box.
    pub fn discard_within(&self, tree: &mut Tree, uniqueness: &[Interval<R>], root: usize) {
        for parts in [&self.level, &self.divided] {
            let first = parts.partition_point(|part| part.ranges[0].lo < uniqueness[0].lo);
            let near = |part: &&Part<R>| part.ranges[0].lo <= uniqueness[0].hi;
            for part in parts.range(first..).take_while(near) {
                let inside = part.ranges.iter().zip(uniqueness).all(|(a, b)| a.within(b));
                if inside && tree.is_open(part.node) {
                    tree.cover::<R>(part.node, root);
                }
            }
        }
    }
}

/// Appends the 2^k children of a box with k cuts.
fn divide<R: Real>(tree: &mut Tree, part: Part<R>, cuts: &[(usize, R)], into: &mut Vec<Part<R>>) {
    match cuts.split_first() {
        None => into.push(Part {
            depth: part.depth + 1,
            ..part
        }),
        Some(((axis, at), rest)) => {
            for half in tree.split(part, *axis, at) {
                divide(tree, half, rest, into);
            }
        }
    }
}
