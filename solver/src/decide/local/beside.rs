//! Excludes all of a box but one point, or all of a tail, by series.
//!
//! With one subject, the box is divided by its sign. Several are compared, the greatest becomes the
//! subject, and the ratios of the others to it are divided until some constraint fails on each part.

use super::{
    knowledge::{Knowledge, below},
    leaves::contradiction,
    series::{Solved, exclude_by_series},
    steps::{Tree, by_sign, by_split},
    suspects::{solve_inverses, solve_zeros, unwrapped},
    workshop::Workshop,
};
use crate::{
    algebra::ideal::Outcome,
    arithmetic::{Real, Tight},
    tuning,
};
use miranda_traces::{Function, Node, NodeId, Ratio};
use rug::Rational;

/// A node of one sign that is never zero.
#[derive(Clone, Copy)]
struct Axis {
    node: NodeId,
    sign: i32,
}

/// The sizes of the `others` are within these ratios of that of the subject.
#[derive(Clone)]
struct Sector {
    subject: Axis,
    others: Vec<(Axis, [Rational; 2])>,
    /// The comparisons that say so, in an order in which they can be solved.
    comparisons: Solved,
}

/// The subtrees in which one of some nodes is not zero, and what is left beside them.
pub struct Beside {
    outer: Vec<(NodeId, Tree)>,
    pub rest: Knowledge,
}

impl Beside {
    /// The whole tree, given that of the rest.
    pub fn around(self, inner: Tree) -> Tree {
        let wrap = |zero, (node, nonzero)| by_sign(node, zero, nonzero);
        self.outer.into_iter().rev().fold(inner, wrap)
    }
}

/// Excludes the part of the box in which one of the `nodes` is not zero.
pub fn exclude_beside(
    workshop: &mut Workshop,
    known: &Knowledge,
    nodes: &[NodeId],
) -> Outcome<Option<Beside>> {
    let mut beside = Beside {
        outer: Vec::new(),
        rest: known.clone(),
    };
    for (position, &node) in nodes.iter().enumerate() {
        let [zero, nonzero] = beside.rest.by_sign(node);
        let Some(tree) = by_signs(workshop, nonzero, node, &nodes[position + 1..], &[])? else {
            return Ok(None);
        };
        beside.outer.push((node, tree));
        beside.rest = zero;
    }
    Ok(Some(beside))
}

/// Excludes a box in which some unknowns, or exponentials, are far from 1 in size.
pub fn exclude_tail(workshop: &mut Workshop, known: &mut Knowledge) -> Outcome<Option<Tree>> {
    let mut far = Vec::new();
    for node in 0..workshop.statement().unknowns {
        let range = known.range(&workshop.pool, node);
        if !range.is_bounded() && range.misses_zero() {
            far.push(Axis::of(workshop, known, node));
        }
    }
    if far.is_empty() {
        return Ok(None);
    }
    let mut subjects = Vec::from_iter(far.iter().map(|axis| axis.node));
    let constraints = workshop.constraints(known);
    let is_exponential =
        |&id: &NodeId| matches!(workshop.pool.node_at(id), Node::Unary(Function::Exp, _));
    subjects.extend(
        below(&workshop.pool, &constraints, |_| true)
            .into_iter()
            .filter(is_exponential),
    );
    for subject in subjects {
        let axis = Axis::of(workshop, known, subject);
        if let Some(tree) = by_greatest(workshop, known.clone(), Sector::of(axis), &[])? {
            return Ok(Some(tree));
        }
    }
    match far.split_first() {
        Some((&first, others)) if !others.is_empty() => {
            by_greatest(workshop, known.clone(), Sector::of(first), others)
        }
        _ => Ok(None),
    }
}

impl Axis {
    fn of(workshop: &Workshop, known: &mut Knowledge, node: NodeId) -> Axis {
        let is_positive = known.range(&workshop.pool, node).hi.is_positive();
        Axis {
            node,
            sign: if is_positive { 1 } else { -1 },
        }
    }

    /// The node of its size, less a multiple of the size of another. It is a sum even for the
    /// multiple 0, so that it can be solved.
    fn less(self, workshop: &mut Workshop, multiple: &Rational, other: Axis) -> NodeId {
        let terms = vec![
            (Ratio(self.sign.into()), self.node),
            (Ratio((multiple * -other.sign).into()), other.node),
        ];
        workshop.pool.node(Node::Sum(Ratio::default(), terms))
    }
}

impl Sector {
    fn of(subject: Axis) -> Sector {
        Sector {
            subject,
            others: Vec::new(),
            comparisons: Solved::new(),
        }
    }
}

