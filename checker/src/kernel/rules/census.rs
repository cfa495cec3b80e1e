//! Rule `census`: from the root steps and undecided boxes of all pieces to disjoint results.

use super::root::{Isolated, within};
use crate::kernel::{
    failure::{Result, require},
    problem::Cuboid,
};
use miranda_traces::{Cause, Place};

#[derive(Debug, Default)]
pub struct Census {
    /// Disjoint, and sorted. None is placed outside.
    pub roots: Vec<(Cuboid, Place)>,
    pub undecided: Vec<(Cuboid, Cause)>,
}

pub fn census(
    isolated: &[Isolated],
    listing: &[usize],
    undecided: Vec<(Cuboid, Cause)>,
    cases: usize,
) -> Result<Census> {
    let rule = |holds, condition| require(holds, "census", condition);
    let mut listed = vec![0usize; isolated.len()];
    for &step in listing {
        let root = isolated
            .get(step)
            .filter(|root| root.place != Place::Outside);
        rule(root.is_some(), "listed roots exist and are not outside")?;
        listed[step] += 1;
    }
    let mut steps: Vec<_> = isolated.iter().zip(listed).collect();
    steps.retain(|(root, _)| root.place != Place::Outside);
    let (mut roots, mut undecided) = (Vec::new(), merge(undecided));
    let given_up = undecided.len();
    for mut cluster in clusters(steps, |(root, _)| &root.existence) {
        cluster.sort_by_key(|(root, _)| root.case);
        let mut chosen = Vec::new();
        for steps in cluster.chunk_by(|a, b| a.0.case == b.0.case) {
            let times: usize = steps.iter().map(|step| step.1).sum();
            rule(times <= 1, "no root is listed twice")?;
            if let Some((root, _)) = steps.iter().find(|step| step.1 == 1) {
                let same = |(other, _): &(&Isolated, _)| within(&other.existence, &root.uniqueness);
                rule(steps.iter().all(same), "a listed root covers those near it")?;
                chosen.push(*root);
            }
        }
        let all = hull(cluster.iter().map(|(root, _)| &root.existence));
        // A hull over several cases lies in no one uniqueness box: there only the trees show that
        // it holds no second root, and they say nothing of undecided regions.
        let meets = |other: &Cuboid| all.iter().zip(other).all(|(a, b)| a.intersect(b).is_some());
        let doubtful = cases > 1 && undecided[..given_up].iter().any(|other| meets(&other.0));
        if chosen.len() < cases || doubtful {
            let cause = if cases > 1 {
                Cause::Parameter
            } else {
                Cause::Precision
            };
            undecided.push((all, cause));
            continue;
        }
        let inside = chosen.iter().all(|root| root.place == Place::Inside);
        let place = if inside {
            Place::Inside
        } else {
            Place::Boundary
        };
        roots.push((hull(chosen.iter().map(|root| &root.existence)), place));
    }
    let undecided = merge(undecided);
    Ok(Census { roots, undecided })
}

/// One region for each cluster, with the last of its causes in the format's order.
fn merge(regions: Vec<(Cuboid, Cause)>) -> Vec<(Cuboid, Cause)> {
    let merged = |cluster: Vec<(Cuboid, Cause)>| {
        let cause = cluster.iter().map(|region| region.1).max()?;
        Some((hull(cluster.iter().map(|region| &region.0)), cause))
    };
    let clusters = clusters(regions, |region| &region.0);
    clusters.into_iter().filter_map(merged).collect()
}

pub fn hull<'a>(cuboids: impl Iterator<Item = &'a Cuboid>) -> Cuboid {
    let join = |a: Cuboid, b: Cuboid| a.iter().zip(&b).map(|(a, b)| a.hull(b)).collect();
    cuboids.cloned().reduce(join).unwrap_or_default()
}

/// Divides the items, in order, at every gap along an axis, until no group has a gap. So the
/// hulls of any two groups are disjoint.
pub fn clusters<T>(items: Vec<T>, cuboid: impl Fn(&T) -> &Cuboid) -> Vec<Vec<T>> {
    let axes = items.first().map_or(0, |item| cuboid(item).len());
    // Each waiting group has the axis to try next.
    let (mut done, mut waiting) = (Vec::new(), vec![(items, 0)]);
    while let Some((mut group, axis)) = waiting.pop() {
        if axis == axes || group.len() <= 1 {
            done.extend((!group.is_empty()).then_some(group));
            continue;
        }
        group.sort_by(|a, b| cuboid(a)[axis].lo.total_cmp(&cuboid(b)[axis].lo));
        let (mut gaps, mut reach) = (Vec::new(), &cuboid(&group[0])[axis].hi);
        for (position, item) in group.iter().enumerate() {
            let range = &cuboid(item)[axis];
            if range.lo > *reach {
                gaps.push(position);
            }
            if range.hi > *reach {
                reach = &range.hi;
            }
        }
        for &gap in gaps.iter().rev() {
            waiting.push((group.split_off(gap), 0));
        }
        waiting.push((group, if gaps.is_empty() { axis + 1 } else { 0 }));
    }
    done
}
