//! Rule `census`: from the root steps and undecided boxes of all pieces to disjoint results.

use crate::cuboid::{Cuboid, clusters, hull, meet};
use crate::exact::Exact;
use crate::failure::{Result, Rule};
use crate::findings::{Basis, Cover, Isolated, PatchBox, RootBox};
use miranda_traces::{Cause, Place};

const CENSUS: Rule = Rule("census");

#[derive(Debug, Default)]
pub struct Census {
    /// Disjoint, and sorted.
    pub roots: Vec<RootBox>,
    /// Disjoint. They hold all of the cover.
    pub undecided: Vec<(Cuboid, Cause)>,
    /// Holds every solution that is not in a root box.
    pub cover: Cover,
    /// Whether any step is a patch or a gap. If none is, the gaps only repeat the undecided regions.
    pub has_cover: bool,
    /// A box with a solution, if a step proves one and no root box or patch shows that.
    pub witness: Option<RootBox>,
}

impl Census {
    /// Whether there is a solution, if that is proved either way for all parameters. It is not for a
    /// range.
    pub fn exists(&self) -> Option<bool> {
        let mut roots = self.roots.iter().chain(&self.witness);
        let mut patches = self.cover.patches.iter();
        if roots.any(|root| root.place == Place::Inside)
            || patches.any(|patch| patch.place == Place::Inside)
        {
            return Some(true);
        }
        (self.roots.is_empty() && self.undecided.is_empty()).then_some(false)
    }
}

/// A root step, and how often the listing names it.
struct Listed<'a> {
    root: &'a Isolated,
    times: usize,
}

pub fn census(
    isolated: &[Isolated],
    listing: &[usize],
    undecided: Vec<(Cuboid, Cause)>,
    cover: Cover,
    cases: usize,
) -> Result<Census> {
    let mut steps = Vec::from_iter(isolated.iter().map(|root| Listed { root, times: 0 }));
    for &number in listing {
        let step = steps.get_mut(number);
        let step = step.filter(|step| step.root.place != Place::Outside);
        let step = CENSUS.present(step, "listed roots exist and are not outside")?;
        step.times += 1;
    }
    steps.retain(|step| step.root.place != Place::Outside);

    let given_up = merge(undecided);
    let mut roots = Vec::new();
    let mut unlisted = Vec::new();
    for mut cluster in clusters(steps, |step| &step.root.existence) {
        let listed = listed_steps(&mut cluster)?;
        let is_whole = listed.len() == cases;
        if is_whole && listed.iter().all(|root| root.refuted) {
            continue;
        }
        let all = hull(cluster.iter().map(|step| &step.root.existence));
        let is_clear = |root: &RootBox| {
            let mut open = given_up
                .iter()
                .map(|region| &region.0)
                .chain(cover.cuboids());
            root.room.is_some() || !open.any(|cuboid| meet(&all, cuboid))
        };
        match is_whole.then(|| root_box(&listed)).filter(is_clear) {
            Some(root) if root.place == Place::Unproved => {
                unlisted.push((root.cuboid, Cause::Unproved))
            }
            Some(root) => roots.push(root),
            None if cases > 1 => unlisted.push((all, Cause::Parameter)),
            None => unlisted.push((all, Cause::Precision)),
        }
    }

    let undecided = merge(given_up.into_iter().chain(unlisted).collect());
    let mut census = with_cover(roots, undecided, cover);
    if cases == 1 && census.exists().is_none() {
        let inside = isolated.iter().find(|step| step.place == Place::Inside);
        census.witness = inside.map(|step| root_box(&[step]));
    }
    Ok(census)
}

/// Each undecided region is also a gap, and each patch and gap is part of an undecided region.
fn with_cover(roots: Vec<RootBox>, regions: Vec<(Cuboid, Cause)>, mut cover: Cover) -> Census {
    let as_region = |patch: &PatchBox| match patch.free.len() == patch.cuboid.len() {
        true => (patch.cuboid.clone(), Cause::Region),
        false => (patch.cuboid.clone(), Cause::Curve),
    };
    let mut undecided = regions.clone();
    let has_cover = cover.count() > 0;
    if has_cover {
        undecided.extend(cover.patches.iter().map(as_region));
        undecided.extend(cover.gaps.iter().cloned());
        undecided = merge(undecided);
    }
    let as_gap = |(cuboid, cause)| (cuboid, without_claim(cause));
    cover.gaps.extend(regions.into_iter().map(as_gap));
    Census {
        roots,
        undecided,
        cover,
        has_cover,
        witness: None,
    }
}

fn without_claim(cause: Cause) -> Cause {
    if cause == Cause::Unproved {
        Cause::Singular
    } else {
        cause
    }
}

/// The cluster's listed step of each case that has one. It stands for all steps of that case.
fn listed_steps<'a>(cluster: &mut [Listed<'a>]) -> Result<Vec<&'a Isolated>> {
    cluster.sort_by_key(|step| step.root.case);
    let mut listed = Vec::new();
    for steps in cluster.chunk_by(|a, b| a.root.case == b.root.case) {
        let times: usize = steps.iter().map(|step| step.times).sum();
        CENSUS.require(times <= 1, "no root is listed twice")?;
        if let Some(chosen) = steps.iter().find(|step| step.times == 1) {
            let covers = steps.iter().all(|step| chosen.root.covers(step.root));
            CENSUS.require(covers, "a listed root covers those near it")?;
            listed.push(chosen.root);
        }
    }
    Ok(listed)
}

/// From one listed step for each case.
fn root_box(listed: &[&Isolated]) -> RootBox {
    let is_any = |place: &Place| listed.iter().any(|root| root.place == *place);
    let place = [Place::Unproved, Place::Boundary].into_iter().find(is_any);
    let agreed = |(axis, at): (usize, &Option<Exact>)| {
        let all_agree = listed.iter().all(|root| root.exact[axis] == *at);
        at.as_ref()?.rational().filter(|_| all_agree).cloned()
    };
    RootBox {
        cuboid: hull(listed.iter().map(|root| &root.existence)),
        place: place.unwrap_or(Place::Inside),
        exact: listed[0].exact.iter().enumerate().map(agreed).collect(),
        room: match listed {
            [only] if only.basis == Basis::Equations => Some(only.uniqueness.clone()),
            _ => None,
        },
    }
}

/// One region for each cluster. Its cause is `Budget` if any is, and otherwise the last in the
/// format's order.
fn merge(regions: Vec<(Cuboid, Cause)>) -> Vec<(Cuboid, Cause)> {
    let merged = |cluster: Vec<(Cuboid, Cause)>| {
        // Beside another region, it is no longer true that there is at most one solution.
        let cause = |region: &(Cuboid, Cause)| match cluster.len() {
            1 => region.1,
            _ => without_claim(region.1),
        };
        let causes = cluster.iter().map(cause);
        let cause = causes.max_by_key(|&cause| (cause == Cause::Budget, cause))?;
        Some((hull(cluster.iter().map(|region| &region.0)), cause))
    };
    let clusters = clusters(regions, |region| &region.0);
    clusters.into_iter().filter_map(merged).collect()
}
