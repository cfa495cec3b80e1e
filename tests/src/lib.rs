//! What the tests of the solver and the checker together have in common.

pub mod certificate;
pub mod random;

use miranda::{Bounds, CheckOptions, Options, Problem, ProblemBuilder, Report};
use rug::Float;

/// Enough to hold any decimal that a test compares.
pub const BITS: u32 = 8192;

/// Constraints and ranges, each list separated by semicolons.
pub fn builder(constraints: &str, ranges: &str) -> ProblemBuilder {
    let builder = constraints
        .split(';')
        .fold(Problem::builder(), ProblemBuilder::constraint);
    ranges.split(';').fold(builder, ProblemBuilder::variable)
}

pub fn problem(constraints: &str, ranges: &str) -> Problem {
    builder(constraints, ranges)
        .build()
        .unwrap_or_else(|error| panic!("{error}"))
}

/// Solves and checks. The checker must accept the certificate, and report just what the solver did.
pub fn certify(problem: &Problem, options: &Options) -> (Report, Vec<u8>) {
    let mut certificate = Vec::new();
    let claimed = miranda::solve(problem, options, &mut certificate).unwrap();
    let checked = miranda::check(&certificate[..], &CheckOptions::default());
    let checked = checked.unwrap_or_else(|error| panic!("{error}\n{problem}"));
    let [claimed, found] = [&claimed, &checked].map(|report| {
        let mut json: serde_json::Value = serde_json::from_str(&report.to_json()).unwrap();
        // A certificate does not tell how its problem was read, or who chose its resolution.
        json["notes"].take();
        json["verified"].take();
        json
    });
    assert_eq!(claimed, found, "{problem}");
    (checked, certificate)
}

pub fn number(text: &str) -> Float {
    Float::with_val(BITS, Float::parse(text).unwrap())
}

pub fn holds(bounds: &[Bounds], point: &[Float]) -> bool {
    let inside = |(bounds, at): (&Bounds, &Float)| {
        number(&bounds.lower) <= *at && *at <= number(&bounds.upper)
    };
    bounds.iter().zip(point).all(inside)
}

/// Whether the report leaves room for a solution at this point.
pub fn accounts_for(report: &Report, point: &[Float]) -> bool {
    let roots = report.roots().iter().map(|root| &root.bounds);
    let regions = report.undecided().iter().map(|region| &region.bounds);
    let patches = report.patches().iter().map(|patch| &patch.bounds);
    let mut cover = patches.chain(report.gaps().iter().map(|gap| &gap.bounds));
    let is_near = |bounds: &&Vec<Bounds>| {
        let mut sides = bounds.iter().map(Bounds::to_f64).zip(point);
        sides.all(|((lower, upper), at)| lower <= *at && *at <= upper)
    };
    let is_in = |bounds: &Vec<Bounds>| is_near(&bounds) && holds(bounds, point);
    roots.into_iter().any(is_in) || regions.into_iter().any(is_in) && cover.any(is_in)
}
