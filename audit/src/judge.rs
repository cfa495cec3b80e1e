//! From what the certificate proves to a verdict on each claim.

use super::{
    Finding, Verdict,
    claims::Claim,
    matching::pair,
    nearby::{Index, Neighbourhood, distance},
};
use miranda_check::Report;
use miranda_solver::{Error, ErrorKind, Feasibility, Local};
use miranda_traces::Place;

const MOST_PAIRS: usize = 5_000_000;

/// What the certificate has within the tolerance of one claim.
#[derive(Default)]
struct Surroundings {
    /// The roots that certainly lie there, nearest first.
    roots: Vec<usize>,
    /// The roots whose boxes lie there in part.
    straddling: Vec<usize>,
    /// Whether there may be a root beside `roots`.
    is_open: bool,
}

/// The findings, and the roots that no claim can stand for.
pub fn judge(
    claims: &[Claim],
    around: &[Option<Neighbourhood>],
    local: &Local,
    report: &Report,
) -> Result<(Vec<Finding>, Vec<usize>), Error> {
    let roots = &report.outcome().census.roots;
    let seen = survey(claims, around, local, report)?;
    let choices: Vec<_> = seen.iter().map(|seen| seen.roots.clone()).collect();
    let owner = pair(&choices, roots.len());
    let mut held = vec![None; claims.len()];
    for (root, claim) in owner.iter().enumerate() {
        claim.inspect(|&claim| held[claim] = Some(root));
    }
    let region = Feasibility::new(report.statement());
    let verdict = |number: usize| {
        let (Some(around), here) = (&around[number], &seen[number]) else {
            return Verdict::NonReal;
        };
        // The claim that holds this one's root may be meant for a root that is not known.
        let may_yield = |&root: &usize| owner[root].is_some_and(|other| seen[other].is_open);
        let is_just_outside = local
            .root_near(number)
            .is_some_and(|root| root.place == Place::Outside && around.holds(&root.existence));
        let own = || claims[number].iter().map(|at| at.real.ends()).collect();
        match () {
            () if held[number].is_some() => Verdict::Confirmed,
            () if here.is_open && region.misses(&around.ends()) => Verdict::Outside,
            () if here.is_open || here.roots.iter().any(may_yield) => Verdict::Undecided,
            () if is_just_outside => Verdict::Outside,
            () if !here.roots.is_empty() => Verdict::Duplicate,
            () if region.misses(&own()) => Verdict::Outside,
            () => Verdict::Spurious,
        }
    };
    let finding = |number: usize| {
        let verdict = verdict(number);
        let nearest = seen[number].roots.first().copied();
        let root = held[number].or(nearest.filter(|_| verdict == Verdict::Duplicate));
        Finding {
            verdict,
            root,
            distance: root.map(|root| distance(&claims[number], &roots[root].cuboid)),
        }
    };
    let findings: Vec<_> = (0..claims.len()).map(finding).collect();
    let mut is_missed: Vec<_> = owner.iter().map(Option::is_none).collect();
    // A claim that is still undecided may stand for such a root, or free another claim to do so.
    if findings
        .iter()
        .any(|found| found.verdict == Verdict::Undecided)
    {
        for &root in seen.iter().flat_map(|seen| &seen.straddling) {
            is_missed[root] = false;
        }
    }
    let missed = (0..roots.len()).filter(|&root| is_missed[root]).collect();
    Ok((findings, missed))
}

fn survey(
    claims: &[Claim],
    around: &[Option<Neighbourhood>],
    local: &Local,
    report: &Report,
) -> Result<Vec<Surroundings>, Error> {
    let census = &report.outcome().census;
    let roots = Index::new(census.roots.iter().map(|root| &root.cuboid));
    let undecided = Index::new(census.undecided.iter().map(|region| &region.0));
    let (mut seen, mut pairs) = (Vec::new(), 0);
    for (number, (claim, around)) in claims.iter().zip(around).enumerate() {
        let mut here = Surroundings::default();
        if let Some(around) = around {
            let mut within = Vec::new();
            for (root, cuboid) in roots.meeting(around) {
                pairs += 1;
                match around.holds(cuboid) {
                    true => within.push((distance(claim, cuboid), root)),
                    false => here.straddling.push(root),
                }
            }
            within.sort_by(|a, b| a.0.total_cmp(&b.0));
            here.roots = within.into_iter().map(|pair| pair.1).collect();
            // Within a uniqueness box there is one zero, even if an undecided region covers it.
            let is_settled = local.root_near(number).is_some_and(|root| {
                let is_known = !here.roots.is_empty()
                    || root.place == Place::Outside
                    || !around.meets(&root.existence);
                is_known && around.lies_in(&root.uniqueness)
            });
            here.is_open = !here.straddling.is_empty()
                || !is_settled && undecided.meeting(around).next().is_some();
        }
        if pairs > MOST_PAIRS {
            let message = format!(
                "over {MOST_PAIRS} pairs of a claim and a root are within the tolerance; lower it"
            );
            return Err(Error::new(ErrorKind::Limit, message));
        }
        seen.push(here);
    }
    Ok(seen)
}
