//! Writes a result in decimals of which its claim is still true.
//!
//! A box that is rounded outward could take in a second root. So each gets digits until it cannot.

mod text;

pub use text::{certain, outward, read};

use crate::cuboid::{Cuboid, Side, clusters, hull, meet, within};
use crate::failure::Result;
use crate::findings::RootBox;
use crate::fractions::{self, Coordinates, coordinates};
use crate::limits::{Meter, cost};
use crate::rules::census::Census;
use crate::rules::file::Outcome;
use miranda_traces::Cause;
use rug::Rational;
use text::{brief, shared_digits};

/// Digits beyond those that the ends of an interval share, at first.
const EXTRA_DIGITS: usize = 4;
/// A table shows at least so many digits of each coordinate, if they are known.
const TABLE_DIGITS: usize = 15;

/// The ends of an interval: exact decimals, or `-inf` and `inf`.
pub type Ends = [String; 2];

/// All that is printed of an `Outcome`, in its order.
#[derive(Debug)]
pub struct Decimals {
    /// Disjoint boxes, each of which holds no solution but its root.
    pub roots: Vec<Vec<Ends>>,
    /// The coordinates of each root that are known exactly, as integers or fractions.
    pub exact: Vec<Vec<Option<String>>>,
    /// The roots for a table. Read as boxes, the rows are disjoint too.
    pub table: Vec<Vec<String>>,
    pub undecided: Vec<Vec<Ends>>,
    /// Exact, since a wider or a narrower patch would claim something else.
    pub patches: Vec<Vec<Ends>>,
    pub gaps: Vec<Vec<Ends>>,
    /// A box with a solution, and those of its coordinates that are known exactly.
    pub witness: Option<(Vec<Ends>, Vec<Option<String>>)>,
    pub extrema: Vec<Option<Ends>>,
}

/// A box in decimals, and a cuboid that holds it.
#[derive(Clone, Default)]
struct Rounded {
    ends: Vec<Ends>,
    cuboid: Cuboid,
}

impl Decimals {
    /// For a result that comes from no stranger, and so needs no limit.
    pub fn of(outcome: &Outcome) -> Decimals {
        Decimals::metered(outcome, &Meter::unlimited()).expect("there is no limit")
    }

    pub(crate) fn metered(outcome: &Outcome, meter: &Meter) -> Result<Decimals> {
        let census = &outcome.census;
        let root_boxes = Vec::from_iter(census.roots.iter().map(|root| &root.cuboid));
        let roots = apart(&root_boxes, meter, |number, wider| {
            match &census.roots[number].room {
                Some(room) => Ok(within(wider, room)),
                None => is_decided(census, wider, meter),
            }
        })?;
        let regions = Vec::from_iter(census.undecided.iter().map(|region| &region.0));
        let undecided = apart(&regions, meter, |number, wider| {
            // A region that is said to hold at most one solution must not take in a root.
            // Nor should one that was not searched, or the roots would not be seen to come first.
            let (exact, cause) = &census.undecided[number];
            let takes_in = |root: &&Cuboid| {
                meet(wider, root) && (*cause == Cause::Unproved || !meet(exact, root))
            };
            let matters = matches!(cause, Cause::Unproved | Cause::Unasked);
            meter.work(root_boxes.len(), matters.into())?;
            Ok(!matters || !root_boxes.iter().any(takes_in))
        })?;
        let statement = &outcome.header.statement;
        let exact = |root| coordinates(statement, root, meter);
        let exact = census.roots.iter().map(exact).collect::<Result<Vec<_>>>()?;
        let fraction = |at: &Option<Rational>| at.as_ref().map(Rational::to_string);
        let fractions = |root: &Coordinates| root.iter().map(fraction).collect();

        let mut extrema = Vec::new();
        for extremum in &outcome.extrema {
            let cuboid = Cuboid::from_iter(extremum.clone());
            extrema.push(round(&cuboid, EXTRA_DIGITS, meter)?.ends.pop());
        }
        let patches = census.cover.patches.iter();
        let patches = patches.map(|patch| keep(exactly(&patch.cuboid, meter)?, meter));
        let gaps = census.cover.gaps.iter();
        let gaps = gaps.map(|gap| keep(round(&gap.0, EXTRA_DIGITS, meter)?.ends, meter));
        let undecided = undecided.into_iter().map(|region| keep(region.ends, meter));
        let witness = census.witness.as_ref().map(|witness| -> Result<_> {
            let ends = round(&witness.cuboid, EXTRA_DIGITS, meter)?.ends;
            Ok((ends, fractions(&fractions::stated(witness, meter)?)))
        });
        Ok(Decimals {
            patches: patches.collect::<Result<_>>()?,
            gaps: gaps.collect::<Result<_>>()?,
            witness: witness.transpose()?,
            exact: exact.iter().map(fractions).collect(),
            table: table(census, &roots, &exact, meter)?,
            roots: roots.into_iter().map(|root| root.ends).collect(),
            undecided: undecided.collect::<Result<_>>()?,
            extrema,
        })
    }
}

