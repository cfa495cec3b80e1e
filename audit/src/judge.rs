//! From what the certificate proves to a verdict on each claim.

use crate::coordinate::Claim;
use crate::finding::{Finding, Verdict};
use crate::matching::pair;
use crate::nearby::{Index, Neighbourhood, distance};
use crate::nearest::Corners;
use crate::tolerance::Tolerance;
use crate::words::count;
use miranda_check::Report;
use miranda_kernel::census::Cuboid;
use miranda_solver::{Error, ErrorKind, Feasibility, Local};
use miranda_traces::Place;

const MOST_PAIRS: usize = 5_000_000;

pub struct Judge<'a> {
    pub claims: &'a [Claim],
    /// `None` for a claim that is not real.
    pub around: &'a [Option<Neighbourhood>],
    pub local: &'a Local,
    pub tolerance: &'a Tolerance,
    pub report: &'a Report,
}

pub struct Judgement {
    pub findings: Vec<Finding>,
    /// The roots that no claim can stand for.
    pub missed: Vec<usize>,
    /// Where the digits decided, and not the tolerance.
    pub notes: Vec<String>,
}

/// What the certificate has within the tolerance of one claim.
#[derive(Default)]
struct Surroundings {
    /// The roots that the claim can stand for, nearest first.
    roots: Vec<usize>,
    /// Whether a root lies there of which the claim has no correct digit.
    has_unlike_root: bool,
    /// The roots whose boxes lie there in part.
    straddling: Vec<usize>,
    /// Whether there may be a root beside all these.
    is_open: bool,
}

