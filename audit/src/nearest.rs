//! The root that is nearest to a claim, however far away it is.

use crate::coordinate::Claim;
use miranda_kernel::census::Cuboid;

/// The roots' corners in doubles, with their positions, sorted along the axis on which they spread
/// most. Only the choice of a root depends on these, and not the distance that is then given.
pub struct Corners {
    axis: usize,
    sorted: Vec<(Vec<f64>, usize)>,
}

impl Corners {
    pub fn new<'a>(roots: impl Iterator<Item = &'a Cuboid>, axis: usize) -> Corners {
        let corner = |root: &Cuboid| root.iter().map(|side| side.lo.to_f64()).collect();
        let mut sorted: Vec<(Vec<f64>, usize)> = roots.map(corner).zip(0..).collect();
        sorted.sort_by(|a, b| a.0[axis].total_cmp(&b.0[axis]));
        Corners { axis, sorted }
    }

    /// By the greatest difference in any coordinate.
    pub fn nearest(&self, claim: &Claim) -> Option<usize> {
        let point: Vec<f64> = claim.iter().map(|at| at.real.centre().to_f64()).collect();
        let axis = self.axis;
        let start = self
            .sorted
            .partition_point(|root| root.0[axis] < point[axis]);
        let (below, above) = self.sorted.split_at(start);
        let mut best: Option<(f64, usize)> = None;
        let mut look_through = |roots: &mut dyn Iterator<Item = &(Vec<f64>, usize)>| {
            for (corner, position) in roots {
                let beats = |gap: f64| best.is_none_or(|(least, _)| gap < least);
                if !beats((corner[axis] - point[axis]).abs()) {
                    break;
                }
                let gaps = corner.iter().zip(&point).map(|(a, b)| (a - b).abs());
                let gap = gaps.fold(0.0, f64::max);
                if beats(gap) {
                    best = Some((gap, *position));
                }
            }
        };
        look_through(&mut above.iter());
        look_through(&mut below.iter().rev());
        best.map(|(_, position)| position)
    }
}
