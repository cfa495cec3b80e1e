//! Rounds the boxes of a census outward to decimals of which its claim is still true.

use crate::{
    Bounds,
    kernel::{
        Cuboid,
        rules::census::{Census, clusters, meet},
        rules::root::within,
    },
};

/// Digits beyond those that the ends of an interval share: at first, and at most.
const FEWEST: usize = 4;
const MOST: usize = 1 << 17;
/// For all boxes together, beyond the first attempt.
const BUDGET: usize = 1 << 25;

/// Decimal boxes, and whether the digits that may be spent were enough.
pub type Rounded = (Vec<Vec<Bounds>>, bool);

/// A wider box could take in a second root, so each stays within its room. Over several cases, it
/// is enough to keep clear of the other roots and of the undecided regions.
pub fn roots(census: &Census, several_cases: bool) -> Rounded {
    let clear = |wider: &Cuboid| !census.undecided.iter().any(|other| meet(wider, &other.0));
    apart(&census.roots, |root, wider| {
        let in_room = |room: &Cuboid| within(wider, room);
        census.rooms.get(root).is_none_or(in_room) || several_cases && clear(wider)
    })
}

/// Gives each box more digits until it is disjoint from the others, and is `allowed`.
pub fn apart<T>(boxes: &[(Cuboid, T)], allowed: impl Fn(usize, &Cuboid) -> bool) -> Rounded {
    let mut rounded = vec![Vec::new(); boxes.len()];
    let mut wider = vec![Cuboid::new(); boxes.len()];
    let mut pending = Vec::from_iter(0..boxes.len());
    let (mut extra, mut spent) = (FEWEST, 0);
    loop {
        for &position in &pending {
            let exact = &boxes[position].0;
            rounded[position] = exact.iter().map(|r| Bounds::new(r, extra)).collect();
            let pairs = rounded[position].iter().zip(exact);
            wider[position] = pairs.map(|(b, r)| b.interval(r.bits() + 64)).collect();
        }
        pending.retain(|&position| !allowed(position, &wider[position]));
        for group in clusters(wider.iter().enumerate().collect(), |entry| entry.1) {
            if group.len() > 1 {
                pending.extend(group.iter().map(|entry| entry.0));
            }
        }
        pending.sort_unstable();
        pending.dedup();
        extra *= 2;
        spent += extra * pending.iter().map(|&p| boxes[p].0.len()).sum::<usize>();
        if pending.is_empty() || extra > MOST || spent > BUDGET {
            return (rounded, pending.is_empty());
        }
    }
}
