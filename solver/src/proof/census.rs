//! The solver's one door to the kernel: its census, which turns root steps and undecided boxes into
//! disjoint results, and the obligations into which it turns a claim.
//!
//! The solver has to write a listing that the census accepts, and it reports the very boxes that the
//! checker will. So it keeps results in the kernel's `Cuboid`. It searches in its own arithmetic.

pub use miranda_kernel::{
    Outcome,
    census::{Cover, Cuboid, Isolated, PatchBox, Scope, Side, census, clusters, hull, meet},
    claim::obligations,
};

use miranda_traces::{Cause, Place, Root, Span, Step};
use rug::{Float, float::Round};

/// A span as the checker reads it at this precision.
pub fn side_of(span: &Span, bits: u32) -> Side {
    Side::span(span, bits).unwrap_or_else(|| Side::whole(bits))
}

pub fn cuboid_of<'a>(spans: impl IntoIterator<Item = &'a Span>, bits: u32) -> Cuboid {
    spans.into_iter().map(|span| side_of(span, bits)).collect()
}

pub fn isolated(case: usize, root: &Root) -> Isolated {
    Isolated::of_root(case, root, root.precision)
}

/// The checker reads no number with fewer.
pub const LEAST_CHECKER_BITS: u32 = 62;

/// Adds the box of a `patch` or a `gap`, as the checker reads it in a piece of this precision.
pub fn note_cover(cover: &mut Cover, step: &Step, precision: u32) {
    let bits = precision.max(LEAST_CHECKER_BITS);
    match step {
        Step::Patch(patch) => {
            let fine = patch.root.as_ref().map_or(0, |root| root.precision);
            cover.patches.push(PatchBox::of(patch, bits.max(fine)));
        }
        Step::Gap { region, cause } => cover.gaps.push((cuboid_of(region, bits), *cause)),
        _ => {}
    }
}

/// Whether no bounded gap is wider than this, and no patch in an unknown that is not free.
pub fn is_within(cover: &Cover, resolution: f64) -> bool {
    let is_narrow = |side: &Side| width_of(side, LEAST_CHECKER_BITS) <= resolution;
    let is_thin = |patch: &PatchBox| {
        let mut sides = patch.cuboid.iter().enumerate();
        sides.all(|(id, side)| patch.free.contains(&id) || is_narrow(side))
    };
    let mut gaps = cover.gaps.iter().filter(|gap| gap.1 != Cause::Unbounded);
    cover.patches.iter().all(is_thin) && gaps.all(|gap| gap.0.iter().all(is_narrow))
}

/// Whether the others are proved to isolate the same root as this step.
pub fn covers<'a>(root: &Isolated, others: impl IntoIterator<Item = &'a Isolated>) -> bool {
    let mut others = others.into_iter();
    others.all(|other| root.covers(other))
}

/// Of the steps that isolate one root, the number of one that covers the others; placed inside if
/// possible.
pub fn listing_of(roots: &[Isolated]) -> Vec<usize> {
    let mut steps: Vec<_> = roots.iter().enumerate().collect();
    steps.retain(|(_, root)| root.place != Place::Outside);
    let mut listing = Vec::new();
    for mut touching in clusters(steps, |(_, root)| &root.existence) {
        touching.sort_by_key(|(_, root)| {
            (
                root.case,
                root.place == Place::Unproved,
                root.place != Place::Inside,
            )
        });
        for of_case in touching.chunk_by(|a, b| a.1.case == b.1.case) {
            let others = || of_case.iter().map(|step| step.1);
            let covering = of_case.iter().find(|(_, root)| covers(root, others()));
            listing.extend(covering.map(|step| step.0));
        }
    }
    listing
}

/// Whether the census can say of any two of the steps whether they isolate the same point.
pub fn are_told_apart(roots: &[Isolated]) -> bool {
    let census = census(roots, &listing_of(roots), Vec::new(), Cover::default(), 1);
    census.is_ok_and(|census| {
        census
            .undecided
            .iter()
            .all(|region| region.1 == Cause::Unproved)
    })
}

pub fn has_both_ends(side: &Side) -> bool {
    side.lo.is_finite() && side.hi.is_finite()
}

/// Rounded to nearest.
pub fn width_of(side: &Side, bits: u32) -> Float {
    Float::with_val(bits, &side.hi - &side.lo)
}

/// The least absolute value on the side.
pub fn least_size(side: &Side) -> Float {
    let zero = Float::new(side.lo.prec());
    zero.max(&side.lo).max(&side.hi.as_neg())
}

/// Each side longer at both ends by 2^-`bits` of its size, or of 1 if that is more.
pub fn widened(cuboid: &Cuboid, bits: i32) -> Cuboid {
    let widen = |side: &Side| {
        let margin = least_size(side).max(&Float::with_val(2, 1)) >> bits;
        let precision = side.lo.prec();
        Side {
            lo: Float::with_val_round(precision, &side.lo - &margin, Round::Down).0,
            hi: Float::with_val_round(precision, &side.hi + &margin, Round::Up).0,
        }
    };
    cuboid.iter().map(widen).collect()
}
