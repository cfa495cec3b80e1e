//! Takes boxes biggest first, one level of the subdivision at a time.

use super::run::{Ending, Run};
use crate::{
    arithmetic::{Interval, Real},
    engine::subdivide::{Decision, Fate, Strategy, box_in_words},
    proof::tree::{Leaf, Tree},
};
use std::{cmp::Ordering, collections::VecDeque};

/// The sides of a box to halve, and where.
pub type Halvings<R> = Vec<(usize, R)>;

/// A method's treatment of one box. It may end the search with an `S`.
pub type Treat<R, S> = fn(&mut Run<R>, &Queue<R>, &mut Leaf<R>) -> Result<Decision<Halvings<R>>, S>;

pub struct Levels<'r, 'a, R, S> {
    run: &'r mut Run<'a, R>,
    queue: Queue<R>,
    treat: Treat<R, S>,
    /// Boxes that need more bits.
    pub stalled: Vec<Leaf<R>>,
}

impl<'r, 'a, R, S> Levels<'r, 'a, R, S> {
    pub fn new(run: &'r mut Run<'a, R>, queue: Queue<R>, treat: Treat<R, S>) -> Self {
        Levels {
            run,
            queue,
            treat,
            stalled: Vec::new(),
        }
    }
}

impl<R: Real, S: From<Ending>> Strategy for Levels<'_, '_, R, S> {
    type Box = Leaf<R>;
    type Split = Halvings<R>;
    type Stop = S;

    fn take(&mut self) -> Result<Option<Leaf<R>>, S> {
        let queue = &mut self.queue;
        loop {
            match queue.level.pop_front() {
                Some(leaf) if self.run.tree.is_open(leaf.node) => {
                    self.run.visit(&leaf)?;
                    return Ok(Some(leaf));
                }
                Some(_) => {}
                None if queue.divided.is_empty() && queue.deeper.is_empty() => return Ok(None),
                None => queue.descend(self.run)?,
            }
        }
    }

    fn treat(&mut self, leaf: &mut Leaf<R>) -> Result<Decision<Halvings<R>>, S> {
        (self.treat)(self.run, &self.queue, leaf)
    }

    fn split(&mut self, leaf: Leaf<R>, halvings: Halvings<R>) {
        self.queue.divided.push_back((leaf, halvings));
    }

    fn defer(&mut self, leaf: Leaf<R>, _: Fate) {
        self.stalled.push(leaf);
    }

    fn describe(&self, leaf: &Leaf<R>) -> String {
        box_in_words(leaf.depth, &leaf.ranges)
    }
}

pub struct Queue<R> {
    /// The boxes of the current level, by the lower end of their first side.
    level: VecDeque<Leaf<R>>,
    /// Those of them that are to be divided, in the same order. That waits until the level ends, so
    /// that a box discarded before then never has children.
    divided: VecDeque<(Leaf<R>, Halvings<R>)>,
    /// Boxes of later levels, which a lower precision has left.
    deeper: Vec<Leaf<R>>,
}

impl<R: Real> Queue<R> {
    pub fn new(mut leaves: Vec<Leaf<R>>) -> Self {
        leaves.sort_by_key(|leaf| std::cmp::Reverse(leaf.depth));
        Queue {
            level: VecDeque::new(),
            divided: VecDeque::new(),
            deeper: leaves,
        }
    }

    /// With the children of one box.
    pub fn below(leaf: Leaf<R>, halvings: Halvings<R>) -> Self {
        Queue {
            divided: VecDeque::from([(leaf, halvings)]),
            ..Queue::new(Vec::new())
        }
    }

    fn descend(&mut self, run: &mut Run<R>) -> Result<(), Ending> {
        let mut next = Vec::new();
        for (leaf, halvings) in self.divided.drain(..) {
            if run.tree.is_open(leaf.node) {
                run.reserve(&leaf, halvings.len())?;
                divide(run.tree, leaf, &halvings, &mut next);
            }
        }
        let depth = next.first().or(self.deeper.last()).map(|leaf| leaf.depth);
        while let Some(leaf) = self.deeper.pop_if(|leaf| Some(leaf.depth) <= depth) {
            next.push(leaf);
        }
        let order = |a: &Leaf<R>, b: &Leaf<R>| a.ranges[0].lo.partial_cmp(&b.ranges[0].lo);
        next.sort_by(|a, b| order(a, b).unwrap_or(Ordering::Equal));
        self.level = next.into();
        Ok(())
    }

    /// Covers with a root the queued boxes that lie in its uniqueness box.
    pub fn discard_within(&self, tree: &mut Tree, uniqueness: &[Interval<R>], root: usize) {
        let level = starting_in(&self.level, |leaf| leaf, &uniqueness[0]);
        let divided = starting_in(&self.divided, |entry| &entry.0, &uniqueness[0]);
        for leaf in level.chain(divided) {
            let inside = leaf.ranges.iter().zip(uniqueness).all(|(a, b)| a.within(b));
            if inside && tree.is_open(leaf.node) {
                tree.cover::<R>(leaf.node, root);
            }
        }
    }
}

/// Of boxes in the order of a level, those whose first side starts in a range.
fn starting_in<'a, T, R: Real>(
    sorted: &'a VecDeque<T>,
    leaf_of: fn(&T) -> &Leaf<R>,
    range: &'a Interval<R>,
) -> impl Iterator<Item = &'a Leaf<R>> {
    let first = sorted.partition_point(|entry| leaf_of(entry).ranges[0].lo < range.lo);
    let leaves = sorted.range(first..).map(leaf_of);
    leaves.take_while(|leaf| leaf.ranges[0].lo <= range.hi)
}

/// Appends the 2^k children of a box with k halvings.
fn divide<R: Real>(
    tree: &mut Tree,
    leaf: Leaf<R>,
    halvings: &[(usize, R)],
    into: &mut Vec<Leaf<R>>,
) {
    let Some(((axis, at), rest)) = halvings.split_first() else {
        return into.push(Leaf {
            depth: leaf.depth + 1,
            ..leaf
        });
    };
    for half in tree.split(leaf, *axis, at) {
        divide(tree, half, rest, into);
    }
}