impl Judge<'_> {
    pub fn judge(&self) -> Result<Judgement, Error> {
        let roots = Index::new(self.roots());
        let seen = self.survey(&roots)?;
        let choices: Vec<_> = seen.iter().map(|seen| seen.roots.clone()).collect();
        let owner = pair(&choices, self.roots().count());
        let mut held = vec![None; self.claims.len()];
        for (root, claim) in owner.iter().enumerate() {
            claim.inspect(|&claim| held[claim] = Some(root));
        }
        let region = Feasibility::new(self.report.statement());
        let corners = Corners::new(self.roots(), roots.axis());
        let finding = |(number, claim): (usize, &Claim)| {
            // The claim that holds this one's root may be meant for a root that is not known.
            let may_yield = |&root: &usize| owner[root].is_some_and(|other| seen[other].is_open);
            let here = &seen[number];
            let verdict = match held[number] {
                Some(_) => Verdict::Confirmed,
                None => self.unmatched(number, here, here.roots.iter().any(may_yield), &region),
            };
            let (root, nearest) = match verdict {
                Verdict::Confirmed => (held[number], None),
                Verdict::Duplicate => (here.roots.first().copied(), None),
                Verdict::Spurious => (None, corners.nearest(claim)),
                Verdict::Outside | Verdict::NonReal | Verdict::Undecided => (None, None),
            };
            Finding {
                verdict,
                root,
                nearest,
                distance: root.or(nearest).map(|at| distance(claim, self.root(at))),
            }
        };
        let findings: Vec<_> = self.claims.iter().enumerate().map(finding).collect();
        Ok(Judgement {
            missed: missed(&owner, &seen, &findings),
            notes: [self.notes(&seen, &findings), self.notes_on_sets(&findings)].concat(),
            findings,
        })
    }

    fn roots(&self) -> impl Iterator<Item = &Cuboid> {
        let roots = &self.report.outcome().census.roots;
        roots.iter().map(|root| &root.cuboid)
    }

    fn root(&self, position: usize) -> &Cuboid {
        &self.report.outcome().census.roots[position].cuboid
    }

    /// The verdict on a claim that has no root of its own, but may yet get one.
    fn unmatched(
        &self,
        number: usize,
        here: &Surroundings,
        may_get_one: bool,
        region: &Feasibility,
    ) -> Verdict {
        let claim = &self.claims[number];
        let Some(around) = &self.around[number] else {
            return Verdict::NonReal;
        };
        let is_just_outside = self.local.root_near(number).is_some_and(|zero| {
            zero.place == Place::Outside
                && around.holds(&zero.existence)
                && !self.tolerance.has_no_correct_digit(claim, &zero.existence)
        });
        let own = || claim.iter().map(|at| at.real.ends()).collect();
        match () {
            () if here.is_open && region.misses(&around.ends()) => Verdict::Outside,
            () if here.is_open || may_get_one => Verdict::Undecided,
            () if is_just_outside => Verdict::Outside,
            () if !here.roots.is_empty() => Verdict::Duplicate,
            () if region.misses(&own()) => Verdict::Outside,
            () => Verdict::Spurious,
        }
    }

    fn survey(&self, roots: &Index) -> Result<Vec<Surroundings>, Error> {
        // The hull of a curve would leave open every claim that it surrounds.
        let undecided = Index::new(self.report.outcome().census.cover.cuboids());
        let mut seen = Vec::new();
        let mut pairs = 0;
        for (number, around) in self.around.iter().enumerate() {
            let Some(around) = around else {
                seen.push(Surroundings::default());
                continue;
            };
            let meeting: Vec<_> = roots.meeting(around).collect();
            pairs += meeting.len();
            if pairs > MOST_PAIRS {
                let message = format!(
                    "over {MOST_PAIRS} pairs of a claim and a root are within the tolerance; lower it"
                );
                return Err(Error::new(ErrorKind::Limit, message));
            }
            let mut here = self.sort_out(&self.claims[number], around, &meeting);
            let is_near_undecided = undecided.meeting(around).next().is_some();
            here.is_open = !here.straddling.is_empty()
                || is_near_undecided && !self.is_settled(number, around, &here);
            seen.push(here);
        }
        Ok(seen)
    }

    fn sort_out(
        &self,
        claim: &Claim,
        around: &Neighbourhood,
        meeting: &[(usize, &Cuboid)],
    ) -> Surroundings {
        let mut here = Surroundings::default();
        let mut within = Vec::new();
        for &(root, cuboid) in meeting {
            if self.tolerance.has_no_correct_digit(claim, cuboid) {
                here.has_unlike_root = true;
            } else if around.holds(cuboid) {
                within.push((distance(claim, cuboid), root));
            } else {
                here.straddling.push(root);
            }
        }
        within.sort_by(|a, b| a.0.total_cmp(&b.0));
        here.roots = within.into_iter().map(|pair| pair.1).collect();
        here
    }

    /// Within a uniqueness box there is one zero, even if an undecided region covers it.
    fn is_settled(&self, number: usize, around: &Neighbourhood, here: &Surroundings) -> bool {
        self.local.root_near(number).is_some_and(|zero| {
            let claim = &self.claims[number];
            let is_known = !here.roots.is_empty()
                || zero.place == Place::Outside
                || !around.meets(&zero.existence)
                || self.tolerance.has_no_correct_digit(claim, &zero.existence);
            is_known && around.lies_in(&zero.uniqueness)
        })
    }

    fn notes_on_sets(&self, findings: &[Finding]) -> Vec<String> {
        let patches = self.report.outcome().census.cover.patches.iter();
        let patches = Index::new(patches.map(|patch| &patch.cuboid));
        let is_on_patch = |(found, around): &(&Finding, &Option<Neighbourhood>)| {
            let mut meeting = around.iter().flat_map(|around| patches.meeting(around));
            found.verdict == Verdict::Undecided && meeting.next().is_some()
        };
        match findings.iter().zip(self.around).filter(is_on_patch).count() {
            0 => Vec::new(),
            claims => vec![format!(
                "{} in the patches of a set of solutions; only an isolated root can confirm a claim",
                count(claims, "undecided claim")
            )],
        }
    }

    fn notes(&self, seen: &[Surroundings], findings: &[Finding]) -> Vec<String> {
        let is_rounded = |(found, claim): &(&Finding, &Claim)| {
            (found.root).is_some_and(|at| self.tolerance.needs_rounding(claim, self.root(at)))
        };
        let is_unlike = |(found, here): &(&Finding, &Surroundings)| {
            found.verdict == Verdict::Spurious && here.has_unlike_root
        };
        let rounded = findings.iter().zip(self.claims).filter(is_rounded).count();
        let unlike = findings.iter().zip(seen).filter(is_unlike).count();
        let cases = [
            (
                rounded,
                "beyond the tolerance, but correctly rounded to the digits shown",
            ),
            (
                unlike,
                "within the tolerance of a root, but with no correct digit of it",
            ),
        ];
        let cases = cases.into_iter().filter(|case| case.0 > 0);
        cases
            .map(|(claims, what)| {
                let claims = count(claims, "claim");
                format!("{claims} {what}; give a tolerance to judge by distance alone")
            })
            .collect()
    }
}

fn missed(owner: &[Option<usize>], seen: &[Surroundings], findings: &[Finding]) -> Vec<usize> {
    let mut is_missed: Vec<_> = owner.iter().map(Option::is_none).collect();
    // A claim that is still undecided may stand for such a root, or free another claim to do so.
    if (findings.iter()).any(|found| found.verdict == Verdict::Undecided) {
        for &root in seen.iter().flat_map(|seen| &seen.straddling) {
            is_missed[root] = false;
        }
    }
    (0..owner.len()).filter(|&root| is_missed[root]).collect()
}
