//! Boxes of the unknowns, and how they lie to each other.

use crate::arithmetic::Interval;
use rug::Float;

/// The range of one variable.
pub type Side = Interval<Float>;
/// An interval for each of the first variables.
pub type Cuboid = Vec<Side>;

pub fn within(inner: &[Interval<Float>], outer: &[Interval<Float>]) -> bool {
    inner.iter().zip(outer).all(|(a, b)| a.within(b))
}

pub fn meet(a: &Cuboid, b: &Cuboid) -> bool {
    a.iter().zip(b).all(|(a, b)| a.lo <= b.hi && b.lo <= a.hi)
}

pub fn hull<'a>(cuboids: impl Iterator<Item = &'a Cuboid>) -> Cuboid {
    let join = |a: Cuboid, b: Cuboid| a.iter().zip(&b).map(|(a, b)| a.hull(b)).collect();
    cuboids.cloned().reduce(join).unwrap_or_default()
}

/// Items that may yet be divided.
struct Group<T> {
    items: Vec<T>,
    next_axis: usize,
    divisions_left: usize,
}

/// Divides the items, in order, at every gap along an axis, until no group has a gap. So the
/// hulls of any two groups are disjoint. That stays true when a group is left whole after many
/// divisions, which keeps boxes laid out as a spiral from taking quadratic time.
pub fn clusters<T>(items: Vec<T>, cuboid: impl Fn(&T) -> &Cuboid) -> Vec<Vec<T>> {
    let Some(axes) = items.first().map(|item| cuboid(item).len()) else {
        return Vec::new();
    };
    let mut done = Vec::new();
    let mut waiting = vec![Group {
        items,
        next_axis: 0,
        divisions_left: 64 + 2 * axes,
    }];
    while let Some(mut group) = waiting.pop() {
        let axis = group.next_axis;
        if axis == axes || group.divisions_left == 0 || group.items.len() == 1 {
            done.push(group.items);
            continue;
        }
        let items = &mut group.items;
        items.sort_by(|a, b| cuboid(a)[axis].lo.total_cmp(&cuboid(b)[axis].lo));
        let gaps = gaps(items.iter().map(|item| &cuboid(item)[axis]));
        if gaps.is_empty() {
            group.next_axis += 1;
            waiting.push(group);
            continue;
        }
        for &start in gaps.iter().rev().chain(&[0]) {
            waiting.push(Group {
                items: items.drain(start..).collect(),
                next_axis: 0,
                divisions_left: group.divisions_left - 1,
            });
        }
    }
    done
}

/// The positions of the ranges, sorted by their lower ends, that start beyond all earlier ones.
fn gaps<'a>(ranges: impl Iterator<Item = &'a Interval<Float>>) -> Vec<usize> {
    let mut gaps = Vec::new();
    let mut reach: Option<&Float> = None;
    for (position, range) in ranges.enumerate() {
        if reach.is_some_and(|reach| range.lo > *reach) {
            gaps.push(position);
        }
        if reach.is_none_or(|reach| range.hi > *reach) {
            reach = Some(&range.hi);
        }
    }
    gaps
}
