//! What lies within the tolerance of a claim. Every comparison is exact.

use crate::coordinate::Claim;
use miranda_kernel::census::Cuboid;
use miranda_solver::ExactBox;
use rug::{Float, float::Round};

/// A claim's box, widened on each side by its tolerance.
pub struct Neighbourhood(ExactBox);

impl Neighbourhood {
    pub fn new(sides: ExactBox) -> Neighbourhood {
        Neighbourhood(sides)
    }

    pub fn meets(&self, other: &Cuboid) -> bool {
        let mut pairs = self.0.iter().zip(other);
        pairs.all(|([lower, upper], other)| *lower <= other.hi && *upper >= other.lo)
    }

    pub fn holds(&self, other: &Cuboid) -> bool {
        let mut pairs = self.0.iter().zip(other);
        pairs.all(|([lower, upper], other)| *lower <= other.lo && *upper >= other.hi)
    }

    pub fn lies_in(&self, other: &Cuboid) -> bool {
        let mut pairs = self.0.iter().zip(other);
        pairs.all(|([lower, upper], other)| *lower >= other.lo && *upper <= other.hi)
    }

    pub fn ends(&self) -> ExactBox {
        self.0.clone()
    }
}

/// An upper bound on how far any coordinate of the claim's centre is from the root in this box.
pub fn distance(claim: &Claim, root: &Cuboid) -> f64 {
    let mut most = 0.0f64;
    for (coordinate, range) in claim.iter().zip(root) {
        let centre = coordinate.real.centre();
        let above = Float::with_val_round(53, &range.hi - &centre, Round::Up).0;
        let below = Float::with_val_round(53, &centre - &range.lo, Round::Up).0;
        let mut gap = above.max(&below);
        if let Some(part) = &coordinate.imaginary {
            let height = Float::with_val_round(53, part.centre().abs(), Round::Up).0;
            gap.hypot_round(&height, Round::Up);
        }
        most = most.max(gap.to_f64_round(Round::Up));
    }
    most
}

/// Boxes sorted along one axis, so that a claim is compared with few of them.
pub struct Index<'a> {
    axis: usize,
    /// Each box with its position, and the highest end that it or an earlier box has on the axis.
    sorted: Vec<(usize, &'a Cuboid, &'a Float)>,
}

impl<'a> Index<'a> {
    pub fn new(boxes: impl Iterator<Item = &'a Cuboid>) -> Index<'a> {
        let mut boxes: Vec<_> = boxes.enumerate().collect();
        let distinct = |axis: &usize| {
            let ends = boxes.iter().map(|b| b.1[*axis].lo.to_f32().to_bits());
            ends.collect::<std::collections::HashSet<_>>().len()
        };
        let axes = boxes.first().map_or(0, |first| first.1.len());
        let axis = (0..axes).max_by_key(distinct).unwrap_or(0);
        boxes.sort_by(|a, b| a.1[axis].lo.total_cmp(&b.1[axis].lo));
        let mut sorted: Vec<(usize, &Cuboid, &Float)> = Vec::new();
        for (position, cuboid) in boxes {
            let earlier = sorted.last().map(|last| last.2);
            let reach = earlier.filter(|&reach| *reach > cuboid[axis].hi);
            sorted.push((position, cuboid, reach.unwrap_or(&cuboid[axis].hi)));
        }
        Index { axis, sorted }
    }

    /// The one along which the boxes differ most.
    pub fn axis(&self) -> usize {
        self.axis
    }

    pub fn meeting(&self, around: &Neighbourhood) -> impl Iterator<Item = (usize, &'a Cuboid)> {
        let [lower, upper] = &around.0[self.axis];
        let start = self.sorted.partition_point(|entry| entry.2 < lower);
        let along = self.sorted[start..].iter();
        along
            .take_while(move |entry| entry.1[self.axis].lo <= *upper)
            .filter(|entry| around.meets(entry.1))
            .map(|entry| (entry.0, entry.1))
    }
}
