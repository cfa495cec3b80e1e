//! Rule `census`: from the root steps and undecided boxes of all pieces to disjoint results.

use crate::*;

#[derive(Debug, Default)]
pub struct Census {
    /// Disjoint, and sorted. None is placed outside.
    pub roots: Vec<(Cuboid, Place)>,
    /// For each root, how far its box may be rounded outward and still hold no other.
    pub rooms: Vec<Cuboid>,
    pub undecided: Vec<(Cuboid, Cause)>,
}

pub fn census(
    isolated: &[Isolated],
    listing: &[usize],
    undecided: Vec<(Cuboid, Cause)>,
    cases: usize,
) -> Result<Census> {
    let mut steps: Vec<_> = isolated.iter().map(|root| (root, 0usize)).collect();
    let (rule, mut census) = (Rule("census"), Census::default());
    for &step in listing {
        let step = steps.get_mut(step).filter(|s| s.0.place != Place::Outside);
        let (_, times) = rule.present(step, "listed roots exist and are not outside")?;
        *times += 1;
    }
    steps.retain(|(root, _)| root.place != Place::Outside);
    let (given_up, mut unlisted) = (merge(undecided), Vec::new());
    for mut cluster in clusters(steps, |(root, _)| &root.existence) {
        cluster.sort_by_key(|(root, _)| root.case);
        let mut chosen = Vec::new();
        for steps in cluster.chunk_by(|a, b| a.0.case == b.0.case) {
            let times: usize = steps.iter().map(|step| step.1).sum();
            rule.require(times <= 1, "no root is listed twice")?;
            if let Some((root, _)) = steps.iter().find(|step| step.1 == 1) {
                let near = hull(steps.iter().map(|step| &step.0.existence));
                let covers = within(&near, &root.uniqueness);
                rule.require(covers, "a listed root covers those near it")?;
                chosen.push(*root);
            }
        }
        let all = hull(cluster.iter().map(|(root, _)| &root.existence));
        // A hull over several cases lies in no one uniqueness box: there only the trees show that
        // it holds no second root, and they say nothing of undecided regions.
        let doubtful = cases > 1 && given_up.iter().any(|other| meet(&all, &other.0));
        if chosen.len() < cases || doubtful {
            let cause = [Cause::Precision, Cause::Parameter][usize::from(cases > 1)];
            unlisted.push((all, cause));
            continue;
        }
        let unsure = chosen.iter().find(|root| root.place != Place::Inside);
        let place = unsure.map_or(Place::Inside, |root| root.place);
        let listed = hull(chosen.iter().map(|root| &root.existence));
        let room = (cases == 1).then(|| chosen[0].uniqueness.clone());
        census.rooms.push(room.unwrap_or_else(|| listed.clone()));
        census.roots.push((listed, place));
    }
    census.undecided = merge(given_up.into_iter().chain(unlisted).collect());
    Ok(census)
}

pub fn meet(a: &Cuboid, b: &Cuboid) -> bool {
    a.iter().zip(b).all(|(a, b)| a.lo <= b.hi && b.lo <= a.hi)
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
/// hulls of any two groups are disjoint. That stays true when a group is left whole after many
/// divisions, which keeps boxes laid out as a spiral from taking quadratic time.
pub fn clusters<T>(items: Vec<T>, cuboid: impl Fn(&T) -> &Cuboid) -> Vec<Vec<T>> {
    let axes = items.first().map_or(0, |item| cuboid(item).len());
    // Each waiting group has the axis to try next, and the divisions that are left to it.
    let (mut done, mut waiting) = (Vec::new(), vec![(items, 0, 64 + 2 * axes)]);
    while let Some((mut group, axis, left)) = waiting.pop() {
        if axis == axes || left == 0 || group.len() <= 1 {
            done.extend((!group.is_empty()).then_some(group));
            continue;
        }
        group.sort_by(|a, b| cuboid(a)[axis].lo.total_cmp(&cuboid(b)[axis].lo));
        let (mut gaps, mut reach) = (Vec::new(), &cuboid(&group[0])[axis].hi);
        for (position, item) in group.iter().enumerate() {
            let range = &cuboid(item)[axis];
            gaps.extend((range.lo > *reach).then_some(position));
            reach = if range.hi > *reach { &range.hi } else { reach };
        }
        for &gap in gaps.iter().rev() {
            waiting.push((group.split_off(gap), 0, left - 1));
        }
        // The first group would otherwise keep the memory of all of them.
        group.shrink_to_fit();
        waiting.push(match gaps.is_empty() {
            true => (group, axis + 1, left),
            false => (group, 0, left - 1),
        });
    }
    done
}
