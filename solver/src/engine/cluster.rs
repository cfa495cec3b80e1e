//! Open regions that lie close together, and are taken to surround one difficulty.

use crate::{
    assignment::Assignment,
    proof::{
        census::{
            Cuboid, Side, clusters, cuboid_of, has_both_ends, hull, least_size, widened, width_of,
        },
        piece::OpenRegion,
    },
    tuning,
};
use rug::Float;
use std::collections::BTreeMap;

pub struct Cluster {
    pub regions: Vec<OpenRegion>,
    /// The hull of their boxes.
    pub extent: Cuboid,
}

/// A region that the search has given up.
#[derive(Clone)]
pub struct Abandoned {
    pub open: OpenRegion,
    /// The number of the cluster of the first round from which it descends, if it does.
    pub family: Option<usize>,
}

impl Cluster {
    pub fn new(assignment: &Assignment, regions: Vec<OpenRegion>) -> Cluster {
        let boxes: Vec<_> = regions.iter().map(|open| assignment.box_of(open)).collect();
        Cluster {
            extent: hull(boxes.iter()),
            regions,
        }
    }

    /// Clusters the regions that are of one case and within about 2^-`zoom` of each other.
    pub fn of_parked(assignment: &Assignment, parked: Vec<OpenRegion>, zoom: i32) -> Vec<Cluster> {
        let with_reach = |open: OpenRegion| {
            let mut reach = widened(&assignment.box_of(&open), zoom);
            // The case is one more axis, which keeps different cases apart.
            let case = Float::with_val(usize::BITS, open.case);
            reach.push(Side {
                lo: case.clone(),
                hi: case,
            });
            (reach, open)
        };
        let touching = touching(parked.into_iter().map(with_reach).collect());
        touching
            .map(|regions| Cluster::new(assignment, regions))
            .collect()
    }

    /// One cluster for each family, and one for families that nearly touch.
    pub fn of_abandoned(assignment: &Assignment, abandoned: Vec<Abandoned>) -> Vec<Cluster> {
        let mut families: BTreeMap<_, Vec<OpenRegion>> = BTreeMap::new();
        for (position, Abandoned { open, family }) in abandoned.into_iter().enumerate() {
            // A region with no family is one of its own.
            families
                .entry(family.ok_or(position))
                .or_default()
                .push(open);
        }
        let with_reach = |regions: Vec<OpenRegion>| {
            let family = Cluster::new(assignment, regions);
            (
                widened(&family.extent, tuning::UNDECIDED_MERGE_BITS),
                family,
            )
        };
        let join = |families: Vec<Cluster>| Cluster {
            extent: hull(families.iter().map(|family| &family.extent)),
            regions: families
                .into_iter()
                .flat_map(|family| family.regions)
                .collect(),
        };
        touching(families.into_values().map(with_reach).collect())
            .map(join)
            .collect()
    }

    pub fn is_tail(&self) -> bool {
        !self.extent.iter().all(has_both_ends)
    }

    /// Whether it is too long, for the size of its numbers, to be the surroundings of one point.
    pub fn is_long(&self, assignment: &Assignment) -> bool {
        let is_long = |(side, range): (&Side, Side)| {
            let whole_width = width_of(&range, tuning::ROUGH_BITS);
            let size = least_size(side)
                .max(&Float::with_val(2, 1))
                .min(&whole_width);
            !has_both_ends(side) || width_of(side, tuning::ROUGH_BITS) * tuning::LONG_CLUSTER > size
        };
        let ranges = cuboid_of(&assignment.ranges, tuning::FIRST_WIDE_BITS);
        self.extent.iter().zip(ranges).any(is_long)
    }
}

/// For the log.
impl std::fmt::Display for Cluster {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let side = |side: &Side| format!("[{:?}, {:?}]", side.lo.to_f64(), side.hi.to_f64());
        let sides: Vec<_> = self.extent.iter().map(side).collect();
        write!(
            f,
            "cluster of {} in {}",
            self.regions.len(),
            sides.join(" x ")
        )
    }
}

/// Groups the items whose boxes touch.
fn touching<T>(items: Vec<(Cuboid, T)>) -> impl Iterator<Item = Vec<T>> {
    let groups = clusters(items, |item| &item.0).into_iter();
    groups.map(|group| group.into_iter().map(|item| item.1).collect())
}