/// Counts the memory of a box that will be printed.
fn keep(ends: Vec<Ends>, meter: &Meter) -> Result<Vec<Ends>> {
    meter.keep(1, cost::printed_bytes(&ends))?;
    Ok(ends)
}

fn round(exact: &Cuboid, extra_digits: usize, meter: &Meter) -> Result<Rounded> {
    let mut rounded = Rounded::default();
    for side in exact {
        let digits = shared_digits(side) + extra_digits;
        meter.work(1, cost::digits(digits))?;
        let ends = outward(side, extra_digits);
        // Enough bits to read an exact end back exactly, once it has all its digits.
        let bits = side.bits().min(4 * digits as u32) + 64;
        rounded.cuboid.push(read(&ends[0], &ends[1], bits));
        rounded.ends.push(ends);
    }
    Ok(rounded)
}

fn exactly(cuboid: &Cuboid, meter: &Meter) -> Result<Vec<Ends>> {
    let mut ends = Vec::new();
    for side in cuboid {
        let digits = text::exact_digits(side);
        meter.work(1, cost::digits(digits))?;
        ends.push(text::with_digits(side, digits));
    }
    Ok(ends)
}

/// Rounds disjoint boxes, and gives each more digits until it is exact, or else is `allowed` and
/// meets no other.
fn apart(
    exact: &[&Cuboid],
    meter: &Meter,
    allowed: impl Fn(usize, &Cuboid) -> Result<bool>,
) -> Result<Vec<Rounded>> {
    let mut rounded = vec![Rounded::default(); exact.len()];
    let mut pending = Vec::from_iter(0..exact.len());
    let mut extra_digits = EXTRA_DIGITS;
    while !pending.is_empty() {
        let mut too_wide = Vec::new();
        for number in pending {
            rounded[number] = round(exact[number], extra_digits, meter)?;
            if !allowed(number, &rounded[number].cuboid)? {
                too_wide.push(number);
            }
        }
        let cuboids = rounded.iter().map(|rounded| &rounded.cuboid);
        too_wide.extend(crowded(cuboids, meter)?);
        too_wide.retain(|&number| !within(&rounded[number].cuboid, exact[number]));
        too_wide.sort_unstable();
        too_wide.dedup();
        pending = too_wide;
        extra_digits *= 2;
    }
    Ok(rounded)
}

/// The positions of the cuboids that are not shown to be disjoint from all others.
fn crowded<'a>(cuboids: impl Iterator<Item = &'a Cuboid>, meter: &Meter) -> Result<Vec<usize>> {
    let numbered = Vec::from_iter(cuboids.enumerate());
    meter.work(numbered.len(), cost::CONVERSION)?;
    let groups = clusters(numbered, |entry| entry.1);
    let crowds = groups.into_iter().filter(|group| group.len() > 1);
    Ok(crowds.flatten().map(|entry| entry.0).collect())
}

/// Whether every solution in the cuboid lies in a root box.
fn is_decided(census: &Census, cuboid: &Cuboid, meter: &Meter) -> Result<bool> {
    meter.work(census.cover.count(), 1)?;
    Ok(!census.cover.cuboids().any(|open| meet(cuboid, open)))
}

/// Each root in brief where that tells it from all other solutions, and otherwise as its box.
fn table(
    census: &Census,
    boxes: &[Rounded],
    exact: &[Coordinates],
    meter: &Meter,
) -> Result<Vec<Vec<String>>> {
    let mut rows = Vec::new();
    let mut meanings = Vec::new();
    let mut too_wide = Vec::new();
    for (number, root) in census.roots.iter().enumerate() {
        let (row, meaning) = brief_row(root, &exact[number]);
        let room = root.room.as_ref();
        let has_room = room.is_some_and(|room| within(&meaning, room));
        if !has_room && !is_decided(census, &meaning, meter)? {
            too_wide.push(number);
        }
        rows.push(row);
        meanings.push(hull([&meaning, &boxes[number].cuboid].into_iter()));
    }
    too_wide.extend(crowded(meanings.iter(), meter)?);
    for number in too_wide {
        let interval = |[lo, hi]: &Ends| format!("[{lo}, {hi}]");
        rows[number] = boxes[number].ends.iter().map(interval).collect();
    }
    Ok(rows)
}

/// The texts of a root's coordinates, and the box that they stand for. A coordinate that happens
/// to be known far better than the others is shown no longer than they.
fn brief_row(root: &RootBox, exact: &Coordinates) -> (Vec<String>, Cuboid) {
    let nonzero = root.cuboid.iter().filter(|side| side.misses_zero());
    let fewest = nonzero.map(shared_digits).min();
    let digits = fewest.unwrap_or(0).max(TABLE_DIGITS);
    let coordinate = |(side, exact): (&Side, &Option<Rational>)| match exact {
        Some(exact) => (fractions::text(exact), side.clone()),
        None => brief(side, digits),
    };
    root.cuboid.iter().zip(exact).map(coordinate).unzip()
}