/// Divides by the sign of a node that is never zero, and then by those of the `later` ones.
fn by_signs(
    workshop: &mut Workshop,
    mut known: Knowledge,
    node: NodeId,
    later: &[NodeId],
    axes: &[Axis],
) -> Outcome<Option<Tree>> {
    let zero = Tight::zero();
    if known.range(&workshop.pool, node).straddles_zero() {
        let [below, above] = known.split(node, &zero);
        let Some(below) = by_signs(workshop, below, node, later, axes)? else {
            return Ok(None);
        };
        let above = by_signs(workshop, above, node, later, axes)?;
        return Ok(above.map(|above| by_split(node, &zero, below, above)));
    }
    let axes = [axes, &[Axis::of(workshop, &mut known, node)]].concat();
    by_later_signs(workshop, known, later, &axes)
}

fn by_later_signs(
    workshop: &mut Workshop,
    known: Knowledge,
    later: &[NodeId],
    axes: &[Axis],
) -> Outcome<Option<Tree>> {
    let Some((&next, later)) = later.split_first() else {
        return by_greatest(workshop, known, Sector::of(axes[0]), &axes[1..]);
    };
    let [zero, nonzero] = known.by_sign(next);
    let Some(zero) = by_later_signs(workshop, zero, later, axes)? else {
        return Ok(None);
    };
    let nonzero = by_signs(workshop, nonzero, next, later, axes)?;
    Ok(nonzero.map(|nonzero| by_sign(next, zero, nonzero)))
}

/// Compares the sector's subject with each rival in turn, and goes on with the greater.
fn by_greatest(
    workshop: &mut Workshop,
    known: Knowledge,
    sector: Sector,
    rivals: &[Axis],
) -> Outcome<Option<Tree>> {
    let Some((&rival, rivals)) = rivals.split_first() else {
        let halvings = tuning::RATIO_HALVINGS * sector.others.len();
        return by_ratios(workshop, known, sector, halvings);
    };
    let comparison = rival.less(workshop, &1.into(), sector.subject);
    let ranks = [[sector.subject, rival], [rival, sector.subject]];
    let mut trees = Vec::new();
    for (part, [greater, less]) in known
        .split(comparison, &Tight::zero())
        .into_iter()
        .zip(ranks)
    {
        // Those that were less than the old subject are solved in it, so it must come first.
        let positive = less.less(workshop, &0.into(), greater);
        let mut sector = sector.clone();
        sector
            .comparisons
            .splice(0..0, [(comparison, less.node), (positive, less.node)]);
        sector.others.push((less, [0.into(), 1.into()]));
        sector.subject = greater;
        match by_greatest(workshop, part, sector, rivals)? {
            Some(tree) => trees.push(tree),
            None => return Ok(None),
        }
    }
    let [below, above] = trees.try_into().expect("a split has two children");
    Ok(Some(by_split(comparison, &Tight::zero(), below, above)))
}

/// Excludes the sector, or else halves its widest ratio.
fn by_ratios(
    workshop: &mut Workshop,
    mut known: Knowledge,
    sector: Sector,
    halvings: usize,
) -> Outcome<Option<Tree>> {
    if let Some(step) = contradiction(workshop, &mut known)? {
        return Ok(Some(vec![step]));
    }
    let others = sector.others.iter().map(|other| other.0.node);
    let axes = Vec::from_iter(others.chain([sector.subject.node]));
    let mut solved = sector.comparisons.clone();
    solved.extend(axes.iter().flat_map(|&node| unwrapped(workshop, node)));
    solve_zeros(workshop, &known, &axes, &mut solved);
    solve_inverses(workshop, &known, &mut solved);
    if let Some(tree) = exclude_by_series(workshop, &mut known, sector.subject.node, &solved)? {
        return Ok(Some(tree));
    }

    let width = |position: &usize| {
        Rational::from(&sector.others[*position].1[1] - &sector.others[*position].1[0])
    };
    let Some(widest) = (0..sector.others.len())
        .max_by_key(width)
        .filter(|_| halvings > 0)
    else {
        return Ok(None);
    };
    let (axis, [least, greatest]) = &sector.others[widest];
    let middle = Rational::from(least + greatest) / 2u32;
    let comparison = axis.less(workshop, &middle, sector.subject);
    let mut trees = Vec::new();
    for (part, moved_end) in known
        .split(comparison, &Tight::zero())
        .into_iter()
        .zip([1, 0])
    {
        let mut half = sector.clone();
        half.others[widest].1[moved_end] = middle.clone();
        half.comparisons.push((comparison, axis.node));
        match by_ratios(workshop, part, half, halvings - 1)? {
            Some(tree) => trees.push(tree),
            None => return Ok(None),
        }
    }
    let [below, above] = trees.try_into().expect("a split has two children");
    Ok(Some(by_split(comparison, &Tight::zero(), below, above)))
}
