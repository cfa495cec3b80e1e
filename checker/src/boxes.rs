//! The intervals and boxes of a report.

use miranda_kernel::decimals::{Ends, read};
use miranda_traces::{Cause, Place};
use rug::float::Round;
use serde_json::{Value, json};

/// An interval with exact decimal ends, or `-inf` and `inf`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    pub lower: String,
    pub upper: String,
}

/// A box that holds exactly one root.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Root {
    /// One interval for each unknown.
    pub bounds: Vec<Bounds>,
    pub location: Location,
    /// For each unknown, its value as an integer or a fraction such as `1/3`, if that is known
    /// exactly.
    pub exact: Vec<Option<String>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Location {
    /// The root lies in the region and meets every inequality.
    Inside,
    /// The equations have a zero in the box, too near an edge of the region or of an inequality to
    /// tell the side. It is not proved to be a root.
    Boundary,
}

/// A box about which nothing is claimed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Undecided {
    /// One interval for each unknown.
    pub bounds: Vec<Bounds>,
    /// The solver's diagnosis, which is not proved: `singular`, `curve`, `domain edge`,
    /// `precision`, `parameter`, `unbounded`, `budget`, `border`, `region` or `not searched`. Or
    /// `at most one`, which is proved: the box holds one solution or none.
    pub reason: &'static str,
    /// What to do about it.
    pub hint: &'static str,
}

/// Enclosures of the infimum and the supremum of an expression.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ValueRange {
    pub min: Bounds,
    pub max: Bounds,
}

impl Bounds {
    pub(crate) fn new([lower, upper]: Ends) -> Bounds {
        Bounds { lower, upper }
    }

    /// The ends, rounded outward.
    pub fn to_f64(&self) -> (f64, f64) {
        let range = read(&self.lower, &self.upper, f64::MANTISSA_DIGITS);
        (
            range.lo.to_f64_round(Round::Down),
            range.hi.to_f64_round(Round::Up),
        )
    }

    pub(crate) fn to_json(&self) -> Value {
        json!([self.lower, self.upper])
    }

    pub(crate) fn box_to_json(bounds: &[Bounds]) -> Value {
        bounds.iter().map(Bounds::to_json).collect()
    }
}

pub(crate) fn explain(cause: Cause) -> (&'static str, &'static str) {
    match cause {
        Cause::Singular => (
            "singular",
            "a multiple root, or roots very close together; solve for a zero of a derivative, or raise --max-precision",
        ),
        Cause::Curve => (
            "curve",
            "the solutions seem to form a curve or surface; --resolution covers it with small boxes",
        ),
        Cause::DomainEdge => (
            "domain edge",
            "an expression is undefined or not smooth here; rewrite it, or keep the region away from this place",
        ),
        Cause::Precision => ("precision", "more bits are needed; raise --max-precision"),
        Cause::Parameter => (
            "parameter",
            "the number of roots here may change with an interval constant; narrow the interval",
        ),
        Cause::Unbounded => (
            "unbounded",
            "no bound was found here; give the variables finite ranges, away from poles",
        ),
        Cause::Unproved => (
            "at most one",
            "this region holds one solution or none; the equations agree here to many digits, but were not proved to agree exactly",
        ),
        Cause::Budget => (
            "budget",
            "the search was stopped; continue it with --resume",
        ),
        Cause::Border => (
            "border",
            "the border of an inequality passes through here; a smaller --resolution narrows it",
        ),
        Cause::Region => (
            "region",
            "the solutions fill a region, which the patches and gaps cover",
        ),
        Cause::Unasked => (
            "not searched",
            "the question was answered without a search of this region",
        ),
    }
}

impl Location {
    pub(crate) fn of(place: Place) -> Location {
        match place {
            Place::Inside => Location::Inside,
            _ => Location::Boundary,
        }
    }
}

impl std::fmt::Display for Location {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.pad(match self {
            Location::Inside => "inside",
            Location::Boundary => "boundary",
        })
    }
}
