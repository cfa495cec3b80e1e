//! A set of solutions in words: what its patches prove, and what its gaps leave open.
//!
//! A cover may have a million boxes, so the text counts them and lists none.

use crate::boxes::explain;
use crate::progress::harmless;
use crate::table::count;
use crate::{Bounds, Location, Report, Root};
use miranda_kernel::arithmetic::Interval;
use miranda_kernel::census::{Cuboid, PatchBox};
use miranda_kernel::decimals::outward;
use miranda_traces::{Cause, Place};
use rug::{Float, float::Round};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{Formatter, Result};

/// So many undecided regions are shown with their extent.
const REGIONS_SHOWN: usize = 5;
/// A width is rounded up to so many digits.
const WIDTH_DIGITS: usize = 2;

impl Report {
    /// Whether the certificate has patches or gaps of its own. If not, [`Report::gaps`] only repeats
    /// the undecided regions.
    #[doc(hidden)]
    pub fn has_cover(&self) -> bool {
        self.outcome().census.has_cover
    }

    /// The witness, where nothing else shows that there is a solution, and the search did not set
    /// out to list every one.
    pub(crate) fn lone_witness(&self) -> Option<&Root> {
        let census = &self.outcome().census;
        let is_unasked = |region: &(Cuboid, Cause)| region.1 == Cause::Unasked;
        let is_of_interest = census.has_cover || census.undecided.iter().any(is_unasked);
        (self.witness()).filter(|_| census.witness.is_some() && is_of_interest)
    }

    pub(crate) fn claim_on_set(&self) -> String {
        let cover = self.cover_in_words();
        let inside = self.roots_inside();
        let isolated = count(inside, &format!("isolated {}", self.noun()));
        let isolated = (inside > 0).then_some(isolated);
        let beside = Vec::from_iter(isolated.into_iter().chain(self.unplaced_zeros()));
        let beside = beside.join(" and ");
        match (self.shapes(), self.exists()) {
            (Some(shapes), _) if beside.is_empty() => format!("{shapes} of solutions, in {cover}"),
            (Some(shapes), _) => format!("{shapes} of solutions, in {cover}; and {beside}"),
            (None, Some(true)) if beside.is_empty() => {
                format!("a solution exists; all lie in {cover}")
            }
            (None, Some(true)) => format!("{beside}; any other solution lies in {cover}"),
            (None, _) if beside.is_empty() => {
                format!("no solution is proved to exist; any there are lie in {cover}")
            }
            (None, _) => {
                format!("no solution is proved to exist; {beside}; any others lie in {cover}")
            }
        }
    }

    /// What the patches that are placed inside prove to be there, such as "a surface and a curve".
    fn shapes(&self) -> Option<String> {
        let patches = self.outcome().census.cover.patches.iter();
        let inside = patches.filter(|patch| patch.place == Place::Inside);
        let dimensions = BTreeSet::from_iter(inside.map(dimension).filter(|&free| free > 0));
        let shape = |&dimension: &usize| match dimension {
            all if all == self.statement().unknowns => "a region".into(),
            1 => "a curve".into(),
            2 => "a surface".into(),
            more => format!("a {more}-dimensional set"),
        };
        let shapes: Vec<String> = dimensions.iter().rev().map(shape).collect();
        (!shapes.is_empty()).then(|| shapes.join(" and "))
    }

    fn cover_in_words(&self) -> String {
        let patches = self.patches();
        let is_on_boundary = |patch: &&crate::Patch| patch.location == Location::Boundary;
        let mut words = match patches.len() {
            1 => "1 patch".into(),
            number => format!("{number} patches"),
        };
        match patches.iter().filter(is_on_boundary).count() {
            0 => {}
            number => words += &format!(" ({number} on a boundary)"),
        }
        let gaps = &self.outcome().census.cover.gaps;
        let gaps_in_words = gaps_in_words(&Vec::from_iter(gaps.iter().map(|gap| &gap.0)));
        match (patches.len(), gaps.len()) {
            (0, _) => gaps_in_words,
            (_, 0) => format!("{words} with no gap"),
            _ => format!("{words} and {gaps_in_words}"),
        }
    }

    pub(crate) fn write_witness(&self, f: &mut Formatter) -> Result {
        let Some(witness) = self.lone_witness() else {
            return Ok(());
        };
        writeln!(f, "a solution:")?;
        let sides = witness.bounds.iter().zip(&witness.exact);
        for (name, (Bounds { lower, upper }, exact)) in self.variables().iter().zip(sides) {
            match exact {
                Some(exact) => writeln!(f, "  {} = {exact}", harmless(name))?,
                None => writeln!(f, "  {} in [{lower}, {upper}]", harmless(name))?,
            }
        }
        Ok(())
    }

    /// The extent of the first few regions that the cover forms, and then the gaps by their reason.
    pub(crate) fn write_set(&self, f: &mut Formatter) -> Result {
        let regions = self.undecided();
        for (position, region) in regions.iter().take(REGIONS_SHOWN).enumerate() {
            writeln!(f, "part {} of the cover lies within", position + 1)?;
            self.write_box(f, &region.bounds)?;
        }
        if regions.len() > REGIONS_SHOWN {
            let rest = count(regions.len() - REGIONS_SHOWN, "more part");
            writeln!(f, "and {rest}")?;
        }

        let mut by_cause: BTreeMap<Cause, Vec<&Cuboid>> = BTreeMap::new();
        for (cuboid, cause) in &self.outcome().census.cover.gaps {
            by_cause.entry(*cause).or_default().push(cuboid);
        }
        for (cause, gaps) in by_cause {
            let (reason, hint) = explain_gap(cause);
            writeln!(f, "{} ({reason}): {hint}", gaps_in_words(&gaps))?;
        }
        Ok(())
    }
}

/// The number of free unknowns that take more than one value.
fn dimension(patch: &PatchBox) -> usize {
    let sides = patch.free.iter().map(|&unknown| &patch.cuboid[unknown]);
    sides.filter(|side| side.lo < side.hi).count()
}

/// The advice for an undecided region does not always suit a gap, which a resolution has limited.
fn explain_gap(cause: Cause) -> (&'static str, &'static str) {
    let (reason, hint) = explain(cause);
    if matches!(cause, Cause::Singular | Cause::Curve | Cause::Region) {
        let hint = "no patch was proved here, as where branches cross or end; a smaller --resolution narrows it";
        return (reason, hint);
    }
    (reason, hint)
}

/// How many they are, and a bound on their longest side.
fn gaps_in_words(gaps: &[&Cuboid]) -> String {
    let number = count(gaps.len(), "gap");
    let sides = || gaps.iter().copied().flatten();
    let is_unbounded = |gap: &&&Cuboid| !gap.iter().all(Interval::is_bounded);
    if let unbounded @ 1.. = gaps.iter().filter(is_unbounded).count() {
        return match unbounded == gaps.len() {
            true => format!("{number} of no finite width"),
            false => format!("{number} ({unbounded} unbounded)"),
        };
    }
    let width =
        |side: &Interval<Float>| Float::with_val_round(32, &side.hi - &side.lo, Round::Up).0;
    let widest = sides().map(width).fold(Float::new(32), |a, b| a.max(&b));
    // The ends of this interval share no digit, so all its digits are the extra ones.
    let [_, widest] = outward(&Interval::new(Float::new(32), widest), WIDTH_DIGITS);
    format!("{number} at most {widest} wide")
}
