//! Sorts the boxes that a pass has parked into clusters.

use crate::{
    assignment::Assignment,
    engine::{budget::Budget, cluster::Cluster, tiling::grain::Grain},
    proof::{
        census::{Cover, least_size, meet},
        piece::OpenRegion,
    },
    tuning,
};

pub struct Parked {
    pub cluster: Cluster,
    /// Whether it meets a patch or a gap. Then no exact proof will end it.
    pub is_beside_set: bool,
}

/// The smallest first, since those are the likeliest to be settled.
pub fn clusters(
    assignment: &Assignment,
    regions: Vec<OpenRegion>,
    grain: &Grain,
    cover: &Cover,
) -> Vec<Parked> {
    // A tail's hull would take in all that lies before it.
    let (tails, boxes) = (regions.into_iter()).partition(|open| assignment.is_tail(open));
    let mut clusters = Cluster::of_parked(assignment, boxes, grain.zoom());
    clusters.extend(Cluster::of_parked(assignment, tails, grain.zoom()));
    clusters.sort_by_key(|cluster| cluster.regions.len());

    let mut comparisons = Budget::new(tuning::COVER_COMPARISONS);
    let parked = |cluster: Cluster| Parked {
        is_beside_set: may_meet(assignment, &cluster, cover, &mut comparisons),
        cluster,
    };
    clusters.into_iter().map(parked).collect()
}

fn may_meet(
    assignment: &Assignment,
    cluster: &Cluster,
    cover: &Cover,
    comparisons: &mut Budget,
) -> bool {
    comparisons.spend(cover.count() as u64);
    if comparisons.is_exceeded() {
        return true;
    }
    let boxes = Vec::from_iter(cluster.regions.iter().map(|open| assignment.box_of(open)));
    let mut near = (cover.cuboids()).filter(|cuboid| meet(cuboid, &cluster.extent));
    near.any(|cuboid| {
        comparisons.spend(boxes.len() as u64);
        comparisons.is_exceeded() || boxes.iter().any(|own| meet(own, cuboid))
    })
}

/// Of the boxes that the default search has parked, those beyond the window along a set that runs on
/// into a tail; and the others.
pub fn part_endless(
    assignment: &Assignment,
    regions: Vec<OpenRegion>,
    window: f64,
) -> [Vec<OpenRegion>; 2] {
    let is_beyond = |open: &OpenRegion| {
        let mut sides = assignment.box_of(open).into_iter().zip(&assignment.ranges);
        sides.any(|(side, range)| {
            let is_unbounded = range.lower.is_none() || range.upper.is_none();
            is_unbounded && least_size(&side) >= window
        })
    };
    let [mut endless, mut others] = [Vec::new(), Vec::new()];
    for cluster in Cluster::of_parked(assignment, regions, tuning::ZOOM_FOR_COVER) {
        let is_bounded = |open: &OpenRegion| !assignment.is_tail(open);
        let runs_on = cluster.is_tail() && cluster.regions.iter().any(is_bounded);
        for open in cluster.regions {
            match runs_on && is_beyond(&open) {
                true => endless.push(open),
                false => others.push(open),
            }
        }
    }
    [endless, others]
}
